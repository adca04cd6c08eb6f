//! One search over any number of files, on several threads.
//!
//! Every thread takes its turn at the reader and searches what it was given. Between turns it parses ahead. A
//! scout comes between the reader and the threads, since it must have a whole section before any window can run.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex};
use std::thread;

use super::collector::{Collector, FileContext, Goal, TaskOutput};
use super::delivery::{Delivery, Receiver, SearchedFile};
use super::quantum::QuantumTotals;
use super::reorder::ReorderBuffer;
use super::scouting::ScoutedSection;
use super::section::{SectionEnds, parts};
use super::tasks::{BatchSource, SharedBatch, Task, TaskQueue};
use super::{Engine, Progress, Searcher, Summary, classical, quantum};
use crate::input::{self, Batch, Document, Kind, Reader, Segments};
use crate::quantum::GroverSearch;

/// A search in progress, from [`Searcher::start`]. It uses as many threads as the current rayon pool has.
pub struct Search<'a> {
    searcher: &'a Searcher,
    progress: &'a Progress,
    delivery: Delivery<'a>,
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

/// A task's output, with the batch that it speaks of.
struct BatchOutput<'a> {
    batch: SharedBatch<'a>,
    output: TaskOutput,
    /// The letters whose search this completes.
    searched: usize,
    /// Whether this is the batch's last output.
    ends_batch: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(searcher: &'a Searcher, receiver: Receiver<'a>, progress: &'a Progress) -> Self {
        let query = searcher.query();
        Self {
            searcher,
            progress,
            limits: query.patterns.iter().map(|_| AtomicUsize::new(usize::MAX)).collect(),
            delivery: Delivery::new(searcher, receiver),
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
        let error = self.run(name, kind, TaskQueue::new(BatchSource::Stream(reader), lazy));
        self.failed |= error.is_some();
        error.map_or(Ok(()), Err)
    }

    /// Searches a file that is in memory.
    pub fn scan(&mut self, document: &Document) {
        self.run(
            document.name().into(),
            document.kind(),
            TaskQueue::new(BatchSource::Memory(document.batches().iter()), false),
        );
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

    fn run(&mut self, name: Arc<str>, kind: Kind, mut queue: TaskQueue) -> Option<input::Error> {
        let file = SearchedFile { index: self.files, name };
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
            false => self.run_tasks(&file, kind, &mut queue, None),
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
            self.run_tasks(
                file,
                kind,
                &mut TaskQueue::new(BatchSource::Parts(parts.into_iter()), false),
                Some(&scouted),
            );
        }
    }

    fn run_tasks(
        &mut self,
        file: &SearchedFile,
        kind: usize,
        queue: &mut TaskQueue,
        scouted: Option<&[ScoutedSection]>,
    ) {
        let Self { searcher, progress, delivery, limits, kinds, letters, outside, exists, refused, .. } = self;
        let (kind, totals) = &mut kinds[kind];
        let (goal, limits) = (delivery.goal(), &limits[..]);

        let threads = rayon::current_num_threads();
        let reorder = ReorderBuffer::new(2 * threads, |BatchOutput { batch, output, searched, ends_batch }| {
            *letters += searched as u64;
            *outside += output.outside as u64;
            totals.add(output.cost, output.tallies);
            *exists = goal == Goal::Exists && !output.counts.is_empty();
            if !*exists {
                output.counts.into_iter().for_each(|count| delivery.count(count));
                *refused = delivery.report(file, &batch, output.entries, limits).is_break();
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

        let (segments, queue) = (queue.segments().filter(|_| threads > 1), Mutex::new(queue));
        thread::scope(|scope| {
            let work = |first| work(context, &queue, &reorder, segments.as_deref().map(|it| (it, threads)), first);
            // Threads are worth starting only if there may be a second task.
            let Some(first) = next(context, &queue, &reorder) else { return };
            if !queue.lock().is_ok_and(|queue| queue.is_spent()) {
                for _ in 1..threads {
                    // If the system has no more threads to give, the others do the work.
                    let _ = thread::Builder::new().spawn_scoped(scope, move || work(None));
                }
            }
            work(Some(first));
        });
    }
}

fn next<'t, C>(
    context: FileContext,
    queue: &Mutex<&mut TaskQueue<'t>>,
    reorder: &ReorderBuffer<BatchOutput<'t>, C>,
) -> Option<Task<'t>>
where
    C: FnMut(BatchOutput<'t>) -> ControlFlow<()>,
{
    let cut = |batch: &Batch, from| match context.query.engine {
        Engine::Classical => classical::cut(context.prepared, batch, from),
        Engine::Quantum => quantum::cut(context, batch, from),
    };
    let settle = |ticket| {
        reorder.await_turn(ticket);
        !(context.is_over)()
    };
    queue.lock().ok().filter(|_| !(context.is_over)())?.next(cut, settle)
}

fn work<'t, C>(
    context: FileContext,
    queue: &Mutex<&mut TaskQueue<'t>>,
    reorder: &ReorderBuffer<BatchOutput<'t>, C>,
    segments: Option<(&Segments, usize)>,
    mut first: Option<Task<'t>>,
) where
    C: FnMut(BatchOutput<'t>) -> ControlFlow<()>,
{
    let _guard = reorder.stop_on_panic();
    while let Some(task) = first.take().or_else(|| next(context, queue, reorder)) {
        let send = |output| {
            reorder.send(task.ticket, BatchOutput { batch: task.batch.clone(), output, searched: 0, ends_batch: false })
        };
        let mut collector = Collector { context, task: &task, output: TaskOutput::default(), send: &send };
        match context.query.engine {
            Engine::Classical => classical::run(&mut collector),
            Engine::Quantum => quantum::run(&mut collector),
        }
        let (output, searched) = (collector.finish(), task.letters());
        let ends_batch = task.starts.end > task.batch.letters().len();
        reorder.finish(task.ticket, BatchOutput { batch: task.batch, output, searched, ends_batch });
        if let Some((segments, threads)) = segments {
            segments.prepare(threads);
        }
    }
}
