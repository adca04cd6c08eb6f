//! Odd, ambiguous and broken files.

use super::*;

#[test]
fn a_bad_byte_does_not_stop_the_search() {
    let folder = Folder::new().with("log", b"ok\n\xff\ndisk\n");
    for engine in ENGINES {
        assert_eq!(folder.hits(&format!("{engine} -p disk log")), ["3:0-4 + 0"]);
    }
}

#[test]
fn letters_are_characters_in_any_encoding() {
    let folder = Folder::new().with("utf8", "große\n").with("cp1252", b"gro\xdfe\n").with("p", b"gr\xf6\xdfe\r\n");
    for engine in ENGINES {
        for pattern in ["-p größe", "-p gro\u{308}ße", "-f p"] {
            assert_eq!(folder.hits(&format!("{engine} {pattern} -k 1 utf8 cp1252")), ["1:0-5 + 1"; 2]);
        }
    }
}

#[test]
fn joined_gzip_files_give_the_hits_of_both() {
    let joined = [gzip(">a\nCCGATTACA\n"), gzip(">b\nGATTACA\n")].concat();
    let folder = Folder::new().with("both", &joined);
    for engine in ENGINES {
        assert_eq!(folder.hits(&format!("{engine} -p GATTACA both")), ["a:2-9 + 0", "b:0-7 + 0"]);
    }
    for stdin in ["", "-"] {
        assert_eq!(folder.run_on(&format!("search -c -p GATTACA {stdin}"), &joined).stdout, "2\n");
    }
}

#[test]
fn a_bad_file_is_reported_and_the_others_are_searched() {
    let whole = gzip(">c\nGATTACA\n");
    let folder = Folder::new().with("a", ">a\nGATTACA\n").with("b", "no GATTACA\n");
    let folder = folder.with("cut.gz", &whole[..whole.len() - 9]).with("reads", gzip("BAM\x01"));
    for (bad, reason) in [("absent", "os error"), ("cut.gz", "truncated"), ("reads", "BAM")] {
        let run = folder.run(&format!("search --format jsonl -p GATTACA a {bad} b"));
        run.assert_error(&format!("{bad}: "));
        run.assert_error(reason);
        assert_eq!(run.hits(), ["a:0-7 + 0", "1:3-10 + 0"]);
        assert_eq!(run.json()[2]["complete"], false);
    }
}

#[test]
fn the_reading_of_bare_bases_is_told_and_can_be_changed() {
    let folder = Folder::new().with("bare", format!("{}GATT\nACA{}\n", "C".repeat(56), "C".repeat(57)));
    let run = folder.run("search --format jsonl -p GATTACA bare");
    assert_eq!(run.hits(), ["1:56-63 + 0"]);
    assert!(run.stderr.starts_with("note: bare: ") && run.stderr.contains("--input lines"), "{run:?}");
    let run = folder.run("search --input lines -p GATTACA bare");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (1, "", ""));
}

#[test]
fn a_raw_hit_may_span_lines() {
    let folder = Folder::new().with("log", "disk\r\nfull\r\n");
    assert_eq!(folder.hits("-p 'disk full' -k 1 log"), [""; 0]);
    assert_eq!(folder.hits("-p 'disk full' -k 1 --input raw log"), ["1:0-9 + 1"]);
}

#[test]
fn a_file_name_cannot_act_on_the_terminal() {
    let run = Folder::new().run("search -p a '\x1b[2Jabsent'");
    run.assert_error("␛[2Jabsent");
}

#[cfg(unix)]
#[test]
fn no_name_or_argument_gets_a_control_character_through() {
    let odd = "a\x1b[2J\x07\r\x7f\u{9b}\u{202e}\u{ffff}\nerror";
    let folder = Folder::new().with(odd, format!("\u{feff}{}\n", "GATTACAGGCTTAACG".repeat(40)));
    let commands = [
        "sweep --seeds 1 --format json ODD",
        "sweep --seeds 1 --format svg ODD",
        "search -p GATTACA ODD",
        "search -p GATTACA ODDx",
        "search -p a -k ODD",
        "search -p a --format ODD",
        "search -p a --ODD",
        "sketch read ODD",
        "solve ODD",
    ];
    for command in commands {
        let mut command = folder.command(&command.replace("ODD", &format!("'{odd}'")));
        let run = Run::from(command.env("CLICOLOR_FORCE", "1").output().unwrap());
        let all = format!("{}{}", run.stdout, run.stderr);
        assert!(!all.contains(['\x07', '\r', '\x7f', '\u{9b}', '\u{202e}', '\u{ffff}']), "{run:?}");
        assert!(all.contains("[2J") && !all.contains("\x1b[2J") && !all.contains("\nerror"), "{run:?}");
    }
}
