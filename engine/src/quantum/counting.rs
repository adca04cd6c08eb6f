//! Quantum counting (Brassard, Høyer, Mosca and Tapp): phase estimation on the Grover iteration.
//!
//! With M steps and a share sin²θ marked, it measures y in [0..M) with probability ½(F(y/M − θ/π) + F(y/M + θ/π)),
//! where F(x) = sin²(Mπx)/(M sin πx)². The angle πy/M is within π/M of ±θ with probability at least 8/π².
//!
//! A run takes M − 1 Grover iterations. Section 3.2 of the paper cites this algorithm to tell few mismatches from many,
//! in the proof of `lem:quantum_gap_hd`.

use std::f64::consts::PI;
use std::ops::Range;

use rand::RngExt;

use super::circuit::square;
use super::predicate::Marks;
use super::{Coins, Oracle, Predicate};

/// A predicate made ready for any number of counting runs.
pub(crate) struct Counter {
    angle: f64,
    reads: u64,
}

impl Oracle<'_> {
    /// `indices` is not empty.
    pub(crate) fn counter(&self, predicate: Predicate<'_>, indices: Range<usize>) -> Counter {
        let reads = predicate.reads(self, &indices);
        let share = Marks::new(&self.strings, predicate, indices.clone()).count() as f64 / indices.len() as f64;
        Counter { angle: libm::asin(share.sqrt()), reads }
    }
}

impl Counter {
    /// One run's estimate of θ, in [0, π/2].
    pub(crate) fn estimate(&self, oracle: &mut Oracle<'_>, steps: u64) -> f64 {
        oracle.device.charge_iterations(steps - 1, self.reads);
        let outcome = draw_outcome(oracle.device.coins(), steps, self.angle);
        PI * outcome.min(steps - outcome) as f64 / steps as f64
    }
}

/// The probability of `outcome` for the eigenvector whose angle is `angle`.
pub(super) fn fejer(steps: u64, angle: f64, outcome: u64) -> f64 {
    let x = PI * outcome as f64 / steps as f64 - angle;
    match libm::sin(x) {
        sine if sine.abs() < 1e-14 => 1.0,
        sine => square(libm::sin(steps as f64 * x) / (steps as f64 * sine)),
    }
}

pub(super) fn draw_outcome(coins: &mut Coins, steps: u64, angle: f64) -> u64 {
    let angle = if coins.random() { angle } else { PI - angle };
    // Walking outwards from the peak ends after O(log M) outcomes on average.
    let peak = (angle / PI * steps as f64) as u64;
    let mut outcomes = (0..steps).map(|i| if i % 2 == 0 { peak + steps - i / 2 } else { peak + 1 + i / 2 } % steps);
    let mut left: f64 = coins.random();
    let drawn = outcomes.find(|&outcome| {
        left -= fejer(steps, angle, outcome);
        left < 0.0
    });
    drawn.unwrap_or(peak % steps)
}
