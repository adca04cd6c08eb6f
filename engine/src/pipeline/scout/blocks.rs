//! The scout's search for short patterns.
//!
//! The patterns are read first. An index is a block of m + k starts, and is marked if an occurrence starts there, which
//! a circuit can work out from the 2(m + k) letters that follow. So every window that is listed has a hit.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Briefing, Scout, ScoutSearch, Stop, WindowKey};
use crate::quantum::{Grid, PatternSet};

impl Scout<'_, '_> {
    /// `grid` is the blocks of `patterns`.
    pub(super) fn search_blocks(&mut self, patterns: &PatternSet, grid: &Grid) -> Result<(), Stop> {
        if grid.len() == 0 {
            return Ok(());
        }
        self.report.searches.push(ScoutSearch::Blocks { count: grid.len(), starts: grid.step });
        let mut listing = self.oracle.list_blocks(grid, patterns);
        if self.windows.is_enough(true) {
            listing.persist();
        }
        let mut read = FxHashSet::default();
        loop {
            let limit = self.limit();
            let Some(found) = listing.next(&mut self.oracle, limit)? else { return Ok(()) };
            // A site can straddle two blocks, and a repeat fills many. Reading on is far cheaper than another search.
            let in_record = grid.within(grid.locate(found).0, 0..usize::MAX);
            let mut next = vec![found];
            while let Some(block) = next.pop() {
                if in_record.contains(&block) && read.insert(block) {
                    listing.unmark(block);
                    if self.visit_block(patterns, grid, block)? {
                        next.extend([block.wrapping_sub(1), block + 1]);
                    }
                }
            }
        }
    }

    /// Reads a block and has the windows of its occurrences run. Tells whether it has any.
    fn visit_block(&mut self, patterns: &PatternSet, grid: &Grid, block: usize) -> Result<bool, Stop> {
        let (record, first) = grid.locate(block);
        let starts = first..patterns.starts(self.layout, record).min(first + grid.step);
        let mut windows = BTreeSet::new();
        for (pattern, series) in self.oracle.read_occurrences(patterns, record, starts) {
            let tiling = self.tiling(pattern, record);
            let key = |window| WindowKey { record, start: tiling.starts_of(window).start, pattern };
            windows.extend(tiling.holding(series.starts).map(key));
        }
        for &window in &windows {
            // A window that was given candidates has not looked at its other starts.
            let earlier = self.report.windows.get(&window);
            if earlier.is_none_or(|visit| matches!(visit.briefing, Briefing::Candidates { .. })) {
                self.visit(window, Briefing::PatternRead)?;
            }
        }
        Ok(!windows.is_empty())
    }
}
