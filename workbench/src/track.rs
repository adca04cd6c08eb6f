//! The cells in which a masked or solved string is drawn, at any zoom.

use std::ops::Range;

/// What a cell holds. A cell of many letters takes the first of these that any of them has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paint {
    /// A letter that is kept because its component is red: an alignment of S edits one of its letters.
    Red,
    /// A letter that is kept because its component is in the cover: the paper's, or what trimming leaves of it.
    Cover,
    /// A letter of the string D, in which a window's equations spell what the run learned.
    Known,
    /// Sentinels of the block with this number.
    Block(usize),
    /// Sentinels of several blocks.
    Blocks,
    /// Text that no alignment of S reaches.
    Unused,
    /// The other string has a letter here, and this one has none.
    Gap,
    /// Before the string's start or after its end.
    Outside,
}

/// One or more neighbouring columns of a track.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// The columns that the cell stands for.
    pub columns: Range<u64>,
    /// What they hold.
    pub paint: Paint,
    /// What most of them hold. Zoomed out, a cell with one kept letter among many sentinels has both.
    pub mostly: Paint,
    /// Whether a copy of the block begins here.
    pub opens: bool,
    /// The input's letter, kept or not, if the cell is one column and the letter is known.
    pub letter: Option<char>,
    /// The 0-based position of the cell's first letter, in the pattern or in the record.
    pub position: Option<u64>,
    /// Whether it holds a letter of the chosen component, or of the last equation applied.
    pub lit: bool,
}

impl Cell {
    pub(crate) fn new(columns: Range<u64>, paint: Paint) -> Self {
        Self { columns, paint, mostly: paint, opens: false, letter: None, position: None, lit: false }
    }

    /// Paints the cell from the block and offset of each run of sentinels in it. At the border of two blocks the
    /// one that begins is shown, so that a long block is not hidden among its neighbours.
    pub(crate) fn paint_blocks(&mut self, runs: impl Iterator<Item = (usize, u64)>) {
        const LOOKED_AT: usize = 3;
        let runs: Vec<_> = runs.take(LOOKED_AT).collect();
        match runs[..] {
            [(block, offset)] | [_, (block, offset)] => (self.paint, self.opens) = (Paint::Block(block), offset == 0),
            [(block, _), ..] if runs.iter().all(|run| run.0 == block) => self.paint = Paint::Block(block),
            [] => {}
            _ => self.paint = Paint::Blocks,
        }
        self.mostly = self.paint;
    }
}
