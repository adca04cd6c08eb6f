//! Step 2 for mismatches: the set S.
//!
//! S holds the first and the last candidate that is near the pattern, and enough others that every occurrence is a
//! multiple of gcd(S) from the first. Each addition at least halves the gcd, so |S| ≤ 2 + log m. A candidate that is
//! already such a multiple would change nothing, and is not tested.
//!
//! The gap test takes Õ(√(km)) queries for all Õ(k) candidates. The exact verifier lists mismatches instead, which is
//! far cheaper for most candidates, but can take Õ(√(km)) for each.
//!
//! Section 5.2.2 of the paper: such a set gives P# and T# in Õ(√(km)) queries (`thm:qhdfindproxystrings`), because the
//! components of its graph are the residues modulo gcd(S) (Section 5.2.1, `lem:hd_period`).

use super::Verifier;
use super::candidates::Candidates;
use super::trace::{Fact, Member};
use super::window_run::WindowRun;
use crate::Progression;
use crate::alignment::{Alignment, align_mismatches};
use crate::pillar::Overlay;
use crate::quantum::Stage;
use crate::subroutines::{FAR, gap_is_cheaper, list_mismatches, seems_near};

/// After this many times √(km) queries, the exact verifier lets in candidates up to the gap test's 10k.
const PATIENCE: u64 = 64;

/// Which near candidate S needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sought {
    First,
    Last,
    /// Any whose distance from the first is no multiple of gcd(S).
    OffGrid,
}

pub(super) fn select(window: &mut WindowRun<'_>, candidates: &Candidates<'_>) -> Vec<Alignment> {
    let step = window.begin();
    let selected = match candidates {
        Candidates::Listed(starts) => by_verifying(window, starts.iter().cloned().flatten()),
        Candidates::InPhase(overlay) => in_phase(window, overlay),
    };
    window.end(step, Fact::SelectedByGcd { members: selected.len(), gcd: grid(&selected) });
    selected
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

fn in_phase(window: &mut WindowRun<'_>, overlay: &Overlay<'_>) -> Vec<Alignment> {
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

fn by_verifying(window: &mut WindowRun<'_>, mut starts: impl DoubleEndedIterator<Item = usize>) -> Vec<Alignment> {
    let Some(first) = first_near(window, Sought::First, &mut starts) else { return Vec::new() };
    let origin = first.text().start;
    let mut selected = vec![first];
    selected.extend(first_near(window, Sought::Last, starts.by_ref().rev()));
    while selected.len() > 1 {
        let gcd = grid(&selected);
        let Some(member) =
            first_near(window, Sought::OffGrid, starts.by_ref().filter(|start| (start - origin) % gcd != 0))
        else {
            break;
        };
        selected.push(member);
    }
    selected
}

/// The first of `starts` to pass the verifier, with its mismatch information.
fn first_near(window: &mut WindowRun<'_>, sought: Sought, starts: impl Iterator<Item = usize>) -> Option<Alignment> {
    let mut starts = starts.peekable();
    starts.peek()?;
    let (step, mut tested) = (window.begin(), 0);
    let member = starts.inspect(|_| tested += 1).find_map(|start| verify(window, start));
    let by_gap_test = window.verified == Some(Verifier::Gap);
    window.end(step, Fact::MismatchesVerified { sought, by_gap_test, tested, member: Member::of(&member) });
    member
}

fn verify(window: &mut WindowRun<'_>, start: usize) -> Option<Alignment> {
    let (pattern, k, error) = (window.pattern, window.k, window.oracle().last_error());
    let text = window.text.skip(start).take(pattern.len());
    let verifier = *window.verified.get_or_insert_with(|| match window.verifier {
        // The gap test needs a few hundred iterations for each √(m/k), and listing needs k/3.
        Verifier::Auto if k > 32 && gap_is_cheaper(pattern.len(), k, error) => Verifier::Gap,
        Verifier::Auto => Verifier::Exact,
        chosen => chosen,
    });
    if verifier == Verifier::Exact {
        // Near misses are dear to reject, and come in crowds. Once one is in S, those on its grid need no test.
        let crowded = window.oracle().cost().of(Stage::Verification) > PATIENCE * (k * pattern.len()).isqrt() as u64;
        let cap = if crowded && k > 0 { FAR * k } else { k };
        return window
            .booked(Stage::Verification, |window| list_mismatches(&mut window.strings.oracle, pattern, text, cap));
    }
    let near = window.booked(Stage::Verification, |window| seems_near(&mut window.strings.oracle, pattern, text, k));
    near.then(|| list_mismatches(&mut window.strings.oracle, pattern, text, FAR * k))?
}
