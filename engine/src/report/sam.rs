//! SAM, with each pattern as a read and each record that has a hit as a reference.
//!
//! The header names the references and comes first, and a read's best alignment is its primary one. Neither is known
//! before the search ends, so the lines wait in memory or, past a few megabytes, in a temporary file. They are
//! all written as secondary, and the flags of the primary ones are replaced on their way out.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use tempfile::SpooledTempFile;

use super::table::push_cigar;
use super::text::{printable, push_number};
use super::writer::Entry;
use super::{Error, names};
use crate::alignment::Alignment;
use crate::input::{Kind, Pattern, Record};
use crate::message::Note;
use crate::search::{Hit, Strand};
use crate::{Letters, nucleotides};

const IN_MEMORY: usize = 8 << 20;

/// A shorter record is hashed sooner than its digest is looked up.
const LONG_RECORD: usize = 1 << 10;

/// The most letters that a reference may have.
pub(super) const MAX_LENGTH: usize = i32::MAX as usize;

/// The flags of the two strands. Bit 16 marks the reverse one, and bit 256 a secondary alignment.
const PRIMARY: [&str; 2] = ["0", "16"];
const SECONDARY: [&str; 2] = ["256", "272"];

pub(super) struct Sam {
    lines: BufWriter<SpooledTempFile>,
    /// The bytes in `lines`.
    size: u64,
    /// The name of each pattern's read.
    pub reads: Arc<[String]>,
    /// By their names in the output.
    references: HashMap<String, Reference>,
    /// The digest of each long record with a hit, by its file and index. It is worked out once, in any order of hits.
    digests: HashMap<String, HashMap<usize, u64>>,
    /// For each pattern with a hit, the first line that has the lowest distance.
    primaries: Vec<Option<Primary>>,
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

#[derive(Clone, Copy)]
struct Primary {
    distance: usize,
    /// Where its flag is among the lines.
    offset: u64,
    strand: Strand,
}

impl Sam {
    pub(super) fn new(patterns: &[Pattern]) -> Self {
        let (reads, renamed_read) = names::read_names(patterns);
        Self {
            lines: BufWriter::with_capacity(64 << 10, SpooledTempFile::new(IN_MEMORY)),
            size: 0,
            reads: reads.into(),
            references: HashMap::new(),
            digests: HashMap::new(),
            primaries: vec![None; patterns.len()],
            renamed_read,
            renamed_record: None,
            left_out: None,
        }
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = &Note> {
        self.renamed_read.iter().chain(&self.renamed_record)
    }

    /// Makes a record a reference called `name`, or says why it cannot be one.
    fn declare(&mut self, file: &str, record: Record<'_>, name: &str) -> Result<&mut Reference, Error> {
        let (id, length) = (|| record.id().into(), record.letters().len());
        if record.kind() != Kind::Sequence {
            return Err(Error::NotSequences { file: file.into() });
        } else if !(1..=MAX_LENGTH).contains(&length) {
            return Err(Error::ReferenceLength { file: file.into(), id: id(), length });
        }
        let (rank, digest) = (self.references.len(), self.digest(file, record));
        let reference =
            self.references.entry(name.into()).or_insert(Reference { rank, length, digest, circular: false });
        if (reference.length, reference.digest) != (length, digest) {
            return Err(Error::SharedId { file: file.into(), id: id() });
        }
        Ok(reference)
    }

    fn digest(&mut self, file: &str, record: Record<'_>) -> u64 {
        let compute = || match record.letters() {
            Letters::Narrow(bytes) => FxBuildHasher.hash_one(bytes),
            Letters::Wide(characters) => FxBuildHasher.hash_one(characters),
        };
        if record.letters().len() < LONG_RECORD {
            return compute();
        }
        *self.digests.entry(file.into()).or_default().entry(record.index()).or_insert_with(compute)
    }

    /// Takes one or more hits in a record, each with the place of its [`line()`] in `text`. The lines are consecutive.
    pub(super) fn add(
        &mut self,
        file: &str,
        record: Record<'_>,
        hits: &[(Hit, Range<usize>)],
        text: &str,
    ) -> Result<(), Error> {
        let id = record.id();
        let name = names::sam_id(&id);
        match self.declare(file, record, &name) {
            Ok(reference) => reference.circular |= hits.iter().any(|(hit, _)| hit.end > reference.length),
            Err(reason) => {
                self.left_out.get_or_insert(reason);
                return Ok(());
            }
        }
        if self.renamed_record.is_none() {
            self.renamed_record = names::renaming(&id, &name);
        }
        let lines = hits[0].1.start..hits[hits.len() - 1].1.end;
        for &(Hit { pattern, distance, strand, .. }, ref line) in hits {
            if self.primaries[pattern].is_none_or(|primary| distance < primary.distance) {
                let offset = self.size + (line.start - lines.start + self.reads[pattern].len() + 1) as u64;
                self.primaries[pattern] = Some(Primary { distance, offset, strand });
            }
        }
        self.size += lines.len() as u64;
        self.lines.write_all(text[lines].as_bytes()).map_err(Error::Temporary)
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

        let mut primaries = Vec::from_iter(self.primaries.into_iter().flatten());
        primaries.sort_unstable_by_key(|primary| primary.offset);
        let mut lines = self.lines.into_inner().map_err(|error| Error::Temporary(error.into_error()))?;
        lines.rewind().map_err(Error::Temporary)?;
        let (mut lines, mut done) = (BufReader::with_capacity(128 << 10, lines), 0);
        for Primary { offset, strand, .. } in primaries {
            let secondary = SECONDARY[strand as usize].len() as u64;
            copy(&mut lines, offset - done, &mut out)?;
            copy(&mut lines, secondary, &mut io::sink())?;
            out.write_all(PRIMARY[strand as usize].as_bytes()).map_err(Error::Output)?;
            done = offset + secondary;
        }
        copy(&mut lines, self.size - done, &mut out)?;
        out.flush().map_err(Error::Output)?;
        self.left_out.map_or(Ok(()), Err)
    }
}

/// As [`io::copy`], for `count` bytes, and telling which side failed.
fn copy(lines: &mut impl BufRead, count: u64, out: &mut impl Write) -> Result<(), Error> {
    let mut lines = io::Read::take(lines, count);
    while let bytes @ [_, ..] = lines.fill_buf().map_err(Error::Temporary)? {
        let copied = out.write_all(bytes).map(|()| bytes.len()).map_err(Error::Output)?;
        lines.consume(copied);
    }
    if lines.limit() == 0 { Ok(()) } else { Err(Error::Temporary(io::ErrorKind::UnexpectedEof.into())) }
}

/// Adds the line of a hit, as a secondary alignment.
pub(super) fn line(out: &mut String, read: &str, reference: &str, entry: &Entry<'_>, alignment: &Alignment) {
    for field in [read, SECONDARY[entry.hit.strand as usize], reference] {
        out.push_str(field);
        out.push('\t');
    }
    push_number(out, entry.hit.start + 1);
    out.push_str("\t255\t");
    push_cigar(out, alignment);
    out.push_str("\t*\t0\t0\t");
    push_read(out, entry.pattern());
    out.push_str("\t*\tNM:i:");
    push_number(out, entry.hit.distance);
    out.push('\n');
}

/// BAM has no code for inosine, so it becomes N, like a letter that SAM cannot hold.
fn push_read(line: &mut String, pattern: Letters) {
    let stays = |byte: u8| byte.is_ascii_alphabetic() && char::from(byte) != nucleotides::INOSINE;
    if let Some(read) = printable(pattern).filter(|read| read.bytes().all(stays)) {
        return line.push_str(read);
    }
    let has_inosine = pattern.iter().any(|letter| letter == nucleotides::INOSINE)
        && nucleotides::is_nucleotide_pattern(&pattern.to_string(), true);
    let letters = pattern.iter().map(|letter| if has_inosine { nucleotides::as_code(letter) } else { letter });
    line.extend(letters.map(|letter| if letter.is_ascii_alphabetic() { letter } else { 'N' }));
}
