//! What one task has found, and the rules that both engines apply to their occurrences on the way there.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::delivery::SearchedFile;
use super::prepared::{OrientedPattern, PreparedPatterns};
use super::scouting::ScoutedSection;
use super::sites::StartRange;
use super::tasks::Task;
use super::{Found, Hit, Query, Searcher};
use crate::Metric;
use crate::input::Batch;
use crate::pillar::ranges::clip;
use crate::pipeline::Outcome;
use crate::progression::{Occurrence, Series};
use crate::quantum::{Cost, Tally};

/// A task with this many hits hands them over before it goes on.
pub(super) const MAX_HITS: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Report,
    Count,
    Exists,
    /// A hit in each record that has one.
    FirstHits,
    /// Each distance at which a pattern occurs in a record.
    Distances,
}

/// A hit that has not reached the sink yet, with the quantum run behind it.
pub(super) struct PendingHit {
    pub hit: Hit,
    pub outcome: Option<Arc<Outcome>>,
}

impl PendingHit {
    #[inline]
    pub(super) fn found<'a>(&'a self, searcher: &'a Searcher, file: &'a SearchedFile, batch: &'a Batch) -> Found<'a> {
        let (record, outcome) = (batch.record(self.hit.record - batch.first_record()), self.outcome.as_deref());
        Found {
            file: file.index,
            file_name: &file.name,
            record,
            hit: self.hit,
            searcher,
            outcome,
            aligner: &file.aligner,
        }
    }
}

/// A number of hits of one pattern at one distance.
pub(super) struct HitCount {
    pub pattern: usize,
    pub distance: usize,
    pub hits: u64,
}

/// What a task has found: all of it, or as much as is handed over at once.
#[derive(Default)]
pub(super) struct TaskOutput {
    /// In order.
    pub entries: Vec<PendingHit>,
    /// Hits that were only counted.
    pub counts: Vec<HitCount>,
    /// The task's letters that lie outside the region.
    pub outside: usize,
    pub cost: Cost,
    /// The quantum engine's evidence for existence, for each oriented pattern.
    pub tallies: Vec<Tally>,
}

/// What all the tasks of one file have in common.
#[derive(Clone, Copy)]
pub(super) struct FileContext<'a> {
    pub query: &'a Query,
    pub prepared: &'a PreparedPatterns,
    pub goal: Goal,
    /// For each pattern, the largest distance that is still of interest.
    pub limits: &'a [AtomicUsize],
    /// The number of records in earlier files.
    pub earlier: usize,
    /// The sections that the tasks lie in, if a scout has been over them.
    pub scouted: Option<&'a [ScoutedSection]>,
    pub is_over: &'a (dyn Fn() -> bool + Sync),
}

impl FileContext<'_> {
    pub(super) fn limit(&self, oriented: usize) -> usize {
        let oriented = &self.prepared[oriented];
        self.limits[oriented.pattern].load(Relaxed).min(oriented.k)
    }
}

/// Turns the occurrences that an engine finds into the output of one task.
pub(super) struct Collector<'a> {
    pub context: FileContext<'a>,
    pub task: &'a Task<'a>,
    pub output: TaskOutput,
    /// Hands over all that an output holds, and leaves it empty.
    pub send: &'a dyn Fn(&mut TaskOutput),
}

impl Collector<'_> {
    /// Takes the occurrences of an oriented pattern in a range of record `i`, and leaves `found` empty. `outcome` gives
    /// the quantum run behind a start, and `search` the occurrences at other starts.
    #[inline]
    pub(super) fn add(
        &mut self,
        oriented: usize,
        i: usize,
        range: &StartRange,
        found: &mut Vec<Series>,
        outcome: impl Fn(usize) -> Option<Arc<Outcome>>,
        search: impl FnMut(Range<usize>) -> Vec<Series>,
    ) {
        let FileContext { query, goal, .. } = self.context;
        let has_sites = matches!(goal, Goal::Report | Goal::Count) && !query.all && query.metric == Metric::Edit;
        if has_sites && query.fewest_gaps && goal == Goal::Report {
            self.keep_fewest_gaps(oriented, i, range, found, search);
        } else if has_sites {
            range.keep_sites(found, search, None);
        }
        found.drain(..).for_each(|series| self.push(oriented, i, series, outcome(series.starts.first)));
    }

    #[inline(never)]
    fn keep_fewest_gaps(
        &self,
        oriented: usize,
        i: usize,
        range: &StartRange,
        found: &mut Vec<Series>,
        search: impl FnMut(Range<usize>) -> Vec<Series>,
    ) {
        let prepared = self.context.prepared;
        let (needle, record) = (&prepared.needles[oriented], self.task.batch.record(i).letters());
        range.keep_fewest_gaps(found, search, |start, distance| {
            let text = prepared.form.view(record, start..start + needle.reach(distance));
            needle.gap_table(text.letters(), distance).fewest()
        });
    }

    #[inline]
    fn push(&mut self, oriented: usize, i: usize, series: Series, outcome: Option<Arc<Outcome>>) {
        let FileContext { query, prepared, goal, limits, .. } = self.context;
        let OrientedPattern { pattern, strand, .. } = prepared[oriented];
        let distance = series.distance;
        if query.best && limits[pattern].fetch_min(distance, Relaxed) < distance {
            return;
        }
        let record = self.task.batch.first_record() + i;
        let pending = |Occurrence { start, end, .. }| PendingHit {
            hit: Hit { record, start, pattern, strand, end, distance },
            outcome: outcome.clone(),
        };
        match goal {
            Goal::Report => self.output.entries.extend(series.iter().map(pending)),
            Goal::FirstHits if self.is_settled(i) => {}
            Goal::FirstHits | Goal::Distances => {
                self.output.entries.extend(series.iter().next().map(pending));
                if self.task.batch.bounds(i).end >= self.task.starts.end {
                    self.task.long_record_with_hit.store(record, Relaxed);
                }
            }
            Goal::Count | Goal::Exists => {
                let hits = series.starts.count as u64;
                match self.output.counts.last_mut() {
                    Some(last) if !query.best || (last.pattern, last.distance) == (pattern, distance) => {
                        last.hits += hits
                    }
                    _ => self.output.counts.push(HitCount { pattern, distance, hits }),
                }
            }
        }
    }

    /// Whether record `i` is known to have a hit, and one is enough.
    #[inline]
    pub(super) fn is_settled(&self, i: usize) -> bool {
        let record = self.task.batch.first_record() + i;
        self.context.goal == Goal::FirstHits
            && (self.output.entries.last().is_some_and(|last| last.hit.record == record)
                || self.task.long_record_with_hit.load(Relaxed) == record)
    }

    /// Whether there is no point in going on.
    pub(super) fn is_over(&self) -> bool {
        (self.context.goal == Goal::Exists && !self.output.counts.is_empty()) || (self.context.is_over)()
    }

    /// Promises that every hit still to come starts at or after this position of the batch.
    pub(super) fn reached(&mut self, position: usize) {
        if self.output.entries.len() + self.output.counts.len() < MAX_HITS {
            return;
        }
        let batch = &self.task.batch;
        let i = batch.locate(position);
        let next = (batch.first_record() + i, position - batch.bounds(i).start);
        let entries = &mut self.output.entries;
        sort(entries);
        let later = entries.split_off(entries.partition_point(|entry| (entry.hit.record, entry.hit.start) < next));
        (self.send)(&mut self.output);
        self.output.entries.extend(later);
    }

    pub(super) fn finish(mut self) -> TaskOutput {
        sort(&mut self.output.entries);
        let (form, task) = (self.context.prepared.form, self.task);
        if form.region.is_some() {
            let inside = |(i, starts)| clip(starts, &form.searched(task.batch.bounds(i).len())).len();
            self.output.outside = task.letters() - task.records(task.starts.clone()).map(inside).sum::<usize>();
        }
        self.output
    }
}

/// Hits are mostly found within a few places of their order. Then insertion is several times faster than a full sort.
fn sort(entries: &mut [PendingHit]) {
    let mut moves = 0;
    for next in 1..entries.len() {
        let mut at = next;
        while at > 0 && entries[at].hit < entries[at - 1].hit {
            entries.swap(at - 1, at);
            at -= 1;
        }
        moves += next - at;
        if moves > 4 * next + 256 {
            return entries.sort_by_key(|entry| entry.hit);
        }
    }
}
