//! The test for repeats, against the textbook table.

use std::cmp::Reverse;

use rand::RngExt;

use super::*;
use crate::Metric;
use crate::alignment::Relation;
use crate::letters::LetterBuf;
use crate::testing::{self, Rng};

const METRICS: [Metric; 2] = [Metric::Edit, Metric::Mismatch];

/// Every occurrence, by the whole table. A cell has the cost of finishing from there, and the last end at that cost.
fn naive(needle: &Needle, text: &[u8], k: usize) -> Vec<Occurrence> {
    let (m, n, gaps) = (needle.len(), text.len(), needle.metric == Metric::Edit);
    let is_free = |row: usize| row < m && !needle.exact.contains(&row);
    let plus = |(cost, end): (usize, Reverse<usize>), allowed: bool| (cost + if allowed { 1 } else { m + 1 }, end);
    let mut below: Vec<_> = (0..=n).map(|end| (0, Reverse(end))).collect();
    for row in (0..m).rev() {
        let mut cells: Vec<_> = below.iter().map(|&cell| plus(cell, gaps && is_free(row))).collect();
        for column in (0..n).rev() {
            let holds = needle.relation.holds(needle.letters().at(row), text[column].into());
            let paired = if holds { below[column + 1] } else { plus(below[column + 1], is_free(row)) };
            let skipped = plus(cells[column + 1], gaps && (is_free(row) || is_free(row.wrapping_sub(1))));
            cells[column] = cells[column].min(paired).min(skipped);
        }
        below = cells;
    }
    let all =
        below.into_iter().enumerate().map(|(start, (distance, Reverse(end)))| Occurrence { start, end, distance });
    all.filter(|occurrence| occurrence.distance <= k).collect()
}

fn new_needle(pattern: &[u8], metric: Metric, exact: Range<usize>) -> Needle {
    let relation =
        if pattern.iter().all(|letter| b"ACGT".contains(letter)) { Relation::Equal } else { Relation::Iupac };
    Needle::new(LetterBuf::Narrow(pattern.to_vec()), metric, relation).with_exact_part(exact)
}

/// The occurrences, with bundles of the given period whether or not the strings have it.
fn with_period(needle: &Needle, text: Letters, k: usize, period: usize) -> Vec<Series> {
    let jumps = Jumps::with_period(needle.relation, needle.letters(), text, period);
    Repeat { needle, jumps }.occurrences(0, 0..needle.metric.starts(needle.len(), text.len(), k), k)
}

/// One of the codes that allow `base`.
fn blurred(rng: &mut Rng, base: u8) -> u8 {
    let codes: Vec<_> = b"ACGTRYWSN".iter().filter(|&&code| Relation::Iupac.holds(code.into(), base.into())).collect();
    *codes[rng.random_range(0..codes.len())]
}

struct Case {
    needle: Needle,
    text: Vec<u8>,
    k: usize,
    period: usize,
}

/// A repeat with errors, and a pattern of it: plain, with a few codes, with a unit of codes, or with codes at random.
fn case(seed: u64, metric: Metric) -> Case {
    let rng = &mut testing::rng(seed);
    let period = [1, 1, 2, 3, 6, 13, 40][rng.random_range(0..7)];
    let (unit, m, k) = (testing::dna(rng, period), rng.random_range(60..500), rng.random_range(0..9));
    let mut pattern = testing::repeat(&unit, m);
    match rng.random_range(0..5) {
        0 => pattern.iter_mut().step_by(rng.random_range(m / 4..m)).for_each(|base| *base = blurred(rng, *base)),
        1 => pattern = testing::repeat(&Vec::from_iter(unit.repeat(2).into_iter().map(|base| blurred(rng, base))), m),
        2 => pattern.iter_mut().for_each(|base| *base = blurred(rng, *base)),
        _ => {}
    }
    let flaws = rng.random_range(0..=k) * rng.random_range(0..2);
    let pattern = testing::mutate(rng, &pattern, flaws, metric);

    let mut text = Vec::new();
    for _ in 0..rng.random_range(1..4) {
        let (length, between) = (rng.random_range(m / 2..3 * m), rng.random_range(0..2) * rng.random_range(0..50));
        let flaws = rng.random_range(0..=(k + 1) * length / m);
        let unit = if rng.random_bool(0.15) { testing::dna(rng, period) } else { unit.clone() };
        text.extend(testing::mutate(rng, &testing::repeat(&unit, length), flaws, metric));
        text.extend(testing::random(rng, b"ACGTRN-", between));
    }
    let m = pattern.len();
    let mut edge =
        || [0, m, rng.random_range(0..12), m - rng.random_range(0..12), rng.random_range(0..m)][rng.random_range(0..5)];
    let (a, b) = (edge(), edge());
    let exact = if seed.is_multiple_of(2) { a.min(b)..a.max(b) } else { 0..0 };
    Case { needle: new_needle(&pattern, metric, exact), text, k, period }
}

#[test]
fn all_tiny_strings_get_the_naive_occurrences() {
    let texts = testing::all_strings(b"AC", 6);
    for pattern in testing::all_strings(b"ACM", 4).into_iter().skip(1) {
        let m = pattern.len();
        for (exact, metric) in
            [0..0, 0..1, m - 1..m, m / 2..m / 2 + 1].into_iter().flat_map(|e| METRICS.map(|x| (e.clone(), x)))
        {
            let needle = new_needle(&pattern, metric, exact.clone());
            for k in (0..=m).filter(|&k| !(1..=metric.slack(k)).contains(&exact.start)) {
                for text in &texts {
                    let found = with_period(&needle, Letters::Narrow(text), k, 1 + text.len() % 3);
                    assert_eq!(Series::expand(&found), naive(&needle, text, k), "{needle:?} {text:?} {k}");
                }
            }
        }
    }
}

#[test]
fn repeats_get_the_naive_occurrences_with_any_period_and_any_patience() {
    let mut with_hits = 0;
    for (seed, metric) in (0..testing::rounds(250)).flat_map(|seed| METRICS.map(|metric| (seed, metric))) {
        let Case { needle, text, k, period } = case(seed, metric);
        let (expected, starts) = (naive(&needle, &text, k), metric.starts(needle.len(), text.len(), k));
        with_hits += u64::from(expected.len() > 10);
        let wide: Vec<char> = text.iter().map(|&letter| letter.into()).collect();
        let text = if seed % 5 == 0 { Letters::Wide(&wide) } else { Letters::Narrow(&text) };
        for patience in [0, 1, usize::MAX] {
            assert_eq!(Series::expand(&needle.test(text, starts, k, patience)), expected, "{seed} {metric} {patience}");
        }
        if !(1..=metric.slack(k)).contains(&needle.exact.start) {
            for period in [period, 2 * period, period + 1] {
                assert_eq!(
                    Series::expand(&with_period(&needle, text, k, period)),
                    expected,
                    "{seed} {metric} {period}"
                );
            }
        }
    }
    assert!(with_hits > testing::rounds(250) / 2, "{with_hits}");
}

#[test]
fn jumps_end_where_the_letters_stop_matching() {
    for seed in 0..testing::rounds(60) {
        let (Case { needle, text, period, .. }, mut rng) = (case(seed, Metric::Edit), testing::rng(seed));
        let mut jumps = Jumps::with_period(needle.relation, needle.letters(), Letters::Narrow(&text), period);
        for _ in 0..500 {
            let (row, column) = (rng.random_range(0..=needle.len()), rng.random_range(0..=text.len()));
            let holds =
                |&(row, column): &(usize, usize)| needle.relation.holds(needle.letters().at(row), text[column].into());
            let before = (0..row).rev().zip((0..column).rev()).take_while(holds).count() as isize;
            let after = (row..needle.len()).zip(column..text.len()).take_while(holds).count() as isize;
            let (row, diagonal) = (row as isize, column as isize - row as isize);
            assert_eq!((jumps.up(row, diagonal), jumps.down(row, diagonal)), (row - before, row + after), "{seed}");
        }
    }
}

#[test]
fn the_period_is_one_that_both_strings_have() {
    let rng = &mut testing::rng(1);
    let long_unit = [vec![b'A'; 100], b"C".to_vec()].concat();
    for (ours, theirs, period) in
        [(&b"A"[..], &b"A"[..], 1), (b"RW", b"A", 2), (b"RYN", b"AC", 6), (b"N", &long_unit, 101)]
    {
        let pattern = testing::mutate(rng, &testing::repeat(ours, 8000), 5, Metric::Edit);
        let text = testing::mutate(rng, &testing::repeat(theirs, 20_000), 12, Metric::Edit);
        assert_eq!(Jumps::new(Relation::Iupac, Letters::Narrow(&pattern), Letters::Narrow(&text), 1000).period, period);
    }
}

/// What keeps the time from growing as m·n: the work depends on the flaws, and not on the letters between them.
#[test]
fn ten_times_the_letters_take_no_more_bundles() {
    for (unit, metric) in [&b"A"[..], b"CCCTAA"].into_iter().flat_map(|unit| METRICS.map(|metric| (unit, metric))) {
        let [few, many] = [6000, 60_000].map(|m| {
            let (mut pattern, mut text) = (testing::repeat(unit, m), testing::repeat(unit, 3 * m));
            pattern[m / 2] = b'N';
            text.iter_mut().step_by(m / 3 + 7).for_each(|letter| *letter = b'G');
            let (needle, mut room) = (new_needle(&pattern, metric, m - 3..m), usize::MAX);
            let arrivals =
                Repeat::new(&needle, Letters::Narrow(&text), 2 * m).arrivals(0, 0..2 * m as isize, 5, &mut room);
            assert!(arrivals.unwrap().iter().map(|arrival| arrival.span).sum::<isize>() >= m as isize);
            usize::MAX - room
        });
        assert!(many < 2 * few, "{few} and {many} bundles");
    }
}
