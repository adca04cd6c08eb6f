//! Named patterns, and files of them.
//!
//! Every row and cell that holds a sequence becomes a pattern, or else a note or an error names its line.

mod cell;
mod fasta;
mod headings;
mod layout;
mod lines;
mod marks;
mod oligo;
mod pattern;
mod rows;
mod table;

use std::io::Cursor;
use std::path::Path;

pub(crate) use oligo::{MarkTally, Oligo};
pub use pattern::{Pattern, SharedRow};

use super::detect::{self, Verdict};
use super::source::Source;
use super::{Document, Error, Format, Problem, Reader, memory};
use crate::message::{Cause, Note};

/// A search keeps each pattern as it was given, and twice more for each strand.
const COPIES: usize = 6;

/// About what a search needs for a short pattern, on both strands.
const BYTES_EACH: usize = 640;

/// How a file is divided into patterns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum PatternFormat {
    /// Decide by the content.
    #[default]
    Auto,
    /// Each line as it stands.
    Lines,
    /// Patterns under `>` headers.
    Fasta,
    /// Rows of names and patterns.
    Table,
}

impl PatternFormat {
    /// The format's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Lines => "lines",
            Self::Fasta => "fasta",
            Self::Table => "table",
        }
    }
}

/// The patterns of a file, and what the user should know about how they were read.
///
/// ```
/// use proxima_engine::input::{Pattern, PatternFormat, PatternList};
///
/// let list = PatternList::parse("order.csv", "Well,Name,Sequence\nA1,27F,/5Phos/AGAGTTTGATC\n", PatternFormat::Table)?;
/// assert_eq!(list.patterns, [Pattern::new("27F", "AGAGTTTGATC")]);
/// assert!(list.notes[0].to_string().contains("/5Phos/"));
/// # Ok::<(), proxima_engine::input::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PatternList {
    /// The patterns, in the file's order. There is at least one.
    pub patterns: Vec<Pattern>,
    /// The format that was read, never [`PatternFormat::Auto`]. FASTQ and GenBank count as FASTA.
    pub format: PatternFormat,
    /// What was guessed or left out.
    pub notes: Vec<Note>,
}

impl PatternList {
    /// Reads a file, or standard input for `-`. It may be compressed and encoded like any input.
    pub fn open(path: impl AsRef<Path>, format: PatternFormat) -> Result<Self, Error> {
        Self::from_reader(Reader::open(path, Format::Raw)?, format)
    }

    /// Reads text that is already in memory. Notes and errors call it `name`.
    pub fn parse(name: &str, text: &str, format: PatternFormat) -> Result<Self, Error> {
        Self::from_reader(Reader::new(name, Cursor::new(text.as_bytes().to_vec()), Format::Raw)?, format)
    }

    pub(super) fn from_reader(mut reader: Reader, format: PatternFormat) -> Result<Self, Error> {
        let name = reader.name().to_owned();
        let text = reader.whole_text(COPIES)?;
        let head: Vec<u8> = text.bytes().take(detect::HEAD).collect();
        detect::refuse_binary(&mut Source::new(Cursor::new(head))).map_err(|problem| Error::new(&name, problem))?;

        let mut reading = read(&name, text, format)?;
        if reading.patterns.is_empty() {
            return Err(Error::new(&name, Problem::NoPatterns));
        }
        for pattern in reading.patterns.iter_mut().filter(|_| reader.has_guessed()) {
            pattern.is_guessed = !(pattern.name.is_ascii() && pattern.text.is_ascii());
        }
        let note = |cause| Note { file: Some(name.clone()), cause };
        let notes = reading.causes(format == PatternFormat::Auto).into_iter().map(note).collect();
        Ok(Self { patterns: reading.patterns, format: reading.format, notes })
    }
}

/// The patterns of a [`PatternList`] whose format is decided by its content, without its notes.
pub fn read_patterns(path: impl AsRef<Path>) -> Result<Vec<Pattern>, Error> {
    Ok(PatternList::open(path, PatternFormat::Auto)?.patterns)
}

/// The patterns in text that is already in memory, read as [`read_patterns`] reads a file. Errors call it `name`.
pub fn parse_patterns(name: &str, text: &str) -> Result<Vec<Pattern>, Error> {
    Ok(PatternList::parse(name, text, PatternFormat::Auto)?.patterns)
}

/// A file's patterns in one format, and the matter for its notes.
#[derive(Default)]
struct Reading {
    format: PatternFormat,
    patterns: Vec<Pattern>,
    guess: Option<Guess>,
    marks: MarkTally,
    /// The lines with what may be a sequence that did not become a pattern.
    unread: Vec<usize>,
    open_quotes: Vec<usize>,
}

/// Another format that the file could be in.
#[derive(Clone, Copy)]
struct Guess {
    other: PatternFormat,
    /// The line on which the patterns begin or, if they are lines, the one that suggests the other format.
    line: usize,
}

/// A line that stops the reading.
struct BadLine {
    line: usize,
    reason: String,
}

impl Reading {
    fn new(format: PatternFormat) -> Self {
        Self { format, ..Self::default() }
    }

    fn leave_unread(&mut self, line: usize) {
        if self.unread.last() != Some(&line) {
            self.unread.push(line);
        }
    }

    fn causes(&self, was_detected: bool) -> Vec<Cause> {
        let mut causes = Vec::new();
        if let Some(Guess { other, line }) = self.guess.filter(|_| was_detected) {
            causes.push(Cause::GuessedPatternFormat { format: self.format, count: self.patterns.len(), line, other });
        }
        causes.extend(self.marks.cause());
        if !self.open_quotes.is_empty() {
            causes.push(Cause::OpenQuotes { lines: self.open_quotes.clone() });
        }
        if !self.unread.is_empty() {
            causes.push(Cause::UnreadSequences { lines: self.unread.clone() });
        }
        causes
    }
}

fn read(name: &str, text: String, format: PatternFormat) -> Result<Reading, Error> {
    let reserve =
        |count: usize| memory::require(count.saturating_mul(BYTES_EACH)).map_err(|problem| Error::new(name, problem));
    let verdict = detect::detect(text.as_bytes(), true);
    let has_records = matches!(verdict, Some(Verdict::Sure(Format::Fastq | Format::Genbank) | Verdict::Embl));
    if format == PatternFormat::Auto && has_records {
        // The advice on a file to search does not apply.
        let document = Document::from_bytes(name, text, Format::Auto);
        let document = document.map_err(|error| Error { readable_as: None, ..error })?;
        reserve(document.len())?;
        return from_records(&document);
    }

    let has_sequences = matches!(verdict, Some(Verdict::Sure(Format::Fasta) | Verdict::Guess(Format::Fasta, _)));
    let is_fasta =
        format == PatternFormat::Fasta || (format == PatternFormat::Auto && fasta::fits(&text, has_sequences));
    reserve(if is_fasta { text.matches('>').count() } else { numbered_lines(&text).count() })?;
    let reading = match format {
        _ if is_fasta => fasta::read(&text, has_sequences),
        PatternFormat::Lines => Ok(lines::verbatim(&text)),
        PatternFormat::Table => table::read(&text),
        _ => table::detect(&text).unwrap_or_else(|| Ok(lines::read(&text))),
    };
    reading.map_err(|BadLine { line, reason }| Error {
        place: Some(format!("line {line}")),
        patterns_readable_as: (format == PatternFormat::Auto).then_some(PatternFormat::Lines),
        ..Error::new(name, Problem::Malformed(reason))
    })
}

fn from_records(document: &Document) -> Result<Reading, Error> {
    let mut reading = Reading::new(PatternFormat::Fasta);
    for record in document.records() {
        if record.letters().is_empty() {
            let reason = format!("the pattern {} is empty", record.id());
            return Err(Error::new(document.name(), Problem::Malformed(reason)));
        }
        reading.patterns.push(Pattern::new(record.id(), record.letters().to_string()));
    }
    Ok(reading)
}

/// The lines that are not blank, each after its number.
fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.split('\n')).filter(|(_, line)| !line.trim().is_empty())
}
