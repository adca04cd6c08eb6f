//! The scout's search for long patterns.
//!
//! It reads k + 1 disjoint pieces of L letters from each pattern. An occurrence leaves one of them whole, and that
//! piece holds one of the samples: the q letters at every (L − q + 1)-th position of the text. A sample is marked if its
//! letters lie in a piece, and so name a start that is still open. Once one is measured, reading on tells a whole piece
//! from a lookalike.
//!
//! The starts that a whole piece names are closed, and their window runs with them as its candidates. When the search
//! finds no more, every occurrence has therefore been tested. A window that is named many times, as in a repeat, finds
//! its own candidates instead, and all its starts are closed.
//!
//! Repeats give lookalikes, and each costs a search. The scout then reads all the samples in turn, or falls back on
//! blocks: each as soon as it has become the cheaper way.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Briefing, Scout, ScoutSearch, Stop, Visit, WindowKey};
use crate::pillar::ranges::{clip, union};
use crate::quantum::{Anchor, Grams, Grid, Layout, PatternSet, PatternShape, SectionOracle};

/// A window that one sample gives more ranges of candidates than this is in a repeat.
const MOST_CANDIDATES: usize = 8;

/// This many finds without a hit are more than chance, and tell how common such finds are.
const LOOKALIKES: u64 = 6;

/// About what a window costs that is given its candidates. Finding its own costs it twice as much again.
pub(super) fn predicted_window(PatternShape { m, k, .. }: PatternShape) -> u64 {
    50 * (k.max(1) * m).isqrt() as u64
}

/// So many letters that, in random DNA, the chance of any lookalike is a few per cent.
pub(super) fn gram_length(layout: &Layout<'_>) -> usize {
    let pieces = layout.patterns.len() * layout.patterns.first().map_or(1, |shape| shape.k + 1);
    pieces.saturating_mul(layout.letters()).max(1).ilog(4) as usize + 4
}

/// The lengths of the pieces and of the samples.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    piece: usize,
    q: usize,
}

impl Sampling {
    /// With samples s apart, reading p pieces costs p·s more and the search c/√s. The sum is least at s = (c/2p)^⅔.
    /// `None` if there are no patterns.
    pub(super) fn plan(oracle: &SectionOracle<'_>, patterns: &PatternSet) -> Option<Self> {
        let q = gram_length(oracle.layout());
        let shapes = || patterns.iter().map(|pattern| oracle.layout().patterns[pattern]);
        let longest = shapes().map(PatternShape::longest_piece).min()?;
        // One more piece is read from the text, to see that it is whole.
        let pieces = 1 + shapes().filter(|shape| shape.mirrors.is_none()).map(|shape| shape.k + 1).sum::<usize>();
        let search = oracle.predicted_listing(oracle.layout().letters(), q) as f64;
        let step = libm::pow(search / (2 * pieces) as f64, 2.0 / 3.0) as usize;
        Some(Self { piece: longest.min(q + step), q })
    }

    pub(super) fn grid(self, layout: &Layout<'_>, patterns: &PatternSet) -> Grid {
        Grid::samples(layout, patterns, self.piece, self.q)
    }

    /// Where a pattern's pieces start. Those of a reverse complement mirror its pattern's, and so cost no more reads.
    fn pieces_of(self, shape: PatternShape) -> impl Iterator<Item = usize> {
        let starts = (0..=shape.k).map(move |number| number * shape.longest_piece());
        starts.map(move |start| if shape.mirrors.is_some() { shape.m - start - self.piece } else { start })
    }
}

/// How a pass over the samples has ended.
#[derive(PartialEq, Eq)]
enum Ending {
    Complete,
    /// Lookalikes are so common that reading the samples is cheaper than searching them.
    ReadInTurn,
    /// More has been spent in vain than a search over blocks would cost.
    UseBlocks,
}

/// The search for some long patterns.
struct PieceSearch<'s, 'a, 'w> {
    scout: &'s mut Scout<'a, 'w>,
    grid: &'s Grid,
    /// The length of a piece.
    piece: usize,
    grams: Grams,
    /// How many more queries may go to samples that lead to no hit.
    patience: u64,
}

impl Scout<'_, '_> {
    pub(super) fn search_pieces(&mut self, patterns: &PatternSet, sampling: Sampling) -> Result<(), Stop> {
        let blocks = Grid::blocks(self.layout, patterns);
        let patience = self.oracle.predicted_on(&blocks);
        let (grid, Sampling { piece, q }) = (sampling.grid(self.layout, patterns), sampling);
        if grid.len() == 0 {
            return Ok(());
        }
        self.report.searches.push(ScoutSearch::Samples { count: grid.len(), q, piece });
        let shapes = self.layout.patterns;
        let starts_in = |pattern: usize| sampling.pieces_of(shapes[pattern]).map(move |start| (pattern, start));
        let read = |(pattern, start)| (pattern, start, self.oracle.read_pattern(pattern, start..start + piece));
        let grams = Grams::new(q, patterns.iter().flat_map(starts_in).map(read));

        let mut search = PieceSearch { scout: self, grid: &grid, piece, grams, patience };
        let ending = match search.search()? {
            Ending::ReadInTurn => search.read_in_turn()?,
            ending => ending,
        };
        if ending == Ending::UseBlocks { self.search_blocks(patterns, &blocks) } else { Ok(()) }
    }
}

impl PieceSearch<'_, '_, '_> {
    /// Lists the marked samples by quantum search.
    fn search(&mut self) -> Result<Ending, Stop> {
        let (layout, grid, q) = (self.scout.layout, self.grid, self.grams.q());
        let mut listing = self.scout.oracle.list_samples(grid, &self.grams);
        if self.scout.windows.is_enough(true) {
            listing.persist();
        }
        let in_turn = (grid.len() * self.grams.usual_reads()) as u64;
        let (mut lookalikes, mut on_lookalikes) = (0, 0);
        loop {
            let (before, limit) = (self.scout.spending(), self.scout.limit());
            let Some(sample) = listing.next(&mut self.scout.oracle, limit)? else { return Ok(Ending::Complete) };
            let (searching, (record, position)) = (self.scout.spending() - before, grid.locate(sample));
            let named = self.read_on(record, position);
            for window in named.keys() {
                // A sample lies within an occurrence of the start that it names, and a window is shorter than that.
                let near = 2 * layout.reach(window.pattern);
                let samples = grid.within(record, window.start.saturating_sub(near)..window.start + near);
                listing.revise(&self.scout.oracle, &self.grams, samples);
            }
            if self.visit_all(named)? {
                continue;
            } else if !self.bears(before) {
                return Ok(Ending::UseBlocks);
            }
            (lookalikes, on_lookalikes) = (lookalikes + 1, on_lookalikes + searching);
            if lookalikes < LOOKALIKES {
                continue;
            }
            // A find of j iterations suggests N/j² marked samples, and listing them takes twice j iterations each.
            let iterations = (on_lookalikes / lookalikes / (2 * q as u64)).max(1);
            let to_come = 2 * grid.len() as u64 / iterations * 2 * q as u64;
            if on_lookalikes.max(to_come) > in_turn {
                return Ok(Ending::ReadInTurn);
            }
        }
    }

    /// Goes through the samples classically.
    fn read_in_turn(&mut self) -> Result<Ending, Stop> {
        self.scout.report.searches.push(ScoutSearch::SamplesInTurn);
        let grid = self.grid;
        for (record, position) in (0..grid.len()).map(|sample| grid.locate(sample)) {
            self.scout.check_spending()?;
            let before = self.scout.spending();
            let named = self.read_on(record, position);
            if !named.is_empty() && !self.visit_all(named)? && !self.bears(before) {
                return Ok(Ending::UseBlocks);
            }
        }
        Ok(Ending::Complete)
    }

    /// Whether there is patience left for what has been spent in vain since the spending stood at `before`.
    fn bears(&mut self, before: u64) -> bool {
        self.patience = self.patience.saturating_sub(self.scout.spending() - before);
        self.patience > 0
    }

    /// Sees which pieces are whole around a sample, closes the starts that they name, and gives their windows. A window
    /// with no candidates is to find its own.
    fn read_on(&mut self, record: usize, position: usize) -> BTreeMap<WindowKey, Option<Vec<Range<usize>>>> {
        let (layout, mut named) = (self.scout.layout, BTreeMap::new());
        for anchor in self.scout.oracle.read_sample(&self.grams, record, position) {
            if !self.grams.names_open_start(layout, anchor, record, position)
                || !self.is_whole(anchor, record, position)
            {
                continue;
            }
            // Another piece of the same occurrence is within the slack of this one's diagonal. Twice the slack takes in
            // all that it could name, which saves a search for it.
            let starts = anchor.starts(layout, record, position, 2 * layout.slack(anchor.pattern));
            let tiling = self.scout.tiling(anchor.pattern, record);
            for own in tiling.answering(starts.clone()).map(|window| tiling.starts_of(window)) {
                let (window, mut closed) =
                    (WindowKey { record, start: own.start, pattern: anchor.pattern }, clip(starts.clone(), &own));
                if !self.grams.is_open(record, anchor.pattern, &closed) {
                    continue;
                }
                let candidates = named.entry(window).or_insert_with(|| self.takes_candidates(window).then(Vec::new));
                match candidates {
                    Some(ranges) if ranges.len() < MOST_CANDIDATES => {
                        ranges.push(closed.start - own.start..closed.end - own.start)
                    }
                    _ => (*candidates, closed) = (None, own),
                }
                self.grams.close(record, anchor.pattern, closed);
            }
        }
        named
    }

    fn is_whole(&mut self, anchor: Anchor, record: usize, position: usize) -> bool {
        let letters = self.scout.oracle.read_pattern(anchor.pattern, anchor.piece..anchor.piece + self.piece);
        self.scout.oracle.read_agreeing(record, position - anchor.offset, letters) == self.piece
    }

    /// Whether a window has spent less on the candidates that it was given than its own search would cost.
    fn takes_candidates(&self, window: WindowKey) -> bool {
        let spent = self.scout.report.windows.get(&window).map_or(0, |visit| visit.total);
        spent < 2 * predicted_window(self.scout.layout.patterns[window.pattern])
    }

    /// Has the windows run, and tells whether any has a hit.
    fn visit_all(&mut self, named: BTreeMap<WindowKey, Option<Vec<Range<usize>>>>) -> Result<bool, Stop> {
        let mut has_hit = false;
        for (window, candidates) in named {
            has_hit |= match candidates {
                Some(candidates) => self.test(window, candidates)?,
                None => self.scout.visit(window, Briefing::Listed)?,
            };
        }
        if self.scout.windows.is_enough(false) { Err(Stop::Enough) } else { Ok(has_hit) }
    }

    /// Has a window test new candidates. One run must give all its hits, so if it had others, it runs again on both.
    fn test(&mut self, window: WindowKey, candidates: Vec<Range<usize>>) -> Result<bool, Stop> {
        let earlier = self.scout.report.windows.get(&window).cloned();
        let times = earlier.as_ref().map_or(0, |visit| visit.runs);
        let has_hit = self.scout.visit(window, Briefing::Candidates { starts: union(candidates.clone(), 0), times })?;
        if let Some(Visit { briefing: Briefing::Candidates { starts, .. }, has_hit: true, .. }) =
            earlier.filter(|_| has_hit)
        {
            let starts = union(starts.into_iter().chain(candidates), 0);
            self.scout.visit(window, Briefing::Candidates { starts, times: times + 1 })?;
        }
        Ok(has_hit)
    }
}
