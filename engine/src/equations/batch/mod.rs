//! The batch solver: peel the string from its right end into an LZ77-like parse, then build a grammar from the parse.
//!
//! A parse of z copies gives a grammar in O(z d) time, where the depth d is O(log n) for each level of nested powers.
//! [`peel`] says what the parse costs.
//!
//! This method is not in the paper. It stands in for the solver of Section 4.3, which takes O(b² log⁷ n) time for b
//! equations (`prp:solve_substring_equations`). It has no proved bound, but is usually far faster than
//! [`super::incremental`].

mod arena;
mod blocks;
mod peel;
mod queue;
mod rope;

use self::arena::Arena;
pub(super) use self::peel::Peeler;
use self::rope::Rope;
use super::grammar::{Grammar, Roots};
use crate::memory::{Gauge, OutOfMemory};

/// Solves the peeler's equations on the concatenation of the strings that lie between consecutive `bounds`.
pub(super) fn solve(bounds: &[u64], mut peeler: Peeler, gauge: Gauge) -> Result<(Grammar, Roots), OutOfMemory> {
    peeler.run(u64::MAX)?;
    let (mut arena, mut growth) = (Arena::default(), gauge);
    let mut text = Rope::default();
    for copy in peeler.into_copies() {
        growth.require(arena.bytes())?;
        text.fill(&mut arena, copy.target);
        text.copy(&mut arena, copy.source, copy.length);
    }
    text.fill(&mut arena, bounds[bounds.len() - 1]);
    let mut roots = Vec::with_capacity(bounds.len() - 1);
    for string in bounds.windows(2) {
        growth.require(arena.bytes())?;
        roots.push(text.extract(&mut arena, string[0]..string[1]));
    }
    blocks::cut(&arena, &roots, gauge)
}
