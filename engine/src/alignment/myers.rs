//! Columns of the edit-distance table as bit vectors (Myers, "A fast bit-vector algorithm for approximate string
//! matching based on dynamic programming", 1999).
//!
//! Neighbouring cells differ by −1, 0 or +1, so 64 rows of a column fit in two words and advance by one letter of the
//! text in O(1). The variables keep that paper's names: `p` and `m` for plus and minus, `v` and `h` for the direction.
//!
//! A table of m rows and n columns takes O(n⌈m/64⌉) time. The paper that the quantum engine follows does not use this
//! method.

use rustc_hash::FxHashMap;

use super::Relation;

pub(crate) const ROWS: usize = u64::BITS as usize;

/// For each letter of the text, the rows of the pattern that it matches.
#[derive(Debug)]
pub(crate) struct Profile {
    m: usize,
    words: usize,
    /// Which words of `masks` are each letter's. The letters that match nothing share the first.
    narrow: Box<[u16; 256]>,
    masks: Vec<u64>,
    wide: FxHashMap<char, Vec<u64>>,
}

impl Profile {
    pub(crate) fn new(relation: Relation, pattern: impl ExactSizeIterator<Item = char>) -> Self {
        let (m, words) = (pattern.len(), pattern.len().div_ceil(ROWS));
        let (mut narrow, mut masks, mut wide) = (Box::new([0; 256]), vec![0; words], FxHashMap::default());
        for (row, letter) in pattern.enumerate() {
            for text in relation.matching(letter) {
                let mask = match narrow.get_mut(text as usize) {
                    None => &mut wide.entry(text).or_insert_with(|| vec![0; words])[..],
                    Some(index) => {
                        if *index == 0 {
                            *index = (masks.len() / words) as u16;
                            masks.resize(masks.len() + words, 0);
                        }
                        &mut masks[usize::from(*index) * words..]
                    }
                };
                mask[row / ROWS] |= 1 << (row % ROWS);
            }
        }
        Self { m, words, narrow, masks, wide }
    }

    /// The length of the pattern.
    pub(crate) fn len(&self) -> usize {
        self.m
    }

    pub(crate) fn blocks(&self) -> usize {
        self.words
    }

    /// How many rows block `index` has.
    #[inline]
    pub(crate) fn height(&self, index: usize) -> usize {
        (self.m - index * ROWS).min(ROWS)
    }

    /// One word for each block, and possibly more after them.
    #[inline]
    pub(crate) fn matches(&self, letter: char) -> &[u64] {
        match self.narrow.get(letter as usize) {
            Some(&index) => &self.masks[usize::from(index) * self.words..],
            None => self.wide.get(&letter).unwrap_or(&self.masks),
        }
    }
}

/// How a row changes from one column to the next. Each field is 0 or 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carry {
    pub plus: u64,
    pub minus: u64,
}

impl Carry {
    /// The top row of a search, in which a match may begin anywhere.
    pub(crate) const FREE: Self = Self { plus: 0, minus: 0 };
    /// The top row of a global alignment. Above a band it overestimates, which is harmless.
    pub(crate) const GAP: Self = Self { plus: 1, minus: 0 };
}

/// Up to 64 rows of one column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pv: u64,
    mv: u64,
    /// The value in the last row.
    pub score: usize,
}

impl Block {
    /// Rows that each cost one more than the row above.
    pub(crate) fn rising_to(score: usize) -> Self {
        Self { pv: !0, mv: 0, score }
    }

    /// Moves to the next column, given the change in the row above; returns the change in the last of `height` rows.
    #[inline(always)]
    pub(crate) fn advance(&mut self, eq: u64, above: Carry, height: usize) -> Carry {
        let Self { pv, mv, .. } = *self;
        let xv = eq | mv;
        let eq = eq | above.minus;
        let xh = ((eq & pv).wrapping_add(pv) ^ pv) | eq;
        let (ph, mh) = (mv | !(xh | pv), pv & xh);
        let below = Carry { plus: ph >> (height - 1) & 1, minus: mh >> (height - 1) & 1 };
        let (ph, mh) = (ph << 1 | above.plus, mh << 1 | above.minus);
        *self =
            Self { pv: mh | !(xv | ph), mv: ph & xv, score: self.score + below.plus as usize - below.minus as usize };
        below
    }

    /// The value in the 0-based `row` of a block of `height` rows.
    pub(crate) fn value(&self, row: usize, height: usize) -> usize {
        let lower = (u64::MAX >> (ROWS - height)) & (!1 << row);
        self.score + (self.mv & lower).count_ones() as usize - (self.pv & lower).count_ones() as usize
    }
}
