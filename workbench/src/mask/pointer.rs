//! What a pointer finds in the Mask view without moving the cursor, and the view's rulers.

use std::collections::BTreeSet;
use std::ops::Range;

use proxima_engine::Side;
use proxima_engine::alignment::{Alignment, Op};

use super::view::Mask;
use crate::{Cell, Tick, Viewport, ruler};

/// The positions in the pattern and in the text of the pair that an alignment makes of this letter.
fn pair(member: &Alignment, side: Side, position: usize) -> Option<[usize; 2]> {
    let mut at = [0, member.text().start];
    for (op, count) in member.ops() {
        let offset = position.checked_sub(at[side as usize])?;
        if matches!(op, Op::Match | Op::Substitute) && offset < count {
            return Some(at.map(|start| start + offset));
        }
        at[0] += if op == Op::Delete { 0 } else { count };
        at[1] += if op == Op::Insert { 0 } else { count };
    }
    None
}

impl Mask<'_> {
    /// The column that [`Action::Choose`](crate::Action::Choose) would take from these.
    pub fn notable(&self, side: Side, columns: Range<u64>) -> u64 {
        self.state.notable(side, columns)
    }

    /// Lights the cells of a string that hold the component of the letter `at` a string and column, and no others.
    pub fn light(&self, side: Side, cells: &mut [Cell], at: (Side, u64)) {
        let (graph, layout) = (&self.state.layer.graph, &self.state.basis.layout);
        let component = self.state.position(at.0, at.1).and_then(|position| graph.component(at.0, position));
        for cell in cells {
            let positions = layout.positions(side, &cell.columns);
            cell.lit = component.as_ref().is_some_and(|component| component.count(side, positions) > 0);
        }
    }

    /// The `most` edges of the inference graph nearest to a letter, each as a column of the pattern and one of the text.
    pub fn ties(&self, (side, column): (Side, u64), most: usize) -> BTreeSet<(u64, u64)> {
        let members = &self.state.trace.members[..self.state.layer.choice.members];
        let column_of = |side, position| self.state.basis.layout.column(side, position);
        let mut letters = Vec::from_iter(self.state.position(side, column).map(|position| (side, position)));
        let (mut ties, mut next) = (BTreeSet::new(), 0);
        while let Some(&(side, position)) = letters.get(next) {
            for [p, t] in members.iter().filter_map(|member| pair(member, side, position)) {
                if ties.len() < most && ties.insert((column_of(Side::Pattern, p), column_of(Side::Text, t))) {
                    letters.push(if side == Side::Text { (Side::Pattern, p) } else { (Side::Text, t) });
                }
            }
            next += 1;
        }
        ties
    }

    /// Round positions of a string in a viewport on the columns, as dense as `most` across all of it would be.
    pub fn ruler(&self, side: Side, viewport: Viewport, most: usize) -> Vec<Tick> {
        let (layout, columns) = (&self.state.basis.layout, viewport.range());
        let positions = layout.positions(side, &columns);
        let share = (most * positions.len()).div_ceil(((columns.end - columns.start) as usize).max(1));
        ruler::from_one(positions, share, |position| layout.column(side, position))
    }
}
