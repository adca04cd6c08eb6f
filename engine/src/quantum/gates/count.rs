//! The size of a circuit, without its gates.

use super::lookup::Lookup;
use super::{Gate, GateSearch, Sink};

/// What a [`Circuit`](crate::search::Circuit) takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct GateCounts {
    /// The qubits of all its registers.
    pub qubits: usize,
    /// Its rounds of Grover's iteration.
    pub iterations: u32,
    /// Its uses of the text's oracle.
    pub queries: u128,
    /// The Toffoli gates in one use of the oracle.
    pub toffoli_per_query: u128,
    /// The Toffoli gates in all those uses.
    pub toffoli_inside_oracle: u128,
    /// All the other Toffoli gates.
    pub toffoli_outside_oracle: u128,
}

#[derive(Default)]
struct Counter {
    toffolis: u128,
    queries: u128,
}

impl Counter {
    fn of(build: impl FnOnce(&mut Self)) -> Self {
        let mut counter = Self::default();
        build(&mut counter);
        counter
    }
}

impl Sink for Counter {
    fn gate(&mut self, gate: Gate) {
        self.toffolis += u128::from(matches!(gate, Gate::Toffoli(..)));
        self.queries += u128::from(matches!(gate, Gate::Query));
    }

    fn alike(&mut self, parts: usize, part: impl Fn(&mut Self, usize)) {
        let first = Self::of(|counter| part(counter, 0));
        self.toffolis += parts as u128 * first.toffolis;
        self.queries += parts as u128 * first.queries;
    }
}

impl GateSearch<'_> {
    /// Takes O(log² n) steps.
    pub(crate) fn counts(&self) -> GateCounts {
        let oracle = Counter::of(|counter| Lookup::new(self).build(counter));
        let search = Counter::of(|counter| self.build(counter));
        GateCounts {
            qubits: self.registers().all().map(Vec::len).sum(),
            iterations: self.iterations,
            queries: search.queries,
            toffoli_per_query: oracle.toffolis,
            toffoli_inside_oracle: search.queries * oracle.toffolis,
            toffoli_outside_oracle: search.toffolis,
        }
    }
}
