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
    for (file, reason) in [("log", "read as text"), ("again", "also named u")] {
        let run = folder.run(&format!("search -f p.fa --format sam t.fa {file}"));
        run.assert_error(reason);
        assert_eq!(run.stdout.lines().filter(|line| line.starts_with("p\t")).count(), 1);
    }
}

#[test]
fn text_from_files_stays_text() {
    let line = "=A1,\"\t\\\x1b[2J\u{9b}\u{202e}";
    let folder = Folder::new().with("log", line).with("p", format!(">@x\n{line}\n"));
    let last =
        |format| folder.run(&format!("search -f p --format {format} log")).stdout.lines().last().unwrap().to_owned();
    assert_eq!(last("tsv"), "log\t1\t@x\t+\t0\t13\t0\t13=\t=A1,\"\\t\\\\\\u001b[2J\\u009b\\u202e");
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
