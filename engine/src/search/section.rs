//! The parts of a file that the scout searches at once, and their letters.
//!
//! A section is held in memory, so a large file has several. Their ends depend on the records alone. From a pipe each
//! record is a section, so that a hit appears when it arrives and no count depends on timing.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;

use super::classical;
use super::prepared::PreparedPatterns;
use super::tasks::SharedBatch;
use crate::input::{Batch, Document};
use crate::progression::Series;
use crate::quantum::{Grid, Layout, SampleTest, Section};
use crate::{Letters, Metric};

/// A section of a file ends with the record that brings it to this size.
const SECTION_SIZE: usize = if cfg!(test) { 1 << 18 } else { 1 << 26 };

/// A record takes about this many bytes beside its letters.
const RECORD_SIZE: usize = 32;

/// Testing this many samples takes about a millisecond, which is worth waking a thread for.
const SAMPLES_AT_ONCE: usize = if cfg!(test) { 1 << 6 } else { 1 << 12 };

/// Finds the ends of sections as the batches of a file go by. A section is a range of the file's records.
pub(super) struct SectionEnds {
    size: usize,
    open: Range<usize>,
    filled: usize,
}

impl SectionEnds {
    pub(super) fn new(is_live: bool) -> Self {
        Self { size: if is_live { 0 } else { SECTION_SIZE }, open: 0..0, filled: 0 }
    }

    /// The sections that end in the next batch, or at the end of the file.
    pub(super) fn ending_in(&mut self, batch: Option<&Batch>) -> Vec<Range<usize>> {
        let Some(batch) = batch else { return Vec::from_iter(Some(self.close()).filter(|last| !last.is_empty())) };
        let mut sections = Vec::new();
        for i in 0..batch.len() {
            self.open.end += 1;
            self.filled += batch.bounds(i).len() + RECORD_SIZE;
            if self.filled >= self.size {
                sections.push(self.close());
            }
        }
        sections
    }

    fn close(&mut self) -> Range<usize> {
        let next = self.open.end..self.open.end;
        self.filled = 0;
        std::mem::replace(&mut self.open, next)
    }
}

/// The sections of a file that is in memory.
pub(super) fn sections_of(file: &Document) -> impl Iterator<Item = Range<usize>> {
    let mut ends = SectionEnds::new(false);
    file.batches().iter().map(Some).chain([None]).flat_map(move |batch| ends.ending_in(batch))
}

/// The batches that hold some of `records`, each with the starts of those records as positions in its buffer.
pub(super) fn parts<'b, 'a>(
    batches: &'b [SharedBatch<'a>],
    records: Range<usize>,
) -> impl Iterator<Item = (&'b SharedBatch<'a>, Range<usize>)> {
    batches.iter().filter_map(move |batch| {
        let first = records.start.saturating_sub(batch.first_record());
        let end = records.end.saturating_sub(batch.first_record()).min(batch.len());
        (first < end).then(|| (batch, batch.bounds(first).start..batch.bounds(end - 1).end + 1))
    })
}

/// A section with the patterns that are sought in it. Its records count from its own first. As a [`Section`]
/// it shows the regions alone, as if they were the records.
pub(super) struct SectionLetters<'a> {
    pub prepared: &'a PreparedPatterns,
    /// Consecutive batches that hold the records.
    pub batches: &'a [SharedBatch<'a>],
    pub records: Range<usize>,
    pub is_over: &'a dyn Fn() -> bool,
}

impl<'a> SectionLetters<'a> {
    pub(super) fn layout(&self, metric: Metric) -> Layout<'a> {
        let lengths = (0..self.records.len()).map(|record| self.searched(record).len());
        Layout::new(self.prepared.shapes(), metric, self.prepared.form.circular, lengths)
    }

    pub(super) fn record(&self, record: usize) -> Letters<'_> {
        let (batch, i) = self.locate(record);
        batch.letters().slice(batch.bounds(i))
    }

    /// The positions of a record that are searched.
    pub(super) fn searched(&self, record: usize) -> Range<usize> {
        self.prepared.form.searched(self.record(record).len())
    }

    /// Gives `visit` every occurrence, as an oriented pattern, a record and a series in its positions, until it breaks.
    pub(super) fn for_each_series(&self, mut visit: impl FnMut(usize, usize, Series) -> ControlFlow<()>) {
        let _ = parts(self.batches, self.records.clone()).try_for_each(|(batch, starts)| {
            classical::for_each_series(self.prepared, batch, starts, self.is_over, |oriented, i, series| {
                visit(oriented, batch.first_record() + i - self.records.start, series)
            })
        });
    }

    /// A series of a record, in positions of its region.
    fn in_region(&self, record: usize, mut series: Series) -> Series {
        series.starts.first -= self.searched(record).start;
        series
    }

    fn locate(&self, record: usize) -> (&Batch, usize) {
        let index = self.records.start + record;
        let batch = &self.batches[self.batches.partition_point(|batch| batch.first_record() <= index) - 1];
        (batch, index - batch.first_record())
    }
}

impl Section for SectionLetters<'_> {
    fn pattern(&self, oriented: usize) -> Letters<'_> {
        self.prepared.needles[oriented].letters()
    }

    fn text(&self, record: usize, range: Range<usize>, letters: &mut Vec<char>) {
        letters.clear();
        let (form, record) = (self.prepared.form, self.record(record));
        let origin = form.searched(record.len()).start;
        letters.extend(form.view(record, origin + range.start..origin + range.end).letters().iter());
    }

    fn test_samples(&self, grid: &Grid, q: usize, holds: &SampleTest<'_>) -> Vec<bool> {
        let Self { prepared, batches, records, .. } = self;
        let test = |(chunk, results): (usize, &mut [bool])| {
            // Our own `is_over` belongs to the caller's thread.
            let section = SectionLetters { prepared, batches, records: records.clone(), is_over: &|| false };
            let mut gram = Vec::new();
            for (index, result) in (chunk * SAMPLES_AT_ONCE..).zip(results) {
                let (record, position) = grid.locate(index);
                section.text(record, position..position + q, &mut gram);
                *result = holds((record, position), &gram);
            }
        };
        let mut results = vec![false; grid.len()];
        if grid.len() >= 2 * SAMPLES_AT_ONCE && rayon::current_num_threads() > 1 {
            results.par_chunks_mut(SAMPLES_AT_ONCE).enumerate().for_each(test);
        } else {
            results.chunks_mut(SAMPLES_AT_ONCE).enumerate().for_each(test);
        }
        results
    }

    fn occurrences(&self, visit: &mut dyn FnMut(usize, usize, Series) -> ControlFlow<()>) {
        self.for_each_series(|oriented, record, series| visit(oriented, record, self.in_region(record, series)));
    }

    fn occurrences_at(&self, record: usize, starts: Range<usize>) -> Vec<(usize, Series)> {
        let ((batch, i), mut found) = (self.locate(record), Vec::new());
        let origin = batch.bounds(i).start + self.searched(record).start;
        let starts = origin + starts.start..origin + starts.end;
        let _ = classical::for_each_series(self.prepared, batch, starts, self.is_over, |oriented, _, series| {
            found.push((oriented, self.in_region(record, series)));
            ControlFlow::Continue(())
        });
        found
    }
}
