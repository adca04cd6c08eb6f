//! A real state vector, on which small searches run operator by operator. It is the witness for the closed forms.
//!
//! An iteration over N indices takes O(N) time. This checks the simulation, and is no part of the paper's algorithm.

use std::f64::consts::PI;

use num_complex::Complex64;

/// The state of a search over a few indices, with one amplitude for each.
#[derive(Clone, Debug)]
pub struct StateVector(pub(super) Vec<Complex64>);

impl StateVector {
    /// The uniform superposition |s⟩ of `size` indices.
    pub fn uniform(size: usize) -> Self {
        Self(vec![Complex64::from((size as f64).sqrt().recip()); size])
    }

    /// The amplitude of each index. Grover's iteration keeps them real.
    pub fn amplitudes(&self) -> Vec<f64> {
        self.0.iter().map(|amplitude| amplitude.re).collect()
    }

    /// The probability of measuring a marked index.
    pub fn success(&self, marked: impl Fn(usize) -> bool) -> f64 {
        self.0.iter().enumerate().filter(|&(index, _)| marked(index)).map(|(_, amplitude)| amplitude.norm_sqr()).sum()
    }

    /// One Grover iteration: flips the marked amplitudes, then reflects all of them about their mean.
    pub fn grover(&mut self, marked: impl Fn(usize) -> bool) {
        self.iterate(marked, PI, PI);
    }

    /// −S_s(α)·S_t(β): turns the marked amplitudes by β, then the component along |s⟩ by −α.
    pub(super) fn iterate(&mut self, marked: impl Fn(usize) -> bool, alpha: f64, beta: f64) {
        let turn = Complex64::cis(beta);
        self.0.iter_mut().enumerate().filter(|&(index, _)| marked(index)).for_each(|(_, amplitude)| *amplitude *= turn);
        let mean = self.0.iter().sum::<Complex64>() / self.0.len() as f64;
        let shift = (1.0 - Complex64::cis(-alpha)) * mean;
        self.0.iter_mut().for_each(|amplitude| *amplitude = shift - *amplitude);
    }
}
