//! One search over any number of files, on several threads.
//!
//! Every thread takes its turn at the reader and searches what it was given. Between turns it parses ahead.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use super::collector::{Collector, FileContext, Goal, TaskOutput};
use super::delivery::{Delivery, SearchedFile};
use super::quantum::QuantumTotals;
use super::reorder::ReorderBuffer;
use super::tasks::{BatchSource, SharedBatch, Task, TaskQueue};
use super::{Engine, Job, Progress, Searcher, Summary, classical, quantum};
use crate::input::{self, Batch, Document, Kind, Reader, Segments};

/// A search in progress, from [`Searcher::start`]. It uses as many threads as the current rayon pool has.
pub struct Search<'a> {
    searcher: &'a Searcher,
    progress: &'a Progress,
    delivery: Delivery<'a>,
    limits: Vec<AtomicUsize>,
    /// The kinds of record met so far, each with what the quantum engine has gathered on them.
    kinds: Vec<(Kind, QuantumTotals)>,
    files: usize,
    records: usize,
    letters: u64,
    /// Whether the classical engine has settled existence.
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
}

impl<'a> Search<'a> {
    pub(super) fn new(searcher: &'a Searcher, job: Job<'a>, progress: &'a Progress) -> Self {
        let query = searcher.query();
        Self {
            searcher,
            progress,
            delivery: Delivery::new(searcher, job),
            limits: query.patterns.iter().map(|_| AtomicUsize::new(query.k)).collect(),
            kinds: Vec::new(),
            files: 0,
            records: 0,
            letters: 0,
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
        let mut summary = Summary { found: self.exists || hits > 0, hits, complete, ..Summary::default() };
        let patterns = |&(kind, _): &(Kind, _)| self.searcher.prepared(kind).pattern_letters();
        summary.letters = self.letters + self.kinds.iter().map(patterns).max().unwrap_or(0);
        if self.searcher.query().engine == Engine::Quantum {
            let cost = summary.cost.insert(Default::default());
            for (kind, totals) in self.kinds {
                summary.found |= totals.conclude(self.searcher.prepared(kind), cost);
            }
            (summary.queries, summary.modelled) = (Some(cost.total()), cost.is_modelled());
        }
        summary
    }

    fn run(&mut self, name: Arc<str>, kind: Kind, queue: TaskQueue) -> Option<input::Error> {
        let file = SearchedFile { index: self.files, name };
        self.files += 1;
        if self.is_over() {
            return None;
        }
        if self.kinds.iter().all(|(met, _)| *met != kind) {
            self.kinds.push((kind, QuantumTotals::default()));
        }
        let Self { searcher, progress, delivery, limits, kinds, letters, exists, refused, .. } = self;
        let (_, totals) = kinds.iter_mut().find(|(met, _)| *met == kind)?;
        let (goal, limits) = (delivery.goal(), &limits[..]);

        let threads = rayon::current_num_threads();
        let reorder = ReorderBuffer::new(2 * threads, |BatchOutput { batch, output, searched }| {
            *letters += searched as u64;
            totals.add(output.cost, output.tallies);
            *exists = goal == Goal::Exists && !output.counts.is_empty();
            if !*exists {
                output.counts.into_iter().for_each(|count| delivery.count(count));
                *refused = delivery.report(&file, &batch, output.entries, limits).is_break();
            }
            progress.record(*letters, delivery.hits);
            if *exists || *refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let is_over = || reorder.is_stopped() || progress.is_cancelled();
        let (query, prepared) = (searcher.query(), searcher.prepared(kind));
        let context = FileContext { query, prepared, goal, limits, earlier: self.records, is_over: &is_over };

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
        let queue = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        self.records += queue.records;
        // Another thread may have read ahead of the point where the search ended.
        queue.error.filter(|_| !reorder.is_stopped())
    }
}

fn next<'t, C>(
    context: FileContext,
    queue: &Mutex<TaskQueue<'t>>,
    reorder: &ReorderBuffer<BatchOutput<'t>, C>,
) -> Option<Task<'t>>
where
    C: FnMut(BatchOutput<'t>) -> ControlFlow<()>,
{
    let cut = |batch: &Batch, from| match context.query.engine {
        Engine::Classical => classical::cut(context.prepared, batch, from),
        Engine::Quantum => quantum::cut(context.prepared, batch, from),
    };
    let settle = |ticket| {
        reorder.await_turn(ticket);
        !(context.is_over)()
    };
    queue.lock().ok().filter(|_| !(context.is_over)())?.next(cut, settle)
}

fn work<'t, C>(
    context: FileContext,
    queue: &Mutex<TaskQueue<'t>>,
    reorder: &ReorderBuffer<BatchOutput<'t>, C>,
    segments: Option<(&Segments, usize)>,
    mut first: Option<Task<'t>>,
) where
    C: FnMut(BatchOutput<'t>) -> ControlFlow<()>,
{
    let _guard = reorder.stop_on_panic();
    while let Some(task) = first.take().or_else(|| next(context, queue, reorder)) {
        let send = |output| reorder.send(task.ticket, BatchOutput { batch: task.batch.clone(), output, searched: 0 });
        let mut collector = Collector { context, task: &task, output: TaskOutput::default(), send: &send };
        match context.query.engine {
            Engine::Classical => classical::run(&mut collector),
            Engine::Quantum => quantum::run(&mut collector),
        }
        let (output, searched) = (collector.finish(), task.letters());
        reorder.finish(task.ticket, BatchOutput { batch: task.batch, output, searched });
        if let Some((segments, threads)) = segments {
            segments.prepare(threads);
        }
    }
}
