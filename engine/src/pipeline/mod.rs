//! The algorithm of Kociumaka, Nogler and Wellnitz, "Near-Optimal-Time Quantum Algorithms for Approximate Pattern
//! Matching" (arXiv:2410.06808).
//!
//! The pattern is analysed once. The text is cut into windows of 3m/2 letters, and each goes through four steps:
//!
//! 1. The pattern's structure gives a few candidate starts.
//! 2. O(log m) of them are selected, and their edit information is learned. For edits, so is the black cover.
//! 3. What was learned is written as substring equations, whose universal solution is the masked strings P# and T#.
//! 4. A classical matcher runs on the grammar of P# and T#, which have the same occurrences as P and T.
//!
//! In front of these steps stands a *scout*, which is ours and not the paper's: one search over the whole file that
//! lists the windows worth running. [`Query::scout`](crate::search::Query::scout) turns it off.
//!
//! The pipeline sees its input only through an oracle, and holds no letter that it has not paid for.
//!
//! These are the paper's main theorems: Õ(n/m·√(km)) queries list the occurrences with mismatches (Section 5.3,
//! `thm:qpmwm`), and m^o(1) times as many list those with edits (Section 6.3, `thm:qpmwe`).
//!
//! An [`Explanation`] holds what one window's run made:
//!
//! ```
//! use proxima_engine::input::{Document, Format, Pattern};
//! use proxima_engine::search::{Query, Searcher, Strand};
//! use proxima_engine::{Metric, Side};
//!
//! let genome = Document::from_bytes("toy.fa", ">chr1\nTTGATTACAGGCCTGTATCAA\n", Format::Auto)?;
//! let mut query = Query::default();
//! (query.patterns, query.k, query.metric) = (vec![Pattern::unnamed("GATTCCAGGCCT")], 1, Metric::Mismatch);
//! let record = genome.record(0).expect("the file has a record");
//! let run = Searcher::new(query)?.explain(record, 0, 0, Strand::Forward, 2)?;
//!
//! assert_eq!(run.selected()[0].cigar(), "4=1X7=");
//! assert_eq!(run.masks().kept(Side::Pattern, 0..12), 1);
//! assert_eq!(run.occurrences()[0].start, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod baseline;
mod budget;
mod candidates;
mod edit;
mod evidence;
mod explanation;
mod graph;
mod masks;
mod mismatch;
mod outcome;
mod sampler;
mod scout;
mod settings;
mod structure;
#[cfg(test)]
mod tests;
mod tiling;
mod trace;
mod trim;
mod window_run;

use std::sync::Arc;

pub(crate) use edit::Want;
pub(crate) use evidence::Evidence;
pub use explanation::Explanation;
pub use graph::{Component, InferenceGraph};
pub use masks::Masks;
pub(crate) use mismatch::Sought;
pub(crate) use outcome::{Outcome, alignment_of};
pub(crate) use sampler::{Sampled, sample};
pub(crate) use scout::{Briefing, ScoutReport, ScoutSearch, WindowKey, WindowResult, Windows, scout};
pub(crate) use settings::Settings;
pub use settings::Verifier;
pub use structure::{Case, Piece};
pub(crate) use tiling::{Tiling, Window};
pub use trace::Step;
pub(crate) use trace::{BlockCounts, Fact, Member, ScoutVerdict};
pub use trim::{Need, Trimmed};
use window_run::WindowRun;

use crate::Side;
use crate::letters::LetterBuf;
use crate::pillar::{Structure, analyze};
use crate::quantum::{Cost, KnownLetters, Oracle, Stage, Tally};
use crate::subroutines::{Equalities, OraclePillar};

/// An analysed pattern, ready to run on any window of any text.
#[derive(Debug)]
pub(crate) struct Pipeline {
    m: usize,
    /// With k capped at m.
    settings: Settings,
    /// `None` where the paper says to read everything.
    structure: Option<Structure>,
    /// The pattern if it has been read whole, and otherwise nothing.
    read_pattern: Arc<LetterBuf>,
    known_letters: KnownLetters,
    equalities: Equalities,
    /// The queries of the analysis, for the trace.
    analysis: Cost,
}

/// The largest k for edits. Verifying a block of starts takes a table of 6k² words, which is 200 MB here.
pub(crate) const MOST_EDITS: usize = 2048;

/// A pattern this short is read whole: a single search over it would cost more.
const SHORT_PATTERN: usize = 32;

impl Pipeline {
    /// Analyses the pattern of an oracle that has no text.
    pub(crate) fn new(oracle: Oracle<'_>, settings: Settings) -> Self {
        let pattern = oracle.whole(Side::Pattern);
        let m = pattern.len();
        let settings = Settings { k: settings.k.min(m), ..settings };
        let mut strings = OraclePillar::new(oracle, Equalities::default());
        let structure = match settings.oversized_gap(m) {
            Some(_) => None,
            None => analyze(&mut strings, settings.working_metric(), settings.k),
        };
        let mut read_pattern = Arc::default();
        if structure.is_none() || m <= SHORT_PATTERN {
            read_pattern = Arc::new(strings.oracle.read_all(pattern).into());
        }
        let analysis = strings.oracle.cost();
        let (known_letters, equalities) = strings.into_knowledge();
        Self { m, settings, structure, read_pattern, known_letters, equalities, analysis }
    }

    pub(crate) fn settings(&self) -> Settings {
        self.settings
    }

    /// Which way the analysis went.
    pub(crate) fn case(&self) -> Case {
        Case::of(self.structure.as_ref())
    }

    /// The letters that the analysis has paid for.
    pub(crate) fn known_letters(&self) -> KnownLetters {
        self.known_letters.clone()
    }

    /// Runs a window, whose text is the oracle's.
    pub(crate) fn run(&self, oracle: Oracle<'_>, window: Window, briefing: &Briefing) -> Outcome {
        let (mut run, offset) = (self.open(oracle, window), window.span().start);
        let Some(structure) = &self.structure else {
            let (text, hits) = run.read_and_match();
            return Outcome::read(&run, offset, hits, &self.read_pattern, text);
        };
        let evidence = run.gather(structure, briefing);
        if evidence.selected.is_empty() {
            return Outcome::empty(&run);
        }
        let (_, masks) = evidence.solve();
        let hits = run.match_masks(&masks);
        Outcome::masked(&run, offset, hits, masks, evidence)
    }

    /// The same run as [`Self::run`], with its trace and its masks.
    pub(crate) fn explain(&self, oracle: Oracle<'_>, window: Window, briefing: &Briefing) -> Explanation {
        Explanation::new(self, self.open(oracle, window), window.span().start, briefing)
    }

    /// Whether a search over the windows of `tally` finds one with an occurrence.
    pub(crate) fn decide(&self, mut oracle: Oracle<'_>, tally: Tally) -> bool {
        oracle.enter(Stage::Amplification);
        oracle.amplify(tally)
    }

    fn open<'a>(&self, oracle: Oracle<'a>, window: Window) -> WindowRun<'a> {
        WindowRun::new(OraclePillar::new(oracle, self.equalities.clone()), self.settings, window.starts().len())
    }
}

/// Reads a window whole, and encodes its occurrences at the first `starts` positions.
pub(crate) fn encode(oracle: Oracle<'_>, settings: Settings, starts: usize) -> Evidence {
    let mut run = WindowRun::new(OraclePillar::new(oracle, Equalities::default()), settings, starts);
    let (_, hits) = run.read_and_match();
    run.encode(&hits)
}
