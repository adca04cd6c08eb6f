//! The closed forms against the state vector, and the sampled outcomes against the closed forms.

use std::f64::consts::PI;

use num_complex::Complex64;
use rand::RngExt;

use super::circuit::{Circuit, inverse_gamma};
use super::counting::{draw_outcome, fejer};
use super::predicate::Marks;
use super::*;
use crate::pillar::{Side, Slices};
use crate::{Letters, testing};

fn oracle<'a>(seed: u64, error: f64, pattern: &'a [u8], text: &'a [u8]) -> Oracle<'a> {
    let strings = crate::pillar::Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) };
    simulate(strings, Setup { stream: [seed, 0, 0, 0], error, known: KnownLetters::default() }, |oracle| oracle).0
}

fn differ(oracle: &Oracle<'_>) -> Predicate<'static> {
    Predicate::Differ(oracle.whole(Side::Pattern), oracle.whole(Side::Text))
}

/// `size` letters A, with a C at each of the `marked` positions.
fn marked_at(size: usize, marked: &[usize]) -> Vec<u8> {
    (0..size).map(|at| if marked.contains(&at) { b'C' } else { b'A' }).collect()
}

fn assert_close(got: f64, expected: f64) {
    assert!((got - expected).abs() < 1e-9, "{got} is not {expected}");
}

/// Allows five standard deviations.
fn assert_frequency(count: usize, trials: usize, chance: f64) {
    let spread = 5.0 * (trials as f64 * chance * (1.0 - chance)).sqrt() + 1.0;
    assert!((count as f64 - trials as f64 * chance).abs() <= spread, "{count} of {trials} for a chance of {chance}");
}

#[test]
fn grover_follows_its_closed_form() {
    for (size, count) in [(1, 1), (4, 1), (37, 0), (37, 5), (1000, 1), (1000, 750), (1 << 16, 3)] {
        let mut state = StateVector::uniform(size);
        for iterations in 0..30 {
            let expected = Circuit::Grover { iterations }.success(count as f64 / size as f64);
            assert_close(state.success(|index| index < count), expected);
            let shares = state.0[..count].iter().map(|amplitude| amplitude.norm_sqr());
            shares.for_each(|share| assert_close(share, expected / count as f64));
            state.grover(|index| index < count);
        }
    }
}

#[test]
fn fixed_point_search_follows_its_closed_form_and_keeps_its_bound() {
    for (size, error) in [(2, 0.3), (50, 0.1), (50, 1e-6), (1024, 1e-3)] {
        let circuit = Circuit::fixed_point(size, error);
        let l = circuit.iterations();
        let length = (2 * l + 1) as f64;
        assert!(length <= (2.0 / error.sqrt()).ln() * (size as f64).sqrt() + 2.0);
        let sine = (1.0 - inverse_gamma(length, error).powi(-2)).sqrt();
        let alpha = |j: u64| 2.0 * (1.0 / ((2.0 * PI * j as f64 / length).tan() * sine)).atan();
        for count in [0, 1, 2, size / 2, size] {
            let mut state = StateVector::uniform(size);
            (1..=l).for_each(|j| state.iterate(|index| index < count, alpha(j), -alpha(l - j + 1)));
            assert_close(state.success(|index| index < count), circuit.success(count as f64 / size as f64));
        }
        assert!((1..=size).all(|count| circuit.success(count as f64 / size as f64) >= 1.0 - error - 1e-12));
    }
}

fn counting_chance(steps: u64, share: f64, outcome: u64) -> f64 {
    let angle = share.sqrt().asin();
    (fejer(steps, angle, outcome) + fejer(steps, -angle, outcome)) / 2.0
}

#[test]
fn counting_follows_its_closed_form() {
    for (size, count, steps) in [(16, 0, 8), (16, 8, 8), (16, 16, 7), (100, 7, 32), (257, 1, 45)] {
        // The control register holds t beside G^t|s⟩, and is then Fourier transformed.
        let mut state = StateVector::uniform(size);
        let mut powers = Vec::new();
        for _ in 0..steps {
            powers.push(state.clone());
            state.grover(|index| index < count);
        }
        for outcome in 0..steps {
            let turn = |t: usize| Complex64::cis(-2.0 * PI * (t as u64 * outcome) as f64 / steps as f64);
            let amplitude =
                |index: usize| powers.iter().enumerate().map(|(t, state)| turn(t) * state.0[index]).sum::<Complex64>();
            let chance: f64 = (0..size).map(|index| (amplitude(index) / steps as f64).norm_sqr()).sum();
            assert_close(chance, counting_chance(steps, count as f64 / size as f64, outcome));
        }
    }
}

#[test]
fn sampled_outcomes_follow_the_closed_forms() {
    let (mut device, trials) = (Device::new([1, 2, 3, 4], 0.1), 20_000);
    for circuit in
        [Circuit::Grover { iterations: 0 }, Circuit::Grover { iterations: 9 }, Circuit::fixed_point(200, 0.3)]
    {
        let before = device.cost().total();
        let hits = (0..trials).filter(|_| device.run(circuit, 3, 200, 5)).count();
        assert_frequency(hits, trials, circuit.success(0.015));
        assert_eq!(device.cost().total() - before, trials as u64 * circuit.iterations() * 2 * 5);
    }
    for (steps, share) in [(16, 0.1_f64), (13, 0.7), (9, 0.0), (9, 1.0)] {
        let mut counts = vec![0; steps as usize];
        (0..trials).for_each(|_| counts[draw_outcome(device.coins(), steps, share.sqrt().asin()) as usize] += 1);
        (0..steps).for_each(|y| assert_frequency(counts[y as usize], trials, counting_chance(steps, share, y)));
    }
}

#[test]
fn a_measured_index_is_uniform_among_the_marked() {
    for marked in [&[3, 64, 999][..], &Vec::from_iter((0..1000).step_by(25))] {
        let (pattern, text, trials) = (marked_at(1000, &[]), marked_at(1000, marked), 3000);
        let first = |seed| {
            let mut oracle = oracle(seed, 1e-9, &pattern, &text);
            oracle.listing(differ(&oracle), 0..1000).next(&mut oracle)
        };
        let found: Vec<_> = (0..trials).filter_map(first).collect();
        for index in marked {
            let count = found.iter().filter(|&found| found == index).count();
            assert_frequency(count, trials as usize, 1.0 / marked.len() as f64);
        }
    }
}

#[test]
fn marks_agree_with_the_predicate_at_every_offset() {
    let mut rng = testing::rng(0);
    let (pattern, text) =
        (testing::random(&mut rng, &[0, 0x80, 0xff], 300), testing::random(&mut rng, &[0, 0x80], 300));
    let mut oracle = oracle(0, 0.1, &pattern, &text);
    let strings = Slices { pattern: Letters::Narrow(&pattern), text: Letters::Narrow(&text) };
    let columns = [[(0, '\0'), (9, '\u{80}')], [(0, '\0'), (9, '語')]];
    let shows = columns.each_ref().map(|columns| Predicate::Shows(oracle.whole(Side::Text), columns));
    let rows = [0, 50, 7].map(|skip| Row { text: oracle.whole(Side::Text).skip(skip), columns: columns[0].to_vec() });
    for predicate in [differ(&oracle), shows[0], shows[1], Predicate::ShowsRow(&rows, 97)] {
        for start in 0..140 {
            let mut marks = Marks::new(&strings, predicate, start..291);
            let part = start + start / 2..290 - start / 2;
            marks.restrict(part.clone());
            assert_eq!(marks.count(), part.filter(|&index| oracle.holds(predicate, index)).count());
            assert!(marks.count() == 0 || oracle.holds(predicate, marks.draw_marked(&mut rng)));
        }
    }
}

#[test]
fn searches_find_all_the_first_and_the_last() {
    for seed in 0..testing::rounds(200) {
        let mut rng = testing::rng(seed);
        let size = rng.random_range(1..[40, 400, 6000][seed as usize % 3]);
        let mut marked: Vec<usize> = (0..rng.random_range(0..6)).map(|_| rng.random_range(0..size)).collect();
        marked.extend((0..size).filter(|_| seed % 7 == 0 && size < 400));
        marked.sort_unstable();
        marked.dedup();
        let (pattern, text) = (marked_at(size, &[]), marked_at(size, &marked));
        let fresh = || oracle(seed, 1e-9, &pattern, &text);
        let (mut oracle, predicate) = (fresh(), differ(&fresh()));
        let mut listing = oracle.listing(predicate, 0..size);
        let mut all = Vec::from_iter(std::iter::from_fn(|| listing.next(&mut oracle)));
        all.sort_unstable();
        assert_eq!(all, marked);
        assert_eq!(fresh().nearest(predicate, 0..size, Direction::Forward), marked.first().copied());
        assert_eq!(fresh().nearest(predicate, 0..size, Direction::Backward), marked.last().copied());
    }
}

#[test]
fn the_first_marked_index_costs_the_root_of_its_distance() {
    let pattern = vec![b'A'; 1 << 20];
    let cost = |distance: usize| {
        let text = marked_at(pattern.len(), &[distance]);
        let run = |seed| {
            let mut oracle = oracle(seed, 1e-3, &pattern, &text);
            assert_eq!(oracle.nearest(differ(&oracle), 0..text.len(), Direction::Forward), Some(distance));
            oracle.device.cost().total()
        };
        (0..8).map(run).sum::<u64>() as f64
    };
    let exponent = (cost(1 << 18) / cost(1 << 12)).log(64.0);
    assert!((0.4..0.6).contains(&exponent), "{exponent}");
}

#[test]
fn a_letter_is_charged_once_and_a_known_side_halves_a_search() {
    let letters = vec![b'A'; 10_000];
    let mut reader = oracle(0, 1e-3, &letters, &letters);
    assert_eq!([reader.read(Side::Text, 5), reader.read(Side::Text, 5)], ['A', 'A']);
    assert_eq!(reader.device.cost().total(), 1);
    reader.read_all(reader.whole(Side::Text));
    assert_eq!(reader.device.cost().total(), 10_000);

    let certify = |mut oracle: Oracle<'_>| {
        let before = oracle.device.cost().total();
        assert_eq!(oracle.listing(differ(&oracle), 0..10_000).next(&mut oracle), None);
        oracle.device.cost().total() - before
    };
    let blind = certify(oracle(0, 1e-3, &letters, &letters));
    assert!(blind > 4 * Circuit::fixed_point(10_000, 1e-3).iterations());
    assert_eq!(blind, 2 * certify(reader));
}

#[test]
fn the_error_budget_is_never_overdrawn() {
    let mut device = Device::new([0; 4], 0.01);
    let spent: f64 = (0..100_000).map(|_| device.allow_error()).sum();
    assert!((0.0099..=0.01).contains(&spent), "{spent}");
}

#[test]
fn swapping_an_oracle_for_another_hides_no_query() {
    let strings = crate::pillar::Slices { pattern: Letters::Narrow(b"GATTACA"), text: Letters::Narrow(b"") };
    let setup = Setup { stream: [0; 4], error: 0.1, known: KnownLetters::default() };
    let (shown, cost) = simulate(strings, setup, |mut given| {
        let mut taken = std::mem::replace(&mut given, oracle(0, 0.1, b"", b""));
        taken.read_all(taken.whole(Side::Pattern));
        given.cost().total()
    });
    assert_eq!((shown, cost.total()), (0, 7));
}
