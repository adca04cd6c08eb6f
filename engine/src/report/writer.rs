//! One writer for the command line and for the workbenches' export.

use std::borrow::Cow;
use std::io::Write;
use std::ops::ControlFlow;

use super::output::Output;
use super::sam::Sam;
use super::table::Table;
use super::{Error, Format, Look, human, json};
use crate::Letters;
use crate::alignment::Alignment;
use crate::input::{Kind, Record};
use crate::message::Note;
use crate::search::{Found, Hit, Searcher, Sink, Summary};

/// A hit with the names around it, but no letters.
pub(crate) struct Label<'a> {
    pub file: &'a str,
    pub kind: Kind,
    /// The record's id.
    pub record: Cow<'a, str>,
    /// The pattern's name.
    pub name: &'a str,
    pub hit: Hit,
}

/// A hit with everything that a format says about it.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub file: &'a str,
    pub record: Record<'a>,
    pub hit: Hit,
    /// The pattern's name.
    pub name: &'a str,
    /// The pattern as it lies along the forward strand.
    pub pattern: Letters<'a>,
}

impl<'a> Entry<'a> {
    pub(super) fn new(searcher: &'a Searcher, file: &'a str, record: Record<'a>, hit: Hit) -> Self {
        let name = &searcher.query().patterns[hit.pattern].name;
        Self { file, record, hit, name, pattern: searcher.pattern(record.kind(), hit.pattern, hit.strand) }
    }

    pub(super) fn label(&self) -> Label<'a> {
        Label { file: self.file, kind: self.record.kind(), record: self.record.id(), name: self.name, hit: self.hit }
    }
}

/// Writes hits in a [`Format`]. It buffers, and the report is whole only after [`finish`](Self::finish).
pub struct Writer<'a, W> {
    pub(super) output: Output<W>,
    pub(super) searcher: &'a Searcher,
    pub(super) format: Format,
    /// If the report has features, what it adds to a hit without any.
    pub(super) no_features: Option<String>,
    look: Look,
    sam: Sam,
}

impl<'a, W: Write> Writer<'a, W> {
    /// A report of `searcher`'s hits, without colour.
    pub fn new(out: W, format: Format, searcher: &'a Searcher) -> Self {
        let mut output = Output::new(out);
        match format {
            Format::Tsv => Table::Tsv.header(&mut output.pending),
            Format::Csv => Table::Csv.header(&mut output.pending),
            _ => {}
        }
        let sam = Sam::new(if format == Format::Sam { &searcher.query().patterns } else { &[] });
        Self { output, searcher, format, no_features: None, look: Look::default(), sam }
    }

    /// Sets the colour and width of the human format.
    pub fn with_look(mut self, look: Look) -> Self {
        self.look = look;
        self
    }

    /// Adds a hit in a record of the named file.
    ///
    /// # Panics
    ///
    /// If the hit is not one that this writer's searcher found in `record`.
    pub fn write(&mut self, file: &str, record: Record<'_>, hit: Hit) -> Result<(), Error> {
        let searcher = self.searcher;
        self.add(Entry::new(searcher, file, record, hit), || searcher.alignment(record, hit), None)
    }

    /// `features` goes at the end of the hit's first line, or of its JSON object.
    pub(super) fn add(
        &mut self,
        entry: Entry<'_>,
        alignment: impl FnOnce() -> Alignment,
        features: Option<&str>,
    ) -> Result<(), Error> {
        let (out, features) = (&mut self.output.pending, features.or(self.no_features.as_deref()));
        let start = out.len();
        match self.format {
            Format::Human => human::hit(out, &entry, &alignment(), self.searcher.query().patterns.len() > 1, self.look),
            Format::Jsonl => {
                json::hit(out, &entry.label(), &alignment());
                out.push('\n');
            }
            Format::Tsv => Table::Tsv.row(out, &entry, &alignment()),
            Format::Csv => Table::Csv.row(out, &entry, &alignment()),
            Format::Bed => self.output.bed(&entry.label()),
            Format::Sam => self.sam.add(&entry, &alignment(), features.unwrap_or_default())?,
        }
        if let Some(features) = features
            && let Some(line_end) = self.output.pending[start..].find('\n')
        {
            self.output.pending.insert_str(start + line_end - usize::from(self.format == Format::Jsonl), features);
        }
        self.output.send_if_full()
    }

    /// What the user should know about the hits written so far: the names that the format made it change.
    pub fn typed_notes(&self) -> Vec<Note> {
        self.output.bed_note.iter().chain(self.sam.notes()).cloned().collect()
    }

    /// Ends the report. Also returns the error, if any, with which this writer stopped a search.
    pub fn finish(mut self, summary: &Summary) -> Result<(), Error> {
        self.output.take_failure()?;
        match self.format {
            Format::Jsonl => json::summary(&mut self.output.pending, summary, self.searcher.query()),
            Format::Sam => return self.sam.finish(self.output.out),
            _ => {}
        }
        self.output.send()
    }
}

impl<W: Write + Send> Sink for Writer<'_, W> {
    fn hit(&mut self, found: &Found<'_>) -> ControlFlow<()> {
        let result =
            self.add(Entry::new(self.searcher, found.file_name, found.record, found.hit), || found.alignment(), None);
        self.output.carry_on(result)
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.output.flush()
    }
}
