//! A witness never rejects an occurrence, wherever it came from.

use rand::RngExt;

use super::*;
use crate::pillar::{Diagonals, Pillar, Slices};
use crate::subroutines::tests::fresh;
use crate::testing::{self, Rng};
use crate::{Letters, Metric};

/// A repeat as pattern and as text, with about k + 1 flaws between them.
fn flawed_repeat(rng: &mut Rng, metric: Metric, k: usize) -> (Vec<u8>, Vec<u8>) {
    let (m, unit, own) = (rng.random_range(40..400), rng.random_range(1..40), rng.random_range(0..=k + 1));
    let unit = testing::dna(rng, unit);
    let pattern = testing::mutate(rng, &testing::repeat(&unit, m), own, metric);
    (pattern, testing::mutate(rng, &testing::repeat(&unit, m + m / 2), 2 * (k + 1 - own), metric))
}

#[test]
fn a_mismatch_witness_changes_no_verdict() {
    let mut rejections = 0;
    for seed in 0..testing::rounds(100) {
        let (mut rng, k) = (testing::rng(seed), seed as usize % 6);
        let (pattern, text) = flawed_repeat(&mut rng, Metric::Mismatch, k);
        let (mut oracle, mut witness) = (fresh(seed, &pattern, &text).oracle, MismatchWitness::default());
        for start in 0..=text.len() - pattern.len() {
            let (x, y) = (oracle.whole(Side::Pattern), oracle.whole(Side::Text).skip(start).take(pattern.len()));
            let found = witness.verify(&mut oracle, x, y, k);
            let found = found.map(|found| Vec::from_iter(found.edits().iter().map(|edit| edit.pattern_pos)));
            let expected = Vec::from_iter((0..pattern.len()).filter(|&at| pattern[at] != text[start + at]));
            assert_eq!(found, Some(expected).filter(|expected| expected.len() <= k), "seed {seed}");
        }
        rejections += witness.rejections;
    }
    assert!(rejections > 1000, "{rejections}");
}

#[test]
fn an_edit_witness_rejects_only_blocks_without_an_occurrence() {
    let (mut near, mut far, mut rejected) = (0, 0, 0);
    for seed in 0..testing::rounds(200) {
        let (mut rng, k) = (testing::rng(seed), 1 + seed as usize % 5);
        let (pattern, text) = flawed_repeat(&mut rng, Metric::Edit, k);
        let mut plain = Slices { pattern: Letters::Narrow(&pattern), text: Letters::Narrow(&text) };
        let (x, y) = (plain.whole(Side::Pattern), plain.whole(Side::Text));
        let (mut oracle, mut witness) = (fresh(seed, &pattern, &text).oracle, EditWitness::default());
        for _ in 0..40 {
            let start = rng.random_range(0..text.len() + k - pattern.len());
            let block = start..start + rng.random_range(1..4 * k + 16);
            let table = Diagonals::new(&mut plain, x, y, block.clone(), k);
            let rejects = witness.rejects(&mut oracle, &block, k);
            if table.distances().next().is_some() {
                assert!(!rejects, "seed {seed}");
                near += 1;
                continue;
            }
            (far, rejected) = (far + 1, rejected + usize::from(rejects));
            if !rejects {
                witness = EditWitness::new(&table.obstacles(), &block, 20_000);
            }
        }
    }
    assert!(near > 500 && 2 * rejected > far, "{near} near, and {rejected} of {far} rejected");
}
