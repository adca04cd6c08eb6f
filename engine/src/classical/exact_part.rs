//! The exact test of a needle that has a part in which no edit is allowed.
//!
//! Wherever the part matches, the two flanks are independent. One sweep to the right gives the cheapest end, and one to
//! the left gives the cost of every start. A start takes the best over the 2k + 1 places that the part could have. So
//! each place where the part matches costs up to O(m⌈k/64⌉), and any other is ruled out by a few letters. In a repeat
//! that is too much, and the sweeps give way to [`super::repeats`].
//!
//! An exact part only removes steps from the table, so optimal alignments that cross can still swap tails, and the
//! largest optimal end still never decreases with the start.

use std::cmp::Reverse;
use std::ops::Range;

use super::Needle;
use super::last_row::sweep;
use super::repeats::Repeat;
use crate::Letters;
use crate::alignment::Relation;
use crate::alignment::myers::{Carry, Profile, ROWS};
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

    /// The occurrences within `k` edits at the first `starts` positions, or `None` once some of them have
    /// taken more steps than the `budget` for that many.
    pub(super) fn occurrences(
        &self,
        needle: &Needle,
        text: Letters,
        starts: usize,
        k: usize,
        budget: impl Fn(usize) -> usize,
    ) -> Option<Vec<Series>> {
        let (part, mut found, mut steps) = (needle.letters().slice(needle.exact.clone()), Vec::new(), 0);
        for (done, place) in self.places(starts, k).enumerate() {
            let matched = needle.relation.common_prefix(part, text.slice(place..text.len()));
            steps += matched / 16;
            if steps > budget(done) {
                return None;
            }
            if matched < part.len() {
                continue;
            }
            let (after, mut cheapest) = (place + part.len(), None);
            steps += extend(&self.right, text.slice(after..text.len()).iter(), k, |letters, distance| {
                if cheapest.is_none_or(|least: Occurrence| distance <= least.distance) {
                    cheapest = Some(Occurrence { start: place, end: after + letters, distance });
                }
            });
            steps += cheapest.map_or(0, |rest| self.extend_left(text, rest, starts, k, &mut found));
        }
        Some(best_of_each_start(found))
    }

    /// The same in a repeat. Its table cannot have a left flank that k edits could delete whole.
    pub(super) fn in_repeat(&self, repeat: &mut Repeat, text: Letters, starts: usize, k: usize) -> Vec<Series> {
        if !(1..=k).contains(&self.left.len()) {
            return repeat.occurrences(0, 0..starts, k);
        }
        let mut found = Vec::new();
        for rest in repeat.occurrences(self.left.len(), self.places(starts, k), k).into_iter().flat_map(Series::iter) {
            self.extend_left(text, rest, starts, k, &mut found);
        }
        best_of_each_start(found)
    }

    /// Where the part can lie.
    fn places(&self, starts: usize, k: usize) -> Range<usize> {
        let before = self.left.len();
        let slack = if before == 0 { 0 } else { k };
        before.saturating_sub(slack)..starts + before + slack
    }

    /// Adds each way to put the left flank before an occurrence of the `rest`, and returns the steps that it took.
    fn extend_left(
        &self,
        text: Letters,
        rest: Occurrence,
        starts: usize,
        k: usize,
        found: &mut Vec<Occurrence>,
    ) -> usize {
        extend(&self.left, text.slice(0..rest.start).iter().rev(), k - rest.distance, |letters, cost| {
            if rest.start - letters < starts {
                found.push(Occurrence { start: rest.start - letters, end: rest.end, distance: rest.distance + cost });
            }
        })
    }
}

fn best_of_each_start(mut found: Vec<Occurrence>) -> Vec<Series> {
    found.sort_unstable_by_key(|found| (found.start, found.distance, Reverse(found.end)));
    found.dedup_by_key(|found| found.start);
    found.into_iter().map(Series::from).collect()
}

/// Reports each number of letters that a flank is within `k` edits of, with that distance, in increasing order, and
/// returns about how many steps it took. A flank with no letters takes none: the hit ends with the part.
fn extend(
    flank: &Profile,
    mut text: impl ExactSizeIterator<Item = char>,
    k: usize,
    mut report: impl FnMut(usize, usize),
) -> usize {
    let letters = text.len();
    match flank.len() {
        0 => report(0, 0),
        m => _ = sweep(flank, &mut text, Carry::GAP, m.saturating_sub(k)..=m + k, k, usize::MAX, report),
    }
    (letters - text.len()) * (2 * k / ROWS + 1)
}
