//! Trimmed masks: P# and T# with only the letters that the window's hits need. This is our addition to the paper.
//!
//! The paper chooses its cover before the hits are known, so it is generous. Afterwards we can do better. Start from
//! the components of S, with the red ones spelled out, and keep a black component only if the reported alignment of
//! some hit edits it, or matches it to another component.
//!
//! A mask makes no two letters equal that differ, so no alignment gets cheaper. Each reported alignment keeps its
//! cost, so it stays optimal, and still wins its ties, since it has no new rivals. Every hit therefore keeps its start,
//! end, distance and edits. The letters come from P# and T#, so trimming makes no query.
//!
//! A hit at distance d takes O(d²) PILLAR operations to align, and one more for each run of sentinels in which it
//! leaves the pairing of S. Of a series of hits in a repeat, only the ends are aligned.

#[cfg(test)]
mod tests;

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::{Evidence, Masks, alignment_of};
use crate::alignment::{Alignment, Edit, MatchRun};
use crate::equations::{Run, Xslp};
use crate::letters::LetterBuf;
use crate::pillar::ranges::union;
use crate::pillar::{Fragment, Matcher, Pillar, Slices};
use crate::progression::{Occurrence, Series};
use crate::subroutines::{Phrase, Source, lz77};
use crate::{Metric, Side};

/// The masks that keep the red components of S, and of the cover only what the window's hits need.
///
/// They give every hit the same span, distance and edits as P# and T# do, and show no letter that those hide. With
/// mismatches there is no cover, and they are P# and T#.
#[derive(Clone, Debug)]
pub struct Trimmed {
    masks: Masks,
    components: BlackComponents,
    /// Ranges of components, each with the first hit that was found to need it. In positions of the window.
    needs: Vec<(Range<usize>, Need)>,
}

/// Why the trimmed masks keep a black component. Positions of the text are those of the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// A hit edits one of its letters.
    #[non_exhaustive]
    Edit {
        /// The hit.
        hit: Occurrence,
        /// The edit, which is in the hit's reported alignment.
        edit: Edit,
    },
    /// A hit matches one of its letters to a letter of another component.
    #[non_exhaustive]
    Match {
        /// The hit.
        hit: Occurrence,
        /// The position of the pattern's letter.
        pattern_pos: usize,
        /// The position of the text's letter.
        text_pos: usize,
    },
}

impl Trimmed {
    /// `masks` solve `evidence`, and have these `hits`, in positions of the window.
    pub(super) fn new(evidence: &Evidence, masks: &Masks, metric: Metric, hits: &[Series]) -> Self {
        let trimmer = Trimmer::run(evidence, &masks.strings, metric, hits);
        let masks = Masks::new(trimmer.evidence().solve().1, masks.span(Side::Text).start);
        Self { masks, components: trimmer.components, needs: trimmer.needs }
    }

    /// The two masked strings.
    pub fn masks(&self) -> &Masks {
        &self.masks
    }

    /// A hit that needs this letter of the pattern or the record.
    ///
    /// It is `None` for a masked letter, and for one of a red component, which an edit of S accounts for.
    pub fn need(&self, side: Side, position: usize) -> Option<Need> {
        let letter = Fragment::new(side, self.masks.inside(side, position..position.saturating_add(1)));
        let component = self.components.at_start_of(letter)?.start;
        let (components, need) = self.needs.iter().find(|(components, _)| components.contains(&component))?;
        let (origin, along) = (self.masks.span(Side::Text).start, component - components.start);
        let in_record = |hit: Occurrence| Occurrence { start: origin + hit.start, end: origin + hit.end, ..hit };
        Some(match *need {
            Need::Edit { hit, edit } => {
                Need::Edit { hit: in_record(hit), edit: Edit { text_pos: origin + edit.text_pos, ..edit } }
            }
            Need::Match { hit, pattern_pos, text_pos } => Need::Match {
                hit: in_record(hit),
                pattern_pos: pattern_pos + along,
                text_pos: origin + text_pos + along,
            },
        })
    }
}

impl Evidence {
    /// The same S with a cover for the trimmed masks. `masks` solve `self`, and have these `hits`.
    pub(crate) fn trimmed(&self, masks: &Xslp, metric: Metric, hits: &[Series]) -> Self {
        Trimmer::run(self, masks, metric, hits).evidence()
    }
}

/// The black components of S. Each is numbered by its first position in the window's text.
#[derive(Clone, Debug)]
struct BlackComponents {
    /// P§ and T§, which have one sentinel for each.
    strings: Xslp,
    /// Where each block of sentinels first stands in the text.
    block_starts: Vec<Option<u64>>,
}

impl BlackComponents {
    fn new(evidence: &Evidence) -> Self {
        let strings = evidence.bare(usize::MAX).solve().1;
        let block_starts = strings.solution().first_positions(Side::Text as usize);
        Self { strings, block_starts }
    }

    /// The components of the run of sentinels with which a fragment starts, unless it starts with a red letter.
    fn at_start_of(&self, fragment: Fragment) -> Option<Range<usize>> {
        let Run::Sentinels { block, offset, length } = self.strings.runs(fragment.side, fragment.range()).next()?
        else {
            return None;
        };
        let first = self.block_starts[block]? as usize + offset;
        Some(first..first + length)
    }
}

/// The components that the hits seen so far need.
struct Trimmer<'a> {
    evidence: &'a Evidence,
    /// P# and T#.
    masks: &'a Xslp,
    metric: Metric,
    components: BlackComponents,
    kept: FixedBitSet,
    /// How many components of the paper's cover are not kept. At 0, no further hit can change anything.
    spare: usize,
    needs: Vec<(Range<usize>, Need)>,
    /// The masks as they were when last solved, and the steps spent since on differences that were already kept.
    solved: Xslp,
    wasted: usize,
}

impl<'a> Trimmer<'a> {
    fn run(evidence: &'a Evidence, masks: &'a Xslp, metric: Metric, hits: &[Series]) -> Self {
        let components = BlackComponents::new(evidence);
        let spare = components.strings.sentinels().saturating_sub(masks.sentinels());
        let (kept, solved) = (FixedBitSet::with_capacity(evidence.n), components.strings.clone());
        let mut trimmer =
            Self { evidence, masks, metric, components, kept, spare, needs: Vec::new(), solved, wasted: 0 };
        trimmer.keep_for_all(hits.iter().flat_map(|&series| ends(series)).collect());
        if trimmer.spare > 0 && hits.iter().any(|series| series.starts.count > ENDS) {
            trimmer.keep_for_all(trimmer.unsettled(hits));
        }
        trimmer
    }

    /// The hits inside a series that may need more than its ends do.
    ///
    /// Along a series, the alignments differ only in how many whole periods lie between one error and the next. So
    /// where the masks trimmed so far have the series too, its inner hits edit and match the same symbols as its ends.
    fn unsettled(&self, hits: &[Series]) -> Vec<Occurrence> {
        let k = hits.iter().map(|series| series.distance).max().unwrap_or(0);
        let starts = hits.iter().map(|series| series.starts.last() + 1).max().unwrap_or(0);
        let mut so_far = &self.evidence().solve().1;
        let found = Matcher::new(&mut so_far, self.metric, k).find(&mut so_far, 0..starts);
        let settled = Series::expand(&Vec::from_iter(found.into_iter().filter_map(inner)));
        let inner_hits = hits.iter().copied().filter_map(inner).flat_map(Series::iter);
        inner_hits.filter(|hit| settled.binary_search(hit).is_err()).collect()
    }

    /// The closest hits go first, so that they are the ones named as needing a letter.
    fn keep_for_all(&mut self, mut hits: Vec<Occurrence>) {
        hits.sort_by_key(|hit| (hit.distance, hit.start));
        let spelled = self.spell_out_for(&hits);
        for hit in hits {
            if self.spare == 0 {
                return;
            }
            let alignment = match &spelled {
                Some([pattern, text]) => {
                    alignment_of(&mut Slices { pattern: pattern.letters(), text: text.letters() }, self.metric, 0, hit)
                }
                None => alignment_of(&mut self.masks, self.metric, 0, hit),
            };
            self.keep_for(hit, &alignment);
        }
    }

    /// P# and T# as plain strings, if P# hides nothing and aligning these hits takes more steps than copying them.
    /// That happens when k is large, and plain strings are then many times quicker to compare than a grammar.
    fn spell_out_for(&self, hits: &[Occurrence]) -> Option<[LetterBuf; 2]> {
        let Evidence { m, n, .. } = *self.evidence;
        let steps: usize = hits.iter().map(|hit| hit.distance * hit.distance).sum();
        let pays = self.spare > 0 && steps > m + n && self.masks.rank(Side::Pattern, m) == 0;
        pays.then(|| [self.letters(Side::Pattern, 0..m), self.letters(Side::Text, 0..n)])
    }

    fn keep_for(&mut self, hit: Occurrence, alignment: &Alignment) {
        for &edit in alignment.edits() {
            let (pattern_end, text_end) = edit.after();
            self.keep(Fragment::new(Side::Pattern, edit.pattern_pos..pattern_end), Need::Edit { hit, edit });
            self.keep(Fragment::new(Side::Text, edit.text_pos..text_end), Need::Edit { hit, edit });
        }
        alignment.match_runs().for_each(|run| self.keep_for_matches(hit, run));
    }

    /// Skips along a run of matches to each place where the masks differ, and keeps both sides there.
    fn keep_for_matches(&mut self, hit: Occurrence, run: MatchRun) {
        let mut pattern = Fragment::new(Side::Pattern, run.pattern..run.pattern + run.length);
        let mut text = Fragment::new(Side::Text, run.text..run.text + run.length);
        while self.spare > 0 {
            let alike = (&self.solved).lcp(pattern, text);
            (pattern, text) = (pattern.skip(alike), text.skip(alike));
            if pattern.is_empty() {
                return;
            }
            // Two runs of sentinels that start differently differ all along.
            let run_length = |fragment| self.components.at_start_of(fragment).map_or(1, |run| run.len());
            let differing = run_length(pattern).min(run_length(text));
            let need = Need::Match { hit, pattern_pos: pattern.start, text_pos: text.start };
            let spare = self.spare;
            self.keep(pattern.take(differing), need);
            self.keep(text.take(differing), need);
            if self.spare == spare {
                self.note_wasted_step();
            }
            (pattern, text) = (pattern.skip(differing), text.skip(differing));
        }
    }

    /// In a repeat the same few components can differ a million times. Solving the masks anew lets one comparison skip
    /// them all, and is done once the wasted steps outnumber the edits and phrases that there are to solve.
    fn note_wasted_step(&mut self) {
        self.wasted += 1;
        if self.wasted > self.needs.len() + self.evidence.selected.iter().map(Alignment::cost).sum::<usize>() {
            (self.solved, self.wasted) = (self.evidence().solve().1, 0);
        }
    }

    /// Keeps the components of a fragment that is empty, one red letter, or one run of sentinels.
    fn keep(&mut self, fragment: Fragment, need: Need) {
        let Some(components) = self.components.at_start_of(fragment) else { return };
        let new = self.kept.count_zeroes(components.clone());
        // P# and T# have every letter that a hit needs, unless a search has missed.
        let is_learned =
            || self.masks.rank(Side::Text, components.start) == self.masks.rank(Side::Text, components.end);
        if new > 0 && is_learned() {
            self.spare = self.spare.saturating_sub(new);
            self.kept.insert_range(components.clone());
            self.needs.push((components, need));
        }
    }

    /// S, with a cover that spells the first letter of each kept component.
    fn evidence(&self) -> Evidence {
        let kept = union(self.needs.iter().map(|(components, _)| components.clone()), 0);
        let cover = kept.into_iter().flat_map(|range| self.phrases(range)).collect();
        Evidence { cover, ..self.evidence.bare(usize::MAX) }
    }

    /// A long range is kept only where it matches a shifted copy of itself, so it has few phrases.
    fn phrases(&self, range: Range<usize>) -> Vec<Phrase> {
        let letters = self.letters(Side::Text, range.clone());
        let mut strings = Slices { pattern: letters.letters(), text: letters.letters() };
        let whole = strings.whole(Side::Text);
        let (mut phrases, _) = lz77(&mut strings, &mut ChaCha8Rng::seed_from_u64(0), whole, usize::MAX);
        for phrase in &mut phrases {
            phrase.range = range.start + phrase.range.start..range.start + phrase.range.end;
            if let Source::Copy(from) = &mut phrase.source {
                *from += range.start;
            }
        }
        phrases
    }

    /// A piece of P# or T#, with NUL for each sentinel.
    fn letters(&self, side: Side, range: Range<usize>) -> LetterBuf {
        let spell = |run| match run {
            Run::Letter(letter) => std::iter::repeat_n(letter, 1),
            Run::Sentinels { length, .. } => std::iter::repeat_n('\0', length),
        };
        self.masks.runs(side, range).flat_map(spell).collect()
    }
}

/// How many hits of a series are its ends: the first two, which between them tie each period to the next, and the last.
const ENDS: usize = 3;

fn ends(series: Series) -> impl Iterator<Item = Occurrence> {
    let mut hits = series.iter();
    [hits.next(), hits.next(), hits.next_back()].into_iter().flatten()
}

/// A series without its [`ends`].
fn inner(series: Series) -> Option<Series> {
    series.cropped(&(series.starts.first + series.starts.step + 1..series.starts.last()))
}
