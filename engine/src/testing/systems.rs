//! Families of systems of substring equations, and ways to look at their solutions.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Rng;
use crate::equations::{Equation, Method, Rule, Solution, System};

pub(crate) const METHODS: [Method; 2] = [Method::Incremental, Method::Batch];

/// Consecutive Fibonacci numbers, on which Euclid's algorithm is slowest.
pub(crate) const TWO_PERIODS: [u64; 2] = [259_695_496_911_122_585, 420_196_140_727_489_673];

/// Two starts and a length.
pub(crate) type Triple = (u64, u64, u64);

/// Equations that make a string equal to a permutation of its own blocks.
pub(crate) fn shuffled_blocks(rng: &mut Rng, n: u64, count: usize) -> Vec<Triple> {
    let mut cuts: Vec<u64> = (1..count).map(|_| rng.random_range(0..=n)).chain([0, n]).collect();
    cuts.sort_unstable();
    let mut blocks: Vec<_> = cuts.windows(2).map(|block| (block[0], block[1] - block[0])).collect();
    blocks.shuffle(rng);
    let place = |end: &mut u64, (start, length)| Some((start, std::mem::replace(end, *end + length), length));
    blocks.into_iter().scan(0, place).collect()
}

pub(crate) fn one_string(n: u64, equations: &[Triple]) -> System {
    let mut system = System::new();
    system.declare("S", n).unwrap();
    for &(x, y, length) in equations {
        system.equate(Equation { left: (0, x), right: (0, y), length }).unwrap();
    }
    system
}

/// Strings of these lengths under `count` equations: long and short, far apart and overlapping.
pub(crate) fn scattered(rng: &mut Rng, lengths: &[u64], count: usize) -> System {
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

/// Each letter of a string as its block and offset.
pub(crate) fn expand(solution: &Solution, string: usize) -> impl Iterator<Item = (usize, u64)> {
    let runs = solution.runs(string, 0..u64::MAX);
    runs.flat_map(|run| (run.offset..run.offset + run.length).map(move |offset| (run.block, offset)))
}

/// Rules name only earlier rules, and each is used.
pub(crate) fn assert_well_formed(solution: &Solution) {
    let mut used = vec![false; solution.rules().len()];
    (0..solution.strings().len()).filter_map(|string| solution.root(string)).for_each(|root| used[root] = true);
    for (id, &rule) in solution.rules().iter().enumerate().rev() {
        assert!(used[id], "rule {id} is unused");
        let children = match rule {
            Rule::Block(1..) if id < solution.blocks().len() => continue,
            Rule::Concat(left, right) => [left, right],
            Rule::Power(unit, 2..) => [unit, unit],
            _ => panic!("rule {id} is {rule:?}"),
        };
        children.into_iter().for_each(|child| used[..id][child as usize] = true);
    }
}
