//! Decoding on several threads against decoding on one, and BGZF's shortcut against the general gzip decoder.

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use rand::RngExt;

use super::*;
use crate::testing::{self, Rng};

/// Only a test that is about to fail waits this long.
const FOR_EVER: Duration = Duration::from_secs(120);

/// A block that claims no size is left to the general decoder.
fn block(bytes: &[u8], has_size: bool) -> Vec<u8> {
    let mut encoder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0").write(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    let mut block = encoder.finish().unwrap();
    let size = if has_size { block.len() as u16 - 1 } else { 0 };
    block[16..18].copy_from_slice(&size.to_le_bytes());
    block
}

fn blocks(bytes: &[u8], size: usize, has_size: bool) -> Vec<Vec<u8>> {
    bytes.chunks(size).chain([&[][..]]).map(|bytes| block(bytes, has_size)).collect()
}

fn bgzf(bytes: &[u8]) -> Vec<u8> {
    blocks(bytes, 0xff00, true).concat()
}

/// Long enough for the decoder to get its own thread.
fn reads(rng: &mut Rng) -> Vec<u8> {
    let genome = testing::dna(rng, 5000);
    let read =
        |i: usize| [format!(">r{i}\n").as_bytes(), &genome[rng.random_range(0..4000)..][..i % 900], b"\n"].concat();
    (0..2700).flat_map(read).collect()
}

fn with_threads(reader: Result<Reader, Error>, threads: usize) -> Result<Reader, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| reader.inspect(Reader::work_ahead))
}

/// Reads the bytes as a file and as a pipe, and holds three threads to one. Returns the file's reading.
#[track_caller]
fn check(bytes: &[u8], format: Format) -> Reading {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let from_file = |threads| with_threads(Reader::open(file.path(), format), threads);
    let piped = |threads| with_threads(Reader::new("f", Drip(Cursor::new(bytes.to_vec()), 50_000), format), threads);
    let [mut alone, together, piped_alone, piped_together] =
        [from_file(1), from_file(3), piped(1), piped(3)].map(drain);
    assert_eq!((&alone.error, &piped_alone.error), (&together.error, &piped_together.error));
    assert!(alone == together && piped_alone == piped_together);
    assert_eq!(alone.error.is_some(), piped_alone.error.is_some());
    assert!(alone.error.is_some() || alone.records == piped_alone.records);
    alone.error = alone.error.map(|error| error.replace(&*file.path().to_string_lossy(), "f"));
    alone
}

#[test]
fn threads_read_what_one_does_from_whole_cut_and_damaged_files() {
    let mut rng = testing::rng(1);
    let text = reads(&mut rng);
    let expected = read(&text);
    for (name, compress) in COMPRESSORS.into_iter().chain([("gzip", bgzf as Compress)]) {
        let mut bytes = compress(&text);
        assert!(check(&bytes, Format::Auto) == expected, "{name}");

        let at = rng.random_range(bytes.len() / 10 * 8..bytes.len() / 10 * 9);
        let cut = check(&bytes[..at], Format::Auto);
        assert!(cut.records.len() > expected.records.len() / 2 && expected.records.starts_with(&cut.records), "{name}");
        assert!(cut.error.is_some_and(|error| error.contains(name) && error.contains(&format!("byte {at}"))), "{name}");

        bytes[at] ^= 4;
        let damaged = check(&bytes, Format::Auto);
        assert!(damaged.error.is_some() && damaged.records.starts_with(&expected.records[..1000]), "{name}");
    }
}

#[test]
fn threads_read_joined_and_nested_files() {
    let text = reads(&mut testing::rng(2));
    let (expected, parts) = (read_as(&text, Format::Lines), Vec::from_iter(text.chunks(text.len() / 4 + 1)));
    let joined = [bgzf(parts[0]), vec![0; 99], bgzf(parts[1]), zstd(parts[2]), bgzf(parts[3])].concat();
    for bytes in [joined, bgzf(&bgzf(&text)), zstd(&bgzf(&text)), bgzf(&gzip(&text))] {
        assert!(check(&bytes, Format::Lines) == expected);
        assert!(check(&bytes[..bytes.len() / 10 * 9], Format::Lines).error.is_some());
        let trailed = check(&[&bytes, &b"</html>"[..]].concat(), Format::Lines);
        assert!(trailed.records == expected.records && trailed.error.unwrap().contains("was read whole"));
    }
}

#[test]
fn the_shortcut_reads_what_the_general_decoder_does_wherever_the_blocks_are_cut_or_damaged() {
    let text = (0..40).flat_map(|line| format!("this is line {line}\n").into_bytes()).collect::<Vec<_>>();
    let [fast, general] = [true, false].map(|has_size| blocks(&text, 150, has_size).concat());
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let mut read = |bytes: &[u8]| {
        file.as_file().set_len(0).and_then(|()| io::Seek::rewind(&mut file)).unwrap();
        file.write_all(bytes).unwrap();
        drain(Reader::open(file.path(), Format::Lines))
    };
    assert_eq!(read(&fast).records.len(), 40);
    // Without its first two bytes, the file is not gzip.
    for at in 2..fast.len() {
        assert_eq!(read(&fast[..at]), read(&general[..at]), "cut at {at}");
        let damaged = |bytes: &[u8]| [&bytes[..at], &[bytes[at] ^ 1], &bytes[at + 1..]].concat();
        assert_eq!(read(&damaged(&fast)), read(&damaged(&general)), "damaged at {at}");
    }
}

#[test]
fn a_damaged_block_is_named_although_later_ones_have_been_read() {
    let mut blocks = blocks(&reads(&mut testing::rng(3)), 5000, true);
    let checksum = blocks[150].len() - 8;
    blocks[150][checksum] ^= 1;
    let end = blocks[..=150].concat().len();
    assert!(check(&blocks.concat(), Format::Auto).error.unwrap().contains(&format!("by byte {end} ")));
}

/// A pipe that gives what it is sent. Its second channel closes when it is dropped.
struct Pipe(Cursor<Vec<u8>>, Receiver<Vec<u8>>, #[expect(dead_code)] Sender<()>);

impl Read for Pipe {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.0.position() == self.0.get_ref().len() as u64 {
            self.0 = Cursor::new(self.1.recv_timeout(FOR_EVER).map_err(io::Error::other)?);
        }
        self.0.read(out)
    }
}

#[test]
fn a_pipe_is_not_waited_on_for_more_than_it_has_and_is_let_go_with_its_reader() {
    let lines = "a line of a log\n".repeat(10_000);
    for compress in [gzip as Compress, zstd, bgzf] {
        let ((writer, written), (held, dropped)) = (mpsc::channel(), mpsc::channel());
        let member = compress(lines.as_bytes());
        writer.send(member.clone()).unwrap();
        let pipe = Pipe(Cursor::default(), written, held);
        let (mut reader, mut count) = (with_threads(Reader::new("f", pipe, Format::Lines), 3).unwrap(), 0);
        for round in 1..=8 {
            while count < round * 10_000 {
                count += reader.next_batch().unwrap().unwrap().len();
            }
            assert_eq!(count, round * 10_000);
            writer.send(member.clone()).unwrap();
        }
        // More than the decoder may keep, so that it is not the end of the stream that stops it.
        (0..200).for_each(|_| writer.send(member.clone()).unwrap());
        let progress = reader.progress().clone();
        drop(reader);
        assert_eq!(dropped.recv_timeout(FOR_EVER), Err(mpsc::RecvTimeoutError::Disconnected));
        assert!(progress.bytes() < 100 * member.len() as u64);
    }
}
