//! Families of systems, and the naive solver that the tests compare with.

mod pillar;
mod solvers;
mod syntax;

use std::collections::HashMap;
use std::hash::Hash;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Equation, Method, Solution, System};
use crate::testing::Rng;

const METHODS: [Method; 2] = [Method::Incremental, Method::Batch];

/// Consecutive Fibonacci numbers, on which Euclid's algorithm is slowest.
pub(super) const TWO_PERIODS: [u64; 2] = [259_695_496_911_122_585, 420_196_140_727_489_673];

/// Two starts and a length.
type Triple = (u64, u64, u64);

/// Equations that make a string equal to a permutation of its own blocks.
pub(super) fn shuffled_blocks(rng: &mut Rng, n: u64, count: usize) -> Vec<Triple> {
    let mut cuts: Vec<u64> = (1..count).map(|_| rng.random_range(0..=n)).chain([0, n]).collect();
    cuts.sort_unstable();
    let mut blocks: Vec<_> = cuts.windows(2).map(|block| (block[0], block[1] - block[0])).collect();
    blocks.shuffle(rng);
    let place = |end: &mut u64, (start, length)| Some((start, std::mem::replace(end, *end + length), length));
    blocks.into_iter().scan(0, place).collect()
}

fn one_string(n: u64, equations: &[Triple]) -> System {
    let mut system = System::new();
    system.declare("S", n).unwrap();
    for &(x, y, length) in equations {
        system.equate(Equation { left: (0, x), right: (0, y), length }).unwrap();
    }
    system
}

/// Strings of these lengths under `count` equations: long and short, far apart and overlapping.
fn scattered(rng: &mut Rng, lengths: &[u64], count: usize) -> System {
    let mut system = System::new();
    for (index, &length) in lengths.iter().enumerate() {
        system.declare(&format!("S{index}"), length).unwrap();
    }
    let share = rng.random_range(1..=count.max(1) as u64);
    for _ in 0..count {
        let [a, b] = [(); 2].map(|()| rng.random_range(0..lengths.len()));
        let length = rng.random_range(0..=lengths[a].min(lengths[b]).div_ceil(share));
        let [x, mut y] = [a, b].map(|string| rng.random_range(0..=lengths[string] - length));
        if a == b && rng.random_bool(0.4) {
            y = x.saturating_sub(rng.random_range(1..8));
        }
        system.equate(Equation { left: (a, x), right: (b, y), length }).unwrap();
    }
    system
}

/// Renames letters to 0, 1, 2, … in order of first appearance.
fn canonical<L: Hash + Eq>(letters: impl Iterator<Item = L>) -> Vec<usize> {
    let mut names = HashMap::new();
    let rename = |letter| {
        let fresh = names.len();
        *names.entry(letter).or_insert(fresh)
    };
    letters.map(rename).collect()
}

/// The universal solution, with the strings end to end.
fn union_find(system: &System) -> Vec<usize> {
    fn find(parent: &mut [usize], mut at: usize) -> usize {
        while parent[at] != at {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        at
    }
    let before = |string: usize| system.strings()[..string].iter().map(|string| string.length).sum::<u64>();
    let mut parent: Vec<usize> = (0..before(system.strings().len()) as usize).collect();
    for equation in system.equations() {
        for offset in 0..equation.length {
            let sides = [equation.left, equation.right];
            let [a, b] = sides.map(|(string, start)| find(&mut parent, (before(string) + start + offset) as usize));
            parent[a] = b;
        }
    }
    canonical((0..parent.len()).map(|at| find(&mut parent, at)))
}

/// Each letter of a string as its block and offset.
fn expand(solution: &Solution, string: usize) -> impl Iterator<Item = (usize, u64)> {
    let runs = solution.runs(string, 0..u64::MAX);
    runs.flat_map(|run| (run.offset..run.offset + run.length).map(move |offset| (run.block, offset)))
}
