//! Running whole processes.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// A program and its arguments.
pub type Line = Vec<OsString>;

/// Each program is run this often, unless that takes more than [`PATIENCE`] seconds.
const ROUNDS: usize = 15;
const PATIENCE: f64 = 1.5;

/// One search, as every tool is asked for it.
#[derive(Clone)]
pub struct Search {
    pub name: String,
    /// The first pattern, for the tools that take it on the command line.
    pub pattern: String,
    pub pattern_file: PathBuf,
    pub k: usize,
    pub metric: &'static str,
    pub text: PathBuf,
}

/// Splits `words` at spaces, and puts the next of `values` in place of each `{}`.
pub fn line(words: &str, values: &[&dyn AsRef<std::ffi::OsStr>]) -> Line {
    let mut values = values.iter();
    let word = |word: &str| {
        if word == "{}" {
            values.next().map_or(word.into(), |value| value.as_ref().into())
        } else {
            OsString::from(word)
        }
    };
    words.split_whitespace().map(word).collect()
}

pub fn is_installed(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|directory| directory.join(program).is_file())
}

/// The shortest wall-clock time of a program, and what it printed.
#[derive(Default)]
pub struct Run {
    pub seconds: f64,
    pub output: String,
    pub errors: String,
}

pub struct Runner {
    proxima: PathBuf,
    streams: [PathBuf; 2],
}

impl Runner {
    pub fn new(proxima: PathBuf, scratch: &Path) -> Self {
        Self { proxima, streams: ["output", "errors"].map(|name| scratch.join(name)) }
    }

    /// Proxima with these arguments, which are read as by [`line()`].
    pub fn command(&self, words: &str, values: &[&dyn AsRef<std::ffi::OsStr>]) -> Line {
        [vec![self.proxima.clone().into()], line(words, values)].concat()
    }

    pub fn proxima(&self, search: &Search, options: &str) -> Line {
        let Search { k, metric, pattern_file, text, .. } = search;
        let words = format!("{{}} search --strand forward -k {k} --metric {metric} {options} -f {{}} {{}}");
        line(&words, &[&self.proxima, pattern_file, text])
    }

    /// Runs the programs in turn, so that they meet the same noise.
    pub fn race<const N: usize>(&self, lines: [&Line; N]) -> Result<[Run; N]> {
        self.race_into(lines, &[])
    }

    /// The same for programs that each write into one of `folders`, which is emptied before the clock starts.
    pub fn race_into<const N: usize>(&self, lines: [&Line; N], folders: &[&Path]) -> Result<[Run; N]> {
        let mut runs = lines.map(|_| Run { seconds: f64::INFINITY, ..Run::default() });
        let mut spent = [0.0; N];
        for round in 0..ROUNDS {
            for i in 0..N {
                // A first run may pay for memory that the system has never touched, so it gets a second chance.
                if spent[i] < PATIENCE || (round == 1 && spent[i] < 4.0 * PATIENCE) {
                    if let Some(folder) = folders.get(i) {
                        fs::remove_dir_all(folder).and_then(|()| fs::create_dir(folder))?;
                    }
                    let run = self.once(lines[i])?;
                    spent[i] += run.seconds;
                    runs[i] = Run { seconds: run.seconds.min(runs[i].seconds), ..run };
                }
            }
        }
        Ok(runs)
    }

    /// The peak resident memory in MB, if GNU time is installed.
    pub fn memory(&self, program: &Line) -> Result<Option<f64>> {
        if !cfg!(target_os = "linux") || !is_installed("time") {
            return Ok(None);
        }
        let errors = self.once(&[line("time -f %M", &[]), program.clone()].concat())?.errors;
        Ok(Some(errors.lines().last().unwrap_or_default().parse::<f64>()? * 1024.0 / 1e6))
    }

    pub fn once(&self, line: &Line) -> Result<Run> {
        let [output, errors] = self.streams.each_ref().map(File::create);
        let mut command = Command::new(&line[0]);
        command.args(&line[1..]).stdin(Stdio::null()).stdout(output?).stderr(errors?);
        let start = Instant::now();
        let status = command.status().with_context(|| format!("cannot run {}", line[0].display()))?;
        let seconds = start.elapsed().as_secs_f64();
        let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let (output, errors) = (read(&self.streams[0])?, read(&self.streams[1])?);
        // The tools that follow grep exit with 1 when they find nothing.
        ensure!(matches!(status.code(), Some(0 | 1)), "{} ended with {status}: {errors:.500}", line[0].display());
        Ok(Run { seconds, output, errors })
    }
}
