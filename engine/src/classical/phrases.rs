//! The pigeonhole filter for a few needles in a large alphabet, such as a phrase in a log.
//!
//! Of k + 1 disjoint pieces of a needle, one is intact in any occurrence (Wu and Manber, 1992). Three letters of a
//! piece are already rare in text. Their low bits index tables that have a bit for each piece, so three shuffles of a
//! vector of w bytes test w positions for all the pieces: O(n/w). Hyperscan's Teddy uses shuffles in the same way.
//!
//! A piece is often a common word, and so the rest of the needle is checked on the spot. At most k of its letters can
//! fail to match on all the diagonals within k of the piece's, which takes 2k + 1 comparisons of vectors.
//!
//! The choice of the three letters, and joining the two steps, are our own.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::Needle;
use super::filter::{CASELESS, Candidates, TEST_COST, low_bytes};
use super::sliced::{self, ones};
use crate::Metric;

/// Only this many letters of a needle are used: one for each bit of a word.
const HEAD: usize = 64;

/// One for each bit of a table's entry.
const MOST_PIECES: usize = 8;

/// Seeds skip most of the text if the pieces are this long.
const LONG_PIECE: usize = 64;

/// The vectors that are filtered before their matches are looked at, so that no branch depends on where those are.
const STRIP: usize = 64;

/// The cost of looking at a place where three letters match.
const CHECK_COST: f64 = 25.0;

/// Matches come in bursts, so the budget starts with that of this many letters.
const CREDIT: usize = 64 << 10;

/// What logs are mostly made of, the commonest first.
const COMMON: &[u8] = b" ETOIANS0RL/-.1CD2PUM:3H_FG456789BYW";

pub(super) struct Phrases {
    level: Level,
    metric: Metric,
    /// The first letters of each needle without case, and a bit for each of them.
    heads: Vec<([u8; HEAD], u64)>,
    pieces: Vec<Piece>,
    /// The letters in a piece.
    length: usize,
    /// Where in a piece the three letters are. All pieces have the same places, so that they share the loads.
    places: [usize; 3],
    /// For each place and each letter's low six bits, the pieces that may have the letter there.
    tables: [[u8; 64]; 3],
}

struct Piece {
    needle: usize,
    offset: usize,
}

impl Phrases {
    /// A plan for all of the needles, if it suits them.
    pub(super) fn plan(level: Level, needles: &[Needle], ks: &[usize]) -> Option<Self> {
        let suits = |(needle, &k): (&Needle, _)| {
            needle.is_literal() && needle.chance() < 0.2 && needle.len() / (k + 1) < LONG_PIECE
        };
        (ks.iter().map(|k| k + 1).sum::<usize>() <= MOST_PIECES && needles.iter().zip(ks).all(suits))
            .then(|| Self::new(level, needles, ks))?
    }

    /// There is none if a piece would have fewer than three letters.
    fn new(level: Level, needles: &[Needle], ks: &[usize]) -> Option<Self> {
        let step = |needle: usize| needles[needle].len().min(HEAD) / (ks[needle] + 1);
        let length = (0..needles.len()).map(step).min().filter(|&length| length >= 3)?;
        let head = |needle: &Needle| {
            let letters = low_bytes(needle.letters().slice(0..HEAD));
            let caseless = std::array::from_fn(|i| letters.get(i).map_or(0, |letter| letter & CASELESS));
            (caseless, u64::MAX >> (HEAD - letters.len()))
        };
        let heads: Vec<([u8; HEAD], u64)> = needles.iter().map(head).collect();
        let pieces_of = |needle: usize| (0..=ks[needle]).map(move |i| Piece { needle, offset: i * step(needle) });
        let pieces: Vec<_> = (0..needles.len()).flat_map(pieces_of).collect();

        let seen = index_bits(sliced::width(level) / 8);
        let may_be = |piece: &Piece, place: usize, letter: u8| {
            (heads[piece.needle].0[piece.offset + place] ^ letter) & seen == 0
        };
        let commonness = |&place: &usize| -> usize {
            let ranked = COMMON.iter().rev().enumerate();
            ranked
                .map(|(rank, &letter)| rank * rank * pieces.iter().filter(|it| may_be(it, place, letter)).count())
                .sum()
        };
        // Neighbouring letters tend to come together, so one is taken from each third.
        let places = [0, 1, 2].map(|i| (i * length / 3..(i + 1) * length / 3).min_by_key(commonness).unwrap_or(0));
        let entry =
            |place, letter| pieces.iter().rev().fold(0, |set, it| set << 1 | u8::from(may_be(it, place, letter)));
        let tables = places.map(|place| std::array::from_fn(|letter| entry(place, letter as u8)));
        Some(Self { level, metric: needles[0].metric, heads, pieces, length, places, tables })
    }

    /// Adds candidates among the first `starts` positions. Gives up, returning false, once they have cost more than
    /// `otherwise` for each letter.
    pub(super) fn scan(
        &self,
        text: &[u8],
        limit: impl Fn(usize) -> usize,
        starts: usize,
        otherwise: f64,
        found: &mut Vec<Candidates>,
    ) -> bool {
        let limits = std::array::from_fn(|piece| self.pieces.get(piece).map_or(0, |piece| limit(piece.needle)));
        dispatch!(self.level, simd => self.scan_with(simd, text, limits, starts, otherwise, found))
    }

    /// `limits` has that of each piece's needle.
    #[inline(always)]
    fn scan_with<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        limits: [usize; MOST_PIECES],
        starts: usize,
        otherwise: f64,
        found: &mut Vec<Candidates>,
    ) -> bool {
        let (side, mut matches, mut padded) = (S::u8s::LEN, [0; STRIP], [0; 2 * HEAD]);
        let (mut base, mut spent) = (0, 0.0);
        while base < text.len() {
            let (strip, vectors) = match (text.len() - base).saturating_sub(HEAD) / side {
                0 => {
                    padded[..text.len() - base].copy_from_slice(&text[base..]);
                    (&padded[..], 1)
                }
                whole => (&text[base..], whole.min(STRIP)),
            };
            for vector in ones(self.find(simd, strip, vectors, &mut matches)) {
                for at in ones(matches[vector]).map(|bit| vector * side + bit) {
                    let entry = |i: usize| self.tables[i][usize::from(strip[at + self.places[i]] % 64)];
                    for index in ones((entry(0) & entry(1) & entry(2)).into()) {
                        let (piece, k, place) = (&self.pieces[index], limits[index], base + at);
                        let slack = self.metric.slack(k);
                        spent += CHECK_COST;
                        if self.may_occur(simd, piece, text, place, k)
                            && let Some(near) =
                                Candidates::near(piece.needle, place..place + 1, piece.offset, slack, starts)
                            && !found.last_mut().is_some_and(|last| last.absorb(&near))
                        {
                            // Without slack the check is as good as any filter's.
                            spent += if slack > 0 { TEST_COST } else { 0.0 };
                            found.push(near);
                        }
                    }
                }
            }
            base += vectors * side;
            if spent > otherwise * (base + CREDIT) as f64 {
                return false;
            }
        }
        true
    }

    /// Gives each vector's word of `matches` a bit for each place at which the three letters of a piece match. Returns
    /// a bit for each vector that has any.
    #[inline(always)]
    fn find<S: Simd>(&self, simd: S, strip: &[u8], vectors: usize, matches: &mut [u64; STRIP]) -> u64 {
        let side = S::u8s::LEN;
        let [a, b, c] = self.places.map(|place| strip[place..][..vectors * side].chunks_exact(side));
        let first = S::u8s::from_slice(simd, &self.tables[0][..side]);
        let second = S::u8s::from_slice(simd, &self.tables[1][..side]);
        let third = S::u8s::from_slice(simd, &self.tables[2][..side]);
        for (((a, b), c), bits) in a.zip(b).zip(c).zip(&mut *matches) {
            let pieces = look_up(simd, first, a) & look_up(simd, second, b) & look_up(simd, third, c);
            *bits = (!pieces.simd_eq(0)).to_bitmask();
        }
        let mut empty = 0;
        for (index, words) in matches.chunks_exact(S::u64s::LEN).enumerate() {
            empty |= S::u64s::from_slice(simd, words).simd_eq(0).to_bitmask() << (index * S::u64s::LEN);
        }
        !empty & u64::MAX >> (STRIP - vectors)
    }

    /// False only if no occurrence within `k` has this piece intact at `place`.
    #[inline(always)]
    fn may_occur<S: Simd>(&self, simd: S, piece: &Piece, text: &[u8], place: usize, k: usize) -> bool {
        let (slack, (head, all)) = (self.metric.slack(k), &self.heads[piece.needle]);
        let first = place.checked_sub(piece.offset + slack);
        let Some(window) = first.and_then(|first| text.get(first..first + HEAD + 2 * slack)) else { return true };
        let head = u8x64::from_slice(simd, head);
        let own = (u64::MAX >> (HEAD - self.length)) << piece.offset;
        let mut unmatched = *all;
        for shift in 0..2 * slack + 1 {
            unmatched &= differences(simd, &window[shift..], head);
        }
        (differences(simd, &window[slack..], head) & own == 0) & (unmatched.count_ones() as usize <= k)
    }
}

/// The bits of a letter that index a table. Only AVX-512 shuffles more than 16 bytes at once.
const fn index_bits(side: usize) -> u8 {
    if side == 64 { 31 } else { 15 }
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, table: S::u8s, letters: &[u8]) -> S::u8s {
    let indices = S::u8s::from_slice(simd, letters) & index_bits(S::u8s::LEN);
    if S::u8s::LEN == 64 { table.swizzle_dyn(indices) } else { table.swizzle_dyn_within_blocks(indices) }
}

#[inline(always)]
fn differences<S: Simd>(simd: S, text: &[u8], head: u8x64<S>) -> u64 {
    !(u8x64::from_slice(simd, &text[..HEAD]) & CASELESS).simd_eq(head).to_bitmask()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::tests::levels;
    use super::*;
    use crate::alignment::Relation;
    use crate::letters::LetterBuf;
    use crate::testing;

    const ALPHABET: &[u8] = b"abcdefghijklmnop -\n\xe9";

    #[test]
    fn every_back_end_keeps_the_naive_occurrences_in_any_case_and_little_else() {
        let mut rng = testing::rng(1);
        for (round, metric) in (0..150).flat_map(|round| [(round, Metric::Edit), (round, Metric::Mismatch)]) {
            let ks = Vec::from_iter((0..=round % 2).map(|_| rng.random_range(0..8 >> (round % 2))));
            let mut pattern = |&k: &usize| {
                let m = rng.random_range(3 * (k + 1)..=[3 * (k + 1), 70, 150][round % 3]);
                testing::random(&mut rng, ALPHABET, m)
            };
            let patterns = Vec::from_iter(ks.iter().map(&mut pattern));
            let mut text = Vec::new();
            for copy in 0..6 {
                let (needle, gap) = (
                    copy % ks.len(),
                    if copy == 0 { 0 } else { rng.random_range(0..if round < 4 { 9000 } else { 400 }) },
                );
                text.extend(testing::random(&mut rng, ALPHABET, gap));
                text.extend(testing::mutate(&mut rng, &patterns[needle], ks[needle], metric));
            }
            let needle = |pattern: &Vec<u8>| Needle::new(LetterBuf::Narrow(pattern.clone()), metric, Relation::Equal);
            let needles = Vec::from_iter(patterns.iter().map(needle));
            let limits = Vec::from_iter(ks.iter().map(|k| k.saturating_sub(round % 5 / 4)));
            let starts = [text.len() + 1, rng.random_range(0..text.len())][round % 7 / 6];
            let expected = [0, ks.len() - 1].map(|i| (i, testing::occurrences(metric, &patterns[i], &text, limits[i])));
            text.iter_mut().step_by(3).for_each(u8::make_ascii_uppercase);
            for level in levels() {
                let (phrases, mut found) = (Phrases::new(level, &needles, &ks).unwrap(), Vec::new());
                assert!(phrases.scan(&text, |needle| limits[needle], starts, f64::INFINITY, &mut found));
                Candidates::merge(&mut found);
                assert!(found.len() < 20 && found.iter().all(|near| near.starts.end <= starts));
                for (needle, occurrences) in &expected {
                    for start in occurrences.iter().map(|it| it.start).filter(|&start| start < starts) {
                        assert!(found.iter().any(|near| near.needle == *needle && near.starts.contains(&start)));
                    }
                }
            }
        }
    }

    #[test]
    fn it_gives_up_where_a_piece_is_everywhere() {
        let needle = Needle::new(LetterBuf::Narrow(b"------ ruled".into()), Metric::Edit, Relation::Equal);
        let phrases = Phrases::plan(Level::new(), &[needle], &[1]).unwrap();
        let has_paid = |letter| phrases.scan(&[letter; 9000], |_| 1, 9000, 0.3, &mut Vec::new());
        assert!(has_paid(b'+') && !has_paid(b'-'));
    }
}
