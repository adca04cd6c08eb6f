//! Lists of patterns that are long enough for spaced seeds, among all the other options, against a naive search.

use proxima_engine::search::{Hit, Interval, Searcher};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::common::{METRICS, fasta, hits, query, with, with_random_options};
use crate::parts::interval;
use crate::{naive, testing};

#[test]
fn hundreds_of_patterns_get_the_naive_hits() {
    let mut rng = testing::rng(1);
    for metric in METRICS.repeat(6) {
        let (k, shortest) = (rng.random_range(0..=3), rng.random_range(16..=24));
        let lengths = Vec::from_iter((0..300).map(|_| shortest + rng.random_range(0..3)));
        let patterns = Vec::from_iter(lengths.into_iter().map(|m| testing::dna(&mut rng, m)));
        let record = |_| {
            let mut letters = Vec::new();
            for _ in 0..6 {
                let (pattern, errors) = (patterns.choose(&mut rng).unwrap(), rng.random_range(0..=k + 1));
                letters.extend(testing::mutate(&mut rng, pattern, errors, metric));
            }
            // One copy now lies across the origin.
            letters.rotate_left(9);
            letters
        };
        let records = Vec::from_iter((0..3).map(record));
        let mut query = with_random_options(&mut rng, query(&patterns, k).with_metric(metric));
        query.region = (!query.circular && rng.random_bool(0.3)).then(|| Interval::new(5, -5).unwrap());
        query.exact = (metric == METRICS[0] && rng.random()).then(|| interval(&mut rng, 4));
        let expected = naive::hits(&query, &records);
        assert!(!expected.is_empty());
        assert_eq!(hits(&Searcher::new(query).unwrap(), &fasta(&records), 2).0, expected);
    }
}

#[test]
fn thousands_of_guides_are_found_beside_their_motif_and_nowhere_else() {
    let mut rng = testing::rng(2);
    let spacers = Vec::from_iter((0..5000).map(|_| testing::dna(&mut rng, 20)));
    let (mut text, mut planted) = (Vec::new(), Vec::new());
    for pattern in (0..spacers.len()).step_by(25) {
        let (errors, motif) =
            (rng.random_range(0..=3), [b"AGG", b"TGG", b"CGG", b"GGG", b"TAG"].choose(&mut rng).unwrap());
        let site = testing::mutate(&mut rng, &spacers[pattern], errors, METRICS[0]);
        let distance = site.iter().zip(&spacers[pattern]).filter(|(a, b)| a != b).count();
        if distance <= 2 && motif.ends_with(b"GG") {
            planted.push(with!(
                Hit::default(),
                pattern = pattern,
                start = text.len(),
                end = text.len() + 23,
                distance = distance
            ));
        }
        text.extend([&site[..], *motif].concat());
    }
    let guides = Vec::from_iter(spacers.iter().map(|spacer| [&spacer[..], b"NGG"].concat()));
    let query = with!(query(&guides, 2), metric = METRICS[0], iupac = true, exact = Interval::new(-3, -1).ok());
    assert!(planted.len() > 100);
    assert_eq!(hits(&Searcher::new(query).unwrap(), &fasta(&[text]), 2).0, planted);
}

#[test]
fn a_long_noisy_read_gets_the_naive_hits() {
    let mut rng = testing::rng(3);
    let genome = testing::dna(&mut rng, 9000);
    let read = testing::mutate(&mut rng, &genome[2000..8000], 800, METRICS[1]);
    let query = query(&[read], 900);
    let expected = naive::hits(&query, std::slice::from_ref(&genome));
    assert!(!expected.is_empty());
    assert_eq!(hits(&Searcher::new(query).unwrap(), &fasta(&[genome]), 1).0, expected);
}
