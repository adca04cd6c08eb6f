//! A large file of many records, cut into segments that threads parse at the same time.
//!
//! Parsing takes longer than most searches, so a second core helps little unless it parses too. A cut is made where a
//! record seems to start. If the segment before it began at a record and parses without a fault, the cut was right.
//! From the first segment that has a fault or no end in sight, one parser reads on alone, and reports what it meets.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::ahead::Threads;
use super::file::{Part, SharedFile};
use super::memory::{BATCH_BYTES, Pool};
use super::parser::{Dialect, Parser};
use super::source::Source;
use super::{Batch, Format};
use crate::message::Cause;

/// How many bytes are looked through for the start of a record, in turn.
const SIGHTS: [usize; 3] = [4 << 10, 32 << 10, 256 << 10];

/// With a cut in the first sight, a segment of text is one batch.
const SHORTEST: u64 = (BATCH_BYTES - SIGHTS[0]) as u64;

/// A longer sequence is read by all threads together, which holds less in memory. A bacterial genome is not.
const LONGEST: u64 = 12 << 20;

/// No segment is begun further ahead of the reader than this.
const FURTHEST: u64 = 4 * LONGEST;

pub(super) struct Segment {
    pub batches: Vec<Batch>,
    pub notes: Vec<Cause>,
    end: u64,
}

/// Its parser holds the lock until it is filled. It stays empty after a fault.
type Slot = Arc<Mutex<Option<Segment>>>;

pub(crate) struct Segments {
    file: Arc<SharedFile>,
    dialect: Dialect,
    pool: Pool,
    threads: Threads,
    pub(super) keeps_sources: AtomicBool,
    state: Mutex<State>,
}

struct State {
    /// Where the next segment starts, unless none can.
    next: Option<u64>,
    waiting: VecDeque<Slot>,
}

impl Segments {
    /// The segments from the file's position on, if the format has any.
    pub(super) fn new(file: Arc<SharedFile>, dialect: Dialect, pool: Pool, threads: Threads) -> Option<Self> {
        let state = Mutex::new(State { next: Some(file.position()), waiting: VecDeque::new() });
        let segments = Self { file, dialect, pool, threads, keeps_sources: false.into(), state };
        matches!(dialect.format, Format::Lines | Format::Fasta | Format::Fastq).then_some(segments)
    }

    /// Parses until a segment is ready for the reader, so that no thread waits there while another parses.
    pub(crate) fn prepare(&self, threads: usize) {
        let is_wanted = |state: &State| {
            let is_ready = state.waiting.front().is_some_and(|slot| slot.try_lock().is_ok());
            state.waiting.len() < if is_ready { threads } else { 2 * threads }
                && state.next.is_some_and(|next| next < self.file.position() + FURTHEST)
        };
        while self.parse_if(is_wanted) {}
    }

    /// The next segment. After `None`, the file's position is where one parser must go on.
    pub(super) fn next(&self) -> Option<Segment> {
        self.parse_if(|state| state.waiting.is_empty());
        let slot = self.state().waiting.pop_front();
        let segment = slot.and_then(|slot| slot.lock().ok()?.take());
        match &segment {
            Some(segment) => self.file.move_to(segment.end),
            None => *self.state() = State { next: None, waiting: VecDeque::new() },
        }
        segment
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says whether it parsed one more segment.
    fn parse_if(&self, is_wanted: impl Fn(&State) -> bool) -> bool {
        let mut state = self.state();
        let Some(start) = state.next.filter(|_| is_wanted(&state)) else { return false };
        state.next = self.cut(start + SHORTEST).or_else(|| self.cut_after_long_sequence(start));
        let Some(end) = state.next else { return false };
        let slot = Slot::default();
        let mut segment = slot.lock().unwrap_or_else(PoisonError::into_inner);
        state.waiting.push_back(Arc::clone(&slot));
        drop(state);
        *segment = self.parse(start..end);
        true
    }

    fn parse(&self, bytes: Range<u64>) -> Option<Segment> {
        let (end, mut batches) = (bytes.end, Vec::new());
        let mut parser = Parser::new(Source::new(Part(Arc::clone(&self.file), bytes)), self.dialect);
        if self.keeps_sources.load(Relaxed) {
            parser.keep_sources(&self.pool);
        }
        while let Some(batch) = parser.next_batch(&self.pool).ok()? {
            batches.push(batch);
        }
        Some(Segment { batches, notes: parser.take_notes(), end })
    }

    /// Where a record seems to start, soon after `from`.
    fn cut(&self, from: u64) -> Option<u64> {
        SIGHTS.into_iter().find_map(|sight| {
            let mut bytes = vec![0; sight];
            let count = self.file.read_at(&mut bytes, from).ok()?;
            let mut starts = memchr::memchr_iter(b'\n', &bytes[..count]).map(|end| end + 1);
            starts.find(|&start| self.seems_a_record(&bytes[start..count])).map(|start| from + start as u64)
        })
    }

    /// Threads that share a sequence must wait for each other twice, so each takes its own if there are enough.
    fn cut_after_long_sequence(&self, start: u64) -> Option<u64> {
        let from = Some(start + SHORTEST).filter(|_| self.dialect.format == Format::Fasta && self.threads.get() > 1)?;
        let end = self.file.near_end_of_sequence(from)?;
        let are_enough = self.file.size() >= 4 * (end - start);
        self.cut(Some(end).filter(|&end| are_enough && end - start <= LONGEST)?)
    }

    fn seems_a_record(&self, bytes: &[u8]) -> bool {
        let third_line = || memchr::memchr_iter(b'\n', bytes).nth(1).map_or(&[][..], |end| &bytes[end + 1..]);
        match self.dialect.format {
            Format::Fasta => bytes.starts_with(b">"),
            // A line of qualities can start with `@` too.
            Format::Fastq => bytes.starts_with(b"@") && third_line().starts_with(b"+"),
            _ => true,
        }
    }
}
