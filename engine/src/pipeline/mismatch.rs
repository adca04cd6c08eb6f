//! Step 2 for mismatches: the set S.
//!
//! S holds the first and the last candidate that is near the pattern, and enough others that every occurrence is a
//! multiple of gcd(S) from the first. Each addition at least halves the gcd, so |S| ≤ 2 + log m. A candidate that is
//! already such a multiple would change nothing, and is not tested.
//!
//! The gap test takes Õ(√(km)) queries for all Õ(k) candidates. The exact verifier lists mismatches instead, which is
//! far cheaper for most candidates, but can take Õ(√(km)) for each.

use super::Verifier;
use super::candidates::Candidates;
use super::window::Window;
use crate::Progression;
use crate::alignment::{Alignment, align_mismatches};
use crate::pillar::Overlay;
use crate::quantum::Stage;
use crate::subroutines::{FAR, gap_is_cheaper, list_mismatches, seems_near};
use crate::words::{counted, grouped};

/// After this many times √(km) queries, the exact verifier lets in candidates up to the gap test's 10k.
const PATIENCE: u64 = 64;

pub(super) fn select(window: &mut Window<'_>, candidates: &Candidates<'_>) -> Vec<Alignment> {
    let select = |window: &mut Window<'_>| match candidates {
        Candidates::Listed(starts) => by_verifying(window, starts.iter().cloned().flatten()),
        Candidates::InPhase(overlay) => in_phase(window, overlay),
    };
    window.step("Select the set S", select, |_, selected| match (selected.len(), grid(selected)) {
        (0, _) => "No candidate is near the pattern, so S is empty.".to_owned(),
        (_, 0) => "S is the only candidate near the pattern, with its mismatches.".to_owned(),
        (size, gcd) => {
            format!(
                "S has {size} alignments, and every occurrence is a multiple of gcd(S) = {} from the first.",
                grouped(gcd)
            )
        }
    })
}

/// The greatest common divisor of the distances from the first member to the others.
fn grid(selected: &[Alignment]) -> usize {
    selected.iter().fold(0, |mut gcd, member| {
        let mut rest = member.text().start - selected[0].text().start;
        while rest > 0 {
            (gcd, rest) = (rest, gcd % rest);
        }
        gcd
    })
}

fn in_phase(window: &mut Window<'_>, overlay: &Overlay<'_>) -> Vec<Alignment> {
    let (q, cap) = (overlay.pattern.unit.len(), overlay.pattern.cost() + overlay.text.cost());
    let Some(all) = Progression::within(overlay.starts.clone(), overlay.residues().0, q) else { return Vec::new() };
    let members = [all.first, all.last(), all.first + q].into_iter().take(all.count);
    let pattern = window.pattern;
    let align =
        |start| align_mismatches(&mut window.strings, pattern, window.text.skip(start).take(pattern.len()), cap);
    let mut selected: Vec<Alignment> = members.filter_map(align).collect();
    // Only a missed measurement can drop the first member.
    if selected.first().is_some_and(|member| member.text().start != all.first) {
        selected.clear();
    }
    selected
}

fn by_verifying(window: &mut Window<'_>, mut starts: impl DoubleEndedIterator<Item = usize>) -> Vec<Alignment> {
    let Some(first) = first_near(window, "Verify from the left", &mut starts) else { return Vec::new() };
    let origin = first.text().start;
    let mut selected = vec![first];
    selected.extend(first_near(window, "Verify from the right", starts.by_ref().rev()));
    while selected.len() > 1 {
        let gcd = grid(&selected);
        let Some(member) =
            first_near(window, "Verify off the grid", starts.by_ref().filter(|start| (start - origin) % gcd != 0))
        else {
            break;
        };
        selected.push(member);
    }
    selected
}

/// The first of `starts` to pass the verifier, with its mismatch information.
fn first_near(window: &mut Window<'_>, title: &'static str, starts: impl Iterator<Item = usize>) -> Option<Alignment> {
    let mut starts = starts.peekable();
    starts.peek()?;
    let find = |window: &mut Window<'_>| {
        let mut tested = 0;
        (starts.inspect(|_| tested += 1).find_map(|start| verify(window, start)), tested)
    };
    let tell = |window: &Window<'_>, (found, tested): &(Option<Alignment>, usize)| {
        let test = if window.verified == Some(Verifier::Gap) { "The gap test" } else { "The exact verifier" };
        let tested = counted(tested, "candidate", "candidates");
        match found {
            None => format!("{test} rejected {tested}."),
            Some(member) => format!(
                "{test} ran on {tested}. The one at {} of the window has {} and joins S.",
                grouped(member.text().start + 1),
                counted(member.cost(), "mismatch", "mismatches")
            ),
        }
    };
    window.step(title, find, tell).0
}

fn verify(window: &mut Window<'_>, start: usize) -> Option<Alignment> {
    let (pattern, k, error) = (window.pattern, window.k, window.device().last_error());
    let text = window.text.skip(start).take(pattern.len());
    let verifier = *window.verified.get_or_insert_with(|| match window.verifier {
        // The gap test needs a few hundred iterations for each √(m/k), and listing needs k/3.
        Verifier::Auto if k > 32 && gap_is_cheaper(pattern.len(), k, error) => Verifier::Gap,
        Verifier::Auto => Verifier::Exact,
        chosen => chosen,
    });
    if verifier == Verifier::Exact {
        // Near misses are dear to reject, and come in crowds. Once one is in S, those on its grid need no test.
        let crowded = window.device().cost().of(Stage::Verification) > PATIENCE * (k * pattern.len()).isqrt() as u64;
        let cap = if crowded && k > 0 { FAR * k } else { k };
        return window
            .booked(Stage::Verification, |window| list_mismatches(&mut window.strings.oracle, pattern, text, cap));
    }
    let near = window.booked(Stage::Verification, |window| seems_near(&mut window.strings.oracle, pattern, text, k));
    near.then(|| list_mismatches(&mut window.strings.oracle, pattern, text, FAR * k))?
}
