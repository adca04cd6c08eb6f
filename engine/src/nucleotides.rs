//! The rules about nucleotides: which letters are bases or ambiguity codes, what each pairs with, and when a string is
//! taken for DNA or RNA. Letters are in upper case, unless a function says otherwise.

/// The IUPAC codes, each at the index whose bits are its bases: 1 for A, 2 for C, 4 for G and 8 for T.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

/// It pairs with every base, so a primer has it where N would do. It is no IUPAC code, and in a protein it is isoleucine.
pub(crate) const INOSINE: char = 'I';

const BASES: [u8; 128] = {
    let (mut table, mut set) = ([0; 128], 1);
    while set < CODES.len() {
        table[CODES[set] as usize] = set as u8;
        set += 1;
    }
    table[b'U' as usize] = table[b'T' as usize];
    table
};

/// The bases that an IUPAC code stands for, one bit each. Any other letter has none.
#[inline]
pub(crate) fn bases(letter: char) -> u8 {
    BASES.get(letter as usize).copied().unwrap_or(0)
}

/// The code for a choice among different plain bases.
pub(crate) fn code_for(choices: &[char]) -> Option<char> {
    let set = choices.iter().fold(0, |set, &base| set | bases(base));
    let are_different_bases = choices.iter().copied().all(is_base) && set.count_ones() as usize == choices.len();
    (set != 0 && are_different_bases).then(|| char::from(CODES[usize::from(set)]))
}

/// N for inosine, since both stand for any base.
#[inline]
pub(crate) fn as_code(letter: char) -> char {
    if letter == INOSINE { 'N' } else { letter }
}

/// Every IUPAC code whose bases are all in `set`, the plain bases included.
pub(crate) fn codes_within(set: u8) -> impl Iterator<Item = char> {
    let next = move |&subset: &u8| Some(subset.wrapping_sub(set) & set).filter(|&next| next != 0);
    let codes = std::iter::successors(next(&0), next).map(|subset| char::from(CODES[usize::from(subset)]));
    codes.chain((set & bases('U') != 0).then_some('U'))
}

/// Whether a letter stands for one base or more.
pub(crate) fn is_code(letter: char) -> bool {
    bases(letter) != 0
}

/// Whether a letter is A, C, G, T or U.
pub(crate) fn is_base(letter: char) -> bool {
    bases(letter).count_ones() == 1
}

/// Whether a letter stands for several bases.
pub(crate) fn is_ambiguous(letter: char) -> bool {
    bases(letter).count_ones() > 1
}

/// Whether a letter can be part of a primer: a code, or I for inosine.
pub(crate) fn is_primer_letter(letter: char) -> bool {
    is_code(letter) || letter == INOSINE
}

/// Whether a letter is one of the twenty usual amino acids.
pub(crate) fn is_amino_acid(letter: char) -> bool {
    letter.is_ascii_uppercase() && !matches!(letter, 'B' | 'J' | 'O' | 'U' | 'X' | 'Z')
}

/// Whether a letter marks a gap in an aligned sequence.
pub(crate) fn is_gap(letter: char) -> bool {
    matches!(letter, '-' | '.')
}

/// Whether a letter is at home in a record of nucleotides: a code, a gap, or the X that hides a repeat.
pub(crate) fn is_record_letter(letter: char) -> bool {
    is_code(letter) || is_gap(letter) || letter == 'X'
}

/// Whether a letter, in either case, can be part of any sequence, a protein with its stop included.
pub(crate) fn is_sequence_letter(letter: char) -> bool {
    letter.is_ascii_alphabetic() || is_gap(letter) || letter == '*'
}

/// Whether the code `pattern` allows every base of the code `text`.
#[inline]
pub(crate) fn covers(pattern: char, text: char) -> bool {
    bases(text) != 0 && bases(text) & !bases(pattern) == 0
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

/// T for U, so that RNA and DNA match each other. It takes bytes as well as characters.
#[inline]
pub(crate) fn as_dna<L: From<u8> + PartialEq>(letter: L) -> L {
    if letter == L::from(b'U') { L::from(b'T') } else { letter }
}

/// How many letters are a plain base or N, which are rare enough in other strings to tell nucleotides by.
pub(crate) fn count_plain(letters: &[u8]) -> usize {
    // Comparisons become vector code, which a look-up in the table does not.
    letters.iter().filter(|letter| matches!(letter, b'A' | b'C' | b'G' | b'T' | b'U' | b'N')).count()
}

/// Whether a record is nucleotides: nine letters in ten are plain, or all are codes, inosine and gaps.
pub(crate) fn are_nucleotides(letters: &[u8]) -> bool {
    count_plain(letters) >= letters.len() - letters.len() / 10
        || letters.iter().all(|&letter| is_record_letter(letter.into()) || char::from(letter) == INOSINE)
}

/// A pattern's letters as a sequence has them: in upper case, and without white space.
pub(crate) fn sequence_letters(pattern: &str) -> impl Iterator<Item = char> {
    pattern.chars().filter(|letter| !letter.is_whitespace()).map(|letter| letter.to_ascii_uppercase())
}

/// Whether a pattern is A, C, G and T alone, as nearly all in a long list are. No rule needs a closer look at it.
pub(crate) fn is_plain_dna(pattern: &str) -> bool {
    !pattern.is_empty() && pattern.bytes().fold(true, |all, letter| all & matches!(letter, b'A' | b'C' | b'G' | b'T'))
}

/// Whether a pattern, as it was given, is nucleotides. The rule is that for a record. But most letters of a short
/// peptide are codes too, so unless `iupac` asks for codes, half must be plain.
pub(crate) fn is_nucleotide_pattern(pattern: &str, iupac: bool) -> bool {
    if is_plain_dna(pattern) {
        return true;
    }
    let letters: Vec<u8> = sequence_letters(pattern).map(|letter| u8::try_from(letter).unwrap_or(0)).collect();
    !letters.is_empty() && are_nucleotides(&letters) && (iupac || 2 * count_plain(&letters) >= letters.len())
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
    fn each_class_has_exactly_its_letters() {
        let class = |is_in: fn(char) -> bool| ('\0'..='ÿ').filter(|&letter| is_in(letter)).collect::<String>();
        assert_eq!(class(is_base), "ACGTU");
        assert_eq!(class(is_ambiguous), "BDHKMNRSVWY");
        assert_eq!(class(is_primer_letter), "ABCDGHIKMNRSTUVWY");
        assert_eq!(class(is_amino_acid), "ACDEFGHIKLMNPQRSTVWY");
        assert_eq!(class(is_record_letter), "-.ABCDGHKMNRSTUVWXY");
    }

    #[test]
    fn inosine_is_a_nucleotide_and_its_own_complement() {
        assert!(is_nucleotide_pattern("TTGIIA", false) && !is_nucleotide_pattern("MKIIVA", false));
        assert_eq!("Ii".chars().map(complement).collect::<String>(), "Ii");
    }

    #[test]
    fn a_peptide_of_codes_is_nucleotides_only_on_request() {
        assert!(is_nucleotide_pattern("gau uac R", false));
        assert!(!is_nucleotide_pattern("MKVSWA", false) && is_nucleotide_pattern("MKVSWA", true));
        assert!(!is_nucleotide_pattern("MKVLEA", true) && !is_nucleotide_pattern(" ", true));
    }
}
