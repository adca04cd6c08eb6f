//! Karp-Rabin fingerprints modulo the prime 2^127 - 1, for strings of blocks.
//!
//! With a random base z and a random function f, letter number a has the value f(a) - z f(a + 1). The fingerprint of
//! the letters a..a + ℓ then telescopes to f(a) - z^ℓ f(a + ℓ), so a block costs two values of f whatever its length,
//! and splitting it changes no fingerprint. Two different strings of length ℓ differ by a non-zero polynomial of
//! degree at most ℓ + 1 in z and the values of f. As ℓ < 2^63, they collide with probability under 2^-63.
//!
//! Fingerprints are not in the paper, whose LCE in Section 4.2 is deterministic. The telescoping values are our idea.

use std::hash::{BuildHasher, RandomState};
use std::ops::{Add, Mul, Sub};

const PRIME: u128 = (1 << 127) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Residue(u128);

impl Residue {
    fn new(value: u128) -> Self {
        let folded = (value & PRIME) + (value >> 127);
        Self(if folded >= PRIME { folded - PRIME } else { folded })
    }

    fn pow(self, exponent: u64) -> Self {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(Self(1), |power, bit| if exponent >> bit & 1 == 1 { power * power * self } else { power * power })
    }
}

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.0 + other.0)
    }
}

impl Sub for Residue {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self(PRIME - other.0)
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (low, high) = self.0.carrying_mul(other.0, 0);
        // 2^128 is 2 modulo the prime.
        Self::new(low) + Self::new(high << 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fingerprint {
    value: Residue,
    /// z to the string's length.
    shift: Residue,
}

impl Fingerprint {
    pub(super) const EMPTY: Self = Self { value: Residue(0), shift: Residue(1) };

    /// The fingerprint of this string followed by `next`.
    pub(super) fn then(self, next: Self) -> Self {
        Self { value: self.value + self.shift * next.value, shift: self.shift * next.shift }
    }
}

/// The random choices. They come from the operating system, so that the bound holds for every input.
#[derive(Clone, Default)]
pub(super) struct Key(RandomState);

impl Key {
    fn draw(&self, letter: Option<u64>) -> Residue {
        let half = |which: bool| u128::from(self.0.hash_one((letter, which)));
        Residue::new(half(false) << 64 | half(true))
    }

    /// The fingerprint of the letters numbered `first..first + length`.
    pub(super) fn block(&self, first: u64, length: u64) -> Fingerprint {
        let shift = self.draw(None).pow(length);
        Fingerprint { value: self.draw(Some(first)) - shift * self.draw(Some(first + length)), shift }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_match_repeated_doubling() {
        let values = [0, 1, 2, u64::MAX.into(), 1 << 64, 1 << 126, PRIME / 3, PRIME - 2, PRIME - 1];
        for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
            let doubled = (0..127).rev().fold(0, |sum, bit| (2 * sum % PRIME + (b >> bit & 1) * a) % PRIME);
            assert_eq!(Residue(a) * Residue(b), Residue(doubled));
        }
    }

    #[test]
    fn splitting_a_block_keeps_its_fingerprint_and_reordering_does_not() {
        let key = Key::default();
        let (front, back) = (key.block(5, 1 << 40), key.block(5 + (1 << 40), 9));
        assert_eq!(front.then(back), key.block(5, (1 << 40) + 9));
        assert_ne!(back.then(front), front.then(back));
    }
}
