//! The pattern over the text, in columns: a letter that only one of them has faces a gap in the other.

use std::ops::Range;

use proxima_engine::Side;
use proxima_engine::alignment::{Alignment, Op};

/// Columns in which each string either advances letter by letter or stands still.
#[derive(Clone, Copy)]
struct Piece {
    column: usize,
    /// By side: the letters before this piece, and whether it has more.
    before: [usize; 2],
    advances: [bool; 2],
}

pub(crate) struct Layout {
    /// The last is empty and holds the totals.
    pieces: Vec<Piece>,
    /// The column of each edit.
    pub edits: Vec<usize>,
}

impl Layout {
    /// Lays out the positions `text` of a record around an alignment that lies among them.
    pub(crate) fn new(alignment: &Alignment, text: Range<usize>) -> Self {
        let span = alignment.text();
        let ops = alignment.ops().into_iter().map(|(op, count)| (Some(op), count));
        let margins = (span.start.saturating_sub(text.start), text.end.saturating_sub(span.end));
        let mut next = Piece { column: 0, before: [0, span.start - margins.0], advances: [false; 2] };
        let (mut pieces, mut edits) = (Vec::new(), Vec::new());
        for (op, count) in [(None, margins.0)].into_iter().chain(ops).chain([(None, margins.1)]) {
            let advances = [!matches!(op, None | Some(Op::Delete)), op != Some(Op::Insert)];
            pieces.push(Piece { advances, ..next });
            if op.is_some_and(|op| op != Op::Match) {
                edits.extend(next.column..next.column + count);
            }
            next.column += count;
            next.before = [0, 1].map(|side| next.before[side] + count * usize::from(advances[side]));
        }
        pieces.push(next);
        Self { pieces, edits }
    }

    pub(crate) fn len(&self) -> usize {
        self.pieces[self.pieces.len() - 1].column
    }

    /// The position of a string's first letter in or after `column`.
    pub(crate) fn position(&self, side: Side, column: usize) -> usize {
        let piece = self.pieces[self.pieces.partition_point(|piece| piece.column <= column) - 1];
        piece.before[side as usize] + (column - piece.column) * usize::from(piece.advances[side as usize])
    }

    /// The positions of a string's letters in `columns`.
    pub(crate) fn positions(&self, side: Side, columns: &Range<u64>) -> Range<usize> {
        self.position(side, columns.start as usize)..self.position(side, columns.end as usize)
    }

    /// The column of a letter, or the number of columns if the string ends before it.
    pub(crate) fn column(&self, side: Side, position: usize) -> u64 {
        let after = self.pieces.partition_point(|piece| piece.before[side as usize] <= position);
        let piece = self.pieces[after.max(1) - 1];
        (piece.column + position.saturating_sub(piece.before[side as usize])).min(self.len()) as u64
    }

    /// The columns from the first of these letters to the last.
    pub(crate) fn columns(&self, side: Side, positions: Range<usize>) -> Range<u64> {
        let start = self.column(side, positions.start);
        start..if positions.is_empty() { start } else { self.column(side, positions.end - 1) + 1 }
    }
}
