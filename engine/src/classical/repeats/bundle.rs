//! Many diagonals that fare alike, in constant space.
//!
//! In a repeat of period q, diagonals that are q apart tend to be stopped by the same thing: a flaw of the pattern, at
//! one row, or a flaw of the text, at one column. Each operation here works on the first diagonal, and cuts the bundle
//! down to those for which the runs prove the same result.

use super::jumps::Jumps;

const UNREACHED: isize = isize::MAX / 4;

/// What stays the same from one diagonal of a bundle to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Anchor {
    Row,
    /// So the cells rise.
    Column,
}

/// A cell on one diagonal, and on each that follows it by a multiple of the period.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bundle {
    /// The row on the first diagonal.
    pub row: isize,
    pub anchor: Anchor,
    /// Its diagonals are less than this far from the first, so it is at least 1.
    pub span: isize,
}

impl Bundle {
    pub(super) const NOWHERE: Self = Self::at(UNREACHED);

    /// One row of every diagonal.
    pub(super) const fn at(row: isize) -> Self {
        Self { row, anchor: Anchor::Row, span: UNREACHED }
    }

    #[inline]
    pub(super) fn within(self, span: isize) -> Self {
        Self { span: self.span.min(span), ..self }
    }

    #[inline]
    pub(super) fn unbounded(self) -> Self {
        Self { span: UNREACHED, ..self }
    }

    /// The same from `offset` diagonals further on.
    #[inline]
    pub(super) fn skip(self, offset: isize) -> Self {
        let row = if self.anchor == Anchor::Column { self.row - offset } else { self.row };
        Self { row, span: self.span - offset, ..self }
    }

    /// Whether it is as high as `other` or higher, and the span of both in which that answer holds.
    #[inline]
    pub(super) fn reaches(self, other: Self) -> (bool, isize) {
        let (below, span) = (self.row - other.row, self.span.min(other.span));
        match (self.anchor, other.anchor) {
            (Anchor::Column, Anchor::Row) if below > 0 => (false, span.min(below)),
            (Anchor::Row, Anchor::Column) if below <= 0 => (true, span.min(1 - below)),
            _ => (below <= 0, span),
        }
    }

    #[inline]
    pub(super) fn higher(self, other: Self) -> Self {
        let (is_higher, span) = self.reaches(other);
        Self { span, ..if is_higher { self } else { other } }
    }

    /// Follows the matches upwards.
    #[inline]
    pub(super) fn slide_up(self, jumps: &mut Jumps, diagonal: isize) -> Self {
        let stop = jumps.up(self.row, diagonal);
        Self { row: stop, ..self.alike_up(jumps, diagonal, stop).unwrap_or(self.within(1)) }
    }

    /// Follows the matches downwards.
    #[inline]
    pub(super) fn slide_down(self, jumps: &mut Jumps, diagonal: isize) -> Self {
        let stop = jumps.down(self.row, diagonal);
        Self { row: stop, ..self.alike_down(jumps, diagonal, stop).unwrap_or(self.within(1)) }
    }

    /// Diagonals that share a row meet the same letters while they are all in one run of the text. They leave it at one
    /// column, and from there meet the same letters while they are all in one run of the pattern. And so on, in turns.
    #[inline]
    fn alike_up(mut self, jumps: &Jumps, diagonal: isize, stop: isize) -> Option<Self> {
        let period = jumps.period as isize;
        while self.span > period {
            self = match self.anchor {
                Anchor::Row if self.row == 0 => break,
                Anchor::Row => {
                    let run = jumps.text_run(self.row - 1, diagonal)?;
                    let inside = self.within(run.end - self.row + 1);
                    if run.start < stop.max(1) {
                        return Some(inside);
                    }
                    // Later diagonals have further to go, over more copies of a period that the first has matched.
                    let ours = jumps.pattern_run(run.start + period - 1)?;
                    if self.row - run.start < period || ours.start >= run.start {
                        return None;
                    }
                    Self { row: run.start, anchor: Anchor::Column, ..inside.within(run.start - ours.start + 1) }
                }
                Anchor::Column => {
                    let run = jumps.pattern_run(self.row - 1)?;
                    if run.start < stop {
                        return Some(self.within(stop - run.start));
                    }
                    Self { row: run.start, anchor: Anchor::Row, ..self.within(self.row - run.start + 1) }
                }
            };
        }
        Some(self)
    }

    /// The same downwards, where it is in a run of the pattern that later diagonals have further to go.
    #[inline]
    fn alike_down(mut self, jumps: &Jumps, diagonal: isize, stop: isize) -> Option<Self> {
        let (period, m) = (jumps.period as isize, jumps.pattern.len() as isize);
        while self.span > period {
            self = match self.anchor {
                Anchor::Row if self.row == m => break,
                Anchor::Row => {
                    let run = jumps.text_run(self.row, diagonal)?;
                    if stop < run.end {
                        return Some(self.within(run.end - stop));
                    }
                    Self { row: run.end, anchor: Anchor::Column, ..self.within(run.end - self.row + 1) }
                }
                Anchor::Column => {
                    let run = jumps.pattern_run(self.row)?;
                    let inside = self.within(self.row - run.start + 1);
                    if stop < run.end {
                        return Some(inside);
                    }
                    let theirs = jumps.text_run(run.end - period, diagonal)?;
                    if run.end - self.row < period || theirs.end <= run.end {
                        return None;
                    }
                    Self { row: run.end, anchor: Anchor::Row, ..inside.within(theirs.end - run.end + 1) }
                }
            };
        }
        Some(self)
    }
}
