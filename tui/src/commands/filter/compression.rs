//! Compressed output, in pieces that stand alone.
//!
//! Gzip members and zstd frames can be joined end to end. So no file needs an encoder between its pieces, and the
//! threads can share the work.

use std::io::{self, Write};
use std::path::Path;

use anyhow::bail;
use flate2::write::GzEncoder;
use rayon::prelude::*;

/// The most bytes in a piece. A larger one would compress hardly better.
pub const PIECE: usize = 1 << 20;

/// Higher levels take several times as long on reads, and save a few percent.
const LEVEL: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Compression {
    /// gzip
    #[value(alias = "gzip")]
    Gz,
    /// Zstandard
    #[value(alias = "zstd")]
    Zst,
}

impl Compression {
    /// What the name of a file asks for.
    pub fn of(path: &Path) -> anyhow::Result<Option<Self>> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("gz") => Ok(Some(Self::Gz)),
            Some("zst" | "zstd") => Ok(Some(Self::Zst)),
            Some(other @ ("bz2" | "xz" | "bgz" | "zip")) => {
                bail!("cannot write {}: .{other} is not among the compressions; use .gz or .zst", path.display())
            }
            _ => Ok(None),
        }
    }

    pub fn ending(self) -> &'static str {
        match self {
            Self::Gz => ".gz",
            Self::Zst => ".zst",
        }
    }

    /// No bytes give one empty piece, since a file of no pieces is not valid.
    pub fn pack(self, bytes: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        match bytes.len() {
            0..=PIECE => Ok(vec![self.piece(bytes)?]),
            _ => bytes.par_chunks(PIECE).map(|bytes| self.piece(bytes)).collect(),
        }
    }

    fn piece(self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Self::Gz => {
                let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::new(LEVEL.into()));
                encoder.write_all(bytes)?;
                encoder.finish()
            }
            Self::Zst => {
                let mut encoder = zstd::bulk::Compressor::new(LEVEL.into())?;
                encoder.include_checksum(true)?;
                encoder.compress(bytes)
            }
        }
    }
}
