//! The canonical alignment for large distances, and for letters that match without being equal.
//!
//! An alignment of cost d stays within a band of d + 1 diagonals (Ukkonen, "Algorithms for approximate string
//! matching", 1985), which bit vectors fill in O(n⌈d/64⌉) time. Only every √n-th column is kept, and the traceback
//! recomputes one stretch at a time, so the space is O(√n⌈d/64⌉). It breaks ties as the wavefront does.
//!
//! The result is what Section 3.1 of the paper calls edit information: the position and letters of each edit
//! (`def:edinfo`). The paper takes any optimal alignment, and does not use this method.

use super::myers::{Block, Carry, Profile, ROWS};
use super::{Alignment, Edit, Relation};
use crate::Letters;

/// Aligns all of `pattern` onto all of `text`. The band starts from `hint` and doubles until it holds the answer.
pub(super) fn align(relation: Relation, pattern: Letters, text: Letters, hint: usize) -> Alignment {
    let (m, n) = (pattern.len(), text.len());
    let profile = Profile::new(relation, pattern.iter());
    let stretch = n.isqrt().max(ROWS);
    let mut cap = hint.clamp(m.abs_diff(n), m.max(n));
    let (band, checkpoints, mut cost) = loop {
        let band = Band { profile: &profile, text, above: (cap + n - m) / 2, below: (cap + m - n) / 2 };
        let (mut column, mut checkpoints) = (band.first_column(), Vec::new());
        while column.index < n {
            if column.index % stretch == 0 {
                checkpoints.push(column.clone());
            }
            band.advance(&mut column);
        }
        match band.value(&column, m) {
            Some(cost) if cost <= cap => break (band, checkpoints, cost),
            _ => cap = 2 * cap + 1,
        }
    };

    let mut edits = Vec::with_capacity(cost);
    let (mut i, mut j) = (m, n);
    let mut step = |i: &mut usize, j: &mut usize, (from_pattern, from_text): (bool, bool)| {
        (*i, *j) = (*i - usize::from(from_pattern), *j - usize::from(from_text));
        let (pattern_char, text_char) = (from_pattern.then(|| pattern.at(*i)), from_text.then(|| text.at(*j)));
        edits.push(Edit { pattern_pos: *i, pattern_char, text_pos: *j, text_char });
    };
    for mut column in checkpoints.into_iter().rev() {
        let base = column.index;
        let mut columns = vec![column.clone()];
        while column.index < j {
            band.advance(&mut column);
            columns.push(column.clone());
        }
        while j > base {
            if i > 0 && relation.holds(pattern.at(i - 1), text.at(j - 1)) {
                (i, j) = (i - 1, j - 1);
                continue;
            }
            cost -= 1;
            let from_above = |column: usize| i > 0 && band.value(&columns[column - base], i - 1) == Some(cost);
            let way = if from_above(j - 1) {
                (true, true)
            } else if from_above(j) {
                (true, false)
            } else {
                (false, true)
            };
            step(&mut i, &mut j, way);
        }
    }
    while i > 0 {
        step(&mut i, &mut j, (true, false));
    }
    edits.reverse();
    Alignment::new(0..n, edits)
}

/// The cells of column j from row j − `above` to row j + `below`, rounded out to whole blocks.
struct Band<'a> {
    profile: &'a Profile,
    text: Letters<'a>,
    above: usize,
    below: usize,
}

#[derive(Clone)]
struct Column {
    index: usize,
    first: usize,
    blocks: Vec<Block>,
}

impl Band<'_> {
    fn first_column(&self) -> Column {
        let mut column = Column { index: 0, first: 0, blocks: Vec::new() };
        self.extend(&mut column);
        column
    }

    /// Adds the blocks that the next column will need.
    fn extend(&self, column: &mut Column) {
        let needed = (column.index + 1 + self.below).min(self.profile.len()).div_ceil(ROWS);
        for index in column.first + column.blocks.len()..needed {
            let above = column.blocks.last().map_or(0, |block| block.score);
            column.blocks.push(Block::rising_to(above + self.profile.height(index)));
        }
    }

    fn advance(&self, column: &mut Column) {
        if (column.first + 1) * ROWS + self.above < column.index {
            column.blocks.remove(0);
            column.first += 1;
        }
        let (matches, mut carry) = (self.profile.matches(self.text.at(column.index)), Carry::GAP);
        for (block, index) in column.blocks.iter_mut().zip(column.first..) {
            carry = block.advance(matches[index], carry, self.profile.height(index));
        }
        column.index += 1;
        self.extend(column);
    }

    /// The cost of some alignment of `row` letters of the pattern; the least, if the cell is on an optimal path.
    fn value(&self, column: &Column, row: usize) -> Option<usize> {
        let Some(row) = row.checked_sub(1) else { return Some(column.index) };
        let block = column.blocks.get((row / ROWS).checked_sub(column.first)?)?;
        Some(block.value(row % ROWS, self.profile.height(row / ROWS)))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::pillar::{Pillar, Side, Slices};
    use crate::{Metric, testing};

    fn agrees_with_the_wavefront(pattern: &[u8], text: &[u8], hint: usize) {
        let mut strings = Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) };
        let (x, y) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
        let expected = crate::alignment::align(&mut strings, x, y, usize::MAX);
        assert_eq!(Some(align(Relation::Equal, strings.pattern, strings.text, hint)), expected);
    }

    #[test]
    fn all_tiny_strings_get_the_canonical_alignment() {
        let strings = testing::all_strings(b"AC", 5);
        for pattern in &strings {
            strings.iter().for_each(|text| agrees_with_the_wavefront(pattern, text, 0));
        }
    }

    #[test]
    fn long_strings_get_the_canonical_alignment_whatever_the_hint() {
        let mut rng = testing::rng(1);
        for m in [63, 64, 65, 128, 129, 300, 700].repeat(12) {
            let alphabet = if rng.random() { &b"ACGT"[..] } else { b"AAAAAC" };
            let pattern = testing::random(&mut rng, alphabet, m);
            let (edits, cut) = (rng.random_range(0..m / 2), rng.random_range(0..3) * m / 4);
            let text = testing::mutate(&mut rng, &pattern[cut..], edits, Metric::Edit);
            let distance = testing::edit_distance(&pattern, &text);
            agrees_with_the_wavefront(&pattern, &text, distance);
            agrees_with_the_wavefront(&text, &pattern, distance / 3);
        }
    }

    #[test]
    fn an_ambiguity_code_is_no_edit() {
        let alignment = align(Relation::Iupac, Letters::Narrow(b"GRTYCA"), Letters::Narrow(b"GATCGA"), 1);
        assert_eq!(alignment.cigar(), "4=1X1=");
    }
}
