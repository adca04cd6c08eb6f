//! Hits printed by the threads that find them, so that only writing the text waits for its turn.
//!
//! The types that are `pub` here are not exported. [`Sink`](super::Sink) has a hidden method that names them.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::collector::PendingHit;
use super::delivery::SearchedFile;
use super::{Found, Hit, Searcher};
use crate::input::Batch;

/// A passage ends with the hit that brings it to this size: enough to hide a system call, and still in cache then.
const PASSAGE_BYTES: usize = 128 << 10;

/// The text of some consecutive hits in one batch.
#[derive(Default)]
pub struct Passage {
    pub(crate) text: String,
    /// Each with its part of the text.
    pub(crate) hits: Vec<(Hit, Range<usize>)>,
}

impl Passage {
    pub(crate) fn is_full(&self) -> bool {
        self.text.len() >= PASSAGE_BYTES
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.hits.clear();
    }
}

/// Turns hits into text, on any thread and in any order of passages.
pub trait Printer: Send + Sync {
    /// Adds hits, which lie in one file, until they end or the passage is full.
    fn print(&self, hits: &mut dyn Iterator<Item = Found<'_>>, passage: &mut Passage);
}

/// A sink that can take its hits as text, as well as one by one.
pub trait PassageSink {
    /// What makes the text.
    fn printer(&self) -> Box<dyn Printer>;

    /// Takes the next hits, which lie in a batch of the named file. Breaking ends the search.
    fn passage(&mut self, file: &str, batch: &Batch, passage: &Passage) -> ControlFlow<()>;
}

/// What the threads of a search print with.
pub(super) struct Press<'a> {
    searcher: &'a Searcher,
    printer: Box<dyn Printer>,
    /// With `best`, a hit may yet be dropped until every pattern has had an exact one.
    is_open: AtomicBool,
    /// Passages that have been written. Fresh memory would cost a page fault for every few dozen hits.
    spare: Mutex<Vec<Passage>>,
}

impl<'a> Press<'a> {
    pub(super) fn new(searcher: &'a Searcher, printer: Box<dyn Printer>) -> Self {
        Self { searcher, printer, is_open: AtomicBool::new(!searcher.query().best), spare: Mutex::default() }
    }

    /// Says that the sink has had all the hits that `best` held back, and that only exact ones are left for it.
    pub(super) fn open(&self) {
        self.is_open.store(true, Relaxed);
    }

    /// Gives `send` the text of `entries` until it breaks, and leaves them empty. Does nothing if they have to wait.
    pub(super) fn print(
        &self,
        file: &SearchedFile,
        batch: &Batch,
        entries: &mut Vec<PendingHit>,
        mut send: impl FnMut(Passage) -> ControlFlow<()>,
    ) {
        if !self.is_open.load(Relaxed) {
            return;
        }
        if self.searcher.query().best {
            entries.retain(|entry| entry.hit.distance == 0);
        }
        let mut hits = entries.iter().map(|entry| entry.found(self.searcher, file, batch));
        while hits.len() > 0 {
            let mut passage = self.spare.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default();
            self.printer.print(&mut hits, &mut passage);
            if send(passage).is_break() {
                break;
            }
        }
        entries.clear();
    }

    pub(super) fn recycle(&self, mut passage: Passage) {
        passage.clear();
        self.spare.lock().unwrap_or_else(PoisonError::into_inner).push(passage);
    }
}
