//! The gap edit tester on near and far strings, and how its queries grow.

use rand::RngExt;

use super::*;
use crate::pillar::{Pillar, Side, Slices};
use crate::quantum::{KnownLetters, Setup, simulate};
use crate::testing::{self, Rng};
use crate::{Letters, Metric};

/// The verdict on the common length of two strings, and its queries.
fn run(test: &GapEditTest, seed: u64, x: &[u8], y: &[u8]) -> (bool, f64) {
    let strings = Slices { pattern: Letters::Narrow(x), text: Letters::Narrow(y) };
    let (x, y) = (strings.whole(Side::Pattern).take(y.len()), strings.whole(Side::Text).take(x.len()));
    let setup = Setup { stream: [seed, 1, 0, 0], error: 0.01, known: KnownLetters::default() };
    let (accepted, cost) = simulate(strings, setup, |mut oracle| test.accepts(&mut oracle.sealed(), x, y));
    (accepted, cost.total() as f64)
}

/// A string of the same length within `edits` edits.
fn near(rng: &mut Rng, x: &[u8], edits: usize) -> Vec<u8> {
    let mut y = x.to_vec();
    // Each insertion comes early and its deletion late, so that most blocks are shifted as far as they can be.
    let gaps = rng.random_range(0..=edits / 2);
    for _ in 0..gaps {
        y.insert(rng.random_range(0..x.len() / 4), b'N');
        y.remove(rng.random_range(x.len() / 2..x.len()));
    }
    testing::mutate(rng, &y, edits - 2 * gaps, Metric::Mismatch)
}

/// A string exactly `edits` edits away, which are letters that `x` lacks, in runs of `run`.
fn far(x: &[u8], edits: usize, run: usize) -> Vec<u8> {
    let (mut y, runs) = (x.to_vec(), edits.div_ceil(run));
    (0..edits).for_each(|edit| y[edit / run * x.len() / runs + edit % run] = b'N');
    assert_eq!(y.iter().filter(|&&letter| letter == b'N').count(), edits);
    y
}

#[test]
fn the_thresholds_are_the_papers() {
    assert_eq!(GapEditTest::new(4, 1 << 20).far(), 112 * 4 * 4 * 20 + 1);
    let (mut depths, n) = (Vec::new(), 1 << 40);
    for near in [1, 1000, 50_000, 1 << 24] {
        let (mut test, mut depth) = (&GapEditTest::new(near, n), 0);
        while let Some(inner) = &test.inner {
            assert!(112 * test.near * test.near * 40 / test.far <= inner.tolerance());
            assert!(inner.far == test.near && inner.near < test.near && inner.near % 3 == 0);
            (test, depth) = (inner, depth + 1);
        }
        depths.push(depth);
    }
    assert_eq!(depths, [1, 1, 2, 2]);
}

#[test]
fn near_strings_are_accepted_and_far_ones_rejected() {
    for seed in 0..testing::rounds(24) {
        let mut rng = testing::rng(seed);
        let (n, beta) = (rng.random_range(40_000..70_000), seed as usize % 5);
        let (test, x) = (GapEditTest::new(beta, n), testing::dna(&mut rng, n));
        assert!(run(&test, seed, &x, &near(&mut rng, &x, beta)).0, "seed {seed}");
        let y = far(&x, test.far() + 1, [1, 20, test.far() + 1][seed as usize % 3]);
        assert!(!run(&test, seed, &x, &y).0, "seed {seed}");
    }
}

/// Under the paper's constants a tester first calls another at over 10⁷ letters. Here the inner tester has them, and
/// the outer one, with β = 2 and ψ = 1, has a narrower gap than is proved.
#[test]
fn a_tester_that_calls_another_separates_too() {
    let (n, inner) = (1 << 17, GapEditTest::new(3, 1 << 17));
    let test = GapEditTest { near: 2, far: 120_000, inner: Some(Box::new(inner.clone())) };
    assert!(test.levels(&inner, n).count() == 2 && inner.inner.is_some());
    let x = testing::dna(&mut testing::rng(0), n);
    // Both halves have an edit under every shift, which a search for one mismatch would find.
    let mut y = x.clone();
    y.insert(n / 4, b'N');
    y.remove(n - n / 4);
    assert!(run(&test, 0, &x, &y).0);
    assert!(!run(&test, 0, &x, &far(&x, 120_001, 120_001)).0);
}

/// Logarithms still dominate at the sizes that can be run, so the budget is held to those and then extended.
#[test]
fn queries_stay_within_the_budget_which_tends_to_the_root_of_the_length() {
    let budget = |n: usize| GapEditTest::new(1, n).budget(n, 0.01);
    let [small, middle, large] = [1 << 15, 1 << 18, 1 << 21].map(|n| {
        let mut rng = testing::rng(0);
        let x = testing::dna(&mut rng, n);
        let (accepted, queries) = run(&GapEditTest::new(1, n), 0, &x, &near(&mut rng, &x, 1));
        assert!(accepted && (0.05..1.0).contains(&(queries / budget(n))), "{queries} against {}", budget(n));
        queries
    });
    let (measured, extended) = ((large / middle).log(8.0), (budget(1 << 50) / budget(1 << 30)).log2() / 20.0);
    println!("n^{:.2}, then n^{measured:.2}, and the budget n^{extended:.2}", (middle / small).log(8.0));
    assert!(measured < 0.9 && (0.5..0.65).contains(&extended), "{measured}, {extended}");
}
