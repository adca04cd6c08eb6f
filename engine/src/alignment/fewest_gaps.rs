//! Of the alignments with the least distance, those with the fewest gaps, perhaps with a part of the pattern that must
//! match exactly.
//!
//! This is the textbook table with pairs (edits, gaps) in its cells, kept to the 2d + 1 diagonals that distance d can
//! reach. An exact part removes the steps that would edit it. It takes O(md) time. The traceback keeps every √m-th row
//! and recomputes the others, so the space is O(√m·d). The paper does not use this method.

use std::ops::Range;

use super::{Alignment, Edit, Relation};
use crate::Letters;

/// Edits in the high half and gaps in the low, so that costs add and compare as pairs.
type Cost = u64;

const SUBSTITUTION: Cost = 1 << 32;
const GAP: Cost = SUBSTITUTION + 1;

/// The cost of a cell that no path reaches, and of a step that is not allowed.
const NEVER: Cost = 1 << 62;

/// The alignments of a pattern with the prefixes of a text.
pub(crate) struct GapTable<'a> {
    pub relation: Relation,
    pub pattern: Letters<'a>,
    /// The letters of the pattern that take no edit, and have no gap between them. It may be empty.
    pub exact: Range<usize>,
    pub text: Letters<'a>,
    /// No alignment of interest has more edits.
    pub distance: usize,
}

impl GapTable<'_> {
    /// The fewest gaps of an alignment with the fewest edits, and the longest prefix that has such a one.
    pub(crate) fn fewest(&self) -> (usize, usize) {
        let (m, mut row) = (self.pattern.len(), self.first_row());
        (1..=m).for_each(|i| self.advance(&mut row, i));
        let cells = self.columns(m).rev().map(|j| (row[self.cell(m, j)], j));
        cells.min_by_key(|&(cost, _)| cost).map_or((0, 0), |(cost, j)| ((cost % SUBSTITUTION) as usize, j))
    }

    /// The alignment with all the text, if one is within the distance. Further ties put the gaps leftmost.
    pub(crate) fn align(&self) -> Option<Alignment> {
        let (m, n, width) = (self.pattern.len(), self.text.len(), self.width());
        if m.abs_diff(n) > self.distance {
            return None;
        }
        let stretch = m.isqrt().max(64);
        let (mut row, mut checkpoints) = (self.first_row(), Vec::new());
        for i in 1..=m.saturating_sub(1) / stretch * stretch {
            if (i - 1) % stretch == 0 {
                checkpoints.push((i - 1, row.clone()));
            }
            self.advance(&mut row, i);
        }
        checkpoints.push((checkpoints.len() * stretch, row));

        let (mut i, mut j, mut edits) = (m, n, Vec::new());
        for (base, mut row) in checkpoints.into_iter().rev() {
            let mut rows = row.clone();
            for next in base + 1..=i {
                self.advance(&mut row, next);
                rows.extend(&row);
            }
            let value = |i: usize, j: usize| rows[(i - base) * width + self.cell(i, j)];
            if value(i, j) / SUBSTITUTION > self.distance as Cost {
                return None;
            }
            while i > base || (i == 0 && j > 0) {
                let is_diagonal = i > 0 && j > 0 && value(i - 1, j - 1) + self.pairing(i - 1, j - 1) == value(i, j);
                let is_down = !is_diagonal && i > 0 && value(i - 1, j) + self.skipping_pattern(i - 1) == value(i, j);
                let (from_pattern, from_text) = (is_diagonal || is_down, !is_down);
                (i, j) = (i - usize::from(from_pattern), j - usize::from(from_text));
                if !is_diagonal || self.pairing(i, j) > 0 {
                    let (pattern_char, text_char) =
                        (from_pattern.then(|| self.pattern.at(i)), from_text.then(|| self.text.at(j)));
                    edits.push(Edit { pattern_pos: i, pattern_char, text_pos: j, text_char });
                }
            }
        }
        edits.reverse();
        Some(Alignment::new(0..n, edits))
    }

    /// A row has a cell for each diagonal, and one on either side that is never reached.
    fn width(&self) -> usize {
        2 * self.distance + 3
    }

    fn cell(&self, i: usize, j: usize) -> usize {
        j + self.distance + 1 - i
    }

    fn columns(&self, i: usize) -> Range<usize> {
        i.saturating_sub(self.distance)..(i + self.distance).min(self.text.len()) + 1
    }

    fn first_row(&self) -> Vec<Cost> {
        let mut row = vec![NEVER; self.width()];
        for j in self.columns(0) {
            row[self.cell(0, j)] = self.skipping_text(0).saturating_mul(j as Cost).min(NEVER);
        }
        row
    }

    /// Turns row i − 1 into row i. Cells beyond the text's end go stale, and are never read.
    fn advance(&self, row: &mut [Cost], i: usize) {
        let (down, across) = (self.skipping_pattern(i - 1), self.skipping_text(i));
        for j in self.columns(i) {
            let cell = self.cell(i, j);
            let diagonal = if j > 0 { row[cell] + self.pairing(i - 1, j - 1) } else { NEVER };
            row[cell] = diagonal.min(row[cell + 1] + down).min(row[cell - 1] + across).min(NEVER);
        }
    }

    fn pairing(&self, i: usize, j: usize) -> Cost {
        match self.relation.holds(self.pattern.at(i), self.text.at(j)) {
            true => 0,
            false if self.exact.contains(&i) => NEVER,
            false => SUBSTITUTION,
        }
    }

    fn skipping_pattern(&self, i: usize) -> Cost {
        if self.exact.contains(&i) { NEVER } else { GAP }
    }

    /// The cost of a letter that only the text has, after `i` letters of the pattern. It needs a neighbour there that
    /// is not exact.
    fn skipping_text(&self, i: usize) -> Cost {
        let is_free = |letter: usize| letter < self.pattern.len() && !self.exact.contains(&letter);
        if is_free(i) || i.checked_sub(1).is_some_and(is_free) { GAP } else { NEVER }
    }
}
