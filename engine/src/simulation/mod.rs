//! Where the letters meet the pipeline.
//!
//! The pipeline holds no letters, so it cannot make an oracle for them. This module loads them into the device, hands
//! the pipeline the oracle, and takes the queries from the device's ledger. It does nothing else with them.
//!
//! It also gives each run its random stream and its share of the error bound. Each window has a stream of its own, so
//! threads change nothing and any window can be replayed.

mod excerpt;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use excerpt::Excerpt;

use crate::Letters;
use crate::letters::LetterBuf;
use crate::pillar::Slices;
use crate::pipeline::{Briefing, Case, Explanation, Outcome, Pipeline, Settings, Tiling, Window};
use crate::progression::Series;
use crate::quantum::{self, Cost, KnownLetters, Oracle, Setup, Tally};

/// The shares of one pattern's error bound.
const ANALYSIS_SHARE: f64 = 0.25;
const DECISION_SHARE: f64 = 0.25;
const WINDOWS_SHARE: f64 = 0.5;

/// A search with a scout never decides over windows. That share goes to the analysis of a pattern that has been read,
/// and to the scout, which has half of the rest for each of the two kinds of record.
const READ_ANALYSIS_SHARE: f64 = DECISION_SHARE / 8.0;
pub(crate) const SCOUT_SHARE: f64 = (DECISION_SHARE - READ_ANALYSIS_SHARE) / 2.0;

/// Stands in a stream's name where a window has its record.
const NO_RECORD: u64 = u64::MAX;

const NO_LETTERS: Letters<'static> = Letters::Narrow(&[]);

/// An analysed pattern with its letters, ready to run on any window of any text.
#[derive(Debug)]
pub(crate) struct Simulation {
    pattern: Arc<LetterBuf>,
    pipeline: Pipeline,
    analysis: Cost,
}

impl Simulation {
    pub(crate) fn new(pattern: Letters<'_>, settings: Settings) -> Self {
        Self::analyse(pattern, settings, ANALYSIS_SHARE, KnownLetters::default())
    }

    /// For a pattern that the scout has read and paid for.
    pub(crate) fn of_read_pattern(pattern: Letters<'_>, settings: Settings) -> Self {
        Self::analyse(pattern, settings, READ_ANALYSIS_SHARE, KnownLetters::of_pattern(pattern.len()))
    }

    fn analyse(pattern: Letters<'_>, settings: Settings, share: f64, known: KnownLetters) -> Self {
        let setup =
            Setup { stream: [settings.seed, settings.stream, NO_RECORD, 0], error: settings.error * share, known };
        let strings = Slices { pattern, text: NO_LETTERS };
        let (pipeline, analysis) = quantum::simulate(strings, setup, |oracle| Pipeline::new(oracle, settings));
        Self { pattern: Arc::new(pattern.into()), pipeline, analysis }
    }

    /// The queries made once for all windows.
    pub(crate) fn analysis_cost(&self) -> Cost {
        self.analysis
    }

    /// Which way the analysis went.
    pub(crate) fn case(&self) -> Case {
        self.pipeline.case()
    }

    /// The windows in a text of `n` letters.
    pub(crate) fn tiling(&self, n: usize) -> Tiling {
        let Settings { k, metric, .. } = self.pipeline.settings();
        Tiling::new(self.pattern.letters().len(), k, metric, n)
    }

    /// Runs a window whose letters are `text`. Its queries do not include those of the analysis.
    pub(crate) fn run(&self, window: Window, text: Letters<'_>, briefing: &Briefing) -> (Outcome, Cost) {
        self.on(text, self.briefed(window, briefing), |oracle| self.pipeline.run(oracle, window, briefing))
    }

    /// The same run, with its trace and its masks.
    pub(crate) fn explain(&self, window: Window, text: Letters<'_>, briefing: &Briefing) -> Explanation {
        self.on(text, self.briefed(window, briefing), |oracle| self.pipeline.explain(oracle, window, briefing)).0
    }

    /// The hits of the same window by the paper's baseline.
    pub(crate) fn baseline(&self, window: Window, text: Letters<'_>) -> (Vec<Series>, Cost) {
        self.on(text, self.briefed(window, &Briefing::Unscouted), |oracle| self.pipeline.baseline(oracle, window))
    }

    /// One window as an index of the search over all windows, which [`Self::decide`] then runs. A hit has no mismatch
    /// in the `exact` part of the pattern.
    pub(crate) fn probe(&self, window: Window, text: Letters<'_>, exact: &Range<usize>) -> Tally {
        let (mut outcome, cost) =
            self.on(text, self.setup(window), |oracle| self.pipeline.run(oracle, window, &Briefing::Unscouted));
        outcome.keep_exact(exact);
        Tally::one(self.pipeline.budget(window, self.setup(window).error), !outcome.hits.is_empty(), cost.total())
    }

    /// The same for the baseline.
    pub(crate) fn probe_baseline(&self, window: Window, text: Letters<'_>) -> Tally {
        let (hits, cost) = self.baseline(window, text);
        Tally::one(self.pipeline.baseline_budget(window, self.setup(window).error), !hits.is_empty(), cost.total())
    }

    /// Whether any of the windows in `tally` has an occurrence, and the queries of finding out, without the analysis.
    pub(crate) fn decide(&self, tally: Tally) -> (bool, Cost) {
        let setup = self.setup_with(NO_RECORD, 1, DECISION_SHARE);
        self.on(NO_LETTERS, setup, |oracle| self.pipeline.decide(oracle, tally))
    }

    fn on<R>(&self, text: Letters<'_>, setup: Setup, algorithm: impl FnOnce(Oracle<'_>) -> R) -> (R, Cost) {
        quantum::simulate(Slices { pattern: self.pattern.letters(), text }, setup, algorithm)
    }

    fn briefed(&self, window: Window, briefing: &Briefing) -> Setup {
        let mut setup = self.setup(window);
        let run = match briefing {
            Briefing::Unscouted => {
                // Where all windows run, a direct one finds its overlap read by the one before.
                if self.case() == Case::Direct && window.index > 0 {
                    setup.known.text_prefix = window.tiling.span_of(window.index - 1).end - window.span().start;
                }
                return setup;
            }
            Briefing::Listed | Briefing::PatternRead => 1,
            Briefing::Candidates { times, .. } => 3 + u64::from(*times),
            Briefing::AllRead => {
                setup.known.text_prefix = window.span().len();
                2
            }
        };
        // The scout may have a window run several times. Run r has a stream of its own, and 1/(r(r + 1)) of the error.
        setup.stream[3] |= run << 48;
        setup.error /= (run * (run + 1)) as f64;
        setup
    }

    /// Record i takes 1/((i + 1)(i + 2)) of the windows' error, and its windows share that equally.
    fn setup(&self, window: Window) -> Setup {
        let ordinal = window.record as f64;
        let share = WINDOWS_SHARE / ((ordinal + 1.0) * (ordinal + 2.0) * window.tiling.len() as f64);
        self.setup_with(window.record as u64, window.index as u64, share)
    }

    fn setup_with(&self, record: u64, index: u64, share: f64) -> Setup {
        let Settings { seed, stream, error, .. } = self.pipeline.settings();
        Setup { stream: [seed, stream, record, index], error: error * share, known: self.pipeline.known_letters() }
    }
}
