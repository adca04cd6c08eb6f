//! A string that grows at its end by fresh letters and by copies of its own parts, in O(depth) steps each.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::arena::{Arena, Shape, Tree};

/// Trees of decreasing height, end to end. Joining like heights first keeps joins cheap.
#[derive(Default)]
pub(super) struct Rope {
    trees: Vec<Tree>,
    length: u64,
    /// Letters are numbered from 0 as they are made.
    letters: u64,
    /// The buffer of the last extraction, for the next.
    spare: Vec<Tree>,
}

impl Rope {
    /// Appends new letters until the length is `length`.
    pub(super) fn fill(&mut self, arena: &mut Arena, length: u64) {
        if length > self.length {
            let fresh = arena.letters(self.letters, length - self.length);
            self.letters += fresh.length;
            self.push(arena, fresh);
        }
    }

    /// Appends `length` letters read from `source` on. They may run into the letters being appended.
    pub(super) fn copy(&mut self, arena: &mut Arena, source: u64, length: u64) {
        let end = self.length + length;
        let Some(unit) = self.extract(arena, source..self.length.min(source + length)) else { return };
        if length < self.length - source {
            return self.push(arena, unit);
        }
        // A run becomes one power, its first period included.
        self.truncate(arena, source);
        self.push_periodic(arena, unit, 0..end - source);
    }

    /// One tree for the letters in `range`, unless there are none.
    pub(super) fn extract(&mut self, arena: &mut Arena, range: Range<u64>) -> Option<Tree> {
        let mut part = Self { trees: std::mem::take(&mut self.spare), ..Self::default() };
        let mut start = 0;
        for &tree in &self.trees {
            let end = start + tree.length;
            let (from, to) = (range.start.max(start), range.end.min(end));
            if from < to {
                part.push_part(arena, tree, from - start..to - start);
            }
            if end >= range.end {
                break;
            }
            start = end;
        }
        self.spare = part.trees;
        self.spare.drain(..).rev().reduce(|right, left| arena.concat(left, right))
    }

    fn truncate(&mut self, arena: &mut Arena, length: u64) {
        while let Some(tree) = self.trees.pop_if(|_| self.length > length) {
            self.length -= tree.length;
            if self.length < length {
                self.push_part(arena, tree, 0..length - self.length);
            }
        }
    }

    fn push(&mut self, arena: &mut Arena, tree: Tree) {
        self.length += tree.length;
        self.settle(arena, tree);
    }

    fn settle(&mut self, arena: &mut Arena, mut tree: Tree) {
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

    /// Appends the letters of `tree` in a non-empty `range`.
    fn push_part(&mut self, arena: &mut Arena, mut tree: Tree, range: Range<u64>) {
        let (mut start, mut length) = (range.start, range.end - range.start);
        while length < tree.length {
            match arena.shape(tree) {
                Shape::Letters(first) => tree = arena.letters(first + start, length),
                Shape::Power(unit) => return self.push_periodic(arena, unit, start..start + length),
                // The range has letters on both sides.
                Shape::Concat(left, right) if left.length.wrapping_sub(start + 1) < length - 1 => {
                    self.push_part(arena, left, start..left.length);
                    (tree, start, length) = (right, 0, start + length - left.length);
                }
                Shape::Concat(left, right) => (tree, start) = child_at(left, right, start),
            }
        }
        self.push(arena, tree);
    }

    /// The same for endless copies of `unit`.
    fn push_periodic(&mut self, arena: &mut Arena, unit: Tree, range: Range<u64>) {
        let (offset, mut left) = (range.start % unit.length, range.end - range.start);
        if offset > 0 {
            let head = left.min(unit.length - offset);
            self.push_part(arena, unit, offset..offset + head);
            left -= head;
        }
        if left >= unit.length {
            let copies = arena.power(unit, left / unit.length);
            self.push(arena, copies);
        }
        if left % unit.length > 0 {
            self.push_part(arena, unit, 0..left % unit.length);
        }
    }
}

/// Which of two neighbours holds the letter at `offset`, and where.
#[inline]
fn child_at(left: Tree, right: Tree, offset: u64) -> (Tree, u64) {
    let in_left = offset < left.length;
    (select_unpredictable(in_left, left, right), offset - select_unpredictable(in_left, 0, left.length))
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
        for _ in 0..600 {
            let (source, length) = (rng.random_range(0..text.length), rng.random_range(1..=text.length / 80));
            text.copy(&mut arena, source, length);
            assert!(text.trees.is_sorted_by(|&a, &b| arena.height(a) > arena.height(b)));
        }
        while let Some(tree) = text.trees.pop() {
            if let Shape::Concat(left, right) = arena.shape(tree) {
                assert!(arena.height(left).abs_diff(arena.height(right)) <= 1);
                text.trees.extend([left, right]);
            }
        }
    }
}
