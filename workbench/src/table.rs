//! Sorting and filtering the hits.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use proxima_engine::input::Kind;
use proxima_engine::search::Strand;

use crate::features::{Annotation, FeatureWords};
use crate::findings::{Check, Entry, Findings};
use crate::job::Outcome;
use crate::pages::Choice;
use crate::words::number;

/// A column to sort the hits by. Ties stay in order of location.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortKey {
    /// File, record and start.
    #[default]
    Location,
    /// The number of mismatches or edits.
    Distance,
    /// The number of letters of text.
    Length,
    /// Forward before reverse.
    Strand,
    /// The pattern's place in the query.
    Pattern,
}

impl SortKey {
    /// Every key.
    pub const ALL: &[Self] = &[Self::Location, Self::Distance, Self::Length, Self::Strand, Self::Pattern];

    /// The column's name.
    pub const fn label(self) -> &'static str {
        match self {
            Self::Location => "location",
            Self::Distance => "distance",
            Self::Length => "length",
            Self::Strand => "strand",
            Self::Pattern => "pattern",
        }
    }
}

/// Conditions that a hit must all meet.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Filter {
    pub text: String,
    pub choice: Choice,
    distances: Vec<RangeInclusive<u64>>,
    strand: Option<Strand>,
    missed: bool,
    /// In lower case. Each must be in the pattern's name, the record's id, the hit's features or, in a log, the line.
    words: Vec<String>,
}

impl Filter {
    pub(crate) fn parse(text: &str) -> Outcome<Self> {
        let (choice, words) = Choice::take_from(text)?;
        let mut filter = Self { text: text.trim().to_owned(), choice, ..Self::default() };
        for word in words {
            match (word, word.strip_prefix('d').filter(|rest| rest.starts_with(['<', '=', '>']))) {
                (_, Some(bound)) => {
                    let range =
                        distances(bound).ok_or_else(|| format!("'{word}' is no bound; write d=0, d<3 or d>=1"))?;
                    filter.distances.push(range);
                }
                ("+", _) => filter.strand = Some(Strand::Forward),
                ("-", _) => filter.strand = Some(Strand::Reverse),
                ("missed", _) => filter.missed = true,
                _ => filter.words.push(word.trim_matches('"').to_lowercase()),
            }
        }
        Ok(filter)
    }

    pub(crate) fn needs_check(&self) -> bool {
        self.missed
    }

    fn apply(&self, findings: &Findings, check: Option<&Check>, annotation: &Annotation) -> Vec<u32> {
        let features = FeatureWords::new(&self.words, annotation);
        let patterns = findings.searcher.query().patterns.iter();
        // A lone pattern is named by its own text, which would match every hit alike.
        let several = patterns.len() > 1;
        let names: Vec<String> =
            patterns.map(|it| if several { it.name.to_lowercase() } else { String::new() }).collect();
        // Which words the record that ends here has.
        let (mut record_end, mut in_record) = (0, Vec::new());
        let mut has_words = |entry: &Entry| {
            if entry.position >= record_end
                && let Some(place) = findings.corpus.place(entry.position)
            {
                let record = place.record;
                let text = if record.kind() == Kind::Text { record.letters().to_string() } else { record.id().into() };
                let text = (findings.corpus.prefix(place.file) + &text).to_lowercase();
                in_record = self.words.iter().map(|word| text.contains(word)).collect();
                record_end = entry.position + (record.letters().len() - place.offset) as u64 + 1;
            }
            let mut words = self.words.iter().zip(&in_record).enumerate();
            words.all(|(at, (word, &there))| {
                there || names[entry.pattern as usize].contains(word) || features.has(*entry, at)
            })
        };
        let is_chosen = self.choice.test(findings);
        let passes = |&(index, entry): &(u32, &Entry)| {
            self.distances.iter().all(|range| range.contains(&entry.distance.into()))
                && self.strand.is_none_or(|strand| strand == entry.strand)
                && is_chosen(entry)
                && (!self.missed || check.is_some_and(|check| check.missed[index as usize]))
                && (self.words.is_empty() || has_words(entry))
        };
        (0..).zip(&findings.entries).filter(passes).map(|(index, _)| index).collect()
    }
}

fn distances(bound: &str) -> Option<RangeInclusive<u64>> {
    let (relation, value) = bound.split_at(bound.find(|letter| !"<=>".contains(letter))?);
    let value = number(value)?;
    Some(match relation {
        "=" | "==" => value..=value,
        "<" => 0..=value.checked_sub(1)?,
        "<=" => 0..=value,
        ">" => value.checked_add(1)?..=u64::MAX,
        ">=" => value..=u64::MAX,
        _ => return None,
    })
}

/// How the user wants the table.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Arrangement {
    pub key: SortKey,
    pub descending: bool,
    pub filter: Filter,
    /// The features that the rows show, and that the filter looks at.
    pub annotation: Annotation,
}

impl Arrangement {
    fn rank(&self, entries: &[Entry], index: u32) -> (u32, Reverse<u32>, u32) {
        let entry = entries[index as usize];
        let value = match self.key {
            SortKey::Location => index,
            SortKey::Distance => entry.distance,
            SortKey::Length => entry.length,
            SortKey::Strand => entry.strand as u32,
            SortKey::Pattern => entry.pattern,
        };
        if self.descending { (0, Reverse(value), index) } else { (value, Reverse(0), index) }
    }
}

/// Indices of entries. All of them, in order, take no room.
enum Indices {
    All(usize),
    These(Vec<u32>),
}

impl Indices {
    fn len(&self) -> usize {
        match self {
            Self::All(count) => *count,
            Self::These(indices) => indices.len(),
        }
    }

    fn get(&self, at: usize) -> Option<usize> {
        match self {
            Self::All(count) => (at < *count).then_some(at),
            Self::These(indices) => indices.get(at).map(|&index| index as usize),
        }
    }
}

/// The rows of the table.
pub(crate) struct Table {
    pub arrangement: Arrangement,
    /// The entries that pass the filter, by location.
    passed: Indices,
    /// The same in the table's order, if that differs.
    sorted: Option<Vec<u32>>,
}

impl Table {
    pub(crate) fn new(findings: &Findings, check: Option<&Check>, arrangement: Arrangement) -> Self {
        let passed = match &arrangement.filter {
            filter if filter.text.is_empty() => Indices::All(findings.entries.len()),
            filter => Indices::These(filter.apply(findings, check, &arrangement.annotation)),
        };
        let sorted = (arrangement.key != SortKey::Location || arrangement.descending).then(|| {
            let mut sorted: Vec<u32> = (0..passed.len()).filter_map(|at| Some(passed.get(at)? as u32)).collect();
            sorted.sort_by_key(|&index| arrangement.rank(&findings.entries, index));
            sorted
        });
        Self { arrangement, passed, sorted }
    }

    pub(crate) fn len(&self) -> usize {
        self.passed.len()
    }

    /// The index of the entry in a row.
    pub(crate) fn entry(&self, row: usize) -> Option<usize> {
        self.sorted.as_ref().map_or_else(|| self.passed.get(row), |sorted| sorted.get(row).map(|&index| index as usize))
    }

    /// How many of the table's hits start before `position`.
    pub(crate) fn before(&self, entries: &[Entry], position: u64) -> usize {
        match &self.passed {
            Indices::All(_) => entries.partition_point(|entry| entry.position < position),
            Indices::These(indices) => indices.partition_point(|&index| entries[index as usize].position < position),
        }
    }

    /// The entry that is `at` places from the start of the track.
    pub(crate) fn by_location(&self, at: usize) -> Option<usize> {
        self.passed.get(at)
    }

    /// The first start at or after `position`.
    pub(crate) fn first_from(&self, entries: &[Entry], position: u64) -> Option<u64> {
        Some(entries[self.passed.get(self.before(entries, position))?].position)
    }

    /// The row of `wanted`, or else of the hit that starts nearest to it.
    pub(crate) fn nearest(&self, entries: &[Entry], wanted: Entry) -> Option<usize> {
        let first = self.before(entries, wanted.position);
        let around = first.saturating_sub(1)..=self.before(entries, wanted.position.saturating_add(1));
        let gap = |&(_, index): &(usize, usize)| {
            let entry = entries[index];
            (entry.position.abs_diff(wanted.position), entry.pattern != wanted.pattern, entry.strand != wanted.strand)
        };
        let (at, index) = around.filter_map(|at| Some((at, self.passed.get(at)?))).min_by_key(gap)?;
        let rank = |&index: &u32| self.arrangement.rank(entries, index);
        self.sorted.as_ref().map_or(Some(at), |sorted| sorted.binary_search_by_key(&rank(&(index as u32)), rank).ok())
    }
}
