//! A large regular file, which several threads can read at once.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::memory::BATCH_BYTES;

pub(super) struct SharedFile {
    file: File,
    /// The offset of the next byte for [`InOrder`].
    position: AtomicU64,
    /// Where the reading began, which for standard input need not be 0.
    origin: u64,
    /// The count of bytes consumed, for progress.
    consumed: Arc<AtomicU64>,
}

impl SharedFile {
    /// Gives the file back if it is not worth sharing, or the system cannot read at an offset.
    pub(super) fn new(mut file: File, size: u64, consumed: &Arc<AtomicU64>) -> Result<Arc<Self>, File> {
        let is_large = cfg!(unix) && size > 2 * BATCH_BYTES as u64;
        let Some(origin) = is_large.then(|| file.stream_position().ok()).flatten() else { return Err(file) };
        Ok(Arc::new(Self { file, position: origin.into(), origin, consumed: Arc::clone(consumed) }))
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
        return std::os::unix::fs::FileExt::read_at(&self.file, out, offset);
        #[cfg(not(unix))]
        Err(io::Error::other(format!("cannot read {} bytes at {offset} of {:?}", out.len(), self.file)))
    }
}

/// The file from its position on.
pub(super) struct InOrder(pub Arc<SharedFile>);

impl Read for InOrder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let position = self.0.position();
        self.0.read_at(out, position).inspect(|&count| self.0.move_to(position + count as u64))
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
