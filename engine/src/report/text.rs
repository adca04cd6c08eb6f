//! Text from files, made safe to show, and numbers for people.

use std::borrow::Cow;
use std::fmt;

use super::{counted, grouped};
use crate::Letters;
use crate::alignment::Edit;

/// Whether a terminal would act on the character, or reorder the line for it, instead of showing it. The last two
/// are no characters, and make an XML file invalid.
pub(super) fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether `text` is printable ASCII without any of `special`, and so needs no escaping.
#[inline]
pub(super) fn is_plain<const N: usize>(text: &str, special: &[u8; N]) -> bool {
    text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~') & !special.contains(&byte))
}

/// A visible stand-in for a control character, such as `␛` for escape. Any other character stands for itself.
pub fn escape_char(letter: char) -> char {
    match letter {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(letter)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        _ if is_unsafe(letter) => char::REPLACEMENT_CHARACTER,
        _ => letter,
    }
}

/// Text that is safe to write to a terminal: [`escape_char`] for each character.
pub fn escape(text: &str) -> Cow<'_, str> {
    if is_plain(text, b"") { text.into() } else { text.chars().map(escape_char).collect() }
}

/// A letter for a sentence: `A`, but `'a'` and `' '`, which could be taken for part of the sentence.
pub fn quote_letter(letter: char) -> String {
    if letter.is_ascii_uppercase() { letter.to_string() } else { format!("'{}'", escape_char(letter)) }
}

/// One word of a command for a POSIX shell, quoted if it needs to be. Control characters cannot be shown or pasted,
/// so they are spelled out in `$'…'`.
pub fn quote_for_shell(word: &str) -> String {
    let spell = |letter: char| match is_unsafe(letter) || matches!(letter, '\'' | '\\') {
        true => letter.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect(),
        false => letter.to_string(),
    };
    match shlex::try_quote(word) {
        Ok(quoted) if !word.contains(is_unsafe) => quoted.into_owned(),
        _ => format!("$'{}'", word.chars().map(spell).collect::<String>()),
    }
}

/// The edit in words, with 1-based positions, such as `P[5] G → A at T[1,205]`.
impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, t) = (grouped(self.pattern_pos + 1), grouped(self.text_pos + 1));
        match (self.pattern_char.map(quote_letter), self.text_char.map(quote_letter)) {
            (Some(from), Some(to)) => write!(f, "P[{p}] {from} → {to} at T[{t}]"),
            (Some(letter), None) => write!(f, "P[{p}] {letter} is missing from the text"),
            (None, letter) => write!(f, "T[{t}] {} is extra in the text", letter.unwrap_or_default()),
        }
    }
}

/// A count of queries beside what it would cost to read every letter.
pub fn against_reading(queries: u64, letters: u64) -> String {
    let ratio = queries as f64 / letters.max(1) as f64;
    let share = if ratio < 2.0 { format!("{:.1}% of", 100.0 * ratio) } else { format!("{ratio:.1} times") };
    format!("{}, {share} the {} that reading costs", counted(queries, "query", "queries"), grouped(letters))
}

/// `000`, `001` and so on to `999`.
const TRIPLES: &str = {
    const DIGITS: [u8; 3000] = {
        let (mut digits, mut at) = ([0; 3000], 0);
        while at < digits.len() {
            digits[at] = b'0' + (at / 3 / [100, 10, 1][at % 3] % 10) as u8;
            at += 1;
        }
        digits
    };
    match str::from_utf8(&DIGITS) {
        Ok(digits) => digits,
        Err(_) => unreachable!(),
    }
};

/// Appends a number in decimal, several times faster than `write!`.
#[inline]
pub(super) fn push_number(out: &mut String, number: usize) {
    if number < 10 { out.push(char::from(b'0' + number as u8)) } else { push_thousands::<false>(out, number) }
}

/// As [`grouped`], without a string of its own.
pub(super) fn push_grouped(out: &mut String, number: usize) {
    push_thousands::<true>(out, number);
}

fn push_thousands<const HAS_COMMAS: bool>(out: &mut String, number: usize) {
    if number >= 1000 {
        push_thousands::<HAS_COMMAS>(out, number / 1000);
        if HAS_COMMAS {
            out.push(',');
        }
    }
    // A copy of a fixed length needs no call.
    let at = 3 * (number % 1000);
    match number {
        0..10 => out.push_str(&TRIPLES[at + 2..at + 3]),
        10..100 => out.push_str(&TRIPLES[at + 1..at + 3]),
        _ => out.push_str(&TRIPLES[at..at + 3]),
    }
}

/// The letters as they stand, if all are printable ASCII.
#[inline]
pub(super) fn printable(letters: Letters<'_>) -> Option<&str> {
    let Letters::Narrow(bytes) = letters else { return None };
    str::from_utf8(bytes).ok().filter(|text| is_plain(text, b""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_the_standard_library_does() {
        let powers = (1..20).flat_map(|power| [10usize.saturating_pow(power) - 1, 10usize.saturating_pow(power)]);
        for number in (0..12_000).chain(powers).chain([usize::MAX]) {
            let (mut plain, mut with_commas) = (String::new(), String::new());
            push_number(&mut plain, number);
            push_grouped(&mut with_commas, number);
            assert_eq!((plain, with_commas), (number.to_string(), grouped(number)));
        }
    }

    #[test]
    fn no_character_escapes_to_an_unsafe_one() {
        assert!(('\0'..='\u{3000}').all(|letter| !is_unsafe(escape_char(letter))));
        assert_eq!(escape("\x1b[2Jgröße\u{9b}\u{202e}\t"), "␛[2Jgröße\u{fffd}\u{fffd}␉");
    }
}
