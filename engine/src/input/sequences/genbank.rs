//! GenBank and GenPept: `LOCUS`, annotation, `ORIGIN`, numbered lines of letters, `//`.

use super::{Problem, Sequences, unicode};
use crate::input::detect::words;
use crate::message::Cause;

const NO_END: &str = "the entry does not end with `//`";

/// The number before the unit on a `LOCUS` line.
fn declared_length(line: &[u8]) -> Option<usize> {
    let (number, _) = words(line).zip(words(line).skip(1)).find(|(_, unit)| matches!(*unit, b"bp" | b"aa"))?;
    str::from_utf8(number).ok()?.parse().ok()
}

impl Sequences {
    /// Reads one record, and returns false if there is none.
    pub(super) fn genbank(&mut self) -> Result<bool, Problem> {
        let mut skipped_text = false;
        // The files of a GenBank release begin with a title page.
        let declared = loop {
            if self.skip_to_content()?.is_none() {
                return if skipped_text {
                    Err(Problem::Truncated("no `LOCUS` line follows".into()))
                } else {
                    Ok(false)
                };
            }
            let line = self.source.line()?.unwrap_or_default();
            match words(line).next() {
                Some(b"LOCUS") => {
                    self.id.extend_from_slice(words(line).nth(1).unwrap_or_default());
                    break declared_length(line);
                }
                Some(b"ORIGIN") => return Err(Problem::Malformed("the entry has no `LOCUS` line".into())),
                Some(b"//") => {}
                _ => skipped_text = true,
            }
        };
        if !self.skip_annotation()? {
            self.note(Cause::GenbankWithoutSequence);
            return Ok(true);
        }
        loop {
            match self.letters_until_other()? {
                None => return Err(Problem::Truncated(NO_END.into())),
                Some(b'/') => break,
                Some(byte) => self.other(byte)?,
            }
        }
        if !self.source.line()?.is_some_and(|line| line.starts_with(b"//")) {
            return Err(Problem::Malformed(NO_END.into()));
        }
        if declared.is_some_and(|length| length != self.open_len()) {
            self.note(Cause::GenbankLengthDiffers);
        }
        Ok(true)
    }

    /// Reads up to and including `ORIGIN`, and returns false if the entry ends without one.
    fn skip_annotation(&mut self) -> Result<bool, Problem> {
        loop {
            let line = self.source.line()?.ok_or_else(|| Problem::Truncated(NO_END.into()))?;
            let line = line.strip_prefix(unicode::BOM).unwrap_or(line);
            if line.starts_with(b"ORIGIN") || line.starts_with(b"//") {
                return Ok(line[0] == b'O');
            } else if line.starts_with(b"LOCUS ") {
                return Err(Problem::Malformed(NO_END.into()));
            } else if line.starts_with(b"VERSION ")
                && let Some(version) = words(line).nth(1).filter(|word| word[0].is_ascii_alphanumeric())
            {
                // The accession with its version is the id that the same entry has in FASTA.
                self.id.clear();
                self.id.extend_from_slice(version);
            }
        }
    }
}
