//! Folders and globs.

use super::*;

fn with_logs() -> Bench {
    let mut bench = Bench::new();
    for name in ["a.log", "b.txt", ".hidden.log", "old/a.log", "old/deep/c.log"] {
        bench.file(&format!("logs[1]/{name}"), "disk full\n");
    }
    bench.enter(Field::Pattern, "disk");
    bench
}

fn files_with_hits(bench: &Bench) -> Vec<String> {
    bench.locations().iter().map(|location| location.replace(":1:1-4", "").replace('\\', "/")).collect()
}

#[test]
fn a_folder_gives_its_files_and_a_note_on_the_bad_ones() {
    let mut bench = with_logs();
    bench.enter(Field::Open, &bench.path("logs[1]"));
    assert!(bench.command_line().0.ends_with("logs[1]'"), "{:?}", bench.command_line());
    bench.file("logs[1]/0-empty", "");
    bench.file("logs[1]/cut.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x4b");
    bench.file("logs[1]/program", [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600]].concat());
    bench.enter(Field::Open, &bench.path("logs[1]/"));
    assert_eq!(files_with_hits(&bench), ["a.log", "b.txt", "old/a.log", "old/deep/c.log"]);
    assert_eq!(bench.input_label(), ("logs[1]".to_owned(), "5 files".to_owned()));
    assert!(
        bench.said().starts_with("Skipped 2 of 7 files: cut.gz (") && bench.said().contains("program (binary data)")
    );
    assert!(!bench.command_line().0.contains("program"));
    bench.enter(Field::GoTo, &format!("old{}a.log:1", std::path::MAIN_SEPARATOR));
    assert_eq!(bench.hits().unwrap().selected(), 2);
}

#[test]
fn a_glob_gives_the_files_and_folders_that_match() {
    let mut bench = with_logs();
    for (glob, files) in [
        ("?.*", &["a.log", "b.txt"][..]),
        ("**/*.log", &["a.log", "old/a.log", "old/deep/c.log"]),
        ("o*", &["a.log", "c.log"]),
        ("*/[a-b].log", &["1:1-4"]),
    ] {
        bench.enter(Field::Open, &bench.path(&format!("logs[1]/{glob}")));
        assert_eq!(files_with_hits(&bench), files, "{glob}");
    }
    assert!(bench.refusal(Field::Open, &bench.path("logs[1]/*.fa")).contains("no file matches"));
    assert_eq!(bench.rows().len(), 1);
}

#[test]
fn a_file_that_is_named_twice_is_searched_once() {
    let mut bench = with_logs();
    bench.act(Action::Open(["logs[1]/old", "logs[1]/old/a.log"].map(|name| bench.path(name).into()).into()));
    assert_eq!(files_with_hits(&bench), ["a.log", "c.log"]);
}

#[test]
fn a_genomes_folder_may_have_a_readme_and_features() {
    let mut bench = Bench::new();
    bench.file("genes.bed", "t\t0\t9\tgene\n");
    bench.file("README", "one genome\n");
    bench.file("genome.fa", ">t\nCCGATTACAGGCCTTGACCAGTACC\n");
    bench.enter(Field::Open, &bench.path(""));
    bench.enter(Field::Pattern, "GATTACAGG TTGACCAGTA");
    assert!(bench.split_offer().is_some() && bench.has_features());
}

#[test]
fn the_picker_lists_what_a_glob_matches_and_leaves_it_as_typed() {
    let bench = with_logs();
    let mut prompt = Prompt::for_field(Field::Open, &bench);
    prompt.set_text(bench.path("logs[1]/*.log"));
    assert_eq!(prompt.picker().unwrap().matches, ["a.log"]);
    assert!(!prompt.complete() && prompt.text().ends_with("*.log"));
}
