//! Quantum algorithms on strings.
