//! The tasks' outputs arrive here in order. Their hits go to the sink, wait for better ones, or are counted.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::collector::{Goal, HitCount, PendingHit};
use super::printing::{Passage, Press};
use super::tasks::SharedBatch;
use super::{Hit, Job, Searcher};
use crate::classical::RepeatAligner;
use crate::input::Batch;

/// A file of the search.
#[derive(Clone)]
pub(super) struct SearchedFile {
    pub index: usize,
    pub name: Arc<str>,
    pub aligner: Arc<RepeatAligner>,
}

/// Takes the batches of a search, each after its hits. Those come in order of record. They are occurrences, not
/// thinned to sites, and of a run at one distance only the first is given.
pub(crate) trait BatchSink: Send {
    /// If not, one hit in each record is enough.
    fn needs_every_distance(&self) -> bool;

    fn hit(&mut self, batch: &Batch, hit: Hit);

    /// What the hits of this batch so far add to the summary's count.
    fn count(&self) -> u64;

    /// Breaking ends the search.
    fn end_of_batch(&mut self, file: usize, file_name: &str, batch: &Batch) -> ControlFlow<()>;
}

/// Where the results of a search go.
pub(super) enum Receiver<'a> {
    Job(Job<'a>),
    Batches(Box<dyn BatchSink + 'a>),
}

/// The hits of one record that are the best so far.
struct WaitingHits {
    file: SearchedFile,
    batch: Arc<Batch>,
    entries: Vec<PendingHit>,
}

pub(super) struct Delivery<'a> {
    searcher: &'a Searcher,
    receiver: Receiver<'a>,
    /// The hits that are certain.
    pub hits: u64,
    /// With `best`: the lowest distance of each pattern so far, and how many counted hits have it.
    lowest: Vec<(usize, u64)>,
    /// How many patterns have no exact hit yet. Until none is left, the order makes every hit wait.
    inexact: usize,
    waiting: Vec<WaitingHits>,
    /// How many hits have come to wait since the last purge, less the number that it left.
    arrivals: isize,
}

impl<'a> Delivery<'a> {
    pub(super) fn new(searcher: &'a Searcher, receiver: Receiver<'a>) -> Self {
        let inexact = if searcher.query().best { searcher.query().patterns.len() } else { 0 };
        Self {
            searcher,
            receiver,
            hits: 0,
            lowest: vec![(usize::MAX, 0); inexact],
            inexact,
            waiting: Vec::new(),
            arrivals: 0,
        }
    }

    pub(super) fn goal(&self) -> Goal {
        match &self.receiver {
            Receiver::Job(Job::Report(_)) => Goal::Report,
            Receiver::Job(Job::Count) => Goal::Count,
            Receiver::Job(Job::Exists) => Goal::Exists,
            Receiver::Batches(sink) if sink.needs_every_distance() => Goal::Distances,
            Receiver::Batches(_) => Goal::FirstHits,
        }
    }

    /// What the threads can print with, if the sink takes text.
    pub(super) fn press(&mut self) -> Option<Press<'a>> {
        let Receiver::Job(Job::Report(sink)) = &mut self.receiver else { return None };
        Some(Press::new(self.searcher, sink.as_passage_sink(self.searcher)?.printer()))
    }

    /// Whether no hit has to wait any longer for a better one.
    pub(super) fn is_flowing(&self) -> bool {
        self.inexact == 0
    }

    /// Gives the sink some hits as its [`press`](Self::press) has printed them.
    pub(super) fn write(&mut self, file: &SearchedFile, batch: &Batch, passage: &Passage) -> ControlFlow<()> {
        let Receiver::Job(Job::Report(sink)) = &mut self.receiver else { return ControlFlow::Continue(()) };
        self.hits += passage.hits.len() as u64;
        if let Some(sink) = sink.as_passage_sink(self.searcher) {
            sink.passage(&file.name, batch, passage)?;
        }
        sink.flush()
    }

    pub(super) fn count(&mut self, HitCount { pattern, distance, hits }: HitCount) {
        match self.lowest.get_mut(pattern) {
            None => self.hits += hits,
            Some(lowest) if distance < lowest.0 => *lowest = (distance, hits),
            Some(lowest) if distance == lowest.0 => lowest.1 += hits,
            Some(_) => {}
        }
    }

    pub(super) fn report(
        &mut self,
        file: &SearchedFile,
        batch: &SharedBatch,
        entries: Vec<PendingHit>,
        limits: &[AtomicUsize],
    ) -> ControlFlow<()> {
        if let Receiver::Batches(sink) = &mut self.receiver {
            entries.iter().for_each(|entry| sink.hit(batch, entry.hit));
            return ControlFlow::Continue(());
        }
        let before = self.hits;
        for entry in entries {
            let Hit { pattern, distance, record, .. } = entry.hit;
            if let Some((lowest, _)) = self.lowest.get_mut(pattern) {
                if distance > limits[pattern].load(Relaxed) {
                    continue;
                }
                self.inexact -= usize::from(distance == 0 && *lowest > 0);
                *lowest = distance.min(*lowest);
            }
            if self.inexact == 0 {
                self.release()?;
                self.send(file, batch, &entry)?;
                continue;
            }
            self.arrivals += 1;
            match self.waiting.last_mut() {
                Some(last) if (last.file.index, last.entries[0].hit.record) == (file.index, record) => {
                    last.entries.push(entry)
                }
                _ => {
                    let batch = batch.keep(record - batch.first_record());
                    self.arrivals += (batch.letters().len() / size_of::<PendingHit>()) as isize;
                    self.waiting.push(WaitingHits { file: file.clone(), batch, entries: vec![entry] });
                }
            }
        }
        if self.arrivals > 0 {
            self.purge();
        }
        self.flush(before)
    }

    /// Called once all the hits of a batch have been reported.
    pub(super) fn end_of_batch(&mut self, file: &SearchedFile, batch: &Batch) -> ControlFlow<()> {
        let Receiver::Batches(sink) = &mut self.receiver else { return ControlFlow::Continue(()) };
        self.hits += sink.count();
        sink.end_of_batch(file.index, &file.name, batch)
    }

    /// Settles `best`, now that no better hit can come.
    pub(super) fn finish(&mut self) -> ControlFlow<()> {
        let before = self.hits;
        self.hits += self.lowest.iter().map(|&(_, hits)| hits).sum::<u64>();
        self.release()?;
        self.flush(before)
    }

    fn purge(&mut self) {
        self.arrivals = 0;
        self.waiting.retain_mut(|waiting| {
            waiting.entries.retain(|entry| entry.hit.distance == self.lowest[entry.hit.pattern].0);
            self.arrivals -= waiting.entries.len() as isize;
            !waiting.entries.is_empty()
        });
    }

    fn release(&mut self) -> ControlFlow<()> {
        self.purge();
        for WaitingHits { file, batch, entries } in std::mem::take(&mut self.waiting) {
            entries.iter().try_for_each(|entry| self.send(&file, &batch, entry))?;
        }
        ControlFlow::Continue(())
    }

    fn send(&mut self, file: &SearchedFile, batch: &Batch, entry: &PendingHit) -> ControlFlow<()> {
        self.hits += 1;
        let Receiver::Job(Job::Report(sink)) = &mut self.receiver else { return ControlFlow::Continue(()) };
        sink.hit(&entry.found(self.searcher, file, batch))
    }

    fn flush(&mut self, before: u64) -> ControlFlow<()> {
        match &mut self.receiver {
            Receiver::Job(Job::Report(sink)) if self.hits > before => sink.flush(),
            _ => ControlFlow::Continue(()),
        }
    }
}
