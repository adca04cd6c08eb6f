//! The real binary, run as people and scripts run it.

mod circuit;
mod explain;
mod files;
mod filter;
#[cfg(unix)]
mod folders;
mod formats;
#[cfg(target_os = "linux")]
mod memory;
mod options;
mod pcr;
mod sketch;
#[cfg(unix)]
mod streams;
mod sweep;

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const PROXIMA: &str = env!("CARGO_BIN_EXE_proxima");

const ENGINES: [&str; 2] = ["--engine classical", "--engine quantum --error 1e-9"];

/// A scratch folder in which commands run.
struct Folder(TempDir);

/// How a command ended.
#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    /// `proxima` with these arguments, which are split as a shell would.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROXIMA);
        command.args(shlex::split(arguments).unwrap()).current_dir(&self.0);
        command.env("XDG_STATE_HOME", self.0.path().join(".state"));
        command.env_remove("CLICOLOR_FORCE").stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    fn run_on(&self, arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(stdin.as_ref()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// The hits of a search that must not fail.
    #[track_caller]
    fn hits(&self, arguments: &str) -> Vec<String> {
        let run = self.run(&format!("search --format jsonl {arguments}"));
        let hits = run.hits();
        assert_eq!(run.status, i32::from(hits.is_empty()), "{run:?}");
        hits
    }
}

impl From<Output> for Run {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        Self { status: status.code().unwrap_or_else(|| panic!("{status}: {stderr}")), stdout, stderr }
    }
}

impl Run {
    fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Each hit as `record:start-end strand distance`.
    fn hits(&self) -> Vec<String> {
        let brief = |hit: Value| {
            let (record, strand) = (hit["record"].as_str().unwrap(), hit["strand"].as_str().unwrap());
            format!("{record}:{}-{} {strand} {}", hit["start"], hit["end"], hit["distance"])
        };
        self.json().into_iter().filter(|line| line["type"] == "hit").map(brief).collect()
    }

    #[track_caller]
    fn assert_error(&self, naming: &str) {
        let message = self.stderr.split_once("error: ").map_or("", |(_, message)| message);
        assert!(self.status == 2 && message.contains(naming), "{self:?}");
    }
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}
