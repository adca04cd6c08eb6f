//! The scout: one exact quantum search over a file, which lists the windows that are worth running.
//!
//! It is ours, and not the paper's. The paper pays for each of its n/m windows, which is the best possible only if
//! every window has a hit. The scout makes Õ(√((t + 1)·n·(m + k))) queries to find t sites of short patterns
//! ([`blocks`]), and Õ(k^⅓·n^⅓) for a long pattern with few lookalikes ([`pieces`]). The pipeline then runs on the
//! listed windows alone, so every hit still comes from P# and T#.
//!
//! Before its spending would pass the cost of reading, it reads the text instead. So it never makes more than twice
//! those queries, beyond the windows that have hits and one more. It also reads once those windows have cost as much.

mod blocks;
mod pieces;

use std::collections::BTreeMap;
use std::ops::Range;

use pieces::Sampling;
use rustc_hash::FxHashSet;

use super::Tiling;
use crate::quantum::{Grid, Layout, OverBudget, PatternSet, PatternShape, SectionOracle};

/// With more windows than this the scout reads the text, so that its list stays small.
const MOST_WINDOWS: usize = 1 << 17;

/// What a window knows when it begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Briefing {
    /// There is no scout, and every window runs.
    Unscouted,
    /// Nothing but that it may have a hit.
    Listed,
    /// Sorted, disjoint ranges of its own starts to test, after it has run so many `times` on others.
    Candidates { starts: Vec<Range<usize>>, times: u32 },
    /// The letters of the pattern.
    PatternRead,
    /// Every letter.
    AllRead,
}

impl Briefing {
    /// Whether the scout has read the whole pattern, so that analysing it takes no query.
    pub(crate) fn has_pattern(&self) -> bool {
        matches!(self, Self::PatternRead | Self::AllRead)
    }
}

/// A window of a section. Those of one record are in order of position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WindowKey {
    pub record: usize,
    /// The first start that it answers for.
    pub start: usize,
    pub pattern: usize,
}

/// What the scout hears of a window that it has had run.
pub(crate) struct WindowResult {
    pub has_hit: bool,
    pub queries: u64,
    /// The queries of the analysis that the window started from.
    pub analysis: u64,
}

/// The run that answers for a listed window: the last to have a hit, or else the last.
#[derive(Clone, Debug)]
pub(crate) struct Visit {
    pub briefing: Briefing,
    pub has_hit: bool,
    queries: u64,
    /// How often the window has run, and the queries of all those runs.
    runs: u32,
    total: u64,
}

/// A way in which the scout has searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScoutSearch {
    /// Over `count` blocks of `starts` starts.
    Blocks { count: usize, starts: usize },
    /// Over `count` samples of `q` letters, for pieces of `piece` letters.
    Samples { count: usize, q: usize, piece: usize },
    /// Through the same samples, one by one.
    SamplesInTurn,
}

/// What the scout has found in a section.
#[derive(Debug, Default)]
pub(crate) struct ScoutReport {
    pub searches: Vec<ScoutSearch>,
    pub windows: BTreeMap<WindowKey, Visit>,
    /// Whether it has read everything. The windows are then to be picked from the letters, and none is listed here.
    pub has_read: bool,
}

/// What the scout needs of the search that sends it.
pub(crate) trait Windows {
    /// Runs the pipeline on a window. The scout's `oracle` must have paid for whatever `briefing` says is known.
    fn run(&mut self, window: WindowKey, briefing: &Briefing, oracle: &SectionOracle<'_>) -> WindowResult;

    /// Whether to stop, after a window with a hit or without.
    fn is_enough(&self, has_hit: bool) -> bool;
}

/// Why the scout stops before it has listed everything.
enum Stop {
    /// Reading has become the cheaper way.
    TooDear,
    /// The search wants no more.
    Enough,
}

impl From<OverBudget> for Stop {
    fn from(_: OverBudget) -> Self {
        Self::TooDear
    }
}

/// Lists the windows of a section that may have hits, and has each of them run.
pub(crate) fn scout(oracle: SectionOracle<'_>, windows: &mut dyn Windows) -> ScoutReport {
    let (layout, report, analysed) = (oracle.layout(), ScoutReport::default(), FxHashSet::default());
    let mut scout = Scout { oracle, layout, windows, report, on_windows: 0, wasted: 0, analysed };
    if let Err(Stop::TooDear) = scout.search() {
        scout.oracle.read_everything();
        scout.report.windows.clear();
        scout.report.has_read = true;
    }
    scout.report
}

struct Scout<'a, 'w> {
    oracle: SectionOracle<'a>,
    layout: &'a Layout<'a>,
    windows: &'w mut dyn Windows,
    report: ScoutReport,
    /// The queries of all the windows so far.
    on_windows: u64,
    /// Those of windows that had no hit, or had to run again.
    wasted: u64,
    /// The patterns that have had a window.
    analysed: FxHashSet<usize>,
}

impl Scout<'_, '_> {
    /// Each pattern joins the search that is predicted to be the cheaper for it.
    fn search(&mut self) -> Result<(), Stop> {
        let layout = self.layout;
        // With k = m everything matches, and there is nothing to scout.
        if layout.patterns.iter().any(|shape| shape.k == shape.m) {
            return Err(Stop::TooDear);
        }
        let (long, short) = (0..layout.patterns.len()).partition(|&pattern| self.is_long(pattern));
        let (long, short) = (PatternSet::new(layout, long), PatternSet::new(layout, short));
        let (blocks, sampling) = (Grid::blocks(layout, &short), Sampling::plan(&self.oracle, &long));
        let samples = sampling.map_or(0, |sampling| self.oracle.predicted_on(&sampling.grid(layout, &long)));
        // A whole piece can be a near miss, whose window is then run in vain.
        let in_vain = long.iter().map(|pattern| pieces::predicted_window(layout.patterns[pattern])).max().unwrap_or(0);
        if self.oracle.predicted_on(&blocks).saturating_add(samples).saturating_add(in_vain) > self.limit() {
            return Err(Stop::TooDear);
        }
        self.search_blocks(&short, &blocks)?;
        sampling.map_or(Ok(()), |sampling| self.search_pieces(&long, sampling))
    }

    fn is_long(&self, pattern: usize) -> bool {
        let (letters, reach) = (self.layout.letters(), self.layout.reach(pattern));
        let blocks = self.oracle.predicted_listing(letters.div_ceil(reach), 2 * reach);
        let longest = self.layout.patterns[pattern].longest_piece();
        let q = pieces::gram_length(self.layout);
        // Samples can have lookalikes and blocks cannot, so samples must be clearly the cheaper.
        longest >= q && 2 * self.oracle.predicted_listing(letters.div_ceil(longest - q + 1), q) < blocks
    }

    /// How many queries to the text the scout may make before reading would have been cheaper.
    fn limit(&self) -> u64 {
        (self.layout.letters() as u64).saturating_sub(self.wasted)
    }

    /// Its queries to the text, with those of the windows that were run in vain.
    fn spending(&self) -> u64 {
        self.oracle.text_queries().saturating_add(self.wasted)
    }

    fn tiling(&self, pattern: usize, record: usize) -> Tiling {
        let PatternShape { m, k, .. } = self.layout.patterns[pattern];
        Tiling::new(m, k, self.layout.metric, self.layout.unrolled(record, self.layout.reach(pattern)))
    }

    /// Has a window run, perhaps not for the first time, and tells whether it has a hit.
    fn visit(&mut self, window: WindowKey, briefing: Briefing) -> Result<bool, Stop> {
        self.check_spending()?;
        if self.on_windows > self.layout.letters() as u64 || self.report.windows.len() >= MOST_WINDOWS {
            return Err(Stop::TooDear);
        }
        let WindowResult { has_hit, queries, analysis } = self.windows.run(window, &briefing, &self.oracle);
        self.on_windows = self.on_windows.saturating_add(queries);
        let is_first = self.analysed.insert(window.pattern);
        if !has_hit {
            self.waste(queries.saturating_add(if is_first { analysis } else { 0 }));
        }
        let mut visit = Visit { briefing, has_hit, queries, runs: 1, total: queries };
        if let Some(earlier) = self.report.windows.remove(&window) {
            let (runs, total) = (earlier.runs + 1, earlier.total.saturating_add(queries));
            if earlier.has_hit && has_hit {
                self.waste(earlier.queries);
            }
            visit = Visit { runs, total, ..if earlier.has_hit && !has_hit { earlier } else { visit } };
        }
        self.report.windows.insert(window, visit);
        if self.windows.is_enough(has_hit) { Err(Stop::Enough) } else { Ok(has_hit) }
    }

    fn check_spending(&self) -> Result<(), Stop> {
        if self.oracle.text_queries() > self.limit() { Err(Stop::TooDear) } else { Ok(()) }
    }

    fn waste(&mut self, queries: u64) {
        self.wasted = self.wasted.saturating_add(queries);
    }
}
