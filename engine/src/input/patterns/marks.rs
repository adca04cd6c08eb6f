//! The words and signs of an oligo as a supplier writes it.

use crate::nucleotides;

const PRIMES: [char; 7] = ['\'', '′', '’', '‘', '´', '`', 'ʹ'];
const DASHES: [char; 6] = ['-', '‐', '‑', '–', '—', '−'];

/// Dyes, quenchers and linkers, in upper case and without the digits around them.
const LABELS: &str = "ABY AF ALEXA ALEXAFLUOR AMCA AMINO ATTO BBQ BHQ BIO BIOTIN BTN CAL CY CYANINE DABCYL DIG ECLIPSE \
    EDQ FAM FITC FLUOR FLUORESCEIN HEX IABKFQ IABRQSP IBFQ IBRQ JOE JUN MGB MGBEQ MGBNFQ NED NFQ PET PHOS PHOSPHATE QSY \
    QUASAR RED ROX TAM TAMRA TAO TET TEXAS TEXASRED TXRED VIC YAK YAKIMA YELLOW ZEN";

/// What comes before the last letter of a code for a modified base, as in `/iMe-dC/` or `/ideoxyI/`.
const BASE_STEMS: [&str; 7] = ["d", "deoxy", "MOEr", "2F", "Fluor", "AmMC6", "LNA"];

/// A piece of an oligo's text. White space only separates them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Letters and digits.
    Word(&'a str),
    Dash,
    /// `5'` or `3'`.
    End(&'a str),
    /// Something between slashes, with them.
    Code(&'a str),
    /// Something in brackets of any kind, with them.
    Bracket(&'a str),
    /// `*` for a phosphorothioate bond, or `+` for a locked base.
    Sign(&'a str),
}

/// The tokens, or `None` if the text has anything that no oligo has.
pub(super) fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim());
    while let Some(first) = rest.chars().next() {
        let through = |closing: char| Some(&rest[..rest[1..].find(closing)? + 2]);
        let (token, written): (fn(_) -> _, _) = match first {
            '/' => (Token::Code, through('/')?),
            '(' => (Token::Bracket, through(')')?),
            '[' => (Token::Bracket, through(']')?),
            '{' => (Token::Bracket, through('}')?),
            '*' | '+' => (Token::Sign, &rest[..1]),
            _ if DASHES.contains(&first) => (|_| Token::Dash, &rest[..first.len_utf8()]),
            _ => match end_mark(rest) {
                Some(mark) => (Token::End, mark),
                None => (Token::Word, word(rest)?),
            },
        };
        tokens.push(token(written));
        rest = rest[written.len()..].trim_start();
    }
    Some(tokens)
}

/// The 5′ or 3′ that the text starts with.
pub(super) fn end_mark(text: &str) -> Option<&str> {
    let after = text.strip_prefix(['5', '3'])?.strip_prefix(PRIMES)?;
    Some(&text[..text.len() - after.len()])
}

fn word(text: &str) -> Option<&str> {
    let ends_word = |&(at, letter): &(usize, char)| {
        !(letter.is_ascii_alphanumeric() || matches!(letter, '.' | '_')) || end_mark(&text[at..]).is_some()
    };
    let end = text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at);
    (end > 0).then(|| &text[..end])
}

/// What a code or a bracket encloses.
pub(super) fn inside(enclosed: &str) -> &str {
    enclosed[1..enclosed.len() - 1].trim()
}

/// Whether a word is a known dye, quencher or linker, such as `6FAM` or `Cy5.5`.
pub(super) fn is_label(word: &str) -> bool {
    let mut letters = word.split(|letter: char| !letter.is_ascii_alphabetic()).filter(|run| !run.is_empty());
    let is_known = |name: &str| LABELS.split(' ').any(|label| label.eq_ignore_ascii_case(name));
    letters.next().is_some_and(is_known) && letters.all(|suffix| suffix.len() == 1)
}

/// The base that a code such as `iMe-dC` stands for. An inverted base pairs with nothing.
pub(super) fn modified_base(code: &str) -> Option<char> {
    let base = code.chars().next_back().filter(|&base| nucleotides::is_base(base) || base == nucleotides::INOSINE)?;
    let stem = &code[..code.len() - 1];
    let is_base = matches!(stem, "+" | "m" | "r") || BASE_STEMS.iter().any(|known| stem.ends_with(known));
    (is_base && !stem.contains("Inv")).then_some(base)
}

/// The ambiguity code for a choice of bases, such as `(A/G)` or `[AG]`.
pub(super) fn choice(bracket: &str) -> Option<char> {
    let is_separator = |letter: char| matches!(letter, '/' | ',' | '|' | ' ');
    let bases = inside(bracket).chars().filter(|&letter| !is_separator(letter));
    let bases: Vec<char> = bases.map(|base| base.to_ascii_uppercase()).collect();
    let code = nucleotides::code_for(&bases)?;
    // Round brackets also set off a restriction site.
    let is_site = bracket.starts_with('(') && bases.len() == 4 && !bracket.contains(is_separator);
    (bases.len() > 1 && !is_site).then_some(code)
}
