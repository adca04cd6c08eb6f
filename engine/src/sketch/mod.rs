//! Sketches: the hits of a search, stored in Õ(k) words a window and recovered with neither the pattern nor the text.
//!
//! For each window with hits a sketch holds the set S with its edit information, and for edits a cover: the paper's or
//! the [trimmed](crate::pipeline::Trimmed) one, whichever is smaller. Their substring equations give masked strings
//! with the same occurrences, distances and reported alignments as P and T.
//!
//! This is the encoding of two remarks in the paper, which show that O(log n) occurrences with their edits determine
//! all the others: for mismatches in Section 5.2.2 (`7.6-1`), and for edits in Section 6.2.3 (after `prp:ed_subhash`).
//! The byte format is ours, and `docs/sketch.md` gives it.
//!
//! ```
//! use proxima_engine::input::{self, Document, Pattern};
//! use proxima_engine::report::{Format, Look};
//! use proxima_engine::search::{Job, Progress, Query};
//! use proxima_engine::sketch::{Recorder, Sketch};
//!
//! let mut query = Query::default();
//! (query.patterns, query.k) = (vec![Pattern::new("slow", "timeout")], 1);
//! let (mut recorder, searcher) = Recorder::new(query)?;
//! let progress = Progress::default();
//! let mut search = searcher.start(Job::Report(&mut recorder), &progress);
//! search.scan(&Document::from_bytes("log", "ok\nread timout\n", input::Format::Auto)?);
//! let summary = search.finish();
//! let bytes = recorder.finish(&summary)?.to_bytes();
//!
//! let mut bed = Vec::new();
//! Sketch::read(&bytes[..])?.report(&mut bed, Format::Bed, Look::default())?;
//! assert_eq!(bed, b"2\t5\t11\tslow\t1\t+\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bytes;
mod content;
mod error;
mod file;
mod recorder;
mod recover;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use error::Error;
pub use recorder::Recorder;

use crate::Metric;
use crate::input::Kind;
use crate::search::{Engine, Strand};

/// The evidence of a search. Make one with a [`Recorder`], or [`read`](Self::read) one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sketch {
    search: StoredSearch,
    /// The names of the patterns.
    patterns: Vec<String>,
    /// Only the files and records with hits.
    files: Vec<StoredFile>,
}

/// What a report needs to know of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StoredSearch {
    metric: Metric,
    circular: bool,
    all: bool,
    best: bool,
    seed: u64,
    letters: u64,
    /// Those of the quantum engine, if that ran.
    queries: Option<u64>,
    modelled: bool,
}

impl StoredSearch {
    fn engine(&self) -> Engine {
        if self.queries.is_some() { Engine::Quantum } else { Engine::Classical }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredFile {
    name: String,
    kind: Kind,
    records: Vec<StoredRecord>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredRecord {
    id: String,
    length: usize,
    /// In order of their first start. Those of one pattern and strand do not overlap.
    windows: Vec<StoredWindow>,
}

/// One pattern on one strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct OrientedPattern {
    /// The pattern's index.
    pattern: usize,
    strand: Strand,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredWindow {
    oriented: OrientedPattern,
    /// The starts that it answers for, in record positions. Its text begins at the first.
    starts: Range<usize>,
    /// A valid [`content::Content`], which is some twenty times smaller while it stays encoded.
    content: Box<[u8]>,
}

impl Sketch {
    /// The number of windows with hits.
    pub fn windows(&self) -> usize {
        self.records().map(|(_, record)| record.windows.len()).sum()
    }

    /// Reports every start within the distance, even if the search asked for one hit a site.
    pub fn keep_all(&mut self) {
        self.search.all = true;
    }

    /// Reports only each pattern's closest hits, even if the search asked for all distances.
    pub fn keep_best(&mut self) {
        self.search.best = true;
    }

    fn records(&self) -> impl Iterator<Item = (&StoredFile, &StoredRecord)> {
        self.files.iter().flat_map(|file| file.records.iter().map(move |record| (file, record)))
    }
}
