//! One pattern, and the exact test of a range of starts.
//!
//! With edits, one sweep of the reversed pattern over the reversed text gives the distance of every start. Optimal
//! alignments that cross can swap tails, so the largest optimal end never decreases with the start: where two starts
//! share an end, all between them do, and a site needs only two more sweeps.
//!
//! Both tests cost O(k) a start on ordinary text, but up to O(m) on repeats. An exact repeat is tested for one period
//! only. On the others the tests give up early, for a method whose cost for each start does not grow with m. Where the
//! text has runs of one period, that is [`super::repeats`]. Elsewhere it is the PILLAR matcher, which the paper cites in
//! Section 3.3 (`thm:hdalg`), or for edits our substitute for it (`thm:edalg`). That one needs a plain pattern.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::exact_part::Flanks;
use super::last_row::sweep;
use super::repeats::{self, Repeat};
use super::{hamming, runs};
use crate::alignment::myers::{Carry, Profile, ROWS};
use crate::alignment::{GapTable, Relation};
use crate::letters::LetterBuf;
use crate::nucleotides;
use crate::pillar::{Matcher, Slices};
use crate::progression::{Occurrence, Series};
use crate::{Letters, Metric, Progression};

/// A non-empty pattern with the way that it is compared.
#[derive(Debug)]
pub(crate) struct Needle {
    letters: LetterBuf,
    pub metric: Metric,
    pub relation: Relation,
    /// The letters that must match with no edit. Usually there are none.
    pub exact: Range<usize>,
    /// `None` if each test makes its own.
    tables: Option<OnceLock<Box<Tables>>>,
}

/// What the tests have worked out about a needle, each part when it was first needed.
#[derive(Debug, Default)]
struct Tables {
    flanks: OnceLock<Box<Flanks>>,
    forward: OnceLock<Profile>,
    backward: OnceLock<Profile>,
    /// The matcher for the last k that needed one.
    matcher: Mutex<Option<(usize, Arc<Matcher>)>>,
}

impl Needle {
    pub(crate) fn new(letters: LetterBuf, metric: Metric, relation: Relation) -> Self {
        Self { letters, metric, relation, exact: 0..0, tables: Some(OnceLock::new()) }
    }

    /// As one of so many needles that memory counts. A short needle's tables are ten times its size and quickly made,
    /// so it does not keep them.
    pub(crate) fn in_a_crowd(self) -> Self {
        Self { tables: (self.len() > ROWS).then(OnceLock::new), ..self }
    }

    pub(crate) fn with_exact_part(self, exact: Range<usize>) -> Self {
        Self { exact, ..self }
    }

    pub(crate) fn letters(&self) -> Letters<'_> {
        self.letters.letters()
    }

    pub(crate) fn len(&self) -> usize {
        self.letters().len()
    }

    /// The length of the longest occurrence within distance `k`.
    pub(crate) fn reach(&self, k: usize) -> usize {
        self.len() + self.metric.slack(k)
    }

    /// Whether each letter matches only itself.
    pub(super) fn is_literal(&self) -> bool {
        self.relation == Relation::Equal
    }

    /// A guess at the chance that a letter of the text matches one of the needle.
    pub(super) fn chance(&self) -> f64 {
        let is_dna =
            self.letters().iter().take(256).all(|letter| nucleotides::is_primer_letter(letter.to_ascii_uppercase()));
        if is_dna { 0.25 } else { 0.1 }
    }

    /// The occurrences within distance `k` ≤ m that begin at the first `starts` positions of `text`.
    pub(crate) fn occurrences(&self, text: Letters, starts: usize, k: usize) -> Vec<Series> {
        let starts = starts.min(self.metric.starts(self.len(), text.len(), k));
        if let Letters::Narrow(bytes) = text
            && let Some((run, period)) = runs::repeating(bytes, starts, self.reach(k))
        {
            let at = |starts: Range<usize>| {
                let found = self.occurrences(text.slice(starts.start..text.len()), starts.len(), k);
                found.into_iter().map(move |series| series.shifted(starts.start))
            };
            let first = at(run.start..run.start + period).flat_map(Series::iter);
            let repeated = first.filter_map(|first| {
                Some(Series { starts: Progression::within(run.clone(), first.start, period)?, ..first.into() })
            });
            return at(0..run.start).chain(repeated).chain(at(run.end..starts)).collect();
        }
        // About what the methods for repeats may take for one start, in steps.
        self.test(text, starts, k, 4 + k / 2)
    }

    pub(super) fn test(&self, text: Letters, starts: usize, k: usize, patience: usize) -> Vec<Series> {
        if starts == 0 {
            return Vec::new();
        }
        let text = text.slice(0..starts - 1 + self.reach(k));
        let tables = match &self.tables {
            Some(kept) => &**kept.get_or_init(Box::default),
            None => &Tables::default(),
        };
        let found = match text {
            _ if self.metric.slack(k) == 0 => {
                let found = hamming::occurrences(self, text, starts, k, self.for_distances(patience, k));
                found.map(|found| self.with_exact_part_only(text, found))
            }
            _ if !self.exact.is_empty() => {
                self.flanks(tables).occurrences(self, text, starts, k, |starts| self.budget(patience, starts, k))
            }
            Letters::Narrow(text) => self.with_edits(tables, text, starts, k, patience),
            Letters::Wide(text) => self.with_edits(tables, text, starts, k, patience),
        };
        found.unwrap_or_else(|| self.in_repeats(tables, text, starts, k))
    }

    fn flanks<'a>(&self, tables: &'a Tables) -> &'a Flanks {
        tables.flanks.get_or_init(|| Box::new(Flanks::new(self.relation, self.letters(), &self.exact)))
    }

    /// Drops the occurrences that have a mismatch in the exact part.
    fn with_exact_part_only(&self, text: Letters, mut found: Vec<Series>) -> Vec<Series> {
        if !self.exact.is_empty() {
            let part = self.letters().slice(self.exact.clone());
            Series::retain_inexact(&mut found, |start| {
                self.relation.common_prefix(part, text.slice(start + self.exact.start..text.len())) == part.len()
            });
        }
        found
    }

    /// Its alignments within `distance` with the prefixes of `text`.
    pub(crate) fn gap_table<'a>(&'a self, text: Letters<'a>, distance: usize) -> GapTable<'a> {
        GapTable { relation: self.relation, pattern: self.letters(), exact: self.exact.clone(), text, distance }
    }

    /// With a pattern of under 128k letters, the direct tests find the distances in O(k) steps a start anyway.
    fn for_distances(&self, patience: usize, k: usize) -> usize {
        if self.len() >= 128 * k { patience } else { usize::MAX }
    }

    /// The steps for the sweeps along single occurrences. The other methods have tables of O(k²) words, which only a
    /// small k keeps cheaper than more sweeps.
    fn budget(&self, patience: usize, starts: usize, k: usize) -> usize {
        // What it costs to turn to them, as a number of starts.
        let setup = self.len().min(32 * k + 1024);
        let steps = patience.saturating_mul(2 * (starts + k + setup));
        if k <= self.len() / 8 { steps } else { usize::MAX }
    }

    /// The test of starts on which the direct ones have given up.
    #[cold]
    fn in_repeats(&self, tables: &Tables, text: Letters, starts: usize, k: usize) -> Vec<Series> {
        let has_flanks = self.metric.slack(k) > 0 && !self.exact.is_empty();
        let suits_the_matcher = self.is_literal() && !has_flanks;
        if self.metric.slack(k) <= repeats::MOST_EDITS {
            let mut repeat = Repeat::new(self, text, starts);
            // Where equal letters are compared, a few starts are cheap with or without runs.
            let is_brief = self.is_literal() && starts <= 4 * k + 16;
            if is_brief || if suits_the_matcher { repeat.beats_the_matcher(k) } else { repeat.is_real() } {
                return match has_flanks {
                    true => self.flanks(tables).in_repeat(&mut repeat, text, starts, k),
                    false => repeat.occurrences(0, 0..starts, k),
                };
            }
        }
        if !suits_the_matcher {
            return self.test(text, starts, k, usize::MAX);
        }
        let mut strings = Slices { pattern: self.letters(), text };
        let matcher = match &mut *tables.matcher.lock().unwrap_or_else(PoisonError::into_inner) {
            Some((known, matcher)) if *known == k => Arc::clone(matcher),
            other => Arc::clone(&other.insert((k, Arc::new(Matcher::new(&mut strings, self.metric, k)))).1),
        };
        self.with_exact_part_only(text, matcher.find(&mut strings, 0..starts))
    }

    fn with_edits<L: Copy + Into<char>>(
        &self,
        tables: &Tables,
        text: &[L],
        starts: usize,
        k: usize,
        patience: usize,
    ) -> Option<Vec<Series>> {
        let profile = tables.backward.get_or_init(|| Profile::new(self.relation, self.letters().iter().rev()));
        let (n, mut found) = (text.len(), Vec::new());
        let (widest, budget) = (self.for_distances(patience, k), self.budget(patience, starts, k));
        // A few starts keep the sweep narrow, but one that matches keeps it going for m letters.
        let unread = if widest == usize::MAX { 0 } else { n.saturating_sub(budget) };
        let mut rest = text[unread..].iter().rev();
        let letters = rest.by_ref().map(|&letter| letter.into());
        sweep(profile, letters, Carry::FREE, n + 1 - starts..=n, k, widest, |column, distance| {
            found.push(Occurrence { start: n - column, end: 0, distance });
        })?;
        if unread > 0 && rest.len() == 0 {
            return None;
        }
        found.reverse();
        if let Some(last) = found.len().checked_sub(1) {
            // At most 2k + 1 starts share an end, and each end takes a sweep.
            let inexact = found.iter().filter(|occurrence| occurrence.distance > 0).count();
            budget.checked_sub((inexact / (2 * k + 1)).saturating_mul(self.len()))?;
            let mut ends = Ends { needle: self, tables, text, budget };
            ends.set(&mut found[0])?;
            if last > 0 {
                ends.set(&mut found[last])?;
            }
            ends.set_between(&mut found, 0..last)?;
        }
        Some(found.into_iter().map(Series::from).collect())
    }
}

/// Finds the largest optimal ends of occurrences, and gives `None` when it has taken `budget` steps.
struct Ends<'a, L> {
    needle: &'a Needle,
    tables: &'a Tables,
    text: &'a [L],
    budget: usize,
}

impl<L: Copy + Into<char>> Ends<'_, L> {
    fn set_between(&mut self, found: &mut [Occurrence], known: Range<usize>) -> Option<()> {
        let end = found[known.start].end;
        if end == found[known.end].end {
            found[known].iter_mut().for_each(|occurrence| occurrence.end = end);
        } else if known.len() > 1 {
            let middle = known.start.midpoint(known.end);
            self.set(&mut found[middle])?;
            self.set_between(found, known.start..middle)?;
            self.set_between(found, middle..known.end)?;
        }
        Some(())
    }

    fn set(&mut self, occurrence: &mut Occurrence) -> Option<()> {
        let (needle, Occurrence { start, distance, .. }) = (self.needle, *occurrence);
        let m = needle.len();
        occurrence.end = start + m;
        if distance == 0 {
            return Some(());
        }
        self.budget = self.budget.checked_sub(m * (2 * distance / ROWS + 1))?;
        let profile = self.tables.forward.get_or_init(|| Profile::new(needle.relation, needle.letters().iter()));
        let letters = self.text[start..].iter().map(|&letter| letter.into());
        sweep(profile, letters, Carry::GAP, m - distance..=m + distance, distance, usize::MAX, |length, _| {
            occurrence.end = start + length;
        })
    }
}
