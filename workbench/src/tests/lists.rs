//! Lists of patterns, pasted and from files.

use proxima_engine::input::PatternFormat;

use super::*;

const GENOME: &str = ">t\nCCGATTACAGGCCTTGACCAGTACC\n";

fn names(bench: &Bench) -> Vec<&str> {
    bench.query().patterns.iter().map(|pattern| pattern.name.as_str()).collect()
}

#[test]
fn a_typed_oligo_and_a_pasted_table_find_their_bases() {
    let mut bench = Bench::on(GENOME, "5'-GATTACAGG-3'", 0);
    assert_eq!(bench.locations(), ["t:3-11"]);
    assert!(bench.notice().unwrap().text.contains("only the bases of 1 oligo"));
    bench.enter(Field::Pattern, "a\tFAM-GATTACAGG-BHQ1\nb\tTTGACCAGTA");
    assert_eq!((names(&bench), bench.rows().len()), (vec!["a", "b"], 2));
}

#[test]
fn pasted_lines_are_one_sequence_until_they_are_read_again() {
    let mut bench = Bench::on(GENOME, "GATTACAGG\nTTGACCAGTA", 0);
    assert_eq!(names(&bench), ["GATTACAGGTTGACCAGTA"]);
    assert!(bench.notice().unwrap().text.contains("2 lines were joined"));
    bench.act(Action::ReadPatternsAs(PatternFormat::Lines));
    assert_eq!(bench.locations(), ["t:3-11", "t:14-23"]);
}

#[test]
fn a_file_is_read_again_even_if_it_was_refused_and_the_command_line_follows() {
    let phrases = "id,GATTACAGG\nid,none\n";
    let mut bench = Bench::on(phrases, "id", 0);
    let refusal = bench.refusal(Field::PatternFile, &bench.file("list", phrases));
    assert!(refusal.contains("line 2") && refusal.contains("the pattern format `lines`"), "{refusal}");
    bench.act(Action::ReadPatternsAs(PatternFormat::Lines));
    assert_eq!(bench.locations(), ["1:1-12", "2:1-7"]);
    assert!(bench.command_line().0.contains("--pattern-input lines"));

    bench.enter(Field::PatternFile, &bench.file("next", "id,GATTACAGG\n"));
    assert!(bench.notice().unwrap().text.contains("read as a table of 1 pattern"));
    assert!(!bench.command_line().0.contains("--pattern-input"));
}

#[test]
fn the_command_line_sets_the_format_and_its_typed_patterns_stay() {
    #[derive(clap::Parser)]
    struct Cli {
        #[command(flatten)]
        args: options::QueryArgs,
    }
    let mut bench = Bench::new();
    let list = bench.file("list", "a,GATTACAGG\n");
    let args =
        <Cli as clap::Parser>::parse_from(["proxima", "-p", "TTG", "-f", &list, "--pattern-input", "lines"]).args;
    bench.bench = Workbench::from_args(vec![bench.file("t", GENOME).into()], &args, |_| None, || {}).unwrap();
    bench.settle();
    assert_eq!(names(&bench), ["TTG", "a,GATTACAGG"]);
    assert!(bench.command_line().0.contains("--pattern-input lines"));
    bench.act(Action::ReadPatternsAs(PatternFormat::Table));
    assert_eq!(names(&bench), ["TTG", "a"]);
    assert!(bench.command_line().0.contains("-p TTG -f ") && bench.command_line().0.contains("--pattern-input table"));
}
