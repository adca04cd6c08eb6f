//! Folders, and output that lands among the inputs.

use std::os::unix::fs::symlink;

use super::*;

const HIT: &str = "disk full\n";

fn logs() -> Folder {
    let folder = Folder::new();
    for inner in ["logs/old", "logs/.git", "elsewhere"] {
        fs::create_dir_all(folder.0.path().join(inner)).unwrap();
    }
    let names = ["logs/z.log", "logs/a.log", "logs/.hidden", "logs/.git/x", "elsewhere/e.log", "beside.log"];
    names.iter().fold(folder, |folder, name| folder.with(name, HIT)).with("logs/old/c.gz", gzip(HIT))
}

fn files_with_hits(run: &Run) -> Vec<String> {
    run.json().iter().filter_map(|line| line["file"].as_str()).map(String::from).collect()
}

#[test]
fn a_folder_is_searched_in_order_and_links_enter_no_folder_twice() {
    let folder = logs();
    let links = [("..", "old/loop"), ("..", "up"), ("old", "same"), ("../elsewhere", "b"), ("../elsewhere", "c")];
    for (target, link) in links.into_iter().chain([("../beside.log", "link.log"), ("absent", ".#lock")]) {
        symlink(target, folder.0.path().join("logs").join(link)).unwrap();
    }
    let run = folder.run("search -p disk --format jsonl logs logs/.git");
    let expected = ["a.log", "b/e.log", "link.log", "old/c.gz", "z.log", ".git/x"].map(|name| format!("logs/{name}"));
    assert_eq!(files_with_hits(&run), expected);
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn what_cannot_be_searched_in_a_folder_gets_a_note() {
    let folder = logs().with("logs/b.bam", gzip("BAM\x01"));
    assert!(Command::new("mkfifo").arg(folder.0.path().join("logs/pipe")).status().unwrap().success());
    let run = folder.run("search -p disk --format jsonl logs");
    assert!(run.stderr.contains("note: logs/b.bam: BAM") && run.stderr.contains("note: logs/pipe: "), "{run:?}");
    assert_eq!((run.status, run.hits().len(), &run.json()[3]["complete"]), (0, 3, &true.into()));
    assert_eq!(folder.run("explain -p disk logs").status, 0);
    assert_eq!(folder.run("sketch write -p disk logs -o s").status, 0);

    symlink("absent", folder.0.path().join("logs/broken")).unwrap();
    let run = folder.with("logs/cut.gz", &gzip(HIT)[..12]).run("search -p disk --format jsonl logs");
    assert!(run.stderr.contains("note: logs/broken: ") && run.stderr.contains("note: logs/cut.gz: "), "{run:?}");
    assert_eq!((run.status, run.hits().len(), &run.json()[3]["complete"]), (0, 3, &false.into()));
}

#[test]
fn an_empty_folder_gets_a_note() {
    let run = Folder::new().run("search -p disk .");
    assert!(run.status == 1 && run.stderr.contains("the folder has no files"), "{run:?}");
}

#[test]
fn the_output_is_not_searched_under_any_name() {
    let folder = logs().with("logs/out.log", HIT);
    let out = folder.0.path().join("logs/out.log");
    fs::hard_link(&out, folder.0.path().join("twin")).unwrap();
    let mut command = folder.command("search -c -p disk logs twin -");
    command.stdin(fs::File::open(&out).unwrap()).stdout(fs::File::options().append(true).open(&out).unwrap());
    let run = Run::from(command.output().unwrap());
    assert_eq!((run.status, run.stderr.matches("the output goes to this file").count()), (0, 3), "{run:?}");
    assert_eq!(fs::read_to_string(&out).unwrap(), format!("{HIT}3\n"));

    folder.run("sketch write -p disk logs -o logs/s");
    assert!(folder.run("sketch write -p disk logs -o logs/s").stderr.contains("logs/s: skipped"));
}
