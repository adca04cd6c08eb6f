//! Everything that a user types. A value that is refused changes nothing.

use std::path::{Path, PathBuf};

use proxima_engine::input::Pattern;
use proxima_engine::report::{counted, grouped};
use proxima_engine::search::{self, Interval};

use crate::corpus::check_readable;
use crate::job::Outcome;
use crate::options::Threshold;
use crate::table::Filter;
use crate::words::number;
use crate::{Export, Workbench};

/// A line of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The path of a file or a folder to search, or a glob.
    Open,
    /// The pattern. Pasted FASTA or a table may hold several.
    Pattern,
    /// The path of a file of patterns.
    PatternFile,
    /// `record:from-to`, a range of the text to take as the pattern.
    PatternRange,
    /// The threshold.
    K,
    /// `first:last`, the part of each record that is searched.
    Region,
    /// `first:last`, the part of each pattern that must match exactly.
    ExactPart,
    /// The least and the most bases in a product.
    Sizes,
    /// The seed of the quantum run.
    Seed,
    /// The bound on the chance that the quantum run is wrong.
    ErrorBound,
    /// Conditions on the rows of the table.
    Filter,
    /// `record:position`, to show in the Text view.
    GoTo,
    /// The path of a system of equations.
    SystemFile,
    /// The path to export to.
    Export(Export),
}

impl Field {
    /// The field's name.
    pub fn label(self) -> &'static str {
        match self {
            Self::Open => "Open a file",
            Self::Pattern => "Pattern",
            Self::PatternFile => "Patterns from a file",
            Self::PatternRange => "Pattern from the text",
            Self::K => "k",
            Self::Region => "Region",
            Self::ExactPart => "Exact part",
            Self::Sizes => "Product sizes",
            Self::Seed => "Seed",
            Self::ErrorBound => "Error bound",
            Self::Filter => "Filter",
            Self::GoTo => "Go to",
            Self::SystemFile => "Load a system of equations",
            Self::Export(_) => "Export to",
        }
    }

    /// The field as something to do, for a button.
    pub fn request(self) -> &'static str {
        match self {
            Self::Open => "open a file",
            Self::Pattern => "type a pattern",
            Self::K => "change k",
            Self::Filter => "change the filter",
            _ => self.label(),
        }
    }

    /// What to type.
    pub fn hint(self) -> &'static str {
        match self {
            Self::Open => {
                "FASTA, FASTQ, GenBank or text, compressed or not; a folder/ or a glob opens many. GFF3, GTF or BED \
                 annotates the open genome."
            }
            Self::Pattern => "Type or paste what to look for. Pasted FASTA or a table may hold several.",
            Self::PatternFile => "FASTA, a table, or one pattern a line.",
            Self::PatternRange => "record:from-to, counted from 1 and with both ends; or a whole record or line.",
            Self::K => "The most mismatches or edits that a hit may have, such as 2 or 10%.",
            Self::Region => "Of each record: 1:12 is its first twelve letters, -30:-1 its last thirty. Empty for all.",
            Self::ExactPart => {
                "Of each pattern, with no error or gap: -3:-1 is its last three letters. Empty for none."
            }
            Self::Sizes => "The least and the most bases, both primers included, such as 100-1500.",
            Self::Seed => "A whole number. One seed always gives the same quantum run.",
            Self::ErrorBound => "The quantum run is wrong with at most this chance: above 0 and below 1.",
            Self::Filter => {
                "Any of: d=0  d<3  d>=1  +  -  missed  pattern=NAME  text=LETTERS  in:GENE  near:GENE  or words of the line, record id, pattern name or feature."
            }
            Self::GoTo => "record:position, a position, a record or a line number. The text is shown there.",
            Self::SystemFile => "A file in the syntax of `proxima solve`.",
            Self::Export(export) => export.hint(),
        }
    }

    /// Whether the value is a path, so that a picker can help.
    pub fn is_path(self) -> bool {
        matches!(self, Self::Open | Self::PatternFile | Self::SystemFile | Self::Export(_))
    }
}

/// Why a typed value was not taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub(crate) String);

/// A path as people type or drop it: `~` is the home folder, and quotes around it are not part of it.
pub fn typed_path(text: &str) -> PathBuf {
    let bare = ['\'', '"'].iter().find_map(|&quote| text.trim().strip_prefix(quote)?.strip_suffix(quote));
    let text = if Path::new(text).exists() { text } else { bare.unwrap_or(text.trim()) };
    match (Path::new(text).strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        // The app's own standard input is not a file to open.
        _ if text == "-" => Path::new(".").join(text),
        _ => text.into(),
    }
}

fn required_path(text: &str) -> Outcome<PathBuf> {
    Ok(Some(typed_path(text)).filter(|path| !path.as_os_str().is_empty()).ok_or("type the path of a file")?)
}

fn existing_path(text: &str) -> Outcome<PathBuf> {
    let path = required_path(text)?;
    check_readable(&path).map(|()| path)
}

fn whole_number(text: &str, what: &str) -> Outcome<u64> {
    number(text).ok_or_else(|| format!("{what} must be a whole number, such as 2, not '{}'", text.trim()))
}

/// A range of the query, or none if the text is blank.
fn interval(text: &str) -> Outcome<Option<Interval>> {
    let text = Some(text.replace(',', "")).filter(|text| !text.trim().is_empty());
    text.map(|text| text.parse().map_err(|error: search::Error| error.to_string())).transpose()
}

/// A 1-based position of a record of `length` letters, made 0-based.
fn position(text: &str, length: usize) -> Outcome<usize> {
    match whole_number(text, "a position")? {
        at if (1..=length as u64).contains(&at) => Ok(at as usize - 1),
        at => Err(format!(
            "there is no position {}: the record has {}",
            grouped(at),
            counted(length, "letter", "letters")
        )),
    }
}

impl Workbench {
    /// The present value of a field, as it would be typed.
    pub fn text(&self, field: Field) -> String {
        let hit = || self.results.as_ref()?.selected().map(|hit| hit.position..hit.position + u64::from(hit.length));
        let selected = || self.corpus.span(self.text_selection().or_else(hit)?);
        match (field, &self.query.patterns[..]) {
            (Field::Pattern, [only]) => only.text.clone(),
            (Field::PatternRange, _) => selected().map_or_else(String::new, |(place, span)| {
                format!("{}{}:{}-{}", self.corpus.prefix(place.file), place.record.id(), span.start + 1, span.end)
            }),
            (Field::K, _) => Threshold::of(&self.query).to_string(),
            (Field::Region, _) => self.query.region.map(|region| region.to_string()).unwrap_or_default(),
            (Field::ExactPart, _) => self.query.exact.map(|part| part.to_string()).unwrap_or_default(),
            (Field::Sizes, _) => format!("{}-{}", self.pages.sizes.start(), self.pages.sizes.end()),
            (Field::Seed, _) => self.query.seed.to_string(),
            (Field::ErrorBound, _) => self.query.error.to_string(),
            (Field::Filter, _) => self.arrangement.filter.text.clone(),
            (Field::Export(export), _) => self.export_name(export),
            _ => String::new(),
        }
    }

    /// Takes a typed value. A file that then turns out to be unreadable gets a [`notice`](Self::notice).
    pub fn enter(&mut self, field: Field, text: &str) -> Result<(), Refusal> {
        self.try_enter(field, text).map_err(Refusal)?;
        self.refresh();
        Ok(())
    }

    fn try_enter(&mut self, field: Field, text: &str) -> Outcome<()> {
        let mut query = self.query.clone();
        match field {
            Field::Pattern => return self.enter_pattern(text),
            Field::PatternRange => query.patterns = vec![self.range_of_text(text)?],
            Field::K if text.contains('%') => text.parse::<Threshold>()?.set(&mut query),
            Field::K => Threshold::Count(whole_number(text, "k")?.try_into().unwrap_or(usize::MAX)).set(&mut query),
            Field::Region => query.region = interval(text)?,
            Field::ExactPart => query.exact = interval(text)?,
            Field::Sizes => return self.enter_sizes(text),
            Field::Seed => query.seed = whole_number(text, "the seed")?,
            Field::ErrorBound => {
                let bound = text.trim().parse().ok().filter(|&bound| bound > 0.0 && bound < 1.0);
                query.error =
                    bound.ok_or_else(|| format!("the bound must be above 0 and below 1, not '{}'", text.trim()))?;
            }
            Field::Open => return self.open(vec![required_path(text)?]),
            Field::PatternFile => {
                return existing_path(text).map(|path| self.read_patterns(Vec::new(), vec![path], self.pattern_format));
            }
            Field::SystemFile => return existing_path(text).map(|path| self.systems.load(path, &self.wake)),
            Field::Filter => {
                self.arrangement.filter = Filter::parse(text)?;
                self.pages.close();
                return Ok(());
            }
            Field::GoTo => return self.go_to(text).inspect(|()| self.pages.close()),
            Field::Export(export) => return self.export(export, &typed_path(text)),
        }
        self.search(query)
    }

    fn range_of_text(&self, text: &str) -> Outcome<Pattern> {
        let (place, range) = self.corpus.split(text, self.here())?;
        let letters = place.record.letters();
        let (first, last) = match range.map(|range| range.split_once("..").or(range.split_once('-'))) {
            None => (0, letters.len().checked_sub(1).ok_or("that record is empty")?),
            Some(None) => return Err("a range has two ends, as in 101-200".to_owned()),
            Some(Some((first, last))) => (position(first, letters.len())?, position(last, letters.len())?),
        };
        if last < first {
            return Err("the range ends before it starts".to_owned());
        }
        Ok(place.pattern(first..last + 1))
    }

    fn go_to(&mut self, text: &str) -> Outcome<()> {
        let (place, rest) = self.corpus.split(text, self.here())?;
        // A location copied from the table has its end too.
        let start = rest.map(|rest| rest.split('-').next().unwrap_or(rest));
        let offset = start.map_or(Ok(0), |start| position(start, place.record.letters().len()))?;
        let wanted = self.corpus.origin(place.file, place.record.index()) + offset as u64;
        let last = wanted + if rest.is_none() { place.record.letters().len() as u64 } else { 0 };
        if let Some(results) = &mut self.results {
            results.select_near(wanted..=last);
        }
        self.reveal_selection();
        self.show_position(wanted);
        Ok(())
    }
}
