//! Sweeps: their sizes, their families of input, and what they write.

use std::sync::Arc;

use proxima_engine::input::{self, Document};
use proxima_engine::pipeline::{Case, Verifier};
use proxima_engine::quantum::Stage;
use proxima_engine::sweep::{Axis, Crossover, Family, Format, Line, Plan, Progress, Results, Source, Sweep};

use crate::common::{METRICS, with};

/// A plan for the sizes from `from` to `to`.
fn plan(from: usize, to: usize) -> Plan {
    with!(Plan::default(), from = Some(from), to = Some(to), seeds = 3, error = 1e-9)
}

fn run(plan: Plan) -> Results {
    Sweep::new(plan).unwrap().run(&Progress::default(), |_| {})
}

fn cuts(content: impl Into<Vec<u8>>) -> Source {
    Source::Cuts(Arc::new(Document::from_bytes("file", content, input::Format::Auto).unwrap()))
}

#[test]
fn each_family_reaches_the_case_that_it_is_named_for() {
    let cases = [Case::Breaks, Case::Breaks, Case::Periodic, Case::Regions];
    for (&family, case) in Family::ALL.iter().zip(cases) {
        for (metric, k) in METRICS.into_iter().flat_map(|metric| [0, 1, 4, 7].map(|k| (metric, k))) {
            let (source, least) = (Source::Family(family), 128 * k.max(1));
            let results = run(with!(plan(least, 5 * least), source = source, metric = metric, k = Some(k), seeds = 2));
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
fn the_scout_is_measured_only_on_request_and_the_sampler_always() {
    for (family, exists) in [(Family::Random, false), (Family::Periodic, false), (Family::Random, true)] {
        let source = Source::Family(family);
        let paper = with!(plan(2048, 2048), n = Some(300_000), sites = Some(3), source = source, exists = exists);
        let [paper, scouted] = [false, true]
            .map(|scout| run(with!(paper.clone(), scout = scout, baseline = false, seeds = 1)).points()[0].clone());
        assert!(scouted.wrong_seeds.is_empty() && scouted.hits == paper.hits && scouted.hits.min > 0, "{scouted:?}");
        let has_scouted = [&paper, &scouted].map(|point| point.value(Line::Stage(Stage::Scout)) > Some(0));
        assert!(has_scouted == [false, true] && scouted.queries.max < paper.reading / 4, "{scouted:?}");
        assert!(paper.sampler == scouted.sampler && (4096..paper.reading / 4).contains(&paper.sampler.median));
    }
}

#[test]
fn beating_the_sampler_takes_a_longer_pattern_than_beating_reading() {
    let results = run(with!(plan(1 << 10, 1 << 16), baseline = false, error = 1e-3));
    let [reading, sampler] = [results.crossover(), results.sampler_crossover()].map(|crossover| match crossover {
        Some(Crossover::Between { estimate, .. }) => estimate,
        other => panic!("{other:?}"),
    });
    assert!(sampler > 1.2 * reading, "{reading} {sampler}");
}

#[test]
fn the_verifier_does_not_change_the_baseline() {
    let [auto, gap] = [Verifier::Auto, Verifier::Gap].map(|verifier| run(with!(plan(2048, 2048), verifier = verifier)));
    assert_eq!(gap.points()[0].cases, [Case::Direct]);
    assert_eq!(gap.points()[0].baseline, auto.points()[0].baseline);
}

#[test]
fn threads_and_neighbouring_sizes_change_nothing() {
    let with =
        |threads, plan| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| run(plan));
    let along_k = with(4, with!(plan(2, 4), axis = Axis::K, m = Some(2048)));
    assert_eq!(with(1, plan(1024, 2048)).points()[1], along_k.points()[1]);
    assert_eq!(along_k.points()[1].bound, 136);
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
    assert_eq!(part.points(), &whole.points()[..2]);
}

#[test]
fn sizes_grow_geometrically_and_include_both_ends() {
    let values = |plan| Sweep::new(plan).unwrap().values();
    assert_eq!(values(with!(plan(100, 450), steps = 2)), [100, 141, 200, 283, 400, 450]);
    assert_eq!(values(with!(plan(1, 4), axis = Axis::K, steps = 4)), [1, 2, 3, 4]);
    assert_eq!(values(with!(Plan::default(), from = Some(1 << 22))), [1 << 22]);
    assert_eq!(values(with!(Plan::default(), to = Some(100))), [100]);
    // The defaults shrink to fit a file.
    for (&axis, last) in Axis::ALL.iter().zip([16_384, 64, 24_576]) {
        let source = cuts(proxima_assets::LAMBDA);
        assert_eq!(values(with!(Plan::default(), axis = axis, source = source)).last(), Some(&last));
    }
}

#[test]
fn absurd_plans_are_refused() {
    let refused = [
        (plan(0, 8), "m must be between 1 and 268,435,456, not 0"),
        (plan(64, usize::MAX), "m must be between"),
        (plan(64, 32), "from 64 down to 32"),
        (plan(4, 64), "k = 4 is at least"),
        (with!(plan(64, 64), m = Some(5)), "m is the size that varies"),
        (with!(plan(64, 128), n = Some(100)), "n = 100 letters cannot hold a pattern of m = 128"),
        (with!(Plan::default(), k = Some(usize::MAX)), "k must be between 0 and 1,024"),
        (with!(plan(0, 4), axis = Axis::K), "k must be between 1 and"),
        (with!(Plan::default(), axis = Axis::N, m = Some(usize::MAX)), "m must be between"),
        (with!(Plan::default(), axis = Axis::N, m = Some(0)), "m must be between"),
        (with!(Plan::default(), seeds = 0), "seeds must be"),
        (with!(Plan::default(), steps = 0), "steps"),
        (with!(Plan::default(), error = f64::NAN), "error bound"),
        (with!(plan(64, 64), source = cuts("one line\nanother\n")), "the longest record has 8; the input format `raw`"),
        (with!(Plan::default(), source = cuts("")), "the longest record has 0"),
    ];
    for (plan, reason) in refused {
        let message = Sweep::new(plan).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn every_format_takes_any_number_of_points() {
    let sweep = Sweep::new(with!(plan(64, 256), baseline = false)).unwrap();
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
        assert_eq!(rows.collect::<Vec<_>>(), vec![21 + 3 * Stage::ALL.len(); count + 1]);
        for text in [text(Format::Table), text(Format::Svg)] {
            assert!(text.contains(&results.title()) && !text.contains("NaN"));
            assert!(results.findings().iter().all(|sentence| text.contains(sentence)));
        }
    }
}

#[test]
fn a_break_of_whole_periods_is_no_dearer_than_any_other() {
    // At this size a break is exactly four units of the repeat.
    let plan = with!(plan(1 << 18, 1 << 18), source = Source::Family(Family::Tandem), k = Some(1), baseline = false);
    let results = run(with!(plan, error = 1e-3));
    let point = &results.points()[0];
    assert!(point.ratio() < 1.0 && point.wrong_seeds.is_empty(), "{point:?}");
}
