//! A checked plan, run size by size.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use rayon::prelude::*;

use super::footprint::Footprint;
use super::plan::Size;
use super::trial::Trial;
use super::{Error, Plan, Point, Results};

/// How far a sweep has come. Share it by reference or in an `Arc`.
#[derive(Debug, Default)]
pub struct Progress {
    cancelled: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// Asks the sweep to stop once the windows in progress have ended. It keeps the sizes that it has finished.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0)
    }

    pub(super) fn advance(&self, work: u64) {
        self.done.fetch_add(work, Relaxed);
    }
}

/// A plan that can be run.
#[derive(Clone, Debug)]
pub struct Sweep {
    plan: Plan,
    sizes: Vec<Size>,
}

impl Sweep {
    /// Checks the plan, and that there is memory for its largest size.
    pub fn new(plan: Plan) -> Result<Self, Error> {
        let sizes = plan.sizes()?;
        Footprint::new(&plan, sizes[sizes.len() - 1]).check()?;
        Ok(Self { sizes, plan })
    }

    /// The values that the varying size will take, in increasing order; at least one.
    pub fn values(&self) -> Vec<usize> {
        self.sizes.iter().map(|size| size.along(self.plan.axis)).collect()
    }

    /// Results with no point yet, which already have their title.
    pub fn empty_results(&self) -> Results {
        Results { plan: self.plan.clone(), sizes: self.sizes.clone(), points: Vec::new() }
    }

    /// Measures each size on all the threads of the current rayon pool, and shows `watch` the results after each.
    /// They depend on the plan alone.
    pub fn run(&self, progress: &Progress, mut watch: impl FnMut(&Results)) -> Results {
        let Plan { seeds, seed, .. } = self.plan;
        let work = |size: Size| size.n as u64 * (size.k as u64 + 4);
        progress.done.store(0, Relaxed);
        progress.total.store(self.sizes.iter().map(|&size| work(size) * seeds as u64).sum(), Relaxed);
        let seeds: Vec<u64> = (0..seeds as u64).map(|run| seed.wrapping_add(run)).collect();

        let mut results = self.empty_results();
        for &size in &self.sizes {
            let at_once = Footprint::new(&self.plan, size).runs_at_once(seeds.len(), rayon::current_num_threads());
            let run = |&seed: &u64| Trial::run(&self.plan, size, seed, progress, work(size), at_once.is_some());
            let batches = seeds.chunks(at_once.unwrap_or(1));
            let trials = batches.flat_map(|seeds| seeds.par_iter().map(run).collect::<Vec<_>>());
            let Some(trials) = trials.collect::<Option<Vec<_>>>() else { break };
            results.points.push(Point::new(&self.plan, size, &seeds, &trials));
            watch(&results);
        }
        results
    }
}
