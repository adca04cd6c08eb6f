//! What one task has found, and the rules that both engines apply to their occurrences on the way there.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::feed::Task;
use super::lanes::Lanes;
use super::sites::Stretch;
use super::{Hit, Query};
use crate::Metric;
use crate::pipeline::{Outcome, Tally};
use crate::progression::{Occurrence, Series};
use crate::quantum::Cost;

/// A task with this many hits waits for its turn and hands them over before it goes on.
pub(super) const MAX_HITS: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Report,
    Count,
    Exists,
}

pub(super) struct Entry {
    pub hit: Hit,
    pub outcome: Option<Arc<Outcome>>,
}

/// A number of hits of one pattern at one distance.
pub(super) struct Count {
    pub pattern: usize,
    pub distance: usize,
    pub hits: u64,
}

#[derive(Default)]
pub(super) struct Parcel {
    /// In order.
    pub entries: Vec<Entry>,
    /// Hits that were only counted.
    pub counts: Vec<Count>,
    pub cost: Cost,
    /// The quantum engine's evidence for existence, by lane.
    pub tallies: Vec<Tally>,
}

/// What all the tasks of one file have in common.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub query: &'a Query,
    pub lanes: &'a Lanes,
    pub goal: Goal,
    /// For each pattern, the largest distance that is still of interest.
    pub limits: &'a [AtomicUsize],
    /// The number of records in earlier files.
    pub earlier: usize,
    pub is_over: &'a (dyn Fn() -> bool + Sync),
}

impl Context<'_> {
    pub(super) fn limit(&self, lane: usize) -> usize {
        let lane = &self.lanes.lanes[lane];
        self.limits[lane.pattern].load(Relaxed).min(lane.k)
    }
}

/// Fills the parcels of one task.
pub(super) struct Packer<'a> {
    pub context: Context<'a>,
    pub task: &'a Task<'a>,
    pub parcel: Parcel,
    pub send: &'a dyn Fn(Parcel),
}

impl Packer<'_> {
    /// Takes the occurrences of a lane in a stretch of record `i`, and leaves `found` empty. `outcome` gives the
    /// quantum run behind a start, and `search` the occurrences at other starts.
    pub(super) fn add(
        &mut self,
        (lane, i): (usize, usize),
        stretch: &Stretch,
        found: &mut Vec<Series>,
        outcome: impl Fn(usize) -> Option<Arc<Outcome>>,
        search: impl FnMut(Range<usize>) -> Vec<Series>,
    ) {
        let Context { query, goal, .. } = self.context;
        if !(query.all || query.metric == Metric::Mismatch || goal == Goal::Exists) {
            stretch.keep_sites(found, search);
        }
        found.drain(..).for_each(|series| self.push(lane, i, series, outcome(series.starts.first)));
    }

    #[inline]
    fn push(&mut self, lane: usize, i: usize, series: Series, outcome: Option<Arc<Outcome>>) {
        let Context { query, lanes, goal, limits, .. } = self.context;
        let (pattern, strand, distance) = (lanes.lanes[lane].pattern, lanes.lanes[lane].strand, series.distance);
        if query.best && limits[pattern].fetch_min(distance, Relaxed) < distance {
            return;
        }
        if goal == Goal::Report {
            let record = self.task.batch.first_record() + i;
            let hit = |Occurrence { start, end, .. }| Hit { record, start, pattern, strand, end, distance };
            self.parcel.entries.extend(series.iter().map(|found| Entry { hit: hit(found), outcome: outcome.clone() }));
            return;
        }
        let hits = series.starts.count as u64;
        match self.parcel.counts.last_mut() {
            Some(last) if !query.best || (last.pattern, last.distance) == (pattern, distance) => last.hits += hits,
            _ => self.parcel.counts.push(Count { pattern, distance, hits }),
        }
    }

    /// Whether there is no point in going on.
    pub(super) fn is_over(&self) -> bool {
        (self.context.goal == Goal::Exists && !self.parcel.counts.is_empty()) || (self.context.is_over)()
    }

    /// Promises that every hit still to come starts at or after this position of the batch.
    pub(super) fn reached(&mut self, position: usize) {
        if self.parcel.entries.len() + self.parcel.counts.len() < MAX_HITS {
            return;
        }
        let batch = &self.task.batch;
        let i = batch.locate(position);
        let next = (batch.first_record() + i, position - batch.bounds(i).start);
        let (mut entries, later): (Vec<_>, _) =
            self.parcel.entries.drain(..).partition(|entry| (entry.hit.record, entry.hit.start) < next);
        self.parcel.entries = later;
        entries.sort_by_key(|entry| entry.hit);
        (self.send)(Parcel { entries, counts: std::mem::take(&mut self.parcel.counts), ..Parcel::default() });
    }

    pub(super) fn finish(mut self) -> Parcel {
        self.parcel.entries.sort_by_key(|entry| entry.hit);
        self.parcel
    }
}
