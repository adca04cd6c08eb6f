//! PILLAR on the oracle. A common prefix or suffix of length ℓ costs Õ(√ℓ) queries, as a search for the nearest
//! mismatch; internal pattern matching is [`super::exact`].
//!
//! Section 2.1 of the paper observes that each operation takes Ô(√m) queries, so that the classical matchers, run on
//! the oracle, take Ô(k²√m) for mismatches and Ô(k^3.5·√m) for edits (`7.6-3`). That is the baseline which the paper
//! improves on. With our matcher for edits it is Õ(k⁴√m).

use super::equalities::Equalities;
use super::exact;
use crate::Progression;
use crate::pillar::ranges::{complement, union};
use crate::pillar::{Fragment, Pillar, Side};
use crate::quantum::{Branch, Direction, KnownLetters, Oracle, OracleHolder, Predicate, SCAN};

/// Most comparisons end within this many letters, before it pays to look up what is known.
const PROBE: usize = 4;
/// A comparison that takes more queries than this has searched.
const DEAR: u64 = 4 * SCAN as u64;

#[derive(Debug)]
pub(crate) struct OraclePillar<'a> {
    pub oracle: Oracle<'a>,
    equalities: Equalities,
}

impl<'a> OraclePillar<'a> {
    /// `equalities` are those that earlier searches have established within the pattern.
    pub(crate) fn new(oracle: Oracle<'a>, equalities: Equalities) -> Self {
        Self { oracle, equalities }
    }

    /// What has been learned about the pattern, for every window to start from. The text must be empty.
    pub(crate) fn into_knowledge(self) -> (KnownLetters, Equalities) {
        debug_assert!(self.whole(Side::Text).is_empty());
        (self.oracle.known_pattern(), self.equalities)
    }

    /// An offset at which two fragments of one length differ. It is cheaper to find than the first.
    pub(crate) fn any_mismatch(&mut self, a: Fragment, b: Fragment) -> Option<usize> {
        let known = union(self.equalities.known(a, b), 0);
        let open = complement(&known, 0..a.len());
        let open = open.first()?.start..open.last()?.end;
        let mismatch = self.oracle.listing(Predicate::Differ(a, b), open).next(&mut self.oracle);
        if mismatch.is_none() && a.len() > SCAN {
            self.equalities.record(a, b);
        }
        mismatch
    }

    /// For how many letters two fragments of one length match, going in `direction`.
    #[inline]
    fn extension(&mut self, a: Fragment, b: Fragment, direction: Direction) -> usize {
        let all = 0..a.len();
        match self.oracle.nearest(Predicate::Differ(a, b), direction.part(&all, 0..PROBE), direction) {
            Some(offset) => direction.steps(&all, offset),
            None if all.len() <= PROBE => all.len(),
            None => self.long_extension(a, b, direction),
        }
    }

    fn long_extension(&mut self, a: Fragment, b: Fragment, direction: Direction) -> usize {
        let all = 0..a.len();
        // The walk gets past the first period of a shared run only if it matches, and then so does the rest.
        let runs = self.equalities.shared_runs(a, b).into_iter();
        let implied = runs.map(|(run, period)| direction.part(&run, period..usize::MAX));
        let mut open = complement(&union(self.equalities.known(a, b).chain(implied), 0), all.clone());
        if direction == Direction::Backward {
            open.reverse();
        }
        let before = self.oracle.cost().total();
        let mismatch = open.into_iter().find_map(|part| self.oracle.nearest(Predicate::Differ(a, b), part, direction));
        let length = mismatch.map_or(all.len(), |offset| direction.steps(&all, offset));
        if length > SCAN {
            let matched = direction.part(&all, 0..length);
            let (a, b) = (a.slice(matched.clone()), b.slice(matched));
            match self.oracle.cost().total() - before > DEAR {
                true => self.equalities.record_dear(a, b),
                false => self.equalities.record(a, b),
            }
        }
        length
    }
}

impl<'a> OracleHolder<'a> for OraclePillar<'a> {
    fn oracle(&mut self) -> &mut Oracle<'a> {
        &mut self.oracle
    }

    fn fork(&self, branch: Branch) -> Self {
        Self { oracle: self.oracle.fork(branch), equalities: self.equalities.clone() }
    }
}

impl Pillar for OraclePillar<'_> {
    type Letter = char;

    fn whole(&self, side: Side) -> Fragment {
        self.oracle.whole(side)
    }

    fn access(&mut self, side: Side, position: usize) -> char {
        self.oracle.read(side, position)
    }

    fn lcp(&mut self, a: Fragment, b: Fragment) -> usize {
        let (a, b) = (a.take(b.len()), b.take(a.len()));
        if a == b { a.len() } else { self.extension(a, b, Direction::Forward) }
    }

    fn lcs(&mut self, a: Fragment, b: Fragment) -> usize {
        let (a, b) = (a.take_last(b.len()), b.take_last(a.len()));
        if a == b { a.len() } else { self.extension(a, b, Direction::Backward) }
    }

    fn ipm(&mut self, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
        exact::occurrences(self, needle, haystack)
    }
}
