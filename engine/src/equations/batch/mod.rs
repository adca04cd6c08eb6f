//! The batch solver: peel the string from its right end into an LZ77-like parse, then build a grammar from the parse.
//!
//! The peeling is the orbit counting of Agol, Hass and Thurston ("The computational complexity of knot genus and
//! spanning area"), without their step that merges periodic pairings; it is not in the paper. Each round takes the
//! equation whose target ends last, and uses it to carry every interval inside that target to the left. The end of
//! the target is then touched by no other equation, so it is a plain copy of earlier text and can be cut off.
//!
//! A round and a move each cost O(log b). No bound on their number is proved here: the hardest systems tried take
//! about b log n of each, and a chain of overlapping periodic equations can take b² moves.

mod arena;
mod blocks;
mod queue;
mod rope;

use self::arena::Arena;
use self::queue::Queue;
use self::rope::Rope;
use super::grammar::{Grammar, Roots};
use super::system::Pairing;

/// Solves equations on the concatenation of the strings that lie between consecutive `bounds`.
pub(super) fn solve(bounds: &[u64], pairings: impl Iterator<Item = Pairing>) -> (Grammar, Roots) {
    let mut arena = Arena::default();
    let mut text = Rope::default();
    for copy in peel(pairings).into_iter().rev() {
        text.fill(&mut arena, copy.target);
        text.copy(&mut arena, copy.source, copy.length);
    }
    text.fill(&mut arena, bounds[bounds.len() - 1]);
    let roots: Vec<_> = bounds.windows(2).map(|string| text.extract(&mut arena, string[0]..string[1])).collect();
    blocks::cut(&arena, &roots)
}

/// An equivalent system with disjoint targets, from right to left.
fn peel(pairings: impl Iterator<Item = Pairing>) -> Vec<Pairing> {
    let mut queue = Queue::default();
    pairings.for_each(|pairing| queue.push(pairing));
    let mut copies: Vec<Pairing> = Vec::new();
    let mut inside = Vec::new();
    while let Some(last) = queue.pop_last() {
        let shift = last.target - last.source;
        let carry = |start: u64| start.checked_sub(last.target).map_or(start, |into| last.source + into % shift);
        queue.take_from(last.target, &mut inside);
        let moved = inside.drain(..).filter_map(|p| Pairing::new(carry(p.source), carry(p.target), p.length));
        moved.for_each(|pairing| queue.push(pairing));
        let kept = queue.end().saturating_sub(last.target);
        if kept > 0 {
            queue.reach(Pairing { length: kept, ..last });
        }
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
