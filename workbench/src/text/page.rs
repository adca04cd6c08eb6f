//! What the Text view shows: one screen of rows.

use std::ops::Range;

use proxima_engine::input::Kind;
use proxima_engine::report::{counted, grouped};
use proxima_engine::search::Strand;

use super::marking::Marking;
use super::state::Spot;
use super::wrapping::{Row, TextSize, Wrapping};
use crate::corpus::Place;
use crate::words::differences;
use crate::{Blank, Field, Workbench};

/// One letter of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextLetter {
    /// The letter as the file has it.
    pub letter: char,
    /// Its first cell, counted from the left of the margin.
    pub column: usize,
    /// Its number of cells.
    pub cells: usize,
    /// Whether it belongs to a hit.
    pub marking: Marking,
    /// Whether it is in the selection.
    pub is_selected: bool,
}

/// One row of the page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TextRow {
    /// Over each of several sequences or logs: its name, and its size.
    Heading(String, String),
    /// A stretch of one record.
    Letters {
        /// The 1-based position of the first letter. In a log, the line's number, or `:position` where a line goes on.
        label: String,
        /// Whether a hit starts in the row.
        marking: Marking,
        /// There are none only in an empty record.
        letters: Vec<TextLetter>,
    },
}

/// The Text view.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextPage {
    /// The rows from the top down.
    pub rows: Vec<TextRow>,
    /// The cells before the letters. The last two are for the row's [symbol](Marking::symbol) and a space.
    pub margin: usize,
    /// The cursor's row and cells, unless it is scrolled out of sight.
    pub cursor: Option<(usize, Range<usize>)>,
    /// The cursor's position in words.
    pub title: String,
    /// The selection, or the hit under the cursor, or else how many hits there are.
    pub remark: String,
    /// The name of the cursor's sequence, or of its log if there are several.
    pub name: String,
    /// For a scroll bar: the position at the top, that at the top of the last page, and the number of positions.
    pub scrolled: [u64; 3],
    /// Whether the size is another than [`Workbench::fit_text`] was last told.
    pub is_resized: bool,
}

impl Workbench {
    /// The Text view in so much room.
    pub fn text_page(&self, size: TextSize) -> Result<TextPage, Blank> {
        let wrapping = Wrapping::new(&self.corpus, size).ok_or_else(|| self.why_no_text())?;
        let mut spot = self.text.spot;
        let is_resized = (spot.size.columns, spot.size.rows) != (wrapping.size.columns, wrapping.size.rows);
        spot.resize(wrapping);
        let rows: Vec<Row> = wrapping.rows_from(spot.top, true).take(wrapping.size.rows).collect();
        let (place, cursor_row) = (wrapping.place(spot.cursor), wrapping.row_at(spot.cursor));
        let (record, column) = (place.record, wrapping.margin + wrapping.column_of(spot.cursor));
        let cells = column..column + (size.cells)(place.letter(place.offset));
        let (position, length) = (grouped(record.letters().len().min(place.offset + 1)), record.letters().len());
        let lines = grouped(self.corpus.documents[place.file].len());
        let of_one_record = |a: &Row, b: &Row| wrapping.record(a.start) == wrapping.record(b.start);
        Ok(TextPage {
            rows: rows.chunk_by(of_one_record).flat_map(|rows| self.text_rows(wrapping, spot, rows)).collect(),
            margin: wrapping.margin,
            cursor: rows.iter().position(|&row| row == cursor_row).map(|row| (row, cells)),
            title: match record.kind() {
                Kind::Sequence => format!("Position {position} of {}", grouped(length)),
                _ => format!("Line {} of {lines}, position {position}", grouped(record.index() + 1)),
            },
            remark: self.text_remark(wrapping, spot),
            name: self.text_heading(place).0,
            scrolled: [spot.top.start, wrapping.last_top().start, self.corpus.len()],
            is_resized,
        })
    }

    fn why_no_text(&self) -> Blank {
        if self.loading.is_some() || self.corpus.documents.is_empty() {
            self.unready()
        } else {
            Blank::new(format!("There is no text in {}.", self.corpus.label().0)).asking(Field::Open)
        }
    }

    fn text_heading(&self, Place { file, record, .. }: Place) -> (String, String) {
        let (files, letters) = (&self.corpus.documents, record.letters().len());
        match record.kind() {
            Kind::Sequence => (self.corpus.prefix(file) + &record.id(), counted(letters, "letter", "letters")),
            _ if files.len() == 1 => Default::default(),
            _ => {
                (self.corpus.prefix(file).trim_end_matches(':').to_owned(), counted(files[file].len(), "line", "lines"))
            }
        }
    }

    /// `rows` are neighbours in one record.
    fn text_rows(&self, wrapping: Wrapping, spot: Spot, rows: &[Row]) -> Vec<TextRow> {
        let (first, last) = (rows[0], rows[rows.len() - 1]);
        let (record, span) =
            (wrapping.record(first.start), first.start..last.start + wrapping.letters(last).1.len() as u64);
        let markings = self.results.as_ref().map_or_else(Vec::new, |results| results.markings(&span, &record));
        let selection = spot.selection().unwrap_or_default();
        let text_row = |&row: &Row| {
            let (place, letters) = wrapping.letters(row);
            if !row.has_letters {
                let (name, size) = self.text_heading(place);
                return TextRow::Heading(name, size);
            }
            let label = match (place.record.kind(), place.offset) {
                (Kind::Sequence, offset) => grouped(offset + 1),
                (_, 0) => grouped(place.record.index() + 1),
                (_, offset) => format!(":{}", grouped(offset + 1)),
            };
            // An empty hit may lie after the record's last letter.
            let end = row.start + letters.len() as u64;
            let starts = row.start..end + u64::from(end == record.end);
            let marking = match &self.results {
                Some(results) if results.selected().is_some_and(|hit| starts.contains(&hit.position)) => {
                    Marking::SelectedHit
                }
                Some(results) if results.starting_in(starts).next().is_some() => Marking::Hit,
                _ => Marking::Plain,
            };
            let mut next_column = wrapping.margin;
            let letter = |(position, letter): (u64, char)| {
                let (column, cells) = (next_column, (wrapping.size.cells)(letter));
                next_column += cells;
                let marking = markings.get((position - span.start) as usize).copied().unwrap_or(Marking::Plain);
                TextLetter { letter, column, cells, marking, is_selected: selection.contains(&position) }
            };
            TextRow::Letters { label, marking, letters: (row.start..).zip(letters.iter()).map(letter).collect() }
        };
        rows.iter().map(text_row).collect()
    }

    fn text_remark(&self, wrapping: Wrapping, spot: Spot) -> String {
        if let Some((_, span)) = spot.selection().and_then(|selection| self.corpus.span(selection)) {
            let letters = counted(span.len(), "letter", "letters");
            return format!("{letters} selected, {}-{}", grouped(span.start + 1), grouped(span.end));
        }
        let Some(results) = &self.results else { return String::new() };
        let Ok(hits) = self.hits() else { return "no hits".to_owned() };
        let is_under = results.selected().is_some_and(|hit| hit.covers(spot.cursor, &wrapping.record(spot.cursor)));
        let Some(hit) = hits.row(hits.selected()).filter(|_| is_under) else { return hits.title() };
        let parts = [
            Some(format!("hit {} of {}", grouped(hits.selected() + 1), grouped(hits.count()))),
            Some(differences(hit.distance, results.findings.searcher.query().metric)),
            (hit.strand == Some(Strand::Reverse)).then(|| "reverse".to_owned()),
            hit.pattern,
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
