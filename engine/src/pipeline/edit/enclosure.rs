//! A set S that encloses the text, and the paper's queries on its black components.
//!
//! S encloses the text if it has a member at each end and those two overlap enough. Section 6.2.1 of the paper: the
//! i-th black letter of either string then lies in component i mod bc (`lem:periodicity`). So rank and select on the
//! grammar of P§ and T§ answer the projection and capture queries in O(log n) time (Section 6.2.4, `prop:proj_ds`).

use std::ops::Range;

use crate::Side;
use crate::alignment::Alignment;
use crate::equations::Xslp;
use crate::pipeline::{Evidence, InferenceGraph};

pub(super) struct Enclosure {
    graph: InferenceGraph,
    /// The text that S spans. The sentinels outside it belong to no component.
    crop: Range<usize>,
    /// bc.
    pub components: usize,
    /// w: the total cost of S.
    pub weight: usize,
    /// K: no member of S and no occurrence costs more.
    pub bound: usize,
}

/// The text from the first start to the last end.
pub(super) fn crop(selected: &[Alignment]) -> Range<usize> {
    let spans = selected.iter().map(Alignment::text);
    spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
}

impl Enclosure {
    /// `None` if S does not enclose the text that it spans.
    pub(super) fn new(evidence: &Evidence, k: usize) -> Option<Self> {
        let costs = evidence.selected.iter().map(Alignment::cost);
        let (crop, weight, bound) = (crop(&evidence.selected), costs.clone().sum(), costs.fold(k, usize::max));
        (crop.len() + 2 * bound <= 2 * evidence.m).then(|| {
            let graph = InferenceGraph::new(evidence, evidence.selected.len(), 0);
            Self { components: graph.black_components(), graph, crop, weight, bound }
        })
    }

    /// P§ and T§.
    fn masks(&self) -> &Xslp {
        &self.graph.masks().strings
    }

    /// How many black letters of the cropped text come before `position`.
    fn text_rank(&self, position: usize) -> usize {
        self.masks().rank(Side::Text, position.clamp(self.crop.start, self.crop.end)) - self.crop.start
    }

    /// τ: the position of the text's black letter number `rank`.
    fn tau(&self, rank: usize) -> usize {
        self.masks().select(Side::Text, self.crop.start + rank).unwrap_or(self.crop.end)
    }

    /// The text from the first letter of component `first` to that of `last`, red letters included.
    pub(super) fn between(&self, first: usize, last: usize) -> Range<usize> {
        self.tau(first)..self.tau(last) + 1
    }

    /// The projection query: the component of the last black letter of the pattern before `position`, or bc − 1.
    pub(super) fn project(&self, position: usize) -> usize {
        (self.masks().rank(Side::Pattern, position) + self.components - 1) % self.components
    }

    /// The parts of `starts` that S does not capture, in order.
    ///
    /// A start is captured if it puts the pattern's first black letter within w + 3K of one of the same component.
    pub(super) fn uncaptured(&self, starts: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let (bc, radius) = (self.components, self.weight + 3 * self.bound);
        let first_black = self.masks().select(Side::Pattern, 0).filter(|_| bc > 0);
        let mut from = starts.start;
        std::iter::from_fn(move || {
            let first_black = first_black?;
            // The last copy of component 0 that leaves room for the pattern's copies.
            let copies = |black: usize| black.div_ceil(bc);
            let last =
                copies(self.text_rank(usize::MAX)).saturating_sub(copies(self.masks().rank(Side::Pattern, usize::MAX)));
            while from < starts.end {
                let anchor = from + first_black;
                let reached = copies(self.text_rank(anchor + radius + 1)).min(last + 1);
                match reached.checked_sub(1).map(|copy| self.tau(copy * bc)) {
                    Some(tau) if tau + radius >= anchor => from = tau + radius + 1 - first_black,
                    _ => {
                        let next =
                            (reached <= last).then(|| self.tau(reached * bc).saturating_sub(radius + first_black));
                        let gap = from..next.map_or(starts.end, |next| next.clamp(from + 1, starts.end));
                        from = gap.end;
                        return Some(gap);
                    }
                }
            }
            None
        })
    }
}
