//! Searching for marked indices: any, all, the first or the last.
//!
//! Listing t of N indices takes O(√(tN)) iterations. The nearest to one end, at distance ℓ, takes O(√ℓ): a galloping
//! bound, then the descent of Dürr and Høyer. Each closes with one fixed-point search. A measured index is checked with
//! charged reads, so a search can miss but never invents.
//!
//! Section 3.2 of the paper cites Grover search: O(√N) evaluations of a predicate find a marked index, or tell that
//! there is none, with probability 2/3 (`prp:grover`). The fixed-point search lowers the chance of a miss to any ε, in
//! O(√N·log(1/ε)) iterations.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::circuit::{Circuit, Effort, Schedule};
use super::predicate::Marks;
use super::{Oracle, Predicate};

/// Up to this many indices are tried one by one: the shortest search that could rule them out costs more.
pub(crate) const SCAN: usize = 32;

/// The factor by which the search for a nearest index widens.
const GALLOP: usize = 8;

/// About what it takes to rule out `size` indices, with a predicate of so many `reads`, for working out a budget.
pub(crate) fn search_queries(size: usize, reads: u64, error: f64) -> u64 {
    // The tries before the fixed-point search come to about two iterations for each √size.
    let iterations = Circuit::fixed_point(size.max(1), error).iterations() + 2 * size.isqrt() as u64;
    2 * reads * iterations
}

/// From which end a range is walked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// The part of `range` that lies `steps` along it, cut off at the far end.
    pub(crate) fn part(self, range: &Range<usize>, steps: Range<usize>) -> Range<usize> {
        let (from, to) = (steps.start.min(range.len()), steps.end.min(range.len()));
        match self {
            Self::Forward => range.start + from..range.start + to,
            Self::Backward => range.end - to..range.end - from,
        }
    }

    /// How many steps along `range` the index lies.
    pub(crate) fn steps(self, range: &Range<usize>, index: usize) -> usize {
        match self {
            Self::Forward => index - range.start,
            Self::Backward => range.end - 1 - index,
        }
    }
}

/// A listing of the marked indices, in no set order.
pub(crate) struct Listing<'c> {
    predicate: Predicate<'c>,
    method: ListingMethod,
    /// The indices that have come up, or are of no interest. They are left out of the superposition.
    excluded: Excluded,
}

#[derive(Default)]
struct Excluded {
    indices: FixedBitSet,
    count: usize,
}

enum ListingMethod {
    Scan(Range<usize>),
    Grover(GroverSearch),
}

struct GroverSearch {
    marks: Marks,
    reads: u64,
    schedule: Schedule,
}

impl GroverSearch {
    fn new(oracle: &Oracle<'_>, predicate: Predicate<'_>, indices: Range<usize>) -> Self {
        let reads = predicate.reads(oracle, &indices);
        let marks = Marks::new(&oracle.strings, predicate, indices);
        Self { marks, reads, schedule: Schedule::new() }
    }

    fn find(&mut self, oracle: &mut Oracle<'_>, predicate: Predicate<'_>, effort: Effort) -> Option<usize> {
        self.find_except(oracle, predicate, effort, &Excluded::default())
    }

    fn find_except(
        &mut self,
        oracle: &mut Oracle<'_>,
        predicate: Predicate<'_>,
        effort: Effort,
        excluded: &Excluded,
    ) -> Option<usize> {
        let size = Some(self.marks.indices().len() - excluded.count).filter(|&size| size > 0)?;
        self.schedule.resume(size);
        while let Some(circuit) = self.schedule.next(&mut oracle.device, size, effort) {
            let index = match oracle.device.run(circuit, self.marks.count(), size, self.reads) {
                true => self.marks.draw_marked(oracle.device.coins()),
                false => self.marks.draw_unmarked(oracle.device.coins(), |index| excluded.indices.contains(index)),
            };
            if oracle.holds(predicate, index) {
                return Some(index);
            }
        }
        None
    }
}

impl Listing<'_> {
    /// A marked index that has not come up yet, or `None` if there seems to be no other.
    pub(crate) fn next(&mut self, oracle: &mut Oracle<'_>) -> Option<usize> {
        match &mut self.method {
            ListingMethod::Scan(indices) => {
                indices.find(|index| !self.excluded.indices.contains(*index) && oracle.holds(self.predicate, *index))
            }
            ListingMethod::Grover(search) => {
                let index = search.find_except(oracle, self.predicate, Effort::Thorough, &self.excluded)?;
                self.exclude(index..index + 1);
                Some(index)
            }
        }
    }

    /// Leaves out a part of the range from now on.
    pub(crate) fn exclude(&mut self, part: Range<usize>) {
        self.excluded.indices.grow(part.end);
        self.excluded.count += part.len() - self.excluded.indices.count_ones(part.clone());
        self.excluded.indices.insert_range(part.clone());
        if let ListingMethod::Grover(search) = &mut self.method {
            search.marks.clear(part);
        }
    }
}

impl Oracle<'_> {
    pub(crate) fn listing<'c>(&self, predicate: Predicate<'c>, indices: Range<usize>) -> Listing<'c> {
        let method = match indices.len() <= SCAN || predicate.reads(self, &indices) == 0 {
            true => ListingMethod::Scan(indices),
            false => ListingMethod::Grover(GroverSearch::new(self, predicate, indices)),
        };
        Listing { predicate, method, excluded: Excluded::default() }
    }

    /// The first marked index in `direction`. A miss gives a later one, or `None`.
    #[inline]
    pub(crate) fn nearest(
        &mut self,
        predicate: Predicate<'_>,
        indices: Range<usize>,
        direction: Direction,
    ) -> Option<usize> {
        let near = self.scan(predicate, direction.part(&indices, 0..SCAN), direction);
        if near.is_some() || indices.len() <= SCAN {
            return near;
        }
        self.search_nearest(predicate, direction.part(&indices, SCAN..usize::MAX), direction)
    }

    #[inline]
    fn scan(&mut self, predicate: Predicate<'_>, mut indices: Range<usize>, direction: Direction) -> Option<usize> {
        match direction {
            Direction::Forward => indices.find(|&index| self.holds(predicate, index)),
            Direction::Backward => indices.rfind(|&index| self.holds(predicate, index)),
        }
    }

    fn search_nearest(
        &mut self,
        predicate: Predicate<'_>,
        indices: Range<usize>,
        direction: Direction,
    ) -> Option<usize> {
        if indices.len() <= SCAN || predicate.reads(self, &indices) == 0 {
            return self.scan(predicate, indices, direction);
        }
        // Glances only bound the answer. The descent searches all that they passed over, so their misses cost nothing.
        let mut reach = SCAN * GALLOP;
        let (mut search, mut best) = loop {
            let mut search = GroverSearch::new(self, predicate, direction.part(&indices, 0..reach));
            let whole = reach >= indices.len();
            match search.find(self, predicate, if whole { Effort::Thorough } else { Effort::Glance }) {
                Some(index) => break (search, index),
                None if whole => return None,
                None => reach = reach.saturating_mul(GALLOP),
            }
        };
        loop {
            let before = direction.part(&indices, 0..direction.steps(&indices, best));
            if before.len() <= SCAN {
                return self.scan(predicate, before, direction).or(Some(best));
            }
            search.marks.restrict(before);
            match search.find(self, predicate, Effort::Thorough) {
                Some(index) => best = index,
                None => return Some(best),
            }
        }
    }
}
