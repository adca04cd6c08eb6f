//! When a letter of the pattern matches a letter of the text.

use crate::nucleotides;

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
        pattern == text
            || match self {
                Self::Equal => false,
                Self::Iupac => nucleotides::covers(pattern, text),
                Self::IupacWithInosine => nucleotides::covers(nucleotides::as_code(pattern), text),
            }
    }

    /// Every text letter that matches `pattern`, itself first.
    pub(crate) fn matching(self, pattern: char) -> impl Iterator<Item = char> {
        let codes = (self != Self::Equal).then(nucleotides::codes).into_iter().flatten();
        std::iter::once(pattern).chain(codes.filter(move |&text| text != pattern && self.holds(pattern, text)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_matches_its_subsets_only() {
        assert_eq!(Relation::Iupac.matching('R').collect::<String>(), "RAG");
        assert_eq!(Relation::Iupac.matching('N').count(), 16);
        assert!(!Relation::Iupac.holds('A', 'N') && !Relation::Iupac.holds('N', '-'));
        assert_eq!(Relation::Equal.matching('R').collect::<String>(), "R");
    }
}
