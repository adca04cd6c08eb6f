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

/// Memory that one alignment leaves to the next. For a short pattern, allocating it takes as long as aligning.
#[derive(Default)]
pub(crate) struct Buffers {
    rows: Vec<isize>,
    edits: Vec<Edit>,
}

impl Buffers {
    /// Takes back an alignment that is done with.
    pub(crate) fn recycle(&mut self, alignment: Alignment) {
        if alignment.cost() > 0 {
            self.edits = alignment.into_edits();
        }
    }

    fn take_edits(&mut self) -> Vec<Edit> {
        self.edits.clear();
        std::mem::take(&mut self.edits)
    }
}

/// The canonical optimal alignment of all of `pattern` onto all of `text`, whose distance is at least `hint`.
pub(crate) fn canonical(
    (metric, relation): (Metric, Relation),
    pattern: Letters,
    text: Letters,
    hint: usize,
    buffers: &mut Buffers,
) -> Alignment {
    // Ties go to substitutions, so an optimal alignment without gaps is the canonical one.
    let cap = if metric == Metric::Mismatch { usize::MAX } else { hint };
    if pattern.len() == text.len() && substitute(relation, pattern, text, cap, &mut buffers.edits) {
        return Alignment::new(0..text.len(), std::mem::take(&mut buffers.edits));
    }
    let mut strings = Slices { pattern, text };
    let (x, y) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
    if relation == Relation::Equal
        && hint <= WAVEFRONT_LIMIT
        && let Some(alignment) = wavefront::align_in(&mut strings, x, y, hint, buffers)
    {
        return alignment;
    }
    banded::align(relation, pattern, text, hint)
}

/// Replaces `edits` by the mismatches of two strings of one length, and says whether there are at most `cap`.
fn substitute(relation: Relation, pattern: Letters, text: Letters, cap: usize, edits: &mut Vec<Edit>) -> bool {
    const BLOCK: usize = u64::BITS as usize;
    let (m, mut from) = (pattern.len(), 0);
    edits.clear();
    while from < m && edits.len() <= cap {
        if m - from > BLOCK {
            from += pattern.slice(from..m).common_prefix(text.slice(from..m));
        }
        let mut differences = differences(pattern.slice(from..from + BLOCK), text.slice(from..from + BLOCK));
        while differences != 0 {
            let at = from + differences.trailing_zeros() as usize;
            let (ours, theirs) = (pattern.at(at), text.at(at));
            if !relation.holds(ours, theirs) {
                edits.push(Edit { pattern_pos: at, pattern_char: Some(ours), text_pos: at, text_char: Some(theirs) });
            }
            differences &= differences - 1;
        }
        from += BLOCK;
    }
    edits.len() <= cap
}

/// A bit for each place where two strings of at most 64 letters differ. It takes no branch that depends on them.
#[inline]
fn differences(a: Letters, b: Letters) -> u64 {
    let add = |bits: u64, differs: bool| bits << 1 | u64::from(differs);
    match (a, b) {
        (Letters::Narrow(a), Letters::Narrow(b)) => a.iter().zip(b).rev().map(|(x, y)| x != y).fold(0, add),
        _ => a.iter().zip(b.iter()).rev().map(|(x, y)| x != y).fold(0, add),
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing;

    #[test]
    fn neither_the_short_cut_nor_used_buffers_change_an_alignment() {
        let (mut rng, mut buffers) = (testing::rng(1), Buffers::default());
        for round in 0..4000 {
            let (relation, alphabet) = [(Relation::Equal, &b"AAC"[..]), (Relation::Iupac, b"AACGRN")][round % 2];
            let (m, edits) = (rng.random_range(1..[30, 200][round / 4 % 2]), rng.random_range(0..6));
            let pattern = testing::random(&mut rng, alphabet, m);
            let text = testing::mutate(&mut rng, &pattern, edits, [Metric::Edit, Metric::Mismatch][round / 2 % 2]);
            let (pattern, text) = (Letters::Narrow(&pattern), Letters::Narrow(&text));
            let expected = banded::align(relation, pattern, text, 0);
            let alignment = canonical((Metric::Edit, relation), pattern, text, expected.cost(), &mut buffers);
            assert_eq!(alignment, expected, "{pattern} {text}");
            buffers.recycle(alignment);
        }
    }
}
