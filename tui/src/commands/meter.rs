//! The progress bar of a search, and output that steps around it.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use proxima_engine::report::{counted, escape};
use proxima_engine::{input, search};

/// Work that ends sooner never shows a bar.
pub const DELAY: Duration = Duration::from_millis(700);
pub const TICK: Duration = Duration::from_millis(100);

pub struct Meter<'a> {
    bar: ProgressBar,
    shown: bool,
    search: &'a search::Progress,
    reading: Mutex<Reading>,
}

/// The file that is being searched.
#[derive(Default)]
struct Reading {
    name: String,
    progress: input::Progress,
    /// The bytes and letters of the files before it.
    earlier: (u64, u64),
}

impl<'a> Meter<'a> {
    /// A bar over the bytes of `files`, or a spinner if one of them is a pipe.
    pub fn new(files: &[PathBuf], search: &'a search::Progress, wanted: bool) -> Self {
        let is_stdin = |path: &PathBuf| path == Path::new("-");
        // A bar would overwrite what the user types.
        let is_typed = files.iter().any(is_stdin) && io::stdin().is_terminal();
        let shown = wanted && io::stderr().is_terminal() && !is_typed;
        let size = |path: &PathBuf| match path.metadata() {
            _ if is_stdin(path) => None,
            Ok(metadata) => metadata.is_file().then_some(metadata.len()),
            Err(_) => Some(0),
        };
        let total = if shown { files.iter().map(size).sum() } else { None };
        let template = match total {
            Some(_) => "[{bar:20}] {percent:>3}%  {eta} left  {wide_msg}",
            None => "{spinner} {elapsed}  {wide_msg}",
        };
        let style = ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style);
        Self { bar, shown, search, reading: Mutex::default() }
    }

    /// Keeps the bar moving while `work` runs, and then clears it.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        if !self.shown {
            return work();
        }
        let (running, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            // Without a thread for the bar, the work still gets done.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
                if goes_on(DELAY) {
                    self.update();
                    self.bar.set_draw_target(ProgressDrawTarget::stderr());
                    while goes_on(TICK) {
                        self.update();
                    }
                    self.bar.finish_and_clear();
                }
            });
            let _running = running;
            work()
        })
    }

    /// Moves on to the next file.
    pub fn follow(&self, reader: &input::Reader) {
        let mut reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = (reading.earlier.0 + reading.progress.bytes(), self.search.letters());
        *reading = Reading { name: escape(reader.name()).into(), progress: reader.progress().clone(), earlier };
    }

    fn update(&self) {
        let Reading { name, progress, earlier } = &*self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        let (letters, hits) = (self.search.letters(), self.search.hits());
        // A chromosome is read whole before it is searched, so bytes count only as far as their letters are done.
        let share = letters.saturating_sub(earlier.1) as f64 / progress.letters().max(1) as f64;
        self.bar.set_position(self.bar.position().max(earlier.0 + (share.min(1.0) * progress.bytes() as f64) as u64));
        let (letters, hits) = (counted(letters, "letter", "letters"), counted(hits, "hit", "hits"));
        self.bar.set_message(format!("{hits} in {letters}  {name}"));
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    /// Standard output, which may share the screen with the bar.
    pub fn stdout(&self) -> impl Write + Send + '_ {
        Stdout(Some(self).filter(|_| self.shown && io::stdout().is_terminal()))
    }
}

struct Stdout<'a>(Option<&'a Meter<'a>>);

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let write = || io::stdout().write_all(bytes).map(|()| bytes.len());
        self.0.map_or_else(write, |meter| meter.aside(write))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
