//! A large regular file, which threads can read ahead of its parser.
//!
//! Only one thread at a time can parse. Most of that time would go to the system's copying of the file, so the
//! threads do that before they take their turn. A thread then usually parses the chunk that is in its own cache.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::memory::BATCH_BYTES;

/// The most chunks that wait for the parser.
const AHEAD: usize = 8;

/// Its reader holds the lock until it is filled. It is short if the file ended or the read failed.
type Chunk = Arc<Mutex<Vec<u8>>>;

pub(crate) struct SharedFile {
    file: File,
    /// The count of bytes consumed, for progress.
    consumed: Arc<AtomicU64>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The offset of the parser's next byte.
    position: u64,
    /// Consecutive chunks, with their offsets.
    ahead: VecDeque<(u64, Chunk)>,
    spare: Vec<Chunk>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl SharedFile {
    /// Gives the file back if it is not worth sharing, or the system cannot read at an offset.
    pub(super) fn new(mut file: File, size: u64, consumed: &Arc<AtomicU64>) -> Result<Arc<Self>, File> {
        let is_large = cfg!(unix) && size > 2 * BATCH_BYTES as u64;
        let Some(position) = is_large.then(|| file.stream_position().ok()).flatten() else { return Err(file) };
        Ok(Arc::new(Self {
            file,
            consumed: Arc::clone(consumed),
            state: Mutex::new(State { position, ..State::default() }),
        }))
    }

    /// Reads one more chunk for the parser, unless enough are waiting.
    pub(crate) fn read_ahead(&self) {
        let mut state = lock(&self.state);
        if state.ahead.len() == AHEAD {
            return;
        }
        let offset = state.ahead.back().map_or(state.position, |(offset, _)| offset + BATCH_BYTES as u64);
        let chunk = state.spare.pop().unwrap_or_default();
        let mut bytes = lock(&chunk);
        state.ahead.push_back((offset, Arc::clone(&chunk)));
        drop(state);
        bytes.resize(BATCH_BYTES, 0);
        // After a failure the parser reads this place for itself, and reports it.
        let count = self.read_at(&mut bytes, offset).unwrap_or(0);
        bytes.truncate(count);
    }

    pub(super) fn position(&self) -> u64 {
        lock(&self.state).position
    }

    /// Moves the parser past bytes that have been dealt with.
    pub(super) fn skip(&self, count: usize) {
        self.consumed.fetch_add(count as u64, Relaxed);
        let state = &mut *lock(&self.state);
        state.position += count as u64;
        while let Some((_, chunk)) =
            state.ahead.pop_front_if(|(offset, _)| *offset + BATCH_BYTES as u64 <= state.position)
        {
            state.spare.push(chunk);
        }
    }

    pub(super) fn read_at(&self, out: &mut [u8], offset: u64) -> io::Result<usize> {
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(&self.file, out, offset);
        #[cfg(not(unix))]
        Err(io::Error::other(format!("cannot read {} bytes at {offset} of {:?}", out.len(), self.file)))
    }
}

/// The parser's side of a [`SharedFile`].
pub(super) struct InOrder(pub Arc<SharedFile>);

impl Read for InOrder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let state = lock(&self.0.state);
        let (position, first) = (state.position, state.ahead.front().cloned());
        drop(state);
        let copied = first.and_then(|(offset, chunk)| lock(&chunk).get((position - offset) as usize..)?.read(out).ok());
        let count = copied.filter(|&count| count > 0).map_or_else(|| self.0.read_at(out, position), Ok)?;
        self.0.skip(count);
        Ok(count)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use rand::RngExt;

    use super::*;
    use crate::testing;

    #[test]
    fn reading_ahead_changes_nothing_even_as_the_file_grows() {
        let mut rng = testing::rng(1);
        let bytes = testing::dna(&mut rng, 5_000_000);
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&bytes[..3_000_000]).unwrap();
        let shared = SharedFile::new(file.reopen().unwrap(), 3_000_000, &Arc::default()).unwrap();
        (0..20).for_each(|_| shared.read_ahead());
        file.write_all(&bytes[3_000_000..]).unwrap();

        let (mut reader, mut read) = (InOrder(Arc::clone(&shared)), Vec::new());
        while reader.by_ref().take(rng.random_range(1..700_000)).read_to_end(&mut read).unwrap() > 0 {
            if rng.random() {
                shared.read_ahead();
            }
        }
        assert!(read == bytes);
        assert_eq!(shared.consumed.load(Relaxed), 5_000_000);
    }
}
