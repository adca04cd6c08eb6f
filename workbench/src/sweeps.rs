//! Sweeps in the Cost view: the queries as m, k or n grows, drawn while they are measured.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use proxima_engine::report::{counted, grouped};
use proxima_engine::sweep::{Axis, Family, Plan, Point, Progress, Results, Source, Sweep};

use crate::job::{Job, Outcome};
use crate::{Message, Workbench};

/// What a sweep varies, and on what. Its metric, k, seed, error bound and verifier are the query's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SweepChoice {
    /// The size that grows.
    pub axis: Axis,
    /// The generated texts, or `None` for cuts from the first open file.
    pub family: Option<Family>,
    /// Whether to decide only if there is a hit.
    pub exists: bool,
    /// How many times the size doubles beyond that of a quick sweep.
    pub doublings: u8,
}

impl Default for SweepChoice {
    fn default() -> Self {
        Self { axis: Axis::M, family: Some(Family::Random), exists: false, doublings: 0 }
    }
}

impl SweepChoice {
    /// What a sweep is, for someone who has not run one.
    pub const ABOUT: &str = "A sweep runs the quantum algorithm on larger and larger inputs, to find the size from \
        which it makes fewer queries than reading, and than the classical sampler. It takes the metric and k of the search.";

    /// The most [`doublings`](Self::doublings) that an app offers.
    pub const MOST_DOUBLINGS: u8 = 6;

    /// The texts, in a few words.
    pub fn source_label(self) -> String {
        self.family.map_or("cuts from the open file".to_owned(), |family| format!("generated: {family}"))
    }
}

/// Dropping it stops the sweep.
pub(crate) struct Running {
    pub job: Option<Job<()>>,
    progress: Arc<Progress>,
    so_far: Receiver<Results>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

#[derive(Default)]
pub(crate) struct Sweeps {
    pub choice: SweepChoice,
    pub results: Option<Results>,
    /// How many sizes were planned.
    sizes: usize,
    pub running: Option<Running>,
    pub is_shown: bool,
}

impl Sweeps {
    pub(crate) fn collect(&mut self) -> Outcome<()> {
        let Some(running) = &mut self.running else { return Ok(()) };
        // The end is looked for first, so that no point can arrive after it.
        let end = Job::collect(&mut running.job);
        self.results = running.so_far.try_iter().last().or(self.results.take());
        end.map_or(Ok(()), |outcome| {
            self.running = None;
            outcome
        })
    }
}

impl Workbench {
    /// The choice of the last sweep, to change and pass in [`Action::Sweep`](crate::Action::Sweep).
    pub fn sweep_choice(&self) -> SweepChoice {
        self.sweeps.choice
    }

    /// The sizes that the last sweep has finished so far.
    pub fn sweep(&self) -> Option<&Results> {
        self.sweeps.results.as_ref()
    }

    /// What to call the sweep, so that a part of one is not taken for the whole.
    pub fn sweep_label(&self) -> &'static str {
        match self.sweep() {
            _ if self.sweeps.running.is_some() => "Running sweep",
            Some(results) if !results.is_complete() => "Cancelled sweep",
            _ => "Sweep",
        }
    }

    /// What the sweep has found, the main thing first. If it is unfinished, that is the main thing.
    pub fn sweep_findings(&self) -> Vec<String> {
        self.sweep_shortfall().into_iter().chain(self.sweep().into_iter().flat_map(Results::findings)).collect()
    }

    fn sweep_shortfall(&self) -> Option<String> {
        let done = self.sweep().filter(|results| !results.is_complete())?.points().len();
        let sizes = format!("{done} of {}", counted(self.sweeps.sizes, "size", "sizes"));
        Some(match self.sweeps.running {
            Some(_) => format!("Measured so far: {sizes}."),
            None => format!("The sweep was cancelled after {sizes}, and says nothing of the others."),
        })
    }

    pub(crate) fn cancel_sweep(&mut self) {
        if self.sweeps.running.take().is_some() {
            self.notice = self.sweep_shortfall().map(Message::plain);
        }
    }

    /// The sweep as aligned lines, the headings first. Each says whether its queries are fewer than both rivals'.
    pub fn sweep_table(&self) -> Vec<(String, bool)> {
        let Some(results) = self.sweep() else { return Vec::new() };
        let axis = results.plan().axis;
        let row = |[size, queries, reading, sampler, ratio]: [String; 5]| {
            format!("{size:>11}{queries:>13}{reading:>12}{sampler:>12}{ratio:>8}")
        };
        let headings = (row([&axis.to_string(), "queries", "reading", "sampler", "ratio"].map(str::to_owned)), false);
        let line = |point: &Point| {
            let counts = [point.along(axis) as u64, point.queries.median, point.reading, point.sampler.median];
            let ([size, queries, reading, sampler], ratio) = (counts.map(grouped), point.sampler_ratio());
            (row([size, queries, reading, sampler, format!("{ratio:.2}")]), ratio < 1.0)
        };
        [headings].into_iter().chain(results.points().iter().map(line)).collect()
    }

    /// Whether the Cost view is about the sweep, rather than the search.
    pub fn shows_sweep(&self) -> bool {
        self.sweeps.is_shown
    }

    pub(crate) fn start_sweep(&mut self, choice: SweepChoice) -> Outcome<()> {
        let source = match choice.family {
            Some(family) => Source::Family(family),
            None => Source::Cuts(Arc::clone(self.corpus.documents.first().ok_or("no file is open to cut from")?)),
        };
        let query = &self.query;
        let mut plan = Plan::default();
        plan.axis = choice.axis;
        plan.k = (choice.axis != Axis::K).then_some(self.largest_k());
        plan.source = source;
        plan.metric = query.metric;
        plan.exists = choice.exists;
        plan.seed = query.seed;
        plan.error = query.error;
        plan.verifier = query.verifier;
        let refusal = |error| format!("cannot sweep: {}", self.wording.sentence(&error));
        let check = |plan: &Plan| Sweep::new(plan.clone()).map_err(refusal);
        if choice.doublings > 0 {
            let factor = 2_usize.saturating_pow(choice.doublings.into());
            plan.to = check(&plan)?.values().last().map(|last| last.saturating_mul(factor));
        }
        let (sweep, progress, (sender, so_far)) = (check(&plan)?, Arc::<Progress>::default(), mpsc::channel());
        let (results, shared, wake) = (Some(sweep.empty_results()), Arc::clone(&progress), Arc::clone(&self.wake));
        let sizes = sweep.values().len();
        let job = Job::start(&self.wake, move |watch| {
            let seen = Arc::clone(&shared);
            watch.measure(move |_| seen.fraction());
            sweep.run(&shared, |results| sender.send(results.clone()).into_iter().for_each(|()| wake()));
            Ok(())
        });
        self.sweeps = Sweeps {
            choice,
            results,
            sizes,
            running: Some(Running { job: Some(job), progress, so_far }),
            is_shown: true,
        };
        Ok(())
    }
}
