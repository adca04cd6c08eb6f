//! What the Hits view shows of the features: a cell of the table, sentences in the detail, and rows under the track.

use std::collections::BTreeSet;
use std::ops::Range;

use proxima_engine::input::features::{Direction, Nearby};
use proxima_engine::report::grouped;

use super::Annotation;
use super::annotation::lane;
use crate::Hits;
use crate::findings::Entry;

/// No more parts of features than this are looked at to draw one hit. Filters and exports look at all.
const MOST_PARTS: usize = 1_000;

/// A cell of the table names no more genes.
const MOST_NAMED: usize = 2;

/// A feature on the track.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FeatureMark {
    /// Its name, or else its type.
    pub label: String,
    /// Whether it has a name.
    is_named: bool,
    /// Its name, type and product.
    pub about: String,
    /// Its strand.
    pub direction: Direction,
    /// Its row: 1 on the reverse strand, and otherwise 0.
    pub lane: usize,
    /// Whether it is a gene or a transcript, over which exons are drawn.
    pub is_outline: bool,
    /// Where its parts lie, in their order along the forward strand. There is at least one.
    pub parts: Vec<Range<u64>>,
}

impl FeatureMark {
    /// The marks in the order in which their labels get room: names before types.
    pub fn to_label<'a>(marks: impl Iterator<Item = &'a Self> + Clone) -> impl Iterator<Item = &'a Self> {
        marks.clone().filter(|mark| mark.is_named).chain(marks.filter(|mark| !mark.is_named))
    }

    /// The stretches between its parts. Where it crosses the origin there is none.
    pub fn introns(&self) -> impl Iterator<Item = Range<u64>> {
        self.parts.windows(2).map(|pair| pair[0].end..pair[1].start).filter(|gap| !gap.is_empty())
    }
}

/// For each lane, the share of a cell of the track that features cover.
pub type FeatureCover = [f32; 2];

/// The features in the visible part of the track.
#[derive(Clone, Debug, PartialEq)]
pub enum FeatureTrack {
    /// Each of them, in the order in which to draw them.
    Few(Vec<FeatureMark>),
    /// One for each of the viewport's [`cells`](crate::Viewport::cells).
    Many(Vec<FeatureCover>),
}

impl Annotation {
    /// Each gene at a hit once, with its most telling feature: `lacZ CDS`, or `12 from lacZ`.
    pub(crate) fn cell(&self, entry: Entry) -> String {
        let (mut near, mut seen) = (self.near(entry, MOST_PARTS), BTreeSet::new());
        if near.iter().any(|nearby| !nearby.feature.name.is_empty()) {
            near.retain(|nearby| !nearby.feature.name.is_empty());
        }
        let genes: Vec<&Nearby> = near.iter().filter(|nearby| seen.insert(nearby.feature.label())).collect();
        match genes.first() {
            Some(nearest) if nearest.distance > 0 => {
                format!("{} from {}", grouped(nearest.distance), nearest.feature.label())
            }
            _ => {
                let named = genes.iter().take(MOST_NAMED).map(|nearby| nearby.feature.title());
                named.chain((genes.len() > MOST_NAMED).then(|| "…".to_owned())).collect::<Vec<_>>().join(", ")
            }
        }
    }

    fn marks(&self, visible: Range<u64>, most: usize) -> Option<Vec<FeatureMark>> {
        let found = self.records_in(visible.clone()).flat_map(|record| {
            let [start, end] = [visible.start, visible.end].map(|at| at.clamp(record.span.start, record.span.end));
            let inside = (start - record.span.start) as usize..(end - record.span.start) as usize;
            record.index.overlapping(inside).map(move |index| (record, index))
        });
        let mut found: Vec<_> = found.take(most + 1).collect();
        if found.len() > most {
            return None;
        }
        found.sort_by_key(|&(record, index)| (!record.index.features()[index].is_outline(), record.first + index));
        found.dedup_by_key(|(record, index)| record.first + *index);
        let marks = found.into_iter().map(|(record, index)| {
            let feature = &record.index.features()[index];
            FeatureMark {
                label: feature.label().to_owned(),
                is_named: !feature.name.is_empty(),
                about: [&feature.title(), ", ", &feature.product].concat().trim_end_matches(", ").to_owned(),
                direction: feature.direction,
                lane: lane(feature),
                is_outline: feature.is_outline(),
                parts: record.parts(index).collect(),
            }
        });
        Some(marks.collect())
    }
}

impl Hits<'_> {
    fn annotation(&self) -> &Annotation {
        &self.results.table.arrangement.annotation
    }

    /// Whether the table and the track have features.
    pub fn has_features(&self) -> bool {
        !self.annotation().is_empty()
    }

    /// A line for each feature that the selected hit overlaps, or else is nearest to. Of more than `most`, which is
    /// taken to be at least one, the last line counts the rest.
    pub fn selected_features(&self, most: usize) -> Vec<String> {
        let Some(entry) = self.results.selected().filter(|_| self.has_features()) else { return Vec::new() };
        let near = self.annotation().near(entry, MOST_PARTS);
        let mut lines: Vec<String> = near.iter().take(most.max(1)).map(Nearby::to_string).collect();
        let rest = near.len() - lines.len();
        match lines.last_mut() {
            None => lines.push("This record has no features.".to_owned()),
            Some(last) if rest > 0 => {
                let least = if near.len() == MOST_PARTS { "at least " } else { "" };
                *last = format!("{last} · and {least}{} more", grouped(rest));
            }
            Some(_) => {}
        }
        lines
    }

    /// The features in view: each of them if they have no more than `most` parts, or else what they cover of `cells`.
    pub fn feature_track(&self, most: usize, cells: usize) -> FeatureTrack {
        let annotation = self.annotation();
        let cover = |cell: Range<u64>| {
            annotation.0.coverage.each_ref().map(|lane| lane.within(&cell) as f32 / (cell.end - cell.start) as f32)
        };
        let many = || FeatureTrack::Many(self.viewport.cells(cells).map(cover).collect());
        annotation.marks(self.viewport.range(), most).map_or_else(many, FeatureTrack::Few)
    }
}
