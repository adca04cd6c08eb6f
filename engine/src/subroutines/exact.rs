//! All exact occurrences of a needle: Õ(√n) queries for each progression of them, and once more to finish.
//!
//! First it searches all starts at once for those that show a few of the needle's letters, and compares each in full.
//! On most text that is the end of it. If too many are false, or the needle turns out to be periodic, it goes block by
//! block with a deterministic sample (Hariharan and Vinay), and if too many blocks are empty, it searches over blocks.
//!
//! Section 3.2 of the paper cites Hariharan and Vinay for finding one occurrence in Õ(√n) (`thm:quantum_matching`), and
//! derives that listing all occ of them takes Õ(√(occ·n)) (`thm:quantum_matching_all`). The first search, for a few
//! guessed letters, is our addition.

use std::ops::Range;

use super::OraclePillar;
use super::sample::{Columns, SampleOrPeriod, sample_or_period};
use crate::Progression;
use crate::pillar::{Fragment, Pillar};
use crate::quantum::{Direction, Predicate, nested_search, search_queries};

/// The most columns of a first guess. A needle that is no longer can be matched whole.
pub(super) const MOST_COLUMNS: usize = 24;
/// How many false starts the first guess may have.
pub(super) const FALSE_STARTS: usize = 6;
/// How many blocks are examined in vain before a nested search takes over. Over fewer than this, it would cost more.
const EMPTY_BLOCKS: usize = 128;

pub(super) fn occurrences(strings: &mut OraclePillar<'_>, needle: Fragment, haystack: Fragment) -> Vec<Progression> {
    let starts = (haystack.len() + 1).saturating_sub(needle.len());
    if starts == 0 {
        return Vec::new();
    }
    let guess = guess_columns(strings, needle, starts);
    if let Some(found) = all_at_once(strings, needle, haystack, &guess) {
        return found.into_iter().map(Progression::single).collect();
    }
    let block = needle.len().div_ceil(4);
    let (columns, period) = match sample_or_period(strings, needle, block) {
        SampleOrPeriod::Sample(sample) => ([guess, sample].concat(), None),
        SampleOrPeriod::Periodic(period) => (guess, Some(period)),
    };
    Blocks { needle, haystack, columns, period, block, starts }.search(strings)
}

/// About what [`occurrences`] takes for a needle of this `length` if it must go through so many `starts` block by block.
pub(crate) fn queries_among_lookalikes(length: usize, starts: usize) -> u64 {
    // A block takes two searches of about two iterations for each √block, and an iteration reads its columns twice.
    let block = length.div_ceil(4);
    (starts.div_ceil(block) * 8 * MOST_COLUMNS * block.isqrt()) as u64
}

/// Enough columns, spread along the needle, that random text over their letters would show them at under one start in
/// two.
pub(super) fn guess_columns(strings: &mut OraclePillar<'_>, needle: Fragment, starts: usize) -> Columns {
    let most = needle.len().min(MOST_COLUMNS);
    let (mut columns, mut distinct) = (Columns::with_capacity(most), 0_usize);
    while columns.len() < most && distinct.saturating_pow(columns.len() as u32) < 2 * starts {
        // At equal steps the columns would repeat each other in a needle that is a whole number of periods.
        let offset = columns.len() * needle.len() / most + columns.len().pow(2) % (needle.len() / most);
        let letter = strings.access(needle.side, needle.start + offset);
        distinct += usize::from(columns.iter().all(|column| column.1 != letter));
        columns.push((offset, letter));
    }
    columns
}

fn occurs(strings: &mut OraclePillar<'_>, needle: Fragment, haystack: Fragment, start: usize) -> bool {
    strings.any_mismatch(needle, haystack.skip(start).take(needle.len())).is_none()
}

/// The occurrences in order, or `None` if this way has proved slow.
fn all_at_once(
    strings: &mut OraclePillar<'_>,
    needle: Fragment,
    haystack: Fragment,
    guess: &Columns,
) -> Option<Vec<usize>> {
    let mut listing = strings.oracle.listing(Predicate::Shows(haystack, guess), 0..haystack.len() - needle.len() + 1);
    let (mut found, mut false_starts) = (Vec::<usize>::new(), 0);
    while let Some(start) = listing.next(&mut strings.oracle) {
        if guess.len() == needle.len() {
            found.push(start);
        } else if occurs(strings, needle, haystack, start) {
            if found.iter().any(|other| 4 * other.abs_diff(start) < needle.len()) {
                return None;
            }
            found.push(start);
        } else {
            false_starts += 1;
            if false_starts > FALSE_STARTS {
                return None;
            }
        }
    }
    found.sort_unstable();
    Some(found)
}

struct Blocks {
    needle: Fragment,
    haystack: Fragment,
    /// Every occurrence shows these. Unless the needle is periodic they include its deterministic sample.
    columns: Columns,
    period: Option<usize>,
    /// The number of starts in a block.
    block: usize,
    /// The number of starts in all.
    starts: usize,
}

impl Blocks {
    fn search(&self, strings: &mut OraclePillar<'_>) -> Vec<Progression> {
        let (mut found, mut from, mut empty) = (Vec::new(), 0, 0);
        while let Some(first) = self.nearest(strings, from..self.starts, Direction::Forward) {
            let blocks = (self.starts - first).div_ceil(self.block);
            if empty >= EMPTY_BLOCKS && blocks >= EMPTY_BLOCKS {
                let block =
                    |index: usize| first + index * self.block..self.starts.min(first + (index + 1) * self.block);
                let budget = self.budget(strings.oracle.nested_error(blocks));
                let occupied = |branch: &mut OraclePillar<'_>, index| !self.examine(branch, block(index)).is_empty();
                for index in nested_search(strings, blocks, budget, occupied) {
                    found.extend(self.examine(strings, block(index)));
                }
                break;
            }
            from = self.starts.min(first + self.block);
            let more = self.examine(strings, first..from);
            empty += usize::from(more.is_empty());
            found.extend(more);
        }
        found
    }

    /// The queries that a search allows [`Self::examine`].
    fn budget(&self, error: f64) -> u64 {
        // It looks for columns from both ends, and compares twice. Each of the four may take a search to find an index,
        // and one to rule out the rest.
        let columns = search_queries(self.block, self.columns.len() as u64, error);
        4 * (columns + search_queries(self.needle.len(), 2, error))
    }

    fn nearest(&self, strings: &mut OraclePillar<'_>, starts: Range<usize>, direction: Direction) -> Option<usize> {
        strings.oracle.nearest(Predicate::Shows(self.haystack, &self.columns), starts, direction)
    }

    /// The occurrences from one block of starts, in Õ(√|needle|) queries.
    fn examine(&self, strings: &mut OraclePillar<'_>, block: Range<usize>) -> Vec<Progression> {
        if let Some(period) = self.period {
            return Vec::from_iter(self.run(strings, block, period));
        }
        let Some(first) = self.nearest(strings, block.clone(), Direction::Forward) else { return Vec::new() };
        let last = self.nearest(strings, first + 1..block.end, Direction::Backward);
        let shown = [Some(first), last].into_iter().flatten();
        shown.filter(|&start| occurs(strings, self.needle, self.haystack, start)).map(Progression::single).collect()
    }

    /// All the block's occurrences share a stretch of text, so they lie in the one periodic run that passes through it.
    fn run(&self, strings: &mut OraclePillar<'_>, block: Range<usize>, period: usize) -> Option<Progression> {
        let text = self.haystack.slice(block.start..block.end - 1 + self.needle.len());
        // The head has no period of half its length, so the recursion goes no deeper.
        let (head, shared) = (self.needle.take(2 * period - 1), block.len() - 1);
        let anchor = shared + occurrences(strings, head, text.skip(shared).take(3 * period - 2)).first()?.first;
        let start = anchor - strings.lcs(text.take(anchor), text.take(anchor + period));
        let end = anchor + period + strings.lcp(text.skip(anchor), text.skip(anchor + period));
        let starts = block.start + start..block.start + (end + 1).saturating_sub(self.needle.len());
        Progression::within(starts, block.start + anchor, period)
    }
}
