//! Peeling: from any system to an equivalent one whose targets are disjoint.
//!
//! This is the orbit counting of Agol, Hass and Thurston ("The computational complexity of knot genus and spanning
//! area"), without their step that merges periodic pairings. Each round takes the equation whose target ends last, and
//! uses it to carry every interval inside that target to the left. The end of the target is then touched by no other
//! equation, so it is a plain copy of earlier text and can be cut off. The paper does not use it.
//!
//! A round and a move each cost O(log b). No bound on their number is proved here: shuffled blocks take about
//! b log n of each, and short equations at the end of a long chain of copies take b² moves.

use std::cmp::Reverse;

use super::queue::Queue;
use crate::equations::system::Pairing;
use crate::memory::{Gauge, OutOfMemory};

/// More equations than this, moved in one round, are worth sorting.
const CROWD: usize = 16;

pub(in crate::equations) struct Peeler {
    queue: Queue,
    /// The parts cut off so far, from right to left.
    copies: Vec<Pairing>,
    inside: Vec<Pairing>,
    moves: u64,
    gauge: Gauge,
}

impl Peeler {
    pub(in crate::equations) fn new(pairings: impl Iterator<Item = Pairing>, gauge: Gauge) -> Self {
        let mut queue = Queue::default();
        pairings.for_each(|pairing| queue.push(pairing));
        Self { queue, copies: Vec::new(), inside: Vec::new(), moves: 0, gauge }
    }

    /// Goes on until it has made `moves` moves in all, a round counting as one. Returns whether nothing is left.
    pub(in crate::equations) fn run(&mut self, moves: u64) -> Result<bool, OutOfMemory> {
        while self.moves < moves {
            self.gauge.require(self.queue.bytes() + size_of_val(&self.copies[..]))?;
            let Some(last) = self.queue.pop_last() else { return Ok(true) };
            self.round(last);
        }
        Ok(false)
    }

    /// The parse, from left to right.
    pub(super) fn into_copies(self) -> impl Iterator<Item = Pairing> {
        self.copies.into_iter().rev()
    }

    fn round(&mut self, last: Pairing) {
        let Self { queue, copies, inside, moves, .. } = self;
        queue.take_from(last.target, inside);
        *moves += 1 + inside.len() as u64;
        inside.retain_mut(|pairing| carry(*pairing, last).map(|moved| *pairing = moved).is_some());
        if inside.len() > CROWD {
            thin(inside);
        }
        inside.drain(..).for_each(|pairing| queue.push(pairing));
        let kept = queue.end().saturating_sub(last.target);
        if kept > 0 {
            queue.reach(Pairing { length: kept, ..last });
        }
        let copy = Pairing { source: last.source + kept, target: last.target + kept, length: last.length - kept };
        match copies.last_mut() {
            Some(next) if next.target == copy.end() && next.shift() == copy.shift() => {
                *next = Pairing { length: copy.length + next.length, ..copy };
            }
            _ => copies.push(copy),
        }
    }
}

/// Moves whichever sides of `pairing` lie in the target of `by` out of it. `None` if that makes it trivial.
fn carry(pairing: Pairing, by: Pairing) -> Option<Pairing> {
    let moved = |start: u64| start.checked_sub(by.target).map_or(start, |into| by.source + into % by.shift());
    Pairing::new(moved(pairing.source), moved(pairing.target), pairing.length)
}

/// Carries each equation whose target lies inside another's. A periodic round folds many targets into one period,
/// and without this they would all travel together through every run of a long repeat.
fn thin(crowd: &mut Vec<Pairing>) {
    crowd.sort_unstable_by_key(|pairing| (pairing.target, Reverse(pairing.length), pairing.source));
    let mut outer: Option<Pairing> = None;
    crowd.retain_mut(|pairing| match outer.filter(|outer| pairing.end() <= outer.end()) {
        Some(outer) => carry(*pairing, outer).map(|moved| *pairing = moved).is_some(),
        None => {
            outer = Some(*pairing);
            true
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_of_a_long_repeat_do_not_travel_one_by_one() {
        // Runs of period 7, each overlapping the one before, and a letter of each equal to one before the repeat.
        let runs = 2_000;
        let pairings =
            (1..=runs).flat_map(|run| [(700 * run - 7, 700 * run, 700), (run % 7, 700 * run + 70 + run % 7, 1)]);
        let mut peeler = Peeler::new(pairings.filter_map(|(x, y, length)| Pairing::new(x, y, length)), Gauge::OFF);
        assert!(peeler.run(50 * runs).unwrap());
    }
}
