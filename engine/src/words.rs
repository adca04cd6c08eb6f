//! Numbers as people read them.

use std::ops::Range;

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
    with_noun(grouped(number), one, many)
}

/// The same without commas, for text that stands beside positions in the syntax of equations.
pub(crate) fn with_noun(number: impl ToString, one: &str, many: &str) -> String {
    let number = number.to_string();
    format!("{number} {}", if number == "1" { one } else { many })
}

/// A range of positions, 1-based and inclusive.
pub(crate) fn span(range: Range<usize>) -> String {
    format!("{}-{}", grouped(range.start + 1), grouped(range.end))
}

#[cfg(test)]
mod tests {
    use super::*;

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
