//! Why a plan cannot be run.

use super::Axis;
use crate::words::grouped;

/// A plan that makes no sense, or that no machine would finish.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is outside its limits.
    #[error("{name} must be between {} and {}, not {}", grouped(least), grouped(most), grouped(value))]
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
    #[error("{0} is the size that varies, so it has no one value; give its range with --from and --to")]
    Fixed(Axis),
    /// The range ends before it starts.
    #[error("the sweep would run from {} down to {}; --from must not exceed --to", grouped(from), grouped(to))]
    #[non_exhaustive]
    Backwards {
        /// The first size.
        from: usize,
        /// The last size.
        to: usize,
    },
    /// The text would be shorter than the pattern.
    #[error("a text of n = {} letters cannot hold a pattern of m = {}", grouped(n), grouped(m))]
    #[non_exhaustive]
    ShortText {
        /// The length of the pattern.
        m: usize,
        /// The length of the text.
        n: usize,
    },
    /// Every start would be a hit.
    #[error("k = {} is at least the length of the pattern, m = {}, so everything would match", grouped(k), grouped(m))]
    #[non_exhaustive]
    ShortPattern {
        /// The length of the pattern.
        m: usize,
        /// The threshold.
        k: usize,
    },
    /// No record of the file is long enough to cut a text from.
    #[error(
        "{file}: a text of {} letters is needed, and the longest record has {}; {advice}",
        grouped(n),
        grouped(longest)
    )]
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
    },
    /// The error bound is not a probability.
    #[error("the error bound must be above 0 and below 1, not {0}")]
    ErrorBound(f64),
}
