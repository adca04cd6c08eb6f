//! Each option, and what is said about a wrong one.

use super::*;

#[test]
fn each_option_reaches_the_search() {
    let folder = Folder::new().with("t", ">t\nATTCGGTTAACCTGG\n").with("log", "Disk FULL\n");
    let cases: [(_, &[_]); 13] = [
        ("-p AACCG t", &["t:3-8 - 0"]),
        ("-p AACCG --strand forward t", &[]),
        ("-p AACCG -k 1 --metric mismatch t", &["t:3-8 - 0", "t:8-13 + 1"]),
        ("-p AACCG -k 1 --metric mismatch --strand reverse t", &["t:3-8 - 0"]),
        ("-p AACCG -k 1 --metric mismatch --best -j 3 t", &["t:3-8 - 0"]),
        ("-p AACCG -k 20% --metric mismatch --region -7:-3 t", &["t:8-13 + 1"]),
        ("-p AACCG -k 19.9% --metric mismatch t", &["t:3-8 - 0"]),
        ("-p AACCG -k 1 --metric mismatch --exact -2:-1 t", &["t:3-8 - 0"]),
        ("-p GGATT t", &[]),
        ("-p GGATT --circular t", &["t:13-18 + 0"]),
        ("-p 'disk full' log", &[]),
        ("-p 'disk full' -i log", &["1:0-9 + 0"]),
        ("-p FULL -k 1 --all log", &["1:4-9 + 1", "1:5-9 + 0", "1:6-9 + 1"]),
    ];
    for engine in ENGINES {
        for (arguments, hits) in cases {
            assert_eq!(folder.hits(&format!("{engine} {arguments}")), hits, "{engine} {arguments}");
        }
    }
    assert_eq!(folder.hits("-p AACYK --iupac --strand forward t"), ["t:8-13 + 0"]);
    assert_eq!(folder.hits("-p FULX -k 1 --fewest-gaps log"), ["1:5-9 + 1"]);
    assert_eq!(folder.hits("-p xULL -k 1 --exact 1:1 log"), [""; 0]);
}

#[test]
fn an_option_that_cannot_apply_says_why() {
    let folder = Folder::new().with("t", ">t\nATTCGGTTAACCTGG\n");
    for (arguments, reason) in [
        ("search --region 0:5", "no position 0"),
        ("search --region 5", "FIRST:LAST"),
        ("search --exact -1:-3", "ends before it starts"),
        ("search -k 150%", "from 0% to 100%"),
        ("search --region 1:5 --circular", "--region cannot go with --circular"),
        ("search --exact 4:6", "does not lie within the 5 letters of pattern 'AACCG'"),
        ("search --fewest-gaps --all", "--fewest-gaps cannot go with --all"),
        ("search --fewest-gaps --engine quantum", "cannot use --fewest-gaps: "),
        ("explain --exact 1:2", "use --metric mismatch"),
        ("explain --region 4:15 --start 0", "inside --region"),
        ("sketch write --exact 1:2 -o s", "a sketch cannot use --exact: "),
        ("sketch write --fewest-gaps -o s", "a sketch cannot use --fewest-gaps: "),
    ] {
        folder.run(&format!("{arguments} -p AACCG t")).assert_error(reason);
    }
    assert!(folder.run("search -p 'AAC CG' --exact 5:6 t").stderr.contains("--exact was clipped"));
}

#[test]
fn hits_carry_the_names_of_their_patterns() {
    let folder = Folder::new().with("log", "rm -rf; disk full\n").with("named", ">space\ndisk full\n");
    let run = folder.run_on("search --format jsonl -f named -p -rf -f - log", "rm\n");
    let names: Vec<_> = run.json()[..3].iter().map(|hit| hit["pattern"].clone()).collect();
    assert_eq!(names, ["rm", "-rf", "space"]);
}

#[test]
fn count_and_exists_print_one_answer() {
    let folder = Folder::new().with("log", "aaa\na\n");
    for engine in ENGINES {
        let cases = [
            ("-c -p aa", 0, "2\n"),
            ("-c -p b", 1, "0\n"),
            ("--exists -p aa", 0, "yes\n"),
            ("--exists -p b", 1, "no\n"),
        ];
        for (arguments, status, stdout) in cases {
            let run = folder.run(&format!("search {engine} {arguments} log"));
            assert_eq!((run.status, &*run.stdout), (status, stdout));
            assert_eq!(run.stderr.contains("that reading costs"), engine.contains("quantum"), "{run:?}");
            let lines = folder.run(&format!("search {engine} {arguments} --format jsonl log")).json();
            assert_eq!((lines.len(), &lines[0]["found"]), (1, &Value::from(status == 0)));
        }
    }
}

#[test]
fn a_huge_k_means_that_everything_matches() {
    let folder = Folder::new().with("log", "abcd\n");
    for engine in ENGINES {
        let run = folder.run(&format!("search {engine} -c --metric mismatch -p xy -k {} log", "9".repeat(30)));
        assert_eq!(run.stdout, "3\n");
        assert!(run.stderr.contains("everything matches"), "{run:?}");
    }
}

#[test]
fn a_pattern_letter_that_cannot_match_gets_a_note() {
    let folder = Folder::new().with("t", ">t\nGATTACA\n").with("log", "GATTACA!\n");
    assert!(folder.run("search -p GATT5ACA t").stderr.contains("has '5'"));
    assert!(folder.run("search -p GATYACA t").stderr.contains("--iupac"));
    for arguments in ["-p GATYACA --iupac t", "-p GATYACA log", "-p MKVLERW t", "-p 'gat taca' t"] {
        assert_eq!(folder.run(&format!("search {arguments}")).stderr, "", "{arguments}");
    }
}

#[test]
fn a_wrong_command_says_what_is_wrong() {
    let folder = Folder::new().with("t", ">t\nACGT\n");
    let cases = [
        ("search ACGT t", "-p TEXT"),
        ("search -p '' t", "pattern 1 is empty"),
        ("search -f absent t", "absent: "),
        ("search -f -", "standard input"),
        ("search -p A -k -1 t", "whole number"),
        ("search -p A --error 1 t", "below 1"),
        ("search -p A --error NaN t", "below 1"),
        ("search -p A -j 0 t", "--threads"),
        ("search -p A -c --exists t", "--exists"),
        ("search -p R --iupac --engine quantum t", "transitive"),
        ("t -p ACGT", "proxima search"),
    ];
    for (arguments, naming) in cases {
        folder.run(arguments).assert_error(naming);
    }
}

#[test]
fn completions_and_manual_pages_know_the_options() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = folder.run(&format!("completions {shell}")).stdout;
        assert!(["circular", "circuit", "iterations"].iter().all(|word| script.contains(word)), "{shell}");
    }
    assert!(folder.run("man").stdout.contains(".TH proxima 1"));
    assert_eq!(folder.run("man pages").status, 0);
    assert!(fs::read_to_string(folder.0.path().join("pages/proxima-search.1")).unwrap().contains(r"\-\-exists"));
    assert!(fs::read_to_string(folder.0.path().join("pages/proxima-circuit.1")).unwrap().contains(r"\-\-iterations"));
}

#[test]
fn a_guess_at_a_list_names_the_flag_that_overrides_it() {
    let folder = Folder::new().with("list", "id,GATTACAGG\n").with("log", "got id,GATTACAGG\n");
    let guessed = folder.run("search --format jsonl -f list log");
    assert_eq!(guessed.hits(), ["1:7-16 + 0"]);
    assert!(guessed.stderr.contains("list: read as a table of 1 pattern; `--pattern-input lines`"), "{guessed:?}");
    let told = folder.run("search --format jsonl -f list --pattern-input lines log");
    assert_eq!((told.hits(), told.stderr.as_str()), (vec!["1:4-16 + 0".to_owned()], ""));
}

#[test]
fn sam_has_n_for_inosine_and_keeps_isoleucine() {
    let folder = Folder::new().with("t.fa", ">t\nGGTGGCAAGG\n>p\nLEIP\n");
    let sam = folder.run("search --format sam --iupac -p TTGIIA -p LEIP t.fa").stdout;
    assert!(sam.contains("\tTNNCAA\t") && sam.contains("\t0\tLEIP\t"), "{sam}");
}
