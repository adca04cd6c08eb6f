//! FASTA, FASTQ and GenBank.
//!
//! The parsers stream: a chromosome on one line takes no more memory than a wrapped one.

use std::io::BufRead;
use std::mem::take;
use std::ops::Range;

use super::batch::Ids;
use super::encoding::LineEnds;
use super::memory::{self, BATCH_BYTES, Pool};
use super::source::Source;
use super::{Batch, Format, MAX_RECORD, Problem, residues, unicode};
use crate::message::Cause;
use crate::nucleotides;

mod fasta;
mod fastq;
mod genbank;
mod short;

/// A run of letters that has come this far is likely to go on for long enough to pay for starting threads.
const LONG_RUN: usize = 512 << 10;

/// What the three parsers share: the batch being built, whose last record is open.
pub(super) struct Sequences {
    pub source: Source<LineEnds>,
    format: Format,
    live: bool,
    letters: Vec<u8>,
    ends: Vec<usize>,
    ids: Ids,
    /// If there is a tape, where each record lies on it.
    spans: Vec<Range<usize>>,
    /// Where the open record starts on the tape.
    span_start: usize,
    may_have_u: bool,
    /// The id of the open record.
    id: Vec<u8>,
    /// How many letters in a row make it worth reading on with several threads.
    long_run: usize,
    failure: Option<Problem>,
    /// After a fault, a format in which it would be none.
    pub readable_as: Option<Format>,
    notes: Vec<Cause>,
}

impl Sequences {
    pub(super) fn new(source: Source<LineEnds>, format: Format, live: bool) -> Self {
        let (letters, ends, ids, id, notes) = Default::default();
        Self {
            source,
            format,
            live,
            letters,
            ends,
            ids,
            spans: Vec::new(),
            span_start: 0,
            may_have_u: false,
            id,
            long_run: LONG_RUN,
            failure: None,
            readable_as: None,
            notes,
        }
    }

    /// The id of the record being read, if its header has been seen.
    pub(super) fn open_id(&self) -> Option<String> {
        (!self.id.is_empty()).then(|| unicode::decode(&self.id).chars().take(80).collect())
    }

    /// What the user should know about the records since the last call.
    pub(super) fn take_notes(&mut self) -> Vec<Cause> {
        take(&mut self.notes)
    }

    /// The next records. Those before a fault are returned first, and the fault by the next call.
    pub(super) fn next_batch(&mut self, pool: &Pool) -> Result<Option<Batch>, Problem> {
        if let Some(problem) = self.failure.take() {
            return Err(problem);
        }
        self.letters = pool.take();
        self.letters.clear();
        while !self.is_full() {
            match self.record() {
                Ok(true) if !self.live || self.next_has_arrived() => {}
                Ok(_) => break,
                Err(problem) if self.ends.is_empty() => return Err(problem),
                Err(problem) => {
                    self.failure = Some(problem);
                    break;
                }
            }
        }
        let Some(&end) = self.ends.last() else {
            pool.give(take(&mut self.letters));
            return Ok(None);
        };
        self.letters.truncate(end);
        let batch = Batch::sequences(take(&mut self.letters), take(&mut self.ends), take(&mut self.ids));
        let sources = self.source.inner.tape.as_mut().map(|tape| tape.cut(take(&mut self.spans)));
        Ok(Some(batch.with_sources(sources).returning_to(pool)))
    }

    fn is_full(&self) -> bool {
        // Descriptions and annotation can be far longer than their sequences.
        let taped = self.spans.last().map_or(0, |span| span.end);
        self.letters.len() + self.ids.bytes.len() + 16 * self.ends.len() >= BATCH_BYTES || taped >= 4 * BATCH_BYTES
    }

    /// Where the next byte is on the tape, if there is one.
    fn tape_position(&self) -> Option<usize> {
        self.source.inner.tape.as_ref().map(|tape| tape.len() - self.source.data().len())
    }

    /// Whether another record can be read without waiting. If not, a live pipe's records are handed over now.
    fn next_has_arrived(&self) -> bool {
        let data = self.source.data();
        match self.format {
            Format::Fasta => memchr::memrchr(b'>', data).is_some_and(|at| at > 0 && data[at - 1] == b'\n'),
            Format::Fastq => memchr::memrchr_iter(b'\n', data).nth(3).is_some(),
            _ => memchr::memmem::rfind(data, b"\n//\n").is_some(),
        }
    }

    /// Adds one record or more to the batch, unless the file has ended.
    fn record(&mut self) -> Result<bool, Problem> {
        self.id.clear();
        let found = match self.format {
            Format::Fasta => self.fasta()?,
            Format::Fastq => self.fastq()?,
            _ => self.genbank()?,
        };
        if found {
            let start = self.open_start();
            let letters = &mut self.letters[start..];
            let has_u = take(&mut self.may_have_u) && letters.contains(&b'U');
            if has_u && nucleotides::are_nucleotides(letters) {
                letters.iter_mut().for_each(|letter| *letter = nucleotides::as_dna(*letter));
            } else if has_u {
                self.note(Cause::ProteinWithU);
            }
            memory::reserve(&mut self.letters, 1)?;
            self.ends.push(self.letters.len());
            self.letters.push(b'\n');
            self.ids.bytes.extend_from_slice(&self.id);
            self.ids.ends.push(self.ids.bytes.len());
            self.spans.extend(self.tape_position().map(|end| self.span_start..end));
            self.short_records()?;
        }
        Ok(found)
    }

    fn open_start(&self) -> usize {
        self.ends.last().map_or(0, |end| end + 1)
    }

    fn open_len(&self) -> usize {
        self.letters.len() - self.open_start()
    }

    /// Reads a line that begins with a one-byte mark, and takes its first word as the id.
    fn header(&mut self) -> Result<(), Problem> {
        self.source.consume(1);
        let line = self.source.line()?.unwrap_or_default().trim_ascii_start();
        self.id.extend_from_slice(&line[..memchr::memchr2(b' ', b'\t', line).unwrap_or(line.len())]);
        Ok(())
    }

    /// Adds letters to the open record, and returns the first byte that is neither a letter nor blank, unconsumed.
    #[inline]
    fn letters_until_other(&mut self) -> Result<Option<u8>, Problem> {
        let mut start = self.letters.len();
        loop {
            let data = self.source.fill_buf()?;
            if data.is_empty() {
                return Ok(None);
            }
            memory::reserve(&mut self.letters, data.len())?;
            let copied = residues::append(data, &mut self.letters);
            let other = data.get(copied.read).copied();
            self.source.consume(copied.read);
            self.may_have_u |= copied.may_have_u;
            if self.open_len() as u64 > MAX_RECORD {
                return Err(Problem::TooLong { what: "the sequence", limit: MAX_RECORD, unit: "letters" });
            }
            if other.is_some() {
                return Ok(other);
            }
            if self.letters.len() - start >= self.long_run {
                self.letters_in_parallel()?;
                start = self.letters.len();
            }
        }
    }

    #[cold]
    fn letters_in_parallel(&mut self) -> Result<(), Problem> {
        let Some(file) = self.source.inner.drained_file() else { return Ok(()) };
        let (before, most) = (self.letters.len(), MAX_RECORD - self.open_len() as u64);
        self.may_have_u |= file.append_letters(&mut self.letters, most)?;
        // After one long record the next is likely to be long too, and after ragged lines more are likely.
        self.long_run = match self.letters.len() - before {
            0 => self.long_run.saturating_mul(2).max(LONG_RUN),
            1..LONG_RUN => LONG_RUN,
            _ => LONG_RUN / 4,
        };
        Ok(())
    }

    /// Consumes a byte within a sequence that is no letter: a gap or stop, a position number, or unusual white space.
    fn other(&mut self, byte: u8) -> Result<(), Problem> {
        if byte.is_ascii_digit() && self.format != Format::Genbank {
            self.note(Cause::DigitsInSequence);
        } else if byte.is_ascii_punctuation() {
            self.letters.push(byte);
        } else if !byte.is_ascii_digit() {
            return self.unusual_space(byte);
        }
        self.source.consume(1);
        Ok(())
    }

    fn unusual_space(&mut self, byte: u8) -> Result<(), Problem> {
        // Tabs and page breaks, the end mark of DOS, and the spaces that come along from web pages and documents.
        let spaces = ["\t", "\x0b", "\x0c", "\x1a", "\u{a0}", "\u{2009}", "\u{200b}", "\u{202f}", "\u{feff}"];
        for space in spaces.map(str::as_bytes).into_iter().chain([&b"\xa0"[..]]) {
            if self.source.starts_with(space)? {
                self.source.consume(space.len());
                return Ok(());
            }
        }
        let data = self.source.data();
        let letter = unicode::characters(&data[..data.len().min(4)]).next().unwrap_or(byte.into());
        let place = self.open_len() + 1;
        self.readable_as = Some(Format::Lines);
        Err(Problem::Malformed(format!("letter {place} is {letter:?}, which no sequence has")))
    }

    /// Skips blank lines and comments, and returns the byte after them, unconsumed. A record starts there.
    #[inline]
    fn skip_to_content(&mut self) -> Result<Option<u8>, Problem> {
        loop {
            match self.source.peek()? {
                Some(b';' | b'#') => _ = self.source.line()?,
                Some(b'\n' | b' ') => self.source.consume(1),
                Some(byte) if !byte.is_ascii_graphic() => self.unusual_space(byte)?,
                byte => {
                    self.span_start = self.tape_position().unwrap_or(0);
                    return Ok(byte);
                }
            }
        }
    }

    fn note(&mut self, note: Cause) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
