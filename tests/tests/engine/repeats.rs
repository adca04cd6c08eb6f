//! Whole searches for long patterns in repeats with errors.

use std::ops::ControlFlow;

use proxima_engine::Metric;
use proxima_engine::search::{Found, Interval, Searcher};
use rand::RngExt;

use crate::common::{self, METRICS, with};
use crate::naive;
use crate::testing::{self, Rng};

/// A pattern and two records of one repeat, each with about one error in 400 letters.
fn strings(rng: &mut Rng, period: usize, metric: Metric) -> (Vec<u8>, [Vec<u8>; 2]) {
    let unit = testing::dna(rng, period);
    let mut spoilt = |length: usize, errors| testing::mutate(rng, &testing::repeat(&unit, length), errors, metric);
    (spoilt(1100, period % 2), [spoilt(5000, 12), spoilt(2500, 6)])
}

#[test]
fn the_hits_are_the_naive_ones() {
    let rng = &mut testing::rng(1);
    for (period, metric) in [1, 2, 7, 60].into_iter().flat_map(|period| METRICS.map(|metric| (period, metric))) {
        let (pattern, records) = strings(rng, period, metric);
        let query = common::query(&[pattern], 4).with_metric(metric);
        let region = Some(Interval::new(100, -50).unwrap());
        for query in [query.clone(), with!(query.clone(), all = true, region = region), with!(query, circular = true)] {
            let expected = naive::hits(&query, &records);
            assert!(expected.len() > 10, "{period} {metric}");
            let (hits, _) = common::hits(&Searcher::new(query).unwrap(), &common::fasta(&records), 2);
            assert_eq!(hits, expected, "{period} {metric}");
        }
    }
}

/// A search shares work between the alignments of neighbouring hits, which [`Searcher::alignment`] does not.
#[test]
fn neighbours_change_no_alignment() {
    let (rng, mut compared) = (&mut testing::rng(2), 0);
    for round in 0..testing::rounds(24) as usize {
        let metric = METRICS[usize::from(round % 6 > 0)];
        let (mut pattern, records) = strings(rng, [1, 2, 7, 60][round % 4], metric);
        for _ in 0..[0, 5, 600][round % 3] {
            let at = rng.random_range(0..pattern.len());
            pattern[at] = b'N';
        }
        let exact = rng.random_bool(0.3).then(|| Interval::new(-3, -1).unwrap());
        let query = common::query(&[pattern], 5).with_metric(metric);
        let query = with!(query, iupac = true, all = true, exact = exact, circular = rng.random_bool(0.2));
        let searcher = Searcher::new(query).unwrap();
        let mut sink = |found: &Found| {
            if found.hit.start.is_multiple_of(11) {
                assert_eq!(found.alignment(), searcher.alignment(found.record, found.hit), "{round} {:?}", found.hit);
                compared += 1;
            }
            ControlFlow::Continue(())
        };
        common::scan(&searcher, &mut sink, &[common::fasta(&records), common::fasta(&[&records[1], &records[0]])]);
    }
    assert!(compared > 5000, "{compared}");
}
