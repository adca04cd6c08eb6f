//! An index of the short substrings of a growing string, so that short phrases find a source without a scan.

use std::hash::Hasher;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHasher};

use crate::Letters;

/// A position is listed under its first 1, 2, 4 and 8 letters.
const LONGEST: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Grams {
    /// The latest entry under each hash.
    heads: FxHashMap<u64, usize>,
    /// A position, and the entry before it under the same hash.
    entries: Vec<(usize, Option<usize>)>,
    /// Positions too near the end of the string to be listed yet.
    waiting: Vec<usize>,
}

impl Grams {
    /// Adds positions of `string`, which extends the string of every earlier call.
    pub(super) fn add(&mut self, string: Letters<'_>, positions: Range<usize>) {
        self.waiting.extend(positions);
        for at in self.waiting.extract_if(.., |at| *at + LONGEST <= string.len()) {
            for length in (0..=LONGEST.ilog2()).map(|log| 1 << log) {
                let before = self.heads.insert(hash(string.slice(at..at + length)), self.entries.len());
                self.entries.push((at, before));
            }
        }
    }

    /// An added position at which `string` has the non-empty `needle`.
    pub(super) fn find(&self, string: Letters<'_>, needle: Letters<'_>) -> Option<usize> {
        let head = self.heads.get(&hash(needle.slice(0..LONGEST.min(1 << needle.len().ilog2())))).copied();
        let listed = std::iter::successors(head, |&entry| self.entries[entry].1).map(|entry| self.entries[entry].0);
        listed.chain(self.waiting.iter().copied()).find(|&at| string.slice(at..at + needle.len()) == needle)
    }
}

fn hash(gram: Letters<'_>) -> u64 {
    let mut hasher = FxHasher::default();
    gram.iter().for_each(|letter| hasher.write_u32(letter.into()));
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use crate::pillar::{Pillar, Side, Slices};
    use crate::subroutines::lz77::{UNINDEXED, lz77};
    use crate::{Letters, testing};

    #[test]
    fn a_parse_that_uses_the_index_is_still_greedy() {
        for seed in 0..testing::rounds(4) {
            let (mut rng, mut bytes) = (testing::rng(seed), Vec::new());
            while bytes.len() < 3 * UNINDEXED {
                let (length, from) = (rng.random_range(1..80), rng.random_range(0..=bytes.len()));
                (from..from + length).for_each(|at| bytes.push(*bytes.get(at).unwrap_or(&b'A')));
                bytes.extend(testing::random(&mut rng, &b"ACGTNRYKMSW"[..2 + 3 * (seed as usize % 4)], length / 4));
            }
            let wide = Vec::from_iter(bytes.iter().map(|&byte| if byte == b'C' { '語' } else { byte.into() }));
            let text = if seed % 2 == 0 { Letters::Narrow(&bytes) } else { Letters::Wide(&wide) };
            let mut strings = Slices { pattern: text, text };
            let whole = strings.whole(Side::Text);
            let (phrases, letters) = lz77(&mut strings, &mut rng, whole, usize::MAX);
            assert_eq!(letters.letters(), text);
            for range in phrases.into_iter().map(|phrase| phrase.range) {
                let longest = (0..range.start).map(|from| strings.lcp(whole.skip(from), whole.skip(range.start))).max();
                assert_eq!(range.len(), longest.unwrap_or(0).max(1), "seed {seed}");
            }
        }
    }
}
