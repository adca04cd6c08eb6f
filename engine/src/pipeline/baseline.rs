//! The paper's baseline: the PILLAR matcher run on the oracle, with no masks in between.
//!
//! Each of its O(k²) operations for mismatches, or O(k⁴) for edits, costs Õ(√m) queries. It has the same analysis,
//! windows, error budget and memory of what it has learned as the pipeline, so the two differ in the algorithm alone.
//!
//! Section 2.1 of the paper derives this cost, and explains why it is not enough (`7.6-3`).

use super::{Pipeline, Window};
use crate::pillar::Matcher;
use crate::progression::Series;
use crate::quantum::Oracle;

impl Pipeline {
    /// The hits of one window, in record positions.
    pub(crate) fn baseline(&self, oracle: Oracle<'_>, window: Window) -> Vec<Series> {
        let mut run = self.open(oracle, window);
        let matcher = Matcher::with_structure(run.metric, run.k, self.structure.clone());
        let hits = matcher.find(&mut run.strings, 0..run.starts);
        hits.into_iter().map(|series| series.shifted(window.span().start)).collect()
    }
}
