//! `proxima circuit`. The engine's tests run the gates.

use super::Folder;

fn folder() -> Folder {
    Folder::new().with("t.fa", ">a\nCCGTCCGGCGCCGGTTCCCGCGCCGGCGCG\n>b\nTTTTGATTACAGGTTTT\n")
}

#[test]
fn the_counts_describe_the_printed_circuit() {
    let folder = folder();
    for (options, iterations) in [("", 4), ("--iterations 0", 0), ("--iterations 7 --metric mismatch", 7)] {
        let run = folder.run(&format!("circuit -p GATTAC -k 2 {options} t.fa"));
        assert!(run.status == 0 && run.stderr.contains("only a; --record"), "{run:?}");
        let counts = &folder.run(&format!("circuit -p GATTAC -k 2 {options} --format json t.fa")).json()[0];
        let lines = |start: &str| run.stdout.lines().filter(|line| line.starts_with(start)).count();
        assert_eq!(counts["iterations"], iterations);
        assert_eq!(counts["queries"], lines("text_oracle "));
        assert_eq!(counts["toffoli_outside_oracle"], lines("ccx "));
        assert_eq!(counts["toffoli_inside_oracle"], lines("  ccx ") * lines("text_oracle "));
    }
}

#[test]
fn a_record_a_region_and_case_choose_the_letters() {
    let folder = folder().with("log", "ok\nDisk Full\n");
    let chosen = folder.run("circuit -p uuac --record b --region 5:12 t.fa").stdout;
    assert_eq!(chosen.replace("b:5-12", "c:1-8"), folder.run_on("circuit -p TTAC", ">c\nGATTACAG\n").stdout);
    let folded = folder.run("circuit -i -p full --record 2 log").stdout;
    assert_eq!(folded.replace("2:1-9", "1:1-9"), folder.run_on("circuit -p FULL", "DISK FULL\n").stdout);
    assert!(folder.run("circuit -p GA -k 9 t.fa").stderr.contains("everything matches"));
}

#[test]
fn a_large_circuit_is_only_counted() {
    let folder = folder().with("long.fa", format!(">l\n{}\n", "ACGT".repeat(250_000)));
    for arguments in ["long.fa", "--region 1:4097 long.fa", "--iterations 834 t.fa", "--iterations 4294967295 long.fa"]
    {
        let run = folder.run(&format!("circuit -p GATTAC {arguments}"));
        run.assert_error("--format json");
        assert!(run.stdout.is_empty());
        let counts = &folder.run(&format!("circuit -p GATTAC --format json {arguments}")).json()[0];
        assert_eq!(counts["queries"], 24 * counts["iterations"].as_u64().unwrap());
    }
    assert_eq!(folder.run("circuit -p GATTAC --region 1:4096 long.fa").status, 0);
}

#[test]
fn what_a_circuit_cannot_express_is_refused() {
    let folder = folder().with("empty", "");
    for (arguments, naming) in [
        ("-p GAT --metric edit t.fa", "edits"),
        ("-p GAT --iupac --engine quantum t.fa", "cannot take ambiguity codes"),
        ("-p GAT --circular t.fa", "circular"),
        ("-p GAT --exact 1:2 t.fa", "exact part"),
        ("-p GAT --best t.fa", "best hits"),
        ("-p GAT --strand both t.fa", "reverse strand"),
        ("-p GAT --strand reverse t.fa", "reverse strand"),
        ("-p GAT -p TAC t.fa", "several patterns"),
        ("-p GAT --region 1:2 t.fa", "3 letters and the text only 2"),
        ("-p GAT --region 100:200 t.fa", "only 0"),
        ("-p ' ' t.fa", "is empty"),
        ("-p GAT --record c t.fa", "no record is named c"),
        ("-p GAT t.fa t.fa", "one file"),
        ("-p GAT empty", "no text"),
        ("-p GAT --iterations -1 t.fa", "--iterations"),
        ("-p GAT --iterations 4294967296 t.fa", "--iterations"),
    ] {
        folder.run(&format!("circuit {arguments}")).assert_error(naming);
    }
}
