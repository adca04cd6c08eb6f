//! One task on the quantum engine: the windows that answer for its starts, for each oriented pattern in turn.
//!
//! A window's run depends only on the seed, the record, the oriented pattern and the window. So a window that two
//! tasks need is run by both, and charged to the one that has its first start.

use std::ops::Range;
use std::sync::Arc;

use super::collector::{Collector, Goal};
use super::prepared::PreparedPatterns;
use super::sites::StartRange;
use super::{Error, Query};
use crate::input::{Batch, Pattern};
use crate::pipeline::{Explanation, MOST_EDITS, Outcome, Tiling, Window};
use crate::progression::Series;
use crate::quantum::{Cost, Tally};
use crate::simulation::Simulation;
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
            let simulation = prepared.simulation(oriented);
            *cost += simulation.analysis_cost();
            tallies.next().is_some_and(|tally| {
                let (found, spent) = simulation.decide(tally);
                *cost += spent;
                found
            })
        })
    }
}

/// The windows of one oriented pattern in one record.
struct RecordWindows<'a> {
    prepared: &'a PreparedPatterns,
    oriented: usize,
    record: Letters<'a>,
    ordinal: usize,
    tiling: Tiling,
}

impl<'a> RecordWindows<'a> {
    fn new(prepared: &'a PreparedPatterns, oriented: usize, record: Letters<'a>, ordinal: usize) -> Self {
        Self { prepared, oriented, record, ordinal, tiling: prepared.tiling(oriented, record.len()) }
    }

    /// Gives `simulate` a window with its letters, as the engines compare them.
    fn on<R>(&self, index: usize, simulate: impl FnOnce(&Simulation, Window, Letters<'_>) -> R) -> R {
        let window = Window { record: self.ordinal, tiling: self.tiling, index };
        let text = self.prepared.form.view(self.record, window.span());
        simulate(self.prepared.simulation(self.oriented), window, text.letters())
    }

    /// The hits at `starts`, from windows that are charged elsewhere.
    fn replay(&self, starts: Range<usize>) -> Vec<Series> {
        let hits = self.tiling.answering(starts.clone()).flat_map(|window| self.on(window, Simulation::run).0.hits);
        hits.filter_map(|series| series.cropped(&starts)).collect()
    }
}

/// Where the task that begins at `from` ends: if possible, between two windows of the longest pattern.
pub(super) fn cut(prepared: &PreparedPatterns, batch: &Batch, from: usize) -> usize {
    let end = from + (SPAN / prepared.len().max(1)).max(prepared.reach);
    let Some(oriented) = (0..prepared.len()).max_by_key(|&oriented| prepared.needles[oriented].len()) else {
        return end;
    };
    let record = batch.bounds(batch.locate(end));
    let (tiling, start) = (prepared.tiling(oriented, record.len()), end - record.start);
    let window = tiling.answering(start..start + 1).next();
    window.map(|window| record.start + tiling.starts_of(window).start).filter(|&cut| cut > from).unwrap_or(end)
}

pub(super) fn run(collector: &mut Collector) {
    let Collector { context, task, .. } = *collector;
    let prepared = context.prepared;
    if context.goal == Goal::Exists {
        collector.output.tallies.resize_with(prepared.len(), Tally::default);
    }
    for (i, starts) in task.records(task.starts.clone()) {
        let record = task.batch.record(i);
        let n = record.letters().len();
        let starts = starts.start..starts.end.min(prepared.form.starts(n).end);
        let range = StartRange { starts, n, form: prepared.form, open: (true, true) };
        for oriented in 0..prepared.len() {
            let windows = RecordWindows::new(prepared, oriented, record.letters(), context.earlier + record.index());
            search(collector, i, &windows, &range);
        }
    }
}

fn search(collector: &mut Collector, i: usize, windows: &RecordWindows, range: &StartRange) {
    let (mut found, mut outcomes) = (Vec::new(), Vec::<(usize, Arc<Outcome>)>::new());
    for window in windows.tiling.answering(range.starts.clone()) {
        let own = windows.tiling.starts_of(window);
        let charged = own.start >= range.starts.start;
        if collector.is_over() {
            return;
        } else if collector.context.goal == Goal::Exists {
            if charged {
                collector.output.tallies[windows.oriented] += windows.on(window, Simulation::probe);
            }
            continue;
        }
        let (outcome, cost) = windows.on(window, Simulation::run);
        if charged {
            collector.output.cost += cost;
        }
        found.extend(outcome.hits.iter().filter_map(|&series| series.cropped(&range.starts)));
        if !outcome.hits.is_empty() && collector.context.goal == Goal::Report {
            outcomes.push((own.end, Arc::new(outcome)));
        }
    }
    let outcome = |start| {
        outcomes.get(outcomes.partition_point(|&(end, _)| end <= start)).map(|(_, outcome)| Arc::clone(outcome))
    };
    collector.add(windows.oriented, i, range, &mut found, outcome, |starts| windows.replay(starts));
}

pub(super) fn explain(
    prepared: &PreparedPatterns,
    oriented: usize,
    record: Letters,
    ordinal: usize,
    start: usize,
) -> Result<Explanation, Error> {
    let (windows, starts) =
        (RecordWindows::new(prepared, oriented, record, ordinal), prepared.form.starts(record.len()));
    let window = windows.tiling.answering(start..starts.end.min(start.saturating_add(1))).next();
    let window = window.ok_or(Error::NoWindow { start, length: record.len() })?;
    Ok(windows.on(window, Simulation::explain).within(&starts))
}
