//! The scout: it changes the queries of a quantum search, and never its hits.

use std::io::{self, Read};
use std::ops::ControlFlow;

use proxima_engine::Metric;
use proxima_engine::input::{Document, Format, Reader};
use proxima_engine::quantum::Stage;
use proxima_engine::search::{Engine, Found, Hit, Job, Progress, Query, Searcher, Strand, Summary};
use rand::RngExt;

use crate::common::{METRICS, fasta, hits, query, run, with, with_random_options};
use crate::naive::reverse_complement;
use crate::testing::{self, Rng};

fn on(engine: Engine, query: &Query) -> Searcher {
    Searcher::new(query.clone().with_engine(engine)).unwrap()
}

/// The hits and the summary of a quantum search, which must have found what the classical engine finds.
fn checked(query: &Query, document: &Document) -> (Vec<Hit>, Summary) {
    let (found, summary) = hits(&on(Engine::Quantum, query), document, 2);
    assert_eq!(found, hits(&on(Engine::Classical, query), document, 1).0, "{query:?}");
    (found, summary)
}

fn share_of_reading(summary: &Summary) -> f64 {
    summary.queries.unwrap() as f64 / summary.letters as f64
}

/// Overwrites a random place, which may cross the record's end, with a copy of `piece` on either strand.
fn plant(rng: &mut Rng, record: &mut [u8], piece: &[u8], errors: usize, metric: Metric) {
    let mut copy = testing::mutate(rng, piece, errors, metric);
    if rng.random() {
        copy = reverse_complement(str::from_utf8(&copy).unwrap()).into_bytes();
    }
    let n = record.len();
    let at = if rng.random_bool(0.2) { n - copy.len() / 2 % n } else { rng.random_range(0..n) };
    copy.into_iter().enumerate().for_each(|(offset, letter)| record[(at + offset) % n] = letter);
}

/// A text of `n` bases with one copy of a pattern of `m` in its middle.
fn planted(seed: u64, m: usize, n: usize, errors: usize, metric: Metric) -> (Vec<u8>, Document) {
    let mut rng = testing::rng(seed);
    let text = testing::dna(&mut rng, n);
    (testing::mutate(&mut rng, &text[n / 2..n / 2 + m], errors, metric), fasta(&[text]))
}

#[test]
fn short_and_long_patterns_keep_their_hits_under_every_option() {
    let (rounds, mut paid_off) = (testing::rounds(40), 0);
    for seed in 0..rounds {
        let mut rng = testing::rng(seed);
        let (metric, k) = (METRICS[seed as usize % 2], rng.random_range(0..4));
        let mut records = [150_000, 0, 5, 3_000].map(|length| testing::dna(&mut rng, length));
        let mut patterns = Vec::new();
        for _ in 0..rng.random_range(1..4) {
            let m = [20, 24, 150, 700][rng.random_range(0..4)];
            let unit = if rng.random_bool(0.25) { rng.random_range(5..40) } else { m };
            let pattern = testing::repeat(&testing::dna(&mut rng, unit), m);
            // Hits, near misses, and halves that are only lookalikes.
            for _ in 0..rng.random_range(0..4) {
                let (record, errors) = (3 * rng.random_range(0..2), rng.random_range(0..k + 2));
                let piece = if rng.random_bool(0.25) { &pattern[..m / 2] } else { &pattern };
                plant(&mut rng, &mut records[record], piece, errors, metric);
            }
            patterns.push(pattern);
        }
        let (query, document) =
            (with_random_options(&mut rng, query(&patterns, k).with_metric(metric)), fasta(&records));
        let (found, summary) = checked(&query, &document);
        paid_off += u64::from(share_of_reading(&summary) < 1.0);

        let exists = run(&on(Engine::Quantum, &query), Job::Exists, &document, 1);
        assert_eq!((exists.found, exists.modelled), (!found.is_empty(), false), "{query:?}");
        assert_eq!(hits(&on(Engine::Quantum, &query), &document, 1).1.cost, summary.cost, "{query:?}");
    }
    // Otherwise it would only have read the texts, and its searches would have gone untested.
    assert!(2 * paid_off > rounds, "{paid_off}");
}

#[test]
fn a_primer_and_a_gene_cost_a_fraction_of_reading() {
    for metric in METRICS {
        for (m, k, share) in [(20, 2, 0.2), (1_000, 10, 0.1), (30_000, 4, 0.05)] {
            let (pattern, document) = planted(1, m, 1_000_000, k, metric);
            let (found, summary) = checked(&with!(query(&[pattern], k), metric = metric, error = 1e-3), &document);
            assert!(!found.is_empty() && share_of_reading(&summary) < share, "{metric} {m}: {summary:?}");
        }
    }
}

#[test]
fn deciding_seldom_comes_to_the_closing_search() {
    let (pattern, document) = planted(9, 512, 1 << 20, 0, Metric::Mismatch);
    let query = with!(query(&[pattern], 2), metric = Metric::Mismatch, error = 1e-3);
    let queries =
        |seed| run(&on(Engine::Quantum, &with!(query.clone(), seed = seed)), Job::Exists, &document, 1).queries;
    let mut counts = Vec::from_iter((0..200).filter_map(queries));
    counts.sort_unstable();
    assert!(counts[175] < 2 * counts[100], "{counts:?}");
}

#[test]
fn where_it_cannot_pay_it_costs_at_most_twice_reading() {
    let mut rng = testing::rng(2);
    let gene = testing::dna(&mut rng, 400);
    // Every copy of the gene leaves most of its pieces whole, and none is a hit.
    let lookalikes = (0..300).flat_map(|_| [&gene[..330], &testing::dna(&mut rng, 100)].concat()).collect();
    for metric in METRICS {
        for (pattern, text) in [(&b"GATTACA"[..], &testing::dna(&mut testing::rng(3), 120_000)), (&gene, &lookalikes)] {
            let (found, summary) = checked(&query(&[pattern], 2).with_metric(metric), &fasta(&[text]));
            assert_eq!(found.is_empty(), pattern == gene);
            assert!(share_of_reading(&summary) < 2.1, "{metric}: {summary:?}");
        }
    }
}

#[test]
fn hits_everywhere_make_it_read_rather_than_list_every_window() {
    let text = testing::dna(&mut testing::rng(4), 40_000);
    let (found, summary) = checked(&query(&["ACG"], 2), &fasta(&[text]));
    assert!(found.len() > 20_000 && share_of_reading(&summary) < 2.1, "{summary:?}");
}

#[test]
fn it_misses_no_more_often_than_the_error_bound_allows() {
    const SEEDS: u64 = 1_500;
    for m in [16, 200] {
        let (pattern, document) = planted(5, m, 20_000, 1, Metric::Mismatch);
        let query = with!(query(&[pattern], 1), metric = Metric::Mismatch, error = 0.9);
        let skips_the_hit = |&seed: &u64| {
            let searcher = on(Engine::Quantum, &with!(query.clone(), seed = seed));
            searcher.explain(document.record(0).unwrap(), 0, 0, Strand::Forward, 10_000).unwrap().was_skipped()
        };
        let misses = (0..SEEDS).filter(skips_the_hit).count() as f64;
        // The scout has 7/64 of the bound, and the first record half of that. It does miss, so this check can fail.
        assert!(misses > 0.0 && misses <= SEEDS as f64 * 0.9 * 7.0 / 128.0, "m = {m}: {misses}");
    }
}

#[test]
fn a_replay_makes_the_queries_that_the_search_made() {
    for (metric, m) in METRICS.into_iter().flat_map(|metric| [(metric, 24), (metric, 2_000)]) {
        let mut rng = testing::rng(6);
        let records = [90_000, 200_000].map(|length| testing::dna(&mut rng, length));
        let (query, document) = (query(&[&records[1][70_003..][..m]], 1).with_metric(metric), fasta(&records));
        let (searcher, (found, summary)) = (on(Engine::Quantum, &query), checked(&query, &document));
        let replay = searcher.replay(&document, 0, 1, &Progress::default()).unwrap();
        let explain =
            |start| replay.explain(&searcher, document.record(1).unwrap(), 0, Strand::Forward, start).unwrap();

        let (listed, skipped) = (explain(found[0].start), explain(150_000));
        assert_eq!((listed.was_skipped(), skipped.was_skipped()), (false, true));
        assert_eq!(Some(listed.cost()), summary.cost, "{metric} {m}");
        assert!(listed.occurrences().iter().any(|hit| hit.start == 70_003) && skipped.occurrences().is_empty());
        // The scout has passed on the long pattern's position.
        assert!(m < 100 || listed.cost().of(Stage::Candidates) == 0);
        assert!(listed.cost().of(Stage::Scout) > 0);
    }
}

/// A pipe that gives so many bytes at a time.
struct Trickle(io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let most = out.len().min(self.1);
        self.0.read(&mut out[..most])
    }
}

#[test]
fn from_a_pipe_no_count_depends_on_how_the_bytes_arrive() {
    let mut rng = testing::rng(7);
    let lines = Vec::from_iter((0..12).map(|_| testing::dna(&mut rng, 30_000)));
    let searcher = on(Engine::Quantum, &query(&[&lines[7][500..800]], 2));
    let [slow, fast] = [997, usize::MAX].map(|pace| {
        let mut reader =
            Reader::new("pipe", Trickle(io::Cursor::new(lines.join(&b'\n')), pace), Format::Lines).unwrap();
        let (progress, mut found) = (Progress::default(), Vec::new());
        let mut sink = |one: &Found| {
            found.push((one.hit.record, one.hit.start));
            ControlFlow::Continue(())
        };
        let mut search = searcher.start(Job::Report(&mut sink), &progress);
        search.read(&mut reader).unwrap();
        let cost = search.finish().cost;
        (found, cost)
    });
    assert_eq!(slow.0, [(7, 500)]);
    assert_eq!(slow, fast);
}

#[test]
fn without_it_every_window_runs() {
    let (pattern, document) = planted(8, 600, 60_000, 2, Metric::Edit);
    let query = query(&[pattern], 2);
    let [with, without] = [true, false].map(|scout| checked(&with!(query.clone(), scout = scout), &document).1);
    assert_eq!(without.cost.unwrap().of(Stage::Scout), 0);
    assert!(without.queries > with.queries.map(|queries| 20 * queries), "{with:?} {without:?}");
}
