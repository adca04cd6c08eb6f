//! The default method: batch, with the incremental method as a guard against its quadratic case.
//!
//! Neither method's cost can be told from the system, so once peeling has taken far longer than usual, the two run
//! in turns for about equal times and the first to finish wins. Turns are counted in steps, not seconds, so one system
//! always gives the same rules.
//!
//! The race is our own idea. It stands in for the solver of the paper's Section 4.3, which takes O(b² log⁷ n) time for
//! b equations (`prp:solve_substring_equations`). When the two do race, it takes about twice as long as the winner
//! alone.

use super::batch::{self, Peeler};
use super::grammar::{Grammar, Roots};
use super::incremental;
use super::system::Pairing;
use crate::memory::{Gauge, OutOfMemory};

/// The moves for each equation that peeling gets to itself. Shuffled blocks at n = 10^18 need about 100, and the
/// incremental method is seldom faster than 500.
const HEAD_START: u64 = 400;
/// About how many steps of the incremental method take as long as a move.
const STEPS_A_MOVE: u64 = 12;

pub(super) fn solve(
    bounds: &[u64],
    pairings: impl Iterator<Item = Pairing> + Clone,
    gauge: Gauge,
) -> Result<(Grammar, Roots), OutOfMemory> {
    let head_start = HEAD_START * pairings.clone().count() as u64;
    let mut peeler = Peeler::new(pairings.clone(), gauge);
    if !peeler.run(head_start + 1)?
        && let Some(solved) =
            incremental::solve(bounds, pairings, gauge, |steps| peeler.run(head_start + steps / STEPS_A_MOVE))?
    {
        return Ok(solved);
    }
    batch::solve(bounds, peeler, gauge)
}
