//! Text, as lines or as one raw record.
//!
//! ASCII is read straight into a [`Page`], which its batches share, and is never copied. Other text is decoded, and
//! the lines that need four bytes a letter get batches of their own, so that the lines around them keep the fast kernels.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use encoding_rs::Encoding;

use super::encoding::LineEnds;
use super::memory::{self, BATCH_BYTES, Pool};
use super::page::{Page, PageLines, Survey, count_line_feeds};
use super::{Batch, MAX_RECORD, Problem, unicode};
use crate::letters::LetterBuf;

/// Narrow lines between two wide ones are worth a batch from this many bytes on.
const NARROW_RUN: usize = 2 << 10;

/// Lines of ASCII between two in Latin-1 are left in their page from this many bytes on. Fewer are cheaper to copy.
const ASCII_RUN: usize = 32 << 10;

pub(super) struct Lines {
    pub source: LineEnds,
    raw: bool,
    /// The most bytes that a record may have.
    pub limit: u64,
    /// The start of a line whose end has not been read yet.
    partial: Vec<u8>,
    ready: VecDeque<Batch>,
    ended: bool,
    /// Whether a byte has been read as Windows-1252.
    pub guessed: bool,
}

impl Lines {
    pub(super) fn new(source: LineEnds, raw: bool) -> Self {
        Self {
            source,
            raw,
            limit: MAX_RECORD,
            partial: Vec::new(),
            ready: VecDeque::new(),
            ended: false,
            guessed: false,
        }
    }

    pub(super) fn next_batch(&mut self, pool: &Pool) -> Result<Option<Batch>, Problem> {
        if self.ready.is_empty()
            && let Some(mut page) = self.whole_lines(pool)?
        {
            if !self.raw {
                self.divide(&Arc::new(page))?;
            } else if page.is_ascii() {
                let batch = Batch::raw(LetterBuf::Narrow(std::mem::take(&mut page.bytes)));
                self.queue(batch.returning_to(pool), None);
            } else {
                let letters = self.decode(&page.bytes)?;
                self.queue(Batch::raw(letters), None);
            }
        }
        Ok(self.ready.pop_front())
    }

    /// Queues the lines of a page, and decodes only those that need it.
    fn divide(&mut self, page: &Arc<Page>) -> Result<(), Problem> {
        let (mut start, size) = (0, page.bytes.len());
        let ascii = |bytes| Batch::page_lines(PageLines::new(Arc::clone(page), bytes));
        for Run { bytes, is_wide } in runs(page) {
            if start < bytes.start {
                self.queue(ascii(start..bytes.start - 1), None);
            }
            start = bytes.end + 1;
            let bytes = &page.bytes[bytes];
            let letters =
                is_wide.then(|| unicode::plain_wide(bytes)).flatten().map_or_else(|| self.decode(bytes), Ok)?;
            self.queue(Batch::lines(letters, count_line_feeds(bytes) + 1), Some(bytes));
        }
        if start <= size {
            self.queue(ascii(start..size), None);
        }
        Ok(())
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<LetterBuf, Problem> {
        self.guessed = self.guessed || Encoding::utf8_valid_up_to(bytes) < bytes.len();
        let mut letters = LetterBuf::default();
        unicode::append(bytes, &mut letters).map(|()| letters)
    }

    /// `encoded` is what the letters were decoded from, unless they are the bytes themselves.
    fn queue(&mut self, batch: Batch, encoded: Option<&[u8]>) {
        let sources = self.source.tape.as_mut().map(|tape| {
            tape.cut(match encoded {
                _ if self.raw => Vec::from_iter(Some(0..tape.len())),
                Some(bytes) => spans(memchr::memchr_iter(b'\n', bytes).chain([bytes.len()]), tape.len()),
                None => spans(batch.ends().iter().copied(), tape.len()),
            })
        });
        self.ready.push_back(batch.with_sources(sources));
    }

    /// Reads until a line is complete, and returns the complete lines without the last line end.
    fn whole_lines(&mut self, pool: &Pool) -> Result<Option<Page>, Problem> {
        if self.ended {
            return Ok(None);
        }
        // The old bytes of a reused buffer are left in place, which saves zeroing it.
        let (mut bytes, mut survey) = (pool.take(), Survey::default());
        let mut filled = self.partial.len();
        if bytes.capacity() == 0 {
            // Memory that starts as zeros is not touched, and a small file or the end of one needs little of it.
            bytes = vec![0; BATCH_BYTES];
        }
        if bytes.len() < filled {
            bytes.resize(filled, 0);
        }
        bytes[..filled].copy_from_slice(&self.partial);
        self.partial.clear();
        loop {
            let room = filled + BATCH_BYTES;
            if let Some(more) = room.checked_sub(bytes.len()) {
                memory::reserve(&mut bytes, more)?;
                bytes.resize(room, 0);
            }
            let count = self.source.read_after(&mut bytes[..room], filled, |bytes| survey.extend_to_cr(bytes))?;
            let last_end = if self.raw { None } else { memchr::memrchr(b'\n', &bytes[filled..filled + count]) };
            if let Some(end) = last_end.map(|at| filled + at) {
                self.partial.extend_from_slice(&bytes[end + 1..filled + count]);
                bytes.truncate(end);
                return Ok(Some(Page::new(bytes, survey, pool)));
            }
            filled += count;
            if filled as u64 > self.limit {
                let what = if self.raw { "the file" } else { "the line" };
                return Err(Problem::TooLong { what, limit: self.limit, unit: "bytes" });
            }
            if count == 0 {
                self.ended = true;
                if filled == 0 {
                    pool.give(bytes);
                    return Ok(None);
                }
                bytes.truncate(filled);
                return Ok(Some(Page::new(bytes, survey, pool)));
            }
        }
    }
}

/// Consecutive lines that are decoded together.
struct Run {
    bytes: Range<usize>,
    /// Whether one may have a letter that does not fit in a byte.
    is_wide: bool,
}

/// Runs that hold every line of a page that is not ASCII.
fn runs(page: &Page) -> Vec<Run> {
    let (bytes, mut runs, mut at) = (&page.bytes[..], Vec::<Run>::new(), 0);
    while let Some(foreign) = page.next_foreign(at) {
        let start = memchr::memrchr(b'\n', &bytes[..foreign]).map_or(0, |end| end + 1);
        let end = memchr::memchr(b'\n', &bytes[foreign..]).map_or(bytes.len(), |length| foreign + length);
        let is_wide = unicode::may_be_wide(&bytes[foreign..end]);
        at = end + 1;
        let gap = |run: &Run| start - run.bytes.end;
        match &mut runs[..] {
            [.., wide, _] if is_wide && wide.is_wide && gap(wide) < NARROW_RUN => {
                wide.bytes.end = end;
                runs.pop();
            }
            [.., last] if last.is_wide == is_wide && gap(last) < if is_wide { NARROW_RUN } else { ASCII_RUN } => {
                last.bytes.end = end;
            }
            _ => runs.push(Run { bytes: start..end, is_wide }),
        }
    }
    runs
}

/// Where consecutive lines lie with their line ends, given where each ends without. None goes past `limit`.
fn spans(ends: impl Iterator<Item = usize>, limit: usize) -> Vec<Range<usize>> {
    let mut next = 0;
    ends.map(|end| {
        let start = next;
        next = (end + 1).min(limit);
        start..next
    })
    .collect()
}
