//! The planner: which starts are worth testing, and the cheapest way to find that out.
//!
//! Needles are divided into groups, each with the seeds that are cheapest for it on random text:
//!
//! - [`Phrases`], if all the needles are words, and few;
//! - [`SampledSeeds`], if a needle splits into k + 1 long pieces;
//! - [`SpacedSeeds`], if there are very many needles, or one is long and has many errors;
//! - none, if neither pays.
//!
//! A group without seeds uses [`Probes`]. So does any other, on a stretch of text where its seeds match so often that
//! they cost more. The planner and its cost model are our own.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use fearless_simd::Level;

use super::cohort::Cohort;
use super::phrases::Phrases;
use super::probes::Probes;
use super::sampled::{SampledSeeds, Sampling};
use super::spaced::{Layout, SpacedSeeds};
use super::{Needle, sliced};
use crate::{Letters, Metric};

/// The cost of testing one range of starts, apart from its letters.
pub(super) const TEST_COST: f64 = 500.0;

/// Clears the bit that tells the cases of a letter apart.
pub(super) const CASELESS: u8 = 0xdf;

/// Starts at which one needle may occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidates {
    pub needle: usize,
    pub starts: Range<usize>,
}

impl Candidates {
    /// The starts before `limit` that are within `slack` of some position in `places` less `offset`.
    pub(super) fn near(needle: usize, places: Range<usize>, offset: usize, slack: usize, limit: usize) -> Option<Self> {
        let starts =
            places.start.saturating_sub(offset + slack)..(places.end + slack).saturating_sub(offset).min(limit);
        (!starts.is_empty()).then_some(Self { needle, starts })
    }

    /// Takes in `other` if the two touch.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        let (ours, theirs) = (&self.starts, &other.starts);
        let touch = self.needle == other.needle && theirs.start <= ours.end && ours.start <= theirs.end;
        if touch {
            self.starts = ours.start.min(theirs.start)..ours.end.max(theirs.end);
        }
        touch
    }

    /// Sorts by needle and start, and joins the ranges that touch.
    pub(crate) fn merge(all: &mut Vec<Self>) {
        all.sort_unstable_by_key(|candidates| (candidates.needle, candidates.starts.start));
        all.dedup_by(|next, kept| kept.absorb(next));
    }
}

/// The plan for some needles of one metric. It is blind to bit 5 of a letter, so narrow text needs no case folding.
pub(crate) struct Filter {
    level: Level,
    metric: Metric,
    groups: Vec<Group>,
    span: usize,
}

/// Needles that are filtered together.
struct Group {
    cohorts: Vec<Cohort>,
    seeds: Option<Seeds>,
    /// What the probes would cost for a letter of text.
    otherwise: f64,
    probes: OnceLock<Probes>,
}

enum Seeds {
    Phrases(Box<Phrases>),
    Sampled(SampledSeeds),
    Spaced(SpacedSeeds),
}

impl Filter {
    /// `ks` has each needle's threshold, which is at most its length.
    pub(crate) fn new(needles: &[Needle], ks: &[usize]) -> Self {
        Self::at_level(Level::new(), needles, ks)
    }

    pub(super) fn at_level(level: Level, needles: &[Needle], ks: &[usize]) -> Self {
        let metric = needles.first().map_or(Metric::Edit, |needle| needle.metric);
        let (mut rest, mut unseeded, mut groups) = (Cohort::all(level, needles, ks), Vec::new(), Vec::new());
        let reach = rest.iter().map(|cohort| cohort.m + metric.slack(cohort.k)).max().unwrap_or(0);
        if let Some(phrases) = Phrases::plan(level, needles, ks) {
            let otherwise = rest.iter().map(Cohort::kernel_cost).sum::<f64>() + sliced::slicing_cost(level, metric);
            let (cohorts, seeds) = (std::mem::take(&mut rest), Some(Seeds::Phrases(Box::new(phrases))));
            groups.push(Group { cohorts, seeds, otherwise, probes: OnceLock::new() });
        }
        while !rest.is_empty() {
            let sampled = Sampling::offer(&rest, sliced::slicing_cost(level, metric));
            let spaced = Layout::offer(metric, &rest).filter(|spaced| spaced.beats(&sampled));
            let (cohorts, seeds, otherwise) = if let Some(offer) = spaced {
                let mut cohorts = offer.remove_from(&mut rest);
                let seeds = SpacedSeeds::new(level, offer.design, needles, &mut cohorts, &mut unseeded);
                (cohorts, seeds.map(Seeds::Spaced), offer.saved)
            } else if let Some(offer) = sampled {
                let cohorts = offer.remove_from(&mut rest);
                let seeds = SampledSeeds::new(offer.design, needles, &cohorts);
                (cohorts, Some(Seeds::Sampled(seeds)), offer.saved)
            } else {
                break;
            };
            groups.push(Group { cohorts, seeds, otherwise, probes: OnceLock::new() });
        }
        unseeded.append(&mut rest);

        // The streams of the edit kernel overlap, and so do tasks. Both should be long beside that.
        let overlap = unseeded.iter().map(|cohort| metric.slack(cohort.rows)).max().unwrap_or(0);
        let span = (8 * sliced::width(level) * overlap).clamp(1 << 19, 1 << 23).max(8 * reach);
        groups.push(Group { cohorts: unseeded, seeds: None, otherwise: 0.0, probes: OnceLock::new() });
        Self { level, metric, groups, span }
    }

    /// How many starts to filter in one call.
    pub(crate) fn span(&self) -> usize {
        self.span
    }

    /// Sorted, disjoint ranges that hold every occurrence of the planned `needles` at the first `starts` positions.
    /// Each needle has its own `limit` on the distance, which is at most its k in the plan. Gives up if about `most`
    /// starts get through, beyond those of one needle.
    pub(crate) fn candidates(
        &self,
        needles: &[Needle],
        limit: &dyn Fn(usize) -> usize,
        text: Letters,
        starts: usize,
        most: usize,
    ) -> Option<Vec<Candidates>> {
        let (text, mut found) = (&*low_bytes(text), Vec::new());
        let slack = |needle| self.metric.slack(limit(needle));
        for Group { cohorts, seeds, otherwise, probes } in &self.groups {
            let (budget, before) = (otherwise * text.len() as f64, found.len());
            let has_paid = match seeds {
                Some(Seeds::Phrases(seeds)) => seeds.scan(text, limit, starts, *otherwise, &mut found),
                Some(Seeds::Sampled(seeds)) => seeds.scan(text, slack, starts, budget, &mut found),
                Some(Seeds::Spaced(seeds)) => seeds.scan(text, starts, budget, most, &mut found)?,
                None => false,
            };
            if !has_paid {
                found.truncate(before);
                let probes = probes.get_or_init(|| Probes::new(self.level, self.metric, needles, cohorts));
                probes.scan(text, limit, starts, most, &mut found)?;
            }
        }
        Candidates::merge(&mut found);
        Some(found)
    }
}

/// Letters that are equal stay so, which is all that a filter needs.
pub(super) fn low_bytes(letters: Letters<'_>) -> Cow<'_, [u8]> {
    match letters {
        Letters::Narrow(letters) => letters.into(),
        Letters::Wide(letters) => letters.iter().map(|&letter| letter as u8).collect(),
    }
}
