//! `proxima filter`, on files.

use std::io::Read;

use super::*;

impl Folder {
    /// A file's text, decompressed as its name says.
    pub(super) fn read(&self, name: &str) -> String {
        let (file, mut text) = (fs::File::open(self.0.path().join(name)).unwrap(), String::new());
        match name.rsplit('.').next() {
            Some("gz") => flate2::read::MultiGzDecoder::new(file).read_to_string(&mut text),
            Some("zst") => zstd::Decoder::new(file).unwrap().read_to_string(&mut text),
            _ => (&file).read_to_string(&mut text),
        }
        .unwrap();
        text
    }

    /// What a folder holds, in order.
    pub(super) fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path().join(folder)).unwrap();
        let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    /// What a filter prints that must keep something.
    #[track_caller]
    fn filter(&self, arguments: &str) -> String {
        let run = self.run(&format!("filter {arguments}"));
        assert_eq!(run.status, 0, "{run:?}");
        run.stdout
    }
}

fn read(id: &str, letters: &str) -> String {
    format!("@{id} lane 2\n{letters}\n+\n{}\n", "F".repeat(letters.len()))
}

#[test]
fn a_record_is_printed_once_and_as_it_was_written() {
    let records = [">a first\r\nttGATTAC\r\nAGGctt\r\n", ">b\nCCCCCCCC\n", ">c twice\nGATTACAGGGATTACAGG"];
    let folder = Folder::new().with("t.fa", records.concat()).with("t.gz", gzip(&records.concat()));
    for engine in ENGINES {
        let kept = format!("{}{}\n", records[0], records[2]);
        assert_eq!(folder.filter(&format!("{engine} -p GATTACAGG -k 1 t.fa t.gz")), kept.repeat(2));
        assert_eq!(folder.filter(&format!("{engine} -p GATTACAGG -v t.fa")), records[1]);
        assert_eq!(folder.filter(&format!("{engine} -p GATTACAGG -c t.fa t.gz")), "4\n");
        assert_eq!(folder.filter(&format!("{engine} -p GATTACAGG -vc t.fa")), "1\n");
    }
    for (arguments, printed) in [("-p AAAAAA", ""), ("-c -p AAAAAA", "0\n"), ("-v -p C", "")] {
        let run = folder.run(&format!("filter {arguments} t.fa"));
        assert_eq!((run.status, &*run.stdout), (1, printed));
    }
}

#[test]
fn lines_have_the_names_numbers_and_context_of_grep() {
    let folder =
        Folder::new().with("a", "one\ndisk ful\ntwo\nthree\nfour\ndisc full").with("b", "five\nsix\ndisk full\n");
    let filter = |arguments| folder.filter(&format!("-p 'disk full' -k 1 {arguments}"));
    assert_eq!(filter("-n a"), "2:disk ful\n6:disc full\n");
    assert_eq!(filter("a b"), "a:disk ful\na:disc full\nb:disk full\n");
    assert_eq!(filter(".").replace('\\', "/"), "./a:disk ful\n./a:disc full\n./b:disk full\n");
    assert_eq!(filter("--no-filename a b"), "disk ful\ndisc full\ndisk full\n");
    assert_eq!(filter("-C 1 a"), "one\ndisk ful\ntwo\n--\nfour\ndisc full\n");
    assert_eq!(filter("-nC 3 b b"), "b-1-five\nb-2-six\nb:3:disk full\n--\nb-1-five\nb-2-six\nb:3:disk full\n");
    assert_eq!(filter("-vn b --rest rest"), "1:five\n2:six\n");
    assert_eq!(folder.read("rest"), "3:disk full\n");
}

#[test]
fn context_reaches_across_batches() {
    // Wide letters begin a batch, so there are many of all sizes.
    let has_hit = |i: usize| (i * i) % 1009 < 9;
    let line = |i: usize| {
        format!("{} {i}{}", if has_hit(i) { "disk full" } else { "all is well" }, if i % 170 < 2 { "東" } else { "" })
    };
    let folder = Folder::new().with("log", String::from_iter((0..6000).map(|i| line(i) + "\n")));
    for context in [0, 1, 7, 200] {
        let (mut expected, mut next) = (String::new(), None);
        for i in (0..6000_usize).filter(|&i| (i.saturating_sub(context)..6000.min(i + context + 1)).any(has_hit)) {
            let gap = if next.replace(i + 1).is_some_and(|next| next != i) { "--\n" } else { "" };
            expected += &format!("{gap}{}{}{}\n", i + 1, if has_hit(i) { ':' } else { '-' }, line(i));
        }
        assert!(folder.filter(&format!("-p 'disk full' -n -C {context} log")) == expected, "{context}");
    }
}

#[test]
fn outputs_are_compressed_as_their_names_say() {
    let reads = |letters| String::from_iter((0..40_000).map(|i| read(&format!("r{i}"), letters)));
    let (kept, rest) = (reads("CCCCCCCCCCGATTACACCCCCCCCCC"), reads("CCCCCCCCCC"));
    let folder = Folder::new().with("r.fq", format!("{kept}{rest}"));
    assert_eq!(folder.filter("-c -j 2 -p GATTACA r.fq -o kept.gz --rest rest.zst"), "40000\n");
    assert!(folder.read("kept.gz") == kept && folder.read("rest.zst") == rest);
    for name in ["none.gz", "none.zst", "none"] {
        folder.filter(&format!("-c -p CCC r.fq --rest {name}"));
        assert_eq!(folder.read(name), "");
    }
}

#[test]
fn a_pair_is_kept_or_left_together() {
    let side = |side, letters: [&str; 3]| [0, 1, 2].map(|i| read(&format!("r{i}/{side}"), letters[i]));
    let (first, second) = (side(1, ["GATTACA", "CCCC", "CCCC"]), side(2, ["CCCC", "CCCC", "AGATTACA"]));
    let folder = Folder::new().with("1.fq", first.concat()).with("2.fq.gz", gzip(&second.concat()));
    for engine in ENGINES {
        let pairs = format!("{engine} -p GATTACA 1.fq --mate 2.fq.gz");
        assert_eq!(folder.filter(&format!("{pairs} -c -o k1 --mate-out k2 --rest r1 --mate-rest r2")), "2\n");
        let expected =
            [first[0].clone() + &first[2], second[0].clone() + &second[2], first[1].clone(), second[1].clone()];
        assert_eq!(["k1", "k2", "r1", "r2"].map(|name| folder.read(name)), expected);
        assert_eq!(folder.filter(&format!("{pairs} -v")), first[1].clone() + &second[1]);

        folder.filter(&format!("{pairs} --split bins --compress gz"));
        let names = ["GATTACA_R1", "GATTACA_R2", "unmatched_R1", "unmatched_R2"];
        assert_eq!(names.map(|name| folder.read(&format!("bins/{name}.fastq.gz"))), expected);
    }
}

#[test]
fn a_split_goes_by_the_closest_pattern() {
    let letters = ["ACGTTGCAAGGC", "TCGTTGCAATTC", "ACGTTGCAAGTC", "CCCCCCCCCCCC", "ACGTTGCAAGTCTTACGTTGCAATTC"];
    let reads = letters.map(|letters| read("r", letters));
    let codes = ">one\nACGTTGCAAGGC\n>../two\nACGTTGCAATTC\n>unmatched\nGGATCCTTAGCA\n";
    let folder = Folder::new().with("r.fq", reads.concat()).with("codes", codes).with("empty.fq", "");
    for engine in ENGINES {
        let run = folder.run(&format!("filter {engine} -f codes -k 1 --metric mismatch r.fq --split new/bins"));
        let table = "\
            pattern    records   share  file\n\
            one              1   20.0%  one.fastq\n\
            ../two           2   40.0%  _._two.fastq\n\
            unmatched        0    0.0%  unmatched-2.fastq\n\
            ambiguous        1   20.0%  ambiguous.fastq\n\
            unmatched        1   20.0%  unmatched.fastq\n";
        assert!(run.status == 0 && run.stdout.is_empty() && run.stderr.contains(table), "{run:?}");
        let files = ["one", "_._two", "unmatched-2", "ambiguous", "unmatched"];
        let files = files.map(|stem| folder.read(&format!("new/bins/{stem}.fastq")));
        assert_eq!(files, [&*reads[0], &(reads[1].clone() + &reads[4]), "", &reads[2], &reads[3]]);
    }
    assert_eq!(folder.run("filter -f codes empty.fq --split new/bins").status, 1);
    assert_eq!((folder.names("new/bins").len(), &*folder.read("new/bins/one.fastq")), (5, ""));
}

#[test]
fn a_fault_leaves_every_file_as_it_was() {
    let reads = [read("a", "GATTACA"), read("b", "CCCC")].concat();
    let folder = Folder::new().with("r.fq", &reads).with("short.fq", read("a", "CC")).with("old", "old");
    let folder = folder.with("cut.fq", format!("{reads}@c\nACGT\n")).with("GATTACA.fastq", &reads);
    let before = folder.names(".");
    for (arguments, naming) in [
        ("cut.fq -o old --rest new", "cut.fq"),
        ("cut.fq --split new/bins", "cut.fq"),
        ("r.fq missing -o old", "missing"),
        ("r.fq --mate short.fq -o old --mate-out new", "out of step"),
        ("r.fq --mate ./r.fq", "both reads"),
        ("r.fq cut.fq --mate short.fq", "one file"),
        ("r.fq --mate short.fq -o old", "--mate-out"),
        ("r.fq --mate short.fq --rest old", "--mate-rest"),
        ("r.fq --mate short.fq -o new --mate-out short.fq", "is an input"),
        ("r.fq -o ./r.fq", "is an input"),
        (". -o old", "is an input"),
        (". -o new", "could not all be read"),
        ("GATTACA.fastq --split .", "is an input"),
        ("r.fq -o new --rest ./new", "two outputs"),
        ("r.fq --rest -", "only one"),
        ("r.fq -o new --rest nowhere/new", "no folder"),
        ("r.fq -o new.xz", ".gz or .zst"),
        ("r.fq --split old", "not a folder"),
        ("r.fq --best -o new", "best hits"),
    ] {
        folder.run(&format!("filter -p GATTACA {arguments}")).assert_error(naming);
        assert_eq!((folder.names("."), folder.read("old")), (before.clone(), "old".into()), "{arguments}");
    }
    let redirected = fs::File::open(folder.0.path().join("r.fq")).unwrap();
    Run::from(folder.command("filter -p GATTACA -o r.fq").stdin(redirected).output().unwrap())
        .assert_error("is an input");
    assert_eq!(folder.read("r.fq"), reads);
}

#[cfg(unix)]
#[test]
fn an_output_may_be_a_device_or_a_descriptor() {
    let folder = Folder::new().with("log", "disk full\nall is well\n");
    assert_eq!(folder.filter("-p disk log -o /dev/null --rest /dev/fd/1"), "all is well\n");
}
