//! The text's oracle, which XORs the letter at an address into a register.
//!
//! It walks the binary tree of addresses. A work qubit for each level says whether the address lies under the present
//! node, and at a leaf that qubit controls the bits of the letter. Each inner node takes two Toffoli gates, whatever
//! the letters are. An address past the text's end changes nothing.

use super::arithmetic::ones;
use super::{Gate, GateSearch, Qubit, Sink, bits_for, register};

/// The oracle's gates, on its formal arguments. These depend only on the text's length and alphabet.
pub(super) struct Lookup<'a> {
    search: &'a GateSearch<'a>,
    address: Vec<Qubit>,
    letter: Vec<Qubit>,
    work: Vec<Qubit>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(search: &'a GateSearch<'a>) -> Self {
        let address = register("address", bits_for(search.text.len()));
        let (letter, work) = (register("letter", bits_for(search.alphabet.len())), register("work", address.len() - 1));
        Self { search, address, letter, work }
    }

    pub(super) fn arguments(&self) -> Vec<Qubit> {
        [&self.address[..], &self.letter, &self.work].concat()
    }

    pub(super) fn build(&self, sink: &mut impl Sink) {
        let level = self.address.len() - 1;
        let top = self.address[level];
        for first in [0, 1 << level] {
            sink.gate(Gate::X(top));
            self.node(sink, top, level, first);
        }
    }

    /// Serves the 2^`level` addresses from `first` on. `inside` is 1 if the address is one of them.
    fn node<S: Sink>(&self, sink: &mut S, inside: Qubit, level: usize, first: usize) {
        let text = self.search.text;
        if first >= text.len() {
            return;
        }
        let Some(below) = level.checked_sub(1) else {
            return sink.gates(ones(&self.letter, self.search.code(text.at(first))).map(|bit| Gate::Cx(inside, bit)));
        };
        let (bit, in_half) = (self.address[below], self.work[below]);
        let half = |sink: &mut S, half: usize| {
            // This turns "in the upper half" into "in the lower half", and back.
            sink.gate(Gate::Cx(inside, in_half));
            self.node(sink, in_half, below, first + (half << below));
        };
        sink.gate(Gate::Toffoli(inside, bit, in_half));
        if first + (1 << level) <= text.len() {
            sink.alike(2, half);
        } else {
            half(sink, 0);
            half(sink, 1);
        }
        sink.gate(Gate::Toffoli(inside, bit, in_half));
    }
}
