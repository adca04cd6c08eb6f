//! The pattern and the text of one run.
//!
//! A generated text is random DNA with sites in it. A site is 3m/2 letters in which the pattern occurs with k
//! differences, so the algorithm has all the edit information to learn that the threshold allows. A near miss is the
//! exception: its site has too many differences.

use rand::rngs::ChaCha8Rng;
use rand::seq::index;
use rand::{Rng, RngExt, SeedableRng};

use super::plan::{Size, window_length};
use super::{Family, Plan, Source};
use crate::input::Document;
use crate::letters::LetterBuf;
use crate::subroutines::FAR;
use crate::{Letters, Metric};

const BASES: &[u8; 4] = b"ACGT";

/// The length of a short unit, where m/128k allows it.
const SHORT_UNIT: usize = 5;

/// One in this many letters of the scattered family is a C.
const SCATTER: u32 = 5;

pub(super) struct Instance {
    pub pattern: LetterBuf,
    pub text: LetterBuf,
}

impl Instance {
    /// The same size and seed give the same strings, whichever size the plan varies.
    pub(super) fn new(plan: &Plan, size: Size, seed: u64) -> Self {
        let mut key = [0; 32];
        let words = [size.m as u64, size.k as u64, size.n as u64, !seed];
        key.as_chunks_mut().0.iter_mut().zip(words).for_each(|(bytes, word)| *bytes = word.to_le_bytes());
        // A gap could push the occurrence off a text that is hardly longer than the pattern.
        let gaps = plan.metric == Metric::Edit && size.m + size.k <= window_length(size.m).min(size.n);
        let mut generator = Generator { rng: ChaCha8Rng::from_seed(key), size, metric: plan.metric, gaps };
        match &plan.source {
            Source::Family(family) => {
                generator.generate(*family, plan.sites.unwrap_or(if plan.exists { 1 } else { usize::MAX }))
            }
            Source::Cuts(document) => generator.cut(document),
        }
    }
}

struct Generator {
    rng: ChaCha8Rng,
    size: Size,
    metric: Metric,
    /// Whether a difference can be an insertion or a deletion.
    gaps: bool,
}

impl Generator {
    fn generate(&mut self, family: Family, sites: usize) -> Instance {
        let Size { m, k, n } = self.size;
        // Analyze calls a period short up to m/128k, and looks for it in pieces of m/8k letters.
        let piece = m / (8 * k.max(1));
        let unit = match family {
            Family::Random | Family::Scattered => Vec::new(),
            Family::Tandem => self.unit((piece / 4).max(2)),
            Family::Periodic | Family::Regions => self.unit((piece / 16).clamp(1, SHORT_UNIT)),
            Family::NearMiss => self.dna(piece / 16 + 1),
        };
        let pattern = match family {
            Family::Random => self.dna(m),
            Family::Tandem | Family::Periodic => self.flawed(&repeat(&unit, m + k), m, k / 2, BASES),
            Family::Regions => self.regions(&unit, piece.max(4)),
            Family::NearMiss => repeat(&unit, m),
            Family::Scattered => self.scattered(m),
        };
        let (mut text, length) = (self.dna(n), window_length(m).min(n));
        let slots = n / length;
        for slot in index::sample(&mut self.rng, slots, sites.min(slots)) {
            let site = &mut text[slot * length..][..length];
            match family {
                Family::Random => self.plant(&pattern, site),
                Family::Tandem | Family::Periodic => {
                    site.copy_from_slice(&self.flawed(&repeat(&unit, length + k), length, k - k / 2, BASES));
                }
                Family::Regions => {
                    site.copy_from_slice(&repeat(&unit, length));
                    self.plant(&pattern, site);
                }
                Family::NearMiss => {
                    site.copy_from_slice(&repeat(&unit, length));
                    // Every start in the site covers these letters.
                    self.spoil(&mut site[length - m..m]);
                }
                Family::Scattered => {
                    site.copy_from_slice(&self.scattered(length));
                    self.plant(&pattern, site);
                }
            }
        }
        Instance { pattern: LetterBuf::Narrow(pattern), text: LetterBuf::Narrow(text) }
    }

    /// The text is drawn evenly from all the places where it fits in a record. The plan has checked that there is one.
    fn cut(&mut self, document: &Document) -> Instance {
        let n = self.size.n;
        let places = |letters: Letters<'_>| (letters.len() + 1).saturating_sub(n) as u64;
        let records = || document.records().map(|record| record.letters());
        let mut place = self.rng.random_range(0..records().map(places).sum::<u64>());
        let record = records().find(|&record| place.checked_sub(places(record)).map(|rest| place = rest).is_none());
        let text = record.expect("the place is below the sum").slice(place as usize..place as usize + n);
        let pattern = match text {
            Letters::Narrow(text) => LetterBuf::Narrow(self.excerpt(text)),
            Letters::Wide(text) => LetterBuf::Wide(self.excerpt(text)),
        };
        Instance { pattern, text: text.into() }
    }

    /// A pattern that occurs in `text` with k differences, which use the text's own letters where it has two.
    fn excerpt<L: Copy + Ord + From<u8>>(&mut self, text: &[L]) -> Vec<L> {
        let Size { m, k, n } = self.size;
        let length = if self.gaps { m + k } else { m };
        let source = &text[self.rng.random_range(0..=n - length)..][..length];
        let mut alphabet = source[..length.min(1 << 12)].to_vec();
        alphabet.sort_unstable();
        alphabet.dedup();
        if alphabet.len() < 2 {
            alphabet = BASES.map(L::from).to_vec();
        }
        self.flawed(source, m, k, &alphabet)
    }

    fn dna(&mut self, length: usize) -> Vec<u8> {
        let mut letters = vec![0; length];
        self.rng.fill_bytes(&mut letters);
        letters.iter_mut().for_each(|letter| *letter = BASES[usize::from(*letter & 3)]);
        letters
    }

    /// Its only G makes it primitive, and it has no T.
    fn unit(&mut self, length: usize) -> Vec<u8> {
        let mut unit = self.dna(length - 1);
        unit.iter_mut().for_each(|letter| *letter = BASES[usize::from(*letter > b'C')]);
        unit.push(b'G');
        unit
    }

    /// Stretches of under two pieces: the first has no flaw, and two flaws then make the stretch a region.
    fn regions(&mut self, unit: &[u8], piece: usize) -> Vec<u8> {
        let (mut pattern, mut start) = (repeat(unit, self.size.m), 0);
        while start + 2 * piece <= pattern.len() {
            let first = start + piece + self.rng.random_range(0..piece / 4);
            let second = first + piece / 4 + self.rng.random_range(0..piece / 4);
            (pattern[first], pattern[second], start) = (b'T', b'T', second + 1);
        }
        pattern
    }

    fn scattered(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| if self.rng.random_ratio(1, SCATTER) { b'C' } else { b'A' }).collect()
    }

    /// Substitutes just too many letters for the verifier to let a start in. For mismatches the gap test allows 10k.
    fn spoil(&mut self, letters: &mut [u8]) {
        let allowed = if self.metric == Metric::Mismatch { FAR * self.size.k } else { self.size.k };
        for position in index::sample(&mut self.rng, letters.len(), letters.len().min(allowed + 1)) {
            letters[position] = self.other_than(letters[position], BASES);
        }
    }

    fn other_than<L: Copy + Eq>(&mut self, letter: L, alphabet: &[L]) -> L {
        let others: Vec<L> = alphabet.iter().copied().filter(|&other| other != letter).collect();
        others[self.rng.random_range(0..others.len())]
    }

    /// Writes a copy of the pattern with k differences somewhere in `site`.
    fn plant(&mut self, pattern: &[u8], site: &mut [u8]) {
        let copy = self.mutated(pattern, pattern.len(), self.size.k, BASES);
        let start = self.rng.random_range(0..=site.len() - copy.len());
        site[start..][..copy.len()].copy_from_slice(&copy);
    }

    /// The first `length` letters of `source` after `count` differences, all of which an occurrence at 0 covers.
    fn flawed<L: Copy + Eq>(&mut self, source: &[L], length: usize, count: usize, alphabet: &[L]) -> Vec<L> {
        let zone = self.size.m - if self.gaps { self.size.k } else { 0 };
        let mut letters = self.mutated(source, zone, count, alphabet);
        letters.truncate(length);
        letters
    }

    /// `source` with differences at `count` of its first `zone` positions.
    fn mutated<L: Copy + Eq>(&mut self, source: &[L], zone: usize, count: usize, alphabet: &[L]) -> Vec<L> {
        let mut positions = index::sample(&mut self.rng, zone, count.min(zone)).into_vec();
        positions.sort_unstable();
        let (mut letters, mut done) = (Vec::with_capacity(source.len() + count), 0);
        for position in positions {
            let other = self.other_than(source[position], alphabet);
            letters.extend_from_slice(&source[done..position]);
            match if self.gaps { self.rng.random_range(0..3) } else { 0 } {
                0 => letters.push(other),
                1 => letters.extend([other, source[position]]),
                _ => {}
            }
            done = position + 1;
        }
        letters.extend_from_slice(&source[done..]);
        letters
    }
}

fn repeat(unit: &[u8], length: usize) -> Vec<u8> {
    let mut letters = unit.repeat(length.div_ceil(unit.len()));
    letters.truncate(length);
    letters
}
