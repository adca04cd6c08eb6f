//! One task on the classical engine: filter all its records at once, then test the candidates record by record.

use std::ops::Range;

use super::lanes::Lanes;
use super::parcel::{Context, MAX_HITS, Packer};
use super::sites::Stretch;
use super::view::Lens;
use crate::Letters;
use crate::classical::Candidates;
use crate::input::Batch;

/// When many patterns match nearly everywhere, a task is divided rather than hold more candidates than this.
const MAX_CANDIDATES: usize = if cfg!(test) { 1 << 14 } else { 1 << 24 };

/// Where the task that begins at `from` ends. The tasks of a batch come out about equal.
pub(super) fn cut(lanes: &Lanes, batch: &Batch, from: usize) -> usize {
    let (left, span) = (batch.letters().len() + 1 - from, lanes.filter().span());
    from + left / ((left + span / 2) / span).max(1)
}

pub(super) fn run(packer: &mut Packer) {
    search(packer, packer.task.starts.clone());
}

fn search(packer: &mut Packer, whole: Range<usize>) {
    let Packer { context, task, .. } = *packer;
    // Testing a slice at a time, all lanes in step, bounds the hits that are held however many there are.
    let slice = (MAX_HITS / context.lanes.lanes.len().max(1)).max(256).max(4 * context.lanes.reach);
    let most = if whole.len() > slice { MAX_CANDIDATES } else { usize::MAX };
    let Some(candidates) = candidates(packer, whole.clone(), most) else {
        for start in whole.clone().step_by(whole.len().div_ceil(8)) {
            if !packer.is_over() {
                search(packer, start..(start + whole.len().div_ceil(8)).min(whole.end));
            }
        }
        return;
    };
    let mut slices = Vec::new();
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
    for (lane, starts, open) in slices {
        if round.replace(starts.start / slice) != Some(starts.start / slice) {
            packer.reached(starts.start);
        }
        if packer.is_over() {
            return;
        }
        for (i, starts) in task.records(starts) {
            test(packer, lane, i, starts, open);
        }
    }
}

/// The starts that may be occurrences. The filter reads across the ends of records, which only adds some.
fn candidates(packer: &Packer, Range { start, end }: Range<usize>, most: usize) -> Option<Vec<Candidates>> {
    let Packer { context, task, .. } = *packer;
    let Context { lanes, .. } = context;
    let limits: Vec<_> = (0..lanes.lanes.len()).map(|lane| context.limit(lane)).collect();
    let fold = lanes.lens.fold && matches!(task.batch.letters(), Letters::Wide(_));
    let text = Lens { fold, circular: false }.view(task.batch.letters(), start..end + lanes.reach);
    let mut all = lanes.filter().candidates(&limits, text.letters(), end - start, most)?;
    all.iter_mut().for_each(|Candidates { starts, .. }| *starts = start + starts.start..start + starts.end);
    if lanes.lens.circular {
        for (i, _) in task.records(start..end) {
            let record = task.batch.bounds(i);
            for (needle, &k) in limits.iter().enumerate() {
                let first = record.end.saturating_sub(lanes.needles[needle].reach(k)).max(record.start);
                all.push(Candidates { needle, starts: first.max(start)..record.end.min(end) });
            }
        }
        all.retain(|candidates| !candidates.starts.is_empty());
        Candidates::merge(&mut all);
    }
    Some(all)
}

fn test(packer: &mut Packer, lane: usize, i: usize, starts: Range<usize>, open: (bool, bool)) {
    let Packer { context, task, .. } = *packer;
    let (lens, needle, k) = (context.lanes.lens, &context.lanes.needles[lane], context.limit(lane));
    let record = task.batch.letters().slice(task.batch.bounds(i));
    let search = |starts: Range<usize>| {
        let text = lens.view(record, starts.start..starts.end + needle.reach(k));
        let mut found = needle.occurrences(text.letters(), starts.len(), k);
        found.iter_mut().for_each(|series| *series = series.shifted(starts.start));
        found
    };
    let starts = starts.start..starts.end.min(lens.starts(record.len()).end);
    let mut found = search(starts.clone());
    packer.add((lane, i), &Stretch { starts, n: record.len(), lens, open }, &mut found, |_| None, search);
}
