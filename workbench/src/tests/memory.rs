//! What one run leaves for the next. Each test has a state file of its own.

use std::fs;

use proxima_engine::Metric;
use proxima_engine::search::Engine;

use super::*;

/// Stored data: every later version must read this file, so it is never changed.
const VERSION_1: &str = include_str!("../../tests/fixtures/state-v1.json");
const STATE: &str = "state/state.json";
const LOG: &str = "disk full\nall is well\ndisc full\nDISK FULL\n";

impl Bench {
    /// Ends this run, and starts another with no arguments.
    fn restart(&mut self) {
        self.bench = Workbench::new(|| {});
        self.bench.act(Action::Demo(Demo::Log));
        self.remember(true);
    }

    fn remember(&mut self, resumes: bool) {
        let bench = std::mem::replace(&mut self.bench, Workbench::new(|| {}));
        self.bench = bench.with_memory(self.path(STATE).into(), resumes);
        self.settle();
    }

    fn with_state(content: &str) -> Self {
        let bench = Self::new();
        bench.file(STATE, content);
        bench
    }

    fn search_log(&mut self) {
        self.enter(Field::Open, &self.file("app.log", LOG));
        self.enter(Field::Pattern, "disk full");
        self.enter(Field::K, "1");
    }

    /// Ends the run, and reads what it has left.
    fn stored(&mut self) -> String {
        self.bench = Workbench::new(|| {});
        fs::read_to_string(self.path(STATE)).unwrap()
    }

    fn recent_labels(&self) -> Vec<String> {
        self.recent().iter().map(Recent::label).collect()
    }
}

fn at_work() -> Bench {
    let mut bench = Bench::new();
    bench.restart();
    bench.search_log();
    bench
}

#[test]
fn version_1_opens_whole() {
    let mut bench = Bench::new();
    bench.file("genome.fa", ">a\nCCGATTACAGGCC\n>b\nAATACTGGTCAAAA\n");
    bench.file("primers.fa", ">second\nTTGACCAGTA\n");
    bench.file("genes.bed", "a\t0\t9\tgene\n");
    let folder = serde_json::to_string(&bench.path("")).unwrap();
    bench.file(STATE, VERSION_1.replace("/data/", folder.trim_matches('"')));
    bench.restart();
    let query = bench.query();
    assert_eq!(query.patterns.iter().map(|it| &it.name).collect::<Vec<_>>(), ["degenerate", "second"]);
    assert_eq!((query.k, query.metric, query.iupac, query.engine), (1, Metric::Mismatch, true, Engine::Classical));
    assert_eq!((bench.locations(), bench.selected()), (vec!["a:3-11".into(), "b:3-12".into()], "b:3-12".into()));
    assert!(bench.command_line().0.contains("--input fasta"));
    assert!(bench.has_features() && bench.feature_files()[0].ends_with("genes.bed"));
    assert_eq!(bench.system_text(), "S 4\nS[0..2) = S[2..4)");
    assert_eq!(bench.recent_labels(), ["genome.fa", "caf\u{fffd}", "GATTRCAGG", "primers.fa", "disk full"]);

    bench.enter(Field::Pattern, "GATTACAGG");
    assert_eq!((bench.query().iupac, bench.query().engine), (false, Engine::Quantum));
    bench.enter(Field::Open, &bench.file("app.log", LOG));
    assert_eq!((bench.text(Field::K).as_str(), bench.rows().len()), ("20%", 3));
}

#[test]
fn the_next_run_has_the_files_the_query_and_the_hit_even_after_a_demo() {
    let mut bench = at_work();
    bench.change(|query| (query.ignore_case, query.seed, query.region) = (true, 7, "-20:-1".parse().ok()));
    bench.act(Action::SelectHit(2));
    bench.act(Action::SetSystem("S 5".into()));
    let query = bench.query().clone();
    for ends_on_demo in [false, true] {
        if ends_on_demo {
            bench.act(Action::Demo(Demo::Primer));
        }
        bench.restart();
        assert_eq!((bench.query(), bench.selected().as_str(), bench.system_text()), (&query, "4:1-9", "S 5"));
        assert_eq!(bench.recent_labels(), ["app.log", "disk full"]);
        assert!(!bench.can_go_back() && bench.notice().is_none());
    }
}

#[test]
fn features_come_back_with_their_genome() {
    let mut bench = Bench::new();
    bench.restart();
    bench.enter(Field::Open, &bench.file("genome.fa", ">a\nCCGATTACAGGCC\n"));
    bench.enter(Field::Pattern, "GATTACA");
    bench.enter(Field::Open, &bench.file("genes.bed", "a\t0\t9\tgene\n"));
    bench.act(Action::Demo(Demo::Log));
    for _ in 0..2 {
        bench.act(Action::Back);
        assert!(bench.has_features());
    }
    bench.restart();
    assert!(bench.has_features());
    fs::remove_file(bench.path("genes.bed")).unwrap();
    bench.restart();
    assert!(bench.said().contains("genes.bed cannot be read again") && bench.input_label().0 == "genome.fa");
}

#[test]
fn with_arguments_the_last_work_is_a_step_back() {
    let mut bench = at_work();
    bench.stored();
    bench.bench.act(Action::Open(vec![bench.file("other.log", "no room\n").into()]));
    bench.remember(false);
    assert_eq!((bench.input_label().0.as_str(), bench.query().patterns.len()), ("other.log", 0));
    bench.act(Action::Back);
    assert_eq!(bench.locations(), ["1:1-9", "3:1-9"]);
}

#[cfg(unix)]
#[test]
fn only_the_owner_may_read_it_and_it_is_replaced_whole() {
    use std::os::unix::fs::PermissionsExt;

    let mode = |path: String| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let mut bench = at_work();
    let before = bench.stored();
    assert_eq!((mode(bench.path("state")), mode(bench.path(STATE))), (0o700, 0o600));
    fs::set_permissions(bench.path(STATE), PermissionsExt::from_mode(0o644)).unwrap();
    fs::hard_link(bench.path(STATE), bench.path("old")).unwrap();
    bench.restart();
    bench.enter(Field::Pattern, "well");
    assert!(bench.stored().contains("well"));
    assert_eq!((mode(bench.path(STATE)), fs::read_to_string(bench.path("old")).unwrap()), (0o600, before));
    assert_eq!(fs::read_dir(bench.path("state")).unwrap().count(), 1);
}

#[test]
fn a_damaged_state_gives_a_note_and_starts_afresh() {
    let spoilt = [("\"fasta\"", "\"pasta\""), ("--iupac", "--help"), ("--iupac", "-f-"), ("\"/data/genome.fa\"", "")];
    let spoilt = spoilt.map(|(good, bad)| VERSION_1.replace(good, bad));
    for content in ["", "[]", "\0\0", &VERSION_1[..300]].into_iter().chain(spoilt.iter().map(String::as_str)) {
        let mut bench = Bench::with_state(content);
        bench.restart();
        assert!(bench.said().contains("was damaged") && bench.shows_demo(), "{content}");
        bench.restart();
        assert!(!bench.said().contains("was damaged"));
    }
}

#[test]
fn a_later_version_is_never_overwritten() {
    let later = r#"{"version": 2, "tabs": []}"#;
    let mut bench = Bench::with_state(later);
    bench.restart();
    assert!(bench.said().contains("from a later Proxima") && !bench.remembers());
    bench.search_log();
    [Action::Forget, Action::Remember(true), Action::Remember(false)].into_iter().for_each(|it| bench.act(it));
    assert_eq!(bench.stored(), later);
}

#[test]
fn what_another_run_has_written_meanwhile_is_respected() {
    for content in [r#"{"version": 2}"#, r#"{"version": 1, "remember": false}"#] {
        let mut bench = Bench::new();
        bench.restart();
        bench.file(STATE, content);
        bench.search_log();
        assert_eq!(bench.stored(), content);
    }
}

#[test]
fn a_file_that_has_moved_gives_a_note_and_the_query_waits_for_it() {
    let mut bench = at_work();
    fs::rename(bench.path("app.log"), bench.path("moved.log")).unwrap();
    for _ in 0..2 {
        bench.restart();
        assert!(bench.said().contains("app.log (moved or deleted)"), "{}", bench.said());
        assert_eq!(bench.hits().err().unwrap().ask, Some(Field::Open));
    }
    bench.enter(Field::Open, &bench.path("moved.log"));
    assert_eq!(bench.locations(), ["1:1-9", "3:1-9"]);

    bench.act(Action::SelectHit(1));
    bench.enter(Field::PatternFile, &bench.file("list", "full\n"));
    fs::remove_file(bench.path("list")).unwrap();
    bench.file("moved.log", "shorter\n");
    bench.restart();
    assert!(bench.said().contains("patterns could not be read again") && bench.input_label().0 == "moved.log");
}

#[test]
fn it_can_be_cleared_and_switched_off() {
    let mut bench = at_work();
    bench.act(Action::Forget);
    bench.act(Action::SelectHit(1));
    assert!(bench.recent().is_empty() && !bench.stored().contains("disk"));

    bench.restart();
    bench.search_log();
    bench.act(Action::Remember(false));
    bench.restart();
    assert!(bench.shows_demo() && !bench.remembers());
    bench.search_log();
    assert_eq!(bench.stored(), "{\n  \"version\": 1,\n  \"remember\": false\n}\n");

    bench.restart();
    bench.search_log();
    bench.act(Action::Remember(true));
    bench.restart();
    assert_eq!(bench.rows().len(), 2);
}

#[test]
fn a_state_that_cannot_be_written_gives_a_note() {
    let mut bench = Bench::new();
    bench.file("state", "a file where the folder should be");
    bench.restart();
    bench.enter(Field::Open, &bench.file("app.log", LOG));
    let started = std::time::Instant::now();
    while !bench.said().contains("This run is not remembered") {
        assert!(started.elapsed() < PATIENCE);
        bench.settle();
    }
}

#[test]
fn recent_things_are_few_and_can_be_recalled() {
    let mut bench = at_work();
    for pattern in ["1", "2", "3", "4", "5", "6", "al", "all is", "2"] {
        bench.enter(Field::Pattern, pattern);
    }
    bench.act(Action::Demo(Demo::Primer));
    assert_eq!(bench.recent_labels(), ["app.log", "2", "all is", "6", "5", "4", "3", "1"]);
    let recent = bench.recent();
    bench.act(Action::Recall(recent[0].clone()));
    bench.act(Action::Recall(recent[2].clone()));
    assert_eq!(bench.locations(), ["2:1-6"]);
}
