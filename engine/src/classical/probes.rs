//! The filter that suits any needle: the [`sliced`] kernels look for a [`Piece`] of each.
//!
//! A piece grows while it lets too much through. If the text is too short to fill the vectors, every start is a
//! candidate.

use std::ops::Range;

use fearless_simd::Level;

use super::cohort::Cohort;
use super::filter::TEST_COST;
use super::piece::Piece;
use super::sliced::{self, Class, Probe};
use super::{Candidates, Needle};
use crate::Metric;

/// The kernels' state for this many rows stays in the second-level cache.
const GROUP_ROWS: usize = 2048;

pub(super) struct Probes {
    level: Level,
    metric: Metric,
    classes: Vec<Class>,
    /// Each with its needle.
    pieces: Vec<(usize, Piece)>,
}

/// A piece that is still to be looked for, within distance k.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    needle: usize,
    piece: &'a Piece,
    k: usize,
}

impl Probes {
    pub(super) fn new(level: Level, metric: Metric, needles: &[Needle], cohorts: &[Cohort]) -> Self {
        let mut classes = Vec::new();
        let members = cohorts.iter().flat_map(|cohort| cohort.members.iter().map(|&needle| (needle, cohort.k)));
        let pieces = members.map(|(needle, k)| (needle, Piece::new(&needles[needle], k, &mut classes))).collect();
        Self { level, metric, classes, pieces }
    }

    /// Adds candidates among the first `starts` positions. Gives up if they have more than `most` starts beyond those
    /// of one needle.
    pub(super) fn scan(
        &self,
        text: &[u8],
        limit: impl Fn(usize) -> usize,
        starts: usize,
        most: usize,
        found: &mut Vec<Candidates>,
    ) -> Option<()> {
        let mut rest =
            Vec::from_iter(self.pieces.iter().map(|&(needle, ref piece)| Wanted { needle, piece, k: limit(needle) }));
        let mut left = most.saturating_add(starts);
        while !rest.is_empty() {
            let mut rows = 0;
            let size = rest.iter().rev().take_while(|wanted| {
                rows += wanted.piece.rows(wanted.k);
                rows <= GROUP_ROWS
            });
            let (group, before) = (rest.split_off(rest.len() - size.count().max(1)), found.len());
            rest.extend(self.probe(group, text, starts, found));
            left = left.checked_sub(found[before..].iter().map(|near| near.starts.len()).sum())?;
        }
        Some(())
    }

    /// Runs the kernels for some pieces. Returns those that have grown and are worth another run.
    fn probe<'a>(
        &self,
        mut group: Vec<Wanted<'a>>,
        text: &[u8],
        starts: usize,
        found: &mut Vec<Candidates>,
    ) -> Vec<Wanted<'a>> {
        let metric = if group.iter().all(|wanted| wanted.k == 0) { Metric::Mismatch } else { self.metric };
        let scanning = |rows, k| sliced::cost(self.level, metric, rows, k, text.len());
        let testing = |rows: usize, starts: usize| (8 + rows / 8) as f64 * starts as f64;
        group.retain(|&Wanted { needle, piece, k }| {
            let rows = piece.rows(k);
            let pays = k < rows && scanning(rows, k) + sliced::SETUP_COST < testing(rows, starts);
            if !pays {
                found.push(Candidates { needle, starts: 0..starts });
            }
            pays
        });
        if group.is_empty() {
            return group;
        }

        let probes: Vec<Probe> = group.iter().map(|wanted| wanted.piece.probe(wanted.k)).collect();
        let ends = sliced::scan(self.level, metric, text, &self.classes, &probes);
        let mut again = Vec::new();
        for ((wanted, Probe { rows, k, end }), ends) in group.into_iter().zip(probes).zip(ends) {
            let tests = ends.len() as f64 * TEST_COST + testing(rows.len(), ends.iter().map(Range::len).sum());
            let scan = scanning(rows.len(), k);
            if wanted.piece.adapt(k, rows.len(), tests / scan) && tests > 8.0 * scan {
                again.push(wanted);
            } else {
                let near = |ends| Candidates::near(wanted.needle, ends, end, metric.slack(k), starts);
                found.extend(ends.into_iter().filter_map(near));
            }
        }
        again
    }
}
