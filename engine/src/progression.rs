//! Arithmetic progressions of positions, which keep periodic answers small.

use std::ops::Range;

/// The positions `first`, `first + step`, and so on, `count` of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Progression {
    /// The smallest position.
    pub first: usize,
    /// The distance between neighbours; at least 1.
    pub step: usize,
    /// How many positions there are; at least 1.
    pub count: usize,
}

impl Progression {
    pub(crate) fn single(position: usize) -> Self {
        Self { first: position, step: 1, count: 1 }
    }

    /// The positions in `range` that are congruent to `anchor` modulo `step`, if there are any.
    pub(crate) fn within(range: Range<usize>, anchor: usize, step: usize) -> Option<Self> {
        let first = range.start + (anchor % step + step - range.start % step) % step;
        (first < range.end).then(|| Self { first, step, count: (range.end - first).div_ceil(step) })
    }

    /// The largest position.
    pub fn last(self) -> usize {
        self.first + (self.count - 1) * self.step
    }

    /// The positions in increasing order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        (0..self.count).map(move |index| self.first + index * self.step)
    }
}

/// A start within distance k, with its least distance and the largest end that reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Occurrence {
    /// The 0-based position of the first letter.
    pub start: usize,
    /// The position after the last letter.
    pub end: usize,
    /// The number of mismatches or edits.
    pub distance: usize,
}

/// Occurrences of one length and distance whose starts form a progression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Series {
    pub starts: Progression,
    pub length: usize,
    pub distance: usize,
}

impl Series {
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = Occurrence> + ExactSizeIterator {
        self.starts.iter().map(move |start| Occurrence { start, end: start + self.length, distance: self.distance })
    }

    /// The same occurrences, in a text with `offset` more letters in front.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        self.starts.first += offset;
        self
    }

    /// The occurrences that start in `starts`, if there are any.
    pub(crate) fn cropped(self, starts: &Range<usize>) -> Option<Self> {
        let Progression { first, step, .. } = self.starts;
        let common = first.max(starts.start)..(self.starts.last() + 1).min(starts.end);
        Some(Self { starts: Progression::within(common, first, step)?, ..self })
    }

    /// Drops the occurrences that have an error and whose start fails a test.
    pub(crate) fn retain_inexact(all: &mut Vec<Self>, mut passes: impl FnMut(usize) -> bool) {
        for series in std::mem::take(all) {
            match series.distance {
                0 => all.push(series),
                _ => all.extend(series.iter().filter(|found| passes(found.start)).map(Self::from)),
            }
        }
    }

    /// The number of occurrences in `all`.
    pub(crate) fn count(all: &[Self]) -> usize {
        all.iter().map(|series| series.starts.count).sum()
    }

    /// Every occurrence of `all`, in order of start. Series may interleave but never share a start.
    pub(crate) fn expand(all: &[Self]) -> Vec<Occurrence> {
        let mut occurrences: Vec<_> = all.iter().flat_map(|series| series.iter()).collect();
        occurrences.sort();
        occurrences
    }
}

impl From<Occurrence> for Series {
    fn from(Occurrence { start, end, distance }: Occurrence) -> Self {
        Self { starts: Progression::single(start), length: end - start, distance }
    }
}
