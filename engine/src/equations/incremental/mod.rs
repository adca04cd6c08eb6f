//! The paper's solver: SetSubstringsEqual, one equation at a time, over Split, Substitute and LCE.
//!
//! While the two sides differ, the longer of the two blocks at the first difference is rewritten to start with what
//! stands opposite it.
//!
//! Section 4.1 of the paper gives the algorithm (`alg:copysubstring`), and a potential argument that bounds its
//! iterations by O(b log n) for b equations (`tenseven`). Section 4.3 concludes that they take O(b² log⁷ n) time
//! (`lem:dynslpmain`). Several strings are solved as their concatenation, as in Section 4.4
//! (`cor:solve_substring_equations`).

mod dynamic;
mod fingerprint;

use self::dynamic::DynamicXslp;
use super::grammar::{Grammar, Roots};
use super::system::Pairing;
use crate::memory::{Gauge, OutOfMemory};

/// About what it takes to recompress one node of the grammar, which is more than it takes to double their room.
const BYTES_A_NODE: usize = 256;

/// Solves equations on the concatenation of the strings that lie between consecutive `bounds`.
///
/// Before each iteration `stop` hears how many steps have been taken, and may end the work with no result.
pub(super) fn solve(
    bounds: &[u64],
    pairings: impl Iterator<Item = Pairing>,
    mut gauge: Gauge,
    mut stop: impl FnMut(u64) -> Result<bool, OutOfMemory>,
) -> Result<Option<(Grammar, Roots)>, OutOfMemory> {
    // The grammar starts with two nodes for each string.
    gauge.require(2 * bounds.len() * BYTES_A_NODE)?;
    let Some(mut string) = DynamicXslp::new(bounds) else {
        return Ok(Some((Grammar::default(), vec![None; bounds.len() - 1])));
    };
    let mut stop = |string: &DynamicXslp| {
        gauge.require(string.size() * BYTES_A_NODE)?;
        stop(string.steps())
    };
    for pairing in pairings {
        if set_substrings_equal(&mut string, pairing, &mut stop)?.is_none() {
            return Ok(None);
        }
    }
    gauge.require(string.size() * BYTES_A_NODE)?;
    Ok(Some(string.export(bounds)))
}

/// Returns the number of iterations, unless stopped.
fn set_substrings_equal(
    string: &mut DynamicXslp,
    pairing: Pairing,
    mut stop: impl FnMut(&DynamicXslp) -> Result<bool, OutOfMemory>,
) -> Result<Option<usize>, OutOfMemory> {
    let Pairing { source, target, length } = pairing;
    for position in [source, source + length, target, target + length] {
        string.split(position);
    }
    // Letters that are equal stay equal, so each LCE resumes where the last iteration ended.
    let (mut equal, mut iterations) = (0, 0);
    while !stop(string)? {
        string.tidy();
        equal += string.lce(source + equal, target + equal, length - equal);
        if equal == length {
            return Ok(Some(iterations));
        }
        // The paper's x̂ and ŷ, its ℓ = |X| ≥ |Y|, and its r.
        let [(y, _), (x, longer)] = {
            let mut sides = [source + equal, target + equal].map(|position| (position, string.find(position)));
            sides.sort_by_key(|(_, block)| block.length);
            sides
        };
        let last = string.find(y + longer.length - 1);
        let r = if last.start + last.length == y + longer.length { longer.length } else { last.start - y };
        // If X itself follows the r letters opposite it, it has period r, and all whole periods go in one step.
        let times = if last.id == longer.id { longer.length / r } else { 1 };
        string.split(x + times * r);
        string.substitute(x, y..y + r);
        equal += times * r;
        iterations += 1;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rng;
    use crate::testing::systems::{TWO_PERIODS, shuffled_blocks};

    #[test]
    fn iterations_stay_within_the_potential() {
        let n = 10u64.pow(18);
        let periods = TWO_PERIODS.map(|period| (0, period, n - period)).to_vec();
        for equations in [shuffled_blocks(&mut rng(1), n, 30), periods, vec![(0, 1, n - 1)]] {
            let mut string = DynamicXslp::new(&[0, n]).unwrap();
            let pairings = equations.iter().filter_map(|&(x, y, length)| Pairing::new(x, y, length));
            let iterations: usize = pairings
                .map(|pairing| set_substrings_equal(&mut string, pairing, |_| Ok(false)).unwrap().unwrap())
                .sum();
            // The first block and each of the four splits of an equation add at most 1 + log n.
            assert!((1..=(4 * equations.len() + 1) * 61).contains(&iterations), "{iterations}");
        }
    }
}
