//! The equalities that searches have established, so that none is paid for twice.
//!
//! Matched ranges are kept for each diagonal, and overlapping matches give periods, which imply further matches. This
//! is our own addition to the paper's algorithms, and it makes no query.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::pillar::ranges::{clip, union};
use crate::pillar::{Fragment, Side};

/// Two strings, and how much further along the second is read.
type Diagonal = (Side, Side, isize);

#[derive(Clone, Debug, Default)]
pub(crate) struct Equalities {
    /// For each diagonal, the positions of its first string that match: sorted and disjoint.
    matched: FxHashMap<Diagonal, Vec<Range<usize>>>,
    /// The shifts at which a piece of the pattern matches itself.
    periods: Vec<usize>,
    /// The last match that was dear to find.
    dear: Option<[Fragment; 2]>,
}

fn diagonal(a: Fragment, b: Fragment) -> (Diagonal, Fragment) {
    let (a, b) = if (a.side, a.start) <= (b.side, b.start) { (a, b) } else { (b, a) };
    ((a.side, b.side, b.start as isize - a.start as isize), a)
}

/// The part of `range` inside `fragment`, as offsets.
fn offsets(fragment: Fragment, range: Range<usize>) -> Range<usize> {
    let inside = clip(range, &fragment.range());
    inside.start - fragment.start..inside.end - fragment.start
}

impl Equalities {
    pub(super) fn record(&mut self, a: Fragment, b: Fragment) {
        let (key, first) = diagonal(a, b);
        let shift = key.2.unsigned_abs();
        if key.1 == Side::Pattern && (1..a.len()).contains(&shift) && !self.periods.contains(&shift) {
            self.periods.push(shift);
        }
        let ranges = self.matched.entry(key).or_default();
        *ranges = union(ranges.drain(..).chain([first.range()]), 0);
    }

    /// Records a match that was dear to find, and the periods that it implies together with the one before.
    ///
    /// A stretch that matches two overlapping stretches makes them equal, and so periodic. Without this, aligning two
    /// runs of a short unit would pay for a long search on every diagonal.
    pub(super) fn record_dear(&mut self, a: Fragment, b: Fragment) {
        self.record(a, b);
        #[cfg(test)]
        if FORGETFUL.get() {
            return;
        }
        let Some([x, y]) = self.dear.replace([a, b]) else { return };
        for [a, b, x, y] in [[a, b, x, y], [b, a, y, x]] {
            let (ours, theirs) = (b.slice(offsets(a, x.range())), y.slice(offsets(x, a.range())));
            if (a.side, b.side) == (x.side, y.side) && 2 * ours.start.abs_diff(theirs.start) < ours.len() {
                self.record(ours, theirs);
            }
        }
    }

    fn on(&self, key: Diagonal) -> &[Range<usize>] {
        self.matched.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The offsets at which two fragments of one length are known to match.
    pub(super) fn known(&self, a: Fragment, b: Fragment) -> impl Iterator<Item = Range<usize>> {
        let (key, first) = diagonal(a, b);
        self.on(key).iter().map(move |range| offsets(first, range.clone()))
    }

    /// The ranges of offsets in which both fragments are known to have one period, each with that period. If they
    /// match for one period of such a range, they match on all of it.
    pub(super) fn shared_runs(&self, a: Fragment, b: Fragment) -> Vec<(Range<usize>, usize)> {
        let mut shared = Vec::new();
        for &period in &self.periods {
            let runs = |fragment: Fragment| {
                let ranges = self.on((fragment.side, fragment.side, period as isize)).iter();
                ranges
                    .map(move |range| offsets(fragment, range.start..range.end + period))
                    .filter(|run| run.len() > period)
            };
            let (mut ours, mut theirs) = (runs(a).peekable(), runs(b).peekable());
            while let (Some(x), Some(y)) = (ours.peek(), theirs.peek()) {
                shared.extend(Some((clip(x.clone(), y), period)).filter(|(run, _)| run.len() > period));
                if x.end <= y.end {
                    ours.next()
                } else {
                    theirs.next()
                };
            }
        }
        shared
    }
}

#[cfg(test)]
thread_local! {
    static FORGETFUL: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Stops this thread inferring periods, so that a simple repeat reaches the code that guards against worse inputs.
#[cfg(test)]
pub(crate) fn infer_no_periods() {
    FORGETFUL.set(true);
}
