//! A window's masks after some of the members of S, with or without the black cover.

use std::ops::Range;

use super::graph::Graph;
use crate::Side;
use crate::equations::Xslp;
use crate::pillar::Matcher;
use crate::progression::Occurrence;
use crate::workbench::job::Outcome;
use crate::workbench::replay::Trace;

/// Which masks are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub members: usize,
    /// The cover belongs to the whole of S, so it shows only with all the members.
    pub cover: bool,
}

pub(super) struct Layer {
    pub choice: Choice,
    /// The masks that keep the red components alone.
    bare: Xslp,
    /// The run's own masks, if they are the ones meant.
    full: Option<Xslp>,
    pub graph: Graph,
    /// The record position of the text's first letter.
    origin: usize,
    /// The disjoint ranges of the record that the members reach.
    reached: Vec<Range<usize>>,
    /// The hits of the masked strings.
    pub found: Vec<Occurrence>,
}

impl Layer {
    pub(super) fn new(trace: &Trace, choice: Choice) -> Outcome<Self> {
        let (run, members) = (&trace.run, &trace.members[..choice.members]);
        let (text, bare) = (run.window(), run.evidence.bare(choice.members).solve().1);
        let is_full = choice.members == trace.members.len() && choice.cover;
        // A window that was read whole has its hits from the letters, so even the run's masks are searched afresh.
        let mut strings = if is_full { &run.masks } else { &bare };
        let found =
            trace.in_record(Matcher::new(&mut strings, run.metric, run.k).find(&mut strings, 0..run.starts.len()));
        let mut spans: Vec<_> = members.iter().map(|member| member.text()).collect();
        spans.sort_by_key(|span| span.start);
        let mut reached: Vec<Range<usize>> = Vec::new();
        for span in spans {
            match reached.last_mut() {
                Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
                _ => reached.push(span),
            }
        }
        let graph = Graph::new(bare.len(Side::Pattern), text.clone(), members).map_err(|error| error.to_string())?;
        let full = is_full.then(|| run.masks.clone());
        Ok(Self { choice, bare, full, graph, origin: text.start, reached, found })
    }

    pub(super) fn strings(&self) -> &Xslp {
        self.full.as_ref().unwrap_or(&self.bare)
    }

    /// Positions of the pattern or the record as positions of the masked string, cut to it.
    pub(super) fn inside(&self, side: Side, positions: &Range<usize>) -> Range<usize> {
        let origin = if side == Side::Text { self.origin } else { 0 };
        let inside = |position: usize| position.saturating_sub(origin).min(self.bare.len(side));
        inside(positions.start)..inside(positions.end)
    }

    fn letters(&self, strings: &Xslp, side: Side, positions: &Range<usize>) -> usize {
        let inside = self.inside(side, positions);
        inside.len() - (strings.rank(side, inside.end) - strings.rank(side, inside.start))
    }

    /// How many letters at these positions are in red components.
    pub(super) fn red(&self, side: Side, positions: &Range<usize>) -> usize {
        self.letters(&self.bare, side, positions)
    }

    /// How many are kept, for either reason.
    pub(super) fn kept(&self, side: Side, positions: &Range<usize>) -> usize {
        self.letters(self.strings(), side, positions)
    }

    /// How many are aligned by a member. Before the first, that is none of the text.
    pub(super) fn reached(&self, side: Side, positions: &Range<usize>) -> usize {
        let shared = |span: &Range<usize>| span.end.min(positions.end).saturating_sub(span.start.max(positions.start));
        if side == Side::Pattern { self.inside(side, positions).len() } else { self.reached.iter().map(shared).sum() }
    }

    /// A count over both whole strings.
    pub(super) fn total(&self, count: fn(&Self, Side, &Range<usize>) -> usize) -> usize {
        count(self, Side::Pattern, &(0..usize::MAX)) + count(self, Side::Text, &(0..usize::MAX))
    }

    /// The number of components among the letters that are reached.
    pub(super) fn components(&self) -> usize {
        self.graph.len() - (self.bare.len(Side::Text) - self.reached(Side::Text, &(0..usize::MAX)))
    }
}
