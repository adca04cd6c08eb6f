//! Every kind of note, and its sentence.
//!
//! A new kind is a variant of [`Cause`], with its line numbers or counts as fields, and an arm in its `worded`. If its
//! advice points at something new, that becomes a [`Control`], which each program then names.

use std::fmt;

use super::{Control, Message, neutral};
use crate::input::{Format, PatternFormat};
use crate::words::counted;

/// The most line numbers that a sentence lists.
const MOST_LINES: usize = 20;

/// Something that the user should know, though the work went on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The name of the file that it is about, if it is about one.
    pub file: Option<String>,
    /// What happened.
    pub cause: Cause,
}

/// The reason for a [`Note`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Bases with no header were read as one sequence.
    BareBasesAsSequence,
    /// Bases with no header were read as lines of text.
    BareBasesAsLines,
    /// Short words under `>` lines were read as proteins.
    ShortProteins,
    /// A file that starts like FASTA was read as text.
    NotQuiteFasta,
    /// FASTA records come after other text, and all of it was read as text.
    LateFasta,
    /// A GenBank entry comes after other text, and all of it was read as text.
    LateGenbank,
    /// FASTQ reads come after other text, and all of it was read as text.
    LateFastq,
    /// Lines of text above the first record were left out.
    #[non_exhaustive]
    TitleSkipped {
        /// How many, not counting blank ones.
        lines: usize,
    },
    /// A GFF3 file was read as the sequences at its end.
    GffAnnotationSkipped,
    /// A BGZF file lacks the block that marks its end. All that it has was read.
    NoBgzfEndMarker,
    /// Other bytes follow the compressed data, and were left out.
    #[non_exhaustive]
    TrailingBytes {
        /// The name of the compression.
        compression: &'static str,
    },
    /// The format was left to be detected, and the content is no kind of text.
    BinaryData,
    /// Bytes that are not UTF-8 were read as Windows-1252.
    GuessedEncoding,
    /// The file has no records.
    EmptyFile,
    /// Digits within sequences were left out.
    DigitsInSequence,
    /// A protein has the letter U, which a pattern of nucleotides spells as T.
    ProteinWithU,
    /// A GenBank entry has no sequence.
    GenbankWithoutSequence,
    /// A GenBank sequence does not have the length that its entry declares.
    GenbankLengthDiffers,

    /// An output format does not allow a record's id, so it is written with `%` escapes. Only the first is told.
    #[non_exhaustive]
    RecordRenamed {
        /// The id.
        id: String,
        /// What stands for it in the output.
        written: String,
    },
    /// SAM would give two patterns one name, so the later one has a number added. Only the first is told.
    #[non_exhaustive]
    ReadRenamed {
        /// The pattern's name.
        pattern: String,
        /// What stands for it in the output.
        written: String,
    },

    /// A file of patterns could be in another format than the one that was read.
    #[non_exhaustive]
    GuessedPatternFormat {
        /// The format that was read.
        format: PatternFormat,
        /// The number of patterns.
        count: usize,
        /// The line on which they begin or, if each line is a pattern, the one that suggests the other format.
        line: usize,
        /// The other format.
        other: PatternFormat,
    },
    /// Oligos were written with a supplier's marks, and only their bases are searched for.
    #[non_exhaustive]
    OligoMarks {
        /// The number of such oligos.
        count: usize,
        /// How many of them were written from 3′ to 5′.
        reversed: usize,
        /// The first few different marks that were left out.
        left_out: Vec<String>,
        /// The first few that stand for a letter, each with its letter.
        replaced: Vec<(String, char)>,
    },
    /// In a table of patterns, cells start with a quote that is never closed.
    #[non_exhaustive]
    OpenQuotes {
        /// Their lines.
        lines: Vec<usize>,
    },
    /// In a file of patterns, something that may be a sequence did not become a pattern.
    #[non_exhaustive]
    UnreadSequences {
        /// The lines that have such a thing.
        lines: Vec<usize>,
    },
    /// A pattern looks like an oligo with marks, but they could be gaps or stops and were kept.
    #[non_exhaustive]
    LiteralMark {
        /// The pattern's name.
        pattern: String,
        /// The first such mark.
        mark: char,
    },
    /// A pattern's bytes are not UTF-8, and were read as Windows-1252.
    #[non_exhaustive]
    GuessedPatternEncoding {
        /// The pattern's name.
        pattern: String,
    },
    /// A pattern is only white space, and the records are sequences.
    #[non_exhaustive]
    BlankPattern {
        /// The pattern's name.
        pattern: String,
    },
    /// The threshold is at least the length of a pattern.
    #[non_exhaustive]
    EverythingMatches {
        /// The pattern's name.
        pattern: String,
        /// Its length.
        m: usize,
        /// The threshold.
        k: usize,
    },
    /// A pattern has a letter that is no base or residue, and the records are sequences.
    #[non_exhaustive]
    ForeignLetter {
        /// The pattern's name.
        pattern: String,
        /// The first such letter.
        letter: char,
    },
    /// A pattern has an ambiguity code, and the query compares codes as plain letters.
    #[non_exhaustive]
    LiteralCode {
        /// The pattern's name.
        pattern: String,
        /// The first such code.
        code: char,
    },
    /// A pattern is shorter in sequences than as it was written, and the exact part no longer lies within it.
    #[non_exhaustive]
    ExactPartClipped {
        /// The pattern's name.
        pattern: String,
        /// Its length in sequences.
        m: usize,
    },
    /// Further notes about patterns were left out, to keep the list short.
    #[non_exhaustive]
    MorePatterns {
        /// How many.
        count: usize,
    },
}

impl Message for Cause {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        let read_as = |format| name(Control::ReadAs(format));
        match self {
            Self::BareBasesAsSequence => format!(
                "bases with no header were read as one sequence; {} searches each line as text",
                read_as(Format::Lines)
            ),
            Self::BareBasesAsLines => format!(
                "bases with no header were read as lines of text, forward only; {} reads them as one sequence",
                read_as(Format::Fasta)
            ),
            Self::ShortProteins => {
                format!("read as FASTA with short proteins; {} reads it as text", read_as(Format::Lines))
            }
            Self::NotQuiteFasta => {
                format!("starts like FASTA but was read as lines of text; {} reads sequences", read_as(Format::Fasta))
            }
            Self::LateFasta => format!(
                "has FASTA records after other text and was read as text; {} reads the sequences",
                read_as(Format::Fasta)
            ),
            Self::LateGenbank => format!(
                "has a GenBank entry after other text and was read as text; {} reads the sequences",
                read_as(Format::Genbank)
            ),
            Self::LateFastq => format!(
                "has FASTQ reads after other text and was read as text; {} reads the sequences",
                read_as(Format::Fastq)
            ),
            Self::TitleSkipped { lines } => format!(
                "read as sequences, without the {} above the first record; {} searches the file as text",
                counted(*lines, "line", "lines"),
                read_as(Format::Lines)
            ),
            Self::GffAnnotationSkipped => format!(
                "read as the FASTA section of a GFF3 file, without the features; {} searches the file as text",
                read_as(Format::Lines)
            ),
            Self::NoBgzfEndMarker => {
                "the empty block that ends a BGZF file is missing, so the file may have been cut short".into()
            }
            Self::TrailingBytes { compression } => {
                format!("the {compression} data was read whole, but bytes that cannot be decompressed follow it")
            }
            Self::BinaryData => "looks like binary data and was searched as text; it may need converting first".into(),
            Self::GuessedEncoding => {
                "bytes that are not UTF-8 were read as Windows-1252; `iconv` converts other encodings".into()
            }
            Self::EmptyFile => "the file is empty".into(),
            Self::DigitsInSequence => {
                format!("digits within sequences were left out; {} searches the file as text", read_as(Format::Lines))
            }
            Self::ProteinWithU => {
                "a protein here has U, which a pattern that could be RNA, such as GCUG, does not match".into()
            }
            Self::GenbankWithoutSequence => {
                "some GenBank entries have no sequence (no `ORIGIN`), so nothing can be found in them".into()
            }
            Self::GenbankLengthDiffers => {
                "some GenBank sequences differ in length from their `LOCUS` line; they were searched as they are".into()
            }

            Self::RecordRenamed { id, written } => {
                format!("this format does not allow the id '{id}', so it is written as '{written}'; others may be too")
            }
            Self::ReadRenamed { pattern, written } => {
                format!(
                    "SAM needs distinct names, so a later pattern '{pattern}' is written as '{written}'; others may be too"
                )
            }

            Self::GuessedPatternFormat { format, count, line, other } => {
                let (patterns, advice) = (counted(*count, "pattern", "patterns"), advice_on_patterns(*other, name));
                let start = if *line > 1 { format!(", from line {line} on") } else { String::new() };
                match (format, other) {
                    (PatternFormat::Table, _) => format!("read as a table of {patterns}{start}; {advice}"),
                    (PatternFormat::Fasta, _) => format!("read as FASTA with {patterns}{start}; {advice}"),
                    (_, PatternFormat::Fasta) => {
                        format!("read as {patterns}, one a line, though it starts like FASTA; {advice}")
                    }
                    _ => {
                        format!("read as {patterns}, one a line, though line {line} could be a row of cells; {advice}")
                    }
                }
            }
            Self::OligoMarks { count, reversed, left_out, replaced } => {
                oligo_marks(*count, *reversed, left_out, replaced)
            }
            Self::OpenQuotes { lines } => {
                format!("{}: a quote is never closed, so its cell was read without it", line_numbers(lines))
            }
            Self::UnreadSequences { lines } => {
                format!("{}: something that may be a sequence was not read as a pattern", line_numbers(lines))
            }
            Self::LiteralMark { pattern, mark } => format!(
                "pattern '{pattern}' has {mark:?}, which was searched for as a letter; remove it and any dye if only \
                 the bases are meant"
            ),
            Self::GuessedPatternEncoding { pattern } => {
                format!("pattern '{pattern}' is not UTF-8, and was read as Windows-1252; `iconv` converts others")
            }
            Self::BlankPattern { pattern } => {
                format!("pattern '{pattern}' is only white space, which no sequence contains")
            }
            Self::EverythingMatches { pattern, m, k } => {
                format!("k = {k} is at least the {m} letters of pattern '{pattern}', so everything matches")
            }
            Self::ForeignLetter { pattern, letter } => format!(
                "pattern '{pattern}' has {letter:?}, which is no base or residue; {} searches text",
                read_as(Format::Lines)
            ),
            Self::LiteralCode { pattern, code: 'I' | 'i' } => {
                format!(
                    "pattern '{pattern}' has I for inosine, which matches only itself without {}",
                    name(Control::Iupac)
                )
            }
            Self::LiteralCode { pattern, code } => format!(
                "pattern '{pattern}' has the ambiguity code {code}, which matches only itself without {}",
                name(Control::Iupac)
            ),
            Self::ExactPartClipped { pattern, m } => format!(
                "pattern '{pattern}' has only {m} bases or residues, so {} was clipped to those",
                name(Control::ExactPart)
            ),
            Self::MorePatterns { count } => format!("{count} more patterns have notes like these"),
        }
    }
}

/// What choosing a format of patterns would do.
pub(crate) fn advice_on_patterns(format: PatternFormat, name: &dyn Fn(Control) -> String) -> String {
    let effect = match format {
        PatternFormat::Auto => "decides by the content",
        PatternFormat::Lines => "takes each line as it stands",
        PatternFormat::Fasta => "takes names from the > lines",
        PatternFormat::Table => "reads names and patterns from cells",
    };
    format!("{} {effect}", name(Control::ReadPatternsAs(format)))
}

fn oligo_marks(count: usize, reversed: usize, left_out: &[String], replaced: &[(String, char)]) -> String {
    let mut clauses = vec![format!("only the bases of {} are searched for", counted(count, "oligo", "oligos"))];
    if !left_out.is_empty() {
        clauses.push(format!("left out: {}", left_out.join(", ")));
    }
    clauses.extend(replaced.iter().map(|(mark, letter)| format!("{mark} is read as {letter}")));
    if reversed > 0 {
        clauses.push(format!("{} from 3′ to 5′ and turned round", counted(reversed, "was written", "were written")));
    }
    clauses.join("; ")
}

fn line_numbers(lines: &[usize]) -> String {
    let listed: Vec<_> = lines.iter().take(MOST_LINES).map(usize::to_string).collect();
    match lines.len() {
        1 => format!("line {}", listed[0]),
        ..=MOST_LINES => format!("lines {}", listed.join(", ")),
        count => format!("lines {} and {} more", listed.join(", "), count - MOST_LINES),
    }
}

impl Message for Note {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        let sentence = self.cause.worded(name);
        match &self.file {
            Some(file) => format!("{file}: {sentence}"),
            None => sentence,
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&neutral(self))
    }
}

/// The notes on one file, without repeats. Their sentences are kept too, since they are lent out as a slice.
#[derive(Clone, Debug, Default)]
pub(crate) struct NoteList {
    notes: Vec<Note>,
    sentences: Vec<String>,
}

impl NoteList {
    pub(crate) fn add(&mut self, file: &str, cause: Cause) {
        if !self.has(&cause) {
            let note = Note { file: Some(file.to_owned()), cause };
            self.sentences.push(note.to_string());
            self.notes.push(note);
        }
    }

    pub(crate) fn has(&self, cause: &Cause) -> bool {
        self.notes.iter().any(|note| note.cause == *cause)
    }

    pub(crate) fn notes(&self) -> &[Note] {
        &self.notes
    }

    pub(crate) fn sentences(&self) -> &[String] {
        &self.sentences
    }
}
