//! O_P and O_T: the only way to the letters.
//!
//! These are the input oracles of the paper's Section 3.2, under "The Quantum Model". Remembering the letters that have
//! been read, so that each costs one query in all, is our addition.

use fixedbitset::FixedBitSet;

use super::{Branch, Coins, Cost, Device, Predicate, Stage};
use crate::Letters;
use crate::pillar::{Fragment, Pillar, Side, Slices};

/// Which letters earlier oracles have read and paid for.
#[derive(Clone, Debug, Default)]
pub(crate) struct KnownLetters {
    pattern: FixedBitSet,
    pub text_prefix: usize,
}

impl KnownLetters {
    /// All of a pattern of `m` letters.
    pub(crate) fn of_pattern(m: usize) -> Self {
        let mut pattern = FixedBitSet::with_capacity(m);
        pattern.insert_range(..);
        Self { pattern, text_prefix: 0 }
    }
}

/// What fixes a run, beside the letters.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    /// Names the random stream.
    pub stream: [u64; 4],
    /// The chance that any primitive errs is at most this.
    pub error: f64,
    pub known: KnownLetters,
}

/// Runs `algorithm` on an oracle for these strings, and gives its result with its queries.
///
/// There is no other way to make an oracle, and this one takes the letters. An algorithm that holds only an oracle
/// therefore cannot get a second ledger for the same input.
pub(crate) fn simulate<'a, R>(strings: Slices<'a>, setup: Setup, algorithm: impl FnOnce(Oracle<'a>) -> R) -> (R, Cost) {
    let mut known = [setup.known.pattern, FixedBitSet::with_capacity(strings.text.len())];
    known[Side::Pattern as usize].grow(strings.pattern.len());
    known[Side::Text as usize].insert_range(..setup.known.text_prefix);
    Device::new(setup.stream, setup.error).metered(|device| algorithm(Oracle { device, strings, known }))
}

/// A pattern and a text that can be read and searched, for queries.
#[derive(Debug)]
pub(crate) struct Oracle<'a> {
    pub(super) device: Device,
    pub(super) strings: Slices<'a>,
    known: [FixedBitSet; 2],
}

impl<'a> Oracle<'a> {
    /// A copy of the ledger as it stands.
    pub(crate) fn cost(&self) -> Cost {
        self.device.cost()
    }

    /// Books further queries under `stage`, and returns the stage before.
    pub(crate) fn enter(&mut self, stage: Stage) -> Stage {
        self.device.enter(stage)
    }

    /// The run's randomness.
    pub(crate) fn coins(&mut self) -> &mut Coins {
        self.device.coins()
    }

    /// The chance with which the next randomised step may fail.
    pub(crate) fn allow_error(&mut self) -> f64 {
        self.device.allow_error()
    }

    /// About what [`Self::allow_error`] would return, for predicting costs.
    pub(crate) fn last_error(&self) -> f64 {
        self.device.last_error()
    }

    /// An oracle on a branch, which knows what this one knows.
    pub(crate) fn fork(&self, Branch(device): Branch) -> Self {
        Self { device, strings: self.strings, known: self.known.clone() }
    }

    pub(crate) fn known_pattern(&self) -> KnownLetters {
        KnownLetters { pattern: self.known[Side::Pattern as usize].clone(), text_prefix: 0 }
    }

    pub(crate) fn whole(&self, side: Side) -> Fragment {
        self.strings.whole(side)
    }

    /// One letter, for one query unless it has been read before.
    #[inline]
    pub(crate) fn read(&mut self, side: Side, position: usize) -> char {
        if !self.known[side as usize].put(position) {
            self.device.charge(1);
        }
        self.strings.side(side).at(position)
    }

    /// The letters of a fragment, for one query each unless they have been read before.
    pub(crate) fn read_all(&mut self, fragment: Fragment) -> Letters<'a> {
        let known = &mut self.known[fragment.side as usize];
        self.device.charge((fragment.len() - known.count_ones(fragment.range())) as u64);
        known.insert_range(fragment.range());
        self.strings.letters(fragment)
    }

    pub(crate) fn knows(&self, fragment: Fragment) -> bool {
        self.known[fragment.side as usize].contains_all_in_range(fragment.range())
    }

    /// Evaluates a predicate at one index classically, reading no further than it must.
    #[inline]
    pub(crate) fn holds(&mut self, predicate: Predicate<'_>, index: usize) -> bool {
        predicate.evaluate(index, |side, position| self.read(side, position))
    }
}
