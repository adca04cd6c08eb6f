//! The queries that the search over windows allows one window's run.
//!
//! A window that overruns counts as marked, and is run in full if it is measured. So the budget need not cover a window
//! with a hit. It is set to cover nearly every window of a text that is unrelated to the pattern.
//!
//! It is worked out from the lengths, the error and the pattern's analysis. No oracle comes near it. The paper allows
//! every window its worst case (Sections 5.3 and 6.3, part 2 of `thm:qpmwm` and of `thm:qpmwe`), so this is ours.

use super::{Pipeline, Window};
use crate::quantum::{SCAN, search_queries, step_error};

/// A budget is this many times what the searches for breaks take if they find nothing. A search over t overruns takes
/// √t times as long, so it pays to cover windows that meet a few lookalikes too.
const HEADROOM: u64 = 2;

impl Pipeline {
    /// For [`Self::run`] on a window that may fail with probability `error`. One search looks for k + 1 breaks.
    pub(crate) fn budget(&self, window: Window, error: f64) -> u64 {
        self.budget_of(window, error, 1, self.settings.k + 1)
    }

    /// The same for [`Self::baseline`], in which each break has a search of its own.
    pub(crate) fn baseline_budget(&self, window: Window, error: f64) -> u64 {
        self.budget_of(window, error, self.settings.k as u64 + 1, 1)
    }

    fn budget_of(&self, window: Window, error: f64, searches: u64, breaks_in_each: usize) -> u64 {
        let places = window.starts().len() + 2 * self.settings.working_metric().slack(self.settings.k);
        if self.structure.is_none() || places <= SCAN {
            // Such a window only reads.
            let unread = self.m - self.read_pattern.letters().len();
            return (window.span().len() + unread) as u64;
        }
        // So many letters of a break tell its places apart, even in an alphabet of two.
        let columns = u64::from(places.ilog2()) + 2;
        HEADROOM * searches * search_queries(breaks_in_each * places, columns, step_error(error))
    }
}
