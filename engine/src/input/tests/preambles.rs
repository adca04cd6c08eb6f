//! Records under a title or after annotation, and logs that only quote one.

use super::*;

const FEATURE: &str = "one\t.\tgene\t5\t9\t.\t+\t.\tID=g;Note=a>b\n";

fn read_file(bytes: &[u8], format: Format) -> Reading {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    drain(Reader::open(file.path(), format))
}

#[track_caller]
fn assert_sequences(reading: Reading, format: Format, note: &str) {
    assert_eq!((reading.format, reading.error), (format, None));
    assert_eq!(reading.records, SEQUENCES);
    assert!(matches!(&reading.notes[..], [only] if only.contains(note)), "{:?}", reading.notes);
}

#[test]
fn records_under_a_title_are_read_however_the_file_is_saved() {
    let titles =
        [("Sequences\n", "1 line "), ("Bestellung für März\n\nExported 2024-03-01 12:00:00\n-----\n", "3 lines")];
    let reads = FASTQ.replace("@IIII", "IIIII");
    for (title, note) in titles {
        for (records, format) in [(FASTA, Format::Fasta), (&reads, Format::Fastq), (GENBANK, Format::Genbank)] {
            let text = format!("{title}{records}");
            for (_, bytes) in savings(&text) {
                assert_sequences(read_file(&bytes, Format::Auto), format, note);
            }
            assert_sequences(read_in_drops(text.as_bytes(), Format::Auto, 3), format, note);
            assert_eq!(read_in_drops(text.as_bytes(), format, 3).records, SEQUENCES);
        }
    }
}

#[test]
fn proteins_and_empty_records_may_follow_a_title() {
    assert_eq!(records("Hits\n>p\nMKVLAEGIWERTHKPQLSDFMNV\nLE\n"), ["p=MKVLAEGIWERTHKPQLSDFMNVLE"]);
    assert_eq!(records("Hits\n>a\n>b\nACG\n>c\nGATTACAGGC\nRY\n"), ["a=", "b=ACG", "c=GATTACAGGCRY"]);
}

#[test]
fn a_log_that_quotes_a_record_stays_a_log_with_a_note() {
    let logs = [
        (format!("reading the input\n{FASTA}could not parse this record\n"), "`fasta`"),
        (format!("reading the input\n{FASTA}done\n"), "`fasta`"),
        (format!("ERROR bad record:\n{FASTA}"), "`fasta`"),
        (format!("[2024-03-01 12:00:00] last record:\n{FASTA}"), "`fasta`"),
        (format!("{}{FASTA}", "one more step\n".repeat(21)), "`fasta`"),
        (format!("bad read:\n{FASTQ}giving up\n"), "`fastq`"),
        (format!("fetched:\n{GENBANK}all done\n"), "`genbank`"),
        ("bad header:\nLOCUS       one  20 bp\ngiving up\n".into(), "`genbank`"),
    ];
    for (log, advice) in logs {
        for reading in [read_file(log.as_bytes(), Format::Auto), read_in_drops(log.as_bytes(), Format::Auto, 1)] {
            assert_eq!((reading.format, reading.records.len()), (Format::Lines, log.lines().count()), "{log}");
            assert!(matches!(&reading.notes[..], [note] if note.contains(advice)), "{reading:?}");
        }
    }
}

#[test]
fn a_pipe_that_falls_silent_after_a_line_is_text_and_later_records_get_a_note() {
    let (pipe, mut writer) = io::pipe().unwrap();
    writer.write_all(b"Sequences from Monday\n").unwrap();
    let mut reader = Reader::new("f", pipe, Format::Auto).unwrap();
    assert_eq!(reader.next_batch().unwrap().unwrap().record(0).letters().to_string(), "Sequences from Monday");
    writer.write_all(FASTA.as_bytes()).unwrap();
    drop(writer);
    assert_eq!(reader.next_batch().unwrap().unwrap().len(), FASTA.lines().count());
    assert!(reader.notes()[0].contains("has FASTA records after other text"));
}

#[test]
fn looking_for_records_costs_a_cut_log_no_line() {
    let whole = gzip(LOG.as_bytes());
    let cut = &whole[..whole.len() - 3];
    for reading in [read(cut), read_file(cut, Format::Auto)] {
        assert_eq!(reading.records, LINES);
        assert!(reading.error.is_some_and(|error| error.contains("truncated")));
    }
}

#[test]
fn binary_data_under_a_title_is_a_damaged_record_however_it_arrives() {
    let file = format!("Title\nLOCUS       one 20 bp\nORIGIN\n 1 gattacaggc{}\n//\n", "\0".repeat(40));
    for reading in [read_file(file.as_bytes(), Format::Auto), read_in_drops(file.as_bytes(), Format::Auto, 1)] {
        assert_eq!(reading.format, Format::Genbank);
        assert!(reading.error.is_some_and(|error| error.contains(": record 1")));
    }
}

#[test]
fn gff3_is_read_as_its_sequences_however_long_its_annotation() {
    let regions = "##sequence-region one 1 20\n".repeat(3000);
    for top in ["##gff-version 3\n", "", &format!("##gff-version 3\n{regions}")] {
        for (features, directive) in [(1, "##FASTA\n"), (1, ""), (40_000, "##FASTA\n")] {
            let file = format!("{top}{}{directive}{FASTA}", FEATURE.repeat(features));
            for format in [Format::Auto, Format::Fasta] {
                assert_sequences(read_file(file.as_bytes(), format), Format::Fasta, "GFF3");
                assert_sequences(read_in_drops(file.as_bytes(), format, 1 + features), Format::Fasta, "GFF3");
            }
        }
    }
}

#[test]
fn gff3_without_sequences_is_text_from_its_first_line() {
    for features in [1, 40_000] {
        let file = format!("##gff-version 3\n{}", FEATURE.repeat(features));
        let expected = read_as(&file, Format::Lines);
        assert!(read(&file) == expected && read_file(file.as_bytes(), Format::Auto) == expected);
    }
    let whole = gzip(format!("##gff-version 3\n{}", FEATURE.repeat(40_000)).as_bytes());
    let reading = read(&whole[..whole.len() / 2]);
    assert!(reading.records.len() > 10_000 && reading.error.is_some_and(|error| error.contains("truncated")));
}
