//! Two files of paired reads, read as one file in which each read is followed by its mate.

use super::batch::Ids;
use super::memory::{self, Pool};
use super::tape::Sources;
use super::{Batch, Error, Problem, Reader};
use crate::Letters;
use crate::words::{counted, grouped};

/// The second file of pairs, and the reads of either file that wait for the other.
pub(super) struct Mates {
    pub reader: Reader,
    firsts: Waiting,
    seconds: Waiting,
    pairs: usize,
}

/// A batch of which the records from `next` on have not been paired.
#[derive(Default)]
struct Waiting {
    batch: Option<Batch>,
    next: usize,
}

impl Waiting {
    /// Reads a batch if none is left of the last. After the end of the file there is no batch.
    fn refill(&mut self, read: impl FnOnce() -> Result<Option<Batch>, Error>) -> Result<(), Error> {
        if self.batch.as_ref().is_none_or(|batch| self.next == batch.len()) {
            *self = Self::default();
            self.batch = read()?;
        }
        Ok(())
    }
}

impl Mates {
    pub(super) fn new(reader: Reader) -> Self {
        Self { reader, firsts: Waiting::default(), seconds: Waiting::default(), pairs: 0 }
    }

    /// The next pairs of `first` and this file. Those before a fault are returned first.
    pub(super) fn next_batch(&mut self, first: &mut Reader, pool: &Pool) -> Result<Option<Batch>, Error> {
        self.firsts.refill(|| first.next_batch())?;
        self.seconds.refill(|| self.reader.next_batch())?;
        let (firsts, seconds) = match (&self.firsts.batch, &self.seconds.batch) {
            (Some(firsts), Some(seconds)) => (firsts, seconds),
            (None, None) => return Ok(None),
            (None, Some(_)) => return Err(self.ends_early(first, &self.reader)),
            (Some(_), None) => return Err(self.ends_early(&self.reader, first)),
        };

        let mut pairs = Pairs::new(pool, firsts.has_sources() && seconds.has_sources());
        let mut count = 0;
        for (i, j) in (self.firsts.next..firsts.len()).zip(self.seconds.next..seconds.len()) {
            if !are_mates(firsts.id_bytes(i), seconds.id_bytes(j)) {
                break;
            }
            let pushed = pairs.push(firsts, i).and_then(|()| pairs.push(seconds, j));
            pushed.map_err(|problem| Error::new(first.name(), problem))?;
            count += 1;
        }
        if count == 0 {
            let (id, mate_id) = (firsts.record(self.firsts.next).id(), seconds.record(self.seconds.next).id());
            let number = grouped(self.pairs + 1);
            let sentence = format!("read {number} is {mate_id} here and {id} in {}", first.name());
            return Err(Error::new(self.reader.name(), Problem::OutOfStep(sentence)));
        }
        let batch = pairs.into_batch().starting_at(2 * self.pairs).returning_to(pool);
        self.firsts.next += count;
        self.seconds.next += count;
        self.pairs += count;
        Ok(Some(batch))
    }

    fn ends_early(&self, shorter: &Reader, longer: &Reader) -> Error {
        let sentence = format!("it ends after {}, and {} goes on", counted(self.pairs, "read", "reads"), longer.name());
        Error::new(shorter.name(), Problem::OutOfStep(sentence))
    }
}

/// Whether two ids are equal, apart from an ending that tells the two reads of a pair apart, such as `/1` and `/2`.
fn are_mates(first: &[u8], second: &[u8]) -> bool {
    first == second || stem(first).is_some_and(|stem_of_first| stem(second) == Some(stem_of_first))
}

/// An id without its ending, if it has one.
fn stem(id: &[u8]) -> Option<&[u8]> {
    match id {
        [stem @ .., b'/' | b'.' | b'_' | b'-' | b':', b'1'..=b'4' | b'F' | b'R' | b'f' | b'r']
        | [stem @ .., b'/' | b'.' | b'_' | b'-' | b':', b'R' | b'I', b'1'..=b'4'] => Some(stem),
        _ => None,
    }
}

/// A batch that is being filled with reads and their mates in turn.
struct Pairs {
    letters: Vec<u8>,
    ends: Vec<usize>,
    ids: Ids,
    sources: Option<Sources>,
}

impl Pairs {
    fn new(pool: &Pool, has_sources: bool) -> Self {
        let mut letters = pool.take();
        letters.clear();
        Self { letters, ends: Vec::new(), ids: Ids::default(), sources: has_sources.then(|| Sources::new(pool)) }
    }

    fn push(&mut self, batch: &Batch, i: usize) -> Result<(), Problem> {
        let Letters::Narrow(letters) = batch.record(i).letters() else { unreachable!("a sequence is ASCII") };
        memory::reserve(&mut self.letters, letters.len() + 1)?;
        self.letters.extend_from_slice(letters);
        self.ends.push(self.letters.len());
        self.letters.push(b'\n');
        self.ids.bytes.extend_from_slice(batch.id_bytes(i));
        self.ids.ends.push(self.ids.bytes.len());
        match (&mut self.sources, batch.source(i)) {
            (Some(sources), Some(source)) => sources.push(source),
            _ => Ok(()),
        }
    }

    fn into_batch(mut self) -> Batch {
        self.letters.pop();
        Batch::sequences(self.letters, self.ends, self.ids).with_sources(self.sources).in_pairs()
    }
}
