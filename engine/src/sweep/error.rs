//! Why a plan cannot be run.

use super::Axis;
use crate::input::Format;
use crate::message::{Control, Message, neutral};
use crate::search;
use crate::words::grouped;

/// A plan that makes no sense, or that this machine would not finish.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", neutral(self))]
#[non_exhaustive]
pub enum Error {
    /// A number is outside its limits.
    #[non_exhaustive]
    OutOfRange {
        /// What the number is.
        name: &'static str,
        /// The number.
        value: usize,
        /// The smallest that is allowed.
        least: usize,
        /// The largest that is allowed.
        most: usize,
    },
    /// The size that varies was also given a value.
    Fixed(Axis),
    /// The range ends before it starts.
    #[non_exhaustive]
    Backwards {
        /// The first size.
        from: usize,
        /// The last size.
        to: usize,
    },
    /// The text would be shorter than the pattern.
    #[non_exhaustive]
    ShortText {
        /// The length of the pattern.
        m: usize,
        /// The length of the text.
        n: usize,
    },
    /// Every start would be a hit.
    #[non_exhaustive]
    ShortPattern {
        /// The length of the pattern.
        m: usize,
        /// The threshold.
        k: usize,
    },
    /// No record of the file is long enough to cut a text from.
    #[non_exhaustive]
    ShortFile {
        /// The file's name.
        file: String,
        /// The length of the text.
        n: usize,
        /// The length of the longest record.
        longest: usize,
        /// What would help.
        advice: &'static str,
        /// A format that would make the whole file one record, which is then the better advice.
        whole_as: Option<Format>,
    },
    /// The error bound is not a probability.
    ErrorBound(f64),
    /// One run would not fit in the memory that this process can have.
    #[non_exhaustive]
    OutOfMemory {
        /// The length of the pattern.
        m: usize,
        /// The threshold.
        k: usize,
        /// The length of the text.
        n: usize,
        /// An estimate of what the run needs.
        bytes: usize,
    },
}

impl Message for Error {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        match self {
            Self::OutOfRange { name: what, value, least, most } => {
                format!("{what} must be between {} and {}, not {}", grouped(least), grouped(most), grouped(value))
            }
            Self::Fixed(axis) => format!(
                "{axis} is the size that varies, so it has no one value; give its range with {} and {}",
                name(Control::SweepFrom),
                name(Control::SweepTo)
            ),
            Self::Backwards { from, to } => format!(
                "the sweep would run from {} down to {}; {} must not exceed {}",
                grouped(from),
                grouped(to),
                name(Control::SweepFrom),
                name(Control::SweepTo)
            ),
            Self::ShortText { m, n } => {
                format!("a text of n = {} letters cannot hold a pattern of m = {}", grouped(n), grouped(m))
            }
            Self::ShortPattern { m, k } => format!(
                "k = {} is at least the length of the pattern, m = {}, so everything would match",
                grouped(k),
                grouped(m)
            ),
            Self::ShortFile { file, n, longest, advice, whole_as } => {
                let advice = match *whole_as {
                    Some(format) => format!("{} reads the file as one record", name(Control::ReadAs(format))),
                    None => (*advice).to_owned(),
                };
                let (n, longest) = (grouped(n), grouped(longest));
                format!("{file}: a text of {n} letters is needed, and the longest record has {longest}; {advice}")
            }
            Self::ErrorBound(bound) => search::Error::ErrorBound(*bound).worded(name),
            Self::OutOfMemory { m, k, n, bytes } => format!(
                "out of memory: m = {}, k = {} and n = {} need about {} MiB, which is more than this process can have; \
                 choose smaller sizes",
                grouped(m),
                grouped(k),
                grouped(n),
                grouped(bytes >> 20)
            ),
        }
    }
}
