//! The pigeonhole filter, on samples of the text.
//!
//! Of k + 1 disjoint pieces of a needle, one is intact in any occurrence. A piece of q + s − 1 letters holds s grams
//! of q letters, so looking up the gram at every s-th position of the text meets each intact piece once. That takes
//! O(n/s) time for any number of needles, plus the matches, which repeats can make many: hence the budget.
//!
//! Both halves are well known: the partition into k + 1 pieces (Wu and Manber, 1992), and sampling the text's q-grams.

use super::Needle;
use super::cohort::{Cohort, Offer, PLANNED};
use super::filter::{CASELESS, Candidates, TEST_COST, low_bytes};

/// The most letters in a gram: two machine words.
const LONGEST_GRAM: usize = 16;

/// A longer stride saves nothing beside reading the file.
const LONGEST_STRIDE: usize = 128;

const SAMPLE_COST: f64 = 4.0;
const ENTRY_COST: f64 = 40.0;
const BUILD_COST: f64 = 100.0;

pub(super) struct SampledSeeds {
    sampling: Sampling,
    /// The pieces end to end, without case.
    letters: Vec<u8>,
    /// The needle of each piece, and where in it the piece begins.
    origins: Vec<(usize, usize)>,
    /// One bit for each value of a hash's top bits, set if some gram has it. Few are, so most samples end here.
    present: Vec<u64>,
    /// The grams, as positions in `letters`. Those of word w of `present` are `grams[bounds[w]..bounds[w + 1]]`.
    grams: Vec<u32>,
    bounds: Vec<u32>,
    shift: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    pub gram: usize,
    pub stride: usize,
}

impl Sampling {
    /// Seeds for the cohorts with the longest pieces, as many as makes the search cheapest, if any. The kernels' cost
    /// of `slicing` a letter is saved only if no cohort is left.
    pub(super) fn offer(cohorts: &[Cohort], slicing: f64) -> Option<Offer<Self>> {
        let piece = |index: usize| (cohorts[index].m / (cohorts[index].k + 1)).min(LONGEST_GRAM + LONGEST_STRIDE - 1);
        let mut order: Vec<_> =
            (0..cohorts.len()).filter(|&index| cohorts[index].is_literal && piece(index) > 0).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(piece(index)));

        let (mut count, mut pieces, mut saved, mut chance) = (0, 0, 0.0, 0f64);
        let (mut gain, mut best) = (0.0, None);
        for equals in order.chunk_by(|&a, &b| piece(a) == piece(b)) {
            count += equals.len();
            saved += if count == cohorts.len() { slicing } else { 0.0 };
            for cohort in equals.iter().map(|&index| &cohorts[index]) {
                saved += cohort.kernel_cost();
                chance = chance.max(cohort.chance);
                pieces += (cohort.k + 1) * cohort.members.len();
            }
            let length = piece(equals[0]);
            // Real text repeats short words far more often than chance has it, so a long piece spares letters for them.
            for gram in (length / 2).clamp(1, LONGEST_GRAM)..=length.min(LONGEST_GRAM) {
                let longest = (length - gram + 1).min(LONGEST_STRIDE);
                for sampling in (0..=longest.ilog2()).map(|halvings| Self { gram, stride: longest >> halvings }) {
                    let cost = sampling.cost(pieces, chance);
                    if saved - cost > gain && u32::try_from(pieces * sampling.piece()).is_ok() {
                        (gain, best) = (saved - cost, Some((count, sampling, saved, cost)));
                    }
                }
            }
        }
        best.map(|(count, design, saved, cost)| Offer { design, cohorts: order[..count].to_vec(), saved, cost })
    }

    pub(super) fn piece(self) -> usize {
        self.gram + self.stride - 1
    }

    /// The cost for each letter of random text.
    fn cost(self, pieces: usize, chance: f64) -> f64 {
        let (pieces, stride) = (pieces as f64, self.stride as f64);
        let matches = chance.powi(self.gram as i32) * ENTRY_COST + chance.powi(self.piece() as i32) * TEST_COST;
        // A table that outgrows the cache makes every sample slower.
        let sample = SAMPLE_COST * (1.0 + pieces * stride / 1e5).min(10.0);
        sample / stride + pieces * (matches + stride * BUILD_COST / PLANNED)
    }

    /// Reads [`LONGEST_GRAM`] bytes and ignores those past the gram.
    #[inline(always)]
    fn hash(self, bytes: &[u8; LONGEST_GRAM]) -> u64 {
        let mask = u128::from_le_bytes([CASELESS; LONGEST_GRAM]) >> (8 * (LONGEST_GRAM - self.gram));
        let gram = u128::from_le_bytes(*bytes) & mask;
        let half = (gram as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        half.wrapping_add(((gram >> 64) as u64).wrapping_mul(0xc2b2_ae3d_27d4_eb4f))
    }

    #[inline(always)]
    fn hash_at(self, bytes: &[u8], at: usize) -> u64 {
        match bytes[at..].first_chunk() {
            Some(bytes) => self.hash(bytes),
            None => self.hash(&std::array::from_fn(|i| bytes.get(at + i).copied().unwrap_or(0))),
        }
    }
}

impl SampledSeeds {
    pub(super) fn new(sampling: Sampling, needles: &[Needle], cohorts: &[Cohort]) -> Self {
        let (mut letters, mut origins) = (Vec::new(), Vec::new());
        for &Cohort { m, k, ref members, .. } in cohorts {
            for (&needle, piece) in members.iter().flat_map(|needle| (0..=k).map(move |piece| (needle, piece))) {
                let offset = piece * (m / (k + 1));
                let piece = low_bytes(needles[needle].letters().slice(offset..offset + sampling.piece()));
                letters.extend(piece.iter().map(|letter| letter & CASELESS));
                origins.push((needle, offset));
            }
        }

        let words = (2 * origins.len() * sampling.stride).next_power_of_two().max(512);
        let shift = u64::BITS - (64 * words).ilog2();
        let starts = (0..letters.len()).step_by(sampling.piece()).flat_map(|piece| piece..piece + sampling.stride);
        let mut slots: Vec<_> =
            starts.map(|at| ((sampling.hash_at(&letters, at) >> shift) as usize, at as u32)).collect();
        slots.sort_unstable();
        let (mut present, mut bounds) = (vec![0; words], vec![0; words + 1]);
        for &(slot, _) in &slots {
            present[slot / 64] |= 1 << (slot % 64);
            bounds[slot / 64 + 1] += 1;
        }
        (0..words).for_each(|word| bounds[word + 1] += bounds[word]);
        let grams = slots.into_iter().map(|(_, at)| at).collect();
        Self { sampling, letters, origins, present, grams, bounds, shift }
    }

    /// Adds candidates among the first `starts` positions. Gives up, returning false, once it has cost more than
    /// `budget`.
    pub(super) fn scan(
        &self,
        text: &[u8],
        slack: impl Fn(usize) -> usize,
        starts: usize,
        budget: f64,
        found: &mut Vec<Candidates>,
    ) -> bool {
        let (sampling, length) = (self.sampling, self.sampling.piece());
        // One true occurrence matches every piece of its needle, which says nothing against the seeds.
        let mut budget = budget + 4.0 * ENTRY_COST * self.origins.len() as f64;
        let mut from = 0;
        while let Some((at, word)) = self.next_sample(text, from) {
            from = at + sampling.stride;
            for &gram in &self.grams[self.bounds[word] as usize..self.bounds[word + 1] as usize] {
                budget -= ENTRY_COST;
                let (piece, within) = (gram as usize / length, gram as usize % length);
                let Some(place) = at.checked_sub(within).filter(|place| place + length <= text.len()) else { continue };
                let pairs = self.letters[piece * length..][..length].iter().zip(&text[place..]);
                if pairs.fold(0, |differ, (ours, theirs)| differ | ours ^ theirs) & CASELESS != 0 {
                    continue;
                }
                let (needle, offset) = self.origins[piece];
                if let Some(near) = Candidates::near(needle, place..place + 1, offset, slack(needle), starts)
                    && !found.last_mut().is_some_and(|last| last.absorb(&near))
                {
                    budget -= TEST_COST;
                    found.push(near);
                }
            }
            if budget < 0.0 {
                return false;
            }
        }
        true
    }

    /// The first sample from `at` on whose gram may be known, and its word of `present`.
    #[inline(never)]
    fn next_sample(&self, text: &[u8], mut at: usize) -> Option<(usize, usize)> {
        while at < text.len() {
            let slot = (self.sampling.hash_at(text, at) >> self.shift) as usize;
            if self.present[slot / 64] >> (slot % 64) & 1 != 0 {
                return Some((at, slot / 64));
            }
            at += self.sampling.stride;
        }
        None
    }
}
