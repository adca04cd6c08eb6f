//! The places that records are written to: files that appear together at the end, and streams that get them at once.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::mem;
use std::ops::{Index, IndexMut};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use proxima_engine::report::escape_char;
use proxima_workbench::{AtomicFile, ClosedFile};
use same_file::Handle;

use super::compression::{Compression, PIECE};
use super::interruption;
use crate::commands::meter::Meter;

/// The bytes that all the outputs together hold back, as long as that leaves each of them [`LEAST_HELD`].
const HELD: usize = 16 << 20;
const LEAST_HELD: usize = 16 << 10;

/// Plain output gains nothing from longer writes, and this much stays in the cache.
const PLAIN_HELD: usize = 256 << 10;

/// One of the [`Outputs`].
#[derive(Clone, Copy, Debug)]
pub struct OutputId(usize);

/// All that a command writes. Dropped without a commit, it leaves no file or folder behind.
pub struct Outputs<'a> {
    list: Vec<Output<'a>>,
    /// The real paths of the files that are read, and of those that are written.
    inputs: HashSet<PathBuf>,
    taken: HashSet<PathBuf>,
    stdin: Option<Handle>,
    has_stdout: bool,
    meter: &'a Meter<'a>,
}

impl<'a> Outputs<'a> {
    pub fn new<'p>(inputs: impl Iterator<Item = &'p PathBuf>, meter: &'a Meter<'a>) -> Self {
        let (piped, named): (Vec<_>, Vec<_>) = inputs.partition(|path| *path == Path::new("-"));
        let inputs = named.into_iter().filter_map(|path| path.canonicalize().ok()).collect();
        let stdin = piped.first().and_then(|_| Handle::stdin().ok());
        Self { list: Vec::new(), inputs, taken: HashSet::new(), stdin, has_stdout: false, meter }
    }

    /// Starts one of about `among` outputs. The path `-` is standard output.
    pub fn open(&mut self, path: &Path, among: usize) -> anyhow::Result<OutputId> {
        let compression = Compression::of(path)?;
        let is_stdout = ["-", "/dev/stdout"].map(Path::new).contains(&path);
        let name = if is_stdout { "the output".into() } else { path.display().to_string() };
        let (target, is_terminal) = if is_stdout {
            ensure!(!mem::replace(&mut self.has_stdout, true), "standard output can take only one of the outputs");
            (Target::Stream(Box::new(self.meter.stdout())), io::stdout().is_terminal())
        } else if is_stream(path) {
            let stream = File::options().append(true).open(path).with_context(|| format!("cannot write {name}"))?;
            let is_terminal = stream.is_terminal();
            (Target::Stream(Box::new(stream)), is_terminal)
        } else {
            (Target::File(self.start_file(path)?), false)
        };
        let most = if compression.is_some() { PIECE * rayon::current_num_threads() } else { PLAIN_HELD };
        let room = 1 << (HELD / among).clamp(LEAST_HELD, most).ilog2();
        let held = Vec::with_capacity(room);
        self.list.push(Output { name, target, compression, is_terminal, held, room, is_empty: true });
        Ok(OutputId(self.list.len() - 1))
    }

    fn start_file(&mut self, path: &Path) -> anyhow::Result<ClosedFile> {
        let is_stdin = self.stdin.as_ref().is_some_and(|stdin| Handle::from_path(path).is_ok_and(|it| it == *stdin));
        let real = real_path(path);
        ensure!(
            !is_stdin && !self.inputs.contains(&real),
            "{} is an input, and the output would replace it",
            path.display()
        );
        ensure!(self.taken.insert(real), "{} is given for two outputs", path.display());
        let mut unfinished = interruption::unfinished();
        let file = AtomicFile::create(path).and_then(AtomicFile::close);
        // A file that may not be written is refused now, and not after the work.
        let file = file.and_then(|file| file.append(&[]).map(|()| file));
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        unfinished.push(file.temporary_path().into());
        Ok(file)
    }

    /// Makes a folder for outputs, and those above it, unless they are there.
    pub fn make_folder(&mut self, folder: &Path) -> anyhow::Result<()> {
        ensure!(folder.is_dir() || !folder.exists(), "{} is a file, and not a folder", folder.display());
        let missing = Vec::from_iter(folder.ancestors().take_while(|above| !above.exists()).map(PathBuf::from));
        let mut unfinished = interruption::unfinished();
        unfinished.extend(missing.into_iter().rev());
        fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn has_files(&self) -> bool {
        !self.taken.is_empty()
    }

    /// Whether the reader of every output has gone away, as `head` does.
    pub fn are_closed(&self) -> bool {
        self.list.iter().all(|output| matches!(output.target, Target::Closed))
    }

    /// Hands the streams what they have been given, since the next record may be long in coming.
    pub fn flush_streams(&mut self) -> anyhow::Result<()> {
        self.list.iter_mut().filter(|output| matches!(output.target, Target::Stream(_))).try_for_each(Output::flush)
    }

    /// Completes every file, and only then puts them in place.
    pub fn commit(mut self) -> anyhow::Result<()> {
        for output in &mut self.list {
            output.flush()?;
            if output.is_empty {
                output.send(&[])?;
            }
        }
        if self.has_files() {
            let mut unfinished = interruption::unfinished();
            for Output { name, target, .. } in self.list.drain(..) {
                if let Target::File(file) = target {
                    file.commit().with_context(|| format!("cannot write {name}"))?;
                }
            }
            unfinished.clear();
        }
        Ok(())
    }
}

impl Drop for Outputs<'_> {
    fn drop(&mut self) {
        self.list.clear();
        interruption::clean_up();
    }
}

impl<'a> Index<OutputId> for Outputs<'a> {
    type Output = Output<'a>;

    fn index(&self, id: OutputId) -> &Output<'a> {
        &self.list[id.0]
    }
}

impl IndexMut<OutputId> for Outputs<'_> {
    fn index_mut(&mut self, id: OutputId) -> &mut Self::Output {
        &mut self.list[id.0]
    }
}

/// Whether the path is a pipe, a device or an open descriptor, which cannot be replaced by a file.
fn is_stream(path: &Path) -> bool {
    ["/dev/fd", "/dev/stderr", "/proc/self/fd"].iter().any(|start| path.starts_with(start))
        || path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// One path for all the ways to name a file, which need not exist yet.
fn real_path(path: &Path) -> PathBuf {
    let in_real_folder =
        || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.into())
}

pub struct Output<'a> {
    name: String,
    target: Target<'a>,
    compression: Option<Compression>,
    is_terminal: bool,
    /// What has not been sent, which is less than `room` bytes.
    held: Vec<u8>,
    room: usize,
    /// Whether nothing has been sent.
    is_empty: bool,
}

enum Target<'a> {
    File(ClosedFile),
    Stream(Box<dyn Write + Send + 'a>),
    /// A stream that is no longer read.
    Closed,
}

impl Output<'_> {
    /// Writes a record as it was written. If its file ended without a line end, it gets one.
    #[inline]
    pub fn write_record(&mut self, source: &[u8]) -> anyhow::Result<()> {
        self.write(source)?;
        match source.last() {
            Some(b'\n') => Ok(()),
            Some(b'\r') if !self.is_terminal => Ok(()),
            _ => self.write(b"\n"),
        }
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        if self.is_terminal {
            return self.hold(for_terminal(bytes).as_bytes());
        }
        self.hold(bytes)
    }

    /// Sends only full buffers. Their size is a power of two, so the system can cache the file in large pages.
    #[inline]
    fn hold(&mut self, mut bytes: &[u8]) -> anyhow::Result<()> {
        while let Some((fitting, rest)) = bytes.split_at_checked(self.room - self.held.len()) {
            self.held.extend_from_slice(fitting);
            self.flush()?;
            bytes = rest;
        }
        self.held.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> anyhow::Result<()> {
        let mut held = mem::take(&mut self.held);
        if !held.is_empty() {
            self.send(&held)?;
        }
        held.clear();
        self.held = held;
        Ok(())
    }

    fn send(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        self.is_empty = false;
        let sent = match self.compression {
            Some(how) => how.pack(bytes).and_then(|pieces| pieces.iter().try_for_each(|piece| self.target.take(piece))),
            None => self.target.take(bytes),
        };
        sent.with_context(|| format!("cannot write {}", self.name))
    }
}

impl Target<'_> {
    fn take(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            // The file is gone if a signal is ending the process, which is then no time for an error.
            Self::File(file) => file.append(bytes).inspect_err(|_| drop(interruption::unfinished())),
            Self::Stream(stream) => match stream.write_all(bytes).and_then(|()| stream.flush()) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    *self = Self::Closed;
                    Ok(())
                }
                result => result,
            },
            Self::Closed => Ok(()),
        }
    }
}

/// Text with stand-ins for what a terminal would act on, other than tabs and line ends.
fn for_terminal(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    let letters = text.strip_suffix('\r').unwrap_or(&text).chars();
    letters.map(|letter| if matches!(letter, '\t' | '\n') { letter } else { escape_char(letter) }).collect()
}
