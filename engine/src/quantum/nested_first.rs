//! The first index that a quantum algorithm may accept, by the descent of Dürr and Høyer: Õ(√N) budgets.
//!
//! It has a budget, and is a model, like every search in [`super::nested`].
//!
//! It stands in for the search of the paper's Section 3.2 that reports an index no later than the first good one
//! (`cor:groverext`), where the inner algorithm is exact and so no index is neutral.

use super::OracleHolder;
use super::circuit::{Circuit, Effort};
use super::nested::{OuterSearch, marked_indices};

/// The least index below `size` that `inner` accepts or overruns its `budget` at. The caller must run it in full to
/// tell which. A miss gives a later one, or `None`.
pub(crate) fn nested_first<'a, H: OracleHolder<'a>>(
    holder: &mut H,
    size: usize,
    budget: u64,
    inner: impl Fn(&mut H, usize) -> bool,
) -> Option<usize> {
    let mut before = marked_indices(holder, size, budget, inner);
    let (device, mut best) = (&mut holder.oracle().device, None);
    while let Some(measured) = OuterSearch::new(budget).find(device, before.len(), best.unwrap_or(size), Effort::Steady)
    {
        best = Some(before[measured]);
        before.truncate(measured);
    }
    best
}

/// About how many budgets [`nested_first`] charges at this error. One search finds an index, and one rules out those
/// before it.
pub(crate) fn nested_first_runs(size: usize, error: f64) -> u64 {
    2 * (2 * Circuit::fixed_point(size, error).iterations() + 1)
}
