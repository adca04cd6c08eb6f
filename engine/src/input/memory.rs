//! Buffers that are reused, and that refuse to grow rather than bring the process down.

use std::sync::{Arc, Mutex, PoisonError};

use super::Problem;
use crate::memory::has_room;

/// The size of a batch of short records. It stays in the second-level cache between reading and searching.
pub(super) const BATCH_BYTES: usize = 512 << 10;

/// The system is asked how much memory is left each time a growing buffer passes a multiple of this.
pub(super) const CHECK_EVERY: usize = 64 << 20;

const HUGE_PAGE: usize = 2 << 20;

/// More than any allocator adds to a block.
const HEADER: usize = 256;

/// The buffers of dropped batches. Fresh memory costs a page fault for every 4 KB, which is slower than parsing.
#[derive(Clone, Debug, Default)]
pub(super) struct Pool(Arc<Mutex<Vec<Vec<u8>>>>);

impl Pool {
    /// The largest spare buffer, so that long records keep to one. It still holds its old bytes.
    pub(super) fn take(&self) -> Vec<u8> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default()
    }

    pub(super) fn give(&self, buffer: Vec<u8>) {
        if buffer.capacity() == 0 {
            return;
        }
        let mut spare = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let at = spare.partition_point(|other| other.capacity() <= buffer.capacity());
        spare.insert(at, buffer);
    }
}

/// Makes room for `more` elements.
#[inline]
pub(super) fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> Result<(), Problem> {
    if buffer.capacity() - buffer.len() >= more { Ok(()) } else { grow(buffer, more) }
}

#[cold]
fn grow<T>(buffer: &mut Vec<T>, more: usize) -> Result<(), Problem> {
    let held = size_of_val(buffer.as_slice());
    // Doubling stops at a fixed step, since a cap on address space counts capacity that is never used.
    let step = buffer.len().min(CHECK_EVERY / size_of::<T>()).max(more);
    let bytes = step.saturating_mul(size_of::<T>());
    require(bytes)?;
    if held.saturating_add(bytes) < HUGE_PAGE {
        return buffer.try_reserve_exact(step).map_err(|_| Problem::OutOfMemory);
    }
    // With the allocator's header this is whole huge pages, and Linux aligns such a block on them.
    let size = (held + bytes + HEADER).next_multiple_of(HUGE_PAGE) - HEADER;
    buffer.try_reserve_exact(size / size_of::<T>() - buffer.len()).map_err(|_| Problem::OutOfMemory)?;
    #[cfg(target_os = "linux")]
    prefer_huge_pages(buffer);
    Ok(())
}

/// Faulting in a chromosome's buffer takes a quarter of the time in huge pages. A system without them ignores this.
#[cfg(target_os = "linux")]
fn prefer_huge_pages<T>(buffer: &mut Vec<T>) {
    // Advice for only a part of the allocator's mapping would split it, and it could no longer grow without a copy.
    let before = buffer.as_ptr().addr() % 4096;
    let start = buffer.as_mut_ptr().wrapping_byte_sub(before).cast();
    // SAFETY: these pages are mapped, as each holds some of the buffer, and this advice changes no content.
    unsafe { libc::madvise(start, before + buffer.capacity() * size_of::<T>(), libc::MADV_HUGEPAGE) };
}

/// Fails unless `bytes` more can be had. Small amounts are not worth asking about.
pub(super) fn require(bytes: usize) -> Result<(), Problem> {
    if bytes < CHECK_EVERY || has_room(bytes) { Ok(()) } else { Err(Problem::OutOfMemory) }
}
