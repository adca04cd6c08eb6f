//! FASTQ: an `@` header, letters, a `+` line, and as many qualities as letters. Either part may be wrapped.

use std::io::BufRead;

use super::{Problem, Sequences};

impl Sequences {
    /// Reads one record, and returns false if there is none.
    pub(super) fn fastq(&mut self) -> Result<bool, Problem> {
        match self.skip_to_content()? {
            None => return Ok(false),
            Some(b'@') => self.header()?,
            Some(_) => return Err(Problem::Malformed("a FASTQ read must start with `@`".into())),
        }
        loop {
            match self.letters_until_other()? {
                None => return Err(Problem::Truncated("the read has no `+` line".into())),
                Some(b'@') => return Err(Problem::Malformed("the read has no `+` line".into())),
                Some(b'+') => break,
                Some(byte) => self.other(byte)?,
            }
        }
        self.source.line()?;
        self.skip_qualities(self.open_len())?;
        Ok(true)
    }

    /// A line of qualities can start with `@`, so only their number tells where the read ends.
    fn skip_qualities(&mut self, letters: usize) -> Result<(), Problem> {
        let data = self.source.data();
        if data.get(letters) == Some(&b'\n') && memchr::memchr3(b'\n', b' ', b'\t', &data[..letters]).is_none() {
            self.source.consume(letters + 1);
            return Ok(());
        }
        let (mut qualities, mut line_ended) = (0, true);
        while qualities < letters || (!line_ended && qualities == letters) {
            let data = self.source.fill_buf()?;
            if data.is_empty() && qualities < letters {
                return Err(Problem::Truncated(format!("the read has {letters} letters and {qualities} qualities")));
            } else if data.is_empty() {
                break;
            }
            let end = memchr::memchr(b'\n', data);
            let length = end.map_or(data.len(), |end| end + 1);
            qualities += data[..length].iter().filter(|byte| !matches!(byte, b'\n' | b' ' | b'\t')).count();
            line_ended = end.is_some();
            self.source.consume(length);
        }
        if qualities > letters {
            return Err(Problem::Malformed(format!("the read has {letters} letters and another number of qualities")));
        }
        Ok(())
    }
}
