//! Bad input, exports and command lines.

use std::fs;

use proxima_engine::report::Format;

use super::*;

fn names(bench: &Bench) -> Vec<String> {
    let entries = fs::read_dir(bench.folder.path()).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn bad_input_is_named_and_loses_nothing() {
    let mut bench = Bench::on("disk full\ndisc full\n", "disk full", 1);
    let (query, rows, text) = (bench.query().clone(), bench.rows(), bench.system_text().to_owned());
    let binary = bench.file("program", [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600]].concat());
    let export = Field::Export(Export::Hits(Format::Csv));
    let cases = [
        (Field::Open, bench.path("absent"), "no such file"),
        (Field::Open, bench.path("*.fa"), "no file matches"),
        (Field::PatternFile, bench.path(""), "folder"),
        (Field::Open, String::new(), "path"),
        (Field::Open, binary.clone(), "program"),
        (Field::Open, bench.file("cut.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x4b"), "cut.gz"),
        (Field::Pattern, String::new(), "empty"),
        (Field::PatternFile, bench.file("none", "\n"), "no pattern"),
        (Field::PatternFile, binary, "program"),
        (Field::PatternRange, "1:5-2".into(), "before it starts"),
        (Field::PatternRange, "1:0-2".into(), "no position 0"),
        (Field::PatternRange, "1:2-10".into(), "9 letters"),
        (Field::K, "two".into(), "whole number"),
        (Field::K, "-1".into(), "whole number"),
        (Field::Seed, "1.5".into(), "whole number"),
        (Field::ErrorBound, "1".into(), "below 1"),
        (Field::ErrorBound, "NaN".into(), "below 1"),
        (Field::Filter, "d<x".into(), "no bound"),
        (Field::GoTo, "3".into(), "1 to 2"),
        (Field::SystemFile, bench.file("system", "S 4\nS[0..2) = S[3..5)\n"), "line 2"),
        (export, bench.path("absent/hits.csv"), "no folder"),
        (export, bench.path("input/hits.csv"), "cannot write"),
        (export, bench.path(""), "not a folder"),
        (Field::Export(Export::Hits(Format::Sam)), bench.path("hits.sam"), "SAM"),
    ];
    let before = names(&bench);
    for (field, typed, reason) in cases {
        let refusal = bench.refusal(field, &typed);
        assert!(refusal.contains(reason), "{field:?} {typed:?}: {refusal}");
        assert_eq!((bench.query(), bench.rows(), bench.system_text()), (&query, rows.clone(), text.as_str()));
    }
    assert_eq!(names(&bench), before);
}

#[test]
fn a_cancelled_load_keeps_the_old_file() {
    let mut bench = Bench::on("disk full\n", "disk", 0);
    let other = bench.file("other", "no such word\n");
    bench.bench.enter(Field::Open, &other).unwrap();
    bench.act(Action::Cancel);
    assert_eq!((bench.input_label().0.as_str(), bench.rows().len()), ("input", 1));
}

#[test]
fn a_file_keeps_the_users_pattern_but_not_a_demos() {
    let mut bench = Bench::demo(Demo::Primer);
    bench.enter(Field::Open, &bench.file("a.log", "disk\n"));
    assert_eq!((bench.hits().err().unwrap().ask, bench.query().k), (Some(Field::Pattern), 0));
    bench.enter(Field::Pattern, "disk");
    bench.enter(Field::Open, &bench.file("b.log", "a\na disk\n"));
    assert_eq!(bench.locations(), ["2:3-6"]);
}

#[test]
fn an_export_holds_the_table_and_asks_before_it_replaces_a_file() {
    let mut bench = Bench::on("disk full\ndisc full\n", "disk full", 1);
    let (field, path) = (Field::Export(Export::Hits(Format::Bed)), bench.file("hits.bed", "precious"));
    bench.enter(Field::Filter, "d=1");
    for (replace, start) in [(false, "precious"), (true, "2\t0\t9\t")] {
        bench.enter(field, &path);
        assert!(bench.question().unwrap().contains("hits.bed"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
        bench.act(Action::Overwrite(replace));
        let content = fs::read_to_string(&path).unwrap();
        assert!(content.starts_with(start) && content.lines().count() == 1, "{content}");
        assert_eq!(names(&bench), ["hits.bed", "input"]);
    }
}

#[test]
fn an_export_that_is_cut_short_is_whole_or_absent() {
    for quits in [false, true] {
        let mut bench = Bench::on(&"a\n".repeat(20_000), "a", 0);
        let path = bench.path("hits.jsonl");
        bench.bench.enter(Field::Export(Export::Hits(Format::Jsonl)), &path).unwrap();
        if quits {
            bench.bench = Workbench::new(|| {});
        }
        bench.act(Action::Cancel);
        match fs::read_to_string(&path) {
            Ok(content) => assert_eq!(content.lines().count(), 20_001),
            Err(_) => assert_eq!(names(&bench), ["input"]),
        }
    }
}

#[test]
fn a_demo_can_be_exported_and_opened_again() {
    let mut bench = Bench::demo(Demo::LongRead);
    let (hits, (command, first)) = (bench.locations(), bench.command_line());
    assert!(command.starts_with("proxima explain -f pattern.fa -k 3") && command.ends_with(" lambda.fa"), "{command}");
    assert!(first.contains("lambda.fa") && first.contains("pattern.fa"));
    for export in bench.exports() {
        bench.enter(Field::Export(export), &bench.path(&bench.text(Field::Export(export))));
        assert_eq!(bench.notice().unwrap().tone, Tone::Good, "{export:?}");
    }
    bench.enter(Field::Open, &bench.path("lambda.fa"));
    bench.enter(Field::PatternFile, &bench.path("pattern.fa"));
    bench.enter(Field::K, "3");
    assert_eq!((bench.locations(), bench.command_line().1.as_str()), (hits, ""));
    bench.enter(Field::SystemFile, &bench.path("system.txt"));
    bench.act(Action::Show(View::Equations));
    assert_eq!(bench.command_line().0, format!("proxima solve {}", bench.path("system.txt")));
}

#[test]
fn a_typed_system_keeps_its_text_and_lists_its_errors() {
    let mut bench = Bench::demo(Demo::Equations);
    let broken = "S 10\nS[0..4) = S[8..12)\n\nQ[0] = S[0]";
    bench.act(Action::SetSystem(broken.to_owned()));
    assert_eq!(bench.system_errors().iter().map(|error| error.0).collect::<Vec<_>>(), [2, 4]);
    assert_eq!(bench.system_text(), broken);
    assert!(bench.equations().err().unwrap().text.contains("line 2"));

    bench.act(Action::SetSystem("S 1000000000000000000\nS[0..999999999999999997) = S[3..1000000000000000000)".into()));
    let system = bench.equations().unwrap();
    assert!(system.headline().ends_with("hold 3 different letters."));
    assert!(system.cells(0, 100).iter().all(|cell| cell.lit && cell.paint != Paint::Outside));
}

#[test]
fn quitting_waits_for_an_export_and_stays_if_that_fails() {
    let mut bench = Bench::on(&"a\n".repeat(20_000), "a", 0);
    for (format, is_over) in [(Format::Sam, false), (Format::Bed, true)] {
        let path = bench.path(format.name());
        bench.bench.enter(Field::Export(Export::Hits(format)), &path).unwrap();
        bench.bench.act(Action::Quit);
        assert!(!bench.is_over());
        bench.settle();
        assert_eq!(bench.is_over(), is_over);
    }
    assert_eq!(fs::read_to_string(bench.path("bed")).unwrap().lines().count(), 20_000);
}

#[test]
fn nothing_stale_is_exported() {
    let mut bench = Bench::on(&"disk\ndisc\n".repeat(2_000), "disk", 1);
    bench.act(Action::Show(View::Mask));
    bench.act(Action::Show(View::Hits));
    assert!(bench.exports().contains(&Export::System));
    bench.enter(Field::Pattern, "disc");
    assert!(!bench.exports().contains(&Export::System));

    let path = bench.path("hits.bed");
    bench.bench.enter(Field::Filter, "d=0").unwrap();
    assert!(bench.bench.enter(Field::Export(Export::Hits(Format::Bed)), &path).is_err());
    bench.act(Action::Cancel);
    assert_eq!((bench.hits().unwrap().count(), bench.text(Field::Filter)), (4_000, String::new()));
}

#[test]
fn the_demo_does_not_replace_a_typed_system() {
    let mut bench = Bench::new();
    bench.act(Action::SetSystem("S 4".into()));
    bench.act(Action::Demo(Demo::Equations));
    assert_eq!(bench.system_text(), "S 4");
    bench.act(Action::SetSystem(String::new()));
    bench.act(Action::Demo(Demo::Equations));
    assert_eq!(bench.equations().unwrap().count(), 3);
}

#[test]
fn a_refusal_on_the_command_line_outlasts_the_loading() {
    #[derive(clap::Parser)]
    struct Cli {
        #[command(flatten)]
        args: crate::options::QueryArgs,
    }
    let mut bench = Bench::new();
    let args = <Cli as clap::Parser>::parse_from(["proxima", "-p", "sleep", "--strand", "reverse"]).args;
    bench.bench = Workbench::from_args(vec![bench.file("app.log", "sleep\n").into()], &args, |_| None, || {}).unwrap();
    bench.settle();
    assert!(bench.notice().unwrap().text.contains("no reverse strand"));
}

#[test]
fn a_prompt_carries_the_name_to_save_under_into_a_folder() {
    let bench = Bench::new();
    fs::create_dir(bench.path("out")).unwrap();
    let mut prompt = Prompt::for_path("hits.tsv".into());
    prompt.set_text(bench.path("o"));
    prompt.step(1);
    assert_eq!(prompt.accept(|path| panic!("{path} was submitted")), Accepted::EnteredFolder);
    assert_eq!(prompt.text(), bench.path("out/hits.tsv"));

    let refusal = Refusal("that is a folder".to_owned());
    prompt.set_text(bench.path("out"));
    assert_eq!(prompt.accept(|_| Err(refusal.clone())), Accepted::Refused(refusal));
    assert_eq!(prompt.text(), bench.path("out/hits.tsv"));
    assert_eq!(prompt.accept(|_| Ok(())), Accepted::Taken);
}
