//! A part of a record or a pattern, named before its length is known.

use std::fmt;
use std::num::{IntErrorKind, ParseIntError};
use std::ops::Range;
use std::str::FromStr;

use super::Error;

/// The letters from one position to another, with both ends. Positions count from 1, or from −1 at the last letter.
///
/// ```
/// use proxima_engine::search::Interval;
///
/// let last_three: Interval = "-3:-1".parse()?;
/// assert_eq!(last_three.within(23), 20..23);
/// assert_eq!(Interval::new(5, 100)?.within(23), 4..23);
/// # Ok::<(), proxima_engine::search::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    first: i64,
    last: i64,
}

impl Interval {
    /// Refuses position 0, and ends that are in the wrong order whatever the length.
    pub fn new(first: i64, last: i64) -> Result<Self, Error> {
        if first == 0 || last == 0 {
            Err(Error::PositionZero)
        } else if first.signum() == last.signum() && first > last {
            Err(Error::BackwardInterval)
        } else {
            Ok(Self { first, last })
        }
    }

    /// Its 0-based positions in a string of `length` letters, clipped to the string. There may be none.
    #[inline]
    pub fn within(self, length: usize) -> Range<usize> {
        let (first, last) = (clipped(self.first, length), clipped(self.last, length));
        let start = if self.first > 0 { clipped(self.first - 1, length) } else { length - first };
        let end = if self.last > 0 { last } else { length - clipped(self.last + 1, length) };
        start..end.max(start)
    }

    /// Whether it has letters in a string of this length, and needs no clipping.
    pub(super) fn fits(self, length: usize) -> bool {
        self.first.unsigned_abs().max(self.last.unsigned_abs()) <= length as u64 && !self.within(length).is_empty()
    }
}

fn clipped(letters: i64, length: usize) -> usize {
    letters.unsigned_abs().min(length as u64) as usize
}

/// Reads `FIRST:LAST`.
impl FromStr for Interval {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Every position beyond the longest string means the same, so one too large to hold is no error.
        let position = |text: &str| {
            text.trim().parse().or_else(|error: ParseIntError| match error.kind() {
                IntErrorKind::PosOverflow => Ok(i64::MAX),
                IntErrorKind::NegOverflow => Ok(i64::MIN),
                _ => Err(Error::NotAnInterval),
            })
        };
        let (first, last) = text.split_once(':').ok_or(Error::NotAnInterval)?;
        Self::new(position(first)?, position(last)?)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.first, self.last)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_holds_the_letters_between_its_ends() {
        for (first, last) in (-7..=7).flat_map(|first| (-7..=7).map(move |last| (first, last))) {
            let Ok(interval) = Interval::new(first, last) else { continue };
            assert_eq!(interval.to_string().parse(), Ok(interval));
            for length in 0..6 {
                let index = |position: i64| if position > 0 { position - 1 } else { length as i64 + position };
                let named = index(first)..=index(last);
                let expected = Vec::from_iter((0..length).filter(|&at| named.contains(&(at as i64))));
                assert_eq!(Vec::from_iter(interval.within(length)), expected, "{interval} {length}");
                assert_eq!(interval.fits(length), !expected.is_empty() && expected.len() == named.count());
            }
        }
    }

    #[test]
    fn a_malformed_interval_is_refused_and_a_huge_one_is_clipped() {
        for text in ["", "3", "1-12", "1:", ":4", "1:2:3", "a:b"] {
            assert_eq!(text.parse::<Interval>(), Err(Error::NotAnInterval), "{text}");
        }
        assert_eq!("0:12".parse::<Interval>(), Err(Error::PositionZero));
        assert_eq!("-1:-3".parse::<Interval>(), Err(Error::BackwardInterval));
        assert_eq!(format!("-{0}:{0}", u128::MAX).parse::<Interval>().unwrap().within(9), 0..9);
    }
}
