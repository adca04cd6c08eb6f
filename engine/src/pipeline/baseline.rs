//! The paper's baseline: the PILLAR matcher run on the oracle, with no masks in between.
//!
//! Each of its O(k²) operations for mismatches, or O(k⁴) for edits, costs Õ(√m) queries. It has the same analysis,
//! windows, error budget and memory of what it has learned as the pipeline, so the two differ in the algorithm alone.
//!
//! Section 2.1 of the paper derives this cost, and explains why it is not enough (`7.6-3`).

use super::Pipeline;
use crate::Letters;
use crate::pillar::Matcher;
use crate::progression::Series;

impl Pipeline {
    /// The hits of one window in record positions, and their queries without the analysis.
    pub(crate) fn baseline(&self, text: Letters<'_>, record: usize, window: usize) -> (Vec<Series>, u64) {
        let offset = self.span(text.len(), window).start;
        let mut window = self.open(text, record, window);
        let matcher = Matcher::with_structure(window.metric, window.k, self.structure.clone());
        let hits = matcher.find(&mut window.strings, 0..window.starts);
        (hits.into_iter().map(|series| series.shifted(offset)).collect(), window.device().cost().total())
    }
}
