//! O_P and O_T without a memory, for algorithms that only ever run in superposition.
//!
//! Such a run leaves no letter behind, so it needs no state beside a device, and a branch of it costs nothing to make.
//! The paper has no such notion. It serves the gap edit tester, whose recursion ends in the search for one mismatch
//! here.

use super::circuit::Circuit;
use super::predicate::Marks;
use super::{Device, Oracle, Predicate};
use crate::pillar::{Fragment, Slices};

/// Comparing two letters, neither of which is known.
const READS: u64 = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SealedOracle<'a>(Slices<'a>);

impl<'a> Oracle<'a> {
    pub(crate) fn sealed(&self) -> SealedOracle<'a> {
        SealedOracle(self.strings)
    }
}

impl SealedOracle<'_> {
    /// Whether one fixed-point search finds a mismatch between two fragments of one length n > `few`. It is as short
    /// as it can be while sure to if there are more than `few`: O(√(n/few)) queries.
    pub(crate) fn finds_mismatch(self, device: &mut Device, a: Fragment, b: Fragment, few: usize) -> bool {
        let circuit = circuit(a.len(), few, device.allow_error());
        let marked = Marks::new(&self.0, Predicate::Differ(a, b), 0..a.len()).count();
        // The measured index is checked.
        device.charge(READS);
        device.run(circuit, marked, a.len(), READS)
    }

    /// The queries of [`Self::finds_mismatch`] on fragments of this length.
    pub(crate) fn mismatch_queries(length: usize, few: usize, error: f64) -> f64 {
        ((2 * circuit(length, few, error).iterations() + 1) * READS) as f64
    }
}

fn circuit(length: usize, few: usize, error: f64) -> Circuit {
    Circuit::fixed_point(length.div_ceil(few + 1), error)
}
