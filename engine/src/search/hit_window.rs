//! The window behind a hit, which is what a sketch stores.

use std::ops::Range;

use super::Found;
use crate::pipeline::{Briefing, Evidence};
use crate::simulation::Excerpt;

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
        let (prepared, record) = (self.searcher.prepared(self.record.kind()), self.record.letters());
        let oriented = prepared.find(self.hit.pattern, self.hit.strand)?;
        let tiling = prepared.tiling(oriented, record.len());
        let window = tiling.answering(self.hit.start..self.hit.start + 1).next()?;
        let (starts, text) = (tiling.starts_of(window), prepared.form.view(record, tiling.span_of(window)));
        Some(HitWindow {
            starts: starts.start..starts.end.min(prepared.form.starts(record.len()).end),
            excerpt: prepared.simulation(oriented, &Briefing::Unscouted).excerpt(text.letters().into()),
            is_folded: prepared.form.fold,
            evidence: self.outcome.and_then(|outcome| outcome.evidence()).cloned(),
        })
    }
}
