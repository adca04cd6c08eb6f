//! Text from files, made safe to show, and numbers for people.

use std::borrow::Cow;
use std::fmt;

use super::{counted, grouped};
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

/// Appends a number in decimal, several times faster than `write!`.
pub(super) fn push_number(out: &mut String, mut number: usize) {
    let mut digits = [0; 20];
    let mut start = digits.len();
    while start == digits.len() || number > 0 {
        start -= 1;
        digits[start] = b'0' + (number % 10) as u8;
        number /= 10;
    }
    out.extend(digits[start..].iter().map(|&digit| char::from(digit & 0x7f)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_character_escapes_to_an_unsafe_one() {
        assert!(('\0'..='\u{3000}').all(|letter| !is_unsafe(escape_char(letter))));
        assert_eq!(escape("\x1b[2Jgröße\u{9b}\u{202e}\t"), "␛[2Jgröße\u{fffd}\u{fffd}␉");
    }
}
