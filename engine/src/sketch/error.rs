//! Why a sketch cannot be made or read.

use std::io;

use super::content::MAX_DISTANCE;
use super::file::VERSION;
use crate::report::Format;
use crate::search;
use crate::words::grouped;

/// A failure to record, read or report a sketch.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The query cannot be run at all.
    #[error(transparent)]
    Query(#[from] search::Error),
    /// The query has ambiguity codes.
    #[error(
        "a sketch cannot use --iupac: its substring equations need equality to be transitive, \
         but R matches A and G, which differ"
    )]
    Iupac,
    /// A hit is at this distance, which is more than the format allows.
    #[error("a hit is at distance {}, and a sketch holds distances up to {}; lower -k", grouped(.0), grouped(MAX_DISTANCE))]
    TooDistant(usize),
    /// The search was cancelled, or could not read all its input.
    #[error("the search did not finish, so no sketch was written")]
    Incomplete,
    /// The evidence of a window does not give back the hits of the search. This is a fault in Proxima.
    #[error("the evidence for position {} does not give back the search's hits; this is a bug", grouped(.0 + 1))]
    Unfaithful(usize),
    /// The bytes could not be read.
    #[error("{0}")]
    Input(io::Error),
    /// The file does not begin as a sketch does.
    #[error("this is not a sketch; `proxima sketch write` makes one")]
    NotASketch,
    /// The file has this later version of the format.
    #[error("this sketch has format version {0}, and this program reads only version {VERSION}; use a newer Proxima")]
    Newer(u32),
    /// The file ends too soon.
    #[error("the sketch is cut short: it ends after {} bytes", grouped(.0))]
    Truncated(usize),
    /// The file has been changed, in the way named.
    #[error("the sketch is damaged: {0}")]
    Damaged(&'static str),
    /// This format shows letters that a sketch does not have.
    #[error("the {} format needs the pattern and the text, which a sketch does not hold", .0.name())]
    NeedsLetters(Format),
    /// The report could not be written.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
}
