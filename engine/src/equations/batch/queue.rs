//! The live equations of the batch solver, ordered by where their targets lie.

use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap};

use crate::equations::system::Pairing;

/// Most equations are moved as soon as a round reaches the end of their target, so one heap by end serves them.
/// The few that stick out of the round's target are kept in order of start too, so that no round meets them in vain.
pub(super) struct Queue {
    waiting: BinaryHeap<ByEnd>,
    /// The end, the length and the shift. On ties the last is the longest, and then the one that carries furthest.
    reached: BTreeSet<(u64, u64, u64)>,
    /// The same equations, with the start of the target in place of its end.
    reached_by_start: BTreeSet<(u64, u64, u64)>,
}

impl Queue {
    pub(super) fn new(pairings: Vec<Pairing>) -> Self {
        let waiting = pairings.into_iter().map(ByEnd).collect();
        Self { waiting, reached: BTreeSet::new(), reached_by_start: BTreeSet::new() }
    }

    pub(super) fn extend(&mut self, pairings: impl Iterator<Item = Pairing>) {
        self.waiting.extend(pairings.map(ByEnd));
    }

    /// Adds an equation whose target has been reached.
    pub(super) fn reach(&mut self, pairing: Pairing) {
        let shift = pairing.target - pairing.source;
        self.reached.insert((pairing.end(), pairing.length, shift));
        self.reached_by_start.insert((pairing.target, pairing.length, shift));
    }

    /// Where the last target ends; 0 if there is none.
    pub(super) fn end(&self) -> u64 {
        let waiting = self.waiting.peek().map_or(0, |last| last.0.end());
        self.reached.last().map_or(waiting, |&(end, ..)| end.max(waiting))
    }

    /// Removes the equation whose target ends last.
    pub(super) fn pop_last(&mut self) -> Option<Pairing> {
        let last_letter = self.end().checked_sub(1)?;
        while let Some(pairing) = self.pop_waiting_past(last_letter) {
            self.reach(pairing);
        }
        let (end, length, shift) = self.reached.pop_last()?;
        let target = end - length;
        self.reached_by_start.remove(&(target, length, shift));
        Some(Pairing { source: target - shift, target, length })
    }

    /// Removes the equations whose targets start at `start` or later.
    pub(super) fn take_from(&mut self, start: u64, taken: &mut Vec<Pairing>) {
        while let Some(&(target, length, shift)) = self.reached_by_start.last().filter(|last| last.0 >= start) {
            self.reached_by_start.pop_last();
            self.reached.remove(&(target + length, length, shift));
            taken.push(Pairing { source: target - shift, target, length });
        }
        while let Some(pairing) = self.pop_waiting_past(start) {
            if pairing.target >= start { taken.push(pairing) } else { self.reach(pairing) }
        }
    }

    fn pop_waiting_past(&mut self, position: u64) -> Option<Pairing> {
        self.waiting.peek().filter(|last| last.0.end() > position)?;
        self.waiting.pop().map(|last| last.0)
    }
}

struct ByEnd(Pairing);

impl Ord for ByEnd {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.end().cmp(&other.0.end())
    }
}

impl PartialOrd for ByEnd {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ByEnd {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ByEnd {}
