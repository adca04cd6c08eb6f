//! The scout's predicate for long patterns: do the q letters here lie in a piece, and so name a start that is open?
//!
//! Like every predicate it is data, so that no algorithm gets to see a letter on the way. All of it has been read or
//! measured, and a circuit can hold it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Layout;
use crate::Letters;
use crate::pillar::ranges::{clip, starts_for};

/// A place in a piece of a pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub pattern: usize,
    /// Where the piece starts in the pattern.
    pub piece: usize,
    /// How far into the piece the place is.
    pub offset: usize,
}

/// The q-grams of some pieces, and the starts that are no longer sought.
#[derive(Debug)]
pub(crate) struct Grams {
    q: usize,
    /// The pieces, end to end.
    letters: Vec<char>,
    /// Each gram as its position in `letters` and its place in a piece, in the order of their letters.
    sorted: Vec<(usize, Anchor)>,
    /// For a record and a pattern: sorted ranges that do not touch.
    closed: FxHashMap<(usize, usize), Vec<Range<usize>>>,
}

impl Grams {
    pub(crate) fn q(&self) -> usize {
        self.q
    }

    /// The grams of `q` letters in some pieces, each a pattern, a start in it and the letters there.
    pub(crate) fn new<'a>(q: usize, pieces: impl Iterator<Item = (usize, usize, Letters<'a>)>) -> Self {
        let (mut letters, mut sorted) = (Vec::new(), Vec::new());
        for (pattern, piece, own) in pieces {
            let offsets = 0..(own.len() + 1).saturating_sub(q);
            sorted.extend(offsets.map(|offset| (letters.len() + offset, Anchor { pattern, piece, offset })));
            letters.extend(own.iter());
        }
        sorted.sort_by_key(|&(at, _)| &letters[at..at + q]);
        Self { q, letters, sorted, closed: FxHashMap::default() }
    }

    /// About how many letters of an unrelated sample of DNA it takes to see that it lies in no piece.
    pub(crate) fn usual_reads(&self) -> usize {
        self.q.min(self.sorted.len().max(1).ilog(4) as usize + 2)
    }

    /// Every place in a piece that has these letters.
    pub(crate) fn anchors<'a>(&'a self, gram: &'a [char]) -> impl Iterator<Item = Anchor> {
        let equal = self.sorted[self.rank(gram)..].iter().take_while(move |&&(at, _)| self.gram(at) == gram);
        equal.map(|&(_, anchor)| anchor)
    }

    /// The length of the longest prefix of `gram` that some gram of a piece has.
    pub(super) fn fitting(&self, gram: &[char]) -> usize {
        let neighbours = self.sorted[self.rank(gram).saturating_sub(1)..].iter().take(2);
        let common = |&(at, _): &(usize, _)| self.gram(at).iter().zip(gram).take_while(|(a, b)| a == b).count();
        neighbours.map(common).max().unwrap_or(0)
    }

    fn gram(&self, at: usize) -> &[char] {
        &self.letters[at..at + self.q]
    }

    fn rank(&self, gram: &[char]) -> usize {
        self.sorted.partition_point(|&(at, _)| self.gram(at) < gram)
    }

    /// Whether an occurrence that has `anchor` at a position of a record could have a start that is still open.
    pub(crate) fn names_open_start(&self, layout: &Layout<'_>, anchor: Anchor, record: usize, position: usize) -> bool {
        let starts = anchor.starts(layout, record, position, layout.slack(anchor.pattern));
        position >= anchor.offset && self.is_open(record, anchor.pattern, &starts)
    }

    /// Whether any of these starts of a pattern in a record is still sought.
    pub(crate) fn is_open(&self, record: usize, pattern: usize, starts: &Range<usize>) -> bool {
        let closed = self.closed.get(&(record, pattern)).map_or(&[][..], Vec::as_slice);
        let around = closed.get(closed.partition_point(|range| range.end < starts.end));
        !starts.is_empty() && around.is_none_or(|range| range.start > starts.start)
    }

    /// Those of some starts of a pattern in a record that are still sought, in order.
    pub(crate) fn open_parts(&self, record: usize, pattern: usize, mut starts: Range<usize>) -> Vec<Range<usize>> {
        let (closed, mut open) = (self.closed.get(&(record, pattern)).map_or(&[][..], Vec::as_slice), Vec::new());
        let (first, end) = (closed.partition_point(|range| range.end <= starts.start), starts.end);
        for range in closed[first..].iter().take_while(|range| range.start < end) {
            open.push(starts.start..range.start);
            starts.start = range.end;
        }
        open.push(starts);
        open.retain(|starts| !starts.is_empty());
        open
    }

    /// Stops seeking some starts of a pattern in a record.
    pub(crate) fn close(&mut self, record: usize, pattern: usize, starts: Range<usize>) {
        let closed = self.closed.entry((record, pattern)).or_default();
        let first = closed.partition_point(|range| range.end < starts.start);
        let end = closed.partition_point(|range| range.start <= starts.end);
        let joined = closed[first..end].iter().fold(starts, |a, b| a.start.min(b.start)..a.end.max(b.end));
        closed.splice(first..end, [joined]);
    }
}

impl Anchor {
    /// The starts in a record that put this place within `slack` of `position`.
    pub(crate) fn starts(self, layout: &Layout<'_>, record: usize, position: usize, slack: usize) -> Range<usize> {
        let starts = starts_for(position..position + 1, self.piece + self.offset, slack);
        clip(starts, &(0..layout.starts(self.pattern, record)))
    }
}
