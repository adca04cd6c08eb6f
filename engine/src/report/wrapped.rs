//! The pattern over the text, for people: coloured, and wrapped at the width of the terminal.

use std::fmt::Write;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthChar;

use super::human::DIM;
use super::{Look, Rows, grouped};
use crate::alignment::Op;
use crate::search::Strand;

// Blue and red stay apart for colour-blind eyes, on light and dark backgrounds.
const MATCH: Style = AnsiColor::BrightBlue.on_default().bold();
const EDIT: Style = AnsiColor::Red.on_default().bold().underline();

/// The room that the labels of the rows take.
pub(super) const LABEL: usize = 11;

/// The letters kept at each end of a long run of matches that is folded.
const FOLD_EDGE: usize = 12;

const BLANKS: &str = "                ";
const GAPS: &str = "----------------";
const MATCHES: &str = "||||||||||||||||";
const SUBSTITUTIONS: &str = "xxxxxxxxxxxxxxxx";

/// The three rows, written out each time they fill the width.
pub(super) struct WrappedRows<'a> {
    out: &'a mut String,
    look: Look,
    label: &'static str,
    rows: &'a mut [String; 3],
    styles: [Style; 3],
    used: usize,
}

/// The styles of the three rows in a column with this operation.
fn styles(op: Option<Op>) -> [Style; 3] {
    match op {
        None => [Style::new(); 3],
        Some(Op::Match) => [Style::new(), DIM, MATCH],
        Some(_) => [EDIT, EDIT.effects(anstyle::Effects::BOLD), EDIT],
    }
}

/// Appends `count` of the one ASCII symbol that `run` repeats.
#[inline]
fn fill(row: &mut String, run: &str, count: usize) {
    // Copying all of it and taking some back is faster than a copy of any length.
    let end = row.len() + count;
    while row.len() < end {
        row.push_str(run);
    }
    row.truncate(end);
}

impl<'a> WrappedRows<'a> {
    pub(super) fn new(out: &'a mut String, strand: Strand, look: Look, rows: &'a mut [String; 3]) -> Self {
        let label = if strand == Strand::Reverse { "  revcomp  " } else { "  pattern  " };
        Self { out, look, label, rows, styles: [Style::new(); 3], used: 0 }
    }

    pub(super) fn draw(&mut self, rows: &Rows<'_>) {
        let (room, clipped) = (self.look.width - LABEL, rows.clipped());
        if clipped.0 {
            self.aside("…");
        }
        if self.used + rows.len() <= room
            && let Some((pattern, text)) = rows.printable()
        {
            self.whole_runs(rows, pattern, text);
        } else {
            for (op, run) in rows.runs() {
                if rows.len() > room && op == Some(Op::Match) && run.len() > 4 * FOLD_EDGE {
                    self.columns(rows, run.start..run.start + FOLD_EDGE, op);
                    self.aside(&format!("…{} match…", grouped(run.len() - 2 * FOLD_EDGE)));
                    self.columns(rows, run.end - FOLD_EDGE..run.end, op);
                } else {
                    self.columns(rows, run, op);
                }
            }
        }
        if clipped.1 {
            self.aside("…");
        }
        self.end_lines();
    }

    /// All the columns, a run at a time, when they fit the lines and their letters need neither escapes nor padding.
    fn whole_runs(&mut self, rows: &Rows<'_>, mut pattern: &str, mut text: &str) {
        self.used += rows.len();
        for (op, run) in rows.runs() {
            self.restyle(styles(op));
            let ([upper, marks, lower], count) = (&mut *self.rows, run.len());
            let copy = |row: &mut String, letters: &mut &str| {
                row.push_str(&letters[..count]);
                *letters = &letters[count..];
            };
            match op {
                None => fill(upper, BLANKS, count),
                Some(Op::Delete) => fill(upper, GAPS, count),
                _ => copy(upper, &mut pattern),
            }
            match op {
                Some(Op::Match) => fill(marks, MATCHES, count),
                Some(Op::Substitute) => fill(marks, SUBSTITUTIONS, count),
                _ => fill(marks, BLANKS, count),
            }
            if op == Some(Op::Insert) { fill(lower, GAPS, count) } else { copy(lower, &mut text) }
        }
    }

    fn columns(&mut self, rows: &Rows<'_>, range: Range<usize>, op: Option<Op>) {
        let mut fresh = true;
        for column in rows.columns(range) {
            let symbols = column.symbols();
            let is_ascii = symbols.iter().all(char::is_ascii);
            let width = if is_ascii { 1 } else { column.width() };
            if self.make_room(width) | std::mem::take(&mut fresh) {
                self.restyle(styles(op));
            }
            for (row, symbol) in self.rows.iter_mut().zip(symbols) {
                let own = if is_ascii { 1 } else { symbol.width().unwrap_or(1) };
                // A combining mark needs something to sit on, so its padding goes first.
                row.extend(std::iter::repeat_n(' ', width - own));
                row.push(symbol);
            }
        }
    }

    /// Words in the text row that are not part of the text.
    fn aside(&mut self, words: &str) {
        let width = words.chars().count();
        self.make_room(width);
        self.restyle([Style::new(), Style::new(), DIM]);
        self.rows[..2].iter_mut().for_each(|row| fill(row, BLANKS, width));
        self.rows[2].push_str(words);
    }

    /// Takes `width` cells, and returns whether that began new lines.
    fn make_room(&mut self, width: usize) -> bool {
        let is_full = self.used + width > self.look.width - LABEL;
        if is_full {
            self.end_lines();
        }
        self.used += width;
        is_full
    }

    #[inline]
    fn restyle(&mut self, styles: [Style; 3]) {
        if self.look.colour {
            for ((row, old), new) in
                self.rows.iter_mut().zip(&mut self.styles).zip(styles).filter(|((_, old), new)| **old != *new)
            {
                let _ = write!(row, "{old:#}{new}");
                *old = new;
            }
        }
    }

    fn end_lines(&mut self) {
        self.restyle([Style::new(); 3]);
        for (row, label) in self.rows.iter_mut().zip([self.label, "           ", "  text     "]) {
            self.look.paint(self.out, DIM, label);
            self.out.push_str(row);
            self.out.truncate(self.out.bytes().rposition(|byte| byte != b' ').map_or(0, |last| last + 1));
            self.out.push('\n');
            row.clear();
        }
        self.used = 0;
    }
}
