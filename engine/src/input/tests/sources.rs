//! Records as they were written, and reads in pairs.

use rand::RngExt;

use super::*;
use crate::testing;

/// The source of each record up to the end or an error, and that error.
fn sources(mut reader: Reader) -> (Vec<Vec<u8>>, Option<String>) {
    let mut sources = Vec::new();
    reader.keep_sources();
    loop {
        match reader.next_batch() {
            Ok(Some(batch)) => sources.extend((0..batch.len()).map(|i| batch.source(i).unwrap().to_vec())),
            end => return (sources, end.err().map(|error| error.to_string())),
        }
    }
}

fn stream(name: &str, bytes: impl AsRef<[u8]>) -> Reader {
    Reader::new(name, Cursor::new(bytes.as_ref().to_vec()), Format::Auto).unwrap()
}

#[test]
fn a_source_is_the_record_with_its_own_line_ends_however_the_bytes_arrive() {
    let (fastq, genbank) = (FASTQ.split_at(FASTQ.find("@two").unwrap()), GENBANK.split_inclusive("//\n"));
    let files = [
        (Format::Fasta, vec![">one first\ngattacaGGC\nUU-A\n\n; a remark\n", ">two\n", ">three\nTTGACCAGTA\n"]),
        (Format::Fastq, vec![fastq.0, fastq.1]),
        (Format::Genbank, genbank.collect()),
        (Format::Lines, vec!["start\n", "  größe 5 €\n", "\n", "e\u{301}\n", "end \n"]),
        (Format::Raw, vec![LOG]),
    ];
    for (format, records) in files {
        for line_end in ["\n", "\r\n", "\r"] {
            let mut records: Vec<_> =
                records.iter().map(|record| record.replace('\n', line_end).into_bytes()).collect();
            for cut_off in [0, line_end.len()] {
                let last = records.last_mut().unwrap();
                last.truncate(last.len() - cut_off);
                for size in [1, 2, 3, 7, 1000] {
                    let reader = Reader::new("f", Drip(Cursor::new(records.concat()), size), format).unwrap();
                    assert_eq!(sources(reader), (records.clone(), None), "{format:?} {line_end:?} {size}");
                }
            }
        }
    }
}

#[test]
fn what_lies_between_records_is_in_no_source() {
    let reads = ["@a\nACGT\n+\nIIII\n", "@b\nTTGA\n+\nIIII\n"];
    let (found, error) = sources(stream("f", format!("\u{feff}\n{}\r\n\n{}\n", reads[0], reads[1])));
    assert_eq!((found, error), (reads.map(Vec::from).to_vec(), None));
}

#[test]
fn a_large_file_is_its_sources_end_to_end() {
    let mut rng = testing::rng(1);
    for format in [Format::Lines, Format::Fasta, Format::Fastq] {
        let mut records = Vec::new();
        for index in 0..12_000 {
            let length = if index == 9000 { 1_500_000 } else { rng.random_range(1..200) };
            let letters = String::from_utf8(testing::random(&mut rng, b"ACGTacgt", length)).unwrap();
            let record = match format {
                Format::Lines if index % 40 == 0 => [letters.as_bytes(), "東京".as_bytes(), b"\r\xff\n"].concat(),
                Format::Lines => format!("{letters}\n").into(),
                Format::Fasta => format!(">r{index} more\n{letters}\n").into(),
                _ => format!("@r{index} more\n{letters}\n+\n{letters}\n").into(),
            };
            let line_end: &[u8] = if index % 3000 < 1000 { b"\r\n" } else { b"\n" };
            records.push(record.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(line_end));
        }
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&records.concat()).unwrap();
        let compressed = Reader::new("f", Cursor::new(gzip(&records.concat())), format);
        for reader in [Reader::open(file.path(), format), compressed] {
            let (found, error) = sources(reader.unwrap());
            assert!(found == records && error.is_none(), "{format:?} {error:?}");
        }
    }
}

#[test]
fn sources_are_kept_only_when_asked_for() {
    assert_eq!(stream("f", FASTA).next_batch().unwrap().unwrap().source(0), None);
}

fn paired(first: &str, second: &str) -> (Vec<Vec<u8>>, Option<String>) {
    let mut reader = stream("r1", first);
    reader.pair_with(stream("r2", second)).unwrap();
    sources(reader)
}

fn read_named(id: &str, length: usize) -> String {
    format!("@{id} lane 2\n{}\n+\n{}\n", "A".repeat(length), "I".repeat(length))
}

#[test]
fn each_read_is_followed_by_its_mate_though_their_batches_differ() {
    let reads = |side, length| Vec::from_iter((0..5000).map(|i| read_named(&format!("r{i}/{side}"), length)));
    let (firsts, seconds) = (reads(1, 30), reads(2, 250));
    let in_turn = firsts.iter().zip(&seconds).flat_map(|(first, second)| [first, second]);
    let expected: Vec<_> = in_turn.map(|read| read.clone().into_bytes()).collect();
    assert!(paired(&firsts.concat(), &seconds.concat()) == (expected, None));
    assert_eq!(paired("", ""), (Vec::new(), None));
}

#[test]
fn files_out_of_step_are_an_error_after_the_pairs_before_it() {
    let file = |ids: &str| String::from_iter(ids.split_whitespace().map(|id| read_named(id, 20)));
    let out_of_step = |file, why| Some(format!("{file}: the files of pairs are out of step: {why}"));
    for (first, second, pairs, error) in [
        ("a/1 b.1 c_R1 d_F", "a/2 b.2 c_R2 d_R", 4, None),
        ("a b c", "a b", 2, out_of_step("r2", "it ends after 2 reads, and r1 goes on")),
        ("", "a", 0, out_of_step("r1", "it ends after 0 reads, and r2 goes on")),
        ("a b c", "a c b", 1, out_of_step("r2", "read 2 is c here and b in r1")),
        ("r1", "r2", 0, out_of_step("r2", "read 1 is r2 here and r1 in r1")),
    ] {
        let (found, fault) = paired(&file(first), &file(second));
        assert_eq!((found.len(), fault), (2 * pairs, error));
    }
    let error = stream("r1", FASTQ).pair_with(stream("log", LOG)).unwrap_err();
    assert_eq!(error.to_string(), "log: it is text, and only reads come in pairs");
}
