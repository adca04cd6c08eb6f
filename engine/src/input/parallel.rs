//! A long sequence, read by several threads.
//!
//! Reading takes longer than most searches, so a second core helps little unless it reads too. Long sequences are
//! nearly always wrapped at one width, and then the place of every letter is known before the letters in front of it
//! have been read. Each thread reads pieces of the file straight into their places. The first piece that holds
//! anything else ends this, and the parser goes on from its start.

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::file::SharedFile;
use super::{Problem, memory, residues};

/// The bytes in a piece, at most.
const PIECE: usize = 128 << 10;

/// Threads are started only if the sequence seems to go on for this many pieces.
const FEWEST_PIECES: usize = 16;

/// More threads than this only wait for memory.
const MOST_THREADS: usize = 8;

/// Memory is set aside for no more pieces than this on a guess.
const FURTHEST_GUESS: usize = 256;

/// Whole lines, which have as many letters wherever they begin.
#[derive(Clone, Copy)]
struct Piece {
    bytes: usize,
    letters: usize,
}

impl SharedFile {
    /// Appends pieces to `out` until one is irregular or more than `most` letters are added, and moves the
    /// parser past them. Returns whether they may have a U.
    pub(super) fn append_letters(&self, out: &mut Vec<u8>, most: u64) -> Result<bool, Problem> {
        let threads = rayon::current_num_threads().min(MOST_THREADS);
        if threads == 1 {
            return Ok(false);
        }
        let before = out.len();
        let Some(piece) = self.measure(self.position()) else { return Ok(false) };
        let mut expected = self.pieces_ahead(self.position(), piece);
        if expected < FEWEST_PIECES {
            return Ok(false);
        }
        // Each time that the buffer is full, the threads have to be started anew.
        memory::reserve(out, (expected + 1) * piece.letters)?;
        let may_have_u = AtomicBool::new(false);
        while (out.len() - before) as u64 <= most {
            memory::reserve(out, piece.letters)?;
            let (done, room) = (out.len() / piece.letters, out.spare_capacity_mut());
            let fit = room.len() / piece.letters;
            let round = Round {
                file: self,
                offset: self.position(),
                piece,
                done,
                expected: std::mem::take(&mut expected),
                threads,
                rest: Mutex::new((0, &mut room[..fit * piece.letters])),
                regular: fit.into(),
                may_have_u: &may_have_u,
            };
            thread::scope(|scope| {
                // If the system has no more threads to give, the others do the work.
                (1..threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, || round.work()));
                round.work();
            });
            let regular = round.regular.into_inner();
            // SAFETY: every piece before the first irregular one was claimed, and the kernel filled all of its place.
            unsafe { out.set_len(out.len() + regular * piece.letters) };
            self.move_to(self.position() + (regular * piece.bytes) as u64);
            if regular < fit {
                break;
            }
        }
        Ok(may_have_u.into_inner())
    }

    /// A guess at a place shortly before the end of the sequence that `from` lies in, from a few short reads.
    pub(super) fn near_end_of_sequence(&self, from: u64) -> Option<u64> {
        let piece = self.measure(from)?;
        Some(from + (self.pieces_ahead(from, piece) * piece.bytes) as u64)
    }

    /// The piece that the next whole line suggests. Without a line end in sight, there are none.
    fn measure(&self, from: u64) -> Option<Piece> {
        let mut sample = [0; 4096];
        self.read_at(&mut sample, from).ok()?;
        let line = sample.split_inclusive(|&byte| byte == b'\n').nth(1).unwrap_or(b"A");
        let (lines, letters) = (PIECE / line.len(), line.iter().filter(|byte| byte.is_ascii_alphabetic()).count());
        (letters > 0).then_some(Piece { bytes: lines * line.len(), letters: lines * letters })
    }

    /// A guess at how many pieces are left of the sequence, up to [`FURTHEST_GUESS`]. The pieces of one sequence all
    /// have their first line end at one place, and after a header that is unlikely.
    fn pieces_ahead(&self, from: u64, piece: Piece) -> usize {
        let line_end = |index: usize| {
            let mut sample = [0; 512];
            let count = self.read_at(&mut sample, from + (index * piece.bytes) as u64).ok()?;
            (count == sample.len()).then(|| memchr::memchr(b'\n', &sample))
        };
        let (first, mut inside, mut outside) = (line_end(0), 0, FURTHEST_GUESS);
        while first.is_some() && outside - inside > 1 {
            let index = (2 * inside + 1).min(inside.midpoint(outside));
            if line_end(index) == first { inside = index } else { outside = index }
        }
        inside
    }
}

/// The pieces that fit the buffer as it is.
struct Round<'a> {
    file: &'a SharedFile,
    offset: u64,
    piece: Piece,
    /// About how many pieces the buffer holds already.
    done: usize,
    /// About how many of these pieces belong to the sequence, as far as that is known.
    expected: usize,
    threads: usize,
    /// The first piece that no thread has claimed, and the places from there on.
    rest: Mutex<(usize, &'a mut [MaybeUninit<u8>])>,
    /// The first piece that is known to be irregular, or else their number.
    regular: AtomicUsize,
    may_have_u: &'a AtomicBool,
}

impl<'a> Round<'a> {
    fn work(&self) {
        let (Piece { bytes, letters }, mut buffer) = (self.piece, vec![0; self.piece.bytes]);
        while let Some((first, places)) = self.claim() {
            for (index, place) in (first..).zip(places.chunks_exact_mut(letters)) {
                if index > self.regular.load(Relaxed) {
                    return;
                }
                // A failed read counts as irregular. The parser meets the fault again, and reports it.
                let read = self.file.read_at(&mut buffer, self.offset + (index * bytes) as u64);
                match read.map(|count| residues::copy(&buffer[..count], place)) {
                    Ok(copied) if (copied.read, copied.written) == (bytes, letters) => {
                        self.may_have_u.fetch_or(copied.may_have_u, Relaxed);
                    }
                    _ => _ = self.regular.fetch_min(index, Relaxed),
                }
            }
        }
    }

    /// Claims are as large as the sequence's known length allows, so that two threads seldom fault in the same huge
    /// page, and they shrink at the end.
    fn claim(&self) -> Option<(usize, &'a mut [MaybeUninit<u8>])> {
        let (next, places) = &mut *self.rest.lock().unwrap_or_else(PoisonError::into_inner);
        let share = (self.expected.saturating_sub(*next) / self.threads).min(16);
        let count = ((self.done + *next) / 16).max(share).min(places.len() / self.piece.letters / 3).clamp(1, 64);
        *next += count;
        Some((*next - count, places.split_off_mut(..count * self.piece.letters)?))
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use crate::input::{Document, Format, Reader};
    use crate::testing;

    #[test]
    fn several_threads_read_what_one_does() {
        let mut rng = testing::rng(1);
        let bases = testing::random(&mut rng, b"ACGTacgtN", 3_500_000);
        let wrap = |width, end: &[u8]| bases.chunks(width).flat_map(|line| [line, end]).collect::<Vec<_>>().concat();
        let spoil = |with: &[u8]| {
            let mut lines = wrap(70, b"\n");
            lines.splice(1_500_000..1_500_001, with.iter().copied());
            lines
        };
        let records = [wrap(80, b"\n"), wrap(60, b"\r\n"), wrap(usize::MAX, b"\n"), wrap(5000, b"\n"), wrap(61, b"\r")];
        let spoilt = [&b"u"[..], b"", b"AC", b"-", b"\n;note\n", b"\n>inner\n"].map(spoil);
        let bytes: Vec<u8> =
            records.iter().chain(&spoilt).flat_map(|record| [&b">r\n"[..], record]).collect::<Vec<_>>().concat();
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&bytes).unwrap();

        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let reader = Reader::open(file.path(), Format::Fasta).unwrap();
        let (progress, size) = (reader.progress().clone(), bytes.len() as u64);
        let together = pool.install(|| Document::load(reader, |_| std::ops::ControlFlow::Continue(()))).unwrap();
        let alone = Document::from_bytes("alone", bytes, Format::Fasta).unwrap();
        assert_eq!((together.len(), progress.bytes()), (12, size));
        assert!(together.records().map(|record| record.letters()).eq(alone.records().map(|record| record.letters())));
    }
}
