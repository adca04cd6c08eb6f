//! Compression, encodings and line ends.

use super::*;

#[test]
fn every_saving_of_every_format_gives_the_same_records() {
    let files: [(_, _, &[_]); 5] = [
        (FASTA, Format::Fasta, &SEQUENCES),
        (FASTQ, Format::Fastq, &SEQUENCES),
        (GENBANK, Format::Genbank, &SEQUENCES),
        (LOG, Format::Lines, &LINES),
        ("\nlate\n", Format::Lines, &["1=", "2=late"]),
    ];
    for (text, format, expected) in files {
        let records = expected.iter().map(ToString::to_string).collect();
        let expected = Reading { format, records, notes: Vec::new(), error: None };
        for (name, bytes) in savings(text) {
            for size in [1, 7, usize::MAX] {
                assert_eq!(read_in_drops(&bytes, Format::Auto, size), expected, "{name}, {size} bytes a read");
            }
        }
    }
}

#[test]
fn text_is_read_as_composed_characters() {
    assert_eq!(records(b"start\n  gr\xf6\xdfe 5 \x80\n\nend \n"), LINES);
    assert!(read(b"ok\n\xe4\xe8\xf1\xea\n").notes[0].contains("Windows-1252"));
    assert_eq!(records("start\n  gro\u{308}ße 5 €\n\nend \n"), LINES);
    assert_eq!(records(b"\xc3\xb6 \xf6 \xe2\x82\n\0\xff\n"), ["1=ö ö â‚", "2=\0ÿ"]);
    assert_eq!(records("\u{feff}a\n\u{feff}b\n"), ["1=a", "2=b"]);
}

#[test]
fn a_carriage_return_in_a_unix_log_ends_no_line() {
    assert_eq!(records("10%\r99%\ndone\r\n"), ["1=10%\r99%", "2=done"]);
}

#[test]
fn raw_text_is_one_record() {
    assert_eq!(read_as(gzip(b">a\r\nb\r\n"), Format::Raw).records, ["1=>a\nb\n"]);
}

#[test]
fn empty_files_have_no_records() {
    let compressed = COMPRESSORS.map(|(_, compress)| compress(b""));
    for bytes in [b"".to_vec(), "\u{feff}".into(), b"\xff\xfe".to_vec()].iter().chain(&compressed) {
        for format in [Format::Auto, Format::Fasta, Format::Fastq, Format::Genbank, Format::Lines, Format::Raw] {
            let reading = read_as(bytes, format);
            assert_eq!((reading.records, reading.error), (vec![], None), "{bytes:?} as {format:?}");
        }
    }
}

#[test]
fn a_line_that_starts_like_a_compressed_file_is_text() {
    assert_eq!(records("BZh9 is how bzip2 starts\n"), ["1=BZh9 is how bzip2 starts"]);
    assert_eq!(records("CRAM file written\n"), ["1=CRAM file written"]);
}

#[test]
fn records_are_numbered_through_many_batches() {
    let line = |i: usize| if i.is_multiple_of(5000) { format!("строка {i}") } else { format!("line number {i}") };
    let text: String = (1..=80_000).map(|i| line(i) + "\n").collect();
    assert!(records(text).into_iter().eq((1..=80_000).map(|i| format!("{i}={}", line(i)))));
    let reads: String = (0..40_000).map(|i| format!("@r{i}\nGATTACA\n+\n@@@@@@@\n")).collect();
    assert!(records(reads).into_iter().eq((0..40_000).map(|i| format!("r{i}=GATTACA"))));
}
