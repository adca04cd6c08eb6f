use std::sync::Arc;

use super::instance::Instance;
use super::plan::Size;
use super::trial::Faults;
use super::*;
use crate::input::{self, Document};
use crate::progression::Series;
use crate::quantum::{Stage, always_missing};
use crate::{Metric, Progression, testing};

const METRICS: [Metric; 2] = [Metric::Mismatch, Metric::Edit];

/// A plan for the sizes from `from` to `to`.
fn plan(from: usize, to: usize) -> Plan {
    Plan { from: Some(from), to: Some(to), seeds: 3, error: 1e-9, ..Plan::default() }
}

fn run(plan: Plan) -> Results {
    Sweep::new(plan).unwrap().run(&Progress::default(), |_| {})
}

fn cuts(content: impl Into<Vec<u8>>) -> Source {
    Source::Cuts(Arc::new(Document::from_bytes("file", content, input::Format::Auto).unwrap()))
}

/// The distances of the occurrences, from their definition.
fn distances(plan: &Plan, size: Size, seed: u64) -> Vec<usize> {
    let Instance { pattern, text } = Instance::new(plan, size, seed);
    let [pattern, text]: [Vec<char>; 2] = [pattern, text].map(|letters| letters.letters().iter().collect());
    assert_eq!((pattern.len(), text.len()), (size.m, size.n));
    testing::occurrences(plan.metric, &pattern, &text, size.k).iter().map(|hit| hit.distance).collect()
}

/// Results with these medians, against a cost of reading of 2.5·m.
fn invented(axis: Axis, medians: &[(usize, u64)]) -> Results {
    let mut results = run(Plan { seeds: 1, baseline: false, ..plan(64, 64) });
    let model = results.points.remove(0);
    results.plan.axis = axis;
    for &(size, median) in medians {
        let (m, k) = if axis == Axis::K { (1000, size) } else { (size, 4) };
        let queries = Spread { min: median, median, max: median };
        results.points.push(Point { m, k, queries, reading: m as u64 * 5 / 2, ..model.clone() });
    }
    results
}

#[test]
fn every_instance_has_its_sizes_and_an_occurrence() {
    let files = [cuts("the quick brown fox, ещё раз; ".repeat(20)), cuts(format!(">a\nAC\n>b\n{}\n", "N".repeat(300)))];
    let families = Family::ALL.iter().copied().filter(|&family| family != Family::NearMiss);
    for source in families.map(Source::Family).chain(files) {
        for (seed, metric) in (0..200).zip(METRICS.into_iter().cycle()) {
            let m = 1 + seed * 7 % 61;
            let size = Size { m, k: seed % 11 % m, n: m + [0, 1, m / 2, 3 * m][seed / 2 % 4] };
            let plan = Plan { source: source.clone(), metric, ..Plan::default() };
            assert!(!distances(&plan, size, seed as u64).is_empty(), "{source:?} {metric} {size:?}");
        }
    }
}

#[test]
fn a_near_miss_has_its_sizes_and_just_too_many_differences() {
    for (metric, least) in [(Metric::Mismatch, 31), (Metric::Edit, 4)] {
        let plan = Plan { source: Source::Family(Family::NearMiss), metric, ..Plan::default() };
        for m in 1..40 {
            distances(&plan, Size { m, k: 3 % m, n: m + [0, 1, m / 2, 3 * m][m % 4] }, 0);
        }
        let Instance { pattern, text } = Instance::new(&plan, Size { m: 2000, k: 3, n: 3000 }, 0);
        let differences = (0..2000).filter(|&at| pattern.letters().at(at) != text.letters().at(at)).count();
        assert_eq!((differences, distances(&plan, Size { m: 2000, k: 3, n: 3000 }, 0).len()), (least, 0));
    }
}

#[test]
fn a_random_text_has_its_sites_at_distance_k() {
    let size = Size { m: 200, k: 5, n: 1250 };
    for (exists, sites, count) in [(false, None, 4), (true, None, 1), (false, Some(2), 2), (true, Some(0), 0)] {
        let plan = Plan { metric: Metric::Mismatch, exists, sites, ..Plan::default() };
        assert_eq!(distances(&plan, size, 0), vec![5; count]);
    }
}

#[test]
fn the_truth_of_a_run_is_the_definition() {
    for (&family, metric) in Family::ALL.iter().flat_map(|family| METRICS.map(|metric| (family, metric))) {
        let plan =
            Plan { source: Source::Family(family), metric, k: Some(2), n: Some(1000), seeds: 1, ..plan(300, 300) };
        let count = distances(&plan, Size { m: 300, k: 2, n: 1000 }, 0).len();
        assert_eq!(run(plan).points[0].hits.median, count as u64);
    }
}

#[test]
fn a_broken_device_is_reported() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for exists in [false, true] {
        let plan = Plan { axis: Axis::N, m: Some(1 << 13), metric: Metric::Mismatch, exists, ..plan(1 << 16, 1 << 16) };
        let results = pool.install(|| always_missing(|| run(plan)));
        let point = &results.points[0];
        assert_eq!((&point.wrong_seeds[..], &point.baseline_wrong_seeds[..]), (&[0, 1, 2][..], &[0, 1, 2][..]));
        assert!(point.missed >= 3, "{point:?}");
        assert!(results.findings().iter().any(|sentence| sentence.starts_with("Wrong in 3 of 3 runs")));
    }
}

#[test]
fn faults_are_counted_whatever_the_shape_of_the_series() {
    let series =
        |first, step, count, distance| Series { starts: Progression { first, step, count }, length: 9, distance };
    let truth = [series(0, 2, 100_000, 1)];
    let faults = |found: &[Series]| Faults::between(found, &truth, 0..300_000);
    assert_eq!(faults(&[series(2, 4, 50_000, 1), series(0, 4, 50_000, 1)]), Faults::default());
    assert_eq!(faults(&[series(4, 2, 100_001, 1)]), Faults { missed: 2, invented: 3 });
    assert_eq!(faults(&[series(0, 1, 1, 0), series(2, 2, 99_999, 1)]), Faults { missed: 1, invented: 1 });
    assert_eq!(faults(&[truth[0], series(8, 1, 1, 1)]), Faults { missed: 0, invented: 1 });
}

#[test]
fn deciding_books_its_queries_under_amplification() {
    let results = run(Plan { axis: Axis::N, m: Some(1024), exists: true, seeds: 1, ..plan(4096, 4096) });
    let point = &results.points[0];
    assert_eq!(results.busy_stages(), [Stage::Analysis, Stage::Amplification]);
    assert_eq!(point.stages.iter().map(|(_, spread)| spread.median).sum::<u64>(), point.queries.median);
    assert_eq!((point.reading, point.bound), (5120, 128));
}

#[test]
fn the_crossover_is_the_last_crossing() {
    // 160·√m meets 2.5·m at m = 4,096. The first point dips below reading.
    let results = invented(Axis::M, &[(16, 30), (256, 2560), (1024, 5120), (16_384, 20_480), (65_536, 40_960)]);
    let Some(Crossover::Between { size, estimate, queries }) = results.crossover() else { panic!("{results:?}") };
    assert_eq!((size, estimate.round(), queries.round()), (16_384, 4096.0, 10_240.0));
    assert!((results.tail_exponent(Line::Queries).unwrap() - 0.5).abs() < 1e-9);
    assert!(results.findings()[0].ends_with("below reading from m = 16,384; the lines cross near 4,100."));

    let along_k = invented(Axis::K, &[(1, 625), (2, 1250), (8, 5000)]);
    assert!(along_k.findings()[0].ends_with("up to k = 2; the lines cross near 4.0."));
    assert!((along_k.exponent(Line::Queries).unwrap() - 1.0).abs() < 1e-9);
    assert_eq!(invented(Axis::M, &[(16, 30), (32, 80)]).crossover(), Some(Crossover::Nowhere));
    assert_eq!(invented(Axis::M, &[(16, 30), (32, 79)]).crossover(), Some(Crossover::Everywhere));
    assert_eq!(invented(Axis::M, &[(16, 30)]).exponent(Line::Queries), None);
}

#[test]
fn a_spread_has_the_median_and_both_extremes() {
    assert_eq!(Spread::of([9, 1, 4].into_iter()), Some(Spread { min: 1, median: 4, max: 9 }));
    assert_eq!(Spread::of([9, 1, 4, 7].into_iter()), Some(Spread { min: 1, median: 6, max: 9 }));
}
