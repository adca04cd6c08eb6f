//! From a grammar whose leaves are overlapping ranges of letters to an xSLP, whose blocks are disjoint.
//!
//! The ends of the ranges cut the letters into blocks, and each range becomes O(log b) nodes of one segment tree.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::arena::{Arena, Shape, Tree};
use crate::equations::Rule;
use crate::equations::grammar::{Grammar, Id, Roots};
use crate::memory::{Gauge, OutOfMemory};

/// A rule and its length.
const BYTES_A_RULE: usize = size_of::<(Rule, u64)>();
/// An entry of a hash table that has just grown.
const BYTES_A_SPAN: usize = 32;

/// The part of `arena` that `roots` use, as an xSLP.
pub(super) fn cut(arena: &Arena, roots: &[Option<Tree>], gauge: Gauge) -> Result<(Grammar, Roots), OutOfMemory> {
    let [mut tables, mut cutting, mut reserved, mut growth] = [gauge; 4];
    tables.require(arena.len() * size_of::<u64>())?;
    // The length of each node that is used, and 0 for the others.
    let mut lengths = vec![0; arena.len()];
    roots.iter().flatten().for_each(|root| lengths[root.id as usize] = root.length);
    let (mut cuts, mut used) = (Vec::new(), 0);
    for id in (0..arena.len()).rev() {
        let length = lengths[id];
        if length > 0 {
            used += 1;
            cutting.require(size_of_val(&cuts[..]))?;
            let mut keep = |child: Tree| lengths[child.id as usize] = child.length;
            match arena.shape(Tree { id: id as Id, length }) {
                Shape::Letters(first) => cuts.extend([first, first + length]),
                Shape::Concat(left, right) => [left, right].into_iter().for_each(keep),
                Shape::Power(unit) => keep(unit),
            }
        }
    }
    cuts.sort_unstable();
    cuts.dedup();

    let mut spans = Spans::default();
    let rules = 2 * cuts.len() + used;
    reserved.require(rules * BYTES_A_RULE + arena.len() * size_of::<Id>())?;
    spans.grammar.reserve(rules);
    for block in cuts.windows(2) {
        spans.grammar.push(Rule::Block(block[1] - block[0]));
    }
    let block_at = |letter: u64| cuts.partition_point(|&cut| cut < letter) as Id;
    let mut renamed = vec![0; arena.len()];
    for (id, length) in (0..).zip(lengths).filter(|&(_, length)| length > 0) {
        growth.require(spans.grammar.rules().len() * BYTES_A_RULE + spans.known.len() * BYTES_A_SPAN)?;
        let rule = |child: Tree| renamed[child.id as usize];
        renamed[id as usize] = match arena.shape(Tree { id, length }) {
            Shape::Letters(first) => spans.rule(block_at(first)..block_at(first + length)),
            Shape::Concat(left, right) => spans.grammar.push_known(Rule::Concat(rule(left), rule(right)), length),
            Shape::Power(unit) => spans.grammar.push_known(Rule::Power(rule(unit), length / unit.length), length),
        };
    }
    Ok((spans.grammar, roots.iter().map(|root| root.map(|root| renamed[root.id as usize])).collect()))
}

/// Rules for ranges of consecutive blocks.
#[derive(Default)]
struct Spans {
    grammar: Grammar,
    known: FxHashMap<Range<Id>, Id>,
}

impl Spans {
    fn rule(&mut self, blocks: Range<Id>) -> Id {
        let (first, last) = (blocks.start, blocks.end - 1);
        if first == last {
            return first;
        } else if let Some(&id) = self.known.get(&blocks) {
            return id;
        }
        // Splitting at the roundest index makes different ranges share their inner parts.
        let bit = (first ^ last).ilog2();
        let middle = last >> bit << bit;
        let rule = Rule::Concat(self.rule(first..middle), self.rule(middle..blocks.end));
        let id = self.grammar.push(rule);
        self.known.insert(blocks, id);
        id
    }
}
