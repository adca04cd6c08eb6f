//! Searches whose predicate is itself a quantum algorithm.
//!
//! A circuit has its length before it runs, so the inner algorithm gets a *budget* of queries, which the caller works
//! out from lengths and errors alone. Every evaluation in superposition is charged that budget. An index is marked if
//! the algorithm accepts it or *overruns* the budget, and a measured index that overran is run in full outside the
//! search. A poor budget therefore costs queries, but cannot lose an index.
//!
//! These searches are a model. The inner algorithm is boosted until it is right at every index at once, and the device
//! runs it once at each, on a branch that is then thrown away. That run stands for all the evaluations at its index.
//!
//! Listing t marked indices of N takes O(√(tN)) budgets. The paper nests Grover search (Section 3.2, `prp:grover`) in
//! this way to decide whether any window has an occurrence, in Sections 5.3 and 6.3 (part 2 of `thm:qpmwm` and of
//! `thm:qpmwe`). It gives the inner algorithm its worst case. Budgets below that, and their overruns, are ours.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::AddAssign;

use rand::RngExt;

use super::circuit::{Effort, Schedule};
use super::{Device, Oracle, step_error};

/// A device whose ledger will be thrown away. Only a nested search can make one, so no algorithm reads for free.
pub(crate) struct Branch(pub(super) Device);

/// An algorithm's state around an oracle.
pub(crate) trait OracleHolder<'a> {
    fn oracle(&mut self) -> &mut Oracle<'a>;

    /// The same state on a branch.
    fn fork(&self, branch: Branch) -> Self;
}

/// A full run of the inner algorithm at one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct InnerRun {
    pub accepted: bool,
    pub queries: u64,
}

impl InnerRun {
    pub(super) fn overruns(self, budget: u64) -> bool {
        self.queries > budget
    }

    pub(super) fn is_marked(self, budget: u64) -> bool {
        self.accepted || self.overruns(budget)
    }
}

/// The circuits of one nested search. They know the budget, and nothing of what any run has cost.
pub(super) struct OuterSearch {
    budget: u64,
    schedule: Schedule,
}

impl OuterSearch {
    pub(super) fn new(budget: u64) -> Self {
        Self { budget, schedule: Schedule::new() }
    }

    /// Searches `size` indices, and tells which of the `marked` was measured, if any.
    pub(super) fn find(&mut self, device: &mut Device, marked: usize, size: usize, effort: Effort) -> Option<usize> {
        device.mark_modelled();
        self.schedule.resume(size);
        while size > 0
            && let Some(circuit) = self.schedule.next(device, size, effort)
        {
            let is_marked = device.run(circuit, marked, size, self.budget);
            // Checking the measured index is one more evaluation.
            device.charge(self.budget);
            if is_marked {
                return Some(device.coins().random_range(0..marked));
            }
        }
        None
    }
}

/// What the device has seen of an inner algorithm over a set of indices. Tallies of disjoint sets add up, in any order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    /// The largest that an index has asked for, since one circuit serves them all.
    budget: u64,
    /// How many indices had each run.
    runs: BTreeMap<InnerRun, usize>,
}

impl Tally {
    /// One index, which asks for `budget`. Run in full, the inner algorithm gave `accepted` for so many `queries`.
    pub(crate) fn one(budget: u64, accepted: bool, queries: u64) -> Self {
        Self { budget, runs: BTreeMap::from([(InnerRun { accepted, queries }, 1)]) }
    }

    /// Whether any index has overrun.
    #[cfg(test)]
    pub(crate) fn overruns(&self) -> bool {
        self.runs.keys().any(|run| run.overruns(self.budget))
    }

    /// Searches the indices, and tells whether one was found that the inner algorithm accepts.
    fn amplify(self, device: &mut Device) -> bool {
        let (mut size, mut accepted, mut overruns) = (0, 0, Vec::new());
        for (run, count) in self.runs {
            size += count;
            if run.overruns(self.budget) {
                overruns.extend(std::iter::repeat_n(run, count));
            } else if run.accepted {
                accepted += count;
            }
        }
        let (mut search, mut effort) = (OuterSearch::new(self.budget), Effort::Steady);
        while let Some(measured) = search.find(device, overruns.len() + accepted, size, effort) {
            if measured >= overruns.len() {
                return true;
            }
            let run = overruns.swap_remove(measured);
            device.charge(run.queries);
            if run.accepted {
                return true;
            }
            // One overrun suggests more, and longer tries find them for less than a fixed-point search each.
            (size, effort) = (size - 1, Effort::Thorough);
        }
        false
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.budget = self.budget.max(other.budget);
        other.runs.into_iter().for_each(|(run, count)| *self.runs.entry(run).or_default() += count);
    }
}

impl Oracle<'_> {
    /// Searches the indices of a tally, and tells whether one was found that the inner algorithm accepts.
    pub(crate) fn amplify(&mut self, tally: Tally) -> bool {
        tally.amplify(&mut self.device)
    }

    /// About the error of a step of the inner algorithm in a search over `size` indices, for working out its budget.
    pub(crate) fn nested_error(&self, size: usize) -> f64 {
        step_error(self.last_error() / size as f64)
    }
}

/// The indices below `size` that `inner` accepts or overruns its `budget` at, in increasing order.
pub(super) fn marked_indices<'a, H: OracleHolder<'a>>(
    holder: &mut H,
    size: usize,
    budget: u64,
    inner: impl Fn(&mut H, usize) -> bool,
) -> Vec<usize> {
    let error = holder.oracle().device.allow_error() / size as f64;
    let is_marked = |&index: &usize| {
        let device = holder.oracle().device.branch(error);
        let mut branch = holder.fork(Branch(device));
        let accepted = inner(&mut branch, index);
        InnerRun { accepted, queries: branch.oracle().device.cost().total() }.is_marked(budget)
    };
    (0..size).filter(is_marked).collect()
}

/// The indices below `size` that `inner` accepts or overruns its `budget` at, in increasing order. The caller must run
/// each in full to tell which.
pub(crate) fn nested_search<'a, H: OracleHolder<'a>>(
    holder: &mut H,
    size: usize,
    budget: u64,
    inner: impl Fn(&mut H, usize) -> bool,
) -> Vec<usize> {
    let mut marked = marked_indices(holder, size, budget, inner);
    let (device, mut search, mut found) = (&mut holder.oracle().device, OuterSearch::new(budget), Vec::new());
    while let Some(measured) = search.find(device, marked.len(), size - found.len(), Effort::Thorough) {
        found.push(marked.swap_remove(measured));
    }
    found.sort_unstable();
    found
}
