//! Why a query cannot be run.

use crate::pipeline::MOST_EDITS;

/// A query that makes no sense, or a request for something that the search does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The query has no pattern.
    #[error("there is no pattern to search for")]
    NoPattern,
    /// The pattern with this 1-based number has no letters.
    #[error("pattern {0} is empty")]
    EmptyPattern(usize),
    /// Only the reverse strand was asked for, and this pattern is not nucleotides.
    #[error("pattern '{0}' is not nucleotides, so it has no reverse strand")]
    NoReverseStrand(String),
    /// The quantum engine was asked for ambiguity codes.
    #[error(
        "the quantum engine cannot use --iupac: its substring equations need equality to be transitive, \
         but R matches A and G, which differ; use --engine classical"
    )]
    QuantumIupac,
    /// The quantum engine was asked for more edits than its tables can hold.
    #[error("the quantum engine allows at most {MOST_EDITS} edits; use --engine classical, or --metric mismatch")]
    QuantumEdits,
    /// The error bound is not a probability.
    #[error("the error bound must be above 0 and below 1, not {0}")]
    ErrorBound(f64),
    /// This pattern and strand are not searched for in such a record.
    #[error("the search does not look for that pattern on that strand")]
    NotSearched,
    /// No window answers for this start.
    #[error("no occurrence can start at position {start} of a record of {length} letters")]
    #[non_exhaustive]
    NoWindow {
        /// The 0-based start that was asked for.
        start: usize,
        /// The length of the record.
        length: usize,
    },
}
