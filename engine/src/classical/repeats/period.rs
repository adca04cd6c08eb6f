//! The period of a repeat with errors, guessed from a few places in it, and the runs of that period.
//!
//! Any period gives the right hits. A good one only makes them cheap.

use std::ops::Range;

use crate::Letters;

/// A match this long is worth listing. A shorter one is as quickly compared again.
pub(super) const LONG: usize = 32;

/// How many places of a string are asked for their period.
const PROBES: usize = 6;

/// A period of at most `limit` that the longest runs at some places of both strings share, or 1.
pub(super) fn common_period(strings: [Letters; 2], limit: usize) -> usize {
    let mut runs = Vec::new();
    for letters in strings {
        let places = (0..PROBES).map(|probe| letters.len() / PROBES * probe);
        runs.extend(places.filter_map(|at| longest_run(letters.slice(at..at + 4 * limit + LONG), limit)));
    }
    runs.sort_unstable();
    let longest = runs.last().map_or(0, |&(length, _)| length);
    // A short run is a chance one, or a part of the unit.
    runs.into_iter().rev().take_while(|&(length, _)| 2 * length >= longest).fold(1, |period, (_, other)| {
        (period..=limit).step_by(period).find(|multiple| multiple % other == 0).unwrap_or(period)
    })
}

/// The length of the longest prefix that repeats a unit of at most `limit` letters, and the unit's length.
fn longest_run(letters: Letters, limit: usize) -> Option<(usize, usize)> {
    let (mut best, mut length) = (None, 0);
    for period in 1..=limit {
        // Two like flaws in a run look like two copies of a longer unit, so it takes three to replace the best.
        let copies = if best.is_some() { 3 } else { 2 };
        let past = length.max(copies * period + LONG);
        if past >= letters.len() {
            break;
        }
        // A better run has the letter that ended the best, so most periods fail there, without a long comparison.
        let recurs = |at: usize| at + period >= letters.len() || letters.at(at) == letters.at(at + period);
        if recurs(length) && recurs(length.saturating_sub(period)) && recurs(past - period) {
            let run = period + letters.common_prefix(letters.slice(period..letters.len()));
            if run > past {
                (best, length) = (Some((run, period)), run);
            }
        }
    }
    best
}

/// Long stretches of a string, in order. They may overlap, but none lies inside another.
pub(super) struct Stretches {
    all: Vec<Range<isize>>,
    /// For each block of 2^`shift` positions, the first stretch that ends after its start. There are a few a stretch.
    firsts: Vec<usize>,
    shift: u32,
}

impl Stretches {
    /// The maximal stretches of `0..length` with [`LONG`] matches or more, each with `extra` positions more at its end.
    /// The functions count the matches at the start and at the end of a range. Where little matches, little is read.
    pub(super) fn matching(
        length: usize,
        extra: usize,
        prefix: impl Fn(Range<usize>) -> usize,
        suffix: impl Fn(Range<usize>) -> usize,
    ) -> Self {
        let (mut all, mut at) = (Vec::new(), 0);
        while at + LONG <= length {
            match suffix(at..at + LONG) {
                LONG => {
                    let end = at + LONG + prefix(at + LONG..length);
                    all.push(at as isize..(end + extra) as isize);
                    at = end + 1;
                }
                matched => at += LONG - matched,
            }
        }
        let shift = ((length + extra) / (2 * all.len() + 1) + 1).ilog2();
        let first = |block: usize| all.partition_point(|stretch| stretch.end as usize <= block << shift);
        Self { firsts: (0..=(length + extra) >> shift).map(first).collect(), all, shift }
    }

    /// The maximal runs of `period` that are at least [`LONG`] letters longer than it.
    pub(super) fn runs(letters: Letters, period: usize) -> Self {
        let shifted = letters.slice(period..letters.len());
        Self::matching(
            shifted.len(),
            period,
            |range| letters.slice(range.clone()).common_prefix(shifted.slice(range)),
            |range| letters.slice(range.clone()).common_suffix(shifted.slice(range)),
        )
    }

    pub(super) fn all(&self) -> &[Range<isize>] {
        &self.all
    }

    /// The index of the first stretch that holds `position`, and that stretch.
    #[inline]
    pub(super) fn holding(&self, position: isize) -> Option<(usize, Range<isize>)> {
        let mut index = *self.firsts.get(position as usize >> self.shift)?;
        if self.all.get(index)?.end <= position {
            let next = self.firsts.get((position as usize >> self.shift) + 1).copied().unwrap_or(self.all.len());
            index += 1 + self.all[index + 1..next].partition_point(|stretch| stretch.end <= position);
        }
        self.all.get(index).filter(|stretch| stretch.start <= position).map(|stretch| (index, stretch.clone()))
    }
}
