//! `find` and `Finder` against a naive search, on any bytes.

use proxima_engine::alignment::Alignment;
use proxima_engine::search::{Engine, Error};
use proxima_engine::{Finder, Metric, find};
use rand::RngExt;

use crate::common::METRICS;
use crate::progression::Occurrence;
use crate::{naive, testing};

/// What the alignment's edits make of the pattern.
fn apply(alignment: &Alignment, pattern: &[u8]) -> Vec<u8> {
    let byte = |letter| u8::try_from(letter).unwrap();
    let mut edited = pattern.to_vec();
    for edit in alignment.edits().iter().rev() {
        if let Some(letter) = edit.pattern_char {
            assert_eq!(edited.remove(edit.pattern_pos), byte(letter));
        }
        if let Some(letter) = edit.text_char {
            edited.insert(edit.pattern_pos, byte(letter));
        }
    }
    edited
}

#[track_caller]
fn assert_are_the_sites(found: &[Alignment], metric: Metric, pattern: &[u8], text: &[u8], k: usize) {
    let place = |hit: &Alignment| Occurrence { start: hit.text().start, end: hit.text().end, distance: hit.cost() };
    let expected = naive::sites(testing::occurrences(metric, pattern, text, k), usize::MAX);
    assert_eq!(Vec::from_iter(found.iter().map(place)), expected, "{metric}, k = {k}: {pattern:?} in {text:?}");
    for hit in found {
        assert_eq!(apply(hit, pattern), text[hit.text()], "{pattern:?} in {text:?}");
    }
}

#[test]
fn all_tiny_strings_give_their_sites_at_any_k() {
    let strings = testing::all_strings(b"a\n", 5);
    for pattern in &strings[1..31] {
        for (text, k) in strings.iter().flat_map(|text| [0, 1, 2, 4, usize::MAX].map(|k| (text, k))) {
            assert_are_the_sites(&find(pattern, text, k), Metric::Edit, pattern, text, k);
        }
    }
}

#[test]
fn one_finder_serves_many_texts_of_any_bytes_under_either_metric_and_engine() {
    let every_byte: Vec<u8> = (0..=u8::MAX).collect();
    let mut hits = 0;
    for seed in 0..testing::rounds(120) {
        let rng = &mut testing::rng(seed);
        let alphabet = [&every_byte[..], b"aA\xe9\xc9\xc3\xa9", b"\0\x01\r\n ", b"ACGTU"][rng.random_range(0..4)];
        let (m, k, metric) = (rng.random_range(1..150), rng.random_range(0..5), METRICS[seed as usize % 2]);
        let engine = if rng.random_bool(0.5) { Engine::Quantum } else { Engine::Classical };
        let pattern = testing::random(rng, alphabet, m);
        let finder = Finder::builder(&pattern, k).metric(metric).engine(engine).error(1e-9).build().unwrap();
        for gap in [0, 30, 1500] {
            let errors = rng.random_range(0..=k + 1);
            let copy = testing::mutate(rng, &pattern, errors, metric);
            let text = [testing::random(rng, alphabet, gap), copy, testing::random(rng, alphabet, gap / 2)].concat();
            let found = finder.find(&text);
            assert_are_the_sites(&found, metric, &pattern, &text, k);
            hits += found.len();
        }
    }
    assert!(hits > 300, "{hits}");
}

#[test]
fn a_text_long_enough_for_several_threads_gives_its_sites_in_order() {
    let text = testing::dna(&mut testing::rng(0), 1_200_000);
    let found = find("GATTACAGG", &text, 1);
    let expected = naive::sites(testing::occurrences(Metric::Edit, b"GATTACAGG", &text, 1), usize::MAX);
    assert!(found.len() > 100 && found.iter().map(Alignment::text).eq(expected.iter().map(|hit| hit.start..hit.end)));
}

#[test]
fn bytes_are_not_folded_normalised_complemented_or_decoded() {
    for (pattern, text) in
        [("disk", "DISK"), ("café", "cafe\u{301}"), ("AACG", "CGTT"), ("ACGT", "ACGU"), ("a\n", "a\r\n")]
    {
        assert_eq!(find(pattern, text, 0), [], "{pattern:?} in {text:?}");
    }
    // A byte order mark, the start of a gzip file, and a FASTA header.
    for text in [&b"\xef\xbb\xbfab"[..], b"\x1f\x8b\x08\0", b">r\nAC GT\n"] {
        assert_eq!(Vec::from_iter(find(text, text, 0).iter().map(Alignment::text)), vec![0..text.len(); 1]);
    }
    assert_eq!(find("é", "été", 0)[1].text(), 3..5);
}

#[test]
fn an_empty_pattern_has_no_hits_and_makes_no_finder() {
    assert_eq!([find("", "", 0), find("", "text", 0), find("", "text", 2)], [[], [], []]);
    assert_eq!(Finder::new("", 0).unwrap_err(), Error::EmptyPattern(1));
    assert_eq!(Finder::builder("a", 0).error(0.0).build().unwrap_err(), Error::ErrorBound(0.0));
}

#[test]
fn a_seed_fixes_the_queries_of_every_call() {
    let text = testing::dna(&mut testing::rng(0), 4500);
    let pattern = testing::mutate(&mut testing::rng(1), &text[400..3400], 3, Metric::Edit);
    let finder = |seed| Finder::builder(&pattern, 3).engine(Engine::Quantum).scout(false).seed(seed).build().unwrap();
    let queries = |finder: &Finder| finder.find_with_summary(&text).1.queries;

    let first = finder(7);
    assert!(queries(&first) > Some(0));
    assert_eq!(queries(&first), queries(&finder(7)));
    assert_ne!(queries(&first), queries(&finder(8)));

    let (hits, classical) = Finder::new(&pattern, 3).unwrap().find_with_summary(&text);
    assert_eq!((classical.hits, classical.queries), (hits.len() as u64, None));
    assert_eq!(classical.letters, (pattern.len() + text.len()) as u64);
}
