//! The occurrences of a pattern with an approximate period, as progressions (CKW20's `PeriodicMatches`).
//!
//! Moving an occurrence by |Q| changes nothing unless an error of the pattern meets one of the text, or one of the text
//! passes an end of the pattern. That cuts the starts into O(k²) ranges. For mismatches the distance in each follows
//! by counting; for edits one period of each is verified, and every start where errors meet: O(k⁴) operations.
//!
//! This is the periodic case of the matchers that the paper cites in Section 3.3: O(k²) operations for mismatches
//! (`thm:hdalg`), and Õ(k^3.5) for edits (`thm:edalg`), for which the O(k⁴) method stands in.

use std::collections::BTreeMap;

use super::matcher::verify;
use super::ranges::{clip, complement, union};
use super::{Overlay, Pillar};
use crate::progression::Series;
use crate::{Metric, Progression};

pub(super) fn periodic_occurrences(strings: &mut impl Pillar, overlay: &Overlay<'_>, found: &mut Vec<Series>) {
    match overlay.metric {
        Metric::Mismatch => with_mismatches(strings, overlay, found),
        Metric::Edit => with_edits(strings, overlay, found),
    }
}

fn with_mismatches(strings: &mut impl Pillar, overlay: &Overlay<'_>, found: &mut Vec<Series>) {
    let (m, q) = (overlay.pattern.fragment.len(), overlay.pattern.unit.len());
    // How the distance of an in-phase start changes at each position.
    let mut changes = BTreeMap::from([(overlay.starts.end, 0)]);
    let mut add = |from: usize, to: usize, amount: isize| {
        *changes.entry(from).or_insert(0) += amount;
        *changes.entry(to).or_insert(0) -= amount;
    };
    for position in overlay.text.slips.iter().map(|slip| overlay.text.fragment.start + slip.at) {
        add((position + 1).saturating_sub(m), position + 1, 1);
    }
    for (start, equal) in overlay.coincidences(strings) {
        add(start, start + 1, if equal { -2 } else { -1 });
    }
    let (mut from, mut distance) = (0, overlay.pattern.cost() as isize);
    let (residue, _) = overlay.residues();
    for (to, change) in changes {
        if distance <= overlay.k as isize
            && let Some(starts) = Progression::within(clip(from..to, &overlay.starts), residue, q)
        {
            found.push(Series { starts, length: m, distance: distance as usize });
        }
        (from, distance) = (to, distance + change);
    }
}

fn with_edits(strings: &mut impl Pillar, overlay: &Overlay<'_>, found: &mut Vec<Series>) {
    let (q, k) = (overlay.pattern.unit.len(), overlay.k);
    // An occurrence may be out of phase at either end, for up to k copies of Q; the ends' extra credit covers that.
    let marked = union(overlay.encounters(k).into_iter().map(|(starts, _)| starts), q);
    let in_phase = union(marked.iter().flat_map(|range| overlay.in_phase(range.clone())), 0);
    for starts in in_phase {
        verify(strings, starts, Metric::Edit, k, found);
    }
    for calm in complement(&marked, overlay.starts.clone()) {
        let before = found.len();
        for starts in overlay.in_phase(calm.start..calm.end.min(calm.start + q)) {
            verify(strings, starts, Metric::Edit, k, found);
        }
        for Series { starts, .. } in &mut found[before..] {
            *starts = Progression { first: starts.first, step: q, count: (calm.end - starts.first).div_ceil(q) };
        }
    }
}
