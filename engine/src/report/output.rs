//! The buffer between a report and where it goes.

use std::io::Write;
use std::ops::ControlFlow;

use super::writer::Label;
use super::{Error, table};
use crate::message::Note;

/// Output is handed on in pieces of about this size.
pub(super) const PIECE: usize = 64 << 10;

pub(super) struct Output<W> {
    pub out: W,
    pub pending: String,
    /// For the first id that BED does not allow.
    pub bed_note: Option<Note>,
    /// A sink can only stop the search, so its reason waits here for the report's end.
    failure: Option<Error>,
}

impl<W: Write> Output<W> {
    pub(super) fn new(out: W) -> Self {
        Self { out, pending: String::new(), bed_note: None, failure: None }
    }

    pub(super) fn bed(&mut self, label: &Label<'_>) {
        let is_renamed = table::bed(&mut self.pending, label);
        if is_renamed && self.bed_note.is_none() {
            self.bed_note = table::bed_note(&label.record);
        }
    }

    /// Text that would be a piece by itself is handed on without a copy.
    pub(super) fn add(&mut self, text: &str) -> Result<(), Error> {
        if text.len() < PIECE {
            self.pending.push_str(text);
            return self.send_if_full();
        }
        self.send()?;
        self.out.write_all(text.as_bytes()).and_then(|()| self.out.flush()).map_err(Error::Output)
    }

    pub(super) fn send(&mut self) -> Result<(), Error> {
        let sent = self.out.write_all(self.pending.as_bytes()).and_then(|()| self.out.flush());
        self.pending.clear();
        sent.map_err(Error::Output)
    }

    pub(super) fn send_if_full(&mut self) -> Result<(), Error> {
        if self.pending.len() >= PIECE { self.send() } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> ControlFlow<()> {
        let result = if self.pending.is_empty() { Ok(()) } else { self.send() };
        self.carry_on(result)
    }

    /// Breaks from the first failure on.
    pub(super) fn carry_on(&mut self, result: Result<(), Error>) -> ControlFlow<()> {
        self.failure = self.failure.take().or(result.err());
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(super) fn take_failure(&mut self) -> Result<(), Error> {
        self.failure.take().map_or(Ok(()), Err)
    }
}
