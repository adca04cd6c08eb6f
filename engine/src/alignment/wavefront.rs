//! The canonical alignment of two fragments, by the diagonal method of Landau and Vishkin.
//!
//! For each cost and each diagonal it keeps the furthest row that the cost reaches: O(d²) LCP operations and words
//! for distance d. The traceback runs from the end and takes a diagonal step whenever one is optimal, which prefers a
//! substitution to a gap and puts gaps leftmost. It depends only on the set of optimal alignments, so P# and T# give
//! the same answer as P and T.
//!
//! The result is what Section 3.1 of the paper calls edit information: the position and letters of each edit
//! (`def:edinfo`). The paper takes any optimal alignment, so the rule for ties is ours.

use super::{Alignment, Buffers, Edit};
use crate::pillar::{Fragment, Pillar};

/// The canonical optimal alignment of `x` onto `y`, or `None` if it costs more than `cap`.
///
/// Pattern positions count from the start of `x`; text positions are those of the string that holds `y`.
pub(crate) fn align<S: Pillar>(strings: &mut S, x: Fragment, y: Fragment, cap: usize) -> Option<Alignment>
where
    S::Letter: Into<char>,
{
    align_in(strings, x, y, cap, &mut Buffers::default())
}

/// The same in the memory of earlier alignments.
pub(super) fn align_in<S: Pillar>(
    strings: &mut S,
    x: Fragment,
    y: Fragment,
    cap: usize,
    buffers: &mut Buffers,
) -> Option<Alignment>
where
    S::Letter: Into<char>,
{
    let (m, n) = (x.len() as isize, y.len() as isize);
    let (goal, cap) = (n - m, cap.min(x.len().max(y.len())) as isize);
    // Cost e holds the diagonals -e..=e, from index e².
    let (mut edits, rows) = (buffers.take_edits(), &mut buffers.rows);
    rows.clear();
    let reach = |rows: &[isize], cost: isize, diagonal: isize| {
        if diagonal.abs() <= cost { rows[(cost * cost + cost + diagonal) as usize] } else { UNREACHED }
    };
    let distance = (0..=cap).find(|&cost| {
        for diagonal in -cost..=cost {
            let before = |step| reach(rows, cost - 1, diagonal + step);
            let mut row = if cost == 0 { 0 } else { (before(0) + 1).max(before(1) + 1).max(before(-1)) };
            row = row.min(m).min(n - diagonal);
            if row < 0.max(-diagonal) || cost + (goal - diagonal).abs() > cap {
                row = UNREACHED;
            } else {
                row += strings.lcp(x.skip(row as usize), y.skip((row + diagonal) as usize)) as isize;
            }
            rows.push(row);
        }
        reach(rows, cost, goal) == m
    })?;

    edits.reserve_exact(distance as usize);
    let (mut row, mut diagonal) = (m, goal);
    for cost in (0..distance).rev() {
        // A match is always optimal, so only a mismatch or the table's edge ends a run of them.
        row -= strings.lcs(x.take(row as usize), y.take((row + diagonal) as usize)) as isize;
        let column = row + diagonal;
        let (from_x, from_y) = if row > 0 && column > 0 && reach(rows, cost, diagonal) >= row - 1 {
            (true, true)
        } else if row > 0 && reach(rows, cost, diagonal + 1) >= row - 1 {
            (true, false)
        } else if column > 0 && reach(rows, cost, diagonal - 1) >= row {
            (false, true)
        } else {
            return None; // The operations contradicted each other, as the oracle's can.
        };
        row -= isize::from(from_x);
        diagonal += isize::from(from_x) - isize::from(from_y);
        let (pattern_pos, text_pos) = (row as usize, y.start + (row + diagonal) as usize);
        edits.push(Edit {
            pattern_pos,
            pattern_char: from_x.then(|| strings.access(x.side, x.start + pattern_pos).into()),
            text_pos,
            text_char: from_y.then(|| strings.access(y.side, text_pos).into()),
        });
    }
    edits.reverse();
    Some(Alignment::new(y.range(), edits))
}

const UNREACHED: isize = isize::MIN / 2;

/// The mismatch information of two fragments of one length, or `None` if they differ in more than `cap` places.
pub(crate) fn align_mismatches<S: Pillar>(strings: &mut S, x: Fragment, y: Fragment, cap: usize) -> Option<Alignment>
where
    S::Letter: Into<char>,
{
    let mut edits = Vec::new();
    let mut at = strings.lcp(x, y);
    while at < x.len() {
        if edits.len() == cap {
            return None;
        }
        edits.push(Edit {
            pattern_pos: at,
            pattern_char: Some(strings.access(x.side, x.start + at).into()),
            text_pos: y.start + at,
            text_char: Some(strings.access(y.side, y.start + at).into()),
        });
        at += 1 + strings.lcp(x.skip(at + 1), y.skip(at + 1));
    }
    Some(Alignment::new(y.range(), edits))
}
