//! One task on the quantum engine: the windows that answer for its starts, or those of them that the scout has listed.
//!
//! A window's run depends only on the seed, the record, the oriented pattern, the window and its briefing. So a window
//! that two tasks need is run by both, and charged to the one that has its first start. One that the scout had run is
//! paid for already, and is run again only because keeping its masks would take unbounded memory.

use std::ops::Range;
use std::sync::Arc;

use super::collector::{Collector, FileContext, Goal};
use super::prepared::PreparedPatterns;
use super::scouting::{self, PaidFor, Pick, ScoutedSection};
use super::sites::StartRange;
use super::view::RecordView;
use super::{Error, Query};
use crate::input::{Batch, Pattern};
use crate::pillar::ranges::clip;
use crate::pipeline::{Briefing, Explanation, MOST_EDITS, Outcome, Tiling, Window};
use crate::progression::Series;
use crate::quantum::{Cost, Tally};
use crate::{Letters, Metric};

/// The starts in a task, summed over the oriented patterns: a few milliseconds of simulation.
const SPAN: usize = 1 << 16;

/// After a scout few windows run, so however many patterns there are, a task can have this many starts.
const SCOUTED_SPAN: usize = 1 << 12;

/// Refuses the queries that only the classical engine can run.
pub(super) fn admit(query: &Query) -> Result<(), Error> {
    let has_many_edits = |pattern: &Pattern| {
        let m = pattern.text.chars().count();
        query.k_for(m).min(m) > MOST_EDITS
    };
    if query.iupac {
        Err(Error::QuantumIupac)
    } else if query.fewest_gaps {
        Err(Error::QuantumFewestGaps)
    } else if query.metric == Metric::Edit && query.exact.is_some() {
        Err(Error::QuantumExactEdits)
    } else if query.metric == Metric::Edit && query.patterns.iter().any(has_many_edits) {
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
    pub paid: PaidFor,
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
    pub(super) fn conclude(self, query: &Query, prepared: &PreparedPatterns, cost: &mut Cost) -> bool {
        *cost += self.cost;
        // The scout has had only those patterns analysed that have a window.
        if query.scout {
            return false;
        }
        let mut tallies = self.tallies.into_iter();
        (0..prepared.len()).any(|oriented| {
            let simulation = prepared.simulation(oriented, &Briefing::Unscouted);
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
pub(super) struct RecordWindows<'a> {
    prepared: &'a PreparedPatterns,
    oriented: usize,
    record: Letters<'a>,
    ordinal: usize,
    pub tiling: Tiling,
}

impl<'a> RecordWindows<'a> {
    pub(super) fn new(prepared: &'a PreparedPatterns, oriented: usize, record: Letters<'a>, ordinal: usize) -> Self {
        Self { prepared, oriented, record, ordinal, tiling: prepared.tiling(oriented, record.len()) }
    }

    pub(super) fn run(&self, index: usize, briefing: &Briefing) -> (Outcome, Cost) {
        let (window, text) = self.window(index);
        let (mut outcome, cost) =
            self.prepared.simulation(self.oriented, briefing).run(window, text.letters(), briefing);
        outcome.keep_exact(self.exact());
        (outcome, cost)
    }

    pub(super) fn explain(&self, index: usize, briefing: &Briefing) -> Explanation {
        let (window, text) = self.window(index);
        let run = self.prepared.simulation(self.oriented, briefing).explain(window, text.letters(), briefing);
        run.keeping_exact(self.exact())
    }

    fn probe(&self, index: usize) -> Tally {
        let (window, text) = self.window(index);
        self.prepared.simulation(self.oriented, &Briefing::Unscouted).probe(window, text.letters(), self.exact())
    }

    fn exact(&self) -> &Range<usize> {
        &self.prepared.needles[self.oriented].exact
    }

    /// A window with its letters, as the engines compare them.
    fn window(&self, index: usize) -> (Window, RecordView<'a>) {
        let window = Window { record: self.ordinal, tiling: self.tiling, index };
        (window, self.prepared.form.view(self.record, window.span()))
    }
}

/// Where the task that begins at `from` ends: if possible, between two windows of the longest pattern.
pub(super) fn cut(context: FileContext<'_>, batch: &Batch, from: usize) -> usize {
    let (prepared, least) = (context.prepared, if context.scouted.is_some() { SCOUTED_SPAN } else { 0 });
    let end = from + (SPAN / prepared.len().max(1)).max(prepared.reach).max(least);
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
    let Some(sections) = context.scouted else {
        for (i, starts) in task.records(task.starts.clone()) {
            for oriented in 0..context.prepared.len() {
                let part = RecordPart::new(collector, i, starts.clone(), oriented, None);
                let windows = part.windows.tiling.answering(part.range.starts.clone());
                match context.goal {
                    Goal::Exists => part.probe(collector, windows),
                    _ => part.search(collector, windows),
                }
            }
        }
        return;
    };
    for picks in scouting::picks(context, sections, task).chunk_by(|a, b| (a.i, a.oriented) == (b.i, b.oriented)) {
        let Pick { i, oriented, .. } = picks[0];
        let (origin, section) =
            (task.batch.bounds(i).start, scouting::section_of(sections, task.batch.first_record() + i));
        let starts = task.starts.start.saturating_sub(origin)..task.starts.end.saturating_sub(origin);
        let part = RecordPart::new(collector, i, starts, oriented, Some(section));
        let answering = part.windows.tiling.answering(part.range.starts.clone());
        part.search(collector, picks.iter().map(|pick| pick.window).filter(|window| answering.contains(window)));
    }
}

/// A task's starts in record `i` of its batch, with one oriented pattern's windows there.
struct RecordPart<'a> {
    i: usize,
    /// The record's index in its file.
    record: usize,
    range: StartRange,
    windows: RecordWindows<'a>,
    section: Option<&'a ScoutedSection>,
}

impl<'a> RecordPart<'a> {
    fn new(
        collector: &Collector<'a>,
        i: usize,
        starts: Range<usize>,
        oriented: usize,
        section: Option<&'a ScoutedSection>,
    ) -> Self {
        let (FileContext { prepared, earlier, .. }, record) = (collector.context, collector.task.batch.record(i));
        let n = record.letters().len();
        let starts = clip(starts, &prepared.form.starts(n));
        let range = StartRange { starts, n, form: prepared.form, open: (true, true) };
        let windows = RecordWindows::new(prepared, oriented, record.letters(), earlier + record.index());
        Self { i, record: record.index(), range, windows, section }
    }

    /// Whether this task has the window's first start.
    fn owns(&self, window: usize) -> bool {
        self.windows.tiling.starts_of(window).start >= self.range.starts.start
    }

    /// A window's run, and those of its queries that have not been counted. `None` if the scout has skipped it.
    fn run(&self, window: usize) -> Option<(Outcome, Cost)> {
        let briefing = match self.section {
            None => &Briefing::Unscouted,
            Some(section) => {
                section.briefing(self.record, self.windows.oriented, self.windows.tiling.offset_of(window))?
            }
        };
        let (outcome, cost) = self.windows.run(window, briefing);
        let is_new = self.owns(window) && matches!(briefing, Briefing::Unscouted | Briefing::AllRead);
        Some((outcome, if is_new { cost } else { Cost::default() }))
    }

    fn probe(&self, collector: &mut Collector, windows: Range<usize>) {
        collector.output.tallies.resize_with(collector.context.prepared.len(), Tally::default);
        for window in windows.filter(|&window| self.owns(window)) {
            if collector.is_over() {
                return;
            }
            collector.output.tallies[self.windows.oriented] += self.windows.probe(window);
        }
    }

    /// `windows` are in order.
    fn search(&self, collector: &mut Collector, windows: impl Iterator<Item = usize>) {
        let (mut found, mut outcomes) = (Vec::new(), Vec::<(usize, Arc<Outcome>)>::new());
        for window in windows {
            if collector.is_over() {
                return;
            }
            let Some((outcome, cost)) = self.run(window) else { continue };
            collector.output.cost += cost;
            found.extend(outcome.hits.iter().filter_map(|&series| series.cropped(&self.range.starts)));
            if !outcome.hits.is_empty() && collector.context.goal == Goal::Report {
                outcomes.push((self.windows.tiling.starts_of(window).end, Arc::new(outcome)));
            }
        }
        let outcome = |start| {
            outcomes.get(outcomes.partition_point(|&(end, _)| end <= start)).map(|(_, outcome)| Arc::clone(outcome))
        };
        collector.add(self.windows.oriented, self.i, &self.range, &mut found, outcome, |starts| self.replay(starts));
    }

    /// The hits at `starts`, from windows that are charged elsewhere.
    fn replay(&self, starts: Range<usize>) -> Vec<Series> {
        let runs = self.windows.tiling.answering(starts.clone()).filter_map(|window| self.run(window));
        runs.flat_map(|(outcome, _)| outcome.hits).filter_map(|series| series.cropped(&starts)).collect()
    }
}
