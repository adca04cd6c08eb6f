//! Kinds of fault that users of approximate matchers run into, as one table that both engines must get right.

use std::io::{Cursor, Write};
use std::ops::ControlFlow;

use flate2::{Compression, write::GzEncoder};
use proxima_engine::Metric;
use proxima_engine::input::{Format, Reader};
use proxima_engine::search::{Engine, Error, Found, Job, Progress, Query, Searcher, Strands, Summary};

use crate::common;

/// A file, a pattern, k, options, and the hits as `record strand start..end CIGAR`.
type Case<'a> = (&'a str, &'a [u8], &'a str, usize, &'a str, &'a [&'a str]);

#[rustfmt::skip]
const CASES: &[Case] = &[
    ("worse hits come back beside the best", b">t\nGATTCAAGACTC", "GATTC", 1, "mismatch forward", &["t + 0..5 5=", "t + 7..12 2=1X2="]),
    ("unless only the best is wanted", b">t\nGATTCAAGACTC", "GATTC", 1, "mismatch forward best", &["t + 0..5 5="]),
    ("the best keeps its ties", b">t\nGACTCAAGACTC\n>u\nGGCTC", "GATTC", 2, "mismatch forward best", &["t + 0..5 2=1X2=", "t + 7..12 2=1X2="]),
    ("a site is reported once", b">t\nGGCATGG", "CAT", 1, "forward", &["t + 2..5 3="]),
    ("or once for each start", b">t\nGGCATGG", "CAT", 1, "forward all", &["t + 1..5 1D3=", "t + 2..5 3=", "t + 3..5 1I2="]),
    ("hits overlap", b">t\nAAAAAA", "AAAA", 0, "", &["t + 0..4 4=", "t + 1..5 4=", "t + 2..6 4="]),
    ("raising k loses nothing", b"a cat\n", "cat", 3, "best", &["1 + 2..5 3="]),
    ("and the site stays among the others", b"a cat\n", "cat", 3, "", &["1 + 2..5 3="]),
    ("the first letter may differ", b"Ximeout\n", "timeout", 1, "mismatch", &["1 + 0..7 1X6="]),
    ("mismatches allow no gap", b">t\nCCGATACACC", "GATTACA", 1, "mismatch forward", &[]),
    ("edits do, and put it leftmost", b">t\nCCGATACACC", "GATTACA", 1, "forward", &["t + 2..8 2=1I4="]),
    ("a last letter that differs is no gap", b">t\nGGACGTAGG", "ACGTC", 1, "forward", &["t + 2..7 4=1X"]),
    ("N is a letter", b">t\nTTACNTTT", "ACGT", 1, "mismatch forward", &["t + 2..6 2=1X1="]),
    ("a run of N matches nothing", b">t\nNNNNNNNNNNNN", "ACGTAC", 1, "mismatch", &[]),
    ("not with ambiguity codes either", b">t\nNNNNNNNNNNNN", "ACGTAC", 1, "mismatch iupac", &[]),
    ("except the pattern's own N", b">t\nACNNT", "CNN", 0, "iupac forward", &["t + 1..4 3="]),
    ("ambiguity codes allow mismatches", b">t\nTTGATCGATT", "GRTYCA", 1, "mismatch iupac forward", &["t + 2..8 4=1X1="]),
    ("and edits", b">t\nTTGATCGCATT", "GRTYCA", 1, "iupac forward", &["t + 2..9 4=1D2="]),
    ("the minus strand counts from the forward start", b">t\nTCGGTTAAAA", "AACCG", 0, "", &["t - 1..6 5="]),
    ("a palindrome is on both strands", b">t\nAGAATTCA", "GAATTC", 0, "", &["t + 1..7 6=", "t - 1..7 6="]),
    ("a linear record has no origin", b">t\nATTTTTGG", "GGAT", 0, "", &[]),
    ("a circular one has", b">t\nATTTTTGG", "GGAT", 0, "circular", &["t + 6..10 4="]),
    ("and a site on it is reported once", b">t\nGATTACACCCCCCCC", "GATTACA", 2, "circular forward", &["t + 0..7 7="]),
    ("a hit stays in its record", b">t\nCCGAT\n>u\nTACACC", "GATTACA", 1, "", &[]),
    ("sequences ignore case, spaces and U", b">t\nccgauu\nacacc", "GAT taca", 0, "", &["t + 2..9 7="]),
    ("a stray letter leaves a pattern RNA", b">t\nACGUXACGU", "ACGUXACGU", 0, "forward", &["t + 0..9 9="]),
    ("and leaves it a reverse strand", b">t\nCCAAGCCATGTAATCCC", "GATTACAIGGCTT", 1, "", &["t - 2..15 5=1X7="]),
    ("inosine matches any base, on both strands", b">t\nGGTGGCAAGG", "TTGIIA", 0, "iupac", &["t - 2..8 6="]),
    ("and is otherwise a mismatch", b">t\nGGTGGCAAGG", "TTGIIA", 2, "mismatch best", &["t - 2..8 1=2X3="]),
    ("it matches itself in RNA", b">t\nGAIUUC", "GAIUUC", 0, "forward", &["t + 0..6 6="]),
    ("isoleucine is no inosine", b">p\nLEAPLEIP", "LEIP", 0, "iupac", &["p + 4..8 4="]),
    ("a supplier's marks are no bases", b">t\nTCGGTTAAAA", "5'-/5Phos/AACCG-3'", 0, "", &["t - 1..6 5="]),
    ("but in text they are letters", b"AACCG 5'-AACCG-3'\n", "5'-AACCG-3'", 0, "", &["1 + 6..17 11="]),
    ("characters are counted, not bytes", "große\n".as_bytes(), "größe", 1, "", &["1 + 0..5 2=1X2="]),
    ("beyond Latin-1 too", "в 東京都 там\n".as_bytes(), "東亰都", 1, "mismatch", &["1 + 2..5 1=1X1="]),
    ("an accent is one letter however it is written", "cafe\u{301}\n".as_bytes(), "café", 0, "", &["1 + 0..4 4="]),
    ("case matters in text", "ÉCHEC Ошибка\n".as_bytes(), "échec ошибка", 0, "", &[]),
    ("unless it is ignored", "ÉCHEC Ошибка\n".as_bytes(), "échec ошибка", 0, "ignore-case", &["1 + 0..12 12="]),
    ("a bad byte does not end the search", b"ok\n\xff\ndisk\n", "disk", 0, "", &["3 + 0..4 4="]),
    ("with k of m even an empty line matches", b"\nb\n", "a", 1, "", &["1 + 0..0 1I", "2 + 0..1 1X"]),
];

fn query(pattern: &str, k: usize, options: &str, engine: Engine) -> Query {
    let mut query = common::query(&[pattern], k).with_engine(engine);
    for option in options.split_whitespace() {
        match option {
            "mismatch" => query.metric = Metric::Mismatch,
            "forward" => query.strands = Strands::Forward,
            "all" => query.all = true,
            "best" => query.best = true,
            "iupac" => query.iupac = true,
            "circular" => query.circular = true,
            "ignore-case" => query.ignore_case = true,
            _ => panic!("no option {option}"),
        }
    }
    query
}

fn run<'a>(searcher: &'a Searcher, job: Job<'a>, progress: &'a Progress, file: &[u8]) -> Summary {
    let mut search = searcher.start(job, progress);
    search.read(&mut Reader::new("case", Cursor::new(file.to_vec()), Format::Auto).unwrap()).unwrap();
    search.finish()
}

fn check((name, file, pattern, k, options, expected): Case) {
    for engine in [Engine::Classical, Engine::Quantum] {
        let searcher = Searcher::new(query(pattern, k, options, engine));
        if engine == Engine::Quantum && options.contains("iupac") {
            assert_eq!(searcher.unwrap_err(), Error::QuantumIupac);
            continue;
        }
        let (searcher, progress, mut hits) = (searcher.unwrap(), Progress::default(), Vec::new());
        let mut sink = |found: &Found| {
            let (hit, alignment) = (found.hit, found.alignment());
            assert_eq!(hit.distance, alignment.cost(), "{name}, {engine}");
            hits.push(format!("{} {} {}..{} {}", found.record.id(), hit.strand, hit.start, hit.end, alignment.cigar()));
            ControlFlow::Continue(())
        };
        run(&searcher, Job::Report(&mut sink), &progress, file);
        assert_eq!(hits, expected, "{name}, {engine}");
        assert_eq!(run(&searcher, Job::Count, &progress, file).hits, hits.len() as u64, "{name}, {engine}");
        assert_eq!(run(&searcher, Job::Exists, &progress, file).found, !hits.is_empty(), "{name}, {engine}");
    }
}

#[test]
fn both_engines_get_every_case_right() {
    CASES.iter().copied().for_each(check);
}

#[test]
fn patterns_of_about_one_or_two_machine_words_are_found() {
    let genome = &common::lambda()[..700];
    let file = format!(">t\n{genome}");
    for m in [63, 64, 65, 128, 129] {
        let pattern = format!("{}N", &genome[200..200 + m - 1]);
        let hit = format!("t + 200..{} {}=1X", 200 + m, m - 1);
        for options in ["", "mismatch"] {
            check(("a word", file.as_bytes(), &pattern, 1, options, &[&hit]));
        }
    }
}

#[test]
fn every_gzip_member_is_searched() {
    let member = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let file = [member(">a\nCGATTACA\n"), member(">b\nGATTACAC\n")].concat();
    check(("two members", &file, "GATTACA", 0, "", &["a + 1..8 7=", "b + 0..7 7="]));
}
