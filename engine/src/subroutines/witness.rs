//! Witnesses: what one rejection has learned, kept to reject the next candidate.
//!
//! A repeat with a few flaws too many has Θ(k) candidates, and rejecting each from nothing takes Õ(√(km)) queries. But
//! the same flaws spoil them all. A rejection shows k + 1 places where the strings differ, and reading those first
//! rejects the next candidate in O(k) queries. A witness only reads, so it cannot err: if it does not suffice, the
//! candidate is tested in full.
//!
//! The idea is ours. The paper's gap tests have no need of it, but take more queries at every size that can be run.

mod edits;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

pub(crate) use edits::EditWitness;
#[cfg(test)]
pub(crate) use edits::keep_no_witnesses;

use super::mismatches::{find_mismatches, head_length, mismatch_information};
use crate::alignment::Alignment;
use crate::pillar::{Fragment, Side};
use crate::quantum::{Oracle, Predicate};

/// How many places are kept, in multiples of k + 1. Each mismatch gives two, and older ones may tell again.
const KEPT: usize = 4;

/// Where a flaw may be. A mismatch does not say which string has the flaw, so it gives a place in each.
#[derive(Clone, Copy, Debug)]
struct Place {
    side: Side,
    position: usize,
}

/// The places that have rejected candidates for mismatches, those that did so last first.
#[derive(Debug, Default)]
pub(crate) struct MismatchWitness {
    places: Vec<Place>,
    /// How many candidates the places alone have rejected.
    pub rejections: usize,
}

impl MismatchWitness {
    /// The mismatch information of the pattern `x` and the candidate `y`, or `None` if they have more than k.
    pub(crate) fn verify(&mut self, oracle: &mut Oracle<'_>, x: Fragment, y: Fragment, k: usize) -> Option<Alignment> {
        let (mut offsets, mut telling, mut idle) = (BTreeSet::new(), Vec::new(), Vec::new());
        for place in self.places.drain(..) {
            let fragment = if place.side == x.side { x } else { y };
            let offset = place.position.checked_sub(fragment.start).filter(|&offset| offset < fragment.len());
            let tells = offsets.len() <= k
                && offset.is_some_and(|offset| oracle.holds(Predicate::Differ(x, y), offset) && offsets.insert(offset));
            if tells { telling.push(place) } else { idle.push(place) }
        }
        self.rejections += usize::from(offsets.len() > k);

        let known = offsets.clone();
        find_mismatches(oracle, x, y, k, &mut offsets);
        let rejected = offsets.len() > k;
        if rejected {
            // The head is read anyway.
            let searched = offsets.difference(&known).filter(|&&offset| offset >= head_length(k));
            for Fragment { side, start, .. } in [y, x] {
                telling.extend(searched.clone().map(|offset| Place { side, position: start + offset }));
            }
        }
        self.places = [telling, idle].concat();
        self.places.truncate(KEPT * (k + 1));
        (!rejected).then(|| mismatch_information(oracle, x, y, &offsets))
    }
}
