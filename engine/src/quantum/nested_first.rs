//! The first index that a quantum algorithm accepts, by the descent of Dürr and Høyer: Õ(√N) runs of the algorithm.
//!
//! It is a model in the same way as every search in [`super::nested`].
//!
//! It stands in for the search of the paper's Section 3.2 that reports an index no later than the first good one
//! (`cor:groverext`), where the inner algorithm is exact and so no index is neutral.

use rand::RngExt;

use super::circuit::Circuit;
use super::nested::rehearse;
use super::{OracleHolder, Tally};

/// The least index below `size` that `inner` accepts. A miss gives a later one, or `None`.
pub(crate) fn nested_first<'a, H: OracleHolder<'a>>(
    holder: &mut H,
    size: usize,
    inner: impl Fn(&mut H, usize) -> bool,
) -> Option<usize> {
    let error = holder.oracle().device.allow_error() / size as f64;
    let runs = Vec::from_iter((0..size).map(|index| rehearse(holder, error, |branch| inner(branch, index))));
    let (device, mut best) = (&mut holder.oracle().device, None);
    loop {
        let (before, mut tally) = (&runs[..best.unwrap_or(size)], Tally::default());
        before.iter().for_each(|&(accepted, queries)| tally += Tally::one(accepted, queries));
        if !tally.amplify(device) {
            return best;
        }
        let marked = Vec::from_iter((0..before.len()).filter(|&index| before[index].0));
        best = Some(marked[device.coins().random_range(0..marked.len())]);
    }
}

/// About what [`nested_first`] charges, in runs of the algorithm at this error. One search finds an index and one rules
/// out those before it, and boosting the algorithm for `size` indices at once makes each run dearer.
pub(crate) fn nested_first_runs(size: usize, error: f64) -> u64 {
    let boost = 1.0 + libm::log(size as f64) / -libm::log(error);
    (boost * (2 * (2 * Circuit::fixed_point(size, error).iterations() + 1)) as f64) as u64
}
