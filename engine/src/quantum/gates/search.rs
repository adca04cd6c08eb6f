//! The registers of the search, and its rounds.

use super::arithmetic::{around, flip_if_below, flip_phase, increment, increment_if_equal, xor};
use super::{Gate, Qubit, Sink, bits_for, register};
use crate::Letters;

/// Grover's search for a start with at most k mismatches, where k ≤ m and 1 ≤ m ≤ n.
pub(crate) struct GateSearch<'a> {
    pub pattern: Letters<'a>,
    pub text: Letters<'a>,
    /// Sorted, with every letter of both strings. A letter's code is its index here.
    pub alphabet: &'a [char],
    pub k: usize,
    pub iterations: u32,
}

/// How many values the measured register has, for a pattern of `m` letters in a text of `n`.
pub(crate) fn start_values(m: usize, n: usize) -> usize {
    1 << bits_for(n - m + 1)
}

/// All but `start` are zero before the search and after it.
pub(super) struct Registers {
    pub start: Vec<Qubit>,
    /// `start` with these bits above it is the address.
    high: Vec<Qubit>,
    letter: Vec<Qubit>,
    /// Counts matches, from such a value that its top bit is set from m − k of them on.
    matches: Vec<Qubit>,
    /// Whether the pattern fits into the text at this start.
    fits: Vec<Qubit>,
    work: Vec<Qubit>,
}

impl Registers {
    /// Those that have any qubits.
    pub(super) fn all(&self) -> impl Iterator<Item = &Vec<Qubit>> {
        let all = [&self.start, &self.high, &self.letter, &self.matches, &self.fits, &self.work];
        all.into_iter().filter(|register| !register.is_empty())
    }

    /// The qubits that a query is given. It may leave out some work qubits at the end.
    pub(super) fn queried(&self) -> Vec<Qubit> {
        [&self.address()[..], &self.letter, &self.work].concat()
    }

    fn address(&self) -> Vec<Qubit> {
        [&self.start[..], &self.high].concat()
    }
}

impl GateSearch<'_> {
    pub(super) fn code(&self, letter: char) -> usize {
        self.alphabet.partition_point(|&other| other < letter)
    }

    fn starts(&self) -> usize {
        self.text.len() - self.pattern.len() + 1
    }

    pub(super) fn registers(&self) -> Registers {
        let (start, address) = (bits_for(self.starts()), bits_for(self.text.len()));
        // There is room for m − k matches below the top bit's value, and for k more from it on.
        let matches = 1 + bits_for((self.pattern.len() - self.k).max(self.k + 1));
        let letter = bits_for(self.alphabet.len());
        Registers {
            start: register("start", start),
            high: register("high", address - start),
            letter: register("letter", letter),
            matches: register("matches", matches),
            fits: register("fits", 1),
            work: register("work", (address - 1).max(letter + matches - 3)),
        }
    }

    /// Everything but the measurement.
    pub(super) fn build(&self, sink: &mut impl Sink) {
        let registers = self.registers();
        let Registers { start, work, .. } = &registers;
        let spread = Vec::from_iter(start.iter().copied().map(Gate::H));
        let reflect = around(&spread, around(&xor(start, !0), flip_phase(start, work)));
        sink.gates(spread);
        sink.alike(self.iterations as usize, |sink, _| {
            self.mark(sink, &registers);
            sink.gates(reflect.iter().copied());
        });
    }

    /// Flips the phase of each start that is a hit.
    fn mark(&self, sink: &mut impl Sink, registers: &Registers) {
        let Registers { start, letter, matches, fits, work, .. } = registers;
        let (m, top) = (self.pattern.len(), matches.len() - 1);
        let prepare = [flip_if_below(start, self.starts(), fits[0], work), xor(matches, (1 << top) - (m - self.k))];
        let advance = increment(&[], &registers.address(), work);
        let step = |at: usize| {
            let count = increment_if_equal(letter, self.code(self.pattern.at(at)), matches, work);
            around(&[Gate::Query], count).into_iter().chain(advance.iter().copied())
        };

        sink.gates(prepare.concat());
        sink.alike(m, |sink, at| sink.gates(step(at)));
        sink.gates(flip_phase(&[fits[0], matches[top]], work));
        sink.alike(m, |sink, back| sink.gates(step(m - 1 - back).rev()));
        sink.gates(prepare.concat().into_iter().rev());
    }
}
