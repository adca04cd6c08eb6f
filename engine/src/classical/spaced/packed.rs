//! Letters at two bits each, so that a segment of a needle is compared with the text in a few word operations.
//!
//! Bits 1 and 2 of a letter tell the four bases apart, in either case. Any other letter falls together with one of
//! them, which can only add candidates.

use std::ops::Range;
use std::sync::LazyLock;

use crate::Letters;
use crate::alignment::Relation;

/// The letters in a word.
pub(super) const LONGEST_SEGMENT: usize = 32;

/// The letters in half a word.
pub(super) const GRAM: usize = 16;

/// The most errors that a segment can be given.
pub(super) const MOST_ERRORS: usize = 5;

/// How many positions are worked on together.
pub(super) const BLOCK: usize = 1024;

/// How many letters a [`Window`] has before and after its block: more than a key or a comparison can reach.
pub(super) const MARGIN: usize = 64;

const WINDOW: usize = MARGIN + BLOCK + MARGIN;

/// The lower bit of each letter.
const LOW: u64 = u64::MAX / 3;

fn code(letter: u8) -> u8 {
    letter >> 1 & 3
}

/// The codes of the text's letters that match a letter of a needle, one bit each.
#[inline]
pub(in crate::classical) fn accepted(relation: Relation, letter: char) -> u8 {
    fn table(relation: Relation) -> impl Fn(usize) -> u8 {
        move |letter| relation.matching(char::from(letter as u8)).fold(0, |codes, text| codes | 1 << code(text as u8))
    }
    static IUPAC: LazyLock<[u8; 128]> = LazyLock::new(|| std::array::from_fn(table(Relation::Iupac)));
    static INOSINE: LazyLock<[u8; 128]> = LazyLock::new(|| std::array::from_fn(table(Relation::IupacWithInosine)));
    match relation {
        Relation::Iupac if letter.is_ascii() => IUPAC[letter as usize],
        Relation::IupacWithInosine if letter.is_ascii() => INOSINE[letter as usize],
        _ => 1 << code(letter as u8),
    }
}

/// A text between two margins of arbitrary letters, at a [`GRAM`] a number. It leaves the cache to the tables.
pub(super) struct PackedText(Vec<u32>);

impl PackedText {
    #[inline(always)]
    pub(super) fn new(text: &[u8]) -> Self {
        // The product moves the code of each of four bytes to its place in the top byte.
        let four =
            |letters: [u8; 4]| ((u32::from_le_bytes(letters) >> 1 & 0x0303_0303).wrapping_mul(0x0104_1040) >> 24) as u8;
        let mut bytes = vec![0; (text.len() + WINDOW + 2 * GRAM) / 4];
        let (fours, rest) = text.as_chunks();
        for (byte, &letters) in bytes[MARGIN / 4..].iter_mut().zip(fours) {
            *byte = four(letters);
        }
        bytes[MARGIN / 4 + fours.len()] = four(std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0)));
        Self(bytes.as_chunks().0.iter().map(|&gram| u32::from_le_bytes(gram)).collect())
    }

    /// Makes `window` show the block from `start` on, which is a multiple of [`BLOCK`].
    #[inline(always)]
    pub(super) fn show(&self, start: usize, window: &mut Window) {
        for (grams, &[this, next]) in
            window.0.as_chunks_mut::<GRAM>().0.iter_mut().zip(self.0[start / GRAM..].array_windows())
        {
            for (at, gram) in grams.iter_mut().enumerate() {
                *gram = this >> (2 * at) | next << 1 << (31 - 2 * at);
            }
        }
    }
}

/// The gram at each position of a block and its margins, with the first letter in the lowest bits.
pub(super) struct Window([u32; WINDOW]);

impl Window {
    pub(super) fn new() -> Self {
        Self([0; WINDOW])
    }

    /// The grams of the block, each moved on by `offset` letters.
    #[inline(always)]
    pub(super) fn grams(&self, offset: usize) -> &[u32] {
        &self.0[MARGIN + offset..]
    }

    #[inline(always)]
    fn word(&self, at: usize) -> u64 {
        u64::from(self.0[at + GRAM]) << 32 | u64::from(self.0[at])
    }
}

/// Up to [`LONGEST_SEGMENT`] letters of a needle. Bit 2j + c % 2 of word c / 2 says whether letter j accepts the code c.
/// Past its end, a segment accepts everything.
#[derive(Clone, Copy)]
pub(super) struct Segment([u64; 2]);

impl Segment {
    pub(super) fn new(relation: Relation, letters: Letters) -> Self {
        Self(
            letters
                .iter()
                .rev()
                .map(|letter| u64::from(accepted(relation, letter)))
                .fold([u64::MAX; 2], |[low, high], codes| [low << 2 | codes & 3, high << 2 | codes >> 2]),
        )
    }

    /// Calls `visit` with each string of codes that the letters in `blocks` accept, packed like a gram.
    #[inline]
    pub(super) fn for_each_key(self, blocks: &[Range<usize>], mut visit: impl FnMut(u32)) {
        let [low, high] = self.0.map(|word| {
            let letters = |block: &Range<usize>| word >> (2 * block.start) & !(u64::MAX << (2 * block.len()));
            blocks.iter().rev().fold(0, |key, block| key << (2 * block.len()) | letters(block)) as u32
        });
        expand(low, high, &mut visit);
    }

    /// Whether it is within `errors` mismatches of the text at a position.
    #[inline(always)]
    pub(super) fn fits(self, text: &Window, at: usize, errors: usize) -> bool {
        self.matches(text.word(at)).count_zeros() as usize <= errors
    }

    /// Whether it aligns within e edits on the `DIAGONALS` = 2e + 1 diagonals around a position.
    ///
    /// This is the method of Landau and Vishkin without a branch. The rows reached on a diagonal are the low bits of a
    /// word, so a maximum is an OR, and an addition slides down a run of matches.
    #[inline(always)]
    pub(super) fn aligns<const DIAGONALS: usize>(self, text: &Window, at: usize) -> bool {
        let slide = |rows: u64| rows & !rows.wrapping_add(1);
        let (mut matches, mut reached) = ([0; DIAGONALS], [0; DIAGONALS]);
        for d in 0..DIAGONALS {
            matches[d] = self.matches(text.word(at + d - DIAGONALS / 2));
            reached[d] = slide(matches[d]);
        }
        for _ in 0..DIAGONALS / 2 {
            let before = reached;
            for d in 0..DIAGONALS {
                let (left, right) = (before[d.saturating_sub(1)], before[(d + 1).min(DIAGONALS - 1)]);
                reached[d] = slide((before[d] | right) << 2 | 3 | left | matches[d]);
            }
        }
        reached.into_iter().fold(0, |any, rows| any | rows) == u64::MAX
    }

    /// All ones, except the lower bit of each letter that does not accept the one in `word`.
    #[inline(always)]
    fn matches(self, word: u64) -> u64 {
        let is_high = (word >> 1 & LOW) * 3;
        let pairs = self.0[0] & !is_high | self.0[1] & is_high;
        pairs & !word | pairs >> 1 & word | !LOW
    }
}

/// Calls `visit` with each key that two half words of a [`Segment`] accept.
fn expand(low: u32, high: u32, visit: &mut impl FnMut(u32)) {
    let [a, b, c, d] = [low, low >> 1, high, high >> 1].map(|bits| bits & LOW as u32);
    let ambiguous = a & b | c & d | (a | b) & (c | d);
    if ambiguous == 0 {
        return visit(b | d | (c | d) << 1);
    }
    let first = 1 << ambiguous.trailing_zeros();
    let others = !(3 * first);
    for (only_low, only_high) in [(first, 0), (2 * first, 0), (0, first), (0, 2 * first)] {
        if low & only_low | high & only_high != 0 {
            expand(low & others | only_low, high & others | only_high, visit);
        }
    }
}
