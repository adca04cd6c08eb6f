//! Running a query over files, with either engine. The rule of what a hit is lives here and nowhere else.
//!
//! - With [`Query::all`], every start within distance k is a hit. Its distance is the least over all ends, and its
//!   end is the largest that reaches this distance.
//! - Otherwise one hit stands for a site: of those that share an end the cheapest stays, the leftmost on a tie.
//! - With [`Query::exact`], only the alignments that leave that part of the pattern unedited count for any of this.
//! - With [`Query::fewest_gaps`], a tie goes first to the start that needs the fewest gaps, and the hit's end is the
//!   largest that it reaches with so few.
//! - [`Query::best`] keeps, for each pattern, the hits of the lowest distance in all the files.
//! - A hit stays inside one record, and inside its [`Query::region`], which is searched as if it were all the record.
//! - Hits come in order of file, record, start, pattern and strand.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use proxima_engine::input::{Document, Format, Pattern};
//! use proxima_engine::search::{Found, Job, Progress, Query, Searcher};
//!
//! let mut query = Query::default();
//! (query.patterns, query.k) = (vec![Pattern::unnamed("timeout")], 1);
//! let searcher = Searcher::new(query)?;
//! let log = Document::from_bytes("log", "ok\nread timout\n", Format::Auto)?;
//!
//! let mut lines = Vec::new();
//! let mut sink = |found: &Found| {
//!     lines.push(format!("{}:{} {}", found.record.id(), found.hit.start, found.alignment().cigar()));
//!     ControlFlow::Continue(())
//! };
//! let progress = Progress::default();
//! let mut search = searcher.start(Job::Report(&mut sink), &progress);
//! search.scan(&log);
//! assert_eq!(search.finish().hits, 1);
//! assert_eq!(lines, ["2:5 3=1I3="]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod circuit;
mod classical;
mod collector;
mod crew;
mod delivery;
mod error;
mod hit;
mod hit_window;
mod interval;
mod notes;
mod pace;
mod prepared;
mod printing;
mod progress;
mod quantum;
mod query;
mod rate;
mod regions;
mod reorder;
mod replay;
mod run;
mod sampling;
mod scouting;
mod searcher;
mod section;
mod sites;
mod tasks;
#[cfg(test)]
mod tests;
mod view;

pub use circuit::Circuit;
pub(crate) use delivery::BatchSink;
pub use error::Error;
pub(crate) use error::NOT_TRANSITIVE;
pub use hit::{Found, Hit, Job, Sink, Strand, Summary};
pub(crate) use hit_window::HitWindow;
pub use interval::Interval;
pub(crate) use printing::{Passage, PassageSink, Printer};
pub use progress::Progress;
pub use query::{Engine, Query, Strands};
pub use rate::Rate;
pub use replay::Replay;
pub use run::Search;
pub use searcher::Searcher;
pub(crate) use sites::keep_sites;
