//! The black cover of Kociumaka, Nogler and Wellnitz (KNW24), in Õ(√((w + K)·m)) queries.
//!
//! An optimal alignment can avoid the pairing of S over a long stretch only if that stretch resembles a shifted copy of
//! itself. Such stretches compress well, so a few LZ77 phrases learn them: 12w + 22K from each end of the components
//! and of the pattern, and, halving the components recursively, 12W each way from the middle of a part of weight W.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rand::SeedableRng;

use super::Graph;
use crate::alignment::Alignment;
use crate::pillar::{Fragment, Mirror, Side};
use crate::pipeline::window::Window;
use crate::quantum::{Coins, Direction};
use crate::subroutines::{Phrase, Source, lz77};
use crate::words::counted;

pub(super) fn black_cover(window: &mut Window<'_>, graph: &Graph, selected: &[Alignment]) -> Vec<Phrase> {
    let Some(top) = graph.components.checked_sub(1) else { return Vec::new() };
    let edits = selected.iter().flat_map(Alignment::edits);
    let mut weights: Vec<usize> = edits.map(|edit| graph.project(edit.pattern_pos)).collect();
    weights.sort_unstable();
    let (last, budget) = (graph.project(window.pattern.len()), 12 * graph.weight + 22 * graph.bound);
    let learn = |window: &mut Window<'_>| {
        let mut cover = Cover::new(window);
        let ends = |window: &mut Window<'_>| {
            cover.parse(window, between(graph, 0, top), Direction::Forward, budget);
            cover.parse(window, between(graph, 0, top), Direction::Backward, budget);
            cover.parse(window, between(graph, 0, last), Direction::Backward, budget);
            if last < top {
                cover.parse(window, between(graph, last + 1, top), Direction::Forward, budget);
            }
        };
        window.step("Parse from the ends", ends, |_, ()| {
            format!(
                "Learned up to 12w + 22K = {} from each end of the components.",
                counted(budget, "phrase", "phrases")
            )
        });
        let around = |window: &mut Window<'_>| cover.halve(window, graph, &weights, 0, top);
        window.step("Parse around the edits", around, |_, ()| {
            "Halved the components down to each edit, and learned 12 phrases an edit each way from every cut."
                .to_owned()
        });
        cover
    };
    window.step("Learn the black cover", learn, |_, cover| cover.tell()).phrases
}

/// Learns all of `range`, for a window in which nothing can be masked safely.
pub(super) fn everything(window: &mut Window<'_>, range: Range<usize>) -> Vec<Phrase> {
    let learn = |window: &mut Window<'_>| {
        let mut cover = Cover::new(window);
        cover.parse(window, range, Direction::Forward, usize::MAX);
        cover
    };
    window.step("Learn all that S spans", learn, |_, cover| cover.tell()).phrases
}

/// The text from the first letter of component `first` to that of `last`, red letters included.
fn between(graph: &Graph, first: usize, last: usize) -> Range<usize> {
    graph.tau(first)..graph.tau(last) + 1
}

struct Cover {
    phrases: Vec<Phrase>,
    /// The positions of the text that `phrases` tie to letters.
    learned: FixedBitSet,
    coins: Coins,
}

impl Cover {
    fn new(window: &mut Window<'_>) -> Self {
        let coins = Coins::from_rng(window.device().coins());
        Self { phrases: Vec::new(), learned: FixedBitSet::with_capacity(window.text.len()), coins }
    }

    fn tell(&self) -> String {
        let letters = counted(self.learned.count_ones(..), "letter", "letters");
        format!("Learned {letters} of the text as {}.", counted(self.phrases.len(), "LZ77 phrase", "LZ77 phrases"))
    }

    /// The part of `range` that is in the text, unless all of it is learned already.
    fn open(&self, window: &Window<'_>, range: Range<usize>) -> Option<Fragment> {
        Some(window.text.slice(range)).filter(|part| !self.learned.contains_all_in_range(part.range()))
    }

    fn parse(&mut self, window: &mut Window<'_>, range: Range<usize>, direction: Direction, budget: usize) {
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
    fn halve(&mut self, window: &mut Window<'_>, graph: &Graph, weights: &[usize], first: usize, last: usize) {
        let count = |first, last| weights.partition_point(|&c| c <= last) - weights.partition_point(|&c| c < first);
        let before = (first + graph.components - 1) % graph.components;
        let weight = count(before, before) + count(first, last);
        if weight == 0 || self.open(window, between(graph, first, last)).is_none() {
            return;
        }
        let middle = first.midpoint(last);
        self.parse(window, between(graph, first, middle), Direction::Backward, 12 * weight);
        if first < last {
            self.parse(window, between(graph, middle + 1, last), Direction::Forward, 12 * weight);
            self.halve(window, graph, weights, first, middle);
            self.halve(window, graph, weights, middle + 1, last);
        }
    }
}
