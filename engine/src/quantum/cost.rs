//! Queries, by the step of the algorithm that made them.

use std::fmt;
use std::ops::{Add, AddAssign};

/// A part of the quantum algorithm that makes queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stage {
    /// Finding the pattern's breaks, repetitive regions or approximate period, once for all windows.
    Analysis,
    /// Finding the starts that could be occurrences.
    Candidates,
    /// Testing candidates.
    Verification,
    /// Learning the edit information of the set S.
    Selection,
    /// Learning the black cover.
    Cover,
    /// Reading a window whole, where k is too large a share of m for anything else.
    Reading,
    /// Searching over the windows, to decide whether any has an occurrence.
    Amplification,
    /// Searching a whole file for the windows that are worth running, or reading it where that is cheaper.
    Scout,
}

impl Stage {
    /// Every stage: the paper's in the order in which they run, and then the scout.
    pub const ALL: &[Self] = &[
        Self::Analysis,
        Self::Candidates,
        Self::Verification,
        Self::Selection,
        Self::Cover,
        Self::Reading,
        Self::Amplification,
        Self::Scout,
    ];
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Analysis => "analysis",
            Self::Candidates => "candidates",
            Self::Verification => "verification",
            Self::Selection => "selection",
            Self::Cover => "cover",
            Self::Reading => "reading",
            Self::Amplification => "amplification",
            Self::Scout => "scout",
        })
    }
}

/// A ledger of queries. It serialises as an object with a number for each stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    queries: [u64; Stage::ALL.len()],
    pub(super) nested_searches: u64,
}

impl Cost {
    /// The queries of one stage.
    pub fn of(&self, stage: Stage) -> u64 {
        self.queries[stage as usize]
    }

    /// The queries of all stages.
    pub fn total(&self) -> u64 {
        self.queries.iter().fold(0, |total, &queries| total.saturating_add(queries))
    }

    /// Every stage with its queries, zeros included.
    pub fn iter(&self) -> impl Iterator<Item = (Stage, u64)> + use<> {
        Stage::ALL.iter().copied().zip(self.queries)
    }

    /// Whether a nested search took part, whose queries and outcome are a model rather than exact.
    pub fn is_modelled(&self) -> bool {
        self.nested_searches > 0
    }

    /// What has been added since the ledger stood at `earlier`.
    pub(crate) fn since(self, earlier: Self) -> Self {
        let queries = std::array::from_fn(|stage| self.queries[stage] - earlier.queries[stage]);
        Self { queries, nested_searches: self.nested_searches - earlier.nested_searches }
    }

    pub(super) fn charge(&mut self, stage: Stage, queries: u64) {
        self.queries[stage as usize] = self.queries[stage as usize].saturating_add(queries);
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        other.iter().for_each(|(stage, queries)| self.charge(stage, queries));
        self.nested_searches += other.nested_searches;
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl serde::Serialize for Cost {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
