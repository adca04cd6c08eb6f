//! The Steps view: what the analysis found in the pattern, and the tree of one window's run.

use std::ops::Range;

use proxima_engine::pipeline::{Case, Piece};
use proxima_engine::report::{counted, grouped};

use crate::replay::Trace;
use crate::{Term, Viewport};

/// A step of the run. Its children follow it, one level deeper.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepRow {
    /// 0 for the main steps.
    pub depth: usize,
    /// What the step is for.
    pub title: &'static str,
    /// What it did here.
    pub sentence: String,
    /// Its queries, with those of its children.
    pub queries: u64,
    /// Whether its cost and outcome are a model.
    pub modelled: bool,
}

impl StepRow {
    /// The terms that its title and its sentence use.
    pub fn terms(&self) -> Vec<Term> {
        Term::used_in(&format!("{} {}", self.sentence, self.title))
    }

    /// `exact` or `modelled`, and what that means.
    pub fn fidelity(&self) -> (&'static str, &'static str) {
        match self.modelled {
            true => (
                "modelled",
                "Modelled step: a search inside a search is charged a fixed budget in every outer iteration.",
            ),
            false => ("exact", "Exact step: each measurement is drawn from the circuit's true distribution."),
        }
    }
}

/// One window's run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Steps {
    /// Which case the analysis of the pattern reached.
    pub structure: String,
    /// What the pieces and flaws are.
    pub about_structure: String,
    /// All the positions of the pattern.
    pub pattern: Viewport,
    /// The breaks or the regions in order, or for a period the whole pattern.
    pub pieces: Vec<Range<u64>>,
    /// Where a piece departs from its period, in order.
    pub flaws: Vec<u64>,
    /// The window, its queries and the verifier.
    pub caption: String,
    /// The steps in order.
    pub rows: Vec<StepRow>,
    /// The selected row.
    pub selected: usize,
}

impl Steps {
    pub(crate) fn new(trace: &Trace, selected: usize) -> Self {
        let (run, pieces, m) = (&trace.run, trace.run.structure(), trace.pattern().len());
        let unit = |piece: &Piece| match trace.pattern().slice(piece.unit.clone().unwrap_or_default()) {
            unit if unit.len() > 16 => format!("{}…", unit.slice(0..12)),
            unit => unit.to_string(),
        };
        let units = Vec::from_iter(pieces.iter().map(unit)).join(", ");
        let flaws = Vec::from_iter(pieces.iter().flat_map(|piece| &piece.flaws).map(|&at| at as u64));
        let (structure, about) = match run.case() {
            Case::Breaks => (
                counted(pieces.len(), "break", "breaks"),
                "A break repeats nothing. Every hit has half of the breaks intact, so they are sought exactly.",
            ),
            Case::Regions => (
                format!("{} of {units}", counted(pieces.len(), "repetitive region", "repetitive regions")),
                "A region is a repeat that ends after a few flaws, which pin it to few places in the text.",
            ),
            Case::Periodic => (
                format!("approximate period {units}, with {}", counted(flaws.len(), "flaw", "flaws")),
                "All of P is nearly one repeat, so hits lie whole periods apart where the text repeats too.",
            ),
            _ => ("read whole".to_owned(), "For this k, P is too short to take apart."),
        };
        let rows = run.steps().iter().map(|step| StepRow {
            depth: step.depth,
            title: step.title(),
            sentence: step.sentence(),
            queries: step.queries,
            modelled: step.modelled,
        });
        let verifier = run.verifier().map(|verifier| format!(" · {verifier} verifier")).unwrap_or_default();
        Self {
            structure: format!("{} letters · {structure}", grouped(m)),
            about_structure: about.to_owned(),
            pattern: Viewport::whole(m as u64),
            pieces: pieces.iter().map(|piece| piece.positions.start as u64..piece.positions.end as u64).collect(),
            flaws,
            caption: format!(
                "{} · {}{verifier}",
                trace.location(run.window()),
                counted(run.cost().total(), "query", "queries")
            ),
            selected: selected.min(run.steps().len().saturating_sub(1)),
            rows: rows.collect(),
        }
    }

    /// Whether the tree's line at a depth goes on below a row, to a later step of that depth.
    pub fn goes_on(&self, row: usize, depth: usize) -> bool {
        self.rows.iter().skip(row + 1).find(|row| row.depth <= depth).is_some_and(|row| row.depth == depth)
    }

    pub(crate) fn select(&mut self, index: usize) {
        self.selected = index.min(self.rows.len().saturating_sub(1));
    }
}
