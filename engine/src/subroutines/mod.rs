//! Quantum algorithms on strings, built from the device's primitives alone.
//!
//! Most are the subroutines on strings of the paper's Section 3.2. Where the paper cites an algorithm without
//! describing it, ours is rebuilt from the published idea and tested against naive answers.

mod aligner;
mod anchors;
mod equalities;
mod exact;
mod gap_edit;
mod lz77;
mod mismatches;
mod oracle_pillar;
mod pieces;
mod sample;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use aligner::{Aligner, Near, Verdict};
pub(crate) use anchors::{End, align_by_anchors};
pub(crate) use equalities::Equalities;
#[cfg(test)]
pub(crate) use equalities::infer_no_periods;
pub(crate) use exact::queries_among_lookalikes;
pub(crate) use gap_edit::GapEditTest;
pub(crate) use lz77::{Phrase, Source, lz77};
pub(crate) use mismatches::{FAR, gap_test_queries, list_mismatches, seems_near};
pub(crate) use oracle_pillar::OraclePillar;
pub(crate) use pieces::vouched_starts;
#[cfg(test)]
pub(crate) use witness::keep_no_witnesses;
pub(crate) use witness::{EditWitness, MismatchWitness};
