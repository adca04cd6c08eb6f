//! The classical engine.
