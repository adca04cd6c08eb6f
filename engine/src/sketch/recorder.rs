//! From the hits of a search to its sketch.
//!
//! The search reports every start, so that the rule for sites can be applied when the sketch is read. The windows
//! behind its hits are encoded in batches on all threads. Each is then read back, and must give the same hits.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::ControlFlow;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::content::{Content, MAX_DISTANCE};
use super::{Error, OrientedPattern, Sketch, StoredFile, StoredRecord, StoredSearch, StoredWindow};
use crate::Metric;
use crate::progression::Occurrence;
use crate::search::{Found, HitWindow, Query, Searcher, Sink, Summary};

/// Windows wait to be encoded until there are this many, or they hold this many letters.
const BATCH_WINDOWS: usize = 1 << 10;
const BATCH_LETTERS: usize = 1 << 26;

/// The [`Sink`] that makes a sketch.
pub struct Recorder {
    sketch: Sketch,
    /// The file and the record of the last hit, as the search numbers them.
    place: Option<(usize, usize)>,
    /// The windows of that record that may get more hits.
    open: BTreeMap<OrientedPattern, DraftWindow>,
    closed: Vec<DraftWindow>,
    closed_letters: usize,
    failure: Option<Error>,
}

/// A window, and what the search has said of it.
struct DraftWindow {
    /// Its file and record, as the sketch numbers them.
    place: (usize, usize),
    oriented: OrientedPattern,
    window: HitWindow,
    hits: Digest,
    k: usize,
    spellings: [BTreeMap<usize, char>; 2],
}

/// Stands for a set of occurrences, which may be too many to keep.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Digest {
    count: u64,
    sum: u64,
}

impl Digest {
    fn with(self, Occurrence { start, end, distance }: Occurrence) -> Self {
        Self { count: self.count + 1, sum: self.sum.wrapping_add(FxBuildHasher.hash_one((start, end, distance))) }
    }
}

impl Recorder {
    /// A recorder, and the searcher whose [`Job::Report`](crate::search::Job::Report) it must be given.
    pub fn new(query: Query) -> Result<(Self, Searcher), Error> {
        if query.iupac {
            return Err(Error::Iupac);
        } else if query.exact.is_some() {
            return Err(Error::ExactPart);
        } else if query.fewest_gaps {
            return Err(Error::FewestGaps);
        }
        let Query { metric, circular, all, best, seed, .. } = query;
        let search = StoredSearch { metric, circular, all, best, seed, letters: 0, queries: None, modelled: false };
        let patterns = query.patterns.iter().map(|pattern| pattern.name.clone()).collect();
        let sketch = Sketch { search, patterns, files: Vec::new() };
        let recorder =
            Self { sketch, place: None, open: BTreeMap::new(), closed: Vec::new(), closed_letters: 0, failure: None };
        Ok((recorder, Searcher::new(Query { all: true, ..query })?))
    }

    /// The sketch of the search that has ended with `summary`.
    pub fn finish(mut self, summary: &Summary) -> Result<Sketch, Error> {
        if let Some(error) = self.failure.or((!summary.complete).then_some(Error::Incomplete)) {
            return Err(error);
        }
        self.failure = None;
        self.close_record();
        self.encode_closed()?;
        let mut sketch = self.sketch;
        for record in sketch.files.iter_mut().flat_map(|file| &mut file.records) {
            record.windows.sort_by_key(|window| (window.starts.start, window.oriented));
        }
        (sketch.search.letters, sketch.search.queries) = (summary.letters, summary.queries);
        sketch.search.modelled = summary.modelled;
        Ok(sketch)
    }

    fn add(&mut self, found: &Found<'_>) -> Result<(), Error> {
        let hit = found.hit;
        let oriented = OrientedPattern { pattern: hit.pattern, strand: hit.strand };
        if hit.distance > MAX_DISTANCE {
            return Err(Error::TooDistant(hit.distance));
        }
        let place = self.enter(found);
        if self.open.get(&oriented).is_none_or(|draft| hit.start >= draft.window.starts.end) {
            let window = found.window().ok_or(Error::Unfaithful(hit.start))?;
            let draft =
                DraftWindow { place, oriented, window, hits: Digest::default(), k: 0, spellings: Default::default() };
            self.open.insert(oriented, draft).into_iter().for_each(|draft| self.close(draft));
        }
        self.open.entry(oriented).and_modify(|draft| draft.add(found));
        if self.closed.len() >= BATCH_WINDOWS || self.closed_letters >= BATCH_LETTERS {
            self.encode_closed()?;
        }
        Ok(())
    }

    /// Starts the hit's file and record if they are new, and returns their place in the sketch.
    fn enter(&mut self, found: &Found<'_>) -> (usize, usize) {
        let before = self.place.replace((found.file, found.hit.record));
        if before.is_none_or(|(file, _)| file != found.file) {
            self.sketch.files.push(StoredFile {
                name: found.file_name.to_owned(),
                kind: found.record.kind(),
                records: Vec::new(),
            });
        }
        let file = self.sketch.files.len() - 1;
        if before != self.place {
            self.close_record();
            let (id, length) = (found.record.id().into_owned(), found.record.letters().len());
            self.sketch.files[file].records.push(StoredRecord { id, length, windows: Vec::new() });
        }
        (file, self.sketch.files[file].records.len() - 1)
    }

    fn close_record(&mut self) {
        std::mem::take(&mut self.open).into_values().for_each(|draft| self.close(draft));
    }

    fn close(&mut self, draft: DraftWindow) {
        self.closed_letters += draft.window.excerpt.text.letters().len();
        self.closed.push(draft);
    }

    fn encode_closed(&mut self) -> Result<(), Error> {
        let metric = self.sketch.search.metric;
        let encode = |draft: DraftWindow| Ok((draft.place, draft.encode(metric)?));
        let windows: Vec<_> = self.closed.par_drain(..).map(encode).collect::<Result<_, Error>>()?;
        self.closed_letters = 0;
        for ((file, record), window) in windows {
            self.sketch.files[file].records[record].windows.push(window);
        }
        Ok(())
    }
}

impl Sink for Recorder {
    fn hit(&mut self, found: &Found<'_>) -> ControlFlow<()> {
        if self.failure.is_none() {
            self.failure = self.add(found).err();
        }
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl DraftWindow {
    fn add(&mut self, found: &Found<'_>) {
        let (start, end, distance) = (found.hit.start, found.hit.end, found.hit.distance);
        self.hits = self.hits.with(Occurrence { start, end, distance });
        self.k = self.k.max(distance);
        if !self.window.is_folded || distance == 0 {
            return;
        }
        let HitWindow { starts, excerpt, .. } = &self.window;
        for edit in found.alignment().edits() {
            let sides = [
                (excerpt.pattern.letters(), edit.pattern_pos, edit.pattern_char),
                (excerpt.text.letters(), edit.text_pos - starts.start, edit.text_char),
            ];
            for (spellings, (folded, position, written)) in self.spellings.iter_mut().zip(sides) {
                spellings
                    .extend(written.filter(|&letter| letter != folded.at(position)).map(|letter| (position, letter)));
            }
        }
    }

    fn encode(self, metric: Metric) -> Result<StoredWindow, Error> {
        let Self { oriented, window: HitWindow { starts, excerpt, evidence, .. }, hits, k, spellings, .. } = self;
        let evidence = evidence.unwrap_or_else(|| excerpt.encode(starts.len(), k));
        let content = Content { k, evidence, spellings }.encode_smallest(metric, starts.len());
        let is_faithful = Content::decode(&content, metric).is_ok_and(|content| {
            let recovered = content.solve(metric, &starts).hits;
            recovered.iter().flat_map(|series| series.iter()).fold(Digest::default(), Digest::with) == hits
        });
        if is_faithful { Ok(StoredWindow { oriented, starts, content }) } else { Err(Error::Unfaithful(starts.start)) }
    }
}
