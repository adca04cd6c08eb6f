//! Sending the scout over a section, and picking the windows to run from what it reports.

use std::ops::{ControlFlow, Range};

use rustc_hash::FxHashSet;

use super::classical;
use super::collector::{FileContext, Goal};
use super::quantum::RecordWindows;
use super::section::SectionLetters;
use super::tasks::{SharedBatch, Task};
use crate::pipeline::{self, Briefing, Fact, ScoutReport, ScoutVerdict, WindowKey, WindowResult, Windows};
use crate::quantum::{self, Cost, GroverSearch, KnownPatterns, SectionOracle};
use crate::simulation::SCOUT_SHARE;

/// Stands in a stream's name where a window has its oriented pattern.
const SCOUT_STREAM: u64 = u64::MAX;

/// What earlier sections have paid for, and later ones need not.
#[derive(Default)]
pub(super) struct PaidFor {
    patterns: KnownPatterns,
    /// The oriented patterns that have been analysed.
    analyses: FxHashSet<usize>,
}

/// A section after the scout has been over it.
#[derive(Debug)]
pub(super) struct ScoutedSection {
    /// Of its file.
    pub records: Range<usize>,
    pub letters: usize,
    report: ScoutReport,
    /// The scout's own queries.
    pub scout_cost: Cost,
    pub first_search: Option<GroverSearch>,
    /// The queries of the windows that it listed, and of the analyses that they needed.
    pub window_cost: Cost,
    /// Whether a window has shown a hit. Unless that is all that the search wants, some may not have run yet.
    pub has_hit: bool,
}

impl ScoutedSection {
    /// Scouts some records of the file. `batches` are consecutive, and hold them.
    pub(super) fn new(
        context: FileContext<'_>,
        batches: &[SharedBatch<'_>],
        records: Range<usize>,
        paid: &mut PaidFor,
    ) -> Self {
        let FileContext { query, prepared, earlier, is_over, .. } = context;
        let section = SectionLetters { prepared, batches, records: records.clone(), is_over };
        let layout = section.layout(query.metric);

        // Record i of the search takes 1/((i + 1)(i + 2)) of the error, and a section the sum over its records.
        let (first, count) = ((earlier + records.start) as f64, records.len() as f64);
        let error = query.error * SCOUT_SHARE * count / ((first + 1.0) * (first + count + 1.0));
        let stream = [query.seed, SCOUT_STREAM, (earlier + records.start) as u64, 0];
        let mut windows =
            SectionWindows { context, section: &section, analyses: &mut paid.analyses, cost: Cost::default() };
        let (report, scout_cost, first_search) =
            quantum::simulate_section(&section, &layout, &mut paid.patterns, (stream, error), |oracle| {
                pipeline::scout(oracle, &mut windows)
            });

        let has_hit = match report.has_read && context.goal == Goal::Exists {
            true => windows.any_hit_after_reading(),
            false => report.windows.values().any(|visit| visit.has_hit),
        };
        Self {
            records,
            letters: layout.letters(),
            report,
            scout_cost,
            first_search,
            window_cost: windows.cost,
            has_hit,
        }
    }

    /// How a window of a record of the file was run, or is to be. `None` if the scout has skipped it.
    pub(super) fn briefing(&self, record: usize, oriented: usize, start: usize) -> Option<&Briefing> {
        let key = WindowKey { record: record - self.records.start, start, pattern: oriented };
        match self.report.has_read {
            true => Some(&Briefing::AllRead),
            false => self.report.windows.get(&key).map(|visit| &visit.briefing),
        }
    }

    /// The scout's step in the trace of a window.
    pub(super) fn fact(&self, verdict: ScoutVerdict) -> Fact {
        let ScoutReport { searches, windows, has_read, .. } = &self.report;
        let listed = (!has_read).then_some(windows.len());
        Fact::Scouted { letters: self.letters, searches: searches.clone(), listed, verdict }
    }
}

/// Runs the windows that the scout lists, and adds up their queries.
struct SectionWindows<'a> {
    context: FileContext<'a>,
    section: &'a SectionLetters<'a>,
    analyses: &'a mut FxHashSet<usize>,
    cost: Cost,
}

impl SectionWindows<'_> {
    /// Runs the windows that the letters point to, in order, until one has a hit.
    fn any_hit_after_reading(&mut self) -> bool {
        let (section, mut has_hit) = (self.section, false);
        section.for_each_series(|pattern, record, series| {
            let tiling = section.prepared.tiling(pattern, section.record(record).len());
            has_hit = tiling.holding(series.starts).any(|window| {
                self.run_window(WindowKey { record, start: tiling.offset_of(window), pattern }, &Briefing::AllRead)
                    .has_hit
            });
            if has_hit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        has_hit
    }

    fn run_window(&mut self, WindowKey { record, start, pattern }: WindowKey, briefing: &Briefing) -> WindowResult {
        let (prepared, ordinal) = (self.context.prepared, self.context.earlier + self.section.records.start + record);
        let windows = RecordWindows::new(prepared, pattern, self.section.record(record), ordinal);
        let (outcome, cost) = windows.run(windows.tiling.at_offset(start), briefing);
        let analysis = prepared.simulation(pattern, briefing).analysis_cost();
        self.cost += cost;
        if analysis.total() > 0 && self.analyses.insert(pattern) {
            self.cost += analysis;
        }
        WindowResult { has_hit: !outcome.hits.is_empty(), queries: cost.total(), analysis: analysis.total() }
    }
}

impl Windows for SectionWindows<'_> {
    fn run(&mut self, window: WindowKey, briefing: &Briefing, oracle: &SectionOracle<'_>) -> WindowResult {
        // The scout must not get letters for nothing by saying that it has read them.
        assert!(*briefing != Briefing::AllRead && (!briefing.has_pattern() || oracle.has_read_pattern(window.pattern)));
        self.run_window(window, briefing)
    }

    fn is_enough(&self, has_hit: bool) -> bool {
        (has_hit && self.context.goal == Goal::Exists) || (self.context.is_over)()
    }
}

/// A window with a hit, in record `i` of a task's batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pick {
    pub i: usize,
    pub oriented: usize,
    pub window: usize,
}

/// The section that holds a record of the file. `sections` are consecutive.
pub(super) fn section_of(sections: &[ScoutedSection], record: usize) -> &ScoutedSection {
    &sections[sections.partition_point(|section| section.records.end <= record)]
}

/// The windows with hits that answer for some of a task's starts, in order, and perhaps a few beside them.
pub(super) fn picks(context: FileContext<'_>, sections: &[ScoutedSection], task: &Task<'_>) -> Vec<Pick> {
    let (prepared, batch) = (context.prepared, &task.batch);
    let (mut picks, mut read) = (Vec::new(), None::<Range<usize>>);
    for (i, starts) in task.records(task.starts.clone()) {
        let (bounds, section) = (batch.bounds(i), section_of(sections, batch.first_record() + i));
        if section.report.has_read {
            // The last window goes on past the task, and belongs to it wherever its hits lie.
            let end = (bounds.start + starts.end + prepared.reach).min(bounds.end + 1);
            read = Some(read.map_or(bounds.start + starts.start, |read| read.start)..end);
            continue;
        }
        let (record, origin) =
            (batch.first_record() + i - section.records.start, prepared.form.searched(bounds.len()).start);
        let key = |start: usize| WindowKey { record, start: start.saturating_sub(origin), pattern: 0 };
        let listed = section.report.windows.range(key(starts.start.saturating_sub(prepared.reach))..key(starts.end));
        for (&WindowKey { start, pattern: oriented, .. }, _) in listed.filter(|(_, visit)| visit.has_hit) {
            let window = prepared.tiling(oriented, bounds.len()).at_offset(start);
            picks.push(Pick { i, oriented, window });
        }
    }
    // These letters have all been paid for. One pass over them serves any number of short records.
    let _ =
        classical::for_each_series(prepared, batch, read.unwrap_or(0..0), context.is_over, |oriented, i, series| {
            if section_of(sections, batch.first_record() + i).report.has_read {
                let tiling = prepared.tiling(oriented, batch.bounds(i).len());
                picks.extend(tiling.holding(series.starts).map(|window| Pick { i, oriented, window }));
            }
            ControlFlow::Continue(())
        });
    picks.sort_unstable();
    picks.dedup();
    picks
}
