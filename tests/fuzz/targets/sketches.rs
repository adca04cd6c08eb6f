//! Any bytes as a sketch: one that is accepted can be stored again, and reports well-formed hits.

#![no_main]

use proxima_engine::report::{Format, Look};
use proxima_engine::sketch::{Error, Sketch};
use serde_json::Value;

/// A few bytes can stand for billions of hits, so a report is cut off here.
const REPORT_BYTES: usize = 64 << 10;

/// The bytes with the length and the checksum that `docs/sketch.md` asks for, so that damage reaches the decoder.
fn resealed(bytes: &[u8]) -> Option<Vec<u8>> {
    let (front, body) = (bytes.get(..16)?, bytes.get(24..bytes.len() - 4)?);
    let sealed = [front, &(body.len() as u64).to_le_bytes(), body].concat();
    let mut checksum = flate2::Crc::new();
    checksum.update(&sealed);
    Some([&sealed[..], &checksum.sum().to_le_bytes()].concat())
}

fn check(sketch: &Sketch) {
    assert_eq!(Sketch::read(&sketch.to_bytes()[..]).ok().as_ref(), Some(sketch));
    let mut report = vec![0; REPORT_BYTES];
    let hits = match sketch.report(&mut report[..], Format::Jsonl, Look::default()) {
        Ok(hits) => hits,
        Err(Error::Output(_)) => return,
        Err(error) => panic!("{error}"),
    };
    let lines = str::from_utf8(&report).unwrap().trim_end_matches('\0').lines();
    let mut lines: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.pop().unwrap()["hits"], hits);
    assert_eq!((lines.len() as u64, sketch.count()), (hits, hits));
    for hit in lines {
        assert!(hit["start"].as_u64().unwrap() <= hit["end"].as_u64().unwrap(), "{hit}");
        assert_eq!(hit["distance"], hit["edits"].as_array().unwrap().len(), "{hit}");
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let resealed = resealed(bytes);
    if Sketch::read(bytes).is_ok() {
        assert_eq!(resealed.as_deref(), Some(bytes), "a wrong length or checksum was accepted");
    }
    if let Some(Ok(sketch)) = resealed.map(|bytes| Sketch::read(&bytes[..])) {
        check(&sketch);
    }
});
