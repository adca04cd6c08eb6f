//! Files as people have them, whole and broken.

mod containers;
mod decoding;
mod faults;
mod formats;
mod patterns;
mod preambles;
mod properties;
mod segments;
mod sources;

use std::io::{self, Cursor, Read, Write};

use super::{Error, Format, Reader};

/// Everything that a reader says about a file.
#[derive(Debug, PartialEq)]
struct Reading {
    format: Format,
    /// Each record as `id=letters`.
    records: Vec<String>,
    notes: Vec<String>,
    error: Option<String>,
}

fn drain(reader: Result<Reader, Error>) -> Reading {
    let mut reading = Reading { format: Format::Auto, records: Vec::new(), notes: Vec::new(), error: None };
    let result = reader.and_then(|mut reader| {
        reading.format = reader.format();
        while let Some(batch) = reader.next_batch()? {
            assert_eq!(batch.first_record(), reading.records.len());
            assert_eq!(batch.letter_count(), batch.records().map(|record| record.letters().len()).sum::<usize>());
            reading.records.extend(batch.records().map(|record| format!("{}={}", record.id(), record.letters())));
        }
        reading.notes = reader.notes().to_vec();
        Ok(())
    });
    reading.error = result.err().map(|error| error.to_string());
    reading
}

fn read_as(bytes: impl AsRef<[u8]>, format: Format) -> Reading {
    drain(Reader::new("f", Cursor::new(bytes.as_ref().to_vec()), format))
}

fn read(bytes: impl AsRef<[u8]>) -> Reading {
    read_as(bytes, Format::Auto)
}

/// The records of a file that must be read without an error.
#[track_caller]
fn records(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let reading = read(bytes);
    assert_eq!(reading.error, None);
    reading.records
}

/// A pipe that yields at most so many bytes a read.
struct Drip(Cursor<Vec<u8>>, usize);

impl Read for Drip {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let size = out.len().min(self.1);
        self.0.read(&mut out[..size])
    }
}

fn read_in_drops(bytes: &[u8], format: Format, size: usize) -> Reading {
    drain(Reader::new("f", Drip(Cursor::new(bytes.to_vec()), size), format))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

type Compress = fn(&[u8]) -> Vec<u8>;

const COMPRESSORS: [(&str, Compress); 4] = [("gzip", gzip), ("zstd", zstd), ("bzip2", bzip2), ("xz", xz)];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// The ways to save a text that must not change what is read from it.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    let mut savings = vec![
        ("clean", text.into()),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.strip_suffix('\n').unwrap_or(text).into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16 BE without a mark", utf16(text, u16::to_be_bytes)),
        ("UTF-16 in gzip", gzip(&utf16(&marked, u16::to_le_bytes))),
        ("gzip twice over", gzip(&gzip(text.as_bytes()))),
        ("gzip, then zstd", [gzip(front), zstd(back)].concat()),
    ];
    let skippable = |first: u8| [&[first][..], b"\x2a\x4d\x18\x04\0\0\0note"].concat();
    let between = |frame: Vec<u8>| [&frame[..], &zstd(front), &frame, &zstd(back), &frame].concat();
    savings.extend((0x50..=0x5f).map(|first| ("zstd with skippable frames", between(skippable(first)))));
    savings.extend(COMPRESSORS.map(|(name, compress)| (name, [compress(text.as_bytes()), vec![0; 101]].concat())));
    savings
        .extend(COMPRESSORS.map(|(name, compress)| (name, [compress(front), compress(b""), compress(back)].concat())));
    savings
}

const FASTA: &str = ">one first\nGATTACAGGCTTAACG\nCCGG\n>two\nTTGACCAGTA\n";
const FASTQ: &str = "@one first\nGATTACAGGCTTAACGCCGG\n+\n@IIIIIIIIIIIIIIIIII+\n@two\nTTGACCAGTA\n+two\n+>IIIIIIII\n";
const GENBANK: &str = "\
LOCUS       one        20 bp    DNA     linear   UNK 01-JAN-1980
FEATURES             Location/Qualifiers
     CDS             1..6
                     /translation=\"ORIGIN\"
ORIGIN
        1 gattacaggc ttaacgccgg
//
LOCUS       second     10 bp    DNA     linear   UNK 01-JAN-1980
VERSION     two  GI:1
ORIGIN
        1 ttgaccagta
//
";
const SEQUENCES: [&str; 2] = ["one=GATTACAGGCTTAACGCCGG", "two=TTGACCAGTA"];

const LOG: &str = "start\n  größe 5 €\n\nend \n";
const LINES: [&str; 4] = ["1=start", "2=  größe 5 €", "3=", "4=end "];
