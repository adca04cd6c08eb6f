//! What the tasks so far have taken, and what follows from that: whether more threads pay, and how long a task may be.
//!
//! Neither changes a result. A thread costs about 0.1 ms to start and to join, which is more than a small file takes.
//! And a task can run beside an earlier one only while its output has room to wait, so dense hits need short tasks.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The work that must be left in a file for more threads to be started. Tests want them for their small files too.
const WORTH_THREADS: Duration = if cfg!(test) { Duration::ZERO } else { Duration::from_millis(1) };

/// What the first tasks spend on loading code and touching memory, which says nothing of the others.
const WARMING_UP: Duration = Duration::from_micros(300);

/// A pipe gives small batches, and a thread must be woken for each. That pays only if a task takes this long.
const WORTH_WAKING: Duration = Duration::from_micros(150);

/// The least time that it takes to read and parse a byte of a file, in nanoseconds.
const READING: f64 = 0.25;

/// The starts in the first task, which shows what the others will take.
const FIRST_SPAN: usize = 32 << 10;

/// The output that a task should have at most.
pub(super) const TASK_BYTES: usize = 1 << 20;

/// What is expected of a file after the task at hand.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    /// Letters that are in memory.
    pub letters: u64,
    /// Bytes that several threads can read.
    pub unread: u64,
    /// Letters that will come through a pipe.
    pub piped: u64,
}

#[derive(Default)]
pub(super) struct Pace(Mutex<Measures>);

#[derive(Default)]
struct Measures {
    tasks: u32,
    starts: u64,
    time: Duration,
    last_time: Duration,
    /// How many starts give [`TASK_BYTES`] of output where the last task was.
    span: Option<usize>,
}

impl Pace {
    /// Notes a task, with the size of its output.
    pub(super) fn record(&self, starts: usize, time: Duration, bytes: usize) {
        let mut measures = self.lock();
        measures.tasks = measures.tasks.saturating_add(1);
        measures.starts += starts as u64;
        measures.time += time;
        measures.last_time = time;
        measures.span = Some((starts as f64 * TASK_BYTES as f64 / bytes.max(1) as f64) as usize);
    }

    /// How many of so many starts to make the next task. The parts come out about equal, and not below half of `least`.
    pub(super) fn shorten(&self, starts: usize, least: usize) -> usize {
        starts / starts.div_ceil(self.lock().span.unwrap_or(FIRST_SPAN).max(least)).max(1)
    }

    /// Whether to start more threads. Until a task has been timed, only a query that `seems_heavy` gets them.
    pub(super) fn is_worth_threads(&self, Outlook { letters, unread, piped }: Outlook, seems_heavy: bool) -> bool {
        let Measures { tasks, starts, time, last_time, .. } = *self.lock();
        if tasks == 0 {
            return seems_heavy && letters + unread > 0;
        }
        let time = time.saturating_sub(WARMING_UP);
        let piped = if time / tasks >= WORTH_WAKING { piped } else { 0 };
        let searching = (letters + unread + piped) as f64 * time.as_nanos() as f64 / starts as f64;
        let is_long = searching + unread as f64 * READING >= WORTH_THREADS.as_nanos() as f64;
        // Hits can be dear and close together, as the quantum engine's are, and then the mean says little.
        is_long || (last_time >= WORTH_THREADS && letters + unread > 0)
    }

    fn lock(&self) -> MutexGuard<'_, Measures> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tasks_are_short_at_first_and_where_hits_are_dense() {
        let (pace, whole) = (Pace::default(), 1 << 19);
        assert_eq!((pace.shorten(whole, 1), pace.shorten(100, 1)), (FIRST_SPAN, 100));
        pace.record(FIRST_SPAN, Duration::ZERO, 0);
        assert_eq!(pace.shorten(whole, 1), whole);
        pace.record(whole, Duration::ZERO, 64 * TASK_BYTES);
        assert_eq!((pace.shorten(whole, 1), pace.shorten(whole, whole / 4)), (whole / 64, whole / 4));
    }
}
