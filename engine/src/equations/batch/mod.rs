//! The batch solver: peel the string from its right end into an LZ77-like parse, then build a grammar from the parse.
//!
//! The peeling is the orbit counting of Agol, Hass and Thurston ("The computational complexity of knot genus and
//! spanning area"), without their step that merges periodic pairings; it is not in the paper. Each round takes the
//! equation whose target ends last, and uses it to carry every interval inside that target to the left. The end of
//! the target is then touched by no other equation, so it is a plain copy of earlier text and can be cut off.
//!
//! A round and a move each cost O(log b). No bound on their number is proved here: the hardest systems tried take
//! about b log n of each, and a chain of overlapping periodic equations can take b² moves.

mod balanced;
mod blocks;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use self::balanced::{Arena, Rope};
use super::grammar::{Grammar, Roots};
use super::system::Pairing;

/// Solves equations on the concatenation of the strings that lie between consecutive `bounds`.
pub(super) fn solve(bounds: &[u64], pairings: Vec<Pairing>) -> (Grammar, Roots) {
    let mut arena = Arena::default();
    let mut text = Rope::default();
    for copy in peel(pairings).into_iter().rev() {
        text.fill(&mut arena, copy.target);
        text.copy(&mut arena, copy.source, copy.length);
    }
    text.fill(&mut arena, bounds[bounds.len() - 1]);
    let roots: Roots = bounds.windows(2).map(|string| text.extract(&mut arena, string[0]..string[1])).collect();
    blocks::cut(&arena, &roots)
}

/// An equivalent system with disjoint targets, from right to left.
fn peel(pairings: Vec<Pairing>) -> Vec<Pairing> {
    let mut queue = Queue::new(pairings);
    let mut copies: Vec<Pairing> = Vec::new();
    let mut inside = Vec::new();
    while let Some((index, last)) = queue.pop_last() {
        let shift = last.target - last.source;
        let carry = |start: u64| start.checked_sub(last.target).map_or(start, |into| last.source + into % shift);
        queue.take_from(last.target, &mut inside);
        for (index, other) in inside.drain(..) {
            queue.put(index, Pairing::new(carry(other.source), carry(other.target), other.length));
        }
        let kept = queue.last().map_or(0, |(_, next)| next.end().saturating_sub(last.target));
        queue.put(index, Pairing::new(last.source, last.target, kept));
        let copy = Pairing { source: last.source + kept, target: last.target + kept, length: last.length - kept };
        match copies.last_mut() {
            Some(next) if next.target == copy.end() && next.target - next.source == shift => {
                *next = Pairing { length: copy.length + next.length, ..copy };
            }
            _ => copies.push(copy),
        }
    }
    copies
}

/// The live equations, ordered both by the end and by the start of their targets.
///
/// An entry of a heap is stale once its equation has changed. Targets only move left or shrink, so a stale entry
/// never describes its equation again.
struct Queue {
    pairings: Vec<Option<Pairing>>,
    /// Ties go to the longest target, then to the leftmost source, which carries the others furthest.
    by_end: BinaryHeap<(u64, u64, Reverse<u64>, usize)>,
    by_start: BinaryHeap<(u64, usize)>,
}

impl Queue {
    fn new(pairings: Vec<Pairing>) -> Self {
        let all = || pairings.iter().enumerate();
        Self {
            by_end: all().map(|(index, p)| (p.end(), p.length, Reverse(p.source), index)).collect(),
            by_start: all().map(|(index, p)| (p.target, index)).collect(),
            pairings: pairings.into_iter().map(Some).collect(),
        }
    }

    fn put(&mut self, index: usize, pairing: Option<Pairing>) {
        self.pairings[index] = pairing;
        if let Some(p) = pairing {
            self.by_end.push((p.end(), p.length, Reverse(p.source), index));
            self.by_start.push((p.target, index));
        }
    }

    fn last(&mut self) -> Option<(usize, Pairing)> {
        loop {
            let &(end, .., index) = self.by_end.peek()?;
            match self.pairings[index] {
                Some(pairing) if pairing.end() == end => return Some((index, pairing)),
                _ => self.by_end.pop(),
            };
        }
    }

    fn pop_last(&mut self) -> Option<(usize, Pairing)> {
        self.last().inspect(|&(index, _)| self.pairings[index] = None)
    }

    /// Removes the equations whose targets start at `start` or later.
    fn take_from(&mut self, start: u64, taken: &mut Vec<(usize, Pairing)>) {
        while let Some(&(_, index)) = self.by_start.peek().filter(|&&(target, _)| target >= start) {
            self.by_start.pop();
            taken.extend(self.pairings[index].take().map(|pairing| (index, pairing)));
        }
    }
}
