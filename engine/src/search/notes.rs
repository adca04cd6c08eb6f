//! What is worth a note about a query's patterns.

use super::Searcher;
use crate::input::{Kind, MarkTally, Oligo, Pattern};
use crate::message::{Cause, Note};
use crate::nucleotides;

/// The most notes on one query. If there are more, the last says how many.
const MOST_NOTES: usize = 4;

impl Searcher {
    /// What the user should know about this query on such records.
    pub fn typed_notes(&self, kind: Kind) -> Vec<Note> {
        let mut causes = Vec::new();
        for (index, pattern) in self.query().patterns.iter().enumerate() {
            if pattern.is_guessed {
                causes.push(Cause::GuessedPatternEncoding { pattern: pattern.name.clone() });
            }
            causes.extend(self.surprise(kind, index));
        }
        if causes.len() > MOST_NOTES {
            let count = causes.split_off(MOST_NOTES - 1).len();
            causes.push(Cause::MorePatterns { count });
        }
        let marks = if kind == Kind::Sequence { self.supplier_marks() } else { None };
        marks.into_iter().chain(causes).map(|cause| Note { file: None, cause }).collect()
    }

    fn supplier_marks(&self) -> Option<Cause> {
        let mut marks = MarkTally::default();
        self.query().patterns.iter().filter_map(Pattern::supplier_oligo).for_each(|oligo| marks.add(&oligo));
        marks.cause()
    }

    /// The [`typed_notes`](Self::typed_notes), a sentence each.
    pub fn notes(&self, kind: Kind) -> Vec<String> {
        self.typed_notes(kind).iter().map(Note::to_string).collect()
    }

    /// Why a pattern may match more or less than was meant.
    fn surprise(&self, kind: Kind, index: usize) -> Option<Cause> {
        let m = self.pattern(kind, index, self.strands(kind, index)[0]).len();
        let (pattern, k) = (&self.query().patterns[index], self.query().k_for(m));
        match m {
            0 => Some(Cause::BlankPattern { pattern: pattern.name.clone() }),
            m if self.query().exact.is_some_and(|part| !part.fits(m)) => {
                Some(Cause::ExactPartClipped { pattern: pattern.name.clone(), m })
            }
            m if k >= m && self.query().exact.is_none() => {
                Some(Cause::EverythingMatches { pattern: pattern.name.clone(), m, k })
            }
            _ if kind == Kind::Sequence && !nucleotides::is_plain_dna(&pattern.text) => self.unmatchable(pattern),
            _ => None,
        }
    }

    /// A letter that will match nothing in a sequence, and so may cost hits unnoticed.
    fn unmatchable(&self, pattern: &Pattern) -> Option<Cause> {
        let (name, text) = (&pattern.name, &pattern.sequence_text());
        let is_foreign = |&letter: &char| !(nucleotides::is_sequence_letter(letter) || letter.is_whitespace());
        if let Some(letter) = text.chars().find(is_foreign) {
            return Some(Cause::ForeignLetter { pattern: name.clone(), letter });
        }
        if let Some(mark) = text.chars().find(|letter| matches!(letter, '-' | '*'))
            && Oligo::read(text).is_some_and(|oligo| oligo.is_primer())
        {
            return Some(Cause::LiteralMark { pattern: name.clone(), mark });
        }
        let is_code = |letter: &char| nucleotides::is_ambiguous(nucleotides::as_code(letter.to_ascii_uppercase()));
        let code = text.chars().find(is_code)?;
        let is_literal = !self.query().iupac && nucleotides::is_nucleotide_pattern(text, false);
        is_literal.then(|| Cause::LiteralCode { pattern: name.clone(), code })
    }
}
