//! The exact test in a repeat with errors, where the pattern nearly matches everywhere. It serves both metrics,
//! ambiguity codes and an exact part.
//!
//! It is the diagonal method ("Fast parallel and serial approximate string matching", Landau and Vishkin 1989), which
//! follows O(k) matches a start, with two changes that are our own. [`jumps`] follows a match without reading it. And
//! diagonals a period apart that fare alike move as one bundle, in [`bundle`].
//!
//! So a start takes O(k) jumps at worst, and one more for each error of the text that a code lets pass. Far fewer are
//! needed if the pattern is periodic too. With period q, f flaws in m letters of the text and p in the pattern, each
//! cost has about q·(f + 1)·(p + 1) bundles for m starts. That is an estimate, not a bound.

mod aligner;
mod bundle;
mod chains;
mod ends;
mod front;
mod jumps;
mod period;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use self::aligner::RepeatAligner;
use self::bundle::Bundle;
pub(crate) use self::chains::join_chains;
use self::jumps::Jumps;
use self::table::{Arrival, Stage, order};
use super::Needle;
use crate::pillar::Side;
use crate::progression::{Occurrence, Series};
use crate::{Letters, Progression};

/// The table for d edits has up to 3d² bundles, which at this many is 130 MB.
pub(super) const MOST_EDITS: usize = 1024;

/// A needle and a text, with the runs of both.
pub(super) struct Repeat<'a> {
    needle: &'a Needle,
    jumps: Jumps<'a>,
}

impl<'a> Repeat<'a> {
    /// For a test of so many `starts`, whose number limits the time that finding the period may take.
    pub(super) fn new(needle: &'a Needle, text: Letters<'a>, starts: usize) -> Self {
        let limit = (needle.len() / 8).min((starts / 32).max(1024));
        Self { needle, jumps: Jumps::new(needle.relation, needle.letters(), text, limit) }
    }

    /// Whether the text is what this test is meant for. It is right on any text, but slow.
    pub(super) fn is_real(&self) -> bool {
        self.jumps.is_repeat()
    }

    /// Whether both strings have runs so long that it beats the PILLAR matcher. That one has no bundles, but it skips
    /// the diagonals that are out of phase, and with a period far above k those are most.
    pub(super) fn beats_the_matcher(&self, k: usize) -> bool {
        let (run, period) =
            (self.jumps.usual_run(Side::Text).min(self.jumps.usual_run(Side::Pattern)), self.jumps.period);
        run >= 256 && (run >= 4 * period || period <= 8 * k)
    }

    /// The occurrences within distance `k` of the needle from row `top` on, which is 0 or where its exact part begins.
    /// With edits, more than k letters lie between `top` and the part, or none.
    pub(super) fn occurrences(&mut self, top: usize, starts: Range<usize>, k: usize) -> Vec<Series> {
        // A table has margins of k diagonals, and a bundle or more for each class at each cost.
        let narrowest = 2 * self.needle.metric.slack(k) + 16;
        let size = (8 * (k + 1) * (narrowest + 4 * self.jumps.period)).clamp(1 << 14, 1 << 21);
        let (mut start, mut width, mut found) = (starts.start, narrowest, Vec::new());
        while start < starts.end {
            let block = start..starts.end.min(start + width);
            let diagonals = block.start as isize - top as isize..block.end as isize - top as isize;
            let allowed = if block.len() > narrowest { 2 * size } else { usize::MAX };
            let mut room = allowed;
            let Some(arrivals) = self.arrivals(top as isize, diagonals, k, &mut room) else {
                width = narrowest.max(block.len() / 4);
                continue;
            };
            arrivals.into_iter().for_each(|arrival| self.report(top, arrival, &mut found));
            let growth = (size as f64 / (allowed - room + 1) as f64).min(16.0);
            (start, width) = (block.end, narrowest.max((growth * block.len() as f64) as usize));
        }
        found
    }

    /// An exact part splits the table in two: what gets through it from the rows below enters the rows above.
    fn arrivals(&mut self, top: isize, diagonals: Range<isize>, k: usize, room: &mut usize) -> Option<Vec<Arrival>> {
        let Needle { metric, exact, .. } = self.needle;
        let (m, part) = (self.needle.len() as isize, exact.start as isize..exact.end as isize);
        let (slack, period) = (metric.slack(k) as isize, self.jumps.period);
        let stage = |rows, below| Stage { rows, k, gaps: slack > 0, below };
        if part.is_empty() {
            return stage(0..m, None).arrivals(&mut self.jumps, diagonals, room);
        }
        let margin = if part.start > top { slack } else { 0 };
        let places = diagonals.start - margin..diagonals.end + margin;
        let flank = stage(part.end..m, None);
        let flank = if part.end == m { Stage { k: 0, ..flank } } else { flank };
        let mut through = Vec::new();
        for mut rest in flank.arrivals(&mut self.jumps, places, room)? {
            while rest.span > 0 {
                let bundle = Bundle::at(part.end).within(rest.span).slide_up(&mut self.jumps, rest.diagonal);
                let (matches, span) = bundle.reaches(Bundle::at(part.start));
                let span = self.jumps.whole_periods(span);
                if matches {
                    through.push(Arrival { span, ..rest });
                }
                (rest.diagonal, rest.span) = (rest.diagonal + span, rest.span - span);
            }
        }
        if part.start == top {
            return Some(through);
        }
        through.sort_unstable_by_key(|arrival| order(arrival.diagonal, period));
        stage(top..part.start, Some(&through)).arrivals(&mut self.jumps, diagonals, room)
    }

    /// The table lets an alignment end past the text, with substitutions for the gaps that it really has there.
    fn report(&self, top: usize, Arrival { diagonal, span, cost, drift }: Arrival, found: &mut Vec<Series>) {
        let (n, step) = (self.jumps.text.len(), self.jumps.period);
        let (first, length) =
            ((diagonal + top as isize) as usize, ((self.needle.len() - top) as isize + drift) as usize);
        let mut starts = Progression { first, step, count: span as usize / step };
        while starts.count > 0 && starts.last() + length > n {
            found.push(Occurrence { start: starts.last(), end: n, distance: cost }.into());
            starts.count -= 1;
        }
        if starts.count > 0 {
            found.push(Series { starts, length, distance: cost });
        }
    }
}
