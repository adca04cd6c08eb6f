//! Pieces of the pattern or the text, named by position.

use std::ops::Range;

/// One of the two strings of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// P.
    Pattern,
    /// T.
    Text,
}

/// The letters `start..end` of one string. It holds positions only, so making one costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fragment {
    pub side: Side,
    pub start: usize,
    pub end: usize,
}

impl Fragment {
    pub(crate) fn new(side: Side, range: Range<usize>) -> Self {
        debug_assert!(range.start <= range.end);
        Self { side, start: range.start, end: range.end }
    }

    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The part at the offsets `range`, cut off at the end of the fragment.
    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        self.take(range.end).skip(range.start)
    }

    /// The first `count` letters, or all of them if there are fewer.
    pub(crate) fn take(self, count: usize) -> Self {
        Self { end: self.start + count.min(self.len()), ..self }
    }

    /// What is left without the first `count` letters.
    pub(crate) fn skip(self, count: usize) -> Self {
        Self { start: self.start + count.min(self.len()), ..self }
    }

    /// The last `count` letters, or all of them if there are fewer.
    pub(crate) fn take_last(self, count: usize) -> Self {
        Self { start: self.end - count.min(self.len()), ..self }
    }

    /// What is left without the last `count` letters.
    pub(crate) fn skip_last(self, count: usize) -> Self {
        Self { end: self.end - count.min(self.len()), ..self }
    }
}
