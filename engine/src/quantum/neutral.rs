//! Search on bounded-error and neutral inputs: O(√N·log(1/δ) + log³(N/δ)) runs of a randomised test.
//!
//! Section 3.2 of the paper proves that Grover search can bear a test that gives no guarantee at some indices
//! (`lem:groverext`), and that it can report an index with no good one before it, or none after it (`cor:groverext`).
//!
//! The test U_f accepts index i with probability p_i. An index is good if p_i ≥ 9/10, bad if p_i < 1/10, and neutral
//! otherwise. The search reports an index that is not bad, or that none is good.
//!
//! A_1 runs U_f on the uniform superposition, which raises a flag. A_(k+1) is A_k, one round of amplitude
//! amplification, and a majority vote of O(k) more runs wherever the flag is up (Høyer, Mosca and de Wolf). The paper
//! proves that if an index is good, then A_1, …, A_⌈log₉N⌉ between them flag indices with p_i ≥ 1/5 with probability
//! over 1/40. So each is measured 80·ln(1/δ) times, and what comes up is verified by more runs of the test.
//!
//! Indices with one p_i keep one amplitude, so the device follows each distinct p_i through the operators. It departs
//! from the paper in two ways that leave the proof as it is: it measures the flag too and verifies only a flagged
//! index, and it ends a verification once the verdict is certain.
//!
//! Inside the operators a run of the test has a budget, as in [`super::nested`], and raises the flag if it overruns.
//! A verification runs the test in full. If it fails an index that overran, the search starts again without that index.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

use rand::RngExt;

use super::circuit::square;
use super::nested::InnerRun;
use super::{Coins, Device, Direction};

/// A verification passes if this share of its runs accept, halfway between bad indices and those that must pass.
const PASS: f64 = 0.15;
/// A lower bound on the relative entropy of [`PASS`] to 1/10 and to 1/5, which is the exponent in Chernoff's bound.
const ENTROPY: f64 = 0.008_37;

/// What the device has seen of a quantum algorithm at one index. The algorithms can only pass it on to a search.
///
/// This is a model. The algorithm is boosted to be right on every rehearsal at once, and the rehearsals then stand for
/// all its runs at this index.
#[derive(Clone, Debug)]
pub(crate) struct Rehearsal(Rc<[InnerRun]>);

impl Rehearsal {
    /// Runs `test` `runs` times on branches whose ledgers are thrown away. Any errs with probability at most `error`.
    pub(super) fn new(device: &mut Device, runs: u32, error: f64, mut test: impl FnMut(&mut Device) -> bool) -> Self {
        device.mark_modelled();
        let run = |_| {
            let mut branch = device.branch(error / f64::from(runs));
            InnerRun { accepted: test(&mut branch), queries: branch.cost().total() }
        };
        Self((0..runs).map(run).collect())
    }

    fn share(&self, counts: impl Fn(InnerRun) -> bool) -> f64 {
        self.0.iter().filter(|&&run| counts(run)).count() as f64 / self.0.len() as f64
    }
}

/// U_f: a randomised test on the indices from 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct NoisyTest {
    /// p_i: the chance that a run accepts or overruns.
    chances: Vec<f64>,
    /// The queries of one run, or of its inverse.
    budget: u64,
    /// The indices that overran, as they are when run in full.
    overruns: BTreeMap<usize, FullRun>,
}

/// The test at one index, outside the operators.
#[derive(Clone, Copy, Debug)]
struct FullRun {
    chance: f64,
    queries: u64,
}

impl NoisyTest {
    /// The test that has these `rehearsals` at its indices, cut off at `budget` queries.
    pub(crate) fn new(budget: u64, rehearsals: impl IntoIterator<Item = Rehearsal>) -> Self {
        let mut test = Self { budget, ..Self::default() };
        for (index, rehearsal) in rehearsals.into_iter().enumerate() {
            test.chances.push(rehearsal.share(|run| run.is_marked(budget)));
            if let Some(queries) = rehearsal.0.iter().filter(|run| run.overruns(budget)).map(|run| run.queries).max() {
                test.overruns.insert(index, FullRun { chance: rehearsal.share(|run| run.accepted), queries });
            }
        }
        test
    }

    /// An index that is not bad, or `None` if none is good. It is wrong with probability at most `error`.
    pub(super) fn find(&self, device: &mut Device, error: f64) -> Option<usize> {
        self.find_in(device, 0..self.chances.len(), error)
    }

    /// As [`Self::find`], but no good index comes before the one reported, going in `direction`.
    pub(super) fn find_nearest(&self, device: &mut Device, direction: Direction, error: f64) -> Option<usize> {
        let (mut range, mut error) = (0..self.chances.len(), error / 2.0);
        let mut found = self.find(device, error)?;
        // `range` holds `found`, and no good index comes before it.
        while range.len() > 1 {
            let half = range.len() / 2;
            let (near, far) = (direction.part(&range, 0..half), direction.part(&range, half..usize::MAX));
            error /= 2.0;
            if !near.contains(&found) {
                found = self.find_in(device, near.clone(), error).unwrap_or(found);
            }
            range = if near.contains(&found) { near } else { far };
        }
        Some(found)
    }

    /// How many runs of the test a search of `size` indices makes if none of them is ever accepted.
    pub(crate) fn runs_to_rule_out(size: usize, error: f64) -> f64 {
        let Plan { levels, measurements, .. } = Plan::new(size, attempt_error(error, 1));
        let mut state = Amplified::new(Vec::new(), size);
        let runs = VOTES[..levels].iter().map(|&votes| {
            let runs = state.runs;
            state.advance(votes);
            runs as f64
        });
        runs.sum::<f64>() * measurements as f64
    }

    /// The same with one verification: the most that a search makes if the test is always right, and never overruns.
    pub(crate) fn runs_to_decide(size: usize, error: f64) -> f64 {
        Self::runs_to_rule_out(size, error) + Plan::new(size, attempt_error(error, 1)).trials as f64
    }

    fn find_in(&self, device: &mut Device, range: Range<usize>, error: f64) -> Option<usize> {
        // An index that is never accepted is never flagged, and counts only towards the size.
        let mut live: Vec<usize> = range.clone().filter(|&index| self.chances[index] > 0.0).collect();
        live.sort_by(|&a, &b| self.chances[a].total_cmp(&self.chances[b]));
        let mut attempts = 0;
        loop {
            attempts += 1;
            match self.attempt(device, &live, range.len(), attempt_error(error, attempts)) {
                Attempt::Found(index) => return Some(index),
                Attempt::Overran(dropped) => live.retain(|&index| index != dropped),
                Attempt::Nothing => return None,
            }
        }
    }

    /// Searches `size` indices, of which only the `live` can be flagged. They are in the order of their chances.
    fn attempt(&self, device: &mut Device, live: &[usize], size: usize, error: f64) -> Attempt {
        let plan = Plan::new(size, error);
        let classes: Vec<&[usize]> = live.chunk_by(|&a, &b| self.chances[a] == self.chances[b]).collect();
        let counts = classes.iter().map(|class| (self.chances[class[0]], class.len()));
        let mut state = Amplified::new(counts.collect(), size);
        for &votes in &VOTES[..plan.levels] {
            let mut left = plan.measurements;
            while left > 0 {
                let (measured, class) = state.measure_until_flagged(device.coins(), left);
                // A_k holds its own inverses of U_f, and they are among its runs, so nothing is added for uncomputing.
                device.charge(measured.saturating_mul(state.runs).saturating_mul(self.budget));
                left -= measured;
                if let Some(class) = class.map(|class| classes[class]) {
                    let index = class[device.coins().random_range(0..class.len())];
                    if self.verify(device, index, plan.trials) {
                        return Attempt::Found(index);
                    }
                    if self.overruns.contains_key(&index) {
                        return Attempt::Overran(index);
                    }
                }
            }
            state.advance(votes);
        }
        Attempt::Nothing
    }

    fn verify(&self, device: &mut Device, index: usize, trials: u64) -> bool {
        let within_budget = FullRun { chance: self.chances[index], queries: self.budget };
        let FullRun { chance, queries } = self.overruns.get(&index).copied().unwrap_or(within_budget);
        let needed = (PASS * trials as f64).ceil() as u64;
        let (mut runs, mut accepted) = if chance == 1.0 { (needed, needed) } else { (0, 0) };
        while accepted < needed && needed - accepted <= trials - runs {
            accepted += u64::from(device.coins().random::<f64>() < chance);
            runs += 1;
        }
        device.charge(runs.saturating_mul(queries));
        accepted == needed
    }
}

/// How one pass through the operators ended.
enum Attempt {
    Found(usize),
    /// This index overran, and failed its verification. Left in, it could crowd out a good one.
    Overran(usize),
    Nothing,
}

/// The error of a search's attempts, counted from 1. However many there are, they sum to `error`.
fn attempt_error(error: f64, attempt: u32) -> f64 {
    error / (f64::from(attempt) * f64::from(attempt + 1))
}

/// The constants of one search.
struct Plan {
    /// How many of the operators A_k are used.
    levels: usize,
    /// How often each is measured.
    measurements: u64,
    /// The runs of one verification.
    trials: u64,
}

impl Plan {
    fn new(size: usize, error: f64) -> Self {
        // The paper's ⌈log₉N⌉ would leave a single index untested.
        let levels = size.checked_sub(1).map_or(0, |last| last.max(1).ilog(9) as usize + 1);
        // Measuring nothing that must pass has probability δ², and a wrong verdict δ/2.
        let surprise = -libm::log(error.clamp(f64::MIN_POSITIVE, 0.5));
        let measurements = (80.0 * surprise).ceil();
        let trials = (surprise + libm::log(2.0 * measurements * levels.max(1) as f64)) / ENTROPY;
        Self { levels, measurements: measurements as u64, trials: trials.ceil() as u64 }
    }
}

/// The state A_k|0⟩, as far as a measurement that finds the flag up can tell.
struct Amplified {
    /// Each distinct p_i, with the probability of measuring the flag up at one of its indices.
    classes: Vec<(f64, f64)>,
    /// The uses of U_f and its inverse in A_k.
    runs: u64,
}

impl Amplified {
    /// A_1 over `size` indices, given each distinct p_i with the number of indices that have it.
    fn new(counts: Vec<(f64, usize)>, size: usize) -> Self {
        let classes = counts.into_iter().map(|(chance, count)| (chance, chance * count as f64 / size as f64));
        Self { classes: classes.collect(), runs: 1 }
    }

    /// sin²θ_k.
    fn flagged(&self) -> f64 {
        self.classes.iter().map(|&(_, weight)| weight).sum::<f64>().min(1.0)
    }

    /// From A_k to A_(k+1) = E_k·G_k·A_k, where G_k holds A_k and its inverse, and E_k takes so many `votes`.
    fn advance(&mut self, votes: u32) {
        // G_k multiplies every flagged amplitude by sin 3θ / sin θ.
        let gain = square(3.0 - 4.0 * self.flagged());
        self.classes.iter_mut().for_each(|(chance, weight)| *weight *= gain * majority(votes, *chance));
        self.runs = 3 * self.runs + u64::from(votes);
    }

    /// Prepares and measures the state until the flag is up, at most `most` times. Returns how often, and the class.
    fn measure_until_flagged(&self, coins: &mut Coins, most: u64) -> (u64, Option<usize>) {
        let flagged = self.flagged();
        if flagged <= 0.0 {
            return (most, None);
        }
        let unflagged = (libm::log1p(-coins.random::<f64>()) / libm::log1p(-flagged)) as u64;
        if unflagged >= most {
            return (most, None);
        }
        let mut left = coins.random::<f64>() * flagged;
        let class = self.classes.iter().position(|&(_, weight)| {
            left -= weight;
            left < 0.0
        });
        (unflagged + 1, class.or(Some(self.classes.len() - 1)))
    }
}

/// The votes of E_1, E_2, …: the fewest, and odd, that err with probability 2^−(k+5) at p_i = 1/5 and at p_i = 9/10.
static VOTES: LazyLock<Vec<u32>> = LazyLock::new(|| {
    let enough = |votes, k: i32| majority(votes, 0.2).max(1.0 - majority(votes, 0.9)) <= libm::ldexp(1.0, -(k + 5));
    let fewest = |k| (1..).step_by(2).find(|&votes| enough(votes, k));
    (1..=usize::MAX.ilog(9) as i32 + 1).filter_map(fewest).collect()
});

/// The probability that at least half of so many `votes` accept.
fn majority(votes: u32, chance: f64) -> f64 {
    if chance == 1.0 {
        return 1.0;
    }
    let (mut ways, mut total) = (1.0, 0.0);
    for against in 0..=votes / 2 {
        total += ways * libm::pow(1.0 - chance, against.into()) * libm::pow(chance, (votes - against).into());
        ways *= f64::from(votes - against) / f64::from(against + 1);
    }
    total
}
