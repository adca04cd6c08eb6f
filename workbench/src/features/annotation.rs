//! The features of all the records, on the corpus's axis.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use proxima_engine::input::features::{Direction, Feature, FeatureIndex, Nearby};

use crate::findings::Entry;

/// A record that has features.
pub(super) struct Annotated {
    /// Its letters on the axis.
    pub span: Range<u64>,
    /// The number of features in the records before it.
    pub first: usize,
    pub index: FeatureIndex,
}

impl Annotated {
    pub(super) fn near(&self, entry: Entry, most: usize) -> Vec<Nearby<'_>> {
        let start = (entry.position - self.span.start) as usize;
        self.index.near(start..start + entry.length as usize, most)
    }

    pub(super) fn parts(&self, feature: usize) -> impl Iterator<Item = Range<u64>> {
        self.index.parts(feature).map(|part| self.span.start + part.start as u64..self.span.start + part.end as u64)
    }
}

/// Stretches that do not touch, in order, each with the number of positions in those before it.
#[derive(Default)]
pub(super) struct Coverage(Vec<(Range<u64>, u64)>);

impl Coverage {
    fn new(mut parts: Vec<Range<u64>>) -> Self {
        parts.sort_unstable_by_key(|part| part.start);
        let mut merged: Vec<(Range<u64>, u64)> = Vec::new();
        for part in parts {
            match merged.last_mut() {
                Some((last, _)) if part.start <= last.end => last.end = last.end.max(part.end),
                last => {
                    let before = last.map_or(0, |(last, before)| *before + last.end - last.start);
                    merged.push((part, before));
                }
            }
        }
        Self(merged)
    }

    /// How many of these positions are covered.
    pub(super) fn within(&self, range: &Range<u64>) -> u64 {
        let before = |position: u64| {
            let earlier = &self.0[..self.0.partition_point(|(part, _)| part.start < position)];
            earlier.last().map_or(0, |(part, before)| before + part.end.min(position) - part.start)
        };
        before(range.end) - before(range.start)
    }
}

/// The row of the track that a feature is drawn in.
pub(super) fn lane(feature: &Feature) -> usize {
    usize::from(feature.direction == Direction::Reverse)
}

#[derive(Default)]
pub(super) struct Content {
    pub records: Vec<Annotated>,
    pub count: usize,
    /// By lane.
    pub coverage: [Coverage; 2],
}

/// Cheap to copy. Two are equal if they are one and the same, or both empty.
#[derive(Clone, Default)]
pub(crate) struct Annotation(pub(super) Arc<Content>);

impl Annotation {
    /// From each record's place on the axis, in order, and its features.
    pub(super) fn new(records: impl Iterator<Item = (Range<u64>, FeatureIndex)>) -> Self {
        let (mut content, mut parts) = (Content::default(), [Vec::new(), Vec::new()]);
        for (span, index) in records.filter(|(_, index)| !index.features().is_empty()) {
            let record = Annotated { span, first: content.count, index };
            for (at, feature) in record.index.features().iter().enumerate() {
                parts[lane(feature)].extend(record.parts(at));
            }
            content.count += record.index.features().len();
            content.records.push(record);
        }
        Self(Arc::new(Content { coverage: parts.map(Coverage::new), ..content }))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.count
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn overhanging(&self) -> usize {
        self.0.records.iter().map(|record| record.index.overhanging()).sum()
    }

    /// The records that have a position in `range`, where a record's spare position counts too.
    pub(super) fn records_in(&self, range: Range<u64>) -> impl Iterator<Item = &Annotated> {
        let records = &self.0.records[self.0.records.partition_point(|record| record.span.end < range.start)..];
        records.iter().take_while(move |record| record.span.start < range.end)
    }

    pub(super) fn record_of(&self, entry: Entry) -> Option<&Annotated> {
        self.records_in(entry.position..entry.position + 1).next()
    }

    /// The features that a hit overlaps or else is nearest to, from no more than `most` of their parts.
    pub(crate) fn near(&self, entry: Entry, most: usize) -> Vec<Nearby<'_>> {
        self.record_of(entry).map_or_else(Vec::new, |record| record.near(entry, most))
    }
}

impl PartialEq for Annotation {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.is_empty() && other.is_empty())
    }
}

impl fmt::Debug for Annotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} features", self.len())
    }
}
