//! How far pattern and text match along a diagonal, without reading the runs of the text again.
//!
//! Inside a run the text is a unit repeated, so a match goes on to the next place where the pattern fails against that
//! phase of the unit. One O(m) pass lists those places, when a phase is first needed. A match of any length then takes
//! two look-ups for each run that it crosses. Outside the runs, letters are compared one by one.
//!
//! The usual indexes need letters that match to be equal. This one does not, so it serves ambiguity codes. It is our own.

use std::cmp::Reverse;
use std::ops::Range;

use super::period::{LONG, Stretches, common_period};
use crate::Letters;
use crate::alignment::Relation;
use crate::letters::LetterBuf;
use crate::pillar::Side;

/// The runs of so many different units are jumped over, the longest first.
const UNITS: usize = 16;

/// The pattern is compared with a unit so many letters at a time.
const TILE: usize = 1024;

/// A pattern and a text. Row r of the pattern lies at column r + g of the text on diagonal g.
pub(super) struct Jumps<'a> {
    relation: Relation,
    pub pattern: Letters<'a>,
    pub text: Letters<'a>,
    pub period: usize,
    pattern_runs: Stretches,
    text_runs: Stretches,
    /// For each run of the text, its unit and a column at which a copy of that begins, modulo the period.
    run_units: Vec<Option<(usize, isize)>>,
    units: Vec<Unit>,
}

struct Unit {
    /// The unit repeated, so that any phase is followed by a period and by [`TILE`] letters.
    letters: LetterBuf,
    /// For each phase at row 0 that has been needed, the rows that match.
    matches: Vec<Option<Stretches>>,
}

impl<'a> Jumps<'a> {
    /// It takes O(m + n) time, and looks for periods up to `limit`.
    pub(super) fn new(relation: Relation, pattern: Letters<'a>, text: Letters<'a>, limit: usize) -> Self {
        Self::with_period(relation, pattern, text, common_period([text, pattern], limit))
    }

    pub(super) fn with_period(relation: Relation, pattern: Letters<'a>, text: Letters<'a>, period: usize) -> Self {
        let [pattern_runs, text_runs] = [pattern, text].map(|letters| Stretches::runs(letters, period));
        let (mut run_units, mut units) = (vec![None; text_runs.all().len()], Vec::<Unit>::new());
        let mut runs: Vec<_> = text_runs.all().iter().enumerate().collect();
        runs.sort_by_key(|(_, run)| Reverse(run.len()));
        for (index, run) in runs {
            let head = text.slice(run.start as usize..run.start as usize + period);
            let phase =
                |unit: &Unit| (0..period).find(|&phase| unit.letters.letters().slice(phase..phase + period) == head);
            let mut known = units.iter().enumerate().find_map(|(index, unit)| Some((index, phase(unit)?)));
            if known.is_none() && units.len() < UNITS {
                known = Some((units.len(), 0));
                let letters = (0..period).cycle().take(2 * period + TILE).map(|at| head.at(at)).collect();
                units.push(Unit { letters, matches: (0..period).map(|_| None).collect() });
            }
            run_units[index] = known.map(|(unit, phase)| (unit, run.start - phase as isize));
        }
        Self { relation, pattern, text, period, pattern_runs, text_runs, run_units, units }
    }

    /// The same for other copies of the letters. With none, it can be kept while they are not borrowed.
    pub(super) fn over<'b>(self, pattern: Letters<'b>, text: Letters<'b>) -> Jumps<'b> {
        let Self { relation, period, pattern_runs, text_runs, run_units, units, .. } = self;
        Jumps { relation, pattern, text, period, pattern_runs, text_runs, run_units, units }
    }

    /// Whether the runs of the text could hold a good part of the pattern.
    pub(super) fn is_repeat(&self) -> bool {
        self.usual_run(Side::Text) > 0
    }

    /// The mean length of a string's runs beyond their first period, or 0 if together they have under m/4 such letters.
    pub(super) fn usual_run(&self, side: Side) -> usize {
        let runs = if side == Side::Text { self.text_runs.all() } else { self.pattern_runs.all() };
        let total: usize = runs.iter().map(|run| run.len() - self.period).sum();
        if 4 * total >= self.pattern.len() { total / runs.len().max(1) } else { 0 }
    }

    /// The least multiple of the period that is no less than `span`, or than 0.
    #[inline]
    pub(super) fn whole_periods(&self, span: isize) -> isize {
        (span.max(0) as usize).next_multiple_of(self.period) as isize
    }

    /// A run of the pattern that holds `row`.
    #[inline]
    pub(super) fn pattern_run(&self, row: isize) -> Option<Range<isize>> {
        Some(self.pattern_runs.holding(row)?.1)
    }

    /// The rows of a diagonal that lie beside the same run of the text as `row`.
    #[inline]
    pub(super) fn text_run(&self, row: isize, diagonal: isize) -> Option<Range<isize>> {
        let (_, run) = self.text_runs.holding(row + diagonal)?;
        Some(run.start - diagonal..run.end - diagonal)
    }

    /// The row that matches lead up to from `row`. Nothing matches outside the text.
    #[inline]
    pub(super) fn up(&mut self, mut row: isize, diagonal: isize) -> isize {
        let mut step = 1;
        while self.matches(row - 1, diagonal) {
            (row, step) = match self.known_matches(row - 1, diagonal, step) {
                Some(rows) => (rows.start, 1),
                None if step == 1 => (row - 1, 4),
                None => {
                    let pattern = self.pattern.slice((row as usize).saturating_sub(step)..row as usize);
                    let text = self.text.slice(0..(row + diagonal) as usize);
                    (row - self.relation.common_suffix(pattern, text) as isize, 4 * step)
                }
            };
        }
        row
    }

    /// The row that matches lead down to from `row`.
    pub(super) fn down(&mut self, mut row: isize, diagonal: isize) -> isize {
        let mut step = 1;
        while self.matches(row, diagonal) {
            (row, step) = match self.known_matches(row, diagonal, step) {
                Some(rows) => (rows.end, 1),
                None => {
                    let pattern = self.pattern.slice(row as usize..row as usize + step);
                    let text = self.text.slice((row + diagonal) as usize..self.text.len());
                    (row + self.relation.common_prefix(pattern, text) as isize, 4 * step)
                }
            };
        }
        row
    }

    #[inline]
    fn matches(&self, row: isize, diagonal: isize) -> bool {
        let (row, column) = (row as usize, (row + diagonal) as usize);
        row < self.pattern.len()
            && column < self.text.len()
            && self.relation.holds(self.pattern.at(row), self.text.at(column))
    }

    /// The rows around `row` that match one run. A phase is listed only once the `step` shows that it matches at length.
    #[inline]
    fn known_matches(&mut self, row: isize, diagonal: isize, step: usize) -> Option<Range<isize>> {
        let (index, run) = self.text_runs.holding(row + diagonal)?;
        let (unit, origin) = self.run_units[index]?;
        let phase = if self.period == 1 { 0 } else { (diagonal - origin).rem_euclid(self.period as isize) as usize };
        let unit = &mut self.units[unit];
        if unit.matches[phase].is_none() && step > LONG {
            unit.list_matches(self.relation, self.pattern, phase);
        }
        let (_, rows) = unit.matches[phase].as_ref()?.holding(row)?;
        Some(rows.start.max(run.start - diagonal)..rows.end.min(run.end - diagonal))
    }
}

impl Unit {
    #[cold]
    fn list_matches(&mut self, relation: Relation, pattern: Letters, phase: usize) {
        let (letters, period) = (self.letters.letters(), self.matches.len());
        let beside = |rows: &Range<usize>| {
            let from = (phase + rows.start) % period;
            letters.slice(from..from + rows.len().min(TILE))
        };
        let prefix = |rows: Range<usize>| {
            let mut row = rows.start;
            loop {
                let matched = relation.common_prefix(pattern.slice(row..rows.end), beside(&(row..rows.end)));
                row += matched;
                if matched < TILE {
                    return row - rows.start;
                }
            }
        };
        let suffix = |rows: Range<usize>| relation.common_suffix(pattern.slice(rows.clone()), beside(&rows));
        self.matches[phase] = Some(Stretches::matching(pattern.len(), 0, prefix, suffix));
    }
}
