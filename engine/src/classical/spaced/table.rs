//! The keys of one shape, and the look-up of that shape at every position of a text.
//!
//! Whether a position finds an entry cannot be predicted. So the look-up runs in stages over a block of positions, each a
//! plain loop that the compiler turns into vectors, or in which the processor waits for many cache misses at once.

use std::ops::Range;

use super::layout::Key;
use super::packed::{BLOCK, MARGIN, Segment, Window};

/// With this many slots for each entry, few positions get past the bit set by a collision.
pub(super) const SLOTS_AN_ENTRY: usize = 32;

/// A segment, where in it the key begins, and whether another entry of the same slot follows.
#[derive(Clone, Copy, Default)]
struct Entry(u32);

impl Entry {
    fn new(segment: usize, offset: usize) -> Self {
        Self((segment << 6 | offset << 1 | 1) as u32)
    }

    fn segment(self) -> usize {
        self.0 as usize >> 6
    }

    fn offset(self) -> usize {
        self.0 as usize >> 1 & 31
    }

    fn followers(self) -> u32 {
        self.0 & 1
    }
}

/// As many as an [`Entry`] can tell apart.
pub(super) const MOST_SEGMENTS: usize = 1 << 26;

pub(super) struct Table {
    shape: Vec<Range<usize>>,
    /// A key's slot is the top bits of its product with this.
    multiplier: u32,
    shift: u32,
    /// One bit for each slot, set if it has an entry.
    present: Vec<u32>,
    /// How many bits are set before each word.
    ranks: Vec<u32>,
    /// For each slot that is present, where its entries begin.
    firsts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Table {
    /// `keys` have one shape. Returns `None` if the entries are too many to number.
    #[inline(always)]
    pub(super) fn new(keys: &[Key], segments: &[Segment]) -> Option<Self> {
        let mut all = Vec::with_capacity(keys.len() * segments.len());
        for (index, segment) in segments.iter().enumerate() {
            for Key { blocks, .. } in keys {
                segment.for_each_key(blocks, |key| all.push((key, Entry::new(index, blocks[0].start))));
            }
        }
        u32::try_from(all.len()).ok()?;

        let shape = keys[0].shape.clone();
        let key_bits = 2 * shape.iter().map(Range::len).sum::<usize>() as u32;
        let bits = (SLOTS_AN_ENTRY * all.len()).next_power_of_two().ilog2().max(16).min(key_bits);
        let shift = u32::BITS - bits;
        let multiplier = if bits == key_bits { 1 << shift } else { 0x9e37_79b1 };
        let mut present = vec![0u32; 1 << bits.saturating_sub(5)];
        for (key, _) in &mut all {
            *key = key.wrapping_mul(multiplier) >> shift;
            present[*key as usize / 32] |= 1 << (*key % 32);
        }
        let (mut ranks, mut slots) = (vec![0; present.len()], 0);
        for (rank, word) in ranks.iter_mut().zip(&present) {
            (*rank, slots) = (slots, slots + word.count_ones());
        }

        let (firsts, entries) = (vec![0; slots as usize], vec![Entry::default(); all.len()]);
        let mut table = Self { shape, multiplier, shift, present, ranks, firsts, entries };
        for (slot, _) in &mut all {
            *slot = table.rank(*slot, table.present[*slot as usize / 32]) as u32;
            table.firsts[*slot as usize] += 1;
        }
        // Each slot is filled from its end, which leaves its start in `firsts`.
        let mut end = 0;
        for first in &mut table.firsts {
            end += *first;
            *first = end;
        }
        for (rank, entry) in all {
            table.firsts[rank as usize] -= 1;
            table.entries[table.firsts[rank as usize] as usize] = entry;
        }
        for &next in table.firsts.iter().skip(1).chain((end > 0).then_some(&end)) {
            table.entries[next as usize - 1].0 &= !1;
        }
        Some(table)
    }

    /// How many slots before this one are present, given its word of `present`.
    #[inline(always)]
    fn rank(&self, slot: u32, word: u32) -> usize {
        (self.ranks[slot as usize / 32] + (word & !(u32::MAX << (slot % 32))).count_ones()) as usize
    }

    /// Calls `visit` with each segment that may have a key at one of the first `length` positions of a block, and with
    /// where in the window the segment would then begin. Returns the number of calls.
    #[inline(always)]
    pub(super) fn look_up(
        &self,
        window: &Window,
        length: usize,
        work: &mut Workspace,
        mut visit: impl FnMut(usize, usize),
    ) -> usize {
        let Workspace { slots, words, open, next, entries } = work;
        let slots = &mut slots[..length.next_multiple_of(32)];
        self.hash(window, slots);
        let Some(last) = self.present.len().checked_sub(1) else { return 0 };
        for (word, &slot) in words.iter_mut().zip(&*slots) {
            *word = self.present[(slot as usize / 32) & last];
        }
        let mut count = list_present(slots, words, open);
        for (next, &at) in next.iter_mut().zip(&open[..count]) {
            *next = self.firsts[self.rank(slots[at as usize], words[at as usize])];
        }
        let mut calls = 0;
        while count > 0 {
            for (entry, &next) in entries.iter_mut().zip(&next[..count]) {
                *entry = self.entries[next as usize];
            }
            for (entry, &index) in entries.iter().zip(&open[..count]) {
                visit(entry.segment(), MARGIN + index as usize - entry.offset());
            }
            calls += count;
            for at in 0..std::mem::take(&mut count) {
                (open[count % BLOCK], next[count % BLOCK]) = (open[at % BLOCK], next[at % BLOCK] + 1);
                count += entries[at % BLOCK].followers() as usize;
            }
        }
        calls
    }

    /// Sets the slot of each position.
    #[inline(always)]
    fn hash(&self, window: &Window, slots: &mut [u32]) {
        let mut filled = 0;
        for run in &self.shape {
            let (mask, earlier) = (u32::MAX >> (32 - 2 * run.len()), if filled == 0 { 0 } else { u32::MAX });
            for (key, gram) in slots.iter_mut().zip(window.grams(run.start)) {
                *key = *key & earlier | (gram & mask) << filled;
            }
            filled += 2 * run.len();
        }
        for slot in slots {
            *slot = slot.wrapping_mul(self.multiplier) >> self.shift;
        }
    }
}

/// Lists the positions whose slot has its bit set in their word, and returns how many there are.
#[inline(always)]
fn list_present(slots: &[u32], words: &[u32], open: &mut [u32; 2 * BLOCK]) -> usize {
    let mut count = 0;
    for (first, (slots, words)) in
        (0..).step_by(32).zip(slots.as_chunks::<32>().0.iter().zip(words.as_chunks::<32>().0))
    {
        let mut bits = 0;
        for at in 0..32 {
            bits |= (words[at] >> (slots[at] % 32) & 1) << at;
        }
        // Four are written whether they are there or not, so that the loop nearly always runs once.
        let mut next = count;
        count += bits.count_ones() as usize;
        loop {
            for _ in 0..4 {
                open[next % open.len()] = first + bits.trailing_zeros();
                (bits, next) = (bits & bits.wrapping_sub(1), next + 1);
            }
            if bits == 0 {
                break;
            }
        }
    }
    count
}

/// What the stages of a look-up hand to each other.
pub(super) struct Workspace {
    /// For each position, its slot and that slot's word of `present`.
    slots: [u32; BLOCK],
    words: [u32; BLOCK],
    /// The positions that still have an entry, with its index and then the entry itself.
    open: [u32; 2 * BLOCK],
    next: [u32; BLOCK],
    entries: [Entry; BLOCK],
}

impl Workspace {
    pub(super) fn new() -> Self {
        Self {
            slots: [0; BLOCK],
            words: [0; BLOCK],
            open: [0; 2 * BLOCK],
            next: [0; BLOCK],
            entries: [Entry(0); BLOCK],
        }
    }
}
