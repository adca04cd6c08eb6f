//! Why a sketch cannot be made or read.

use std::io;

use super::content::MAX_DISTANCE;
use super::file::VERSION;
use crate::message::{Control, Message, neutral};
use crate::report::Format;
use crate::search::{self, NOT_TRANSITIVE};
use crate::words::grouped;

/// A failure to record, read or report a sketch.
#[derive(Debug, thiserror::Error)]
#[error("{}", neutral(self))]
#[non_exhaustive]
pub enum Error {
    /// The query cannot be run at all.
    #[error(transparent)]
    Query(#[from] search::Error),
    /// The query has ambiguity codes.
    Iupac,
    /// The query has an exact part.
    ExactPart,
    /// The query asks for the fewest gaps.
    FewestGaps,
    /// A hit is at this distance, which is more than the format allows.
    TooDistant(usize),
    /// The search was cancelled, or could not read all its input.
    Incomplete,
    /// The evidence of a window does not give back the hits of the search. This is a fault in Proxima.
    Unfaithful(usize),
    /// The bytes could not be read.
    Input(io::Error),
    /// The file does not begin as a sketch does.
    NotASketch,
    /// The file has this later version of the format.
    Newer(u32),
    /// The file ends too soon.
    Truncated(usize),
    /// The file has been changed, in the way named.
    Damaged(&'static str),
    /// This format shows letters that a sketch does not have.
    NeedsLetters(Format),
    /// The report could not be written.
    Output(io::Error),
}

impl Message for Error {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        match self {
            Self::Query(error) => error.worded(name),
            Self::Iupac => format!("a sketch cannot use {}: {NOT_TRANSITIVE}", name(Control::Iupac)),
            Self::ExactPart => format!(
                "a sketch cannot use {}: reading it finds every occurrence in its masks, and the format has no place \
                 for a part that must match",
                name(Control::ExactPart)
            ),
            Self::FewestGaps => format!(
                "a sketch cannot use {}: its masks keep one alignment for each start, and not all those that tie",
                name(Control::FewestGaps)
            ),
            Self::TooDistant(distance) => format!(
                "a hit is at distance {}, and a sketch holds distances up to {}; lower {}",
                grouped(distance),
                grouped(MAX_DISTANCE),
                name(Control::Threshold)
            ),
            Self::Incomplete => "the search did not finish, so no sketch was written".into(),
            Self::Unfaithful(start) => format!(
                "the evidence for position {} does not give back the search's hits; this is a bug",
                grouped(start + 1)
            ),
            Self::Input(error) => error.to_string(),
            Self::NotASketch => format!("this is not a sketch; {} makes one", name(Control::WriteSketch)),
            Self::Newer(version) => format!(
                "this sketch has format version {version}, and this program reads only version {VERSION}; \
                 use a newer Proxima"
            ),
            Self::Truncated(bytes) => format!("the sketch is cut short: it ends after {} bytes", grouped(bytes)),
            Self::Damaged(how) => format!("the sketch is damaged: {how}"),
            Self::NeedsLetters(format) => {
                format!("the {} format needs the pattern and the text, which a sketch does not hold", format.name())
            }
            Self::Output(error) => format!("cannot write the output: {error}"),
        }
    }
}
