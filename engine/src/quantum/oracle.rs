//! O_P and O_T: the only way to the letters.
//!
//! These are the input oracles of the paper's Section 3.2, under "The Quantum Model". Remembering the letters that have
//! been read, so that each costs one query in all, is our addition.

use fixedbitset::FixedBitSet;

use super::{Branch, Device, Predicate};
use crate::Letters;
use crate::pillar::{Fragment, Pillar, Side, Slices};

/// Which letters earlier oracles have read and paid for.
#[derive(Clone, Debug, Default)]
pub(crate) struct KnownLetters {
    pattern: FixedBitSet,
    pub text_prefix: usize,
}

#[derive(Debug)]
pub(crate) struct Oracle<'a> {
    pub device: Device,
    pub(super) strings: Slices<'a>,
    known: [FixedBitSet; 2],
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(device: Device, pattern: Letters<'a>, text: Letters<'a>, known: KnownLetters) -> Self {
        let (prefix, mut known) = (known.text_prefix, [known.pattern, FixedBitSet::with_capacity(text.len())]);
        known[0].grow(pattern.len());
        known[1].insert_range(..prefix);
        Self { device, strings: Slices { pattern, text }, known }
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
