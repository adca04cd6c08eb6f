//! Which format a file is in, from its first lines.
//!
//! A verdict is given as soon as the lines so far settle it, so a live log is not held up. It never depends on how
//! the bytes were cut into reads: until the lines settle it, there is no verdict.

use std::ops::Range;

use super::source::Source;
use super::{Format, Problem};
use crate::message::Cause;
use crate::nucleotides;

/// No more than this is looked at.
pub(super) const HEAD: usize = 64 << 10;

/// A run of letters this long is not a word.
pub(super) const LONG_WORD: usize = 20;

/// Nobody wraps a sequence to fewer columns.
const NARROWEST_WRAP: usize = 40;

const TAR_MARK: Range<usize> = 257..263;

const FROM_BAM: &str = "convert with `samtools fasta`";
const FROM_2BIT: &str = "convert with `twoBitToFa`";
const UNPACK: &str = "unpack the archive first";
const AS_TEXT: &str = "save the content as plain text or FASTA";

const REFUSED: &[(&[u8], &str, &str)] = &[
    (b"BAM\x01", "BAM", FROM_BAM),
    (b"CRAM\x02", "CRAM", FROM_BAM),
    (b"CRAM\x03", "CRAM", FROM_BAM),
    (b"CRAM\x04", "CRAM", FROM_BAM),
    (b"BCF\x02", "BCF", "convert with `bcftools view`"),
    (b"\x43\x27\x41\x1a", "2bit", FROM_2BIT),
    (b"\x1a\x41\x27\x43", "2bit", FROM_2BIT),
    (b"NCBI.sra", "SRA", "convert with `fasterq-dump`"),
    (b"PK\x03\x04", "zip", UNPACK),
    (b"PK\x05\x06", "zip", UNPACK),
    (b"7z\xbc\xaf", "7z", UNPACK),
    (b"Rar!\x1a", "RAR", UNPACK),
    (b"\x04\x22\x4d\x18", "LZ4", "decompress with `lz4 -d`"),
    (b"\x5d\0\0", "LZMA", "decompress with `xz -d`"),
    (b"LZIP\x01", "lzip", "decompress with `lzip -d`"),
    (b"\x1f\x9d", "compress (.Z)", "decompress with `gzip -d`"),
    (b"ABIF\0", "AB1 trace", AS_TEXT),
    (b"\t\0\0\0\x0eSnapGene", "SnapGene", AS_TEXT),
    (b"%PDF-", "PDF", AS_TEXT),
    (b"{\\rtf1", "RTF", AS_TEXT),
    (b"\xd0\xcf\x11\xe0", "Word and Excel", AS_TEXT),
];

/// Fails on a binary format that would otherwise be searched as text, and give no hit.
pub(super) fn refuse_binary(source: &mut Source) -> Result<(), Problem> {
    for &(magic, format, advice) in REFUSED {
        if source.starts_with(magic)? {
            return Err(Problem::Unsupported { format, advice });
        }
    }
    // A tar file's mark comes after its first name and mode, which have no line end to hold up.
    let is_one_line = |head: &[u8]| !head[..head.len().min(TAR_MARK.end)].contains(&b'\n');
    while source.data().len() < TAR_MARK.end && is_one_line(source.data()) && source.fill()? {}
    if matches!(source.data().get(TAR_MARK), Some(b"ustar\0" | b"ustar "))
        && is_one_line(source.data())
        && source.data()[..100].contains(&0)
    {
        return Err(Problem::Unsupported { format: "tar", advice: UNPACK });
    }
    Ok(())
}

/// The reading to take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Sure(Format),
    /// Another reading is plausible, so the user is told.
    Guess(Format, Cause),
    Embl,
}

const TEXT: Verdict = Verdict::Sure(Format::Lines);
const FASTA: Verdict = Verdict::Sure(Format::Fasta);
const BARE_SEQUENCE: Verdict = Verdict::Guess(Format::Fasta, Cause::BareBasesAsSequence);
const BARE_LINES: Verdict = Verdict::Guess(Format::Lines, Cause::BareBasesAsLines);
const SHORT_PROTEINS: Verdict = Verdict::Guess(Format::Fasta, Cause::ShortProteins);
const NOT_FASTA: Verdict = Verdict::Guess(Format::Lines, Cause::NotQuiteFasta);
const BINARY: Verdict = Verdict::Guess(Format::Lines, Cause::BinaryData);

/// The verdict on a file that begins with `head`, or `None` if more must be read. There is always one if `head` is
/// the whole file or has [`HEAD`] bytes.
pub(super) fn detect(head: &[u8], ended: bool) -> Option<Verdict> {
    let full = ended || head.len() >= HEAD;
    let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let head = &head[..head.len().min(HEAD)];
    let head = if full { head } else { &head[..head.iter().rposition(is_end)?] };
    let all = head.split(is_end).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let mut lines = all.filter(|line| !matches!(line[0], b';' | b'#'));
    let Some(first) = lines.next() else { return full.then_some(TEXT) };
    match first {
        [b'>', ..] => after_header(first, lines, full),
        [b'@', ..] => after_read_name(&first[1..], lines, full),
        _ if is_locus(first) || first.ends_with(b"Genetic Sequence Data Bank") => Some(Verdict::Sure(Format::Genbank)),
        _ if first.starts_with(b"ID   ") && (first.ends_with(b" BP.") || first.ends_with(b" AA.")) => {
            Some(Verdict::Embl)
        }
        _ if is_bare(first) => without_header(first, lines, full),
        // The reading is the same either way, so this alone may depend on how much has arrived.
        _ if is_binary(head) => Some(BINARY),
        _ => Some(TEXT),
    }
}

/// What a line looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Bases,
    /// Letters that are too many, or too regular, to be words.
    Residues,
    /// One short word, which may also be a peptide.
    Word,
    Prose,
}

pub(super) fn letters(line: &[u8]) -> usize {
    line.iter().filter(|byte| byte.is_ascii_alphabetic()).count()
}

/// The ASCII words of a line, with any kind of space between them.
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|byte| byte.is_ascii_whitespace() || !byte.is_ascii()).filter(|word| !word.is_empty())
}

/// One random byte in ten is a control code that text does not use.
fn is_binary(head: &[u8]) -> bool {
    let head = &head[..head.len().min(4096)];
    head.iter().filter(|byte| matches!(byte, 0..=6 | 14..=26 | 28..=31)).count() > 4 + head.len() / 20
}

pub(super) fn shape(line: &[u8]) -> Shape {
    let is_residue = |&byte: &u8| nucleotides::is_sequence_letter(byte.into());
    // Sequences copied from a web page come numbered and in blocks.
    let blocks = || words(line).filter(|word| !word.iter().all(u8::is_ascii_digit));
    let symbols: Vec<u8> = blocks().flatten().map(u8::to_ascii_uppercase).collect();
    let bases = nucleotides::count_plain(&symbols);
    let gaps = symbols.iter().filter(|&&symbol| nucleotides::is_gap(symbol.into())).count();
    let foreign = line.iter().filter(|byte| !byte.is_ascii()).count();
    let count = blocks().count();
    let in_tens = count > 1 && blocks().take(count - 1).all(|block| block.len() == 10);
    if bases > foreign && 10 * bases >= 9 * (symbols.len() - gaps) && (bases >= gaps || bases >= 4) {
        Shape::Bases
    } else if foreign > 0 || !symbols.iter().all(is_residue) || (count != 1 && !in_tens) {
        Shape::Prose
    } else if letters(line) >= LONG_WORD
        || in_tens
        || (symbols.iter().all(|&symbol| nucleotides::is_record_letter(symbol.into())) && 2 * bases > symbols.len())
    {
        Shape::Residues
    } else {
        Shape::Word
    }
}

/// Without a header to vouch for it, one stray letter makes a short line prose, such as `got GATTACA`.
fn is_bare(line: &[u8]) -> bool {
    let is_stray =
        |byte: &u8| byte.is_ascii_alphabetic() && !nucleotides::is_record_letter(byte.to_ascii_uppercase().into());
    let enough = if line.iter().any(is_stray) { NARROWEST_WRAP } else { LONG_WORD / 2 };
    shape(line) == Shape::Bases && letters(line) >= enough
}

pub(super) fn is_locus(line: &[u8]) -> bool {
    let mut words = words(line);
    words.next() == Some(b"LOCUS")
        && (line.starts_with(b"LOCUS       ") || words.any(|word| matches!(word, b"bp" | b"aa")))
}

/// FASTA, or a log that starts with a prompt or a quotation.
fn after_header<'a>(first: &[u8], lines: impl Iterator<Item = &'a [u8]>, full: bool) -> Option<Verdict> {
    let is_prompt = |line: &[u8]| matches!(line, [_] | [_, b' ' | b'>', ..]);
    let (mut prompts, mut words, mut capitals, mut bases) = (usize::from(is_prompt(first)), 0, true, 0);
    let mut residues = 0;
    for line in lines {
        if line[0] == b'>' {
            prompts += usize::from(is_prompt(line));
            if (words == 0 && bases > 0) || (residues > 0 && prompts == 0) {
                return Some(FASTA);
            } else if words + residues == 0 && prompts > 2 {
                return Some(TEXT);
            }
            continue;
        }
        // A file that lacks its last line end may have been joined to the next.
        let front = &line[..memchr::memchr(b'>', line).unwrap_or(line.len())];
        let line = if letters(front) >= LONG_WORD / 2 && shape(front) == Shape::Bases { front } else { line };
        match shape(line) {
            Shape::Bases if letters(line) < LONG_WORD / 2 => bases += 1,
            // One long word may still be a command's output.
            Shape::Residues if residues < 2 => residues += 1,
            Shape::Bases | Shape::Residues => return Some(FASTA),
            Shape::Word => {
                words += 1;
                capitals &= !line.iter().any(u8::is_ascii_lowercase);
            }
            Shape::Prose if prompts > 0 && bases + residues == 0 && letters(line) < NARROWEST_WRAP => {
                return Some(TEXT);
            }
            Shape::Prose => return Some(NOT_FASTA),
        }
    }
    full.then_some(match (words, bases) {
        _ if residues > 0 => FASTA,
        (0, 0) if prompts > 0 || first.contains(&b' ') => NOT_FASTA,
        (0, _) => FASTA,
        _ if capitals || bases > words => SHORT_PROTEINS,
        _ => NOT_FASTA,
    })
}

/// FASTQ has a sequence and then a `+` line. A file that ends before that is a truncated one if it has bases.
fn after_read_name<'a>(name: &[u8], lines: impl Iterator<Item = &'a [u8]>, full: bool) -> Option<Verdict> {
    let fastq = Verdict::Sure(Format::Fastq);
    let (mut seen, mut bases) = (0, 0);
    for line in lines {
        if line == b"+" || (line[0] == b'+' && seen > 0 && (bases > 0 || name.starts_with(&line[1..]))) {
            return Some(fastq);
        }
        match shape(line) {
            Shape::Bases if letters(line) >= LONG_WORD => return Some(fastq),
            Shape::Bases => bases += 1,
            Shape::Residues => {}
            Shape::Word if seen == 0 => {}
            Shape::Word | Shape::Prose => return Some(TEXT),
        }
        seen += 1;
    }
    full.then_some(if bases > 0 { fastq } else { TEXT })
}

/// One wrapped sequence, a list of short ones, or a log that happens to start with bases.
fn without_header<'a>(first: &[u8], lines: impl Iterator<Item = &'a [u8]>, full: bool) -> Option<Verdict> {
    for (seen, line) in lines.enumerate() {
        if line[0] == b'>' || seen == 3 {
            return Some(BARE_SEQUENCE);
        } else if shape(line) == Shape::Prose || letters(first) < NARROWEST_WRAP {
            return Some(BARE_LINES);
        }
    }
    full.then_some(BARE_SEQUENCE)
}
