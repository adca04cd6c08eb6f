//! What only the simulation itself shows: each window's own queries, and a device that is made to miss.

use rand::RngExt;

use super::*;
use crate::pillar::Slices;
use crate::progression::{Occurrence, Series};
use crate::quantum::always_missing;
use crate::simulation::Simulation;
use crate::testing::{self, Family, Instance};
use crate::{Letters, Metric};

const METRICS: [Metric; 2] = [Metric::Mismatch, Metric::Edit];

fn settings(metric: Metric, k: usize, seed: u64) -> Settings {
    Settings { k, metric, verifier: Verifier::Auto, seed, stream: 0, error: 1e-9 }
}

/// The windows of a text, each with its letters.
pub(super) fn windows<'a>(simulation: &Simulation, text: &'a [u8]) -> Vec<(Window, Letters<'a>)> {
    let tiling = simulation.tiling(text.len());
    let windows = (0..tiling.len()).map(|index| Window { record: 0, tiling, index });
    windows.map(|window| (window, Letters::Narrow(&text[window.span()]))).collect()
}

fn runs(simulation: &Simulation, text: &[u8]) -> Vec<(Outcome, Cost)> {
    windows(simulation, text)
        .into_iter()
        .map(|(window, letters)| simulation.run(window, letters, &Briefing::Unscouted))
        .collect()
}

fn decide(simulation: &Simulation, text: &[u8]) -> (bool, Cost) {
    let mut tally = Tally::default();
    windows(simulation, text)
        .into_iter()
        .for_each(|(window, letters)| tally += simulation.probe(window, letters, &(0..0)));
    simulation.decide(tally)
}

fn hits(pattern: &[u8], text: &[u8], settings: Settings) -> Vec<Occurrence> {
    let runs = runs(&Simulation::new(Letters::Narrow(pattern), settings), text);
    runs.iter().flat_map(|(outcome, _)| Series::expand(&outcome.hits)).collect()
}

fn queries(pattern: &[u8], text: &[u8], settings: Settings) -> u64 {
    let simulation = Simulation::new(Letters::Narrow(pattern), settings);
    let runs = runs(&simulation, text);
    assert!(runs.iter().any(|(outcome, _)| !outcome.hits.is_empty()));
    runs.iter().fold(simulation.analysis_cost(), |total, (_, cost)| total + *cost).total()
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
            let simulation = always_missing(|| Simulation::new(Letters::Narrow(&pattern), settings(metric, k, seed)));
            let explain = |(window, letters)| simulation.explain(window, letters, &Briefing::Unscouted);
            let explanations = always_missing(|| Vec::from_iter(windows(&simulation, &text).into_iter().map(explain)));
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
        let (found, cost) = decide(&Simulation::new(Letters::Narrow(&pattern), settings(metric, 2, 0)), &text);
        assert_eq!(found, errors == 2);
        assert!(cost.total() > 0 && cost.total() == cost.of(Stage::Amplification));
    }
}

#[test]
fn deciding_costs_the_same_on_every_text_whose_windows_keep_to_the_budget() {
    let dna = |seed, n| testing::dna(&mut testing::rng(seed), n);
    let patterns = [dna(0, 20), dna(0, 2000), testing::repeat(b"CCCTAA", 3000)];
    for (pattern, metric) in patterns.iter().flat_map(|pattern| METRICS.map(|metric| (pattern, metric))) {
        let (simulation, n) = (Simulation::new(Letters::Narrow(pattern), settings(metric, 2, 0)), 20 * pattern.len());
        let texts = [dna(1, n), dna(2, n), vec![b'N'; n]];
        let [first, second, third] = texts.each_ref().map(|text| decide(&simulation, text));
        assert!(!first.0 && first.1.is_modelled());
        assert_eq!([second, third], [first; 2], "{metric}, m = {}", pattern.len());
    }
}

/// A tandem repeat as the pattern, and random DNA with one stretch of the repeat that has so many `flaws`.
fn flawed_stretch(m: usize, n: usize, flaws: usize) -> (Vec<u8>, Vec<u8>) {
    let mut rng = testing::rng(0);
    let (pattern, mut text) = (testing::repeat(&testing::dna(&mut rng, 20), m), testing::dna(&mut rng, n));
    text[n / 2..][..m].copy_from_slice(&testing::mutate(&mut rng, &pattern, flaws, Metric::Mismatch));
    (pattern, text)
}

#[test]
fn a_dear_window_is_run_in_full_and_decides_rightly_within_a_loose_error() {
    let (error, seeds, mut misses) = (0.9, 400, 0);
    for flaws in [2, 5] {
        let (pattern, text) = flawed_stretch(600, 4000, flaws);
        for seed in 0..seeds {
            let simulation =
                Simulation::new(Letters::Narrow(&pattern), Settings { error, ..settings(Metric::Mismatch, 2, seed) });
            if seed == 0 {
                let overruns = windows(&simulation, &text)
                    .into_iter()
                    .filter(|&(window, letters)| simulation.probe(window, letters, &(0..0)).overruns());
                assert!(overruns.count() > 0);
            }
            misses += usize::from(decide(&simulation, &text).0 != (flaws == 2));
        }
    }
    assert!((misses as f64) < error * seeds as f64 / 10.0, "{misses}");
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
        let simulation = Simulation::new(Letters::Narrow(&pattern), Settings { error: 1e-3, ..settings(metric, k, 0) });
        let cost = simulation.analysis_cost() + runs(&simulation, &testing::repeat(&unit, m + m / 2))[0].1;
        assert!(cost.total() < 5 * m as u64, "{metric}: {cost:?}");
    }
}

/// The first window of a tandem repeat, with so many flaws in the pattern and in the text that every start covers.
fn near_miss(m: usize, flaws: [usize; 2], settings: Settings) -> Explanation {
    let mut rng = testing::rng(0);
    let repeat = testing::repeat(&testing::dna(&mut rng, m / 128 / settings.k + 1), m + m / 2);
    let pattern = testing::mutate(&mut rng, &repeat[..m], flaws[0], settings.metric);
    let middle = testing::mutate(&mut rng, &repeat[m / 2..m], flaws[1], settings.metric);
    let text = [&repeat[..m / 2], &middle, &repeat[m..]].concat();
    let simulation = Simulation::new(Letters::Narrow(&pattern), Settings { error: 1e-3, ..settings });
    let (window, letters) = windows(&simulation, &text)[0];
    let explanation = simulation.explain(window, letters, &Briefing::Unscouted);
    assert!(explanation.occurrences().is_empty());
    explanation
}

#[test]
fn a_witness_rejects_a_crowd_of_near_misses_for_less_than_reading() {
    let m = 1 << 18;
    for (metric, k) in METRICS.into_iter().flat_map(|metric| [(metric, 2), (metric, 8)]) {
        for flaws in [[0, k + 1], [k + 1, 0], [k / 2, k / 2 + 1], [0, 11 * k]] {
            let explanation = near_miss(m, flaws, settings(metric, k, 0));
            assert!(explanation.cost().total() < 5 * m as u64 / 2, "{metric} {flaws:?}: {:?}", explanation.cost());
            assert!(explanation.steps().iter().any(|step| step.sentence().contains("enough to reject")));
        }
    }
}

#[test]
fn auto_rejects_near_misses_far_more_cheaply_than_the_gap_test() {
    let [auto, gap] = [Verifier::Auto, Verifier::Gap].map(|verifier| {
        let settings = Settings { verifier, ..settings(Metric::Mismatch, 8, 0) };
        near_miss(1 << 16, [0, 88], settings).cost().of(Stage::Verification)
    });
    assert!(100 * auto < gap, "{auto} against {gap}");
}

#[test]
fn auto_turns_to_the_gap_test_where_listing_costs_more() {
    // Rejecting one candidate takes k + 1 searches, and the gap test gets shorter as k grows.
    let (mut rng, m, k) = (testing::rng(0), 1 << 20, 1000);
    let pattern = testing::repeat(b"AC", m);
    let text = testing::mutate(&mut rng, &testing::repeat(b"AC", m + 4), 11 * k, Metric::Mismatch);
    let strings = Slices { pattern: Letters::Narrow(&pattern), text: Letters::Narrow(&text) };
    let setup = crate::quantum::Setup { stream: [0; 4], error: 0.01, known: KnownLetters::default() };
    let (used, _) = crate::quantum::simulate(strings, setup, |oracle| {
        let strings = OraclePillar::new(oracle, Equalities::default());
        let mut window = WindowRun::new(strings, settings(Metric::Mismatch, k, 0), 5);
        assert!(mismatch::select(&mut window, &candidates::Candidates::Listed(vec![0..1, 2..3, 4..5])).is_empty());
        window.verified
    });
    assert_eq!(used, Some(Verifier::Gap));
}

#[test]
fn text_that_is_mostly_one_letter_takes_fewer_queries_than_reading() {
    let (m, k) = (1 << 18, 4);
    // Rare letters tell the breaks from their lookalikes. Where even those are too few, the breaks' text is read.
    for (one_in, share_of_reading) in [(5, 0.5), (50, 0.5), (5000, 1.5)] {
        let mut rng = testing::rng(0);
        let text = Vec::from_iter((0..m + m / 2).map(|_| if rng.random_ratio(1, one_in) { b'C' } else { b'A' }));
        for metric in METRICS {
            let pattern = testing::mutate(&mut rng, &text[m / 4..m / 4 + m], k, metric);
            let queries = queries(&pattern, &text, Settings { error: 1e-3, ..settings(metric, k, 0) });
            assert!((queries as f64) < share_of_reading * 2.5 * m as f64, "{metric}, one in {one_in}: {queries}");
        }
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
fn an_explanation_replays_the_run_of_its_window() {
    let mut hits = 0;
    for seed in 0..testing::rounds(90) {
        let (family, metric) = (Family::ALL[seed as usize % 5], METRICS[seed as usize % 2]);
        let Instance { pattern, text, k } = family.instance(&mut testing::rng(seed), metric);
        let settings = Settings { verifier: Verifier::ALL[seed as usize % 3], ..settings(metric, k, seed) };
        let simulation = Simulation::new(Letters::Narrow(&pattern), settings);
        for (window, letters) in windows(&simulation, &text) {
            let (outcome, cost) = simulation.run(window, letters, &Briefing::Unscouted);
            let explanation = simulation.explain(window, letters, &Briefing::Unscouted);
            assert_eq!(explanation.cost(), simulation.analysis_cost() + cost, "seed {seed}");
            assert_eq!(explanation.occurrences(), Series::expand(&outcome.hits), "seed {seed}");
            for hit in explanation.occurrences().into_iter().step_by(7) {
                assert_eq!(explanation.alignment(hit), outcome.alignment(hit), "seed {seed}");
                hits += 1;
            }
        }
    }
    assert!(hits > 100, "{hits}");
}
