//! The paper's Dynamic xSLP Split Substitute: a string of blocks in which a block can be rewritten everywhere at once.
//!
//! Section 4.2 of the paper gives a data structure for it, with queries in O(log n) time, and O(u log⁵ n) for an update
//! that follows u others (`lem:split_substitute_impl`). This one stands in for it.
//!
//! The paper rebuilds its grammar after every update. But no update changes the length of any rule, so here Split
//! and Substitute rewrite one leaf, and the grammar is recompressed only when it has doubled or grown deep. LCE
//! compares fingerprints. Substitute discards those above its leaf, and LCE recomputes the ones it needs, so with g
//! rules an iteration costs O(g) at worst, as in the paper up to logarithms, and usually about the depth.

mod lce;

use std::ops::Range;

use super::fingerprint::{Fingerprint, Key};
use crate::equations::Rule;
use crate::equations::grammar::{Grammar, Id, Roots, next_id};
use crate::equations::recompress::recompress;

/// A grammar smaller than this is not worth recompressing for its size.
const SMALL: usize = 4096;
/// About how many steps of a descent it costs to recompress one rule.
const STEPS_A_RULE: usize = 256;

#[derive(Clone, Copy)]
enum Shape {
    /// The letters numbered from this one on.
    Block(u64),
    Concat(Id, Id),
}

#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    length: u64,
}

/// One occurrence of a block.
#[derive(Clone, Copy)]
pub(super) struct BlockOccurrence {
    pub id: Id,
    pub start: u64,
    pub length: u64,
}

#[derive(Default)]
pub(super) struct DynamicXslp {
    nodes: Vec<Node>,
    parents: Vec<Vec<Id>>,
    /// If a node has none, neither have its parents.
    fingerprints: Vec<Option<Fingerprint>>,
    key: Key,
    root: Id,
    /// The number of nodes after the last recompression.
    tidy_size: usize,
    /// Steps that descents have taken since then, past the depth that a recompressed grammar would have.
    wasted: usize,
    /// A measure of all work so far, in steps of a descent.
    steps: u64,
}

impl DynamicXslp {
    /// Init, with a delimiter at each of `bounds`. `None` for the empty string.
    pub(super) fn new(bounds: &[u64]) -> Option<Self> {
        let mut string = Self::default();
        let strings = bounds.windows(2).filter(|string| string[0] < string[1]);
        let blocks: Vec<_> = strings.map(|ends| string.add(Shape::Block(ends[0]), ends[1] - ends[0])).collect();
        string.root = string.concat_all(&blocks)?;
        string.tidy_size = string.nodes.len();
        Some(string)
    }

    pub(super) fn steps(&self) -> u64 {
        self.steps
    }

    /// The number of nodes.
    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// FindPseudoTerminal and FindDelimiter: the block that holds `position`.
    pub(super) fn find(&mut self, position: u64) -> BlockOccurrence {
        let (mut id, mut start, mut depth) = (self.root, 0, 0usize);
        while let Shape::Concat(left, right) = self.shape(id) {
            let middle = start + self.length(left);
            (id, start) = if position < middle { (left, start) } else { (right, middle) };
            depth += 1;
        }
        self.steps += depth as u64 + 1;
        self.wasted += depth.saturating_sub(3 * (self.length(self.root).ilog2() as usize + 1));
        BlockOccurrence { id, start, length: self.length(id) }
    }

    /// Split: makes `position` a delimiter.
    pub(super) fn split(&mut self, position: u64) {
        let BlockOccurrence { id, start, length } = self.find(position);
        let cut = position - start;
        if let Shape::Block(first) = self.shape(id)
            && (1..length).contains(&cut)
        {
            let halves = [(first, cut), (first + cut, length - cut)];
            let [left, right] = halves.map(|(first, length)| self.add(Shape::Block(first), length));
            self.nodes[id as usize].shape = Shape::Concat(left, right);
            self.parents[left as usize].push(id);
            self.parents[right as usize].push(id);
            // The block's fingerprint is still right, and may stay only if its halves have theirs.
            if self.fingerprints[id as usize].is_some() {
                self.fingerprint(left);
                self.fingerprint(right);
            }
        }
    }

    /// Substitute: replaces the block at `position` everywhere by copies of `source`, which lies between delimiters,
    /// does not hold the block, and divides its length.
    pub(super) fn substitute(&mut self, position: u64, source: Range<u64>) {
        let old = self.find(position);
        let Some(unit) = self.extract(source) else { return };
        let new = self.power(unit, old.length / self.length(unit));
        let mut parents = std::mem::take(&mut self.parents[old.id as usize]);
        for &parent in &parents {
            if let Shape::Concat(left, right) = &mut self.nodes[parent as usize].shape {
                [left, right].into_iter().filter(|child| **child == old.id).for_each(|child| *child = new);
            }
        }
        self.parents[new as usize].extend(&parents);
        while let Some(id) = parents.pop() {
            self.steps += 1;
            if self.fingerprints[id as usize].take().is_some() {
                parents.extend(&self.parents[id as usize]);
            }
        }
    }

    /// Recompresses the grammar, if that now costs no more than the growth or the depth that it undoes.
    pub(super) fn tidy(&mut self) {
        let size = self.nodes.len();
        if size <= SMALL.max(2 * self.tidy_size) && self.wasted <= STEPS_A_RULE * size {
            return;
        }
        let (grammar, roots) = self.export(&[0, self.length(self.root)]);
        *self = Self { steps: self.steps + (STEPS_A_RULE * size) as u64, ..Self::default() };
        let (mut ids, mut letters) = (Vec::<Id>::new(), 0);
        for &rule in grammar.rules() {
            ids.push(match rule {
                Rule::Block(length) => {
                    letters += length;
                    self.add(Shape::Block(letters - length), length)
                }
                Rule::Concat(left, right) => self.concat(ids[left as usize], ids[right as usize]),
                Rule::Power(unit, times) => self.power(ids[unit as usize], times),
            });
        }
        self.root = ids[roots[0].expect("the string is not empty") as usize];
        self.tidy_size = self.nodes.len();
    }

    /// Export: the strings between consecutive `bounds`, which are delimiters, as a recompressed xSLP.
    pub(super) fn export(&mut self, bounds: &[u64]) -> (Grammar, Roots) {
        let roots: Roots = bounds.windows(2).map(|string| self.extract(string[0]..string[1])).collect();
        let mut grammar = Grammar::default();
        let mut renamed = vec![None; self.nodes.len()];
        let mut seen = vec![false; self.nodes.len()];
        let mut concats = Vec::new();
        let mut stack: Vec<_> = roots.iter().rev().flatten().map(|&root| (root, false)).collect();
        while let Some((id, children_done)) = stack.pop() {
            match self.shape(id) {
                Shape::Concat(left, right) if children_done => concats.push((id, left, right)),
                _ if std::mem::replace(&mut seen[id as usize], true) => {}
                Shape::Concat(left, right) => stack.extend([(id, true), (right, false), (left, false)]),
                Shape::Block(_) => renamed[id as usize] = Some(grammar.push(Rule::Block(self.length(id)))),
            }
        }
        for (id, left, right) in concats {
            let children = renamed[left as usize].zip(renamed[right as usize]);
            renamed[id as usize] = children.map(|(left, right)| grammar.push(Rule::Concat(left, right)));
        }
        let roots: Roots = roots.iter().map(|&root| renamed[root? as usize]).collect();
        let tidy = recompress(&grammar, &roots);
        (tidy.grammar, tidy.roots)
    }

    fn shape(&self, id: Id) -> Shape {
        self.nodes[id as usize].shape
    }

    fn length(&self, id: Id) -> u64 {
        self.nodes[id as usize].length
    }

    fn add(&mut self, shape: Shape, length: u64) -> Id {
        let id = next_id(&self.nodes);
        self.nodes.push(Node { shape, length });
        self.parents.push(Vec::new());
        self.fingerprints.push(None);
        id
    }

    fn concat(&mut self, left: Id, right: Id) -> Id {
        let id = self.add(Shape::Concat(left, right), self.length(left) + self.length(right));
        self.parents[left as usize].push(id);
        self.parents[right as usize].push(id);
        id
    }

    /// Splitting at the middle letter keeps long nodes near the top.
    fn concat_all(&mut self, nodes: &[Id]) -> Option<Id> {
        if nodes.len() < 2 {
            return nodes.first().copied();
        }
        let mut half = nodes.iter().map(|&id| self.length(id)).sum::<u64>() / 2;
        let fitting = nodes.iter().map_while(|&id| half.checked_sub(self.length(id)).map(|rest| half = rest)).count();
        let (front, back) = nodes.split_at(fitting.max(1));
        let (front, back) = (self.concat_all(front)?, self.concat_all(back)?);
        Some(self.concat(front, back))
    }

    fn power(&mut self, unit: Id, times: u64) -> Id {
        (0..times.ilog2()).rev().fold(unit, |half, bit| {
            let double = self.concat(half, half);
            if times >> bit & 1 == 1 { self.concat(double, unit) } else { double }
        })
    }

    fn extract(&mut self, range: Range<u64>) -> Option<Id> {
        self.concat_all(&self.pieces(range))
    }

    /// The highest nodes that make up a range between delimiters, from left to right.
    fn pieces(&self, range: Range<u64>) -> Vec<Id> {
        let mut pieces = Vec::new();
        let mut stack = vec![(self.root, 0)];
        while let Some((id, start)) = stack.pop() {
            let end = start + self.length(id);
            match self.shape(id) {
                _ if range.start.max(start) >= range.end.min(end) => {}
                Shape::Concat(left, right) if start < range.start || range.end < end => {
                    stack.extend([(right, start + self.length(left)), (left, start)]);
                }
                _ => pieces.push(id),
            }
        }
        pieces
    }
}
