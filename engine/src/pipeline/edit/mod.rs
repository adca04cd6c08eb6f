//! Step 2 for edits: the set S and the black cover.
//!
//! S starts with two alignments that enclose every occurrence. While some occurrence is not captured, one such joins
//! S, which at least halves the number of black components. The cover then learns the few black components near which
//! an optimal alignment could stray from those of S.
//!
//! S ends where the last occurrence does, so P# and T# keep each start's distance, its furthest end at that distance,
//! and its edits. The paper goes on for up to 2k letters, which also keeps the dearer ends that no hit reports.
//!
//! Section 6.2.6 of the paper: P# and T# are built in Ô(√(km)) queries (`thm:qedfindproxystrings`). Section 6.2.3 shows
//! the halving (`lem:periodhalves`), and that a captured occurrence keeps its distance and edits (`prp:ed_subhash`).

mod cover;
mod enclosure;
mod verifier;

use enclosure::Enclosure;
pub(crate) use verifier::Want;
use verifier::find;
pub(super) use verifier::gap_bound;

use super::Evidence;
use super::candidates::Candidates;
use super::trace::Fact;
use super::window_run::WindowRun;
use crate::quantum::Stage;

/// The black components halve each time, so only missed measurements could make S larger.
const MOST_MEMBERS: usize = 2 + usize::BITS as usize;

pub(super) fn select(window: &mut WindowRun<'_>, candidates: &Candidates<'_>, evidence: &mut Evidence) {
    let step = window.begin();
    let enclosure = grow(window, candidates, evidence);
    let black_components = enclosure.as_ref().map(|enclosure| enclosure.components);
    window.end(step, Fact::SelectedByCapture { members: evidence.selected.len(), black_components });

    if !evidence.selected.is_empty() {
        evidence.cover = window.booked(Stage::Cover, |window| match &enclosure {
            Some(enclosure) => cover::black_cover(window, enclosure, &evidence.selected),
            None => cover::everything(window, enclosure::crop(&evidence.selected)),
        });
    }
}

/// Fills S. The result is `None` unless S encloses the text and captures every occurrence.
fn grow(window: &mut WindowRun<'_>, candidates: &Candidates<'_>, evidence: &mut Evidence) -> Option<Enclosure> {
    let first = find(window, candidates, std::iter::once(0..window.starts), Want::First)?;
    let after = first.text().start + 1;
    evidence.selected.push(first);
    // Optimal alignments that cross can swap their tails, so the last start also has the last end.
    let last = find(window, candidates, std::iter::once(after..window.starts), Want::Last);
    let between = after..last.as_ref().map_or(after, |last| last.text().start);
    evidence.selected.extend(last);
    while evidence.selected.len() <= MOST_MEMBERS {
        let enclosure = Enclosure::new(evidence, window.k)?;
        match find(window, candidates, enclosure.uncaptured(between.clone()), Want::Uncaptured) {
            Some(member) => evidence.selected.push(member),
            None => return Some(enclosure),
        }
    }
    None
}
