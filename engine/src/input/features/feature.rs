//! One feature, and how it lies to a stretch of its record.

use std::fmt;
use std::ops::Range;

use crate::words::{grouped, span};

/// The types that describe a record itself when they cover all of it.
const RECORD_TYPES: [&str; 8] =
    ["source", "region", "chromosome", "contig", "supercontig", "scaffold", "databank_entry", "sequence_assembly"];

/// The strand that a feature is on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// The record's own strand.
    Forward,
    /// The complementary one.
    Reverse,
    /// Neither, both, or not known.
    #[default]
    Unstranded,
}

impl Direction {
    /// `+`, `-` or `.`.
    pub fn symbol(self) -> char {
        ['+', '-', '.'][self as usize]
    }
}

/// A gene, or any other marked part of a record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feature {
    /// Its type, such as `gene` or `CDS`. BED has none.
    pub kind: String,
    /// The name of its gene, or else its own. It may be empty.
    pub name: String,
    /// What it makes or does. It may be empty.
    pub product: String,
    /// Its strand.
    pub direction: Direction,
    /// Its letters, without any introns, in their order along the forward strand. On a circular record of n letters,
    /// position n + i means i.
    pub parts: Vec<Range<usize>>,
}

impl Feature {
    /// The name, or the type if there is none.
    pub fn label(&self) -> &str {
        [&self.name, &self.kind].into_iter().find(|text| !text.is_empty()).map_or("feature", String::as_str)
    }

    /// The name and the type, such as `lacZ CDS`.
    pub fn title(&self) -> String {
        match self.name.is_empty() || self.kind.is_empty() {
            true => self.label().to_owned(),
            false => format!("{} {}", self.name, self.kind),
        }
    }

    /// Whether it is a gene, a transcript or an intron, which says less about a letter than the exons in or beside it.
    pub fn is_outline(&self) -> bool {
        self.is_gene() || self.kind.ends_with("transcript") || ["mRNA", "intron", "operon"].contains(&&*self.kind)
    }

    pub(super) fn is_gene(&self) -> bool {
        self.kind.ends_with("gene")
    }

    /// The lower, the more it tells about the gene that a letter is in.
    pub(super) fn rank(&self) -> u8 {
        match &*self.kind {
            "CDS" => 0,
            kind if kind.ends_with("UTR") || kind.ends_with("utr") => 1,
            "tRNA" | "rRNA" | "tmRNA" => 2,
            "exon" => 3,
            "intron" => 4,
            _ if self.is_gene() => 5,
            kind if kind.ends_with("RNA") || kind.ends_with("transcript") => 6,
            _ => 7,
        }
    }

    pub(super) fn is_whole_record(&self, length: usize) -> bool {
        matches!(&self.parts[..], [only] if only.start == 0 && only.end >= length)
            && RECORD_TYPES.iter().any(|kind| kind.eq_ignore_ascii_case(&self.kind))
    }
}

/// Where a stretch lies, along the forward strand, as seen from a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Overlaps,
    Before,
    After,
    BetweenParts,
}

/// A feature that a stretch overlaps or is nearest to. It displays as `in lacZ CDS (+) 101-200, beta-galactosidase`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Nearby<'a> {
    /// The feature.
    pub feature: &'a Feature,
    /// Its place among the index's [`features`](super::FeatureIndex::features).
    pub index: usize,
    /// 0 if they share a letter, 1 if they are neighbours, and one more for each letter between them.
    pub distance: usize,
    pub(super) relation: Relation,
}

impl fmt::Display for Nearby<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Feature { direction, parts, product, .. }, distance) = (self.feature, grouped(self.distance));
        match (self.relation, direction) {
            (Relation::Overlaps, _) => write!(f, "in"),
            (Relation::BetweenParts, _) => write!(f, "between the parts of"),
            (Relation::Before, Direction::Unstranded) => write!(f, "{distance} before"),
            (Relation::After, Direction::Unstranded) => write!(f, "{distance} after"),
            (Relation::Before, Direction::Forward) | (Relation::After, Direction::Reverse) => {
                write!(f, "{distance} upstream of")
            }
            (Relation::Before | Relation::After, _) => write!(f, "{distance} downstream of"),
        }?;
        write!(f, " {}", self.feature.title())?;
        if *direction != Direction::Unstranded {
            write!(f, " ({})", direction.symbol())?;
        }
        if let Some((first, last)) = parts.first().zip(parts.last()) {
            write!(f, " {}", span(first.start..last.end))?;
        }
        if parts.len() > 1 {
            write!(f, " ({} parts)", grouped(parts.len()))?;
        }
        if product.is_empty() || *product == self.feature.name { Ok(()) } else { write!(f, ", {product}") }
    }
}
