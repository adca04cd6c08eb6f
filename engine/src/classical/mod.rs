//! The classical engine: a [`Filter`] rules out nearly every start, and each [`Needle`] tests the rest exactly.
//!
//! It is no part of the paper. It solves the same two problems, pattern matching with mismatches and with edits
//! (Section 3.1), by reading the text.
//!
//! Costs in this folder are rough processor cycles. They choose between methods and never change an answer.

mod cohort;
mod exact_part;
mod filter;
mod hamming;
mod last_row;
mod needle;
mod phrases;
mod piece;
mod probes;
mod repeats;
mod runs;
mod sampled;
mod sliced;
mod spaced;
#[cfg(test)]
mod tests;

pub(crate) use filter::{Candidates, Filter};
pub(crate) use needle::Needle;
pub(crate) use repeats::{RepeatAligner, join_chains};
