//! The subroutines against naive answers, and how their queries grow.

use rand::RngExt;

use super::sample::{SampleOrPeriod, sample_or_period};
use super::*;
use crate::pillar::{Mirror, Pillar, Side, Slices};
use crate::quantum::{KnownLetters, Setup, simulate};
use crate::testing::{self, Family, Instance};
use crate::{Letters, Metric, Progression};

pub(super) fn fresh<'a>(seed: u64, pattern: &'a [u8], text: &'a [u8]) -> OraclePillar<'a> {
    let strings = crate::pillar::Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) };
    let setup = Setup { stream: [seed, 0, 0, 0], error: 1e-9, known: KnownLetters::default() };
    simulate(strings, setup, |oracle| OraclePillar::new(oracle, Equalities::default())).0
}

pub(super) fn queries(strings: &OraclePillar<'_>) -> f64 {
    strings.oracle.cost().total() as f64
}

/// The exponent with which the mean of `cost` over a few seeds grows from one size to the other.
pub(super) fn exponent(sizes: [usize; 2], cost: impl Fn(usize, u64) -> f64) -> f64 {
    let [small, large] = sizes.map(|size| (0..3).map(|seed| cost(size, seed)).sum::<f64>());
    (large / small).log(sizes[1] as f64 / sizes[0] as f64)
}

fn all_occurrences(strings: &mut impl Pillar) -> Vec<usize> {
    let found = strings.ipm(strings.whole(Side::Pattern), strings.whole(Side::Text));
    found.into_iter().flat_map(Progression::iter).collect()
}

#[test]
fn pillar_on_the_oracle_agrees_with_slices() {
    for seed in 0..testing::rounds(150) {
        let mut rng = testing::rng(seed);
        let Instance { pattern, text, .. } = Family::ALL[seed as usize % 5].instance(&mut rng, Metric::Edit);
        let mut slices = Slices { pattern: Letters::Narrow(&pattern), text: Letters::Narrow(&text) };
        let mut strings = fresh(seed, &pattern, &text);
        for _ in 0..40 {
            let [a, b] = [(); 2].map(|()| {
                let whole = slices.whole([Side::Pattern, Side::Text][rng.random_range(0..2)]);
                whole.skip(rng.random_range(0..12)).skip_last(rng.random_range(0..12))
            });
            assert_eq!(strings.lcp(a, b), slices.lcp(a, b), "seed {seed}");
            assert_eq!(strings.lcs(a, b), slices.lcs(a, b), "seed {seed}");
            let needle = a.skip(rng.random_range(0..=a.len())).take(rng.random_range(1..200));
            if !needle.is_empty() && rng.random_bool(0.2) {
                let starts = |found: Vec<Progression>| Vec::from_iter(found.into_iter().flat_map(Progression::iter));
                assert_eq!(starts(strings.ipm(needle, b)), starts(slices.ipm(needle, b)), "seed {seed}");
            }
        }
    }
}

#[test]
fn exact_matching_agrees_with_the_definition_on_all_tiny_strings() {
    let strings = testing::all_strings(b"ab", 8);
    for (needle, text) in strings[1..63].iter().flat_map(|needle| strings.iter().map(move |text| (needle, text))) {
        let expected: Vec<usize> = (0..text.len()).filter(|&at| text[at..].starts_with(needle)).collect();
        assert_eq!(all_occurrences(&mut fresh(0, needle, text)), expected);
    }
}

#[test]
fn a_deterministic_sample_rules_out_every_other_copy() {
    for (seed, needle) in testing::all_strings(b"ab", 11).iter().enumerate().skip(1) {
        let (mut strings, copies) = (fresh(seed as u64, needle, b""), needle.len().div_ceil(2));
        let whole = strings.whole(Side::Pattern);
        match sample_or_period(&mut strings, whole, copies) {
            SampleOrPeriod::Periodic(period) => {
                assert_eq!(Some(period), (1..copies).find(|&p| needle.starts_with(&needle[p..])))
            }
            SampleOrPeriod::Sample(columns) => {
                assert!(columns.iter().all(|&(offset, letter)| needle[offset] == letter as u8));
                let clashes = |shift: isize| {
                    let seen = |offset: usize| needle.get(offset.checked_add_signed(shift)?);
                    columns.iter().any(|&(offset, letter)| seen(offset).is_some_and(|&seen| seen != letter as u8))
                };
                let reach = |sign: isize| (1..).take_while(|&shift| clashes(sign * shift)).count();
                assert!(reach(1) + reach(-1) + 1 >= copies);
            }
        }
    }
}

#[test]
fn exact_matching_takes_the_root_of_the_text_even_when_every_block_has_a_decoy() {
    // The needle differs from the text's unit in a letter that the first guess does not look at.
    let unit = testing::dna(&mut testing::rng(0), 100);
    let mut needle = testing::repeat(&unit, 120);
    needle[61] = b'N';
    for decoys in [false, true] {
        let growth = exponent([1 << 15, 1 << 19], |n, seed| {
            let mut text = if decoys { testing::repeat(&unit, n) } else { testing::dna(&mut testing::rng(1), n) };
            text[n - 500..n - 380].copy_from_slice(&needle);
            let mut strings = fresh(seed, &needle, &text);
            assert_eq!(all_occurrences(&mut strings), [n - 500]);
            queries(&strings)
        });
        assert!((0.35..0.7).contains(&growth), "{growth}");
    }
}

#[test]
fn a_search_over_blocks_takes_over_when_the_sample_is_everywhere() {
    // Every block shows the columns of a periodic needle, but only one run is long enough.
    let (needle, mut text) = (vec![b'A'; 400], [vec![b'A'; 398], vec![b'C']].concat().repeat(200));
    text[150 * 399 - 1] = b'A';
    let mut strings = fresh(0, &needle, &text);
    assert_eq!(all_occurrences(&mut strings), Vec::from_iter(149 * 399..149 * 399 + 398));
    assert!(strings.oracle.cost().is_modelled());
}

#[test]
fn mismatches_are_listed_and_the_gap_test_separates() {
    for seed in 0..testing::rounds(60) {
        let mut rng = testing::rng(seed);
        let (m, k) = (rng.random_range(100..3000), rng.random_range(0..6));
        let pattern = testing::dna(&mut rng, m);
        let text = testing::mutate(&mut rng, &pattern, [k, 3 * k, 20 * k + 3][seed as usize % 3], Metric::Mismatch);
        let expected: Vec<usize> = (0..m).filter(|&at| pattern[at] != text[at]).collect();
        let mut oracle = fresh(seed, &pattern, &text).oracle;
        let (x, y) = (oracle.whole(Side::Pattern), oracle.whole(Side::Text));
        let near = seems_near(&mut oracle, x, y, k);
        assert!(if near { expected.len() <= FAR * k } else { expected.len() > k });
        let listed = list_mismatches(&mut oracle, x, y, 3 * k);
        let listed = listed.map(|found| Vec::from_iter(found.edits().iter().map(|edit| edit.pattern_pos)));
        assert_eq!(listed, Some(expected).filter(|expected| expected.len() <= 3 * k));
    }
}

#[test]
fn the_gap_test_gets_cheaper_as_k_grows_and_listing_dearer() {
    let pattern = testing::dna(&mut testing::rng(0), 1 << 18);
    let cost = |gap: bool| {
        exponent([16, 1024], |k, seed| {
            let text = testing::mutate(&mut testing::rng(seed), &pattern, k, Metric::Mismatch);
            let mut strings = fresh(seed, &pattern, &text);
            let (x, y, oracle) = (strings.whole(Side::Pattern), strings.whole(Side::Text), &mut strings.oracle);
            assert!(if gap { seems_near(oracle, x, y, k) } else { list_mismatches(oracle, x, y, k).is_some() });
            queries(&strings)
        })
    };
    assert!((-0.6..-0.4).contains(&cost(true)), "{}", cost(true));
    assert!((0.25..0.6).contains(&cost(false)), "{}", cost(false));
}

/// The lengths of the phrases, from the definition.
fn phrase_lengths(text: &[u8]) -> Vec<usize> {
    let (mut lengths, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let common = |source: usize| text[start..].iter().zip(&text[source..]).take_while(|(a, b)| a == b).count();
        lengths.push((0..start).map(common).max().unwrap_or(0).max(1));
        start += lengths[lengths.len() - 1];
    }
    lengths
}

#[test]
fn lz77_is_the_greedy_parse_in_both_directions() {
    for seed in 0..testing::rounds(100) {
        let mut rng = testing::rng(seed);
        let Instance { text, .. } = Family::ALL[seed as usize % 5].instance(&mut rng, Metric::Edit);
        let (mut strings, budget) = (fresh(seed, b"", &text), rng.random_range(0..60));
        let whole = strings.whole(Side::Text);
        let reversed: Vec<u8> = text.iter().rev().copied().collect();
        let forward = lz77(&mut strings, &mut rng, whole, budget);
        let backward = lz77(&mut Mirror(&mut strings), &mut rng, whole, budget);
        for (text, (phrases, letters)) in [(&text, forward), (&reversed, backward)] {
            let lengths = Vec::from_iter(phrases.iter().map(|phrase| phrase.range.len()));
            assert_eq!(lengths, Vec::from_iter(phrase_lengths(text).into_iter().take(budget)));
            assert_eq!(letters.letters(), Letters::Narrow(&text[..lengths.iter().sum()]));
            for Phrase { range, source } in phrases {
                match source {
                    Source::Letter(letter) => assert_eq!(text[range], [letter as u8]),
                    Source::Copy(from) => assert!(from < range.start && text[from..].starts_with(&text[range])),
                }
            }
        }
    }
}

#[test]
fn lz77_takes_the_root_of_the_length_for_a_fixed_number_of_phrases() {
    let growth = exponent([1 << 13, 1 << 19], |n, seed| {
        let mut rng = testing::rng(seed);
        let text = testing::mutate(&mut rng, &testing::repeat(b"GATTACA", n), 4, Metric::Edit);
        let mut strings = fresh(seed, b"", &text);
        let whole = strings.whole(Side::Text);
        assert_eq!(lz77(&mut strings, &mut rng, whole, 30).1.letters(), Letters::Narrow(&text));
        queries(&strings)
    });
    assert!((0.35..0.65).contains(&growth), "{growth}");
}
