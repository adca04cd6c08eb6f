//! Approximate string search with mismatches or edits, by two engines that give the same hits: a fast classical one,
//! and a simulation of the quantum algorithms of Kociumaka, Nogler and Wellnitz (arXiv:2410.06808) that counts queries.
//!
//! Find a primer in a genome, on both strands:
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use proxima_engine::input::{Document, Format, Pattern};
//! use proxima_engine::search::{Found, Job, Progress, Query, Searcher};
//!
//! let genome = Document::from_bytes("toy.fa", ">chr1\nTTGATTACAGGCCTGTATCAA\n", Format::Auto)?;
//! let mut query = Query::default();
//! (query.patterns, query.k) = (vec![Pattern::unnamed("GATTACAGG")], 1);
//! let searcher = Searcher::new(query)?;
//!
//! let mut hits = Vec::new();
//! let mut sink = |found: &Found| {
//!     hits.push(format!("{} {} {}", found.hit.start, found.hit.strand, found.alignment().cigar()));
//!     ControlFlow::Continue(())
//! };
//! let progress = Progress::default();
//! let mut search = searcher.start(Job::Report(&mut sink), &progress);
//! search.scan(&genome);
//! search.finish();
//! assert_eq!(hits, ["2 + 9=", "11 - 5=1I3="]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Count the queries that the quantum algorithm makes for a long pattern, against the cost of reading:
//!
//! ```
//! use proxima_engine::input::{Document, Format, Pattern};
//! use proxima_engine::search::{Engine, Job, Progress, Query, Searcher, Strands};
//!
//! let repeat = Document::from_bytes("repeat.fa", format!(">r\n{}\n", "GATTACA".repeat(30_000)), Format::Auto)?;
//! let mut query = Query::default();
//! query.patterns = vec![Pattern::unnamed("GATTACA".repeat(20_000))];
//! (query.k, query.engine, query.strands) = (2, Engine::Quantum, Strands::Forward);
//! let (searcher, progress) = (Searcher::new(query)?, Progress::default());
//!
//! let mut search = searcher.start(Job::Count, &progress);
//! search.scan(&repeat);
//! let summary = search.finish();
//! assert_eq!(summary.hits, 10_001);
//! assert!(summary.queries.is_some_and(|queries| queries < summary.letters));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Holds |
//! |---|---|
//! | [`input`] | Files of any supported kind, as records. |
//! | [`search`] | Queries, the driver for both engines, and the rule of what a hit is. |
//! | [`alignment`] | Edit information and CIGARs. |
//! | [`report`] | The output formats. |
//! | [`pipeline`], [`quantum`] | One window's quantum run, and the ledger of queries. |
//! | [`equations`] | Substring equations and their universal solutions. |
//! | [`sweep`], [`sketch`] | Queries as sizes grow, and a search's evidence as a file. |
//!
//! What these pages document keeps working in every later version. The crate also holds what Proxima's two apps share:
//! their state, their options and the `clap` feature. That is hidden here, is no API, and may change at any time.

pub mod alignment;
mod classical;
pub mod equations;
pub mod input;
mod letters;
mod metric;
#[doc(hidden)]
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
#[doc(hidden)]
pub mod workbench;

pub use letters::Letters;
pub use metric::Metric;
pub use pillar::Side;
pub(crate) use progression::Progression;
