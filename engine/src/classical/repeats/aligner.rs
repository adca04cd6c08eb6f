//! Aligning the many hits of a long pattern in a repeat, without reading m letters for each.
//!
//! Hits that lie close together share one set of [`Jumps`], so a hit at distance d takes O(d²) of them.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Repeat;
use super::jumps::Jumps;
use crate::alignment::{self, Alignment, Edit};
use crate::classical::Needle;
use crate::pillar::{Fragment, Pillar, Side, Slices};
use crate::{Letters, Metric, Progression};

/// So many stretches of text are remembered, for the patterns and threads that take turns.
const PLACES: usize = 32;

const NO_LETTERS: Letters = Letters::Narrow(&[]);

/// Remembers where the last hits of one file were.
#[derive(Default)]
pub(crate) struct RepeatAligner {
    places: Mutex<Vec<Place>>,
}

struct Place {
    /// The record and the needle.
    key: (usize, usize),
    range: Range<usize>,
    /// Made for the second hit, since most hits have no neighbour.
    jumps: Option<Jumps<'static>>,
}

impl RepeatAligner {
    /// A shorter hit is as quickly read.
    pub(crate) const SHORTEST: usize = 512;

    /// The canonical alignment of a `hit` in `record`, or `None` if the usual methods should find it. `key` tells the
    /// record and the needle from all others.
    pub(crate) fn align(
        &self,
        key: (usize, usize),
        needle: &Needle,
        record: Letters,
        hit: Range<usize>,
        distance: usize,
    ) -> Option<Alignment> {
        let (pattern, m) = (needle.letters(), needle.len());
        // Equal letters are compared so fast that more jumps than this would not pay.
        let jumps = distance.saturating_pow(2).saturating_mul(if needle.is_literal() { 16 } else { 1 });
        if m < jumps || distance > super::MOST_EDITS {
            return None;
        }
        let Some(Place { range, jumps, .. }) = self.take(key, &hit) else {
            self.put(Place { key, range: hit.start..hit.end + 4 * m, jumps: None });
            return None;
        };
        let text = record.slice(range.clone());
        let jumps = jumps.map_or_else(|| Repeat::new(needle, text, 4 * m).jumps, |jumps| jumps.over(pattern, text));
        let mut strings = Related(jumps);
        let y = Fragment::new(Side::Text, hit.start - range.start..hit.end - range.start);
        let found = strings.0.is_repeat().then(|| strings.align(needle.metric, y, distance)).flatten();
        self.put(Place { key, range: range.clone(), jumps: Some(strings.0.over(NO_LETTERS, NO_LETTERS)) });
        Some(found?.moved_to(hit.start))
    }

    fn take(&self, key: (usize, usize), hit: &Range<usize>) -> Option<Place> {
        let mut places = self.lock();
        let holds = |place: &Place| place.key == key && place.range.start <= hit.start && hit.end <= place.range.end;
        places.iter().rposition(holds).map(|index| places.remove(index))
    }

    fn put(&self, place: Place) {
        let mut places = self.lock();
        if places.len() == PLACES {
            places.remove(0);
        }
        places.push(place);
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Place>> {
        self.places.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Needle {
    /// Whether the canonical `alignment` is sure to be the one with the fewest gaps that spares the exact part: its
    /// gaps all go one way, and it has no edit there.
    pub(crate) fn has_fewest_gaps(&self, alignment: &Alignment) -> bool {
        let is_free = |row: usize| row < self.len() && !self.exact.contains(&row);
        let is_allowed = |edit: &Edit| {
            is_free(edit.pattern_pos) || edit.pattern_char.is_none() && is_free(edit.pattern_pos.wrapping_sub(1))
        };
        let gaps = alignment.edits().iter().filter(|edit| edit.pattern_char.is_none() || edit.text_char.is_none());
        gaps.count() == self.len().abs_diff(alignment.text().len()) && alignment.edits().iter().all(is_allowed)
    }
}

/// Jumps as the wavefront asks for them. It compares a piece of the pattern with a piece of the text, in that order.
struct Related<'a>(Jumps<'a>);

impl Related<'_> {
    fn align(&mut self, metric: Metric, y: Fragment, distance: usize) -> Option<Alignment> {
        let x = self.whole(Side::Pattern);
        // Ties go to substitutions, so an optimal alignment without gaps is the canonical one.
        let gapless = if x.len() == y.len() { alignment::align_mismatches(self, x, y, distance) } else { None };
        gapless.or_else(|| if metric == Metric::Edit { alignment::align(self, x, y, distance) } else { None })
    }

    fn slices(&self) -> Slices<'_> {
        Slices { pattern: self.0.pattern, text: self.0.text }
    }
}

impl Pillar for Related<'_> {
    type Letter = char;

    fn whole(&self, side: Side) -> Fragment {
        self.slices().whole(side)
    }

    fn access(&mut self, side: Side, position: usize) -> char {
        self.slices().access(side, position)
    }

    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize {
        let stop = self.0.down(a.start as isize, b.start as isize - a.start as isize) as usize;
        (stop - a.start).min(a.len()).min(b.len())
    }

    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize {
        let stop = self.0.up(a.end as isize, b.end as isize - a.end as isize) as usize;
        (a.end - stop).min(a.len()).min(b.len())
    }

    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
        self.slices().ipm(needle, haystack)
    }
}
