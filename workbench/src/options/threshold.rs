//! k as it is typed: a number of differences, or a share of each pattern's length.

use std::fmt;
use std::num::IntErrorKind;
use std::str::FromStr;

use proxima_engine::search::{Query, Rate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Threshold {
    Count(usize),
    Rate(Rate),
}

impl Threshold {
    pub(crate) fn of(query: &Query) -> Self {
        query.rate.map_or(Self::Count(query.k), Self::Rate)
    }

    pub(crate) fn set(self, query: &mut Query) {
        (query.k, query.rate) = match self {
            Self::Count(k) => (k, None),
            Self::Rate(rate) => (0, Some(rate)),
        };
    }

    /// A rate moves to a whole percentage.
    pub(crate) fn raised(self, by: i64) -> Self {
        match self {
            Self::Count(k) => Self::Count(k.saturating_add_signed(by as isize)),
            Self::Rate(rate) => {
                Self::Rate(Rate::percent((rate.of(100) as i64).saturating_add(by).clamp(0, 100) as u32))
            }
        }
    }
}

impl FromStr for Threshold {
    type Err = String;

    /// Every count from the pattern's length on means the same, so one too large to hold is no error.
    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(k) => Ok(Self::Count(k)),
            Err(_) if text.contains('%') => text.parse().map(Self::Rate).map_err(|error| error.to_string()),
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => Ok(Self::Count(usize::MAX)),
            Err(_) => Err("k is a whole number, 0 or more, or a percentage such as 10%".to_owned()),
        }
    }
}

impl fmt::Display for Threshold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(k) => k.fmt(f),
            Self::Rate(rate) => rate.fmt(f),
        }
    }
}
