//! A hit for people: where it is, and the pattern over the text.

use std::fmt::Write;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthChar;

use super::writer::{Entry, Label};
use super::{Look, Rows, escape, grouped};
use crate::alignment::{Alignment, Op};
use crate::input::{Kind, Record};
use crate::search::Strand;

pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const FILE: Style = AnsiColor::Magenta.on_default();
// Blue and red stay apart for colour-blind eyes, on light and dark backgrounds.
const MATCH: Style = AnsiColor::BrightBlue.on_default().bold();
const EDIT: Style = AnsiColor::Red.on_default().bold().underline();

/// The room that the labels of the rows take.
const LABEL: usize = 11;

/// The bases shown on each side of a hit. A line of text gets all the room there is.
const FLANK: usize = 10;

/// The letters kept at each end of a long run of matches that is folded.
const FOLD_EDGE: usize = 12;

/// A place in a record as people write it, 1-based and inclusive: `chr1:1,001-1,020`, or `12:5-16` in line 12.
pub fn location(record: Record<'_>, span: Range<usize>) -> String {
    place(&record.id(), span)
}

pub(super) fn place(id: &str, span: Range<usize>) -> String {
    format!("{}:{}", escape(id), crate::words::span(span))
}

impl Look {
    /// Appends `text` in `style`.
    pub(super) fn paint(self, out: &mut String, style: Style, text: &str) {
        if self.colour {
            let _ = write!(out, "{style}{text}{style:#}");
        } else {
            out.push_str(text);
        }
    }
}

/// The line that says where a hit is.
pub(super) fn heading(out: &mut String, label: &Label<'_>, named: bool, look: Look) {
    let (hit, kind) = (label.hit, label.kind);
    look.paint(out, FILE, &escape(label.file));
    // `file:line:column` is the form that editors and terminals follow.
    out.push_str(if kind == Kind::Text { ":" } else { "  " });
    look.paint(out, BOLD, &place(&label.record, hit.start..hit.end));
    if kind == Kind::Sequence {
        out.extend([' ', ' ', hit.strand.symbol()]);
    }
    out.push_str("  distance ");
    super::text::push_number(out, hit.distance);
    if named {
        out.extend(["  ", &escape(label.name)]);
    }
    out.push('\n');
}

pub(super) fn hit(out: &mut String, entry: &Entry<'_>, alignment: &Alignment, named: bool, look: Look) {
    let (hit, kind) = (entry.hit, entry.record.kind());
    heading(out, &entry.label(), named, look);
    let room = look.width - LABEL;
    let spare = room.saturating_sub(alignment.text().len() + alignment.cost() + 2);
    let margins = if kind == Kind::Text {
        let (left, right) = (hit.start, entry.record.letters().len().saturating_sub(hit.end));
        let before = left.min((spare / 2).max(spare.saturating_sub(right)));
        (before, spare - before)
    } else {
        (FLANK.min(spare / 2), FLANK.min(spare / 2))
    };
    let rows = Rows::with_margins(entry.pattern, entry.record.letters(), alignment, margins);
    draw(out, &rows, hit.strand, look);
    out.push('\n');
}

/// The pattern over the text.
pub(super) fn draw(out: &mut String, rows: &Rows<'_>, strand: Strand, look: Look) {
    let label = if strand == Strand::Reverse { "  revcomp  " } else { "  pattern  " };
    WrappedRows { out, look, label, rows: Default::default(), styles: [Style::new(); 3], used: 0 }.draw(rows);
}

/// The three rows, written out each time they fill the width.
struct WrappedRows<'a> {
    out: &'a mut String,
    look: Look,
    label: &'static str,
    rows: [String; 3],
    styles: [Style; 3],
    used: usize,
}

impl WrappedRows<'_> {
    fn draw(&mut self, rows: &Rows<'_>) {
        self.rows.iter_mut().for_each(|row| row.reserve(self.look.width));
        let overflows = rows.len() > self.look.width - LABEL;
        if rows.clipped().0 {
            self.aside("…");
        }
        for (op, run) in rows.runs() {
            if overflows && op == Some(Op::Match) && run.len() > 4 * FOLD_EDGE {
                self.columns(rows, run.start..run.start + FOLD_EDGE, op);
                self.aside(&format!("…{} match…", grouped(run.len() - 2 * FOLD_EDGE)));
                self.columns(rows, run.end - FOLD_EDGE..run.end, op);
            } else {
                self.columns(rows, run, op);
            }
        }
        if rows.clipped().1 {
            self.aside("…");
        }
        self.end_lines();
    }

    fn columns(&mut self, rows: &Rows<'_>, range: Range<usize>, op: Option<Op>) {
        let styles = match op {
            None => [Style::new(); 3],
            Some(Op::Match) => [Style::new(), DIM, MATCH],
            Some(_) => [EDIT, EDIT.effects(anstyle::Effects::BOLD), EDIT],
        };
        let mut fresh = true;
        for column in rows.columns(range) {
            let symbols = column.symbols();
            let is_ascii = symbols.iter().all(char::is_ascii);
            let width = if is_ascii { 1 } else { column.width() };
            if self.make_room(width) | std::mem::take(&mut fresh) {
                self.restyle(styles);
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
        self.rows[..2].iter_mut().for_each(|row| row.extend(std::iter::repeat_n(' ', width)));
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
            self.out.truncate(self.out.trim_end_matches(' ').len());
            self.out.push('\n');
            row.clear();
        }
        self.used = 0;
    }
}
