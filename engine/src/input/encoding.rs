//! Byte-order marks, UTF-16 and line ends.

use std::io::{self, BufRead, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use fearless_simd::{Level, dispatch, prelude::*, u8x64};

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
        let (from, to) = match std::mem::take(&mut self.after_cr) && bytes[0] == b'\n' {
            true => (1, 0),
            false => match memchr::memchr(b'\r', bytes) {
                Some(first) => (first, first),
                None => return Ok(bytes.len()),
            },
        };
        let lone_cr = if self.lone_cr_ends_line { b'\n' } else { b'\r' };
        let (from, mut to) = dispatch!(Level::new(), simd => rewrite_blocks(simd, bytes, from, to, lone_cr));
        for from in from..bytes.len() {
            if bytes[from] != b'\r' {
                (bytes[to], to) = (bytes[from], to + 1);
                continue;
            }
            let next = match bytes.get(from + 1) {
                Some(&next) => Some(next),
                // On a tape, an LF that came after its record had been cut off would go to the next one.
                None if self.lone_cr_ends_line && self.tape.is_none() => {
                    self.after_cr = true;
                    None
                }
                None => self.source.peek()?,
            };
            if next != Some(b'\n') {
                (bytes[to], to) = (lone_cr, to + 1);
            }
        }
        Ok(to)
    }

    /// Reads into `buffer` from `start` on, and returns the count. A caller that passes over the bytes anyway can save
    /// a pass here: `without_cr` is shown the buffer as far as it is filled, and gives a length up to which it has no CR.
    pub(super) fn read_after(
        &mut self,
        buffer: &mut [u8],
        start: usize,
        mut without_cr: impl FnMut(&[u8]) -> usize,
    ) -> io::Result<usize> {
        loop {
            let end = start + self.source.read(&mut buffer[start..])?;
            if end == start {
                return Ok(0);
            }
            if let Some(tape) = &mut self.tape {
                tape.record(&buffer[start..end])?;
            }
            let unchanged = if self.after_cr { start } else { without_cr(&buffer[..end]).max(start) };
            let kept = unchanged - start + self.rewrite(&mut buffer[unchanged..end])?;
            if let Some(tape) = &mut self.tape {
                tape.pass_on(kept);
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

/// Moves whole blocks from `from` down to `to` without each CR that comes before an LF, and with `lone_cr` for any
/// other. Returns how far the two have come.
#[inline(always)]
fn rewrite_blocks<S: Simd>(simd: S, bytes: &mut [u8], mut from: usize, mut to: usize, lone_cr: u8) -> (usize, usize) {
    while let Some(block) = bytes.get(from..from + 65) {
        let (block, next) = (u8x64::from_slice(simd, &block[..64]), u8x64::from_slice(simd, &block[1..]));
        let is_cr = block.simd_eq(b'\r');
        let is_kept = !(is_cr & next.simd_eq(b'\n'));
        is_cr.select(u8x64::splat(simd, lone_cr), block).compress(is_kept).store_slice(&mut bytes[to..to + 64]);
        (from, to) = (from + 64, to + is_kept.to_bitmask().count_ones() as usize);
    }
    (from, to)
}

impl Read for LineEnds {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.read_after(out, 0, |_| 0)
    }
}
