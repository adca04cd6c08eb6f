//! Which format a file is taken for, and the liberties that each allows.

use super::*;

#[test]
fn untidy_fasta_reads_as_the_clean_file() {
    let files = [
        "\n\n>one first\n\nGATTACAGGC\n\nTTAACGCCGG\n\n\n>two\nTTGACCAGTA\n\n",
        "; exported\n>one\n; a remark\nGATTACAGGCTTAACGCCGG\n# another\n>two\nTTGACCAGTA",
        ">one\tfirst\nGATTACAGGCT \t\nT\nAACGCCGG  \n> two\n  TTGAC CAGTA\n",
        ">one\ngattacaGGCTTaacgccgg\n>two\nUUGACCAGuA\n",
        ">one\nGATTACAGGC\u{a0}TTAACGCCGG>two\nTTGACCAGTA\n\x1a",
        "\u{feff}>one\nGATTACAGGCTTAACGCCGG\n\u{feff}>two\nTTGACCAGTA\n",
    ];
    for file in files {
        assert_eq!(records(file), SEQUENCES, "{file:?}");
        assert_eq!(read(file).notes, [""; 0], "{file:?}");
    }
}

#[test]
fn empty_and_nameless_records_keep_their_places() {
    assert_eq!(records(">a\n>\nGATTACAGGC\n>c\n"), ["a=", "2=GATTACAGGC", "c="]);
    assert_eq!(records("@a\n\n+\n\n@b\nAC\n+\nII\n"), ["a=", "b=AC"]);
}

#[test]
fn proteins_keep_their_letters() {
    assert_eq!(records(">p\nmkvlaUgiwerthkpqlsdfmnv*\n"), ["p=MKVLAUGIWERTHKPQLSDFMNV*"]);
}

#[test]
fn fastq_may_be_wrapped() {
    assert_eq!(
        records("@one\nGATTACAGGC\nTTAACGCCGG\n+\n@IIIIIIIII\n@IIIIIIIII\n\n@two\nTTGACCAGTA\n+\nIIIIIIIIII"),
        SEQUENCES
    );
}

#[test]
fn genbank_may_have_odd_spaces_or_a_title_page() {
    assert_eq!(records(GENBANK.replacen(' ', "\u{a0}", 9)), SEQUENCES);
    assert_eq!(records(format!("GBPHG1.SEQ          Genetic Sequence Data Bank\n  2 loci\n\n{GENBANK}")), SEQUENCES);
}

#[test]
fn logs_that_start_like_sequences_are_logs() {
    let logs = [
        "> app@1.0 build\n> tsc -p .\n\nerror TS2304: no such name\n",
        ">>> import this\nTraceback (most recent call last):\n",
        ">Build started\nCompiling 12 files\n",
        "> make\ndone\n",
        "@timestamp level message\n12:00 INFO up\n",
        "@echo off\nexit\n",
        "@@ -1,2 +1,2 @@\n-old line\n+new line\n",
        "@@ -0,0 +1 @@\n+added\n",
        "LOCUS of control\n",
        "got GATTACA\n",
        "> whoami\nBuildServiceAdministrator\nerror: disk full\n",
        "@ada\nthanks\n+1\n",
        "ID   name\n1    Ada\n",
    ];
    for log in logs {
        let reading = read(log);
        assert_eq!((reading.format, reading.records.len()), (Format::Lines, log.lines().count()), "{log:?}");
    }
}

#[test]
fn an_ambiguous_file_gets_a_note_that_names_the_other_reading() {
    let row = "GATTACAGGC".repeat(6);
    let cases = [
        (format!("{row}\n{row}\nGAT\n"), Format::Fasta, "format `lines`"),
        ("GATTACAGGCTT\nTTGACCAGTAGG\n".into(), Format::Lines, "format `fasta`"),
        (format!("Sequences from Monday\n>a\n{row}\n"), Format::Fasta, "format `lines`"),
        (format!("Escherichia phage\n{GENBANK}"), Format::Genbank, "format `lines`"),
        ("\x7fELF\x02\x01\x01\0\0\0\0\0\0".into(), Format::Lines, "binary"),
        (">p\nMKVLE\n".into(), Format::Fasta, "format `lines`"),
        (format!(">a\n1 {row}\n"), Format::Fasta, "format `lines`"),
    ];
    for (file, format, option) in cases {
        let reading = read(&file);
        assert_eq!(reading.format, format, "{file:?}");
        assert!(
            matches!(&reading.notes[..], [note] if note.starts_with("f: ") && note.contains(option)),
            "{reading:?}"
        );
    }
    assert_eq!(records(format!("{row}\n{row}\n")), [format!("1={row}{row}")]);
}
