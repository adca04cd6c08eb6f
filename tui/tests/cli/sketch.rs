//! `proxima sketch`.

use std::fs;

use crate::{ENGINES, Folder};

const GENOME: &str = ">one\nTTGATTACAGGCTTCCAAGCCTGTTATCAA\n>none\nCCCCCC\n>ring\nAGGCTTCCCCGATAC\n";

fn folder() -> Folder {
    Folder::new().with("g.fa", GENOME).with("app.log", "ok\nDisk ful: gattacaggctt\n")
}

#[test]
fn reading_prints_what_the_search_prints() {
    for engine in ENGINES {
        let (folder, elsewhere) = (folder(), Folder::new());
        let query = format!("-p GATTACAGGCTT -p 'disk full' -k 2 -i --circular {engine} g.fa app.log");
        assert_eq!(folder.run(&format!("sketch write {query} -o s")).status, 0);
        let sketch = fs::read(folder.0.path().join("s")).unwrap();
        let both = |options: &str| {
            let read = elsewhere.run_on(&format!("sketch read - {options}"), &sketch);
            assert_eq!((read.status, &*read.stderr), (0, ""));
            (read.stdout, folder.run(&format!("search {query} {options}")).stdout)
        };
        for options in ["--format jsonl", "--format jsonl --all", "--format bed --best", "-c"] {
            let (read, searched) = both(options);
            assert_eq!(read, searched);
        }
        for (format, separator) in [("tsv", '\t'), ("csv", ',')] {
            let (read, searched) = both(&format!("--format {format}"));
            assert!(read.lines().eq(searched.lines().map(|line| line.rsplit_once(separator).unwrap().0)));
        }
        let (read, searched) = both("");
        let is_heading = |line: &&str| line.contains("distance");
        assert!(read.lines().filter(is_heading).eq(searched.lines().filter(is_heading)));
        assert!(read.contains("one:17-28  -  distance 1  GATTACAGGCTT\n  P[9] A → T at T[25]\n"), "{read}");
    }
}

/// These files were written once, and every later version must still read them.
#[test]
fn version_1_is_still_read() {
    let fixtures: [(&[u8], &str); 2] = [
        (include_bytes!("../fixtures/v1-edit.sketch"), include_str!("../fixtures/v1-edit.jsonl")),
        (include_bytes!("../fixtures/v1-mismatch.sketch"), include_str!("../fixtures/v1-mismatch.jsonl")),
    ];
    for (sketch, hits) in fixtures {
        assert_eq!(Folder::new().with("s", sketch).run("sketch read s --format jsonl").stdout, hits);
    }
}

#[test]
fn a_sketch_without_hits_is_written_and_says_so() {
    let folder = folder();
    assert_eq!(folder.run("sketch write -p GGGGGGGGGG g.fa -o s").status, 1);
    let run = folder.run("sketch read s -c");
    assert_eq!((run.status, &*run.stdout), (1, "0\n"));
}

#[test]
fn a_failed_write_changes_nothing() {
    let folder = folder();
    folder.run("sketch write -p GATTACA g.fa -o s");
    let content = |name: &str| fs::read(folder.0.path().join(name)).unwrap();
    let before = content("s");
    let mistakes = [
        ("-p CCCC g.fa missing.fa -o s", "no sketch was written"),
        ("-p CCRC --iupac g.fa -o s", "transitive"),
        ("-p CCCC g.fa -o ./g.fa", "is an input"),
        ("-p CCCC -o g.fa app.log", "is not a sketch"),
        ("-p CCCC g.fa -o missing/s", "there is no folder"),
    ];
    for (arguments, naming) in mistakes {
        folder.run(&format!("sketch write {arguments}")).assert_error(naming);
    }
    assert_eq!((content("s"), content("g.fa")), (before, GENOME.into()));
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3);
}

#[test]
fn a_bad_sketch_is_refused_before_any_hit() {
    let good = folder().command("sketch write -p GATTACA g.fa -o -").output().unwrap().stdout;
    let changed = |at: usize| [&good[..at], &[good[at] + 1], &good[at + 1..]].concat();
    let files = [
        (good[..40].to_vec(), "s: the sketch is cut short"),
        (changed(40), "checksum"),
        (changed(12), "format version 2"),
        (GENOME.into(), "not a sketch"),
    ];
    for (content, naming) in files {
        let run = Folder::new().with("s", content).run("sketch read s");
        run.assert_error(naming);
        assert_eq!(run.stdout, "");
    }
    Folder::new().with("s", &good).run("sketch read s --format sam").assert_error("jsonl");
}
