//! What to search for, and how.

use std::fmt;

use super::{Interval, Rate};
use crate::Metric;
use crate::input::Pattern;
use crate::pipeline::Verifier;

/// Everything that decides the hits of a search. Start from [`Query::new`] or [`Query::default`], and set any field.
///
/// ```
/// use proxima_engine::Metric;
/// use proxima_engine::input::Pattern;
/// use proxima_engine::search::Query;
///
/// let mut query = Query::new("GATTACA", 1).with_metric(Metric::Mismatch);
/// query.patterns.push(Pattern::new("EcoRI", "GAATTC"));
/// query.circular = true;
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    /// The patterns as they were given.
    pub patterns: Vec<Pattern>,
    /// The largest distance of a hit, unless there is a [`rate`](Self::rate).
    pub k: usize,
    /// Gives each pattern its own k, as a share of its length.
    pub rate: Option<Rate>,
    /// How distance is measured.
    pub metric: Metric,
    /// Which engine runs. Both give the same hits.
    pub engine: Engine,
    /// Which strands are searched.
    pub strands: Strands,
    /// Whether case is ignored in text. In sequences it always is.
    pub ignore_case: bool,
    /// Whether an ambiguity code in the pattern matches the codes for any of its bases.
    pub iupac: bool,
    /// Whether the end of each record joins its start.
    pub circular: bool,
    /// The part of each record that is searched. Hits keep the record's positions. Not for circular records.
    pub region: Option<Interval>,
    /// The part of each pattern, as it was given, that must match with no error and no gap. If it is an end of the
    /// pattern, a hit ends with it. The quantum engine takes it with mismatches only.
    pub exact: Option<Interval>,
    /// Whether each site is reported by its alignment with the fewest gaps. Not with [`all`](Self::all), nor on the
    /// quantum engine.
    pub fewest_gaps: bool,
    /// Whether every start is a hit, rather than one for each site.
    pub all: bool,
    /// Whether each pattern keeps only its hits of the lowest distance.
    pub best: bool,
    /// Fixes every measurement of the quantum engine.
    pub seed: u64,
    /// A bound on the chance that the whole quantum search is wrong.
    pub error: f64,
    /// How the quantum engine tests candidates.
    pub verifier: Verifier,
    /// Whether the quantum engine first searches each file for the windows that are worth running. Without the scout it
    /// runs them all, as the paper does.
    pub scout: bool,
}

impl Query {
    /// A query for one pattern within `k` edits, with every other option at its default.
    pub fn new(pattern: impl Into<String>, k: usize) -> Self {
        Self { patterns: vec![Pattern::unnamed(pattern)], k, ..Self::default() }
    }

    /// The same query under this metric.
    #[must_use]
    pub fn with_metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// The same query on this engine.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// The same query on these strands.
    #[must_use]
    pub fn with_strands(self, strands: Strands) -> Self {
        Self { strands, ..self }
    }

    /// Why the quantum engine would refuse these options, whichever engine is chosen.
    pub fn quantum_refusal(&self) -> Option<super::Error> {
        super::quantum::admit(self).err()
    }

    /// The largest distance of a hit for a pattern of `m` letters.
    pub fn k_for(&self, m: usize) -> usize {
        self.rate.map_or(self.k, |rate| rate.of(m))
    }
}

impl Default for Query {
    fn default() -> Self {
        Self {
            patterns: Vec::new(),
            k: 0,
            rate: None,
            metric: Metric::default(),
            engine: Engine::default(),
            strands: Strands::default(),
            ignore_case: false,
            iupac: false,
            circular: false,
            region: None,
            exact: None,
            fewest_gaps: false,
            all: false,
            best: false,
            seed: 0,
            error: 0.001,
            verifier: Verifier::default(),
            scout: true,
        }
    }
}

/// The two ways to find the hits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Vector kernels and seed filters: the fast one.
    #[default]
    Classical,
    /// A simulation of the quantum algorithms, which counts their queries.
    Quantum,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Classical => "classical",
            Self::Quantum => "quantum",
        })
    }
}

/// Which strands to search. Only a pattern of nucleotides has a reverse strand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strands {
    /// Both for nucleotides in a sequence file, and forward otherwise.
    #[default]
    Auto,
    /// The pattern and its reverse complement.
    Both,
    /// The pattern as given.
    Forward,
    /// Its reverse complement only.
    Reverse,
}

impl fmt::Display for Strands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Both => "both",
            Self::Forward => "forward",
            Self::Reverse => "reverse",
        })
    }
}
