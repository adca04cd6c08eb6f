//! What a window's run did, step by step. The trace holds facts, and `report` has the sentences for them.

use std::ops::Range;

use super::edit::Want;
use super::mismatch::Sought;
use super::scout::ScoutSearch;
use crate::alignment::Alignment;
use crate::quantum::Cost;

/// A step of a window's run. The steps inside it follow it, one level deeper.
///
/// [`title`](Self::title) and [`sentence`](Self::sentence) put it into words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// 0 for the main steps.
    pub depth: usize,
    /// Its queries, with those of the steps inside it.
    pub queries: u64,
    /// Whether it has a nested search in it, whose cost and outcome are a model. Otherwise both are exact.
    pub modelled: bool,
    pub(crate) fact: Fact,
}

impl Step {
    /// A main step that cost `cost`.
    pub(super) fn main(fact: Fact, cost: Cost) -> Self {
        Self { depth: 0, queries: cost.total(), modelled: cost.is_modelled(), fact }
    }
}

/// What a step found. Text positions count from the start of the window.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    // The scout. It has `listed` no window if it has read the text.
    Scouted { letters: usize, searches: Vec<ScoutSearch>, listed: Option<usize>, verdict: ScoutVerdict },

    // The analysis of the pattern.
    TooShort { m: usize, k: usize },
    GapTooWide { m: usize, k: usize, bound: usize },
    Breaks { count: usize, length: usize },
    Regions { count: usize, letters: usize },
    Period { unit: usize, flaws: usize },

    // A direct window.
    Read { letters: usize, hits: usize },

    // Step 1. A search of all the breaks at once has no `starts` if it gave up.
    Candidates { starts: usize },
    CandidatesFromScout { starts: usize },
    CandidatesInPhase { starts: usize },
    BreaksMatched { breaks: usize, starts: Option<usize> },
    BreaksRead { letters: usize },
    BreakMatched { piece: Range<usize>, starts: usize },
    RegionMatched { region: Range<usize>, starts: usize },
    PeriodicStretch { stretch: Range<usize>, flaws: usize },
    NoPeriodicStretch,
    FlawsLinedUp { starts: usize },

    // Step 2 for mismatches.
    SelectedByGcd { members: usize, gcd: usize },
    MismatchesVerified { sought: Sought, exactly: usize, by_witness: usize, by_gap: usize, member: Option<Member> },

    // Step 2 for edits. S has no `black_components` unless it encloses the text.
    SelectedByCapture { members: usize, black_components: Option<usize> },
    AlignedInPhase { handovers: usize, member: Option<Member> },
    VerifiedExactly { want: Want, blocks: BlockCounts, handovers: usize, member: Option<Member> },
    VerifiedByGapTest { want: Want, blocks: usize, member: Option<Member> },
    NeutralSearch { start: Option<usize>, bound: usize },
    AlignedByAnchors { edits: Option<usize> },
    BlackCover { letters: usize, phrases: usize },
    ParsedFromEnds { budget: usize },
    ParsedAroundEdits,
    SpanLearned { letters: usize, phrases: usize },

    // Steps 3 and 4.
    Equations { count: usize },
    Solved { rules: usize, masked: usize, m: usize },
    Matched { hits: usize },
    KeptExact { part: Range<usize>, hits: usize },
}

/// What the scout made of one window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScoutVerdict {
    Skipped,
    Listed,
    GivenCandidates,
}

/// How many blocks of starts the exact verifier for edits had to test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BlockCounts {
    pub all: usize,
    /// Those that a witness rejected.
    pub by_witness: usize,
    /// Those that were left to a search.
    pub searched: usize,
}

/// An alignment that joins S.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub start: usize,
    pub cost: usize,
}

impl Member {
    pub(super) fn of(found: &Option<Alignment>) -> Option<Self> {
        found.as_ref().map(|alignment| Self { start: alignment.text().start, cost: alignment.cost() })
    }
}

/// The steps so far. A search keeps none, and a replay keeps all.
#[derive(Default)]
pub(super) struct Trace {
    steps: Option<Vec<Step>>,
    depth: usize,
}

/// A step that has begun.
#[must_use = "a step that has begun must end"]
pub(super) struct OpenStep {
    /// Its place in the trace, ahead of the steps inside it.
    index: usize,
    cost: Cost,
}

impl Trace {
    pub(super) fn recording() -> Self {
        Self { steps: Some(Vec::new()), depth: 0 }
    }

    /// `cost` is the ledger as it stands.
    pub(super) fn begin(&mut self, cost: Cost) -> OpenStep {
        self.depth += 1;
        OpenStep { index: self.steps.as_ref().map_or(0, Vec::len), cost }
    }

    pub(super) fn end(&mut self, step: OpenStep, cost: Cost, fact: Fact) {
        self.depth -= 1;
        if let Some(steps) = &mut self.steps {
            steps.insert(step.index, Step { depth: self.depth, ..Step::main(fact, cost.since(step.cost)) });
        }
    }

    pub(super) fn take_steps(&mut self) -> Vec<Step> {
        self.steps.take().unwrap_or_default()
    }
}
