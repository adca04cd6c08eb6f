//! One writer for the command line and for the workbenches' export.

use std::borrow::Cow;
use std::io::Write;
use std::ops::ControlFlow;

use super::output::Output;
use super::printer::{HitPrinter, Scratch};
use super::sam::Sam;
use super::table::{self, Table};
use super::{Error, Format, Look, json};
use crate::Letters;
use crate::alignment::{Alignment, Buffers};
use crate::input::{Batch, Kind, Record};
use crate::message::Note;
use crate::search::{Found, Hit, Passage, PassageSink, Printer, Searcher, Sink, Summary};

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
    pub searcher: &'a Searcher,
}

impl<'a> Entry<'a> {
    pub(super) fn new(searcher: &'a Searcher, file: &'a str, record: Record<'a>, hit: Hit) -> Self {
        let name = &searcher.query().patterns[hit.pattern].name;
        Self { file, record, hit, name, searcher }
    }

    /// The pattern as it lies along the forward strand.
    pub(super) fn pattern(&self) -> Letters<'a> {
        self.searcher.pattern(self.record.kind(), self.hit.pattern, self.hit.strand)
    }

    pub(super) fn label(&self) -> Label<'a> {
        Label { file: self.file, kind: self.record.kind(), record: self.record.id(), name: self.name, hit: self.hit }
    }
}

/// Writes hits in a [`Format`]. It buffers, and the report is whole only after [`finish`](Self::finish).
pub struct Writer<'a, W> {
    pub(super) output: Output<W>,
    pub(super) searcher: &'a Searcher,
    pub(super) printer: HitPrinter,
    /// For the hits that come one at a time.
    single: (Passage, Scratch),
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
        let printer = HitPrinter { format, look: Look::default(), no_features: None, reads: sam.reads.clone() };
        Self { output, searcher, printer, single: Default::default(), sam }
    }

    /// Sets the colour and width of the human format.
    pub fn with_look(mut self, look: Look) -> Self {
        self.printer.look = look;
        self
    }

    /// Adds a hit in a record of the named file.
    ///
    /// # Panics
    ///
    /// If the hit is not one that this writer's searcher found in `record`.
    pub fn write(&mut self, file: &str, record: Record<'_>, hit: Hit) -> Result<(), Error> {
        let searcher = self.searcher;
        self.add(Entry::new(searcher, file, record, hit), |buffers| searcher.align(record, hit, None, buffers), None)
    }

    pub(super) fn add(
        &mut self,
        entry: Entry<'_>,
        align: impl FnOnce(&mut Buffers) -> Alignment,
        features: Option<&str>,
    ) -> Result<(), Error> {
        let (mut passage, scratch) = (std::mem::take(&mut self.single.0), &mut self.single.1);
        passage.clear();
        self.printer.enter_record(&entry, scratch);
        self.printer.hit(&mut passage, &entry, align, features, scratch);
        let result = self.take(entry.file, |_| entry.record, &passage);
        self.single.0 = passage;
        result
    }

    /// The part of a report that depends on the order of its hits. `record` gives the record that a hit lies in.
    fn take<'r>(&mut self, file: &str, record: impl Fn(&Hit) -> Record<'r>, passage: &Passage) -> Result<(), Error> {
        let mut records = passage.hits.chunk_by(|a, b| a.0.record == b.0.record).map(|hits| (record(&hits[0].0), hits));
        match self.printer.format {
            Format::Sam => {
                return records.try_for_each(|(record, hits)| self.sam.add(file, record, hits, &passage.text));
            }
            Format::Bed if self.output.bed_note.is_none() => {
                // A line's id is its number, which BED allows.
                let mut sequences = records.take_while(|(record, _)| record.kind() == Kind::Sequence);
                self.output.bed_note = sequences.find_map(|(record, _)| table::bed_note(&record.id()));
            }
            _ => {}
        }
        self.output.add(&passage.text)
    }

    /// What the user should know about the hits written so far: the names that the format made it change.
    pub fn typed_notes(&self) -> Vec<Note> {
        self.output.bed_note.iter().chain(self.sam.notes()).cloned().collect()
    }

    /// Ends the report. Also returns the error, if any, with which this writer stopped a search.
    pub fn finish(mut self, summary: &Summary) -> Result<(), Error> {
        self.output.take_failure()?;
        match self.printer.format {
            Format::Jsonl => json::summary(&mut self.output.pending, summary, self.searcher.query()),
            Format::Sam => return self.sam.finish(self.output.out),
            _ => {}
        }
        self.output.send()
    }
}

impl<W: Write + Send> Sink for Writer<'_, W> {
    fn hit(&mut self, found: &Found<'_>) -> ControlFlow<()> {
        let entry = Entry::new(self.searcher, found.file_name, found.record, found.hit);
        let result = self.add(entry, |buffers| found.alignment_in(buffers), None);
        self.output.carry_on(result)
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.output.flush()
    }

    fn as_passage_sink(&mut self, searcher: &Searcher) -> Option<&mut dyn PassageSink> {
        // The threads name the patterns as their own searcher does.
        std::ptr::eq(searcher, self.searcher).then_some(self)
    }
}

impl<W: Write> PassageSink for Writer<'_, W> {
    fn printer(&self) -> Box<dyn Printer> {
        Box::new(self.printer.clone())
    }

    fn passage(&mut self, file: &str, batch: &Batch, passage: &Passage) -> ControlFlow<()> {
        let result = self.take(file, |hit| batch.record(hit.record - batch.first_record()), passage);
        self.output.carry_on(result)
    }
}
