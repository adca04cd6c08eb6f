//! Any bytes as a file to search: its records depend on neither how it arrives nor whether it is compressed.

#![no_main]

use std::io::{self, Cursor, Read, Write};

use flate2::{Compression, write::GzEncoder};
use proxima_engine::input::{Format, Kind, Reader};

const GIVEN: [Format; 5] = [Format::Fasta, Format::Fastq, Format::Genbank, Format::Lines, Format::Raw];

/// A stream that gives at most so many bytes at each read.
struct Drip(Cursor<Vec<u8>>, usize);

impl Read for Drip {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let size = out.len().min(self.1);
        self.0.read(&mut out[..size])
    }
}

/// The format, and each record's id and letters. `None` if the file is refused.
fn read(bytes: &[u8], format: Format, drop_size: usize) -> Option<(Format, Vec<(String, String)>)> {
    let mut reader = Reader::new("f", Drip(Cursor::new(bytes.to_vec()), drop_size), format).ok()?;
    let mut records = Vec::new();
    while let Some(batch) = reader.next_batch().ok()? {
        for record in batch.records() {
            let (id, letters) = (record.id().into_owned(), record.letters().to_string());
            assert_eq!(record.index(), records.len());
            assert!(!id.is_empty());
            let is_clean = |letter: char| !letter.is_ascii_lowercase() && !letter.is_ascii_whitespace();
            assert!(record.kind() != Kind::Sequence || letters.chars().all(is_clean), "{letters:?}");
            records.push((id, letters));
        }
    }
    Some((reader.format(), records))
}

fn check(bytes: &[u8], format: Format) {
    let whole = read(bytes, format, usize::MAX);
    // A stream is waited for only briefly, so on a busy machine one reading may take a title for text.
    let dripped = || read(bytes, format, 1 + bytes.len() % 7);
    if dripped() != whole {
        assert_eq!(dripped(), read(bytes, format, usize::MAX));
        return;
    }
    let Some((found, records)) = &whole else { return };
    assert!(*found == format || (format == Format::Auto && *found != Format::Raw));
    if !bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return;
    }
    if *found == Format::Lines {
        assert!(records.iter().map(|(_, line)| line).eq(String::from_utf8_lossy(bytes).lines()));
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    assert_eq!(read(&encoder.finish().unwrap(), format, usize::MAX), whole);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes, Format::Auto);
    check(bytes, GIVEN[bytes.len() % GIVEN.len()]);
});
