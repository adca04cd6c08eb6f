//! Bytes to characters: UTF-8 where it is valid, Windows-1252 where it is not, and then NFC.

use std::borrow::Cow;
use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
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
    // Whole blocks are tested several times faster, since the compiler can vectorise that.
    let is_ascii = |block: &&[u8; 256]| block.iter().fold(0, |all, byte| all | byte) < 0x80;
    let near = Encoding::ascii_valid_up_to(&bytes[..bytes.len().min(32)]);
    if near < 32 {
        return near;
    }
    let done = 256 * bytes.as_chunks().0.iter().take_while(is_ascii).count();
    done + Encoding::ascii_valid_up_to(&bytes[done..])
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

/// The characters of UTF-8 that is wide and needs no normalising, as most text in another script is. This is several
/// times faster on it than [`append`], which is made for text that is mostly ASCII.
pub(super) fn plain_wide(bytes: &[u8]) -> Option<LetterBuf> {
    let text = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)?;
    let mut letters = Vec::new();
    memory::reserve(&mut letters, text.chars().count()).ok()?;
    letters.extend(text.chars());
    let (mut passed, mut is_wide) = (vec!['\0'; (letters.len() / 16).next_power_of_two().min(4096)], false);
    let mask = passed.len() - 1;
    for &letter in &letters {
        if passed[letter as usize & mask] != letter {
            let is_stable = is_nfc_quick([letter].into_iter()) == IsNormalized::Yes;
            if !is_stable || canonical_combining_class(letter) != 0 || letter == '\u{feff}' {
                return None;
            }
            passed[letter as usize & mask] = letter;
            is_wide |= u8::try_from(letter).is_err();
        }
    }
    is_wide.then_some(LetterBuf::Wide(letters))
}
