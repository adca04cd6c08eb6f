//! Files of patterns.

use super::*;
use crate::input::{Kind, PatternFormat, PatternList};
use crate::search::{Query, Searcher};

/// Each pattern as `name=text`, or the error.
fn patterns(bytes: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let list = list(bytes).map_err(|error| error.to_string())?;
    Ok(list.patterns.iter().map(|pattern| format!("{}={}", pattern.name, pattern.text)).collect())
}

fn list(bytes: impl AsRef<[u8]>) -> Result<PatternList, Error> {
    PatternList::from_reader(Reader::new("f", Cursor::new(bytes.as_ref().to_vec()), Format::Raw)?, PatternFormat::Auto)
}

#[test]
fn pattern_files_may_be_saved_like_any_input() {
    let lines = ["größe limit=größe limit", "  at main=  at main", "#include=#include"];
    let files: [(_, &[_]); 4] = [
        (FASTA, &SEQUENCES),
        (FASTQ, &SEQUENCES),
        (GENBANK, &SEQUENCES),
        ("größe limit \t\n\n  at main\n#include\n", &lines),
    ];
    for (text, expected) in files {
        for (name, bytes) in savings(text) {
            assert_eq!(patterns(bytes).unwrap(), expected, "{name}");
        }
    }
}

#[test]
fn named_patterns_for_a_log_keep_their_case_and_spaces() {
    assert_eq!(patterns(">full\nDisk full\n>oom\nout of memory\n").unwrap(), ["full=Disk full", "oom=out of memory"]);
    assert_eq!(patterns("> make all\n").unwrap(), ["> make all=> make all"]);
}

#[test]
fn a_table_of_primers_gives_their_names() {
    let tables = [
        "one\tGATTACAGGCTTAACGCCGG\ntwo\tTTGACCAGTA\n",
        "# ordered in May\nName,Sequence\none, GATTACAGGCTTAACGCCGG,\n,,\n\"two\",\"TTGACCAGTA\"\n",
        "GATTACAGGCTTAACGCCGG;one\nTTGACCAGTA;two\n",
        "sep=,\nOrder 7,,\n\nname,bases,remark\none,GATTACAGGCTTAACGCCGG,\"new,\nuntested\"\ntwo,TTGACCAGTA,\n",
    ];
    for table in tables {
        assert_eq!(patterns(table).unwrap(), SEQUENCES, "{table:?}");
    }
    assert_eq!(patterns("16S\tGATTACAGG\tTTGACCAGTA\n").unwrap(), ["16S/1=GATTACAGG", "16S/2=TTGACCAGTA"]);
    assert_eq!(patterns("# primers\nTTGACCAGTA\n").unwrap(), ["TTGACCAGTA=TTGACCAGTA"]);
    assert_eq!(patterns("no, thanks\nTTGACCAGTA\n").unwrap(), ["no, thanks=no, thanks", "TTGACCAGTA=TTGACCAGTA"]);
}

#[test]
fn no_row_of_a_table_is_lost() {
    let rows = ["EcoRI=GAATTC", "NotI=GCGGCCGC", "mixed=GRTYNNNNRYAC", "inosine=gaitcic"];
    for (separator, first) in [",", "\t", ";"].into_iter().flat_map(|it| (0..rows.len()).map(move |first| (it, first)))
    {
        let expected: Vec<_> = rows.iter().cycle().skip(first).take(rows.len()).copied().collect();
        for headings in ["", "name=sgRNA\n", "Order 7\nname=sequence\n"] {
            let table = format!("{headings}{}\n", expected.join("\n")).replace('=', separator);
            assert_eq!(patterns(&table).unwrap(), expected, "{table:?}");
        }
    }
    assert_eq!(patterns("EcoRI\tGAATTC\nMboI\tGATC\n").unwrap(), ["EcoRI=GAATTC", "MboI=GATC"]);
    for (table, line) in [("a,TTGACCAGTA\nb,pending\n", "line 2"), ("a,GATTACAGG?\nb,TTGACCAGTA\n", "line 1")] {
        assert!(patterns(table).unwrap_err().contains(line), "{table:?}");
    }
}

#[test]
fn a_file_without_a_usable_pattern_is_an_error() {
    assert_eq!(patterns(" \n\n").unwrap_err(), "f: the file holds no pattern");
    assert!(patterns(">a\n>b\nACGT\n").unwrap_err().starts_with("f: line 1: the pattern a is empty;"));
    assert!(patterns(b"PK\x03\x04").unwrap_err().contains("zip"));
}

#[test]
fn a_guessed_encoding_gets_a_note() {
    for (bytes, count) in [(&b"disk\ngr\xf6\xdfe\n"[..], 1), ("disk\ngröße\n".as_bytes(), 0)] {
        let patterns = list(bytes).unwrap().patterns;
        let notes = Searcher::new(Query { patterns, ..Query::default() }).unwrap().notes(Kind::Text);
        assert_eq!(notes.iter().filter(|note| note.contains("'größe' is not UTF-8")).count(), count, "{notes:?}");
    }
}
