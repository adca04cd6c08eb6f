//! What advice can point at.

use std::fmt;

use crate::input::{Format, PatternFormat};

/// Something that the user of a program can choose or do. It displays in words that assume no interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Control {
    /// Reading the files in this format.
    ReadAs(Format),
    /// Reading the files of patterns in this format.
    ReadPatternsAs(PatternFormat),
    /// Letting ambiguity codes match their bases.
    Iupac,
    /// Choosing the classical engine.
    ClassicalEngine,
    /// Counting mismatches only.
    MismatchMetric,
    /// The threshold k.
    Threshold,
    /// Where a sweep begins.
    SweepFrom,
    /// Where a sweep ends.
    SweepTo,
    /// Making a sketch.
    WriteSketch,
    /// Joining the end of each record to its start.
    Circular,
    /// The part of each record that is searched.
    Region,
    /// The part of each pattern that must match exactly.
    ExactPart,
    /// Reporting each site by its alignment with the fewest gaps.
    FewestGaps,
    /// Reporting every start, and not one for each site.
    EveryStart,
    /// Counting a circuit's gates, and not writing them.
    GateCounts,
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ReadAs(format) => write!(f, "the input format `{}`", format.name()),
            Self::ReadPatternsAs(format) => write!(f, "the pattern format `{}`", format.name()),
            Self::Iupac => f.write_str("IUPAC matching"),
            Self::ClassicalEngine => f.write_str("the classical engine"),
            Self::MismatchMetric => f.write_str("the mismatch metric"),
            Self::Threshold => f.write_str("k"),
            Self::SweepFrom => f.write_str("the first size"),
            Self::SweepTo => f.write_str("the last size"),
            Self::WriteSketch => f.write_str("recording a search"),
            Self::Circular => f.write_str("circular records"),
            Self::Region => f.write_str("the region"),
            Self::ExactPart => f.write_str("the exact part"),
            Self::FewestGaps => f.write_str("the rule of fewest gaps"),
            Self::EveryStart => f.write_str("reporting every start"),
            Self::GateCounts => f.write_str("the gate counts"),
        }
    }
}
