//! What a search gives back.

use std::fmt;
use std::ops::ControlFlow;

use super::{PassageSink, Searcher};
use crate::Letters;
use crate::alignment::{Alignment, Buffers};
use crate::classical::RepeatAligner;
use crate::input::Record;
use crate::pipeline::Outcome;
use crate::quantum::{Cost, GroverSearch};

/// The strand of one hit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
pub enum Strand {
    /// The pattern itself occurs.
    #[default]
    #[serde(rename = "+")]
    Forward,
    /// Its reverse complement occurs. Positions and edits are still those of the forward text.
    #[serde(rename = "-")]
    Reverse,
}

impl Strand {
    /// `+` or `-`.
    pub fn symbol(self) -> char {
        match self {
            Self::Forward => '+',
            Self::Reverse => '-',
        }
    }

    /// The letter that this strand has where the forward strand has `letter`.
    ///
    /// ```
    /// use proxima_engine::search::Strand;
    ///
    /// assert_eq!(String::from_iter("GATy-".chars().rev().map(|letter| Strand::Reverse.read(letter))), "-rATC");
    /// ```
    pub fn read(self, letter: char) -> char {
        match self {
            Self::Forward => letter,
            Self::Reverse => crate::nucleotides::complement(letter),
        }
    }
}

impl fmt::Display for Strand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol().fmt(f)
    }
}

/// One occurrence of one pattern. The hits of a file compare in the order in which they are reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Hit {
    /// The record's 0-based index in its file.
    pub record: usize,
    /// The 0-based position of the first letter.
    pub start: usize,
    /// The pattern's index in the query.
    pub pattern: usize,
    /// Whether the pattern or its reverse complement occurs.
    pub strand: Strand,
    /// The position after the last letter. In a circular record of n letters, position i is letter i mod n.
    pub end: usize,
    /// The number of mismatches or edits.
    pub distance: usize,
}

/// A hit on its way to a [`Sink`], with the record that it lies in.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    /// How many files the search had been given before this one.
    pub file: usize,
    /// The file's name.
    pub file_name: &'a str,
    /// The record.
    pub record: Record<'a>,
    /// The hit.
    pub hit: Hit,
    pub(crate) searcher: &'a Searcher,
    pub(super) outcome: Option<&'a Outcome>,
    pub(super) aligner: &'a RepeatAligner,
}

impl<'a> Found<'a> {
    /// The pattern as it is aligned: see [`Searcher::pattern`].
    pub fn pattern(&self) -> Letters<'a> {
        self.searcher.pattern(self.record.kind(), self.hit.pattern, self.hit.strand)
    }

    /// The hit's alignment, computed on each call. The quantum engine's comes from the masks P# and T#.
    pub fn alignment(&self) -> Alignment {
        self.alignment_in(&mut Buffers::default())
    }

    pub(crate) fn alignment_in(&self, buffers: &mut Buffers) -> Alignment {
        let Hit { start, end, distance, .. } = self.hit;
        if end >= start + RepeatAligner::SHORTEST
            && distance > 0
            && self.outcome.is_none()
            && let Some(alignment) = self.searcher.align_in_repeat(self.record, self.hit, self.aligner)
        {
            return alignment;
        }
        self.searcher.align(self.record, self.hit, self.outcome, buffers)
    }
}

/// Takes the hits of a search in order. Calls come from any of its threads, one at a time.
pub trait Sink: Send {
    /// Takes one hit. Breaking ends the search.
    fn hit(&mut self, found: &Found) -> ControlFlow<()>;

    /// Called after each burst of hits, since the next may be long in coming. Breaking ends the search.
    fn flush(&mut self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// No part of the API: its type has no name outside this crate, so only the engine's own sinks can implement it.
    #[doc(hidden)]
    fn as_passage_sink(&mut self, _searcher: &Searcher) -> Option<&mut dyn PassageSink> {
        None
    }
}

impl<F: FnMut(&Found) -> ControlFlow<()> + Send> Sink for F {
    fn hit(&mut self, found: &Found) -> ControlFlow<()> {
        self(found)
    }
}

/// What is wanted from a search.
#[non_exhaustive]
pub enum Job<'a> {
    /// Every hit.
    Report(&'a mut dyn Sink),
    /// The number of hits.
    Count,
    /// Whether there is a hit. The quantum engine stops at the first, or without a scout amplifies over the windows.
    Exists,
}

/// The totals of a search.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// Whether there is a hit.
    pub found: bool,
    /// The number of hits reported or counted; 0 for [`Job::Exists`].
    pub hits: u64,
    /// What reading the input would cost: the letters of the text searched and of the patterns.
    pub letters: u64,
    /// The quantum engine's queries.
    pub queries: Option<u64>,
    /// The same queries, by stage.
    pub cost: Option<Cost>,
    /// Whether the queries include a nested search, which is a model rather than exact.
    pub modelled: bool,
    /// False if the search was cancelled, its sink ended it, or a file could not be read to its end.
    pub complete: bool,
    /// The first quantum search that the scout made, if it made one.
    pub scout_search: Option<GroverSearch>,
}
