//! Records as they were written, for a reader that is asked to keep them.
//!
//! The parsers see a stream in which every line ends with LF. The tape is a copy of that stream from before its line
//! ends were rewritten. A parser says where its records lie in what it saw, and the tape finds their original bytes.

use std::mem;
use std::ops::Range;

use super::Problem;
use super::memory::{self, Pool};

/// The bytes that have been read and belong to no batch yet.
pub(super) struct Tape {
    bytes: Vec<u8>,
    /// The bytes before this one have been cut off.
    start: usize,
    /// How many bytes the parser has been given in place of those from `start` on.
    rewritten: usize,
    pool: Pool,
}

impl Tape {
    pub(super) fn new(pool: &Pool) -> Self {
        Self { bytes: empty_buffer(pool), start: 0, rewritten: 0, pool: pool.clone() }
    }

    /// Adds bytes as the file has them.
    pub(super) fn record(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.bytes.drain(..mem::take(&mut self.start));
        memory::reserve(&mut self.bytes, bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// Notes that the parser has been given `count` more bytes.
    pub(super) fn pass_on(&mut self, count: usize) {
        self.rewritten += count;
    }

    /// How many bytes the parser has been given since the end of the last cut. Its positions count from there.
    pub(super) fn len(&self) -> usize {
        self.rewritten
    }

    /// Cuts off everything up to the end of the last of `spans`, which are in order.
    pub(super) fn cut(&mut self, mut spans: Vec<Range<usize>>) -> Sources {
        let end_of = |spans: &[Range<usize>]| spans.last().map_or(0, |span| span.end);
        let (recorded, seen) = (&self.bytes[self.start..], end_of(&spans));
        if recorded.len() > self.rewritten {
            restore_line_ends(recorded, &mut spans);
        }
        self.rewritten -= seen;

        // Whichever part is shorter is copied.
        let (front, back) = recorded.split_at(end_of(&spans));
        let mut bytes = empty_buffer(&self.pool);
        if self.start > 0 || front.len() < back.len() {
            bytes.extend_from_slice(front);
            self.start += front.len();
        } else {
            bytes.extend_from_slice(back);
            mem::swap(&mut bytes, &mut self.bytes);
        }
        Sources { bytes, spans, pool: self.pool.clone() }
    }
}

impl Drop for Tape {
    fn drop(&mut self) {
        self.pool.give(mem::take(&mut self.bytes));
    }
}

/// Turns positions in the rewritten stream into positions in `recorded`, where a line end may be the two bytes CR LF.
fn restore_line_ends(recorded: &[u8], spans: &mut [Range<usize>]) {
    let mut pairs = memchr::memmem::find_iter(recorded, b"\r\n").peekable();
    let mut dropped = 0;
    for position in spans.iter_mut().flat_map(|span| [&mut span.start, &mut span.end]) {
        while pairs.next_if(|&pair| pair < *position + dropped).is_some() {
            dropped += 1;
        }
        *position += dropped;
    }
}

fn empty_buffer(pool: &Pool) -> Vec<u8> {
    let mut buffer = pool.take();
    buffer.clear();
    buffer
}

/// The original bytes of each record of a batch.
#[derive(Debug)]
pub(super) struct Sources {
    bytes: Vec<u8>,
    spans: Vec<Range<usize>>,
    pool: Pool,
}

impl Sources {
    pub(super) fn new(pool: &Pool) -> Self {
        Self { bytes: empty_buffer(pool), spans: Vec::new(), pool: pool.clone() }
    }

    #[inline]
    pub(super) fn get(&self, i: usize) -> &[u8] {
        &self.bytes[self.spans[i].clone()]
    }

    pub(super) fn push(&mut self, source: &[u8]) -> Result<(), Problem> {
        memory::reserve(&mut self.bytes, source.len())?;
        self.spans.push(self.bytes.len()..self.bytes.len() + source.len());
        self.bytes.extend_from_slice(source);
        Ok(())
    }

    /// The bytes of memory that they hold.
    pub(super) fn size(&self) -> usize {
        self.bytes.capacity() + size_of_val(self.spans.as_slice())
    }
}

impl Drop for Sources {
    fn drop(&mut self) {
        self.pool.give(mem::take(&mut self.bytes));
    }
}
