use std::collections::BTreeMap;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

use rand::RngExt;

use super::*;
use crate::alignment::{Relation, complement};
use crate::input::{Document, Format, Pattern, Reader};
use crate::progression::Occurrence;
use crate::{Metric, testing};

fn query(patterns: &[&[u8]], k: usize) -> Query {
    let patterns = patterns.iter().map(|pattern| Pattern::unnamed(String::from_utf8_lossy(pattern))).collect();
    Query { patterns, k, error: 1e-9, ..Query::default() }
}

fn fasta(records: &[Vec<u8>]) -> Document {
    let bytes: Vec<u8> = records.iter().flat_map(|record| [b">r\n", &record[..], b"\n"].concat()).collect();
    Document::from_bytes("t", bytes, Format::Fasta).unwrap()
}

fn run(searcher: &Searcher, job: Job, document: &Document, threads: usize) -> Summary {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let progress = Progress::default();
        // A job is invariant in its lifetime, so it has to be made anew to borrow for as short a time as `progress`.
        #[expect(clippy::needless_match)]
        let job = match job {
            Job::Report(sink) => Job::Report(sink),
            Job::Count => Job::Count,
            Job::Exists => Job::Exists,
        };
        let mut search = searcher.start(job, &progress);
        search.scan(document);
        search.finish()
    })
}

fn hits(searcher: &Searcher, document: &Document, threads: usize) -> (Vec<Hit>, Summary) {
    let mut hits = Vec::new();
    let mut sink = |found: &Found| {
        if hits.len() < 300 {
            let alignment = found.alignment();
            assert_eq!((alignment.text(), alignment.cost()), (found.hit.start..found.hit.end, found.hit.distance));
            assert_eq!(alignment, searcher.alignment(found.record, found.hit));
        }
        hits.push(found.hit);
        ControlFlow::Continue(())
    };
    let summary = run(searcher, Job::Report(&mut sink), document, threads);
    (hits, summary)
}

/// The rule of what a hit is, straight from its statement, for patterns of bases on both strands.
fn naive(query: &Query, records: &[Vec<u8>]) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (pattern, given) in query.patterns.iter().enumerate() {
        let mut own = Vec::new();
        let reverse: String = given.text.chars().rev().map(complement).collect();
        for (strand, letters) in [(Strand::Forward, &given.text), (Strand::Reverse, &reverse)] {
            for (record, text) in records.iter().enumerate() {
                let (n, wraps) = (text.len(), query.circular && !text.is_empty());
                let text = if wraps { testing::repeat(text, n + 2 * letters.len()) } else { text.clone() };
                let mut all = testing::occurrences(query.metric, letters.as_bytes(), &text, query.k);
                all.retain(|found| !wraps || found.start < n);
                let mut sites = BTreeMap::new();
                // Of two hits with one end, the longer starts further left.
                all.sort_by_key(|found| (found.distance, std::cmp::Reverse(found.end - found.start)));
                for found in all {
                    let end = if wraps { found.end % n } else { found.end };
                    sites.entry(if query.all { found.start } else { end }).or_insert(found);
                }
                own.extend(sites.into_values().map(|found| Hit {
                    record,
                    start: found.start,
                    pattern,
                    strand,
                    end: found.end,
                    distance: found.distance,
                }));
            }
        }
        let lowest = own.iter().map(|hit| hit.distance).min();
        hits.extend(own.into_iter().filter(|hit| !query.best || Some(hit.distance) == lowest));
    }
    hits.sort();
    hits
}

fn assert_follows_the_rule(query: Query, records: &[Vec<u8>], threads: usize) {
    let (expected, document) = (naive(&query, records), fasta(records));
    let searcher = Searcher::new(query).unwrap();
    let (found, summary) = hits(&searcher, &document, threads);
    let difference =
        (0..found.len().max(expected.len())).map(|i| (found.get(i), expected.get(i))).find(|(a, b)| a != b);
    assert_eq!(difference, None, "{searcher:?}");
    assert_eq!((summary.hits, summary.complete), (expected.len() as u64, true));
    assert_eq!(run(&searcher, Job::Count, &document, threads).hits, summary.hits, "{searcher:?}");
    assert_eq!(run(&searcher, Job::Exists, &document, threads).found, !expected.is_empty(), "{searcher:?}");
}

fn with_random_options(rng: &mut testing::Rng, engine: Engine, query: Query) -> Query {
    let metric = if rng.random_ratio(1, 3) { Metric::Mismatch } else { Metric::Edit };
    let (all, best, circular) = (rng.random_ratio(1, 3), rng.random_ratio(1, 4), rng.random_ratio(1, 3));
    Query { engine, metric, all, best, circular, seed: rng.random(), ..query }
}

fn short_records_follow_the_rule(engine: Engine) {
    let mut rng = testing::rng(1);
    for _ in 0..400 {
        let alphabet = [&b"AT"[..], b"AAAAC", b"ACGT"][rng.random_range(0..3)];
        let mut strings = |count, shortest, longest| -> Vec<_> {
            let lengths: Vec<_> =
                (0..rng.random_range(1..=count)).map(|_| rng.random_range(shortest..longest)).collect();
            lengths.into_iter().map(|length| testing::random(&mut rng, alphabet, length)).collect()
        };
        let (patterns, records) = (strings(3, 1, 12), strings(5, 0, 30));
        let query = query(&patterns.iter().map(Vec::as_slice).collect::<Vec<_>>(), rng.random_range(0..5));
        assert_follows_the_rule(with_random_options(&mut rng, engine, query), &records, 1);
    }
}

#[test]
fn short_records_follow_the_rule_classically() {
    short_records_follow_the_rule(Engine::Classical);
}

#[test]
fn short_records_follow_the_rule_under_the_quantum_engine() {
    short_records_follow_the_rule(Engine::Quantum);
}

#[test]
fn dense_hits_follow_the_rule_across_slices_and_tasks() {
    let mut rng = testing::rng(2);
    // Many patterns make the slices and the quantum engine's tasks short.
    let patterns: Vec<_> = (0..40).map(|i| testing::random(&mut rng, b"AT", 8 + i / 4)).collect();
    for engine in [Engine::Classical, Engine::Classical, Engine::Quantum].repeat(2) {
        let records = [1500, 0, 40, 900].map(|n| testing::random(&mut rng, b"AT", n));
        let query = query(&patterns.iter().map(Vec::as_slice).collect::<Vec<_>>(), 2);
        assert_follows_the_rule(with_random_options(&mut rng, engine, query), &records, 3);
    }
}

#[test]
fn hits_in_spoilt_repeats_follow_the_rule() {
    let mut rng = testing::rng(8);
    for (unit, m) in [(&b"A"[..], 30), (b"A", 300), (b"AT", 40), (b"AAC", 800)].repeat(3) {
        let pattern = testing::mutate(&mut rng, &testing::repeat(unit, m), m % 3, Metric::Edit);
        let records = [testing::mutate(&mut rng, &testing::repeat(unit, 4000), 5, Metric::Edit)];
        assert_follows_the_rule(with_random_options(&mut rng, Engine::Classical, query(&[&pattern], 2)), &records, 2);
    }
}

#[test]
fn a_long_record_and_many_short_ones_follow_the_rule_on_several_threads() {
    let mut rng = testing::rng(3);
    let mut records = vec![testing::dna(&mut rng, 900_000)];
    records.extend((0..3000).map(|_| testing::dna(&mut rng, 50)));
    for (pattern, k) in [(&b"GATTAC"[..], 2), (b"GATTACAGCTA", 1)] {
        assert_follows_the_rule(query(&[pattern], k), &records, 4);
    }
}

/// A letter that equals another if, as a pattern's letter, it matches it.
struct Code(char);

impl PartialEq for Code {
    fn eq(&self, text: &Self) -> bool {
        Relation::Iupac.holds(self.0, text.0)
    }
}

impl Eq for Code {}

fn assert_finds(query: Query, document: &Document, expected: impl Fn(&str) -> Vec<Occurrence>) {
    let searcher = Searcher::new(Query { all: true, strands: Strands::Forward, ..query }).unwrap();
    let found = hits(&searcher, document, 2).0.into_iter();
    let found: Vec<_> =
        found.map(|Hit { record, start, end, distance, .. }| (record, Occurrence { start, end, distance })).collect();
    let records = document.records().map(|record| (record.index(), expected(&record.letters().to_string())));
    let expected: Vec<_> = records.flat_map(|(record, all)| all.into_iter().map(move |one| (record, one))).collect();
    assert!(!found.is_empty() && found == expected, "{searcher:?}");
}

#[test]
fn ambiguity_codes_pass_the_filter() {
    let mut rng = testing::rng(5);
    let codes = |letters: &str| letters.chars().map(Code).collect::<Vec<_>>();
    for (m, k, metric) in
        [(9, 0, Metric::Edit), (14, 2, Metric::Edit), (14, 3, Metric::Mismatch), (90, 9, Metric::Edit)]
    {
        let text = testing::random(&mut rng, &[&b"ACGT".repeat(20)[..], b"RYN"].concat(), 20_000);
        let mut pattern = testing::mutate(&mut rng, &text[9000..9000 + m], k, metric);
        for letter in pattern.iter_mut().step_by(3) {
            let wider: Vec<_> =
                "RYSWKMBDHVN".bytes().filter(|&code| Code(code.into()) == Code((*letter).into())).collect();
            *letter = wider[rng.random_range(0..wider.len())];
        }
        let expected =
            |text: &str| testing::occurrences(metric, &codes(&String::from_utf8_lossy(&pattern)), &codes(text), k);
        assert_finds(Query { iupac: true, metric, ..query(&[&pattern], k) }, &fasta(&[text]), expected);
    }
}

#[test]
fn text_in_any_script_and_case_passes_the_filter() {
    let mut rng = testing::rng(6);
    for alphabet in ["aAbBqQ1! \n", "aAéÉàÀ \n", "жЖяЯ6aA東 \n"] {
        let alphabet: Vec<_> = alphabet.chars().collect();
        let mut letters: Vec<_> = (0..20_000).map(|_| alphabet[rng.random_range(0..alphabet.len())]).collect();
        letters[5000..5400].iter_mut().filter(|letter| **letter == '\n').for_each(|letter| *letter = ' ');
        let document = Document::from_bytes("log", String::from_iter(&letters), Format::Lines).unwrap();
        for (m, k, metric) in
            [(4, 0, Metric::Edit), (8, 2, Metric::Edit), (8, 2, Metric::Mismatch), (400, 3, Metric::Edit)]
        {
            for ignore_case in [false, true] {
                let fold = |text: &str| if ignore_case { text.to_lowercase() } else { text.into() };
                let pattern = fold(&String::from_iter(&letters[5000..5000 + m]));
                let chars = |text: &str| fold(text).chars().collect::<Vec<_>>();
                let expected = |line: &str| testing::occurrences(metric, &chars(&pattern), &chars(line), k);
                assert_finds(Query { ignore_case, metric, ..query(&[pattern.as_bytes()], k) }, &document, expected);
            }
        }
    }
}

#[test]
fn threads_do_not_change_the_quantum_run() {
    let mut rng = testing::rng(4);
    let text = testing::dna(&mut rng, 150_000);
    let query = Query { engine: Engine::Quantum, metric: Metric::Mismatch, ..query(&[&text[70_000..70_600]], 2) };
    let (searcher, document) = (Searcher::new(query).unwrap(), fasta(&[text]));
    let ((alone, first), (together, second)) = (hits(&searcher, &document, 1), hits(&searcher, &document, 3));
    assert_eq!(alone.iter().map(|hit| hit.start).collect::<Vec<_>>(), [70_000]);
    assert_eq!((alone, first.queries), (together, second.queries));
    assert!(first.queries > Some(0));
    assert_eq!(first.letters, 150_600);
}

#[test]
fn a_large_file_gives_the_same_hits_on_any_number_of_threads() {
    let mut rng = testing::rng(7);
    let bytes = testing::random(&mut rng, &[&b"ACGT".repeat(20)[..], b"\n"].concat(), 3_000_000);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &bytes).unwrap();
    let searcher = Searcher::new(query(&[b"GATTACAGG"], 1)).unwrap();
    let (expected, _) = hits(&searcher, &Document::from_bytes("log", bytes, Format::Lines).unwrap(), 1);

    let (progress, mut found) = (Progress::default(), Vec::new());
    let mut sink = |one: &Found| {
        found.push(one.hit);
        ControlFlow::Continue(())
    };
    rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(|| {
        let mut search = searcher.start(Job::Report(&mut sink), &progress);
        search.read(&mut Reader::open(&file, Format::Lines).unwrap()).unwrap();
    });
    assert!(expected.len() > 100 && found == expected);
}

#[test]
fn best_looks_across_files() {
    let searcher = Searcher::new(Query { best: true, ..query(&[b"timeout", b"disk"], 2) }).unwrap();
    let mut found = Vec::new();
    let mut sink = |hit: &Found| {
        found.push((hit.file, hit.record.id().into_owned(), hit.hit.pattern, hit.hit.distance));
        ControlFlow::Continue(())
    };
    let progress = Progress::default();
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    for text in ["tmout\ndusk\n", "ok\ntimout\ndesk\n"] {
        search.scan(&Document::from_bytes("log", text, Format::Lines).unwrap());
    }
    assert_eq!(search.finish().hits, 3);
    assert_eq!(found, [(0, "2".into(), 1, 1), (1, "2".into(), 0, 1), (1, "3".into(), 1, 1)]);
}

#[test]
fn a_sink_or_a_cancel_ends_the_search() {
    let (searcher, document) = (Searcher::new(query(&[b"A"], 0)).unwrap(), fasta(&[vec![b'A'; 2_000_000]]));
    let summary = run(&searcher, Job::Report(&mut |_: &Found| ControlFlow::Break(())), &document, 3);
    assert_eq!((summary.hits, summary.complete), (1, false));

    let progress = Progress::default();
    let mut sink = |_: &Found| {
        progress.cancel();
        ControlFlow::Continue(())
    };
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    search.scan(&document);
    let summary = search.finish();
    assert!(!summary.complete && summary.hits < 1_000_000);
}

/// A pipe that gives one line, and ends only when that line's hit has been reported.
struct Pipe(&'static [u8], mpsc::Receiver<()>);

impl Read for Pipe {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.0.read(out)? {
            0 => self.1.recv_timeout(Duration::from_secs(60)).map(|()| 0).map_err(io::Error::other),
            count => Ok(count),
        }
    }
}

#[test]
fn a_hit_on_a_live_pipe_is_reported_before_the_pipe_ends() {
    let (sender, receiver) = mpsc::channel();
    let mut reader = Reader::new("pipe", Pipe(b"the disk is full\n", receiver), Format::Lines).unwrap();
    let mut sink = |_: &Found| {
        sender.send(()).unwrap();
        ControlFlow::Continue(())
    };
    let (searcher, progress) = (Searcher::new(query(&[b"disk"], 0)).unwrap(), Progress::default());
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    search.read(&mut reader).unwrap();
    assert_eq!(search.finish().hits, 1);
}

#[test]
fn senseless_queries_are_refused() {
    let refusal = |query| Searcher::new(query).unwrap_err();
    assert_eq!(refusal(query(&[], 0)), Error::NoPattern);
    assert_eq!(refusal(query(&[b"A", b""], 0)), Error::EmptyPattern(2));
    assert_eq!(refusal(Query { engine: Engine::Quantum, iupac: true, ..query(&[b"R"], 0) }), Error::QuantumIupac);
    assert_eq!(refusal(Query { error: 1.0, ..query(&[b"A"], 0) }), Error::ErrorBound(1.0));
    assert_eq!(
        refusal(Query { strands: Strands::Reverse, ..query(&[b"zip"], 0) }),
        Error::NoReverseStrand("zip".into())
    );
}

#[test]
fn a_search_that_goes_on_past_a_truncated_file_is_not_complete() {
    let (searcher, progress) = (Searcher::new(query(&[b"GATTACA"], 0)).unwrap(), Progress::default());
    let mut search = searcher.start(Job::Count, &progress);
    let cut = "@a\nGATTACA\n+\nIIIIIII\n@b\nGATTACA\n+\nII";
    search.read(&mut Reader::new("cut.fq", io::Cursor::new(cut), Format::Fastq).unwrap()).unwrap_err();
    search.scan(&fasta(&[b"GATTACA".to_vec()]));
    let summary = search.finish();
    assert_eq!((summary.hits, summary.complete), (2, false));
}
