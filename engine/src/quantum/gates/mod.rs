//! One Grover search, gate by gate: the witness that an outside simulator can run, and the price of a query in gates.
//!
//! The search marks a start with at most k mismatches. A round steps the address through the m letters, and at each
//! loads the text's letter, counts it if it is the pattern's, and unloads it. It flips the phase if enough letters
//! matched, takes all those steps back, and reflects about the mean. So a round makes 4m queries. Keeping all m letters
//! loaded would make it the 2m that the device charges, for m letter registers in place of one.
//!
//! A query takes about 2n Toffoli gates, and the rest of a round O(m log n). The iteration is Grover's, and the oracle
//! is the table look-up known as unary iteration. The paper gives no gates, so the layout is ours.
//!
//! There is one construction, which gives its gates to a [`Sink`]. One sink writes them, and the other counts them.

mod arithmetic;
mod count;
mod lookup;
mod qasm;
mod search;
#[cfg(test)]
mod tests;

pub use count::GateCounts;
pub(crate) use search::{GateSearch, start_values};

#[derive(Clone, Copy, Debug)]
struct Qubit {
    register: &'static str,
    bit: usize,
}

/// The qubits of a register, lowest bit first.
fn register(name: &'static str, bits: usize) -> Vec<Qubit> {
    (0..bits).map(|bit| Qubit { register: name, bit }).collect()
}

/// The qubits that it takes to tell so many values apart. OpenQASM has no empty register, so there is at least one.
fn bits_for(values: usize) -> usize {
    values.max(2).next_power_of_two().ilog2() as usize
}

/// The target comes last. Each gate is its own inverse, so a list of them is undone by running it backwards.
#[derive(Clone, Copy, Debug)]
enum Gate {
    H(Qubit),
    X(Qubit),
    Cx(Qubit, Qubit),
    Toffoli(Qubit, Qubit, Qubit),
    /// One use of the text's oracle.
    Query,
}

/// Takes the gates of a circuit in order.
trait Sink: Sized {
    fn gate(&mut self, gate: Gate);

    /// Takes parts 0 to `parts` − 1, which have equally many Toffoli gates and queries. A count needs only one of them.
    fn alike(&mut self, parts: usize, part: impl Fn(&mut Self, usize));

    fn gates(&mut self, gates: impl IntoIterator<Item = Gate>) {
        gates.into_iter().for_each(|gate| self.gate(gate));
    }
}
