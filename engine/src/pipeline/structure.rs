//! What the analysis found in the pattern, for reading.
//!
//! Section 2.2 of the paper: every pattern has breaks, repetitive regions or an approximate period (`prp:I`).

use std::fmt;
use std::ops::Range;

use crate::pillar::{PeriodAlignment, Structure};

/// Which way the analysis of the pattern went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Case {
    /// The pattern has 2k pieces without a short period.
    Breaks,
    /// Much of the pattern is in pieces that have a short period, and many flaws in it.
    Regions,
    /// The whole pattern is close to one short period.
    Periodic,
    /// k, or the gap tester's bound, is so large a share of m that the paper reads everything.
    Direct,
}

impl Case {
    pub(super) fn of(structure: Option<&Structure>) -> Self {
        match structure {
            Some(Structure::Breaks(_)) => Self::Breaks,
            Some(Structure::Regions(_)) => Self::Regions,
            Some(Structure::Periodic(_)) => Self::Periodic,
            None => Self::Direct,
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Breaks => "breaks",
            Self::Regions => "regions",
            Self::Periodic => "periodic",
            Self::Direct => "direct",
        })
    }
}

/// A break, a repetitive region, or the whole of a pattern that has an approximate period.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// Its positions in the pattern.
    pub positions: Range<usize>,
    /// Where the pattern has a copy of the unit that the piece repeats. A break repeats none.
    pub unit: Option<Range<usize>>,
    /// The positions at which it departs from the repetition of that unit, in order.
    pub flaws: Vec<usize>,
}

impl Piece {
    pub(super) fn all_of(structure: &Structure) -> Vec<Self> {
        match structure {
            Structure::Breaks(breaks) => {
                breaks.iter().map(|piece| Self { positions: piece.range(), unit: None, flaws: Vec::new() }).collect()
            }
            Structure::Regions(regions) => regions.iter().map(Self::repetitive).collect(),
            Structure::Periodic(period) => vec![Self::repetitive(period)],
        }
    }

    fn repetitive(PeriodAlignment { fragment, unit, slips, .. }: &PeriodAlignment) -> Self {
        let flaws = slips.iter().map(|slip| fragment.start + slip.at).collect();
        Self { positions: fragment.range(), unit: Some(unit.range()), flaws }
    }
}
