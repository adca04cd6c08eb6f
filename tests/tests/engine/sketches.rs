//! A sketch, read back from its bytes, reports what its search did.

use proxima_engine::Metric;
use proxima_engine::input::{self, Document};
use proxima_engine::report::{Format, Look, Writer};
use proxima_engine::search::{Engine, Query, Rate, Searcher, Summary};
use proxima_engine::sketch::{Error, Recorder, Sketch};
use rand::RngExt;

use crate::common::{self, METRICS, fasta, query, scan, with};
use crate::testing::{self, Family, Rng};

fn document(name: &str, content: impl Into<Vec<u8>>) -> Document {
    Document::from_bytes(name, content, input::Format::Auto).unwrap()
}

fn record(query: &Query, documents: &[Document]) -> Result<Sketch, Error> {
    let (mut recorder, searcher) = Recorder::new(query.clone())?;
    let summary = scan(&searcher, &mut recorder, documents);
    recorder.finish(&summary)
}

fn with_random_options(rng: &mut Rng, query: Query) -> Query {
    let engine = if rng.random_bool(0.4) { Engine::Quantum } else { Engine::Classical };
    common::with_random_options(rng, query.with_engine(engine))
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

#[test]
fn every_family_reads_back_as_its_search() {
    let mut hits = 0;
    for seed in 0..testing::rounds(100) {
        let rng = &mut testing::rng(seed);
        let (family, metric) = (Family::ALL[seed as usize % 5], METRICS[seed as usize % 2]);
        let instance = family.instance(rng, metric);
        let query = with_random_options(rng, query(&[&instance.pattern], instance.k).with_metric(metric));
        hits += check(&query, &[fasta(&[&instance.text])]);
    }
    assert!(hits > 1000, "{hits}");
}

#[test]
fn a_region_and_a_rate_read_back() {
    let mut hits = 0;
    for seed in 0..testing::rounds(60) {
        let rng = &mut testing::rng(seed);
        let (family, metric) = (Family::ALL[seed as usize % 5], METRICS[seed as usize % 2]);
        let instance = family.instance(rng, metric);
        let query = with_random_options(rng, query(&[&instance.pattern], 0).with_metric(metric));
        let rate = Rate::percent((100 * instance.k).div_ceil(instance.pattern.len()) as u32);
        let region = crate::parts::interval(rng, instance.text.len());
        let query = with!(query, circular = false, rate = Some(rate), region = Some(region));
        hits += check(&query, &[fasta(&[&instance.text])]);
    }
    assert!(hits > 100, "{hits}");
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
        let files = [
            fasta(&[&letters(0, 30), &letters(0, 3), &letters(0, 9)]),
            fasta::<&str>(&[]),
            document("log", letters(1, 20)),
        ];
        let query =
            query(&[&patterns[0], &patterns[1]], rng.random_range(0..5)).with_metric(METRICS[seed as usize % 2]);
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
        assert!(check(&query(&[&pattern], 4), &[fasta(&[&text])]) > 0);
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
        let query = with!(query(&[pattern.as_bytes()], 3).with_metric(METRICS[seed as usize % 2]), ignore_case = true);
        hits += check(&with_random_options(rng, query), &[document("log", log)]);
    }
    assert!(hits > 300, "{hits}");
}

#[test]
fn all_and_best_can_be_chosen_when_reading() {
    let files = [fasta(&[b"TTGATTACTTTGATACATT"]), fasta(&[b"CCGATTACACC"])];
    let query = query(&[b"GATTACA"], 2);
    let mut sketch = record(&query, &files).unwrap();
    let sites = sketch.count();
    sketch.keep_all();
    assert_eq!(reported(&sketch), searched(&with!(query.clone(), all = true), &files));
    assert!(sketch.count() > sites);
    sketch.keep_best();
    assert_eq!(reported(&sketch), searched(&with!(query, all = true, best = true), &files));
    assert_eq!(sketch.count(), 1);
}

#[test]
fn a_long_pattern_takes_little_room() {
    let rng = &mut testing::rng(0);
    let pattern = testing::dna(rng, 100_000);
    for (metric, most) in [(Metric::Mismatch, 150), (Metric::Edit, 200)] {
        let text = [testing::dna(rng, 20_000), testing::mutate(rng, &pattern, 4, metric), testing::dna(rng, 30_000)];
        let (query, files) = (query(&[&pattern], 4).with_metric(metric), [fasta(&[&text.concat()])]);
        let sketch = record(&query, &files).unwrap();
        assert!(sketch.to_bytes().len() < most, "{metric}: {}", sketch.to_bytes().len());
        assert_eq!((sketch.count(), reported(&sketch)), (1, searched(&query, &files)));
    }
}

#[test]
fn what_cannot_be_recorded_is_refused() {
    let files = [fasta(&[&[b'A'; 1100]])];
    assert!(matches!(
        record(&query(&[&[b'C'; 1100]], 5000).with_metric(Metric::Mismatch), &files),
        Err(Error::TooDistant(1100))
    ));
    assert!(matches!(record(&with!(query(&[b"R"], 0), iupac = true), &files), Err(Error::Iupac)));
    let (recorder, _) = Recorder::new(query(&[b"A"], 0)).unwrap();
    assert!(matches!(recorder.finish(&Summary::default()), Err(Error::Incomplete)));
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let query = with!(query(&["Disk Full", "error"], 2), ignore_case = true, circular = true);
    let bytes = record(&query, &[document("log", "dysk ful\nok\nrorer\n")]).unwrap().to_bytes();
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

#[test]
fn a_modelled_count_is_still_marked_when_it_is_read() {
    let (recorder, _) = Recorder::new(with!(query(&[b"ACGT"], 1), engine = Engine::Quantum)).unwrap();
    let summary = with!(Summary::default(), queries = Some(7), modelled = true, complete = true);
    let (bytes, mut out) = (recorder.finish(&summary).unwrap().to_bytes(), Vec::new());
    Sketch::read(&bytes[..]).unwrap().report(&mut out, Format::Jsonl, Look::default()).unwrap();
    assert!(String::from_utf8(out).unwrap().contains(r#""queries":7,"modelled":true"#));
}
