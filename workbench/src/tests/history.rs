//! Back and forward, and the query that goes with a text.

use proxima_engine::Metric;
use proxima_engine::search::Engine;

use super::*;

const LOG: &str = "disk full\ndisc full\nall is well\n";
const GENOME: &str = ">t\nCCGATTACAGGCCTTGACCAGTACCGATTGCAGGCC\n";

/// The file, the pattern and k.
fn step(bench: &Bench) -> String {
    format!("{} {} {}", bench.input_label().0, bench.text(Field::Pattern), bench.text(Field::K))
}

fn steps(bench: &mut Bench, action: Action, count: usize) -> Vec<String> {
    let take = |_| {
        bench.act(action.clone());
        step(bench)
    };
    (0..count).map(take).collect()
}

#[test]
fn back_from_a_demo_has_the_files_the_query_and_the_place() {
    let mut bench = Bench::on(LOG, "disk full", 1);
    bench.act(Action::Sort(SortKey::Location));
    bench.act(Action::SelectHit(1));
    bench.act(Action::Show(View::Mask));
    let before = (bench.query().clone(), bench.locations(), bench.selected(), View::Mask);
    bench.act(Action::Demo(Demo::Primer));
    let demo = step(&bench);
    bench.act(Action::Back);
    assert_eq!((bench.query().clone(), bench.locations(), bench.selected(), bench.view()), before);
    assert_eq!(steps(&mut bench, Action::Back, 3), ["input  1", "input  0", "input  0"]);
    assert!(bench.said().contains("no earlier step") && !bench.can_go_back());
    assert_eq!(steps(&mut bench, Action::Forward, 4), ["input  1", "input disk full 1", &demo, &demo]);
}

#[test]
fn a_new_step_drops_none_that_was_taken_back() {
    let mut bench = Bench::on(LOG, "disk", 0);
    bench.enter(Field::Pattern, "well");
    bench.act(Action::Back);
    bench.act(Action::Set(Setting::RaiseK(1)));
    assert_eq!(steps(&mut bench, Action::Back, 2), ["input disk 0", "input well 0"]);
}

#[test]
fn a_held_key_pushes_out_no_pattern() {
    let mut bench = Bench::on(LOG, "disk", 0);
    bench.enter(Field::Pattern, "well");
    (0..300).for_each(|_| bench.bench.act(Action::Reroll));
    let seen = steps(&mut bench, Action::Back, 250);
    assert!(seen.contains(&"input disk 0".to_owned()) && !bench.can_go_back());
}

#[test]
fn a_step_whose_file_is_gone_or_loading_can_be_passed() {
    let mut bench = Bench::demo(Demo::Log);
    let demo = step(&bench);
    bench.enter(Field::Open, &bench.file("gone", LOG));
    bench.enter(Field::Open, &bench.file("kept", LOG));
    std::fs::remove_file(bench.path("gone")).unwrap();
    bench.act(Action::Back);
    assert!(bench.said().contains("gone (moved or deleted)"));
    assert_eq!(steps(&mut bench, Action::Back, 1), [demo]);
    bench.bench.act(Action::Forward);
    assert_eq!(steps(&mut bench, Action::Forward, 1), ["kept  0"]);
}

#[cfg(target_os = "linux")]
#[test]
fn what_came_through_a_pipe_is_held() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (mut bench, (reader, mut writer)) = (Bench::new(), std::io::pipe().unwrap());
    writer.write_all(LOG.as_bytes()).unwrap();
    drop(writer);
    bench.enter(Field::Open, &format!("/proc/self/fd/{}", reader.as_raw_fd()));
    bench.enter(Field::Pattern, "well");
    bench.act(Action::Demo(Demo::Log));
    bench.act(Action::Back);
    assert_eq!((bench.locations(), bench.recent()), (vec!["3:8-11".into()], vec![Recent::Pattern("well".into())]));
}

#[test]
fn each_kind_of_text_keeps_its_query() {
    let mut bench = Bench::on(GENOME, "GATTACAGG", 3);
    bench.change(|query| (query.metric, query.circular, query.engine) = (Metric::Mismatch, true, Engine::Classical));
    let for_dna = bench.query().clone();
    bench.enter(Field::Open, &bench.file("a.log", LOG));
    assert_eq!(bench.query(), &Query::default().with_engine(Engine::Classical));
    assert!(bench.said().contains("query for sequences is set aside"));
    bench.enter(Field::Pattern, "disk");
    let for_text = bench.query().clone();
    bench.enter(Field::Open, &bench.file("b.fa", GENOME));
    assert_eq!(bench.query(), &for_dna);
    bench.act(Action::Demo(Demo::Log));
    bench.enter(Field::Open, &bench.file("b.log", LOG));
    assert_eq!(bench.query(), &for_text);
}

#[test]
fn a_pattern_typed_over_a_demo_stays_without_the_demos_settings() {
    let mut bench = Bench::demo(Demo::Primer);
    bench.enter(Field::Pattern, "all is well");
    bench.enter(Field::Open, &bench.file("a.log", LOG));
    assert_eq!((step(&bench).as_str(), bench.query().metric), ("a.log all is well 0", Metric::Edit));
}

#[test]
fn ambiguity_codes_turn_on_with_a_note_and_stay_off_when_told() {
    let state = |bench: &Bench| (bench.query().iupac, bench.query().engine, bench.rows().len());
    let mut bench = Bench::on(GENOME, "gattrcagg", 0);
    assert_eq!(state(&bench), (true, Engine::Classical, 2));
    assert!(bench.said().starts_with("R is an ambiguity code") && !bench.said().contains("--"));
    bench.act(Action::Set(Setting::Flip(Switch::Iupac)));
    bench.enter(Field::Open, &bench.file("other.fa", GENOME));
    bench.act(Action::Reroll);
    assert_eq!(state(&bench), (false, Engine::Quantum, 0));
    bench.enter(Field::Pattern, "SRWYRYAGG");
    assert!(bench.query().iupac);
    bench.enter(Field::Pattern, "/5Phos/GATTACAGG");
    assert_eq!(state(&bench), (false, Engine::Quantum, 1));
    bench.act(Action::Back);
    assert!(bench.query().iupac);

    bench.enter(Field::Pattern, "GATTACAGG");
    bench.act(Action::Set(Setting::Flip(Switch::Iupac)));
    bench.enter(Field::Pattern, "TTGACCAGTA");
    assert!(bench.query().iupac, "the user's own choice stays");
}

#[test]
fn letters_are_codes_only_in_nucleotides() {
    for content in [">p\nMKLLEQFPGATTRCAGGLLEEIPQ\n", "we saw GATTRCAGG today\n"] {
        let bench = Bench::on(content, "GATTRCAGG", 0);
        assert_eq!((bench.query().iupac, bench.rows().len()), (false, 1));
    }
    let mut bench = Bench::new();
    bench.enter(Field::Pattern, "GATTRCAGG");
    bench.enter(Field::Open, &bench.file("later.fa", GENOME));
    assert_eq!(bench.rows().len(), 2);
}

#[test]
fn primers_with_a_space_between_them_can_be_taken_as_two() {
    let mut bench = Bench::on(GENOME, "GATTACAGG TTGACCAGTA", 0);
    assert_eq!((bench.split_offer().unwrap().1.as_str(), bench.rows().len()), ("Take them as 2 patterns", 0));
    bench.act(Action::SplitPattern);
    assert_eq!((bench.locations(), bench.split_offer()), (vec!["t:3-11".into(), "t:14-23".into()], None));
    for (pattern, is_offered) in
        [("GATTACAGG, TTGACCAGTA", true), ("GAT TAC AGG", false), ("ccgattacag gccttgacca gtaccga", false)]
    {
        bench.enter(Field::Pattern, pattern);
        assert_eq!(bench.split_offer().is_some(), is_offered, "{pattern}");
    }
    assert_eq!(Bench::on(LOG, "connection refused", 0).split_offer(), None);
}
