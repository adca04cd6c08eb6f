//! The anchor recursion against the textbook table, and how its queries grow.

use rand::RngExt;

use super::*;
use crate::Metric;
use crate::pillar::{Pillar, Side};
use crate::quantum::always_missing;
use crate::subroutines::tests::{exponent, fresh, queries};
use crate::testing::{self, Rng};

/// The distance from `x` to each prefix of `y`, by the textbook table.
fn last_row(x: &[u8], y: &[u8]) -> Vec<usize> {
    let mut row = Vec::from_iter(0..=y.len());
    for (i, a) in x.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, b) in y.iter().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row
}

/// The distance and the end that a solution must have.
fn expected(row: &[usize], end: End) -> (usize, usize) {
    let ends = row.iter().copied().zip(0..row.len()).rev();
    ends.take(if end == End::Fixed { 1 } else { row.len() }).min_by_key(|&(distance, _)| distance).unwrap()
}

fn assert_true_of(alignment: &Alignment, x: &[u8], text: &[u8]) {
    let (mut row, mut column) = (0, alignment.text().start);
    for edit in alignment.edits() {
        assert_eq!(x[row..edit.pattern_pos], text[column..edit.text_pos]);
        assert!(edit.pattern_char.is_none_or(|letter| letter == char::from(x[edit.pattern_pos])));
        assert!(edit.text_char.is_none_or(|letter| letter == char::from(text[edit.text_pos])));
        (row, column) = edit.after();
    }
    assert_eq!(x[row..], text[column..alignment.text().end]);
}

/// Stretches of noise and of short periods, in which alignments can part ways.
fn patchwork(rng: &mut Rng, length: usize) -> Vec<u8> {
    let (mut letters, longest) = (Vec::new(), [8, 40, 300][rng.random_range(0..3)]);
    while letters.len() < length {
        let (period, stretch) = ([1, 2, 3, 300][rng.random_range(0..4)], rng.random_range(1..longest));
        letters.extend(testing::repeat(&testing::random(rng, b"AC", period), stretch));
    }
    letters.truncate(length);
    letters
}

fn pair(seed: u64) -> (Vec<u8>, Vec<u8>) {
    let mut rng = testing::rng(seed);
    let (length, edits) = (rng.random_range(0..[70, 400, 1200][seed as usize % 3]), rng.random_range(0..25));
    let x = if seed.is_multiple_of(4) { testing::dna(&mut rng, length) } else { patchwork(&mut rng, length) };
    let mut y = testing::mutate(&mut rng, &x, edits >> (seed % 5 / 2), Metric::Edit);
    // One long gap sends the alignment far from the diagonal.
    let (at, gap) = (rng.random_range(0..=y.len()), rng.random_range(0..12) * rng.random_range(0..2));
    match rng.random() {
        true => drop(y.splice(at..at, patchwork(&mut rng, gap))),
        false => drop(y.drain(at..y.len().min(at + gap))),
    }
    (x, y)
}

#[test]
fn alignments_are_optimal_at_either_ratio_and_either_end() {
    for seed in 0..testing::rounds(300) {
        let (x, y) = pair(seed);
        let (pattern, text, row) = ([b"GG", &x[..]].concat(), [b"TTT", &y[..]].concat(), last_row(&x, &y));
        for end in [End::Fixed, End::Free] {
            let (distance, stop) = expected(&row, end);
            for (cap, allowance) in [
                (distance, u64::MAX),
                (distance.max(1) - 1, u64::MAX),
                (usize::MAX, u64::MAX),
                (distance + 3, seed % 2 * 300),
            ] {
                let mut strings = fresh(seed, &pattern, &text);
                let (a, b) = (strings.whole(Side::Pattern).skip(2), strings.whole(Side::Text).skip(3));
                let found = Recursion::new(&mut strings, a, b, cap, allowance).run(Problem { x: a, y: b, end });
                let summary = found.as_ref().map(|found| (found.cost(), found.text()));
                assert_eq!(summary, (distance <= cap).then_some((distance, 3..3 + stop)), "{seed}, {end:?}, {cap}");
                found.inspect(|found| assert_true_of(found, &x, &text));
            }
        }
    }
}

#[test]
fn an_anchor_is_the_last_optimal_crossing_of_the_whole() {
    let mut partial = 0;
    for seed in 0..testing::rounds(600) {
        let mut rng = testing::rng(seed);
        let (length, edits) = (rng.random_range(1..500), rng.random_range(1..4));
        let x = patchwork(&mut rng, length);
        let y = testing::mutate(&mut rng, &x, edits, Metric::Edit);
        let (left, right) = x.split_at(x.len() / 2);
        let (before, row) = (last_row(left, &y), last_row(&x, &y));
        for end in [End::Fixed, End::Free] {
            let distance = expected(&row, end).0;
            let optimal = |&column: &usize| {
                before[column] <= distance
                    && before[column] + expected(&last_row(right, &y[column..]), end).0 == distance
            };
            let mut strings = fresh(seed, &x, &y);
            let problem = Problem { x: strings.whole(Side::Pattern), y: strings.whole(Side::Text), end };
            let around = Surroundings::learn(&mut strings, &mut rng, problem, distance).unwrap();
            let (column, least) = around.anchor(problem, distance).unwrap();
            assert_eq!(Some(column), (0..=y.len()).rfind(optimal), "{seed}, {end:?}");
            assert!(least <= distance);
            partial += usize::from(!around.is_whole(problem));
        }
    }
    assert!(partial > 300, "{partial}");
}

#[test]
fn missed_measurements_give_wrong_answers_but_never_a_panic() {
    let wrong = (0..testing::rounds(200)).filter(|&seed| {
        let ((x, y), end) = (pair(seed), [End::Fixed, End::Free][seed as usize % 2]);
        let mut strings = fresh(seed, &x, &y);
        let (a, b) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
        let found = always_missing(|| align_by_anchors(&mut strings, a, b, end, 40));
        found.map(|found| found.cost()) != Some(expected(&last_row(&x, &y), end).0)
    });
    assert!(wrong.count() > 20);
}

/// The queries for k edits in n letters of noise, or of one letter with k others strewn in.
fn cost(n: usize, k: usize, repetitive: bool, seed: u64) -> f64 {
    let mut rng = testing::rng(seed);
    let x = match repetitive {
        true => testing::mutate(&mut rng, &vec![b'A'; n], k, Metric::Mismatch),
        false => testing::dna(&mut rng, n),
    };
    let y = testing::mutate(&mut rng, &x, k, Metric::Edit);
    let mut strings = fresh(seed, &x, &y);
    let (a, b) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
    assert_true_of(&align_by_anchors(&mut strings, a, b, End::Free, k).unwrap(), &x, &y);
    queries(&strings)
}

#[test]
fn queries_grow_as_the_root_of_n_and_of_k() {
    for repetitive in [false, true] {
        let in_n = exponent([1 << 14, 1 << 19], |n, seed| cost(n, 4, repetitive, seed));
        let in_k = exponent([4, 64], |k, seed| cost(1 << 18, k, repetitive, seed));
        println!("repetitive: {repetitive}, n^{in_n:.2}, k^{in_k:.2}");
        assert!((0.35..0.65).contains(&in_n) && (0.3..0.75).contains(&in_k), "{repetitive}: {in_n}, {in_k}");
    }
}
