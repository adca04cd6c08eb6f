//! The exact test of a needle that has a part in which no edit is allowed.
//!
//! Wherever the part matches, the two flanks are independent. One sweep to the right gives the cheapest end, and one to
//! the left gives the cost of every start. A start takes the best over the 2k + 1 places that the part could have. So
//! each place where the part matches costs up to O(m⌈k/64⌉), and any other is ruled out by a few letters.
//!
//! An exact part only removes steps from the table, so optimal alignments that cross can still swap tails, and the
//! largest optimal end still never decreases with the start.

use std::cmp::Reverse;
use std::ops::Range;

use super::last_row::sweep;
use crate::Letters;
use crate::alignment::Relation;
use crate::alignment::myers::{Carry, Profile};
use crate::progression::{Occurrence, Series};

#[derive(Debug)]
pub(super) struct Flanks {
    /// The letters before the part, backwards.
    left: Profile,
    right: Profile,
}

impl Flanks {
    pub(super) fn new(relation: Relation, pattern: Letters, part: &Range<usize>) -> Self {
        Self {
            left: Profile::new(relation, pattern.slice(0..part.start).iter().rev()),
            right: Profile::new(relation, pattern.slice(part.end..pattern.len()).iter()),
        }
    }

    /// The occurrences within `k` edits at the first `starts` positions. `has_part` says whether the part, of `length`
    /// letters, matches at a position.
    pub(super) fn occurrences(
        &self,
        text: Letters,
        starts: usize,
        k: usize,
        length: usize,
        has_part: impl Fn(usize) -> bool,
    ) -> Vec<Series> {
        let (before, mut found) = (self.left.len(), Vec::new());
        let slack = if before == 0 { 0 } else { k };
        for place in (before.saturating_sub(slack)..starts + before + slack).filter(|&place| has_part(place)) {
            let mut cheapest = None;
            extend(&self.right, text.slice(place + length..text.len()).iter(), k, |letters, cost| {
                if cheapest.is_none_or(|(least, _)| cost <= least) {
                    cheapest = Some((cost, place + length + letters));
                }
            });
            let Some((spent, end)) = cheapest else { continue };
            extend(&self.left, text.slice(0..place).iter().rev(), k - spent, |letters, cost| {
                if place - letters < starts {
                    found.push(Occurrence { start: place - letters, end, distance: spent + cost });
                }
            });
        }
        found.sort_unstable_by_key(|found| (found.start, found.distance, Reverse(found.end)));
        found.dedup_by_key(|found| found.start);
        found.into_iter().map(Series::from).collect()
    }
}

/// Reports each number of letters that a flank is within `k` edits of, with that distance, in increasing order. A
/// flank with no letters takes none: the hit ends with the part.
fn extend(flank: &Profile, text: impl Iterator<Item = char>, k: usize, mut report: impl FnMut(usize, usize)) {
    match flank.len() {
        0 => report(0, 0),
        m => _ = sweep(flank, text, Carry::GAP, m.saturating_sub(k)..=m + k, k, usize::MAX, report),
    }
}
