//! What a sketch needs of a search: the window behind a hit, and the rule for sites without the letters.

use std::ops::Range;

use super::Found;
use super::quantum::length;
use super::sites::Stretch;
use super::view::Lens;
use crate::pipeline::{Evidence, Excerpt};
use crate::progression::Series;

/// The window that answers for a hit.
pub(crate) struct HitWindow {
    /// In record positions. The window's text begins at the first.
    pub starts: Range<usize>,
    /// The letters as the engines compare them.
    pub excerpt: Excerpt,
    /// Whether that is not how they were written.
    pub is_folded: bool,
    /// What the quantum engine has learned, unless it read the window.
    pub evidence: Option<Evidence>,
}

impl Found<'_> {
    pub(crate) fn window(&self) -> Option<HitWindow> {
        let (lanes, record) = (self.searcher.lanes(self.record.kind()), self.record.letters());
        let lane = lanes.find(self.hit.pattern, self.hit.strand)?;
        let (pipeline, n) = (lanes.pipeline(lane), length(lanes, lane, record.len()));
        let window = pipeline.window_of(n, self.hit.start)?;
        let starts = pipeline.starts(n, window);
        Some(HitWindow {
            starts: starts.start..starts.end.min(lanes.lens.starts(record.len()).end),
            excerpt: pipeline.excerpt(lanes.lens.view(record, pipeline.span(n, window)).letters().into()),
            is_folded: lanes.lens.fold,
            evidence: self.outcome.and_then(|outcome| outcome.evidence()).cloned(),
        })
    }
}

/// Thins `found`, one pattern's occurrences at `starts` in a record of `n` letters, to one for each site.
/// `search` gives its occurrences at other starts.
pub(crate) fn keep_sites(
    found: &mut Vec<Series>,
    starts: Range<usize>,
    (n, circular): (usize, bool),
    search: impl FnMut(Range<usize>) -> Vec<Series>,
) {
    let lens = Lens { fold: false, circular };
    let starts = starts.start..starts.end.min(lens.starts(n).end);
    Stretch { starts, n, lens, open: (true, true) }.keep_sites(found, search);
}
