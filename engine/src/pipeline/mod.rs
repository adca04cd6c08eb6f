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
//! Each window has a random stream of its own, so threads change nothing and any window can be replayed.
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
mod candidates;
mod edit;
mod evidence;
mod excerpt;
mod explanation;
mod graph;
mod masks;
mod mismatch;
mod outcome;
mod settings;
mod structure;
#[cfg(test)]
mod tests;
mod trace;
mod window_run;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use edit::Want;
pub(crate) use evidence::Evidence;
pub(crate) use excerpt::Excerpt;
pub use explanation::Explanation;
pub use graph::{Component, InferenceGraph};
pub use masks::Masks;
pub(crate) use mismatch::Sought;
pub(crate) use outcome::{Outcome, alignment_of};
pub(crate) use settings::Settings;
pub use settings::Verifier;
pub use structure::{Case, Piece};
pub use trace::Step;
pub(crate) use trace::{Fact, Member};
use window_run::WindowRun;

use crate::letters::LetterBuf;
use crate::pillar::{Structure, analyze, block_length};
pub(crate) use crate::quantum::Tally;
use crate::quantum::{Cost, Device, Stage};
use crate::subroutines::{OraclePillar, PatternKnowledge};
use crate::{Letters, Side};

/// An analysed pattern, ready to run on any window of any text.
#[derive(Debug)]
pub(crate) struct Pipeline {
    pattern: Arc<LetterBuf>,
    /// With k capped at m.
    settings: Settings,
    /// `None` where the paper says to read everything.
    structure: Option<Structure>,
    knowledge: PatternKnowledge,
    analysis: Device,
}

/// The shares of the error bound that go to the analysis, to the search over windows, and to the windows themselves.
const ERROR_SHARES: [f64; 3] = [0.25, 0.25, 0.5];

/// The largest k for edits. Verifying a block of starts takes a table of 6k² words, which is 200 MB here.
pub(crate) const MOST_EDITS: usize = 2048;

/// A pattern this short is read whole: a single search over it would cost more.
const SHORT_PATTERN: usize = 32;

impl Pipeline {
    pub(crate) fn new(pattern: Letters<'_>, settings: Settings) -> Self {
        let settings = Settings { k: settings.k.min(pattern.len()), ..settings };
        let device = Device::new([settings.seed, settings.stream, u64::MAX, 0], settings.error * ERROR_SHARES[0]);
        let mut strings = OraclePillar::new(device, pattern, Letters::Narrow(&[]), PatternKnowledge::default());
        let structure = match settings.oversized_gap(pattern.len()) {
            Some(_) => None,
            None => analyze(&mut strings, settings.working_metric(), settings.k),
        };
        if structure.is_none() || pattern.len() <= SHORT_PATTERN {
            strings.oracle.read_all(strings.oracle.whole(Side::Pattern));
        }
        let (knowledge, analysis) = strings.into_knowledge();
        Self { pattern: Arc::new(pattern.into()), settings, structure, knowledge, analysis }
    }

    /// The queries made once for all windows.
    pub(crate) fn analysis_cost(&self) -> Cost {
        self.analysis.cost()
    }

    /// Which way the analysis went.
    pub(crate) fn case(&self) -> Case {
        Case::of(self.structure.as_ref())
    }

    fn m(&self) -> usize {
        self.pattern.letters().len()
    }

    /// The number of starts in a text of `n` letters.
    fn start_count(&self, n: usize) -> usize {
        if self.m() == 0 { 0 } else { self.settings.metric.starts(self.m(), n, self.settings.k) }
    }

    /// The number of windows in a text of `n` letters.
    pub(crate) fn windows(&self, n: usize) -> usize {
        self.start_count(n).div_ceil(block_length(self.m()))
    }

    /// The window that answers for `start`, unless no occurrence could start there.
    pub(crate) fn window_of(&self, n: usize, start: usize) -> Option<usize> {
        (start < self.start_count(n)).then(|| start / block_length(self.m()))
    }

    /// The starts that a window answers for.
    pub(crate) fn starts(&self, n: usize, window: usize) -> Range<usize> {
        let block = block_length(self.m());
        window * block..self.start_count(n).min((window + 1) * block)
    }

    /// The text that a window covers.
    pub(crate) fn span(&self, n: usize, window: usize) -> Range<usize> {
        let starts = self.starts(n, window);
        starts.start..n.min(starts.end - 1 + self.m() + self.settings.metric.slack(self.settings.k))
    }

    /// `record` counts the records of the whole search from 0. Record i takes 1/((i + 1)(i + 2)) of the windows' error.
    fn device(&self, n: usize, record: usize, window: usize) -> Device {
        let (Settings { seed, stream, error, .. }, ordinal) = (self.settings, record as f64);
        let error = error * ERROR_SHARES[2] / ((ordinal + 1.0) * (ordinal + 2.0) * self.windows(n) as f64);
        Device::new([seed, stream, record as u64, window as u64], error)
    }

    /// A window of which the first `read` letters have been paid for.
    fn open_with<'a>(&'a self, device: Device, text: Letters<'a>, window: usize, read: usize) -> WindowRun<'a> {
        let (span, known) = (self.span(text.len(), window), self.knowledge.clone().with_text_read(read));
        let strings = OraclePillar::new(device, self.pattern.letters(), text.slice(span), known);
        WindowRun::new(strings, self.settings, self.starts(text.len(), window).len())
    }

    /// A window of a search that runs them all. A direct one finds its overlap read by the one before.
    fn open<'a>(&'a self, text: Letters<'a>, record: usize, window: usize) -> WindowRun<'a> {
        let (n, before) = (text.len(), window.checked_sub(1).filter(|_| self.structure.is_none()));
        let read = before.map_or(0, |before| self.span(n, before).end - self.span(n, window).start);
        self.open_with(self.device(n, record, window), text, window, read)
    }

    /// Runs one window of a record. `window` is below [`Self::windows`].
    pub(crate) fn run(&self, text: Letters<'_>, record: usize, window: usize) -> Outcome {
        self.finish(self.open(text, record, window), self.span(text.len(), window).start)
    }

    fn finish(&self, mut window: WindowRun<'_>, offset: usize) -> Outcome {
        match &self.structure {
            None => {
                let (text, hits) = window.read_and_match();
                Outcome::read(&window, offset, hits, &self.pattern, text)
            }
            Some(structure) => match window.gather(structure) {
                evidence if evidence.selected.is_empty() => Outcome::empty(&window),
                evidence => {
                    let masks = evidence.solve().1;
                    let hits = window.match_masks(&masks);
                    Outcome::masked(&window, offset, hits, masks, evidence)
                }
            },
        }
    }

    /// The same run as [`Self::run`], with its trace and its masks.
    pub(crate) fn explain(&self, text: Letters<'_>, record: usize, window: usize) -> Explanation {
        Explanation::new(self, self.open(text, record, window), self.span(text.len(), window).start)
    }

    /// One window as an index of the search over all windows, which [`Self::decide`] then runs.
    pub(crate) fn probe(&self, text: Letters<'_>, record: usize, window: usize) -> Tally {
        let outcome = self.finish(self.open_with(self.device(text.len(), record, window), text, window, 0), 0);
        Tally::one(!outcome.hits.is_empty(), outcome.cost.total())
    }

    /// Whether any of the windows in `tally` has an occurrence, and the queries of finding out, without the analysis.
    pub(crate) fn decide(&self, tally: Tally) -> (bool, Cost) {
        let Settings { seed, stream, error, .. } = self.settings;
        let mut device = Device::new([seed, stream, u64::MAX, 1], error * ERROR_SHARES[1]);
        device.enter(Stage::Amplification);
        (tally.at_least(self.accepting_queries(tally.size())).amplify(&mut device), device.cost())
    }

    /// What one of so many windows costs if it has an occurrence, measured on copies of the pattern with k errors.
    fn accepting_queries(&self, windows: usize) -> u64 {
        let (pattern, Settings { k, seed, stream, error, .. }) = (self.pattern.letters(), self.settings);
        if windows == 0 {
            return 0;
        }
        let (m, spacing) = (pattern.len(), pattern.len() / k.max(1));
        let letter = |at: usize| match pattern.at(at % m) {
            letter if at % spacing != spacing / 2 || at / spacing >= k => letter,
            '\0' => '\u{1}',
            _ => '\0',
        };
        let text: LetterBuf = (0..self.span(usize::MAX / 2, 0).end).map(letter).collect();
        let device = Device::new([seed, stream, u64::MAX, 2], error * ERROR_SHARES[2] / (2 * windows) as f64);
        self.finish(self.open_with(device, text.letters(), 0, 0), 0).cost.total()
    }
}
