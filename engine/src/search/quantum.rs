//! One task on the quantum engine: the windows that answer for its starts, for each oriented pattern in turn.
//!
//! A window's run depends only on the seed, the record, the oriented pattern and the window. So a window that two
//! tasks need is run by both, and charged to the one that has its first start.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use super::collector::{Collector, Goal};
use super::prepared::PreparedPatterns;
use super::sites::StartRange;
use super::tasks::SharedBatch;
use super::{Error, Query};
use crate::input::{Batch, Pattern};
use crate::letters::LetterBuf;
use crate::pipeline::{Explanation, MOST_EDITS, Outcome, Pipeline, Tally};
use crate::progression::Series;
use crate::quantum::Cost;
use crate::{Letters, Metric};

/// The starts in a task, summed over the oriented patterns: a few milliseconds of simulation.
const SPAN: usize = 1 << 16;

/// Refuses the queries that only the classical engine can run.
pub(super) fn admit(query: &Query) -> Result<(), Error> {
    let is_long = |pattern: &Pattern| pattern.text.chars().nth(MOST_EDITS).is_some();
    if query.iupac {
        Err(Error::QuantumIupac)
    } else if query.metric == Metric::Edit && query.k > MOST_EDITS && query.patterns.iter().any(is_long) {
        Err(Error::QuantumEdits)
    } else {
        Ok(())
    }
}

/// What the windows of one kind of record have cost and, for existence, what they have shown.
#[derive(Default)]
pub(super) struct QuantumTotals {
    cost: Cost,
    tallies: Vec<Tally>,
}

impl QuantumTotals {
    pub(super) fn add(&mut self, cost: Cost, tallies: Vec<Tally>) {
        self.cost += cost;
        if self.tallies.is_empty() {
            self.tallies = tallies;
        } else {
            self.tallies.iter_mut().zip(tallies).for_each(|(total, tally)| *total += tally);
        }
    }

    /// Adds everything to `cost`, and says whether amplifying over the windows finds an occurrence.
    pub(super) fn conclude(self, prepared: &PreparedPatterns, cost: &mut Cost) -> bool {
        *cost += self.cost;
        let mut tallies = self.tallies.into_iter();
        (0..prepared.len()).any(|oriented| {
            let pipeline = prepared.pipeline(oriented);
            *cost += pipeline.analysis_cost();
            tallies.next().is_some_and(|tally| {
                let (found, spent) = pipeline.decide(tally);
                *cost += spent;
                found
            })
        })
    }
}

/// The windows of one oriented pattern in one record.
struct RecordWindows<'a> {
    pipeline: &'a Pipeline,
    /// A circular record is unrolled as far as a hit can reach.
    text: Letters<'a>,
    ordinal: usize,
}

impl<'a> RecordWindows<'a> {
    /// `seen` is the record of `n` letters as it is compared, as far as any pattern needs it.
    fn new(prepared: &'a PreparedPatterns, oriented: usize, seen: Letters<'a>, n: usize, ordinal: usize) -> Self {
        Self { pipeline: prepared.pipeline(oriented), text: seen.slice(0..length(prepared, oriented, n)), ordinal }
    }

    /// The windows that answer for some of `starts`, each with all the starts that it answers for.
    fn answering(&self, starts: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
        let (n, count) = (self.text.len(), self.pipeline.windows(self.text.len()));
        let first = self.pipeline.window_of(n, starts.start).filter(|_| !starts.is_empty()).unwrap_or(count);
        (first..count)
            .map(move |window| (window, self.pipeline.starts(n, window)))
            .take_while(move |(_, own)| own.start < starts.end)
    }

    fn run(&self, window: usize) -> Outcome {
        self.pipeline.run(self.text, self.ordinal, window)
    }

    /// The hits at `starts`, from windows that are charged elsewhere.
    fn replay(&self, starts: Range<usize>) -> Vec<Series> {
        let hits = self.answering(starts.clone()).flat_map(|(window, _)| self.run(window).hits);
        hits.filter_map(|series| series.cropped(&starts)).collect()
    }
}

/// The length of the text that an oriented pattern searches in a record of `n` letters.
pub(super) fn length(prepared: &PreparedPatterns, oriented: usize, n: usize) -> usize {
    if prepared.form.wraps(n) { n + prepared.needles[oriented].reach(prepared[oriented].k) - 1 } else { n }
}

/// Where the task that begins at `from` ends: if possible, between two windows of the longest pattern.
pub(super) fn cut(prepared: &PreparedPatterns, batch: &Batch, from: usize) -> usize {
    let end = from + (SPAN / prepared.len().max(1)).max(prepared.reach);
    let Some(oriented) = (0..prepared.len()).max_by_key(|&oriented| prepared.needles[oriented].len()) else {
        return end;
    };
    let record = batch.bounds(batch.locate(end));
    let (pipeline, n) = (prepared.pipeline(oriented), length(prepared, oriented, record.len()));
    let window = pipeline.window_of(n, end - record.start);
    window.map(|window| record.start + pipeline.starts(n, window).start).filter(|&cut| cut > from).unwrap_or(end)
}

pub(super) fn run(collector: &mut Collector) {
    let Collector { context, task, .. } = *collector;
    let prepared = context.prepared;
    if context.goal == Goal::Exists {
        collector.output.tallies.resize_with(prepared.len(), Tally::default);
    }
    for (i, starts) in task.records(task.starts.clone()) {
        let record = task.batch.record(i);
        let (n, copy) = (record.letters().len(), copy(prepared, &task.batch, i, &starts));
        let seen = copy.as_ref().map_or(record.letters(), |copy| copy.letters());
        let starts = starts.start..starts.end.min(prepared.form.starts(n).end);
        let range = StartRange { starts, n, form: prepared.form, open: (true, true) };
        for oriented in 0..prepared.len() {
            let windows = RecordWindows::new(prepared, oriented, seen, n, context.earlier + record.index());
            search(collector, oriented, i, &windows, &range);
        }
    }
}

fn search(collector: &mut Collector, oriented: usize, i: usize, windows: &RecordWindows, range: &StartRange) {
    let (mut found, mut outcomes) = (Vec::new(), Vec::new());
    for (window, own) in windows.answering(range.starts.clone()) {
        let charged = own.start >= range.starts.start;
        if collector.is_over() {
            return;
        } else if collector.context.goal == Goal::Exists {
            if charged {
                collector.output.tallies[oriented] += windows.pipeline.probe(windows.text, windows.ordinal, window);
            }
            continue;
        }
        let outcome = windows.run(window);
        if charged {
            collector.output.cost += outcome.cost;
        }
        found.extend(outcome.hits.iter().filter_map(|&series| series.cropped(&range.starts)));
        if !outcome.hits.is_empty() && collector.context.goal == Goal::Report {
            outcomes.push((own.end, Arc::new(outcome)));
        }
    }
    let outcome = |start| {
        outcomes.get(outcomes.partition_point(|&(end, _)| end <= start)).map(|(_, outcome)| Arc::clone(outcome))
    };
    collector.add(oriented, i, range, &mut found, outcome, |starts| windows.replay(starts));
}

/// Record `i` folded and unrolled, unless that changes nothing. The tasks that divide a record share one copy.
fn copy(prepared: &PreparedPatterns, batch: &SharedBatch, i: usize, starts: &Range<usize>) -> Option<Arc<LetterBuf>> {
    let record = batch.record(i).letters();
    let make = || prepared.form.view(record, 0..record.len() + prepared.reach).into_copy().map(Arc::new);
    if starts.len() > record.len() {
        return make();
    }
    let mut shared = batch.copy.lock().unwrap_or_else(PoisonError::into_inner);
    if shared.as_ref().is_none_or(|&(index, _)| index != i) {
        *shared = make().map(|copy| (i, copy));
    }
    shared.as_ref().map(|(_, copy)| Arc::clone(copy))
}

pub(super) fn explain(
    prepared: &PreparedPatterns,
    oriented: usize,
    record: Letters,
    ordinal: usize,
    start: usize,
) -> Result<Explanation, Error> {
    let n = record.len();
    let seen = prepared.form.view(record, 0..n + prepared.reach);
    let windows = RecordWindows::new(prepared, oriented, seen.letters(), n, ordinal);
    let window =
        windows.pipeline.window_of(windows.text.len(), start).filter(|_| prepared.form.starts(n).contains(&start));
    let window = window.ok_or(Error::NoWindow { start, length: n })?;
    Ok(windows.pipeline.explain(windows.text, ordinal, window).within(&prepared.form.starts(n)))
}
