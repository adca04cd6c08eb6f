//! From every start to one hit a site.
//!
//! Ends never decrease with the start, so the occurrences that share an end are neighbours, within 2k starts of each
//! other. A range of starts can therefore be thinned on its own, looking beyond an edge only if a hit is that near it.

use std::cmp::Ordering;
use std::ops::Range;

use super::view::RecordForm;
use crate::Progression;
use crate::pillar::ranges::clip;
use crate::progression::{Occurrence, Series};

/// A range of starts in a record of `n` letters.
pub(super) struct StartRange {
    pub starts: Range<usize>,
    pub n: usize,
    pub form: RecordForm,
    /// Whether there may be occurrences just before and just after it.
    pub open: (bool, bool),
}

impl StartRange {
    /// Thins `found`, the range's occurrences, to its sites. `search` gives the occurrences at other starts.
    ///
    /// Of a site's cheapest starts the one with the fewest `gaps` stays, and then the leftmost. Without `gaps` all tie.
    pub(super) fn keep_sites(
        &self,
        found: &mut Vec<Series>,
        mut search: impl FnMut(Range<usize>) -> Vec<Series>,
        gaps: Option<&dyn Fn(Series) -> usize>,
    ) {
        if found.iter().all(|series| series.distance == 0) {
            return;
        }
        if found.iter().any(|series| series.starts.count > 1) {
            *found = found.iter().copied().flat_map(separate).collect();
        }
        found.sort_by_key(|series| series.starts.first);
        let end = |series: &Series| series.starts.first + series.length;
        let compare = |a: Series, b: Series| {
            a.distance.cmp(&b.distance).then_with(|| gaps.map_or(Ordering::Equal, |gaps| gaps(a).cmp(&gaps(b))))
        };
        found.dedup_by(|next, kept| {
            if end(next) == end(kept) && compare(*next, *kept).is_lt() {
                *kept = *next;
            }
            end(next) == end(kept)
        });

        // A rival is no dearer than the hit, so the two differ in length by at most twice the hit's distance.
        let (inexact, wraps) = (|series: &&Series| series.distance > 0, self.form.wraps(self.n));
        if let Some(&last) = found.last().filter(inexact).filter(|_| self.open.1 || wraps) {
            let rivals = self.starts.end..last.starts.first + 2 * last.distance + usize::from(gaps.is_some());
            if self.any(rivals, &mut search, |rival| rival.end == end(&last) && compare(rival.into(), last).is_lt()) {
                found.pop();
            }
        }
        if let Some(&first) = found.first().filter(inexact).filter(|_| self.open.0 || wraps) {
            // Whole turns further on, the starts before the origin have positions too.
            let turns = if wraps { (2 * first.distance).next_multiple_of(self.n) } else { 0 };
            let rivals = (first.starts.first + turns).saturating_sub(2 * first.distance)..self.starts.start + turns;
            let wins = |rival: Occurrence| rival.end == end(&first) + turns && compare(rival.into(), first).is_le();
            if self.any(rivals, &mut search, wins) {
                found.remove(0);
            }
        }
    }

    /// Thins `found` to the start of each site that needs the fewest gaps, and gives it the end that goes with those.
    /// `fewest` takes a start and its distance, and gives the gaps and the length.
    pub(super) fn keep_fewest_gaps(
        &self,
        found: &mut Vec<Series>,
        search: impl FnMut(Range<usize>) -> Vec<Series>,
        fewest: impl Fn(usize, usize) -> (usize, usize),
    ) {
        self.keep_sites(found, search, Some(&|series: Series| fewest(series.starts.first, series.distance).0));
        for series in std::mem::take(found) {
            let shortened = |Occurrence { start, distance, .. }| {
                Series::from(Occurrence { start, end: start + fewest(start, distance).1, distance })
            };
            match series.distance {
                0 => found.push(series),
                _ => found.extend(series.iter().map(shortened)),
            }
        }
    }

    fn any(
        &self,
        mut starts: Range<usize>,
        search: &mut impl FnMut(Range<usize>) -> Vec<Series>,
        wins: impl Fn(Occurrence) -> bool,
    ) -> bool {
        let turn = self.form.starts(self.n).end;
        if !self.form.wraps(self.n) {
            starts = clip(starts, &self.form.starts(self.n));
        }
        while !starts.is_empty() {
            let origin = starts.start / turn * turn;
            let found = search(starts.start - origin..(starts.end - origin).min(turn));
            if found.into_iter().any(|series| series.shifted(origin).iter().any(&wins)) {
                return true;
            }
            starts.start = origin + turn;
        }
        false
    }
}

/// Thins `found`, one pattern's occurrences at `starts` in a record of `n` letters, to one for each site.
/// `search` gives its occurrences at other starts.
pub(crate) fn keep_sites(
    found: &mut Vec<Series>,
    starts: Range<usize>,
    (n, circular): (usize, bool),
    search: impl FnMut(Range<usize>) -> Vec<Series>,
) {
    let form = RecordForm { circular, ..RecordForm::default() };
    let starts = starts.start..starts.end.min(form.starts(n).end);
    StartRange { starts, n, form, open: (true, true) }.keep_sites(found, search, None);
}

/// The occurrences one by one, except inside a run of consecutive starts: those have ends that no other can share.
fn separate(series: Series) -> impl Iterator<Item = Series> {
    let Progression { first, step, count } = series.starts;
    let inner = (step == 1 && count > 2).then(|| Progression { first: first + 1, step, count: count - 2 });
    let singles = series.iter().step_by(inner.map_or(1, |_| count - 1)).map(Series::from);
    singles.chain(inner.map(|starts| Series { starts, ..series }))
}
