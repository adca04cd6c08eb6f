//! The features of a genome, such as its genes, from GenBank, GFF3, GTF and BED. Needs the cargo feature `annotation`.
//!
//! A [`FeatureFile`] has the features as a file lists them, and a [`FeatureIndex`] finds those of one record by place.
//! Positions are 0-based and half-open, whatever the format.
//!
//! ```
//! use proxima_engine::input::features::{FeatureFile, FeatureIndex};
//! use proxima_engine::input::{Format, Reader};
//!
//! let gff = &b"chr\t.\tgene\t101\t200\t.\t+\t.\tName=lacZ\n"[..];
//! let file = FeatureFile::read(Reader::new("genes.gff", gff, Format::Lines)?, || false)?;
//! let index = FeatureIndex::new(file.records[0].features.clone(), 1000, false);
//! assert_eq!(index.near(70..90, 10)[0].to_string(), "11 upstream of lacZ gene (+) 101-200");
//! # Ok::<(), proxima_engine::input::Error>(())
//! ```

mod bed;
mod feature;
mod genbank;
mod gff;
mod index;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

pub use feature::{Direction, Feature, Nearby};
pub use index::FeatureIndex;

use super::detect::is_locus;
use super::memory::{self, CHECK_EVERY};
use super::{Error, Problem, Reader, reader};
use crate::Letters;

/// So many lines that are not comments may come before the first that shows the format.
const MOST_HEADINGS: usize = 30;

/// The lines that could not be read are counted, and this many are kept with their reasons.
const KEPT_FAULTS: usize = 3;

/// Why a line could not be read.
type Fault = &'static str;

/// The features that a file gives for one record.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RecordFeatures {
    /// The record's id. A GenBank entry has the id that a [`Reader`] gives it.
    pub id: String,
    /// The name on a GenBank entry's `LOCUS` line.
    pub locus: Option<String>,
    /// Whether the file says that the record is a circle.
    pub is_circular: bool,
    /// In the order of the file.
    pub features: Vec<Arc<Feature>>,
}

/// All the features of a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FeatureFile {
    /// One for each GenBank entry, or for each id in the other formats, in the order of the file.
    pub records: Vec<RecordFeatures>,
    /// How many lines could not be read. They are left out, and the others are kept.
    pub unread: usize,
    /// The first few of those: each one's number, from 1, and what is wrong with it.
    pub faults: Vec<(usize, String)>,
    by_id: HashMap<String, usize>,
}

/// Reads one format, a line at a time.
enum Parser {
    Genbank(genbank::Parser),
    Gff(gff::Parser),
    Bed,
}

impl Parser {
    /// The parser for the format that this line shows, if it shows one.
    fn for_line(line: &str) -> Option<Self> {
        if is_locus(line.as_bytes()) {
            Some(Self::Genbank(genbank::Parser::default()))
        } else if gff::is_shown_by(line) {
            Some(Self::Gff(gff::Parser::default()))
        } else {
            bed::is_shown_by(line).then_some(Self::Bed)
        }
    }
}

/// Whether a line of GFF3, GTF or BED is blank, a comment, or a setting for a genome browser.
fn is_remark(line: &str) -> bool {
    let is_setting = |word| line.strip_prefix(word).is_some_and(|rest: &str| rest.starts_with(' '));
    line.trim().is_empty() || line.starts_with('#') || ["track", "browser"].into_iter().any(is_setting)
}

/// Whether a file begins as GFF3, GTF or BED does, once it is decompressed. A file that cannot be read does not.
pub fn is_feature_table(path: impl AsRef<Path>) -> bool {
    let Ok(head) = reader::decoded_head(path.as_ref()) else { return false };
    let head = String::from_utf8_lossy(&head);
    let mut lines = head.split(['\n', '\r']).filter(|line| !is_remark(line) || gff::is_shown_by(line));
    // BED may have spaces between its cells, but then so may a log. A table may have a row of headings.
    let is_shown = |line: &str| gff::is_shown_by(line) || (line.contains('\t') && bed::is_shown_by(line));
    lines.next().is_some_and(|first| is_shown(first) || (first.contains('\t') && lines.next().is_some_and(is_shown)))
}

impl FeatureFile {
    /// Reads GenBank, GFF3, GTF or BED, as the content shows, from a reader of [`Format::Lines`](super::Format::Lines).
    /// `is_cancelled` is asked after each batch.
    ///
    /// # Errors
    /// If the file is in none of these formats, or cannot be decoded to its end.
    pub fn read(mut reader: Reader, mut is_cancelled: impl FnMut() -> bool) -> Result<Self, Error> {
        let (mut file, mut parser, mut line, mut seen) = (Self::default(), None, String::new(), 0);
        let name = reader.name().to_owned();
        let unknown = || Error::new(&name, Problem::Malformed("it is not GenBank, GFF3, GTF or BED".into()));
        'file: while let Some(batch) = reader.next_batch()? {
            for record in batch.records() {
                line.clear();
                match record.letters() {
                    Letters::Narrow(bytes) if bytes.is_ascii() => line.push_str(&String::from_utf8_lossy(bytes)),
                    letters => line.extend(letters.iter()),
                }
                let (number, line) = (record.index() + 1, line.trim_start_matches('\u{feff}').trim_end());
                if parser.is_none() {
                    parser = Parser::for_line(line);
                    if matches!(parser, Some(Parser::Genbank(_))) {
                        // What came before is the title page of a release.
                        file = Self::default();
                    }
                }
                match &mut parser {
                    Some(Parser::Genbank(parser)) => parser.take(number, line, &mut file),
                    Some(Parser::Gff(_)) if line.starts_with('>') => break 'file,
                    _ if is_remark(line) => {}
                    Some(Parser::Gff(parser)) => {
                        parser.take(line, &mut file).unwrap_or_else(|it| file.fault(number, it))
                    }
                    Some(Parser::Bed) => bed::take(line, &mut file).unwrap_or_else(|it| file.fault(number, it)),
                    None if file.unread == MOST_HEADINGS => return Err(unknown()),
                    None => file.fault(number, "it is no feature"),
                }
            }
            if is_cancelled() {
                return Err(Error::new(&name, Problem::Cancelled));
            }
            seen += batch.letter_count();
            if seen > CHECK_EVERY / 8 {
                memory::require(CHECK_EVERY).map_err(|problem| Error::new(&name, problem))?;
                seen = 0;
            }
        }
        match parser {
            Some(Parser::Genbank(mut parser)) => parser.end_feature(&mut file),
            Some(Parser::Gff(parser)) => parser.finish(&mut file),
            None if file.unread > 0 => return Err(unknown()),
            Some(Parser::Bed) | None => {}
        }
        Ok(file)
    }

    fn fault(&mut self, line: usize, fault: Fault) {
        self.unread += 1;
        if self.faults.len() < KEPT_FAULTS {
            self.faults.push((line, fault.to_owned()));
        }
    }

    /// The place in `records` of the one with this id, which is added if it is new.
    fn record(&mut self, id: &str) -> usize {
        self.by_id.get(id).copied().unwrap_or_else(|| {
            self.by_id.insert(id.to_owned(), self.records.len());
            self.records.push(RecordFeatures { id: id.to_owned(), ..RecordFeatures::default() });
            self.records.len() - 1
        })
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim().to_owned()
}

/// Digits alone, and few enough of them that sums of positions cannot overflow.
fn is_position(cell: &str) -> bool {
    (1..=15).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_digit())
}
