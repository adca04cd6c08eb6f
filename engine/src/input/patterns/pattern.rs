//! One pattern, with its name.

use std::borrow::Cow;

use super::oligo::Oligo;
use crate::input::unicode;

/// The most letters of a pattern that are used as its name.
const NAME_LETTERS: usize = 60;

/// A pattern as it was given. The search normalises it for each kind of record.
#[derive(Clone, Debug, Default, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// What reports call it.
    pub name: String,
    /// Its letters.
    pub text: String,
    /// Whether its file was not UTF-8, so that some of its letters are a guess.
    pub(crate) is_guessed: bool,
    pub(super) shared_row: Option<Box<SharedRow>>,
}

/// A pattern's place in a row of a table that has several, such as a pair of primers. They are adjacent in the list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SharedRow {
    /// The row's line in its file, from 1.
    pub line: usize,
    /// The row's name, if it has one.
    pub name: Option<String>,
    /// How many of the row's patterns come before this one.
    pub index: usize,
    /// How many patterns the row has.
    pub count: usize,
    /// The heading of this pattern's column, if it has one.
    pub heading: Option<String>,
}

impl Pattern {
    /// A pattern with a name.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), ..Self::default() }
    }

    /// A pattern that is named by its own text, or by the start of it if that is long.
    pub fn unnamed(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::new(name_of(&text), text)
    }

    /// An [`unnamed`](Self::unnamed) pattern from bytes of unknown encoding, such as an argument of a program. Bytes
    /// that are not UTF-8 are read as they are in a file.
    pub fn decoded(bytes: &[u8]) -> Self {
        Self::unnamed(unicode::decode(bytes))
    }

    /// The row of a table in which it stood beside other patterns. Patterns are compared without regard to this.
    pub fn shared_row(&self) -> Option<&SharedRow> {
        self.shared_row.as_deref()
    }

    /// The text as an oligo, if it has a 5′ or 3′ mark or a `/…/` code. No sequence has those, so they cannot be meant.
    pub(crate) fn supplier_oligo(&self) -> Option<Oligo<'_>> {
        let may_have_marks = memchr::memchr3(b'/', b'5', b'3', self.text.as_bytes()).is_some();
        may_have_marks.then(|| Oligo::read(&self.text))?.filter(Oligo::has_end_mark_or_code)
    }

    /// What is looked for in sequences.
    pub(crate) fn sequence_text(&self) -> Cow<'_, str> {
        self.supplier_oligo().map_or(Cow::Borrowed(&self.text), |oligo| oligo.bases)
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.text == other.text && self.is_guessed == other.is_guessed
    }
}

/// The name of a pattern that has none but its text.
pub(super) fn name_of(text: &str) -> String {
    match text.char_indices().nth(NAME_LETTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
