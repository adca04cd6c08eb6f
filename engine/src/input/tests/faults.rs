//! Files that must give an error, never a short result.

use super::*;
use crate::input::Document;
use crate::input::encoding::LineEnds;
use crate::input::lines::Lines;
use crate::input::memory::Pool;
use crate::input::source::Source;

#[track_caller]
fn error(bytes: impl AsRef<[u8]>) -> String {
    read(bytes).error.expect("the file is refused")
}

#[test]
fn a_compressed_file_cut_anywhere_is_an_error() {
    for (name, compress) in COMPRESSORS {
        let whole = compress(FASTA.as_bytes());
        // Before the end of its mark, a file cannot be told from text.
        for length in 7..whole.len() {
            assert!(error(&whole[..length]).contains(name), "{name} cut at {length}");
        }
        for length in 1..whole.len() {
            assert!(error([&whole, &whole[..length]].concat()).contains(name), "{name}'s second part cut at {length}");
        }
    }
}

#[test]
fn a_flipped_bit_in_compressed_data_never_changes_the_records_silently() {
    for (name, compress) in COMPRESSORS {
        let whole = compress(FASTA.as_bytes());
        for at in 7..whole.len() {
            let mut bytes = whole.clone();
            bytes[at] ^= 4;
            let reading = read(bytes);
            assert!(reading.error.is_some() || reading.records == SEQUENCES, "{name}, byte {at}");
        }
    }
}

#[test]
fn bgzf_needs_its_last_block() {
    let block = |bytes: &[u8]| {
        let mut encoder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0").write(Vec::new(), Default::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    assert_eq!(records([block(FASTA.as_bytes()), block(b"")].concat()), SEQUENCES);
    assert_read_whole_despite(&block(FASTA.as_bytes()), &SEQUENCES, "ends a BGZF file is missing");
    assert!(error(block(FASTA.as_bytes())).contains("truncated"));
}

/// A reader gives every record and then the fault. A document has every record, and the fault as a note.
#[track_caller]
fn assert_read_whole_despite(bytes: &[u8], expected: &[&str], fault: &str) {
    for size in [1, usize::MAX] {
        let reading = read_in_drops(bytes, Format::Auto, size);
        assert_eq!(reading.records, expected);
        assert!(reading.error.as_ref().is_some_and(|error| error.contains(fault)), "{reading:?}");
    }
    let document = Document::from_bytes("f", bytes, Format::Auto).unwrap();
    assert_eq!(document.len(), expected.len());
    assert!(matches!(document.notes(), [note] if note.contains(fault)), "{document:?}");
}

#[test]
fn bytes_after_compressed_data_cost_no_record() {
    for (name, compress) in COMPRESSORS {
        for (text, expected) in [(FASTA, &SEQUENCES[..]), (FASTQ, &SEQUENCES), (LOG.trim_end_matches('\n'), &LINES)] {
            for tail in [&b"</html>\n"[..], b"\0\0x"] {
                let bytes = [&compress(text.as_bytes()), tail].concat();
                assert_read_whole_despite(&bytes, expected, &format!("the {name} data was read whole"));
                assert!(Reader::new("f", Cursor::new(bytes), Format::Raw).unwrap().whole_text(1).is_err());
            }
        }
    }
}

#[test]
fn a_zstd_window_past_the_limit_is_not_called_damage() {
    let window_of_4_gib = b"\x28\xb5\x2f\xfd\x00\xb0\x09\0\0a";
    assert!(error(window_of_4_gib).contains("the zstd window is longer than the limit"));
}

#[test]
fn a_file_that_shrinks_is_an_error_and_one_that_grows_is_not() {
    // The larger is read in segments.
    for lines in [50_000, 400_000] {
        let read_after = |change: &dyn Fn(&std::fs::File)| {
            let mut file = tempfile::NamedTempFile::new().unwrap();
            file.write_all(&b"disk full\n".repeat(lines)).unwrap();
            let reader = Reader::open(file.path(), Format::Auto);
            change(file.as_file());
            drain(reader)
        };
        for kept in [0, 5 * lines as u64] {
            let reading = read_after(&|file| file.set_len(kept).unwrap());
            assert!(reading.error.is_some_and(|error| error.contains("shrank")), "{lines} lines cut to {kept} bytes");
        }
        let reading = read_after(&|mut file| file.write_all(b"more\n").unwrap());
        assert_eq!((reading.records.len(), reading.error), (lines + 1, None));
    }
}

#[test]
fn a_cut_record_is_named_and_those_before_it_are_read() {
    for (file, second, whole) in [(FASTQ, "@two", FASTQ.len() - 1), (GENBANK, "LOCUS       second", GENBANK.len() - 1)]
    {
        for length in file.find(second).unwrap() + 1..whole {
            let reading = read(&file[..length]);
            assert_eq!(reading.records, SEQUENCES[..1], "cut at {length}");
            assert!(reading.error.is_some_and(|error| error.starts_with("f: record 2")), "cut at {length}");
        }
    }
    assert_eq!(
        error("@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII"),
        "f: record 2 (b): the file is truncated: the read has 4 letters and 2 qualities"
    );
    assert!(error(b"\xff\xfea\0b").contains("UTF-16"));
}

#[test]
fn formats_that_are_not_read_are_refused_by_name() {
    let tar = [&b"a.fa"[..], &[0; 253], b"ustar\0", &[0; 249], FASTA.as_bytes()].concat();
    let files = [
        (gzip(b"BAM\x01\0\0"), "BAM"),
        (b"CRAM\x03\0".to_vec(), "CRAM"),
        (b"\x43\x27\x41\x1a\0\0".to_vec(), "2bit"),
        (b"ID   X56734; SV 1; linear; mRNA; STD; PLN; 1859 BP.\nXX\n".to_vec(), "EMBL"),
        (b"PK\x03\x04\x14\0".to_vec(), "zip"),
        (gzip(&tar), "tar"),
        (tar, "tar"),
        (b"\x5d\0\0\x80\0\xff".to_vec(), "LZMA"),
        (br"{\rtf1\ansi >a\par GATTACA}".to_vec(), "RTF"),
        (b"\xff\xfe\0\0a\0\0\0".to_vec(), "UTF-32"),
    ];
    for (bytes, name) in files {
        for size in [1, usize::MAX] {
            assert!(
                read_in_drops(&bytes, Format::Auto, size).error.unwrap().starts_with(&format!("f: {name} ")),
                "{name}"
            );
        }
    }
}

#[test]
fn binary_data_within_a_sequence_is_an_error() {
    assert!(error(b">a\nGATTACAGGCTT\n\0\0\0\0").starts_with("f: record 1 (a): letter 13 is '\\0'"));
}

#[test]
fn what_never_ends_is_refused() {
    let endless_header = drain(Reader::new("f", b">".chain(io::repeat(b'a')), Format::Fasta));
    assert!(endless_header.error.unwrap().contains("a header line is longer than the limit"));

    let mut endless_line = Lines::new(LineEnds::new(Source::new(io::repeat(b'a')), false), false);
    endless_line.limit = 1 << 20;
    let problem = endless_line.next_batch(&Pool::default()).unwrap_err();
    assert_eq!(problem.to_string(), "the line is longer than the limit of 1048576 bytes");

    let onion = (0..5).fold(FASTA.into(), |bytes: Vec<u8>, _| gzip(&bytes));
    assert!(error(onion).contains("compressed more than 4 times"));
}
