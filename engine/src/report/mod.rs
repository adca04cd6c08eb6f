//! Hits and explanations, written for people and for other tools.
//!
//! A [`Writer`] writes hits in any [`Format`], and a [`ProductWriter`] the products of primer pairs. A program that
//! shows hits in its own way can lay out their alignments with [`Rows`], and write places, numbers and text from files
//! as the reports do, with the functions of this module.

mod bare;
mod explain;
#[cfg(feature = "annotation")]
mod features;
mod human;
mod json;
mod names;
mod output;
mod printer;
mod products;
mod rows;
mod sam;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod wrapped;
mod writer;

use std::io;

pub(crate) use bare::BareWriter;
pub use explain::Explained;
pub use human::location;
pub(crate) use json::escape_json;
pub use products::{ProductFormat, ProductWriter};
pub use rows::{Column, Rows};
pub(crate) use table::bed_note;
pub use text::{against_reading, escape, escape_char, quote_for_shell, quote_letter};
pub(crate) use writer::Label;
pub use writer::Writer;

pub use crate::words::{counted, grouped};

/// How hits are written. Positions are 0-based and half-open, except for people and in SAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// The location and the alignment, for people.
    #[default]
    Human,
    /// One JSON object a hit, then a summary.
    Jsonl,
    /// A table with a header, separated by tabs.
    Tsv,
    /// The same table, for spreadsheets.
    Csv,
    /// BED6, with the distance as the score.
    Bed,
    /// SAM, with each pattern as a read.
    Sam,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Human, Self::Jsonl, Self::Tsv, Self::Csv, Self::Bed, Self::Sam];

    /// The value of `--format` that selects this format.
    pub fn name(self) -> &'static str {
        match self {
            Self::Human => "human",
            Self::Jsonl => "jsonl",
            Self::Tsv => "tsv",
            Self::Csv => "csv",
            Self::Bed => "bed",
            Self::Sam => "sam",
        }
    }

    /// The usual ending of a file name, without the dot.
    pub fn extension(self) -> &'static str {
        if self == Self::Human { "txt" } else { self.name() }
    }
}

/// How output for people looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    colour: bool,
    width: usize,
}

impl Look {
    /// Plain text for a terminal of `width` columns.
    pub fn new(width: usize) -> Self {
        Self { colour: false, width: width.clamp(40, 1000) }
    }

    /// With or without ANSI colours.
    pub fn with_colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }
}

impl Default for Look {
    /// For a file or a pipe.
    fn default() -> Self {
        Self::new(120)
    }
}

/// Why a report could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The output failed, for instance on a full disk or a closed pipe.
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    /// The temporary file that holds SAM lines until the header is known failed.
    #[error("cannot keep the SAM lines in a temporary file: {0}; TMPDIR chooses its folder")]
    Temporary(io::Error),
    /// SAM was asked for, but a file is text.
    #[error(
        "{file}: SAM describes sequences, and this file was read as text, so its hits are left out; choose another format"
    )]
    #[non_exhaustive]
    NotSequences {
        /// The file's name.
        file: String,
    },
    /// SAM was asked for, but two different records have one id.
    #[error(
        "{file}: an earlier record with other letters is also named {id}, and SAM needs unique names, so its hits are left out"
    )]
    #[non_exhaustive]
    SharedId {
        /// The name of the file with the second record.
        file: String,
        /// The id.
        id: String,
    },
    /// SAM was asked for, but a record is empty or longer than SAM allows.
    #[error(
        "{file}: {id} has {} letters, and SAM allows 1 to {}, so its hits are left out; choose another format",
        grouped(length),
        grouped(sam::MAX_LENGTH)
    )]
    #[non_exhaustive]
    ReferenceLength {
        /// The file's name.
        file: String,
        /// The record's id.
        id: String,
        /// Its length.
        length: usize,
    },
}

impl Error {
    /// Whether the reader of the output has gone away, as `head` does once it has enough.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}
