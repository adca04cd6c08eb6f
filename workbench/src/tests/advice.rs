//! Advice names the app's own controls, and can be followed.

use proxima_engine::input::Format;
use proxima_engine::message::Control;

use super::*;

fn with_controls() -> Bench {
    let mut bench = Bench::new();
    let locate = |control| Some(if matches!(control, Control::ReadAs(_)) { "reread" } else { "switch" }.to_owned());
    bench.bench = Workbench::new(|| {}).with_controls(locate);
    bench
}

fn notice(bench: &Bench) -> &str {
    &bench.notice().expect("there is a notice").text
}

#[test]
fn a_note_on_a_file_leads_to_the_other_reading() {
    let mut bench = with_controls();
    bench.enter(Field::Pattern, "GCTTTTGA");
    bench.enter(Field::Open, &bench.file("short", "GATTACAGGCTT\nTTGACCAGTAGG\n"));
    assert!(notice(&bench).contains("; the input format `fasta` (reread) reads them as one"), "{}", notice(&bench));
    assert!(bench.rows().is_empty());

    bench.act(Action::ReadAs(Format::Fasta));
    assert_eq!(bench.locations(), ["1:9-16"]);
    assert!(bench.command_line().0.contains("--input fasta"));

    bench.enter(Field::Open, &bench.file("log", "got GCTTTTGA\n"));
    assert_eq!(bench.locations(), ["1:5-12"]);
    assert!(!bench.command_line().0.contains("--input"));
}

#[test]
fn a_refused_file_is_the_one_that_is_read_again() {
    let binary = [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600], b"disk"].concat();
    let embl = b"ID   X1; linear; DNA; 4 BP.\nDE   disk\n".to_vec();
    let spoilt = ">a\nGATTACAGGCTTAACG\nACé disk\n".as_bytes().to_vec();
    for (content, format) in [(binary, Format::Raw), (embl, Format::Lines), (spoilt, Format::Lines)] {
        let mut bench = with_controls();
        bench.enter(Field::Open, &bench.file("old", "nothing\n"));
        bench.enter(Field::Pattern, "disk");
        let refusal = bench.refusal(Field::Open, &bench.file("new", content));
        assert!(refusal.contains(&format!("`{}` (reread)", format.name())), "{refusal}");
        assert_eq!((bench.input_label().0.as_str(), bench.last_opened_label().as_str()), ("old", "new"));
        bench.act(Action::ReadAs(format));
        assert_eq!((bench.input_label().0.as_str(), bench.rows().len()), ("new", 1));
    }
}

#[test]
fn patterns_and_sweeps_name_controls_too() {
    let mut bench = with_controls();
    bench.enter(Field::Open, &bench.file("genome", ">a\nGATTACAGGCTT\n"));
    bench.enter(Field::Pattern, "GATTRCA");
    assert!(notice(&bench).contains("IUPAC matching (switch) is now on"), "{}", notice(&bench));
    bench.act(Action::Set(Setting::Flip(Switch::Iupac)));
    assert!(notice(&bench).ends_with("without IUPAC matching (switch)"), "{}", notice(&bench));

    bench.enter(Field::Open, &bench.file("log", "one line\nanother\n"));
    bench.act(Action::Sweep(SweepChoice { family: None, ..SweepChoice::default() }));
    assert!(notice(&bench).ends_with("`raw` (reread) reads the file as one record"), "{}", notice(&bench));

    let refusal = bench.refusal(Field::PatternFile, &bench.file("embl", "ID   X1; linear; DNA; 4 BP.\n"));
    assert!(refusal.ends_with("convert to FASTA or GenBank"), "{refusal}");
}

#[test]
fn a_demo_is_not_read_again() {
    let mut bench = Bench::on("disk full\n", "disk", 0);
    bench.act(Action::Demo(Demo::Log));
    bench.act(Action::ReadAs(Format::Raw));
    assert!(notice(&bench).starts_with("open a file first"));
}
