//! How needles are cut into segments and keys, and what each way of cutting them costs.

use std::ops::Range;

use super::packed::{GRAM, LONGEST_SEGMENT, MOST_ERRORS};
use super::table::SLOTS_AN_ENTRY;
use crate::Metric;
use crate::classical::cohort::{Cohort, Offer, PLANNED};
use crate::classical::filter::TEST_COST;

/// The chance that two letters have the same code. Genomes are a little more repetitive than random bases.
const CHANCE: f64 = 0.26;

const PACKING_COST: f64 = 0.3;
const LOOK_UP_COST: f64 = 2.2;
const BUILD_COST: f64 = 40.0;

/// A segment has `length` letters, and is looked for with up to `errors` errors. Its first `keyed` letters are cut into
/// `errors + intact` blocks, of which `intact` make a key.
#[derive(Clone, Copy, Debug)]
pub(in crate::classical) struct Layout {
    pub metric: Metric,
    pub length: usize,
    pub errors: usize,
    pub intact: usize,
    pub keyed: usize,
}

/// Some blocks of a segment, and where they lie in the text if they are all intact.
pub(super) struct Key {
    pub blocks: Vec<Range<usize>>,
    /// Counted from the start of the first block. Runs that touch are joined.
    pub shape: Vec<Range<usize>>,
}

impl Layout {
    /// Every layout that can be built.
    pub(in crate::classical) fn all(metric: Metric) -> impl Iterator<Item = Self> {
        let sizes = (1..=LONGEST_SEGMENT).flat_map(|length| (0..=MOST_ERRORS).map(move |errors| (length, errors)));
        sizes.flat_map(move |(length, errors)| {
            let most_intact = match (errors, metric) {
                (0, _) => 1,
                (_, Metric::Edit) => 2,
                (_, Metric::Mismatch) => 4,
            };
            (1..=most_intact).flat_map(move |intact| {
                let blocks = errors + intact;
                // Blocks of one length waste some letters, but give fewer shapes.
                let even = Some(length - length % blocks).filter(|&even| even < length);
                let fits = move |&keyed: &usize| keyed >= blocks && intact * keyed.div_ceil(blocks) <= GRAM;
                even.into_iter().chain([length]).filter(fits).map(move |keyed| Self {
                    metric,
                    length,
                    errors,
                    intact,
                    keyed,
                })
            })
        })
    }

    /// The layout that saves most for what it costs, if any saves anything.
    pub(in crate::classical) fn offer(metric: Metric, cohorts: &[Cohort]) -> Option<Offer<Self>> {
        let at_stake: f64 = cohorts.iter().map(Cohort::kernel_cost).sum();
        let mut best = None::<Offer<Self>>;
        if at_stake < PACKING_COST + LOOK_UP_COST {
            return None;
        }
        for layout in Self::all(metric) {
            let mut offer = Offer::new(layout, PACKING_COST);
            for (index, cohort) in cohorts.iter().enumerate() {
                if let Some(cost) = layout.cost(cohort).filter(|&cost| cost < cohort.kernel_cost()) {
                    offer.take(index, cohort, cost);
                }
            }
            // Listing the keys takes longer than all of that.
            if offer.beats(&best) {
                let needles = offer.cohorts.iter().map(|&index| cohorts[index].members.len()).sum();
                offer.cost += layout
                    .keys()
                    .chunk_by(|a, b| a.shape == b.shape)
                    .map(|keys| look_up_cost(keys, needles))
                    .sum::<f64>();
            }
            if offer.beats(&best) {
                best = Some(offer);
            }
        }
        best
    }

    /// How many segments a needle is given, and how many of them are within `errors` in any occurrence. A long needle
    /// gets some to spare, so that a chance match of one is not enough to test it.
    pub(super) fn segments(self, m: usize, k: usize) -> Option<(usize, usize)> {
        let spoilt = k / (self.errors + 1);
        let count = (spoilt + 1 + spoilt / 8).min(m / self.length);
        (count > spoilt).then(|| (count, count - spoilt))
    }

    /// Keys of which one is intact wherever a segment is within `errors`, sorted by shape.
    pub(super) fn keys(self) -> Vec<Key> {
        let count = self.errors + self.intact;
        let block = |index: usize| index * self.keyed / count..(index + 1) * self.keyed / count;
        let mut keys = Vec::new();
        for set in (0..1u32 << count).filter(|set| set.count_ones() as usize == self.intact) {
            let blocks = Vec::from_iter((0..count).filter(|index| set >> index & 1 == 1).map(block));
            // With edits, some two intact blocks have exactly one edit in each block between them.
            let drift = self.metric.slack((set.ilog2() - set.trailing_zeros()).saturating_sub(1) as usize);
            for shift in 0..=2 * drift {
                let moved = |at: usize| at + shift - drift - blocks[0].start;
                let later = blocks[1..].iter().map(|block| moved(block.start)..moved(block.end));
                let mut shape = Vec::from_iter(std::iter::once(0..blocks[0].len()).chain(later));
                shape.dedup_by(|next, kept| {
                    let touch = kept.end == next.start;
                    kept.end = if touch { next.end } else { kept.end };
                    touch
                });
                keys.push(Key { blocks: blocks.clone(), shape });
            }
        }
        keys.sort_by_cached_key(|key| Vec::from_iter(key.shape.iter().map(|run| (run.start, run.end))));
        keys
    }

    /// The cost of comparing one segment with the text.
    pub(super) fn comparison_cost(self) -> f64 {
        let edits = self.metric.slack(self.errors) as f64;
        16.0 + edits * (8.0 + 3.5 * edits)
    }

    /// What a cohort adds to the cost of a letter of random text, if it can use this layout.
    fn cost(self, cohort: &Cohort) -> Option<f64> {
        let Self { metric, length, errors, intact, keyed } = self;
        let (segments, votes) = self.segments(cohort.m, cohort.k)?;
        let (segments, votes) = (segments as f64, votes as f64);
        let keys = match (metric, intact) {
            (Metric::Edit, 2) => {
                (0..=errors).map(|between| (errors + 1 - between) * (2 * between + 1)).sum::<usize>() as f64
            }
            _ => choose(errors + intact, intact),
        };
        let letters = (intact * keyed) as f64 / (errors + intact) as f64;
        let entries = segments * keys * cohort.spread.powf(letters);
        let comparing = entries * (CHANCE.powf(letters) * self.comparison_cost() + BUILD_COST / PLANNED);

        // An error can be any of three other letters. Gaps give about four more ways to match.
        let ways: f64 = if metric == Metric::Edit { 7.0 } else { 3.0 };
        let matching = choose(length, errors) * ways.powi(errors as i32) * (CHANCE * cohort.spread).powi(length as i32);
        let width = (2 * metric.slack(cohort.k) + 1) as f64;
        // Chernoff's bound on the chance that a start gets enough votes.
        let elected = (std::f64::consts::E * segments * matching * width / votes).min(1.0).powf(votes);
        let testing = TEST_COST / width + 8.0 + cohort.k as f64 / 4.0;
        Some(cohort.members.len() as f64 * (comparing + elected * testing))
    }
}

/// A table that outgrows the cache is slower. It has at most a bit for each possible key.
fn look_up_cost(keys: &[Key], needles: usize) -> f64 {
    let possible = 4f64.powi(keys[0].blocks.iter().map(Range::len).sum::<usize>() as i32);
    let bits = possible.min((SLOTS_AN_ENTRY * keys.len() * needles) as f64);
    LOOK_UP_COST * (1.0 + bits / 8e6).min(4.0)
}

fn choose(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}
