//! Mismatch counts, by carry-save adders on bit planes.
//!
//! Starts do not depend on each other, so the bytes of a vector are neighbouring starts and only the bits of a byte
//! are streams. Each row of a probe is then one unaligned load and about two operations. The counter begins k + 1
//! short of overflowing, and a start is a candidate if it never does.

use fearless_simd::prelude::*;

use super::gates::{majority, parity};
use super::planes::{self, LetterTest, Vector};
use super::{CLASSES, Class, MarkedCells, Probe};

/// How many starts of each stream are sliced at once. With the classes of a primer they fit the first-level cache.
const BLOCK: usize = 1024;

/// Marks the starts of the occurrences.
#[inline(always)]
pub(super) fn scan<S: Simd>(
    simd: S,
    text: &[u8],
    classes: &[(usize, Class)],
    probes: &[Probe],
    marks: &mut [MarkedCells],
) {
    let (side, zero) = (S::u8s::LEN, planes::splat(simd, 0));
    let longest = probes.iter().map(|probe| probe.rows.len()).max().unwrap_or(0).next_multiple_of(side);
    let stride = text.len().div_ceil(8).next_multiple_of(side);
    let block = BLOCK.max(4 * longest).min(stride);

    // The table has a row for each class, set where the text fails to match, and a last one that is never set.
    let (row, mut offsets) = (block + longest, [0; CLASSES]);
    classes.iter().enumerate().for_each(|(index, &(class, _))| offsets[class] = index * row);
    let mut table = vec![0u8; (classes.len() + 1) * row];
    let in_fours = |probe: &Probe| -> Vec<[usize; 4]> {
        let offset = |i: usize| probe.rows.get(i).map_or(classes.len() * row, |&class| offsets[usize::from(class)] + i);
        (0..probe.rows.len()).step_by(4).map(|i| std::array::from_fn(|j| offset(i + j))).collect()
    };
    let fours: Vec<_> = probes.iter().map(in_fours).collect();

    let tests = LetterTest::all(simd, classes);
    for base in (0..stride).step_by(block.max(1)) {
        let starts = block.min(stride - base);
        for at in (0..starts + longest).step_by(side) {
            let mut streams = [zero; 8];
            for (j, stream) in streams.iter_mut().enumerate() {
                let from = j * stride + base + at;
                if from + side <= text.len() {
                    *stream = planes::load(simd, text, from);
                } else {
                    *stream = planes::load(simd, &padded(text, from), 0);
                }
            }
            let (sliced, mut passes) = (planes::slice(simd, &streams), zero);
            for test in &tests {
                passes = if test.first { test.passes(sliced) } else { test.passes(sliced) | passes };
                (!passes).bitcast::<S::u8s>().store_slice(&mut table[offsets[test.class % CLASSES] + at..][..side]);
            }
        }
        for ((probe, fours), marks) in probes.iter().zip(&fours).zip(&mut *marks) {
            let block = StartBlock { table: &table, starts, base, stride };
            match probe.k {
                0..4 => block.count::<S, 2>(simd, fours, probe.k, marks),
                4..8 => block.count::<S, 3>(simd, fours, probe.k, marks),
                8..64 => block.count::<S, 6>(simd, fours, probe.k, marks),
                64..2048 => block.count::<S, 11>(simd, fours, probe.k, marks),
                _ => block.count::<S, { usize::BITS as usize / 2 }>(simd, fours, probe.k, marks),
            }
        }
    }
}

#[cold]
fn padded(text: &[u8], from: usize) -> [u8; 64] {
    std::array::from_fn(|i| text.get(from + i).copied().unwrap_or(0))
}

/// The starts `base..base + starts` of each stream.
struct StartBlock<'a> {
    table: &'a [u8],
    starts: usize,
    base: usize,
    stride: usize,
}

impl StartBlock<'_> {
    #[inline(always)]
    fn count<S: Simd, const BITS: usize>(&self, simd: S, fours: &[[usize; 4]], k: usize, marks: &mut MarkedCells) {
        let mut initial = [planes::splat(simd, 0); BITS];
        for (bit, initial) in initial.iter_mut().enumerate() {
            *initial = planes::splat(simd, if k >> bit & 1 == 0 { 0xff } else { 0 });
        }
        for at in (0..self.starts).step_by(S::u8s::LEN) {
            let (mut counter, mut over) = (initial, planes::splat(simd, 0));
            for &[a, b, c, d] in fours {
                let first = add(
                    simd,
                    &mut counter[0],
                    planes::load(simd, self.table, at + a),
                    planes::load(simd, self.table, at + b),
                );
                let second = add(
                    simd,
                    &mut counter[0],
                    planes::load(simd, self.table, at + c),
                    planes::load(simd, self.table, at + d),
                );
                let mut carry = add(simd, &mut counter[1], first, second);
                for bit in &mut counter[2..] {
                    (*bit, carry) = (*bit ^ carry, *bit & carry);
                }
                over |= carry;
            }
            if !planes::is_zero::<S>(!over) {
                self.mark((!over).as_slice(), at, marks);
            }
        }
    }

    #[inline(never)]
    fn mark(&self, near: &[u64], at: usize, marks: &mut MarkedCells) {
        // Gathering the words that have a bit first leaves no branch that depends on which they are.
        let words = near.iter().enumerate().fold(0, |words, (index, &word)| words | u64::from(word != 0) << index);
        for index in super::ones(words) {
            let streams = near[index].to_ne_bytes().into_iter().fold(0, |all, byte| all | byte);
            super::ones(streams.into())
                .for_each(|stream| marks.mark(stream * self.stride + self.base + at + 8 * index));
        }
    }
}

/// A full adder. Returns the carry.
#[inline(always)]
fn add<S: Simd>(simd: S, sum: &mut Vector<S>, a: Vector<S>, b: Vector<S>) -> Vector<S> {
    let carry = majority(simd, *sum, a, b);
    *sum = parity(simd, *sum, a, b);
    carry
}
