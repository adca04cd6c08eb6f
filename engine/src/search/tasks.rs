//! A file cut into tasks. No hit and no count of queries depends on where the cuts are.

use std::ops::{Deref, Range};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::{slice, vec};

use crate::input::{self, Batch, Reader, Segments};

/// The next batch is not read while one of this many letters is being searched, so memory holds one long record.
const LONG_BATCH: usize = 16 << 20;

pub(super) enum BatchSource<'a> {
    Stream(&'a mut Reader),
    Memory(slice::Iter<'a, Batch>),
    /// Batches that have been read already, each with those of its starts that are to be searched.
    Parts(vec::IntoIter<(SharedBatch<'a>, Range<usize>)>),
}

/// A batch, as its tasks share it.
#[derive(Clone)]
pub(super) enum SharedBatch<'a> {
    Owned(Arc<Batch>),
    Borrowed(&'a Batch),
}

impl Deref for SharedBatch<'_> {
    type Target = Batch;

    fn deref(&self) -> &Batch {
        match self {
            Self::Owned(batch) => batch,
            Self::Borrowed(batch) => batch,
        }
    }
}

impl SharedBatch<'_> {
    /// A batch that holds record `i`, and not much else, for as long as it is wanted.
    pub(super) fn keep(&self, i: usize) -> Arc<Batch> {
        match self {
            Self::Owned(batch) if self.bounds(i).len() >= LONG_BATCH => Arc::clone(batch),
            _ => Arc::new(self.record(i).to_batch()),
        }
    }
}

/// Some of a batch's starts, as positions in its buffer.
pub(super) struct Task<'a> {
    pub ticket: usize,
    pub batch: SharedBatch<'a>,
    pub starts: Range<usize>,
    /// Shared by a file's tasks: the index of a record that goes on past the task in which it had a hit.
    pub long_record_with_hit: Arc<AtomicUsize>,
}

impl Task<'_> {
    /// How many of the starts are letters, and not the ends of records.
    pub(super) fn letters(&self) -> usize {
        let before = |position: usize| match position {
            0 => 0,
            _ if position > self.batch.letters().len() => self.batch.letter_count(),
            _ => position - self.batch.locate(position),
        };
        before(self.starts.end) - before(self.starts.start)
    }

    /// See [`records`].
    pub(super) fn records(&self, starts: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
        records(&self.batch, starts)
    }
}

/// The records of a batch that have some of `starts`, each with those starts as its own positions.
#[inline]
pub(super) fn records(batch: &Batch, starts: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    (batch.locate(starts.start)..batch.len()).map_while(move |i| {
        let Range { start, end } = batch.bounds(i);
        (start < starts.end).then(|| (i, starts.start.saturating_sub(start)..starts.end.min(end + 1) - start))
    })
}

/// Hands out the tasks of one file in order.
pub(super) struct TaskQueue<'a> {
    source: BatchSource<'a>,
    /// Whether to read only once everything before has been searched, because that may end the search.
    lazy: bool,
    rest: Option<(SharedBatch<'a>, Range<usize>)>,
    drain: bool,
    tickets: usize,
    long_record_with_hit: Arc<AtomicUsize>,
    pub records: usize,
    pub error: Option<input::Error>,
}

impl<'a> TaskQueue<'a> {
    pub(super) fn new(source: BatchSource<'a>, lazy: bool) -> Self {
        if let BatchSource::Stream(reader) = &source {
            reader.work_ahead();
        }
        let long_record_with_hit = Arc::new(AtomicUsize::new(usize::MAX));
        Self { source, lazy, rest: None, drain: false, tickets: 0, long_record_with_hit, records: 0, error: None }
    }

    /// The next task. `cut` says where a task from a given position ends. `settle` waits for the tickets before the
    /// given one, and says whether the search goes on.
    pub(super) fn next(
        &mut self,
        cut: impl Fn(&Batch, usize) -> usize,
        settle: impl Fn(usize) -> bool,
    ) -> Option<Task<'a>> {
        let (batch, Range { start, end }) = match self.rest.take() {
            Some(rest) => rest,
            None if self.drain && !settle(self.tickets) => return None,
            None => self.read()?,
        };
        let cut = cut(&batch, start).clamp(start + 1, end);
        self.rest = (cut < end).then(|| (batch.clone(), cut..end));
        self.tickets += 1;
        let long_record_with_hit = Arc::clone(&self.long_record_with_hit);
        Some(Task { ticket: self.tickets - 1, batch, starts: start..cut, long_record_with_hit })
    }

    pub(super) fn segments(&self) -> Option<Arc<Segments>> {
        match &self.source {
            BatchSource::Stream(reader) => reader.segments(),
            BatchSource::Memory(_) | BatchSource::Parts(_) => None,
        }
    }

    /// Whether a read can wait for long, as on a pipe.
    pub(super) fn is_live(&self) -> bool {
        matches!(&self.source, BatchSource::Stream(reader) if reader.is_live())
    }

    /// The next batch, with its starts.
    pub(super) fn read(&mut self) -> Option<(SharedBatch<'a>, Range<usize>)> {
        let batch = match &mut self.source {
            BatchSource::Parts(parts) => return parts.next(),
            BatchSource::Memory(batches) => SharedBatch::Borrowed(batches.next()?),
            BatchSource::Stream(reader) => {
                let batch = reader.next_batch().map_err(|error| self.error = Some(error)).ok()??;
                self.drain = self.lazy || batch.letters().len() >= LONG_BATCH;
                SharedBatch::Owned(Arc::new(batch))
            }
        };
        self.records += batch.len();
        let starts = 0..batch.letters().len() + 1;
        Some((batch, starts))
    }
}
