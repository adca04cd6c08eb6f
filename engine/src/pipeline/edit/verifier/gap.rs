//! The paper's verifier: the gap edit tester under the search on bounded-error and neutral inputs, over blocks of k
//! starts. It takes √(km)·m^o(1) queries, and finds a start within K = k·m^o(1) edits.
//!
//! A block with an occurrence is good, a block that starts more than K from the pattern is bad, and the others are
//! neutral. The anchor recursion then learns the alignment of the start that was found.
//!
//! This is the proof of `lem:verifier` in Section 6.2.6 of the paper, over the gap test of `cor:quantum_gap_ed`.

use std::ops::Range;

use super::Want;
use crate::alignment::Alignment;
use crate::pillar::ranges::chunks;
use crate::pipeline::trace::{Fact, Member};
use crate::pipeline::window_run::WindowRun;
use crate::quantum::{NoisyTest, Stage};
use crate::subroutines::{End, GapEditTest, align_by_anchors};

/// How often the device rehearses the tester on a block, to see how likely it is to accept.
const REHEARSALS: u32 = 3;

/// A block's first start is within 2k of the pattern if any of its starts is within k. Cutting the text to the
/// pattern's length doubles that.
fn tester(m: usize, k: usize) -> GapEditTest {
    GapEditTest::new(4 * k, m)
}

/// K: the tester's α, plus k for the block and k for the letters of the pattern that hang over the text's end.
fn near_bound(tester: &GapEditTest, k: usize) -> usize {
    tester.far().saturating_add(2 * k)
}

/// The paper's K′ = 2K + k. It reads everything if 4K′ > m.
pub(in crate::pipeline) fn gap_bound(m: usize, k: usize) -> usize {
    near_bound(&tester(m, k), k).saturating_mul(2).saturating_add(k)
}

pub(super) fn find(window: &mut WindowRun<'_>, parts: &[Range<usize>], want: Want) -> Option<Alignment> {
    let tester = tester(window.pattern.len(), window.k);
    let (blocks, bound) = (Vec::from_iter(blocks(parts, window.k)), near_bound(&tester, window.k));
    let step = window.begin();

    let search = window.begin();
    let start = window.booked(Stage::Verification, |window| near_start(window, &tester, &blocks, want));
    window.end(search, Fact::NeutralSearch { start, bound });

    let member = start.and_then(|start| align(window, start, bound));
    window.end(step, Fact::VerifiedByGapTest { want, blocks: blocks.len(), member: Member::of(&member) });
    member
}

fn align(window: &mut WindowRun<'_>, start: usize, bound: usize) -> Option<Alignment> {
    let step = window.begin();
    let member = align_by_anchors(&mut window.strings, window.pattern, window.text.skip(start), End::Free, bound);
    window.end(step, Fact::AlignedByAnchors { edits: member.as_ref().map(Alignment::cost) });
    member
}

/// `None` where the paper reads everything instead.
pub(super) fn predicted_queries(window: &WindowRun<'_>, parts: &[Range<usize>]) -> Option<f64> {
    let (m, k, error) = (window.pattern.len(), window.k, window.strings.oracle.last_error());
    (gap_bound(m, k) <= m / 4).then(|| {
        let blocks = blocks(parts, k).count();
        NoisyTest::runs_to_rule_out(blocks, error) * tester(m, k).budget(m, error / blocks as f64)
    })
}

fn blocks(parts: &[Range<usize>], k: usize) -> impl Iterator<Item = Range<usize>> {
    parts.iter().flat_map(move |starts| chunks(starts.clone(), k))
}

fn near_start(window: &mut WindowRun<'_>, tester: &GapEditTest, blocks: &[Range<usize>], want: Want) -> Option<usize> {
    let (pattern, text, mut oracle) = (window.pattern, window.text, window.oracle().sealed());
    let (search_error, block_error) = (oracle.allow_error(), oracle.allow_error() / blocks.len() as f64);
    let budget = tester.budget(pattern.len(), block_error / f64::from(REHEARSALS));
    let rehearsals = blocks.iter().map(|block| {
        // The paper pads the text instead. Shortening both strings alike never adds to their distance.
        let y = text.skip(block.start).take(pattern.len());
        oracle.rehearse(REHEARSALS, block_error, |branch| tester.accepts(branch, pattern.take(y.len()), y))
    });
    let test = NoisyTest::new(budget as u64, rehearsals);
    let index = match want {
        Want::Uncaptured => oracle.find(&test, search_error),
        _ => oracle.find_nearest(&test, want.direction(), search_error),
    }?;
    Some(want.direction().part(&blocks[index], 0..1).start)
}
