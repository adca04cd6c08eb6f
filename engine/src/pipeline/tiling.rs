//! How a text is cut into windows.
//!
//! Sections 5.3 and 6.3 of the paper cut it into overlapping pieces of 3m/2 letters (`thm:qpmwm`, `thm:qpmwe`). Each
//! window here answers for its own block of starts, so that no occurrence is reported twice or cut short.

use std::ops::Range;

use crate::pillar::block_length;
use crate::{Metric, Progression};

/// The windows of one pattern in a text of `n` letters. They depend on the lengths alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    /// How many starts each window but the last answers for.
    block: usize,
    /// The length of the longest occurrence.
    reach: usize,
    /// The number of positions at which an occurrence could start.
    pub starts: usize,
    pub n: usize,
    /// Where the text begins in its record. Starts and spans are in the record's positions.
    origin: usize,
}

impl Tiling {
    /// `k` is at most `m`.
    pub(crate) fn new(m: usize, k: usize, metric: Metric, n: usize) -> Self {
        let starts = if m == 0 { 0 } else { metric.starts(m, n, k) };
        Self { block: block_length(m), reach: m + metric.slack(k), starts, n, origin: 0 }
    }

    /// The same windows, for a text that begins at `origin` in its record.
    pub(crate) fn moved_to(self, origin: usize) -> Self {
        Self { origin, ..self }
    }

    /// The number of windows.
    pub(crate) fn len(self) -> usize {
        self.starts.div_ceil(self.block)
    }

    /// The windows that answer for some of `starts`.
    pub(crate) fn answering(self, starts: Range<usize>) -> Range<usize> {
        let (start, end) =
            (starts.start.saturating_sub(self.origin), starts.end.saturating_sub(self.origin).min(self.starts));
        if start < end { start / self.block..end.div_ceil(self.block) } else { 0..0 }
    }

    /// The windows that answer for any of `starts`, in order and each once.
    pub(crate) fn holding(self, starts: Progression) -> impl Iterator<Item = usize> {
        let starts = Progression { first: starts.first - self.origin, ..starts };
        let after = move |window: &usize| {
            let next = Progression::within((window + 1) * self.block..starts.last() + 1, starts.first, starts.step)?;
            Some(next.first / self.block)
        };
        std::iter::successors(Some(starts.first / self.block), after)
    }

    /// How far into the text a window begins. The scout knows no origin, and names a window by this.
    pub(crate) fn offset_of(self, window: usize) -> usize {
        window * self.block
    }

    /// The window that begins so far into the text.
    pub(crate) fn at_offset(self, offset: usize) -> usize {
        offset / self.block
    }

    /// The starts that a window answers for.
    pub(crate) fn starts_of(self, window: usize) -> Range<usize> {
        self.origin + window * self.block..self.origin + self.starts.min((window + 1) * self.block)
    }

    /// The text that a window covers.
    pub(crate) fn span_of(self, window: usize) -> Range<usize> {
        let starts = self.starts_of(window);
        starts.start..(self.origin + self.n).min(starts.end - 1 + self.reach)
    }
}

/// One window of one record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// Counts the records of the whole search from 0.
    pub record: usize,
    pub tiling: Tiling,
    pub index: usize,
}

impl Window {
    /// The starts that it answers for.
    pub(crate) fn starts(self) -> Range<usize> {
        self.tiling.starts_of(self.index)
    }

    /// The text that it covers.
    pub(crate) fn span(self) -> Range<usize> {
        self.tiling.span_of(self.index)
    }
}
