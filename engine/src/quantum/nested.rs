//! Searches whose predicate is itself a quantum algorithm. These are a model.
//!
//! The inner algorithm is boosted until it is right at every index at once, within the error budget, and so stands in
//! for an exact predicate. The device runs it at each index, on a branch whose ledger and findings are thrown away, and
//! charges the dearest of these runs for every evaluation in superposition, or the cost of a run that accepts if that
//! is more. This estimates the worst case from below: another input could take longer still.
//!
//! Listing t of N indices takes O(√(tN)) runs of the inner algorithm. The paper nests Grover search (Section 3.2,
//! `prp:grover`) in this way to decide whether any window has an occurrence, in Sections 5.3 and 6.3 (part 2 of
//! `thm:qpmwm` and of `thm:qpmwe`). The model of its cost is ours.

use std::ops::AddAssign;

use rand::RngExt;

use super::circuit::{Effort, Schedule};
use super::{Device, Oracle};

/// A device whose ledger will be thrown away. Only a nested search can make one, so no algorithm reads for free.
pub(crate) struct Branch(pub(super) Device);

/// An algorithm's state around an oracle.
pub(crate) trait OracleHolder<'a> {
    fn oracle(&mut self) -> &mut Oracle<'a>;

    /// The same state on a branch.
    fn fork(&self, branch: Branch) -> Self;
}

/// What the device has seen of an inner algorithm over a set of indices. Tallies of disjoint sets add up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    size: usize,
    marked: usize,
    dearest: u64,
}

impl Tally {
    /// One index, at which the inner algorithm gave `marked` for so many queries.
    pub(crate) fn one(marked: bool, queries: u64) -> Self {
        Self { size: 1, marked: marked.into(), dearest: queries }
    }

    /// The number of indices.
    pub(crate) fn size(self) -> usize {
        self.size
    }

    /// The same, for an inner algorithm that takes so many queries to accept. A circuit's length is fixed beforehand,
    /// so it must leave room for that even if every index here is rejected early.
    pub(crate) fn at_least(self, queries: u64) -> Self {
        Self { dearest: self.dearest.max(queries), ..self }
    }

    /// Searches the indices, and tells whether a marked one was measured.
    pub(super) fn amplify(self, device: &mut Device) -> bool {
        self.find(device, &mut Schedule::new(), Effort::Steady)
    }

    fn find(self, device: &mut Device, schedule: &mut Schedule, effort: Effort) -> bool {
        device.mark_modelled();
        schedule.resume(self.size);
        while self.size > 0
            && let Some(circuit) = schedule.next(device, self.size, effort)
        {
            let marked = device.run(circuit, self.marked, self.size, self.dearest);
            // Checking the measured index is one more run of the inner algorithm.
            device.charge(self.dearest);
            if marked {
                return true;
            }
        }
        false
    }
}

impl Oracle<'_> {
    /// Searches the indices of a tally, and tells whether a marked one was measured.
    pub(crate) fn amplify(&mut self, tally: Tally) -> bool {
        tally.amplify(&mut self.device)
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.size += other.size;
        self.marked += other.marked;
        self.dearest = self.dearest.max(other.dearest);
    }
}

/// Runs `inner` on a branch that may err with probability `error`. Returns its result and its queries.
pub(super) fn rehearse<'a, H: OracleHolder<'a>, R>(
    holder: &mut H,
    error: f64,
    inner: impl FnOnce(&mut H) -> R,
) -> (R, u64) {
    let device = holder.oracle().device.branch(error);
    let mut branch = holder.fork(Branch(device));
    (inner(&mut branch), branch.oracle().device.cost().total())
}

/// The indices below `size` that `inner` accepts, in increasing order: O(√(t·size)) runs of it for t of them.
/// `accepting` does the work that any run which accepts must do.
pub(crate) fn nested_search<'a, H: OracleHolder<'a>>(
    holder: &mut H,
    size: usize,
    accepting: impl FnOnce(&mut H),
    inner: impl Fn(&mut H, usize) -> bool,
) -> Vec<usize> {
    let error = holder.oracle().device.allow_error() / size as f64;
    let (mut tally, mut marked) = (Tally::default().at_least(rehearse(holder, error, accepting).1), Vec::new());
    for index in 0..size {
        let (accepted, queries) = rehearse(holder, error, |branch| inner(branch, index));
        tally += Tally::one(accepted, queries);
        marked.extend(accepted.then_some(index));
    }
    let (device, mut schedule, mut found) = (&mut holder.oracle().device, Schedule::new(), Vec::new());
    while tally.find(device, &mut schedule, Effort::Thorough) {
        found.push(marked.swap_remove(device.coins().random_range(0..marked.len())));
        (tally.size, tally.marked) = (tally.size - 1, tally.marked - 1);
    }
    found.sort_unstable();
    found
}
