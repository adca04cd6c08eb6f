//! The features of one record, by place.
//!
//! The features' parts are sorted by their starts and taken as a balanced search tree, in which the middle of each
//! range knows the furthest end in it. Finding the c parts that overlap a stretch takes O((c + 1) log n) time, however
//! they nest.

use std::ops::Range;
use std::sync::Arc;

use super::feature::{Feature, Nearby, Relation};

#[derive(Clone, Debug)]
struct Node {
    part: Range<usize>,
    feature: usize,
    /// The furthest end in this node's subtree.
    subtree_end: usize,
    /// The furthest end of this node and all before it.
    end_so_far: usize,
}

/// Finds the features of one record that overlap a stretch of it, or are nearest to it.
#[derive(Clone, Debug)]
pub struct FeatureIndex {
    features: Vec<Arc<Feature>>,
    nodes: Vec<Node>,
    length: usize,
    is_circular: bool,
}

impl FeatureIndex {
    /// Indexes the features of a record of `length` letters. A `source`, `region` or the like that covers the whole
    /// record is left out, since every stretch would be in it.
    pub fn new(mut features: Vec<Arc<Feature>>, length: usize, is_circular: bool) -> Self {
        features.retain(|feature| !feature.is_whole_record(length));
        let mut index = Self { features, nodes: Vec::new(), length, is_circular };
        let nodes_of =
            |feature| index.parts(feature).map(move |part| Node { part, feature, subtree_end: 0, end_so_far: 0 });
        let mut nodes: Vec<Node> = (0..index.features.len()).flat_map(nodes_of).collect();
        nodes.sort_by_key(|node| node.part.start);
        let mut end = 0;
        for node in &mut nodes {
            end = end.max(node.part.end);
            node.end_so_far = end;
        }
        set_subtree_ends(&mut nodes);
        index.nodes = nodes;
        index
    }

    /// The features, in the order given.
    pub fn features(&self) -> &[Arc<Feature>] {
        &self.features
    }

    /// How many features reach past the record's end, as those of another assembly may. They are cut off there.
    pub fn overhanging(&self) -> usize {
        self.features.iter().filter(|feature| feature.parts.iter().any(|part| !self.fits(part))).count()
    }

    fn fits(&self, part: &Range<usize>) -> bool {
        part.end <= self.length || (self.is_circular && part.len() <= self.length && part.end / 2 < self.length)
    }

    /// The parts of one of the [`features`](Self::features), all inside the record. One that crosses the origin is two.
    pub fn parts(&self, feature: usize) -> impl Iterator<Item = Range<usize>> {
        let parts = self.features.get(feature).into_iter().flat_map(|feature| &feature.parts);
        parts.flat_map(|part| self.pieces(part.clone(), self.fits(part)))
    }

    /// What a stretch has before the record's end, and if it `wraps`, what it has after.
    fn pieces(&self, span: Range<usize>, wraps: bool) -> impl Iterator<Item = Range<usize>> + use<> {
        let n = self.length;
        let wrapped = if wraps { span.start.saturating_sub(n)..span.end.saturating_sub(n).min(n) } else { 0..0 };
        [span.start..span.end.min(n), wrapped].into_iter().filter(|piece| !piece.is_empty())
    }

    /// The features that share a letter with `span`, each once for every part that does. A span that ends past the
    /// record's end goes on at its start, as a hit in a circular record does.
    pub fn overlapping(&self, span: Range<usize>) -> impl Iterator<Item = usize> {
        self.pieces(span, true).flat_map(move |piece| {
            let mut subtrees = vec![&self.nodes[..]];
            std::iter::from_fn(move || {
                while let Some(nodes) = subtrees.pop() {
                    let middle = nodes.len() / 2;
                    let Some(node) = nodes.get(middle).filter(|node| node.subtree_end > piece.start) else { continue };
                    let starts_in_time = node.part.start < piece.end;
                    subtrees.extend(starts_in_time.then(|| &nodes[middle + 1..]));
                    subtrees.push(&nodes[..middle]);
                    if starts_in_time && node.part.end > piece.start {
                        return Some(node.feature);
                    }
                }
                None
            })
        })
    }

    /// The features that `span` overlaps, or else all that are nearest to it, with coding sequences first, then exons,
    /// then genes. No more than `most` parts are looked at. An empty span counts as the letter after it.
    pub fn near(&self, span: Range<usize>, most: usize) -> Vec<Nearby<'_>> {
        let start = span.start.min(self.length.saturating_sub(1));
        let span = start..span.end.max(start + 1);
        let nearby =
            |index: usize, distance, relation| Nearby { feature: &self.features[index], index, distance, relation };
        let mut found: Vec<_> =
            self.overlapping(span.clone()).take(most).map(|index| nearby(index, 0, Relation::Overlaps)).collect();
        if found.is_empty() {
            let sides = self.neighbours(&span);
            let least = sides.iter().flatten().map(|&(distance, ..)| distance).min();
            for (distance, letter, side) in sides.into_iter().flatten().filter(|side| Some(side.0) == least) {
                let relation = |index| if self.surrounds(index, &span) { Relation::BetweenParts } else { side };
                let features = self.overlapping(letter..letter + 1).take(most - found.len());
                found.extend(features.map(|index| nearby(index, distance, relation(index))));
            }
        }
        found.sort_by_key(|nearby| (nearby.feature.rank(), nearby.index));
        found.dedup_by_key(|nearby| nearby.index);
        found
    }

    /// On each side of a span that overlaps nothing, the distance to the nearest letter of a feature, and that letter.
    fn neighbours(&self, span: &Range<usize>) -> [Option<(usize, usize, Relation)>; 2] {
        let n = self.length;
        let wraps = self.is_circular || span.end > n;
        let last = if span.end > n { span.end - 1 - n } else { span.end - 1 };
        let earlier = &self.nodes[..self.nodes.partition_point(|node| node.part.start < span.start)];
        let later = &self.nodes[self.nodes.partition_point(|node| node.part.start <= last)..];
        let left = earlier.last().or(self.nodes.last().filter(|_| wraps)).map(|node| node.end_so_far - 1);
        let right = later.first().or(self.nodes.first().filter(|_| wraps)).map(|node| node.part.start);
        [
            left.map(|letter| ((span.start + n - letter) % n, letter, Relation::After)),
            right.map(|letter| ((letter + n - last) % n, letter, Relation::Before)),
        ]
    }

    fn surrounds(&self, feature: usize, span: &Range<usize>) -> bool {
        let mut gaps = self.parts(feature).zip(self.parts(feature).skip(1));
        gaps.any(|(before, after)| before.end <= span.start && span.end <= after.start)
    }
}

/// Returns the furthest end of them all.
fn set_subtree_ends(nodes: &mut [Node]) -> usize {
    let (left, rest) = nodes.split_at_mut(nodes.len() / 2);
    let Some((root, right)) = rest.split_first_mut() else { return 0 };
    root.subtree_end = root.part.end.max(set_subtree_ends(left)).max(set_subtree_ends(right));
    root.subtree_end
}
