use std::sync::Arc;

use super::instance::Instance;
use super::plan::Size;
use super::trial::Faults;
use super::*;
use crate::input::{self, Document};
use crate::pipeline::{Case, Verifier};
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
fn each_family_reaches_the_case_that_it_is_named_for() {
    let cases = [Case::Breaks, Case::Breaks, Case::Periodic, Case::Regions];
    for (&family, case) in Family::ALL.iter().zip(cases) {
        for (metric, k) in METRICS.into_iter().flat_map(|metric| [0, 1, 4, 7].map(|k| (metric, k))) {
            let (source, least) = (Source::Family(family), 128 * k.max(1));
            let results = run(Plan { source, metric, k: Some(k), seeds: 2, ..plan(least, 5 * least) });
            for point in results.points() {
                assert_eq!(point.cases, [case], "{family} {metric} {point:?}");
                assert!(point.wrong_seeds.is_empty() && point.baseline_wrong_seeds.is_empty(), "{family} {point:?}");
                let is_repeat = matches!(family, Family::Tandem | Family::Periodic);
                assert!(point.hits.min >= if is_repeat { 8 } else { 1 }, "{family} {metric} {point:?}");
            }
        }
    }
}

#[test]
fn every_instance_has_its_sizes_and_an_occurrence() {
    let files = [cuts("the quick brown fox, ещё раз; ".repeat(20)), cuts(format!(">a\nAC\n>b\n{}\n", "N".repeat(300)))];
    for source in Family::ALL.iter().copied().map(Source::Family).chain(files) {
        for (seed, metric) in (0..200).zip(METRICS.into_iter().cycle()) {
            let m = 1 + seed * 7 % 61;
            let size = Size { m, k: seed % 11 % m, n: m + [0, 1, m / 2, 3 * m][seed / 2 % 4] };
            let plan = Plan { source: source.clone(), metric, ..Plan::default() };
            assert!(!distances(&plan, size, seed as u64).is_empty(), "{source:?} {metric} {size:?}");
        }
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
fn the_verifier_does_not_change_the_baseline() {
    let [auto, gap] = [Verifier::Auto, Verifier::Gap].map(|verifier| run(Plan { verifier, ..plan(2048, 2048) }));
    assert_eq!(gap.points[0].cases, [Case::Direct]);
    assert_eq!(gap.points[0].baseline, auto.points[0].baseline);
}

#[test]
fn threads_and_neighbouring_sizes_change_nothing() {
    let with =
        |threads, plan| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(plan));
    let along_k = with(4, Plan { axis: Axis::K, m: Some(2048), ..plan(2, 4) });
    assert_eq!(with(1, plan(1024, 2048)).points[1], along_k.points[1]);
    assert_eq!(along_k.points[1].bound, 136);
}

#[test]
fn cancelling_keeps_the_finished_sizes() {
    let (sweep, progress) = (Sweep::new(plan(64, 1024)).unwrap(), Progress::default());
    let whole = sweep.run(&progress, |_| {});
    assert!(whole.is_complete() && progress.fraction() == 1.0);
    let part = sweep.run(&progress, |so_far| {
        if so_far.points().len() == 2 {
            progress.cancel();
        }
    });
    assert!(!part.is_complete() && progress.fraction() < 0.2);
    assert_eq!(part.points, whole.points[..2]);
}

#[test]
fn sizes_grow_geometrically_and_include_both_ends() {
    let values = |plan| Sweep::new(plan).unwrap().values();
    assert_eq!(values(Plan { steps: 2, ..plan(100, 450) }), [100, 141, 200, 283, 400, 450]);
    assert_eq!(values(Plan { axis: Axis::K, steps: 4, ..plan(1, 4) }), [1, 2, 3, 4]);
    assert_eq!(values(Plan { from: Some(1 << 22), ..Plan::default() }), [1 << 22]);
    assert_eq!(values(Plan { to: Some(100), ..Plan::default() }), [100]);
    // The defaults shrink to fit a file.
    for (&axis, last) in Axis::ALL.iter().zip([16_384, 64, 24_576]) {
        let source = cuts(proxima_assets::LAMBDA);
        assert_eq!(values(Plan { axis, source, ..Plan::default() }).last(), Some(&last));
    }
}

#[test]
fn absurd_plans_are_refused() {
    let refused = [
        (plan(0, 8), "m must be between 1 and 268,435,456, not 0"),
        (plan(64, usize::MAX), "m must be between"),
        (plan(64, 32), "from 64 down to 32"),
        (plan(4, 64), "k = 4 is at least"),
        (Plan { m: Some(5), ..plan(64, 64) }, "m is the size that varies"),
        (Plan { n: Some(100), ..plan(64, 128) }, "n = 100 letters cannot hold a pattern of m = 128"),
        (Plan { k: Some(usize::MAX), ..Plan::default() }, "k must be between 0 and 1,024"),
        (Plan { axis: Axis::K, ..plan(0, 4) }, "k must be between 1 and"),
        (Plan { axis: Axis::N, m: Some(usize::MAX), ..Plan::default() }, "m must be between"),
        (Plan { axis: Axis::N, m: Some(0), ..Plan::default() }, "m must be between"),
        (Plan { seeds: 0, ..Plan::default() }, "seeds must be"),
        (Plan { steps: 0, ..Plan::default() }, "steps"),
        (Plan { error: f64::NAN, ..Plan::default() }, "error bound"),
        (Plan { source: cuts("one line\nanother\n"), ..plan(64, 64) }, "the longest record has 8; --input raw"),
        (Plan { source: cuts(""), ..Plan::default() }, "the longest record has 0"),
    ];
    for (plan, reason) in refused {
        let message = Sweep::new(plan).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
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

#[test]
fn every_format_takes_any_number_of_points() {
    let sweep = Sweep::new(Plan { baseline: false, ..plan(64, 256) }).unwrap();
    let mut stages = vec![sweep.empty_results()];
    sweep.run(&Progress::default(), |so_far| stages.push(so_far.clone()));
    for (count, results) in stages.iter().enumerate() {
        let text = |format| {
            let mut out = Vec::new();
            results.write(&mut out, format).unwrap();
            String::from_utf8(out).unwrap()
        };
        let json: serde_json::Value = serde_json::from_str(&text(Format::Json)).unwrap();
        assert_eq!((json["points"].as_array().unwrap().len(), json["complete"] == true), (count, count == 3));
        let csv = text(Format::Csv);
        let rows = csv.lines().map(|line| line.split(',').count());
        assert_eq!(rows.collect::<Vec<_>>(), vec![18 + 3 * Stage::ALL.len(); count + 1]);
        for text in [text(Format::Table), text(Format::Svg)] {
            assert!(text.contains(&results.title()) && !text.contains("NaN"));
            assert!(results.findings().iter().all(|sentence| text.contains(sentence)));
        }
    }
}

#[test]
fn a_break_of_whole_periods_is_no_dearer_than_any_other() {
    // At this size a break is exactly four units of the repeat.
    let plan = Plan { source: Source::Family(Family::Tandem), k: Some(1), baseline: false, ..plan(1 << 18, 1 << 18) };
    let point = &run(Plan { error: 1e-3, ..plan }).points[0];
    assert!(point.ratio() < 1.0 && point.wrong_seeds.is_empty(), "{point:?}");
}
