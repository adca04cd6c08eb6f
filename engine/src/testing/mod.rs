//! Seeded inputs and naive answers for the tests.
//!
//! The integration suite compiles this folder too. So it uses only the public API, and `Occurrence`.

pub(crate) mod systems;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::Metric;
use crate::progression::Occurrence;

pub(crate) type Rng = ChaCha8Rng;

pub(crate) fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

pub(crate) fn random(rng: &mut Rng, alphabet: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|_| alphabet[rng.random_range(0..alphabet.len())]).collect()
}

pub(crate) fn dna(rng: &mut Rng, length: usize) -> Vec<u8> {
    random(rng, b"ACGT", length)
}

pub(crate) fn repeat(unit: &[u8], length: usize) -> Vec<u8> {
    unit.iter().copied().cycle().take(length).collect()
}

/// `letters` after `count` random operations of the metric.
pub(crate) fn mutate(rng: &mut Rng, letters: &[u8], count: usize, metric: Metric) -> Vec<u8> {
    let mut letters = letters.to_vec();
    for _ in 0..count {
        if letters.is_empty() {
            break;
        }
        let at = rng.random_range(0..letters.len());
        let others: Vec<u8> = b"ACGT".iter().copied().filter(|&base| base != letters[at]).collect();
        let other = others[rng.random_range(0..others.len())];
        match if metric == Metric::Edit { rng.random_range(0..3) } else { 0 } {
            0 => letters[at] = other,
            1 => letters.insert(at, other),
            _ => drop(letters.remove(at)),
        }
    }
    letters
}

/// Every string over `alphabet` with at most `longest` letters, the empty one included.
pub(crate) fn all_strings(alphabet: &[u8], longest: usize) -> Vec<Vec<u8>> {
    let mut strings = vec![Vec::new()];
    let mut next = 0;
    while strings[next].len() < longest {
        let stem = strings[next].clone();
        strings.extend(alphabet.iter().map(|&letter| [&stem[..], &[letter]].concat()));
        next += 1;
    }
    strings
}

/// The edit distance, by the textbook table.
pub(crate) fn edit_distance<L: Eq>(a: &[L], b: &[L]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.iter().enumerate() {
            let best = (diagonal + usize::from(x != y)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}

/// Occ_k(P, T) from its definition, in O(mn) time.
pub(crate) fn occurrences<L: Eq>(metric: Metric, pattern: &[L], text: &[L], k: usize) -> Vec<Occurrence> {
    let (m, n) = (pattern.len(), text.len());
    let all: Vec<Occurrence> = match metric {
        Metric::Mismatch => (0..(n + 1).saturating_sub(m))
            .map(|start| {
                let mismatches = pattern.iter().zip(&text[start..]).filter(|(p, t)| p != t);
                Occurrence { start, end: start + m, distance: mismatches.take(k.saturating_add(1)).count() }
            })
            .collect(),
        _ => {
            // A cell holds the cost of finishing from there and how far short of n that ends, compared in that order.
            let mut row: Vec<(usize, usize)> = (0..=n).map(|j| (0, n - j)).collect();
            let plus = |(cost, short): (usize, usize), extra: usize| (cost + extra, short);
            for letter in pattern.iter().rev() {
                let mut diagonal = row[n];
                row[n] = plus(row[n], 1);
                for j in (0..n).rev() {
                    let best = plus(diagonal, usize::from(*letter != text[j])).min(plus(row[j].min(row[j + 1]), 1));
                    diagonal = std::mem::replace(&mut row[j], best);
                }
            }
            let cells = row.into_iter().enumerate();
            cells.map(|(start, (distance, short))| Occurrence { start, end: n - short, distance }).collect()
        }
    };
    all.into_iter().filter(|occurrence| occurrence.distance <= k).collect()
}

/// A pattern, a text with some near copies of it, and a threshold.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub pattern: Vec<u8>,
    pub text: Vec<u8>,
    pub k: usize,
}

/// Kinds of instance, each aimed at one part of the analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// A random pattern: breaks, and occurrences far apart.
    Random,
    /// A long unit repeated: breaks, and occurrences that overlap.
    Tandem,
    /// A long unit made of runs of one letter, in which gaps can slide.
    Runs,
    /// A short unit with few errors: an approximate period.
    Periodic,
    /// Short units with many errors: repetitive regions.
    Regions,
}

impl Family {
    pub(crate) const ALL: [Self; 5] = [Self::Random, Self::Tandem, Self::Runs, Self::Periodic, Self::Regions];

    pub(crate) fn instance(self, rng: &mut Rng, metric: Metric) -> Instance {
        let k = rng.random_range(0..=3_usize);
        let short_unit = |rng: &mut Rng| [&b"A"[..], b"AC", b"CAG", b"AAAC", b"ACACG"][rng.random_range(0..5)].to_vec();
        let extra = rng.random_range(0..300);
        let unit = match self {
            Self::Random => dna(rng, 4000),
            Self::Tandem => dna(rng, 10 + extra / 4),
            Self::Runs => {
                let run = |rng: &mut Rng| random(rng, b"AC", 1).repeat([1, 2, 15, 50][rng.random_range(0..4)]);
                [run(rng), run(rng), run(rng), b"G".to_vec()].concat()
            }
            Self::Periodic | Self::Regions => short_unit(rng),
        };
        let (m, errors) = match self {
            Self::Periodic => {
                (128 * k.max(1) * unit.len() + extra, rng.random_range(0..=[1, k, 2 * k, 6 * k][extra % 4]))
            }
            Self::Regions => (128 * k.max(1) * unit.len() + extra, rng.random_range(8..14) * k.max(1)),
            _ => (8 * k.max(1) + 2 * extra, rng.random_range(0..=k)),
        };
        let pattern = mutate(rng, &repeat(&unit, m), errors, metric);
        let mut text = Vec::new();
        for _ in 0..rng.random_range(1..=3) {
            let (gap, errors) = (rng.random_range(0..=m) * rng.random_range(0..2), rng.random_range(0..=k + 1));
            let filler =
                if rng.random_bool(0.2) { dna(rng, gap) } else { repeat(&unit, gap - gap % unit.len().min(m)) };
            text.extend(mutate(rng, &filler, errors / 2, metric));
            let copy = if rng.random_bool(0.7) { pattern.clone() } else { repeat(&unit, m + m / 2) };
            text.extend(mutate(rng, &copy, errors, metric));
        }
        Instance { pattern, text, k }
    }
}

/// How many rounds a property test runs: `usual`, times `PROXIMA_TEST_SCALE` for a longer hunt.
pub(crate) fn rounds(usual: u64) -> u64 {
    usual * std::env::var("PROXIMA_TEST_SCALE").ok().and_then(|scale| scale.parse().ok()).unwrap_or(1)
}
