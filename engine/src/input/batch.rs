//! Whole records, end to end in one buffer.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::memory::{BATCH_BYTES, Pool};
use super::page::PageLines;
use super::tape::Sources;
use super::{Kind, unicode};
use crate::Letters;
use crate::letters::LetterBuf;
use crate::sorted::count_below;

/// One or more consecutive records of a file. Dropping a batch hands its buffer back to its reader.
#[derive(Debug)]
pub struct Batch {
    /// The records with `\n` between them, and none after the last.
    store: Store,
    len: usize,
    /// Where each record ends. Lines are not listed until that is needed, or in a page until it pays.
    ends: OnceLock<Vec<usize>>,
    /// Sequences have ids; lines go by number.
    ids: Option<Ids>,
    sources: Option<Sources>,
    /// Whether each record with an even index is followed by its mate.
    is_paired: bool,
    first_record: usize,
    pool: Option<Pool>,
}

#[derive(Debug)]
enum Store {
    Own(LetterBuf),
    /// Lines of ASCII, left where they were read.
    Shared(PageLines),
}

/// The ids of a batch's sequences, as the file spells them.
#[derive(Debug, Default)]
pub(super) struct Ids {
    pub bytes: Vec<u8>,
    pub ends: Vec<usize>,
}

impl Batch {
    fn new(letters: LetterBuf, ends: Vec<usize>, ids: Option<Ids>) -> Self {
        Self::of(Store::Own(letters), ends.len(), ends.into(), ids)
    }

    fn of(store: Store, len: usize, ends: OnceLock<Vec<usize>>, ids: Option<Ids>) -> Self {
        Self { store, len, ends, ids, sources: None, is_paired: false, first_record: 0, pool: None }
    }

    pub(super) fn sequences(letters: Vec<u8>, ends: Vec<usize>, ids: Ids) -> Self {
        Self::new(LetterBuf::Narrow(letters), ends, Some(ids))
    }

    pub(super) fn lines(letters: LetterBuf, count: usize) -> Self {
        Self::of(Store::Own(letters), count, OnceLock::new(), None)
    }

    pub(super) fn page_lines(page_lines: PageLines) -> Self {
        let len = page_lines.len();
        Self::of(Store::Shared(page_lines), len, OnceLock::new(), None)
    }

    pub(super) fn raw(letters: LetterBuf) -> Self {
        let ends = vec![letters.letters().len()];
        Self::new(letters, ends, None)
    }

    pub(crate) fn starting_at(mut self, first_record: usize) -> Self {
        self.first_record = first_record;
        self
    }

    pub(super) fn with_sources(mut self, sources: Option<Sources>) -> Self {
        self.sources = sources;
        self
    }

    pub(super) fn in_pairs(mut self) -> Self {
        self.is_paired = true;
        self
    }

    pub(super) fn returning_to(mut self, pool: &Pool) -> Self {
        self.pool = Some(pool.clone());
        self
    }

    /// Gives up spare capacity and the tie to the reader, for a batch that is kept. Returns the bytes that it holds.
    pub(super) fn keep(&mut self) -> usize {
        self.pool = None;
        self.ends();
        self.ends.get_mut().into_iter().for_each(Vec::shrink_to_fit);
        let mut own = match &mut self.store {
            Store::Own(letters) => std::mem::take(letters),
            Store::Shared(page_lines) => LetterBuf::Narrow(page_lines.take_bytes()),
        };
        let letters = match &mut own {
            LetterBuf::Narrow(letters) => {
                letters.shrink_to_fit();
                letters.len()
            }
            LetterBuf::Wide(letters) => {
                letters.shrink_to_fit();
                size_of_val(letters.as_slice())
            }
        };
        self.store = Store::Own(own);
        let ids = self.ids.as_ref().map_or(0, |ids| ids.bytes.len() + 8 * self.len());
        letters + self.len() * size_of::<usize>() + ids + self.sources.as_ref().map_or(0, Sources::size)
    }

    /// Whether the records are sequences or text.
    pub fn kind(&self) -> Kind {
        if self.ids.is_some() { Kind::Sequence } else { Kind::Text }
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no records. A reader yields no such batch.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The 0-based index in the file of the first record.
    pub fn first_record(&self) -> usize {
        self.first_record
    }

    /// The number of letters in all the records together.
    pub fn letter_count(&self) -> usize {
        self.letters().len() + 1 - self.len()
    }

    /// The number of letters in the records of this batch that come before record `i`. It takes constant time.
    ///
    /// # Panics
    /// If `i` is not below [`len`](Self::len).
    pub fn letters_before(&self, i: usize) -> usize {
        bounds(self.ends(), i).start - i
    }

    /// Record `i` of this batch.
    ///
    /// # Panics
    /// If `i` is not below [`len`](Self::len).
    pub fn record(&self, i: usize) -> Record<'_> {
        let (id, letters) = (self.id_bytes(i), self.letters().slice(self.bounds(i)));
        Record { id, index: self.first_record + i, kind: self.kind(), letters }
    }

    /// Record `i` as it was written, if the reader [keeps that](super::Reader::keep_sources): with its header, case,
    /// wrapping, qualities and line ends. Compression and a byte-order mark are gone, and UTF-16 has become UTF-8.
    ///
    /// # Panics
    /// May panic if `i` is not below [`len`](Self::len).
    #[inline]
    pub fn source(&self, i: usize) -> Option<&[u8]> {
        self.sources.as_ref().map(|sources| sources.get(i))
    }

    pub(super) fn has_sources(&self) -> bool {
        self.sources.is_some()
    }

    /// Whether the records are [pairs](super::Reader::pair_with).
    pub(crate) fn is_paired(&self) -> bool {
        self.is_paired
    }

    /// The id of record `i` as the file spells it. A line has none.
    pub(super) fn id_bytes(&self, i: usize) -> &[u8] {
        self.ids.as_ref().map_or(&[], |ids| {
            let start = i.checked_sub(1).map_or(0, |previous| ids.ends[previous]);
            &ids.bytes[start..ids.ends[i]]
        })
    }

    /// The records in order.
    pub fn records(&self) -> impl ExactSizeIterator<Item = Record<'_>> {
        (0..self.len()).map(|i| self.record(i))
    }

    /// All the records, with `\n` between them. A raw record may itself contain `\n`, but is alone in its batch.
    #[inline]
    pub(crate) fn letters(&self) -> Letters<'_> {
        match &self.store {
            Store::Own(letters) => letters.letters(),
            Store::Shared(page_lines) => Letters::Narrow(page_lines.bytes()),
        }
    }

    /// Where record `i` lies in [`letters`](Self::letters).
    #[inline]
    pub(crate) fn bounds(&self, i: usize) -> Range<usize> {
        self.unlisted().map_or_else(|| bounds(self.ends(), i), |page_lines| page_lines.bounds(i))
    }

    /// The record that holds `position`. The `\n` after a record counts as that record's.
    #[inline]
    pub(crate) fn locate(&self, position: usize) -> usize {
        match self.unlisted() {
            Some(page_lines) => page_lines.locate(position),
            None => count_below(self.ends(), self.letters().len() + 1, position, |&end| end).min(self.len - 1),
        }
    }

    /// The lines in their page, if a record should be looked up there and not in the list.
    #[inline]
    fn unlisted(&self) -> Option<&PageLines> {
        match &self.store {
            Store::Shared(page_lines) if self.ends.get().is_none() && !page_lines.is_worth_listing() => {
                Some(page_lines)
            }
            _ => None,
        }
    }

    /// Where each record ends.
    #[inline]
    pub(super) fn ends(&self) -> &[usize] {
        self.ends.get_or_init(|| line_ends(self.letters()))
    }
}

#[inline]
fn bounds(ends: &[usize], i: usize) -> Range<usize> {
    i.checked_sub(1).map_or(0, |previous| ends[previous] + 1)..ends[i]
}

fn line_ends(letters: Letters) -> Vec<usize> {
    let mut ends = match letters {
        Letters::Narrow(letters) => dispatch!(Level::new(), simd => line_feeds(simd, letters)),
        Letters::Wide(letters) => {
            let marks = Vec::from_iter(letters.iter().map(|&letter| if letter == '\n' { b'\n' } else { 0 }));
            return line_ends(Letters::Narrow(&marks));
        }
    };
    ends.push(letters.len());
    ends
}

/// Where each `\n` is. A block's first is stored whether it has one or not, since no processor could predict that.
#[inline(always)]
fn line_feeds<S: Simd>(simd: S, bytes: &[u8]) -> Vec<usize> {
    const STRETCH: usize = 1024;
    let (mut ends, mut found) = (Vec::with_capacity(bytes.len().min(BATCH_BYTES) / 64), [0; STRETCH]);
    let (stretches, rest) = bytes.as_chunks::<STRETCH>();
    for (index, stretch) in stretches.iter().enumerate() {
        let mut count = 0;
        for at in (0..STRETCH).step_by(64) {
            let mut breaks = u8x64::from_slice(simd, &stretch[at..at + 64]).simd_eq(b'\n').to_bitmask();
            let (mut next, total) = (count, count + breaks.count_ones() as usize);
            loop {
                found[next % STRETCH] = index * STRETCH + at + breaks.trailing_zeros() as usize;
                (breaks, next) = (breaks & breaks.wrapping_sub(1), next + 1);
                if breaks == 0 {
                    break;
                }
            }
            count = total;
        }
        ends.extend_from_slice(&found[..count]);
    }
    ends.extend(memchr::memchr_iter(b'\n', rest).map(|at| bytes.len() - rest.len() + at));
    ends
}

impl Drop for Batch {
    fn drop(&mut self) {
        if let (Some(pool), Store::Own(LetterBuf::Narrow(letters))) = (&self.pool, &mut self.store) {
            pool.give(std::mem::take(letters));
        }
    }
}

/// A sequence, a line of text, or a whole raw file. A hit stays inside one.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    id: &'a [u8],
    index: usize,
    kind: Kind,
    letters: Letters<'a>,
}

impl<'a> Record<'a> {
    /// A batch of this record alone.
    pub(crate) fn to_batch(self) -> Batch {
        let mut batch = Batch::raw(self.letters.into()).starting_at(self.index);
        batch.ids = (self.kind == Kind::Sequence).then(|| Ids { bytes: self.id.to_vec(), ends: vec![self.id.len()] });
        batch
    }

    /// A sequence's id, up to the first space. For a line, or a sequence without an id, its 1-based number.
    pub fn id(&self) -> Cow<'a, str> {
        if self.id.is_empty() { (self.index + 1).to_string().into() } else { unicode::decode(self.id) }
    }

    /// The 0-based index in the file.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether this is a sequence or text.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The normalised letters.
    pub fn letters(&self) -> Letters<'a> {
        self.letters
    }
}
