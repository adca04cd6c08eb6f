//! One run: the quantum engine and its rivals on one instance, held against the truth.

use std::ops::{Add, ControlFlow, Range};

use rayon::prelude::*;

use super::instance::Instance;
use super::plan::Size;
use super::{Plan, Progress};
use crate::input::{Document, Kind};
use crate::pillar::{Matcher, Slices};
use crate::pipeline::{Briefing, Case, Settings, Verifier, Window};
use crate::progression::{Occurrence, Series};
use crate::quantum::{Cost, Tally};
use crate::search::{self, Engine, Found, Hit, Job, Query, Searcher, Strand, Strands};
use crate::simulation::Simulation;

/// Occurrences are compared one by one for this many starts at a time; a window of a repeat has millions.
const STRETCH: usize = 1 << 16;

pub(super) struct Trial {
    pub case: Case,
    pub cost: Cost,
    /// The true number of occurrences.
    pub hits: u64,
    pub faults: Faults,
    /// The baseline's queries and faults, if it ran.
    pub baseline: Option<(u64, Faults)>,
    /// The sampler's queries.
    pub sampler: u64,
}

/// How an answer differs from the truth. A hit with the wrong end or distance counts as one of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Faults {
    pub missed: u64,
    pub invented: u64,
}

impl Faults {
    pub(super) fn any(self) -> bool {
        self != Self::default()
    }

    /// Compares the starts of whole stretches from the first of `starts` on, until they are all covered.
    pub(super) fn between(found: &[Series], truth: &[Series], starts: Range<usize>) -> Self {
        if found == truth {
            return Self::default();
        }
        let compare = |from: usize| {
            let crop = |series: &Series| series.cropped(&(from..from + STRETCH));
            let [found, truth] =
                [found, truth].map(|all| Series::expand(&all.iter().filter_map(crop).collect::<Vec<_>>()));
            let mut right = found.clone();
            right.dedup();
            right.retain(|hit| truth.binary_search(hit).is_ok());
            Self { missed: (truth.len() - right.len()) as u64, invented: (found.len() - right.len()) as u64 }
        };
        starts.step_by(STRETCH).map(compare).fold(Self::default(), Add::add)
    }

    fn of_decision(found: bool, truth: bool) -> Self {
        Self { missed: u64::from(truth && !found), invented: u64::from(found && !truth) }
    }
}

impl Add for Faults {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { missed: self.missed + other.missed, invented: self.invented + other.invented }
    }
}

/// What some windows have come to. Reporting fills the costs and faults, and deciding fills the tallies.
#[derive(Default)]
struct WindowTotals {
    hits: u64,
    cost: Cost,
    baseline_queries: u64,
    /// Of the pipeline and of the baseline.
    faults: [Faults; 2],
    tallies: [Tally; 2],
}

impl Add for WindowTotals {
    type Output = Self;

    fn add(mut self, mut other: Self) -> Self {
        self.hits += other.hits;
        self.cost += other.cost;
        self.baseline_queries = self.baseline_queries.saturating_add(other.baseline_queries);
        for side in 0..2 {
            self.faults[side] = self.faults[side] + other.faults[side];
            self.tallies[side] += std::mem::take(&mut other.tallies[side]);
        }
        self
    }
}

impl Trial {
    /// `None` if cancelled. Advances `progress` by `work` in all. Unless `is_parallel`, the windows take turns.
    pub(super) fn run(
        plan: &Plan,
        size: Size,
        seed: u64,
        progress: &Progress,
        work: u64,
        is_parallel: bool,
    ) -> Option<Self> {
        let goes_on = || (!progress.is_cancelled()).then_some(());
        goes_on()?;
        let instance = Instance::new(plan, size, seed);
        let (pattern, text) = (instance.pattern.letters(), instance.text.letters());
        let Plan { metric, verifier, error, exists, scout, .. } = *plan;
        let analyze =
            |verifier| Simulation::new(pattern, Settings { k: size.k, metric, verifier, seed, stream: 0, error });
        let simulation = analyze(verifier);
        // The gap test can make the pipeline skip the analysis and read everything. The baseline has no such test.
        let exact = (plan.baseline && verifier == Verifier::Gap).then(|| analyze(Verifier::Exact));
        let baseline = exact.as_ref().unwrap_or(&simulation);
        let matcher = Matcher::new(&mut Slices { pattern, text }, metric, size.k);

        let tiling = simulation.tiling(size.n);
        let work_before = |window: usize| {
            let starts = tiling.starts_of(window).start.min(tiling.starts);
            (u128::from(work) * starts as u128 / tiling.starts as u128) as u64
        };
        let run_window = |index| {
            goes_on()?;
            let window = Window { record: 0, tiling, index };
            let (starts, letters) = (window.starts(), text.slice(window.span()));
            let truth = matcher.find(&mut Slices { pattern, text }, starts.clone());
            let mut sum = WindowTotals { hits: Series::count(&truth) as u64, ..WindowTotals::default() };
            if exists && !scout {
                sum.tallies[0] = simulation.probe(window, letters, &(0..0));
            } else if !scout {
                let (outcome, cost) = simulation.run(window, letters, &Briefing::Unscouted);
                (sum.cost, sum.faults[0]) = (cost, Faults::between(&outcome.hits, &truth, starts.clone()));
            }
            if plan.baseline {
                goes_on()?;
                if exists {
                    sum.tallies[1] = baseline.probe_baseline(window, letters);
                } else {
                    let (hits, cost) = baseline.baseline(window, letters);
                    (sum.baseline_queries, sum.faults[1]) = (cost.total(), Faults::between(&hits, &truth, starts));
                }
            }
            progress.advance(work_before(index + 1) - work_before(index));
            Some(sum)
        };
        let windows = (0..tiling.len()).into_par_iter().with_min_len(if is_parallel { 1 } else { usize::MAX });
        let mut sum = windows.map(run_window).try_reduce(WindowTotals::default, |a, b| Some(a + b))?;
        if exists {
            let decisions = std::mem::take(&mut sum.tallies).map(|tally| simulation.decide(tally));
            sum.faults = decisions.map(|(found, _)| Faults::of_decision(found, sum.hits > 0));
            (sum.cost, sum.baseline_queries) = (decisions[0].1, decisions[1].1.total());
        }
        let baseline_queries = baseline.analysis_cost().total().saturating_add(sum.baseline_queries);

        let mut query = Query::new(String::from_iter(pattern.iter()), size.k).with_strands(Strands::Forward);
        query = Query { metric, verifier, error, seed, engine: Engine::Quantum, all: true, ..query };
        let (searcher, file) = (Searcher::new(query).ok()?, Document::of_letters(text));
        let sampler = searcher.sample([&file], &|has_hit| (exists && has_hit) || progress.is_cancelled())?;
        goes_on()?;
        let (cost, faults) = match scout {
            true => search_with_scout(&searcher, &file, exists)?,
            false => (simulation.analysis_cost() + sum.cost, sum.faults[0]),
        };
        let baseline = plan.baseline.then_some((baseline_queries, sum.faults[1]));
        Some(Self { case: simulation.case(), cost, hits: sum.hits, faults, baseline, sampler })
    }
}

/// The queries and faults of an ordinary quantum search of `file`, which has one record.
fn search_with_scout(searcher: &Searcher, file: &Document, exists: bool) -> Option<(Cost, Faults)> {
    let (query, text) = (searcher.query(), file.record(0)?.letters());
    let mut strings = Slices { pattern: searcher.pattern(Kind::Text, 0, Strand::Forward), text };
    let starts = 0..query.metric.starts(strings.pattern.len(), text.len(), query.k);
    let truth = Matcher::new(&mut strings, query.metric, query.k).find(&mut strings, starts.clone());

    // The hits come in order, and only those of one stretch are held at a time.
    let (progress, mut found, mut from, mut faults) = (search::Progress::default(), Vec::new(), 0, Faults::default());
    let mut sink = |&Found { hit: Hit { start, end, distance, .. }, .. }: &Found| {
        if start >= from + STRETCH {
            let next = start - start % STRETCH;
            faults = faults + Faults::between(&std::mem::take(&mut found), &truth, from..next);
            from = next;
        }
        found.push(Series::from(Occurrence { start, end, distance }));
        ControlFlow::Continue(())
    };
    let mut search = searcher.start(if exists { Job::Exists } else { Job::Report(&mut sink) }, &progress);
    search.scan(file);
    let summary = search.finish();
    let faults = match exists {
        true => Faults::of_decision(summary.found, !truth.is_empty()),
        false => faults + Faults::between(&found, &truth, from..starts.end),
    };
    Some((summary.cost?, faults))
}
