//! The diagonal method of Landau and Vishkin, run backwards from the pattern's end, a [`Bundle`] at a time.
//!
//! For each cost and diagonal the table has the topmost row from which the rest can be finished at that cost. It is
//! [`crate::pillar::Diagonals`] for bundles.

use std::ops::Range;

use super::bundle::Bundle;
use super::ends::Ends;
use super::front::{Front, Reader};
use super::jumps::Jumps;

/// Diagonals, a period apart, on which some row has one cost and one drift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub diagonal: isize,
    /// A multiple of the period.
    pub span: isize,
    pub cost: usize,
    /// How far to the right of its own diagonal the last of a cell's cheapest alignments ends.
    pub drift: isize,
}

/// Some rows of the pattern, and what it costs to finish from the bottom one.
pub(super) struct Stage<'a> {
    pub rows: Range<isize>,
    pub k: usize,
    pub gaps: bool,
    /// Sorted by [`order`]. Other diagonals cannot be finished. With `None`, all can at no cost.
    pub below: Option<&'a [Arrival]>,
}

/// Class by class, and then from the left.
pub(super) fn order(diagonal: isize, period: usize) -> (isize, isize) {
    (diagonal.rem_euclid(period as isize), diagonal)
}

impl Stage<'_> {
    /// The `diagonals` whose top row costs at most k. Each bundle is taken from `room`, and `None` means that it ran out.
    pub(super) fn arrivals(
        &self,
        jumps: &mut Jumps,
        diagonals: Range<isize>,
        room: &mut usize,
    ) -> Option<Vec<Arrival>> {
        let (top, period) = (Bundle::at(self.rows.start), jumps.period as isize);
        let (mut table, mut found) = (Table { stage: self, period: jumps.period, fronts: Vec::new() }, Vec::new());
        for cost in 0..=self.k {
            // A diagonal further out cannot get back with the cost that is left.
            let margin = if self.gaps { (self.k - cost) as isize } else { 0 };
            let (start, end) = (diagonals.start - margin, diagonals.end + margin);
            let mut front = Front::new(start, period, top.row, table.fronts.last().map_or(0, Front::len));
            for mut diagonal in start..end.min(start + period) {
                let [mut left, mut own, mut right] = [-1, 0, 1].map(|side| table.reader(cost, diagonal, side));
                while diagonal < end {
                    let cheaper = own.read(diagonal);
                    let mut bundle = cheaper;
                    if cheaper.row > top.row {
                        let by_pattern = cheaper.higher(left.read(diagonal - 1));
                        let edited = Bundle { row: by_pattern.row - 1, ..by_pattern }.higher(right.read(diagonal + 1));
                        bundle = edited.higher(table.entry(cost, diagonal).0).within(end - diagonal);
                        if bundle.row > self.rows.end {
                            bundle = Bundle::NOWHERE.within(bundle.span);
                        } else if bundle.row > top.row {
                            bundle = bundle.slide_up(jumps, diagonal);
                        }
                        let (is_finished, span) = bundle.reaches(top);
                        bundle = if is_finished { top } else { bundle }.within(span);
                        if is_finished {
                            let first = diagonal + jumps.whole_periods(diagonals.start - diagonal);
                            let span = jumps.whole_periods(diagonals.end.min(diagonal + span) - first);
                            found.extend((span > 0).then_some(Arrival { diagonal: first, span, cost, drift: 0 }));
                        }
                    }
                    diagonal = front.push(diagonal, bundle.within(end - diagonal));
                }
                room.checked_sub(front.len())?;
            }
            *room -= front.len();
            table.fronts.push(front);
        }
        found.sort_by_key(|arrival| arrival.diagonal);
        if self.gaps {
            let mut ends = Ends::new(&table, jumps);
            std::mem::take(&mut found).into_iter().for_each(|arrival| ends.split(arrival, &mut found));
        }
        Some(found)
    }
}

pub(super) struct Table<'a> {
    pub stage: &'a Stage<'a>,
    period: usize,
    /// One for each cost so far.
    fronts: Vec<Front>,
}

impl Table<'_> {
    /// The cost before, from a diagonal or its neighbour on one `side` on.
    #[inline]
    pub(super) fn reader(&self, cost: usize, diagonal: isize, side: isize) -> Reader<'_> {
        match cost.checked_sub(1) {
            Some(cheaper) if side == 0 || self.stage.gaps => self.fronts[cheaper].reader(diagonal + side),
            _ => Reader::default(),
        }
    }

    /// The bottom row, if it has just this cost, and its drift.
    #[inline]
    pub(super) fn entry(&self, cost: usize, diagonal: isize) -> (Bundle, isize) {
        let bottom_if = |has_cost| if has_cost { Bundle::at(self.stage.rows.end) } else { Bundle::NOWHERE };
        let Some(below) = self.stage.below else { return (bottom_if(cost == 0), 0) };
        let class = |diagonal| order(diagonal, self.period).0;
        let ours = class(diagonal);
        let next =
            below.partition_point(|other| (class(other.diagonal), other.diagonal + other.span) <= (ours, diagonal));
        match below.get(next).filter(|other| class(other.diagonal) == ours) {
            None => (Bundle::NOWHERE, 0),
            Some(later) if later.diagonal > diagonal => (Bundle::NOWHERE.within(later.diagonal - diagonal), 0),
            Some(here) => (bottom_if(here.cost == cost).within(here.diagonal + here.span - diagonal), here.drift),
        }
    }
}
