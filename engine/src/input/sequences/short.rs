//! A shortcut for runs of plain short records, where the general parsers' cost for each record outweighs its letters.
//!
//! It takes a record only if all of it is in the buffer and it is in the usual form: a header that starts with its
//! id, lines of letters other than U, and for FASTQ one line of qualities. It leaves any other to those parsers.

use std::io::BufRead;

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::{Format, Problem, Sequences, memory};

const BLOCK: usize = 64;

/// Past this many letters the general parsers are as fast.
const LONGEST: usize = 2048;

impl Sequences {
    /// Adds the records that are next in the buffer, for as long as they are plain.
    pub(super) fn short_records(&mut self) -> Result<(), Problem> {
        let tape_position = self.tape_position();
        let Self { source, letters, ends, ids, spans, format, .. } = self;
        let mark = match format {
            Format::Fasta => b'>',
            Format::Fastq => b'@',
            _ => return Ok(()),
        };
        let (data, mut done) = (source.data(), 0);
        if data.len() < BLOCK {
            return Ok(());
        }
        memory::reserve(letters, data.len() + BLOCK)?;
        dispatch!(Level::new(), simd => {
            while let Some((id, length)) = record(simd, &data[done..], mark, letters) {
                ends.push(letters.len());
                letters.push(b'\n');
                ids.bytes.extend_from_slice(id);
                ids.ends.push(ids.bytes.len());
                if let Some(start) = tape_position {
                    spans.push(start + done..start + done + length);
                }
                done += length;
            }
        });
        letters.truncate(ends.last().map_or(0, |end| end + 1));
        source.consume(done);
        Ok(())
    }
}

/// The id and the size of the record at the start of `data`. Its letters are appended, even if it is then refused.
#[inline(always)]
fn record<'a, S: Simd>(simd: S, data: &'a [u8], mark: u8, letters: &mut Vec<u8>) -> Option<(&'a [u8], usize)> {
    let id_end = find(simd, data, 0, false)?;
    if data[0] != mark || id_end == 1 || !matches!(data[id_end], b'\n' | b' ' | b'\t') {
        return None;
    }
    let (start, mut at) = (letters.len(), find(simd, data, 0, true)? + 1);
    let next = loop {
        let upper = u8x64::from_slice(simd, data.get(at..at + BLOCK)?) & 0xdf;
        let plain = (upper - b'A').simd_lt(26) & !upper.simd_eq(b'U');
        let run = plain.to_bitmask().trailing_ones() as usize;
        letters.extend_from_slice(upper.as_slice());
        letters.truncate(letters.len() - BLOCK + run);
        at += run;
        if run < BLOCK {
            let &[b'\n', next] = data.get(at..at + 2)? else { return None };
            at += 1;
            if !next.is_ascii_alphabetic() {
                break next;
            }
        }
        if letters.len() - start > LONGEST {
            return None;
        }
    };
    match (mark, next) {
        (b'>', b'>') => Some((&data[1..id_end], at)),
        (b'@', b'+') => {
            let qualities = if data.get(at + 1) == Some(&b'\n') { at + 2 } else { find(simd, data, at, true)? + 1 };
            let end = find(simd, data, qualities, false)?;
            (data[end] == b'\n' && end - qualities == letters.len() - start).then_some((&data[1..id_end], end + 1))
        }
        _ => None,
    }
}

/// The first line end from `at` on, or else the first space or control character, if it is in a whole block.
#[inline(always)]
fn find<S: Simd>(simd: S, data: &[u8], mut at: usize, line_end: bool) -> Option<usize> {
    loop {
        let block = u8x64::from_slice(simd, data.get(at..at + BLOCK)?);
        match if line_end { block.simd_eq(b'\n') } else { block.simd_le(b' ') }.to_bitmask() {
            0 => at += BLOCK,
            found => return Some(at + found.trailing_zeros() as usize),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, Cursor, Read};

    use rand::RngExt;

    use crate::input::{Format, Reader};
    use crate::testing;

    /// Gives too little at a time for the shortcut to see a whole block.
    struct Trickle(Cursor<Vec<u8>>);

    impl Read for Trickle {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            self.0.by_ref().take(3).read(out)
        }
    }

    fn records(mut reader: Reader) -> Vec<String> {
        let mut all = Vec::new();
        loop {
            match reader.next_batch() {
                Ok(Some(batch)) => {
                    all.extend(batch.records().map(|record| format!("{} {}", record.id(), record.letters())))
                }
                end => return [all, vec![format!("{:?}", end.err().map(|error| error.to_string()))]].concat(),
            }
        }
    }

    #[test]
    fn the_shortcut_reads_what_the_general_parsers_do() {
        let mut rng = testing::rng(1);
        for format in [Format::Fasta, Format::Fastq].repeat(300) {
            let mut bytes = Vec::new();
            for _ in 0..8 {
                let [id, note, length] = [80, 80, 140].map(|most| rng.random_range(0..most));
                let header =
                    [testing::random(&mut rng, b"r1:>@", id), testing::random(&mut rng, b" \tx", note)].concat();
                let (letters, qualities) =
                    (testing::random(&mut rng, b"ACGTacgtN", length), testing::random(&mut rng, b"I@+#", length));
                let lines = letters.chunks([60, 64, 200][id % 3]).collect::<Vec<_>>().join(&b'\n');
                bytes.extend(match format {
                    Format::Fasta => [b">", &header[..], b"\n", &lines, b"\n"].concat(),
                    _ => [b"@", &header[..], b"\n", &lines, b"\n+\n", &qualities, b"\n"].concat(),
                });
            }
            for odd in testing::random(&mut rng, b"uU-1 \t\n\r;>@+\x0c\xe1", 2) {
                let at = rng.random_range(9..bytes.len());
                bytes[at] = odd;
            }
            let slow = Reader::new("t", Trickle(Cursor::new(bytes.clone())), format).unwrap();
            assert_eq!(records(Reader::new("t", Cursor::new(bytes), format).unwrap()), records(slow));
        }
    }
}
