//! Bounded edit distance with edit information, by the anchor recursion of Gibney, Jin, Kociumaka and Thankachan:
//! Õ(√(kn)) queries for a cap of k.
//!
//! Section 3.2 of the paper cites this result without describing it: the distance k of two strings, and the edits of an
//! optimal alignment, take Õ(√(n + kn)) queries (`prp:quantumed_w_info`).
//!
//! An anchor is the point at which an optimal alignment crosses the middle of X. [`crossing`] finds it from a few LZ77
//! phrases around the middle, provided that the distance is within its threshold. The recursion guesses the distance
//! b = 1, r, r², …, takes the anchor for threshold r·b, and solves both halves within b. Success proves the guess, and
//! with it the anchor. A right anchor stays the same in later rounds, so the work below it is kept, and the work below
//! a wrong one had a cap r times too small to matter.
//!
//! The proof needs r = Θ(log²n), at which every anchor reads thousands of letters. So r starts at 4, and rises to that
//! only once the run has used the queries that the proof would allow. Classical time is O(kn) up to logarithms, as for
//! [`mod@super::lz77`], where the original takes Õ(√(kn) + k²).

mod crossing;
#[cfg(test)]
mod tests;

use rand::SeedableRng;
use rustc_hash::FxHashMap;

use self::crossing::{Surroundings, align_known};
use super::OraclePillar;
use crate::alignment::{Alignment, Edit};
use crate::pillar::Fragment;
use crate::quantum::{Coins, SCAN};

const FIRST_RATIO: usize = 4;

/// Where an alignment of X onto Y ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum End {
    /// At the end of Y.
    Fixed,
    /// After the longest of the prefixes of Y that are nearest to X.
    Free,
}

/// An optimal alignment of `x` onto `y`, or `None` if it costs more than `cap`.
///
/// Pattern positions count from the start of `x`; text positions are those of the string that holds `y`.
pub(crate) fn align_by_anchors(
    strings: &mut OraclePillar<'_>,
    x: Fragment,
    y: Fragment,
    end: End,
    cap: usize,
) -> Option<Alignment> {
    let log = x.len().max(2).ilog2();
    let allowance = 64.0 * f64::from(log * log) * ((cap as f64 + 1.0) * x.len() as f64).sqrt();
    Recursion::new(strings, x, y, cap, allowance as u64).run(Problem { x, y, end })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Problem {
    x: Fragment,
    y: Fragment,
    end: End,
}

impl Problem {
    /// What the lengths alone say about the distance.
    fn least_distance(self) -> usize {
        match self.end {
            End::Fixed => self.x.len().abs_diff(self.y.len()),
            End::Free => self.x.len().saturating_sub(self.y.len()),
        }
    }

    /// The part of Y that an alignment within `cap` can reach.
    fn reach(self, cap: usize) -> Fragment {
        self.y.take(self.x.len() + cap)
    }

    fn halves(self, column: usize) -> [Self; 2] {
        let (Self { x, y, end }, middle) = (self, self.x.len() / 2);
        [
            Self { x: x.take(middle), y: y.take(column), end: End::Fixed },
            Self { x: x.skip(middle), y: y.skip(column), end },
        ]
    }
}

/// What is known of one problem.
#[derive(Debug, Default)]
struct Memo {
    /// The distance is at least this.
    floor: usize,
    /// The highest threshold that gave an anchor, and the anchor's offset in Y.
    anchor: Option<(usize, usize)>,
    /// In the positions of the strings that hold X and Y.
    solution: Option<Alignment>,
}

struct Recursion<'s, 'a> {
    strings: &'s mut OraclePillar<'a>,
    coins: Coins,
    memos: FxHashMap<Problem, Memo>,
    /// The cap of the whole problem. No threshold need be higher.
    cap: usize,
    /// The r of the proof, and the reading of the ledger from which it is used.
    proved_ratio: usize,
    proved_from: u64,
}

impl<'s, 'a> Recursion<'s, 'a> {
    fn new(strings: &'s mut OraclePillar<'a>, x: Fragment, y: Fragment, cap: usize, allowance: u64) -> Self {
        let oracle = &mut strings.oracle;
        let (coins, proved_from) = (Coins::from_rng(oracle.coins()), oracle.cost().total().saturating_add(allowance));
        let (cap, proved_ratio) = (cap.min(x.len().max(y.len())), (x.len().max(4).ilog2() as usize).pow(2));
        Self { strings, coins, memos: FxHashMap::default(), cap, proved_ratio, proved_from }
    }

    fn run(mut self, problem: Problem) -> Option<Alignment> {
        let found = self.solve(problem, self.cap)?;
        let edits = found.edits().iter().map(|&edit| Edit { pattern_pos: edit.pattern_pos - problem.x.start, ..edit });
        Some(Alignment::new(found.text(), edits.collect()))
    }

    fn ratio(&self) -> usize {
        if self.strings.oracle.cost().total() < self.proved_from { FIRST_RATIO } else { self.proved_ratio }
    }

    fn solve(&mut self, problem: Problem, cap: usize) -> Option<Alignment> {
        let mut memo = self.memos.remove(&problem).unwrap_or_else(|| self.begin(problem));
        let mut guess = 1;
        while memo.solution.is_none() && memo.floor <= cap {
            if memo.floor <= guess {
                self.attempt(problem, &mut memo, guess, guess.min(cap));
            }
            guess = guess.saturating_mul(self.ratio());
        }
        let solution = memo.solution.clone().filter(|solution| solution.cost() <= cap);
        self.memos.insert(problem, memo);
        solution
    }

    /// Settles whether the distance is 0.
    fn begin(&mut self, problem: Problem) -> Memo {
        let (floor, y) = (problem.least_distance(), problem.reach(0));
        let equal = floor == 0 && (y.is_empty() || self.strings.any_mismatch(problem.x, y).is_none());
        Memo { floor: floor.max(1), anchor: None, solution: equal.then(|| Alignment::new(y.range(), Vec::new())) }
    }

    /// Finds the solution, or else raises the floor above `cap`, which is at most `guess`.
    fn attempt(&mut self, problem: Problem, memo: &mut Memo, guess: usize, cap: usize) {
        let threshold = guess.saturating_mul(self.ratio()).min(self.cap);
        if memo.anchor.is_none_or(|(known, _)| known < threshold) {
            let around = match problem.x.len() <= SCAN {
                true => Some(Surroundings::read(self.strings, problem, threshold)),
                false => Surroundings::learn(self.strings, &mut self.coins, problem, threshold),
            };
            // Once all of X has been learned, there is nothing left to ask.
            let whole = around.as_ref().filter(|around| around.is_whole(problem));
            let anchor = match whole {
                Some(whole) => {
                    memo.solution = align_known(whole, problem, threshold);
                    None
                }
                None => around.and_then(|around| around.anchor(problem, threshold)),
            };
            let Some((column, least)) = anchor else {
                memo.floor = threshold + 1;
                return;
            };
            (memo.anchor, memo.floor) = (Some((threshold, column)), memo.floor.max(least));
        }
        if let Some((_, column)) = memo.anchor.filter(|_| memo.floor <= cap) {
            memo.solution = self.join(problem.halves(column), cap);
            memo.floor = cap + 1;
        }
    }

    fn join(&mut self, [left, right]: [Problem; 2], cap: usize) -> Option<Alignment> {
        let left = self.solve(left, cap.checked_sub(right.least_distance())?)?;
        let right = self.solve(right, cap - left.cost())?;
        Some(Alignment::new(left.text().start..right.text().end, [left.edits(), right.edits()].concat()))
    }
}
