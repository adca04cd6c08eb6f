//! Aligning a fragment with Q^∞, the infinite repetition of a short unit Q.
//!
//! This is Landau–Vishkin with diagonals taken modulo |Q| (CKW20's generators): cost d takes O(d·min(d, |Q|)) LCP
//! operations for edits, and O(d) for mismatches, where there is one diagonal.
//!
//! For mismatches the paper does this in Section 5.1.1, by listing the mismatches against Q^∞ (in the proof of
//! `lem:hd_compstructure`). For edits this method stands in for the quantum edit distance of Section 3.2
//! (`prp:quantumed_w_info`), at more queries in the worst case: see [`mod@super::analyze`].

use super::{Fragment, Mirror, Pillar};
use crate::Metric;

const UNREACHED: isize = isize::MIN / 2;

/// An optimal alignment of a fragment with a piece of Q^∞.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PeriodAlignment {
    pub fragment: Fragment,
    /// Q: a primitive piece of the pattern, which a second copy follows there.
    pub unit: Fragment,
    /// The offset in Q at which the alignment begins.
    pub phase: usize,
    pub slips: Vec<Slip>,
}

/// An edit against Q^∞.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slip {
    /// The offset in the fragment.
    pub at: usize,
    /// How it moves Q^∞ against the fragment: 0 substitutes, 1 skips a letter of Q^∞, -1 skips one of the fragment.
    pub shift: isize,
}

impl PeriodAlignment {
    pub(crate) fn cost(&self) -> usize {
        self.slips.len()
    }

    /// The offset in Q at which the alignment ends.
    pub(crate) fn end_phase(&self) -> usize {
        let drift: isize = self.slips.iter().map(|slip| slip.shift).sum();
        ((self.phase + self.fragment.len()) as isize + drift).rem_euclid(self.unit.len() as isize) as usize
    }

    /// The least and the greatest value of (offset in Q^∞) − (offset in the fragment) along the alignment.
    pub(crate) fn drift(&self) -> (isize, isize) {
        let mut now = self.phase as isize;
        self.slips.iter().fold((now, now), |(low, high), slip| {
            now += slip.shift;
            (low.min(now), high.max(now))
        })
    }
}

/// Where to lay Q^∞ at the start of a fragment: at `phase`, or for edits anywhere within `spread` of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub unit: Fragment,
    pub phase: usize,
    pub spread: usize,
}

impl Origin {
    /// The same point of Q^∞, for going on from it leftwards.
    pub(super) fn flipped<S: Pillar>(self, mirror: &Mirror<'_, S>) -> Self {
        let q = self.unit.len();
        Self { unit: mirror.flip(self.unit), phase: (q - self.phase % q) % q, ..self }
    }
}

/// The longest prefixes of a fragment that fit Q^∞ at cost 0, 1, 2, …, up to a cap.
pub(super) struct PeriodWavefront {
    fragment: Fragment,
    origin: Origin,
    gaps: bool,
    /// The slot of the diagonal that `origin.phase` lies on; slots wrap round once they cover all of Q.
    centre: usize,
    width: usize,
    /// For each cost, the longest prefix on each slot.
    rows: Vec<Vec<isize>>,
}

impl PeriodWavefront {
    pub(super) fn new(fragment: Fragment, origin: Origin, metric: Metric, cap: usize) -> Self {
        let origin = Origin { spread: metric.slack(origin.spread), ..origin };
        let half = origin.spread + metric.slack(cap);
        let width = origin.unit.len().min(2 * half + 1);
        Self { fragment, origin, gaps: metric == Metric::Edit, centre: half % width, width, rows: Vec::new() }
    }

    fn phase(&self, slot: usize, row: usize) -> usize {
        let q = self.origin.unit.len();
        (self.origin.phase + row + slot + q - self.centre) % q
    }

    /// The best way into `slot` from the cost before: the row it arrives at, the slot it leaves, and its shift.
    fn arrival(&self, before: &[isize], slot: usize) -> (isize, usize, isize) {
        let (left, right) = ((slot + self.width - 1) % self.width, (slot + 1) % self.width);
        let substitution = (before[slot] + 1, slot, 0);
        let gaps = [(before[right] + 1, right, -1), (before[left], left, 1)].into_iter().filter(|_| self.gaps);
        gaps.fold(substitution, |best, gap| if gap.0 > best.0 { gap } else { best })
    }

    /// Allows one more edit, or none on the first call, and returns the longest prefix that fits.
    pub(super) fn advance(&mut self, strings: &mut impl Pillar) -> usize {
        let mut rows = vec![UNREACHED; self.width];
        for (slot, reached) in rows.iter_mut().enumerate() {
            let apart = slot.abs_diff(self.centre);
            let row = match self.rows.last() {
                Some(before) => self.arrival(before, slot).0,
                None if apart.min(self.width - apart) <= self.origin.spread => 0,
                None => UNREACHED,
            };
            if let Ok(row) = usize::try_from(row) {
                let rest = self.fragment.skip(row);
                *reached = (row + periodic_lcp(strings, rest, self.origin.unit, self.phase(slot, row))) as isize;
            }
        }
        let longest = rows.iter().copied().max().unwrap_or(0);
        self.rows.push(rows);
        longest as usize
    }

    /// The alignment of the longest prefix so far. [`Self::advance`] has been called, and not past the fragment's end.
    pub(super) fn alignment(&self) -> PeriodAlignment {
        let last = &self.rows[self.rows.len() - 1];
        let mut slot = (0..self.width).max_by_key(|&slot| last[slot]).unwrap_or(0);
        let fragment = self.fragment.take(last[slot] as usize);
        let mut slips = Vec::with_capacity(self.rows.len());
        for before in self.rows.iter().rev().skip(1) {
            let (_, from, shift) = self.arrival(before, slot);
            slips.push(Slip { at: before[from] as usize, shift });
            slot = from;
        }
        slips.reverse();
        PeriodAlignment { fragment, unit: self.origin.unit, phase: self.phase(slot, 0), slips }
    }
}

/// The alignment of the longest prefix of `fragment` that fits at a cost of at most `cap`.
pub(super) fn align_longest_prefix(
    strings: &mut impl Pillar,
    fragment: Fragment,
    origin: Origin,
    metric: Metric,
    cap: usize,
) -> PeriodAlignment {
    let mut wavefront = PeriodWavefront::new(fragment, origin, metric, cap);
    (0..=cap).find(|_| wavefront.advance(strings) == fragment.len());
    wavefront.alignment()
}

/// The length of the longest prefix of `fragment` that matches Q^∞ from `phase` on.
pub(super) fn periodic_lcp(strings: &mut impl Pillar, fragment: Fragment, unit: Fragment, phase: usize) -> usize {
    let q = unit.len();
    let mut matched = strings.lcp(fragment, unit.skip(phase));
    if matched == q - phase {
        matched += strings.lcp(fragment.skip(matched), unit.take(phase));
    }
    if matched == q {
        matched += strings.lcp(fragment.skip(q), fragment);
    }
    matched
}
