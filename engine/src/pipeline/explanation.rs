//! One window's run, with everything that it made on the way.

use std::ops::Range;
use std::sync::OnceLock;

use super::outcome::{alignment_of, keep_exact};
use super::trace::{Fact, ScoutVerdict};
use super::window_run::WindowRun;
use super::{Briefing, Case, Evidence, InferenceGraph, Masks, Piece, Pipeline, Step, Trimmed, Verifier};
use crate::alignment::Alignment;
use crate::equations::System;
use crate::pillar::ranges::clip;
use crate::pillar::{Matcher, Structure};
use crate::progression::Series;
use crate::quantum::Cost;
use crate::{Metric, Occurrence, Side};

/// The quantum engine's run on one window: its steps, the set S, the equations, and the masks P# and T#.
///
/// [`Searcher::explain`](crate::search::Searcher::explain) makes one. Positions of the text are those of the record.
#[derive(Clone, Debug)]
pub struct Explanation {
    metric: Metric,
    k: usize,
    /// The part of the pattern in which a hit has no mismatch. Usually it is empty.
    exact: Range<usize>,
    starts: Range<usize>,
    /// `None` for a direct window.
    structure: Option<Structure>,
    verifier: Option<Verifier>,
    /// S and the cover, in positions of the window.
    evidence: Evidence,
    system: System,
    masks: Masks,
    trimmed: OnceLock<Trimmed>,
    /// In positions of the window.
    hits: Vec<Series>,
    steps: Vec<Step>,
    cost: Cost,
    reading: u64,
}

impl Explanation {
    /// Runs a window that starts at `origin` in its record, and keeps a trace.
    pub(super) fn new(pipeline: &Pipeline, window: WindowRun<'_>, origin: usize, briefing: &Briefing) -> Self {
        let mut window = window.traced();
        let (evidence, read) = match &pipeline.structure {
            Some(structure) => (window.gather(structure, briefing), None),
            None => {
                let (_, hits) = window.read_and_match();
                (window.encode(&hits), Some(hits))
            }
        };
        let (system, masks) = evidence.solve();

        let free = |fact| Step::main(fact, Cost::default());
        let mut steps = vec![Step::main(analysis(pipeline), pipeline.analysis)];
        steps.extend(window.take_steps());
        steps.push(free(Fact::Equations { count: system.equations().len() }));
        let (rules, m) = (masks.solution().rules().len(), evidence.m);
        steps.push(free(Fact::Solved { rules, masked: masks.rank(Side::Pattern, m), m }));
        let hits = read.unwrap_or_else(|| {
            let hits = window.match_masks(&masks);
            steps.push(free(Fact::Matched { hits: Series::count(&hits) }));
            hits
        });
        Self {
            metric: pipeline.settings.metric,
            k: window.k,
            exact: 0..0,
            starts: origin..origin + window.starts,
            structure: pipeline.structure.clone(),
            verifier: window.verified.filter(|_| pipeline.structure.is_some()),
            reading: (evidence.m + evidence.n) as u64,
            evidence,
            system,
            masks: Masks::new(masks, origin),
            trimmed: OnceLock::new(),
            hits,
            steps,
            cost: pipeline.analysis + window.oracle().cost(),
        }
    }

    /// Drops the starts that are not the record's own. A circular record is unrolled, and its starts then repeat.
    pub(crate) fn within(self, starts: &Range<usize>) -> Self {
        Self { starts: clip(self.starts, starts), ..self }
    }

    /// Drops the hits that have a mismatch in this part of the pattern, and tells of that in a last step.
    pub(crate) fn keeping_exact(mut self, exact: &Range<usize>) -> Self {
        if !exact.is_empty() {
            keep_exact(&mut &self.masks.strings, 0, &mut self.hits, exact);
            let fact = Fact::KeptExact { part: exact.clone(), hits: Series::count(&self.hits) };
            self.steps.push(Step::main(fact, Cost::default()));
        }
        Self { exact: exact.clone(), ..self }
    }

    /// Puts the scout's step in front. `reading` is what it would cost to read all that the scout searched.
    pub(crate) fn after_scout(mut self, fact: Fact, cost: Cost, reading: u64) -> Self {
        self.steps.insert(0, Step::main(fact, cost));
        Self { cost: self.cost + cost, reading, ..self }
    }

    /// Whether the scout found no reason to run this window. The search then spent nothing on it, and this run shows
    /// what it would have done.
    pub fn was_skipped(&self) -> bool {
        matches!(self.steps[0].fact, Fact::Scouted { verdict: ScoutVerdict::Skipped, .. })
    }

    /// How distance is measured.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The threshold. It is at most the length of the pattern, since no start is further away than that.
    pub fn k(&self) -> usize {
        self.k
    }

    /// Which way the analysis of the pattern went.
    pub fn case(&self) -> Case {
        Case::of(self.structure.as_ref())
    }

    /// The pattern's breaks or repetitive regions in order, or the one piece with an approximate period.
    /// A direct window has none.
    pub fn structure(&self) -> Vec<Piece> {
        self.structure.as_ref().map(Piece::all_of).unwrap_or_default()
    }

    /// The text that the window covers.
    pub fn window(&self) -> Range<usize> {
        self.masks.span(Side::Text)
    }

    /// The starts that the window answers for.
    pub fn starts(&self) -> Range<usize> {
        self.starts.clone()
    }

    /// The verifier that tested the candidates, if any did. It is never [`Verifier::Auto`].
    pub fn verifier(&self) -> Option<Verifier> {
        self.verifier
    }

    /// The set S, in the order of selection.
    pub fn selected(&self) -> Vec<Alignment> {
        let moved = |member: &Alignment| member.clone().moved_to(self.window().start + member.text().start);
        self.evidence.selected.iter().map(moved).collect()
    }

    /// The inference graph of the first `members` of S, or of all if there are fewer.
    pub fn graph(&self, members: usize) -> InferenceGraph {
        InferenceGraph::new(&self.evidence, members, self.window().start)
    }

    /// All that the run learned, as equations over three strings: the pattern `P`, the window's text `T`, counted from
    /// its own start, and `D`, which spells the [`alphabet`](Self::alphabet).
    pub fn equations(&self) -> &System {
        &self.system
    }

    /// The letters that the equations name, in increasing order.
    pub fn alphabet(&self) -> Vec<char> {
        self.evidence.alphabet()
    }

    /// P# and T#.
    pub fn masks(&self) -> &Masks {
        &self.masks
    }

    /// The masks that keep only the letters that the window's hits need. They are made from P# and T# at the first
    /// call, without a query.
    pub fn trimmed(&self) -> &Trimmed {
        self.trimmed.get_or_init(|| {
            let own = self.hits.iter().filter_map(|series| series.cropped(&(0..self.starts.len())));
            Trimmed::new(&self.evidence, &self.masks, self.metric, &Vec::from_iter(own))
        })
    }

    /// How many letters of the pattern, or of the window's text, are sentinels in P# or T#.
    pub fn masked(&self, side: Side) -> usize {
        self.masks.masked(side, 0..usize::MAX)
    }

    /// The run's answer: every start of the window that is within distance k, in order.
    pub fn occurrences(&self) -> Vec<Occurrence> {
        self.in_record(&self.hits)
    }

    /// Searches some masks of this window afresh, such as those of a [`graph`](Self::graph), for the same starts.
    pub fn occurrences_in(&self, masks: &Masks) -> Vec<Occurrence> {
        let mut strings = &masks.strings;
        let mut hits = Matcher::new(&mut strings, self.metric, self.k).find(&mut strings, 0..self.starts.len());
        keep_exact(&mut strings, 0, &mut hits, &self.exact);
        self.in_record(&hits)
    }

    /// The steps in the order in which they began.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The queries of this window, together with those of the scout and the analysis, which all windows share.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// What reading would cost in their place: the letters of the pattern and the window, or of all that the scout
    /// searched.
    pub fn reading(&self) -> u64 {
        self.reading
    }

    /// The alignment of one of the occurrences, from P# and T#.
    pub(crate) fn alignment(&self, hit: Occurrence) -> Alignment {
        alignment_of(&mut &self.masks.strings, self.metric, self.window().start, hit)
    }

    fn in_record(&self, hits: &[Series]) -> Vec<Occurrence> {
        let own = hits.iter().filter_map(|series| series.shifted(self.window().start).cropped(&self.starts));
        Series::expand(&Vec::from_iter(own))
    }
}

fn analysis(pipeline: &Pipeline) -> Fact {
    let (m, k) = (pipeline.m, pipeline.settings.k);
    match &pipeline.structure {
        None => match pipeline.settings.oversized_gap(m) {
            None => Fact::TooShort { m, k },
            Some(bound) => Fact::GapTooWide { m, k, bound },
        },
        Some(Structure::Breaks(breaks)) => Fact::Breaks { count: breaks.len(), length: breaks[0].len() },
        Some(Structure::Regions(regions)) => {
            Fact::Regions { count: regions.len(), letters: regions.iter().map(|region| region.fragment.len()).sum() }
        }
        Some(Structure::Periodic(period)) => Fact::Period { unit: period.unit.len(), flaws: period.cost() },
    }
}
