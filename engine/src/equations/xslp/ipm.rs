//! Internal pattern matching on a recompressed grammar.
//!
//! Peeling one node, or one run of nodes, off each end of the needle at every level splits it into O(log n) pieces
//! that the parse tree has at every occurrence. The longest piece is the anchor. Only nodes at least as long can hold
//! it, so a walk over those in the haystack finds every candidate, and longest common prefixes check them. Where the
//! anchor is a run, a whole run in the haystack is settled at once, by how far its period extends.
//!
//! The anchor has Ω(1 / log n) of the needle's letters, so a haystack of twice the needle's length costs O(log² n)
//! expected time, and longer ones in proportion. This simpler method stands in for the one in O(log n) time that the
//! paper cites in Section 4.5, for the PILLAR operations on an xSLP (`lem:pillar_on_xslp`).

use std::ops::Range;

use super::Xslp;
use crate::Progression;
use crate::equations::Rule;
use crate::equations::grammar::Id;
use crate::pillar::{Fragment, Side};

pub(super) fn occurrences(xslp: &Xslp, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
    if needle.is_empty() || needle.len() > haystack.len() {
        return Vec::new();
    }
    // A letter belongs to one block, so the needle occurs just where it does when widened to whole blocks.
    let locate = |position: usize| xslp.grammar.locate(xslp.root(needle.side), position as u64);
    let before = locate(needle.start).1 as usize;
    let (last, offset) = locate(needle.end - 1);
    let after = xslp.length(last) - 1 - offset as usize;
    let wide = Fragment::new(needle.side, needle.start - before..needle.end + after);
    let room = haystack.start.saturating_sub(before)..xslp.len(haystack.side).min(haystack.end + after);
    if room.len() < wide.len() {
        return Vec::new();
    }

    let anchor = anchor(xslp, wide);
    let offset = anchor.start - wide.start;
    let anchors = room.start + offset..room.end - wide.len() + offset + 1;
    let mut search =
        AnchorSearch { xslp, needle: wide, side: haystack.side, anchor, offset, anchors, found: Vec::new() };
    search.walk(xslp.root(haystack.side), 0);
    let relative = |starts: Progression| Progression { first: starts.first + before - haystack.start, ..starts };
    search.found.into_iter().map(relative).collect()
}

/// Neighbouring nodes of the parse tree with one rule.
#[derive(Clone, Copy)]
struct NodeRun {
    id: Id,
    start: usize,
    length: usize,
}

fn anchor(xslp: &Xslp, needle: Fragment) -> NodeRun {
    // The core is what every occurrence parses alike at the level reached. Its inner cuts depend on nothing outside.
    let mut core = needle.range();
    let mut paths = [(); 2].map(|()| Path { xslp, nodes: vec![(xslp.root(needle.side), 0)] });
    let mut best = NodeRun { id: 0, start: 0, length: 0 };
    for step in 0.. {
        if core.len() <= best.length {
            break;
        }
        let (level, at_front) = (step / 2 + 1, step % 2 == 0);
        let position = if at_front { core.start } else { core.end - 1 };
        let (node, node_start) = paths[usize::from(at_front)].highest(level, position);
        let (start, end) = (node_start.max(core.start), core.end.min(node_start + xslp.length(node)));
        // A run may be longer at another occurrence, and a pair that leaves the core may not form there.
        let id = match xslp.grammar.rule(node) {
            Rule::Power(unit, _) if xslp.levels[node as usize] == level => unit,
            Rule::Concat(_, right) if start > node_start => right,
            Rule::Concat(left, _) if end - start < xslp.length(node) => left,
            _ => node,
        };
        if end - start > best.length {
            best = NodeRun { id, start, length: end - start };
        }
        core = if at_front { end..core.end } else { core.start..start };
    }
    best
}

/// Nodes from the root down, with their starts. It is kept between calls, whose positions are close together.
struct Path<'a> {
    xslp: &'a Xslp,
    nodes: Vec<(Id, usize)>,
}

impl Path<'_> {
    /// The highest node over `position` that exists after round `level`.
    fn highest(&mut self, level: u32, position: usize) -> (Id, usize) {
        let Self { xslp, nodes } = self;
        let is_above = |&(id, start): &(Id, usize)| {
            xslp.levels[id as usize] > level && (start..start + xslp.length(id)).contains(&position)
        };
        nodes.truncate(nodes.iter().rposition(is_above).unwrap_or(0) + 1);
        let (mut id, mut start) = nodes[nodes.len() - 1];
        while xslp.levels[id as usize] > level
            && let Some((child, offset)) = xslp.grammar.child_at(id, (position - start) as u64)
        {
            (id, start) = (child, start + offset as usize);
            nodes.push((id, start));
        }
        (id, start)
    }
}

struct AnchorSearch<'a> {
    xslp: &'a Xslp,
    needle: Fragment,
    side: Side,
    anchor: NodeRun,
    /// Of the anchor in the needle.
    offset: usize,
    /// Where the anchor may start, if the needle is to fit.
    anchors: Range<usize>,
    found: Vec<Progression>,
}

impl AnchorSearch<'_> {
    fn walk(&mut self, id: Id, start: usize) {
        let xslp = self.xslp;
        let Some(slack) = xslp.length(id).checked_sub(self.anchor.length) else { return };
        let anchors = self.anchors.start.max(start)..self.anchors.end.min(start + slack + 1);
        match xslp.grammar.rule(id) {
            _ if anchors.is_empty() => {}
            _ if id == self.anchor.id => self.check(start),
            Rule::Block(_) => {}
            Rule::Concat(left, right) => {
                self.walk(left, start);
                self.walk(right, start + xslp.length(left));
            }
            Rule::Power(unit, _) if unit == self.anchor.id => self.check_run(start, anchors),
            Rule::Power(unit, _) if xslp.length(unit) >= self.anchor.length => {
                let period = xslp.length(unit);
                let first = anchors.start - (anchors.start - start) % period;
                (first..anchors.end).step_by(period).for_each(|copy| self.walk(unit, copy));
            }
            Rule::Power(..) => {}
        }
    }

    fn check(&mut self, anchor: usize) {
        let start = anchor - self.offset;
        let candidate = Fragment::new(self.side, start..start + self.needle.len());
        if self.xslp.extension::<true>(self.needle, candidate) == self.needle.len() {
            self.report(Progression::single(start));
        }
    }

    /// Settles all of `anchors`, which lie in a run of the anchor's rule that starts at `run`.
    fn check_run(&mut self, run: usize, anchors: Range<usize>) {
        let period = self.xslp.length(self.anchor.id);
        let (before, after) = self.periodic(self.needle, self.offset, period);
        let whole = Fragment::new(self.side, 0..self.xslp.len(self.side));
        let (room_before, room_after) = self.periodic(whole, run, period);
        // Where the needle's periodic part fits inside the haystack's.
        let first = run - room_before + before;
        let Some(last) = (run + room_after).checked_sub(after) else { return };
        let fitting = anchors.start.max(first)..anchors.end.min(last + 1);
        let Some(all) = Progression::within(fitting, run, period) else { return };
        // If the period breaks inside the needle, it must break at the same place in the haystack.
        if before < self.offset {
            self.check(all.first);
        } else if self.offset + after < self.needle.len() {
            self.check(all.last());
        } else {
            self.report(Progression { first: all.first - self.offset, ..all });
        }
    }

    /// How far `period` extends in `fragment` to the left and to the right of the offset `at`.
    fn periodic(&self, fragment: Fragment, at: usize, period: usize) -> (usize, usize) {
        let before = self.xslp.extension::<false>(fragment.take(at), fragment.take(at + period));
        (before, period + self.xslp.extension::<true>(fragment.skip(at), fragment.skip(at + period)))
    }

    /// Adds later starts, continuing the last progression if they can.
    fn report(&mut self, starts: Progression) {
        if let Some(last) = self.found.last_mut() {
            let step = starts.first - last.last();
            let fits = |part: Progression| part.count == 1 || part.step == step;
            if 2 * step <= self.needle.len() && fits(*last) && fits(starts) {
                *last = Progression { first: last.first, step, count: last.count + starts.count };
                return;
            }
        }
        self.found.push(if starts.count == 1 { Progression::single(starts.first) } else { starts });
    }
}
