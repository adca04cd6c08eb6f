//! A threshold that grows with the pattern.

use std::fmt;
use std::str::FromStr;

use super::Error;

/// The decimals of a percentage that are kept.
const DECIMALS: usize = 6;
const PERCENT: u32 = 10_u32.pow(DECIMALS as u32);

/// A share of a pattern's length, from 0% to 100%. It is held in decimal, so 29% of 100 letters is 29 and not 28.
///
/// ```
/// use proxima_engine::search::Rate;
///
/// assert_eq!(Rate::percent(10).of(19), 1);
/// assert_eq!("2.5%".parse::<Rate>()?.of(200), 5);
/// # Ok::<(), proxima_engine::search::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rate(u32);

impl Rate {
    /// A whole percentage. One above 100 means the same as 100.
    pub fn percent(percent: u32) -> Self {
        Self(percent.min(100) * PERCENT)
    }

    /// This share of `length`, rounded down.
    pub fn of(self, length: usize) -> usize {
        (length as u128 * u128::from(self.0) / u128::from(100 * PERCENT)) as usize
    }
}

/// Reads a percentage with its sign and up to six decimals, such as `2.5%`.
impl FromStr for Rate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = text.trim().strip_suffix('%').ok_or(Error::NotARate)?.trim_end();
        let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
        let is_number = decimals.len() <= DECIMALS && number.contains(|letter: char| letter.is_ascii_digit());
        let share = format!("0{whole}{decimals:0<DECIMALS$}").parse().ok();
        share.filter(|&share| is_number && share <= 100 * PERCENT).map(Self).ok_or(Error::NotARate)
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = format!("{}.{:0DECIMALS$}", self.0 / PERCENT, self.0 % PERCENT);
        write!(f, "{}%", number.trim_end_matches('0').trim_end_matches('.'))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_is_rounded_down_exactly_and_reads_back() {
        for tenths in 0..=1000 {
            let rate: Rate = format!("{}.{}%", tenths / 10, tenths % 10).parse().unwrap();
            assert_eq!(rate.to_string().parse(), Ok(rate));
            (0..120).for_each(|length| assert_eq!(rate.of(length), length * tenths / 1000));
        }
        assert_eq!(
            ["100%", "0%", " .5 %", "10.0%"].map(|text| text.parse::<Rate>().unwrap().to_string()),
            ["100%", "0%", "0.5%", "10%"]
        );
    }

    #[test]
    fn what_is_no_percentage_is_refused() {
        for text in ["%", ".%", "10", "-1%", "101%", "1e1%", "1.2.3%", "0.0000001%", "99999999999%", "10%%"] {
            assert_eq!(text.parse::<Rate>(), Err(Error::NotARate), "{text}");
        }
    }
}
