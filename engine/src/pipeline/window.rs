//! One window's run in progress: its oracle, and its trace if one is kept.

use super::candidates::{self, Candidates};
use super::{Evidence, Settings, Step, Verifier, edit, mismatch};
use crate::equations::Xslp;
use crate::pillar::ranges::union;
use crate::pillar::{Fragment, Matcher, Pillar, Side, Slices, Structure};
use crate::progression::Series;
use crate::quantum::{Device, Stage};
use crate::subroutines::OraclePillar;
use crate::words::counted;
use crate::{Letters, Metric};

/// Text positions count from the start of the window.
pub(super) struct Window<'a> {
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
    steps: Option<Vec<Step>>,
    depth: usize,
}

impl<'a> Window<'a> {
    pub(super) fn new(strings: OraclePillar<'a>, settings: Settings, starts: usize) -> Self {
        let (pattern, text) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
        let (metric, Settings { k, verifier, .. }) = (settings.working_metric(), settings);
        Self { strings, pattern, text, starts, metric, k, verifier, verified: None, steps: None, depth: 0 }
    }

    pub(super) fn traced(self) -> Self {
        Self { steps: Some(Vec::new()), ..self }
    }

    pub(super) fn take_steps(&mut self) -> Vec<Step> {
        self.steps.take().unwrap_or_default()
    }

    pub(super) fn device(&mut self) -> &mut Device {
        &mut self.strings.oracle.device
    }

    /// Runs `body` with its queries booked under `stage`.
    pub(super) fn booked<R>(&mut self, stage: Stage, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.device().enter(stage);
        let result = body(self);
        self.device().enter(outer);
        result
    }

    /// Runs `body` as a step of the trace, which `tell` puts into a sentence.
    pub(super) fn step<R>(
        &mut self,
        title: &'static str,
        body: impl FnOnce(&mut Self) -> R,
        tell: impl FnOnce(&Self, &R) -> String,
    ) -> R {
        let Some(index) = self.steps.as_ref().map(Vec::len) else { return body(self) };
        let (queries, modelled) = (self.device().cost().total(), self.device().modelled());
        self.depth += 1;
        let result = body(self);
        self.depth -= 1;
        let (queries, modelled) = (self.device().cost().total() - queries, self.device().modelled() > modelled);
        let step = Step { depth: self.depth, title, sentence: tell(self, &result), queries, modelled };
        self.steps.get_or_insert_default().insert(index, step);
        result
    }

    /// Steps 1 and 2.
    pub(super) fn gather(&mut self, structure: &Structure) -> Evidence {
        let candidates = self.booked(Stage::Candidates, |window| candidates::find(window, structure));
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
        let read = |window: &mut Self| {
            let oracle = &mut window.strings.oracle;
            let mut read = Slices { pattern: oracle.read_all(window.pattern), text: oracle.read_all(window.text) };
            (read.text, Matcher::new(&mut read, window.metric, window.k).find(&mut read, 0..window.starts))
        };
        let tell = |window: &Self, (_, hits): &(_, Vec<Series>)| {
            let (letters, hits) = (counted(window.text.len(), "letter", "letters"), Series::count(hits));
            format!(
                "Read what was new of the window's {letters} and matched them classically: {}.",
                counted(hits, "hit", "hits")
            )
        };
        self.booked(Stage::Reading, |window| window.step("Read the window", read, tell))
    }

    /// Step 2 for a window that has been read, as in the paper's remarks on encoding: its occurrences are the
    /// candidates. Every letter is known, so this makes no query.
    pub(super) fn encode(&mut self, hits: &[Series]) -> Evidence {
        self.verifier = Verifier::Exact;
        let starts = hits.iter().flat_map(|series| series.starts.iter()).map(|start| start..start + 1);
        self.select(&Candidates::Listed(union(starts, 0)))
    }
}
