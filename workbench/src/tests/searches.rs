//! Searching, the table, and the cross-check.

use std::sync::mpsc;

use proxima_engine::Metric;
use proxima_engine::search::{Engine, Searcher, Strand, Strands};

use super::super::findings::{Check, Entry, Findings};
use super::super::job::{Derived, Wake, Watch};
use super::*;

const LOG: &str = "disk full\nall well\ndisc full, disk ful\ndusk fall\n";

#[test]
fn hits_come_with_their_edits_and_their_lines() {
    let mut bench = Bench::on(LOG, "disk full", 2);
    assert_eq!(bench.locations(), ["1:1-9", "3:1-9", "3:12-19", "4:1-9"]);
    assert_eq!(bench.hits().unwrap().by_distance(), [(0, 1), (1, 2), (2, 1)]);
    assert_eq!(bench.status().0.tone, Tone::Good);

    bench.act(Action::SelectHit(usize::MAX));
    let detail = bench.hits().unwrap().detail().unwrap();
    assert_eq!(detail.edit(0).unwrap(), "P[2] 'i' → 'u' at T[2]");
    assert_eq!((detail.edits(), detail.focus()), (&[1, 6][..], 1));
    assert_eq!(detail.lines(1, 80).iter().map(|line| line.0).collect::<Vec<_>>(), [3, 4]);
    for expected in [6, 1] {
        bench.act(Action::JumpToEdit { forward: true });
        assert_eq!(bench.hits().unwrap().detail().unwrap().focus(), expected);
    }
}

#[test]
fn a_rate_a_region_and_an_exact_part_reach_the_check_and_the_mask() {
    let mut bench = Bench::on(LOG, "disk full", 0);
    bench.enter(Field::K, "22%");
    bench.act(Action::Set(Setting::RaiseK(1)));
    assert_eq!((bench.text(Field::K).as_str(), bench.rows().len()), ("23%", 4));
    bench.change(|query| query.region = "11:-1".parse().ok());
    assert_eq!((bench.locations(), bench.status().0.tone), (vec!["3:12-19".to_owned()], Tone::Good));
    bench.act(Action::Show(View::Mask));
    assert_eq!(bench.mask().unwrap().check().tone, Tone::Good);

    bench.change(|query| (query.region, query.exact, query.metric) = (None, "1:2".parse().ok(), Metric::Mismatch));
    assert_eq!((bench.locations().len(), bench.status().0.tone), (2, Tone::Good));
    assert_eq!(bench.mask().unwrap().check().tone, Tone::Good);

    bench.act(Action::Set(Setting::Metric(Metric::Edit)));
    assert_eq!((bench.query().engine, bench.locations().len()), (Engine::Classical, 3));
    assert!(format!("{:?}", bench.mask().err()).contains("with mismatches only"));
}

#[test]
fn the_table_sorts_filters_and_keeps_the_place() {
    let mut bench = Bench::on(LOG, "disk full", 2);
    bench.act(Action::Sort(SortKey::Length));
    assert_eq!(bench.locations(), ["3:12-19", "1:1-9", "3:1-9", "4:1-9"]);
    bench.act(Action::Sort(SortKey::Distance));
    bench.act(Action::Sort(SortKey::Distance));
    assert_eq!(bench.locations(), ["4:1-9", "3:1-9", "3:12-19", "1:1-9"]);

    bench.enter(Field::GoTo, "3:11");
    assert_eq!(bench.selected(), "3:12-19");
    for (filter, count) in [("d=1", 2), ("d<2", 3), ("DISC d>=1", 2), ("", 4)] {
        bench.enter(Field::Filter, filter);
        assert_eq!((bench.rows().len(), bench.selected().as_str()), (count, "3:12-19"), "{filter}");
        assert_eq!(bench.hits().unwrap().density(7).iter().sum::<usize>(), count);
    }
    bench.enter(Field::K, "1");
    assert_eq!(bench.selected(), "3:12-19");
    bench.enter(Field::GoTo, "3");
    assert_eq!(bench.selected(), "3:1-9");
    bench.enter(Field::Filter, "nowhere");
    assert_eq!(bench.hits().err().unwrap().ask, Some(Field::Filter));
}

#[test]
fn a_large_table_is_arranged_in_the_background() {
    let mut bench = Bench::on(&"ab\nb\n".repeat(3_000), "ab", 1);
    bench.act(Action::Sort(SortKey::Distance));
    bench.enter(Field::Filter, "d<=1");
    let rows = bench.rows();
    assert_eq!(rows.len(), 6_000);
    assert!(rows.is_sorted_by_key(|row| (row.distance, row.span.start)));
}

#[test]
fn several_files_share_one_track() {
    let mut bench = Bench::new();
    let paths = [bench.file("a.fa", ">x\nTTGATTACA\n>y\nGATTACA\n"), bench.file("b.fa", ">x\nCCTGTAATC\n")];
    bench.act(Action::Open(paths.map(Into::into).into()));
    bench.enter(Field::Pattern, "gattaca");
    assert_eq!(bench.locations(), ["a.fa:x:3-9", "a.fa:y:1-7", "b.fa:x:3-9"]);
    assert_eq!(bench.rows()[2].strand, Some(Strand::Reverse));
    bench.enter(Field::GoTo, "b.fa:x:3-9");
    assert_eq!(bench.selected(), "b.fa:x:3-9");
    bench.act(Action::Show(View::Mask));
    assert_eq!(bench.mask().unwrap().check().tone, Tone::Good);
    bench.enter(Field::PatternRange, "y:2-6");
    assert_eq!(bench.text(Field::Pattern), "ATTAC");
    bench.enter(Field::Pattern, ">one\nGATT\n>two\nCCTG\nTA");
    assert_eq!(bench.rows().iter().filter(|row| row.pattern.as_deref() == Some("two")).count(), 1);
}

#[test]
fn only_the_last_of_many_quick_changes_shows() {
    let mut bench = Bench::on(LOG, "disk full", 0);
    for k in [3, 0, 4, 2, 9, 1] {
        bench.bench.enter(Field::K, &k.to_string()).unwrap();
    }
    bench.settle();
    assert_eq!(bench.locations(), ["1:1-9", "3:1-9", "3:12-19"]);
}

#[test]
fn a_value_for_an_old_key_is_never_taken() {
    let (wake, mut derived): (Wake, _) = (std::sync::Arc::new(|| {}), Derived::default());
    let (release, gate) = mpsc::channel::<()>();
    derived.want("old", &wake, || move |_: &_| Ok(gate.recv().map_or(0, |()| 1)));
    release.send(()).unwrap();
    while !derived.want("new", &wake, || |_: &_| Ok(2)) {
        assert_eq!(derived.value(), None);
        std::thread::yield_now();
    }
    assert_eq!(derived.value(), Some(&2));

    while !derived.want("broken", &wake, || |_: &_| panic!("on purpose")) {
        std::thread::yield_now();
    }
    assert_eq!(derived.latest(), Some(&Err("internal error: on purpose".to_owned())));
}

#[test]
fn the_cross_check_counts_hits_that_are_missed_and_hits_that_are_extra() {
    let bench = Bench::on(LOG, "disk full", 1);
    let searcher = |k, engine| {
        let mut query = bench.query().clone().with_engine(engine);
        query.k = k;
        Searcher::new(query).unwrap()
    };
    let findings = Findings::new(bench.corpus.clone(), searcher(1, Engine::Classical), &Watch::default());
    let check = |k| Check::new(&findings, &searcher(k, Engine::Quantum), &Watch::default());
    assert_eq!((check(0).missed, check(0).extras), (vec![false, true, true], 0));
    assert!(check(1).agrees());
    assert_eq!((check(2).misses, check(2).extras, check(2).first_extra.map(|entry| entry.distance)), (0, 1, Some(2)));
    assert!(size_of::<Entry>() <= 24);
}

#[test]
fn a_new_seed_keeps_the_classical_hits() {
    let mut bench = Bench::demo(Demo::LongRead);
    let findings = bench.results.as_ref().unwrap().findings.clone();
    let mut totals = vec![bench.costs().unwrap().bars[0].queries];
    for _ in 0..2 {
        bench.act(Action::Reroll);
        totals.push(bench.costs().unwrap().bars[0].queries);
    }
    assert!(std::sync::Arc::ptr_eq(&findings, &bench.results.as_ref().unwrap().findings));
    assert!(totals[0] != totals[1] || totals[1] != totals[2], "{totals:?}");
    bench.enter(Field::Seed, "0");
    let bars = bench.costs().unwrap().bars;
    assert_eq!(bars[0].queries, totals[0]);
    assert_eq!(bars.iter().filter(|bar| bar.kind == BarKind::Step).map(|bar| bar.queries).sum::<u64>(), totals[0]);
}

#[test]
fn a_cancelled_quantum_run_leaves_the_hits_and_can_be_repeated() {
    let mut bench = Bench::demo(Demo::Log);
    let hits = bench.locations();
    bench.bench.act(Action::Reroll);
    bench.act(Action::Cancel);
    assert!(bench.status().0.text.contains("cancelled") && bench.costs().is_err());
    assert_eq!(bench.locations(), hits);
    bench.change(|_| {});
    assert_eq!(bench.status().0.tone, Tone::Good);
}

#[test]
fn iupac_codes_take_the_classical_engine() {
    let mut bench = Bench::on(">t\nTTGATCGATT\n", "GRTYCA", 1);
    bench.change(|query| (query.iupac, query.metric, query.strands) = (true, Metric::Mismatch, Strands::Forward));
    assert_eq!((bench.query().engine, bench.locations().first().unwrap().as_str()), (Engine::Classical, "t:3-8"));
    bench.act(Action::Reroll);
    assert_eq!((bench.query().engine, bench.notice().unwrap().tone), (Engine::Classical, Tone::Bad));
    bench.act(Action::Show(View::Mask));
    assert!(bench.mask().err().unwrap().text.contains("IUPAC"));
}

#[test]
fn the_chart_is_the_scouts_search_of_the_file_or_else_that_of_the_hit() {
    let mut bench = Bench::demo(Demo::Log);
    let (chart, scouted) = (bench.amplitudes().unwrap(), bench.results.as_ref().unwrap().check.as_ref().unwrap());
    let search = scouted.summary.scout_search.unwrap();
    assert!(chart.caption.contains("scout") && search.marked > 0 && chart.values.is_empty(), "{chart:?}");
    let angle = (search.marked as f64 / search.indices as f64).sqrt().asin();
    assert!(chart.stops.iter().all(|&(j, chance)| (chance - ((2 * j + 1) as f64 * angle).sin().powi(2)).abs() < 1e-9));
    assert!(chart.stops.iter().any(|&(_, chance)| chance > 0.9));

    // The state vector and the closed form are worked out apart.
    bench.act(Action::Set(Setting::Flip(Switch::Scout)));
    for stop in 0..5 {
        bench.act(Action::ShowIteration(stop));
        let chart = bench.amplitudes().unwrap();
        let chance: f64 = chart.values.iter().filter(|(_, is_marked)| *is_marked).map(|(value, _)| value * value).sum();
        assert!(chart.caption.contains("this hit") && (chance - chart.stops[stop].1).abs() < 1e-9, "{chart:?}");
    }
    assert_eq!(Bench::new().amplitudes(), None);
}

#[test]
fn a_step_brings_the_meanings_of_its_terms() {
    let mut bench = Bench::demo(Demo::LongRead);
    bench.act(Action::Show(View::Steps));
    let rows = &bench.steps().unwrap().rows;
    let first_term = |words| rows.iter().find(|row| row.sentence.contains(words)).unwrap().terms()[0].name;
    assert_eq!(
        ["12w + 22K", "LZ77", "PILLAR", "exact verifier"].map(first_term),
        ["w, K", "LZ77 phrase", "PILLAR", "verifier"]
    );
}

#[test]
fn a_sweep_takes_the_query_and_the_file_and_can_be_cancelled_or_exported() {
    let mut bench = Bench::demo(Demo::TandemRepeat);
    bench.act(Action::Show(View::Cost));
    let choice = SweepChoice { family: None, ..bench.sweep_choice() };
    bench.act(Action::Sweep(choice));
    let sweep = bench.sweep().unwrap();
    assert!(sweep.is_complete() && sweep.points().len() > 2 && sweep.points().iter().all(|point| point.k == 2));
    assert_eq!((bench.sweep_label(), bench.sweep_findings()), ("Sweep", sweep.findings()));
    assert!(bench.command_line().0.starts_with("proxima sweep -k 2 --metric mismatch"));

    let (rows, export) = (sweep.points().len(), Export::Sweep(proxima_engine::sweep::Format::Csv));
    bench.act(Action::Sweep(SweepChoice { doublings: 200, ..choice }));
    assert_eq!(bench.notice().unwrap().tone, Tone::Bad);
    bench.enter(Field::Export(export), &bench.path("sweep.csv"));
    assert_eq!(std::fs::read_to_string(bench.path("sweep.csv")).unwrap().lines().count(), rows + 1);

    bench.bench.act(Action::Sweep(SweepChoice::default()));
    bench.act(Action::Cancel);
    assert!(!bench.sweep().unwrap().is_complete());
    assert_eq!(bench.sweep_label(), "Cancelled sweep");
    assert!(bench.sweep_findings()[0].starts_with("The sweep was cancelled after"));
}

#[test]
fn more_edits_than_the_quantum_engine_takes_are_searched_classically() {
    let pattern = "GATTACA".repeat(300);
    let mut bench = Bench::on(&format!(">t\n{}\n", &pattern[..100]), &pattern, 2_049);
    assert_eq!((bench.query().engine, bench.query().patterns.len()), (Engine::Classical, 1));
    assert!(!bench.rows().is_empty());
    bench.act(Action::Show(View::Mask));
    assert!(bench.mask().err().unwrap().text.contains("so many edits"));
}
