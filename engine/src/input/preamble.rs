//! Records that come after other text: under a few title lines, or at the end of a GFF3 file.
//!
//! A log may quote a record too. So the lines above the first record must not look like a log's, and nothing but
//! records may follow, as far as the head of the file shows.

use std::io::{self, BufRead, Read, Seek, Write};
use std::time::Duration;

use tempfile::SpooledTempFile;

use super::detect::{self, HEAD, LONG_WORD, Shape, shape};
use super::source::Source;
use super::{Batch, Format, Problem, relay};
use crate::message::Cause;
use crate::nucleotides;

/// The most lines that a title may have, not counting blank ones.
const TITLE_LINES: usize = 20;

/// How long a pipe that starts with what may be a title has to show a record.
const PATIENCE: Duration = Duration::from_millis(300);

/// How many lines of a text are looked through for records that deserve a note.
const WATCHED_LINES: usize = 200;

/// So many bytes of a line tell whether it opens a record.
const LINE_START: usize = 200;

/// Beyond this, the annotation of a GFF3 file that cannot be read twice waits in a temporary file.
const ANNOTATION_IN_MEMORY: usize = 32 << 20;

/// Words that mark a line as a log's.
const LEVELS: [&[u8]; 9] =
    [b"TRACE", b"DEBUG", b"INFO", b"WARN", b"WARNING", b"ERROR", b"FATAL", b"CRITICAL", b"Traceback"];

/// A log line's time of day ends within this many bytes, even after a bracket and a date.
const TIME_STAMP: usize = 22;

/// Records were found, and the text before them has been consumed.
pub(super) struct Skipped {
    pub format: Format,
    /// What to tell the user.
    pub cause: Cause,
}

/// Skips the title or annotation of a file that starts as text, if records follow. Otherwise nothing is consumed.
///
/// A live stream may be a log, so it is waited for only briefly, unless it is GFF3 or a record has begun.
pub(super) fn skip(source: &mut Source, is_live: bool) -> Result<Option<Skipped>, Problem> {
    if is_gff(head_of(source, true)) {
        let has_fasta = skip_annotation(source)?;
        return Ok(has_fasta.then_some(Skipped { format: Format::Fasta, cause: Cause::GffAnnotationSkipped }));
    }
    if is_live && source.data().len() < HEAD {
        let starts_as_log = content_lines(head_of(source, false)).next().is_some_and(is_logged);
        let has_arrived = !starts_as_log && relay::wait_for(source, HEAD, PATIENCE)?;
        if !has_arrived && find_title(head_of(source, false), false).is_none() {
            return Ok(None);
        }
    }
    while source.data().len() < HEAD && source.fill_unless_faulty() {}
    let ended = source.data().len() < HEAD;
    let Some(Title { format, bytes, lines }) = find_title(head_of(source, true), ended) else { return Ok(None) };
    source.consume(bytes);
    Ok(Some(Skipped { format, cause: Cause::TitleSkipped { lines } }))
}

/// For a file whose format was given: skips any words before its first header, and returns what to tell the user.
pub(super) fn skip_in(source: &mut Source, format: Format) -> Result<Option<Cause>, Problem> {
    let mark = match format {
        Format::Fasta => b'>',
        Format::Fastq => b'@',
        _ => return Ok(None),
    };
    let is_title = |line: &[u8]| {
        let front = &line[..memchr::memchr(mark, line).unwrap_or(line.len())];
        front.iter().any(u8::is_ascii_graphic) && matches!(shape(front), Shape::Word | Shape::Prose)
    };
    let mut ended = false;
    let has_title = loop {
        let is_whole = ended || source.data().len() >= HEAD;
        let head = head_of(source, is_whole);
        let first = content_lines(head).find(|line| !is_comment(line));
        match first.map(is_title) {
            Some(has_title) => break has_title,
            None if is_whole => break is_gff(head),
            None => ended = !source.fill()?,
        }
    };
    if !has_title {
        return Ok(None);
    }
    if format == Format::Fasta && is_gff(head_of(source, true)) {
        return Ok(skip_annotation(source)?.then_some(Cause::GffAnnotationSkipped));
    }
    while source.data().len() < HEAD && source.fill_unless_faulty() {}
    let head = head_of(source, true);
    let Some(start) = line_starting_with(mark, head) else { return Ok(None) };
    let lines = content_lines(&head[..start]).count();
    source.consume(start);
    Ok(Some(Cause::TitleSkipped { lines }))
}

/// The head of the file. Unless it is whole, a last line that is still arriving is left out.
fn head_of(source: &Source, is_whole: bool) -> &[u8] {
    let head = &source.data()[..source.data().len().min(HEAD)];
    if is_whole { head } else { &head[..head.iter().rposition(is_line_end).unwrap_or(0)] }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_comment(line: &[u8]) -> bool {
    matches!(line[0], b';' | b'#')
}

/// The lines that are not blank, trimmed.
fn content_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(is_line_end).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty())
}

/// Where the first `mark` after a line end is.
fn line_starting_with(mark: u8, text: &[u8]) -> Option<usize> {
    memchr::memchr_iter(mark, text).find(|&at| at > 0 && is_line_end(&text[at - 1]))
}

/// GFF3 declares its version, but often has lost that line to a filter.
fn is_gff(head: &[u8]) -> bool {
    let Some(line) = content_lines(head).find(|line| !is_comment(line) || line.starts_with(b"##gff-version")) else {
        return false;
    };
    let is_number = |cell: &[u8]| !cell.is_empty() && cell.iter().all(u8::is_ascii_digit);
    match line.splitn(9, |&byte| byte == b'\t').collect::<Vec<_>>()[..] {
        _ if is_comment(line) => true,
        [_, _, _, start, end, _, [b'+' | b'-' | b'.' | b'?'], _, attributes] => {
            is_number(start) && is_number(end) && attributes.contains(&b'=')
        }
        _ => false,
    }
}

/// Skips to the first FASTA header, however far that is. If there is none, the source starts over.
fn skip_annotation(source: &mut Source) -> Result<bool, Problem> {
    if let Some(file) = source.file.clone() {
        let start = file.position() - source.data().len() as u64;
        if copy_until_header(source, &mut io::sink())? {
            return Ok(true);
        }
        file.move_to(start);
        *source = Source::of(file);
    } else {
        let mut annotation = SpooledTempFile::new(ANNOTATION_IN_MEMORY);
        if copy_until_header(source, &mut annotation)? {
            return Ok(true);
        }
        annotation.rewind()?;
        let fault_or_end = std::mem::replace(source, Source::new(io::empty()));
        *source = Source::new(annotation.chain(fault_or_end));
    }
    Ok(false)
}

fn copy_until_header(source: &mut Source, copy: &mut impl Write) -> io::Result<bool> {
    let mut starts_line = false;
    while !source.data().is_empty() || source.fill_unless_faulty() {
        let data = source.data();
        let header = if starts_line && data[0] == b'>' { Some(0) } else { line_starting_with(b'>', data) };
        let length = header.unwrap_or(data.len());
        copy.write_all(&data[..length]).map_err(|error| {
            io::Error::other(format!(
                "cannot keep the annotation in a temporary file: {error}; TMPDIR chooses its folder"
            ))
        })?;
        starts_line = data.last().is_some_and(is_line_end);
        source.consume(length);
        if header.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Lines of text that only records follow.
struct Title {
    /// The format of the records.
    format: Format,
    bytes: usize,
    lines: usize,
}

fn find_title(head: &[u8], ended: bool) -> Option<Title> {
    let mut rest = content_lines(head);
    for lines in 1..=TITLE_LINES {
        let line = rest.next()?;
        // Part of a record that is damaged must not be dropped as a title.
        let is_of_record = matches!(line[0], b'>' | b'@') || is_sequence(line) || line == b"//";
        if is_of_record || is_logged(line) {
            return None;
        }
        let first = rest.clone().next()?;
        // The first FASTA records may be empty, or too short to tell.
        let sight = if first[0] == b'>' { TITLE_LINES } else { 2 };
        let Some(format) = openings(rest.clone().take(sight)).next() else { continue };
        let are_records = match format {
            Format::Fasta => is_all_fasta(rest),
            Format::Fastq => is_all_fastq(rest),
            _ => first[0] == b'L' && is_all_genbank(rest, ended),
        };
        let bytes = head.element_offset(&first[0])?;
        return are_records.then_some(Title { format, bytes, lines });
    }
    None
}

/// Whether the line starts with a time of day or names a level of severity.
fn is_logged(line: &[u8]) -> bool {
    let is_time = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'6']);
    line[..line.len().min(TIME_STAMP)].windows(6).any(is_time)
        || line.split(|byte| !byte.is_ascii_alphabetic()).any(|word| LEVELS.contains(&word))
}

/// Whether the line has too many bases or residues to be a word.
fn is_sequence(line: &[u8]) -> bool {
    let line = &line[..line.len().min(LINE_START)];
    match shape(line) {
        Shape::Bases => detect::letters(line) >= LONG_WORD / 2,
        Shape::Residues => detect::letters(line) >= LONG_WORD && !line.iter().any(u8::is_ascii_lowercase),
        Shape::Word | Shape::Prose => false,
    }
}

/// The format of the record that begins with these two lines, if one does.
fn opening(first: &[u8], second: &[u8]) -> Option<Format> {
    match first[0] {
        b'>' if is_sequence(second) => Some(Format::Fasta),
        b'@' if is_sequence(second) => Some(Format::Fastq),
        b'L' if detect::is_locus(first) => Some(Format::Genbank),
        _ => None,
    }
}

fn openings<'a>(lines: impl Iterator<Item = &'a [u8]> + Clone) -> impl Iterator<Item = Format> {
    lines.clone().zip(lines.skip(1)).filter_map(|(first, second)| opening(first, second))
}

fn is_all_fasta<'a>(lines: impl Iterator<Item = &'a [u8]>) -> bool {
    let mut is_protein = false;
    lines.filter(|line| line[0] != b'>' && !is_comment(line)).all(|line| match shape(line) {
        Shape::Bases => true,
        Shape::Residues => {
            is_protein |= !nucleotides::are_nucleotides(&line.to_ascii_uppercase());
            true
        }
        // The last line of a sequence may be as short as a word.
        Shape::Word if is_protein => !line.iter().any(u8::is_ascii_lowercase),
        Shape::Word => nucleotides::are_nucleotides(&line.to_ascii_uppercase()),
        Shape::Prose => false,
    })
}

fn is_all_fastq<'a>(lines: impl Iterator<Item = &'a [u8]>) -> bool {
    lines.enumerate().all(|(index, line)| match index % 4 {
        0 => line[0] == b'@',
        2 => line[0] == b'+',
        _ => !line.contains(&b' '),
    })
}

/// An entry must reach its `//`, and only another may follow that.
fn is_all_genbank<'a>(lines: impl Iterator<Item = &'a [u8]> + Clone, ended: bool) -> bool {
    let mut pairs = lines.clone().zip(lines.clone().skip(1));
    let is_next_entry = |line: &[u8]| line.starts_with(b"LOCUS") || b"LOCUS".starts_with(line);
    pairs.all(|(line, next)| line != b"//" || is_next_entry(next))
        && !lines.clone().nth(1).is_some_and(is_logged)
        && (!ended || lines.last() == Some(b"//"))
}

/// Looks through the first lines of a file that is being read as text, for a record that the user may have meant.
#[derive(Default)]
pub(super) struct Lookout {
    previous: String,
}

impl Lookout {
    pub(super) fn watch(&mut self, batch: &Batch) -> Option<Cause> {
        for record in batch.records().take(WATCHED_LINES.saturating_sub(batch.first_record())) {
            let letters = record.letters();
            let line = letters.slice(0..letters.len().min(LINE_START)).to_string().trim().to_owned();
            if line.is_empty() {
                continue;
            }
            let previous = std::mem::replace(&mut self.previous, line);
            match (!previous.is_empty()).then(|| opening(previous.as_bytes(), self.previous.as_bytes())).flatten() {
                Some(Format::Fasta) => return Some(Cause::LateFasta),
                Some(Format::Genbank) => return Some(Cause::LateGenbank),
                Some(_) => return Some(Cause::LateFastq),
                None => {}
            }
        }
        None
    }
}
