//! Approximate string search with mismatches or edits, by two engines that give the same hits: a fast classical one,
//! and a simulation of the quantum algorithms of Kociumaka, Nogler and Wellnitz (arXiv:2410.06808) that counts queries.
//!
//! # Search a slice
//!
//! [`find`] gives the places where a pattern occurs with at most k substitutions, insertions and deletions:
//!
//! ```
//! let text = "read timout, then a timeout";
//! let hits = proxima_engine::find("timeout", text, 1);
//!
//! let words: Vec<&str> = hits.iter().map(|hit| &text[hit.text()]).collect();
//! assert_eq!(words, ["timout", "timeout"]);
//! assert_eq!(hits[0].cigar(), "3=1I3=");
//! ```
//!
//! A [`Finder`] prepares a pattern once for many texts, and lets you choose the metric and the engine. The quantum
//! engine counts its queries, which for a long pattern are fewer than the letters that there are to read:
//!
//! ```
//! use proxima_engine::search::Engine;
//! use proxima_engine::{Finder, Metric};
//!
//! let pattern = "GATTACA".repeat(20_000);
//! let finder = Finder::builder(pattern, 2).metric(Metric::Mismatch).engine(Engine::Quantum).build()?;
//!
//! let (hits, summary) = finder.find_with_summary("GATTACA".repeat(20_100));
//! assert_eq!(hits.len(), 101);
//! assert!(summary.queries.is_some_and(|queries| queries < summary.letters));
//! # Ok::<(), proxima_engine::search::Error>(())
//! ```
//!
//! # Search files
//!
//! Those two compare bytes as they are. A [`Searcher`](search::Searcher) knows about file formats, records, strands and
//! Unicode, takes any number of patterns, and passes on each hit as it is found. Here it finds a primer on both strands:
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use proxima_engine::input::{Document, Format};
//! use proxima_engine::search::{Found, Job, Progress, Query, Searcher};
//!
//! let genome = Document::from_bytes("toy.fa", ">chr1\nTTGATTACAGGCCTGTATCAA\n", Format::Auto)?;
//! let searcher = Searcher::new(Query::new("GATTACAGG", 1))?;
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
//! # The rest of the crate
//!
//! The crate's `examples` folder has whole programs: `find_primer`, `count_queries`, `print_mask` and
//! `solve_equations`.
//!
//! | Module | Holds |
//! |---|---|
//! | [`input`] | Files of any supported kind, as records. |
//! | [`search`] | Queries, the driver for both engines, and the rule of what a hit is. |
//! | [`alignment`] | Edit information and CIGARs. |
//! | [`assay`] | What people do with hits, such as filtering records or finding the products of primer pairs. |
//! | [`message`] | Notes and errors as data, and their advice in a program's own terms. |
//! | [`report`] | The output formats. |
//! | [`pipeline`], [`quantum`] | One window's quantum run, the ledger of queries, and a circuit's gate counts. |
//! | [`equations`] | Substring equations and their universal solutions. |
//! | [`sweep`], [`sketch`] | Queries as sizes grow, and a search's evidence as a file. |
//!
//! The `annotation` feature adds `input::features`, which reads genes from GenBank, GFF3, GTF and BED.
//!
//! What these pages document keeps working in every later version. The `clap` feature is outside that promise: it
//! derives `clap::ValueEnum` for [`Metric`] and the other choices, in whichever version of clap Proxima's apps use.

pub mod alignment;
pub mod assay;
mod classical;
pub mod equations;
mod finder;
pub mod input;
mod letters;
mod memory;
pub mod message;
mod metric;
mod nucleotides;
mod pillar;
pub mod pipeline;
mod progression;
pub mod quantum;
pub mod report;
pub mod search;
mod simulation;
pub mod sketch;
mod sorted;
mod subroutines;
pub mod sweep;
#[cfg(test)]
mod testing;
mod words;

pub use finder::{Finder, FinderBuilder, find};
pub use letters::Letters;
pub use metric::Metric;
pub use pillar::Side;
pub use progression::Occurrence;
pub(crate) use progression::Progression;
