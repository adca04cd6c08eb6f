//! When a letter of the pattern matches a letter of the text.

use crate::{Letters, nucleotides};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    /// The text letter's bases are among the pattern letter's. This is neither symmetric nor an equivalence.
    Iupac,
    /// The same for a pattern of nucleotides, in which I is inosine and counts as N.
    IupacWithInosine,
}

impl Relation {
    #[inline]
    pub(crate) fn holds(self, pattern: char, text: char) -> bool {
        pattern == text || self.covers(pattern, text)
    }

    #[inline]
    fn covers(self, pattern: char, text: char) -> bool {
        match self {
            Self::Equal => false,
            Self::Iupac => nucleotides::covers(pattern, text),
            Self::IupacWithInosine => nucleotides::covers(nucleotides::as_code(pattern), text),
        }
    }

    /// How many letters match at the start of the two strings.
    #[inline]
    pub(crate) fn common_prefix(self, pattern: Letters, text: Letters) -> usize {
        let done = match (pattern, text) {
            _ if self == Self::Equal => return pattern.common_prefix(text),
            (Letters::Narrow(pattern), Letters::Narrow(text)) => {
                self.matching_blocks(pattern.as_chunks().0.iter().zip(text.as_chunks().0))
            }
            _ => 0,
        };
        let pairs = pattern.slice(done..usize::MAX).iter().zip(text.slice(done..usize::MAX).iter());
        done + pairs.take_while(|&(p, t)| self.holds(p, t)).count()
    }

    /// How many letters match at the end of the two strings.
    #[inline]
    pub(crate) fn common_suffix(self, pattern: Letters, text: Letters) -> usize {
        let done = match (pattern, text) {
            _ if self == Self::Equal => return pattern.common_suffix(text),
            (Letters::Narrow(pattern), Letters::Narrow(text)) => {
                self.matching_blocks(pattern.as_rchunks().1.iter().rev().zip(text.as_rchunks().1.iter().rev()))
            }
            _ => 0,
        };
        let [pattern, text] = [pattern, text].map(|letters| letters.slice(0..letters.len() - done).iter().rev());
        done + pattern.zip(text).take_while(|&(p, t)| self.holds(p, t)).count()
    }

    /// The letters in the first blocks that match throughout. Inside a block nothing branches.
    fn matching_blocks<'a>(self, blocks: impl Iterator<Item = (&'a [u8; 32], &'a [u8; 32])>) -> usize {
        let covers = |all, (&p, &t): (&u8, &u8)| all & ((p == t) | self.covers(p.into(), t.into()));
        32 * blocks
            .take_while(|&(pattern, text)| pattern == text || pattern.iter().zip(text).fold(true, covers))
            .count()
    }

    /// Every text letter that matches `pattern`, itself first.
    pub(crate) fn matching(self, pattern: char) -> impl Iterator<Item = char> {
        let set = match self {
            Self::Equal => 0,
            Self::Iupac => nucleotides::bases(pattern),
            Self::IupacWithInosine => nucleotides::bases(nucleotides::as_code(pattern)),
        };
        std::iter::once(pattern).chain(nucleotides::codes_within(set).filter(move |&text| text != pattern))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_letters_listed_are_those_that_match() {
        for relation in [Relation::Equal, Relation::Iupac, Relation::IupacWithInosine] {
            for pattern in '\0'..='ł' {
                let mut listed = Vec::from_iter(relation.matching(pattern));
                listed.sort_unstable();
                assert_eq!(listed, Vec::from_iter(('\0'..='ł').filter(|&text| relation.holds(pattern, text))));
            }
        }
    }

    #[test]
    fn a_code_matches_its_subsets_only() {
        assert_eq!(Relation::Iupac.matching('R').collect::<String>(), "RAG");
        assert_eq!(Relation::Iupac.matching('N').count(), 16);
        assert!(!Relation::Iupac.holds('A', 'N') && !Relation::Iupac.holds('N', '-'));
        assert_eq!(Relation::Equal.matching('R').collect::<String>(), "R");
    }
}
