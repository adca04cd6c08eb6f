//! The loaded files, with all their records end to end on one axis.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use proxima_engine::input::{Batch, Document, Format, Kind, Pattern, Record};
use proxima_engine::report::{counted, grouped};

use crate::advice::without_advice;
use crate::ids::Ids;
use crate::job::Outcome;
use crate::samples::Sample;
use crate::source::{Contents, Source};
use crate::words::number;

/// A batch's place on the axis. Each record has one position more than letters, where an empty hit can lie.
struct Stretch {
    start: u64,
    file: usize,
    batch: usize,
}

#[derive(Default)]
pub(crate) struct Corpus {
    pub documents: Vec<Arc<Document>>,
    /// One for each document, unless the corpus is a demo's.
    pub paths: Vec<PathBuf>,
    /// The files of features that were opened with them.
    pub feature_files: Vec<PathBuf>,
    pub source: Source,
    pub can_be_read_again: bool,
    /// What was left out of the source.
    pub notes: Vec<String>,
    /// The content of a demo's file.
    pub built_in: Option<String>,
    /// The shortest names that tell the documents apart.
    names: Vec<String>,
    has_mostly_sequences: bool,
    /// One for each document.
    ids: Vec<Ids>,
    stretches: Vec<Stretch>,
    length: u64,
    letters: u64,
    longest: usize,
}

/// A position on the axis, as a place in a record.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub file: usize,
    pub record: Record<'a>,
    pub offset: usize,
}

impl Corpus {
    fn new(documents: Vec<Document>) -> Self {
        let mut corpus = Self::default();
        for (file, document) in documents.iter().enumerate() {
            for (index, batch) in document.batches().iter().enumerate() {
                corpus.stretches.push(Stretch { start: corpus.length, file, batch: index });
                corpus.length += (batch.letter_count() + batch.len()) as u64;
                corpus.longest = batch.records().map(|it| it.letters().len()).fold(corpus.longest, usize::max);
            }
            corpus.letters += document.letter_count() as u64;
            corpus.ids.push(Ids::new(document));
        }
        let sequences = || documents.iter().filter(|document| document.kind() == Kind::Sequence);
        let residues: u64 = sequences().map(|document| document.letter_count() as u64).sum();
        corpus.has_mostly_sequences = sequences().next().is_some() && 2 * residues >= corpus.letters;
        corpus.names = short_names(&documents);
        Self { documents: documents.into_iter().map(Arc::new).collect(), ..corpus }
    }

    pub(crate) fn of_sample(sample: Sample) -> Outcome<Self> {
        let document = Document::from_bytes(sample.name, sample.text.clone(), Format::Auto).map_err(without_advice)?;
        Ok(Self { built_in: Some(sample.text), ..Self::new(vec![document]) })
    }

    pub(crate) fn of_files(mut source: Source, Contents { documents, paths, feature_files, notes }: Contents) -> Self {
        source.paths.retain(|path| !feature_files.contains(path));
        let can_be_read_again = source.can_be_read_again();
        Self { source, can_be_read_again, paths, feature_files, notes, ..Self::new(documents) }
    }

    /// Stands for files that are being read again, or could not be.
    pub(crate) fn awaiting(source: Source) -> Self {
        Self { source, can_be_read_again: true, ..Self::default() }
    }

    /// What a command must name to search just these files: their folders, if nothing in them was left out.
    pub(crate) fn arguments(&self) -> &[PathBuf] {
        let is_whole = self.notes.is_empty()
            && self.feature_files.is_empty()
            && self.source.paths.iter().all(|path| path.exists());
        if is_whole { &self.source.paths } else { &self.paths }
    }

    /// The length of the axis.
    pub(crate) fn len(&self) -> u64 {
        self.length
    }

    pub(crate) fn letters(&self) -> u64 {
        self.letters
    }

    /// The letters of the longest record.
    pub(crate) fn longest(&self) -> usize {
        self.longest
    }

    /// The kind of most of the text.
    pub(crate) fn kind(&self) -> Kind {
        if self.has_mostly_sequences { Kind::Sequence } else { Kind::Text }
    }

    /// How many records the files before this one have.
    pub(crate) fn records_before(&self, file: usize) -> usize {
        self.documents[..file].iter().map(|document| document.len()).sum()
    }

    /// Where a record starts on the axis.
    pub(crate) fn origin(&self, file: usize, record: usize) -> u64 {
        let batch = |stretch: &Stretch| &self.documents[stretch.file].batches()[stretch.batch];
        let after = self.stretches.partition_point(|at| (at.file, batch(at).first_record()) <= (file, record));
        let stretch = &self.stretches[after - 1];
        stretch.start + start_in(batch(stretch), record - batch(stretch).first_record()) as u64
    }

    pub(crate) fn place(&self, position: u64) -> Option<Place<'_>> {
        let after = self.stretches.partition_point(|stretch| stretch.start <= position);
        let stretch = self.stretches[..after].last().filter(|_| position < self.length)?;
        let (batch, inside) = (&self.documents[stretch.file].batches()[stretch.batch], position - stretch.start);
        let index = record_at(batch, inside as usize);
        Some(Place {
            file: stretch.file,
            record: batch.record(index),
            offset: inside as usize - start_in(batch, index),
        })
    }

    /// Positions of the axis that lie in one record, as offsets in it.
    pub(crate) fn span(&self, positions: Range<u64>) -> Option<(Place<'_>, Range<usize>)> {
        let place = self.place(positions.start)?;
        Some((place, place.offset..place.offset + (positions.end - positions.start) as usize))
    }

    /// What a location starts with to tell the files apart.
    pub(crate) fn prefix(&self, file: usize) -> String {
        if self.documents.len() > 1 { format!("{}:", self.names[file]) } else { String::new() }
    }

    /// The record and the rest of `[file:]record:rest`. In a file of one sequence the record may be left out, and
    /// otherwise the rest may.
    pub(crate) fn split<'t>(&self, text: &'t str, current: u64) -> Outcome<(Place<'_>, Option<&'t str>)> {
        let text = text.trim();
        let find = |id: &str| {
            self.documents.iter().enumerate().find_map(|(file, document)| {
                let id = id.strip_prefix(&self.prefix(file)).unwrap_or(id);
                let line = number(id).filter(|_| document.kind() == Kind::Text).map(|line| line.to_string());
                Some(Place { file, record: self.ids[file].find(document, line.as_deref().unwrap_or(id))?, offset: 0 })
            })
        };
        let here = self.place(current).ok_or("there is no text to choose from")?;
        let is_numeric = text.chars().all(|letter| letter.is_ascii_digit() || ",_-. ".contains(letter));
        let only = self.documents.len() == 1 && self.documents[0].len() == 1;
        if let Some(place) = find(text).filter(|_| !(only && is_numeric)) {
            return Ok((place, None));
        }
        match text.rsplit_once(':') {
            None if is_numeric && (only || here.record.kind() == Kind::Sequence) => Ok((here, Some(text))),
            None => Err(self.no_record(text)),
            Some((id, rest)) => Ok((find(id).ok_or_else(|| self.no_record(id))?, Some(rest))),
        }
    }

    fn no_record(&self, id: &str) -> String {
        match self.place(0) {
            Some(first) if self.kind() == Kind::Sequence => {
                format!("no record is named '{id}'; the first is {}", first.record.id())
            }
            _ => format!("there is no line '{id}'; lines go from 1 to {}", grouped(self.documents[0].len())),
        }
    }

    /// The name of the files, and their size.
    pub(crate) fn label(&self) -> (String, String) {
        let records = self.records_before(self.documents.len());
        let size = match self.kind() {
            Kind::Sequence if records == 1 => counted(self.letters, "letter", "letters"),
            Kind::Sequence => counted(records, "record", "records"),
            _ => counted(records, "line", "lines"),
        };
        match &self.documents[..] {
            [] => ("no file".to_owned(), String::new()),
            [only] => (base_name(only.name()).to_owned(), size),
            many if self.source.paths.len() == 1 => {
                (files_label(&self.source.paths), counted(many.len(), "file", "files"))
            }
            many => (counted(many.len(), "file", "files"), size),
        }
    }
}

/// The files' own names or, if two have the same, their paths from the folder that holds them all.
fn short_names(documents: &[Document]) -> Vec<String> {
    let names = || documents.iter().map(Document::name);
    if names().map(base_name).collect::<HashSet<_>>().len() == documents.len() {
        return names().map(|name| base_name(name).to_owned()).collect();
    }
    let holds_all = |folder: &&Path| names().all(|name| Path::new(name).starts_with(folder));
    let folder = Path::new(documents[0].name()).ancestors().skip(1).find(holds_all).unwrap_or(Path::new(""));
    names().map(Path::new).map(|path| path.strip_prefix(folder).unwrap_or(path).display().to_string()).collect()
}

/// Where a record starts on its batch's stretch of the axis.
fn start_in(batch: &Batch, record: usize) -> usize {
    batch.letters_before(record) + record
}

/// The record that holds a position of its batch's stretch: the last to start at or before it.
fn record_at(batch: &Batch, position: usize) -> usize {
    let mut records = 0..batch.len();
    while records.len() > 1 {
        let middle = records.start.midpoint(records.end);
        if start_in(batch, middle) <= position { records.start = middle } else { records.end = middle }
    }
    records.start
}

impl Place<'_> {
    /// The letter this far from the record's start. Past the end of a circular record, it starts again.
    pub(crate) fn letter(&self, offset: usize) -> char {
        let letters = self.record.letters();
        offset.checked_rem(letters.len()).map_or(' ', |offset| letters.at(offset))
    }

    /// These letters of the record, named by where they are.
    pub(crate) fn pattern(&self, span: Range<usize>) -> Pattern {
        let name = format!("{}:{}-{}", self.record.id(), span.start + 1, span.end);
        Pattern::new(name, self.record.letters().slice(span).to_string())
    }
}

pub(crate) fn base_name(path: &str) -> &str {
    path.rsplit(std::path::is_separator).find(|part| !part.is_empty()).unwrap_or(path)
}

/// The name of one file, or the number of several.
pub(crate) fn files_label(paths: &[PathBuf]) -> String {
    match paths {
        [] => "no file".to_owned(),
        [path] => base_name(&path.to_string_lossy()).to_owned(),
        paths => format!("{} files", paths.len()),
    }
}

/// Catches the usual mistakes without opening the file, which could wait for long.
pub(crate) fn check_readable(path: &Path) -> Outcome<()> {
    match path.metadata() {
        _ if path == Path::new("-") => Ok(()),
        Ok(metadata) if metadata.is_dir() => Err(format!("{} is a folder, not a file", path.display())),
        Ok(_) => Ok(()),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(format!("{}: there is no such file", path.display())),
        Err(error) => Err(format!("{}: {error}", path.display())),
    }
}
