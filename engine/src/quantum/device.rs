//! The part of the device that knows no letters: its randomness, its ledger and its error budget.

use std::cell::RefCell;
use std::rc::Rc;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::circuit::Circuit;
use super::{Cost, Stage};

/// A portable random stream.
pub(crate) type Coins = ChaCha8Rng;

#[derive(Debug)]
pub(super) struct Device {
    coins: Coins,
    /// Whoever made the device keeps the ledger too, so that dropping or swapping an oracle loses no query.
    ledger: Rc<RefCell<Cost>>,
    stage: Stage,
    error: f64,
    /// How many shares of `error` have been handed out.
    shares: u64,
    /// About this many of the first shares are of equal size.
    even_shares: f64,
}

/// A window takes about this many randomised steps.
const EVEN_SHARES: f64 = 32.0;

/// About the share that a typical randomised step gets in a run that may fail with probability `error`.
pub(crate) fn step_error(error: f64) -> f64 {
    (error / (2.0 * EVEN_SHARES)).max(f64::MIN_POSITIVE)
}

impl Device {
    /// `stream` names the random stream. The chance that any primitive errs is at most `error`.
    pub(super) fn new(stream: [u64; 4], error: f64) -> Self {
        let mut seed = [0; 32];
        seed.as_chunks_mut().0.iter_mut().zip(stream).for_each(|(bytes, word)| *bytes = word.to_le_bytes());
        let coins = Coins::from_seed(seed);
        Self { coins, ledger: Rc::default(), stage: Stage::Analysis, error, shares: 0, even_shares: EVEN_SHARES }
    }

    /// The same, for a run that mostly needs one share of the error. The first is then half of it.
    pub(super) fn for_few_searches(self) -> Self {
        Self { even_shares: 1.0, ..self }
    }

    pub(super) fn coins(&mut self) -> &mut Coins {
        &mut self.coins
    }

    pub(super) fn cost(&self) -> Cost {
        *self.ledger.borrow()
    }

    /// Runs `algorithm` on this device, and reads the ledger afterwards.
    pub(super) fn metered<R>(self, algorithm: impl FnOnce(Self) -> R) -> (R, Cost) {
        let ledger = Rc::clone(&self.ledger);
        let result = algorithm(self);
        (result, *ledger.borrow())
    }

    /// Books further queries under `stage`, and returns the stage before.
    pub(super) fn enter(&mut self, stage: Stage) -> Stage {
        std::mem::replace(&mut self.stage, stage)
    }

    /// The chance with which the next randomised step may fail. However many are asked for, they sum to the budget.
    pub(super) fn allow_error(&mut self) -> f64 {
        self.shares += 1;
        self.last_error()
    }

    /// About what [`Self::allow_error`] would return, for predicting costs.
    pub(super) fn last_error(&self) -> f64 {
        let index = self.shares.max(1) as f64 + self.even_shares;
        (self.error * self.even_shares / (index * (index - 1.0))).max(f64::MIN_POSITIVE)
    }

    /// A device with an empty ledger and a stream of its own, to run one branch of a superposition on.
    pub(super) fn branch(&mut self, error: f64) -> Self {
        Self { stage: self.stage, ..Self::new(self.coins.random(), error) }
    }

    pub(super) fn mark_modelled(&mut self) {
        self.ledger.borrow_mut().nested_searches += 1;
    }

    #[inline]
    pub(super) fn charge(&mut self, queries: u64) {
        self.ledger.borrow_mut().charge(self.stage, queries);
    }

    /// Charges for evaluating a predicate of `reads` queries in superposition, and uncomputing it, `times` over.
    pub(super) fn charge_iterations(&mut self, times: u64, reads: u64) {
        self.charge(times.saturating_mul(reads).saturating_mul(2));
    }

    /// Runs a circuit over `size` indices, and tells whether the one measured is among the `marked`.
    pub(super) fn run(&mut self, circuit: Circuit, marked: usize, size: usize, reads: u64) -> bool {
        self.charge_iterations(circuit.iterations(), reads);
        #[cfg(test)]
        if MISSING.get() {
            return marked == size;
        }
        marked == size || marked > 0 && self.coins.random::<f64>() < circuit.success(marked as f64 / size as f64)
    }
}

#[cfg(test)]
thread_local! {
    static MISSING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Runs `body` with this thread's devices broken, so that a search measures an unmarked index whenever there is one.
#[cfg(test)]
pub(crate) fn always_missing<R>(body: impl FnOnce() -> R) -> R {
    MISSING.set(true);
    let result = body();
    MISSING.set(false);
    result
}
