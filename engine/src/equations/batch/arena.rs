//! Rytter's AVL grammars ("Application of Lempel-Ziv factorization to the approximation of grammar-based
//! compression"): balanced trees whose nodes never change, so that a copy shares all but O(depth) of them.
//!
//! A range of letters and a power are both leaves to the balancing. That keeps them whole, and makes the depth
//! O(log n) for each level of nested powers: O(log² n) at worst.

use crate::equations::grammar::{Id, next_id};

/// A node with the length of its string.
#[derive(Clone, Copy)]
pub(super) struct Tree {
    pub id: Id,
    pub length: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// The letters numbered from this one on.
    Letters(u64),
    Concat(Tree, Tree),
    /// As many copies of this tree as the length holds.
    Power(Tree),
}

/// A shape in 16 bytes. Large grammars spend their time on cache misses, and a step down reads only this.
#[derive(Clone, Copy)]
struct Node {
    /// The length of the first child; without one, the first letter.
    number: u64,
    children: [Id; 2],
}

const NO_CHILD: Id = Id::MAX;

#[derive(Default)]
pub(super) struct Arena {
    nodes: Vec<Node>,
    heights: Vec<u8>,
}

impl Arena {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// What the nodes take, and so what doubling the room for them would.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.heights.len()
    }

    #[inline]
    pub(super) fn shape(&self, tree: Tree) -> Shape {
        let Node { number, children: [left, right] } = self.nodes[tree.id as usize];
        let first = Tree { id: left, length: number };
        match (left, right) {
            (NO_CHILD, NO_CHILD) => Shape::Letters(number),
            (_, NO_CHILD) => Shape::Power(first),
            _ => Shape::Concat(first, Tree { id: right, length: tree.length - number }),
        }
    }

    pub(super) fn height(&self, tree: Tree) -> u8 {
        self.heights[tree.id as usize]
    }

    pub(super) fn letters(&mut self, first: u64, length: u64) -> Tree {
        self.add(Node { number: first, children: [NO_CHILD; 2] }, length, 0)
    }

    pub(super) fn power(&mut self, tree: Tree, times: u64) -> Tree {
        if times == 1 {
            return tree;
        }
        let unit = if let Shape::Power(unit) = self.shape(tree) { unit } else { tree };
        self.add(Node { number: unit.length, children: [unit.id, NO_CHILD] }, tree.length * times, 0)
    }

    /// Takes as many steps as the heights differ.
    #[inline]
    pub(super) fn concat(&mut self, left: Tree, right: Tree) -> Tree {
        let (a, b) = if self.height(left) > self.height(right) + 1 {
            self.join::<false>(left, right)
        } else if self.height(right) > self.height(left) + 1 {
            let (b, a) = self.join::<true>(right, left);
            (a, b)
        } else {
            (left, right)
        };
        self.pair(a, b)
    }

    #[inline]
    fn add(&mut self, node: Node, length: u64, height: u8) -> Tree {
        let id = next_id(&self.nodes);
        self.nodes.push(node);
        self.heights.push(height);
        Tree { id, length }
    }

    #[inline]
    fn pair(&mut self, left: Tree, right: Tree) -> Tree {
        let height = self.height(left).max(self.height(right)) + 1;
        self.add(Node { number: left.length, children: [left.id, right.id] }, left.length + right.length, height)
    }

    /// The two children of a balanced node for `tall` followed by `short`. With `MIRROR`, all reads right to left.
    /// Returning children spares making nodes that a rotation would take apart again.
    fn join<const MIRROR: bool>(&mut self, tall: Tree, short: Tree) -> (Tree, Tree) {
        if self.height(tall) <= self.height(short) + 1 {
            return (tall, short);
        }
        let pair = |arena: &mut Self, a, b| if MIRROR { arena.pair(b, a) } else { arena.pair(a, b) };
        let children = |arena: &Self, tree| match arena.shape(tree) {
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
}
