//! What a search keeps of one window's run.

use std::ops::Range;
use std::sync::Arc;

use super::Evidence;
use super::window_run::WindowRun;
use crate::alignment::{Alignment, align, align_mismatches};
use crate::equations::Xslp;
use crate::letters::LetterBuf;
use crate::pillar::{Fragment, Pillar, Side, Slices};
use crate::progression::{Occurrence, Series};
use crate::{Letters, Metric};

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// In record positions. Series may interleave.
    pub hits: Vec<Series>,
    metric: Metric,
    /// Where the window's text starts in the record.
    offset: usize,
    learned: Learned,
}

#[derive(Clone, Debug)]
enum Learned {
    Nothing,
    Masks(Box<Xslp>, Evidence),
    Letters { pattern: Arc<LetterBuf>, text: LetterBuf },
}

impl Outcome {
    fn new(window: &WindowRun<'_>, offset: usize, mut hits: Vec<Series>, learned: Learned) -> Self {
        hits.iter_mut().for_each(|series| *series = series.shifted(offset));
        Self { hits, metric: window.metric, offset, learned }
    }

    pub(super) fn empty(window: &WindowRun<'_>) -> Self {
        Self::new(window, 0, Vec::new(), Learned::Nothing)
    }

    pub(super) fn masked(
        window: &WindowRun<'_>,
        offset: usize,
        hits: Vec<Series>,
        masks: Xslp,
        evidence: Evidence,
    ) -> Self {
        Self::new(window, offset, hits, Learned::Masks(Box::new(masks), evidence))
    }

    pub(super) fn read(
        window: &WindowRun<'_>,
        offset: usize,
        hits: Vec<Series>,
        pattern: &Arc<LetterBuf>,
        text: Letters<'_>,
    ) -> Self {
        if hits.is_empty() {
            return Self::empty(window);
        }
        Self::new(window, offset, hits, Learned::Letters { pattern: Arc::clone(pattern), text: text.into() })
    }

    /// What the masks were made from, if there are any.
    pub(crate) fn evidence(&self) -> Option<&Evidence> {
        if let Learned::Masks(_, evidence) = &self.learned { Some(evidence) } else { None }
    }

    /// Drops the hits that have a mismatch in this part of the pattern, going by what the run has learned.
    pub(crate) fn keep_exact(&mut self, part: &Range<usize>) {
        let Self { hits, offset, learned, .. } = self;
        match learned {
            Learned::Nothing => {}
            Learned::Masks(masks, _) => keep_exact(&mut &**masks, *offset, hits, part),
            Learned::Letters { pattern, text } => {
                keep_exact(&mut Slices { pattern: pattern.letters(), text: text.letters() }, *offset, hits, part)
            }
        }
    }

    /// The alignment of one of the hits, from what the run has learned.
    pub(crate) fn alignment(&self, hit: Occurrence) -> Alignment {
        match &self.learned {
            Learned::Nothing => Alignment::new(hit.start..hit.end, Vec::new()),
            Learned::Masks(masks, _) => alignment_of(&mut &**masks, self.metric, self.offset, hit),
            Learned::Letters { pattern, text } => {
                let mut strings = Slices { pattern: pattern.letters(), text: text.letters() };
                alignment_of(&mut strings, self.metric, self.offset, hit)
            }
        }
    }
}

/// Drops the hits that have a mismatch in a part of the pattern. The text of `strings` starts at `offset`. Masks keep
/// every mismatch of every occurrence, so they give the same answer as the letters.
pub(super) fn keep_exact(strings: &mut impl Pillar, offset: usize, hits: &mut Vec<Series>, part: &Range<usize>) {
    if !part.is_empty() {
        Series::retain_inexact(hits, |start| {
            let under = Fragment::new(Side::Text, start - offset + part.start..start - offset + part.end);
            strings.lcp(Fragment::new(Side::Pattern, part.clone()), under) == part.len()
        });
    }
}

/// The alignment of an occurrence that the matcher has found in `strings`, whose text starts at `offset` in the record.
pub(crate) fn alignment_of<S: Pillar<Letter: Into<char>>>(
    strings: &mut S,
    metric: Metric,
    offset: usize,
    hit: Occurrence,
) -> Alignment {
    let (pattern, text) =
        (strings.whole(Side::Pattern), Fragment::new(Side::Text, hit.start - offset..hit.end - offset));
    let alignment = match metric {
        Metric::Mismatch => align_mismatches(strings, pattern, text, hit.distance),
        Metric::Edit => align(strings, pattern, text, hit.distance),
    };
    alignment.expect("the matcher found this distance in these strings").moved_to(hit.start)
}
