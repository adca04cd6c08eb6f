//! The exact verifier: the distance itself, for blocks of O(k) starts, so that K = O(k).
//!
//! Blocks are tested in turn for as long as that is predicted to be cheaper, and the rest are searched. Õ(k) blocks at
//! Õ(√(km)) queries each then come to Õ(k·√m). A rejected block leaves a witness, which is tried first on
//! the blocks after it.
//!
//! It is our substitute for the verifier of Section 6.2.6 of the paper (`lem:verifier`), whose constants are vast.

use std::ops::Range;

use super::Want;
use crate::alignment::Alignment;
use crate::pillar::ranges::chunks;
use crate::pipeline::trace::{BlockCounts, Fact, Member};
use crate::pipeline::window_run::WindowRun;
use crate::quantum::{Direction, Stage, nested_first, nested_first_runs};
use crate::subroutines::{Aligner, EditWitness, Near, OraclePillar, Verdict};

/// The cost of the blocks to come is predicted from this many before them.
const BATCH: usize = 16;

pub(super) fn find(window: &mut WindowRun<'_>, parts: &[Range<usize>], want: Want) -> Option<Alignment> {
    let (k, direction) = (window.k, want.direction());
    let mut blocks = Vec::from_iter(blocks(parts, k));
    if direction == Direction::Backward {
        blocks.reverse();
    }
    let step = window.begin();
    let aligner = Aligner::new(window.pattern, window.text);
    let mut walk = Walk { aligner, k, direction, witness: EditWitness::default(), by_witness: 0, searched: 0 };
    let near = window.booked(Stage::Verification, |window| walk.first_near(&mut window.strings, &blocks));
    let member = near.and_then(|near| walk.aligner.align(&mut window.strings, near));
    let Walk { by_witness, searched, aligner: Aligner { handovers, .. }, .. } = walk;
    let blocks = BlockCounts { all: blocks.len(), by_witness, searched };
    window.end(step, Fact::VerifiedExactly { want, blocks, handovers, member: Member::of(&member) });
    member
}

pub(super) fn predicted_queries(window: &WindowRun<'_>, parts: &[Range<usize>]) -> f64 {
    let (blocks, strings) = (blocks(parts, window.k).count(), &window.strings);
    let aligner = Aligner::new(window.pattern, window.text);
    let in_turn = aligner.usual_queries(window.k, strings.oracle.last_error()).saturating_mul(blocks as u64);
    in_turn.min(search_queries(&aligner, strings, window.k, blocks)) as f64
}

/// About what a search over so many blocks is charged.
fn search_queries(aligner: &Aligner, strings: &OraclePillar<'_>, k: usize, blocks: usize) -> u64 {
    let budget = aligner.nested_budget(k, strings.oracle.nested_error(blocks));
    nested_first_runs(blocks, strings.oracle.last_error()).saturating_mul(budget)
}

fn blocks(parts: &[Range<usize>], k: usize) -> impl Iterator<Item = Range<usize>> {
    parts.iter().flat_map(move |starts| chunks(starts.clone(), 4 * k + 16))
}

struct Walk {
    aligner: Aligner,
    k: usize,
    direction: Direction,
    witness: EditWitness,
    /// How many blocks a witness has rejected.
    by_witness: usize,
    /// How many blocks were left to a search.
    searched: usize,
}

impl Walk {
    fn first_near(&mut self, strings: &mut OraclePillar<'_>, mut blocks: &[Range<usize>]) -> Option<Near> {
        while !blocks.is_empty() {
            let (batch, rest) = blocks.split_at(BATCH.min(blocks.len()));
            let before = strings.oracle.cost();
            if let Some(near) = batch.iter().find_map(|block| self.test(strings, block)) {
                return Some(near);
            }
            blocks = rest;
            let in_turn =
                (strings.oracle.cost().since(before).total() / BATCH as u64).saturating_mul(blocks.len() as u64);
            if blocks.len() > BATCH && search_queries(&self.aligner, strings, self.k, blocks.len()) < in_turn {
                self.searched = self.searched.max(blocks.len());
                blocks = &blocks[self.search(strings, blocks)?..];
            }
        }
        None
    }

    fn test(&mut self, strings: &mut OraclePillar<'_>, block: &Range<usize>) -> Option<Near> {
        if self.witness.rejects(&mut strings.oracle, block, self.k) {
            self.by_witness += 1;
            return None;
        }
        let before = strings.oracle.cost();
        let verdict = self.aligner.nearest(strings, block.clone(), self.k, self.direction);
        if let Verdict::Far { obstacles } = &verdict {
            self.witness = EditWitness::new(obstacles, block, strings.oracle.cost().since(before).total());
        }
        verdict.near()
    }

    /// The index of the first block that is near, or that overruns the budget. Testing in turn goes on from there.
    fn search(&self, strings: &mut OraclePillar<'_>, blocks: &[Range<usize>]) -> Option<usize> {
        let budget = self.aligner.nested_budget(self.k, strings.oracle.nested_error(blocks.len()));
        nested_first(strings, blocks.len(), budget, |branch, index| {
            let mut aligner = self.aligner;
            aligner.nearest(branch, blocks[index].clone(), self.k, self.direction).near().is_some()
        })
    }
}
