//! The selected hit: its alignment, its edits in words, and for a log the lines around it.

use std::ops::Range;

use proxima_engine::Side;
use proxima_engine::alignment::Alignment;
use proxima_engine::input::Kind;
use proxima_engine::report::{self, Column, Rows};
use proxima_engine::search::{Hit, Strand};

use crate::corpus::Place;
use crate::findings::{Entry, Findings};
use crate::hits::Excerpt;
use crate::layout::Layout;
use crate::words::differences;

/// The only alignment that is kept.
pub(crate) struct Aligned {
    pub entry: Entry,
    alignment: Alignment,
    pub layout: Layout,
}

impl Aligned {
    pub(crate) fn new(findings: &Findings, entry: Entry) -> Option<Self> {
        let (place, hit) = entry.locate(&findings.corpus)?;
        let alignment = findings.searcher.alignment(place.record, hit);
        Some(Self { entry, layout: Layout::new(&alignment, 0..place.record.letters().len()), alignment })
    }

    /// The column to look at first.
    pub(crate) fn first_focus(&self) -> usize {
        self.layout.edits.first().copied().unwrap_or(self.alignment.text().start)
    }
}

/// The selected hit, laid out in columns together with its whole record.
pub struct Detail<'a> {
    findings: &'a Findings,
    aligned: &'a Aligned,
    place: Place<'a>,
    hit: Hit,
    rows: Rows<'a>,
    focus: usize,
    scrolled: i64,
}

impl<'a> Detail<'a> {
    pub(crate) fn new(findings: &'a Findings, aligned: &'a Aligned, focus: usize, scrolled: i64) -> Option<Self> {
        let (place, hit) = aligned.entry.locate(&findings.corpus)?;
        let pattern = findings.searcher.pattern(place.record.kind(), hit.pattern, hit.strand);
        let rows = Rows::new(pattern, place.record.letters(), &aligned.alignment, usize::MAX);
        Some(Self { findings, aligned, place, hit, rows, focus, scrolled })
    }

    /// The location, the distance and the CIGAR.
    pub fn title(&self) -> String {
        let location = report::location(self.place.record, self.hit.start..self.hit.end);
        let edits = differences(self.hit.distance, self.findings.searcher.query().metric);
        let strand = if self.hit.strand == Strand::Reverse { " · P reverse-complemented" } else { "" };
        format!("{location} · {edits}{strand} · {}", self.aligned.alignment.cigar())
    }

    /// The column that [`Action::FocusColumn`](crate::Action::FocusColumn) or [`Action::JumpToEdit`](crate::Action::JumpToEdit) chose.
    pub fn focus(&self) -> usize {
        self.focus
    }

    /// The `count` columns to show, each with its index: the whole hit if it fits, and always the one in focus.
    pub fn columns(&self, count: usize) -> Vec<(usize, Column)> {
        let hit = self.rows.hit();
        let whole = hit.len() <= count && (hit.start..=hit.end).contains(&self.focus);
        let first = if whole {
            hit.start.saturating_sub((count - hit.len()) / 2)
        } else {
            self.focus.saturating_sub(count / 2)
        };
        let first = first.min(self.rows.len().saturating_sub(count));
        (first..).zip(self.rows.columns(first..first + count)).collect()
    }

    /// The 0-based position of the pattern's or the record's first letter in or after a column.
    pub fn position(&self, side: Side, column: usize) -> usize {
        self.aligned.layout.position(side, column)
    }

    /// The column of each edit.
    pub fn edits(&self) -> &[usize] {
        &self.aligned.layout.edits
    }

    /// One of the [`edits`](Self::edits) in words, with 1-based positions.
    pub fn edit(&self, index: usize) -> Option<String> {
        self.aligned.alignment.edits().get(index).map(ToString::to_string)
    }

    /// In a log, the hit's line and `around` more on each side, with their numbers. Only the hit's has a `hit` part.
    ///
    /// They move up and down with [`Action::ScrollLines`](crate::Action::ScrollLines). Once the focus has left the hit,
    /// each shows the `width` letters around it.
    pub fn lines(&self, around: usize, width: usize) -> Vec<(usize, Excerpt)> {
        let has_left = !(self.rows.hit().start..=self.rows.hit().end).contains(&self.focus);
        let from = has_left.then(|| self.position(Side::Text, self.focus).saturating_sub(width / 2));
        let (document, here) = (&self.findings.corpus.documents[self.place.file], self.hit.record);
        let line = |index: usize| {
            let span: Range<usize> = if index == here { self.hit.start..self.hit.end } else { 0..0 };
            let record = document.record(index).filter(|record| record.kind() == Kind::Text)?;
            let place = Place { record, ..self.place };
            let excerpt = match from {
                Some(from) => Excerpt::within(place, span, from..from + width.saturating_sub(2)),
                None => Excerpt::new(place, span),
            };
            Some((index + 1, excerpt))
        };
        let middle = here.saturating_add_signed(self.scrolled as isize);
        (middle.saturating_sub(around)..=middle.saturating_add(around).min(document.len())).filter_map(line).collect()
    }

    /// The 1-based number of the hit's line or record.
    pub fn line(&self) -> usize {
        self.hit.record + 1
    }
}
