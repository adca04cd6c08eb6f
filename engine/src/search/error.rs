//! Why a query cannot be run.

use super::Interval;
use super::circuit::{MOST_LETTERS, MOST_QUERIES};
use crate::message::{Control, Message, neutral};
use crate::pipeline::MOST_EDITS;
use crate::words::{counted, grouped};

/// Why whatever rests on substring equations cannot have ambiguity codes.
pub(crate) const NOT_TRANSITIVE: &str =
    "its substring equations need equality to be transitive, but R matches A and G, which differ";

/// A query that makes no sense, or a request for something that the search does not have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", neutral(self))]
#[non_exhaustive]
pub enum Error {
    /// The query has no pattern.
    NoPattern,
    /// The pattern with this 1-based number has no letters.
    EmptyPattern(usize),
    /// Only the reverse strand was asked for, and this pattern is not nucleotides.
    NoReverseStrand(String),
    /// The quantum engine was asked for ambiguity codes.
    QuantumIupac,
    /// The quantum engine was asked for more edits than its tables can hold.
    QuantumEdits,
    /// The error bound is not a probability.
    ErrorBound(f64),
    /// This pattern and strand are not searched for in such a record.
    NotSearched,
    /// No window answers for this start.
    #[non_exhaustive]
    NoWindow {
        /// The 0-based start that was asked for.
        start: usize,
        /// The length of the record.
        length: usize,
    },
    /// A replay was cancelled, or does not have this record.
    NotReplayed,
    /// A text is not a [`Rate`](super::Rate).
    NotARate,
    /// A text is not an [`Interval`].
    NotAnInterval,
    /// An interval names position 0.
    PositionZero,
    /// An interval ends before it starts.
    BackwardInterval,
    /// The query has a region, and its records are circular.
    CircularRegion,
    /// The start that was asked for lies outside the region.
    #[non_exhaustive]
    OutsideRegion {
        /// The 0-based start.
        start: usize,
    },
    /// The exact part does not lie within a pattern.
    #[non_exhaustive]
    ExactPartOutside {
        /// The pattern's name.
        pattern: String,
        /// Its length.
        m: usize,
        /// The part.
        part: Interval,
    },
    /// The quantum engine was asked for an exact part under edits.
    QuantumExactEdits,
    /// The quantum engine was asked for the fewest gaps.
    QuantumFewestGaps,
    /// The query wants both every start and the fewest gaps.
    FewestGapsOfAll,
    /// A filter was asked to keep only the closest hits of all the files.
    BestInFilter,
    /// A circuit was asked for something that its gates do not do.
    #[non_exhaustive]
    NotInCircuit {
        /// What that is, in words.
        what: &'static str,
    },
    /// A circuit was asked for a pattern that is longer than its text.
    #[non_exhaustive]
    NoStart {
        /// The pattern's length.
        m: usize,
        /// The text's length.
        n: usize,
    },
    /// A circuit is too large to be written out.
    #[non_exhaustive]
    CircuitTooLarge {
        /// The length of its text.
        letters: usize,
        /// Its uses of the oracle.
        queries: u128,
    },
}

impl Message for Error {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        match self {
            Self::NoPattern => "there is no pattern to search for".into(),
            Self::EmptyPattern(number) => format!("pattern {number} is empty"),
            Self::NoReverseStrand(pattern) => {
                format!("pattern '{pattern}' is not nucleotides, so it has no reverse strand")
            }
            Self::QuantumIupac => format!(
                "the quantum engine cannot use {}: {NOT_TRANSITIVE}; use {}",
                name(Control::Iupac),
                name(Control::ClassicalEngine)
            ),
            Self::QuantumEdits => format!(
                "the quantum engine allows at most {MOST_EDITS} edits; use {}, or {}",
                name(Control::ClassicalEngine),
                name(Control::MismatchMetric)
            ),
            Self::ErrorBound(bound) => format!("the error bound must be above 0 and below 1, not {bound}"),
            Self::NotSearched => "the search does not look for that pattern on that strand".into(),
            Self::NotReplayed => "the scout's search of that record has not been replayed".into(),
            Self::BestInFilter => format!(
                "a filter decides on each record as it goes by, so it cannot keep only the best hits of all; lower {} instead",
                name(Control::Threshold)
            ),
            Self::NoWindow { start, length } => {
                format!("no occurrence can start at position {start} of a record of {length} letters")
            }
            Self::NotARate => "a percentage is from 0% to 100%, with at most six decimals, such as 10% or 2.5%".into(),
            Self::NotAnInterval => "a range is FIRST:LAST, such as 1:12, or -3:-1 for the last three letters".into(),
            Self::PositionZero => "there is no position 0: the first letter is 1, and the last is -1".into(),
            Self::BackwardInterval => "the range ends before it starts".into(),
            Self::CircularRegion => format!(
                "{} cannot go with {}: a hit lies wholly inside the region, and so never crosses the origin",
                name(Control::Region),
                name(Control::Circular)
            ),
            Self::OutsideRegion { start } => {
                format!("no occurrence can start at position {start} and lie inside {}", name(Control::Region))
            }
            Self::ExactPartOutside { pattern, m, part } => format!(
                "{} is {part}, which does not lie within the {} of pattern '{pattern}'",
                name(Control::ExactPart),
                counted(*m, "letter", "letters")
            ),
            Self::QuantumExactEdits => format!(
                "the quantum engine cannot use {} with edits: its masks keep each start's cheapest alignments, and \
                 the one that spares the part may be dearer; use {}, or {}",
                name(Control::ExactPart),
                name(Control::MismatchMetric),
                name(Control::ClassicalEngine)
            ),
            Self::QuantumFewestGaps => format!(
                "the quantum engine cannot use {}: it takes one alignment for each start from its masks, and does \
                 not compare those that tie; use {}",
                name(Control::FewestGaps),
                name(Control::ClassicalEngine)
            ),
            Self::FewestGapsOfAll => format!(
                "{} cannot go with {}: it chooses one start for each site",
                name(Control::FewestGaps),
                name(Control::EveryStart)
            ),
            Self::NotInCircuit { what } => format!(
                "a circuit only counts one pattern's mismatches along the forward strand, so it cannot take {what}"
            ),
            Self::NoStart { m, n } => format!(
                "the pattern has {} and the text only {}, so a circuit has no start to search",
                counted(*m, "letter", "letters"),
                grouped(n)
            ),
            Self::CircuitTooLarge { letters, queries } => format!(
                "a circuit is written out for at most {} letters and {} queries, and this one has {} and {}; use {} \
                 for its size, or {} for a part of the text",
                grouped(MOST_LETTERS),
                grouped(MOST_QUERIES),
                grouped(letters),
                grouped(queries),
                name(Control::GateCounts),
                name(Control::Region)
            ),
        }
    }
}
