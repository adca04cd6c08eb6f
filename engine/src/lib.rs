//! Approximate string search with mismatches or edits.

pub mod alignment;
mod classical;
pub mod equations;
pub mod input;
mod letters;
mod metric;
pub mod options;
mod pillar;
pub mod pipeline;
mod progression;
pub mod quantum;
pub mod report;
pub mod search;
pub mod sketch;
mod subroutines;
pub mod sweep;
#[cfg(test)]
mod testing;
mod words;
pub mod workbench;

pub use letters::Letters;
pub use metric::Metric;
pub use pillar::Side;
pub use progression::Progression;
