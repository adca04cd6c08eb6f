//! One task on the classical engine: filter all its records at once, then test the candidates record by record.

use std::hint::black_box;
use std::ops::{ControlFlow, Range};

use super::collector::{Collector, Goal, MAX_HITS};
use super::prepared::PreparedPatterns;
use super::regions::PackedRegions;
use super::sites::StartRange;
use super::tasks::records;
use super::view::RecordForm;
use crate::Letters;
use crate::classical::{Candidates, join_chains};
use crate::input::Batch;
use crate::pillar::ranges::{chunks, clip};
use crate::progression::Series;

/// When many patterns match nearly everywhere, a task is divided rather than hold more candidates than this.
const MAX_CANDIDATES: usize = if cfg!(test) { 1 << 14 } else { 1 << 24 };

const LOOK_AHEAD: usize = 64;

/// Where the task that begins at `from` ends. The tasks of a batch come out about equal.
pub(super) fn cut(prepared: &PreparedPatterns, batch: &Batch, from: usize) -> usize {
    let (left, span) = (batch.letters().len() + 1 - from, prepared.filter().span());
    from + left / ((left + span / 2) / span).max(1)
}

pub(super) fn run(collector: &mut Collector) {
    let task = collector.task;
    // Looking at a record may list a batch's lines, which most searches of a log never need.
    let may_be_settled = collector.context.goal == Goal::FirstHits;
    if !(may_be_settled && task.records(task.starts.clone()).all(|(i, _)| collector.is_settled(i))) {
        search(collector, task.starts.clone());
    }
}

fn search(collector: &mut Collector, whole: Range<usize>) {
    let Collector { context, task, .. } = *collector;
    // Testing a slice at a time, all patterns in step, bounds the hits that are held however many there are.
    let slice = (MAX_HITS / context.prepared.len().max(1)).max(256).max(4 * context.prepared.reach);
    let most = if whole.len() > slice { MAX_CANDIDATES } else { usize::MAX };
    let limit = |oriented| context.limit(oriented);
    let Some(candidates) = candidates(context.prepared, &task.batch, &limit, whole.clone(), most) else {
        for start in whole.clone().step_by(whole.len().div_ceil(8)) {
            if !collector.is_over() {
                search(collector, start..(start + whole.len().div_ceil(8)).min(whole.end));
            }
        }
        return;
    };
    let mut slices = Vec::with_capacity(candidates.len());
    for Candidates { needle, starts } in candidates {
        let mut start = starts.start;
        while start < starts.end {
            let end = (start + 1).next_multiple_of(slice).min(starts.end);
            let open = (start > starts.start || start == whole.start, end < starts.end || end == whole.end);
            slices.push((needle, start..end, open));
            start = end;
        }
    }
    slices.sort_by_key(|(_, starts, _)| starts.start);

    let mut round = None;
    for (index, (oriented, starts, open)) in slices.iter().cloned().enumerate() {
        // Of very many patterns, each is out of the cache. Fetched together, they cost one wait.
        if index % LOOK_AHEAD == 0 {
            for &(oriented, ..) in slices[index..].iter().take(LOOK_AHEAD) {
                black_box((limit(oriented), context.prepared.needles[oriented].letters().at(0)));
            }
        }
        if round.replace(starts.start / slice) != Some(starts.start / slice) {
            collector.reached(starts.start);
        }
        if collector.is_over() {
            return;
        }
        for (i, starts) in task.records(starts) {
            if !collector.is_settled(i) {
                test(collector, oriented, i, starts, open);
            }
        }
    }
}

/// The starts that may be occurrences. The filter reads across the ends of records, which only adds some.
fn candidates(
    prepared: &PreparedPatterns,
    batch: &Batch,
    limit: &dyn Fn(usize) -> usize,
    Range { start, end }: Range<usize>,
    most: usize,
) -> Option<Vec<Candidates>> {
    let fold = prepared.form.fold && matches!(batch.letters(), Letters::Wide(_));
    let filter = |letters: Letters, starts: usize| {
        let text = RecordForm { fold, ..RecordForm::default() }.view(letters, 0..starts + prepared.reach);
        let mut all = prepared.filter().candidates(&prepared.needles, limit, text.letters(), starts, most)?;
        join_chains(&mut all, &prepared.needles, text.letters());
        Some(all)
    };
    if prepared.form.region.is_some() {
        let regions = PackedRegions::new(prepared.form, batch, start..end, prepared.reach);
        let unpack = |packed: Candidates| {
            let needle = &prepared.needles[packed.needle];
            let shortest = needle.len() - needle.metric.slack(limit(packed.needle));
            regions.unpack(packed, shortest)
        };
        let packed = filter(regions.letters(), regions.letters().len())?;
        let mut all = Vec::with_capacity(packed.len());
        packed.into_iter().flat_map(unpack).for_each(|candidates| all.push(candidates));
        return Some(all);
    }
    let moved = |letters: Letters, starts: Range<usize>| {
        let mut all = filter(letters, starts.len())?;
        all.iter_mut().for_each(|near| near.starts = starts.start + near.starts.start..starts.start + near.starts.end);
        Some(all)
    };
    let mut all = moved(batch.letters().slice(start..usize::MAX), start..end)?;
    if prepared.form.circular {
        for (i, starts) in records(batch, start..end) {
            let record = batch.bounds(i);
            let seam = clip(starts, &(record.len().saturating_sub(prepared.reach)..record.len()));
            if !seam.is_empty() {
                let letters =
                    prepared.form.view(batch.letters().slice(record.clone()), seam.start..seam.end + prepared.reach);
                all.append(&mut moved(letters.letters(), record.start + seam.start..record.start + seam.end)?);
            }
        }
        Candidates::merge(&mut all);
    }
    Some(all)
}

fn test(collector: &mut Collector, oriented: usize, i: usize, starts: Range<usize>, open: (bool, bool)) {
    let Collector { context, task, .. } = *collector;
    let (form, k) = (context.prepared.form, context.limit(oriented));
    let record = task.batch.letters().slice(task.batch.bounds(i));
    let search = |starts| occurrences(context.prepared, oriented, record, starts, k);
    let starts = starts.start..starts.end.min(form.starts(record.len()).end);
    let mut found = search(starts.clone());
    if !found.is_empty() {
        collector.add(oriented, i, &StartRange { starts, n: record.len(), form, open }, &mut found, |_| None, search);
    }
}

/// The occurrences within distance `k` at some of a record's starts.
#[inline]
pub(super) fn occurrences(
    prepared: &PreparedPatterns,
    oriented: usize,
    record: Letters<'_>,
    starts: Range<usize>,
    k: usize,
) -> Vec<Series> {
    let needle = &prepared.needles[oriented];
    let text = prepared.form.view(record, starts.start..starts.end + needle.reach(k));
    let mut found = needle.occurrences(text.letters(), starts.len(), k);
    found.iter_mut().for_each(|series| *series = series.shifted(starts.start));
    found
}

/// Gives `visit` every occurrence at some positions of a batch, as an oriented pattern, a record and a series, until it
/// breaks. The scout's device works out its marked set with this, and so does a search that has paid for all letters.
pub(super) fn for_each_series(
    prepared: &PreparedPatterns,
    batch: &Batch,
    whole: Range<usize>,
    is_over: &dyn Fn() -> bool,
    mut visit: impl FnMut(usize, usize, Series) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let limit = |oriented: usize| prepared[oriented].k;
    let span = (MAX_CANDIDATES / prepared.len().max(1)).min(prepared.filter().span()).max(8 * prepared.reach).max(1);
    for chunk in chunks(whole, span) {
        if is_over() {
            return ControlFlow::Break(());
        }
        for Candidates { needle, starts } in candidates(prepared, batch, &limit, chunk, usize::MAX).unwrap_or_default()
        {
            for (i, starts) in records(batch, starts) {
                let record = batch.letters().slice(batch.bounds(i));
                let starts = starts.start..starts.end.min(prepared.form.starts(record.len()).end);
                let found = occurrences(prepared, needle, record, starts, limit(needle));
                found.into_iter().try_for_each(|series| visit(needle, i, series))?;
            }
        }
    }
    ControlFlow::Continue(())
}
