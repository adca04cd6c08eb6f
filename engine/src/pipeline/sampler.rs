//! The sampler: a classical search that reads far less than everything, and so is the quantum engine's fair rival.
//!
//! It is not in the paper. It reads the patterns and cuts each into k + 1 pieces, one of which any occurrence leaves
//! whole. It then samples the text so densely that every copy of a piece holds a sample, and reads around a sample only
//! if a whole piece is there. It never errs, pays for no letter twice, and on random DNA makes about
//! (t + 1)·m + (nk/m)·log m queries to find t sites.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::progression::Series;
use crate::quantum::{Anchor, Grams, Grid, Layout, PatternSet, SectionOracle};

/// Indexing a whole piece of a million letters is slow. The sampler indexes only so much of it that there is one sample
/// for this many letters of the patterns, and the samples then cost about 1% of what those do.
const PATTERN_LETTERS_A_SAMPLE: usize = 1_000;

/// So many letters of a pattern show how large its alphabet is.
const ALPHABET_PREFIX: usize = 1_000;

/// More occurrences than this, one upon another, make a repeat.
const REPEAT: usize = 4;

/// What the sampler has learned of a section.
#[derive(Debug)]
pub(crate) enum Sampled {
    /// The occurrences, each with its pattern and record. They are all there, unless it was told to stop.
    Occurrences(Vec<(usize, usize, Series)>),
    /// Every letter, as the pieces were too short for sampling to pay.
    Everything,
}

/// Searches a section. `is_enough` is told whether there is an occurrence yet, and says whether to stop.
pub(crate) fn sample(mut oracle: SectionOracle<'_>, is_enough: &dyn Fn(bool) -> bool) -> Sampled {
    let layout = oracle.layout();
    let patterns = PatternSet::new(layout, (0..layout.patterns.len()).collect());
    let read =
        Vec::from_iter(patterns.iter().map(|pattern| oracle.read_pattern(pattern, 0..layout.patterns[pattern].m)));
    let alphabet = FxHashSet::from_iter(read.iter().flat_map(|letters| letters.iter().take(ALPHABET_PREFIX))).len();
    let Some((indexed, q)) = plan(layout, alphabet) else { return read_in_order(oracle, &patterns, is_enough) };
    let pieces = layout.patterns.iter().zip(&read).enumerate().flat_map(|(pattern, (shape, letters))| {
        let starts = (0..=shape.k).map(|number| number * shape.longest_piece());
        starts.map(move |start| (pattern, start, letters.slice(start..start + indexed)))
    });
    let mut sampler = Sampler { oracle, layout, grams: Grams::new(q, pieces), found: Vec::new(), whole: Vec::new() };
    let grid = Grid::samples(layout, &patterns, indexed, q);
    for (record, position) in (0..grid.len()).map(|sample| grid.locate(sample)) {
        if is_enough(!sampler.found.is_empty()) {
            break;
        }
        sampler.read_sample(record, position);
    }
    Sampled::Occurrences(sampler.found)
}

/// Reads the text. If one occurrence would be enough, it looks for that as it goes.
fn read_in_order(mut oracle: SectionOracle<'_>, patterns: &PatternSet, is_enough: &dyn Fn(bool) -> bool) -> Sampled {
    const STARTS_AT_ONCE: usize = 256;
    let layout = oracle.layout();
    for record in (0..layout.records()).take_while(|_| is_enough(true)) {
        let end = patterns.starts(layout, record);
        for first in (0..end).step_by(STARTS_AT_ONCE) {
            let found = oracle.read_occurrences(patterns, record, first..end.min(first + STARTS_AT_ONCE));
            if is_enough(!found.is_empty()) {
                return Sampled::Occurrences(Vec::from_iter(
                    found.into_iter().map(|(pattern, series)| (pattern, record, series)),
                ));
            }
        }
    }
    oracle.read_everything();
    Sampled::Everything
}

/// How many letters of each piece to index, and the length of a sample. `None` if sampling would read most letters.
fn plan(layout: &Layout<'_>, alphabet: usize) -> Option<(usize, usize)> {
    let shapes = || layout.patterns.iter();
    let pattern_letters: usize = shapes().filter(|shape| shape.mirrors.is_none()).map(|shape| shape.m).sum();
    let sparse_enough = layout.letters().saturating_mul(PATTERN_LETTERS_A_SAMPLE) / pattern_letters.max(1);
    let indexed = shapes().map(|shape| shape.longest_piece()).min()?.min(sparse_enough.max(PATTERN_LETTERS_A_SAMPLE));
    // A sample of random letters is seen to lie in no piece after about this many letters, and seldom after more.
    let grams = indexed.saturating_mul(shapes().map(|shape| shape.k + 1).sum());
    let q = grams.max(1).ilog(alphabet.max(4)) as usize + 2;
    (indexed >= 2 * q).then_some((indexed, q))
}

struct Sampler<'a> {
    oracle: SectionOracle<'a>,
    layout: &'a Layout<'a>,
    grams: Grams,
    found: Vec<(usize, usize, Series)>,
    /// The record and the position of each recent sample that lay in a whole piece.
    whole: Vec<(usize, usize)>,
}

impl Sampler<'_> {
    fn read_sample(&mut self, record: usize, position: usize) {
        let (layout, mut compared) = (self.layout, 0);
        for anchor @ Anchor { pattern, piece, offset } in self.oracle.read_sample(&self.grams, record, position) {
            if !self.grams.names_open_start(layout, anchor, record, position) {
                continue;
            }
            let reach = layout.reach(pattern);
            self.whole.retain(|&(other, at)| other == record && at + reach > position);
            let starts = if compared > REPEAT * reach || self.whole.len() > REPEAT {
                // A repeat has countless whole pieces, and one pass over all their starts is quicker.
                position.saturating_sub(reach)..layout.starts(pattern, record).min(position + reach / 4 + 1)
            } else {
                let letters =
                    self.oracle.read_pattern(pattern, piece..piece + layout.patterns[pattern].longest_piece());
                let agreeing = self.oracle.read_agreeing(record, position - offset, letters);
                compared += agreeing;
                if agreeing < letters.len() {
                    continue;
                }
                self.whole.push((record, position));
                // Twice the slack takes in what the other pieces of the same occurrence could name.
                anchor.starts(layout, record, position, 2 * layout.slack(pattern))
            };
            self.read_around(pattern, record, starts);
        }
    }

    /// Finds the occurrences at those of `starts` that are still open, and closes them all.
    fn read_around(&mut self, pattern: usize, record: usize, starts: Range<usize>) {
        let only = PatternSet::new(self.layout, vec![pattern]);
        for open in self.grams.open_parts(record, pattern, starts.clone()) {
            let found = self.oracle.read_occurrences(&only, record, open);
            self.found.extend(found.into_iter().map(|(pattern, series)| (pattern, record, series)));
        }
        self.grams.close(record, pattern, starts);
    }
}
