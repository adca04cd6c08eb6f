//! Why a file could not be read.

use std::io;

use super::{Format, PatternFormat};
use crate::message::{Control, Message, advice_on_patterns, neutral};

/// A failure to read a file, with the file's name and the place.
#[derive(Debug, thiserror::Error)]
#[error("{}", neutral(self))]
#[non_exhaustive]
pub struct Error {
    /// The file's name.
    pub file: String,
    /// The line or record that was being read, in words.
    pub place: Option<String>,
    /// What went wrong.
    pub problem: Problem,
    /// A format of text in which the file can be searched all the same, if that is worth suggesting.
    pub readable_as: Option<Format>,
    /// Likewise for a file of patterns.
    pub patterns_readable_as: Option<PatternFormat>,
}

impl Error {
    pub(super) fn new(file: &str, problem: impl Into<Problem>) -> Self {
        Self {
            file: file.to_owned(),
            place: None,
            problem: problem.into(),
            readable_as: None,
            patterns_readable_as: None,
        }
    }
}

impl Message for Error {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        let Self { file, place, problem, readable_as, patterns_readable_as } = self;
        let place = place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        let advice = match (problem, readable_as.map(|format| name(Control::ReadAs(format)))) {
            (_, None) => match *patterns_readable_as {
                Some(format) => format!("; {}", advice_on_patterns(format, name)),
                None => String::new(),
            },
            (Problem::Unsupported { .. }, Some(control)) => format!(", or search it as text with {control}"),
            (_, Some(control)) => format!("; {control} searches the file as text"),
        };
        format!("{file}: {place}{problem}{advice}")
    }
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The operating system could not open or read the file.
    #[error("{0}")]
    Io(io::Error),
    /// The file ends too early.
    #[error("the file is truncated: {0}")]
    Truncated(String),
    /// The content breaks the rules of its format.
    #[error("{0}")]
    Malformed(String),
    /// The file is in a known format that is not read.
    #[error("{format} files are not read; {advice}")]
    #[non_exhaustive]
    Unsupported {
        /// The format's name.
        format: &'static str,
        /// How to get a file that is read.
        advice: &'static str,
    },
    /// Something is longer than a stated limit.
    #[error("{what} is longer than the limit of {limit} {unit}")]
    #[non_exhaustive]
    TooLong {
        /// What is too long.
        what: &'static str,
        /// The limit.
        limit: u64,
        /// What the limit counts.
        unit: &'static str,
    },
    /// The letters do not fit in the memory that this process can have.
    #[error("out of memory: it needs more than this process can have")]
    OutOfMemory,
    /// Two files of paired reads do not hold the same reads in the same order.
    #[error("the files of pairs are out of step: {0}")]
    OutOfStep(String),
    /// A pattern file has no pattern in it.
    #[error("the file holds no pattern")]
    NoPatterns,
    /// The caller asked to stop.
    #[error("loading was cancelled")]
    Cancelled,
}

/// Decoders are stacked as `Read`s, so their problems travel inside an `io::Error`.
impl From<Problem> for io::Error {
    fn from(problem: Problem) -> Self {
        Self::other(problem)
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}
