//! The text of a hit, read in the pattern's direction.

use std::hash::{Hash, Hasher};

use proxima_engine::Letters;
use proxima_engine::input::Kind;
use proxima_engine::search::Strand;

use crate::findings::{Entry, Findings};

/// A longer text is labelled by its start and a digest.
pub(super) const LONGEST_LABEL: usize = 200;

/// It borrows the record's letters.
pub(super) struct Spelling<'a> {
    record: Letters<'a>,
    start: usize,
    length: u32,
    pattern: u32,
    strand: Strand,
    /// The reverse strand is read with T, so U must be too if the two strands are to be compared.
    as_dna: bool,
}

impl<'a> Spelling<'a> {
    pub(super) fn new(findings: &'a Findings, entry: Entry) -> Option<Self> {
        let (place, Entry { length, pattern, strand, .. }) = (findings.corpus.place(entry.position)?, entry);
        let as_dna = findings.panel.has_reverse_hits && place.record.kind() == Kind::Sequence;
        Some(Self { record: place.record.letters(), start: place.offset, length, pattern, strand, as_dna })
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = char> {
        let length = self.length as usize;
        (0..length).map(move |index| {
            let at = self.start + if self.strand == Strand::Forward { index } else { length - 1 - index };
            // A hit in a circular record may cross the origin.
            match self.strand.read(self.record.at(if at < self.record.len() { at } else { at % self.record.len() })) {
                'U' if self.as_dna => 'T',
                letter => letter,
            }
        })
    }

    /// What a filter calls this text.
    pub(super) fn label(&self) -> String {
        if self.length as usize <= LONGEST_LABEL {
            return self.letters().collect();
        }
        format!("{}…{:016x}", String::from_iter(self.letters().take(20)), self.digest())
    }

    /// FNV-1a, a letter at a time.
    fn digest(&self) -> u64 {
        let step = |digest: u64, letter: char| (digest ^ u64::from(letter)).wrapping_mul(0x100_0000_01b3);
        self.letters().fold(0xcbf2_9ce4_8422_2325, step)
    }
}

/// A key that is equal for the hits of one pattern that read alike. It keeps its digest, so that a growing map does not
/// read the letters again.
pub(super) struct SpellingKey<'a> {
    digest: u64,
    spelling: Spelling<'a>,
}

impl<'a> From<Spelling<'a>> for SpellingKey<'a> {
    fn from(spelling: Spelling<'a>) -> Self {
        Self { digest: spelling.digest(), spelling }
    }
}

impl PartialEq for SpellingKey<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.digest, self.spelling.pattern) == (other.digest, other.spelling.pattern)
            && self.spelling.letters().eq(other.spelling.letters())
    }
}

impl Eq for SpellingKey<'_> {}

impl Hash for SpellingKey<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.digest, self.spelling.pattern).hash(state);
    }
}
