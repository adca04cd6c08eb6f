//! The black cover, in Õ(√((w + K)·m)) queries.
//!
//! An optimal alignment can avoid the pairing of S over a long stretch only if that stretch resembles a shifted copy of
//! itself. Such stretches compress well, so a few LZ77 phrases learn them: 12w + 22K from each end of the components
//! and of the pattern, and, halving the components recursively, 12W each way from the middle of a part of weight W.
//!
//! Section 6.2.4 of the paper: a cover of Õ(w) phrases is learned in Õ(√(wm)) queries (`prp:quantum_blackcover`). It
//! cites the construction from the authors' earlier paper (KNW24).

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rand::SeedableRng;

use super::Enclosure;
use crate::alignment::Alignment;
use crate::pillar::{Fragment, Mirror, Side};
use crate::pipeline::trace::Fact;
use crate::pipeline::window_run::WindowRun;
use crate::quantum::{Coins, Direction};
use crate::subroutines::{Phrase, Source, lz77};

pub(super) fn black_cover(window: &mut WindowRun<'_>, enclosure: &Enclosure, selected: &[Alignment]) -> Vec<Phrase> {
    if enclosure.components == 0 {
        return Vec::new();
    }
    let step = window.begin();
    let mut cover = Cover::new(window);
    cover.parse_from_ends(window, enclosure);
    cover.parse_around_edits(window, enclosure, selected);
    window.end(step, Fact::BlackCover { letters: cover.letters(), phrases: cover.phrases.len() });
    cover.phrases
}

/// Learns all of `range`, for a window in which nothing can be masked safely.
pub(super) fn everything(window: &mut WindowRun<'_>, range: Range<usize>) -> Vec<Phrase> {
    let step = window.begin();
    let mut cover = Cover::new(window);
    cover.parse(window, range, Direction::Forward, usize::MAX);
    window.end(step, Fact::SpanLearned { letters: cover.letters(), phrases: cover.phrases.len() });
    cover.phrases
}

struct Cover {
    phrases: Vec<Phrase>,
    /// The positions of the text that `phrases` tie to letters.
    learned: FixedBitSet,
    coins: Coins,
}

impl Cover {
    fn new(window: &mut WindowRun<'_>) -> Self {
        let coins = Coins::from_rng(window.oracle().coins());
        Self { phrases: Vec::new(), learned: FixedBitSet::with_capacity(window.text.len()), coins }
    }

    fn letters(&self) -> usize {
        self.learned.count_ones(..)
    }

    /// Parses inwards from both ends of the components, and outwards from the component in which the pattern ends.
    fn parse_from_ends(&mut self, window: &mut WindowRun<'_>, enclosure: &Enclosure) {
        let step = window.begin();
        let budget = 12 * enclosure.weight + 22 * enclosure.bound;
        let (top, pattern_end) = (enclosure.components - 1, enclosure.project(window.pattern.len()));
        self.parse(window, enclosure.between(0, top), Direction::Forward, budget);
        self.parse(window, enclosure.between(0, top), Direction::Backward, budget);
        self.parse(window, enclosure.between(0, pattern_end), Direction::Backward, budget);
        if pattern_end < top {
            self.parse(window, enclosure.between(pattern_end + 1, top), Direction::Forward, budget);
        }
        window.end(step, Fact::ParsedFromEnds { budget });
    }

    /// Each edit of S adds 1 to the weight of the component that it projects to.
    fn parse_around_edits(&mut self, window: &mut WindowRun<'_>, enclosure: &Enclosure, selected: &[Alignment]) {
        let step = window.begin();
        let edits = selected.iter().flat_map(Alignment::edits);
        let mut weights: Vec<usize> = edits.map(|edit| enclosure.project(edit.pattern_pos)).collect();
        weights.sort_unstable();
        self.halve(window, enclosure, &weights, 0, enclosure.components - 1);
        window.end(step, Fact::ParsedAroundEdits);
    }

    /// The part of `range` that is in the text, unless all of it is learned already.
    fn open(&self, window: &WindowRun<'_>, range: Range<usize>) -> Option<Fragment> {
        Some(window.text.slice(range)).filter(|part| !self.learned.contains_all_in_range(part.range()))
    }

    fn parse(&mut self, window: &mut WindowRun<'_>, range: Range<usize>, direction: Direction, budget: usize) {
        let Some(part) = self.open(window, range) else { return };
        let phrases = match direction {
            Direction::Forward => lz77(&mut window.strings, &mut self.coins, part, budget).0,
            Direction::Backward => {
                let mut mirror = Mirror(&mut window.strings);
                let flipped = mirror.flip(part);
                let (phrases, _) = lz77(&mut mirror, &mut self.coins, flipped, budget);
                let flip =
                    |start: usize, length: usize| mirror.flip(Fragment::new(Side::Text, start..start + length)).range();
                let flip = |Phrase { range, source }| Phrase {
                    source: match source {
                        Source::Copy(from) => Source::Copy(flip(from, range.len()).start),
                        letter => letter,
                    },
                    range: flip(range.start, range.len()),
                };
                phrases.into_iter().map(flip).collect()
            }
        };
        // Parses overlap heavily, and a phrase that is learned already would only add an equation.
        for phrase in phrases {
            if !self.learned.contains_all_in_range(phrase.range.clone()) {
                self.learned.insert_range(phrase.range.clone());
                self.phrases.push(phrase);
            }
        }
    }

    /// `weights` lists, in order, the component that each edit projects to.
    fn halve(
        &mut self,
        window: &mut WindowRun<'_>,
        enclosure: &Enclosure,
        weights: &[usize],
        first: usize,
        last: usize,
    ) {
        let count = |first, last| weights.partition_point(|&c| c <= last) - weights.partition_point(|&c| c < first);
        let before = (first + enclosure.components - 1) % enclosure.components;
        let weight = count(before, before) + count(first, last);
        if weight == 0 || self.open(window, enclosure.between(first, last)).is_none() {
            return;
        }
        let middle = first.midpoint(last);
        self.parse(window, enclosure.between(first, middle), Direction::Backward, 12 * weight);
        if first < last {
            self.parse(window, enclosure.between(middle + 1, last), Direction::Forward, 12 * weight);
            self.halve(window, enclosure, weights, first, middle);
            self.halve(window, enclosure, weights, middle + 1, last);
        }
    }
}
