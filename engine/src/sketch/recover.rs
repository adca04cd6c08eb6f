//! From a sketch back to the hits, in the order and under the rules of a search.
//!
//! A few bytes can stand for millions of hits in a repeat. So hits stay in progressions, and are spelled out for one
//! short stretch of starts at a time.

use std::borrow::Cow;
use std::io::{self, Write};
use std::iter::Peekable;
use std::ops::Range;

use rayon::prelude::*;

use super::content::{Content, Solved};
use super::{Error, File, Lane, Options, Record, Sketch, Window};
use crate::Metric;
use crate::progression::{Occurrence, Series};
use crate::report::{BareWriter, Format, Label, Look};
use crate::search::{Hit, Query, Summary, keep_sites};

/// The starts whose hits are spelled out together.
const STRETCH: usize = 1 << 10;

/// The windows that are solved together, on all threads.
const BATCH: usize = 256;

type Visit<'v> = dyn FnMut(&Label<'_>, &Solved) -> io::Result<()> + 'v;

impl Sketch {
    /// Writes the hits as the search would have, and returns their number.
    ///
    /// The letters that match are not known. So TSV and CSV lack the `text` column, people get a list of the edits in
    /// place of the alignment, and SAM is refused.
    pub fn report(&self, out: impl Write, format: Format, look: Look) -> Result<u64, Error> {
        let named = self.patterns.len() > 1;
        let mut writer = BareWriter::new(out, format, look, named).ok_or(Error::NeedsLetters(format))?;
        let mut hits = 0;
        let mut write = |label: &Label<'_>, solved: &Solved| {
            let Hit { start, end, distance, .. } = label.hit;
            hits += 1;
            writer.hit(label, || solved.alignment(Occurrence { start, end, distance }))
        };
        self.visit(&mut write).map_err(Error::Output)?;
        let Options { letters, queries, modelled, .. } = self.search;
        let summary =
            Summary { found: hits > 0, hits, letters, queries, modelled, complete: true, ..Summary::default() };
        let query = Query { engine: self.search.engine(), seed: self.search.seed, ..Query::default() };
        writer.finish(&summary, &query).map_err(Error::Output)?;
        Ok(hits)
    }

    /// The number of hits that [`report`](Self::report) would write.
    pub fn count(&self) -> u64 {
        let mut hits = 0;
        let mut count = |_: &Label<'_>, _: &Solved| {
            hits += 1;
            Ok(())
        };
        self.visit(&mut count).map_or(0, |()| hits)
    }

    fn visit(&self, visit: &mut Visit<'_>) -> io::Result<()> {
        let mut limits = vec![usize::MAX; self.patterns.len()];
        if self.search.best {
            for (window, solved) in self.solved() {
                let limit = &mut limits[window.lane.0];
                *limit = solved.hits.iter().map(|series| series.distance).fold(*limit, usize::min);
            }
        }
        let mut solved = self.solved();
        self.records().try_for_each(|(file, record)| {
            let mut by_lane: Vec<&Window> = record.windows.iter().collect();
            by_lane.sort_by_key(|window| window.lane);
            let walk = Walk { sketch: self, file, record, limits: &limits, by_lane, active: Vec::new() };
            walk.run(solved.by_ref().take(record.windows.len()).peekable(), visit)
        })
    }

    /// Every window in order, with its masks and hits.
    fn solved(&self) -> impl Iterator<Item = (&Window, Solved)> {
        let mut windows = self.records().flat_map(|(_, record)| &record.windows);
        let batches = std::iter::from_fn(move || {
            let batch: Vec<&Window> = windows.by_ref().take(BATCH).collect();
            let solved: Vec<_> = batch.into_par_iter().map(|window| (window, self.solve(window))).collect();
            Some(solved).filter(|solved| !solved.is_empty())
        });
        batches.flatten()
    }

    fn solve(&self, window: &Window) -> Solved {
        let content = Content::decode(&window.content, self.search.metric);
        content.expect("a window is checked before it joins a sketch").solve(self.search.metric, &window.starts)
    }
}

/// A pass over one record.
struct Walk<'a> {
    sketch: &'a Sketch,
    file: &'a File,
    record: &'a Record,
    /// For each pattern, the largest distance to report.
    limits: &'a [usize],
    /// The record's windows, in order of lane and then of start.
    by_lane: Vec<&'a Window>,
    /// Those that reach into the current stretch, in the same order.
    active: Vec<(&'a Window, Solved)>,
}

impl<'a> Walk<'a> {
    fn run(
        mut self,
        mut coming: Peekable<impl Iterator<Item = (&'a Window, Solved)>>,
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
            self.active.sort_by_key(|(window, _)| window.lane);
            self.report(start..done, visit)?;
        }
    }

    fn report(&self, starts: Range<usize>, visit: &mut Visit<'_>) -> io::Result<()> {
        let (search, mut hits) = (&self.sketch.search, Vec::new());
        for windows in self.active.chunk_by(|a, b| a.0.lane == b.0.lane) {
            let lane @ (pattern, strand) = windows[0].0.lane;
            let mut found = windows.iter().flat_map(|(_, solved)| within(solved, starts.clone())).collect();
            if search.metric == Metric::Edit && !search.all {
                let record = (self.record.length, search.circular);
                keep_sites(&mut found, starts.clone(), record, |starts| self.occurrences(lane, starts));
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

    /// A lane's occurrences at any starts. Sites ask for these at the edges of a stretch.
    fn occurrences(&self, lane: Lane, starts: Range<usize>) -> Vec<Series> {
        let first = self.by_lane.partition_point(|window| (window.lane, window.starts.end) <= (lane, starts.start));
        let windows =
            self.by_lane[first..].iter().take_while(|window| window.lane == lane && window.starts.start < starts.end);
        let hits = |&window: &&Window| -> Vec<Series> {
            match self.active.iter().find(|(active, _)| std::ptr::eq(*active, window)) {
                Some((_, solved)) => within(solved, starts.clone()).collect(),
                None => within(&self.sketch.solve(window), starts.clone()).collect(),
            }
        };
        windows.flat_map(hits).collect()
    }
}

fn within(solved: &Solved, starts: Range<usize>) -> impl Iterator<Item = Series> {
    solved.hits.iter().filter_map(move |series| series.cropped(&starts))
}
