//! When a letter of the pattern matches a letter of the text.

/// The IUPAC codes, each at the index whose bits are its bases: 1 for A, 2 for C, 4 for G and 8 for T.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

const BASES: [u8; 128] = {
    let (mut table, mut set) = ([0; 128], 1);
    while set < CODES.len() {
        table[CODES[set] as usize] = set as u8;
        set += 1;
    }
    table[b'U' as usize] = table[b'T' as usize];
    table
};

/// The bases that an upper-case IUPAC code stands for, one bit each. Any other letter has none.
#[inline]
pub(crate) fn bases(letter: char) -> u8 {
    BASES.get(letter as usize).copied().unwrap_or(0)
}

/// The letter on the other strand, in the same case. A letter that is no IUPAC code is its own complement.
pub(crate) fn complement(letter: char) -> char {
    match bases(letter.to_ascii_uppercase()) {
        0 => letter,
        set => {
            let code = char::from(CODES[usize::from(set.reverse_bits() >> 4)]);
            if letter.is_ascii_lowercase() { code.to_ascii_lowercase() } else { code }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    /// The text letter's bases are among the pattern letter's. This is neither symmetric nor an equivalence.
    Iupac,
}

impl Relation {
    #[inline]
    pub(crate) fn holds(self, pattern: char, text: char) -> bool {
        pattern == text || (self == Self::Iupac && bases(text) != 0 && bases(text) & !bases(pattern) == 0)
    }

    /// Every text letter that matches `pattern`, itself first.
    pub(crate) fn matching(self, pattern: char) -> impl Iterator<Item = char> {
        let codes = if self == Self::Iupac { &b"ACMGRSVTWYHKDBNU"[..] } else { &[] };
        let others = codes.iter().map(|&code| char::from(code));
        std::iter::once(pattern).chain(others.filter(move |&text| text != pattern && self.holds(pattern, text)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complements_pair_the_codes() {
        let other: String = "ACGTURYSWKMBDHVNacgt-".chars().map(complement).collect();
        assert_eq!(other, "TGCAAYRSWMKVHDBNtgca-");
    }

    #[test]
    fn a_code_matches_its_subsets_only() {
        assert_eq!(Relation::Iupac.matching('R').collect::<String>(), "RAG");
        assert_eq!(Relation::Iupac.matching('N').count(), 16);
        assert!(!Relation::Iupac.holds('A', 'N') && !Relation::Iupac.holds('N', '-'));
        assert_eq!(Relation::Equal.matching('R').collect::<String>(), "R");
    }
}
