//! The text of a hit, read in the pattern's direction.

use std::hash::{DefaultHasher, Hash, Hasher};

use proxima_engine::Letters;
use proxima_engine::input::Kind;
use proxima_engine::search::Strand;

use crate::findings::{Entry, Findings};

/// A longer text is labelled by its start and a digest.
pub(super) const LONGEST_LABEL: usize = 200;

/// It borrows the record's letters. Two are equal if they are of one pattern and read alike.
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
        let mut digest = DefaultHasher::new();
        self.hash(&mut digest);
        format!("{}…{:016x}", String::from_iter(self.letters().take(20)), digest.finish())
    }
}

impl PartialEq for Spelling<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.pattern, self.length) == (other.pattern, other.length) && self.letters().eq(other.letters())
    }
}

impl Eq for Spelling<'_> {}

impl Hash for Spelling<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.pattern.hash(state);
        self.letters().for_each(|letter| letter.hash(state));
    }
}
