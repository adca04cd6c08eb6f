//! Large files, which are parsed in segments, against the same bytes as one stream.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rand::RngExt;

use super::*;
use crate::testing::{self, Rng};

const SIZE: usize = 2_200_000;

/// Reads the file while another thread parses ahead. Returns how many bytes the segments take on their own.
#[track_caller]
fn check(bytes: &[u8], format: Format) -> u64 {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let open = || {
        pool.install(|| {
            let reader = Reader::open(file.path(), format).unwrap();
            reader.work_ahead();
            reader
        })
    };
    let (reader, ended) = (open(), AtomicBool::new(false));
    let (segments, name) = (reader.segments().unwrap(), reader.name().to_owned());
    let progress = reader.progress().clone();
    let reading = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !ended.load(Relaxed) {
                segments.prepare(2);
                std::thread::yield_now();
            }
        });
        let reading = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| drain(Ok(reader))));
        ended.store(true, Relaxed);
        reading.unwrap()
    });
    let expected = drain(Reader::new(name, Cursor::new(bytes.to_vec()), format));
    assert_eq!((&reading.error, &reading.notes), (&expected.error, &expected.notes));
    assert!(reading == expected);
    assert!(reading.error.is_some() || progress.bytes() == bytes.len() as u64);

    let alone = open();
    while alone.segments().unwrap().next().is_some() {}
    alone.progress().bytes()
}

fn file(rng: &mut Rng, mut record: impl FnMut(&mut Rng) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < SIZE {
        bytes.extend(record(rng));
    }
    bytes
}

fn files(rng: &mut Rng) -> [(Format, Vec<u8>); 3] {
    let some = |rng: &mut Rng, alphabet: &[u8], most| {
        let length = rng.random_range(0..most);
        testing::random(rng, alphabet, length)
    };
    let words = ["disk ", "größe ", "東京", "\r", "\n", "\n\n", "e\u{301}", "a long stretch of plain words, "];
    let log = file(rng, |rng| words[rng.random_range(0..words.len())].into());
    let fasta = file(rng, |rng| [b">", &some(rng, b"r1 >", 9)[..], b"\n", &some(rng, b"ACGUt\n", 900), b"\n"].concat());
    let fastq = file(rng, |rng| {
        let letters = some(rng, b"ACGT", 200);
        [b"@r\n", &letters[..], b"\n+\n", &testing::random(rng, b"@+I", letters.len()), b"\n"].concat()
    });
    [(Format::Lines, log), (Format::Fasta, fasta), (Format::Fastq, fastq)]
}

#[test]
fn segments_hold_the_records_of_the_stream() {
    for (format, bytes) in files(&mut testing::rng(1)) {
        let windows = bytes.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
        for bytes in [&bytes[..], &[b"\xef\xbb\xbf", &windows[..]].concat()] {
            assert!(check(bytes, format) > SIZE as u64 / 4 * 3, "{format:?}");
        }
    }
}

#[test]
fn faults_notes_and_long_records_are_met_as_in_the_stream() {
    let mut rng = testing::rng(2);
    for (format, bytes) in files(&mut rng) {
        for spoiler in [&b"\xff"[..], b"7", b"\n@\n", &[b'A'; 900_000]] {
            let at = rng.random_range(SIZE / 4..SIZE / 2);
            check(&[&bytes[..at], spoiler, &bytes[at..]].concat(), format);
        }
        check(&bytes[..SIZE - 77], format);
    }
}

#[test]
fn wrapped_qualities_that_look_like_a_read_do_not_cut_one() {
    let bytes = file(&mut testing::rng(3), |_| b"@r\nACGT\nACGT\n+\nI\n@II\nII\n+I\n".to_vec());
    assert!(check(&bytes, Format::Fastq) < SIZE as u64 / 4);
}

#[test]
fn long_sequences_are_segments_of_their_own_whatever_their_wrapping() {
    let mut rng = testing::rng(9);
    let mut fasta = |widths: &[usize]| {
        let record = |&width: &usize| {
            let length = rng.random_range(900_000..1_300_000);
            let lines = testing::dna(&mut rng, length);
            [&b">r\n"[..], &lines.chunks(width).collect::<Vec<_>>().join(&b'\n'), b"\n"].concat()
        };
        widths.iter().flat_map(record).collect::<Vec<_>>()
    };
    assert!(check(&fasta(&[80; 6]), Format::Auto) > 3_000_000);
    check(&fasta(&[60, 70, 3, 5000, usize::MAX, 80]), Format::Auto);
}
