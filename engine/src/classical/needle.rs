//! One pattern, and the exact test of a range of starts.
//!
//! With edits, one sweep of the reversed pattern over the reversed text gives the distance of every start. Optimal
//! alignments that cross can swap tails, so the largest optimal end never decreases with the start: where two starts
//! share an end, all between them do, and a site needs only two more sweeps.
//!
//! Both tests cost O(k) a start on ordinary text, but up to O(m) on repeats. There they give up early, and the
//! PILLAR matcher takes over, whose cost for each start does not grow with m.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::sweep::sweep;
use crate::alignment::myers::{Carry, Profile, ROWS};
use crate::alignment::{Relation, bases};
use crate::letters::LetterBuf;
use crate::pillar::{Matcher, Slices};
use crate::progression::{Occurrence, Series};
use crate::{Letters, Metric};

/// How many letters are compared between two looks at the number of mismatches.
const STEP: usize = 32;

/// A non-empty pattern with the way that it is compared.
#[derive(Debug)]
pub(crate) struct Needle {
    letters: LetterBuf,
    pub metric: Metric,
    pub relation: Relation,
    forward: OnceLock<Profile>,
    backward: OnceLock<Profile>,
    /// The matcher for the last k that needed one.
    matcher: Mutex<Option<(usize, Arc<Matcher>)>>,
}

impl Needle {
    pub(crate) fn new(letters: LetterBuf, metric: Metric, relation: Relation) -> Self {
        Self {
            letters,
            metric,
            relation,
            forward: OnceLock::new(),
            backward: OnceLock::new(),
            matcher: Mutex::default(),
        }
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
        let is_dna = self.letters().iter().take(256).all(|letter| bases(letter.to_ascii_uppercase()) != 0);
        if is_dna { 0.25 } else { 0.1 }
    }

    /// The occurrences within distance `k` ≤ m that begin at the first `starts` positions of `text`.
    pub(crate) fn occurrences(&self, text: Letters, starts: usize, k: usize) -> Vec<Series> {
        // About what the matcher may take for one start, in steps. It needs equality, and pieces of m/8k letters.
        let patience = if self.is_literal() && self.len() >= 8 * k { 4 + k / 2 } else { usize::MAX };
        self.occurrences_with(text, starts, k, patience)
    }

    pub(super) fn occurrences_with(&self, text: Letters, starts: usize, k: usize, patience: usize) -> Vec<Series> {
        let starts = starts.min(self.metric.starts(self.len(), text.len(), k));
        if starts == 0 {
            return Vec::new();
        }
        let text = text.slice(0..starts - 1 + self.reach(k));
        let found = match text {
            _ if self.metric.slack(k) == 0 => self.with_mismatches(text, starts, k, patience),
            Letters::Narrow(text) => self.with_edits(text, starts, k, patience),
            Letters::Wide(text) => self.with_edits(text, starts, k, patience),
        };
        found.unwrap_or_else(|| self.in_repeats(text, starts, k))
    }

    #[cold]
    fn in_repeats(&self, text: Letters, starts: usize, k: usize) -> Vec<Series> {
        let mut strings = Slices { pattern: self.letters(), text };
        let matcher = match &mut *self.matcher.lock().unwrap_or_else(PoisonError::into_inner) {
            Some((known, matcher)) if *known == k => Arc::clone(matcher),
            other => Arc::clone(&other.insert((k, Arc::new(Matcher::new(&mut strings, self.metric, k)))).1),
        };
        matcher.find(&mut strings, 0..starts)
    }

    fn with_mismatches(&self, text: Letters, starts: usize, k: usize, patience: usize) -> Option<Vec<Series>> {
        let (pattern, m, mut found) = (self.letters(), self.len(), Vec::new());
        let mut steps = 0;
        for start in 0..starts {
            let (mut distance, mut from) = (0, 0);
            while distance <= k && from < m {
                distance += self.mismatches(pattern.slice(from..from + STEP), text.slice(start + from..start + m));
                (from, steps) = (from + STEP, steps + 1);
            }
            if distance <= k {
                found.push(Occurrence { start, end: start + m, distance }.into());
            }
            if steps > patience.saturating_mul(start + 1 + m / STEP) {
                return None;
            }
        }
        Some(found)
    }

    #[inline(always)]
    fn mismatches(&self, pattern: Letters, text: Letters) -> usize {
        let count = |p: &[u8], t: &[u8]| usize::from(p.iter().zip(t).map(|(p, t)| u8::from(p != t)).sum::<u8>());
        match (pattern, text, self.relation) {
            (Letters::Narrow(p), Letters::Narrow(t), Relation::Equal) => {
                match (p.first_chunk::<STEP>(), t.first_chunk::<STEP>()) {
                    (Some(p), Some(t)) => count(p, t),
                    _ => count(p, t),
                }
            }
            _ => pattern.iter().zip(text.iter()).filter(|&(p, t)| !self.relation.holds(p, t)).count(),
        }
    }

    fn with_edits<L: Copy + Into<char>>(
        &self,
        text: &[L],
        starts: usize,
        k: usize,
        patience: usize,
    ) -> Option<Vec<Series>> {
        let profile = self.backward.get_or_init(|| Profile::new(self.relation, self.letters().iter().rev()));
        let (n, mut found) = (text.len(), Vec::new());
        let letters = text.iter().rev().map(|&letter| letter.into());
        sweep(profile, letters, Carry::FREE, n + 1 - starts..=n, k, patience, |column, distance| {
            found.push(Occurrence { start: n - column, end: 0, distance });
        })?;
        found.reverse();
        if let Some(last) = found.len().checked_sub(1) {
            let mut ends = Ends { needle: self, text, budget: patience.saturating_mul(8 * n.max(self.len())) };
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
        let profile = needle.forward.get_or_init(|| Profile::new(needle.relation, needle.letters().iter()));
        let letters = self.text[start..].iter().map(|&letter| letter.into());
        sweep(profile, letters, Carry::GAP, m - distance..=m + distance, distance, usize::MAX, |length, _| {
            occurrence.end = start + length;
        })
    }
}
