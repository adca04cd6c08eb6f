//! A window's masks after some of the members of S, with all, some or none of the cover.

use std::ops::Range;

use proxima_engine::alignment::Alignment;
use proxima_engine::equations::Run;
use proxima_engine::pipeline::{Explanation, InferenceGraph, Masks};
use proxima_engine::{Occurrence, Side};

/// How much of the cover a mask keeps. The cover is what a run with edits learns besides the red components of S.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaskKind {
    /// None of it: P§ and T§.
    SAlone,
    /// The letters that the window's hits need: P' and T'.
    Trimmed,
    /// All of it: P# and T#.
    Paper,
}

impl MaskKind {
    /// From the fewest letters to the most.
    pub const ALL: [Self; 3] = [Self::SAlone, Self::Trimmed, Self::Paper];

    /// Its name on a control.
    pub fn label(self) -> &'static str {
        match self {
            Self::SAlone => "S alone",
            Self::Trimmed => "Trimmed",
            Self::Paper => "Paper's cover",
        }
    }

    /// What it keeps.
    pub fn about(self) -> &'static str {
        match self {
            Self::SAlone => "P§ and T§ keep only the components that S edits, and may lose hits",
            Self::Trimmed => "P' and T' also keep the letters that the window's hits need",
            Self::Paper => "P# and T# keep all that the run had to learn before it knew the hits",
        }
    }

    /// The one after it, going round at the end.
    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }
}

/// Which masks are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub members: usize,
    /// The cover belongs to the whole of S, so it shows only with all the members.
    pub kind: MaskKind,
}

pub(super) struct Layer {
    pub choice: Choice,
    /// The kind on show, which for a part of S is always [`MaskKind::SAlone`].
    pub kind: MaskKind,
    pub graph: InferenceGraph,
    pub masks: Masks,
    /// `masks` without the letters that no hit needs.
    needed: Masks,
    /// The text from the first start of the members to their last end.
    spanned: Range<usize>,
    /// The hits of the masked strings.
    pub found: Vec<Occurrence>,
}

impl Layer {
    pub(super) fn new(run: &Explanation, choice: Choice) -> Self {
        let graph = run.graph(choice.members);
        let selected = run.selected();
        let spans = selected.iter().take(choice.members).map(Alignment::text);
        let spanned = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        let kind = if choice.members < selected.len() { MaskKind::SAlone } else { choice.kind };
        let needed = if kind == MaskKind::SAlone { graph.masks() } else { run.trimmed().masks() }.clone();
        let masks = if kind == MaskKind::Paper { run.masks() } else { &needed }.clone();
        // A window that was read whole has its hits from the letters, so even the run's masks are searched afresh.
        Self { choice, kind, found: run.occurrences_in(&masks), graph, masks, needed, spanned }
    }

    /// How many letters at these positions are in red components.
    pub(super) fn red(&self, side: Side, positions: &Range<usize>) -> usize {
        self.graph.masks().kept(side, positions.clone())
    }

    /// How many are red, or kept because a hit needs them.
    pub(super) fn needed(&self, side: Side, positions: &Range<usize>) -> usize {
        self.needed.kept(side, positions.clone())
    }

    /// How many are kept, for any reason.
    pub(super) fn kept(&self, side: Side, positions: &Range<usize>) -> usize {
        self.masks.kept(side, positions.clone())
    }

    /// How many are aligned by a member. Before the first, that is none of the text.
    pub(super) fn reached(&self, side: Side, positions: &Range<usize>) -> usize {
        self.graph.vertices(side, positions.clone())
    }

    /// The letters and sentinels at these positions, without the text on either side of the members.
    pub(super) fn runs(&self, side: Side, positions: &Range<usize>) -> impl Iterator<Item = Run> + use<'_> {
        let within = if side == Side::Text { &self.spanned } else { positions };
        self.masks.runs(side, positions.start.max(within.start)..positions.end.min(within.end))
    }

    /// A count over both whole strings.
    pub(super) fn total(&self, count: fn(&Self, Side, &Range<usize>) -> usize) -> usize {
        count(self, Side::Pattern, &(0..usize::MAX)) + count(self, Side::Text, &(0..usize::MAX))
    }
}
