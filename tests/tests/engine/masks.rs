//! What P# and T# keep and mask, and the equations and the graph behind them.

use proxima_engine::equations::Method;
use proxima_engine::pipeline::Masks;
use proxima_engine::{Metric, Side};
use rand::RngExt;

use crate::common::{METRICS, with};
use crate::testing;
use crate::windows::{Symbol, check, check_naively, classical_occurrences, query, symbols};

/// The positions that keep their letters.
fn kept(masks: &Masks, side: Side) -> Vec<usize> {
    masks.span(side).filter(|&at| masks.kept(side, at..at + 1) == 1).collect()
}

#[test]
fn a_lone_occurrence_keeps_only_its_mismatches() {
    let text = testing::dna(&mut testing::rng(0), 3000);
    let mut pattern = text[1100..2100].to_vec();
    (pattern[7], pattern[600]) = (b'N', b'N');
    let explanation = check_naively(query(&[pattern], 3).with_metric(Metric::Mismatch), &text).remove(0);

    assert_eq!(kept(explanation.masks(), Side::Pattern), [7, 600]);
    assert_eq!(kept(explanation.masks(), Side::Text), [1107, 1700]);
    let graph = explanation.graph(usize::MAX);
    assert_eq!((graph.components(), graph.black_components()), (1000, 998));
    let component = graph.component(Side::Pattern, 300).unwrap();
    assert_eq!((component.count(Side::Text, 1400..1401), component.count(Side::Text, 0..3000)), (1, 1));
}

#[test]
fn a_repeat_needs_no_more_sentinels_than_its_unit_has_letters() {
    let (pattern, text) = (testing::repeat(b"GATTACA", 2100), testing::repeat(b"GATTACA", 3000));
    let explanation = check_naively(query(&[pattern], 2).with_metric(Metric::Mismatch), &text).remove(0);

    let masked = symbols(explanation.masks(), Side::Pattern);
    assert!(masked.iter().all(|symbol| matches!(symbol, Symbol::Sentinel(..))));
    assert_eq!(masked[7..], masked[..2093]);
    assert_eq!(explanation.graph(usize::MAX).black_components(), 7);
}

#[test]
fn the_equations_hold_of_the_real_strings_and_their_solution_is_the_masks() {
    for metric in METRICS {
        let rng = &mut testing::rng(1);
        let text = testing::repeat(&testing::dna(rng, 150), 2500);
        let pattern = testing::mutate(rng, &text[..1000], 2, metric);
        let explanations = check_naively(query(&[&pattern], 2).with_metric(metric), &text);
        assert!(explanations.len() > 1);

        for explanation in explanations {
            let alphabet = String::from_iter(explanation.alphabet());
            let strings = [&pattern[..], &text[explanation.window()], alphabet.as_bytes()];
            let system = explanation.equations();
            assert_eq!(["P", "T", "D"].map(|name| system.find(name)), [Some(0), Some(1), Some(2)]);
            for equation in system.equations() {
                let side =
                    |(string, start): (usize, u64)| &strings[string][start as usize..][..equation.length as usize];
                assert_eq!(side(equation.left), side(equation.right), "{}", system.display(*equation));
            }
            assert_eq!(system.solve(Method::Incremental).letters(), explanation.masks().grammar().letters());
        }
    }
}

#[test]
fn without_the_cover_starts_would_be_lost() {
    let starts = |masks: &Masks| {
        let found = testing::occurrences(Metric::Edit, &symbols(masks, Side::Pattern), &symbols(masks, Side::Text), 1);
        Vec::from_iter(found.iter().map(|hit| hit.start))
    };
    assert_eq!(starts(check_naively(query(&["AC"], 1), b"AA")[0].masks()), [0, 1]);

    let explanation = check_naively(query(&["ACAC"], 1), b"AAACA").remove(0);
    assert_eq!(starts(explanation.masks()), [0, 1, 2]);
    assert_eq!(starts(explanation.graph(usize::MAX).masks()).len(), 2);
}

#[test]
fn long_patterns_are_masked_and_keep_their_edits() {
    let (mut masked, mut grown) = (0, 0);
    for seed in 0..testing::rounds(24) {
        let mut rng = testing::rng(seed);
        let (m, k) = (rng.random_range(8000..16_000), rng.random_range(1..=2));
        // A long unit, in which runs of a short one let gaps slide.
        let length = [m * 2, m / 5, m / 7][seed as usize % 3];
        let mut unit = testing::dna(&mut rng, length);
        for _ in 0..rng.random_range(0..4) {
            let (at, period) = (rng.random_range(0..length - 300), rng.random_range(1..4));
            let run = testing::repeat(&unit[at..at + period], 300);
            unit[at..at + 300].copy_from_slice(&run);
        }
        let errors = rng.random_range(0..=k);
        let pattern = testing::mutate(&mut rng, &testing::repeat(&unit, m), errors, Metric::Edit);
        let text = testing::mutate(&mut rng, &testing::repeat(&unit, m + m / 2), k - errors, Metric::Edit);
        let query = with!(query(&[pattern], k), seed = seed);
        let explanations = check(query.clone(), &text, &classical_occurrences(query, &text));
        masked += usize::from(explanations[0].masked(Side::Pattern) > 0);
        grown += usize::from(explanations[0].selected().len() > 2);
    }
    assert!(masked >= 8 && grown >= 8, "{masked} were masked, and S grew in {grown}");
}
