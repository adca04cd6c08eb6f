//! Pipes that stay open or close early, a full disk, a cap on memory, and terminals.

use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use portable_pty::{CommandBuilder, PtySize};

use super::*;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// What arrives on `stream`, as it arrives.
fn listen(mut stream: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = stream.read(&mut buffer) {
            let _ = sender.send(buffer[..count].to_vec());
        }
    });
    receiver
}

#[track_caller]
fn wait_for(output: &Receiver<Vec<u8>>, text: &str) -> Vec<u8> {
    let mut seen = Vec::new();
    while !String::from_utf8_lossy(&seen).contains(text) {
        seen.extend(output.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("no {text:?} in {}", seen.escape_ascii())));
    }
    seen
}

#[test]
fn a_hit_on_an_open_pipe_is_printed_at_once() {
    let streams = [
        [("got GATTACA\n", "1\t4\t11"), ("idle\nGATTACA again\n", "3\t0\t7")],
        [("@a\nGATTACA\n+\nIIIIIII\n", "a\t0\t7"), ("@b\nCGATTACA\n+\nIIIIIIII\n", "b\t1\t8")],
    ];
    for engine in ENGINES {
        for stream in streams {
            let folder = Folder::new();
            let mut command = folder.command(&format!("search {engine} -p GATTACA --format bed"));
            let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
            let (mut stdin, stdout) = (child.stdin.take().unwrap(), listen(child.stdout.take().unwrap()));
            for (record, hit) in stream {
                stdin.write_all(record.as_bytes()).unwrap();
                wait_for(&stdout, hit);
            }
            drop(stdin);
            assert!(child.wait().unwrap().success());
        }
    }
}

#[test]
fn filter_answers_an_open_pipe_at_once() {
    let read = "@a x\nGATTACA\n+\nIIIIIII\n";
    for engine in ENGINES {
        for (options, stream) in [
            ("-n -C 1", [("idle\ngot GATTACA\n", "1-idle\n2:got GATTACA\n"), ("next\n", "3-next\n")]),
            ("-v", [("got GATTACA\nidle\n", "idle\n"), ("calm\r\n", "calm\r\n")]),
            ("", [(read, read); 2]),
        ] {
            let folder = Folder::new();
            let mut command = folder.command(&format!("filter {engine} -p GATTACA {options}"));
            let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
            let (mut stdin, stdout) = (child.stdin.take().unwrap(), listen(child.stdout.take().unwrap()));
            for (records, printed) in stream {
                stdin.write_all(records.as_bytes()).unwrap();
                assert_eq!(wait_for(&stdout, printed), printed.as_bytes());
            }
            drop(stdin);
            assert!(child.wait().unwrap().success());
        }
    }
}

#[test]
fn filter_leaves_no_file_when_it_is_interrupted() {
    let folder = Folder::new().with("rest", "old\n");
    let mut child = folder.command("filter -p disk --rest rest").stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"all is well\ndisk full\n").unwrap();
    let stdout = listen(child.stdout.take().unwrap());
    wait_for(&stdout, "disk full\n");
    assert_eq!(folder.names(".").len(), 2);
    Command::new("/bin/sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert_eq!((folder.names("."), folder.read("rest")), (vec!["rest".into()], "old\n".into()));
}

#[test]
fn filter_completes_its_files_after_its_pipe_is_closed() {
    let folder = Folder::new().with("log", "disk full\nall is well\n".repeat(200_000));
    for options in ["", "--rest rest"] {
        let mut child = folder.command(&format!("filter -p disk log {options}")).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, &*run.stderr), (0, ""));
    }
    assert!(folder.read("rest") == "all is well\n".repeat(200_000));
}

#[test]
fn filter_escapes_control_characters_only_on_a_terminal() {
    let line = "disk\tfull \x1b[2J\r\n";
    let folder = Folder::new().with("log", line);
    let (mut child, screen) = on_terminal(&folder, "\"$0\" filter -p disk log");
    assert_eq!(wait_for(&screen, "\n"), "disk\tfull ␛[2J\r\n".as_bytes());
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.run("filter -p disk log").stdout, line);
}

#[test]
fn a_thousand_barcodes_need_few_open_files() {
    let barcode = |i: usize| String::from_iter((0..10).map(|place| ['A', 'C', 'G', 'T'][(i >> (2 * (place % 5))) & 3]));
    let read = |i| format!(">r{i}\n{}\n", barcode(i));
    let (codes, reads) = ((0..1000).map(|i| format!(">b{i}\n{}\n", barcode(i))), (0..1000).map(read));
    let folder = Folder::new().with("codes", String::from_iter(codes)).with("reads", String::from_iter(reads));
    let script = "ulimit -n 32 && exec \"$0\" filter -f codes --strand forward reads --split bins";
    let run = Run::from(Command::new("/bin/sh").args(["-c", script, PROXIMA]).current_dir(&folder.0).output().unwrap());
    assert_eq!((run.status, folder.names("bins").len()), (0, 1002), "{run:?}");
    (0..1000).for_each(|i| assert_eq!(folder.read(&format!("bins/b{i}.fasta")), read(i)));
}

#[test]
fn exists_does_not_wait_for_the_end_of_a_pipe() {
    let folder = Folder::new();
    let mut child = folder.command("search --exists -p ready").stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"server ready\n").unwrap();
    wait_for(&listen(child.stdout.take().unwrap()), "yes\n");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let folder = Folder::new().with("t", format!(">t\n{}\n", "A".repeat(50_000)));
    for format in ["human", "jsonl", "sam"] {
        let mut child = folder.command(&format!("search -p AAA --format {format} t")).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, &*run.stderr), (0, ""), "{format}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new().with("t", ">t\nGATTACA\n").with("system", "S 2\n");
    let searches = ["", "-c", "--exists", "--format jsonl", "--format sam"].map(|job| format!("search -p TAC t {job}"));
    for arguments in searches.iter().map(String::as_str).chain([
        "explain -p TAC t",
        "filter -p TAC t",
        "solve system",
        "completions bash",
    ]) {
        let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
        Run::from(folder.command(arguments).stdout(full).output().unwrap()).assert_error("cannot write");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_with_no_end_is_refused_under_a_memory_cap() {
    for arguments in ["search -j 1 -p a /dev/zero", "search -j 1 -f /dev/zero", "solve /dev/zero"] {
        let script = format!("ulimit -v 300000 && exec \"$0\" {arguments}");
        let output = Command::new("/bin/sh").args(["-c", &script, PROXIMA]).output().unwrap();
        Run::from(output).assert_error("out of memory");
    }
}

/// Starts a shell script on a terminal, with the binary as `$0`.
fn on_terminal(folder: &Folder, script: &str) -> (Box<dyn portable_pty::Child + Send + Sync>, Receiver<Vec<u8>>) {
    let terminal = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new("/bin/sh");
    command.args(["-c", script, PROXIMA]);
    command.cwd(folder.0.path());
    command.env_clear();
    command.env("TERM", "xterm");
    (terminal.slave.spawn_command(command).unwrap(), listen(terminal.master.try_clone_reader().unwrap()))
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let folder = Folder::new().with("log", "disk full\n");
    for (setting, coloured) in [("", true), ("NO_COLOR=1", false)] {
        let (mut child, screen) = on_terminal(&folder, &format!("{setting} \"$0\" search --no-progress -p disk log"));
        assert_eq!(wait_for(&screen, "1 hit").contains(&0x1b), coloured, "{setting}");
        assert!(child.wait().unwrap().success());
    }
    assert!(!folder.run("search -p disk log").stdout.contains('\x1b'));
    assert!(folder.run("search -p disk --color always log").stdout.contains('\x1b'));
}

#[test]
fn long_work_shows_its_progress_and_leaves_only_the_hits() {
    let folder = Folder::new();
    let script =
        "{ echo disk full; until [ -e seen ]; do :; done; echo disk gone; } | \"$0\" search -p disk --format bed";
    let (mut child, output) = on_terminal(&folder, script);
    let mut terminal = vt100::Parser::default();
    terminal.process(&wait_for(&output, "1 hit in 9 letters"));
    let _folder = folder.with("seen", "");
    output.iter().for_each(|bytes| terminal.process(&bytes));
    assert!(child.wait().unwrap().success());
    let words = terminal.screen().contents().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(words, "1 0 4 disk 0 + 2 0 4 disk 0 +");
}
