//! The vector kernels: bit-sliced search for a short piece of each pattern.
//!
//! The text is cut into streams, and bit s of every vector belongs to stream s. One Boolean operation then advances
//! 512 streams with AVX-512, 256 with AVX2 and 128 otherwise, and nothing shifts or carries between bits. Letters are
//! told apart by their low four bits only. That separates the bases, and elsewhere can only add candidates.
//!
//! A piece of r letters costs O(r·n/w) operations on vectors of w bits, whatever k is. The text is sliced once for
//! all the pieces. The kernels are written once over `fearless_simd`, which picks the instructions at run time.
//!
//! Bit slicing is a standard technique. Its layout here is our own, and the cell for edits is that of Myers (1999).

mod edits;
mod gates;
mod mismatches;
mod planes;

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};

use crate::Metric;

/// How many different [`Class`]es there can be: 16 for single letters and 15 for IUPAC codes, and one to spare.
const CLASSES: usize = 32;

/// The values of a letter's low four bits that a pattern letter accepts, one bit each.
pub(super) type Class = u16;

/// A piece of a pattern, to be found within distance k < its length.
pub(super) struct Probe<'a> {
    /// For each letter, an index into the classes.
    pub rows: &'a [u8],
    pub k: usize,
    /// Where it ends in the pattern.
    pub end: usize,
}

/// The cost of a call of [`scan`] on no text.
pub(super) const SETUP_COST: f64 = 2000.0;

/// What one probe adds to the cost of scanning `n` letters.
pub(super) fn cost(level: Level, metric: Metric, rows: usize, k: usize, n: usize) -> f64 {
    let (streams, rows) = (width(level) as f64, rows as f64);
    match metric {
        Metric::Edit if k > 0 => 2.5 * (rows + 4.0) * (n as f64 / streams + rows + k as f64 + 64.0),
        _ => (rows + 4.0) * (1.0 + k.max(1).ilog2() as f64 / 4.0) * (n as f64 / streams + 1.0),
    }
}

/// The cost for each letter of slicing the text, which all the probes share.
pub(super) fn slicing_cost(level: Level, metric: Metric) -> f64 {
    (if metric == Metric::Edit { 60.0 } else { 30.0 }) / width(level) as f64
}

/// For each probe, sorted ranges that hold every position where an occurrence of it ends.
pub(super) fn scan(
    level: Level,
    metric: Metric,
    text: &[u8],
    classes: &[Class],
    probes: &[Probe],
) -> Vec<Vec<Range<usize>>> {
    let mut used = [false; CLASSES];
    probes.iter().flat_map(|probe| probe.rows).for_each(|&row| used[usize::from(row)] = true);
    let classes: Vec<_> = classes.iter().copied().enumerate().filter(|&(index, _)| used[index]).collect();
    let mut marks: Vec<_> = probes.iter().map(|_| MarkedCells::default()).collect();
    match metric {
        Metric::Edit => dispatch!(level, simd => edits::scan(simd, text, &classes, probes, &mut marks)),
        Metric::Mismatch => dispatch!(level, simd => mismatches::scan(simd, text, &classes, probes, &mut marks)),
    }
    let shift = |probe: &Probe| if metric == Metric::Mismatch { probe.rows.len() } else { 0 };
    marks.into_iter().zip(probes).map(|(marks, probe)| marks.into_ranges(shift(probe))).collect()
}

/// The number of bits in a vector.
pub(super) fn width(level: Level) -> usize {
    fn bits<S: Simd>(_: S) -> usize {
        8 * S::u8s::LEN
    }
    dispatch!(level, simd => bits(simd))
}

/// A set of positions, rounded out to cells of eight.
#[derive(Default)]
struct MarkedCells(Vec<usize>);

impl MarkedCells {
    const CELL: usize = 8;

    #[inline]
    fn mark(&mut self, position: usize) {
        self.0.push(position / Self::CELL);
    }

    fn into_ranges(self, shift: usize) -> Vec<Range<usize>> {
        let mut cells = self.0;
        let words = cells.iter().max().map_or(0, |last| last / 64 + 1);
        if cells.len() < (words / 4).max(32) {
            cells.sort_unstable();
        } else {
            let mut set = vec![0u64; words];
            cells.drain(..).for_each(|cell| set[cell / 64] |= 1 << (cell % 64));
            cells.extend((0..words).flat_map(|index| ones(set[index]).map(move |bit| 64 * index + bit)));
        }
        let runs = cells.chunk_by(|a, b| b - a <= 1);
        let mut ranges = Vec::with_capacity(cells.len().min(64));
        ranges.extend(runs.map(|run| run[0] * Self::CELL + shift..(run[run.len() - 1] + 1) * Self::CELL + shift));
        ranges
    }
}

/// The indices of the set bits.
#[inline]
pub(super) fn ones(word: u64) -> impl Iterator<Item = usize> {
    let nonzero = |word: u64| (word != 0).then_some(word);
    std::iter::successors(nonzero(word), move |word| nonzero(word & (word - 1)))
        .map(|word| word.trailing_zeros() as usize)
}
