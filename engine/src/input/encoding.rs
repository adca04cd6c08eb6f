//! Byte-order marks, UTF-16 and line ends.

use std::io::{self, BufRead, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Problem;
use super::file::SharedFile;
use super::source::Source;
use super::tape::Tape;
use super::unicode::BOM;

/// Turns UTF-16 into UTF-8 and drops a byte-order mark.
pub(super) fn decode(mut source: Source) -> Result<Source, Problem> {
    if source.starts_with(b"\xff\xfe\0\0")? || source.starts_with(b"\0\0\xfe\xff")? {
        return Err(Problem::Unsupported { format: "UTF-32", advice: "convert with `iconv -f utf-32 -t utf-8`" });
    }
    if let Some(encoding) = utf16(&mut source)? {
        let mut builder = DecodeReaderBytesBuilder::new();
        source = Source::new(builder.encoding(Some(encoding)).build(Pairs { source, odd: false }));
    }
    while source.starts_with(BOM)? {
        source.consume(BOM.len());
    }
    Ok(source)
}

fn utf16(source: &mut Source) -> io::Result<Option<&'static Encoding>> {
    if source.starts_with(b"\xff\xfe")? {
        return Ok(Some(UTF_16LE));
    }
    if source.starts_with(b"\xfe\xff")? {
        return Ok(Some(UTF_16BE));
    }
    // Without a mark, UTF-16 shows as a zero in every other byte. A complete line of anything else is not held up.
    let open = |head: &[u8]| head.len() < 8 && (head.len() < 2 || head[..2].contains(&0));
    while open(source.data()) && source.fill()? {}
    let pairs = source.data().as_chunks::<2>().0;
    let zeros_at =
        |side: usize| pairs.len() >= 2 && pairs.iter().take(4).all(|pair| pair[side] == 0 && pair[1 - side] != 0);
    Ok([(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| zeros_at(side)).map(|(_, encoding)| encoding))
}

/// Fails if the stream ends in the middle of a 16-bit unit, which the decoder would pass over.
struct Pairs {
    source: Source,
    odd: bool,
}

impl Read for Pairs {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(out)?;
        if count == 0 && self.odd && !out.is_empty() {
            return Err(Problem::Truncated("it ends in the middle of a UTF-16 character".into()).into());
        }
        self.odd ^= count % 2 == 1;
        Ok(count)
    }
}

/// Turns CR LF into LF, and a CR on its own too if it ends lines in this file.
pub(super) struct LineEnds {
    source: Source,
    lone_cr_ends_line: bool,
    /// The last read ended with a CR, which was passed on as a line end.
    after_cr: bool,
    /// Present if records are kept as they were written.
    pub tape: Option<Tape>,
}

impl LineEnds {
    pub(super) fn new(source: Source, lone_cr_ends_line: bool) -> Self {
        Self { source, lone_cr_ends_line, after_cr: false, tape: None }
    }

    /// The file, if it is plain, all that has been read from it has been passed on, and the rest need not be taped.
    pub(super) fn drained_file(&self) -> Option<&SharedFile> {
        self.source.file.as_deref().filter(|_| self.source.data().is_empty() && self.tape.is_none())
    }

    /// Rewrites `bytes` in place and returns how many are left.
    fn rewrite(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let mut from = usize::from(std::mem::take(&mut self.after_cr) && bytes[0] == b'\n');
        let mut to = 0;
        loop {
            let run = memchr::memchr(b'\r', &bytes[from..]).unwrap_or(bytes.len() - from);
            if from > to {
                bytes.copy_within(from..from + run, to);
            }
            (from, to) = (from + run + 1, to + run);
            if from > bytes.len() {
                return Ok(to);
            }
            let next = match bytes.get(from) {
                Some(&next) => Some(next),
                // On a tape, an LF that came after its record had been cut off would go to the next one.
                None if self.lone_cr_ends_line && self.tape.is_none() => {
                    self.after_cr = true;
                    None
                }
                None => self.source.peek()?,
            };
            if next != Some(b'\n') {
                bytes[to] = if self.lone_cr_ends_line { b'\n' } else { b'\r' };
                to += 1;
            }
        }
    }
}

impl Read for LineEnds {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.source.read(out)?;
            if count == 0 {
                return Ok(0);
            }
            if let Some(tape) = &mut self.tape {
                tape.record(&out[..count])?;
            }
            let kept = self.rewrite(&mut out[..count])?;
            if let Some(tape) = &mut self.tape {
                tape.pass_on(kept);
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
