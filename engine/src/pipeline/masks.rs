//! The masked strings P# and T#, for reading.
//!
//! Section 5.2.2 of the paper defines them for mismatches (`def:psh`), and Section 6.2.3 for edits (`def:pt_hash_ed`).

use std::ops::Range;

use crate::Side;
use crate::equations::{Run, Solution, Xslp};

/// A pattern and a window of text in which some letters are replaced by sentinels.
///
/// Positions of the text are those of the record. Whatever part of a range lies outside the window is left out.
/// The strings are held as a grammar and never expanded, so a count takes O(log m) time.
#[derive(Clone, Debug)]
pub struct Masks {
    /// In positions of the window.
    pub(crate) strings: Xslp,
    /// Where the window starts in the record.
    origin: usize,
}

impl Masks {
    pub(super) fn new(strings: Xslp, origin: usize) -> Self {
        Self { strings, origin }
    }

    /// All the positions of a string.
    pub fn span(&self, side: Side) -> Range<usize> {
        let origin = if side == Side::Text { self.origin } else { 0 };
        origin..origin + self.strings.len(side)
    }

    /// The letters and sentinels at these positions, in order.
    pub fn runs(&self, side: Side, positions: Range<usize>) -> impl Iterator<Item = Run> + use<'_> {
        self.strings.runs(side, self.inside(side, positions))
    }

    /// How many of these positions hold sentinels.
    pub fn masked(&self, side: Side, positions: Range<usize>) -> usize {
        let Range { start, end } = self.inside(side, positions);
        self.strings.rank(side, end) - self.strings.rank(side, start)
    }

    /// How many of these positions keep their letters.
    pub fn kept(&self, side: Side, positions: Range<usize>) -> usize {
        self.inside(side, positions.clone()).len() - self.masked(side, positions)
    }

    /// The grammar: the universal solution of the equations. A sentinel's block is one of its rules.
    pub fn grammar(&self) -> &Solution {
        self.strings.solution()
    }

    /// The same positions, counted from the start of the string and cut to it.
    pub(super) fn inside(&self, side: Side, positions: Range<usize>) -> Range<usize> {
        let span = self.span(side);
        let start = positions.start.clamp(span.start, span.end);
        start - span.start..positions.end.clamp(start, span.end) - span.start
    }
}
