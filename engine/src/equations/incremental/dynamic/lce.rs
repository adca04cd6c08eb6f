//! LCE by fingerprints, in O(d) comparisons of O(d) nodes each on a grammar of depth d.
//!
//! One side leads: its nodes are compared in turn with as many letters of the other, and the search descends into
//! the first that differs. The sides never change roles, which is what bounds the comparisons.
//!
//! This stands in for the deterministic LCE in O(log n) time of the paper's Section 4.2 (`lem:split_substitute_impl`),
//! which needs the grammar preprocessed afresh after every update.

use super::{DynamicXslp, Shape};
use crate::equations::grammar::Id;
use crate::equations::incremental::fingerprint::Fingerprint;

impl DynamicXslp {
    /// LCE of `x..x + limit` and `y..y + limit`, whose ends are delimiters.
    pub(in crate::equations::incremental) fn lce(&mut self, x: u64, y: u64, limit: u64) -> u64 {
        // Most answers are short. Starting at the first block lets the comparisons start small and grow.
        let [mut leader, mut follower] = [x, y].map(|start| {
            let mut stack = self.pieces(start..start + limit);
            stack.reverse();
            while self.open(&mut stack) {}
            stack
        });
        let mut equal = 0;
        while let Some(&node) = leader.last() {
            if self.strip(&mut follower, node) {
                equal += self.length(node);
                leader.pop();
            } else if !self.open(&mut leader) {
                break;
            }
        }
        equal
    }

    /// Replaces the top node by its children. Returns false at a block or at the end.
    fn open(&self, stack: &mut Vec<Id>) -> bool {
        let Some(Shape::Concat(left, right)) = stack.last().map(|&id| self.shape(id)) else { return false };
        stack.pop();
        stack.extend([right, left]);
        true
    }

    /// Takes the string of `node` off the top of `stack`, if it is there. Otherwise changes nothing.
    fn strip(&mut self, stack: &mut Vec<Id>, node: Id) -> bool {
        let (mut untouched, mut opened, mut prefix) = (stack.len(), Vec::new(), Vec::new());
        let mut missing = self.length(node);
        while missing > 0 {
            self.steps += 1;
            let next = opened.pop().unwrap_or_else(|| {
                untouched -= 1;
                stack[untouched]
            });
            match self.shape(next) {
                _ if self.length(next) <= missing => {
                    missing -= self.length(next);
                    prefix.push(next);
                }
                Shape::Concat(left, right) => opened.extend([right, left]),
                Shape::Block(_) => return false,
            }
        }
        let equal = prefix == [node]
            || matches!(self.shape(node), Shape::Concat(..))
                && self.fingerprint(node)
                    == prefix.iter().fold(Fingerprint::EMPTY, |all, &id| all.then(self.fingerprint(id)));
        if equal {
            stack.truncate(untouched);
            stack.extend(opened);
        }
        equal
    }

    pub(super) fn fingerprint(&mut self, node: Id) -> Fingerprint {
        let mut waiting = Vec::new();
        let mut id = node;
        loop {
            self.steps += 1;
            let known = |id: Id| self.fingerprints[id as usize].ok_or(id);
            let found = known(id).or_else(|_| match self.shape(id) {
                Shape::Block(first) => Ok(self.key.block(first, self.length(id))),
                Shape::Concat(left, right) => Ok(known(left)?.then(known(right)?)),
            });
            match found {
                Ok(fingerprint) => {
                    self.fingerprints[id as usize] = Some(fingerprint);
                    let Some(parent) = waiting.pop() else { return fingerprint };
                    id = parent;
                }
                Err(child) => waiting.push(std::mem::replace(&mut id, child)),
            }
        }
    }
}
