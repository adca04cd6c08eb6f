use rand::RngExt;

use super::bytes::{Decoder, Encoder};
use super::content::Content;
use super::file::{CHECKSUM, HEADER, seal};
use super::*;
use crate::input::{self, Document, Pattern};
use crate::report::{Format, Look, Writer};
use crate::search::{Job, Progress, Query, Searcher, Sink, Summary};
use crate::testing::{self, Family, Rng};

const METRICS: [Metric; 2] = [Metric::Mismatch, Metric::Edit];

fn document(name: &str, content: impl Into<Vec<u8>>) -> Document {
    Document::from_bytes(name, content, input::Format::Auto).unwrap()
}

fn fasta(records: &[&[u8]]) -> Document {
    let record = |(i, letters): (usize, &&[u8])| [format!(">r{i}\n").as_bytes(), letters, b"\n"].concat();
    let content: Vec<u8> = records.iter().enumerate().flat_map(record).collect();
    Document::from_bytes("t.fa", content, input::Format::Fasta).unwrap()
}

fn query(patterns: &[&[u8]], k: usize, metric: Metric) -> Query {
    let pattern = |(i, text): (usize, &&[u8])| Pattern::new(format!("p{i}"), str::from_utf8(text).unwrap());
    Query { patterns: patterns.iter().enumerate().map(pattern).collect(), k, metric, error: 1e-9, ..Query::default() }
}

fn scan(searcher: &Searcher, sink: &mut dyn Sink, documents: &[Document]) -> Summary {
    let progress = Progress::default();
    let mut search = searcher.start(Job::Report(sink), &progress);
    documents.iter().for_each(|document| search.scan(document));
    search.finish()
}

fn record(query: &Query, documents: &[Document]) -> Result<Sketch, Error> {
    let (mut recorder, searcher) = Recorder::new(query.clone())?;
    let summary = scan(&searcher, &mut recorder, documents);
    recorder.finish(&summary)
}

fn searched(query: &Query, documents: &[Document]) -> String {
    let (searcher, mut out) = (Searcher::new(query.clone()).unwrap(), Vec::new());
    let mut writer = Writer::new(&mut out, Format::Jsonl, &searcher);
    let summary = scan(&searcher, &mut writer, documents);
    writer.finish(&summary).unwrap();
    String::from_utf8(out).unwrap()
}

fn reported(sketch: &Sketch) -> String {
    let mut out = Vec::new();
    sketch.report(&mut out, Format::Jsonl, Look::default()).unwrap();
    String::from_utf8(out).unwrap()
}

/// Holds the sketch, through its bytes, to the search's whole JSON output. Returns the number of hits.
#[track_caller]
fn check(query: &Query, documents: &[Document]) -> u64 {
    let written = record(query, documents).unwrap_or_else(|error| panic!("{error}: {query:?}"));
    let sketch = Sketch::read(&written.to_bytes()[..]).unwrap();
    assert_eq!(sketch, written);
    let (expected, actual) = (searched(query, documents), reported(&sketch));
    expected.lines().zip(actual.lines()).for_each(|(expected, actual)| assert_eq!(actual, expected, "{query:?}"));
    assert_eq!(sketch.count() + 1, expected.lines().count() as u64);
    sketch.count()
}

fn with_random_options(rng: &mut Rng, query: Query) -> Query {
    let engine = if rng.random_bool(0.4) { Engine::Quantum } else { Engine::Classical };
    let [all, best, circular] = [0.4, 0.25, 0.3].map(|chance| rng.random_bool(chance));
    Query { engine, all, best, circular, seed: rng.random(), ..query }
}

#[test]
fn every_family_reads_back_as_its_search() {
    let mut hits = 0;
    for seed in 0..testing::rounds(100) {
        let rng = &mut testing::rng(seed);
        let (family, metric) = (Family::ALL[seed as usize % 5], METRICS[seed as usize % 2]);
        let instance = family.instance(rng, metric);
        let query = with_random_options(rng, query(&[&instance.pattern], instance.k, metric));
        hits += check(&query, &[fasta(&[&instance.text])]);
    }
    assert!(hits > 1000, "{hits}");
}

#[test]
fn short_patterns_read_back_over_several_files_records_and_strands() {
    let mut hits = 0;
    for seed in 0..testing::rounds(150) {
        let rng = &mut testing::rng(seed);
        let mut letters = |least, most| {
            let length = rng.random_range(least..=most);
            testing::random(rng, [&b"AT"[..], b"ACGT"][seed as usize / 2 % 2], length)
        };
        let patterns = [letters(1, 4), letters(3, 12)];
        let files =
            [fasta(&[&letters(0, 30), &letters(0, 3), &letters(0, 9)]), fasta(&[]), document("log", letters(1, 20))];
        let query = query(&[&patterns[0], &patterns[1]], rng.random_range(0..5), METRICS[seed as usize % 2]);
        hits += check(&with_random_options(rng, query), &files);
    }
    assert!(hits > 1000, "{hits}");
}

#[test]
fn sites_are_the_same_across_windows_and_stretches() {
    let rng = &mut testing::rng(0);
    let pattern = testing::dna(rng, 40);
    for gap in 1018..1028 {
        let text = [testing::dna(rng, gap), testing::mutate(rng, &pattern, 2, Metric::Edit)].concat();
        assert!(check(&query(&[&pattern], 4, Metric::Edit), &[fasta(&[&text])]) > 0);
    }
}

#[test]
fn edits_keep_their_case_when_case_is_ignored() {
    let mut hits = 0;
    for seed in 0..testing::rounds(60) {
        let rng = &mut testing::rng(seed);
        let mut letters =
            |length| -> String { (0..length).map(|_| ['a', 'A', 'ж', 'Ж', 'é'][rng.random_range(0..5)]).collect() };
        let (pattern, log) = (letters(3 + seed % 7), format!("{}\n\n{}\n", letters(40), letters(9)));
        let query = Query { ignore_case: true, ..query(&[pattern.as_bytes()], 3, METRICS[seed as usize % 2]) };
        hits += check(&with_random_options(rng, query), &[document("log", log)]);
    }
    assert!(hits > 300, "{hits}");
}

#[test]
fn all_and_best_can_be_chosen_when_reading() {
    let files = [fasta(&[b"TTGATTACTTTGATACATT"]), fasta(&[b"CCGATTACACC"])];
    let query = query(&[b"GATTACA"], 2, Metric::Edit);
    let mut sketch = record(&query, &files).unwrap();
    let sites = sketch.count();
    sketch.keep_all();
    assert_eq!(reported(&sketch), searched(&Query { all: true, ..query.clone() }, &files));
    assert!(sketch.count() > sites);
    sketch.keep_best();
    assert_eq!(reported(&sketch), searched(&Query { all: true, best: true, ..query }, &files));
    assert_eq!(sketch.count(), 1);
}

#[test]
fn a_long_pattern_takes_little_room() {
    let rng = &mut testing::rng(0);
    let pattern = testing::dna(rng, 100_000);
    for (metric, most) in [(Metric::Mismatch, 150), (Metric::Edit, 10_000)] {
        let text = [testing::dna(rng, 20_000), testing::mutate(rng, &pattern, 4, metric), testing::dna(rng, 30_000)];
        let (query, files) = (query(&[&pattern], 4, metric), [fasta(&[&text.concat()])]);
        let sketch = record(&query, &files).unwrap();
        assert!(sketch.to_bytes().len() < most, "{metric}: {}", sketch.to_bytes().len());
        assert_eq!((sketch.count(), reported(&sketch)), (1, searched(&query, &files)));
    }
}

#[test]
fn what_cannot_be_recorded_is_refused() {
    let files = [fasta(&[&[b'A'; 1100]])];
    assert!(matches!(record(&query(&[&[b'C'; 1100]], 5000, Metric::Mismatch), &files), Err(Error::TooDistant(1100))));
    assert!(matches!(record(&Query { iupac: true, ..query(&[b"R"], 0, Metric::Edit) }, &files), Err(Error::Iupac)));
    let (recorder, _) = Recorder::new(query(&[b"A"], 0, Metric::Edit)).unwrap();
    assert!(matches!(recorder.finish(&Summary::default()), Err(Error::Incomplete)));
}

/// Small sketches that between them use every part of the format, and reach every case of the matcher.
fn specimens() -> Vec<Sketch> {
    let log = Query { ignore_case: true, circular: true, ..query(&[b"Disk Full", b"error"], 2, Metric::Edit) };
    let mut sketches = vec![record(&log, &[document("log", "dysk ful\nok\nrorer\n")]).unwrap()];
    for (family, metric) in Family::ALL.into_iter().flat_map(|family| METRICS.map(|metric| (family, metric))) {
        let sketch = |seed| {
            let instance = family.instance(&mut testing::rng(seed), metric);
            let query = query(&[&instance.pattern], instance.k, metric);
            (instance.k > 0).then(|| record(&query, &[fasta(&[&instance.text])]).unwrap())
        };
        sketches.extend((0..).filter_map(sketch).find(|sketch| (1..=2).contains(&sketch.windows())));
    }
    sketches
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let bytes = specimens()[0].to_bytes();
    for length in 1..bytes.len() {
        assert!(matches!(Sketch::read(&bytes[..length]), Err(Error::Truncated(at)) if at == length));
    }
    for bit in 0..8 * bytes.len() {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        assert!(Sketch::read(&changed[..]).is_err(), "bit {bit}");
    }
    let refusal = |bytes: &[u8]| Sketch::read(bytes).unwrap_err().to_string();
    assert!(refusal(b"").contains("not a sketch") && refusal(b">r\nACGT\n").contains("not a sketch"));
    assert!(refusal(&[&bytes[..], b"\n"].concat()).contains("after its end"));
    assert!(refusal(&[&bytes[..12], &[2, 0, 0, 0]].concat()).contains("format version 2"));
    assert!(refusal(&[&bytes[..16], &[0xff; 8], &bytes[24..]].concat()).contains("cut short"));
}

/// Whether the bytes are a sketch. If they are, its report must start, and may then be too long to finish.
fn is_accepted(bytes: &[u8]) -> bool {
    let report = |sketch: Sketch| sketch.report(&mut [0; 0][..], Format::Jsonl, Look::default());
    Sketch::read(bytes).map(report).map(|result| assert!(matches!(result, Err(Error::Output(_))))).is_ok()
}

/// A number near `old`, or at an edge of some width.
fn disturbed(rng: &mut Rng, old: u64) -> u64 {
    match rng.random_range(0..4) {
        0 => old.wrapping_add_signed(rng.random_range(-4..=4)),
        1 => old ^ 1 << rng.random_range(0..12),
        2 => rng.random_range(0..8),
        _ => u64::MAX >> rng.random_range(0..64),
    }
}

#[test]
fn damage_under_a_good_checksum_never_panics() {
    let (specimens, mut accepted) = (specimens(), [0, 0]);
    for seed in 0..testing::rounds(2500) {
        let rng = &mut testing::rng(seed);
        let bytes = specimens[seed as usize % specimens.len()].to_bytes();
        let mut body = bytes[HEADER..bytes.len() - CHECKSUM].to_vec();
        for _ in 0..rng.random_range(1..=2) {
            let at = rng.random_range(0..body.len().min([40, usize::MAX][seed as usize % 2]));
            let mut number = Encoder::default();
            number.wide(disturbed(rng, body[at].into()));
            match rng.random_range(0..8) {
                0 => drop(body.remove(at)),
                1 => drop(body.splice(at..at, number.0)),
                2 => drop(body.splice(at..=at, number.0)),
                _ => body[at] = number.0[0],
            }
        }
        accepted[usize::from(is_accepted(&seal(&body)))] += 1;
    }
    assert!(accepted.iter().all(|&count| count > 200), "{accepted:?}");
}

/// Changing a length among the bytes mostly breaks the lengths around it, so here those are made to fit.
#[test]
fn windows_of_any_claimed_size_are_safe_to_read() {
    let (specimens, mut accepted) = (specimens(), 0);
    for seed in 0..testing::rounds(600) {
        let rng = &mut testing::rng(seed);
        let mut sketch = specimens[seed as usize % specimens.len()].clone();
        let record = &mut sketch.files[0].records[0];
        let mut window = record.windows.swap_remove(0);
        let mut content = Content::decode(&window.content, sketch.search.metric).unwrap();
        let more = rng.random_range(0..1_usize << 31) >> rng.random_range(0..31);
        let evidence = &mut content.evidence;
        (evidence.m, evidence.n) = (evidence.m + more, evidence.n + more + more / 2);
        content.k = [content.k, 0, 2 * content.k + 1][rng.random_range(0..3)];
        window.starts.end += more / 2;
        record.length += more + more / 2;
        window.content = content.encode();
        record.windows = vec![window];
        accepted += usize::from(is_accepted(&sketch.to_bytes()));
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn numbers_have_the_bytes_that_the_manual_gives() {
    let mut out = Encoder::default();
    out.wide(300);
    out.tagged(5, 2);
    out.relative(7, 10);
    out.relative(12, 10);
    out.wide(u64::MAX);
    assert_eq!(out.0[..5], [0xac, 0x02, 22, 5, 4]);
    let mut input = Decoder(&out.0);
    assert_eq!((input.number(300).unwrap(), input.tagged(5).unwrap()), (300, (5, 2)));
    assert_eq!([7, 12].map(|most| input.relative(10, most).unwrap()), [7, 12]);
    assert_eq!(input.wide().unwrap(), u64::MAX);
    assert!(Decoder(&[0xff; 10]).wide().is_err() && Decoder(&[0xac, 0x02]).number(299).is_err());
}

#[test]
fn a_modelled_count_is_still_marked_when_it_is_read() {
    let (recorder, _) = Recorder::new(Query { engine: Engine::Quantum, ..query(&[b"ACGT"], 1, Metric::Edit) }).unwrap();
    let summary = Summary { queries: Some(7), modelled: true, complete: true, ..Summary::default() };
    let (bytes, mut out) = (recorder.finish(&summary).unwrap().to_bytes(), Vec::new());
    Sketch::read(&bytes[..]).unwrap().report(&mut out, Format::Jsonl, Look::default()).unwrap();
    assert!(String::from_utf8(out).unwrap().contains(r#""queries":7,"modelled":true"#));
}
