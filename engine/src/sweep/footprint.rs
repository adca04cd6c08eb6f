//! How much memory the runs at one size need, and so how many of them can go on at once.

use super::plan::Size;
use super::{Error, Plan, Source};
use crate::Letters;
use crate::memory::has_room;

/// The runs in progress hold about this many bytes of strings between them, unless one alone is larger.
const STRINGS_AT_ONCE: usize = 1 << 29;

/// An estimate in bytes. Its factors round up the peaks that were measured with edits, which need the most.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    size: Size,
    /// A run's text and pattern, the copies that its searcher has, and the pattern's analysis.
    strings: usize,
    /// The work on one window: copies of its letters, and tables of k diagonals by k edits.
    window: usize,
}

impl Footprint {
    pub(super) fn new(plan: &Plan, size @ Size { m, k, n }: Size) -> Self {
        let is_wide = match &plan.source {
            Source::Cuts(document) => document.records().any(|record| matches!(record.letters(), Letters::Wide(_))),
            Source::Family(_) => false,
        };
        let letter = if is_wide { size_of::<char>() } else { 1 };
        Self { size, strings: (2 * n + 10 * m).saturating_mul(letter), window: 7 * m + 128 * k * k }
    }

    /// Fails unless there is room for one window of one run.
    pub(super) fn check(self) -> Result<(), Error> {
        let (Size { m, k, n }, bytes) = (self.size, self.strings.saturating_add(self.window));
        if has_room(bytes) { Ok(()) } else { Err(Error::OutOfMemory { m, k, n, bytes }) }
    }

    /// How many of `runs` can share the threads, or `None` if even one run must take its windows in turn.
    pub(super) fn runs_at_once(self, runs: usize, threads: usize) -> Option<usize> {
        let windows = (2 * (self.size.n - self.size.m) / self.size.m).max(1);
        let fits = |&runs: &usize| {
            let windows = self.window.saturating_mul(threads.min(runs.saturating_mul(windows)));
            has_room(windows.saturating_add(runs * self.strings))
        };
        let most = (STRINGS_AT_ONCE / self.strings).clamp(1, runs);
        (0..=most.ilog2()).map(|halvings| most >> halvings).find(fits)
    }
}
