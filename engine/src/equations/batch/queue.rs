//! The live equations of the batch solver, ordered by where their targets lie.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use crate::equations::system::Pairing;

/// Most equations are moved as soon as a round reaches the end of their target, so one heap by end serves them.
/// The few that stick out of the round's target are kept in order of start too, so that no round meets them in vain.
#[derive(Default)]
pub(super) struct Queue {
    waiting: BinaryHeap<ByEnd>,
    /// An equation that leaves by one of the next two heaps is struck out here, and the other heap then skips it.
    reached: Vec<Option<Pairing>>,
    /// Ties go to the longest target, then to the leftmost source, which carries the others furthest.
    by_end: BinaryHeap<(u64, u64, Reverse<u64>, usize)>,
    by_start: BinaryHeap<(u64, usize)>,
}

impl Queue {
    pub(super) fn push(&mut self, pairing: Pairing) {
        self.waiting.push(ByEnd { end: pairing.end(), source: pairing.source, length: pairing.length });
    }

    /// What the entries take, and so what doubling the room for them would.
    pub(super) fn bytes(&self) -> usize {
        let heaps = size_of_val(self.waiting.as_slice()) + size_of_val(self.by_end.as_slice());
        heaps + size_of_val(self.by_start.as_slice()) + size_of_val(&self.reached[..])
    }

    /// Adds an equation whose target has been reached.
    pub(super) fn reach(&mut self, pairing: Pairing) {
        self.by_end.push((pairing.end(), pairing.length, Reverse(pairing.source), self.reached.len()));
        self.by_start.push((pairing.target, self.reached.len()));
        self.reached.push(Some(pairing));
    }

    /// Where the last target ends; 0 if there is none.
    pub(super) fn end(&mut self) -> u64 {
        while self.by_end.peek().is_some_and(|&(.., index)| self.reached[index].is_none()) {
            self.by_end.pop();
        }
        self.waiting.peek().map_or(0, |last| last.end).max(self.by_end.peek().map_or(0, |&(end, ..)| end))
    }

    /// Removes the equation whose target ends last.
    pub(super) fn pop_last(&mut self) -> Option<Pairing> {
        let last_letter = self.end().checked_sub(1)?;
        while let Some(pairing) = self.pop_waiting_past(last_letter) {
            self.reach(pairing);
        }
        let (.., index) = self.by_end.pop()?;
        self.reached[index].take()
    }

    /// Removes the equations whose targets start at `start` or later.
    pub(super) fn take_from(&mut self, start: u64, taken: &mut Vec<Pairing>) {
        while let Some(&(_, index)) = self.by_start.peek().filter(|&&(target, _)| target >= start) {
            self.by_start.pop();
            taken.extend(self.reached[index].take());
        }
        while let Some(pairing) = self.pop_waiting_past(start) {
            if pairing.target >= start { taken.push(pairing) } else { self.reach(pairing) }
        }
    }

    fn pop_waiting_past(&mut self, position: u64) -> Option<Pairing> {
        self.waiting.peek().filter(|last| last.end > position)?;
        self.waiting.pop().map(|ByEnd { end, source, length }| Pairing { source, target: end - length, length })
    }
}

/// Comparing one field keeps the heap's inner loop free of branches.
struct ByEnd {
    end: u64,
    source: u64,
    length: u64,
}

impl Ord for ByEnd {
    fn cmp(&self, other: &Self) -> Ordering {
        self.end.cmp(&other.end)
    }
}

impl PartialOrd for ByEnd {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ByEnd {
    fn eq(&self, other: &Self) -> bool {
        self.end == other.end
    }
}

impl Eq for ByEnd {}
