//! The gap edit tester: it tells edit distance at most β from more than α = β·n^o(1) in n^(1/2 + o(1)) queries.
//!
//! This is the result of the paper's Section 6.2.5 (`lem:quantum_gap_ed`). It runs the recursion of Goldenberg,
//! Kociumaka, Krauthgamer and Saha (`alg:gapED`) with the search on neutral inputs.
//!
//! Cut both strings into blocks, at every length 2^p from 3φ to ρn, where φ = β and ρ = 84φ/α. If the strings are
//! near, few pairs of blocks are more than ψ = ⌊112βφ·log n/α⌋ apart under their best shift. If they are far, many
//! pairs are more than 3φ apart. So sample a share ρ/6 of the pairs, and search them for one that the shifted test
//! rejects. That test searches the shifts for one that a tester for (3ψ, φ) accepts, and at ψ = 0 the recursion ends
//! in a search for one mismatch. Pairs and shifts between the thresholds are the neutral inputs of these searches.
//!
//! This differs from the paper's proof in three ways:
//!
//! - Finding a rejected pair counts for "far". The proof has the cases swapped.
//! - The sample is drawn before the search. Drawn inside the test, as in the proof, it gives every index the same
//!   small chance, all indices are bad, and the search finds nothing. The queries are the same either way, but storing
//!   the sample takes O(n/α) classical time a round.
//! - Each length is searched on its own, or every run would pay for the longest block.

#[cfg(test)]
mod tests;

use std::ops::Range;

use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::pillar::Fragment;
use crate::quantum::{NoisyTest, Rehearsal, SealedOracle, step_error};

/// The chance that any search of one round errs.
const ROUND_ERROR: f64 = 0.01;
/// A round finds a rejected pair with probability at most 0.51 if near and at least 0.80 if far. This bounds the
/// relative entropy of 2/3 to both, so the paper's 300 rounds give an error of 3·10⁻⁷.
const ROUND_ENTROPY: f64 = 0.05;

/// A tester for one pair of thresholds, with the testers that it calls.
#[derive(Clone, Debug)]
pub(crate) struct GapEditTest {
    /// β.
    near: usize,
    /// α.
    far: usize,
    /// For (3ψ, φ). There is none at β = 0.
    inner: Option<Box<Self>>,
}

/// The blocks of one length.
struct Level {
    length: usize,
    blocks: usize,
    samples: usize,
}

impl GapEditTest {
    /// The tester for `near` with about the narrowest gap that is proved for strings of up to `n` letters.
    pub(crate) fn new(near: usize, n: usize) -> Self {
        if near == 0 {
            return Self { near, far: 0, inner: None };
        }
        let tolerances = std::iter::successors(Some(1), |tolerance| Some(2 * tolerance));
        let inners = tolerances.take_while(|tolerance| 3 * tolerance < near).map(|psi| Self::new(3 * psi, n));
        let inner = inners.take_while(|inner| inner.far <= near).last().unwrap_or_else(|| Self::new(0, n));
        // The least α for which ⌊112βφ·log n/α⌋ is at most the inner tester's ψ.
        let product = (near as u128).pow(2).saturating_mul(112 * u128::from((n.max(2) - 1).ilog2() + 1));
        let far = usize::try_from(product / (inner.tolerance() as u128 + 1) + 1).unwrap_or(usize::MAX);
        Self { near, far, inner: Some(Box::new(Self { far: near, ..inner })) }
    }

    /// α: strings further apart than this are rejected.
    pub(crate) fn far(&self) -> usize {
        self.far
    }

    /// The ψ of the shifted test that calls this tester. Rounding the shift adds the other 2ψ.
    fn tolerance(&self) -> usize {
        self.near / 3
    }

    /// True if two fragments of one length are within β edits, false if more than α apart, and either in between.
    pub(crate) fn accepts(&self, oracle: &mut SealedOracle<'_>, x: Fragment, y: Fragment) -> bool {
        if x.len() <= self.far {
            return true;
        }
        let Some(inner) = &self.inner else { return !oracle.finds_mismatch(x, y, self.far) };
        let levels = Vec::from_iter(self.levels(inner, x.len()));
        let (rounds, pair_error) = (rounds(oracle.allow_error()), oracle.allow_error() / x.len() as f64);
        // The shifted test is boosted to be right on every pair at once, so one rehearsal of it serves all rounds.
        let mut rehearsed = FxHashMap::<Range<usize>, Rehearsal>::default();
        let mut finds_rejected = |oracle: &mut SealedOracle<'_>, level: &Level| {
            let sample = (0..level.samples).map(|_| {
                let start = oracle.coins().random_range(0..level.blocks) * level.length;
                let rehearsal = rehearsed.entry(start..start + level.length).or_insert_with_key(|block| {
                    let (x, y) = (x.slice(block.clone()), y.slice(block.clone()));
                    oracle.rehearse(1, pair_error, |branch| !self.accepts_shifted(inner, branch, x, y))
                });
                rehearsal.clone()
            });
            let sample = NoisyTest::new(self.shifted_budget(inner, level.length, pair_error) as u64, sample);
            oracle.find(&sample, ROUND_ERROR / levels.len() as f64).is_some()
        };
        let (mut for_far, mut for_near) = (0, 0);
        while 3 * for_far < 2 * rounds && 3 * for_near <= rounds {
            match levels.iter().any(|level| finds_rejected(oracle, level)) {
                true => for_far += 1,
                false => for_near += 1,
            }
        }
        3 * for_far < 2 * rounds
    }

    fn levels(&self, inner: &Self, n: usize) -> impl Iterator<Item = Level> {
        let rate = 84.0 * inner.far as f64 / self.far as f64;
        let lengths = std::iter::successors(Some((3 * inner.far).next_power_of_two()), |length| length.checked_mul(2));
        lengths.take_while(move |&length| length as f64 <= rate.min(1.0) * n as f64).map(move |length| {
            let blocks = n.div_ceil(length);
            Level { length, blocks, samples: (rate * blocks as f64 / 6.0).ceil() as usize }
        })
    }

    /// The multiples of ψ + 1 up to β, each way.
    fn shifts(&self, inner: &Self) -> impl ExactSizeIterator<Item = isize> {
        let step = inner.tolerance() + 1;
        let most = (self.near / step * step) as isize;
        (-most..most + 1).step_by(step)
    }

    /// The shifted test: true if some shift of up to β leaves at most ψ edits, false if the distance is over 3φ.
    fn accepts_shifted(&self, inner: &Self, oracle: &mut SealedOracle<'_>, x: Fragment, y: Fragment) -> bool {
        let shifts = self.shifts(inner);
        let (search_error, shift_error) = (oracle.allow_error(), oracle.allow_error() / shifts.len() as f64);
        let budget = inner.budget(x.len(), shift_error);
        let shifts = shifts.map(|shift| {
            let (ahead, behind) = (shift.max(0).unsigned_abs(), shift.min(0).unsigned_abs());
            let (x, y) = (x.skip(ahead).skip_last(behind), y.skip(behind).skip_last(ahead));
            oracle.rehearse(1, shift_error, |branch| inner.accepts(branch, x, y))
        });
        let shifts = NoisyTest::new(budget as u64, shifts);
        oracle.find(&shifts, search_error).is_some()
    }

    /// The queries that a search allows [`Self::accepts`] on strings of `n` letters, in a run that may fail with
    /// probability `error`. They cover every round, with one verification in each of its searches.
    pub(crate) fn budget(&self, n: usize, error: f64) -> f64 {
        if n <= self.far {
            return 0.0;
        }
        let error = step_error(error);
        let Some(inner) = &self.inner else { return SealedOracle::mismatch_queries(n, self.far, error) };
        let (levels, pair_error) = (Vec::from_iter(self.levels(inner, n)), error / n as f64);
        let round = levels.iter().map(|level| {
            let pairs = NoisyTest::runs_to_decide(level.samples, ROUND_ERROR / levels.len() as f64);
            pairs * self.shifted_budget(inner, level.length, pair_error)
        });
        round.sum::<f64>() * rounds(error) as f64
    }

    /// The same for [`Self::accepts_shifted`].
    fn shifted_budget(&self, inner: &Self, n: usize, error: f64) -> f64 {
        let (shifts, error) = (self.shifts(inner).len(), step_error(error));
        NoisyTest::runs_to_decide(shifts, error) * inner.budget(n, error / shifts as f64)
    }
}

fn rounds(error: f64) -> u64 {
    (-libm::log(error) / ROUND_ENTROPY).ceil() as u64
}
