//! The search circuits, their chances of success in closed form, and the order in which a search tries them.
//!
//! With a share λ = sin²θ of the indices marked, j Grover iterations succeed with probability sin²((2j + 1)θ). The
//! fixed-point search of Yoder, Low and Chuang (arXiv:1409.3305) with L = 2l + 1 fails with probability
//! ε·T_L(√(1 − λ)/γ)², where T is Chebyshev's polynomial and 1/γ = T_{1/L}(1/√ε).
//!
//! Together they are the Grover search that the paper cites in Section 3.2, which finds one of N indices in O(√N)
//! iterations (`prp:grover`). The paper names no circuit, so the choice and the order are ours.
//!
//! Elementary functions come from `libm`, so that a seed gives the same run on every platform.

use std::f64::consts::FRAC_PI_4;

use rand::RngExt;

use super::Device;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Circuit {
    Grover { iterations: u64 },
    FixedPoint { iterations: u64, error: f64 },
}

impl Circuit {
    /// The shortest fixed-point search that fails with probability at most `error` if any of `size` is marked.
    pub(super) fn fixed_point(size: usize, error: f64) -> Self {
        // The guarantee holds from λ = 1 − γ² = tanh²(acosh(1/√ε)/L) upwards.
        let length = libm::acosh(error.sqrt().recip()) / libm::atanh((size as f64).sqrt().recip());
        Self::FixedPoint { iterations: ((length - 1.0) / 2.0).ceil() as u64, error }
    }

    pub(super) fn iterations(self) -> u64 {
        let (Self::Grover { iterations } | Self::FixedPoint { iterations, .. }) = self;
        iterations
    }

    /// The probability of measuring a marked index.
    pub(super) fn success(self, share: f64) -> f64 {
        let length = (2 * self.iterations() + 1) as f64;
        match self {
            Self::Grover { .. } => square(libm::sin(length * libm::asin(share.sqrt()))),
            Self::FixedPoint { error, .. } => {
                let x = (1.0 - share).sqrt() * inverse_gamma(length, error);
                let chebyshev =
                    if x <= 1.0 { libm::cos(length * libm::acos(x)) } else { libm::cosh(length * libm::acosh(x)) };
                1.0 - error * square(chebyshev)
            }
        }
    }
}

pub(super) fn inverse_gamma(length: f64, error: f64) -> f64 {
    libm::cosh(libm::acosh(error.sqrt().recip()) / length)
}

pub(super) fn square(x: f64) -> f64 {
    x * x
}

/// How hard a search tries before it gives up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// Short tries and a try tuned to a single marked index. Finding nothing proves nothing.
    Glance,
    /// The same, and then a fixed-point search.
    Thorough,
    /// Very short tries and a fixed-point search, so that the cost depends little on luck.
    Steady,
}

/// Random numbers of Grover iterations on a growing scale (Boyer, Brassard, Høyer and Tapp), which find one of t marked
/// indices in O(√(N/t)) expected iterations, and then one fixed-point search, which bounds the chance of a miss.
#[derive(Clone, Debug)]
pub(super) struct Schedule {
    scale: f64,
    /// How many of the closing circuits have run.
    closing: u8,
    /// How many more tries there are on the largest scale, before those.
    spare: u8,
}

/// Each try on a sufficient scale succeeds about half the time, so any growth below 2 keeps the expectation finite.
const GROWTH: f64 = 1.5;
/// By how many steps the scale falls after a success. A search takes two tries on average, so it must be more.
const RETREAT: f64 = 4.0;
/// From this error on, the fixed-point search is so short that the tuned try before it does not pay.
const LOOSE: f64 = 1e-4;

impl Schedule {
    pub(super) fn new() -> Self {
        Self { scale: 1.0, closing: 0, spare: 0 }
    }

    /// For a search that one find will end. With a few indices marked, the usual tries miss about one time in four, and
    /// the fixed-point search then costs five times as much. Two more tries make that rare.
    pub(super) fn persist(&mut self) {
        self.spare = 2;
    }

    /// Readies the schedule for another search, in which marked indices are no more common than in the last.
    pub(super) fn resume(&mut self, size: usize) {
        *self = Self {
            scale: (self.scale.min((size as f64).sqrt() / 2.0) / libm::pow(GROWTH, RETREAT)).max(1.0),
            closing: 0,
            spare: self.spare,
        };
    }

    pub(super) fn next(&mut self, device: &mut Device, size: usize, effort: Effort) -> Option<Circuit> {
        let root = (size as f64).sqrt();
        if self.scale <= root / if effort == Effort::Steady { 8.0 } else { 2.0 } {
            let iterations = device.coins().random_range(0..self.scale.ceil() as u64);
            self.scale *= GROWTH;
            return Some(Circuit::Grover { iterations });
        }
        if self.spare > 0 {
            self.spare -= 1;
            return Some(Circuit::Grover { iterations: device.coins().random_range(0..(root / 2.0).ceil() as u64) });
        }
        self.closing += 1 + u8::from(effort == Effort::Thorough && self.closing == 0 && device.last_error() > LOOSE);
        match (effort, self.closing) {
            (Effort::Glance | Effort::Thorough, 1) => Some(Circuit::Grover { iterations: (FRAC_PI_4 * root) as u64 }),
            (Effort::Thorough, 2) | (Effort::Steady, 1) => Some(Circuit::fixed_point(size, device.allow_error())),
            _ => None,
        }
    }
}
