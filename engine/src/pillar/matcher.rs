//! The PILLAR matchers of CKW20: O(k²) operations a window for mismatches, and O(k⁴) for edits.
//!
//! Breaks and regions vote for starts, and the O(k) places with enough votes are verified. A pattern with an
//! approximate period goes to [`super::periodic`].
//!
//! Section 3.3 of the paper cites a matcher with O(k²) operations for mismatches (`thm:hdalg`), and one with Õ(k^3.5)
//! for edits (`thm:edalg`), to run on P# and T#. The O(k⁴) matcher stands in for the second, which is from the same
//! authors' later work (CKW22). On P# and T# it makes no query, so the query bounds stand.

use std::ops::Range;

use super::periodic::periodic_occurrences;
use super::ranges::{chunks, clip, elect, starts_for, union};
use super::{Diagonals, Fragment, Overlay, Pillar, Side, Structure, analyze, region_starts};
use crate::Metric;
use crate::progression::{Occurrence, Series};

/// How many starts one window answers for, so that its text is 3m/2 letters long.
pub(crate) fn block_length(m: usize) -> usize {
    m / 2 + 1
}

/// An analysed pattern. It holds positions only, so it serves any strings that have that pattern.
#[derive(Clone, Debug)]
pub(crate) struct Matcher {
    metric: Metric,
    k: usize,
    structure: Option<Structure>,
}

impl Matcher {
    pub(crate) fn new(strings: &mut impl Pillar, metric: Metric, k: usize) -> Self {
        let k = k.min(strings.whole(Side::Pattern).len());
        Self { metric, k, structure: analyze(strings, metric, k) }
    }

    /// For a pattern that has been analysed with this metric and k.
    pub(crate) fn with_structure(metric: Metric, k: usize, structure: Option<Structure>) -> Self {
        Self { metric, k, structure }
    }

    /// `None` if m < 8k, where every start is verified.
    #[cfg(test)]
    pub(crate) fn structure(&self) -> Option<&Structure> {
        self.structure.as_ref()
    }

    /// The occurrences from `starts`. Windows come in order, but the series of one window may interleave.
    pub(crate) fn find(&self, strings: &mut impl Pillar, starts: Range<usize>) -> Vec<Series> {
        let (m, n) = (strings.whole(Side::Pattern).len(), strings.whole(Side::Text).len());
        let mut found = Vec::new();
        for block in chunks(clip(starts, &(0..self.metric.starts(m, n, self.k))), block_length(m)) {
            self.find_in_block(strings, block, &mut found);
        }
        found
    }

    fn find_in_block(&self, strings: &mut impl Pillar, block: Range<usize>, found: &mut Vec<Series>) {
        let Self { metric, k, .. } = *self;
        let mut votes = Vec::new();
        let needed = match &self.structure {
            None => return verify(strings, block, metric, k, found),
            Some(Structure::Periodic(period)) => {
                if let Some(overlay) = Overlay::find(strings, period, block, metric, k) {
                    periodic_occurrences(strings, &overlay, found);
                }
                return;
            }
            Some(Structure::Breaks(breaks)) => {
                for (index, &piece) in breaks.iter().enumerate() {
                    let starts = break_starts(strings, piece, block.clone(), metric.slack(k));
                    votes.extend(starts.into_iter().map(|starts| (starts, 1)));
                    if index == k && votes.is_empty() {
                        return;
                    }
                }
                breaks.len() - k
            }
            Some(Structure::Regions(regions)) => {
                for region in regions {
                    let starts = region_starts(strings, region, block.clone(), metric, k);
                    votes.extend(starts.into_iter().map(|starts| (starts, region.fragment.len())));
                }
                let total: usize = regions.iter().map(|region| region.fragment.len()).sum();
                total.saturating_sub(strings.whole(Side::Pattern).len() / 4)
            }
        };
        for starts in union(elect(votes, needed), metric.slack(k)) {
            verify(strings, starts, metric, k, found);
        }
    }
}

/// The starts in `block` that put `piece` of the pattern within `slack` of one of its exact occurrences.
pub(crate) fn break_starts(
    strings: &mut impl Pillar,
    piece: Fragment,
    block: Range<usize>,
    slack: usize,
) -> Vec<Range<usize>> {
    let places = (block.start + piece.start).saturating_sub(slack)..block.end + piece.end + slack - 1;
    let haystack = strings.whole(Side::Text).slice(places);
    let places = strings.ipm(piece, haystack).into_iter().flat_map(|found| found.iter());
    let places = places.map(|offset| haystack.start + offset);
    union(places.map(|place| clip(starts_for(place..place + 1, piece.start, slack), &block)), 0)
}

/// Appends each start in `starts` that is within distance `k`, as a series of its own.
pub(super) fn verify(
    strings: &mut impl Pillar,
    starts: Range<usize>,
    metric: Metric,
    k: usize,
    found: &mut Vec<Series>,
) {
    let (pattern, text) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
    match metric {
        Metric::Mismatch => found.extend(starts.filter_map(|start| {
            let mut at = 0;
            let distance = (0..=k).find(|_| {
                at += strings.lcp(pattern.skip(at), text.skip(start + at)) + 1;
                at > pattern.len()
            })?;
            Some(Series::from(Occurrence { start, end: start + pattern.len(), distance }))
        })),
        Metric::Edit => {
            for block in chunks(starts, 4 * k + 16) {
                let table = Diagonals::new(strings, pattern, text, block, k);
                found.extend(table.distances().map(|start| Series::from(table.occurrence(strings, start))));
            }
        }
    }
}
