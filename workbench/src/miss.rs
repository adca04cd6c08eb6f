//! Looking for a seed on which the quantum run goes wrong. Its error bound is a sum of worst cases, so even a very
//! loose one fails on few seeds.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use proxima_engine::quantum::Stage;
use proxima_engine::report::{counted, grouped};
use proxima_engine::search::{Engine, Searcher, Summary};

use crate::findings::Check;
use crate::job::{Job, Outcome};
use crate::state::why_not_quantum;
use crate::{Message, Workbench};

const LOOSE_BOUND: f64 = 0.9;
const MOST_SEEDS: u64 = 20_000;

impl Workbench {
    pub(crate) fn seek_miss(&mut self) -> Outcome<()> {
        let results =
            self.results.as_ref().filter(|results| results.findings.summary.complete && self.searching.is_none());
        let findings = Arc::clone(&results.ok_or("there is no finished search to compare with")?.findings);
        let mut query = self.query.clone().with_engine(Engine::Quantum);
        query.error = query.error.max(LOOSE_BOUND);
        if let Some(reason) = why_not_quantum(&query) {
            return Err(reason.to_owned());
        }
        if findings.entries.is_empty() {
            return Err("there is no hit to miss".to_owned());
        }
        self.seeking = Some(Job::start(&self.wake, move |watch| {
            let tried = Arc::new(AtomicU64::new(0));
            let seen = Arc::clone(&tried);
            watch.measure(move |_| seen.load(Relaxed) as f64 / MOST_SEEDS as f64);
            while tried.fetch_add(1, Relaxed) < MOST_SEEDS && !watch.progress.is_cancelled() {
                query.seed = query.seed.wrapping_add(1);
                let searcher = Searcher::new(query.clone()).map_err(|error| error.to_string())?;
                let check = Check::new(&findings, &searcher, watch);
                if check.summary.complete && !check.agrees() {
                    return Ok((query, tried.load(Relaxed)));
                }
                if has_only_read(&check.summary) {
                    return Err("This run cannot miss: it reads every letter, and makes no quantum search.".to_owned());
                }
            }
            Err(format!(
                "None of {} seeds made the run miss, even with an error bound of {}.",
                grouped(MOST_SEEDS),
                query.error
            ))
        }));
        Ok(())
    }

    pub(crate) fn collect_miss(&mut self) -> Outcome<()> {
        if let Some((query, tried)) = Job::collect(&mut self.seeking).transpose()? {
            let text = format!(
                "With the error bound at {}, it took {} to find one that fails.",
                query.error,
                counted(tried, "seed", "seeds")
            );
            self.search(query)?;
            self.notice = Some(Message::plain(text));
        }
        Ok(())
    }
}

/// Whether all the windows were read whole, or the scout read everything at once.
fn has_only_read(summary: &Summary) -> bool {
    let cost = summary.cost.unwrap_or_default();
    let by_windows = cost.of(Stage::Reading) > 0 && cost.total() == cost.of(Stage::Reading) + cost.of(Stage::Analysis);
    let by_scout = cost.total() == summary.letters && cost.total() == cost.of(Stage::Scout);
    (by_windows && cost.of(Stage::Scout) == 0) || by_scout
}
