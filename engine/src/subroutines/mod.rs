//! Quantum algorithms on strings, built from the device's primitives alone.

mod equalities;
mod exact;
mod lz77;
mod mismatches;
mod oracle_pillar;
mod pieces;
mod sample;
#[cfg(test)]
mod tests;

pub(crate) use lz77::{Phrase, Source, lz77};
pub(crate) use mismatches::{FAR, gap_is_cheaper, list_mismatches, seems_near};
pub(crate) use oracle_pillar::{OraclePillar, PatternKnowledge};
pub(crate) use pieces::vouched_starts;
