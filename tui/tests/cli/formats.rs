//! The output formats, byte for byte.

use super::*;

/// The pattern with a substitution and a missing letter, and then its exact reverse complement.
fn genome() -> Folder {
    Folder::new().with("t.fa", ">t one\nCCCCCCCCCCACATTCACCCC\n>u\nGGTGCAACGTGG\n").with("p.fa", ">p\nACGTTGCA\n")
}

#[track_caller]
fn assert_prints(format: &str, expected: &str) {
    for engine in ENGINES {
        let run = genome().run(&format!("search {engine} -f p.fa -k 2 --format {format} t.fa"));
        let hits = run.stdout.split(r#"{"type":"summary""#).next().unwrap();
        assert_eq!(hits, expected.replace("VERSION", env!("CARGO_PKG_VERSION")), "{engine}");
    }
}

#[test]
fn human() {
    let expected = "\
t.fa  t:11-17  +  distance 2
  pattern            ACGTTGCA
                     ||x|| ||
  text     CCCCCCCCCCACATT-CACCCC

t.fa  u:3-10  -  distance 0
  revcomp    TGCAACGT
             ||||||||
  text     GGTGCAACGTGG

";
    assert_prints("human", expected);
}

#[test]
fn jsonl() {
    let expected = concat!(
        r#"{"type":"hit","file":"t.fa","record":"t","pattern":"p","strand":"+","start":10,"end":17,"distance":2,"#,
        r#""cigar":"2=1X2=1I2=","edits":[{"pattern_pos":2,"pattern_char":"G","text_pos":12,"text_char":"A"},"#,
        r#"{"pattern_pos":5,"pattern_char":"G","text_pos":15,"text_char":null}]}"#,
        "\n",
        r#"{"type":"hit","file":"t.fa","record":"u","pattern":"p","strand":"-","start":2,"end":10,"distance":0,"#,
        r#""cigar":"8=","edits":[]}"#,
        "\n",
    );
    assert_prints("jsonl", expected);
    let summary = genome().run("search -f p.fa -k 2 --seed 5 --format jsonl t.fa").json().pop().unwrap();
    let expected = serde_json::json!({"type": "summary", "found": true, "hits": 2, "engine": "classical",
        "letters": 21 + 12 + 8, "queries": null, "seed": 5, "complete": true});
    assert_eq!(summary, expected);
}

#[test]
fn tables() {
    let csv = "\
file,record,pattern,strand,start,end,distance,cigar,text
t.fa,t,p,+,10,17,2,2=1X2=1I2=,ACATTCA
t.fa,u,p,-,2,10,0,8=,TGCAACGT
";
    assert_prints("csv", csv);
    assert_prints("tsv", &csv.replace(',', "\t"));
    assert_prints("bed", "t\t10\t17\tp\t2\t+\nu\t2\t10\tp\t0\t-\n");
}

#[test]
fn sam() {
    let expected = "\
@HD VN:1.6 SO:unsorted
@SQ SN:t LN:21
@SQ SN:u LN:12
@PG ID:proxima PN:proxima VN:VERSION
p 256 t 11 255 2=1X2=1I2= * 0 0 ACGTTGCA * NM:i:2
p 16 u 3 255 8= * 0 0 TGCAACGT * NM:i:0
";
    assert_prints("sam", &expected.replace(' ', "\t"));
}

#[test]
fn sam_keeps_the_hits_that_it_can_describe() {
    let folder = genome().with("log", "ACGTTGCA in a log\n").with("again", ">u\nACGTTGCA\n");
    let folder = folder.with("as_long", ">u\nCCTGCAACGTCC\n");
    for (file, reason) in [("log", "read as text"), ("again", "also named u"), ("as_long", "also named u")] {
        let run = folder.run(&format!("search -f p.fa --format sam t.fa {file}"));
        run.assert_error(reason);
        assert_eq!(run.stdout.lines().filter(|line| line.starts_with("p\t")).count(), 1);
    }
}

#[test]
fn sam_tells_long_records_apart_by_their_letters() {
    let record = |last| format!(">t\nGATTACA{}{last}\n", "C".repeat(5000));
    let folder = Folder::new().with("a", record('A')).with("copy", record('A')).with("other", record('G'));
    let run = folder.run("search -p GATTACA --format sam a copy");
    assert_eq!((run.status, run.stdout.matches("@SQ").count(), run.stdout.matches("NM:i").count()), (0, 1, 2));
    folder.run("search -p GATTACA --format sam a other").assert_error("also named t");
}

#[test]
fn sam_has_valid_names_and_one_primary_line_for_each() {
    let folder = Folder::new().with("t", ">t(+)\nCCGATTACAGG\n").with("p", ">p\nGATTACA\n>p\nTTACAGG\n");
    let run = folder.run("search -f p --format sam t");
    for line in ["@SQ\tSN:t%28+%29\tLN:11\n", "\np\t0\tt%28+%29\t3\t", "\np.2\t0\tt%28+%29\t5\t"] {
        assert!(run.stdout.contains(line), "{run:?}");
    }
    assert!(run.status == 0 && run.stderr.contains("as 'p.2'") && run.stderr.contains("as 't%28+%29'"), "{run:?}");
    let run = Folder::new().with("t", ">none\n>t\nGATTACAGGCTT\n").run("search -p AC -k 2 --format sam t");
    run.assert_error("none has 0 letters");
    assert!(run.stdout.contains("SN:t\t") && !run.stdout.contains("LN:0"));
}

#[test]
fn no_bed_line_looks_like_a_header_from_a_search_or_a_sketch() {
    let folder = Folder::new().with("t", ">track1\nGATTACAGGC\n>#1\nGATTACAGGC\n>a\\b\nGATTACAGGC\n");
    let folder = folder.with("p", ">p\\1\nGATTACA\n");
    folder.run("sketch write -f p t -o s");
    for command in ["search -f p t", "sketch read s"] {
        let run = folder.run(&format!("{command} --format bed"));
        assert_eq!(run.stdout, ["%74rack1", "%231", "a\\b"].map(|id| format!("{id}\t0\t7\tp\\1\t0\t+\n")).concat());
        assert!(run.stderr.contains("'track1', so it is written as '%74rack1'"), "{run:?}");
    }
}

#[test]
fn tsv_guards_the_cells_that_csv_guards() {
    for (text, cell) in
        [("-1", r"\u002d1"), ("+a\\", r"\u002ba\\"), (" =1", r"\u0020=1"), ("\tx", r"\u0009x"), ("a=1", "a=1")]
    {
        let run = Folder::new().with("log", text).run(&format!("search '-p={text}' --format tsv log"));
        assert_eq!(run.stdout.lines().last().unwrap().rsplit('\t').next(), Some(cell));
    }
}

#[test]
fn text_from_files_stays_text() {
    let line = "=A1,\"\t\\\x1b[2J\u{9b}\u{202e}";
    let folder = Folder::new().with("log", line).with("p", format!(">@x\n{line}\n"));
    let last =
        |format| folder.run(&format!("search -f p --format {format} log")).stdout.lines().last().unwrap().to_owned();
    assert_eq!(last("tsv"), "log\t1\t\\u0040x\t+\t0\t13\t0\t13=\t\\u003dA1,\"\\t\\\\\\u001b[2J\\u009b\\u202e");
    assert_eq!(last("csv"), "log,1,'@x,+,0,13,0,13=,\"'=A1,\"\"\t\\\\u001b[2J\\u009b\\u202e\"");
    for format in ["human", "jsonl", "bed"] {
        let stdout = folder.run(&format!("search -p '=A1,x\t\\\x1b[2Jx\u{202e}' -k 2 --format {format} log")).stdout;
        assert!(stdout.contains("A1") && !stdout.contains(['\x1b', '\u{9b}', '\u{202e}']), "{stdout:?}");
    }
}

#[test]
fn a_long_line_is_clipped_and_a_long_match_is_folded() {
    let (filler, long) = ("x".repeat(5000), "GATTACAGGC".repeat(500));
    let folder = Folder::new().with("log", format!("{filler} disk full {filler}\n")).with("t", format!(">t\n{long}\n"));
    for (arguments, shown) in
        [("-p 'disk full' log".into(), "xx disk full xx"), (format!("-p {long} t"), "4,976 match")]
    {
        let stdout = folder.run(&format!("search {arguments}")).stdout;
        assert!(stdout.contains(shown) && stdout.lines().count() == 5, "{stdout}");
        assert!(stdout.lines().all(|line| line.chars().count() <= 120), "{stdout}");
    }
}

#[test]
fn wide_characters_line_up() {
    let stdout = Folder::new().with("log", "错误 磁x已满\n").run("search -p 磁盘已满 -k 1 log").stdout;
    let rows: Vec<_> = stdout.lines().skip(1).take(3).collect();
    assert_eq!(rows, ["  pattern       磁盘已满", "                 | x | |", "  text     错误 磁 x已满"]);
}
