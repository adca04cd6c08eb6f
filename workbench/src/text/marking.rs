//! Which letters of the text belong to the table's hits.

use std::ops::Range;

use crate::findings::Entry;
use crate::hits::Results;

/// Whether a letter belongs to a hit, or whether a hit starts in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Marking {
    /// No hit.
    Plain,
    /// A hit other than the selected one.
    Hit,
    /// The selected hit.
    SelectedHit,
}

impl Marking {
    /// What stands in the margin of a row.
    pub fn symbol(self) -> char {
        [' ', '•', '>'][self as usize]
    }
}

impl Entry {
    /// The positions of the hit's letters in its `record`. The second part is what goes round a circular one.
    fn parts(self, record: &Range<u64>) -> [Range<u64>; 2] {
        let end = self.position + u64::from(self.length);
        [self.position..end.min(record.end), record.start..record.start + end.saturating_sub(record.end)]
    }

    pub(super) fn covers(self, position: u64, record: &Range<u64>) -> bool {
        let is_inside = (record.start..=record.end).contains(&self.position);
        self.position == position || is_inside && self.parts(record).iter().any(|part| part.contains(&position))
    }
}

impl Results {
    /// The table's hits that start at these positions, from left to right.
    pub(super) fn starting_in(&self, positions: Range<u64>) -> impl DoubleEndedIterator<Item = Entry> {
        let (table, entries) = (&self.table, &self.findings.entries);
        let found = table.before(entries, positions.start)..table.before(entries, positions.end);
        found.filter_map(|at| Some(entries[table.by_location(at)?]))
    }

    /// The hits that may have a letter in `span`, which lies in `record`. Those that may go round come first.
    pub(super) fn reaching(&self, span: Range<u64>, record: &Range<u64>) -> impl DoubleEndedIterator<Item = Entry> {
        let back = |from: u64| from.saturating_sub(self.findings.longest).max(record.start);
        let goes_round = self.findings.searcher.query().circular && back(span.start) == record.start;
        let last = if goes_round { back(record.end) } else { record.end }..record.end;
        self.starting_in(last).chain(self.starting_in(back(span.start)..span.end))
    }

    /// The marking of each position of `span`, which lies in `record`.
    pub(super) fn markings(&self, span: &Range<u64>, record: &Range<u64>) -> Vec<Marking> {
        let offset = |position: u64| (position.clamp(span.start, span.end) - span.start) as usize;
        // Many long hits may overlap, so each only says how far it reaches from its start.
        let mut reaches = vec![0; offset(span.end) + 1];
        for part in self.reaching(span.clone(), record).flat_map(|entry| entry.parts(record)) {
            reaches[offset(part.start)] = reaches[offset(part.start)].max(offset(part.end));
        }
        let (selected, mut reach) = (self.selected().filter(|entry| entry.length > 0), 0);
        let marking = |position: u64| {
            reach = reach.max(reaches[offset(position)]);
            match selected {
                Some(entry) if entry.covers(position, record) => Marking::SelectedHit,
                _ if offset(position) < reach => Marking::Hit,
                _ => Marking::Plain,
            }
        };
        span.clone().map(marking).collect()
    }

    /// The first hit after the `cursor`, or the last before it, and from one end round to the other. Hits with one
    /// start are taken in turn.
    pub(super) fn hit_beside(&self, cursor: u64, forward: bool) -> Option<Entry> {
        // The cursor stops short of an empty hit at the end of a record.
        let is_here = |hit: &Entry| hit.position == cursor || (hit.position, hit.length) == (cursor + 1, 0);
        let selected = self.selected().filter(is_here);
        if forward {
            let is_later = |entry: &Entry| selected.map_or(entry.position >= cursor, |selected| *entry > selected);
            self.starting_in(cursor..u64::MAX).find(is_later).or_else(|| self.starting_in(0..u64::MAX).next())
        } else {
            let is_earlier = |entry: &Entry| selected.map_or(entry.position < cursor, |selected| *entry < selected);
            self.starting_in(0..cursor + 2).rfind(is_earlier).or_else(|| self.starting_in(0..u64::MAX).next_back())
        }
    }
}
