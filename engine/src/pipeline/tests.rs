//! The whole pipeline against the definition of an occurrence.

use std::collections::HashMap;

use rand::RngExt;

use super::*;
use crate::Metric;
use crate::alignment::{Alignment, align, align_mismatches};
use crate::equations::{Symbol, Xslp};
use crate::pillar::{Fragment, Pillar, Slices};
use crate::progression::{Occurrence, Series};
use crate::quantum::always_missing;
use crate::testing::{self, Family, Instance};

const METRICS: [Metric; 2] = [Metric::Mismatch, Metric::Edit];

fn settings(metric: Metric, k: usize, seed: u64) -> Settings {
    Settings { k, metric, verifier: Verifier::Auto, seed, stream: 0, error: 1e-9 }
}

fn outcomes(pipeline: &Pipeline, text: &[u8]) -> Vec<Outcome> {
    (0..pipeline.windows(text.len())).map(|window| pipeline.run(Letters::Narrow(text), 0, window)).collect()
}

fn hits(pattern: &[u8], text: &[u8], settings: Settings) -> Vec<Occurrence> {
    let outcomes = outcomes(&Pipeline::new(Letters::Narrow(pattern), settings), text);
    outcomes.iter().flat_map(|outcome| Series::expand(&outcome.hits)).collect()
}

fn queries(pattern: &[u8], text: &[u8], settings: Settings) -> u64 {
    let pipeline = Pipeline::new(Letters::Narrow(pattern), settings);
    let outcomes = outcomes(&pipeline, text);
    assert!(outcomes.iter().any(|outcome| !outcome.hits.is_empty()));
    outcomes.iter().fold(pipeline.analysis_cost(), |cost, outcome| cost + outcome.cost).total()
}

fn true_alignment(metric: Metric, pattern: &[u8], text: &[u8], hit: Occurrence) -> Option<Alignment> {
    let mut strings = Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) };
    let (x, y) = (strings.whole(Side::Pattern), Fragment::new(Side::Text, hit.start..hit.end));
    let align = if metric == Metric::Edit { align } else { align_mismatches };
    align(&mut strings, x, y, hit.distance)
}

fn symbols(masks: &Xslp, side: Side) -> Vec<Symbol> {
    (0..masks.len(side)).map(|at| masks.symbol(side, at)).collect()
}

/// Checks every window's hits, alignments and masks, and returns the explanations of those with hits.
fn check(pattern: &[u8], text: &[u8], settings: Settings, expected: &[Occurrence]) -> Vec<Explanation> {
    let (pipeline, shown) = (Pipeline::new(Letters::Narrow(pattern), settings), String::from_utf8_lossy);
    let context = || format!("{settings:?}: {} in {}", shown(pattern), shown(text));
    let (mut explanations, mut count) = (Vec::new(), 0);
    for (window, outcome) in outcomes(&pipeline, text).into_iter().enumerate() {
        let starts = pipeline.starts(text.len(), window);
        let expected = Vec::from_iter(expected.iter().copied().filter(|hit| starts.contains(&hit.start)));
        assert_eq!(Series::expand(&outcome.hits), expected, "{}", context());
        count += expected.len();
        if expected.is_empty() {
            continue;
        }
        let explanation = pipeline.explain(Letters::Narrow(text), 0, window);
        assert_eq!(explanation.cost(), pipeline.analysis_cost() + outcome.cost, "{}", context());
        assert_eq!(
            explanation.steps().iter().filter(|step| step.depth == 0).map(|step| step.queries).sum::<u64>(),
            explanation.cost().total()
        );
        assert!(explanation.selected().len() <= 3 + pattern.len().ilog2() as usize, "{}", context());
        let mut masks = &explanation.masks().strings;
        let matcher = crate::pillar::Matcher::new(&mut masks, settings.metric, settings.k);
        let masked = matcher.find(&mut masks, 0..starts.len()).into_iter().map(|series| series.shifted(starts.start));
        assert_eq!(Series::expand(&Vec::from_iter(masked)), expected, "{}", context());
        for &hit in expected.iter().step_by(expected.len().div_ceil(5)) {
            let alignment = true_alignment(settings.metric, pattern, text, hit);
            assert_eq!(Some(outcome.alignment(hit)), alignment, "{}", context());
            assert_eq!(Some(explanation.alignment(hit)), alignment, "{}", context());
        }
        let mut meanings = HashMap::new();
        let both = symbols(masks, Side::Pattern).into_iter().chain(symbols(masks, Side::Text));
        for (symbol, &letter) in both.zip(pattern.iter().chain(&text[explanation.window()])) {
            let meaning = if let Symbol::Letter(kept) = symbol { kept as u8 } else { letter };
            assert_eq!(*meanings.entry(symbol).or_insert(meaning), letter, "{}", context());
        }
        explanations.push(explanation);
    }
    assert_eq!(count, expected.len(), "{}", context());
    explanations
}

fn check_naively(pattern: &[u8], text: &[u8], settings: Settings) -> Vec<Explanation> {
    check(pattern, text, settings, &testing::occurrences(settings.metric, pattern, text, settings.k))
}

#[test]
fn all_tiny_strings_give_the_right_hits_and_masks() {
    let strings = testing::all_strings(b"ab", 5);
    for (metric, pattern) in METRICS.into_iter().flat_map(|metric| strings[1..31].iter().map(move |p| (metric, p))) {
        for (text, k) in strings.iter().flat_map(|text| [0, 1, 2, 5].map(|k| (text, k))) {
            check_naively(pattern, text, settings(metric, k, 0));
        }
    }
}

#[test]
fn the_shortest_patterns_with_breaks_give_the_right_hits() {
    let strings = testing::all_strings(b"ab", 9);
    let mut rng = testing::rng(0);
    for (metric, pattern) in METRICS.into_iter().flat_map(|metric| strings[255..].iter().map(move |p| (metric, p))) {
        let text = [&pattern[..rng.random_range(0..6)], &testing::mutate(&mut rng, pattern, 1, metric), &pattern[3..]]
            .concat();
        let explanations = check_naively(pattern, &text, settings(metric, 1, 0));
        assert!(!explanations.is_empty() && explanations.iter().all(|found| found.case() == Case::Breaks));
    }
}

#[test]
fn every_case_of_the_analysis_gives_the_right_hits_and_masks() {
    for metric in METRICS {
        let mut cases = HashMap::new();
        for (family, seed) in Family::ALL.into_iter().flat_map(|f| (0..testing::rounds(24)).map(move |seed| (f, seed)))
        {
            let Instance { pattern, text, k } = family.instance(&mut testing::rng(seed), metric);
            let verifier = [Verifier::Auto, Verifier::Exact, Verifier::Gap][seed as usize % 3];
            if let Some(found) =
                check_naively(&pattern, &text, Settings { verifier, ..settings(metric, k, seed) }).pop()
            {
                *cases.entry(found.case()).or_insert(0) += 1;
            }
        }
        assert!(
            [Case::Breaks, Case::Regions, Case::Periodic].iter().all(|case| cases[case] >= 6),
            "{metric}: {cases:?}"
        );
    }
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
        let mut strings = Slices { pattern: Letters::Narrow(&pattern), text: Letters::Narrow(&text) };
        let table = crate::pillar::Diagonals::new(
            &mut strings,
            Fragment::new(Side::Pattern, 0..pattern.len()),
            Fragment::new(Side::Text, 0..text.len()),
            0..text.len(),
            k,
        );
        let expected: Vec<_> = table.distances().map(|start| table.occurrence(&mut strings, start)).collect();
        let explanations = check(&pattern, &text, settings(Metric::Edit, k, seed), &expected);
        masked += usize::from(explanations[0].masked(Side::Pattern) > 0);
        grown += usize::from(explanations[0].selected().len() > 2);
    }
    assert!(masked >= 8 && grown >= 8, "{masked} were masked, and S grew in {grown}");
}

#[test]
fn without_the_cover_starts_would_be_lost() {
    for (pattern, text, starts) in [(&b"ab"[..], &b"aa"[..], [0, 1].as_slice()), (b"abab", b"aaaba", &[0, 1, 2])] {
        let explanation = check_naively(pattern, text, settings(Metric::Edit, 1, 0)).remove(0);
        let found = |masks: &Xslp| {
            let found =
                testing::occurrences(Metric::Edit, &symbols(masks, Side::Pattern), &symbols(masks, Side::Text), 1);
            Vec::from_iter(found.iter().map(|hit| hit.start))
        };
        assert_eq!(found(&explanation.masks().strings), starts);
    }
    let (pattern, text) = (b"abab", b"aaaba");
    let explanation = check_naively(pattern, text, settings(Metric::Edit, 1, 0)).remove(0);
    let bare = explanation.graph(usize::MAX).masks().strings.clone();
    assert_eq!(
        testing::occurrences(Metric::Edit, &symbols(&bare, Side::Pattern), &symbols(&bare, Side::Text), 1).len(),
        2
    );
}

fn planted(seed: u64, m: usize, k: usize, metric: Metric) -> (Vec<u8>, Vec<u8>) {
    let mut rng = testing::rng(seed);
    let text = testing::dna(&mut rng, m + m / 2);
    (testing::mutate(&mut rng, &text[m / 8..m / 8 + m], k, metric), text)
}

#[test]
fn a_device_that_always_misses_loses_hits_and_never_panics() {
    for metric in METRICS {
        let (pattern, text) = planted(0, 2000, 2, metric);
        assert!(!hits(&pattern, &text, settings(metric, 2, 0)).is_empty());
        assert_eq!(always_missing(|| hits(&pattern, &text, settings(metric, 2, 0))), []);

        let wrong = (0..testing::rounds(60)).filter(|&seed| {
            let Instance { pattern, text, k } =
                Family::ALL[seed as usize % 5].instance(&mut testing::rng(seed), metric);
            let pipeline = always_missing(|| Pipeline::new(Letters::Narrow(&pattern), settings(metric, k, seed)));
            let explain = |window| pipeline.explain(Letters::Narrow(&text), 0, window);
            let explanations = always_missing(|| Vec::from_iter((0..pipeline.windows(text.len())).map(explain)));
            let found = explanations.iter().flat_map(|explanation| explanation.occurrences());
            !found.eq(testing::occurrences(metric, &pattern, &text, k))
        });
        assert!(wrong.count() >= 15);
    }
}

#[test]
fn a_loose_error_bound_is_kept_and_does_miss() {
    let mut misses = 0;
    for (metric, runs) in [(Metric::Mismatch, 3000), (Metric::Edit, 300)] {
        let (pattern, text) = planted(1, 600, 2, Metric::Mismatch);
        let expected = testing::occurrences(metric, &pattern, &text, 2);
        let error = 0.5;
        let wrong = (0..runs)
            .filter(|&seed| hits(&pattern, &text, Settings { error, ..settings(metric, 2, seed) }) != expected);
        let wrong = wrong.count();
        assert!((wrong as f64) < error * runs as f64 / 10.0, "{metric}: {wrong}");
        misses += wrong;
    }
    assert!(misses > 0);
}

#[test]
fn existence_is_decided_over_the_windows() {
    for (metric, errors) in METRICS.into_iter().flat_map(|metric| [(metric, 2), (metric, 30)]) {
        let text = testing::dna(&mut testing::rng(0), 20_000);
        let pattern = testing::mutate(&mut testing::rng(1), &text[9000..9200], errors, metric);
        let (pipeline, mut tally) =
            (Pipeline::new(Letters::Narrow(&pattern), settings(metric, 2, 0)), Tally::default());
        (0..pipeline.windows(text.len())).for_each(|window| tally += pipeline.probe(Letters::Narrow(&text), 0, window));
        let (found, cost) = pipeline.decide(tally);
        assert_eq!(found, errors == 2);
        assert!(cost.total() > 0 && cost.total() == cost.of(Stage::Amplification));
    }
}

#[test]
fn deciding_pays_for_a_circuit_that_could_accept() {
    let pattern = testing::repeat(b"CCCTAA", 6000);
    let pipeline = Pipeline::new(Letters::Narrow(&pattern), settings(Metric::Mismatch, 2, 0));
    let mut text = testing::dna(&mut testing::rng(0), 100_000);
    let decide = |text: &[u8]| {
        let mut tally = Tally::default();
        (0..pipeline.windows(text.len())).for_each(|window| tally += pipeline.probe(Letters::Narrow(text), 0, window));
        pipeline.decide(tally)
    };
    let (absent, without) = decide(&text);
    text[50_000..56_000].copy_from_slice(&pattern);
    let (present, with) = decide(&text);
    assert!(!absent && present && without.is_modelled());
    assert!(2 * without.total() > with.total(), "{without:?} against {with:?}");
}

#[test]
fn direct_windows_read_each_letter_once() {
    let text = testing::dna(&mut testing::rng(0), 1000);
    for metric in METRICS {
        assert_eq!(queries(&text[500..520], &text, settings(metric, 3, 0)), 1020);
    }
}

#[test]
fn crowds_of_near_misses_and_runs_inside_the_period_stay_near_the_cost_of_reading() {
    let (mut rng, m, k) = (testing::rng(0), 1 << 18, 8);
    let tandem = testing::dna(&mut rng, m / 64 / k);
    let run = [vec![b'A'; m / 256 / k], vec![b'C']].concat();
    for (metric, unit, errors) in [(Metric::Mismatch, tandem, 2 * k), (Metric::Edit, run, k / 2)] {
        let pattern = testing::mutate(&mut rng, &testing::repeat(&unit, m), errors, metric);
        let pipeline = Pipeline::new(Letters::Narrow(&pattern), Settings { error: 1e-3, ..settings(metric, k, 0) });
        let cost = pipeline.analysis_cost() + outcomes(&pipeline, &testing::repeat(&unit, m + m / 2))[0].cost;
        assert!(cost.total() < 5 * m as u64, "{metric}: {cost:?}");
    }
}

#[test]
fn queries_grow_as_the_root_of_m_and_fall_below_reading() {
    for metric in METRICS {
        let [small, large] = [1 << 15, 1 << 19].map(|m| {
            let (pattern, text) = planted(2, m, 4, metric);
            queries(&pattern, &text, Settings { error: 1e-3, ..settings(metric, 4, 0) }) as f64
        });
        assert!((0.4..0.65).contains(&(large / small).log(16.0)), "{metric}: {small} to {large}");
        assert!(large < 2.5 * f64::from(1 << 19), "{metric}: {large}");
    }
}

#[test]
fn a_seed_fixes_the_run() {
    let (pattern, text) = planted(3, 3000, 3, Metric::Edit);
    let [a, b, other] = [7, 7, 8].map(|seed| queries(&pattern, &text, settings(Metric::Edit, 3, seed)));
    assert!(a == b && a != other);
}
