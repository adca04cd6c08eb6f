//! Exact repeats in the text, such as a gap filled with N.
//!
//! Two starts that are followed by the same letters have the same answer. So in a run with period p only p starts need
//! a test, whatever the pattern, k and the relation, and each occurrence among them repeats as a progression. The
//! shortcut is our own.

use std::ops::Range;

use memchr::memmem;

use crate::Letters;

/// How many letters must recur before a period is tried.
const SAMPLE: usize = 64;

/// Some of the first `starts` positions that are each followed by `reach` letters of one run, and the run's period.
/// It is found in O(n) time if it covers the middle of the starts and repeats enough to save most of their tests.
pub(super) fn repeating(text: &[u8], starts: usize, reach: usize) -> Option<(Range<usize>, usize)> {
    if starts < 8 * SAMPLE {
        return None;
    }
    let middle = starts / 2;
    let period = 1 + memmem::find(&text[middle + 1..middle + starts / 4], &text[middle..middle + SAMPLE])?;
    let (text, shifted) = (Letters::Narrow(text), Letters::Narrow(&text[period..]));
    let start = middle - text.slice(0..middle).common_suffix(shifted.slice(0..middle));
    let end = middle + period + text.slice(middle..text.len()).common_prefix(shifted.slice(middle..text.len()));
    let inside = start..(end + 1).saturating_sub(reach).min(starts);
    (inside.len() >= (4 * period).max(starts / 8)).then_some((inside, period))
}
