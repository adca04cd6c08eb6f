//! Spaced seeds: the filter for thousands of short needles, and for a long one with many errors.
//!
//! With 10,000 needles of 20 bases, some needle's piece of 7 bases is everywhere. But cut a needle with k errors into
//! k + s blocks, and s of them are intact. Each choice of s blocks is a key that is long enough to be rare:
//!
//! ```text
//! needle   GATTA CAGGC TTAAC GTCAT      k = 2, s = 2
//! keys     GATTA CAGGC                        CAGGC TTAAC                TTAAC GTCAT
//!          GATTA ..... TTAAC                  CAGGC ..... GTCAT
//!          GATTA ..... ..... GTCAT
//! ```
//!
//! Keys of one shape share a [`Table`], which is looked up at every position of the text. An ambiguity code is entered
//! once for each of its bases. With edits s is at most 2, and the second block is tried at each shift that one edit in
//! each block between them can cause (the 01*0 seeds of Vroland, Salson, Bini and Touzet, 2016). Where a key is found,
//! the needle is compared with the text in a few word operations.
//!
//! A needle that does not fit a word is cut into segments, and each is treated so with e errors. At most k/(e + 1) of
//! them have more, so a start is a candidate only if all the others vote for it.
//!
//! The time for a letter of text is one look-up for each shape, plus one comparison for each key that is found. Both
//! steps of the pigeonhole argument are well known. The tables, the comparison and the choice of a [`Layout`] are ours.

mod layout;
mod packed;
mod table;
#[cfg(test)]
mod tests;

use fearless_simd::{Level, dispatch};

pub(super) use layout::Layout;
pub(super) use packed::accepted;
use packed::{BLOCK, MARGIN, PackedText, Segment, Window};
use table::{MOST_SEGMENTS, Table, Workspace};

use super::cohort::Cohort;
use super::{Candidates, Needle};
use crate::pillar::ranges::{chunks, elect};

/// A segment whose ambiguity codes stand for more strings than this is not entered.
const MOST_STRINGS: f64 = 1024.0;

pub(super) struct SpacedSeeds {
    level: Level,
    layout: Layout,
    /// Those of one needle are adjacent.
    segments: Vec<Segment>,
    origins: Vec<Origin>,
    tables: Vec<Table>,
}

/// Where a segment is from.
#[derive(Clone, Copy)]
struct Origin {
    needle: u32,
    offset: u32,
    /// How far the needle's edits can move it.
    slack: u32,
    /// How many of the needle's segments must vote for a start.
    votes: u32,
}

impl SpacedSeeds {
    /// Seeds for cohorts that can use the layout, unless they are too large. Needles with too many ambiguity codes are
    /// moved to cohorts of their own in `refused`.
    pub(super) fn new(
        level: Level,
        layout: Layout,
        needles: &[Needle],
        cohorts: &mut [Cohort],
        refused: &mut Vec<Cohort>,
    ) -> Option<Self> {
        let (mut segments, mut origins) = (Vec::new(), Vec::new());
        for cohort in cohorts {
            let (count, votes) = layout.segments(cohort.m, cohort.k)?;
            u32::try_from(cohort.m.max(needles.len())).ok()?;
            segments.reserve_exact(count * cohort.members.len());
            origins.reserve_exact(count * cohort.members.len());
            let (share, slack) = (cohort.m / count, layout.metric.slack(cohort.k) as u32);
            refused.extend(cohort.split_off(|index| {
                let (needle, before) = (&needles[index], segments.len());
                for from in (0..count).map(|segment| segment * share) {
                    let Some(offset) = plainest(needle, from, share, layout.length) else {
                        segments.truncate(before);
                        origins.truncate(before);
                        return true;
                    };
                    segments
                        .push(Segment::new(needle.relation, needle.letters().slice(offset..offset + layout.length)));
                    origins.push(Origin { needle: index as u32, offset: offset as u32, slack, votes: votes as u32 });
                }
                false
            }));
        }
        let mut tables = Vec::new();
        for keys in layout.keys().chunk_by(|a, b| a.shape == b.shape) {
            tables.push(dispatch!(level, _simd => Table::new(keys, &segments))?);
        }
        (segments.len() <= MOST_SEGMENTS).then_some(Self { level, layout, segments, origins, tables })
    }

    /// Adds candidates among the first `starts` positions. Gives up with `false` once it has cost more than `budget`,
    /// and with `None` if the segments match so often that their votes take as much memory as `most` starts.
    pub(super) fn scan(
        &self,
        text: &[u8],
        starts: usize,
        budget: f64,
        most: usize,
        found: &mut Vec<Candidates>,
    ) -> Option<bool> {
        // Until they are counted, the votes have a segment in place of a needle.
        let (mut votes, mut places) = (Vec::new(), Vec::new());
        let packed = dispatch!(self.level, _simd => PackedText::new(text));
        let (mut window, mut work) = (Window::new(), Workspace::new());
        // One true occurrence matches many keys of its needle, which says nothing against the seeds.
        let mut comparisons = (budget / self.layout.comparison_cost()) as usize;
        comparisons = comparisons.saturating_add(self.tables.len() * self.segments.len());
        // One table at a time goes over all the text, and so stays in the cache.
        for table in &self.tables {
            for block in chunks(0..text.len(), BLOCK) {
                let spent = dispatch!(self.level, _simd => {
                    packed.show(block.start, &mut window);
                    self.compare(table, &window, block.len(), &mut work, &mut places)
                });
                let Some(left) = comparisons.checked_sub(spent) else { return Some(false) };
                comparisons = left;
                for (segment, place) in places.drain(..) {
                    let (Origin { offset, slack, .. }, place) = (self.origins[segment], block.start + place);
                    let (offset, slack) = (offset as usize + MARGIN, slack as usize);
                    votes.extend(Candidates::near(segment, place..place + 1, offset, slack, starts));
                }
                if votes.len() > most / 8 {
                    return None;
                }
            }
        }
        self.count(votes, found);
        Some(true)
    }

    /// Adds each segment that is within its errors of the text where the table has one of its keys, with the position.
    /// Returns the number of comparisons.
    #[inline(always)]
    fn compare(
        &self,
        table: &Table,
        window: &Window,
        length: usize,
        work: &mut Workspace,
        places: &mut Vec<(usize, usize)>,
    ) -> usize {
        macro_rules! keep_if {
            ($test:expr) => {
                table.look_up(
                    window,
                    length,
                    work,
                    #[inline(always)]
                    |segment, at| {
                        if $test(self.segments[segment], window, at) {
                            places.push((segment, at));
                        }
                    },
                )
            };
        }
        match self.layout.metric.slack(self.layout.errors) {
            0 => keep_if!(|segment: Segment, window, at| segment.fits(window, at, self.layout.errors)),
            1 => keep_if!(Segment::aligns::<3>),
            2 => keep_if!(Segment::aligns::<5>),
            3 => keep_if!(Segment::aligns::<7>),
            4 => keep_if!(Segment::aligns::<9>),
            _ => keep_if!(Segment::aligns::<{ 2 * packed::MOST_ERRORS + 1 }>),
        }
    }

    /// Adds the starts for which enough of a needle's segments have voted.
    fn count(&self, mut votes: Vec<Candidates>, found: &mut Vec<Candidates>) {
        Candidates::merge(&mut votes);
        for ballot in votes.chunk_by(|a, b| self.origins[a.needle].needle == self.origins[b.needle].needle) {
            let Origin { needle, votes: needed, .. } = self.origins[ballot[0].needle];
            let ranges = ballot.iter().map(|vote| vote.starts.clone());
            let candidates = |starts| Candidates { needle: needle as usize, starts };
            match needed {
                1 => found.extend(ranges.map(candidates)),
                _ => found.extend(elect(ranges.map(|starts| (starts, 1)), needed as usize).into_iter().map(candidates)),
            }
        }
    }
}

/// Where the `length` letters begin that stand for the fewest strings, among the `share` letters from `from` on.
fn plainest(needle: &Needle, from: usize, share: usize, length: usize) -> Option<usize> {
    if needle.is_literal() {
        return Some(from);
    }
    let letters = needle.letters().slice(from..from + share).iter();
    let choices = Vec::from_iter(letters.map(|letter| f64::from(accepted(needle.relation, letter).count_ones())));
    let strings = choices.windows(length).map(|choices| choices.iter().product::<f64>());
    let (offset, strings) = (from..).zip(strings).min_by(|a, b| a.1.total_cmp(&b.1))?;
    (strings <= MOST_STRINGS).then_some(offset)
}
