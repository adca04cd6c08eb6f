//! Whether memory can be had, so that work is refused with an error before an allocation fails and ends the process.

use std::fs;

/// What must be left over, for all that is too small to ask about.
const SPARE: usize = 64 << 20;

/// The most that is too small to ask about.
const SMALL: usize = SPARE / 8;

/// Whether `bytes` more can be had with some to spare. Linux grants any allocation and kills the process once the
/// pages are touched, so a successful allocation alone proves little.
pub(crate) fn has_room(bytes: usize) -> bool {
    if bytes <= SMALL {
        return true;
    }
    let (wanted, mut trial) = (bytes.saturating_add(SPARE), Vec::<u8>::new());
    let is_granted = trial.try_reserve_exact(wanted).is_ok();
    // The compiler may take an allocation that is never used to have succeeded.
    drop(std::hint::black_box(trial));
    is_granted && available().is_none_or(|left| left >= wanted as u64)
}

/// The bytes left on the machine or in the container, where the system tells.
fn available() -> Option<u64> {
    let number = |path: &str, key: &str| -> Option<u64> {
        let text = fs::read_to_string(path).ok()?;
        text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
    };
    let machine = (number("/proc/meminfo", "MemAvailable:")? + number("/proc/meminfo", "SwapFree:")?) << 10;
    let container = number("/sys/fs/cgroup/memory.max", "").zip(number("/sys/fs/cgroup/memory.stat", "anon "));
    Some(container.map_or(machine, |(limit, used)| machine.min(limit.saturating_sub(used))))
}

/// The memory that some work is about to need cannot be had.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfMemory;

/// Watches one structure that grows by ordinary allocations. Each copy watches from where the original stood.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    /// The need at which the system is next asked.
    next: usize,
}

impl Gauge {
    pub(crate) const ON: Self = Self { next: SMALL };
    /// For callers that cannot report a failure. It lets everything pass.
    pub(crate) const OFF: Self = Self { next: usize::MAX };

    /// Fails if `bytes` more cannot be had. The system is asked only when that need has grown by an eighth.
    #[inline]
    pub(crate) fn require(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        if bytes > self.next {
            let next = bytes.saturating_add(bytes / 8);
            self.next = has_room(next).then_some(next).ok_or(OutOfMemory)?;
        }
        Ok(())
    }
}
