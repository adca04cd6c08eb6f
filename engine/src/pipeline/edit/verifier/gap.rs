//! The paper's verifier: the gap edit tester under the search on bounded-error and neutral inputs, over blocks of k
//! starts. It takes √(km)·m^o(1) queries, and finds a start within K = k·m^o(1) edits.
//!
//! A block with an occurrence is good, a block that starts more than K from the pattern is bad, and the others are
//! neutral. The anchor recursion then learns the alignment of the start that was found.

use std::ops::Range;

use super::{Want, joins};
use crate::alignment::Alignment;
use crate::pillar::ranges::chunks;
use crate::pipeline::window::Window;
use crate::quantum::{NoisyTest, Rehearsal, Stage};
use crate::subroutines::{End, GapEditTest, align_by_anchors};
use crate::words::{counted, grouped};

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

pub(super) fn find(window: &mut Window<'_>, parts: &[Range<usize>], want: Want) -> Option<Alignment> {
    let tester = tester(window.pattern.len(), window.k);
    let (blocks, bound) = (Vec::from_iter(blocks(parts, window.k)), near_bound(&tester, window.k));
    let search = |window: &mut Window<'_>| {
        window.booked(Stage::Verification, |window| near_start(window, &tester, &blocks, want))
    };
    let tell_search = |_: &Window<'_>, start: &Option<usize>| match start {
        None => "The tester rejects them all.".to_owned(),
        Some(start) => {
            format!("The start at {} of the window is within K = {} edits.", grouped(start + 1), grouped(bound))
        }
    };
    let verify = |window: &mut Window<'_>| {
        let start = window.step("Search with neutral inputs", search, tell_search)?;
        let align = |window: &mut Window<'_>| {
            align_by_anchors(&mut window.strings, window.pattern, window.text.skip(start), End::Free, bound)
        };
        window.step("Align by anchors", align, |_, member| match member {
            None => "The anchor recursion found no alignment within K, so a measurement has erred.".to_owned(),
            Some(member) => format!("The anchor recursion learned {}.", counted(member.cost(), "edit", "edits")),
        })
    };
    window.step(want.title(), verify, |_, member| {
        let blocks = counted(blocks.len(), "block", "blocks");
        format!("The gap test had {blocks} of candidates to search. {}", joins(member.as_ref()))
    })
}

/// `None` where the paper reads everything instead.
pub(super) fn predicted_queries(window: &Window<'_>, parts: &[Range<usize>]) -> Option<f64> {
    let (m, k, error) = (window.pattern.len(), window.k, window.strings.oracle.device.last_error());
    (gap_bound(m, k) <= m / 4).then(|| {
        NoisyTest::runs_to_rule_out(blocks(parts, k).count(), error) * tester(m, k).predicted_queries(m, error)
    })
}

fn blocks(parts: &[Range<usize>], k: usize) -> impl Iterator<Item = Range<usize>> {
    parts.iter().flat_map(move |starts| chunks(starts.clone(), k))
}

fn near_start(window: &mut Window<'_>, tester: &GapEditTest, blocks: &[Range<usize>], want: Want) -> Option<usize> {
    let (pattern, text, strings) = (window.pattern, window.text, window.strings.oracle.sealed());
    let device = window.device();
    let (search_error, block_error) = (device.allow_error(), device.allow_error() / blocks.len() as f64);
    let test = NoisyTest::from_iter(blocks.iter().map(|block| {
        // The paper pads the text instead. Shortening both strings alike never adds to their distance.
        let y = text.skip(block.start).take(pattern.len());
        Rehearsal::new(device, REHEARSALS, block_error, |branch| {
            tester.accepts(strings, branch, pattern.take(y.len()), y)
        })
    }));
    let index = match want {
        Want::Uncaptured => test.find(device, search_error),
        _ => test.find_nearest(device, want.direction(), search_error),
    }?;
    Some(want.direction().part(&blocks[index], 0..1).start)
}
