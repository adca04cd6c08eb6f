//! Files that may change while they are read, and large ones that several threads read at once.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Problem;
use super::memory::BATCH_BYTES;
use crate::words::grouped;

/// A file that must not end sooner than its size promised, as a log does that is emptied to be rotated.
pub(super) struct OpenFile {
    pub file: File,
    /// Its size when it was opened, or 0 if it has none.
    pub size: u64,
}

impl OpenFile {
    /// Fails if the end that was met at `position` was not there before.
    fn check_end(&self, position: u64) -> io::Result<()> {
        // The kernel's own files never reach the size that they claim, but that size does not change.
        if position >= self.size || self.file.metadata()?.len() == self.size {
            return Ok(());
        }
        let (size, position) = (grouped(self.size), grouped(position));
        Err(Problem::Truncated(format!("it had {size} bytes, and shrank after {position} were read")).into())
    }
}

impl Read for OpenFile {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(out)?;
        if count == 0 && !out.is_empty() && self.size > 0 {
            let position = self.file.stream_position()?;
            self.check_end(position)?;
        }
        Ok(count)
    }
}

pub(super) struct SharedFile {
    file: OpenFile,
    /// The offset of the next byte for [`InOrder`].
    position: AtomicU64,
    /// Where the reading began, which for standard input need not be 0.
    origin: u64,
    /// The count of bytes consumed, for progress.
    consumed: Arc<AtomicU64>,
}

impl SharedFile {
    /// Gives the file back if it is not worth sharing, or the system cannot read at an offset.
    pub(super) fn new(mut file: OpenFile, consumed: &Arc<AtomicU64>) -> Result<Arc<Self>, OpenFile> {
        let is_large = cfg!(unix) && file.size > 2 * BATCH_BYTES as u64;
        let Some(origin) = is_large.then(|| file.file.stream_position().ok()).flatten() else { return Err(file) };
        Ok(Arc::new(Self { file, position: origin.into(), origin, consumed: Arc::clone(consumed) }))
    }

    pub(super) fn size(&self) -> u64 {
        self.file.size
    }

    pub(super) fn position(&self) -> u64 {
        self.position.load(Relaxed)
    }

    /// Says that all before `position` has been dealt with, and nothing after it.
    pub(super) fn move_to(&self, position: u64) {
        self.position.store(position, Relaxed);
        self.consumed.fetch_max(position - self.origin, Relaxed);
    }

    pub(super) fn read_at(&self, out: &mut [u8], offset: u64) -> io::Result<usize> {
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(&self.file.file, out, offset);
        #[cfg(not(unix))]
        Err(io::Error::other(format!("cannot read {} bytes at {offset} of {:?}", out.len(), self.file.file)))
    }
}

/// The file from its position on.
pub(super) struct InOrder(pub Arc<SharedFile>);

impl Read for InOrder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let position = self.0.position();
        let count = self.0.read_at(out, position)?;
        if count == 0 && !out.is_empty() {
            self.0.file.check_end(position)?;
        }
        self.0.move_to(position + count as u64);
        Ok(count)
    }
}

/// A range of the file. It is an error if the file has become too short for it.
pub(super) struct Part(pub Arc<SharedFile>, pub Range<u64>);

impl Read for Part {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Self(file, range) = self;
        let wanted = (range.end - range.start).min(out.len() as u64) as usize;
        let count = if wanted == 0 { 0 } else { file.read_at(&mut out[..wanted], range.start)? };
        range.start += count as u64;
        if count == 0 && wanted > 0 { Err(io::ErrorKind::UnexpectedEof.into()) } else { Ok(count) }
    }
}
