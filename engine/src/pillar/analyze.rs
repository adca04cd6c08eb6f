//! `Analyze` (CKW20): every pattern has breaks, repetitive regions or an approximate period.
//!
//! It walks along P in pieces of ⌊m/8k⌋ letters. A piece without a short period is a break. A periodic piece grows
//! until it has 8k errors for every m letters, which makes it a region; if P ends first it grows leftwards, and if it
//! then covers P, its period is the approximate period. O(k) operations for mismatches, O(k²) for edits.
//!
//! The paper states the three cases in Section 2.2 (`prp:I`), and in Section 5.1 cites Jin and Nogler for finding them
//! in Õ(√(km)) queries (`lem:hd_analyzeP`). On the oracle this module has that cost for mismatches. For edits it grows
//! a region by Landau–Vishkin in place of the anchor recursion, and so takes Õ(k^1.5·√m) queries at worst.

use super::period_alignment::{Origin, PeriodWavefront, Slip, align_longest_prefix};
use super::{Fragment, Mirror, PeriodAlignment, Pillar, Side};
use crate::Metric;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    /// 2k disjoint pieces of ⌊m/8k⌋ letters, each with a period above m/128k.
    Breaks(Vec<Fragment>),
    /// Disjoint pieces R that total 3m/8 letters or more, each at distance ⌈8k·|R|/m⌉ from a period of at most m/128k.
    Regions(Vec<PeriodAlignment>),
    /// All of P is at a distance below 8k from a period of at most m/128k.
    Periodic(PeriodAlignment),
}

/// The structure of the pattern, or `None` if m < 8k, where breaks would be empty. k = 0 is analysed as k = 1.
pub(crate) fn analyze(strings: &mut impl Pillar, metric: Metric, k: usize) -> Option<Structure> {
    let (pattern, k) = (strings.whole(Side::Pattern), k.max(1));
    let m = pattern.len();
    let piece = Some(m / 8 / k).filter(|&piece| piece > 0)?;
    let growth = Growth { metric, m, k };
    let (mut breaks, mut regions, mut covered) = (Vec::new(), Vec::new(), 0);
    let mut rest = pattern;
    // Breaks take up at most m/4 letters and regions under 3m/8, so a whole piece is always left.
    loop {
        let Some(q) = period(strings, rest.take(piece), m / 128 / k) else {
            breaks.push(rest.take(piece));
            rest = rest.skip(piece);
            if breaks.len() == 2 * k {
                return Some(Structure::Breaks(breaks));
            }
            continue;
        };
        match growth.grow(strings, rest, Origin { unit: rest.take(q), phase: 0, spread: 0 }, piece) {
            Grown::Whole(suffix) => return Some(growth.grow_leftwards(strings, suffix)),
            Grown::Region(region) => {
                covered += region.fragment.len();
                rest = rest.skip(region.fragment.len());
                regions.push(region);
                if 8 * covered >= 3 * m {
                    return Some(Structure::Regions(regions));
                }
            }
        }
    }
}

/// The least period of `fragment`, if it is at most `limit`, which is at most half the fragment's length.
pub(crate) fn period(strings: &mut impl Pillar, fragment: Fragment, limit: usize) -> Option<usize> {
    if limit == 0 {
        return None;
    }
    // By the periodicity lemma the head cannot occur again before the least period.
    let shift = 1 + strings.ipm(fragment.skip_last(limit), fragment.skip(1)).first()?.first;
    let (tail, shifted) = (fragment.take_last(limit), fragment.skip_last(shift));
    (strings.lcs(tail, shifted) == limit).then_some(shift)
}

enum Grown {
    Region(PeriodAlignment),
    Whole(PeriodAlignment),
}

struct Growth {
    metric: Metric,
    m: usize,
    k: usize,
}

impl Growth {
    /// The shortest prefix of `fragment`, longer than `known`, that reaches the error density of a region.
    fn grow(&self, strings: &mut impl Pillar, fragment: Fragment, origin: Origin, known: usize) -> Grown {
        // The distance must be the least over all starting phases. While the growth goes on there are 16 copies of Q
        // for each error, so the best alignments at costs c and 2c match a common copy and start at most 3c apart.
        // Summed over the doublings, the best start lies within 3·cap of the first.
        let mut cap = 8;
        loop {
            let mut wavefront = PeriodWavefront::new(fragment, Origin { spread: 3 * cap, ..origin }, self.metric, cap);
            for errors in 1..=cap + 1 {
                let reach = wavefront.advance(strings);
                if reach == fragment.len() {
                    return Grown::Whole(wavefront.alignment());
                }
                let dense = errors as u128 * self.m as u128 >= 8 * self.k as u128 * (reach as u128 + 1);
                if dense && (reach >= known || errors >= 8 * self.k) {
                    let mut region = wavefront.alignment();
                    region.fragment = fragment.take(reach + 1);
                    region.slips.push(Slip { at: reach, shift: 0 });
                    return Grown::Region(region);
                }
            }
            cap *= 2;
        }
    }

    fn grow_leftwards(&self, strings: &mut impl Pillar, suffix: PeriodAlignment) -> Structure {
        let pattern = strings.whole(Side::Pattern);
        if suffix.fragment == pattern {
            return Structure::Periodic(suffix);
        }
        let mut mirror = Mirror(strings);
        let origin = Origin { unit: suffix.unit, phase: suffix.end_phase(), spread: 0 }.flipped(&mirror);
        let grown = self.grow(&mut mirror, pattern, origin, suffix.fragment.len());
        let (Grown::Region(backwards) | Grown::Whole(backwards)) = &grown;
        let origin = Origin { phase: backwards.end_phase(), ..origin }.flipped(&mirror);
        let fragment = mirror.flip(backwards.fragment);
        let period = align_longest_prefix(strings, fragment, origin, self.metric, backwards.cost());
        match grown {
            Grown::Region(_) => Structure::Regions(vec![period]),
            Grown::Whole(_) => Structure::Periodic(period),
        }
    }
}
