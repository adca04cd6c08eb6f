//! Step 2 for edits: the set S and the black cover.
//!
//! S starts with two alignments that enclose every occurrence. While some occurrence is not captured, one such joins
//! S, which at least halves the number of black components. The cover then learns the few black components near which
//! an optimal alignment could stray from those of S.
//!
//! S ends where the last occurrence does, so P# and T# keep each start's distance, its furthest end at that distance,
//! and its edits. The paper goes on for up to 2k letters, which also keeps the dearer ends that no hit reports.

mod cover;
mod graph;
mod verifier;

use graph::Graph;
pub(super) use verifier::gap_bound;
use verifier::{Want, find};

use super::Evidence;
use super::candidates::Candidates;
use super::window::Window;
use crate::quantum::Stage;
use crate::words::counted;

/// The black components halve each time, so only missed measurements could make S larger.
const MOST_MEMBERS: usize = 2 + usize::BITS as usize;

pub(super) fn select(window: &mut Window<'_>, candidates: &Candidates<'_>, evidence: &mut Evidence) {
    let grow = |window: &mut Window<'_>| (grow(window, candidates, evidence), evidence.selected.len());
    let (graph, _) = window.step("Select the set S", grow, |_, (graph, members)| {
        let members = match members {
            0 => return "No candidate is near the pattern, so S is empty.".to_owned(),
            _ => counted(members, "alignment", "alignments"),
        };
        match graph {
            None => {
                format!("S has {members}, but the pattern is too short beside their edits for S to enclose the text.")
            }
            Some(graph) => {
                let black = counted(graph.components, "black component", "black components");
                format!("S has {members} and captures every occurrence. P§ and T§ have {black}.")
            }
        }
    });
    if !evidence.selected.is_empty() {
        evidence.cover = window.booked(Stage::Cover, |window| match &graph {
            Some(graph) => cover::black_cover(window, graph, &evidence.selected),
            None => cover::everything(window, graph::crop(&evidence.selected)),
        });
    }
}

/// Fills S. Returns its graph if S encloses the text and captures every occurrence.
fn grow(window: &mut Window<'_>, candidates: &Candidates<'_>, evidence: &mut Evidence) -> Option<Graph> {
    let first = find(window, candidates, std::iter::once(0..window.starts), Want::First)?;
    let after = first.text().start + 1;
    evidence.selected.push(first);
    // Optimal alignments that cross can swap their tails, so the last start also has the last end.
    let last = find(window, candidates, std::iter::once(after..window.starts), Want::Last);
    let between = after..last.as_ref().map_or(after, |last| last.text().start);
    evidence.selected.extend(last);
    while evidence.selected.len() <= MOST_MEMBERS {
        let graph = Graph::new(evidence, window.k)?;
        match find(window, candidates, graph.uncaptured(between.clone()), Want::Uncaptured) {
            Some(member) => evidence.selected.push(member),
            None => return Some(graph),
        }
    }
    None
}
