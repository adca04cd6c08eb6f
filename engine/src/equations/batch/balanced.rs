//! From an LZ77-like parse to a grammar, by Rytter's AVL grammars ("Application of Lempel-Ziv factorization to the
//! approximation of grammar-based compression").
//!
//! Nodes never change, so a copy shares all but O(depth) nodes with its source. A range of fresh letters and a power
//! are both leaves to the balancing. That keeps them whole, and makes the depth O(log n) for each level of nested
//! powers: O(log² n) at worst.

use std::ops::Range;

use crate::equations::grammar::{Id, next_id};

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// Consecutive letters, from the one that this entry of [`Arena::firsts`] names.
    Letters(Id),
    Concat(Id, Id),
    /// As many copies of this node as the length holds.
    Power(Id),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub shape: Shape,
    pub length: u64,
    height: u8,
}

#[derive(Default)]
pub(super) struct Arena {
    pub nodes: Vec<Node>,
    pub firsts: Vec<u64>,
    /// Letters are numbered from 0 as they are made.
    letters: u64,
}

impl Arena {
    pub(super) fn node(&self, id: Id) -> Node {
        self.nodes[id as usize]
    }

    fn height(&self, id: Id) -> u8 {
        self.node(id).height
    }

    fn add(&mut self, shape: Shape, length: u64, height: u8) -> Id {
        let id = next_id(&self.nodes);
        self.nodes.push(Node { shape, length, height });
        id
    }

    fn letters(&mut self, first: u64, length: u64) -> Id {
        let entry = next_id(&self.firsts);
        self.firsts.push(first);
        self.add(Shape::Letters(entry), length, 0)
    }

    fn power(&mut self, unit: Id, times: u64) -> Id {
        let Node { shape, length, .. } = self.node(unit);
        match shape {
            _ if times == 1 => unit,
            Shape::Power(_) => self.add(shape, length * times, 0),
            _ => self.add(Shape::Power(unit), length * times, 0),
        }
    }

    fn pair(&mut self, left: Id, right: Id) -> Id {
        let (a, b) = (self.node(left), self.node(right));
        self.add(Shape::Concat(left, right), a.length + b.length, a.height.max(b.height) + 1)
    }

    fn concat(&mut self, left: Id, right: Id) -> Id {
        let (a, b) = if self.height(left) >= self.height(right) {
            self.join::<false>(left, right)
        } else {
            let (b, a) = self.join::<true>(right, left);
            (a, b)
        };
        self.pair(a, b)
    }

    /// The two children of a balanced node for `tall` followed by `short`. With `MIRROR`, all reads right to left.
    /// Returning children spares making nodes that a rotation would take apart again.
    fn join<const MIRROR: bool>(&mut self, tall: Id, short: Id) -> (Id, Id) {
        if self.height(tall) <= self.height(short) + 1 {
            return (tall, short);
        }
        let pair = |arena: &mut Self, a, b| if MIRROR { arena.pair(b, a) } else { arena.pair(a, b) };
        let children = |arena: &Self, id| match arena.node(id).shape {
            Shape::Concat(left, right) if MIRROR => (right, left),
            Shape::Concat(left, right) => (left, right),
            _ => unreachable!("only a concatenation is taller than another node"),
        };
        let (outer, inner) = children(self, tall);
        let (middle, last) = self.join::<MIRROR>(inner, short);
        if self.height(middle).max(self.height(last)) <= self.height(outer) {
            (outer, pair(self, middle, last))
        } else if self.height(middle) <= self.height(last) {
            (pair(self, outer, middle), last)
        } else {
            let (a, b) = children(self, middle);
            (pair(self, outer, a), pair(self, b, last))
        }
    }

    /// Appends the letters of `id` in a non-empty `range` to `out`.
    fn slice(&mut self, id: Id, range: Range<u64>, out: &mut Rope) {
        let (Range { start, end }, node) = (range, self.node(id));
        if end - start == node.length {
            return out.push(self, id);
        }
        match node.shape {
            Shape::Letters(entry) => {
                let part = self.letters(self.firsts[entry as usize] + start, end - start);
                out.push(self, part);
            }
            Shape::Concat(left, right) => {
                let middle = self.node(left).length;
                if start < middle {
                    self.slice(left, start..end.min(middle), out);
                }
                if end > middle {
                    self.slice(right, start.saturating_sub(middle)..end - middle, out);
                }
            }
            Shape::Power(unit) => self.slice_periodic(unit, start..end, out),
        }
    }

    /// The same for endless copies of `unit`.
    fn slice_periodic(&mut self, unit: Id, range: Range<u64>, out: &mut Rope) {
        let period = self.node(unit).length;
        let (offset, mut left) = (range.start % period, range.end - range.start);
        if offset > 0 {
            let head = left.min(period - offset);
            self.slice(unit, offset..offset + head, out);
            left -= head;
        }
        if left >= period {
            let copies = self.power(unit, left / period);
            out.push(self, copies);
        }
        if left % period > 0 {
            self.slice(unit, 0..left % period, out);
        }
    }
}

/// A string that grows at its end, as trees of decreasing height. Joining like heights first keeps joins cheap.
#[derive(Default)]
pub(super) struct Rope {
    trees: Vec<Id>,
    length: u64,
}

impl Rope {
    fn push(&mut self, arena: &mut Arena, tree: Id) {
        self.length += arena.node(tree).length;
        self.settle(arena, tree);
    }

    fn settle(&mut self, arena: &mut Arena, mut tree: Id) {
        while let Some(last) = self.trees.pop_if(|last| arena.height(*last) <= arena.height(tree)) {
            match self.trees.pop_if(|before| arena.height(*before) <= arena.height(tree)) {
                Some(before) => {
                    let joined = arena.concat(before, last);
                    self.settle(arena, joined);
                }
                None => tree = arena.concat(last, tree),
            }
        }
        self.trees.push(tree);
    }

    /// Appends new letters until the length is `length`.
    pub(super) fn fill(&mut self, arena: &mut Arena, length: u64) {
        if length > self.length {
            let fresh = arena.letters(arena.letters, length - self.length);
            arena.letters += length - self.length;
            self.push(arena, fresh);
        }
    }

    /// Appends `length` letters read from `source` on. They may run into the letters being appended.
    pub(super) fn copy(&mut self, arena: &mut Arena, source: u64, length: u64) {
        let end = self.length + length;
        let Some(unit) = self.extract(arena, source..self.length.min(source + length)) else { return };
        // A run becomes one power, its first period included.
        if length >= self.length - source {
            self.truncate(arena, source);
        }
        arena.slice_periodic(unit, 0..end - self.length, self);
    }

    fn truncate(&mut self, arena: &mut Arena, length: u64) {
        while let Some(tree) = self.trees.pop_if(|_| self.length > length) {
            self.length -= arena.node(tree).length;
            if self.length < length {
                arena.slice(tree, 0..length - self.length, self);
            }
        }
    }

    /// One node for the letters in `range`, unless there are none.
    pub(super) fn extract(&self, arena: &mut Arena, range: Range<u64>) -> Option<Id> {
        let mut part = Self::default();
        let mut start = 0;
        for &tree in &self.trees {
            let end = start + arena.node(tree).length;
            let (from, to) = (range.start.max(start), range.end.min(end));
            if from < to {
                arena.slice(tree, from - start..to - start, &mut part);
            }
            start = end;
        }
        part.trees.into_iter().rev().reduce(|right, left| arena.concat(left, right))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::rng;

    #[test]
    fn trees_stay_few_and_balanced() {
        let (mut rng, mut arena, mut text) = (rng(1), Arena::default(), Rope::default());
        text.fill(&mut arena, 100);
        for _ in 0..2000 {
            let (source, length) = (rng.random_range(0..text.length), rng.random_range(1..=text.length / 50));
            text.copy(&mut arena, source, length);
            assert!(text.trees.is_sorted_by(|&a, &b| arena.height(a) > arena.height(b)));
        }
        for node in &arena.nodes {
            if let Shape::Concat(left, right) = node.shape {
                assert!(arena.height(left).abs_diff(arena.height(right)) <= 1);
            }
        }
    }
}
