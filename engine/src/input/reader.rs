//! The stack of decoders for one file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::vec;

use super::ahead::Threads;
use super::compression::{BadEnd, EndReport};
use super::detect::{self, Verdict};
use super::file::{OpenFile, SharedFile};
use super::mates::Mates;
use super::memory::{self, Pool};
use super::parser::{Dialect, Parser};
use super::preamble::{self, Lookout, Skipped};
use super::segments::Segments;
use super::source::Source;
use super::{Batch, Error, Format, Kind, MAX_TEXT, Problem, compression, encoding};
use crate::Letters;
use crate::message::{Cause, Note, NoteList};

/// The name under which standard input is reported.
pub(crate) const STDIN: &str = "(standard input)";

/// How much of a file has been read. A clone follows the same reader, from any thread.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    bytes: Arc<AtomicU64>,
    letters: Arc<AtomicU64>,
    total: Option<u64>,
}

impl Progress {
    /// The bytes read so far, before decompression.
    pub fn bytes(&self) -> u64 {
        self.bytes.load(Ordering::Relaxed)
    }

    /// The letters of the batches handed out so far.
    pub fn letters(&self) -> u64 {
        self.letters.load(Ordering::Relaxed)
    }

    /// The size of the file, if it has one.
    pub fn total(&self) -> Option<u64> {
        self.total
    }
}

struct Counted<R>(R, Progress);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out).inspect(|&count| _ = self.1.bytes.fetch_add(count as u64, Ordering::Relaxed))
    }
}

/// Reads a file as batches of records, holding no more of it than the batches that are alive.
pub struct Reader {
    name: String,
    format: Format,
    /// These come first, and then the parser. It is gone after the end or an error.
    segments: Option<Arc<Segments>>,
    /// What is left of the last segment.
    ready: vec::IntoIter<Batch>,
    parser: Option<Parser>,
    /// Present if the file was detected as text.
    lookout: Option<Lookout>,
    end: EndReport,
    threads: Threads,
    progress: Progress,
    pub(super) notes: NoteList,
    pool: Pool,
    records: usize,
    /// Whether the file was seen to have no content at all, which makes it text for want of another format.
    is_empty: bool,
    mates: Option<Box<Mates>>,
}

impl Reader {
    /// Opens a file, or standard input if the path is `-`, and reads enough of it to tell its format.
    pub fn open(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        let (name, source, progress) = open_source(path.as_ref())?;
        Self::start(&name, source, format, progress)
    }

    /// Reads from any stream. `name` stands for it in errors and reports.
    pub fn new(name: impl AsRef<str>, stream: impl Read + Send + 'static, format: Format) -> Result<Self, Error> {
        let progress = Progress::default();
        Self::start(name.as_ref(), Source::new(Counted(stream, progress.clone())), format, progress)
    }

    fn start(name: &str, source: Source, format: Format, progress: Progress) -> Result<Self, Error> {
        let (segments, ready, parser, lookout, end, threads, notes, pool, records, is_empty, mates) =
            Default::default();
        let name = name.to_owned();
        let mut reader = Self {
            name,
            format,
            segments,
            ready,
            parser,
            lookout,
            end,
            threads,
            progress,
            notes,
            pool,
            records,
            is_empty,
            mates,
        };
        let (mut source, dialect) = reader.recognise(source)?;
        if let Some(file) = source.file.clone() {
            file.move_to(file.position() - source.data().len() as u64);
            reader.segments =
                Segments::new(Arc::clone(&file), dialect, reader.pool.clone(), reader.threads.clone()).map(Arc::new);
            source = Source::of(file);
        }
        reader.parser = Some(Parser::new(source, dialect));
        Ok(reader)
    }

    fn recognise(&mut self, source: Source) -> Result<(Source, Dialect), Error> {
        let mut source = self.decoded(source).map_err(|problem| self.error(problem))?;
        let given = preamble::skip_in(&mut source, self.format).map_err(|problem| self.error(problem))?;
        given.into_iter().for_each(|cause| self.note(cause));
        let mut ended = false;
        while self.format == Format::Auto {
            match detect::detect(source.data(), ended) {
                None => ended = !source.fill().map_err(|problem| self.error(problem))?,
                Some(Verdict::Sure(Format::Lines)) => {
                    self.format = self.format_after_text(&mut source).map_err(|problem| self.error(problem))?;
                }
                Some(Verdict::Guess(Format::Lines, Cause::BinaryData)) => {
                    self.format = self.format_after_text(&mut source).map_err(|problem| self.error(problem))?;
                    if self.format == Format::Lines {
                        self.note(Cause::BinaryData);
                    }
                }
                Some(Verdict::Sure(format)) => self.format = format,
                Some(Verdict::Guess(format, cause)) => {
                    self.format = format;
                    self.note(cause);
                }
                Some(Verdict::Embl) => {
                    let problem =
                        Problem::Unsupported { format: "EMBL and UniProt", advice: "convert to FASTA or GenBank" };
                    return Err(Error { readable_as: Some(Format::Lines), ..self.error(problem) });
                }
            }
        }
        self.is_empty = ended && source.data().is_empty();
        let lone_cr_ends_line = self.lone_cr_ends_line(&mut source).map_err(|problem| self.error(problem))?;
        Ok((source, Dialect { format: self.format, lone_cr_ends_line, is_live: self.is_live() }))
    }

    /// The format of a file that starts as text. If it is not text, the source moves to the first record.
    fn format_after_text(&mut self, source: &mut Source) -> Result<Format, Problem> {
        let Some(Skipped { format, cause }) = preamble::skip(source, self.is_live())? else {
            self.lookout = Some(Lookout::default());
            return Ok(Format::Lines);
        };
        self.note(cause);
        Ok(format)
    }

    /// The file's content, decompressed and no longer in UTF-16.
    fn decoded(&self, source: Source) -> Result<Source, Problem> {
        let mut source = compression::unpack(source, &self.progress, &self.end, &self.threads)?;
        if self.format != Format::Raw {
            detect::refuse_binary(&mut source)?;
        }
        encoding::decode(source)
    }

    /// In a log with LF, a lone CR is a progress bar redrawing itself, and lines are numbered as grep does.
    fn lone_cr_ends_line(&self, source: &mut Source) -> Result<bool, Problem> {
        if self.kind() == Kind::Sequence {
            return Ok(true);
        }
        while source.data().len() < detect::HEAD && !source.data().contains(&b'\n') && source.fill()? {}
        Ok(source.data().iter().take(detect::HEAD).all(|&byte| byte != b'\n'))
    }

    fn error(&self, problem: impl Into<Problem>) -> Error {
        Error::new(&self.name, problem)
    }

    fn note(&mut self, cause: Cause) {
        self.notes.add(&self.name, cause);
    }

    /// Makes each batch carry its records as they were written, for [`Batch::source`]. That takes time and memory, so
    /// it is not the default. After the first batch it is too late, and this does nothing.
    pub fn keep_sources(&mut self) {
        if self.records > 0 {
            return;
        }
        if let Some(parser) = &mut self.parser {
            parser.keep_sources(&self.pool);
        }
        if let Some(segments) = &self.segments {
            segments.keeps_sources.store(true, Ordering::Relaxed);
        }
        if let Some(mates) = &mut self.mates {
            mates.reader.keep_sources();
        }
    }

    /// Lets as many threads as the current rayon pool has decompress the file, ahead of the batches that are asked for.
    /// That pays if all of it will be read. A search does this itself.
    pub fn work_ahead(&self) {
        self.threads.set(rayon::current_num_threads());
        self.mates.iter().for_each(|mates| mates.reader.work_ahead());
    }

    /// Follows each read with its mate from a second file, in the same batch. Record 2i is then this file's read i,
    /// and record 2i + 1 its mate. Reading fails where one file ends before the other, or where two ids differ by more
    /// than an ending such as `/1` and `/2`.
    ///
    /// # Errors
    /// If either file is text, or is paired already.
    pub fn pair_with(&mut self, mates: Self) -> Result<(), Error> {
        for reader in [&*self, &mates] {
            if reader.mates.is_some() {
                return Err(reader.error(Problem::Malformed("its reads have mates already".into())));
            }
            if reader.kind() == Kind::Text && !reader.is_empty {
                return Err(reader.error(Problem::Malformed("it is text, and only reads come in pairs".into())));
            }
        }
        self.mates = Some(Box::new(Mates::new(mates)));
        Ok(())
    }

    /// The next records, or `None` after the last. Every complete record before a fault is returned before its error,
    /// and nothing follows an error.
    pub fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
        if let Some(mates) = self.mates.take() {
            return self.next_pairs(mates);
        }
        let was_reading = self.parser.is_some();
        match (self.next_decoded()?, self.bad_end()) {
            (None, Some(end)) if was_reading => Err(self.error(end.problem())),
            (batch, _) => Ok(batch),
        }
    }

    /// While `mates` are taken out, this reader yields its own reads.
    fn next_pairs(&mut self, mut mates: Box<Mates>) -> Result<Option<Batch>, Error> {
        let letters_before = mates.reader.progress.letters();
        let result = mates.next_batch(self, &self.pool.clone());
        self.progress.letters.fetch_add(mates.reader.progress.letters() - letters_before, Ordering::Relaxed);
        for Note { cause, .. } in mates.reader.typed_notes() {
            self.notes.add(&mates.reader.name, cause.clone());
        }
        if result.is_ok() {
            self.mates = Some(mates);
        } else {
            (self.segments, self.ready, self.parser) = Default::default();
        }
        result
    }

    /// As [`next_batch`](Self::next_batch), for a caller that would lose all the records to an error. A fault that
    /// comes after all the data is then only a note.
    pub(super) fn next_batch_to_keep(&mut self) -> Result<Option<Batch>, Error> {
        if self.mates.is_some() {
            return self.next_batch();
        }
        let batch = self.next_decoded()?;
        // The decoder may be ahead, and the order of the notes must not show it.
        self.bad_end().filter(|_| batch.is_none()).into_iter().for_each(|end| self.note(end.cause()));
        Ok(batch)
    }

    fn bad_end(&self) -> Option<BadEnd> {
        self.end.get().copied()
    }

    fn next_decoded(&mut self) -> Result<Option<Batch>, Error> {
        let number = self.records + 1;
        let result = match (self.next_of_a_segment(), &mut self.parser) {
            (Some(batch), _) => Ok(Some(batch)),
            (None, Some(parser)) => parser.next_batch(&self.pool),
            (None, None) => return Ok(None),
        };
        self.parser.as_mut().map(Parser::take_notes).into_iter().flatten().for_each(|note| self.note(note));
        if let Ok(Some(batch)) = result {
            self.records += batch.len();
            self.progress.letters.fetch_add(batch.letter_count() as u64, Ordering::Relaxed);
            let batch = batch.starting_at(number - 1);
            if let Some(cause) = self.lookout.as_mut().and_then(|lookout| lookout.watch(&batch)) {
                self.note(cause);
            }
            return Ok(Some(batch));
        }
        if result.is_ok() && self.records == 0 && !self.is_live() {
            self.note(Cause::EmptyFile);
        }
        let parser = self.parser.take();
        let readable_as = parser.as_ref().and_then(Parser::readable_as);
        let place = parser.filter(|_| self.format != Format::Raw).map(|parser| parser.place(number));
        self.pool = Pool::default();
        result.map_err(|problem| Error { place, readable_as, ..self.error(problem) })
    }

    fn next_of_a_segment(&mut self) -> Option<Batch> {
        while self.ready.len() == 0 {
            let Some(segment) = self.segments.as_ref()?.next() else {
                self.segments = None;
                break;
            };
            segment.notes.into_iter().for_each(|note| self.note(note));
            self.ready = segment.batches.into_iter();
        }
        self.ready.next()
    }

    /// The file's name as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format that is being read, never [`Format::Auto`].
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the records are sequences or text.
    pub fn kind(&self) -> Kind {
        self.format.kind()
    }

    /// Whether the stream may be a pipe or a terminal, so that a read can wait for long.
    pub(crate) fn is_live(&self) -> bool {
        self.progress.total.is_none() || self.mates.as_ref().is_some_and(|mates| mates.reader.is_live())
    }

    /// What the user should know about the file, such as the reading taken where it is ambiguous. More may be added
    /// at the end of the list until the last batch has been read.
    pub fn typed_notes(&self) -> &[Note] {
        self.notes.notes()
    }

    /// The [`typed_notes`](Self::typed_notes), each as a sentence that names the file.
    pub fn notes(&self) -> &[String] {
        self.notes.sentences()
    }

    /// The part of the file that other threads can parse ahead.
    pub(crate) fn segments(&self) -> Option<Arc<Segments>> {
        self.segments.clone()
    }

    /// Whether a byte has been read as Windows-1252.
    pub(super) fn has_guessed(&self) -> bool {
        self.notes.has(&Cause::GuessedEncoding)
    }

    /// How much of the file has been read.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// A raw file as a string, if there is memory for `copies` times its size.
    pub(super) fn whole_text(&mut self, copies: usize) -> Result<String, Error> {
        if let Some(Parser::Lines(lines)) = &mut self.parser {
            lines.limit = MAX_TEXT;
        }
        let Some(batch) = self.next_batch()? else { return Ok(String::new()) };
        if let Some(end) = self.bad_end() {
            return Err(self.error(end.problem()));
        }
        memory::require(batch.letters().len().saturating_mul(copies)).map_err(|problem| self.error(problem))?;
        Ok(match batch.letters() {
            Letters::Narrow(bytes) if bytes.is_ascii() => String::from_utf8_lossy(bytes).into_owned(),
            letters => letters.to_string(),
        })
    }
}

/// A file's name, its bytes as they are stored, and the count of those that have been read.
fn open_source(path: &Path) -> Result<(String, Source, Progress), Error> {
    let (name, file) = if path == Path::new("-") {
        (STDIN.into(), standard_input())
    } else {
        (path.to_string_lossy(), File::open(path))
    };
    let file = file.map_err(|error| Error::new(&name, error))?;
    let total = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
    let progress = Progress { total, ..Progress::default() };
    let source = match SharedFile::new(OpenFile { file, size: total.unwrap_or(0) }, &progress.bytes) {
        Ok(file) => Source::of(file),
        Err(file) => Source::new(Counted(file, progress.clone())),
    };
    Ok((name.into_owned(), source, progress))
}

/// The start of a file, decompressed and no longer in UTF-16.
#[cfg(feature = "annotation")]
pub(super) fn decoded_head(path: &Path) -> Result<Vec<u8>, Problem> {
    let (_, source, progress) = open_source(path).map_err(|error| error.problem)?;
    let source = compression::unpack(source, &progress, &EndReport::default(), &Threads::default())?;
    let mut source = encoding::decode(source)?;
    while source.data().len() < detect::HEAD && source.fill_unless_faulty() {}
    Ok(source.data().iter().take(detect::HEAD).copied().collect())
}

/// Standard input as a file, which has a size when it is redirected from one and is not buffered a second time.
fn standard_input() -> io::Result<File> {
    #[cfg(unix)]
    let owned = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    owned.map(File::from)
}

/// A whole text file, or standard input for `-`: decompressed, decoded, in NFC and with `\n` for line ends.
pub fn read_text(path: impl AsRef<Path>) -> Result<String, Error> {
    Reader::open(path, Format::Raw)?.whole_text(4)
}
