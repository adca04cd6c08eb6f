//! One window's run in progress: its oracle, and its trace if one is kept.

use super::candidates::{self, Candidates};
use super::trace::{Fact, OpenStep, Trace};
use super::{Briefing, Evidence, Settings, Step, Verifier, edit, mismatch};
use crate::equations::Xslp;
use crate::pillar::ranges::union;
use crate::pillar::{Fragment, Matcher, Pillar, Side, Slices, Structure};
use crate::progression::Series;
use crate::quantum::{Oracle, Stage};
use crate::subroutines::OraclePillar;
use crate::{Letters, Metric};

/// Text positions count from the start of the window.
pub(super) struct WindowRun<'a> {
    pub strings: OraclePillar<'a>,
    pub pattern: Fragment,
    pub text: Fragment,
    /// The window answers for the starts below this.
    pub starts: usize,
    pub metric: Metric,
    pub k: usize,
    pub verifier: Verifier,
    /// The verifier that has run, if any has.
    pub verified: Option<Verifier>,
    trace: Trace,
}

impl<'a> WindowRun<'a> {
    pub(super) fn new(strings: OraclePillar<'a>, settings: Settings, starts: usize) -> Self {
        let (pattern, text) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
        let (metric, Settings { k, verifier, .. }) = (settings.working_metric(), settings);
        Self { strings, pattern, text, starts, metric, k, verifier, verified: None, trace: Trace::default() }
    }

    pub(super) fn traced(self) -> Self {
        Self { trace: Trace::recording(), ..self }
    }

    pub(super) fn take_steps(&mut self) -> Vec<Step> {
        self.trace.take_steps()
    }

    pub(super) fn oracle(&mut self) -> &mut Oracle<'a> {
        &mut self.strings.oracle
    }

    /// Runs `body` with its queries booked under `stage`.
    pub(super) fn booked<R>(&mut self, stage: Stage, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.oracle().enter(stage);
        let result = body(self);
        self.oracle().enter(outer);
        result
    }

    /// Begins a step of the trace.
    pub(super) fn begin(&mut self) -> OpenStep {
        self.trace.begin(self.strings.oracle.cost())
    }

    /// Ends it, with what it found.
    pub(super) fn end(&mut self, step: OpenStep, fact: Fact) {
        self.trace.end(step, self.strings.oracle.cost(), fact);
    }

    /// Steps 1 and 2.
    pub(super) fn gather(&mut self, structure: &Structure, briefing: &Briefing) -> Evidence {
        let candidates = match briefing {
            Briefing::Candidates { starts, .. } => {
                let step = self.begin();
                self.end(step, Fact::CandidatesFromScout { starts: starts.iter().map(|starts| starts.len()).sum() });
                Candidates::Listed(starts.clone())
            }
            _ => self.booked(Stage::Candidates, |window| candidates::find(window, structure)),
        };
        self.select(&candidates)
    }

    fn select(&mut self, candidates: &Candidates<'_>) -> Evidence {
        let mut evidence =
            Evidence { m: self.pattern.len(), n: self.text.len(), selected: Vec::new(), cover: Vec::new() };
        self.booked(Stage::Selection, |window| match window.metric {
            Metric::Mismatch => evidence.selected = mismatch::select(window, candidates),
            Metric::Edit => edit::select(window, candidates, &mut evidence),
        });
        evidence
    }

    /// Step 4.
    pub(super) fn match_masks(&self, mut masks: &Xslp) -> Vec<Series> {
        Matcher::new(&mut masks, self.metric, self.k).find(&mut masks, 0..self.starts)
    }

    /// The paper's answer where k is a large share of m: Õ(√(km)) queries are then enough to read everything.
    pub(super) fn read_and_match(&mut self) -> (Letters<'a>, Vec<Series>) {
        let step = self.begin();
        let mut read = self.booked(Stage::Reading, |window| {
            let oracle = &mut window.strings.oracle;
            Slices { pattern: oracle.read_all(window.pattern), text: oracle.read_all(window.text) }
        });
        let hits = Matcher::new(&mut read, self.metric, self.k).find(&mut read, 0..self.starts);
        self.end(step, Fact::Read { letters: self.text.len(), hits: Series::count(&hits) });
        (read.text, hits)
    }

    /// Step 2 for a window that has been read, as in the paper's remarks on encoding: its occurrences are the
    /// candidates. Every letter is known, so this makes no query.
    pub(super) fn encode(&mut self, hits: &[Series]) -> Evidence {
        self.verifier = Verifier::Exact;
        let starts = hits.iter().flat_map(|series| series.starts.iter()).map(|start| start..start + 1);
        self.select(&Candidates::Listed(union(starts, 0)))
    }
}
