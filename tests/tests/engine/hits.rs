//! The rule of what a hit is, under every option and both engines, against a naive search.

use proxima_engine::Metric;
use proxima_engine::input::{Document, Format};
use proxima_engine::search::{Engine, Hit, Job, Query, Searcher, Strands};
use rand::RngExt;

use crate::common::{fasta, hits, query, run, with, with_random_options};
use crate::progression::Occurrence;
use crate::{naive, testing};

pub(crate) fn assert_follows_the_rule(query: Query, records: &[Vec<u8>], threads: usize) {
    let (expected, document) = (naive::hits(&query, records), fasta(records));
    let searcher = Searcher::new(query).unwrap();
    let (found, summary) = hits(&searcher, &document, threads);
    let difference =
        (0..found.len().max(expected.len())).map(|i| (found.get(i), expected.get(i))).find(|(a, b)| a != b);
    assert_eq!(difference, None, "{searcher:?}");
    assert_eq!((summary.hits, summary.complete), (expected.len() as u64, true));
    assert_eq!(run(&searcher, Job::Count, &document, threads).hits, summary.hits, "{searcher:?}");
    assert_eq!(run(&searcher, Job::Exists, &document, threads).found, !expected.is_empty(), "{searcher:?}");
}

fn with_random_search(rng: &mut testing::Rng, engine: Engine, query: Query) -> Query {
    let metric = if rng.random_ratio(1, 3) { Metric::Mismatch } else { Metric::Edit };
    with_random_options(rng, query.with_engine(engine).with_metric(metric))
}

fn short_records_follow_the_rule(engine: Engine) {
    let mut rng = testing::rng(1);
    for _ in 0..400 {
        let alphabet = [&b"AT"[..], b"AAAAC", b"ACGT"][rng.random_range(0..3)];
        let mut strings = |count, shortest, longest| -> Vec<_> {
            let lengths: Vec<_> =
                (0..rng.random_range(1..=count)).map(|_| rng.random_range(shortest..longest)).collect();
            lengths.into_iter().map(|length| testing::random(&mut rng, alphabet, length)).collect()
        };
        let (patterns, records) = (strings(3, 1, 12), strings(5, 0, 30));
        let query = query(&patterns, rng.random_range(0..5));
        assert_follows_the_rule(with_random_search(&mut rng, engine, query), &records, 1);
    }
}

#[test]
fn short_records_follow_the_rule_classically() {
    short_records_follow_the_rule(Engine::Classical);
}

#[test]
fn short_records_follow_the_rule_under_the_quantum_engine() {
    short_records_follow_the_rule(Engine::Quantum);
}

#[test]
fn dense_hits_follow_the_rule_across_slices_and_tasks() {
    let mut rng = testing::rng(2);
    // Many patterns make the slices and the quantum engine's tasks short.
    let patterns: Vec<_> = (0..40).map(|i| testing::random(&mut rng, b"AT", 8 + i / 4)).collect();
    for engine in [Engine::Classical, Engine::Classical, Engine::Quantum].repeat(2) {
        let records = [1500, 0, 40, 900].map(|n| testing::random(&mut rng, b"AT", n));
        let query = query(&patterns, 2);
        assert_follows_the_rule(with_random_search(&mut rng, engine, query), &records, 3);
    }
}

#[test]
fn hits_in_spoilt_repeats_follow_the_rule() {
    let mut rng = testing::rng(8);
    for (unit, m) in [(&b"A"[..], 30), (b"A", 300), (b"AT", 40), (b"AAC", 800)].repeat(3) {
        let pattern = testing::mutate(&mut rng, &testing::repeat(unit, m), m % 3, Metric::Edit);
        let records = [testing::mutate(&mut rng, &testing::repeat(unit, 4000), 5, Metric::Edit)];
        assert_follows_the_rule(with_random_search(&mut rng, Engine::Classical, query(&[&pattern], 2)), &records, 2);
    }
}

#[test]
fn a_long_record_and_many_short_ones_follow_the_rule_on_several_threads() {
    let mut rng = testing::rng(3);
    let mut records = vec![testing::dna(&mut rng, 900_000)];
    records.extend((0..3000).map(|_| testing::dna(&mut rng, 50)));
    for (pattern, k) in [(&b"GATTAC"[..], 2), (b"GATTACAGCTA", 1)] {
        assert_follows_the_rule(query(&[pattern], k), &records, 4);
    }
}

/// A letter that equals another if, as a pattern's letter, it matches it.
struct Code(char);

impl PartialEq for Code {
    fn eq(&self, text: &Self) -> bool {
        naive::bases(text.0).chars().all(|base| naive::bases(self.0).contains(base))
    }
}

impl Eq for Code {}

fn assert_finds(query: Query, document: &Document, expected: impl Fn(&str) -> Vec<Occurrence>) {
    let searcher = Searcher::new(with!(query, all = true, strands = Strands::Forward)).unwrap();
    let found = hits(&searcher, document, 2).0.into_iter();
    let found: Vec<_> =
        found.map(|Hit { record, start, end, distance, .. }| (record, Occurrence { start, end, distance })).collect();
    let records = document.records().map(|record| (record.index(), expected(&record.letters().to_string())));
    let expected: Vec<_> = records.flat_map(|(record, all)| all.into_iter().map(move |one| (record, one))).collect();
    assert!(!found.is_empty() && found == expected, "{searcher:?}");
}

#[test]
fn ambiguity_codes_pass_the_filter() {
    let mut rng = testing::rng(5);
    let codes = |letters: &str| letters.chars().map(Code).collect::<Vec<_>>();
    for (m, k, metric) in
        [(9, 0, Metric::Edit), (14, 2, Metric::Edit), (14, 3, Metric::Mismatch), (90, 9, Metric::Edit)]
    {
        let text = testing::random(&mut rng, &[&b"ACGT".repeat(20)[..], b"RYN"].concat(), 20_000);
        let mut pattern = testing::mutate(&mut rng, &text[9000..9000 + m], k, metric);
        for letter in pattern.iter_mut().step_by(3) {
            let wider: Vec<_> =
                "RYSWKMBDHVNI".bytes().filter(|&code| Code(code.into()) == Code((*letter).into())).collect();
            *letter = wider[rng.random_range(0..wider.len())];
        }
        let expected =
            |text: &str| testing::occurrences(metric, &codes(&String::from_utf8_lossy(&pattern)), &codes(text), k);
        assert_finds(with!(query(&[&pattern], k), iupac = true, metric = metric), &fasta(&[text]), expected);
    }
}

#[test]
fn text_in_any_script_and_case_passes_the_filter() {
    let mut rng = testing::rng(6);
    for alphabet in ["aAbBqQ1! \n", "aAéÉàÀ \n", "жЖяЯ6aA東 \n"] {
        let alphabet: Vec<_> = alphabet.chars().collect();
        let mut letters: Vec<_> = (0..20_000).map(|_| alphabet[rng.random_range(0..alphabet.len())]).collect();
        letters[5000..5400].iter_mut().filter(|letter| **letter == '\n').for_each(|letter| *letter = ' ');
        let document = Document::from_bytes("log", String::from_iter(&letters), Format::Lines).unwrap();
        for (m, k, metric) in
            [(4, 0, Metric::Edit), (8, 2, Metric::Edit), (8, 2, Metric::Mismatch), (400, 3, Metric::Edit)]
        {
            for ignore_case in [false, true] {
                let fold = |text: &str| if ignore_case { text.to_lowercase() } else { text.into() };
                let pattern = fold(&String::from_iter(&letters[5000..5000 + m]));
                let chars = |text: &str| fold(text).chars().collect::<Vec<_>>();
                let expected = |line: &str| testing::occurrences(metric, &chars(&pattern), &chars(line), k);
                assert_finds(
                    with!(query(&[pattern.as_bytes()], k), ignore_case = ignore_case, metric = metric),
                    &document,
                    expected,
                );
            }
        }
    }
}
