//! A buffered stream of bytes that can be looked into before it is consumed.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use super::file::{InOrder, SharedFile};
use super::{Problem, memory};

/// One read fills this much: enough to hide the system call, little enough to stay in cache.
pub(super) const CHUNK: usize = 128 << 10;

/// The longest header or annotation line of a sequence file.
const MAX_LINE: usize = 64 << 20;

pub(super) struct Source<R = Box<dyn Read + Send>> {
    pub inner: R,
    /// The file that `inner` reads, if that is all it does.
    pub file: Option<Arc<SharedFile>>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// A terminal can be read again after its end, and would wait for a second Ctrl-D.
    ended: bool,
}

impl Source {
    pub(super) fn new(inner: impl Read + Send + 'static) -> Self {
        Self::over(Box::new(inner))
    }

    pub(super) fn of(file: Arc<SharedFile>) -> Self {
        Self { file: Some(Arc::clone(&file)), ..Self::new(InOrder(file)) }
    }

    /// As [`fill`](Self::fill), for looking ahead. A fault counts as the end, and is met again when the reading gets
    /// there, so that the records before it are not lost.
    pub(super) fn fill_unless_faulty(&mut self) -> bool {
        self.fill().unwrap_or_else(|error| {
            (self.inner, self.file) = (Box::new(Fault(Some(error))), None);
            false
        })
    }
}

/// A stream that fails at its first read, and is empty after that.
struct Fault(Option<io::Error>);

impl Read for Fault {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

impl<R: Read> Source<R> {
    pub(super) fn over(inner: R) -> Self {
        Self { inner, file: None, buffer: Vec::new(), start: 0, end: 0, ended: false }
    }

    /// The bytes that have been read and not consumed.
    #[inline]
    pub(super) fn data(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Adds to [`data`](Self::data) with a single read, so that a live pipe is never waited on for more than it has.
    /// Returns false at the end of the stream.
    pub(super) fn fill(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            memory::reserve(&mut self.buffer, CHUNK)?;
            self.buffer.resize(self.end + CHUNK, 0);
        }
        let count = if self.ended { 0 } else { read_some(&mut self.inner, &mut self.buffer[self.end..])? };
        self.end += count;
        self.ended = count == 0;
        Ok(!self.ended)
    }

    /// Puts bytes back in front of [`data`](Self::data).
    pub(super) fn unread(&mut self, bytes: &[u8]) {
        self.buffer.splice(..self.start, bytes.iter().copied());
        (self.start, self.end) = (0, bytes.len() + self.end - self.start);
    }

    /// Whether the stream goes on with `prefix`. Reads only while the answer is open.
    pub(super) fn starts_with(&mut self, prefix: &[u8]) -> io::Result<bool> {
        while self.data().len() < prefix.len() && prefix.starts_with(self.data()) && self.fill()? {}
        Ok(self.data().starts_with(prefix))
    }

    /// The next byte, left in place.
    #[inline]
    pub(super) fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.fill_buf()?.first().copied())
    }

    /// Consumes the next line and returns it without its end.
    #[inline]
    pub(super) fn line(&mut self) -> Result<Option<&[u8]>, Problem> {
        let mut searched = 0;
        let (length, consumed) = loop {
            if let Some(at) = memchr::memchr(b'\n', &self.data()[searched..]) {
                break (searched + at, searched + at + 1);
            }
            searched = self.data().len();
            if searched > MAX_LINE {
                return Err(Problem::TooLong { what: "a header line", limit: MAX_LINE as u64, unit: "bytes" });
            }
            if !self.fill()? {
                break (searched, searched);
            }
        };
        let start = self.start;
        self.start += consumed;
        Ok((consumed > 0).then(|| &self.buffer[start..start + length]))
    }
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.data().is_empty() && out.len() >= CHUNK / 2 && !self.ended {
            let count = read_some(&mut self.inner, out)?;
            self.ended = count == 0;
            return Ok(count);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: Read> BufRead for Source<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.fill()?;
        }
        Ok(self.data())
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

fn read_some(inner: &mut impl Read, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match inner.read(out) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
