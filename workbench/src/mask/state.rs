//! Where the user is in a window's masks.

use std::ops::Range;
use std::sync::Arc;

use proxima_engine::alignment::Alignment;
use proxima_engine::pipeline::Component;
use proxima_engine::{Occurrence, Side};

use super::layer::{Choice, Layer, MaskKind};
use super::view::Member;
use crate::Viewport;
use crate::job::{Derived, Wake};
use crate::layout::Layout;
use crate::replay::Trace;

/// The part of the Mask view that is made with the trace, in the background.
pub(crate) struct MaskBasis {
    /// The pattern lies over the selected hit.
    pub(super) layout: Layout,
    pub(super) members: Vec<Member>,
    pub(super) selected: Alignment,
    /// The hits of P in T themselves.
    pub(super) expected: Vec<Occurrence>,
    /// How many letters P# and T# keep.
    pub(super) learned: usize,
    /// Whether that is more than the red components. If not, every kind of mask is the same.
    pub(super) has_cover: bool,
    pub(super) trimmed: Arc<Layer>,
}

impl MaskBasis {
    pub(crate) fn new(trace: &Trace, selected: &Alignment) -> Self {
        let layout = Layout::new(selected, trace.run.window());
        let members = trace.members.iter().map(|member| Member::new(member, &layout)).collect();
        let trimmed =
            Arc::new(Layer::new(&trace.run, Choice { members: trace.members.len(), kind: MaskKind::Trimmed }));
        let kept_by_run = |side| trace.run.masks().kept(side, 0..usize::MAX);
        let learned = kept_by_run(Side::Pattern) + kept_by_run(Side::Text);
        let has_cover = learned > trimmed.total(Layer::red);
        Self { layout, members, selected: selected.clone(), expected: trace.expected(), learned, has_cover, trimmed }
    }
}

pub(crate) struct MaskState {
    pub(super) trace: Arc<Trace>,
    pub(super) basis: Arc<MaskBasis>,
    pub(super) wanted: Choice,
    making: Derived<Choice, Arc<Layer>>,
    /// The last layer to arrive.
    pub(super) layer: Arc<Layer>,
    pub viewport: Viewport,
    /// A string and a column.
    pub cursor: (Side, u64),
    pub(super) component: Option<Component>,
}

/// The first number in `range` that passes a test which, once passed, stays so; or else the range's end.
fn first(mut range: Range<usize>, passes: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if passes(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.end
}

impl MaskState {
    pub(crate) fn new(trace: Arc<Trace>, basis: Arc<MaskBasis>) -> Self {
        let (layer, mut making) = (Arc::clone(&basis.trimmed), Derived::default());
        making.set(layer.choice, Arc::clone(&layer));
        let (viewport, wanted) = (Viewport::whole(basis.layout.len() as u64), layer.choice);
        let (start, edit) = (basis.layout.column(Side::Pattern, 0), basis.layout.edits.first().map(|&it| it as u64));
        let mut state =
            Self { trace, basis, wanted, making, layer, viewport, cursor: (Side::Pattern, start), component: None };
        // An edit of the selected hit is the easiest kept letter to understand.
        match edit {
            Some(edit) => state.move_to(state.side_with_letter(edit), edit),
            None => state.choose(Side::Pattern, start..viewport.total()),
        }
        state
    }

    fn positions(&self, side: Side, columns: Range<u64>) -> Range<usize> {
        self.basis.layout.positions(side, &columns)
    }

    /// The position of the letter in a column, if the string has one there.
    pub(super) fn position(&self, side: Side, column: u64) -> Option<usize> {
        self.positions(side, column..column.saturating_add(1)).next()
    }

    fn side_with_letter(&self, column: u64) -> Side {
        if self.position(Side::Pattern, column).is_some() { Side::Pattern } else { Side::Text }
    }

    fn move_to(&mut self, side: Side, column: u64) {
        let column = column.min(self.viewport.total().saturating_sub(1));
        self.cursor = (side, column);
        self.component = self.position(side, column).and_then(|position| self.layer.graph.component(side, position));
        self.viewport.reveal(column);
    }

    pub(crate) fn choose(&mut self, side: Side, columns: Range<u64>) {
        self.move_to(side, self.notable(side, columns));
    }

    pub(super) fn notable(&self, side: Side, columns: Range<u64>) -> u64 {
        let (start, end) = (columns.start.min(self.viewport.total()), columns.end.min(self.viewport.total()));
        let positions = self.positions(side, start..end.max(start));
        let first_of = |count: fn(&Layer, Side, &Range<usize>) -> usize| {
            let found = first(positions.clone(), |last| count(&self.layer, side, &(positions.start..last + 1)) > 0);
            positions.contains(&found).then(|| self.basis.layout.column(side, found))
        };
        [Layer::red, Layer::needed, Layer::kept].into_iter().find_map(first_of).unwrap_or(start)
    }

    /// Moves to the next column with a letter that the hits need, going round at the end.
    pub(crate) fn jump(&mut self, forward: bool) {
        let (total, here) = (self.viewport.total() as usize, self.cursor.1 as usize);
        let on = |side, columns: Range<usize>| {
            self.layer.needed(side, &self.positions(side, columns.start as u64..columns.end as u64))
        };
        let needed = |columns: Range<usize>| on(Side::Pattern, columns.clone()) + on(Side::Text, columns);
        let next = |from: usize| Some(first(from..total, |last| needed(from..last + 1) > 0)).filter(|&it| it < total);
        let previous = |end: usize| first(0..end, |from| needed(from..end) == 0).checked_sub(1);
        let found =
            if forward { next(here + 1).or_else(|| next(0)) } else { previous(here).or_else(|| previous(total)) };
        if let Some(column) = found {
            let side = if on(Side::Pattern, column..column + 1) > 0 { Side::Pattern } else { Side::Text };
            self.move_to(side, column as u64);
        }
    }

    pub(crate) fn show_members(&mut self, count: usize) {
        self.wanted.members = count.min(self.basis.members.len());
    }

    pub(crate) fn show_kind(&mut self, kind: MaskKind) {
        if self.basis.has_cover {
            self.wanted = Choice { members: self.basis.members.len(), kind };
        }
    }

    pub(crate) fn refresh(&mut self, wake: &Wake) {
        let choice = self.wanted;
        if choice == self.basis.trimmed.choice {
            self.making.set(choice, Arc::clone(&self.basis.trimmed));
        } else {
            let trace = Arc::clone(&self.trace);
            self.making.want(choice, wake, || move |_: &_| Ok(Arc::new(Layer::new(&trace.run, choice))));
        }
        if let Some(layer) = self.making.value().filter(|layer| !Arc::ptr_eq(layer, &self.layer)) {
            self.layer = Arc::clone(layer);
            let (side, column) = self.cursor;
            self.component =
                self.position(side, column).and_then(|position| self.layer.graph.component(side, position));
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.making.is_busy()
    }

    /// Why the wanted layer could not be made.
    pub(crate) fn failure(&self) -> Option<&String> {
        self.making.latest()?.as_ref().err()
    }

    pub(crate) fn cancel(&mut self) {
        self.wanted = self.layer.choice;
        self.making.set(self.wanted, Arc::clone(&self.layer));
    }
}
