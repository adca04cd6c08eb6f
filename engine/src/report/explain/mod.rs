//! One window's quantum run, for people and as JSON.

mod json;
mod prose;
mod steps;

use std::io::{self, Write};

use super::Look;
use super::writer::Entry;
use crate::Letters;
use crate::alignment::Alignment;
use crate::input::Record;
use crate::pipeline::Explanation;
use crate::progression::Occurrence;
use crate::search::{Hit, Searcher, Strand};

/// An [`Explanation`] together with the names of what it is about.
#[derive(Clone, Copy, Debug)]
pub struct Explained<'a> {
    searcher: &'a Searcher,
    file: &'a str,
    record: Record<'a>,
    pattern: usize,
    strand: Strand,
    run: &'a Explanation,
}

impl<'a> Explained<'a> {
    /// `run` is what [`Searcher::explain`] gave for this record, pattern and strand. With any others, writing may
    /// panic.
    pub fn new(
        searcher: &'a Searcher,
        file: &'a str,
        record: Record<'a>,
        pattern: usize,
        strand: Strand,
        run: &'a Explanation,
    ) -> Self {
        Self { searcher, file, record, pattern, strand, run }
    }

    /// Tells the run in words. Long lists are cut short.
    pub fn write_human(&self, mut out: impl Write, look: Look) -> io::Result<()> {
        out.write_all(prose::tell(self, look).as_bytes())
    }

    /// Writes all of the run as one JSON object, in many small pieces.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        json::write(self, out)
    }

    fn name(&self) -> &'a str {
        &self.searcher.query().patterns[self.pattern].name
    }

    fn letters(&self) -> Letters<'a> {
        self.searcher.pattern(self.record.kind(), self.pattern, self.strand)
    }

    /// A hit as the report formats take it, with the alignment that the masks give.
    fn entry(&self, occurrence: Occurrence) -> (Entry<'a>, Alignment) {
        let Occurrence { start, end, distance } = occurrence;
        let hit = Hit { record: self.record.index(), start, pattern: self.pattern, strand: self.strand, end, distance };
        let alignment = self.searcher.respell(self.record, hit, self.run.alignment(occurrence));
        (Entry::new(self.searcher, self.file, self.record, hit), alignment)
    }
}
