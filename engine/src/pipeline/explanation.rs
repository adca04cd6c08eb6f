//! One window's run, with everything that it made on the way.

use std::fmt;
use std::ops::Range;

use super::outcome::alignment_of;
use super::window::Window;
use super::{Evidence, Pipeline, Verifier};
use crate::alignment::Alignment;
use crate::equations::{System, Xslp};
use crate::pillar::Structure;
use crate::progression::{Occurrence, Series};
use crate::quantum::Cost;
use crate::words::{counted, grouped};
use crate::{Metric, Side};

/// Which way the analysis of the pattern went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Case {
    /// The pattern has 2k pieces without a short period.
    Breaks,
    /// Much of the pattern is in pieces that have a short period, and many flaws in it.
    Regions,
    /// The whole pattern is close to one short period.
    Periodic,
    /// k, or the gap tester's bound, is so large a share of m that the paper reads everything.
    Direct,
}

impl Case {
    pub(super) fn of(structure: Option<&Structure>) -> Self {
        match structure {
            Some(Structure::Breaks(_)) => Self::Breaks,
            Some(Structure::Regions(_)) => Self::Regions,
            Some(Structure::Periodic(_)) => Self::Periodic,
            None => Self::Direct,
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Breaks => "breaks",
            Self::Regions => "regions",
            Self::Periodic => "periodic",
            Self::Direct => "direct",
        })
    }
}

/// A node of the trace. A step's children follow it, one level deeper.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Step {
    pub depth: usize,
    pub title: &'static str,
    pub sentence: String,
    /// Those of its children included.
    pub queries: u64,
    /// Whether it has a nested search in it, whose cost and outcome are a model. Otherwise both are exact.
    pub modelled: bool,
}

/// The quantum engine's run on one window: its trace, the set S, the equations and the masks P# and T#.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(crate) metric: Metric,
    /// Capped at m.
    pub(crate) k: usize,
    /// The text that the window covers, in record positions.
    pub(crate) window: Range<usize>,
    /// The starts that it answers for, in record positions.
    pub(crate) starts: Range<usize>,
    /// `None` for a direct window.
    pub(crate) structure: Option<Structure>,
    /// The verifier that ran, if any did.
    pub(crate) verifier: Option<Verifier>,
    /// S and the cover, in positions of the window.
    pub(crate) evidence: Evidence,
    /// Over the strings P, T and D.
    pub(crate) system: System,
    /// P# and T#, in positions of the window.
    pub(crate) masks: Xslp,
    /// In record positions. Series may interleave.
    pub(crate) hits: Vec<Series>,
    pub(crate) steps: Vec<Step>,
    /// The window's queries and those of the analysis.
    pub(crate) cost: Cost,
}

impl Explanation {
    pub(super) fn new(pipeline: &Pipeline, mut window: Window<'_>, span: Range<usize>) -> Self {
        let (evidence, read) = match &pipeline.structure {
            Some(structure) => (window.gather(structure), None),
            None => {
                let (_, hits) = window.read_and_match();
                (window.encode(&hits), Some(hits))
            }
        };
        let (system, masks) = evidence.solve();
        let direct = read.is_some();
        let hits = read.unwrap_or_else(|| window.match_masks(&masks));

        let step = |title, sentence| Step { depth: 0, title, sentence, queries: 0, modelled: false };
        let mut steps = vec![Step {
            queries: pipeline.analysis_cost().total(),
            modelled: pipeline.analysis.modelled() > 0,
            ..step("Analyze the pattern", tell_structure(pipeline))
        }];
        steps.extend(window.take_steps());
        let equations = counted(system.equations().len(), "substring equation", "substring equations");
        steps.push(step(
            "Write the equations",
            format!("What was learned comes to {equations} over P, T and an alphabet D."),
        ));
        let rules = counted(masks.solution().rules().len(), "rule", "rules");
        let (masked, m) = (grouped(masks.rank(Side::Pattern, evidence.m)), grouped(evidence.m));
        let sentence =
            format!("Their universal solution is a grammar of {rules}. It masks {masked} of the {m} letters of P.");
        steps.push(step("Solve them for P# and T#", sentence));
        if !direct {
            let hits = counted(Series::count(&hits), "hit", "hits");
            steps.push(step(
                "Match on the grammar",
                format!("The PILLAR matcher found {hits} in P# and T#, with no query."),
            ));
        }
        Self {
            metric: pipeline.settings.metric,
            k: window.k,
            starts: span.start..span.start + window.starts,
            structure: pipeline.structure.clone(),
            verifier: window.verified.filter(|_| !direct),
            evidence,
            system,
            masks,
            hits: hits.into_iter().map(|series| series.shifted(span.start)).collect(),
            steps,
            cost: pipeline.analysis_cost() + window.device().cost(),
            window: span,
        }
    }

    /// Which way the analysis of the pattern went.
    pub fn case(&self) -> Case {
        Case::of(self.structure.as_ref())
    }

    /// The text that the window covers, in positions of the record.
    pub fn window(&self) -> Range<usize> {
        self.window.clone()
    }

    /// The set S in the order of selection, in positions of the record.
    pub fn selected(&self) -> Vec<Alignment> {
        let moved = |member: &Alignment| member.clone().moved_to(self.window.start + member.text().start);
        self.evidence.selected.iter().map(moved).collect()
    }

    /// How many letters of the pattern, or of the window's text, are sentinels in P# or T#.
    pub fn masked(&self, side: Side) -> usize {
        self.masks.rank(side, usize::MAX)
    }

    /// The queries of this window, together with those of the analysis, which all windows share.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The alignment of one of the hits, from P# and T#.
    pub(crate) fn alignment(&self, hit: Occurrence) -> Alignment {
        alignment_of(&mut &self.masks, self.metric, self.window.start, hit)
    }
}

fn tell_structure(pipeline: &Pipeline) -> String {
    let (m, k) = (grouped(pipeline.m()), grouped(pipeline.settings.k));
    match &pipeline.structure {
        None => match pipeline.settings.oversized_gap(pipeline.m()) {
            None => format!("With m = {m} and k = {k} the paper reads everything, starting with the pattern."),
            Some(bound) => format!(
                "At k = {k} the gap test allows K′ = {} edits. That is over a quarter of m = {m}, so the paper reads \
                 everything, starting with the pattern.",
                grouped(bound)
            ),
        },
        Some(Structure::Breaks(breaks)) => format!(
            "P has {} of {} without a short period. Every occurrence keeps half of them intact.",
            counted(breaks.len(), "break", "breaks"),
            counted(breaks[0].len(), "letter", "letters")
        ),
        Some(Structure::Regions(regions)) => format!(
            "P has {} of {} in all: a short period, with more flaws than an occurrence can hide.",
            counted(regions.len(), "repetitive region", "repetitive regions"),
            counted(regions.iter().map(|region| region.fragment.len()).sum::<usize>(), "letter", "letters")
        ),
        Some(Structure::Periodic(period)) => format!(
            "P repeats a unit of {}, with {}.",
            counted(period.unit.len(), "letter", "letters"),
            counted(period.cost(), "flaw", "flaws")
        ),
    }
}
