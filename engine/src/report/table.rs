//! TSV, CSV and BED.

use std::fmt::Write;

use super::rows::circular;
use super::text::{is_plain, is_unsafe, push_number};
use super::writer::{Entry, Label};
use crate::Letters;
use crate::alignment::Alignment;

const COLUMNS: [&str; 9] = ["file", "record", "pattern", "strand", "start", "end", "distance", "cigar", "text"];

/// BED allows no higher score.
const MAX_SCORE: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Tsv,
    Csv,
}

impl Table {
    fn separator(self) -> char {
        if self == Self::Tsv { '\t' } else { ',' }
    }

    pub(super) fn header(self, out: &mut String) {
        let _ = writeln!(out, "{}", COLUMNS.join(&self.separator().to_string()));
    }

    /// The header without the last column, which needs the text.
    pub(super) fn bare_header(self, out: &mut String) {
        let _ = writeln!(out, "{}", COLUMNS[..COLUMNS.len() - 1].join(&self.separator().to_string()));
    }

    /// The cells under [`Self::bare_header`].
    pub(super) fn bare_cells(self, out: &mut String, label: &Label<'_>, alignment: &Alignment) {
        let (hit, separator) = (label.hit, self.separator());
        for text in [label.file, &label.record, label.name] {
            self.cell(out, text);
            out.push(separator);
        }
        // A sign on its own is no formula.
        out.push(hit.strand.symbol());
        for number in [hit.start, hit.end, hit.distance] {
            out.push(separator);
            push_number(out, number);
        }
        out.push(separator);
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

    fn cell(self, out: &mut String, text: &str) {
        match self {
            Self::Tsv => tsv_cell(out, text),
            Self::Csv => csv_cell(out, text),
        }
    }
}

fn tsv_cell(out: &mut String, text: &str) {
    if is_plain(text, b"\\\"") {
        return out.push_str(text);
    }
    // Readers of tables take a quote at the start of a cell to open a quotation, and swallow the rows that follow.
    if text.starts_with('"') {
        out.push('\\');
    }
    for letter in text.chars() {
        match letter {
            '\\' => out.push_str("\\\\"),
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            _ => push_shown(out, letter),
        }
    }
}

fn csv_cell(out: &mut String, text: &str) {
    let is_formula = text.starts_with(['\t', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']);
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
    if is_unsafe(letter) {
        let _ = write!(out, "\\u{:04x}", u32::from(letter));
    } else {
        out.push(letter);
    }
}

pub(super) fn bed(out: &mut String, label: &Label<'_>) {
    let hit = label.hit;
    tsv_cell(out, &label.record);
    for number in [hit.start, hit.end] {
        out.push('\t');
        push_number(out, number);
    }
    out.push('\t');
    tsv_cell(out, label.name);
    out.push('\t');
    push_number(out, hit.distance.min(MAX_SCORE));
    out.extend(['\t', hit.strand.symbol(), '\n']);
}

/// As [`Alignment::cigar`], without a string of its own.
pub(super) fn push_cigar(out: &mut String, alignment: &Alignment) {
    for (op, count) in alignment.ops() {
        push_number(out, count);
        out.push(op.symbol());
    }
}
