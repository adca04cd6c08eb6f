//! The quantum run on the selected hit's window. A search keeps no traces, so the window is replayed when it is shown.

use std::ops::Range;
use std::sync::Arc;

use proxima_engine::alignment::Alignment;
use proxima_engine::input::Record;
use proxima_engine::pipeline::Explanation;
use proxima_engine::search::{Hit, Progress, Query, Replay, Searcher, Strand};
use proxima_engine::{Letters, Occurrence, Side, report};

use crate::corpus::Place;
use crate::findings::{Entry, Findings};
use crate::job::{Outcome, Watch};
use crate::mask::{MaskBasis, MaskState};
use crate::state::why_not_quantum;
use crate::systems::Stepper;
use crate::{Blank, Steps, View, Workbench};

const CANCELLED: &str = "The replay of this window was cancelled. Choose another hit, or run the search again.";

pub(crate) struct Trace {
    findings: Arc<Findings>,
    quantum: Arc<Searcher>,
    file: usize,
    hit: Hit,
    /// The scout's search of that file.
    replay: Arc<Replay>,
    pub run: Arc<Explanation>,
    /// S, in positions of the record.
    pub members: Vec<Alignment>,
}

/// A trace, and the masks to go with it if it has any.
#[derive(Clone)]
pub(crate) struct Traced {
    trace: Arc<Trace>,
    basis: Option<Arc<MaskBasis>>,
}

impl Traced {
    /// Without a `selected` hit, the first window. `last` spares whatever part of the replay it shares.
    fn new(
        findings: Arc<Findings>,
        quantum: Arc<Searcher>,
        selected: Option<Entry>,
        last: Option<Self>,
        progress: &Progress,
    ) -> Outcome<Self> {
        let strand = quantum.strands(findings.corpus.kind(), 0).first().copied().unwrap_or(Strand::Forward);
        let entry = selected.unwrap_or(Entry { position: 0, pattern: 0, strand, length: 0, distance: 0 });
        let (Place { file, record, .. }, hit) = entry.locate(&findings.corpus).ok_or("The file is empty.")?;
        let hit = if selected.is_some() { hit } else { first_start(quantum.query(), record, hit) };
        let no_window = |error| format!("There is no window to show: {error}.");
        let last = last
            .map(|last| last.trace)
            .filter(|last| Arc::ptr_eq(&last.quantum, &quantum) && last.file == file && last.replay.covers(hit.record));
        let replay = match &last {
            Some(last) => Arc::clone(&last.replay),
            None => {
                let (document, earlier) = (&findings.corpus.documents[file], findings.corpus.records_before(file));
                Arc::new(quantum.replay(document, earlier, hit.record, progress).map_err(no_window)?)
            }
        };
        let place = |hit: Hit| (hit.record, hit.pattern, hit.strand);
        let run = match last.filter(|last| place(last.hit) == place(hit) && last.run.starts().contains(&hit.start)) {
            Some(last) => Arc::clone(&last.run),
            None => Arc::new(replay.explain(&quantum, record, hit.pattern, hit.strand, hit.start).map_err(no_window)?),
        };
        if progress.is_cancelled() {
            return Err(CANCELLED.to_owned());
        }
        let alignment = selected.map(|_| findings.searcher.alignment(record, hit));
        let trace = Trace { findings, quantum, file, hit, replay, members: run.selected(), run };
        let basis = alignment.filter(|_| !trace.members.is_empty()).map(|alignment| MaskBasis::new(&trace, &alignment));
        Ok(Self { basis: basis.map(Arc::new), trace: Arc::new(trace) })
    }
}

/// Moves a stand-in for a hit to the first start of its record that is searched.
fn first_start(query: &Query, record: Record<'_>, mut hit: Hit) -> Hit {
    hit.start = query.region.map_or(0, |region| region.within(record.letters().len()).start);
    hit
}

impl Trace {
    fn place(&self) -> Place<'_> {
        let record = self.findings.corpus.documents[self.file].record(self.hit.record);
        Place { file: self.file, record: record.expect("the hit was located in this corpus"), offset: self.hit.start }
    }

    pub(crate) fn query(&self) -> &Query {
        self.quantum.query()
    }

    pub(crate) fn pattern(&self) -> Letters<'_> {
        self.quantum.pattern(self.findings.corpus.documents[self.file].kind(), self.hit.pattern, self.hit.strand)
    }

    /// A letter of the pattern or of the record, as it was written.
    pub(crate) fn letter(&self, side: Side, position: usize) -> char {
        match side {
            Side::Pattern => self.pattern().at(position),
            Side::Text => self.place().letter(position),
        }
    }

    pub(crate) fn location(&self, span: Range<usize>) -> String {
        let strand = if self.hit.strand == Strand::Reverse { ", reverse strand" } else { "" };
        report::location(self.place().record, span) + strand
    }

    /// The hits of P in the window of T, found in the letters themselves.
    pub(crate) fn expected(&self) -> Vec<Occurrence> {
        self.quantum.occurrences(self.place().record, self.hit.pattern, self.hit.strand, self.run.starts())
    }
}

impl Workbench {
    pub(crate) fn refresh_trace(&mut self) {
        let wanted = match self.view {
            View::Mask | View::Steps => true,
            View::Equations => !self.systems.shows_own,
            // A replay cannot stop at once. Giving it up with each change of view would pile up their threads.
            View::Hits | View::Cost | View::Text => self.tracing.is_busy(),
        };
        let (Some(results), Some(quantum), None, true) = (&self.results, &self.quantum, &self.searching, wanted) else {
            return self.tracing.rest();
        };
        let (selected, last) = (results.selected(), self.tracing.value().cloned());
        let work = || {
            let (findings, quantum) = (Arc::clone(&results.findings), Arc::clone(quantum));
            move |watch: &Watch| Traced::new(findings, quantum, selected, last, &watch.progress)
        };
        if self.tracing.want((self.generation, selected), &self.wake, work) {
            self.show_trace(self.tracing.value().cloned());
        }
    }

    /// The running replay may be that of a hit which was selected earlier. The present one's is given up with it.
    pub(crate) fn cancel_replay(&mut self) {
        if self.tracing.is_busy() {
            let selected = self.results.as_ref().and_then(|results| results.selected());
            self.tracing.give_up((self.generation, selected), CANCELLED);
            self.show_trace(None);
        }
    }

    pub(crate) fn show_trace(&mut self, traced: Option<Traced>) {
        let Some(Traced { trace, basis }) = traced else {
            return (self.steps, self.mask, self.systems.window) = (None, None, None);
        };
        let run = &trace.run;
        self.steps = Some(Steps::new(&trace, self.steps.as_ref().map_or(0, |steps| steps.selected)));
        self.systems.window = (!trace.members.is_empty()).then(|| {
            Stepper::new(
                run.equations().clone(),
                Some(Arc::clone(run)),
                format!("Window {}", trace.location(run.window())),
            )
        });
        self.mask = basis.map(|basis| MaskState::new(trace, basis));
    }

    pub(crate) fn trace(&self) -> Result<&Trace, Blank> {
        self.results.as_ref().ok_or_else(|| self.unready())?;
        if let Some(reason) = why_not_quantum(&self.query) {
            return Err(Blank::new(reason));
        }
        // The reason why an earlier replay gave nothing does not stay up during the next.
        let latest = self.tracing.latest().filter(|latest| latest.is_ok() || !self.tracing.is_busy());
        let traced = latest.ok_or_else(|| Blank::new("Replaying the quantum run on this window…"))?;
        Ok(&traced.as_ref().map_err(Blank::new)?.trace)
    }

    /// The Steps view. Without a hit, it shows the first window.
    pub fn steps(&self) -> Result<&Steps, Blank> {
        self.trace()?;
        self.steps.as_ref().ok_or_else(|| self.unready())
    }
}
