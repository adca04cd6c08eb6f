//! TSV, CSV and BED.

use std::borrow::Cow;
use std::fmt::Write;

use super::names;
use super::rows::circular;
use super::text::{is_plain, is_unsafe, push_number};
use super::writer::Label;
use crate::Letters;
use crate::alignment::Alignment;
use crate::message::Note;
use crate::search::Hit;

const COLUMNS: [&str; 9] = ["file", "record", "pattern", "strand", "start", "end", "distance", "cigar", "text"];

/// BED allows no higher score.
const MAX_SCORE: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Tsv,
    Csv,
}

impl Table {
    pub(super) fn separator(self) -> char {
        if self == Self::Tsv { '\t' } else { ',' }
    }

    pub(super) fn heading_row(self, out: &mut String, columns: &[&str]) {
        let _ = writeln!(out, "{}", columns.join(&self.separator().to_string()));
    }

    pub(super) fn header(self, out: &mut String) {
        self.heading_row(out, &COLUMNS);
    }

    /// The header without the last column, which needs the text.
    pub(super) fn bare_header(self, out: &mut String) {
        self.heading_row(out, &COLUMNS[..COLUMNS.len() - 1]);
    }

    /// The cells that every table starts with: the file, record, name, strand, start and end.
    pub(super) fn place_cells(self, out: &mut String, label: &Label<'_>) {
        self.head(out, label.file, &label.record);
        self.span_cells(out, label.name, label.hit);
    }

    /// The cells under [`Self::bare_header`].
    pub(super) fn bare_cells(self, out: &mut String, label: &Label<'_>, alignment: &Alignment) {
        self.place_cells(out, label);
        self.score_cells(out, label.hit, alignment);
    }

    /// What the rows of one record all start with.
    pub(super) fn head(self, out: &mut String, file: &str, id: &str) {
        for text in [file, id] {
            self.cell(out, text);
            out.push(self.separator());
        }
    }

    /// The rest of the row of a hit in a record with these letters.
    pub(super) fn rest(self, out: &mut String, name: &str, hit: Hit, letters: Letters<'_>, alignment: &Alignment) {
        self.span_cells(out, name, hit);
        self.score_cells(out, hit, alignment);
        out.push(self.separator());
        if let Letters::Narrow(bytes) = letters.slice(hit.start..hit.end)
            && hit.end <= letters.len()
            && bytes.is_ascii()
            && let Ok(text) = str::from_utf8(bytes)
        {
            self.cell(out, text);
        } else {
            self.cell(out, &(hit.start..hit.end).map(|at| circular(letters, at)).collect::<String>());
        }
        out.push('\n');
    }

    #[inline]
    fn span_cells(self, out: &mut String, name: &str, hit: Hit) {
        self.cell(out, name);
        out.push(self.separator());
        // A sign on its own is no formula.
        out.push(hit.strand.symbol());
        for number in [hit.start, hit.end] {
            out.push(self.separator());
            push_number(out, number);
        }
    }

    #[inline]
    fn score_cells(self, out: &mut String, hit: Hit, alignment: &Alignment) {
        out.push(self.separator());
        push_number(out, hit.distance);
        out.push(self.separator());
        push_cigar(out, alignment);
    }

    pub(super) fn cell(self, out: &mut String, text: &str) {
        match self {
            Self::Tsv => tsv_cell(out, text),
            Self::Csv => csv_cell(out, text),
        }
    }
}

/// Whether a spreadsheet would evaluate a cell with this text.
fn is_formula(text: &str) -> bool {
    let starts_as_a_word = text.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric);
    !starts_as_a_word && (text.starts_with(['\t', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']))
}

fn tsv_cell(out: &mut String, text: &str) {
    let mut letters = text.chars();
    if is_formula(text) {
        letters.next().into_iter().for_each(|first| push_code(out, first));
    } else if is_plain(text, b"\\\"") {
        return out.push_str(text);
    } else {
        guard_quote(out, text);
    }
    for letter in letters {
        if letter == '\\' { out.push_str("\\\\") } else { push_in_line(out, letter) }
    }
}

/// Readers of tables take a quote at the start of a cell to open a quotation, and swallow the rows that follow.
pub(super) fn guard_quote(out: &mut String, text: &str) {
    if text.starts_with('"') {
        out.push('\\');
    }
}

/// Adds a character so that it ends no cell and no line.
pub(super) fn push_in_line(out: &mut String, letter: char) {
    match letter {
        '\t' => out.push_str("\\t"),
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        _ => push_shown(out, letter),
    }
}

fn csv_cell(out: &mut String, text: &str) {
    let is_formula = is_formula(text);
    if !is_formula && is_plain(text, b",\";") {
        return out.push_str(text);
    }
    // Semicolons and tabs are quoted too, since spreadsheets in some countries split cells at them.
    let quote = if text.contains([',', '"', ';', '\t', '\n']) { "\"" } else { "" };
    out.extend([quote, if is_formula { "'" } else { "" }]);
    for letter in text.chars() {
        match letter {
            '"' => out.push_str("\"\""),
            '\t' | '\n' => out.push(letter),
            _ => push_shown(out, letter),
        }
    }
    out.push_str(quote);
}

fn push_shown(out: &mut String, letter: char) {
    if is_unsafe(letter) { push_code(out, letter) } else { out.push(letter) }
}

fn push_code(out: &mut String, letter: char) {
    let _ = write!(out, "\\u{:04x}", u32::from(letter));
}

/// The note for a record whose id BED does not allow, if this is one.
pub(crate) fn bed_note(id: &str) -> Option<Note> {
    names::renaming(id, &names::bed_id(id))
}

/// Adds a line of BED, and says whether the record's id had to be changed.
pub(super) fn bed(out: &mut String, label: &Label<'_>) -> bool {
    let id = names::bed_id(&label.record);
    out.push_str(&id);
    bed_rest(out, label.name, label.hit);
    matches!(id, Cow::Owned(_))
}

/// What follows the id in a line of BED. Readers of BED know no escapes, so a backslash stands for itself.
pub(super) fn bed_rest(out: &mut String, name: &str, hit: Hit) {
    for number in [hit.start, hit.end] {
        out.push('\t');
        push_number(out, number);
    }
    out.push('\t');
    guard_quote(out, name);
    match name {
        "" => out.push('.'),
        name if is_plain(name, b"") => out.push_str(name),
        name => name.chars().for_each(|letter| push_in_line(out, letter)),
    }
    out.push('\t');
    push_number(out, hit.distance.min(MAX_SCORE));
    out.push('\t');
    out.push(hit.strand.symbol());
    out.push('\n');
}

/// As [`Alignment::cigar`], without a string of its own.
pub(super) fn push_cigar(out: &mut String, alignment: &Alignment) {
    alignment.for_each_op(|op, count| {
        push_number(out, count);
        out.push(op.symbol());
    });
}
