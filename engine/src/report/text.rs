//! Text from files, made safe to show, and numbers for people.

use std::borrow::Cow;

/// Whether a terminal would act on the character, or reorder the line for it, instead of showing it.
pub(super) fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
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
    if text.contains(is_unsafe) { text.chars().map(escape_char).collect() } else { text.into() }
}

/// A number with commas between the thousands, such as `48,502`.
pub fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let sign = usize::from(text.starts_with('-'));
    let mut at = text.find('.').unwrap_or(text.len());
    while at > sign + 3 {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

/// A number and its noun, such as `1 hit` or `2,048 hits`.
pub fn counted(number: impl ToString, one: &str, many: &str) -> String {
    let number = grouped(number);
    format!("{number} {}", if number == "1" { one } else { many })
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

    #[test]
    fn numbers_are_grouped_by_thousands() {
        let cases = [(0, "0"), (999, "999"), (1000, "1,000"), (-123_456, "-123,456"), (48_502_000, "48,502,000")];
        for (number, text) in cases {
            assert_eq!(grouped(number), text);
        }
        assert_eq!(counted(1, "query", "queries"), "1 query");
        assert_eq!(counted(1001, "query", "queries"), "1,001 queries");
    }
}
