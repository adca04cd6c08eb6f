//! P# and T#: a solution read as a pattern and a text of letters and sentinels, behind the PILLAR operations.
//!
//! The two strings are recompressed once, in O(g log n) expected time for g rules. The result has depth O(log n),
//! which is the cost of access, rank and select. Equal substrings have equal parse trees but for O(1) runs of nodes
//! a level, so walking two trees side by side and skipping equal nodes finds a longest common prefix or suffix in
//! O(log n) steps (I, "Longest common extensions with recompression"). No fingerprint is used: answers are exact.
//!
//! Section 4.5 of the paper proves that an xSLP supports every PILLAR operation in O(log n) time
//! (`lem:pillar_on_xslp`). It turns the xSLP into a plain SLP and cites a data structure for those, where this module
//! works on the blocks directly. Only [`ipm`] is slower than the paper's bound.

mod ipm;

use std::ops::Range;

use super::grammar::{Cursor, Grammar, Id};
use super::recompress::{Recompressed, recompress};
use super::{BlockRun, Rule, Solution};
use crate::Progression;
use crate::pillar::{Fragment, Pillar, Side};

/// A letter of P# or T#.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A letter of the input that the equations name.
    Letter(char),
    /// A masked letter, known only by where else it stands.
    Sentinel {
        /// The index of its block's rule.
        block: usize,
        /// Its place in that block.
        offset: usize,
    },
}

impl From<Symbol> for char {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Letter(letter) => letter,
            Symbol::Sentinel { .. } => Self::REPLACEMENT_CHARACTER,
        }
    }
}

/// A stretch of a masked string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    /// One letter that is kept.
    Letter(char),
    /// Consecutive sentinels of one block. Two sentinels are equal if they have the same block and offset.
    Sentinels {
        /// The index of the block's rule in the grammar.
        block: usize,
        /// Where in the block the run starts.
        offset: usize,
        /// How many sentinels it has; at least 1.
        length: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Xslp {
    solution: Solution,
    grammar: Grammar,
    /// The round of recompression that made each rule.
    levels: Vec<u32>,
    /// Of the pattern and of the text.
    roots: [Option<Id>; 2],
    letters: Vec<char>,
    /// Where each block first stands in the alphabet, if it does.
    in_alphabet: Vec<Option<usize>>,
    /// How many positions of each rule hold sentinels.
    masked: Vec<usize>,
}

impl Xslp {
    /// `pattern`, `text` and `alphabet` are strings of `solution`. The last spells `letters`, which must be distinct.
    pub(crate) fn new(solution: Solution, pattern: usize, text: usize, alphabet: usize, letters: &[char]) -> Self {
        let mut in_alphabet = vec![None; solution.blocks().len()];
        let mut position = 0;
        for run in solution.runs(alphabet, 0..u64::MAX) {
            in_alphabet[run.block].get_or_insert(position);
            position += run.length as usize;
        }
        assert_eq!(position, letters.len(), "the alphabet string has one position for each letter");

        let Recompressed { grammar, roots, levels } =
            recompress(&solution.grammar, &[solution.roots[pattern], solution.roots[text]]);
        let mut masked: Vec<usize> = Vec::with_capacity(levels.len());
        for (id, &rule) in grammar.rules().iter().enumerate() {
            masked.push(match rule {
                Rule::Block(length) => in_alphabet[id].map_or(length as usize, |_| 0),
                Rule::Concat(left, right) => masked[left as usize] + masked[right as usize],
                Rule::Power(unit, times) => masked[unit as usize] * times as usize,
            });
        }
        Self { solution, grammar, levels, roots: [roots[0], roots[1]], letters: letters.to_vec(), in_alphabet, masked }
    }

    pub(crate) fn solution(&self) -> &Solution {
        &self.solution
    }

    pub(crate) fn len(&self, side: Side) -> usize {
        self.roots[side as usize].map_or(0, |root| self.length(root))
    }

    pub(crate) fn symbol(&self, side: Side, position: usize) -> Symbol {
        debug_assert!(position < self.len(side));
        let (block, offset) = self.grammar.locate(self.root(side), position as u64);
        let (block, offset) = (block as usize, offset as usize);
        match self.in_alphabet[block] {
            Some(start) => Symbol::Letter(self.letters[start + offset]),
            None => Symbol::Sentinel { block, offset },
        }
    }

    /// How many distinct sentinels the solution has.
    pub(crate) fn sentinels(&self) -> usize {
        self.masked[..self.in_alphabet.len()].iter().sum()
    }

    /// How many positions before `position` hold sentinels.
    pub(crate) fn rank(&self, side: Side, position: usize) -> usize {
        let Some(mut id) = self.roots[side as usize] else { return 0 };
        let (mut position, mut rank) = (position.min(self.length(id)), 0);
        loop {
            // How many copies of which rule lie before the child to descend into.
            let (copies, before, child) = match self.grammar.rule(id) {
                Rule::Block(_) => return rank + position.min(self.masked[id as usize]),
                Rule::Concat(left, right) if position >= self.length(left) => (1, left, right),
                Rule::Concat(left, _) => (0, left, left),
                Rule::Power(unit, _) => (position / self.length(unit), unit, unit),
            };
            position -= copies * self.length(before);
            rank += copies * self.masked[before as usize];
            id = child;
        }
    }

    /// The position of the sentinel that has `rank` others before it.
    pub(crate) fn select(&self, side: Side, mut rank: usize) -> Option<usize> {
        let mut id = self.roots[side as usize].filter(|&root| rank < self.masked[root as usize])?;
        let mut position = 0;
        loop {
            let (copies, before, child) = match self.grammar.rule(id) {
                Rule::Block(_) => return Some(position + rank),
                Rule::Concat(left, right) if rank >= self.masked[left as usize] => (1, left, right),
                Rule::Concat(left, _) => (0, left, left),
                Rule::Power(unit, _) => (rank / self.masked[unit as usize], unit, unit),
            };
            position += copies * self.length(before);
            rank -= copies * self.masked[before as usize];
            id = child;
        }
    }

    /// The symbols in `range`, on demand. Whatever lies outside the string is left out.
    pub(crate) fn runs(&self, side: Side, range: Range<usize>) -> impl Iterator<Item = Run> + use<'_> {
        let runs = self.grammar.runs(self.roots[side as usize], range.start as u64..range.end as u64);
        runs.flat_map(|BlockRun { block, offset, length }| {
            let (offset, length) = (offset as usize, length as usize);
            let letters = self.in_alphabet[block].map(|start| &self.letters[start + offset..][..length]);
            let sentinels = letters.is_none().then_some(Run::Sentinels { block, offset, length });
            letters.into_iter().flatten().map(|&letter| Run::Letter(letter)).chain(sentinels)
        })
    }

    fn root(&self, side: Side) -> Id {
        self.roots[side as usize].expect("a string with a position in it is not empty")
    }

    fn length(&self, id: Id) -> usize {
        self.grammar.length(id) as usize
    }

    /// The length of the longest common prefix, or suffix if not `FORWARD`.
    fn extension<const FORWARD: bool>(&self, a: Fragment, b: Fragment) -> usize {
        let limit = a.len().min(b.len());
        if limit == 0 {
            return 0;
        }
        let seek = |fragment: Fragment| {
            let before = if FORWARD { fragment.start } else { self.len(fragment.side) - fragment.end };
            Cursor::<FORWARD>::seek(&self.grammar, self.root(fragment.side), before as u64)
        };
        let ((mut a, offset), (mut b, other_offset)) = (seek(a), seek(b));
        if offset != other_offset {
            return 0;
        }
        // Counted from the start of the blocks that the cursors are in.
        let (offset, mut matched) = (offset as usize, 0);
        while matched < offset + limit
            && let (Some((x, x_copies)), Some((y, y_copies))) = (a.peek(), b.peek())
        {
            if x == y {
                let copies = x_copies.min(y_copies);
                matched += copies as usize * self.length(x);
                a.skip(copies);
                b.skip(copies);
            } else if !if self.length(x) >= self.length(y) { a.open() } else { b.open() } {
                // The longer is a block, and no other rule as short can start with it.
                break;
            }
        }
        matched.saturating_sub(offset).min(limit)
    }
}

impl Pillar for &Xslp {
    type Letter = Symbol;

    fn whole(&self, side: Side) -> Fragment {
        Fragment::new(side, 0..self.len(side))
    }

    fn access(&mut self, side: Side, position: usize) -> Symbol {
        self.symbol(side, position)
    }

    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize {
        self.extension::<true>(a, b)
    }

    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize {
        self.extension::<false>(a, b)
    }

    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
        ipm::occurrences(self, needle, haystack)
    }
}
