use super::*;
use crate::Side;
use crate::equations::{BlockRun, Rule, Xslp};
use crate::pillar::{Fragment, Pillar};
use crate::testing::rng;

/// Rules name only earlier rules, and each is used.
fn assert_well_formed(solution: &Solution) {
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

/// A solution that satisfies every equation is universal if no solution has more letters.
fn assert_methods_agree(mut system: System) -> u64 {
    let alphabet = system.declare("D", 0).unwrap();
    let [incremental, batch] = METHODS.map(|method| {
        let solution = system.solve(method);
        assert_well_formed(&solution);
        assert!(solution.rules().len() <= (system.equations().len() + 1) * 62 * 62);
        let xslp = Xslp::new(solution, 0, alphabet - 1, alphabet, &[]);
        for equation in system.equations() {
            let [a, b] = [equation.left, equation.right].map(|(string, start)| {
                Fragment::new([Side::Pattern, Side::Text][string], start as usize..(start + equation.length) as usize)
            });
            assert_eq!((&xslp).lcp(a, b), a.len(), "{method:?} on\n{system}");
        }
        xslp.solution().letters()
    });
    assert_eq!(incremental, batch, "{system}");
    batch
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
fn the_methods_agree_on_huge_strings() {
    let mut rng = rng(3);
    for round in 0..24 {
        let (n, count) = ([1 << 20, System::MAX_LENGTH][round % 2], rng.random_range(2..12));
        assert_methods_agree(scattered(&mut rng, &[n, n / 3][..=round / 2 % 2], count));
        assert_methods_agree(one_string(n, &shuffled_blocks(&mut rng, n, count)));
    }
}

#[test]
fn two_periods_obey_fine_and_wilf() {
    let [p, q] = TWO_PERIODS;
    for (n, letters) in [(p + q - 2, 2), (p + q - 1, 1)] {
        assert_eq!(assert_methods_agree(one_string(n, &[(0, p, n - p), (0, q, n - q)])), letters);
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
    let runs = |string, range| solution.runs(string, range).collect::<Vec<_>>();
    let run = |block, offset, length| BlockRun { block, offset, length };
    assert_eq!(runs(0, 4..9), [run(0, 4, 2), run(1, 0, 1), run(0, 0, 2)]);
    assert_eq!(runs(0, 12..99), [run(0, 5, 1)]);
    assert_eq!([runs(0, 13..99), runs(0, 3..3), runs(1, 0..1)], [[], [], []]);
}
