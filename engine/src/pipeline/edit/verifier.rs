//! Finding a candidate that is near the pattern, with its edit information.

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
use crate::pipeline::window::Window;
use crate::quantum::Direction;
use crate::subroutines::Aligner;
use crate::words::{counted, grouped};

/// Which near candidate S needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Want {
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

    fn title(self) -> &'static str {
        match self {
            Self::First => "Verify from the left",
            Self::Last => "Verify from the right",
            Self::Uncaptured => "Verify the uncaptured",
        }
    }
}

/// An alignment of the pattern from a candidate in the sorted ranges `among`, or `None` if they hold no occurrence.
pub(super) fn find(
    window: &mut Window<'_>,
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
            let tell = |_: &Window<'_>, (member, aligner): &(Option<Alignment>, Aligner)| {
                format!("{}{}", handed_over(aligner), joins(member.as_ref()))
            };
            window.step("Align in phase", |window| in_phase(window, overlay, start), tell).0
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

fn choose(window: &Window<'_>, parts: &[Range<usize>]) -> Verifier {
    let gap_is_cheaper =
        || gap::predicted_queries(window, parts).is_some_and(|gap| gap < exact::predicted_queries(window, parts));
    match window.verifier {
        Verifier::Auto if gap_is_cheaper() => Verifier::Gap,
        Verifier::Auto => Verifier::Exact,
        chosen => chosen,
    }
}

fn joins(member: Option<&Alignment>) -> String {
    member.map_or("None is near the pattern.".to_owned(), |member| {
        let (start, edits) = (grouped(member.text().start + 1), counted(member.cost(), "edit", "edits"));
        format!("The candidate at {start} of the window has {edits} and joins S.")
    })
}

/// A sentence and a space if the anchor recursion ran, and otherwise nothing.
fn handed_over(aligner: &Aligner) -> String {
    match aligner.handovers {
        0 => String::new(),
        times => {
            format!("The anchor recursion took over from Landau–Vishkin {}. ", counted(times, "time", "times"))
        }
    }
}

/// An optimal alignment from a start that is in phase.
fn in_phase(window: &mut Window<'_>, overlay: &Overlay<'_>, start: usize) -> (Option<Alignment>, Aligner) {
    // Following both alignments with the period costs their flaws. Getting into phase, and running out of text, cost their drift and k each.
    let most = 3 * (overlay.pattern.cost() + overlay.text.cost()) + 4 * window.k;
    let mut caps = std::iter::successors(Some(2 * window.k), |&cap| (cap < most).then_some(2 * cap));
    let (mut aligner, strings) = (Aligner::new(window.pattern, window.text), &mut window.strings);
    let near = caps.find_map(|cap| aligner.nearest(strings, start..start + 1, cap, Direction::Forward));
    (near.and_then(|near| aligner.align(strings, near)), aligner)
}
