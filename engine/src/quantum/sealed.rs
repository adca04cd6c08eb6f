//! O_P and O_T without a memory, for algorithms that only ever run in superposition.
//!
//! Such a run leaves no letter behind, so it needs no state beside a device, and a branch of it costs nothing to make.
//! The paper has no such notion. It serves the gap edit tester, whose recursion ends in the search for one mismatch
//! here.

use super::circuit::Circuit;
use super::predicate::Marks;
use super::{Coins, Device, Direction, NoisyTest, Oracle, Predicate, Rehearsal};
use crate::pillar::{Fragment, Slices};

/// Comparing two letters, neither of which is known.
const READS: u64 = 2;

pub(crate) struct SealedOracle<'a> {
    strings: Slices<'a>,
    device: &'a mut Device,
}

impl Oracle<'_> {
    /// The same strings and the same ledger.
    pub(crate) fn sealed(&mut self) -> SealedOracle<'_> {
        SealedOracle { strings: self.strings, device: &mut self.device }
    }
}

impl SealedOracle<'_> {
    pub(crate) fn coins(&mut self) -> &mut Coins {
        self.device.coins()
    }

    /// The chance with which the next randomised step may fail.
    pub(crate) fn allow_error(&mut self) -> f64 {
        self.device.allow_error()
    }

    /// Lets the device see `runs` runs of a test, any of which errs with probability at most `error`.
    pub(crate) fn rehearse(
        &mut self,
        runs: u32,
        error: f64,
        test: impl Fn(&mut SealedOracle<'_>) -> bool,
    ) -> Rehearsal {
        let strings = self.strings;
        Rehearsal::new(self.device, runs, error, |device| test(&mut SealedOracle { strings, device }))
    }

    /// An index that is not bad for `test`, or `None` if none is good. It is wrong with probability at most `error`.
    pub(crate) fn find(&mut self, test: &NoisyTest, error: f64) -> Option<usize> {
        test.find(self.device, error)
    }

    /// As [`Self::find`], but no good index comes before the one reported, going in `direction`.
    pub(crate) fn find_nearest(&mut self, test: &NoisyTest, direction: Direction, error: f64) -> Option<usize> {
        test.find_nearest(self.device, direction, error)
    }

    /// Whether one fixed-point search finds a mismatch between two fragments of one length n > `few`. It is as short
    /// as it can be while sure to if there are more than `few`: O(√(n/few)) queries.
    pub(crate) fn finds_mismatch(&mut self, a: Fragment, b: Fragment, few: usize) -> bool {
        let circuit = circuit(a.len(), few, self.allow_error());
        let marked = Marks::new(&self.strings, Predicate::Differ(a, b), 0..a.len()).count();
        // The measured index is checked.
        self.device.charge(READS);
        self.device.run(circuit, marked, a.len(), READS)
    }

    /// The queries of [`Self::finds_mismatch`] on fragments of this length.
    pub(crate) fn mismatch_queries(length: usize, few: usize, error: f64) -> f64 {
        ((2 * circuit(length, few, error).iterations() + 1) * READS) as f64
    }
}

fn circuit(length: usize, few: usize, error: f64) -> Circuit {
    Circuit::fixed_point(length.div_ceil(few + 1), error)
}
