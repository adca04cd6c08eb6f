//! SAM, with each pattern as a read and each record that has a hit as a reference.
//!
//! The header names the references and comes first, and a read's best alignment is its primary one. Neither is known
//! before the search ends, so the lines wait in memory or, past a few megabytes, in a temporary file.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use super::Error;
use super::table::push_cigar;
use super::text::push_number;
use super::writer::Entry;
use crate::alignment::Alignment;
use crate::input::Kind;
use crate::search::Strand;

const IN_MEMORY: usize = 8 << 20;

/// The longest name that a read may have.
const MAX_NAME: usize = 254;

pub(super) struct Sam {
    /// Each line has its strand's sign where the flag will be.
    lines: BufWriter<SpooledTempFile>,
    count: usize,
    line: String,
    references: HashMap<String, Reference>,
    /// For each pattern with a hit, the lowest distance and the first line that has it.
    best: HashMap<usize, (usize, usize), rustc_hash::FxBuildHasher>,
    /// Why some hits have no line. The others are still written, and then this is the error.
    left_out: Option<Error>,
}

struct Reference {
    rank: usize,
    length: usize,
    circular: bool,
}

impl Default for Sam {
    fn default() -> Self {
        let (count, line, references, best, left_out) = Default::default();
        Self {
            lines: BufWriter::with_capacity(64 << 10, SpooledTempFile::new(IN_MEMORY)),
            count,
            line,
            references,
            best,
            left_out,
        }
    }
}

impl Sam {
    pub(super) fn add(&mut self, entry: &Entry<'_>, alignment: &Alignment) -> Result<(), Error> {
        if entry.record.kind() != Kind::Sequence {
            self.left_out.get_or_insert_with(|| Error::NotSequences { file: entry.file.into() });
            return Ok(());
        }
        let (hit, line, length) = (entry.hit, &mut self.line, entry.record.letters().len());
        line.clear();
        let in_name = |letter: char| if letter.is_ascii_graphic() && letter != '@' { letter } else { '_' };
        line.extend(entry.name.chars().take(MAX_NAME).map(in_name));
        line.extend(['\t', hit.strand.symbol(), '\t']);

        let id = entry.record.id();
        let id = super::escape(&id);
        let rank = self.references.len();
        let reference = match self.references.get_mut(&*id) {
            Some(reference) => reference,
            None => self.references.entry(id.to_string()).or_insert(Reference { rank, length, circular: false }),
        };
        if reference.length != length {
            self.left_out.get_or_insert_with(|| Error::SharedId { file: entry.file.into(), id: id.into_owned() });
            return Ok(());
        }
        reference.circular |= hit.end > length;
        line.extend([&*id, "\t"]);

        push_number(line, hit.start + 1);
        line.push_str("\t255\t");
        push_cigar(line, alignment);
        line.push_str("\t*\t0\t0\t");
        line.extend(entry.pattern.iter().map(|letter| if letter.is_ascii_alphabetic() { letter } else { 'N' }));
        line.push_str("\t*\tNM:i:");
        push_number(line, hit.distance);
        line.push('\n');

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
