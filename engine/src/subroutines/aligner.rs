//! Verifying a block of starts and learning an alignment, in Õ(√(km)) queries at worst.
//!
//! Landau–Vishkin over the oracle is the cheaper on most text, where one diagonal at a time has a long run of matches.
//! In repeats all of them can, and it takes k^1.5·√m queries. So it runs on a budget of about what the anchor recursion
//! takes on such text, and past that the recursion starts afresh.
//!
//! This combination is ours. It stands in for the edit distance with edits in Õ(√(km)) queries that the paper cites in
//! Section 3.2 (`prp:quantumed_w_info`), and keeps that bound.

use std::ops::Range;

use super::{End, OraclePillar, align_by_anchors};
use crate::Progression;
use crate::alignment::{Alignment, align};
use crate::pillar::{Diagonals, Fragment, Pillar, Side};
use crate::progression::Occurrence;
use crate::quantum::Direction;

/// Landau–Vishkin may make this many times the queries of [`Aligner::usual_queries`]. The anchor recursion makes up to
/// twice those, at a cap that a block of starts raises about fivefold.
const PATIENCE: u64 = 5;

/// A start that is near the pattern.
#[derive(Clone, Debug)]
pub(crate) enum Near {
    Measured(Occurrence),
    Aligned(Alignment),
}

/// What the test of a block of starts has shown.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Near(Near),
    /// With the [`Diagonals::obstacles`], unless the anchor recursion took over.
    Far {
        obstacles: Vec<(usize, usize)>,
    },
}

impl Verdict {
    pub(crate) fn near(self) -> Option<Near> {
        match self {
            Self::Near(near) => Some(near),
            Self::Far { .. } => None,
        }
    }
}

/// Aligns one pattern with one text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aligner {
    pattern: Fragment,
    text: Fragment,
    /// How often the anchor recursion has taken over.
    pub handovers: usize,
}

impl Aligner {
    /// `text` is all of its string.
    pub(crate) fn new(pattern: Fragment, text: Fragment) -> Self {
        Self { pattern, text, handovers: 0 }
    }

    /// About how many queries Landau–Vishkin makes to follow an alignment of cost `cap` through ordinary text.
    pub(crate) fn usual_queries(&self, cap: usize, error: f64) -> u64 {
        let search = 16.0 - 2.0 * libm::log(error);
        (search * ((cap as f64 + 1.0) * self.pattern.len() as f64).sqrt()) as u64
    }

    /// The queries that a search allows [`Self::nearest`]: Landau–Vishkin's, and as many for the anchor recursion.
    pub(crate) fn nested_budget(&self, cap: usize, error: f64) -> u64 {
        (2 * PATIENCE).saturating_mul(self.usual_queries(cap, error))
    }

    /// A start of `block` that comes, going in `direction`, no later than any that is within `cap` of the pattern.
    /// It is itself within `cap + block.len()`. The block is far if no start is within `cap`.
    pub(crate) fn nearest(
        &mut self,
        strings: &mut OraclePillar<'_>,
        block: Range<usize>,
        cap: usize,
        direction: Direction,
    ) -> Verdict {
        let Self { pattern, text, .. } = *self;
        let diagonals = self.on_budget(strings, cap, |strings| {
            let table = Diagonals::new(strings, pattern, text, block.clone(), cap);
            let found = match direction {
                Direction::Forward => table.distances().next(),
                Direction::Backward => table.distances().next_back(),
            };
            match found {
                Some(found) => Verdict::Near(Near::Measured(table.occurrence(strings, found))),
                None => Verdict::Far { obstacles: table.obstacles() },
            }
        });
        diagonals.unwrap_or_else(|| {
            // Moving a start by one changes its distance by at most one.
            let (start, cap) = (direction.part(&block, 0..1).start, cap + block.len() - 1);
            match align_by_anchors(strings, pattern, text.skip(start), End::Free, cap) {
                Some(alignment) => Verdict::Near(Near::Aligned(alignment)),
                None => Verdict::Far { obstacles: Vec::new() },
            }
        })
    }

    /// The optimal alignment from a near start that ends last. Only a missed measurement gives `None`.
    pub(crate) fn align(&mut self, strings: &mut OraclePillar<'_>, near: Near) -> Option<Alignment> {
        let Occurrence { start, end, distance } = match near {
            Near::Measured(occurrence) => occurrence,
            Near::Aligned(alignment) => return Some(alignment),
        };
        let (x, y) = (self.pattern, self.text.slice(start..end));
        let diagonals = self.on_budget(strings, distance, |strings| align(strings, x, y, distance));
        diagonals.unwrap_or_else(|| align_by_anchors(strings, x, y, End::Fixed, distance))
    }

    /// What `body` returns, unless it overdraws the budget.
    fn on_budget<R>(
        &mut self,
        strings: &mut OraclePillar<'_>,
        cap: usize,
        body: impl FnOnce(&mut Metered<'_, '_>) -> R,
    ) -> Option<R> {
        let budget = PATIENCE.saturating_mul(self.usual_queries(cap, strings.oracle.last_error()));
        let limit = strings.oracle.cost().total().saturating_add(budget);
        let mut metered = Metered { strings, limit, refused: false };
        let result = body(&mut metered);
        self.handovers += usize::from(metered.refused);
        (!metered.refused).then_some(result)
    }
}

/// The oracle until its ledger passes `limit`. From then on comparisons find nothing, and so end an algorithm quickly.
struct Metered<'s, 'a> {
    strings: &'s mut OraclePillar<'a>,
    limit: u64,
    refused: bool,
}

impl<'a> Metered<'_, 'a> {
    #[inline]
    fn ask<R: Default>(&mut self, question: impl FnOnce(&mut OraclePillar<'a>) -> R) -> R {
        self.refused = self.strings.oracle.cost().total() > self.limit;
        if self.refused { R::default() } else { question(self.strings) }
    }
}

impl Pillar for Metered<'_, '_> {
    type Letter = char;

    fn whole(&self, side: Side) -> Fragment {
        self.strings.whole(side)
    }

    fn access(&mut self, side: Side, position: usize) -> char {
        self.ask(|strings| strings.access(side, position))
    }

    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize {
        self.ask(|strings| strings.lcp(a, b))
    }

    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize {
        self.ask(|strings| strings.lcs(a, b))
    }

    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
        self.ask(|strings| strings.ipm(needle, haystack))
    }
}
