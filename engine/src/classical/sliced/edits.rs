//! The edit-distance table, one cell of every stream at a time.
//!
//! A cell is the five Boolean equations on differences that Myers (1999) starts from, before he packs a column into
//! a word. Here the word runs across streams instead, so they are used as they stand:
//!
//! ```text
//!             ph, mh
//!           ┌────────┐      d0 = eq | mv | mh
//!    pv, mv │   eq   │ pv′ = mh | !(d0 | ph),  mv′ = ph & d0
//!           └────────┘
//!     ph′ = mv | !(d0 | pv),  mh′ = pv & d0
//! ```
//!
//! The last row's value is a bit-sliced counter that starts at r − k − 1, so its sign says that it is at most k.

use fearless_simd::prelude::*;

use super::gates::{or, or_neither};
use super::planes::{self, LetterTest, Vector};
use super::{CLASSES, Class, MarkedCells, Probe, ones};

/// Marks the ends of the occurrences.
#[inline(always)]
pub(super) fn scan<S: Simd>(
    simd: S,
    text: &[u8],
    classes: &[(usize, Class)],
    probes: &[Probe],
    marks: &mut [MarkedCells],
) {
    // A tile's horizontal differences should stay in registers, and only AVX-512 has 32 of those.
    if S::u8s::LEN == 64 {
        in_tiles::<S, 8>(simd, text, classes, probes, marks);
    } else {
        in_tiles::<S, 4>(simd, text, classes, probes, marks);
    }
}

#[inline(always)]
fn in_tiles<S: Simd, const TILE: usize>(
    simd: S,
    text: &[u8],
    classes: &[(usize, Class)],
    probes: &[Probe],
    marks: &mut [MarkedCells],
) {
    let (side, zero) = (S::u8s::LEN, planes::splat(simd, 0));
    // Streams overlap by the longest occurrence, so each occurrence lies whole in one of them.
    let overlap = probes.iter().map(|probe| probe.rows.len() + probe.k).max().unwrap_or(0);
    let length = (text.len().saturating_sub(overlap).div_ceil(8 * side) + overlap).next_multiple_of(side);
    let padded;
    let text = if text.len() < length {
        padded = [text, &vec![0; length - text.len()]].concat();
        &padded
    } else {
        text
    };
    let last = text.len() - length;
    // Bit j of byte g is stream j·side + g, so that slicing reads the text as eight runs, which the processor predicts.
    let step = last.div_ceil(8 * side - 1);
    let origins: Vec<_> = (0..8 * side).map(|bit| ((bit % 8 * side + bit / 8) * step).min(last)).collect();
    let mut sliced = Vec::with_capacity(length);
    for origins in origins.as_chunks::<8>().0 {
        for base in (0..length).step_by(side) {
            let mut streams = [zero; 8];
            for j in 0..8 {
                streams[j] = planes::load(simd, text, origins[j] + base);
            }
            sliced.push(planes::slice(simd, &streams));
        }
    }

    let tests = LetterTest::all(simd, classes);
    let mut columns = Vec::with_capacity(probes.len());
    for probe in probes {
        columns.push(Column::new(simd, probe));
    }
    let (mut squares, mut spare) = (vec![zero; 4 * side], vec![zero; side]);
    let mut eq = [[zero; TILE]; CLASSES];
    for base in (0..length).step_by(side) {
        for (plane, square) in squares.chunks_exact_mut(side).enumerate() {
            let rows = &sliced.as_flattened()[4 * (base / side) + plane..];
            planes::transpose::<S>(rows, 4 * (length / side), square, &mut spare);
        }
        let squares = &squares[..4 * side];
        for tile in 0..side / TILE {
            for test in &tests {
                for (c, eq) in eq[test.class % CLASSES].iter_mut().enumerate() {
                    let at = tile * TILE + c;
                    let passes =
                        test.passes([squares[at], squares[side + at], squares[2 * side + at], squares[3 * side + at]]);
                    *eq = if test.first { passes } else { passes | *eq };
                }
            }
            for (column, marks) in columns.iter_mut().zip(&mut *marks) {
                let near = column.advance(simd, &eq);
                if !planes::is_zero::<S>(near) {
                    let first = base + tile * TILE + 1;
                    mark(near.as_slice(), &origins, [first, first + TILE - 1], marks);
                }
            }
        }
    }
}

#[inline(never)]
fn mark(streams: &[u64], origins: &[usize], columns: [usize; 2], marks: &mut MarkedCells) {
    for (index, &word) in streams.iter().enumerate() {
        for bit in ones(u64::from_le(word)) {
            columns.iter().for_each(|column| marks.mark(origins[64 * index + bit] + column));
        }
    }
}

/// The current column of one probe's table, in every stream.
struct Column<'a, S: Simd> {
    rows: &'a [u8],
    /// `pv` and `mv` for each row.
    vertical: Vec<[Vector<S>; 2]>,
    /// The bits of the last row's value less k + 1, in two's complement, lowest first.
    score: Vec<Vector<S>>,
}

impl<'a, S: Simd> Column<'a, S> {
    #[inline(always)]
    fn new(simd: S, &Probe { rows, k, .. }: &Probe<'a>) -> Self {
        let (zero, one) = (planes::splat(simd, 0), planes::splat(simd, 0xff));
        let excess = rows.len() - k - 1;
        let mut score = vec![zero; excess.max(k).max(1).ilog2() as usize + 2];
        for bit in ones(excess as u64) {
            score[bit] = one;
        }
        Self { rows, vertical: vec![[one, zero]; rows.len()], score }
    }

    /// Moves on by `TILE` letters. Returns the streams in which the last row was at most k after one of them.
    #[inline(always)]
    fn advance<const TILE: usize>(&mut self, simd: S, eq: &[[Vector<S>; TILE]; CLASSES]) -> Vector<S> {
        let zero = planes::splat(simd, 0);
        let (mut ph, mut mh) = ([zero; TILE], [zero; TILE]);
        for (&class, vertical) in self.rows.iter().zip(&mut self.vertical) {
            let (eq, [mut pv, mut mv]) = (&eq[usize::from(class) % CLASSES], *vertical);
            for c in 0..TILE {
                let d0 = or(simd, eq[c], mv, mh[c]);
                (pv, mv, ph[c], mh[c]) =
                    (or_neither(simd, mh[c], d0, ph[c]), ph[c] & d0, or_neither(simd, mv, d0, pv), pv & d0);
            }
            *vertical = [pv, mv];
        }

        let (mut carry, mut near) = (ph, zero);
        for c in 0..TILE {
            carry[c] |= mh[c];
        }
        if let Some((sign, bits)) = self.score.split_last_mut() {
            for bit in bits {
                for c in 0..TILE {
                    // Counting up carries out of a one, and counting down borrows out of a zero.
                    (*bit, carry[c]) = (*bit ^ carry[c], carry[c] & (*bit ^ mh[c]));
                }
            }
            for carry in carry {
                *sign ^= carry;
                near |= *sign;
            }
        }
        near
    }
}
