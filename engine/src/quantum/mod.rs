//! The simulated quantum device.
//!
//! Only this module sees the letters. The algorithms hold an oracle, which offers a charged read and the search and
//! counting primitives. A primitive works out which indices are marked, draws its measurement from the circuit's exact
//! outcome distribution, and charges the queries that the circuit makes. It can miss, with the right probability.
//!
//! One query is one use of O_P or O_T. A predicate evaluated in superposition costs its worst case, and as much again
//! to uncompute. A letter that an oracle has read is free on it from then on.
//!
//! The device and its ledger are private to this module. Code outside it that holds an oracle can copy the ledger's
//! figures, but cannot make a device, change the ledger, or reach the letters behind the oracle.
//!
//! The query model is that of the paper's Section 3.2, "Quantum Algorithms": an oracle gives the letter at a position,
//! and an algorithm's cost is how often it asks. Simulating the model is our own work. The paper also bounds quantum
//! time, which is not simulated. One search can also be had gate by gate, as a [`Circuit`](crate::search::Circuit).

mod circuit;
mod cost;
mod counting;
mod device;
mod gates;
mod grover;
mod nested;
mod nested_first;
mod neutral;
mod oracle;
mod predicate;
mod sealed;
mod search;
mod section;
mod state_vector;
#[cfg(test)]
mod tests;

pub use cost::{Cost, Stage};
use device::Device;
#[cfg(test)]
pub(crate) use device::always_missing;
pub(crate) use device::{Coins, step_error};
pub use gates::GateCounts;
pub(crate) use gates::{GateSearch, start_values};
pub use grover::GroverSearch;
pub(crate) use nested::{Branch, OracleHolder, Tally, nested_search};
pub(crate) use nested_first::{nested_first, nested_first_runs};
pub(crate) use neutral::{NoisyTest, Rehearsal};
pub(crate) use oracle::{KnownLetters, Oracle, Setup, simulate};
pub(crate) use predicate::{Predicate, Row};
pub(crate) use sealed::SealedOracle;
pub(crate) use search::{Direction, SCAN, search_queries};
pub(crate) use section::{
    Anchor, Grams, Grid, KnownPatterns, Layout, OverBudget, PatternSet, PatternShape, SampleTest, Section,
    SectionOracle, simulate_section,
};
pub use state_vector::StateVector;
