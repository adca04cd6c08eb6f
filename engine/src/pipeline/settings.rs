//! What decides a quantum run, beside the strings.

use std::fmt;

use super::edit::gap_bound;
use crate::Metric;

/// How the quantum engine tests a candidate start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verifier {
    /// Whichever is predicted to make fewer queries.
    #[default]
    Auto,
    /// The paper's gap tests, which only tell near from far.
    Gap,
    /// The distance itself, up to k.
    Exact,
}

impl Verifier {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Auto, Self::Gap, Self::Exact];
}

impl fmt::Display for Verifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Gap => "gap",
            Self::Exact => "exact",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub k: usize,
    pub metric: Metric,
    pub verifier: Verifier,
    pub seed: u64,
    /// Tells apart the patterns and strands of one search.
    pub stream: u64,
    /// A bound on the chance that anything is wrong for this pattern, over all records.
    pub error: f64,
}

impl Settings {
    /// At k = 0 the metrics agree, and the pipeline for mismatches is the simpler.
    pub(crate) fn working_metric(self) -> Metric {
        if self.k == 0 { Metric::Mismatch } else { self.metric }
    }

    /// K′, if the gap edit tester was asked for and 4K′ > m, so that the paper reads everything.
    pub(super) fn oversized_gap(self, m: usize) -> Option<usize> {
        let asked = self.verifier == Verifier::Gap && self.working_metric() == Metric::Edit;
        asked.then(|| gap_bound(m, self.k)).filter(|&bound| bound > m / 4)
    }
}
