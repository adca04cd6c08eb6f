//! Bytes to characters: UTF-8 where it is valid, Windows-1252 where it is not, and then NFC.

use std::borrow::Cow;
use std::sync::LazyLock;

use encoding_rs::{UTF_8, WINDOWS_1252};
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::{Problem, memory};
use crate::letters::LetterBuf;

pub(super) const BOM: &[u8] = "\u{feff}".as_bytes();

/// Normalising sorts a whole run of combining marks at once, with at most this many bytes for each.
const BYTES_A_MARK: usize = 64;

static CODE_PAGE: LazyLock<Vec<char>> = LazyLock::new(|| {
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    WINDOWS_1252.decode_without_bom_handling(&bytes).0.chars().collect()
});

/// The length of the longest prefix that is ASCII.
pub(super) fn ascii_prefix(bytes: &[u8]) -> usize {
    const TOP_BITS: u64 = u64::from_le_bytes([0x80; 8]);
    let words = bytes.as_chunks::<8>().0;
    let is_ascii =
        |words: &[[u8; 8]]| words.iter().fold(0, |all, &word| all | u64::from_ne_bytes(word)) & TOP_BITS == 0;
    // Whole blocks are tested several times faster, since the compiler can vectorise that.
    let mut done = 8 * words.as_chunks::<8>().0.iter().take_while(|block| is_ascii(*block)).count();
    done += words[done..].iter().take_while(|&&word| is_ascii(&[word])).count();
    8 * done + bytes[8 * done..].iter().take_while(|byte| byte.is_ascii()).count()
}

pub(super) fn characters(bytes: &[u8]) -> impl Iterator<Item = char> + '_ {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| CODE_PAGE[usize::from(byte)])))
}

/// The characters of a name, as they are.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| characters(bytes).collect(), Cow::Borrowed)
}

/// Appends the normalised characters of whole lines.
pub(super) fn append(mut bytes: &[u8], letters: &mut LetterBuf) -> Result<(), Problem> {
    // No byte gives more than one letter, apart from a few characters that NFC splits.
    match letters {
        LetterBuf::Narrow(letters) => memory::reserve(letters, bytes.len())?,
        LetterBuf::Wide(letters) => memory::reserve(letters, bytes.len())?,
    }
    let mut starts_line = true;
    loop {
        let ascii = ascii_prefix(bytes);
        if ascii == bytes.len() {
            return append_ascii(bytes, letters);
        }
        // Nothing composes with an ASCII character to its right, so NFC needs only the rest and the letter before it.
        let start = ascii.saturating_sub(1);
        let end = ascii + bytes[ascii..].iter().take_while(|byte| !byte.is_ascii()).count();
        let mut piece = &bytes[start..end];
        append_ascii(&bytes[..start], letters)?;
        // Files joined with `cat` have a byte-order mark at the start of a line.
        if (if ascii == 0 { starts_line } else { bytes[start] == b'\n' }) && bytes[ascii..].starts_with(BOM) {
            append_ascii(&bytes[start..ascii], letters)?;
            piece = &bytes[ascii + BOM.len()..end];
        }
        match str::from_utf8(piece) {
            Ok(text) if is_nfc_quick(text.chars()) == IsNormalized::Yes => {
                text.chars().try_for_each(|letter| push(letter, letters))?;
            }
            _ => {
                require_room_for_marks(piece)?;
                characters(piece).nfc().try_for_each(|letter| push(letter, letters))?;
            }
        }
        (bytes, starts_line) = (&bytes[end..], false);
    }
}

/// The normaliser cannot fail, so a flood of marks must be refused before it starts.
fn require_room_for_marks(bytes: &[u8]) -> Result<(), Problem> {
    if bytes.len() < memory::CHECK_EVERY / BYTES_A_MARK {
        return Ok(());
    }
    let (mut run, mut longest) = (0_usize, 0);
    for letter in characters(bytes) {
        run = if is_combining_mark(letter) { run + 1 } else { 0 };
        longest = longest.max(run);
    }
    memory::require(longest.saturating_mul(BYTES_A_MARK))
}

fn append_ascii(bytes: &[u8], letters: &mut LetterBuf) -> Result<(), Problem> {
    match letters {
        LetterBuf::Narrow(letters) => {
            memory::reserve(letters, bytes.len())?;
            letters.extend_from_slice(bytes);
        }
        LetterBuf::Wide(letters) => {
            memory::reserve(letters, bytes.len())?;
            letters.extend(bytes.iter().map(|&byte| char::from(byte)));
        }
    }
    Ok(())
}

/// As [`LetterBuf::push`], but running out of memory is an error.
#[inline]
fn push(letter: char, letters: &mut LetterBuf) -> Result<(), Problem> {
    match letters {
        LetterBuf::Narrow(narrow) if u8::try_from(letter).is_err() => {
            let mut wide = Vec::new();
            memory::reserve(&mut wide, narrow.capacity().max(narrow.len() + 1))?;
            wide.extend(narrow.iter().map(|&byte| char::from(byte)));
            *letters = LetterBuf::Wide(wide);
        }
        LetterBuf::Narrow(narrow) => memory::reserve(narrow, 1)?,
        LetterBuf::Wide(wide) => memory::reserve(wide, 1)?,
    }
    letters.push(letter);
    Ok(())
}

/// Whether decoding these bytes may give a letter that does not fit in a byte.
pub(super) fn may_be_wide(bytes: &[u8]) -> bool {
    matches!(bytes, [0xc4..=0xff, 0x80..0xc0, ..]) || characters(bytes).any(|letter| u8::try_from(letter).is_err())
}

/// The characters of UTF-8 that is wide and needs no normalising, as most is. This is several times faster on it than
/// [`append`].
pub(super) fn plain_wide(bytes: &[u8]) -> Option<LetterBuf> {
    let text = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)?;
    let (mut letters, mut rest, mut is_wide) = (Vec::new(), text.chars(), false);
    memory::reserve(&mut letters, text.chars().count()).ok()?;
    // Unicode's tables are slow, and a text keeps to a few letters.
    let mut passed = vec!['\0'; (bytes.len() / 16).next_power_of_two().clamp(16, 4096)];
    let mask = passed.len() - 1;
    while !rest.as_str().is_empty() {
        let ascii = ascii_prefix(rest.as_str().as_bytes());
        letters.extend(rest.as_str().as_bytes()[..ascii].iter().map(|&byte| char::from(byte)));
        rest = rest.as_str()[ascii..].chars();
        // Spaces and stops between words of another script are not worth leaving this loop for.
        let mut plain = 0;
        while plain < 4
            && let Some(letter) = rest.next()
        {
            plain = if letter.is_ascii() { plain + 1 } else { 0 };
            if !letter.is_ascii() && passed[letter as usize & mask] != letter {
                let is_stable = is_nfc_quick([letter].into_iter()) == IsNormalized::Yes;
                if !is_stable || canonical_combining_class(letter) != 0 || letter == '\u{feff}' {
                    return None;
                }
                passed[letter as usize & mask] = letter;
                is_wide |= u8::try_from(letter).is_err();
            }
            letters.push(letter);
        }
    }
    is_wide.then_some(LetterBuf::Wide(letters))
}
