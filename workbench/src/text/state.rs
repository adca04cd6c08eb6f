//! Where the user is in the text, and what moves them.

use std::ops::Range;
use std::sync::Arc;

use super::wrapping::{Row, TextSize, Wrapping};
use crate::findings::{Entry, Findings};
use crate::job::Outcome;
use crate::{View, Workbench};

/// What the cursor moves by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextStride {
    /// A letter.
    Letter,
    /// A row, staying in its column.
    Row,
    /// A screen of rows, which scrolls along.
    Page,
    /// To the start of a record or line.
    Record,
}

/// A change to the Text view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextAction {
    /// Moves the cursor by so many strides; by records, only the sign counts. The most rows lead to either end.
    Move(TextStride, i64),
    /// Puts the cursor in a cell of the page. A row above or below the page scrolls it.
    Point {
        /// Counted from the page's first row.
        row: i64,
        /// Counted from the left of the margin.
        column: usize,
    },
    /// Scrolls by so many rows.
    Scroll(i64),
    /// Scrolls to a position on the axis of [`TextPage::scrolled`](crate::TextPage::scrolled).
    ScrollTo(u64),
    /// Begins a selection at the cursor unless there is one, or else drops it. It never leaves its record.
    Select(bool),
    /// Makes the selection the pattern.
    SearchSelection,
}

/// A page, and a cursor on a letter. Positions are on the corpus's axis.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub size: TextSize,
    pub top: Row,
    pub cursor: u64,
    /// The other end of the selection.
    anchor: Option<u64>,
    /// The column that the cursor returns to after shorter rows.
    column: Option<usize>,
}

impl Spot {
    pub(super) fn selection(self) -> Option<Range<u64>> {
        self.anchor.map(|anchor| anchor.min(self.cursor)..anchor.max(self.cursor) + 1)
    }

    pub(super) fn resize(&mut self, wrapping: Wrapping) {
        let before = std::mem::replace(&mut self.size, wrapping.size);
        if before.columns != self.size.columns || before.rows == 0 {
            self.centre(wrapping);
        } else if before.rows != self.size.rows {
            self.scroll_to(wrapping, self.top);
            self.reveal(wrapping);
        }
    }

    fn scroll_to(&mut self, wrapping: Wrapping, top: Row) {
        self.top = top.min(wrapping.last_top());
    }

    fn page(self, wrapping: Wrapping) -> (Row, Row) {
        (self.top, wrapping.moved(self.top, wrapping.size.rows as i64 - 1))
    }

    /// Leaves more room below the cursor than above, since a hit goes on from it.
    fn centre(&mut self, wrapping: Wrapping) {
        self.scroll_to(wrapping, wrapping.moved(wrapping.row_at(self.cursor), -(wrapping.size.rows as i64) / 3));
    }

    /// Scrolls as little as it takes to show the cursor, with its record's heading if that is next to it.
    fn reveal(&mut self, wrapping: Wrapping) {
        let row = wrapping.row_at(self.cursor);
        let heading = Some(wrapping.moved(row, -1)).filter(|above| !above.has_letters);
        self.top = self.top.min(heading.unwrap_or(row)).max(wrapping.moved(row, 1 - wrapping.size.rows as i64));
    }

    fn put(&mut self, wrapping: Wrapping, position: u64) {
        (self.cursor, self.column) = (wrapping.letter_in(self.anchor.unwrap_or(position), position), None);
    }

    fn put_in_row(&mut self, wrapping: Wrapping, row: Row) {
        let column = self.column.unwrap_or_else(|| wrapping.column_of(self.cursor));
        self.put(wrapping, wrapping.position_at(row, column));
        self.column = Some(column);
    }

    /// Drops the selection, and scrolls only if the position is not on the page or is in its last rows.
    fn jump(&mut self, wrapping: Wrapping, position: u64) {
        self.anchor = None;
        self.put(wrapping, position);
        let ((top, bottom), row) = (self.page(wrapping), wrapping.row_at(self.cursor));
        if row < top || wrapping.moved(row, 2) > bottom {
            self.centre(wrapping);
        }
    }

    fn advance(&mut self, wrapping: Wrapping, stride: TextStride, by: i64) {
        let (row, record) = (wrapping.row_at(self.cursor), wrapping.record(self.cursor));
        match stride {
            TextStride::Letter => {
                let position = self.cursor.saturating_add_signed(by);
                // The position after a record's last letter is passed over.
                let landing = wrapping.record(position);
                let is_between = by > 0 && position == landing.end && !landing.is_empty();
                self.put(wrapping, position + u64::from(is_between));
            }
            TextStride::Row | TextStride::Page => {
                let by = if stride == TextStride::Page { by.saturating_mul(wrapping.size.rows as i64) } else { by };
                let to = wrapping.moved(row, by);
                if stride == TextStride::Page && self.anchor.is_none() {
                    self.scroll_to(wrapping, wrapping.moved(self.top, by));
                }
                match by.unsigned_abs() >= i64::MAX as u64 {
                    true => self.put(wrapping, if by > 0 { u64::MAX } else { 0 }),
                    false => self.put_in_row(wrapping, wrapping.with_letters(to, by > 0)),
                }
            }
            TextStride::Record if by > 0 => self.put(wrapping, record.end + 1),
            TextStride::Record if self.cursor > record.start => self.put(wrapping, record.start),
            TextStride::Record => self.put(wrapping, wrapping.record(record.start.saturating_sub(1)).start),
        }
        self.reveal(wrapping);
    }

    /// The cursor is carried along on the page, unless it is the end of a selection.
    fn scroll(&mut self, wrapping: Wrapping, top: Row) {
        self.scroll_to(wrapping, top);
        let ((top, bottom), row) = (self.page(wrapping), wrapping.row_at(self.cursor));
        if self.anchor.is_none() && !(top..=bottom).contains(&row) {
            self.put_in_row(wrapping, wrapping.with_letters(row.clamp(top, bottom), row < top));
        }
    }
}

#[derive(Default)]
pub(crate) struct TextState {
    pub(super) spot: Spot,
    /// The hit that was selected when the view was last shown. The cursor goes to any other.
    followed: Option<Entry>,
    /// The search that was last seen.
    findings: Option<Arc<Findings>>,
    /// Whether the next search selects a remembered hit, which the cursor then goes to.
    pub is_returning: bool,
}

impl Workbench {
    /// Tells the room in which the Text view was drawn, which its actions go by.
    pub fn fit_text(&mut self, size: TextSize) {
        if let Some(wrapping) = Wrapping::new(&self.corpus, size) {
            self.text.spot.resize(wrapping);
        }
    }

    /// Whether letters are selected in the Text view, and it is on show.
    pub fn is_selecting(&self) -> bool {
        self.view == View::Text && self.text.spot.anchor.is_some()
    }

    /// The selected letters.
    pub fn selected_text(&self) -> Option<String> {
        let (place, span) = self.corpus.span(self.text_selection()?)?;
        Some(place.record.letters().slice(span).to_string())
    }

    pub(crate) fn text_selection(&self) -> Option<Range<u64>> {
        self.text.spot.selection().filter(|_| self.view == View::Text)
    }

    /// Where the user is on the corpus's axis: at the cursor or the selected hit.
    pub(crate) fn here(&self) -> u64 {
        let hit = self.results.as_ref().and_then(|results| results.selected()).filter(|_| self.view != View::Text);
        hit.map_or(self.text.spot.cursor, |entry| entry.position)
    }

    pub(crate) fn act_on_text(&mut self, action: TextAction) -> Outcome<()> {
        let spot = &mut self.text.spot;
        let Some(wrapping) = Wrapping::new(&self.corpus, spot.size) else { return Ok(()) };
        match action {
            TextAction::Move(stride, by) => spot.advance(wrapping, stride, by),
            TextAction::Point { row, column } => {
                let row = wrapping.moved(spot.top, row);
                spot.put(wrapping, wrapping.position_at(row, column.saturating_sub(wrapping.margin)));
                spot.top = spot.top.min(row).max(wrapping.moved(row, 1 - wrapping.size.rows as i64));
            }
            TextAction::Scroll(by) => spot.scroll(wrapping, wrapping.moved(spot.top, by)),
            TextAction::ScrollTo(0) => spot.scroll(wrapping, wrapping.moved(spot.top, i64::MIN)),
            TextAction::ScrollTo(position) => spot.scroll(wrapping, wrapping.row_at(position)),
            TextAction::Select(on) => {
                let has_letters = !wrapping.record(spot.cursor).is_empty();
                spot.anchor = spot.anchor.or(Some(spot.cursor)).filter(|_| on && has_letters);
            }
            TextAction::SearchSelection => return self.search_selection(),
        }
        if matches!(action, TextAction::Move(..) | TextAction::Point { .. }) {
            let (cursor, record) = (spot.cursor, wrapping.record(spot.cursor));
            let under = self.results.as_ref().and_then(|results| {
                let near = results.reaching(cursor..cursor + 1, &record).rev();
                results.selected().into_iter().chain(near).find(|entry| entry.covers(cursor, &record))
            });
            under.into_iter().for_each(|entry| self.select_in_text(entry));
        }
        Ok(())
    }

    fn search_selection(&mut self) -> Outcome<()> {
        let selection = self.text.spot.selection().ok_or("select some letters first")?;
        let Some((place, span)) = self.corpus.span(selection.clone()) else { return Ok(()) };
        self.search_for(vec![place.pattern(span)])?;
        self.show_position(selection.start);
        Ok(())
    }

    fn select_in_text(&mut self, entry: Entry) {
        let Some(results) = &mut self.results else { return };
        results.select_entry(entry);
        self.text.followed = results.selected();
        self.viewport.reveal(entry.position);
    }

    /// Shows the Text view with the cursor on a position, whichever hit is selected.
    pub(crate) fn show_position(&mut self, position: u64) {
        if let Some(wrapping) = Wrapping::new(&self.corpus, self.text.spot.size) {
            self.text.spot.jump(wrapping, position);
        }
        self.text.followed = self.results.as_ref().and_then(|results| results.selected());
        self.view = View::Text;
    }

    pub(crate) fn step_to_hit(&mut self, forward: bool) {
        if let Some(entry) = self.results.as_ref().and_then(|it| it.hit_beside(self.text.spot.cursor, forward)) {
            self.select_in_text(entry);
            self.show_position(entry.position);
        }
    }

    /// Keeps the cursor and the selected hit together. A search that ends while the text is on show selects the hit
    /// nearest to the cursor, and takes the cursor there only if the patterns are new.
    pub(crate) fn refresh_text(&mut self) {
        let findings = self.results.as_ref().map(|results| Arc::clone(&results.findings));
        let last = std::mem::replace(&mut self.text.findings, findings);
        let Some(results) = &mut self.results else { return };
        let is_new = last.as_ref().is_none_or(|last| !Arc::ptr_eq(last, &results.findings));
        let has_returned = self.searching.is_none() && std::mem::take(&mut self.text.is_returning);
        if self.view != View::Text {
            return;
        } else if is_new && !has_returned {
            let (cursor, patterns) = (self.text.spot.cursor, &results.findings.searcher.query().patterns);
            let is_alike = last.is_some_and(|last| last.searcher.query().patterns == *patterns);
            results.select_near(cursor..=cursor);
            self.text.followed = results.selected().filter(|_| is_alike || self.text.spot.anchor.is_some());
        }
        if let Some(entry) = results.selected().filter(|&entry| Some(entry) != self.text.followed) {
            self.show_position(entry.position);
        }
    }
}
