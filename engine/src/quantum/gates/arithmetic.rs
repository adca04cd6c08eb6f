//! Counting and comparing, from X, CX and Toffoli gates. Work qubits are taken at zero and left at zero.

use super::{Gate, Qubit};

/// Adds 1 to `register`, with wrap-around, if every control is 1. On a register of one qubit, that is an X with any
/// number of controls. It needs three work qubits fewer than it has controls and bits.
pub(super) fn increment(controls: &[Qubit], register: &[Qubit], work: &[Qubit]) -> Vec<Gate> {
    match (controls, register) {
        (_, []) => Vec::new(),
        ([], &[target]) => vec![Gate::X(target)],
        (&[control], &[target]) => vec![Gate::Cx(control, target)],
        (&[first, second], &[target]) => vec![Gate::Toffoli(first, second, target)],
        (&[first, second, ref others @ ..], _) => {
            let both = [Gate::Toffoli(first, second, work[0])];
            around(&both, increment(&[&work[..1], others].concat(), register, &work[1..]))
        }
        // The carry goes first, while the lowest bit still has its old value.
        (_, &[lowest, ref higher @ ..]) => {
            [increment(&[controls, &[lowest]].concat(), higher, work), increment(controls, &[lowest], work)].concat()
        }
    }
}

/// Adds 1 to `register` if `tested` holds `value`.
pub(super) fn increment_if_equal(tested: &[Qubit], value: usize, register: &[Qubit], work: &[Qubit]) -> Vec<Gate> {
    around(&xor(tested, !value), increment(tested, register, work))
}

/// Flips `flag` if `tested` holds less than `bound`, which may be the number of its values.
pub(super) fn flip_if_below(tested: &[Qubit], bound: usize, flag: Qubit, work: &[Qubit]) -> Vec<Gate> {
    // A smaller number first differs from the bound at one of the bound's ones.
    let differs_at = |bit: usize| increment_if_equal(&tested[bit..], (bound >> bit) ^ 1, &[flag], work);
    (0..=tested.len()).filter(|bit| bound >> bit & 1 == 1).flat_map(differs_at).collect()
}

/// Flips the phase if every qubit is 1.
pub(super) fn flip_phase(qubits: &[Qubit], work: &[Qubit]) -> Vec<Gate> {
    around(&[Gate::H(qubits[0])], increment(&qubits[1..], &qubits[..1], work))
}

/// XORs a constant into a register.
pub(super) fn xor(register: &[Qubit], value: usize) -> Vec<Gate> {
    ones(register, value).map(Gate::X).collect()
}

/// The qubits at which `value` has a one.
pub(super) fn ones(register: &[Qubit], value: usize) -> impl Iterator<Item = Qubit> {
    register.iter().enumerate().filter(move |(bit, _)| value >> bit & 1 == 1).map(|(_, &qubit)| qubit)
}

/// `outer`, then `inner`, and then `outer` undone.
pub(super) fn around(outer: &[Gate], inner: Vec<Gate>) -> Vec<Gate> {
    outer.iter().copied().chain(inner).chain(outer.iter().rev().copied()).collect()
}
