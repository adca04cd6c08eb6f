//! Evidence for a window whose letters are at hand.
//!
//! Section 5.2.2 of the paper remarks that O(k log n) words encode all of a window's occurrences (`7.6-1`), and
//! Section 6.2.3 that the same holds for edits.

use std::sync::Arc;

use super::window_run::WindowRun;
use super::{Evidence, Pipeline, Settings};
use crate::letters::LetterBuf;
use crate::quantum::Device;
use crate::subroutines::{OraclePillar, PatternKnowledge};

/// A pattern and the text of one window, apart from their search.
pub(crate) struct Excerpt {
    pub pattern: Arc<LetterBuf>,
    pub text: LetterBuf,
    settings: Settings,
}

impl Pipeline {
    /// `text` is the [`span`](Self::span) of a window.
    pub(crate) fn excerpt(&self, text: LetterBuf) -> Excerpt {
        Excerpt { pattern: Arc::clone(&self.pattern), text, settings: self.settings }
    }
}

impl Excerpt {
    /// Encodes the occurrences within distance `k` at the first `starts` positions.
    ///
    /// Every letter is read first, so nothing is measured, and the result does not depend on the seed.
    pub(crate) fn encode(&self, starts: usize, k: usize) -> Evidence {
        let (device, known) = (Device::new([0; 4], self.settings.error), PatternKnowledge::default());
        let strings = OraclePillar::new(device, self.pattern.letters(), self.text.letters(), known);
        let mut window = WindowRun::new(strings, Settings { k, ..self.settings }, starts);
        let (_, hits) = window.read_and_match();
        window.encode(&hits)
    }
}
