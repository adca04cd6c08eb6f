//! Mismatch counts for a range of starts, sixteen starts at a time.
//!
//! This is the naive count, O(m) a start at worst. The loops have a fixed width so that the compiler turns them into
//! the vectors that every processor has. A block of starts is left once all of them are past k, which on ordinary text
//! takes O(k) letters.

use super::Needle;
use crate::Letters;
use crate::progression::{Occurrence, Series};

const LANES: usize = 16;

/// How many letters are compared between two looks at the counts.
const STEP: usize = 32;

/// The occurrences at the first `starts` positions, or `None` if they take more than `patience` steps a block.
pub(super) fn occurrences(
    needle: &Needle,
    text: Letters,
    starts: usize,
    k: usize,
    patience: usize,
) -> Option<Vec<Series>> {
    let (m, mut found, mut steps) = (needle.len(), Vec::new(), 0);
    // A region as long as its barcode has one start, for which a block would be mostly padding.
    if let (1, ..=STEP, Letters::Narrow(pattern), Letters::Narrow(text)) = (starts, m, needle.letters(), text)
        && needle.is_literal()
    {
        let distance = pattern.iter().zip(text).map(|(p, t)| u8::from(p != t)).sum::<u8>().into();
        return Some(if distance <= k { vec![Occurrence { start: 0, end: m, distance }.into()] } else { found });
    }
    // Enough for a few lone occurrences. Without vectors, a long one is sooner tested by the other methods.
    let allowance = if needle.is_literal() { 4 * m } else { (4 * m).min(8192) } / STEP;
    for first in (0..starts).step_by(LANES) {
        let (mut distances, mut from) = ([0; LANES], 0);
        let lanes = LANES.min(starts - first);
        let most = patience.saturating_mul(first / LANES + 1).saturating_add(allowance);
        while from < m && distances[..lanes].iter().any(|&distance| distance <= k) {
            let counts = match (needle.letters().slice(from..from + STEP), text.slice(first + from..text.len())) {
                (Letters::Narrow(pattern), Letters::Narrow(text)) if needle.is_literal() => count(pattern, text),
                (pattern, text) => std::array::from_fn(|lane| {
                    let pairs = pattern.iter().zip(text.slice(lane..text.len()).iter());
                    if lane < lanes { pairs.filter(|&(p, t)| !needle.relation.holds(p, t)).count() as u8 } else { 0 }
                }),
            };
            distances.iter_mut().zip(counts).for_each(|(distance, count)| *distance += usize::from(count));
            (from, steps) = (from + STEP, steps + 1);
            if steps > most {
                return None;
            }
        }
        let near = (first..).zip(&distances[..lanes]).filter(|&(_, &distance)| distance <= k);
        found.extend(near.map(|(start, &distance)| Series::from(Occurrence { start, end: start + m, distance })));
    }
    Some(found)
}

/// The mismatches of up to [`STEP`] letters at each of the first starts of `text`. Those that do not fit get any count.
#[inline(always)]
fn count(pattern: &[u8], text: &[u8]) -> [u8; LANES] {
    let mut padded = [0; STEP + LANES];
    let text = text.first_chunk().unwrap_or_else(|| {
        padded[..text.len()].copy_from_slice(text);
        &padded
    });
    let mut counts = [0; LANES];
    for (letter, window) in pattern.iter().zip(text.array_windows::<LANES>()) {
        counts = std::array::from_fn(|lane| counts[lane] + u8::from(window[lane] != *letter));
    }
    counts
}
