//! The parser for a format, from any place at which a record starts.

use super::encoding::LineEnds;
use super::lines::Lines;
use super::memory::Pool;
use super::sequences::Sequences;
use super::source::Source;
use super::tape::Tape;
use super::{Batch, Format, Kind, Problem};
use crate::message::Cause;

/// All that the start of a file decides about reading the rest.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub format: Format,
    pub lone_cr_ends_line: bool,
    pub is_live: bool,
}

pub(super) enum Parser {
    Lines(Lines),
    Sequences(Box<Sequences>),
}

impl Parser {
    pub(super) fn new(source: Source, Dialect { format, lone_cr_ends_line, is_live }: Dialect) -> Self {
        let source = LineEnds::new(source, lone_cr_ends_line);
        match format.kind() {
            Kind::Sequence => Self::Sequences(Box::new(Sequences::new(Source::over(source), format, is_live))),
            Kind::Text => Self::Lines(Lines::new(source, format == Format::Raw)),
        }
    }

    /// Makes the batches carry their records as they were written. Nothing may have been parsed yet.
    pub(super) fn keep_sources(&mut self, pool: &Pool) {
        let line_ends = match self {
            Self::Lines(lines) => &mut lines.source,
            Self::Sequences(sequences) => &mut sequences.source.inner,
        };
        line_ends.tape = Some(Tape::new(pool));
    }

    pub(super) fn next_batch(&mut self, pool: &Pool) -> Result<Option<Batch>, Problem> {
        match self {
            Self::Lines(lines) => lines.next_batch(pool),
            Self::Sequences(sequences) => sequences.next_batch(pool),
        }
    }

    /// What the user should know about the records so far. A note may come more than once.
    pub(super) fn take_notes(&mut self) -> Vec<Cause> {
        match self {
            Self::Lines(lines) => Vec::from_iter(lines.guessed.then_some(Cause::GuessedEncoding)),
            Self::Sequences(sequences) => sequences.take_notes(),
        }
    }

    /// A format in which the file could be read despite the fault that has just been returned.
    pub(super) fn readable_as(&self) -> Option<Format> {
        match self {
            Self::Lines(_) => None,
            Self::Sequences(sequences) => sequences.readable_as,
        }
    }

    /// The record that is being read, in words, given its number.
    pub(super) fn place(&self, number: usize) -> String {
        match self {
            Self::Lines(_) => format!("line {number}"),
            Self::Sequences(sequences) => match sequences.open_id() {
                Some(id) => format!("record {number} ({id})"),
                None => format!("record {number}"),
            },
        }
    }
}
