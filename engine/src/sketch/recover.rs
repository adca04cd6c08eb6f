//! From a sketch back to the hits, in the order and under the rules of a search.
//!
//! A few bytes can stand for millions of hits in a repeat. So hits stay in progressions, and are spelled out for one
//! short stretch of starts at a time.

use std::borrow::Cow;
use std::io::{self, Write};
use std::iter::Peekable;
use std::ops::Range;

use rayon::prelude::*;

use super::content::{Content, SolvedWindow};
use super::{Error, OrientedPattern, Sketch, StoredFile, StoredRecord, StoredSearch, StoredWindow};
use crate::Metric;
use crate::message::Note;
use crate::progression::{Occurrence, Series};
use crate::report::{self, BareWriter, Format, Label, Look};
use crate::search::{Hit, Query, Summary, keep_sites};

/// The starts whose hits are spelled out together.
const STRETCH: usize = 1 << 10;

/// The windows that are solved together, on all threads.
const BATCH: usize = 256;

type Visit<'v> = dyn FnMut(&Label<'_>, &SolvedWindow) -> io::Result<()> + 'v;

impl Sketch {
    /// Writes the hits as the search would have, and returns their number.
    ///
    /// The letters that match are not known. So TSV and CSV lack the `text` column, people get a list of the edits in
    /// place of the alignment, and SAM is refused.
    pub fn report(&self, out: impl Write, format: Format, look: Look) -> Result<u64, Error> {
        let named = self.patterns.len() > 1;
        let mut writer = BareWriter::new(out, format, look, named).ok_or(Error::NeedsLetters(format))?;
        let mut hits = 0;
        let mut write = |label: &Label<'_>, solved: &SolvedWindow| {
            let Hit { start, end, distance, .. } = label.hit;
            hits += 1;
            writer.hit(label, || solved.alignment(Occurrence { start, end, distance }))
        };
        self.visit(&mut write).map_err(Error::Output)?;
        let StoredSearch { letters, queries, modelled, .. } = self.search;
        let summary =
            Summary { found: hits > 0, hits, letters, queries, modelled, complete: true, ..Summary::default() };
        let query = Query { engine: self.search.engine(), seed: self.search.seed, ..Query::default() };
        writer.finish(&summary, &query).map_err(Error::Output)?;
        Ok(hits)
    }

    /// What the user should know about a [`report`](Self::report) in this format: an id that it has to change.
    pub fn typed_notes(&self, format: Format) -> Vec<Note> {
        let ids = self.records().map(|(_, record)| &record.id).filter(|_| format == Format::Bed);
        ids.filter_map(|id| report::bed_note(id)).take(1).collect()
    }

    /// The number of hits that [`report`](Self::report) would write.
    pub fn count(&self) -> u64 {
        let mut hits = 0;
        let mut count = |_: &Label<'_>, _: &SolvedWindow| {
            hits += 1;
            Ok(())
        };
        self.visit(&mut count).map_or(0, |()| hits)
    }

    fn visit(&self, visit: &mut Visit<'_>) -> io::Result<()> {
        let mut limits = vec![usize::MAX; self.patterns.len()];
        if self.search.best {
            for (window, solved) in self.solved() {
                let limit = &mut limits[window.oriented.pattern];
                *limit = solved.hits.iter().map(|series| series.distance).fold(*limit, usize::min);
            }
        }
        let mut solved = self.solved();
        self.records().try_for_each(|(file, record)| {
            let mut by_pattern: Vec<&StoredWindow> = record.windows.iter().collect();
            by_pattern.sort_by_key(|window| window.oriented);
            let pass = RecordPass { sketch: self, file, record, limits: &limits, by_pattern, active: Vec::new() };
            pass.run(solved.by_ref().take(record.windows.len()).peekable(), visit)
        })
    }

    /// Every window in order, with its masks and hits.
    fn solved(&self) -> impl Iterator<Item = (&StoredWindow, SolvedWindow)> {
        let mut windows = self.records().flat_map(|(_, record)| &record.windows);
        let batches = std::iter::from_fn(move || {
            let batch: Vec<&StoredWindow> = windows.by_ref().take(BATCH).collect();
            let solved: Vec<_> = batch.into_par_iter().map(|window| (window, self.solve(window))).collect();
            Some(solved).filter(|solved| !solved.is_empty())
        });
        batches.flatten()
    }

    fn solve(&self, window: &StoredWindow) -> SolvedWindow {
        let content = Content::decode(&window.content, self.search.metric);
        content.expect("a window is checked before it joins a sketch").solve(self.search.metric, &window.starts)
    }
}

/// A pass over one record.
struct RecordPass<'a> {
    sketch: &'a Sketch,
    file: &'a StoredFile,
    record: &'a StoredRecord,
    /// For each pattern, the largest distance to report.
    limits: &'a [usize],
    /// The record's windows, in order of pattern, strand and start.
    by_pattern: Vec<&'a StoredWindow>,
    /// Those that reach into the current stretch, in the same order.
    active: Vec<(&'a StoredWindow, SolvedWindow)>,
}

impl<'a> RecordPass<'a> {
    fn run(
        mut self,
        mut coming: Peekable<impl Iterator<Item = (&'a StoredWindow, SolvedWindow)>>,
        visit: &mut Visit<'_>,
    ) -> io::Result<()> {
        let mut done = 0;
        loop {
            self.active.retain(|(window, _)| window.starts.end > done);
            let rest = self.active.iter().flat_map(|(_, solved)| within(solved, done..usize::MAX));
            let firsts =
                rest.map(|series| series.starts.first).chain(coming.peek().map(|(window, _)| window.starts.start));
            let Some(first) = firsts.min() else { return Ok(()) };
            let start = first - first % STRETCH;
            done = start + STRETCH;
            self.active.extend(std::iter::from_fn(|| coming.next_if(|(window, _)| window.starts.start < done)));
            self.active.sort_by_key(|(window, _)| window.oriented);
            self.report(start..done, visit)?;
        }
    }

    fn report(&self, starts: Range<usize>, visit: &mut Visit<'_>) -> io::Result<()> {
        let (search, mut hits) = (&self.sketch.search, Vec::new());
        for windows in self.active.chunk_by(|a, b| a.0.oriented == b.0.oriented) {
            let oriented @ OrientedPattern { pattern, strand } = windows[0].0.oriented;
            let mut found = windows.iter().flat_map(|(_, solved)| within(solved, starts.clone())).collect();
            if search.metric == Metric::Edit && !search.all {
                let record = (self.record.length, search.circular);
                keep_sites(&mut found, starts.clone(), record, |starts| self.occurrences(oriented, starts));
            }
            let found = found.into_iter().filter(|series| series.distance <= self.limits[pattern]);
            hits.extend(found.flat_map(Series::iter).map(|Occurrence { start, end, distance }| {
                let (_, solved) = &windows[windows.partition_point(|(window, _)| window.starts.end <= start)];
                (Hit { record: 0, start, pattern, strand, end, distance }, solved)
            }));
        }
        hits.sort_by_key(|&(hit, _)| hit);
        hits.into_iter().try_for_each(|(hit, solved)| {
            let (file, kind, record) = (&self.file.name, self.file.kind, Cow::from(&self.record.id));
            visit(&Label { file, kind, record, name: &self.sketch.patterns[hit.pattern], hit }, solved)
        })
    }

    /// An oriented pattern's occurrences at any starts. Sites ask for these at the edges of a stretch.
    fn occurrences(&self, oriented: OrientedPattern, starts: Range<usize>) -> Vec<Series> {
        let first =
            self.by_pattern.partition_point(|window| (window.oriented, window.starts.end) <= (oriented, starts.start));
        let windows = self.by_pattern[first..]
            .iter()
            .take_while(|window| window.oriented == oriented && window.starts.start < starts.end);
        let hits = |&window: &&StoredWindow| -> Vec<Series> {
            match self.active.iter().find(|(active, _)| std::ptr::eq(*active, window)) {
                Some((_, solved)) => within(solved, starts.clone()).collect(),
                None => within(&self.sketch.solve(window), starts.clone()).collect(),
            }
        };
        windows.flat_map(hits).collect()
    }
}

fn within(solved: &SolvedWindow, starts: Range<usize>) -> impl Iterator<Item = Series> {
    solved.hits.iter().filter_map(move |series| series.cropped(&starts))
}
