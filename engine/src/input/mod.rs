//! From the bytes of a file to records of letters.
//!
//! A [`Reader`] decompresses, decodes, detects the format by content and parses, and yields [`Batch`]es of whole
//! records. A [`Document`] keeps all of a file's batches in memory.
//!
//! ```
//! use proxima_engine::input::{Format, Reader};
//!
//! let mut reader = Reader::new("example", &b">one first\nacgu\nACGU\n"[..], Format::Auto)?;
//! let batch = reader.next_batch()?.expect("the file has a record");
//! assert_eq!(batch.record(0).id(), "one");
//! assert_eq!(batch.record(0).letters().to_string(), "ACGTACGT");
//! # Ok::<(), proxima_engine::input::Error>(())
//! ```

mod ahead;
mod batch;
mod bgzf;
mod compression;
mod detect;
mod document;
mod encoding;
mod error;
#[cfg(feature = "annotation")]
pub mod features;
mod file;
mod lines;
mod mates;
mod memory;
mod page;
mod parallel;
mod parser;
mod patterns;
mod preamble;
mod reader;
mod relay;
mod residues;
mod segments;
mod sequences;
mod source;
mod tape;
#[cfg(test)]
mod tests;
mod unicode;

pub use batch::{Batch, Record};
pub use document::Document;
pub use error::{Error, Problem};
pub(crate) use patterns::{MarkTally, Oligo};
pub use patterns::{Pattern, PatternFormat, PatternList, SharedRow, parse_patterns, read_patterns};
pub(crate) use reader::STDIN;
pub use reader::{Progress, Reader, read_text};
pub(crate) use segments::Segments;

/// The most letters that one record may have.
pub const MAX_RECORD: u64 = 1 << 32;

/// The most bytes that a file of patterns or equations may have, once it is decompressed.
pub const MAX_TEXT: u64 = 1 << 30;

/// How a file is divided into records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// Decide by the content, never by the name.
    #[default]
    Auto,
    /// Sequences under `>` headers.
    Fasta,
    /// Reads with qualities.
    Fastq,
    /// GenBank or GenPept entries.
    Genbank,
    /// Text, one record a line.
    Lines,
    /// Text, the whole file as one record.
    Raw,
}

impl Format {
    /// The format's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Fasta => "fasta",
            Self::Fastq => "fastq",
            Self::Genbank => "genbank",
            Self::Lines => "lines",
            Self::Raw => "raw",
        }
    }

    fn kind(self) -> Kind {
        match self {
            Self::Fasta | Self::Fastq | Self::Genbank => Kind::Sequence,
            Self::Auto | Self::Lines | Self::Raw => Kind::Text,
        }
    }
}

/// What the letters of a record are, which decides how a pattern is compared with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Bases or residues: upper case, without white space, and with T for U in nucleotides.
    Sequence,
    /// Unicode characters in NFC.
    Text,
}
