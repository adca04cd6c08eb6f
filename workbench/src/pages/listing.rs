//! The table in which each of the pages is drawn.

use std::ops::Range;

use super::{Choice, HitsPage};
use crate::Message;
use crate::job::Outcome;

/// A column of a [`Listing`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListColumn {
    /// The heading.
    pub title: String,
    /// Whether the cells are numbers.
    pub is_number: bool,
}

impl ListColumn {
    pub(super) fn text(title: &str) -> Self {
        Self { title: title.to_owned(), is_number: false }
    }

    pub(super) fn number(title: impl Into<String>) -> Self {
        Self { title: title.into(), is_number: true }
    }
}

/// What a row stands for.
pub(super) enum Target {
    Hits(Choice),
    /// Positions of the track.
    Span(Range<u64>),
}

/// The content of one page. Rows are made on demand, and only those below `count` are asked for.
pub(super) trait List {
    /// The title, and a remark to follow it.
    fn heading(&self) -> (String, String);
    fn note(&self) -> Option<Message> {
        None
    }
    fn count(&self) -> usize;
    fn columns(&self) -> Vec<ListColumn>;
    fn row(&self, row: usize) -> Option<Vec<String>>;
    fn target(&self, row: usize) -> Option<Target>;
}

/// A page that is being worked out, or cannot be.
pub(super) struct Pending {
    page: HitsPage,
    failure: Option<String>,
}

impl Pending {
    pub(super) fn new<T>(page: HitsPage, outcome: Option<&Outcome<T>>) -> Self {
        Self { page, failure: outcome.and_then(|outcome| outcome.as_ref().err().cloned()) }
    }
}

impl List for Pending {
    fn heading(&self) -> (String, String) {
        (self.page.label().to_owned(), String::new())
    }

    fn note(&self) -> Option<Message> {
        self.failure.clone().map(Message::bad)
    }

    fn count(&self) -> usize {
        0
    }

    fn columns(&self) -> Vec<ListColumn> {
        Vec::new()
    }

    fn row(&self, _: usize) -> Option<Vec<String>> {
        None
    }

    fn target(&self, _: usize) -> Option<Target> {
        None
    }
}

/// The patterns, the products or the variants, as a table. It may have no rows.
pub struct Listing<'a> {
    pub(super) list: Box<dyn List + 'a>,
    pub(super) selected: usize,
    /// That of the filter.
    pub(super) choice: &'a Choice,
    /// Whether the search ran to its end.
    pub(super) is_whole: bool,
}

impl Listing<'_> {
    /// The title, and a remark to follow it.
    pub fn heading(&self) -> (String, String) {
        let (title, remark) = self.list.heading();
        (if self.is_whole { title } else { format!("{title}, from an unfinished search") }, remark)
    }

    /// What is missing from the table, and why.
    pub fn note(&self) -> Option<Message> {
        self.list.note()
    }

    /// The number of rows.
    pub fn count(&self) -> usize {
        self.list.count()
    }

    /// The selected row.
    pub fn selected(&self) -> usize {
        self.selected
    }

    /// The columns, from left to right.
    pub fn columns(&self) -> Vec<ListColumn> {
        self.list.columns()
    }

    /// A row's cells, one for each column.
    pub fn row(&self, row: usize) -> Option<Vec<String>> {
        (row < self.count()).then(|| self.list.row(row))?
    }

    /// What [`Action::OpenRow`](crate::Action::OpenRow) would do, for a button.
    pub fn request(&self) -> Option<&'static str> {
        Some(match self.target()? {
            Target::Span(_) => "zoom to it",
            Target::Hits(choice) if choice == *self.choice => "show all hits",
            Target::Hits(_) => "show its hits",
        })
    }

    pub(super) fn target(&self) -> Option<Target> {
        (self.selected < self.count()).then(|| self.list.target(self.selected))?
    }

    /// The width of each column, so that these `rows` fit in `room` letters with `gap` between the columns. The widest
    /// texts give way first, and numbers never.
    pub fn widths(&self, rows: &[Vec<String>], room: usize, gap: usize, width: fn(&str) -> usize) -> Vec<usize> {
        let columns = self.columns();
        let wanted = |(index, column): (usize, &ListColumn)| {
            rows.iter().map(|row| width(&row[index])).fold(width(&column.title), usize::max).min(room)
        };
        let mut widths: Vec<usize> = columns.iter().enumerate().map(wanted).collect();
        let room = room.saturating_sub(gap * columns.len().saturating_sub(1));
        for _ in room..widths.iter().sum() {
            let texts = widths.iter_mut().zip(&columns).filter(|(_, column)| !column.is_number);
            let Some(widest) = texts.map(|(width, _)| width).max().filter(|widest| **widest > 1) else { break };
            *widest -= 1;
        }
        widths
    }
}
