//! A record's letters as the engines compare them: cut to the region, folded to one case, and unrolled if the record
//! is circular.

use std::ops::Range;

use super::Interval;
use crate::Letters;
use crate::letters::LetterBuf;

/// Letters that are copied only if they had to change.
pub(super) enum RecordView<'a> {
    Borrowed(Letters<'a>),
    Owned(LetterBuf),
}

impl RecordView<'_> {
    pub(super) fn letters(&self) -> Letters<'_> {
        match self {
            Self::Borrowed(letters) => *letters,
            Self::Owned(letters) => letters.letters(),
        }
    }
}

/// The form in which records are compared.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RecordForm {
    pub fold: bool,
    pub circular: bool,
    /// A circular record has none.
    pub region: Option<Interval>,
}

impl RecordForm {
    /// Whether a record of `n` letters goes on past its end.
    pub(super) fn wraps(self, n: usize) -> bool {
        self.circular && n > 0
    }

    /// The letters that are searched in a record of `n`.
    #[inline]
    pub(super) fn searched(self, n: usize) -> Range<usize> {
        self.region.map_or(0..n, |region| region.within(n))
    }

    /// The starts of a record of `n` letters. The end of a linear record is one: the empty string lies there.
    #[inline]
    pub(super) fn starts(self, n: usize) -> Range<usize> {
        let Range { start, end } = self.searched(n);
        start..end + usize::from(!self.wraps(n))
    }

    /// The letters in `range`, which is cut off at the end of a linear record or of its region.
    #[inline]
    pub(super) fn view(self, record: Letters<'_>, range: Range<usize>) -> RecordView<'_> {
        let n = record.len();
        let view = if self.wraps(n) && range.end > n {
            RecordView::Owned(range.map(|at| record.at(at % n)).collect())
        } else {
            RecordView::Borrowed(record.slice(range.start..range.end.min(self.searched(n).end)))
        };
        if self.fold { RecordView::Owned(folded(view.letters())) } else { view }
    }
}

pub(super) fn folded(letters: Letters) -> LetterBuf {
    match letters {
        Letters::Narrow(letters) => LetterBuf::Narrow(letters.iter().map(|&byte| fold_byte(byte)).collect()),
        Letters::Wide(letters) => {
            // Unicode's tables are slow, and a text keeps to a few letters.
            let mut recent = vec![('\0', '\0'); (letters.len() / 16).next_power_of_two().min(4096)];
            let mask = recent.len() - 1;
            let remembered = |&letter: &char| {
                let known = &mut recent[letter as usize & mask];
                if known.0 != letter {
                    *known = (letter, fold(letter));
                }
                known.1
            };
            LetterBuf::Wide(letters.iter().map(remembered).collect())
        }
    }
}

/// Latin-1 folds to upper case, which keeps it in a byte and leaves IUPAC codes recognisable.
fn fold_byte(byte: u8) -> u8 {
    let lower = byte.is_ascii_lowercase() | (byte >= 0xe0) & (byte != 0xf7) & (byte != 0xff);
    byte - 0x20 * u8::from(lower)
}

/// One representative for all the cases of a letter. A letter never becomes two, so ß differs from ss.
fn fold(letter: char) -> char {
    fn only(mut letters: impl Iterator<Item = char>) -> Option<char> {
        letters.next().filter(|_| letters.next().is_none())
    }
    let lower = match letter {
        // Only Turkish and its relatives pair the dotless i with I.
        '\0'..='ÿ' | 'ı' => letter,
        _ => only(only(letter.to_uppercase()).unwrap_or(letter).to_lowercase()).unwrap_or(letter),
    };
    match lower {
        // The micro sign is in Latin-1 and the Greek letter is not.
        '\u{3bc}' => '\u{b5}',
        _ => u8::try_from(lower).map_or(lower, |byte| char::from(fold_byte(byte))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cases_of_a_letter_fold_together_and_nothing_else_does() {
        let groups =
            ["aA", "kK\u{212a}", "éÉ", "ÿŸ", "\u{b5}\u{3bc}\u{39c}", "σςΣ", "ßẞ", "жЖ", "iI", "ı", "÷", "×", "@", "`"];
        let mut seen = Vec::new();
        for group in groups {
            let representative = fold(group.chars().next().unwrap());
            assert!(group.chars().all(|letter| fold(letter) == representative), "{group}");
            assert!(!seen.contains(&representative), "{group}");
            seen.push(representative);
        }
    }
}
