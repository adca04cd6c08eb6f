//! Vishkin's deterministic sample, found by quantum search (Hariharan and Vinay): Õ(√m) queries.
//!
//! Lay copies of the needle at h consecutive shifts. Find a column in which the first and the last surviving copy
//! differ, keep one of the two letters at random, and drop the copies that disagree with it. After O(log h) expected
//! rounds one copy is left, and the columns are its sample. A start that shows the sample rules out all the others
//! that the h copies stood for, so of any h consecutive starts only the first and last to show it can be occurrences.
//!
//! This is the first half of the exact matching in Õ(√n) that the paper cites, without describing it, in Section 3.2
//! (`thm:quantum_matching`). [`super::exact`] is the second.

use rand::RngExt;

use super::OraclePillar;
use crate::pillar::{Fragment, Pillar};
use crate::quantum::{Direction, Predicate};

/// Offsets into a needle, each with its letter.
pub(super) type Columns = Vec<(usize, char)>;

pub(super) enum SampleOrPeriod {
    Sample(Columns),
    /// The least period, which is below the number of copies.
    Periodic(usize),
}

/// `copies` is at least 1 and at most half the needle's length, rounded up.
pub(super) fn sample_or_period(strings: &mut OraclePillar<'_>, needle: Fragment, copies: usize) -> SampleOrPeriod {
    // Copy i shows needle[i + c] in column c. Columns may be negative, so they are kept relative to the first survivor.
    let (mut first, mut last, mut columns) = (0, copies - 1, Columns::new());
    while first < last {
        let apart = last - first;
        let Some(offset) = strings.any_mismatch(needle.skip_last(apart), needle.skip(apart)) else {
            return SampleOrPeriod::Periodic(least_period(strings, needle, apart));
        };
        let keep_first = strings.oracle.coins().random::<bool>();
        columns.push((offset, strings.access(needle.side, needle.start + offset + if keep_first { 0 } else { apart })));
        let direction = if keep_first { Direction::Backward } else { Direction::Forward };
        let survivor = strings.oracle.nearest(Predicate::Shows(needle, &columns), 1..apart, direction);
        if keep_first {
            last = first + survivor.unwrap_or(0);
        } else {
            let dropped = survivor.unwrap_or(apart);
            first += dropped;
            columns.iter_mut().for_each(|(offset, _)| *offset += dropped);
        }
    }
    SampleOrPeriod::Sample(columns)
}

/// The least period divides any `period` of at most half the length, so prime factors are divided out in turn.
fn least_period(strings: &mut OraclePillar<'_>, needle: Fragment, mut period: usize) -> usize {
    let (mut unfactored, mut factor) = (period, 2);
    while unfactored > 1 {
        if factor * factor > unfactored {
            factor = unfactored;
        }
        if unfactored % factor != 0 {
            factor += 1;
            continue;
        }
        unfactored /= factor;
        let (unit, shift) = (needle.take(period), period / factor);
        if strings.any_mismatch(unit.skip_last(shift), unit.skip(shift)).is_none() {
            period = shift;
        }
    }
    period
}
