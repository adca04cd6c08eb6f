//! Locked fragments (CKW20): stretches around the edits of a [`PeriodAlignment`], wide enough that no alignment can do
//! them more cheaply by slipping out of phase.
//!
//! The alignment with Q^∞ is cut into one piece for each copy of Q. A piece with edits, and each end piece, starts a
//! group with one credit an edit. Touching groups merge, and a credit buys one more piece on each side. With d edits
//! the groups total O(d·|Q|) letters, everything between them is whole copies of Q, and finding them takes O(d) time.
//!
//! The paper does not describe them. They serve two results that it cites: the matcher for edits (Section 3.3,
//! `thm:edalg`), and the Õ(k) blocks of candidates for edits (Section 6.1, `lem:qed_candidate_set`).

use std::ops::Range;

use super::PeriodAlignment;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Locked {
    /// Offsets into the aligned fragment.
    pub range: Range<usize>,
    /// The number of edits inside, which is also its own distance to Q^∞.
    pub weight: usize,
}

struct Group {
    pieces: Range<usize>,
    weight: usize,
    credit: usize,
}

/// The locked fragments of `period`, in order. The two at the ends get `end_credit` more.
pub(super) fn locked_fragments(period: &PeriodAlignment, end_credit: usize) -> Vec<Locked> {
    let q = period.unit.len();
    // For each edit, its piece, and the offset in Q^∞ minus the offset in the fragment once it is made.
    let mut diagonal = period.phase as isize;
    let edits = period.slips.iter().map(|slip| {
        let piece = (slip.at as isize + diagonal) as usize / q;
        diagonal += slip.shift;
        (piece, diagonal)
    });
    let edits: Vec<(usize, isize)> = edits.collect();
    let pieces = (period.fragment.len() as isize + diagonal) as usize / q + 1;
    let boundary = |piece: usize| {
        let before = edits[..edits.partition_point(|edit| edit.0 < piece)].last();
        let diagonal = before.map_or(period.phase as isize, |edit| edit.1);
        ((piece * q) as isize - diagonal).clamp(0, period.fragment.len() as isize) as usize
    };

    let seed = |piece, weight, credit| Group { pieces: piece..piece + 1, weight, credit };
    let inner = edits.iter().map(|&(piece, _)| seed(piece, 1, 1));
    let mut waiting =
        [seed(0, 0, end_credit)].into_iter().chain(inner).chain([seed(pieces - 1, 0, end_credit)]).peekable();
    let mut groups: Vec<Group> = Vec::new();
    while let Some(mut group) = waiting.next() {
        loop {
            let left = groups.pop_if(|left| left.pieces.end >= group.pieces.start);
            if let Some(other) = left.or_else(|| waiting.next_if(|right| right.pieces.start <= group.pieces.end)) {
                group.pieces = group.pieces.start.min(other.pieces.start)..group.pieces.end.max(other.pieces.end);
                group.weight += other.weight;
                group.credit += other.credit;
            } else if group.credit > 0 {
                group.credit -= 1;
                group.pieces = group.pieces.start.saturating_sub(1)..pieces.min(group.pieces.end + 1);
            } else {
                break;
            }
        }
        groups.push(group);
    }
    let locked =
        |group: Group| Locked { range: boundary(group.pieces.start)..boundary(group.pieces.end), weight: group.weight };
    groups.into_iter().map(locked).collect()
}
