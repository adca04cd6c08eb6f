//! Where an optimal alignment of cost at most k crosses the middle of X, in Õ(√(kn)) queries.
//!
//! Two alignments that share no match over a stretch of X align that stretch with a shifted copy of itself, and then it
//! has few LZ77 phrases. So take 6k + 2 phrases of X each way from the middle, and the piece of Y opposite them. An
//! optimal alignment of these two pieces meets every optimal alignment of the whole on both sides of the middle, and
//! the two can swap their middles. The piece of Y is k edits from that of X, so 2k + 1 copies and letters spell it.
//!
//! This is the anchor of Gibney, Jin, Kociumaka and Thankachan, one step of the edit distance algorithm that the paper
//! cites in Section 3.2 (`prp:quantumed_w_info`).
//!
//! Our way to a free end differs from the usual one, padding X with 2k fresh letters, which would triple k. A free end
//! lets the two alignments finish up to 2k apart, so we take 2k more phrases on the right and in Y.

use std::ops::RangeInclusive;

use super::{End, Problem};
use crate::alignment::{Alignment, Edit, align};
use crate::letters::LetterBuf;
use crate::pillar::{Diagonals, Mirror, Pillar, Side, Slices};
use crate::quantum::Coins;
use crate::subroutines::OraclePillar;
use crate::subroutines::lz77::{lz77, spell};

/// The letters of X around its middle, and those of Y opposite them.
pub(super) struct Surroundings {
    /// The offset at which both pieces start.
    start: usize,
    x: LetterBuf,
    y: LetterBuf,
}

impl Surroundings {
    /// All of a short problem, letter by letter.
    pub(super) fn read(strings: &mut OraclePillar<'_>, problem: Problem, k: usize) -> Self {
        let [x, y] = [problem.x, problem.reach(k)].map(|fragment| strings.oracle.read_all(fragment).into());
        Self { start: 0, x, y }
    }

    /// `None` shows that the distance is more than `k`. The lengths allow that it is not.
    pub(super) fn learn(strings: &mut OraclePillar<'_>, coins: &mut Coins, problem: Problem, k: usize) -> Option<Self> {
        let (Problem { x, y, end }, middle) = (problem, problem.x.len() / 2);
        let extra = if end == End::Free { 2 * k } else { 0 };
        let mut mirror = Mirror(&mut *strings);
        let before = mirror.flip(x.take(middle));
        let left = lz77(&mut mirror, coins, before, 6 * k + 2).1;
        let right = lz77(strings, coins, x.skip(middle), 6 * k + 2 + extra).1;
        let (start, stop) = (middle - left.letters().len(), middle + right.letters().len());
        let known: LetterBuf = left.letters().iter().rev().chain(right.letters().iter()).collect();
        let opposite = match end {
            End::Fixed => y.skip_last(x.len() - stop),
            End::Free => y.take(stop + k),
        };
        let y = spell(strings, coins, (x.slice(start..stop), &known), opposite.skip(start), 2 * k + 1 + extra)?;
        Some(Self { start, x: known, y })
    }

    pub(super) fn is_whole(&self, problem: Problem) -> bool {
        self.x.letters().len() == problem.x.len()
    }

    /// The offset in Y of the last optimal crossing of the middle, and the distance of the two pieces, which the whole
    /// cannot beat. `None` if that is more than `k`.
    ///
    /// The last crossings all lie on one alignment, which under a free end is the one that ends last.
    pub(super) fn anchor(&self, problem: Problem, k: usize) -> Option<(usize, usize)> {
        let (x, y, middle) = (self.x.letters(), self.y.letters(), problem.x.len() / 2 - self.start);
        let (left, right) = (x.slice(0..middle), x.slice(middle..x.len()));
        let forwards = |row, column| left.slice(row..left.len()).common_prefix(y.slice(column..y.len()));
        let backwards = |row, column| right.slice(0..right.len() - row).common_suffix(y.slice(0..y.len() - column));
        let unused = if problem.end == End::Free { (y.len() + k).saturating_sub(x.len()).min(y.len()) } else { 0 };
        let before = LastRow::new(left.len(), y.len(), 0..=0, k, forwards);
        let after = LastRow::new(right.len(), y.len(), 0..=unused, k, backwards);
        let columns = middle.saturating_sub(k)..=y.len().min(middle + k);
        let through =
            columns.rev().filter_map(|column| Some((column, before.cost(column)? + after.cost(y.len() - column)?)));
        let (column, distance) = through.min_by_key(|&(_, distance)| distance)?;
        (distance <= k && self.start + column <= problem.y.len()).then_some((self.start + column, distance))
    }
}

/// Solves a problem whose letters are all known, or gives `None` if its distance is more than `k`.
pub(super) fn align_known(known: &Surroundings, problem: Problem, k: usize) -> Option<Alignment> {
    let mut strings = Slices { pattern: known.x.letters(), text: known.y.letters() };
    let (x, mut y) = (strings.whole(Side::Pattern), strings.whole(Side::Text));
    if problem.end == End::Free {
        let table = Diagonals::new(&mut strings, x, y, 0..1, k);
        y = y.take(table.occurrence(&mut strings, table.distances().next()?).end);
    }
    let found = align(&mut strings, x, y, k)?.moved_to(problem.y.start);
    let edits = found.edits().iter().map(|&edit| Edit { pattern_pos: problem.x.start + edit.pattern_pos, ..edit });
    Some(Alignment::new(found.text(), edits.collect()))
}

/// The cells within a cap in the last row of an edit table, by the method of Landau and Vishkin, in O(cap) words.
struct LastRow {
    /// The column of the first cost. It may lie outside the table.
    first: isize,
    costs: Vec<Option<usize>>,
}

impl LastRow {
    /// Paths start free of charge in row 0 at the columns `origins`. `matches` counts the matches from a cell on.
    fn new(
        rows: usize,
        columns: usize,
        origins: RangeInclusive<usize>,
        cap: usize,
        matches: impl Fn(usize, usize) -> usize,
    ) -> Self {
        const UNREACHED: isize = isize::MIN / 2;
        // A spare slot at each side spares the bounds checks.
        let (lowest, width) = (*origins.start() as isize - cap as isize - 1, origins.count() + 2 * cap + 2);
        let (mut reach, mut costs) = (vec![UNREACHED; width], vec![None; width]);
        for cost in 0..=cap {
            let mut previous = UNREACHED;
            for slot in cap + 1 - cost..width - 1 - cap + cost {
                let diagonal = lowest + slot as isize;
                let row = if cost == 0 { 0 } else { previous.max(reach[slot].max(reach[slot + 1]) + 1) };
                let row = row.min(rows as isize).min(columns as isize - diagonal);
                previous = reach[slot];
                if row >= 0.max(-diagonal) {
                    reach[slot] = row + matches(row as usize, (row + diagonal) as usize) as isize;
                    costs[slot] = costs[slot].or((reach[slot] == rows as isize).then_some(cost));
                }
            }
        }
        Self { first: lowest + rows as isize, costs }
    }

    fn cost(&self, column: usize) -> Option<usize> {
        *self.costs.get(usize::try_from(column as isize - self.first).ok()?)?
    }
}
