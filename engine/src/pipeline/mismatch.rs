//! Step 2 for mismatches: the set S.
//!
//! S holds the first and the last candidate that is near the pattern, and enough others that every occurrence is a
//! multiple of gcd(S) from the first. Each addition at least halves the gcd, so |S| ≤ 2 + log m. A candidate that is
//! already such a multiple would change nothing, and is not tested.
//!
//! The gap test takes Õ(√(km)) queries for all Õ(k) candidates. The exact verifier lists mismatches instead, which is
//! far cheaper for most candidates, and with its witness for most near misses, but can take Õ(√(km)) for each. So
//! `auto` uses it until its rejections have cost what the gap test would on every candidate, and the gap test after.
//!
//! Section 5.2.2 of the paper: such a set gives P# and T# in Õ(√(km)) queries (`thm:qhdfindproxystrings`), because the
//! components of its graph are the residues modulo gcd(S) (Section 5.2.1, `lem:hd_period`).

use std::ops::Range;

use super::Verifier;
use super::candidates::Candidates;
use super::trace::{Fact, Member};
use super::window_run::WindowRun;
use crate::Progression;
use crate::alignment::{Alignment, align_mismatches};
use crate::pillar::{Fragment, Overlay};
use crate::quantum::Stage;
use crate::subroutines::{FAR, MismatchWitness, gap_test_queries, list_mismatches, seems_near};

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
        Candidates::Listed(starts) => by_verifying(window, starts),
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

fn by_verifying(window: &mut WindowRun<'_>, candidates: &[Range<usize>]) -> Vec<Alignment> {
    let mut tests = Tests::new(window, candidates.iter().map(Range::len).sum());
    let mut starts = candidates.iter().cloned().flatten();
    let Some(first) = tests.first_near(window, Sought::First, &mut starts) else { return Vec::new() };
    let origin = first.text().start;
    let mut selected = vec![first];
    selected.extend(tests.first_near(window, Sought::Last, starts.by_ref().rev()));
    while selected.len() > 1 {
        let gcd = grid(&selected);
        let off_grid = starts.by_ref().filter(|start| (start - origin) % gcd != 0);
        let Some(member) = tests.first_near(window, Sought::OffGrid, off_grid) else { break };
        selected.push(member);
    }
    selected
}

/// The tests of one window's candidates.
struct Tests {
    witness: MismatchWitness,
    /// The queries that the exact verifier may still spend on rejections. At 0 the gap test takes over.
    allowance: u64,
}

impl Tests {
    fn new(window: &mut WindowRun<'_>, candidates: usize) -> Self {
        let gap_test = gap_test_queries(window.pattern.len(), window.k, window.oracle().last_error());
        let allowance = match (window.verifier, gap_test) {
            (Verifier::Gap, _) => 0,
            (Verifier::Auto, Some(each)) => each.saturating_mul(candidates as u64),
            _ => u64::MAX,
        };
        Self { witness: MismatchWitness::default(), allowance }
    }

    /// The first of `starts` to pass the verifier, with its mismatch information.
    fn first_near(
        &mut self,
        window: &mut WindowRun<'_>,
        sought: Sought,
        starts: impl Iterator<Item = usize>,
    ) -> Option<Alignment> {
        let mut starts = starts.peekable();
        starts.peek()?;
        let (step, earlier) = (window.begin(), self.witness.rejections);
        let (mut exactly, mut by_gap) = (0, 0);
        let found = starts.find_map(|start| {
            let text = window.text.skip(start).take(window.pattern.len());
            if self.allowance > 0 {
                exactly += 1;
                self.verify_exactly(window, text)
            } else {
                by_gap += 1;
                verify_by_gap_test(window, text)
            }
        });
        let (by_witness, member) = (self.witness.rejections - earlier, Member::of(&found));
        window.end(step, Fact::MismatchesVerified { sought, exactly, by_witness, by_gap, member });
        found
    }

    fn verify_exactly(&mut self, window: &mut WindowRun<'_>, text: Fragment) -> Option<Alignment> {
        window.verified = Some(Verifier::Exact);
        let (pattern, k, before) = (window.pattern, window.k, window.oracle().cost());
        let member =
            window.booked(Stage::Verification, |window| self.witness.verify(window.oracle(), pattern, text, k));
        if member.is_none() {
            self.allowance = self.allowance.saturating_sub(window.oracle().cost().since(before).total());
        }
        member
    }
}

fn verify_by_gap_test(window: &mut WindowRun<'_>, text: Fragment) -> Option<Alignment> {
    window.verified = Some(Verifier::Gap);
    let (pattern, k) = (window.pattern, window.k);
    let near = window.booked(Stage::Verification, |window| seems_near(window.oracle(), pattern, text, k));
    near.then(|| list_mismatches(window.oracle(), pattern, text, FAR * k))?
}
