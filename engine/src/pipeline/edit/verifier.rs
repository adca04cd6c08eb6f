//! Finding a candidate that is near the pattern, with its edit information.
//!
//! Section 6.2.6 of the paper: among the candidates, find one within K edits or rule out all within k, and on request
//! the leftmost or the rightmost (`lem:verifier`). `gap` is the paper's verifier, and `exact` is ours.

mod exact;
mod gap;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(in crate::pipeline) use gap::gap_bound;

use crate::alignment::Alignment;
use crate::pillar::Overlay;
use crate::pillar::ranges::clip;
use crate::pipeline::Verifier;
use crate::pipeline::candidates::Candidates;
use crate::pipeline::trace::{Fact, Member};
use crate::pipeline::window_run::WindowRun;
use crate::quantum::Direction;
use crate::subroutines::Aligner;

/// Which near candidate S needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Want {
    /// One that starts no later than any occurrence.
    First,
    /// One that starts no earlier than any occurrence, and ends no earlier.
    Last,
    /// Any.
    Uncaptured,
}

impl Want {
    fn direction(self) -> Direction {
        if self == Self::Last { Direction::Backward } else { Direction::Forward }
    }
}

/// An alignment of the pattern from a candidate in the sorted ranges `among`, or `None` if they hold no occurrence.
pub(super) fn find(
    window: &mut WindowRun<'_>,
    candidates: &Candidates<'_>,
    among: impl Iterator<Item = Range<usize>>,
    want: Want,
) -> Option<Alignment> {
    match candidates {
        Candidates::InPhase(overlay) => {
            let mut starts = among.filter_map(|range| match want {
                Want::Last => overlay.in_phase(range).next_back()?.next_back(),
                _ => overlay.in_phase(range).next()?.next(),
            });
            let start = if want == Want::Last { starts.last() } else { starts.next() }?;
            in_phase(window, overlay, start)
        }
        Candidates::Listed(listed) => {
            let parts = among.flat_map(|range| {
                let inside = listed[listed.partition_point(|starts| starts.end <= range.start)..].iter();
                inside
                    .take_while(move |starts| starts.start < range.end)
                    .map(move |starts| clip(starts.clone(), &range))
            });
            let parts = Vec::from_iter(parts.filter(|starts| !starts.is_empty()));
            if parts.is_empty() {
                return None;
            }
            let verifier = window.verified.unwrap_or_else(|| choose(window, &parts));
            window.verified = Some(verifier);
            if verifier == Verifier::Gap { gap::find(window, &parts, want) } else { exact::find(window, &parts, want) }
        }
    }
}

fn choose(window: &WindowRun<'_>, parts: &[Range<usize>]) -> Verifier {
    let gap_is_cheaper =
        || gap::predicted_queries(window, parts).is_some_and(|gap| gap < exact::predicted_queries(window, parts));
    match window.verifier {
        Verifier::Auto if gap_is_cheaper() => Verifier::Gap,
        Verifier::Auto => Verifier::Exact,
        chosen => chosen,
    }
}

/// An optimal alignment from a start that is in phase.
fn in_phase(window: &mut WindowRun<'_>, overlay: &Overlay<'_>, start: usize) -> Option<Alignment> {
    let step = window.begin();
    // Following both alignments with the period costs their flaws. Getting into phase, and running out of text, cost their drift and k each.
    let most = 3 * (overlay.pattern.cost() + overlay.text.cost()) + 4 * window.k;
    let mut caps = std::iter::successors(Some(2 * window.k), |&cap| (cap < most).then_some(2 * cap));
    let (mut aligner, strings) = (Aligner::new(window.pattern, window.text), &mut window.strings);
    let near = caps.find_map(|cap| aligner.nearest(strings, start..start + 1, cap, Direction::Forward).near());
    let member = near.and_then(|near| aligner.align(strings, near));
    window.end(step, Fact::AlignedInPhase { handovers: aligner.handovers, member: Member::of(&member) });
    member
}
