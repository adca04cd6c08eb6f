//! `proxima explain`.

use proxima_engine::input::Pattern;
use proxima_engine::search::{Hit, Query, Strand};
use proxima_workbench::options::CommandLine;

use super::*;

fn lambda() -> String {
    proxima_assets::LAMBDA.lines().skip(1).collect()
}

impl Folder {
    #[track_caller]
    fn explain(&self, arguments: &str) -> Value {
        let run = self.run(&format!("explain --error 1e-9 --format json {arguments}"));
        assert_eq!(run.status, 0, "{run:?}");
        run.json().remove(0)
    }
}

fn mask_length(mask: &Value) -> u64 {
    let length =
        |run: &Value| run["letters"].as_str().map_or_else(|| run["length"].as_u64().unwrap(), |s| s.len() as u64);
    mask.as_array().unwrap().iter().map(length).sum()
}

#[test]
fn the_run_is_the_one_that_search_makes() {
    // The record is a single window, so the totals must agree too.
    let genome = lambda();
    let pattern = format!("{}N{}", &genome[100..1000], &genome[1001..3100]);
    let folder = Folder::new().with("t", format!(">t\n{}\n", &genome[..3400])).with("p", format!(">p\n{pattern}\n"));
    for metric in ["mismatch", "edit"] {
        let query = format!("-f p -k 2 --metric {metric} --strand forward --seed 3 t");
        let mut lines =
            folder.run(&format!("search --all --engine quantum --error 1e-9 --format jsonl {query}")).json();
        let (summary, run) = (lines.pop().unwrap(), folder.explain(&query));
        assert_eq!((&run["hits"], &run["queries"]["total"]), (&Value::from(lines), &summary["queries"]));
        assert_eq!((run["case"].as_str(), run["selected"][0]["start"].is_u64()), (Some("breaks"), true));
        assert_eq!((mask_length(&run["pattern_mask"]), mask_length(&run["text_mask"])), (3000, 3400));
    }
}

#[test]
fn the_window_is_that_of_the_first_hit_that_fits() {
    let filler = "C".repeat(100);
    let folder = Folder::new().with("a", format!(">one\n{filler}\n>two\n{filler}TGTAATC{filler}GATTACA\n"));
    let folder = folder.with("b", ">three\nGATTACATTTTT\n");
    let cases = [
        ("", "two:100 - GATTACA"),
        ("--hit-strand +", "two:207 + GATTACA"),
        ("--record two --start 207", "two:207 + GATTACA"),
        ("--record three", "three:0 + GATTACA"),
        ("--hit-file b", "three:0 + GATTACA"),
        ("--hit-pattern 2", "three:7 + TTTTT"),
        ("--hit-pattern TTTTT", "three:7 + TTTTT"),
    ];
    for (choice, expected) in cases {
        let hit = &folder.explain(&format!("-p GATTACA -p TTTTT {choice} a b"))["hits"][0];
        let text = |key: &str| hit[key].as_str().unwrap();
        assert_eq!(format!("{}:{} {} {}", text("record"), hit["start"], text("strand"), text("pattern")), expected);
    }
    let empty = folder.explain("-p GATTACA --record one --start 50 a");
    assert_eq!(empty["hits"], serde_json::json!([]));
    assert!((empty["starts"]["start"].as_u64()..empty["starts"]["end"].as_u64()).contains(&Some(50)));

    assert!(folder.run("explain -p TATATA a").stderr.contains("there is no hit"));
    folder.run("explain -p GATTACA --record four a").assert_error("no record is named four");
    folder.run("explain -p GATTACA --record one --start 99 a").assert_error("position 99");
    folder.run("explain -p GATTACA --hit-pattern 2 a").assert_error("no pattern");
    folder.run("explain -p GATTACA --iupac a").assert_error("transitive");
}

#[test]
fn the_command_line_of_a_hit_explains_that_hit() {
    let folder = Folder::new().with("a", ">-x\nGATTACA\n").with("b", ">-x\nCCAAAAACC\n");
    let mut query = Query::default();
    query.patterns = ["GATTACA", "TTTTT"].map(Pattern::unnamed).into();
    let mut hit = Hit::default();
    (hit.start, hit.end, hit.pattern, hit.strand) = (2, 7, 1, Strand::Reverse);
    for files in [&["b"][..], &["a", "b"]] {
        let command = CommandLine::explain(&query, "b", "-x", hit).files(files).to_string();
        let run = folder.explain(command.strip_prefix("proxima explain").unwrap());
        assert_eq!((&run["file"], &run["hits"][0]["start"], &run["strand"]), (&"b".into(), &2.into(), &"-".into()));
    }
}

#[test]
fn a_long_mask_is_drawn_to_scale_and_by_blocks() {
    let pattern = format!("{}N{}", &lambda()[..2000], &lambda()[2001..4000]);
    let stdout = Folder::new()
        .with("t", proxima_assets::LAMBDA)
        .run(&format!("explain -p {pattern} -k 1 --metric mismatch t"))
        .stdout;
    let masks: Vec<_> = stdout.lines().filter_map(|line| line.strip_prefix("  P#  ")).collect();
    assert_eq!(masks[0], format!("{}#{}", "·".repeat(47), "·".repeat(46)));
    assert!(masks[1].contains(":2,000] N [") && masks[1].ends_with(":1,999]"), "{stdout}");
}

#[test]
fn folded_and_circular_hits_are_those_of_search() {
    let folder = Folder::new().with("log", "a Disk Fall\n").with("t", ">t\nGTACGTAC\n");
    for query in
        ["-i -p 'disk full' -k 1 --metric mismatch log", "-p ACGTACGTACGTACGTACGT --circular --strand forward t"]
    {
        let mut hits = folder.run(&format!("search --all --format jsonl {query}")).json();
        hits.pop();
        assert!(!hits.is_empty());
        assert_eq!(folder.explain(query)["hits"], Value::from(hits));
    }
}

#[test]
fn people_get_the_masks_and_every_step_within_the_width() {
    let folder = Folder::new().with("t", proxima_assets::LAMBDA).with("log", "\x1b[2Jdisk\tfull\n");
    let primer = format!("{}N{}", &lambda()[200..210], &lambda()[211..220]);
    let stdout = folder.run(&format!("explain -p {primer} -k 1 --metric mismatch t")).stdout;
    for part in ["Analyze the pattern", "P#  ··········N·········", ":201-220  distance 1", "that reading costs"]
    {
        assert!(stdout.contains(part), "no {part:?} in\n{stdout}");
    }
    assert!(stdout.lines().all(|line| line.chars().count() <= 100), "{stdout}");
    for format in ["human", "json"] {
        let run = folder.run(&format!("explain -p 'x[2Jdisk full' -k 2 --format {format} log"));
        assert!(run.status == 0 && !run.stdout.contains(['\x1b', '\t']), "{run:?}");
    }
}

#[test]
fn a_primer_is_masked_by_trimming_where_the_paper_hides_nothing() {
    let folder = Folder::new().with("t", ">t\nTTGCATCAGTCTTACGGATCCATT\n");
    let query = "-p GCATCAGTCGTACGGATCCA -k 1 t";
    let run = folder.explain(query);
    assert_eq!(run["pattern_mask"][0]["letters"], "GCATCAGTCGTACGGATCCA");
    for (mask, letter, length) in [("pattern_mask", "G", 20), ("text_mask", "T", 24)] {
        let runs = run["trimmed"][mask].as_array().unwrap();
        assert_eq!(Vec::from_iter(runs.iter().filter_map(|run| run["letters"].as_str())), [letter]);
        assert_eq!(mask_length(&run["trimmed"][mask]), length);
    }
    let stdout = folder.run(&format!("explain {query}")).stdout;
    assert!(stdout.contains("P#  GCATCAGTCGTACGGATCCA\n  P'  ·········G··········\n"), "{stdout}");
}
