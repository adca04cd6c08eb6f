//! The two distances.

use std::fmt;

/// How the distance between the pattern and a piece of text is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Metric {
    /// Substitutions, insertions and deletions (Levenshtein distance).
    #[default]
    Edit,
    /// Substitutions only (Hamming distance).
    Mismatch,
}

impl Metric {
    /// How much longer or shorter than the pattern an occurrence within distance `k` can be.
    pub(crate) fn slack(self, k: usize) -> usize {
        match self {
            Self::Edit => k,
            Self::Mismatch => 0,
        }
    }

    /// The number of positions at which an occurrence could start in a text of `n` letters.
    pub(crate) fn starts(self, m: usize, n: usize, k: usize) -> usize {
        (n + self.slack(k.min(m)) + 1).saturating_sub(m)
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Edit => "edit",
            Self::Mismatch => "mismatch",
        })
    }
}
