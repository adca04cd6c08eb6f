//! Named patterns, and files of them.

use std::path::Path;

use super::detect::{self, Verdict};
use super::{Document, Error, Format, Problem, Reader, memory, primers, unicode};

/// The most letters of a pattern that are used as its name.
const NAME_LETTERS: usize = 60;

/// A search keeps each pattern as it was given, and twice more for each strand.
const COPIES: usize = 6;

/// About what a search needs for a short pattern, on both strands.
const BYTES_EACH: usize = 3 << 10;

/// A pattern as it was given. The search normalises it for each kind of record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// What reports call it.
    pub name: String,
    /// Its letters.
    pub text: String,
    /// Whether its file was not UTF-8, so that some of its letters are a guess.
    pub(crate) is_guessed: bool,
}

impl Pattern {
    /// A pattern with a name.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), is_guessed: false }
    }

    /// A pattern that is named by its own text, or by the start of it if that is long.
    pub fn unnamed(text: impl Into<String>) -> Self {
        let text = text.into();
        let name = match text.char_indices().nth(NAME_LETTERS) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text.clone(),
        };
        Self::new(name, text)
    }

    /// An [`unnamed`](Self::unnamed) pattern from bytes of unknown encoding, such as an argument of a program. Bytes
    /// that are not UTF-8 are read as they are in a file.
    pub fn decoded(bytes: &[u8]) -> Self {
        Self::unnamed(unicode::decode(bytes))
    }
}

/// The patterns in a file: its sequences, the rows of a table of names and bases, or else its lines that are not
/// blank. It may be compressed and encoded like any input.
pub fn read_patterns(path: impl AsRef<Path>) -> Result<Vec<Pattern>, Error> {
    from_reader(Reader::open(path, Format::Raw)?)
}

/// The patterns in text that is already in memory, read as [`read_patterns`] reads a file. Errors call it `name`.
pub fn parse_patterns(name: &str, text: &str) -> Result<Vec<Pattern>, Error> {
    from_reader(Reader::new(name, std::io::Cursor::new(text.as_bytes().to_vec()), Format::Raw)?)
}

pub(super) fn from_reader(mut reader: Reader) -> Result<Vec<Pattern>, Error> {
    let name = reader.name().to_owned();
    let text = reader.whole_text(COPIES)?;
    let mut source =
        super::source::Source::new(std::io::Cursor::new(text.bytes().take(detect::HEAD).collect::<Vec<_>>()));
    detect::refuse_binary(&mut source).map_err(|problem| Error::new(&name, problem))?;
    let lines = text.split('\n').map(str::trim_end).filter(|line| !line.is_empty());
    let first = lines.clone().map(str::trim_start).find(|line| !is_comment(line)).unwrap_or_default();
    let verdict = detect::detect(text.as_bytes(), true);
    let is_fasta = matches!(verdict, Some(Verdict::Sure(Format::Fasta) | Verdict::Guess(Format::Fasta, _)));
    let is_named = first.starts_with('>') && (is_fasta || !first.starts_with("> "));
    let reserve =
        |count: usize| memory::require(count.saturating_mul(BYTES_EACH)).map_err(|problem| Error::new(&name, problem));
    let mut patterns: Vec<_> = if is_named {
        reserve(text.matches('>').count())?;
        named_patterns(lines, is_fasta)
    } else if matches!(verdict, Some(Verdict::Sure(Format::Fastq | Format::Genbank) | Verdict::Embl)) {
        let document = Document::from_bytes(&name, text, Format::Auto)?;
        reserve(document.len())?;
        document.records().map(|record| Pattern::new(record.id(), record.letters().to_string())).collect()
    } else {
        reserve(lines.clone().count())?;
        let table = primers::read(&text).map_err(|problem| Error::new(&name, problem))?;
        table.unwrap_or_else(|| lines.map(Pattern::unnamed).collect())
    };
    for pattern in patterns.iter_mut().filter(|_| reader.has_guessed()) {
        pattern.is_guessed = !(pattern.name.is_ascii() && pattern.text.is_ascii());
    }
    match patterns.iter().find(|pattern| pattern.text.is_empty()) {
        Some(empty) => Err(Error::new(&name, Problem::Malformed(format!("the pattern {} is empty", empty.name)))),
        None if patterns.is_empty() => Err(Error::new(&name, Problem::NoPatterns)),
        None => Ok(patterns),
    }
}

fn is_comment(line: &str) -> bool {
    line.starts_with([';', '#'])
}

/// FASTA that keeps its case and inner spaces, since the patterns may be meant for a log.
fn named_patterns<'a>(lines: impl Iterator<Item = &'a str>, are_sequences: bool) -> Vec<Pattern> {
    let mut patterns: Vec<Pattern> = Vec::new();
    for line in lines.map(str::trim) {
        if let Some(header) = line.strip_prefix('>') {
            let name = header.split_whitespace().next().map_or_else(|| (patterns.len() + 1).to_string(), String::from);
            patterns.push(Pattern::new(name, ""));
        } else if let Some(pattern) = patterns.last_mut().filter(|_| !(are_sequences && is_comment(line))) {
            let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
            match line.split_once(' ') {
                Some((first, rest)) if are_sequences && is_number(first) => pattern.text.push_str(rest),
                _ => pattern.text.push_str(line),
            }
        }
    }
    patterns
}
