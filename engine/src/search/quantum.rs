//! One task on the quantum engine: the windows that answer for its starts, lane by lane.
//!
//! A window's run depends only on the seed, the record, the lane and the window. So a window that two tasks need is
//! simply run by both, and charged to the one that has its first start.

use std::ops::Range;
use std::sync::{Arc, PoisonError};

use super::feed::Shared;
use super::lanes::Lanes;
use super::parcel::{Goal, Packer};
use super::sites::Stretch;
use super::{Error, Query};
use crate::input::{Batch, Pattern};
use crate::letters::LetterBuf;
use crate::pipeline::{Explanation, MOST_EDITS, Outcome, Pipeline, Tally};
use crate::progression::Series;
use crate::quantum::Cost;
use crate::{Letters, Metric};

/// The starts in a task, summed over the lanes: a few milliseconds of simulation.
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
pub(super) struct Evidence {
    cost: Cost,
    tallies: Vec<Tally>,
}

impl Evidence {
    pub(super) fn add(&mut self, cost: Cost, tallies: Vec<Tally>) {
        self.cost += cost;
        if self.tallies.is_empty() {
            self.tallies = tallies;
        } else {
            self.tallies.iter_mut().zip(tallies).for_each(|(total, tally)| *total += tally);
        }
    }

    /// Adds everything to `cost`, and says whether amplifying over the windows finds an occurrence.
    pub(super) fn conclude(self, lanes: &Lanes, cost: &mut Cost) -> bool {
        *cost += self.cost;
        let mut tallies = self.tallies.into_iter();
        (0..lanes.lanes.len()).any(|lane| {
            let pipeline = lanes.pipeline(lane);
            *cost += pipeline.analysis_cost();
            tallies.next().is_some_and(|tally| {
                let (found, spent) = pipeline.decide(tally);
                *cost += spent;
                found
            })
        })
    }
}

/// One lane over one record.
struct Track<'a> {
    pipeline: &'a Pipeline,
    /// A circular record is unrolled as far as a hit can reach.
    text: Letters<'a>,
    ordinal: usize,
}

impl<'a> Track<'a> {
    /// `seen` is the record of `n` letters through the lens, as far as any lane needs it.
    fn new(lanes: &'a Lanes, lane: usize, seen: Letters<'a>, n: usize, ordinal: usize) -> Self {
        Self { pipeline: lanes.pipeline(lane), text: seen.slice(0..length(lanes, lane, n)), ordinal }
    }

    /// The windows that answer for some of `starts`, each with all the starts that it answers for.
    fn windows(&self, starts: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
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
        let hits = self.windows(starts.clone()).flat_map(|(window, _)| self.run(window).hits);
        hits.filter_map(|series| series.cropped(&starts)).collect()
    }
}

/// The length of the text that a lane searches in a record of `n` letters.
pub(super) fn length(lanes: &Lanes, lane: usize, n: usize) -> usize {
    if lanes.lens.wraps(n) { n + lanes.needles[lane].reach(lanes.lanes[lane].k) - 1 } else { n }
}

/// Where the task that begins at `from` ends: if possible, between two windows of the longest pattern.
pub(super) fn cut(lanes: &Lanes, batch: &Batch, from: usize) -> usize {
    let end = from + (SPAN / lanes.lanes.len().max(1)).max(lanes.reach);
    let Some(lane) = (0..lanes.lanes.len()).max_by_key(|&lane| lanes.needles[lane].len()) else { return end };
    let record = batch.bounds(batch.locate(end));
    let (pipeline, n) = (lanes.pipeline(lane), length(lanes, lane, record.len()));
    let window = pipeline.window_of(n, end - record.start);
    window.map(|window| record.start + pipeline.starts(n, window).start).filter(|&cut| cut > from).unwrap_or(end)
}

pub(super) fn run(packer: &mut Packer) {
    let Packer { context, task, .. } = *packer;
    let lanes = context.lanes;
    if context.goal == Goal::Exists {
        packer.parcel.tallies.resize_with(lanes.lanes.len(), Tally::default);
    }
    for (i, starts) in task.records(task.starts.clone()) {
        let record = task.batch.record(i);
        let (n, copy) = (record.letters().len(), copy(lanes, &task.batch, i, &starts));
        let seen = copy.as_ref().map_or(record.letters(), |copy| copy.letters());
        let starts = starts.start..starts.end.min(lanes.lens.starts(n).end);
        let stretch = Stretch { starts, n, lens: lanes.lens, open: (true, true) };
        for lane in 0..lanes.lanes.len() {
            search(packer, (lane, i), &Track::new(lanes, lane, seen, n, context.earlier + record.index()), &stretch);
        }
    }
}

fn search(packer: &mut Packer, (lane, i): (usize, usize), track: &Track, stretch: &Stretch) {
    let (mut found, mut outcomes) = (Vec::new(), Vec::new());
    for (window, own) in track.windows(stretch.starts.clone()) {
        let charged = own.start >= stretch.starts.start;
        if packer.is_over() {
            return;
        } else if packer.context.goal == Goal::Exists {
            if charged {
                packer.parcel.tallies[lane] += track.pipeline.probe(track.text, track.ordinal, window);
            }
            continue;
        }
        let outcome = track.run(window);
        if charged {
            packer.parcel.cost += outcome.cost;
        }
        found.extend(outcome.hits.iter().filter_map(|&series| series.cropped(&stretch.starts)));
        if !outcome.hits.is_empty() && packer.context.goal == Goal::Report {
            outcomes.push((own.end, Arc::new(outcome)));
        }
    }
    let outcome = |start| {
        outcomes.get(outcomes.partition_point(|&(end, _)| end <= start)).map(|(_, outcome)| Arc::clone(outcome))
    };
    packer.add((lane, i), stretch, &mut found, outcome, |starts| track.replay(starts));
}

/// Record `i` through the lens, unless that changes nothing. The tasks that divide a record share one copy.
fn copy(lanes: &Lanes, batch: &Shared, i: usize, starts: &Range<usize>) -> Option<Arc<LetterBuf>> {
    let record = batch.record(i).letters();
    let make = || lanes.lens.view(record, 0..record.len() + lanes.reach).into_copy().map(Arc::new);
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
    lanes: &Lanes,
    lane: usize,
    record: Letters,
    ordinal: usize,
    start: usize,
) -> Result<Explanation, Error> {
    let n = record.len();
    let seen = lanes.lens.view(record, 0..n + lanes.reach);
    let track = Track::new(lanes, lane, seen.letters(), n, ordinal);
    let window = track.pipeline.window_of(track.text.len(), start).filter(|_| lanes.lens.starts(n).contains(&start));
    Ok(track.pipeline.explain(track.text, ordinal, window.ok_or(Error::NoWindow { start, length: n })?))
}
