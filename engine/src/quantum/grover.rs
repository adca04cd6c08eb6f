//! The size of a search, from which its chance of success follows.

use std::f64::consts::FRAC_PI_4;

use super::circuit::Circuit;

/// Grover's search for one of some marked indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroverSearch {
    /// How many indices there are; at least 1.
    pub indices: usize,
    /// How many of them are marked.
    pub marked: usize,
}

impl GroverSearch {
    /// A search over at least one index, of which at most all are marked.
    pub fn new(indices: usize, marked: usize) -> Self {
        Self { indices: indices.max(1), marked: marked.min(indices.max(1)) }
    }

    /// The chance of measuring a marked index after so many iterations, as the simulated device works it out.
    pub fn success(self, iterations: u64) -> f64 {
        Circuit::Grover { iterations }.success(self.share())
    }

    /// The number of iterations at which that chance first peaks; 0 if nothing is marked.
    pub fn best_iterations(self) -> u64 {
        if self.marked == 0 { 0 } else { (FRAC_PI_4 / libm::asin(self.share().sqrt())) as u64 }
    }

    fn share(self) -> f64 {
        self.marked as f64 / self.indices as f64
    }
}
