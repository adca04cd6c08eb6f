//! Alignments of the pattern onto a piece of text: the CIGAR, the edit information, and how to compute them.

mod banded;
mod cigar;
mod fewest_gaps;
pub(crate) mod myers;
mod relation;
mod wavefront;

pub(crate) use cigar::MatchRun;
pub use cigar::{Alignment, Edit, Op};
pub(crate) use fewest_gaps::GapTable;
pub(crate) use relation::Relation;
pub(crate) use wavefront::{align, align_mismatches};

use crate::pillar::{Pillar, Side, Slices};
use crate::{Letters, Metric};

/// The wavefront keeps d² words, which up to this distance is 2 MB.
const WAVEFRONT_LIMIT: usize = 512;

/// The canonical optimal alignment of all of `pattern` onto all of `text`, whose distance is expected to be `hint`.
pub(crate) fn canonical(metric: Metric, relation: Relation, pattern: Letters, text: Letters, hint: usize) -> Alignment {
    let mut strings = Slices { pattern, text };
    let (x, y) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
    if metric == Metric::Mismatch && x.len() == y.len() {
        if relation == Relation::Equal
            && let Some(alignment) = align_mismatches(&mut strings, x, y, usize::MAX)
        {
            return alignment;
        }
        let differ = |&at: &usize| !relation.holds(pattern.at(at), text.at(at));
        let edit = |at| Edit {
            pattern_pos: at,
            pattern_char: Some(pattern.at(at)),
            text_pos: at,
            text_char: Some(text.at(at)),
        };
        return Alignment::new(y.range(), (0..x.len()).filter(differ).map(edit).collect());
    }
    if relation == Relation::Equal
        && hint <= WAVEFRONT_LIMIT
        && let Some(alignment) = align(&mut strings, x, y, hint)
    {
        return alignment;
    }
    banded::align(relation, pattern, text, hint)
}
