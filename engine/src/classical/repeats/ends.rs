//! Where the occurrences in a [`Table`] end, traced a bundle at a time.
//!
//! Optimal paths that cross can swap their tails, so the one that keeps furthest right ends last. A trace takes a jump
//! for each edit. Paths from nearby starts soon join, so each step is remembered with the end that it led to, and a
//! later trace stops when it meets one.

use std::ops::Range;

use super::bundle::Bundle;
use super::jumps::Jumps;
use super::table::{Arrival, Table};

/// Cells of one cost from which a trace has been made. Those that have just that cost have this drift.
#[derive(Clone, Copy)]
struct Traced {
    diagonal: isize,
    cells: Bundle,
    drift: isize,
}

pub(super) struct Ends<'a, 'b> {
    table: &'a Table<'a>,
    jumps: &'a mut Jumps<'b>,
    period: isize,
    /// The last for each cost.
    traced: Vec<Option<Traced>>,
    /// The steps of the trace under way, each with the span in which it holds.
    path: Vec<(usize, isize, Bundle)>,
}

impl<'a, 'b> Ends<'a, 'b> {
    pub(super) fn new(table: &'a Table<'a>, jumps: &'a mut Jumps<'b>) -> Self {
        let (period, traced) = (jumps.period as isize, vec![None; table.stage.k + 1]);
        Self { table, jumps, period, traced, path: Vec::new() }
    }

    /// Adds `arrival` to `found`, in parts with one drift each. It is quickest if they come from left to right.
    pub(super) fn split(&mut self, Arrival { mut diagonal, span, cost, .. }: Arrival, found: &mut Vec<Arrival>) {
        let (period, end) = (self.period, diagonal + span);
        while diagonal < end {
            let (drift, span) = self.trace(cost, diagonal);
            let span = self.jumps.whole_periods(span.min(end - diagonal));
            let before = found.last_mut().filter(|last| (last.diagonal + last.span, last.cost) == (diagonal, cost));
            let shares_its_end = span == period && before.as_ref().is_some_and(|last| last.drift == drift + period);
            match before {
                Some(last) if last.drift == drift => last.span += span,
                _ => found.push(Arrival { diagonal, span, cost, drift }),
            }
            let (shared, next) = (diagonal + drift, diagonal + span);
            diagonal = if shares_its_end { self.first_beyond(shared, cost, next..end) } else { next };
            let sharing = (next..diagonal).step_by(period as usize);
            found.extend(sharing.map(|diagonal| Arrival { diagonal, span: period, cost, drift: shared - diagonal }));
        }
    }

    /// The first of `diagonals` that ends beyond the `shared` one. Up to 2k starts end at one flaw of the text, and
    /// since ends never decrease, a few traces pass them all.
    fn first_beyond(&mut self, shared: isize, cost: usize, diagonals: Range<isize>) -> isize {
        let (mut first, mut stride, mut is_growing) = (diagonals.start, 1, true);
        while stride > 0 {
            let last = first + (stride - 1) * self.period;
            match last < diagonals.end && last + self.trace(cost, last).0 == shared {
                true => first = last + self.period,
                false => is_growing = false,
            }
            stride = if is_growing { 2 * stride } else { stride / 2 };
        }
        first
    }

    /// The drift from the top row of diagonal `start`, and the span in which those of the same cost share it.
    fn trace(&mut self, mut cost: usize, start: isize) -> (isize, isize) {
        let (mut cell, mut diagonal) = (Bundle::at(self.table.stage.rows.start), start);
        let (end, mut span) = loop {
            if let Some(known) = self.recall(cost, diagonal, cell) {
                break known;
            }
            let (next, side) = self.step(cost, diagonal, cell.unbounded());
            self.path.push((cost, diagonal, Bundle { span: next.span, ..cell }));
            let Some(side) = side else {
                let (entry, drift) = self.table.entry(cost, diagonal);
                break (diagonal + drift, entry.span);
            };
            (cost, diagonal, cell) = (cost - 1, diagonal + side, next);
        };
        while let Some((cost, diagonal, cells)) = self.path.pop() {
            span = span.min(cells.span);
            self.traced[cost] = Some(Traced { diagonal, cells: cells.within(span), drift: end - diagonal });
        }
        (end - start, span)
    }

    /// The diagonal on which `cell` ends and the span that shares its drift, if it has been traced.
    #[inline]
    fn recall(&self, cost: usize, diagonal: isize, cell: Bundle) -> Option<(isize, isize)> {
        let traced = self.traced[cost]?;
        let (offset, rest) = (diagonal - traced.diagonal, traced.cells.skip(diagonal - traced.diagonal));
        let is_same = (rest.row, rest.anchor) == (cell.row, cell.anchor) && offset >= 0 && rest.span > 0;
        (is_same && offset % self.period == 0).then_some((diagonal + traced.drift, rest.span))
    }

    /// The cell after the next edit and the side of its diagonal, or no side if the path leaves by the bottom row.
    #[inline]
    fn step(&mut self, cost: usize, diagonal: isize, mut cell: Bundle) -> (Bundle, Option<isize>) {
        if cost == 0 {
            return (cell, None);
        }
        let (table, bottom) = (self.table, Bundle::at(self.table.stage.rows.end));
        let is_reached = |by: Bundle, cell: &mut Bundle| {
            let (answer, span) = by.reaches(*cell);
            cell.span = span;
            answer
        };
        cell = cell.slide_down(self.jumps, diagonal);
        let is_through = is_reached(bottom, &mut cell);
        if is_through {
            cell = bottom.within(cell.span);
        }
        let side = if is_reached(table.reader(cost, diagonal, 1).read(diagonal + 1), &mut cell) {
            Some(1)
        } else if is_through {
            // With no entry here, it has matched letters that the way to the nearest entry deletes.
            (!is_reached(table.entry(cost, diagonal).0, &mut cell)).then_some(-1)
        } else {
            cell.row += 1;
            Some(if is_reached(table.reader(cost, diagonal, 0).read(diagonal), &mut cell) { 0 } else { -1 })
        };
        (cell, side)
    }
}
