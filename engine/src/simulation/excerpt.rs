//! Evidence for a window whose letters are at hand.
//!
//! Section 5.2.2 of the paper remarks that O(k log n) words encode all of a window's occurrences (`7.6-1`), and
//! Section 6.2.3 that the same holds for edits.

use std::sync::Arc;

use super::Simulation;
use crate::letters::LetterBuf;
use crate::pillar::Slices;
use crate::pipeline::{self, Evidence, Settings};
use crate::quantum::{self, KnownLetters, Setup};

/// A pattern and the text of one window, apart from their search.
pub(crate) struct Excerpt {
    pub pattern: Arc<LetterBuf>,
    pub text: LetterBuf,
    settings: Settings,
}

impl Simulation {
    /// `text` is that of a window.
    pub(crate) fn excerpt(&self, text: LetterBuf) -> Excerpt {
        Excerpt { pattern: Arc::clone(&self.pattern), text, settings: self.pipeline.settings() }
    }
}

impl Excerpt {
    /// Encodes the occurrences within distance `k` at the first `starts` positions.
    ///
    /// Every letter is read first, so nothing is measured, and the result does not depend on the seed.
    pub(crate) fn encode(&self, starts: usize, k: usize) -> Evidence {
        let strings = Slices { pattern: self.pattern.letters(), text: self.text.letters() };
        let setup = Setup { stream: [0; 4], error: self.settings.error, known: KnownLetters::default() };
        quantum::simulate(strings, setup, |oracle| pipeline::encode(oracle, Settings { k, ..self.settings }, starts)).0
    }
}
