//! Strings with constant-time access to each letter.

use std::fmt;
use std::ops::Range;

/// A borrowed string, one element a letter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Letters<'a> {
    /// Each byte is the Unicode character with that number, which covers every sequence and most logs.
    Narrow(&'a [u8]),
    /// Any characters.
    Wide(&'a [char]),
}

impl<'a> Letters<'a> {
    /// The number of letters.
    pub fn len(self) -> usize {
        match self {
            Self::Narrow(letters) => letters.len(),
            Self::Wide(letters) => letters.len(),
        }
    }

    /// Whether there are no letters.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The letters in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + 'a {
        (0..self.len()).map(move |at| self.at(at))
    }

    /// The letters in `range`, cut off at the end of the string.
    pub fn slice(self, range: Range<usize>) -> Self {
        let end = range.end.min(self.len());
        let range = range.start.min(end)..end;
        match self {
            Self::Narrow(letters) => Self::Narrow(&letters[range]),
            Self::Wide(letters) => Self::Wide(&letters[range]),
        }
    }

    /// The letter at a 0-based position.
    ///
    /// # Panics
    /// If `position` is not below [`len`](Self::len).
    #[inline]
    pub fn at(self, position: usize) -> char {
        match self {
            Self::Narrow(letters) => char::from(letters[position]),
            Self::Wide(letters) => letters[position],
        }
    }

    /// The length of the longest common prefix.
    #[inline]
    pub(crate) fn common_prefix(self, other: Letters<'_>) -> usize {
        if let (Self::Narrow(a), Letters::Narrow(b)) = (self, other) {
            let mut done = 0;
            for (x, y) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
                let difference = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
                if difference != 0 {
                    return done + difference.trailing_zeros() as usize / 8;
                }
                done += 8;
                if done == LONG {
                    return done + long_prefix(&a[done..], &b[done..]);
                }
            }
            return done + a[done..].iter().zip(&b[done..]).take_while(|(x, y)| x == y).count();
        }
        self.iter().zip(other.iter()).take_while(|(x, y)| x == y).count()
    }

    /// The length of the longest common suffix.
    #[inline]
    pub(crate) fn common_suffix(self, other: Letters<'_>) -> usize {
        if let (Self::Narrow(a), Letters::Narrow(b)) = (self, other) {
            let mut done = 0;
            for (x, y) in a.as_rchunks::<8>().1.iter().rev().zip(b.as_rchunks::<8>().1.iter().rev()) {
                let difference = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
                if difference != 0 {
                    return done + difference.leading_zeros() as usize / 8;
                }
                done += 8;
                if done == LONG {
                    return done + long_suffix(&a[..a.len() - done], &b[..b.len() - done]);
                }
            }
            let rest = a[..a.len() - done].iter().rev().zip(b[..b.len() - done].iter().rev());
            return done + rest.take_while(|(x, y)| x == y).count();
        }
        self.iter().rev().zip(other.iter().rev()).take_while(|(x, y)| x == y).count()
    }
}

/// Strings that have agreed this far are compared in blocks of this size, which the system does with vectors.
const LONG: usize = 512;

#[inline(never)]
fn long_prefix(a: &[u8], b: &[u8]) -> usize {
    let done = LONG * a.chunks_exact(LONG).zip(b.chunks_exact(LONG)).take_while(|(x, y)| x == y).count();
    done + Letters::Narrow(&a[done..]).common_prefix(Letters::Narrow(&b[done..]))
}

#[inline(never)]
fn long_suffix(a: &[u8], b: &[u8]) -> usize {
    let done = LONG * a.rchunks_exact(LONG).zip(b.rchunks_exact(LONG)).take_while(|(x, y)| x == y).count();
    done + Letters::Narrow(&a[..a.len() - done]).common_suffix(Letters::Narrow(&b[..b.len() - done]))
}

impl PartialEq for Letters<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.common_prefix(*other) == self.len()
    }
}

impl Eq for Letters<'_> {}

impl fmt::Display for Letters<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|letter| fmt::Write::write_char(f, letter))
    }
}

/// The owned form of [`Letters`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LetterBuf {
    Narrow(Vec<u8>),
    Wide(Vec<char>),
}

impl LetterBuf {
    pub(crate) fn letters(&self) -> Letters<'_> {
        match self {
            Self::Narrow(letters) => Letters::Narrow(letters),
            Self::Wide(letters) => Letters::Wide(letters),
        }
    }

    pub(crate) fn extend(&mut self, more: Letters<'_>) {
        match (&mut *self, more) {
            (Self::Narrow(letters), Letters::Narrow(more)) => letters.extend_from_slice(more),
            _ => more.iter().for_each(|letter| self.push(letter)),
        }
    }

    /// Appends a letter, widening the buffer if it does not fit a byte.
    pub(crate) fn push(&mut self, letter: char) {
        match (&mut *self, u8::try_from(letter)) {
            (Self::Narrow(letters), Ok(byte)) => letters.push(byte),
            (Self::Narrow(letters), Err(_)) => {
                *self = Self::Wide(letters.iter().map(|&byte| char::from(byte)).chain([letter]).collect());
            }
            (Self::Wide(letters), _) => letters.push(letter),
        }
    }
}

impl Default for LetterBuf {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl FromIterator<char> for LetterBuf {
    fn from_iter<I: IntoIterator<Item = char>>(letters: I) -> Self {
        let letters = letters.into_iter();
        let mut buffer = Self::Narrow(Vec::with_capacity(letters.size_hint().0));
        letters.for_each(|letter| buffer.push(letter));
        buffer
    }
}

impl From<Letters<'_>> for LetterBuf {
    fn from(letters: Letters<'_>) -> Self {
        match letters {
            Letters::Narrow(letters) => Self::Narrow(letters.to_vec()),
            Letters::Wide(letters) => letters.iter().copied().collect(),
        }
    }
}
