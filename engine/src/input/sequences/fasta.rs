//! FASTA: a `>` header, then letters on any number of lines.

use super::{Problem, Sequences};

impl Sequences {
    /// Reads one record, and returns false if there is none. Letters before any header are a record without an id.
    pub(super) fn fasta(&mut self) -> Result<bool, Problem> {
        match self.skip_to_content()? {
            None => return Ok(false),
            Some(b'>') => self.header()?,
            Some(_) => {}
        }
        loop {
            match self.letters_until_other()? {
                // Joining files that lack a final line end puts a header in the middle of a line.
                None | Some(b'>') => return Ok(true),
                Some(b';' | b'#') => _ = self.source.line()?,
                Some(byte) => self.other(byte)?,
            }
        }
    }
}
