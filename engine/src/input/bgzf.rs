//! BGZF: gzip in members of at most 64 KiB that state their own size, so that threads can decode them side by side.
//!
//! This is a shortcut for blocks that are whole and sound. Anything else is put back for the general gzip decoder,
//! which reads it or reports the fault. What is read from the source, and when, does not depend on the threads.

use std::collections::VecDeque;
use std::io::BufRead;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, OnceLock, Weak};
use std::thread;

use flate2::{Decompress, FlushDecompress, Status};

use super::memory::Pool;
use super::source::Source;

const HEADER: usize = 18;
const MAX_CONTENT: usize = 64 << 10;

/// The most blocks that are read before they are wanted.
const WINDOW: usize = 64;

/// More threads than this only wait for the parser.
const MOST_THREADS: usize = 16;

struct Block {
    packed: Vec<u8>,
    /// A buffer and how much of it is filled, unless the block is not sound.
    content: OnceLock<Option<(Vec<u8>, usize)>>,
    pool: Pool,
}

impl Block {
    /// Decodes the block, or waits for the thread that is doing so.
    fn content(&self) -> Option<&[u8]> {
        let content = self.content.get_or_init(|| {
            let (mut decoder, mut buffer) = (Decompress::new_gzip(15), self.pool.take());
            buffer.resize(MAX_CONTENT, 0);
            let status = decoder.decompress(&self.packed, &mut buffer, FlushDecompress::Finish).ok()?;
            let is_whole = status == Status::StreamEnd && decoder.total_in() == self.packed.len() as u64;
            is_whole.then_some((buffer, decoder.total_out() as usize))
        });
        content.as_ref().map(|(buffer, size)| &buffer[..*size])
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if let Some(Some((buffer, _))) = self.content.take() {
            self.pool.give(buffer);
        }
    }
}

/// The blocks that no thread has begun to decode.
type Unclaimed = Arc<Mutex<Receiver<Weak<Block>>>>;

/// The blocks that have been taken from a source. Dropping it ends its threads.
pub(super) struct Blocks {
    waiting: VecDeque<Arc<Block>>,
    /// How much of the first has been read.
    read: usize,
    sender: Sender<Weak<Block>>,
    unclaimed: Unclaimed,
    threads: usize,
    pool: Pool,
    is_live: bool,
}

impl Blocks {
    pub(super) fn new(is_live: bool) -> Self {
        let (sender, unclaimed) = mpsc::channel();
        let unclaimed = Arc::new(Mutex::new(unclaimed));
        Self { waiting: VecDeque::new(), read: 0, sender, unclaimed, threads: 1, pool: Pool::default(), is_live }
    }

    /// Decodes on this many threads from now on, the caller's included.
    pub(super) fn use_threads(&mut self, threads: usize) {
        while self.threads < threads.min(MOST_THREADS) {
            let unclaimed = Arc::clone(&self.unclaimed);
            // If the system has no more threads to give, the others do the work.
            let _ = thread::Builder::new().spawn(move || {
                while let Some(block) = unclaimed.lock().ok().and_then(|unclaimed| unclaimed.recv().ok()) {
                    decode(&block);
                }
            });
            self.threads += 1;
        }
    }

    /// Reads from the next block, and gives 0 for an empty one. After `None` the source goes on with something else.
    pub(super) fn read(&mut self, source: &mut Source, out: &mut [u8]) -> Option<usize> {
        // The window opens gradually, so that a look at the head of a file costs little.
        for _ in 0..(WINDOW - self.waiting.len()).min(2) {
            let Some(packed) = self.take_block(source) else { break };
            let block = Arc::new(Block { packed, content: OnceLock::new(), pool: self.pool.clone() });
            if self.threads > 1 {
                // The receiver is ours, so it is still there.
                let _ = self.sender.send(Arc::downgrade(&block));
            }
            self.waiting.push_back(block);
        }
        let first = self.waiting.front()?;
        while first.content.get().is_none()
            && let Some(block) = self.unclaimed.try_lock().ok().and_then(|unclaimed| unclaimed.try_recv().ok())
        {
            decode(&block);
        }
        let Some(content) = first.content() else {
            self.waiting.drain(..).rev().for_each(|block| source.unread(&block.packed));
            return None;
        };
        let count = (content.len() - self.read).min(out.len());
        out[..count].copy_from_slice(&content[self.read..][..count]);
        self.read += count;
        if self.read == content.len() {
            self.read = 0;
            self.waiting.pop_front();
        }
        Some(count)
    }

    /// The block at the start of the source, if all of it can be had without waiting for a pipe.
    fn take_block(&self, source: &mut Source) -> Option<Vec<u8>> {
        let fill_to = |source: &mut Source, size| {
            while source.data().len() < size && !self.is_live && source.fill_unless_faulty() {}
        };
        fill_to(source, HEADER);
        let &[0x1f, 0x8b, 8, 4, .., 6, 0, b'B', b'C', 2, 0, low, high] = source.data().first_chunk::<HEADER>()? else {
            return None;
        };
        let size = usize::from(u16::from_le_bytes([low, high])) + 1;
        fill_to(source, size);
        let packed = source.data().get(..size)?.to_vec();
        source.consume(size);
        Some(packed)
    }
}

fn decode(block: &Weak<Block>) {
    if let Some(block) = block.upgrade() {
        block.content();
    }
}
