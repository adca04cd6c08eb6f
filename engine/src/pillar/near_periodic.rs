//! Where a nearly periodic piece of the pattern can occur.
//!
//! If the piece is d from Q^∞, each of its k-error occurrences is d + k from Q^∞. All occurrences from one block of
//! starts share a core of text. Its phase is found by a vote among copies of Q, and the text is cropped to the stretch
//! around the core that stays within d + k. Occurrences must then be in phase; and if d ≥ 2k, most of the piece's
//! errors must meet errors of the text, which leaves O(d) places. O(d) operations for mismatches, O(d²) for edits.
//!
//! For mismatches this is the paper's Section 5.1.1, "Support Routines for Periodic Patterns". It crops the text
//! (`lem:hd_compstructure`), shows that every start in phase is within 5d (`lem:periodiccase_hd_progression`), and gets
//! Õ(d) candidates from errors that meet (`lem:periodiccase_hd_small_c`). There the paper samples errors of the piece,
//! and here all of them vote. Section 5.1.2 applies this to repetitive regions (`lem:hd_repregion`) and to a periodic
//! pattern (`lem:hd_approxpercase`). For edits, Section 6.1 cites the like result without describing it
//! (`lem:qed_candidate_set`).

use std::ops::Range;

use super::locked::locked_fragments;
use super::period_alignment::{Origin, align_longest_prefix, periodic_lcp};
use super::ranges::{chunks, clip, elect, starts_for, union};
use super::{Fragment, Mirror, PeriodAlignment, Pillar, Side, block_length};
use crate::Metric;

/// A piece of the pattern and a stretch of text, both aligned with the same Q^∞.
pub(crate) struct Overlay<'a> {
    pub pattern: &'a PeriodAlignment,
    /// Holds every occurrence from the block, and is at most 2(d + k) from Q^∞.
    pub text: PeriodAlignment,
    /// The starts of the block that leave room for an occurrence inside `text`.
    pub starts: Range<usize>,
    pub(super) metric: Metric,
    pub(super) k: usize,
}

impl<'a> Overlay<'a> {
    /// `None` if no start in `block`, which has at most half the piece's length plus one, is within distance `k`.
    pub(crate) fn find(
        strings: &mut impl Pillar,
        pattern: &'a PeriodAlignment,
        block: Range<usize>,
        metric: Metric,
        k: usize,
    ) -> Option<Self> {
        let (unit, budget, slack) = (pattern.unit, pattern.cost() + k, metric.slack(k));
        let shortest = pattern.fragment.len().checked_sub(slack)?;
        let whole = strings.whole(Side::Text);
        let block = clip(block, &(0..(whole.len() + 1).saturating_sub(shortest)));
        let reach = whole.slice(block.start..block.clone().last()? + pattern.fragment.len() + slack);
        let core = whole.slice(block.end - 1..block.start + shortest);
        let phase = vote_on_phase(strings, core, unit, budget, metric.slack(budget))?;

        let origin = Origin { unit, phase, spread: 2 * budget };
        let rightwards = align_longest_prefix(strings, Fragment { start: core.start, ..reach }, origin, metric, budget);
        if rightwards.fragment.end < core.end {
            return None;
        }
        let mut mirror = Mirror(strings);
        let origin = Origin { phase: phase + core.len(), ..origin }.flipped(&mirror);
        let before = mirror.flip(Fragment { end: core.end, ..reach });
        let leftwards = align_longest_prefix(&mut mirror, before, origin, metric, budget);
        let stretch = Fragment { end: rightwards.fragment.end, ..mirror.flip(leftwards.fragment) };
        let starts = clip(stretch.start..(stretch.end + 1).saturating_sub(shortest), &block);
        if starts.is_empty() {
            return None;
        }
        // The two alignments match a common copy of Q in the core, so they splice into one of twice the budget.
        let origin = Origin { phase: leftwards.end_phase(), spread: 4 * budget, ..origin }.flipped(&mirror);
        let text = align_longest_prefix(strings, stretch, origin, metric, 2 * budget);
        Some(Self { pattern, text, starts, metric, k })
    }

    /// The starts that are in phase, as a residue modulo |Q| and how many consecutive residues from it.
    ///
    /// Some copy of Q is matched by the piece's alignment with Q^∞, by the text's, and by the occurrence; Q is primitive, so the two
    /// alignments have the same phase there.
    pub(crate) fn residues(&self) -> (usize, usize) {
        let (q, slack) = (self.pattern.unit.len(), self.metric.slack(self.k) as isize);
        let ((pattern_low, pattern_high), (text_low, text_high)) = (self.pattern.drift(), self.text.drift());
        let (low, high) = (pattern_low - text_high - slack, pattern_high - text_low + slack);
        let first = (self.text.fragment.start as isize + low).rem_euclid(q as isize);
        (first as usize, q.min((high - low + 1) as usize))
    }

    /// The starts in `range` that are in phase.
    pub(crate) fn in_phase(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> + use<> {
        let (q, (first, count)) = (self.pattern.unit.len(), self.residues());
        let range = clip(range, &self.starts);
        let (step, count) = if count == q { (range.len() + q, range.len() + q) } else { (q, count) };
        let behind = (range.start + q - first) % q;
        let runs = (0..range.len() + behind).step_by(step).map(move |offset| {
            let from = range.start + offset;
            clip(from.saturating_sub(behind)..(from + count).saturating_sub(behind), &range)
        });
        runs.filter(|run| !run.is_empty())
    }

    /// For mismatches: each in-phase start that lays an error of the piece on one of the text, and whether the two
    /// letters are equal. A start comes once for each such pair.
    pub(super) fn coincidences(&self, strings: &mut impl Pillar) -> Vec<(usize, bool)> {
        let (q, (residue, _)) = (self.pattern.unit.len(), self.residues());
        let mut pairs = Vec::new();
        for theirs in self.text.slips.iter().map(|slip| self.text.fragment.start + slip.at) {
            for ours in self.pattern.slips.iter().map(|slip| slip.at).take_while(|&ours| ours <= theirs) {
                let start = theirs - ours;
                if start % q == residue && self.starts.contains(&start) {
                    let letter = strings.access(Side::Pattern, self.pattern.fragment.start + ours);
                    pairs.push((start, letter == strings.access(Side::Text, theirs)));
                }
            }
        }
        pairs
    }

    /// For edits: the starts at which a locked fragment of the piece comes within k of one of the text, with the
    /// smaller of their weights, for each such pair.
    pub(super) fn encounters(&self, end_credit: usize) -> Vec<(Range<usize>, usize)> {
        let (ours, offset) = (locked_fragments(self.pattern, end_credit), self.text.fragment.start);
        let pairs = locked_fragments(&self.text, 0).into_iter().flat_map(|theirs| {
            ours.iter().map(move |ours| {
                let reached = offset + theirs.range.start..offset + theirs.range.end + ours.range.len() + 1;
                (starts_for(reached, ours.range.end, self.k), ours.weight.min(theirs.weight))
            })
        });
        pairs.collect()
    }

    /// The starts at which the text's errors can cancel all but k of the piece's. The piece has more than k.
    pub(crate) fn sparse_starts(&self, strings: &mut impl Pillar) -> Vec<Range<usize>> {
        let needed = self.pattern.cost().saturating_sub(self.k);
        match self.metric {
            Metric::Mismatch => {
                let equal = self.coincidences(strings).into_iter().filter(|&(_, equal)| equal);
                elect(equal.map(|(start, _)| (start..start + 1, 1)), needed)
            }
            Metric::Edit => elect(self.encounters(0), needed).into_iter().flat_map(|run| self.in_phase(run)).collect(),
        }
    }
}

/// A phase for the start of `core` that is within 2·`tolerance` of every alignment with Q^∞ of cost `budget` or less.
///
/// Such an alignment matches all but `budget` of the core's first 2·`budget` + 1 blocks of |Q| letters.
fn vote_on_phase(
    strings: &mut impl Pillar,
    core: Fragment,
    unit: Fragment,
    budget: usize,
    tolerance: usize,
) -> Option<usize> {
    let q = unit.len();
    let rotations = Fragment { end: unit.end + q - 1, ..unit };
    let mut rest = core.take((2 * budget + 1) * q);
    let mut votes: Vec<(usize, usize)> = Vec::new();
    while rest.len() >= q {
        let mut blocks = 1;
        if let Some(phase) = strings.ipm(rest.take(q), rotations).first().map(|found| found.first) {
            blocks = blocks.max(periodic_lcp(strings, rest, unit, phase) / q);
            votes.push((phase, blocks));
        }
        rest = rest.skip(blocks * q);
    }
    let near = |a: usize, b: usize| a.abs_diff(b).min(q - a.abs_diff(b)) <= tolerance;
    let support = |phase| votes.iter().filter(|vote| near(vote.0, phase)).map(|vote| vote.1).sum::<usize>();
    votes.iter().map(|vote| vote.0).find(|&phase| support(phase) > budget)
}

/// The starts in `starts` from which the pattern could spend at most κ = ⌊4k·|R|/m⌋ of its errors on the region R.
///
/// Regions on which an occurrence spends more than that total under m/4 letters.
pub(crate) fn region_starts(
    strings: &mut impl Pillar,
    region: &PeriodAlignment,
    starts: Range<usize>,
    metric: Metric,
    k: usize,
) -> Vec<Range<usize>> {
    let (m, offset, slack) = (strings.whole(Side::Pattern).len(), region.fragment.start, metric.slack(k));
    let kappa = (4 * k as u128 * region.fragment.len() as u128 / m as u128) as usize;
    let places = (starts.start + offset).saturating_sub(slack)..starts.end + offset + slack;
    let mut found = Vec::new();
    for block in chunks(places, block_length(region.fragment.len())) {
        if let Some(overlay) = Overlay::find(strings, region, block, metric, kappa) {
            let places = overlay.sparse_starts(strings).into_iter();
            found.extend(places.map(|places| clip(starts_for(places, offset, slack), &starts)));
        }
    }
    union(found, 0)
}
