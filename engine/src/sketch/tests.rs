//! The bytes of a sketch, and damage that only its own encoder can make.

use rand::RngExt;

use super::bytes::{Decoder, Encoder};
use super::content::Content;
use super::file::{CHECKSUM, HEADER, seal};
use super::*;
use crate::input::{self, Document, Pattern};
use crate::report::{Format, Look};
use crate::search::{Job, Progress, Query};
use crate::testing::{self, Family, Rng};

fn record(query: Query, file: &[u8]) -> Sketch {
    let ((mut recorder, searcher), progress) = (Recorder::new(query).unwrap(), Progress::default());
    let mut search = searcher.start(Job::Report(&mut recorder), &progress);
    search.scan(&Document::from_bytes("file", file, input::Format::Auto).unwrap());
    let summary = search.finish();
    recorder.finish(&summary).unwrap()
}

/// Small sketches that between them use every part of the format, and reach every case of the matcher.
fn specimens() -> Vec<Sketch> {
    let patterns = vec![Pattern::new("p0", "Disk Full"), Pattern::new("p1", "error")];
    let log = Query { patterns, k: 2, ignore_case: true, circular: true, ..Query::default() };
    let mut sketches = vec![record(log, b"dysk ful\nok\nrorer\n")];
    for family in Family::ALL {
        for metric in [Metric::Mismatch, Metric::Edit] {
            let sketch = |seed| {
                let instance = family.instance(&mut testing::rng(seed), metric);
                let patterns = vec![Pattern::new("p0", str::from_utf8(&instance.pattern).unwrap())];
                let query = Query { patterns, k: instance.k, metric, ..Query::default() };
                (instance.k > 0).then(|| record(query, &[b">r0\n", &instance.text[..]].concat()))
            };
            sketches.extend((0..).filter_map(sketch).find(|sketch| (1..=2).contains(&sketch.windows())));
        }
    }
    sketches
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
