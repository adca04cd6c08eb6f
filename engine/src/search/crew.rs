//! The threads that run the tasks of one file.
//!
//! Every thread takes its turn at the reader, searches what it was given and prints the hits. Between turns it parses
//! ahead. The caller begins alone, and starts the others once the rest of the file promises work for them.

use std::cell::Cell;
use std::mem::take;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::thread;
use std::time::Instant;

use super::collector::{Collector, FileContext, Goal, PendingHit, TaskOutput};
use super::delivery::SearchedFile;
use super::pace::{Outlook, Pace, TASK_BYTES};
use super::printing::{Passage, Press};
use super::reorder::{ReorderBuffer, Room};
use super::tasks::{SharedBatch, Task, TaskQueue};
use super::{Engine, classical, quantum};
use crate::input::{self, Batch, Segments};

/// With more letters than this in the patterns, even a first task may take long.
const HEAVY_QUERY: usize = 4096;

/// A task is not shortened below this many starts.
const SHORTEST_TASK: usize = 1024;

/// A part of a task's output, with the batch that it speaks of.
pub(super) struct BatchOutput<'t> {
    pub batch: SharedBatch<'t>,
    pub output: TaskOutput,
    /// Hits that have been printed already.
    pub passage: Option<Passage>,
    /// The letters whose search this completes.
    pub searched: usize,
    /// Whether this is the batch's last output.
    pub ends_batch: bool,
}

impl<'t> BatchOutput<'t> {
    fn new(task: &Task<'t>, output: TaskOutput) -> Self {
        Self { batch: task.batch.clone(), output, passage: None, searched: 0, ends_batch: false }
    }

    fn bytes(&self) -> usize {
        let text = self.passage.as_ref().map_or(0, |passage| passage.text.len());
        text + size_of_val(&self.output.entries[..]) + size_of_val(&self.output.counts[..])
    }
}

/// What tells how much of a file is left.
pub(super) enum Extent {
    /// The number of all its starts, as it is in memory.
    Starts(u64),
    Stored(input::Progress),
    Pipe,
    /// A pipe that is not read while anything is being searched.
    LazyPipe,
}

impl Extent {
    /// What is left after `task`, with which `done` starts have been handed out.
    fn outlook(&self, task: &Task<'_>, done: u64) -> Outlook {
        let letters = (task.batch.letters().len() + 1 - task.starts.end) as u64;
        // Of a stream that may be compressed or endless, expect as much again as its earlier batches had.
        let earlier = done.saturating_sub(task.starts.end as u64);
        match self {
            Self::Starts(all) => Outlook { letters: all.saturating_sub(done), ..Outlook::default() },
            Self::Stored(progress) => {
                let unread = progress.total().unwrap_or(0).saturating_sub(progress.bytes());
                Outlook { letters, unread: unread.max(earlier), piped: 0 }
            }
            Self::Pipe => Outlook { letters, unread: 0, piped: earlier },
            Self::LazyPipe => Outlook { letters, ..Outlook::default() },
        }
    }
}

/// How much output may wait for its turn.
pub(super) fn room(threads: usize) -> Room {
    Room { tickets: 2 * threads, bytes: 3 * TASK_BYTES * threads }
}

pub(super) struct Crew<'a, 't, C> {
    pub context: FileContext<'a>,
    pub file: &'a SearchedFile,
    pub threads: usize,
    pub queue: Mutex<&'a mut TaskQueue<'t>>,
    pub reorder: &'a ReorderBuffer<BatchOutput<'t>, C>,
    pub press: Option<&'a Press<'a>>,
    pub pace: &'a Pace,
}

impl<'t, C: FnMut(BatchOutput<'t>) -> ControlFlow<()> + Send> Crew<'_, 't, C> {
    /// Runs all the tasks.
    pub(super) fn run(&self, extent: &Extent) {
        let segments = self.queue.lock().ok().and_then(|queue| queue.segments());
        let seems_heavy = self.context.prepared.len().saturating_mul(self.context.prepared.reach) > HEAVY_QUERY;
        let (mut entries, mut done) = (Vec::new(), 0);
        while let Some(task) = self.next() {
            done += task.starts.len() as u64;
            if self.threads > 1 && self.pace.is_worth_threads(extent.outlook(&task, done), seems_heavy) {
                return thread::scope(|scope| {
                    for _ in 1..self.threads {
                        // If the system has no more threads to give, the others do the work.
                        let _ = thread::Builder::new().spawn_scoped(scope, || self.work(None, segments.as_deref()));
                    }
                    self.work(Some(task), segments.as_deref());
                });
            }
            self.search(task, &mut entries);
        }
    }

    /// Runs tasks beside other threads.
    fn work(&self, mut first: Option<Task<'t>>, segments: Option<&Segments>) {
        let (_guard, mut entries) = (self.reorder.stop_on_panic(), Vec::new());
        while let Some(task) = first.take().or_else(|| self.next()) {
            self.search(task, &mut entries);
            if let Some(segments) = segments.filter(|_| !(self.context.is_over)()) {
                segments.prepare(self.threads);
            }
        }
    }

    fn next(&self) -> Option<Task<'t>> {
        let settle = |ticket| {
            self.reorder.await_turn(ticket);
            !(self.context.is_over)()
        };
        let mut queue = self.queue.lock().ok().filter(|_| !(self.context.is_over)())?;
        queue.next(|batch, from| self.cut(batch, from), settle)
    }

    fn cut(&self, batch: &Batch, from: usize) -> usize {
        let FileContext { query, prepared, goal, .. } = self.context;
        if query.engine == Engine::Quantum {
            return quantum::cut(self.context, batch, from);
        }
        let end = classical::cut(prepared, batch, from);
        // The summary of existence counts the letters up to the end of a task, so those must not depend on timing.
        if self.threads == 1 || goal == Goal::Exists {
            return end;
        }
        from + self.pace.shorten(end - from, SHORTEST_TASK.max(8 * prepared.reach))
    }

    /// `entries` is empty, and only lends its memory.
    fn search(&self, task: Task<'t>, entries: &mut Vec<PendingHit>) {
        let (began, bytes) = (Instant::now(), Cell::new(0));
        let send = |part: BatchOutput<'t>| {
            let size = part.bytes();
            bytes.set(bytes.get() + size);
            self.reorder.send(task.ticket, part, size, false);
            if (self.context.is_over)() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        // Empties `output`. What could not be printed is returned.
        let print = |output: &mut TaskOutput| {
            if let Some(press) = self.press {
                press.print(self.file, &task.batch, &mut output.entries, |passage| {
                    send(BatchOutput { passage: Some(passage), ..BatchOutput::new(&task, TaskOutput::default()) })
                });
            }
            let entries = if output.entries.is_empty() { take(&mut output.entries) } else { Vec::new() };
            BatchOutput::new(&task, std::mem::replace(output, TaskOutput { entries, ..TaskOutput::default() }))
        };
        let hand_over = |output: &mut TaskOutput| _ = send(print(output));
        let output = TaskOutput { entries: take(entries), ..TaskOutput::default() };
        let mut collector = Collector { context: self.context, task: &task, output, send: &hand_over };
        match self.context.query.engine {
            Engine::Classical => classical::run(&mut collector),
            Engine::Quantum => quantum::run(&mut collector),
        }
        let mut output = collector.finish();
        let ends_batch = task.starts.end > task.batch.letters().len();
        let last = BatchOutput { searched: task.letters(), ends_batch, ..print(&mut output) };
        *entries = output.entries;
        let (ticket, size) = (task.ticket, last.bytes());
        self.pace.record(task.starts.len(), began.elapsed(), bytes.get() + size);
        // The reader may be waiting for this batch's memory.
        drop(task);
        self.reorder.send(ticket, last, size, true);
    }
}
