//! Oligos as suppliers and papers write them: bases among end marks, dyes, modifications and dashes.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::marks::{self, Token};
use crate::message::Cause;
use crate::nucleotides;

/// A shorter run of bases could be a word.
pub(super) const SHORTEST_PRIMER: usize = 8;
/// In capitals and without ambiguity codes, or between a supplier's marks, this many bases will do.
pub(super) const SHORTEST_SITE: usize = 4;
/// Hardly any word of this length is spelled with codes alone.
const LONG_WORD: usize = 12;
/// The sizes of the groups in which bases are written.
const GROUP_SIZES: RangeInclusive<usize> = 2..=10;
/// The most marks of each kind that a note lists.
const MOST_MARKS: usize = 12;

/// The bases of a text, and whatever else it had.
pub(crate) struct Oligo<'a> {
    /// The text itself if it has no marks, with its case and spaces.
    pub bases: Cow<'a, str>,
    written: &'a str,
    marks: Vec<Mark<'a>>,
    /// Whether it was written from 3′ to 5′.
    is_reversed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark<'a> {
    End(&'a str),
    /// A `/…/` code, with the base that it stands for if there is one.
    Code(&'a str, Option<char>),
    /// A bracket that stands for one letter.
    Letter(&'a str, char),
    /// A dye, a quencher, or another mark that only an oligo would have.
    Label(&'a str),
    /// A word that is set off like a label, but may as well be part of a name.
    Unknown(&'a str),
    /// A dash or a sign that may mean something else, such as a gap or a stop.
    Joint(&'a str),
}

impl<'a> Oligo<'a> {
    /// `None` if the text is not bases and marks. Many short words are bases; see [`is_primer`](Self::is_primer).
    pub(crate) fn read(written: &'a str) -> Option<Self> {
        let mut oligo = Self { bases: Cow::Borrowed(written), written, marks: Vec::new(), is_reversed: false };
        if written.bytes().all(|byte| byte.is_ascii_uppercase())
            || written.bytes().all(|byte| byte.is_ascii_lowercase())
        {
            return are_bases(written).then_some(oligo);
        }
        let tokens = marks::tokens(written)?;
        let span = span_of_bases(&tokens)?;
        let mut bases = String::new();
        for at in 0..tokens.len() {
            oligo.take(&tokens, at, &span, &mut bases)?;
        }
        if has_sugar_prefixes(written, &bases) {
            oligo.marks.push(Mark::Label("r or m before a base"));
            bases = without_sugar_prefixes(&bases);
        }
        if oligo.has_marks() {
            oligo.bases = Cow::Owned(if oligo.is_reversed { bases.chars().rev().collect() } else { bases });
        }
        Some(oligo)
    }

    /// Adds a token to the bases or to the marks. Fails if it is out of place.
    fn take(
        &mut self,
        tokens: &[Token<'a>],
        at: usize,
        span: &RangeInclusive<usize>,
        bases: &mut String,
    ) -> Option<()> {
        let before = at.checked_sub(1).map(|before| tokens[before]);
        let after = tokens.get(at + 1).copied();
        let (is_inner, is_leading) = (span.contains(&at), at < *span.start());
        let is_dash = |token| token == Some(Token::Dash);
        let mark = match tokens[at] {
            Token::Word(word) if is_inner && are_bases(word) => {
                bases.push_str(word);
                return Some(());
            }
            Token::Word(word) if marks::is_label(word) && (!is_inner || is_dash(before)) => Mark::Label(word),
            Token::Word(_) if is_inner => return None,
            Token::Word(word) if is_dash(if is_leading { after } else { before }) => Mark::Unknown(word),
            Token::Word(word) if follows_label(before, word) => Mark::Unknown(word),
            Token::Word(_) => return None,
            Token::Dash if is_dash(before) => return None,
            Token::Dash => Mark::Joint("-"),
            Token::End(_) if is_inner => return None,
            Token::End(mark) => {
                self.is_reversed |= is_leading && mark.starts_with('3');
                Mark::End(mark)
            }
            Token::Sign("*") if is_inner => Mark::Label("*"),
            Token::Sign(sign) => Mark::Joint(sign),
            Token::Code(code) => {
                let name = marks::inside(code);
                let is_misplaced = name.starts_with('5') && !bases.is_empty();
                if name.is_empty() || is_misplaced || (are_bases(name) && !marks::is_label(name)) {
                    return None;
                }
                Mark::Code(code, marks::modified_base(name))
            }
            Token::Bracket(bracket) => self.bracket(bracket, bases),
        };
        if let Mark::Code(text, _) | Mark::Label(text) | Mark::Unknown(text) | Mark::Letter(text, _) = mark
            && has_run_of_bases(text)
        {
            return None;
        }
        if let Mark::Code(_, Some(base)) | Mark::Letter(_, base) = mark {
            bases.push(base);
        }
        self.marks.push(mark);
        Some(())
    }

    fn bracket(&self, bracket: &'a str, bases: &mut String) -> Mark<'a> {
        let inside = marks::inside(bracket);
        if marks::is_label(inside) {
            Mark::Label(bracket)
        } else if let Some(letter) = marks::choice(bracket).or_else(|| marks::modified_base(inside)) {
            Mark::Letter(bracket, letter)
        } else if are_bases(inside) && (inside.len() == 1 || is_mostly_plain(inside)) {
            bases.push_str(inside);
            Mark::Label("brackets")
        } else if self.written.contains(' ') {
            Mark::Unknown(bracket)
        } else {
            Mark::Label(bracket)
        }
    }

    pub(super) fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    pub(super) fn has_end_mark_or_code(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark, Mark::End(_) | Mark::Code(..)))
    }

    fn has_certain_mark(&self) -> bool {
        self.marks.iter().any(|mark| !matches!(mark, Mark::Unknown(_) | Mark::Joint(_)))
    }

    /// Whether it could be a name with bases in it, such as `sample-GATTACAGG`.
    pub(super) fn may_be_name(&self) -> bool {
        !self.has_certain_mark() && self.marks.iter().any(|mark| matches!(mark, Mark::Unknown(_)))
    }

    /// Whether it is a primer with marks that can be nothing else. A gap in an alignment, the `+` between two index
    /// reads and the `-1` after a cell's barcode are all meant as they stand.
    pub(super) fn is_marked_primer(&self) -> bool {
        let is_grouped = || {
            let groups: Vec<_> = self.written.split(|letter: char| !letter.is_ascii_alphabetic()).collect();
            groups.len() > 2 && are_even_groups(&groups)
        };
        let is_locked = || self.written.contains('+') && self.written.split('+').any(|part| part.len() < 6);
        let is_marked =
            self.has_certain_mark() || (self.has_marks() && !self.may_be_name() && (is_grouped() || is_locked()));
        is_marked && self.is_primer()
    }

    /// The number of bases.
    pub(super) fn len(&self) -> usize {
        self.bases.bytes().filter(u8::is_ascii_alphabetic).count()
    }

    /// Whether these are surely bases, and not words that happen to be spelled with codes, such as `bad status`.
    pub(crate) fn is_primer(&self) -> bool {
        let count = |is_counted: fn(char) -> bool| {
            self.bases.bytes().filter(|byte| is_counted(byte.to_ascii_uppercase().into())).count()
        };
        let (length, plain) = (self.len(), count(nucleotides::is_base));
        if length < SHORTEST_PRIMER || plain == length {
            let has_end_mark = self.marks.iter().any(|mark| matches!(mark, Mark::End(_)));
            return length >= SHORTEST_PRIMER || (length >= SHORTEST_SITE && has_end_mark);
        }
        let inosines = count(|letter| letter == nucleotides::INOSINE);
        let words: Vec<_> = self.written.split(|letter: char| !letter.is_ascii_alphabetic()).collect();
        let is_long =
            words.iter().any(|word| word.len() >= LONG_WORD) || (length >= LONG_WORD && are_even_groups(&words));
        let is_capitals = self.written.bytes().all(|byte| byte.is_ascii_uppercase());
        if is_long || self.has_end_mark_or_code() {
            2 * (plain + count(|letter| letter == 'N')) > length - inosines && plain > 0
        } else if (is_capitals && inosines == 0) || self.has_certain_mark() {
            2 * plain > length
        } else {
            5 * plain >= 4 * (length - inosines) && plain > inosines
        }
    }
}

/// Whether a word is all codes, or is long and has a stray letter or two.
pub(super) fn are_bases(word: &str) -> bool {
    let is_code = |byte: u8| byte == b'X' || nucleotides::is_primer_letter(byte.into());
    if word.bytes().all(|byte| is_code(byte.to_ascii_uppercase())) {
        return !word.is_empty();
    }
    word.len() >= SHORTEST_PRIMER
        && word.bytes().all(|byte| byte.is_ascii_alphabetic())
        && nucleotides::are_nucleotides(word.to_ascii_uppercase().as_bytes())
}

/// Whether there is a primer among other things, as in `like GATTACAGG?`. Spaces and signs do not end a run of capitals.
pub(super) fn has_run_of_bases(text: &str) -> bool {
    let (mut unbroken, mut capitals) = (0, 0);
    text.bytes().any(|byte| {
        unbroken = if nucleotides::is_base(byte.to_ascii_uppercase().into()) { unbroken + 1 } else { 0 };
        if byte.is_ascii_alphanumeric() {
            capitals = if nucleotides::is_base(byte.into()) { capitals + 1 } else { 0 };
        }
        unbroken.max(capitals) >= SHORTEST_PRIMER
    })
}

fn is_mostly_plain(word: &str) -> bool {
    2 * nucleotides::count_plain(word.to_ascii_uppercase().as_bytes()) > word.len()
}

/// Whether the words have one small size, except that the last may be shorter.
fn are_even_groups(words: &[&str]) -> bool {
    let [first, middle @ .., last] = words else { return false };
    GROUP_SIZES.contains(&first.len())
        && middle.iter().all(|word| word.len() == first.len())
        && (1..=first.len()).contains(&last.len())
}

/// From the first word of bases to the last. A word of codes at either end can be a label, such as `TAMRA`.
fn span_of_bases(tokens: &[Token]) -> Option<RangeInclusive<usize>> {
    let words = || tokens.iter().filter_map(|token| if let Token::Word(word) = token { Some(*word) } else { None });
    let has_dash = tokens.contains(&Token::Dash);
    let has_primer = words().any(|word| word.len() >= SHORTEST_PRIMER);
    let holds_bases = |token: &Token| match *token {
        Token::Word(word) if are_bases(word) => {
            let is_label = (has_dash || has_primer) && marks::is_label(word);
            let is_affix = has_dash && has_primer && word.len() < SHORTEST_SITE && !is_mostly_plain(word);
            !is_label && !is_affix
        }
        _ => false,
    };
    Some(tokens.iter().position(holds_bases)?..=tokens.iter().rposition(holds_bases)?)
}

/// The number in `BHQ 1`.
fn follows_label(before: Option<Token>, word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
        && matches!(before, Some(Token::Word(label)) if marks::is_label(label))
}

fn is_sugar_prefix(pair: &[u8]) -> bool {
    matches!(pair, [b'r' | b'm', base, ..] if nucleotides::is_base(char::from(*base)))
}

/// Suppliers write `rA` for RNA and `mA` for 2′-O-methyl RNA. A few among bare bases are ambiguity codes in lower case.
fn has_sugar_prefixes(written: &str, bases: &str) -> bool {
    let prefixes = bases.as_bytes().windows(2).filter(|pair| is_sugar_prefix(pair)).count();
    let has_supplier_mark = || ["*", "/5", "/3", "/i"].iter().any(|mark| written.contains(mark));
    prefixes > 0 && (3 * prefixes > bases.len() || has_supplier_mark())
}

fn without_sugar_prefixes(bases: &str) -> String {
    bases.char_indices().filter(|&(at, _)| !is_sugar_prefix(&bases.as_bytes()[at..])).map(|(_, base)| base).collect()
}

/// The marks of many oligos, so that one note can tell of them all.
#[derive(Default)]
pub(crate) struct MarkTally {
    oligos: usize,
    reversed: usize,
    left_out: Vec<String>,
    replaced: Vec<(String, char)>,
}

impl MarkTally {
    pub(crate) fn add(&mut self, oligo: &Oligo) {
        self.oligos += usize::from(oligo.has_marks());
        self.reversed += usize::from(oligo.is_reversed);
        for &mark in &oligo.marks {
            match mark {
                Mark::Code(mark, Some(letter)) | Mark::Letter(mark, letter) => {
                    if self.replaced.len() < MOST_MARKS && self.replaced.iter().all(|(known, _)| known != mark) {
                        self.replaced.push((mark.to_owned(), letter));
                    }
                }
                Mark::End(mark)
                | Mark::Code(mark, None)
                | Mark::Label(mark)
                | Mark::Unknown(mark)
                | Mark::Joint(mark) => {
                    if self.left_out.len() < MOST_MARKS && self.left_out.iter().all(|known| known != mark) {
                        self.left_out.push(mark.to_owned());
                    }
                }
            }
        }
    }

    pub(crate) fn cause(&self) -> Option<Cause> {
        (self.oligos > 0).then(|| Cause::OligoMarks {
            count: self.oligos,
            reversed: self.reversed,
            left_out: self.left_out.clone(),
            replaced: self.replaced.clone(),
        })
    }
}
