//! The circuit as OpenQASM 2.0.

use super::lookup::Lookup;
use super::{Gate, GateSearch, Qubit, Sink};
use crate::words::counted;

/// Writes a gate a line.
struct Writer<'a> {
    out: &'a mut String,
    /// Whether the qubits are a gate's formal arguments, which take no index in brackets.
    is_in_gate: bool,
    queried: &'a [Qubit],
}

impl Writer<'_> {
    fn operands(&self, qubits: &[Qubit]) -> String {
        let name = |Qubit { register, bit }: &Qubit| match self.is_in_gate {
            true => format!("{register}{bit}"),
            false => format!("{register}[{bit}]"),
        };
        Vec::from_iter(qubits.iter().map(name)).join(",")
    }
}

impl Sink for Writer<'_> {
    fn gate(&mut self, gate: Gate) {
        let (name, operands) = match gate {
            Gate::H(target) => ("h", self.operands(&[target])),
            Gate::X(target) => ("x", self.operands(&[target])),
            Gate::Cx(control, target) => ("cx", self.operands(&[control, target])),
            Gate::Toffoli(first, second, target) => ("ccx", self.operands(&[first, second, target])),
            Gate::Query => ("text_oracle", self.operands(self.queried)),
        };
        self.out.extend([if self.is_in_gate { "  " } else { "" }, name, " ", &operands, ";\n"]);
    }

    fn alike(&mut self, parts: usize, part: impl Fn(&mut Self, usize)) {
        (0..parts).for_each(|index| part(self, index));
    }
}

impl GateSearch<'_> {
    /// The whole program. `place` names the text, inside the oracle so that it moves with that gate.
    pub(crate) fn qasm(&self, place: &str) -> String {
        let mut out = format!(
            "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n\n\
             // Grover's search for a start with at most {}, in {}.\n\
             // Pattern: {}\n// Alphabet, from code 0 on: {}\n\n\
             // XORs the code of the letter at an address into a register. Lowest bits come first.\n",
            counted(self.k, "mismatch", "mismatches"),
            counted(self.iterations, "round", "rounds"),
            quoted(self.pattern.iter()),
            quoted(self.alphabet.iter().copied()),
        );
        let (lookup, registers) = (Lookup::new(self), self.registers());
        let mut oracle = Writer { out: &mut out, is_in_gate: true, queried: &[] };
        let (arguments, place) = (oracle.operands(&lookup.arguments()), quoted(place.chars()));
        *oracle.out += &format!("gate text_oracle {arguments} {{\n  // Address 0 is the first letter of {place}.\n");
        lookup.build(&mut oracle);
        out += "}\n\n";

        out.extend(registers.all().map(|qubits| format!("qreg {}[{}];\n", qubits[0].register, qubits.len())));
        out += &format!("creg result[{}];\n\n", registers.start.len());
        let queried = &registers.queried()[..lookup.arguments().len()];
        self.build(&mut Writer { out: &mut out, is_in_gate: false, queried });
        out + "measure start -> result;\n"
    }
}

/// The user's text for a comment. What is not plain ASCII, or looks like syntax, is written as in a URL.
fn quoted(letters: impl Iterator<Item = char>) -> String {
    let spell = |byte: u8| match matches!(byte, b' '..=b'~') && !br#""%;\{}"#.contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("\"{}\"", String::from_iter(letters).bytes().map(spell).collect::<String>())
}
