//! Cutting the records into rows. Rows are never counted: one is known by its position, and its neighbours are found
//! from there, so no step costs more in a larger file or a longer line.

use std::ops::Range;

use proxima_engine::Letters;
use proxima_engine::input::Kind;
use proxima_engine::report::grouped;

use crate::corpus::{Corpus, Place};

/// With wide letters, where a row ends depends on the rows before it. So a row also ends after every so many rows'
/// worth of letters, and wrapping starts from there.
const ROWS_A_BLOCK: usize = 32;

/// The room that an app has for the text, in cells of one narrow letter.
#[derive(Clone, Copy, Debug)]
pub struct TextSize {
    /// The width, with the margin that holds the positions.
    pub columns: usize,
    /// The height.
    pub rows: usize,
    /// The cells that a letter takes: 1 or 2, and 1 up to U+00FF.
    pub cells: fn(char) -> usize,
}

impl Default for TextSize {
    fn default() -> Self {
        Self { columns: 0, rows: 0, cells: |_| 1 }
    }
}

/// A row, by the position of its first letter on the corpus's axis. Rows compare from top to bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row {
    pub start: u64,
    /// False for the heading over a record or a file.
    pub has_letters: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Wrapping<'a> {
    corpus: &'a Corpus,
    pub size: TextSize,
    /// The cells before the letters: a label, a hit's symbol and a space.
    pub margin: usize,
}

impl<'a> Wrapping<'a> {
    /// There are no rows unless the corpus has a record.
    pub(super) fn new(corpus: &'a Corpus, size: TextSize) -> Option<Self> {
        let lines = corpus.documents.iter().filter(|it| it.kind() == Kind::Text).map(|it| it.len()).max();
        let position = grouped(corpus.longest()).len();
        let label = lines.map_or(position, |lines| grouped(lines).len().max(position + 1));
        let size = TextSize { rows: size.rows.max(1), ..size };
        (corpus.len() > 0).then_some(Self { corpus, size, margin: label + 2 })
    }

    /// A position past the end stands for the last.
    pub(super) fn place(self, position: u64) -> Place<'a> {
        self.corpus.place(position.min(self.corpus.len() - 1)).expect("the corpus has a record")
    }

    /// The positions of the letters of the record at `position`.
    pub(super) fn record(self, position: u64) -> Range<u64> {
        let place = self.place(position);
        let origin = position.min(self.corpus.len() - 1) - place.offset as u64;
        origin..origin + place.record.letters().len() as u64
    }

    /// The letter of the record at `inside` that is nearest to `position`. An empty record has its one position.
    pub(super) fn letter_in(self, inside: u64, position: u64) -> u64 {
        let record = self.record(inside);
        position.min(record.end.saturating_sub(1)).max(record.start)
    }

    /// A sequence has whole tens in a row, so that positions can be counted off.
    fn width(self, place: Place) -> usize {
        let room = self.size.columns.saturating_sub(self.margin).max(2);
        if place.record.kind() == Kind::Sequence && room >= 10 { room - room % 10 } else { room }
    }

    /// Where the row that starts at `from` in this record ends.
    fn end(self, place: Place, from: usize) -> usize {
        let (letters, width) = (place.record.letters(), self.width(place));
        if matches!(letters, Letters::Narrow(_)) {
            return letters.len().min(from + width);
        }
        let (block, mut used) = (width * ROWS_A_BLOCK, 0);
        let fits = |&letter: &char| {
            used += (self.size.cells)(letter);
            used <= width
        };
        from + letters.slice(from..(from + 1).next_multiple_of(block)).iter().take_while(fits).count()
    }

    /// A row's record, and its letters there.
    pub(super) fn letters(self, row: Row) -> (Place<'a>, Letters<'a>) {
        let place = self.place(row.start);
        let end = if row.has_letters { self.end(place, place.offset) } else { place.offset };
        (place, place.record.letters().slice(place.offset..end))
    }

    pub(super) fn row_at(self, position: u64) -> Row {
        let (place, origin) = (self.place(position), self.record(position).start);
        let (letters, width) = (place.record.letters(), self.width(place));
        let offset = place.offset.min(letters.len().saturating_sub(1));
        let block = if matches!(letters, Letters::Narrow(_)) { width } else { width * ROWS_A_BLOCK };
        let ends = |&from: &usize| Some(self.end(place, from)).filter(|&end| from < end && end <= offset);
        let start = std::iter::successors(Some(offset - offset % block), ends).last().unwrap_or(0);
        Row { start: origin + start as u64, has_letters: true }
    }

    /// Each of several sequences has a heading, and so has each of several logs.
    fn has_heading(self, position: u64) -> bool {
        let (Place { file, record, offset }, files) = (self.place(position), &self.corpus.documents);
        offset == 0
            && match record.kind() {
                Kind::Sequence => files.len() > 1 || files[file].len() > 1,
                _ => files.len() > 1 && record.index() == 0,
            }
    }

    fn first_of(self, origin: u64) -> Row {
        Row { start: origin, has_letters: !self.has_heading(origin) }
    }

    fn next(self, row: Row) -> Option<Row> {
        let end = row.start + self.letters(row).1.len() as u64;
        if !row.has_letters || end < self.record(row.start).end {
            return Some(Row { start: end, has_letters: true });
        }
        (end + 1 < self.corpus.len()).then(|| self.first_of(end + 1))
    }

    fn previous(self, row: Row) -> Option<Row> {
        if row.has_letters && self.has_heading(row.start) {
            return Some(Row { has_letters: false, ..row });
        }
        Some(self.row_at(row.start.checked_sub(1)?))
    }

    /// The rows from this one down, or up.
    pub(super) fn rows_from(self, row: Row, forward: bool) -> impl Iterator<Item = Row> + 'a {
        std::iter::successors(Some(row), move |&row| if forward { self.next(row) } else { self.previous(row) })
    }

    /// The row so many further down, as far as there are rows.
    pub(super) fn moved(self, row: Row, by: i64) -> Row {
        // A position has at most a row and a heading.
        match by.unsigned_abs() {
            far if far >= 2 * self.corpus.len() && by > 0 => self.row_at(u64::MAX),
            far if far >= 2 * self.corpus.len() => self.first_of(0),
            steps => self.rows_from(row, by > 0).take(steps as usize + 1).last().unwrap_or(row),
        }
    }

    /// The row itself, or for a heading the row of letters beside it.
    pub(super) fn with_letters(self, row: Row, forward: bool) -> Row {
        self.rows_from(row, forward).find(|row| row.has_letters).unwrap_or(Row { has_letters: true, ..row })
    }

    /// The top of the page that ends with the last row.
    pub(super) fn last_top(self) -> Row {
        self.moved(self.row_at(u64::MAX), 1 - self.size.rows as i64)
    }

    /// How many cells of its row's letters come before a position.
    pub(super) fn column_of(self, position: u64) -> usize {
        let row = self.row_at(position);
        self.letters(row).1.iter().take((position - row.start) as usize).map(self.size.cells).sum()
    }

    /// The letter in a column of a row's letters, or else its last.
    pub(super) fn position_at(self, row: Row, column: usize) -> u64 {
        let (letters, mut used) = (self.letters(row).1, 0);
        let is_before = |&letter: &char| {
            used += (self.size.cells)(letter);
            used <= column
        };
        row.start + letters.iter().take_while(is_before).count().min(letters.len().saturating_sub(1)) as u64
    }
}
