//! The planner: which starts are worth testing, and the cheapest way to find that out.
//!
//! Each stretch of text goes down a ladder, and a needle leaves it at the first rung that pays:
//!
//! 1. [`Seeds`], if the needle splits into k + 1 long pieces, until they match so often that they cost more than 2;
//! 2. the [`sliced`] kernels on a [`Piece`] of the needle, which grows while it lets too much through;
//! 3. every start, if the text is too short to fill the vectors.
//!
//! The ladder and its cost model are our own.

use std::borrow::Cow;
use std::ops::Range;

use fearless_simd::Level;

use super::Needle;
use super::piece::Piece;
use super::seeds::Seeds;
use super::sliced::{self, Class, Probe};
use crate::{Letters, Metric};

/// The cost of testing one range of starts, apart from its letters.
pub(super) const TEST_COST: f64 = 500.0;

/// The kernels' state for this many rows stays in the second-level cache.
const GROUP_ROWS: usize = 2048;

/// Starts at which one needle may occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidates {
    pub needle: usize,
    pub starts: Range<usize>,
}

impl Candidates {
    /// The starts before `limit` that are within `slack` of some position in `places` less `offset`.
    pub(super) fn near(needle: usize, places: Range<usize>, offset: usize, slack: usize, limit: usize) -> Option<Self> {
        let starts =
            places.start.saturating_sub(offset + slack)..(places.end + slack).saturating_sub(offset).min(limit);
        (!starts.is_empty()).then_some(Self { needle, starts })
    }

    /// Takes in `other` if the two touch.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        let (ours, theirs) = (&self.starts, &other.starts);
        let touch = self.needle == other.needle && theirs.start <= ours.end && ours.start <= theirs.end;
        if touch {
            self.starts = ours.start.min(theirs.start)..ours.end.max(theirs.end);
        }
        touch
    }

    /// Sorts by needle and start, and joins the ranges that touch.
    pub(crate) fn merge(all: &mut Vec<Self>) {
        all.sort_unstable_by_key(|candidates| (candidates.needle, candidates.starts.start));
        all.dedup_by(|next, kept| kept.absorb(next));
    }
}

/// The plan for some needles of one metric. It is blind to bit 5 of a letter, so narrow text needs no case folding.
pub(crate) struct Filter {
    level: Level,
    metric: Metric,
    classes: Vec<Class>,
    pieces: Vec<Piece>,
    seeds: Option<Seeds>,
    span: usize,
}

impl Filter {
    /// `ks` has each needle's threshold, which is at most its length.
    pub(crate) fn new(needles: &[Needle], ks: &[usize]) -> Self {
        Self::at_level(Level::new(), needles, ks)
    }

    pub(super) fn at_level(level: Level, needles: &[Needle], ks: &[usize]) -> Self {
        let (metric, mut classes) = (needles.first().map_or(Metric::Edit, |needle| needle.metric), Vec::new());
        let pieces: Vec<_> = needles.iter().zip(ks).map(|(needle, &k)| Piece::new(needle, k, &mut classes)).collect();
        let letter =
            |(piece, &k): (&Piece, _)| sliced::cost(level, metric, piece.rows(k), k, 1 << 24) / f64::from(1 << 24);
        let otherwise: Vec<_> = pieces.iter().zip(ks).map(letter).collect();
        let seeds = Seeds::plan(needles, ks, &otherwise, sliced::slicing_cost(level, metric));

        // The streams of the edit kernel overlap, and so do tasks. Both should be long beside that.
        let unseeded = (0..needles.len()).filter(|&needle| seeds.as_ref().is_none_or(|seeds| !seeds.covers(needle)));
        let overlap = unseeded.map(|needle| metric.slack(pieces[needle].rows(ks[needle]))).max().unwrap_or(0);
        let reach = needles.iter().zip(ks).map(|(needle, &k)| needle.reach(k)).max().unwrap_or(0);
        let span = (8 * sliced::width(level) * overlap).clamp(1 << 19, 1 << 23).max(8 * reach);
        Self { level, metric, classes, pieces, seeds, span }
    }

    /// How many starts to filter in one call.
    pub(crate) fn span(&self) -> usize {
        self.span
    }

    /// Sorted, disjoint ranges that hold every occurrence at the first `starts` positions. Each needle has its own
    /// limit on the distance, which is at most its k in the plan. Gives up if the kernels let through
    /// more than `most` starts beyond those of one needle.
    pub(crate) fn candidates(
        &self,
        limits: &[usize],
        text: Letters,
        starts: usize,
        most: usize,
    ) -> Option<Vec<Candidates>> {
        let (text, mut found) = (&*low_bytes(text), Vec::new());
        let mut rest: Vec<usize> = (0..self.pieces.len()).collect();
        if let Some(seeds) = &self.seeds {
            if seeds.scan(text, |needle| self.metric.slack(limits[needle]), starts, &mut found) {
                rest.retain(|&needle| !seeds.covers(needle));
            } else {
                found.clear();
            }
        }
        let mut left = most.saturating_add(starts);
        while !rest.is_empty() {
            let mut rows = 0;
            let size = rest.iter().rev().take_while(|&&needle| {
                rows += self.pieces[needle].rows(limits[needle]);
                rows <= GROUP_ROWS
            });
            let (group, before) = (rest.split_off(rest.len() - size.count().max(1)), found.len());
            rest.extend(self.probe(group, limits, text, starts, &mut found));
            left = left.checked_sub(found[before..].iter().map(|near| near.starts.len()).sum())?;
        }
        Candidates::merge(&mut found);
        Some(found)
    }

    /// Runs the kernels for some needles. Returns those whose pieces have grown and are worth another run.
    fn probe(
        &self,
        mut group: Vec<usize>,
        limits: &[usize],
        text: &[u8],
        starts: usize,
        found: &mut Vec<Candidates>,
    ) -> Vec<usize> {
        let metric = if group.iter().all(|&needle| limits[needle] == 0) { Metric::Mismatch } else { self.metric };
        let scanning = |rows, k| sliced::cost(self.level, metric, rows, k, text.len());
        let testing = |rows: usize, starts: usize| (8 + rows / 8) as f64 * starts as f64;
        group.retain(|&needle| {
            let (k, rows) = (limits[needle], self.pieces[needle].rows(limits[needle]));
            let pays = k < rows && scanning(rows, k) + sliced::SETUP_COST < testing(rows, starts);
            if !pays {
                found.push(Candidates { needle, starts: 0..starts });
            }
            pays
        });
        if group.is_empty() {
            return group;
        }

        let probes: Vec<Probe> = group.iter().map(|&needle| self.pieces[needle].probe(limits[needle])).collect();
        let ends = sliced::scan(self.level, metric, text, &self.classes, &probes);
        let mut again = Vec::new();
        for ((needle, Probe { rows, k, end }), ends) in group.into_iter().zip(probes).zip(ends) {
            let tests = ends.len() as f64 * TEST_COST + testing(rows.len(), ends.iter().map(Range::len).sum());
            let scan = scanning(rows.len(), k);
            if self.pieces[needle].adapt(k, rows.len(), tests / scan) && tests > 8.0 * scan {
                again.push(needle);
            } else {
                found.extend(
                    ends.into_iter().filter_map(|ends| Candidates::near(needle, ends, end, metric.slack(k), starts)),
                );
            }
        }
        again
    }
}

/// Letters that are equal stay so, which is all that a filter needs.
pub(super) fn low_bytes(letters: Letters<'_>) -> Cow<'_, [u8]> {
    match letters {
        Letters::Narrow(letters) => letters.into(),
        Letters::Wide(letters) => letters.iter().map(|&letter| letter as u8).collect(),
    }
}
