//! Hits without their pattern or text, as a sketch gives them.

use std::io::{self, Write};

use super::output::PIECE;
use super::table::{self, Table};
use super::writer::Label;
use super::{Format, Look, human, json};
use crate::alignment::Alignment;
use crate::search::{Query, Summary};

/// Writes what a search would, but for the letters that match: tables lack their last column, and people get the list
/// of edits in place of the alignment.
pub(crate) struct BareWriter<W> {
    out: W,
    format: Format,
    look: Look,
    /// Whether the search had several patterns.
    named: bool,
    pending: String,
}

impl<W: Write> BareWriter<W> {
    /// `None` for a format that is no use without the letters.
    pub(crate) fn new(out: W, format: Format, look: Look, named: bool) -> Option<Self> {
        let mut pending = String::new();
        match format {
            Format::Tsv => Table::Tsv.bare_header(&mut pending),
            Format::Csv => Table::Csv.bare_header(&mut pending),
            Format::Human | Format::Jsonl | Format::Bed => {}
            Format::Sam => return None,
        }
        Some(Self { out, format, look, named, pending })
    }

    pub(crate) fn hit(&mut self, label: &Label<'_>, alignment: impl FnOnce() -> Alignment) -> io::Result<()> {
        let out = &mut self.pending;
        match self.format {
            Format::Bed => _ = table::bed(out, label),
            Format::Jsonl => json::hit(out, label, &alignment()),
            Format::Tsv => Table::Tsv.bare_cells(out, label, &alignment()),
            Format::Csv => Table::Csv.bare_cells(out, label, &alignment()),
            Format::Human | Format::Sam => {
                human::heading(out, label, self.named, self.look);
                alignment().edits().iter().for_each(|edit| out.extend(["  ", &edit.to_string(), "\n"]));
            }
        }
        if self.format != Format::Bed {
            out.push('\n');
        }
        if out.len() >= PIECE { self.send() } else { Ok(()) }
    }

    pub(crate) fn finish(mut self, summary: &Summary, query: &Query) -> io::Result<()> {
        if self.format == Format::Jsonl {
            json::summary(&mut self.pending, summary, query);
        }
        self.send()?;
        self.out.flush()
    }

    fn send(&mut self) -> io::Result<()> {
        self.out.write_all(self.pending.as_bytes())?;
        self.pending.clear();
        Ok(())
    }
}
