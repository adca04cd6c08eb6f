//! Decompressing ahead of the parser, on a thread of its own.
//!
//! The decoder is asked for the same chunks wherever it runs, and the parser is given the same reads. So neither the
//! batches nor the records that come before a fault depend on the number of threads.

use std::io::{self, Read};
use std::iter::Flatten;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, SyncSender};
use std::{mem, thread};

use super::memory::Pool;
use super::source::CHUNK;

/// The most chunks that wait for the parser: about what is decoded while a long record is searched.
const LEAD: usize = 64;

/// The chunks of a file that are sent at once, since waking the parser takes the decoder's time.
const PARCEL: usize = 8;

/// A stream that ends within this many bytes is not worth a thread.
const SHORT: u64 = 512 << 10;

/// How many threads may decode or parse a file. It is one until a caller that will read all of the file says otherwise.
#[derive(Clone, Default)]
pub(super) struct Threads(Arc<AtomicUsize>);

impl Threads {
    pub(super) fn get(&self) -> usize {
        self.0.load(Relaxed).max(1)
    }

    pub(super) fn set(&self, threads: usize) {
        self.0.store(threads, Relaxed);
    }
}

/// A buffer, and the outcome of one read into it.
type Chunk = (Vec<u8>, io::Result<usize>);

enum Decoder {
    Here(Box<dyn Read + Send>),
    /// Its thread ends at the first parcel that nobody is left to take.
    Away(Flatten<mpsc::IntoIter<Vec<Chunk>>>),
}

pub(super) struct ReadAhead {
    decoder: Decoder,
    /// The bytes `start..end` of this buffer come next.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The end of the stream or a fault, met in a read that had other bytes to give.
    last: Option<io::Result<usize>>,
    total: u64,
    threads: Threads,
    pool: Pool,
    is_live: bool,
}

impl ReadAhead {
    pub(super) fn new(decoder: impl Read + Send + 'static, threads: Threads, is_live: bool) -> Self {
        let (decoder, buffer, pool) = (Decoder::Here(Box::new(decoder)), Vec::new(), Pool::default());
        Self { decoder, buffer, start: 0, end: 0, last: None, total: 0, threads, pool, is_live }
    }

    /// Reads from one chunk.
    fn read_once(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end {
            let (buffer, count) = match &mut self.decoder {
                Decoder::Here(decoder) if out.len() >= CHUNK => return decoder.read(&mut out[..CHUNK]),
                Decoder::Here(decoder) => next_chunk(decoder, &self.pool),
                Decoder::Away(chunks) => chunks.next().ok_or_else(|| io::Error::other("the decoder has stopped"))?,
            };
            self.pool.give(mem::replace(&mut self.buffer, buffer));
            (self.start, self.end) = (0, count?);
        }
        let count = (&self.buffer[self.start..self.end]).read(out)?;
        self.start += count;
        Ok(count)
    }

    /// If the system has no thread to give, the decoder stays here.
    fn send_away(&mut self) {
        let size = if self.is_live { 1 } else { PARCEL };
        let ((hand_over, handed), (sender, parcels)) = (mpsc::channel(), mpsc::sync_channel(LEAD / size));
        let (pool, chunks) = (self.pool.clone(), parcels.into_iter().flatten());
        let work = move || handed.recv().map(|decoder| decode(decoder, size, &sender, &pool));
        if thread::Builder::new().spawn(work).is_err() {
            self.threads.set(1);
        } else if let Decoder::Here(decoder) = mem::replace(&mut self.decoder, Decoder::Away(chunks)) {
            // The thread is waiting for it.
            let _ = hand_over.send(decoder);
        }
    }
}

impl Read for ReadAhead {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let is_here = matches!(self.decoder, Decoder::Here(_));
        if is_here && self.last.is_none() && self.total >= SHORT && self.threads.get() > 1 {
            self.send_away();
        }
        let mut filled = 0;
        // A pipe is never waited on for more than it has.
        let least_room = if self.is_live { usize::MAX } else { CHUNK };
        while self.last.is_none() && out.len() - filled >= if filled == 0 { 1 } else { least_room } {
            match self.read_once(&mut out[filled..]) {
                Ok(count @ 1..) => filled += count,
                last => self.last = Some(last),
            }
        }
        self.total += filled as u64;
        match &mut self.last {
            Some(last) if filled == 0 => mem::replace(last, Ok(0)),
            _ => Ok(filled),
        }
    }
}

fn next_chunk(decoder: &mut dyn Read, pool: &Pool) -> Chunk {
    let mut buffer = pool.take();
    buffer.resize(CHUNK, 0);
    let count = decoder.read(&mut buffer);
    (buffer, count)
}

/// Sends parcels of `size` chunks, up to the end of the stream or a fault.
fn decode(mut decoder: Box<dyn Read + Send>, size: usize, parcels: &SyncSender<Vec<Chunk>>, pool: &Pool) {
    let mut parcel = Vec::new();
    loop {
        let chunk = next_chunk(&mut decoder, pool);
        let is_last = !matches!(chunk.1, Ok(1..));
        parcel.push(chunk);
        let is_unwanted = (is_last || parcel.len() == size) && parcels.send(mem::take(&mut parcel)).is_err();
        if is_last || is_unwanted {
            return;
        }
    }
}
