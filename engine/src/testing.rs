//! Seeded inputs and naive answers for the unit tests.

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
        Metric::Edit => {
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
