//! Both solvers of substring equations against union-find.

use std::collections::HashMap;
use std::hash::Hash;

use proxima_engine::equations::{BlockRun, Equation, Method, System};
use rand::RngExt;

use crate::testing::rng;
use crate::testing::systems::{METHODS, Triple, assert_well_formed, expand, one_string, scattered, shuffled_blocks};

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

fn assert_matches_union_find(system: &System) {
    let expected = union_find(system);
    for method in METHODS {
        let solution = system.solve(method);
        assert_well_formed(&solution);
        let letters = || (0..system.strings().len()).flat_map(|string| expand(&solution, string));
        assert_eq!(canonical(letters()), expected, "{method:?} on\n{system}");
        assert_eq!(solution.letters() as usize, expected.iter().max().map_or(0, |last| last + 1));
        let blocks: Vec<_> = letters().map(|(block, _)| block).collect();
        assert_eq!(canonical(blocks.iter()), blocks, "blocks are numbered as they appear");
    }
}

#[test]
fn the_papers_figure() {
    let system = one_string(13, &[(0, 7, 4), (4, 11, 2)]);
    let solution = system.solve(Method::Incremental);
    let blocks: Vec<_> = solution.runs(0, 0..13).map(|run| run.block).collect();
    assert_eq!((blocks, solution.blocks()), (vec![0, 1, 2, 0, 1], &[4, 2, 1][..]));
    assert_matches_union_find(&system);
}

#[test]
fn every_pair_of_equations_on_a_tiny_string() {
    let n = 7;
    let all: Vec<Triple> =
        (1..n).flat_map(|y| (0..y).flat_map(move |x| (1..=n - y).map(move |length| (x, y, length)))).collect();
    for &first in &all {
        all.iter().for_each(|&second| assert_matches_union_find(&one_string(n, &[first, second])));
    }
}

#[test]
fn random_systems_match_union_find() {
    let mut rng = rng(1);
    for round in 0..600 {
        let longest = [4, 30, 300][round % 3];
        let lengths: Vec<_> = (0..rng.random_range(1..5)).map(|_| rng.random_range(0..=longest)).collect();
        let count = rng.random_range(0..30);
        assert_matches_union_find(&scattered(&mut rng, &lengths, count));
        assert_matches_union_find(&one_string(longest, &shuffled_blocks(&mut rng, longest, count)));
    }
}

#[test]
fn systems_large_or_deep_enough_to_be_recompressed_match_union_find() {
    let mut rng = rng(2);
    assert_matches_union_find(&one_string(20_000, &shuffled_blocks(&mut rng, 20_000, 400)));
    let phrases: Vec<_> = (1..3000).map(|phrase| (rng.random_range(0..5 * phrase), 5 * phrase, 4)).collect();
    assert_matches_union_find(&one_string(15_000, &phrases));
}

#[test]
fn crowded_rounds_match_union_find() {
    let mut rng = rng(4);
    for _ in 0..100 {
        let (n, period) = (2_000, rng.random_range(1..400));
        let mut equations = vec![(500, 500 + period, 1_500 - period)];
        let longest = rng.random_range(1..12);
        equations.extend((0..40).map(|_| {
            (rng.random_range(0..n - longest), rng.random_range(1_000..n - longest), rng.random_range(1..=longest))
        }));
        assert_matches_union_find(&one_string(n, &equations));
    }
}

#[test]
fn the_default_is_whichever_method_finishes_first() {
    // A chain of copies, and equations on its last link that peeling must carry along all of it.
    let chain = |links: u64| {
        let (mut rng, link) = (rng(5), 1 << 30);
        let mut equations: Vec<_> = (0..links).map(|at| (at * link, (at + 1) * link, link - 1)).collect();
        let mut place = || links * link + rng.random_range(0..link - 10);
        equations.extend((0..links).map(|_| (place(), place(), 9)));
        one_string((links + 1) * link, &equations)
    };
    for (links, winner) in [(10, Method::Batch), (1_000, Method::Batch), (6_000, Method::Incremental)] {
        assert!(chain(links).solve(Method::Auto) == chain(links).solve(winner), "{links} links");
    }
}

#[test]
fn the_greatest_total_length_and_the_least() {
    let n = System::MAX_LENGTH;
    let mut system = scattered(&mut rng(0), &[n; 9], 0);
    for string in 0..9 {
        system.equate(Equation { left: (string, 0), right: ((string + 1) % 9, 1), length: n - 1 }).unwrap();
    }
    for method in METHODS {
        let solution = system.solve(method);
        assert_eq!(solution.letters(), 9);
        assert_eq!(solution.runs(8, n - 2..u64::MAX).count(), 2);
        assert!(System::new().solve(method).rules().is_empty());
    }
}

#[test]
fn runs_are_cut_to_the_range_and_the_string() {
    let solution = one_string(13, &[(0, 7, 6)]).solve(Method::Auto);
    let parts = |BlockRun { block, offset, length, .. }| (block, offset, length);
    let runs = |string, range| solution.runs(string, range).map(parts).collect::<Vec<_>>();
    assert_eq!(runs(0, 4..9), [(0, 4, 2), (1, 0, 1), (0, 0, 2)]);
    assert_eq!(runs(0, 12..99), [(0, 5, 1)]);
    assert_eq!([runs(0, 13..99), runs(0, 3..3), runs(1, 0..1)], [[], [], []]);
}
