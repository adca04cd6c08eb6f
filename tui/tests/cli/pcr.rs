//! `proxima pcr`.

use super::*;

const GENOME: &str = ">t\nCCGATTACAGGCCGCATGGCAACCGCATGGCTACC\n";
const PAIR: &str = "-p GATTACAGG -p TTGCCATGC";

/// Each product as `start-end strand`.
#[track_caller]
fn products(folder: &Folder, arguments: &str) -> Vec<String> {
    let run = folder.run(&format!("pcr --format jsonl {arguments}"));
    let brief = |it: Value| format!("{}-{} {}", it["start"], it["end"], it["strand"].as_str().unwrap());
    let products = Vec::from_iter(run.json().into_iter().filter(|line| line["type"] == "product").map(brief));
    assert_eq!(run.status, i32::from(products.is_empty()), "{run:?}");
    products
}

#[test]
fn each_option_reaches_the_products() {
    let folder = Folder::new().with("t", GENOME).with("ring", ">t\nGCATGGCAACCGATTACAGGCC\n");
    let folder = folder.with("gap", ">t\nGATTCAGGCCGCATGGCAA\n");
    let cases: [(_, &[_]); 10] = [
        ("t", &["2-22 +"]),
        ("-k 1 t", &["2-22 +", "2-33 +"]),
        ("-k 1 --min-size 21 t", &["2-33 +"]),
        ("-k 1 --max-size 30 t", &["2-22 +"]),
        ("--strand forward t", &["2-22 +"]),
        ("--strand reverse t", &[]),
        ("ring", &[]),
        ("--circular ring", &["11-31 +"]),
        ("-k 1 gap", &[]),
        ("-k 1 --metric edit gap", &["0-19 +"]),
    ];
    for engine in ENGINES {
        for (arguments, expected) in cases {
            assert_eq!(products(&folder, &format!("{engine} {PAIR} {arguments}")), expected, "{engine} {arguments}");
        }
    }
    assert_eq!(products(&folder, "-p TTGIIATGC -p /5Phos/GRTTACAGG t"), ["2-22 -"]);
}

#[test]
fn a_folder_of_compressed_genomes_is_searched() {
    let folder = Folder::new().with("a.fa.gz", gzip(GENOME)).with("b.fa", GENOME);
    assert_eq!(products(&folder, &format!("{PAIR} .")), ["2-22 +", "2-22 +"]);
}

#[test]
fn pairs_without_a_product_are_listed() {
    let table = "ok,GATTACAGG,TTGCCATGC\nleft,GATTACAGG,AAAAAAAAA\nright,AAAAAAAAA,TTGCCATGC\n\
        none,AAAAAAAAA,ACACACACA\napart,CCTGTAATC,GCATGGCAA\n";
    let run = Folder::new().with("t", GENOME).with("p", table).run("pcr -f p --pattern-input table --format bed t");
    let expected = "left has no product: only the forward primer binds\n\
        right has no product: only the reverse primer binds\n\
        none has no product: neither primer binds\n\
        apart has no product: both primers bind, but nowhere facing each other within the limits\n";
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "t\t2\t22\tok\t0\t+\n", expected));
}

#[test]
fn what_cannot_be_run_is_refused() {
    let folder = Folder::new().with("t", GENOME).with("p", ">a_F\nGATTACAGG\n>a_R\nTTGCCATGC\n>probe\nGGCCGCAT\n");
    folder.run("pcr -f p t").assert_error("primer 'probe' has no partner");
    folder.run("pcr -p GATTACAGG -p 'disk full' t").assert_error("'disk full' is not nucleotides");
    folder.run(&format!("pcr {PAIR} --min-size 5000 t")).assert_error("at least 5,000 bases and at most 4,000");
    folder.run("pcr -p GRTTACAGG -p TTGCCATGC --engine quantum t").assert_error("use --engine classical");
    let run = folder.run(&format!("pcr {PAIR} --format bed missing t"));
    run.assert_error("missing");
    assert_eq!(run.stdout.lines().count(), 1);
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = Folder::new().with("t", GENOME.replace(">t", ">#t\x1b")).with("p", "=1+\x07,GATTACAGG,TTGCCATGC\n");
    for format in ["human", "jsonl", "tsv", "csv", "bed", "fasta"] {
        let run = folder.run(&format!("pcr -f p --format {format} t"));
        assert!(run.status == 0 && !run.stdout.contains(['\x1b', '\x07']), "{run:?}");
        match format {
            "tsv" => assert!(run.stdout.contains("\t\\u003d1+"), "{run:?}"),
            "csv" => assert!(run.stdout.contains(",'=1+"), "{run:?}"),
            "bed" => assert!(run.stdout.starts_with("%23t") && run.stderr.contains("%23t"), "{run:?}"),
            _ => {}
        }
    }
}
