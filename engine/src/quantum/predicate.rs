//! The predicates that a circuit can evaluate in superposition, and the sets that they mark.
//!
//! They are data rather than closures, so that no algorithm gets to see a letter on the way.

use std::ops::Range;

use rand::RngExt;

use super::{Coins, Oracle};
use crate::Letters;
use crate::pillar::{Fragment, Side, Slices};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Predicate<'c> {
    /// Marks i if the two fragments differ at offset i.
    Differ(Fragment, Fragment),
    /// Marks i if the fragment has each column's letter at i plus that column's offset.
    Shows(Fragment, &'c [(usize, char)]),
    /// With a width w, marks r·w + i if row r's text shows its columns at i.
    ShowsRow(&'c [Row], usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub text: Fragment,
    pub columns: Vec<(usize, char)>,
}

impl Row {
    fn shows(&self) -> Predicate<'_> {
        Predicate::Shows(self.text, &self.columns)
    }
}

impl Predicate<'_> {
    #[inline]
    pub(super) fn evaluate(self, index: usize, mut read: impl FnMut(Side, usize) -> char) -> bool {
        let (text, columns, index) = match self {
            Self::Differ(a, b) => return read(a.side, a.start + index) != read(b.side, b.start + index),
            Self::Shows(text, columns) => (text, columns, index),
            Self::ShowsRow(rows, width) => (rows[index / width].text, &rows[index / width].columns[..], index % width),
        };
        columns.iter().all(|&(offset, letter)| read(text.side, text.start + index + offset) == letter)
    }

    /// The queries of one evaluation over `indices`, in the worst case.
    pub(super) fn reads(self, oracle: &Oracle<'_>, indices: &Range<usize>) -> u64 {
        let unknown = |fragment: Fragment| u64::from(!oracle.knows(fragment.slice(indices.clone())));
        match self {
            Self::Differ(a, b) => unknown(a) + unknown(b),
            Self::Shows(text, columns) => columns.iter().map(|&(offset, _)| unknown(text.skip(offset))).sum(),
            Self::ShowsRow(rows, width) => {
                rows.iter().map(|row| row.shows().reads(oracle, &(0..width))).max().unwrap_or(0)
            }
        }
    }

    /// The truth at the 64 indices from `index`, if the letters are bytes.
    fn word(self, strings: &Slices<'_>, index: usize) -> Option<u64> {
        let bytes = |fragment: Fragment, offset: usize| match strings.side(fragment.side) {
            Letters::Narrow(letters) => letters[fragment.start + index + offset..].first_chunk::<64>(),
            Letters::Wide(_) => None,
        };
        match self {
            Self::Differ(a, b) => Some(differences(bytes(a, 0)?, bytes(b, 0)?)),
            Self::Shows(text, columns) => columns.iter().try_fold(u64::MAX, |word, &(offset, letter)| match word {
                0 => Some(0),
                _ => Some(word & !differences(bytes(text, offset)?, &[u8::try_from(letter).ok()?; 64])),
            }),
            Self::ShowsRow(rows, width) => rows[index / width].shows().word(strings, index % width),
        }
    }

    /// How many indices from `index` on are consecutive positions of one string.
    fn stride(self, index: usize) -> usize {
        match self {
            Self::ShowsRow(_, width) => width - index % width,
            _ => usize::MAX,
        }
    }
}

/// Bit i is set if byte i differs.
#[inline]
fn differences(a: &[u8; 64], b: &[u8; 64]) -> u64 {
    const LOW: u64 = u64::from_le_bytes([0x7f; 8]);
    const GATHER: u64 = 0x0102_0408_1020_4080;
    a.as_chunks().0.iter().zip(b.as_chunks().0).rev().fold(0, |word, (&x, &y)| {
        let difference = u64::from_le_bytes(x) ^ u64::from_le_bytes(y);
        let nonzero = (((difference & LOW) + LOW) | difference) & !LOW;
        word << 8 | (nonzero >> 7).wrapping_mul(GATHER) >> 56
    })
}

/// The marked indices of a range. The device works them out at classical speed, and never shows them.
#[derive(Clone, Debug)]
pub(super) struct Marks {
    /// The index of the first bit.
    base: usize,
    words: Vec<u64>,
    indices: Range<usize>,
    count: usize,
}

impl Marks {
    pub(super) fn new(strings: &Slices<'_>, predicate: Predicate<'_>, indices: Range<usize>) -> Self {
        let (mut words, mut first) = (vec![0; indices.len() / 64 + 2], indices.start);
        while first < indices.end {
            let length = (indices.end - first).min(predicate.stride(first)).min(64);
            let word = predicate.word(strings, first).unwrap_or_else(|| {
                let holds = |bit| predicate.evaluate(first + bit, |side, at| strings.side(side).at(at));
                (0..length).fold(0, |word, bit| word | u64::from(holds(bit)) << bit)
            });
            let (word, bit) = (word & u64::MAX >> (64 - length), first - indices.start);
            words[bit / 64] |= word << (bit % 64);
            words[bit / 64 + 1] |= word.unbounded_shr(64 - bit as u32 % 64);
            first += length;
        }
        let count = words.iter().map(|word| word.count_ones() as usize).sum();
        Self { base: indices.start, words, indices, count }
    }

    /// `size` indices, none of them marked.
    pub(super) fn none(size: usize) -> Self {
        Self { base: 0, words: vec![0; size / 64 + 2], indices: 0..size, count: 0 }
    }

    pub(super) fn set(&mut self, index: usize) {
        self.count += usize::from(!self.contains(index));
        self.words[(index - self.base) / 64] |= 1 << ((index - self.base) % 64);
    }

    pub(super) fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn contains(&self, index: usize) -> bool {
        self.words[(index - self.base) / 64] >> ((index - self.base) % 64) & 1 == 1
    }

    /// Unmarks a range.
    pub(super) fn clear(&mut self, range: Range<usize>) {
        let (start, end) = (range.start - self.base, range.end - self.base);
        for at in start / 64..end.div_ceil(64) {
            let from = |bit: usize| u64::MAX.unbounded_shl(bit.saturating_sub(64 * at).min(64) as u32);
            let cleared = self.words[at] & from(start) & !from(end);
            self.words[at] ^= cleared;
            self.count -= cleared.count_ones() as usize;
        }
    }

    /// Narrows the search to a part of its range.
    pub(super) fn restrict(&mut self, indices: Range<usize>) {
        self.clear(self.indices.start..indices.start);
        self.clear(indices.end..self.indices.end);
        self.indices = indices;
    }

    /// A uniformly random marked index. There is one.
    pub(super) fn draw_marked(&self, coins: &mut Coins) -> usize {
        if self.count * 64 >= self.indices.len() {
            return self.draw(coins, |index| self.contains(index));
        }
        let mut rank = coins.random_range(0..self.count);
        let mut at = (self.indices.start - self.base) / 64;
        while let Some(left) = rank.checked_sub(self.words[at].count_ones() as usize) {
            (rank, at) = (left, at + 1);
        }
        let word = (0..rank).fold(self.words[at], |word, _| word & (word - 1));
        self.base + 64 * at + word.trailing_zeros() as usize
    }

    /// A uniformly random unmarked index that is not `excluded`. There is one.
    pub(super) fn draw_unmarked(&self, coins: &mut Coins, excluded: impl Fn(usize) -> bool) -> usize {
        self.draw(coins, |index| !self.contains(index) && !excluded(index))
    }

    fn draw(&self, coins: &mut Coins, wanted: impl Fn(usize) -> bool) -> usize {
        loop {
            let index = coins.random_range(self.indices());
            if wanted(index) {
                return index;
            }
        }
    }
}
