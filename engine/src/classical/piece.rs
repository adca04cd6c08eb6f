//! The part of a needle that the vector kernels look for.
//!
//! If the needle occurs within distance k then so does every piece of it, and a piece of little more than 2k bases
//! is already rare in random text. Real text is not random, so the length follows what the piece lets through.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Needle;
use super::sliced::{Class, Probe};
use crate::Metric;
use crate::nucleotides::{as_code, bases};

pub(super) struct Piece {
    /// The class of each letter of the longest piece that may be used.
    rows: Vec<u8>,
    /// Where that begins in the needle.
    offset: usize,
    /// Where shorter pieces begin in it, as far as they fit.
    anchor: usize,
    metric: Metric,
    chance: f64,
    /// Letters beyond what random text calls for. Threads share it without order, since any value is correct.
    extra: AtomicUsize,
}

impl Piece {
    /// Adds the classes that it uses to `classes`.
    pub(super) fn new(needle: &Needle, k: usize, classes: &mut Vec<Class>) -> Self {
        let (letters, m, chance) = (needle.letters(), needle.len(), needle.chance());
        let class =
            |letter| needle.relation.matching(letter).fold(0, |class: Class, text| class | 1 << (text as u32 % 16));
        let length = rare_length(needle.metric, chance, k.min(m)).min(m);

        // Repeats and ambiguity codes match too much, so the piece goes where there are fewest of them.
        let information = |&start: &usize| {
            let (mut seen, mut triple) = ([0u64; 64], 0);
            for letter in letters.slice(start..start + length).iter() {
                triple = (triple << 4 | letter as usize & 15) % 4096;
                seen[triple / 64] |=
                    u64::from(needle.is_literal() || bases(as_code(letter)).count_ones() <= 2) << (triple % 64);
            }
            seen.iter().filter(|&&word| word != 0).map(|word| word.count_ones()).sum::<u32>()
        };
        let start =
            (0..m - length + 1).step_by((m - length) / 8 + length / 4 + 1).rev().max_by_key(information).unwrap_or(0);

        let longest = (4 * length).max(128).min(m);
        let offset = start.min(m - longest);
        let rows = letters.slice(offset..offset + longest).iter().map(class).map(|class| {
            classes.iter().position(|&known| known == class).unwrap_or_else(|| {
                classes.push(class);
                classes.len() - 1
            }) as u8
        });
        Self { rows: rows.collect(), offset, anchor: start - offset, metric: needle.metric, chance, extra: 0.into() }
    }

    /// How many letters to look for now.
    pub(super) fn rows(&self, k: usize) -> usize {
        (rare_length(self.metric, self.chance, k.min(self.rows.len())) + self.extra.load(Relaxed)).min(self.rows.len())
    }

    pub(super) fn probe(&self, k: usize) -> Probe<'_> {
        let length = self.rows(k);
        let end = (self.anchor + length).min(self.rows.len());
        Probe { rows: &self.rows[end - length..end], k, end: self.offset + end }
    }

    /// Learns that testing what `rows` letters let through cost `ratio` times the scan. Returns whether it has grown.
    pub(super) fn adapt(&self, k: usize, rows: usize, ratio: f64) -> bool {
        let wanted = match ratio {
            8.0.. => 2 * rows,
            0.25.. => rows + rows / 8 + 1,
            0.02.. => rows,
            _ => rows - 1,
        };
        let wanted = wanted.min(self.rows.len());
        self.extra.store(wanted.saturating_sub(rare_length(self.metric, self.chance, k)), Relaxed);
        wanted > rows
    }
}

/// A length at which about one position in 30,000 of random text is within distance k, if two letters are equal
/// with the given chance. It is above k. The terms are an exact match that rare, the mean, and the spread.
fn rare_length(metric: Metric, chance: f64, k: usize) -> usize {
    let matched = if metric == Metric::Edit { chance.sqrt() } else { chance };
    let k = k as f64;
    (30_000f64.ln() / -chance.ln() + k / (1.0 - matched) + 3.6 * (chance * k).sqrt()).ceil() as usize
}
