//! SAM, with each pattern as a read and each record that has a hit as a reference.
//!
//! The header names the references and comes first, and a read's best alignment is its primary one. Neither is known
//! before the search ends, so the lines wait in memory or, past a few megabytes, in a temporary file.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use rustc_hash::FxBuildHasher;
use tempfile::SpooledTempFile;

use super::table::push_cigar;
use super::text::push_number;
use super::writer::Entry;
use super::{Error, names};
use crate::alignment::Alignment;
use crate::input::{Kind, Pattern};
use crate::message::Note;
use crate::search::Strand;
use crate::{Letters, nucleotides};

const IN_MEMORY: usize = 8 << 20;

/// A shorter record is hashed sooner than its digest is looked up.
const LONG_RECORD: usize = 1 << 10;

/// The most letters that a reference may have.
pub(super) const MAX_LENGTH: usize = i32::MAX as usize;

pub(super) struct Sam {
    /// Each line has its strand's sign where the flag will be.
    lines: BufWriter<SpooledTempFile>,
    count: usize,
    line: String,
    /// The name of each pattern's read.
    reads: Vec<String>,
    /// By their names in the output.
    references: HashMap<String, Reference>,
    /// The digest of each long record with a hit, by its file and index. It is worked out once, in any order of hits.
    digests: HashMap<String, HashMap<usize, u64>>,
    /// For each pattern with a hit, the lowest distance and the first line that has it.
    best: HashMap<usize, (usize, usize), FxBuildHasher>,
    renamed_read: Option<Note>,
    renamed_record: Option<Note>,
    /// Why some hits have no line. The others are still written, and then this is the error.
    left_out: Option<Error>,
}

struct Reference {
    rank: usize,
    length: usize,
    /// Of the letters. Records with one id are one reference only if they have the same letters.
    digest: u64,
    circular: bool,
}

impl Sam {
    pub(super) fn new(patterns: &[Pattern]) -> Self {
        let (reads, renamed_read) = names::read_names(patterns);
        Self {
            lines: BufWriter::with_capacity(64 << 10, SpooledTempFile::new(IN_MEMORY)),
            count: 0,
            line: String::new(),
            reads,
            references: HashMap::new(),
            digests: HashMap::new(),
            best: HashMap::default(),
            renamed_read,
            renamed_record: None,
            left_out: None,
        }
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = &Note> {
        self.renamed_read.iter().chain(&self.renamed_record)
    }

    /// Makes the hit's record a reference called `name`, or says why it cannot be one.
    fn declare(&mut self, entry: &Entry<'_>, name: &str) -> Result<(), Error> {
        let (file, id, length) = (|| entry.file.into(), || entry.record.id().into(), entry.record.letters().len());
        if entry.record.kind() != Kind::Sequence {
            return Err(Error::NotSequences { file: file() });
        } else if !(1..=MAX_LENGTH).contains(&length) {
            return Err(Error::ReferenceLength { file: file(), id: id(), length });
        }
        let (rank, digest) = (self.references.len(), self.digest(entry));
        let reference = match self.references.get_mut(name) {
            Some(reference) => reference,
            None => self.references.entry(name.into()).or_insert(Reference { rank, length, digest, circular: false }),
        };
        if (reference.length, reference.digest) != (length, digest) {
            return Err(Error::SharedId { file: file(), id: id() });
        }
        reference.circular |= entry.hit.end > length;
        Ok(())
    }

    fn digest(&mut self, entry: &Entry<'_>) -> u64 {
        let letters = entry.record.letters();
        let compute = || match letters {
            Letters::Narrow(bytes) => FxBuildHasher.hash_one(bytes),
            Letters::Wide(characters) => FxBuildHasher.hash_one(characters),
        };
        if letters.len() < LONG_RECORD {
            return compute();
        }
        *self.digests.entry(entry.file.into()).or_default().entry(entry.record.index()).or_insert_with(compute)
    }

    pub(super) fn add(&mut self, entry: &Entry<'_>, alignment: &Alignment, tags: &str) -> Result<(), Error> {
        let id = entry.record.id();
        let reference = names::sam_id(&id);
        if let Err(reason) = self.declare(entry, &reference) {
            self.left_out.get_or_insert(reason);
            return Ok(());
        }
        if self.renamed_record.is_none() {
            self.renamed_record = names::renaming(&id, &reference);
        }
        let (hit, line) = (entry.hit, &mut self.line);
        line.clear();
        line.push_str(&self.reads[hit.pattern]);
        line.extend(['\t', hit.strand.symbol(), '\t']);
        line.extend([&*reference, "\t"]);
        push_number(line, hit.start + 1);
        line.push_str("\t255\t");
        push_cigar(line, alignment);
        line.push_str("\t*\t0\t0\t");
        push_read(line, entry.pattern);
        line.push_str("\t*\tNM:i:");
        push_number(line, hit.distance);
        line.extend([tags, "\n"]);

        let best = self.best.entry(hit.pattern).or_insert((hit.distance, self.count));
        *best = (*best).min((hit.distance, self.count));
        self.count += 1;
        self.lines.write_all(line.as_bytes()).map_err(Error::Temporary)
    }

    pub(super) fn finish(self, out: impl Write) -> Result<(), Error> {
        let mut out = BufWriter::with_capacity(64 << 10, out);
        let mut references: Vec<_> = self.references.iter().collect();
        references.sort_unstable_by_key(|(_, reference)| reference.rank);
        writeln!(out, "@HD\tVN:1.6\tSO:unsorted").map_err(Error::Output)?;
        for (id, Reference { length, circular, .. }) in references {
            let topology = if *circular { "\tTP:circular" } else { "" };
            writeln!(out, "@SQ\tSN:{id}\tLN:{length}{topology}").map_err(Error::Output)?;
        }
        writeln!(out, "@PG\tID:proxima\tPN:proxima\tVN:{}", env!("CARGO_PKG_VERSION")).map_err(Error::Output)?;

        let mut primaries: Vec<_> = self.best.into_values().map(|(_, line)| line).collect();
        primaries.sort_unstable();
        let mut lines = self.lines.into_inner().map_err(|error| Error::Temporary(error.into_error()))?;
        lines.rewind().map_err(Error::Temporary)?;
        let (mut lines, mut line) = (BufReader::with_capacity(64 << 10, lines), self.line);
        for number in 0..self.count {
            line.clear();
            lines.read_line(&mut line).map_err(Error::Temporary)?;
            let sign = line.find('\t').map_or(0, |tab| tab + 1);
            // Bit 16 marks the reverse strand and bit 256 a secondary alignment.
            let flag =
                match (line[sign..].starts_with(Strand::Reverse.symbol()), primaries.binary_search(&number).is_ok()) {
                    (false, true) => "0",
                    (true, true) => "16",
                    (false, false) => "256",
                    (true, false) => "272",
                };
            line.replace_range(sign..=sign, flag);
            out.write_all(line.as_bytes()).map_err(Error::Output)?;
        }
        out.flush().map_err(Error::Output)?;
        self.left_out.map_or(Ok(()), Err)
    }
}

/// BAM has no code for inosine, so it becomes N, like a letter that SAM cannot hold.
fn push_read(line: &mut String, pattern: Letters) {
    let has_inosine = pattern.iter().any(|letter| letter == nucleotides::INOSINE)
        && nucleotides::is_nucleotide_pattern(&pattern.to_string(), true);
    let letters = pattern.iter().map(|letter| if has_inosine { nucleotides::as_code(letter) } else { letter });
    line.extend(letters.map(|letter| if letter.is_ascii_alphabetic() { letter } else { 'N' }));
}
