//! What a cell of a table may hold.

use std::borrow::Cow;

use super::oligo::{Oligo, SHORTEST_PRIMER, SHORTEST_SITE, has_run_of_bases};
use crate::nucleotides;

/// Shorter words in capitals are mostly abbreviations.
pub(super) const SHORTEST_PEPTIDE: usize = 6;

/// The longest gene symbol that is taken for a name, though it is spelled with codes alone.
pub(super) const LONGEST_SYMBOL: usize = 5;

/// Words of logs that are spelled with amino acids alone, besides those that end in ED or ING.
const LOG_WORDS: [&str; 8] = ["CRITICAL", "SEVERE", "EMERGENCY", "INVALID", "INACTIVE", "ACTIVE", "INTERNAL", "DELETE"];

pub(super) struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub content: Content,
}

/// How sure it is that a cell holds bases, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    Other,
    /// Bases if its column has others, and else a word.
    Codes,
    /// Bases if the table has no primers: a restriction site, or bases with what may be a label.
    Site,
    Primer,
}

impl<'a> Cell<'a> {
    pub(super) fn new(text: impl Into<Cow<'a, str>>) -> Self {
        let text = text.into();
        Self { content: content(&text), text }
    }

    /// Whether it has bases, even if among other things.
    pub(super) fn has_bases(&self) -> bool {
        self.content >= Content::Site || has_run_of_bases(&self.text)
    }

    /// Whether it is amino acids in capitals that are neither bases nor a word.
    pub(super) fn is_peptide(&self) -> bool {
        self.content < Content::Site && is_peptide(&self.text)
    }
}

pub(super) fn content(text: &str) -> Content {
    let Some(oligo) = Oligo::read(text) else { return Content::Other };
    let is_heading = || ["DNA", "RNA"].iter().any(|ending| text.to_ascii_uppercase().ends_with(ending));
    match oligo.len() {
        _ if oligo.is_primer() && oligo.may_be_name() => Content::Site,
        _ if oligo.is_primer() => Content::Primer,
        length if length < SHORTEST_SITE || oligo.may_be_name() => Content::Other,
        _ if oligo.bases.chars().all(nucleotides::is_base) => Content::Site,
        length if length < SHORTEST_PRIMER && is_heading() => Content::Other,
        _ if text.contains(' ') && text.contains(char::is_lowercase) && !is_in_threes(text) => Content::Other,
        _ => Content::Codes,
    }
}

pub(super) fn has_one_case(text: &str) -> bool {
    !(text.contains(char::is_lowercase) && text.contains(char::is_uppercase))
}

fn is_in_threes(text: &str) -> bool {
    text.split(' ').all(|group| group.len() <= 3)
}

pub(super) fn is_peptide(text: &str) -> bool {
    let residues = text.strip_suffix('*').unwrap_or(text);
    let is_word =
        || residues.len() < 12 && (text.ends_with("ED") || text.ends_with("ING") || LOG_WORDS.contains(&text));
    residues.len() >= SHORTEST_PEPTIDE && residues.chars().all(nucleotides::is_amino_acid) && !is_word()
}
