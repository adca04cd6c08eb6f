//! A whole file in memory, for searching again and again.

use std::ops::ControlFlow;
use std::path::Path;

use super::memory::{self, CHECK_EVERY};
use super::{Batch, Error, Format, Kind, Problem, Progress, Reader, Record};
use crate::Letters;
use crate::message::{Note, NoteList};

/// All the records of a file.
#[derive(Debug)]
pub struct Document {
    name: String,
    format: Format,
    batches: Vec<Batch>,
    notes: NoteList,
}

impl Document {
    /// Reads a file to its end.
    pub fn open(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        Self::load(Reader::open(path, format)?, |_| ControlFlow::Continue(()))
    }

    /// Reads the content of a file that is already in memory.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>, format: Format) -> Result<Self, Error> {
        let reader = Reader::new(name, std::io::Cursor::new(bytes.into()), format)?;
        Self::load(reader, |_| ControlFlow::Continue(()))
    }

    /// One record of text in which each byte is a letter: nothing is detected, decoded or normalised.
    pub(crate) fn verbatim(bytes: &[u8]) -> Self {
        Self::of_letters(Letters::Narrow(bytes))
    }

    /// One record of text with these letters.
    pub(crate) fn of_letters(letters: Letters<'_>) -> Self {
        let batch = Batch::raw(letters.into());
        Self { name: String::new(), format: Format::Raw, batches: vec![batch], notes: NoteList::default() }
    }

    /// Reads to the end. `watch` is called after each batch, and cancels with [`Problem::Cancelled`] if it breaks.
    /// To follow a single long record as it is read, keep a clone of [`Reader::progress`].
    pub fn load(mut reader: Reader, mut watch: impl FnMut(&Progress) -> ControlFlow<()>) -> Result<Self, Error> {
        let (mut batches, mut held) = (Vec::new(), 0);
        while let Some(mut batch) = reader.next_batch_to_keep()? {
            let before = held;
            held += batch.keep() + size_of::<Batch>();
            batches.push(batch);
            if held / CHECK_EVERY > before / CHECK_EVERY {
                memory::require(CHECK_EVERY).map_err(|problem| Error::new(reader.name(), problem))?;
            }
            if watch(reader.progress()).is_break() {
                return Err(Error::new(reader.name(), Problem::Cancelled));
            }
        }
        Ok(Self { name: reader.name().to_owned(), format: reader.format(), batches, notes: reader.notes })
    }

    /// The file's name as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format that was read, never [`Format::Auto`].
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the records are sequences or text.
    pub fn kind(&self) -> Kind {
        self.format.kind()
    }

    /// What the user should know about the file, such as the reading taken where it is ambiguous.
    pub fn typed_notes(&self) -> &[Note] {
        self.notes.notes()
    }

    /// The [`typed_notes`](Self::typed_notes), each as a sentence that names the file.
    pub fn notes(&self) -> &[String] {
        self.notes.sentences()
    }

    /// The batches in order, as the [`Reader`] gave them.
    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.first_record() + batch.len())
    }

    /// Whether there are no records.
    pub fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    /// The number of letters in all the records together.
    pub fn letter_count(&self) -> usize {
        self.batches.iter().map(Batch::letter_count).sum()
    }

    /// The record with this 0-based index.
    pub fn record(&self, index: usize) -> Option<Record<'_>> {
        let batch =
            self.batches.get(self.batches.partition_point(|batch| batch.first_record() + batch.len() <= index))?;
        Some(batch.record(index - batch.first_record()))
    }

    /// The records in order.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.batches.iter().flat_map(Batch::records)
    }

    /// The first record with this id.
    pub fn find(&self, id: &str) -> Option<Record<'_>> {
        match self.kind() {
            Kind::Text => self.record(id.parse::<usize>().ok()?.checked_sub(1)?),
            Kind::Sequence => self.records().find(|record| record.id() == id),
        }
    }
}
