//! Finding a candidate that is near the pattern, with its edit information.

use std::ops::Range;

use crate::alignment::{Alignment, align};
use crate::pillar::ranges::{chunks, clip};
use crate::pillar::{Diagonals, Overlay};
use crate::pipeline::Verifier;
use crate::pipeline::candidates::Candidates;
use crate::pipeline::window::Window;
use crate::progression::Occurrence;
use crate::quantum::Stage;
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
            window.step("Align in phase", |window| in_phase(window, overlay, start), |_, member| joins(member.as_ref()))
        }
        Candidates::Listed(listed) => {
            let parts = among.flat_map(|range| {
                let inside = listed[listed.partition_point(|starts| starts.end <= range.start)..].iter();
                inside
                    .take_while(move |starts| starts.start < range.end)
                    .map(move |starts| clip(starts.clone(), &range))
            });
            let mut blocks: Vec<_> = parts.flat_map(|starts| chunks(starts, 4 * window.k + 16)).collect();
            let title = match want {
                _ if blocks.is_empty() => return None,
                Want::First => "Verify from the left",
                Want::Last => "Verify from the right",
                Want::Uncaptured => "Verify the uncaptured",
            };
            if want == Want::Last {
                blocks.reverse();
            }
            window.verified = Some(Verifier::Exact);
            let verify = |window: &mut Window<'_>| {
                let k = window.k;
                let mut found = blocks.iter().filter_map(|block| nearest(window, block.clone(), k, want));
                found.next()
            };
            let verify = |window: &mut Window<'_>| {
                let found = window.booked(Stage::Verification, verify)?;
                alignment(window, found)
            };
            window.step(title, verify, |_, member| {
                let blocks = counted(blocks.len(), "block", "blocks");
                format!("The exact verifier had {blocks} of candidates to test. {}", joins(member.as_ref()))
            })
        }
    }
}

fn joins(member: Option<&Alignment>) -> String {
    member.map_or("None is near the pattern.".to_owned(), |member| {
        let (start, edits) = (grouped(member.text().start + 1), counted(member.cost(), "edit", "edits"));
        format!("The candidate at {start} of the window has {edits} and joins S.")
    })
}

/// The first or last start of `block` within distance `cap`.
fn nearest(window: &mut Window<'_>, block: Range<usize>, cap: usize, want: Want) -> Option<Occurrence> {
    let table = Diagonals::new(&mut window.strings, window.pattern, window.text, block, cap);
    let found = if want == Want::Last { table.distances().next_back() } else { table.distances().next() }?;
    Some(table.occurrence(&mut window.strings, found))
}

fn alignment(window: &mut Window<'_>, Occurrence { start, end, distance }: Occurrence) -> Option<Alignment> {
    align(&mut window.strings, window.pattern, window.text.slice(start..end), distance)
}

/// An optimal alignment from a start that is in phase.
fn in_phase(window: &mut Window<'_>, overlay: &Overlay<'_>, start: usize) -> Option<Alignment> {
    // Following both fits costs their flaws. Getting into phase, and running out of text, cost their drift and k each.
    let most = 3 * (overlay.pattern.cost() + overlay.text.cost()) + 4 * window.k;
    let mut caps = std::iter::successors(Some(2 * window.k), |&cap| (cap < most).then_some(2 * cap));
    let found = caps.find_map(|cap| nearest(window, start..start + 1, cap, Want::First))?;
    alignment(window, found)
}
