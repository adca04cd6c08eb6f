//! Seeded random files: well-formed ones read back, and damaged ones never panic.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::equations::System;
use crate::testing::{self, Rng};

/// `letters` in lines of ragged width, with some lower case.
fn wrapped(rng: &mut Rng, letters: &[u8], numbered: bool) -> String {
    let (mut text, mut at) = (String::new(), 0);
    while at < letters.len() {
        let end = letters.len().min(at + rng.random_range(10..90));
        let line = String::from_utf8_lossy(&letters[at..end]);
        let line = if rng.random() { line.to_lowercase() } else { line.into() };
        let number = if numbered { format!("{:>9} ", at + 1) } else { String::new() };
        text += &format!("{number}{line}{}\n", [" ", "", "", "\t"].choose(rng).unwrap());
        at = end;
    }
    text
}

fn sequence_file(rng: &mut Rng, format: Format) -> (String, Vec<String>) {
    let (mut file, mut records) = (String::new(), Vec::new());
    for i in 0..rng.random_range(1..5) {
        let length = rng.random_range(if i == 0 { 1..300 } else { 0..150 });
        let letters = testing::random(rng, b"ACGTACGTN", length);
        let body = wrapped(rng, &letters, format == Format::Genbank);
        file += &match format {
            Format::Fasta => format!(">s{i} a > b\n{body}"),
            Format::Fastq => {
                let qualities = testing::random(rng, b"@+>;#I!", length);
                format!("@s{i} a\n{body}+\n{}", wrapped(rng, &qualities, false))
            }
            _ => format!("LOCUS       s{i} {length} bp\nCOMMENT     see //\nORIGIN\n{body}//\n"),
        };
        records.push(format!("s{i}={}", String::from_utf8_lossy(&letters)));
    }
    (file, records)
}

#[test]
fn generated_files_are_recognised_and_read_back() {
    let mut rng = testing::rng(7);
    for round in 0..900 {
        let format = [Format::Fasta, Format::Fastq, Format::Genbank][round % 3];
        let (file, records) = sequence_file(&mut rng, format);
        let file = file.replace('\n', ["\n", "\r\n", "\r"].choose(&mut rng).unwrap());
        let reading = read_in_drops(file.as_bytes(), Format::Auto, rng.random_range(1..400));
        assert_eq!(reading, Reading { format, records, notes: Vec::new(), error: None }, "{file:?}");
    }
}

#[test]
fn a_log_of_mixed_scripts_and_line_ends_is_read_as_line_by_line() {
    use unicode_normalization::UnicodeNormalization;

    let mut rng = testing::rng(10);
    for (round, rarity) in [2, 30, 1000, 20_000].repeat(6).into_iter().enumerate() {
        let word = |rng: &mut Rng| match rng.random_range(0..rarity) {
            0 => *["größe", "‘x’", "東京", "e\u{301}", "\r", "\r\n", "\r\r\n"].choose(rng).unwrap(),
            _ => *["\n", "disk ", "is full, ", "and has been for a long time "].choose(rng).unwrap(),
        };
        let text: String = ["start\n"].into_iter().chain((0..2000 << (round / 4)).map(|_| word(&mut rng))).collect();
        let plain = text.replace("\r\n", "\n");
        let expected = Vec::from_iter(plain.split_terminator('\n').map(|line| String::from_iter(line.nfc())));
        let numbered = expected.iter().zip(1..).map(|(line, number)| format!("{number}={line}"));
        let size = [usize::MAX, rng.random_range(100..100_000)][round / 4 % 2];
        assert!(read_in_drops(text.as_bytes(), Format::Lines, size).records.into_iter().eq(numbered));
        let document = crate::input::Document::from_bytes("f", text, Format::Lines).unwrap();
        assert!(document.records().map(|record| record.letters().to_string()).eq(expected));
    }
}

fn damaged(rng: &mut Rng, file: &str) -> Vec<u8> {
    let tokens =
        ["\n", "\r", ">", "@", "+", "//", "LOCUS ", "ORIGIN", "VERSION ", "\u{feff}", "\u{308}", "..", "[", ")"];
    let mut bytes = file.as_bytes().to_vec();
    for _ in 0..rng.random_range(1..5) {
        let at = rng.random_range(0..=bytes.len());
        let span = at..bytes.len().min(at + rng.random_range(0..12));
        let filling = match rng.random_range(0..4) {
            0 => Vec::new(),
            1 => vec![rng.random()],
            2 => vec![b'9'; rng.random_range(1..25)],
            _ => tokens.choose(rng).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(span, filling);
    }
    bytes
}

#[test]
fn a_damaged_file_reads_the_same_however_it_arrives() {
    let mut rng = testing::rng(8);
    let formats = [Format::Auto, Format::Auto, Format::Fasta, Format::Fastq, Format::Genbank, Format::Lines];
    let mut refused = 0;
    for round in 0..3000 {
        let bytes = damaged(&mut rng, [FASTA, FASTQ, GENBANK, LOG][round % 4]);
        let format = *formats.choose(&mut rng).unwrap();
        let (whole, dripped) = (read_as(&bytes, format), read_in_drops(&bytes, format, rng.random_range(1..9)));
        refused += usize::from(whole.error.is_some());
        let essence = |reading: Reading| (reading.format, reading.records, reading.error.is_some());
        assert_eq!(essence(whole), essence(dripped), "{} as {format:?}", bytes.escape_ascii());
    }
    assert!((300..2700).contains(&refused), "{refused} of the files were refused");
}

#[test]
fn a_damaged_system_is_parsed_or_its_bad_lines_are_named() {
    let mut rng = testing::rng(9);
    let mut parsed = 0;
    for _ in 0..3000 {
        let bytes = damaged(&mut rng, "S 13 # the paper's figure\nD 2\n\nS[0..6) = S[7..13)\nS[6] = D[0]\n");
        let text = String::from_utf8_lossy(&bytes);
        match System::parse(&text) {
            Ok(_) => parsed += 1,
            Err(error) => {
                let lines = 1..=text.split(['\n', '\r']).count();
                assert!(
                    !error.lines.is_empty() && error.lines.iter().all(|line| lines.contains(&line.number)),
                    "{text:?}"
                );
            }
        }
    }
    assert!((100..2900).contains(&parsed), "{parsed} of the systems were parsed");
}
