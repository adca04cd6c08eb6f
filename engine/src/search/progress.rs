//! Watching and cancelling a search from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// How far a search has come. Share it by reference or in an `Arc`.
#[derive(Debug, Default)]
pub struct Progress {
    cancelled: AtomicBool,
    letters: AtomicU64,
    hits: AtomicU64,
}

impl Progress {
    /// Asks the search to stop soon. Its summary will say that it is incomplete.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The letters of text searched so far.
    pub fn letters(&self) -> u64 {
        self.letters.load(Relaxed)
    }

    /// The hits so far. With `best`, those that a better one could still replace are not counted.
    pub fn hits(&self) -> u64 {
        self.hits.load(Relaxed)
    }

    pub(super) fn record(&self, letters: u64, hits: u64) {
        self.letters.store(letters, Relaxed);
        self.hits.store(hits, Relaxed);
    }
}
