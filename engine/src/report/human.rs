//! A hit for people: where it is, and the pattern over the text.

use std::fmt::Write;
use std::ops::Range;

use anstyle::{AnsiColor, Style};

use super::text::{push_grouped, push_number};
use super::wrapped::{LABEL, WrappedRows};
use super::writer::{Entry, Label};
use super::{Look, Rows, escape};
use crate::alignment::Alignment;
use crate::input::{Kind, Record};
use crate::search::{Hit, Strand};

pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const FILE: Style = AnsiColor::Magenta.on_default();

/// The bases shown on each side of a hit. A line of text gets all the room there is.
const FLANK: usize = 10;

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
    head(out, label.file, label.kind, &label.record, look);
    end_heading(out, label.kind, label.hit, named.then_some(label.name), look);
}

/// What the headings of one record's hits all start with. It leaves the style of the place open.
pub(super) fn head(out: &mut String, file: &str, kind: Kind, id: &str, look: Look) {
    look.paint(out, FILE, &escape(file));
    // `file:line:column` is the form that editors and terminals follow.
    out.push_str(if kind == Kind::Text { ":" } else { "  " });
    if look.colour {
        let _ = write!(out, "{BOLD}");
    }
    out.push_str(&escape(id));
    out.push(':');
}

fn end_heading(out: &mut String, kind: Kind, hit: Hit, name: Option<&str>, look: Look) {
    push_grouped(out, hit.start + 1);
    out.push('-');
    push_grouped(out, hit.end);
    if look.colour {
        let _ = write!(out, "{BOLD:#}");
    }
    if kind == Kind::Sequence {
        out.push_str("  ");
        out.push(hit.strand.symbol());
    }
    out.push_str("  distance ");
    push_number(out, hit.distance);
    if let Some(name) = name {
        out.extend(["  ", &escape(name)]);
    }
    out.push('\n');
}

pub(super) fn hit(out: &mut String, entry: &Entry<'_>, alignment: &Alignment, named: bool, look: Look) {
    head(out, entry.file, entry.record.kind(), &entry.record.id(), look);
    rest(out, entry, alignment, named, look, &mut Default::default());
}

/// What follows the [`head`] of a hit. `lines` are empty before and after.
pub(super) fn rest(
    out: &mut String,
    entry: &Entry<'_>,
    alignment: &Alignment,
    named: bool,
    look: Look,
    lines: &mut [String; 3],
) {
    let (hit, kind) = (entry.hit, entry.record.kind());
    end_heading(out, kind, hit, named.then_some(entry.name), look);
    let room = look.width - LABEL;
    let spare = room.saturating_sub(alignment.text().len() + alignment.cost() + 2);
    let margins = if kind == Kind::Text {
        let (left, right) = (hit.start, entry.record.letters().len().saturating_sub(hit.end));
        let before = left.min((spare / 2).max(spare.saturating_sub(right)));
        (before, spare - before)
    } else {
        (FLANK.min(spare / 2), FLANK.min(spare / 2))
    };
    let rows = Rows::with_margins(entry.pattern(), entry.record.letters(), alignment, margins);
    WrappedRows::new(out, hit.strand, look, lines).draw(&rows);
    out.push('\n');
}

/// The pattern over the text.
pub(super) fn draw(out: &mut String, rows: &Rows<'_>, strand: Strand, look: Look) {
    WrappedRows::new(out, strand, look, &mut Default::default()).draw(rows);
}
