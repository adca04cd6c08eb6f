//! From a grammar whose leaves are overlapping ranges of letters to an xSLP, whose blocks are disjoint.
//!
//! The ends of the ranges cut the letters into blocks, and each range becomes O(log b) nodes of one segment tree.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::balanced::{Arena, Shape};
use crate::equations::Rule;
use crate::equations::grammar::{Grammar, Id, Roots};

/// The part of `arena` that `roots` use, as an xSLP.
pub(super) fn cut(arena: &Arena, roots: &[Option<Id>]) -> (Grammar, Roots) {
    let mut used = vec![false; arena.nodes.len()];
    roots.iter().flatten().for_each(|&root| used[root as usize] = true);
    let mut cuts = Vec::new();
    for (id, node) in arena.nodes.iter().enumerate().rev() {
        match node.shape {
            _ if !used[id] => {}
            Shape::Letters(entry) => cuts.extend([0, node.length].map(|end| arena.firsts[entry as usize] + end)),
            Shape::Concat(left, right) => (used[left as usize], used[right as usize]) = (true, true),
            Shape::Power(unit) => used[unit as usize] = true,
        }
    }
    cuts.sort_unstable();
    cuts.dedup();

    let mut spans = Spans::default();
    for block in cuts.windows(2) {
        spans.grammar.push(Rule::Block(block[1] - block[0]));
    }
    let block_at = |letter: u64| cuts.partition_point(|&cut| cut < letter) as Id;
    let mut renamed = vec![0; arena.nodes.len()];
    for (id, node) in arena.nodes.iter().enumerate().filter(|&(id, _)| used[id]) {
        renamed[id] = match node.shape {
            Shape::Letters(entry) => {
                let first = arena.firsts[entry as usize];
                spans.rule(block_at(first)..block_at(first + node.length))
            }
            Shape::Concat(left, right) => {
                spans.grammar.push(Rule::Concat(renamed[left as usize], renamed[right as usize]))
            }
            Shape::Power(unit) => {
                spans.grammar.push(Rule::Power(renamed[unit as usize], node.length / arena.node(unit).length))
            }
        };
    }
    (spans.grammar, roots.iter().map(|root| root.map(|root| renamed[root as usize])).collect())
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
