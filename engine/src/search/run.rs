//! One search over any number of files, on several threads.
//!
//! A [`Crew`] runs the tasks of each file, and their outputs are added up here in order. A scout comes between the reader
//! and the crew, since it must have a whole section before any window can run.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex};

use super::collector::{FileContext, Goal};
use super::crew::{self, BatchOutput, Crew, Extent};
use super::delivery::{Delivery, Receiver, SearchedFile};
use super::pace::Pace;
use super::printing::Press;
use super::quantum::QuantumTotals;
use super::reorder::ReorderBuffer;
use super::scouting::ScoutedSection;
use super::section::{SectionEnds, parts};
use super::tasks::{BatchSource, SharedBatch, TaskQueue};
use super::{Engine, Progress, Searcher, Summary};
use crate::input::{self, Batch, Document, Kind, Reader};
use crate::quantum::GroverSearch;

/// A search in progress, from [`Searcher::start`]. It uses up to as many threads as the current rayon pool has.
pub struct Search<'a> {
    searcher: &'a Searcher,
    progress: &'a Progress,
    delivery: Delivery<'a>,
    press: Option<Press<'a>>,
    pace: Pace,
    limits: Vec<AtomicUsize>,
    /// The kinds of record met so far, each with what the quantum engine has gathered on them.
    kinds: Vec<(Kind, QuantumTotals)>,
    scout_search: Option<GroverSearch>,
    files: usize,
    records: usize,
    letters: u64,
    /// How many of those letters lie outside the region.
    outside: u64,
    /// Whether existence is settled.
    exists: bool,
    /// Whether the sink has had enough.
    refused: bool,
    /// Whether a file had a fault.
    failed: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(searcher: &'a Searcher, receiver: Receiver<'a>, progress: &'a Progress) -> Self {
        let (query, mut delivery) = (searcher.query(), Delivery::new(searcher, receiver));
        Self {
            searcher,
            progress,
            limits: query.patterns.iter().map(|_| AtomicUsize::new(usize::MAX)).collect(),
            press: delivery.press(),
            delivery,
            pace: Pace::default(),
            kinds: Vec::new(),
            scout_search: None,
            files: 0,
            records: 0,
            letters: 0,
            outside: 0,
            exists: false,
            refused: false,
            failed: false,
        }
    }

    /// Searches a file as it is read. The records before an error are searched, and the search can go on after it.
    pub fn read(&mut self, reader: &mut Reader) -> Result<(), input::Error> {
        let (name, kind) = (reader.name().into(), reader.kind());
        let lazy = reader.is_live() && self.delivery.goal() == Goal::Exists;
        let extent = match reader.is_live() {
            true if lazy => Extent::LazyPipe,
            true => Extent::Pipe,
            false => Extent::Stored(reader.progress().clone()),
        };
        let error = self.run(name, kind, TaskQueue::new(BatchSource::Stream(reader), lazy), &extent);
        self.failed |= error.is_some();
        error.map_or(Ok(()), Err)
    }

    /// Searches a file that is in memory.
    pub fn scan(&mut self, document: &Document) {
        let starts = |batch: &Batch| batch.letters().len() as u64 + 1;
        let extent = Extent::Starts(document.batches().iter().map(starts).sum());
        let queue = TaskQueue::new(BatchSource::Memory(document.batches().iter()), false);
        self.run(document.name().into(), document.kind(), queue, &extent);
    }

    /// Whether more files would change nothing: the search was cancelled, the sink ended it, or existence is settled.
    pub fn is_over(&self) -> bool {
        self.exists || self.refused || self.progress.is_cancelled()
    }

    /// Reports the hits that `best` held back, and sums up.
    pub fn finish(mut self) -> Summary {
        let complete = !self.refused && !self.progress.is_cancelled() && self.delivery.finish().is_continue();
        let (complete, hits) = (complete && !self.failed, self.delivery.hits);
        self.progress.record(self.letters, hits);
        let mut summary = Summary {
            found: self.exists || hits > 0,
            hits,
            complete,
            scout_search: self.scout_search,
            ..Summary::default()
        };
        let patterns = |&(kind, _): &(Kind, _)| self.searcher.prepared(kind).pattern_letters();
        summary.letters = self.letters - self.outside + self.kinds.iter().map(patterns).max().unwrap_or(0);
        if self.searcher.query().engine == Engine::Quantum {
            let cost = summary.cost.insert(Default::default());
            for (kind, totals) in self.kinds {
                summary.found |= totals.conclude(self.searcher.query(), self.searcher.prepared(kind), cost);
            }
            (summary.queries, summary.modelled) = (Some(cost.total()), cost.is_modelled());
        }
        summary
    }

    fn run(&mut self, name: Arc<str>, kind: Kind, mut queue: TaskQueue, extent: &Extent) -> Option<input::Error> {
        let file = SearchedFile { index: self.files, name, aligner: Arc::default() };
        self.files += 1;
        if self.is_over() {
            return None;
        }
        let kind = self.kinds.iter().position(|(met, _)| *met == kind).unwrap_or_else(|| {
            self.kinds.push((kind, QuantumTotals::default()));
            self.kinds.len() - 1
        });
        let query = self.searcher.query();
        match query.engine == Engine::Quantum && query.scout {
            true => self.scout_file(&file, kind, &mut queue),
            false => self.run_tasks(&file, kind, &mut queue, extent, None),
        }
        self.records += queue.records;
        // The reader may be ahead of the point where the search ended.
        queue.error.filter(|_| !self.exists && !self.refused)
    }

    /// Holds the batches of a file until they complete a section. `kind` is an index into `kinds`.
    fn scout_file(&mut self, file: &SearchedFile, kind: usize, queue: &mut TaskQueue) {
        let (mut ends, mut held, mut has_ended) = (SectionEnds::new(queue.is_live()), Vec::new(), false);
        while !has_ended && !self.is_over() {
            let batch = queue.read().map(|(batch, _)| batch);
            let sections = ends.ending_in(batch.as_deref());
            has_ended = batch.is_none();
            held.extend(batch);
            if let Some(end) = sections.last().map(|section| section.end) {
                self.scout_sections(file, kind, &held, sections);
                held.retain(|batch| batch.first_record() + batch.len() > end);
            }
        }
    }

    /// Scouts consecutive sections in turn, and then runs their windows on all threads.
    fn scout_sections(&mut self, file: &SearchedFile, kind: usize, held: &[SharedBatch], sections: Vec<Range<usize>>) {
        let (met, totals) = &mut self.kinds[kind];
        let (query, prepared, goal) = (self.searcher.query(), self.searcher.prepared(*met), self.delivery.goal());
        let is_over = || self.progress.is_cancelled();
        let context =
            FileContext { query, prepared, goal, limits: &[], earlier: self.records, scouted: None, is_over: &is_over };
        let records = sections[0].start..sections[sections.len() - 1].end;
        let mut scouted = Vec::new();
        for records in sections {
            if self.exists || is_over() {
                return;
            }
            let section = ScoutedSection::new(context, held, records, &mut totals.paid);
            self.scout_search = self.scout_search.or(section.first_search);
            totals.add(section.scout_cost + section.window_cost, Vec::new());
            if goal == Goal::Exists {
                self.letters += section.letters as u64;
                self.exists = section.has_hit;
                self.progress.record(self.letters, 0);
            } else {
                scouted.push(section);
            }
        }
        if goal != Goal::Exists {
            let parts = Vec::from_iter(parts(held, records).map(|(batch, starts)| (batch.clone(), starts)));
            let extent = Extent::Starts(parts.iter().map(|(_, starts)| starts.len() as u64).sum());
            let mut queue = TaskQueue::new(BatchSource::Parts(parts.into_iter()), false);
            self.run_tasks(file, kind, &mut queue, &extent, Some(&scouted));
        }
    }

    fn run_tasks(
        &mut self,
        file: &SearchedFile,
        kind: usize,
        queue: &mut TaskQueue,
        extent: &Extent,
        scouted: Option<&[ScoutedSection]>,
    ) {
        let Self { searcher, progress, delivery, limits, kinds, letters, outside, exists, refused, .. } = self;
        let (kind, totals) = &mut kinds[kind];
        let (goal, limits, press) = (delivery.goal(), &limits[..], self.press.as_ref());

        let threads = rayon::current_num_threads();
        let reorder =
            ReorderBuffer::new(crew::room(threads), |BatchOutput { batch, output, passage, searched, ends_batch }| {
                *letters += searched as u64;
                *outside += output.outside as u64;
                totals.add(output.cost, output.tallies);
                *exists = goal == Goal::Exists && !output.counts.is_empty();
                if let Some((press, passage)) = press.zip(passage) {
                    *refused = delivery.write(file, &batch, &passage).is_break();
                    press.recycle(passage);
                } else if !*exists {
                    output.counts.into_iter().for_each(|count| delivery.count(count));
                    *refused = delivery.report(file, &batch, output.entries, limits).is_break();
                    if let Some(press) = press.filter(|_| delivery.is_flowing()) {
                        press.open();
                    }
                }
                if ends_batch && !progress.is_cancelled() {
                    *refused |= delivery.end_of_batch(file, &batch).is_break();
                }
                progress.record(*letters, delivery.hits);
                if *exists || *refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        let is_over = || reorder.is_stopped() || progress.is_cancelled();
        let (query, prepared) = (searcher.query(), searcher.prepared(*kind));
        let context = FileContext { query, prepared, goal, limits, earlier: self.records, scouted, is_over: &is_over };
        Crew { context, file, threads, queue: Mutex::new(queue), reorder: &reorder, press, pace: &self.pace }
            .run(extent);
    }
}
