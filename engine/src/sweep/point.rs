//! The runs at one size, summed up.

use super::plan::Size;
use super::trial::Trial;
use super::{Axis, Plan};
use crate::pipeline::Case;
use crate::quantum::Stage;

/// A count over the seeds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The least.
    pub min: u64,
    /// The middle one, or the mean of the two in the middle, rounded up.
    pub median: u64,
    /// The greatest.
    pub max: u64,
}

impl Spread {
    pub(super) fn of(counts: impl Iterator<Item = u64>) -> Option<Self> {
        let mut counts: Vec<u64> = counts.collect();
        counts.sort_unstable();
        let (&min, &max) = (counts.first()?, counts.last()?);
        let (low, high) = (counts[(counts.len() - 1) / 2], counts[counts.len() / 2]);
        Some(Self { min, median: high - (high - low) / 2, max })
    }
}

/// A quantity that a chart can draw against the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// The median of the pipeline's queries.
    Queries,
    /// The median of the baseline's.
    Baseline,
    /// The cost of reading both strings.
    Reading,
    /// The paper's bound, without its constants and logarithms.
    Bound,
    /// The median of one stage's queries.
    Stage(Stage),
    /// The median of the classical sampler's queries.
    Sampler,
}

impl Line {
    /// The lines that are not stages.
    pub const MAIN: &[Self] = &[Self::Queries, Self::Baseline, Self::Reading, Self::Bound, Self::Sampler];
}

/// The measurements at one size.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Point {
    /// The length of the pattern.
    pub m: usize,
    /// The threshold.
    pub k: usize,
    /// The length of the text.
    pub n: usize,
    /// The cases that the analysis reached, each once, in order of the first seed to reach it.
    pub cases: Vec<Case>,
    /// The true number of occurrences.
    pub hits: Spread,
    /// The pipeline's queries.
    pub queries: Spread,
    /// The same by stage, for every one of [`Stage::ALL`]. Their medians need not add up to that of the whole.
    #[serde(serialize_with = "as_object")]
    pub stages: Vec<(Stage, Spread)>,
    /// n + m.
    pub reading: u64,
    /// √(km)·n/m, or √(kn) for deciding, rounded. k = 0 counts as 1.
    pub bound: u64,
    /// The queries of the PILLAR matcher run on the oracle, if it was run.
    pub baseline: Option<Spread>,
    /// The seeds for which the pipeline's answer was wrong.
    pub wrong_seeds: Vec<u64>,
    /// The occurrences that it missed, over all seeds. A wrong "no" counts as one.
    pub missed: u64,
    /// The hits that it reported and that are none. A wrong "yes" counts as one.
    pub invented: u64,
    /// The seeds for which the baseline's answer was wrong.
    pub baseline_wrong_seeds: Vec<u64>,
    /// The queries of the classical [sampler](crate::search::Searcher::sampler_queries). It reads no letter twice, so it
    /// is never dearer than reading.
    pub sampler: Spread,
}

fn as_object<S: serde::Serializer>(stages: &[(Stage, Spread)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(stages.iter().copied())
}

impl Point {
    pub(super) fn new(plan: &Plan, Size { m, k, n }: Size, seeds: &[u64], trials: &[Trial]) -> Self {
        let spread = |count: &dyn Fn(&Trial) -> u64| Spread::of(trials.iter().map(count)).unwrap_or_default();
        let seeds_where = |is_wrong: fn(&Trial) -> bool| {
            seeds.iter().zip(trials).filter(|(_, trial)| is_wrong(trial)).map(|(&seed, _)| seed).collect()
        };
        let mut cases = Vec::new();
        for trial in trials {
            if !cases.contains(&trial.case) {
                cases.push(trial.case);
            }
        }
        let root = |length: usize| (k.max(1) as f64 * length as f64).sqrt();
        Self {
            m,
            k,
            n,
            cases,
            hits: spread(&|trial| trial.hits),
            queries: spread(&|trial| trial.cost.total()),
            stages: Stage::ALL.iter().map(|&stage| (stage, spread(&|trial| trial.cost.of(stage)))).collect(),
            reading: (n + m) as u64,
            bound: if plan.exists { root(n) } else { root(m) * n as f64 / m as f64 }.round() as u64,
            baseline: Spread::of(trials.iter().filter_map(|trial| Some(trial.baseline?.0))),
            wrong_seeds: seeds_where(|trial| trial.faults.any()),
            missed: trials.iter().map(|trial| trial.faults.missed).sum(),
            invented: trials.iter().map(|trial| trial.faults.invented).sum(),
            baseline_wrong_seeds: seeds_where(|trial| trial.baseline.is_some_and(|(_, faults)| faults.any())),
            sampler: spread(&|trial| trial.sampler),
        }
    }

    /// The value of m, k or n.
    pub fn along(&self, axis: Axis) -> usize {
        Size { m: self.m, k: self.k, n: self.n }.along(axis)
    }

    /// The height of a line here. `None` for a baseline that was not run.
    pub fn value(&self, line: Line) -> Option<u64> {
        match line {
            Line::Queries => Some(self.queries.median),
            Line::Baseline => self.baseline.map(|spread| spread.median),
            Line::Reading => Some(self.reading),
            Line::Bound => Some(self.bound),
            Line::Sampler => Some(self.sampler.median),
            Line::Stage(stage) => self.stages.iter().find(|(own, _)| *own == stage).map(|(_, spread)| spread.median),
        }
    }

    /// The median of the queries as a share of reading.
    pub fn ratio(&self) -> f64 {
        self.queries.median as f64 / self.reading as f64
    }

    /// The same as a share of the sampler's. Only below 1 is there an advantage.
    pub fn sampler_ratio(&self) -> f64 {
        self.queries.median as f64 / self.sampler.median as f64
    }
}
