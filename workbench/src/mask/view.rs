//! The tracks of the Mask view.

use std::ops::Range;

use proxima_engine::Side;
use proxima_engine::alignment::{Alignment, Edit};
use proxima_engine::equations::Run;

use super::state::MaskState;
use crate::layout::Layout;
use crate::{Blank, Cell, Demo, MaskKind, Paint, Viewport, Workbench};

/// An alignment of S, in columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The columns of the whole pattern: one end of the alignment's ribbon.
    pub pattern: Range<u64>,
    /// The columns of the text that it is aligned onto: the other end.
    pub text: Range<u64>,
    /// For each edit in order, its column in the pattern and its column in the text.
    pub edits: Vec<(u64, u64)>,
    /// For each edit, the string that has no letter in it, if one has none. Its column is then that of its next letter.
    pub gaps: Vec<Option<Side>>,
    /// The 0-based start in the record.
    pub start: usize,
}

impl Member {
    pub(super) fn new(alignment: &Alignment, layout: &Layout) -> Self {
        let column = |side, position| layout.column(side, position).min(layout.len().saturating_sub(1) as u64);
        let gap = |edit: &Edit| match (edit.pattern_char, edit.text_char) {
            (None, _) => Some(Side::Pattern),
            (_, None) => Some(Side::Text),
            _ => None,
        };
        let edits = alignment.edits().iter();
        Self {
            pattern: layout.columns(Side::Pattern, 0..layout.position(Side::Pattern, layout.len())),
            text: layout.columns(Side::Text, alignment.text()),
            edits: edits
                .map(|edit| (column(Side::Pattern, edit.pattern_pos), column(Side::Text, edit.text_pos)))
                .collect(),
            gaps: alignment.edits().iter().map(gap).collect(),
            start: alignment.text().start,
        }
    }
}

/// The masks of one window. Both strings share one axis of columns, on which the pattern lies over the selected hit.
#[derive(Clone, Copy)]
pub struct Mask<'a> {
    pub(super) state: &'a MaskState,
}

impl Workbench {
    /// The Mask view.
    pub fn mask(&self) -> Result<Mask<'_>, Blank> {
        self.hits().map_err(|blank| Blank { text: format!("{} A mask needs a hit.", blank.text), ..blank })?;
        self.trace()?;
        let missed = "The quantum run found no hit in this window, so it made no mask. Another seed may.";
        let state = self.mask.as_ref().ok_or_else(|| Blank::new(missed).offering(Demo::LongRead))?;
        Ok(Mask { state })
    }
}

impl<'a> Mask<'a> {
    /// The visible columns.
    pub fn viewport(&self) -> Viewport {
        self.state.viewport
    }

    /// The chosen string and column.
    pub fn cursor(&self) -> (Side, u64) {
        self.state.cursor
    }

    /// The alignments of S, in the order in which the run added them.
    pub fn members(&self) -> &'a [Member] {
        &self.state.basis.members
    }

    /// How many of them are in use.
    pub fn members_shown(&self) -> usize {
        self.state.wanted.members
    }

    /// The kind of mask on show. It is `None` if the run has no cover, so that there is no choice.
    pub fn kind(&self) -> Option<MaskKind> {
        self.state.basis.has_cover.then_some(self.state.layer.kind)
    }

    /// The name of a masked string, such as `P#`.
    pub fn name(&self, side: Side) -> &'static str {
        let names = match self.kind() {
            Some(MaskKind::SAlone) => ["P§", "T§"],
            Some(MaskKind::Trimmed) => ["P'", "T'"],
            Some(MaskKind::Paper) | None => ["P#", "T#"],
        };
        names[side as usize]
    }

    /// A string in the [`cells`](Viewport::cells) of a viewport on the columns, which need not be the present one.
    pub fn cells(&self, side: Side, viewport: Viewport, cells: usize) -> Vec<Cell> {
        viewport.cells(cells).map(|columns| self.cell(side, columns)).collect()
    }

    pub(super) fn cell(&self, side: Side, columns: Range<u64>) -> Cell {
        let MaskState { trace, basis, layer, component, .. } = self.state;
        let positions = basis.layout.positions(side, &columns);
        let is_single = columns.end - columns.start == 1;
        if positions.is_empty() {
            let inside = side == Side::Text || (1..layer.masks.span(side).end).contains(&positions.start);
            let is_edit = basis.layout.edits.binary_search(&(columns.start as usize)).is_ok();
            return Cell::new(columns, if inside || is_edit { Paint::Gap } else { Paint::Outside });
        }
        let mut cell = Cell::new(columns, Paint::Unused);
        cell.position = Some(positions.start as u64);
        cell.letter = is_single.then(|| trace.letter(side, positions.start));
        cell.lit = component.as_ref().is_some_and(|it| it.count(side, positions.clone()) > 0);
        let (red, kept) = (layer.red(side, &positions), layer.kept(side, &positions));
        if 2 * kept >= positions.len() {
            cell.mostly = if 2 * red >= kept { Paint::Red } else { Paint::Cover };
        } else if layer.reached(side, &positions) > 0 {
            cell.paint_blocks(layer.runs(side, &positions).filter_map(|run| match run {
                Run::Sentinels { block, offset, .. } => Some((block, offset as u64)),
                Run::Letter(_) => None,
            }));
        }
        if kept > 0 {
            cell.paint = if red > 0 { Paint::Red } else { Paint::Cover };
        }
        cell
    }
}
