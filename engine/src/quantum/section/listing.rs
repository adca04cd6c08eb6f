//! One exact search over evenly spaced positions of all the records of a section.
//!
//! Its predicate looks at a fixed number of letters, so the circuit's length is known beforehand and nothing is nested.
//! An index that has been dealt with is unmarked, and stays in the superposition. Listing t of N indices takes
//! O(√(tN) + √N·log(1/ε)) iterations.

use std::ops::{ControlFlow, Range};

use super::{Grams, Layout, PatternSet, SectionOracle};
use crate::quantum::GroverSearch;
use crate::quantum::circuit::{Circuit, Effort, Schedule};
use crate::quantum::predicate::Marks;

/// The indices of a search: positions of each record, `step` apart, at which `reads` letters are looked at.
#[derive(Debug)]
pub(crate) struct Grid {
    first: usize,
    pub step: usize,
    reads: usize,
    /// How many indices come before each record, and then the number of all.
    before: Vec<usize>,
}

impl Grid {
    /// Blocks of starts, each with all the letters that an occurrence from it could cover. A block as long as an
    /// occurrence makes the cost of an iteration, times the root of their number, the least.
    pub(crate) fn blocks(layout: &Layout<'_>, patterns: &PatternSet) -> Self {
        let step = patterns.reach.max(1);
        Self::new(layout, 0, step, 2 * step - 1, |record| patterns.starts(layout, record).div_ceil(step))
    }

    /// So many samples of `q` letters that every stretch of `piece` letters holds one whole.
    pub(crate) fn samples(layout: &Layout<'_>, patterns: &PatternSet, piece: usize, q: usize) -> Self {
        let step = piece - q + 1;
        Self::new(layout, step - 1, step, q, |record| match patterns.starts(layout, record) {
            0 => 0,
            _ => (layout.unrolled(record, patterns.reach) + 1).saturating_sub(q) / step,
        })
    }

    fn new(layout: &Layout<'_>, first: usize, step: usize, reads: usize, count: impl Fn(usize) -> usize) -> Self {
        let mut before = vec![0];
        (0..layout.records()).for_each(|record| before.push(before[record] + count(record)));
        Self { first, step, reads, before }
    }

    pub(crate) fn len(&self) -> usize {
        self.before[self.before.len() - 1]
    }

    /// The record and the position of an index.
    pub(crate) fn locate(&self, index: usize) -> (usize, usize) {
        let record = self.before.partition_point(|&before| before <= index) - 1;
        (record, self.first + (index - self.before[record]) * self.step)
    }

    /// The indices at these positions of a record.
    pub(crate) fn within(&self, record: usize, positions: Range<usize>) -> Range<usize> {
        let index = |position: usize| {
            let earlier = position.saturating_sub(self.first).div_ceil(self.step);
            self.before[record].saturating_add(earlier).min(self.before[record + 1])
        };
        index(positions.start)..index(positions.end)
    }
}

/// The next circuit would have made more queries than were allowed, and has not run.
#[derive(Debug)]
pub(crate) struct OverBudget;

/// The marked indices of a grid, in no set order.
pub(crate) struct SectionListing<'g> {
    grid: &'g Grid,
    /// The letters that the predicate looks at. The oracle works them out from the predicate itself.
    reads: usize,
    marks: Marks,
    schedule: Schedule,
}

impl SectionOracle<'_> {
    /// About how many queries it takes to list one of `indices` and rule out the rest, looking at `reads` letters each.
    pub(crate) fn predicted_listing(&self, indices: usize, reads: usize) -> u64 {
        if indices == 0 {
            return 0;
        }
        let closing = Circuit::fixed_point(indices, self.device.last_error()).iterations();
        let tries = 2 * indices.isqrt() as u64;
        (closing + tries).saturating_mul(2 * reads as u64)
    }

    /// The same for a grid.
    pub(crate) fn predicted_on(&self, grid: &Grid) -> u64 {
        self.predicted_listing(grid.len(), grid.reads)
    }

    /// Reads `patterns`, and marks each of their [`Grid::blocks`] in which an occurrence starts.
    pub(crate) fn list_blocks<'g>(&mut self, grid: &'g Grid, patterns: &PatternSet) -> SectionListing<'g> {
        self.read_patterns(patterns.iter());
        let mut marks = Marks::none(grid.len());
        self.section.occurrences(&mut |pattern, record, series| {
            if patterns.contains(pattern) {
                series.starts.iter().for_each(|start| marks.set(grid.before[record] + start / grid.step));
            }
            ControlFlow::Continue(())
        });
        self.listing(grid, grid.step - 1 + patterns.reach, marks)
    }

    /// Marks each of the [`Grid::samples`] that names an open start.
    pub(crate) fn list_samples<'g>(&self, grid: &'g Grid, grams: &Grams) -> SectionListing<'g> {
        let (mut marks, layout) = (Marks::none(grid.len()), self.layout);
        let marked = self.section.test_samples(grid, grams.q(), &|place, gram| is_marked(layout, grams, place, gram));
        (0..grid.len()).filter(|&index| marked[index]).for_each(|index| marks.set(index));
        self.listing(grid, grams.q(), marks)
    }

    fn listing<'g>(&self, grid: &'g Grid, reads: usize, marks: Marks) -> SectionListing<'g> {
        self.first_search.get_or_init(|| GroverSearch::new(grid.len(), marks.count()));
        SectionListing { grid, reads, marks, schedule: Schedule::new() }
    }

    fn names_open_start(&self, grams: &Grams, (record, position): (usize, usize), gram: &mut Vec<char>) -> bool {
        self.section.text(record, position..position + grams.q(), gram);
        is_marked(self.layout, grams, (record, position), gram)
    }
}

/// Whether a sample with these letters names an open start.
fn is_marked(layout: &Layout<'_>, grams: &Grams, (record, position): (usize, usize), gram: &[char]) -> bool {
    grams.anchors(gram).any(|anchor| grams.names_open_start(layout, anchor, record, position))
}

impl SectionListing<'_> {
    /// A marked index, whose letters have then been read, or `None` if there seems to be no other. The index is
    /// unmarked. No circuit runs that would take the queries to the text past `limit`.
    pub(crate) fn next(&mut self, oracle: &mut SectionOracle<'_>, limit: u64) -> Result<Option<usize>, OverBudget> {
        let (size, reads) = (self.grid.len(), self.reads as u64);
        self.schedule.resume(size);
        while size > 0
            && let Some(circuit) = self.schedule.next(&mut oracle.device, size, Effort::Thorough)
        {
            if oracle.text_queries() + (2 * circuit.iterations() + 1) * reads > limit {
                return Err(OverBudget);
            }
            let is_marked = oracle.device.run(circuit, self.marks.count(), size, reads);
            let index = match is_marked {
                true => self.marks.draw_marked(oracle.device.coins()),
                false => self.marks.draw_unmarked(oracle.device.coins(), |_| false),
            };
            // Reading the letters of the measured index is what shows whether it is marked.
            let (record, position) = self.grid.locate(index);
            oracle.pay_for_text(record, position..position + self.reads);
            if is_marked {
                self.unmark(index);
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Makes more short tries before the closing search, as one find will be enough.
    pub(crate) fn persist(&mut self) {
        self.schedule.persist();
    }

    /// Leaves out an index that has been dealt with.
    pub(crate) fn unmark(&mut self, index: usize) {
        self.marks.clear(index..index + 1);
    }

    /// Brings the predicate up to date at some samples, after starts that they could name have been closed.
    pub(crate) fn revise(&mut self, oracle: &SectionOracle<'_>, grams: &Grams, indices: Range<usize>) {
        let mut gram = Vec::new();
        for index in indices {
            if self.marks.contains(index) && !oracle.names_open_start(grams, self.grid.locate(index), &mut gram) {
                self.unmark(index);
            }
        }
    }
}
