//! Each case of the pattern's analysis, under both metrics and every verifier, against the definition of an occurrence.

use std::collections::HashMap;

use proxima_engine::Metric;
use proxima_engine::pipeline::{Case, Verifier};
use rand::RngExt;

use crate::common::{METRICS, with};
use crate::testing::{self, Family, Instance};
use crate::windows::{check, check_naively, classical_occurrences, query};

#[test]
fn all_tiny_strings_give_the_right_hits_and_masks() {
    let strings = testing::all_strings(b"AC", 5);
    for (metric, pattern) in METRICS.into_iter().flat_map(|metric| strings[1..31].iter().map(move |p| (metric, p))) {
        for (text, k) in strings.iter().flat_map(|text| [0, 1, 2, 5].map(|k| (text, k))) {
            check_naively(query(&[pattern], k).with_metric(metric), text);
        }
    }
}

#[test]
fn the_shortest_patterns_with_breaks_give_the_right_hits() {
    let strings = testing::all_strings(b"AC", 9);
    let mut rng = testing::rng(0);
    for (metric, pattern) in METRICS.into_iter().flat_map(|metric| strings[255..].iter().map(move |p| (metric, p))) {
        let text = [&pattern[..rng.random_range(0..6)], &testing::mutate(&mut rng, pattern, 1, metric), &pattern[3..]]
            .concat();
        let explanations = check_naively(query(&[pattern], 1).with_metric(metric), &text);
        assert!(!explanations.is_empty() && explanations.iter().all(|found| found.case() == Case::Breaks));
    }
}

#[test]
fn random_instances_of_every_case_give_the_right_hits_and_masks() {
    for metric in METRICS {
        let mut cases = HashMap::new();
        for (family, seed) in Family::ALL.into_iter().flat_map(|f| (0..testing::rounds(24)).map(move |seed| (f, seed)))
        {
            let Instance { pattern, text, k } = family.instance(&mut testing::rng(seed), metric);
            let verifier = [Verifier::Auto, Verifier::Exact, Verifier::Gap][seed as usize % 3];
            let query =
                with!(query(&[pattern], k), metric = metric, verifier = verifier, seed = seed, scout = seed % 3 == 0);
            if let Some(found) = check_naively(query, &text).pop() {
                *cases.entry(found.case()).or_insert(0) += 1;
            }
        }
        assert!(
            [Case::Breaks, Case::Regions, Case::Periodic].iter().all(|case| cases[case] >= 6),
            "{metric}: {cases:?}"
        );
    }
}

/// A pattern of about `m` letters whose analysis at `k` goes the given way, and a text with a copy at distance `k`.
fn instance_of(case: Case, metric: Metric, m: usize, k: usize) -> (Vec<u8>, Vec<u8>) {
    let rng = &mut testing::rng(0);
    let pattern = match case {
        Case::Regions => {
            // A flaw in the first half would make a break, and too many in the second keep the period from fitting.
            let half = b"CAG".repeat(m / 6);
            [half.clone(), testing::mutate(rng, &half, 20 * k, metric)].concat()
        }
        Case::Periodic => testing::mutate(rng, &testing::repeat(b"CAG", m), k, metric),
        Case::Direct => testing::dna(rng, 4 * k),
        _ => testing::dna(rng, m),
    };
    let text = [testing::dna(rng, m / 8), testing::mutate(rng, &pattern, k, metric), testing::dna(rng, m / 8)].concat();
    (pattern, text)
}

fn assert_every_case_is_reached(metric: Metric, verifier: Verifier, m: usize, k: usize) {
    for case in [Case::Breaks, Case::Regions, Case::Periodic, Case::Direct] {
        let (pattern, text) = instance_of(case, metric, m, k);
        let query = with!(query(&[pattern], k), metric = metric, verifier = verifier);
        let explanations = if m < 10_000 {
            check_naively(query, &text)
        } else {
            check(query.clone(), &text, &classical_occurrences(query, &text))
        };
        assert!(!explanations.is_empty(), "{case} has no hit");
        for explanation in explanations {
            assert_eq!(explanation.case(), case);
            let pieces = explanation.structure();
            let has_units = pieces.iter().all(|piece| piece.unit.is_some());
            match case {
                Case::Breaks => assert!(pieces.len() == 2 * k && !has_units),
                Case::Regions => assert!(!pieces.is_empty() && has_units),
                Case::Periodic => assert!(pieces.len() == 1 && has_units),
                _ => assert_eq!(pieces, []),
            }
            // A direct window is read, and in a periodic one the period itself shows where the occurrences are.
            let expected = match case {
                Case::Direct | Case::Periodic => None,
                _ if verifier == Verifier::Auto => Some(Verifier::Exact),
                _ => Some(verifier),
            };
            assert_eq!(explanation.verifier(), expected, "{case}");
        }
    }
}

#[test]
fn every_case_is_reached_under_mismatches_with_every_verifier() {
    Verifier::ALL.iter().for_each(|&verifier| assert_every_case_is_reached(Metric::Mismatch, verifier, 2000, 2));
}

#[test]
fn every_case_is_reached_under_edits_with_the_exact_verifier() {
    for verifier in [Verifier::Auto, Verifier::Exact] {
        assert_every_case_is_reached(Metric::Edit, verifier, 2000, 2);
    }
}

/// The gap edit tester's bound is so large that with any shorter pattern the paper reads everything.
#[test]
fn every_case_is_reached_under_edits_with_the_gap_verifier() {
    assert_every_case_is_reached(Metric::Edit, Verifier::Gap, 280_000, 1);

    let (pattern, text) = instance_of(Case::Breaks, Metric::Edit, 2000, 1);
    assert_eq!(check_naively(with!(query(&[pattern], 1), verifier = Verifier::Gap), &text)[0].case(), Case::Direct);
}
