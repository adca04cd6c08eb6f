//! The feature tables of GenBank and GenPept: 1-based with both ends, and with joined and complemented locations.
//!
//! `gb-io` parses the locations. Its reader of whole entries is not used, since one bad feature, or a length that
//! differs from the declared one, would lose the entry.

use std::ops::Range;
use std::sync::Arc;

use gb_io::seq::Location;

use super::{Direction, Fault, Feature, FeatureFile, RecordFeatures, is_position};

/// The qualifiers that name a feature, in order of preference.
const NAME_KEYS: [&str; 6] = ["gene", "locus_tag", "label", "standard_name", "product", "organism"];
const PRODUCT_KEYS: [&str; 2] = ["product", "note"];

/// A line that is indented less than this starts a feature. The standard has 5 for that, and 21 for the others.
const KEY_INDENT: usize = 12;

/// The parser of locations recurses, so their depth is limited.
const DEEPEST: isize = 8;

const BAD_LOCATION: Fault = "its location cannot be read";

/// A feature whose lines are being read.
struct Draft {
    line: usize,
    kind: String,
    location: String,
    qualifiers: Vec<(String, String)>,
    is_in_quotes: bool,
}

impl Draft {
    fn add(&mut self, text: &str) {
        match (text.strip_prefix('/').filter(|_| !self.is_in_quotes), self.qualifiers.last_mut()) {
            (Some(qualifier), _) => {
                let (key, value) = qualifier.split_once('=').unwrap_or((qualifier, ""));
                self.qualifiers.push((key.to_owned(), value.to_owned()));
            }
            (None, Some((_, value))) => value.extend([" ", text]),
            (None, None) => self.location.push_str(text),
        }
        self.is_in_quotes ^= text.matches('"').count() % 2 == 1;
    }

    fn qualifier(&self, keys: &[&str]) -> String {
        let found = keys.iter().find_map(|key| self.qualifiers.iter().find(|(it, _)| it == key));
        let value = found.map_or("", |(_, value)| value);
        value.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(value).replace("\"\"", "\"")
    }
}

#[derive(Default)]
pub(super) struct Parser {
    /// The length that the entry declares, if it is a circle.
    circle: Option<usize>,
    is_in_table: bool,
    draft: Option<Draft>,
}

impl Parser {
    pub(super) fn take(&mut self, number: usize, line: &str, file: &mut FeatureFile) {
        let text = line.trim_start();
        let indent: usize = line[..line.len() - text.len()].chars().map(|it| if it == '\t' { 8 } else { 1 }).sum();
        match (indent, &mut self.draft) {
            _ if text.is_empty() => {}
            (0, _) => {
                self.end_feature(file);
                self.take_heading(text, file);
            }
            _ if !self.is_in_table => {}
            (KEY_INDENT.., Some(draft)) => draft.add(text),
            _ => {
                self.end_feature(file);
                let (kind, location) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
                let (kind, location) = (kind.to_owned(), location.to_owned());
                self.draft = Some(Draft { line: number, kind, location, qualifiers: Vec::new(), is_in_quotes: false });
            }
        }
    }

    fn take_heading(&mut self, line: &str, file: &mut FeatureFile) {
        let words: Vec<&str> = line.split_whitespace().collect();
        self.is_in_table = words.first() == Some(&"FEATURES");
        match (&words[..], file.records.last_mut()) {
            (["LOCUS", rest @ ..], _) => {
                let id = rest.first().copied().unwrap_or_default().to_owned();
                let is_circular = rest.iter().skip(1).any(|word| word.eq_ignore_ascii_case("circular"));
                let length = rest.windows(2).find(|pair| pair[1] == "bp" && is_position(pair[0]));
                self.circle = length.filter(|_| is_circular).and_then(|pair| pair[0].parse().ok());
                file.records.push(RecordFeatures { locus: Some(id.clone()), id, is_circular, features: Vec::new() });
            }
            (["VERSION", version, ..], Some(record)) if version.starts_with(|it: char| it.is_ascii_alphanumeric()) => {
                record.id = (*version).to_owned();
            }
            _ => {}
        }
    }

    pub(super) fn end_feature(&mut self, file: &mut FeatureFile) {
        let (Some(draft), Some(record)) = (self.draft.take(), file.records.last_mut()) else { return };
        match parse_location(&draft.location).and_then(|location| self.parts(&location, &record.id)) {
            Ok(parts) if parts.is_empty() => file.fault(draft.line, "it lies wholly in another entry"),
            Ok(mut parts) => {
                let direction = match parts.iter().filter(|(_, is_reverse)| *is_reverse).count() {
                    0 => Direction::Forward,
                    reverse if reverse == parts.len() => Direction::Reverse,
                    _ => Direction::Unstranded,
                };
                if direction == Direction::Reverse {
                    parts.reverse();
                }
                let (name, product) = (draft.qualifier(&NAME_KEYS), draft.qualifier(&PRODUCT_KEYS));
                let parts = parts.into_iter().map(|(part, _)| part).collect();
                record.features.push(Arc::new(Feature { kind: draft.kind, name, product, direction, parts }));
            }
            Err(fault) => file.fault(draft.line, fault),
        }
    }

    /// The parts in the entry `id`, in the order in which they are read, each with whether it is complemented.
    fn parts(&self, location: &Location, id: &str) -> Result<Vec<(Range<usize>, bool)>, Fault> {
        let position = |at: i64| usize::try_from(at).map_err(|_| BAD_LOCATION);
        Ok(match location {
            &Location::Range((start, _), (end, _)) => match (position(start)?, position(end)?, self.circle) {
                (start, end, _) if start < end => vec![(start..end, false)],
                // Plasmid editors write a feature across the origin so.
                (start, end, Some(length)) if start < length => vec![(start..length + end, false)],
                _ => return Err("it ends before it starts"),
            },
            // A site between two letters counts as both of them.
            &Location::Between(left, right) => match (position(left)?, position(right)?) {
                (left, right) if right == left + 1 => vec![(left..right + 1, false)],
                (left, right) => vec![(left..left + 1, false), (right..right + 1, false)],
            },
            Location::Complement(inner) => {
                self.parts(inner, id)?.into_iter().rev().map(|(part, is_reverse)| (part, !is_reverse)).collect()
            }
            Location::Join(list) | Location::Order(list) | Location::Bond(list) | Location::OneOf(list) => {
                list.iter().map(|inner| self.parts(inner, id)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            Location::External(entry, Some(inner)) if entry == id => self.parts(inner, id)?,
            Location::External(entry, Some(_)) if !entry.contains('(') => Vec::new(),
            Location::Gap(_) => Vec::new(),
            Location::External(..) => return Err(BAD_LOCATION),
        })
    }
}

fn parse_location(text: &str) -> Result<Location, Fault> {
    // That an end is not known exactly changes nothing here.
    let text = text.replace(['<', '>', ' ', '\t'], "");
    let step = |depth: &mut isize, byte| {
        *depth += isize::from(byte == b'(') - isize::from(byte == b')');
        Some(*depth)
    };
    let mut numbers = text.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
    if text.bytes().scan(0, step).any(|depth| depth > DEEPEST) || !numbers.all(is_position) {
        return Err(BAD_LOCATION);
    }
    let location = Location::from_gb_format(&text).map_err(|_| BAD_LOCATION)?;
    // The parser stops in silence at what it does not know, as in `12..x`. It writes `5..5` back as `5`.
    let outline = |text: &str| text.replace(|letter: char| letter.is_ascii_digit() || letter == '.', "");
    let is_whole = outline(&location.to_gb_format()) == outline(&text) && !text.ends_with('.');
    if is_whole { Ok(location) } else { Err(BAD_LOCATION) }
}
