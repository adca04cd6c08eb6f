//! A window's masks after some of the members of S, with or without the black cover.

use std::ops::Range;

use proxima_engine::pipeline::{Explanation, InferenceGraph, Masks};
use proxima_engine::{Occurrence, Side};

/// Which masks are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub members: usize,
    /// The cover belongs to the whole of S, so it shows only with all the members.
    pub cover: bool,
}

pub(super) struct Layer {
    pub choice: Choice,
    pub graph: InferenceGraph,
    pub masks: Masks,
    /// The hits of the masked strings.
    pub found: Vec<Occurrence>,
}

impl Layer {
    pub(super) fn new(run: &Explanation, choice: Choice) -> Self {
        let graph = run.graph(choice.members);
        let is_full = choice.cover && choice.members == run.selected().len();
        let masks = if is_full { run.masks() } else { graph.masks() }.clone();
        // A window that was read whole has its hits from the letters, so even the run's masks are searched afresh.
        Self { choice, found: run.occurrences_in(&masks), graph, masks }
    }

    /// How many letters at these positions are in red components.
    pub(super) fn red(&self, side: Side, positions: &Range<usize>) -> usize {
        self.graph.masks().kept(side, positions.clone())
    }

    /// How many are kept, for either reason.
    pub(super) fn kept(&self, side: Side, positions: &Range<usize>) -> usize {
        self.masks.kept(side, positions.clone())
    }

    /// How many are aligned by a member. Before the first, that is none of the text.
    pub(super) fn reached(&self, side: Side, positions: &Range<usize>) -> usize {
        self.graph.vertices(side, positions.clone())
    }

    /// A count over both whole strings.
    pub(super) fn total(&self, count: fn(&Self, Side, &Range<usize>) -> usize) -> usize {
        count(self, Side::Pattern, &(0..usize::MAX)) + count(self, Side::Text, &(0..usize::MAX))
    }
}
