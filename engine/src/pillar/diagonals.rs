//! The edit distance from every start in a block, by one backward run of Landau and Vishkin (CKW20's `Verify`).
//!
//! Diagonal g holds the cells that put pattern row i at text position i + g, so start t is row 0 of diagonal t. For
//! each cost and diagonal the table keeps the topmost row from which the rest of the pattern can be finished at that
//! cost. A block of b starts takes O((b + k)·k) LCP operations, and the end of each occurrence O(k) more.
//!
//! It is the verification step of our matcher for edits, which stands in for the one that the paper cites in
//! Section 3.3 (`thm:edalg`).

use std::ops::Range;

use super::{Fragment, Pillar};
use crate::progression::Occurrence;

const UNREACHED: isize = isize::MAX / 2;

pub(crate) struct Diagonals {
    pattern: Fragment,
    text: Fragment,
    starts: Range<usize>,
    k: usize,
    /// One row a cost, each holding the diagonals from `starts.start - k` to `starts.end + k`.
    top: Vec<isize>,
}

impl Diagonals {
    /// `starts` are offsets into `text`.
    pub(crate) fn new(
        strings: &mut impl Pillar,
        pattern: Fragment,
        text: Fragment,
        starts: Range<usize>,
        k: usize,
    ) -> Self {
        let k = k.min(pattern.len());
        let (m, n, width) = (pattern.len() as isize, text.len() as isize, starts.len() + 2 * k);
        let mut top = vec![UNREACHED; width * (k + 1)];
        for cost in 0..=k {
            // A diagonal further out cannot get back to the block with the cost that is left.
            for slot in cost..width - cost {
                let diagonal = (starts.start + slot) as isize - k as isize;
                let at = cost * width + slot;
                let row = match cost {
                    0 => m,
                    _ => (top[at - width] - 1).min(top[at - width - 1] - 1).min(top[at - width + 1]),
                };
                let row = row.max(0).max(-diagonal);
                if row <= m.min(n - diagonal) {
                    let matched = strings.lcs(pattern.take(row as usize), text.take((row + diagonal) as usize));
                    top[at] = row - matched as isize;
                }
            }
        }
        Self { pattern, text, starts, k, top }
    }

    fn top(&self, cost: usize, diagonal: isize) -> isize {
        let slot = diagonal + self.k as isize - self.starts.start as isize;
        self.top[cost * (self.starts.len() + 2 * self.k) + slot as usize]
    }

    /// The starts within distance k, in order, each with its distance.
    pub(crate) fn distances(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> + '_ {
        let within = self.starts.clone().filter(|&start| self.top(self.k, start as isize) == 0);
        within.filter_map(|start| Some((start, (0..=self.k).find(|&cost| self.top(cost, start as isize) == 0)?)))
    }

    /// Where the alignment that gets furthest from the pattern's end was stopped, at each cost up to k: so many letters
    /// of the pattern and of the text were left. It is empty if the text has no room for any alignment.
    pub(crate) fn obstacles(&self) -> Vec<(usize, usize)> {
        let diagonals = self.starts.clone().map(|start| start as isize);
        let furthest = diagonals.min_by_key(|&diagonal| self.top(self.k, diagonal));
        let Some(mut diagonal) = furthest.filter(|&diagonal| self.top(self.k, diagonal) != UNREACHED) else {
            return Vec::new();
        };
        let mut obstacles = Vec::new();
        for cost in (0..=self.k).rev() {
            let row = self.top(cost, diagonal);
            obstacles.push((row as usize, (row + diagonal) as usize));
            if let Some(cheaper) = cost.checked_sub(1) {
                // The edit that leads furthest, as in the table: those from the left take a letter of the pattern.
                let arrival = |from: isize| self.top(cheaper, from) - isize::from(from <= diagonal);
                let sources = [diagonal, diagonal - 1, diagonal + 1].into_iter();
                diagonal = sources.min_by_key(|&from| arrival(from)).unwrap_or(diagonal);
            }
        }
        obstacles
    }

    /// Completes an item of [`Self::distances`] with the largest end that reaches the distance.
    ///
    /// Optimal paths that cross can swap their tails, so the one that keeps furthest right ends last.
    pub(crate) fn occurrence(&self, strings: &mut impl Pillar, (start, distance): (usize, usize)) -> Occurrence {
        let (m, n) = (self.pattern.len(), self.text.len());
        let (mut row, mut column) = (0, start);
        for left in (0..distance).rev() {
            let matched = strings.lcp(self.pattern.skip(row), self.text.skip(column));
            (row, column) = (row + matched, column + matched);
            let diagonal = column as isize - row as isize;
            if column < n && self.top(left, diagonal + 1) <= row as isize {
                column += 1;
            } else if row < m {
                column += usize::from(column < n && self.top(left, diagonal) <= row as isize + 1);
                row += 1;
            }
        }
        Occurrence { start, end: n.min(column + m - row), distance }
    }
}
