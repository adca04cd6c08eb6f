//! The routes that ordinary inputs do not take: the anchor recursion, the search over blocks and the gap tester.

use super::*;
use crate::pillar::{Diagonals, Pillar, Side, Slices};
use crate::pipeline::tests::windows;
use crate::pipeline::{Briefing, Case, Explanation, Settings};
use crate::progression::Occurrence;
use crate::quantum::{KnownLetters, Setup, Stage, simulate};
use crate::simulation::Simulation;
use crate::subroutines::{Equalities, OraclePillar};
use crate::{Letters, Metric, testing};

fn settings(k: usize, verifier: Verifier) -> Settings {
    Settings { k, metric: Metric::Edit, verifier, seed: 0, stream: 0, error: 1e-6 }
}

/// The first window, whose hits must be those of Landau–Vishkin on the plain strings.
fn checked(pattern: &[u8], text: &[u8], settings: Settings) -> Explanation {
    let mut plain = Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) };
    let simulation = Simulation::new(plain.pattern, settings);
    let (window, letters) = windows(&simulation, text)[0];
    let explanation = simulation.explain(window, letters, &Briefing::Unscouted);
    let (x, y) = (plain.whole(Side::Pattern), plain.whole(Side::Text));
    let table = Diagonals::new(&mut plain, x, y, explanation.starts(), settings.k);
    let expected: Vec<Occurrence> = table.distances().map(|start| table.occurrence(&mut plain, start)).collect();
    assert!(!expected.is_empty());
    assert_eq!(explanation.occurrences(), expected);
    explanation
}

/// A run over all of `text` that has learned nothing yet.
fn open<'a>(pattern: &'a [u8], text: &'a [u8], settings: Settings) -> WindowRun<'a> {
    let strings = Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) };
    let setup = Setup { stream: [0; 4], error: settings.error / 4.0, known: KnownLetters::default() };
    let (oracle, _) = simulate(strings, setup, |oracle| oracle);
    WindowRun::new(OraclePillar::new(oracle, Equalities::default()), settings, pattern.len() / 2 + 1)
}

fn says(explanation: &Explanation, words: &str) -> bool {
    explanation.steps().iter().any(|step| step.sentence().contains(words))
}

/// A pattern whose breaks lie in noise, and whose rest is one letter with a few others, so that every diagonal has
/// long runs of matches. The text has it from 50 on, with k/2 edits.
fn sliding(m: usize, k: usize) -> (Vec<u8>, Vec<u8>) {
    let mut rng = testing::rng(0);
    let run = testing::mutate(&mut rng, &vec![b'A'; m - m / 4], k / 2, Metric::Mismatch);
    let pattern = [testing::dna(&mut rng, m / 4), run].concat();
    let copy = testing::mutate(&mut rng, &pattern, k / 2, Metric::Edit);
    (pattern, [testing::dna(&mut rng, 50), copy, testing::dna(&mut rng, 50)].concat())
}

#[test]
fn the_anchor_recursion_takes_over_where_every_diagonal_slides() {
    crate::subroutines::infer_no_periods();
    let (pattern, text) = sliding(60_000, 32);
    let explanation = checked(&pattern, &text, settings(32, Verifier::Auto));
    assert!(says(&explanation, "anchor recursion took over"));
    assert_eq!(explanation.verifier(), Some(Verifier::Exact));
}

#[test]
fn the_budget_keeps_verification_at_the_root_of_k() {
    crate::subroutines::infer_no_periods();
    let queries = |k: usize, budgeted: bool| {
        let (pattern, text) = sliding(100_000, k);
        let WindowRun { mut strings, pattern, text, .. } = open(&pattern, &text, settings(k, Verifier::Exact));
        assert!(match budgeted {
            true =>
                Aligner::new(pattern, text).nearest(&mut strings, 0..4 * k + 16, k, Direction::Forward).near().is_some(),
            false => Diagonals::new(&mut strings, pattern, text, 0..4 * k + 16, k).distances().next().is_some(),
        });
        strings.oracle.cost().total() as f64
    };
    let [budgeted, bare] = [true, false].map(|budgeted| [16, 64].map(|k| queries(k, budgeted)));
    let growth = |[small, large]: [f64; 2]| (large / small).log(4.0);
    println!("{budgeted:?}: k^{:.2}, against {bare:?}: k^{:.2}", growth(budgeted), growth(bare));
    assert!(growth(budgeted) < 0.6 && growth(bare) > 0.6 && budgeted[1] < bare[1] / 3.0, "{budgeted:?}, {bare:?}");
}

#[test]
fn ordinary_text_needs_neither_anchors_nor_a_search() {
    for (m, k) in [(100, 1), (400, 40), (3000, 3), (3000, 100), (60_000, 1), (60_000, 30)] {
        let mut rng = testing::rng(0);
        let text = testing::dna(&mut rng, m + m / 2);
        let pattern = testing::mutate(&mut rng, &text[m / 8..m / 8 + m], k, Metric::Edit);
        let explanation = checked(&pattern, &text, settings(k, Verifier::Auto));
        assert!(
            says(&explanation, "exact verifier") && !says(&explanation, "anchor") && !says(&explanation, "at once")
        );
    }
}

#[test]
fn many_blocks_are_searched_once_the_first_have_been_dear() {
    crate::subroutines::infer_no_periods();
    crate::subroutines::keep_no_witnesses();
    // Every even start matches up to the pattern's first letters. One matches those too, and its neighbours are near.
    let (m, planted) = (24_000, 1000);
    let (mut pattern, mut text) = (testing::repeat(b"AC", m), testing::repeat(b"AC", m + m / 2));
    pattern[..30].fill(b'G');
    text[planted..][..30].fill(b'G');
    // The blocks at both ends are wide, and so dear.
    let singles = (320..m / 2 - 320).map(|start| start..start + 1);
    let blocks = Vec::from_iter(std::iter::once(0..320).chain(singles).chain(std::iter::once(m / 2 - 320..m / 2)));
    for (want, start) in [(Want::First, planted - 1), (Want::Last, planted + 1)] {
        let mut window = open(&pattern, &text, Settings { error: 0.01, ..settings(1, Verifier::Exact) }).traced();
        let found = find(&mut window, &Candidates::Listed(blocks.clone()), std::iter::once(0..m), want);
        let step = window.take_steps().remove(0);
        assert!(step.modelled && step.sentence().contains("at once"), "{step:?}");
        assert_eq!(found.map(|member| member.text().start), Some(start));
    }
}

#[test]
fn the_gap_route_reads_everything_while_its_bound_is_over_a_quarter_of_m() {
    assert_eq!(gap_bound(1 << 20, 1), 71_687);
    let text = testing::dna(&mut testing::rng(0), 3000);
    let explanation = checked(&text[100..2100], &text, settings(1, Verifier::Gap));
    assert_eq!(
        (explanation.case(), explanation.cost().total()),
        (Case::Direct, explanation.cost().of(Stage::Analysis) + explanation.cost().of(Stage::Reading))
    );
    assert!(says(&explanation, "K′ = 39,431"));
}

#[test]
fn the_gap_route_runs_on_a_long_pattern_and_auto_avoids_it() {
    let (m, mut rng) = (280_000, testing::rng(0));
    // Copies overlap, so that S has to grow.
    let unit = testing::dna(&mut rng, m / 7);
    let text = testing::repeat(&unit, m + m / 2);
    let pattern = testing::mutate(&mut rng, &text[9..9 + m], 1, Metric::Edit);
    let [gap, auto] = [Verifier::Gap, Verifier::Auto].map(|verifier| checked(&pattern, &text, settings(1, verifier)));
    assert_eq!(
        (gap.case(), gap.verifier(), auto.verifier()),
        (Case::Breaks, Some(Verifier::Gap), Some(Verifier::Exact))
    );
    assert!(gap.selected().len() > 2 && gap.masked(Side::Pattern) > m / 2);
    assert!(gap.steps().iter().any(|step| step.title() == "Search with neutral inputs" && step.modelled));
    assert!(gap.cost().of(Stage::Reading) == 0 && auto.cost().total() < gap.cost().total());
}
