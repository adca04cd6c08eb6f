//! TSV, CSV and BED.

use std::borrow::Cow;
use std::fmt::Write;

use super::names;
use super::rows::circular;
use super::text::{is_plain, is_unsafe, push_number};
use super::writer::{Entry, Label};
use crate::Letters;
use crate::alignment::Alignment;
use crate::message::Note;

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
        let (hit, separator) = (label.hit, self.separator());
        for text in [label.file, &label.record, label.name] {
            self.cell(out, text);
            out.push(separator);
        }
        // A sign on its own is no formula.
        out.push(hit.strand.symbol());
        for number in [hit.start, hit.end] {
            out.push(separator);
            push_number(out, number);
        }
    }

    /// The cells under [`Self::bare_header`].
    pub(super) fn bare_cells(self, out: &mut String, label: &Label<'_>, alignment: &Alignment) {
        self.place_cells(out, label);
        out.push(self.separator());
        push_number(out, label.hit.distance);
        out.push(self.separator());
        push_cigar(out, alignment);
    }

    pub(super) fn row(self, out: &mut String, entry: &Entry<'_>, alignment: &Alignment) {
        self.bare_cells(out, &entry.label(), alignment);
        out.push(self.separator());
        let (hit, letters) = (entry.hit, entry.record.letters());
        match letters.slice(hit.start..hit.end) {
            Letters::Narrow(bytes) if hit.end <= letters.len() && bytes.is_ascii() => {
                self.cell(out, &String::from_utf8_lossy(bytes));
            }
            _ => self.cell(out, &(hit.start..hit.end).map(|at| circular(letters, at)).collect::<String>()),
        }
        out.push('\n');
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
    text.starts_with(['\t', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@'])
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

/// Adds a line of BED, and says whether the record's id had to be changed. Readers of BED know no escapes, so a
/// backslash stands for itself.
pub(super) fn bed(out: &mut String, label: &Label<'_>) -> bool {
    let (hit, id) = (label.hit, names::bed_id(&label.record));
    out.push_str(&id);
    for number in [hit.start, hit.end] {
        out.push('\t');
        push_number(out, number);
    }
    out.push('\t');
    guard_quote(out, label.name);
    match label.name {
        "" => out.push('.'),
        name if is_plain(name, b"") => out.push_str(name),
        name => name.chars().for_each(|letter| push_in_line(out, letter)),
    }
    out.push('\t');
    push_number(out, hit.distance.min(MAX_SCORE));
    out.extend(['\t', hit.strand.symbol(), '\n']);
    matches!(id, Cow::Owned(_))
}

/// As [`Alignment::cigar`], without a string of its own.
pub(super) fn push_cigar(out: &mut String, alignment: &Alignment) {
    for (op, count) in alignment.ops() {
        push_number(out, count);
        out.push(op.symbol());
    }
}
