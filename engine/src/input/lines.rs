//! Text, as lines or as one raw record.
//!
//! ASCII is read straight into a batch's buffer and never copied. Other text is decoded, and the lines that need
//! four bytes a letter get batches of their own, so that the lines around them keep the fast kernels.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use encoding_rs::Encoding;

use super::encoding::LineEnds;
use super::memory::{self, BATCH_BYTES, Pool};
use super::{Batch, MAX_RECORD, Problem, unicode};
use crate::letters::LetterBuf;

/// Narrow lines between two wide ones are worth a batch from this many bytes on.
const NARROW_RUN: usize = 2 << 10;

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
            && let Some(bytes) = self.whole_lines(pool)?
        {
            if unicode::ascii_prefix(&bytes) == bytes.len() {
                return Ok(Some(self.batch(LetterBuf::Narrow(bytes), None).returning_to(pool)));
            }
            self.guessed = self.guessed || Encoding::utf8_valid_up_to(&bytes) < bytes.len();
            self.decode(&bytes)?;
            pool.give(bytes);
        }
        Ok(self.ready.pop_front())
    }

    /// `encoded` is what the letters were decoded from, unless they are the bytes themselves.
    fn batch(&mut self, letters: LetterBuf, encoded: Option<&[u8]>) -> Batch {
        let batch = if self.raw { Batch::raw(letters) } else { Batch::lines(letters) };
        let Some(tape) = &mut self.source.tape else { return batch };
        let spans = match encoded {
            _ if self.raw => Vec::from_iter(Some(0..tape.len())),
            Some(bytes) => spans(memchr::memchr_iter(b'\n', bytes).chain([bytes.len()]), tape.len()),
            None => spans((0..batch.len()).map(|i| batch.bounds(i).end), tape.len()),
        };
        batch.with_sources(Some(tape.cut(spans)))
    }

    /// Reads until a line is complete, and returns the complete lines without the last line end.
    fn whole_lines(&mut self, pool: &Pool) -> Result<Option<Vec<u8>>, Problem> {
        if self.ended {
            return Ok(None);
        }
        // The old bytes of a reused buffer are left in place, which saves zeroing it.
        let mut bytes = pool.take();
        let mut filled = self.partial.len();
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
            let count = self.source.read(&mut bytes[filled..room])?;
            let last_end = if self.raw { None } else { memchr::memrchr(b'\n', &bytes[filled..filled + count]) };
            if let Some(end) = last_end.map(|at| filled + at) {
                self.partial.extend_from_slice(&bytes[end + 1..filled + count]);
                bytes.truncate(end);
                return Ok(Some(bytes));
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
                return Ok(Some(bytes));
            }
        }
    }

    /// Queues `bytes` as batches that are narrow and wide in turn.
    fn decode(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        let mut cuts = vec![0];
        let mut at = if self.raw { bytes.len() } else { 0 };
        while at < bytes.len() {
            let foreign = at + unicode::ascii_prefix(&bytes[at..]);
            if foreign == bytes.len() {
                break;
            }
            let start = memchr::memrchr(b'\n', &bytes[..foreign]).map_or(0, |end| end + 1);
            let end = memchr::memchr(b'\n', &bytes[foreign..]).map_or(bytes.len(), |length| foreign + length);
            at = end + 1;
            if unicode::may_be_wide(&bytes[foreign..end]) {
                match cuts[..] {
                    [_, .., ref mut last] if start - *last < NARROW_RUN => *last = at,
                    _ => cuts.extend([start, at]),
                }
            }
        }
        cuts.push(bytes.len() + 1);
        for (index, piece) in cuts.windows(2).enumerate().filter(|(_, piece)| piece[0] < piece[1]) {
            let piece = &bytes[piece[0]..piece[1] - 1];
            let mut letters = LetterBuf::default();
            match (index % 2 == 1).then(|| unicode::plain_wide(piece)).flatten() {
                Some(wide) => letters = wide,
                None => unicode::append(piece, &mut letters)?,
            }
            let batch = self.batch(letters, Some(piece));
            self.ready.push_back(batch);
        }
        Ok(())
    }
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
