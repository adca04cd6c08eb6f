//! The Hits view: the table, the track above it, and the selection.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use proxima_engine::input::Kind;
use proxima_engine::report::{self, counted, grouped};
use proxima_engine::search::Strand;

use crate::corpus::Place;
use crate::detail::{Aligned, Detail};
use crate::findings::{Check, Entry, Findings};
use crate::job::{Derived, Wake};
use crate::table::{Arrangement, SortKey, Table};
use crate::viewport::Viewport;

/// No part of an excerpt is longer, so a line of a megabyte costs what a short one does.
const EXCERPT: usize = 240;
/// Up to this size the work is done at once, which spares the screen a frame without it.
const QUICK_TABLE: usize = 2_000;
const QUICK_ALIGNMENT: u64 = 200_000;

/// A search's hits, and where the user is in them.
pub(crate) struct Results {
    pub findings: Arc<Findings>,
    pub check: Option<Arc<Check>>,
    pub table: Arc<Table>,
    /// The next table. One that lists the missed hits depends on the number of the quantum run.
    arranging: Derived<(Arrangement, u64), Arc<Table>>,
    checks: u64,
    row: usize,
    aligned: Derived<Entry, Aligned>,
    focus: usize,
    /// How far the lines around the selected hit are scrolled.
    scrolled: i64,
}

impl Results {
    /// Selects the hit nearest to `near`, or else the first.
    pub(crate) fn new(findings: Arc<Findings>, table: Arc<Table>, near: Option<Entry>) -> Self {
        let row = near.and_then(|entry| table.nearest(&findings.entries, entry)).unwrap_or(0);
        let mut arranging = Derived::default();
        arranging.set((table.arrangement.clone(), 0), Arc::clone(&table));
        Self {
            findings,
            check: None,
            table,
            arranging,
            checks: 0,
            row,
            aligned: Derived::default(),
            focus: 0,
            scrolled: 0,
        }
    }

    pub(crate) fn set_check(&mut self, check: Option<Check>) {
        self.check = check.map(Arc::new);
        self.checks += 1;
    }

    pub(crate) fn selected(&self) -> Option<Entry> {
        Some(self.findings.entries[self.table.entry(self.row)?])
    }

    pub(crate) fn select(&mut self, row: usize) {
        self.row = row.min(self.table.len().saturating_sub(1));
    }

    /// Selects the first hit that starts at these positions, or else the nearest.
    pub(crate) fn select_near(&mut self, positions: RangeInclusive<u64>) {
        let first = self.table.first_from(&self.findings.entries, *positions.start());
        let position = first.filter(|first| positions.contains(first)).unwrap_or(*positions.start());
        let wanted = Entry { position, pattern: 0, strand: Strand::Forward, length: 0, distance: 0 };
        self.select_entry(wanted);
    }

    /// Selects this hit, or else the nearest.
    pub(crate) fn select_entry(&mut self, wanted: Entry) {
        self.row = self.table.nearest(&self.findings.entries, wanted).unwrap_or(0);
    }

    pub(crate) fn scroll_lines(&mut self, by: i64) {
        if let Some((place, hit)) = self.selected().and_then(|entry| entry.locate(&self.findings.corpus)) {
            let after = self.findings.corpus.documents[place.file].len() - 1 - hit.record;
            self.scrolled = self.scrolled.saturating_add(by).clamp(-(hit.record as i64), after as i64);
        }
    }

    pub(crate) fn focus(&mut self, column: usize) {
        self.focus = column.min(self.aligned.value().map_or(0, |aligned| aligned.layout.len().saturating_sub(1)));
    }

    /// Moves to the next edit, and from the last one round to the first.
    pub(crate) fn jump(&mut self, forward: bool) {
        let Some(edits) = self.aligned.value().map(|aligned| &aligned.layout.edits) else { return };
        let next = match forward {
            true => edits.iter().find(|&&edit| edit > self.focus).or(edits.first()),
            false => edits.iter().rfind(|&&edit| edit < self.focus).or(edits.last()),
        };
        self.focus = next.copied().unwrap_or(self.focus);
    }

    pub(crate) fn is_arranging(&self) -> bool {
        self.arranging.is_busy()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.is_arranging() || self.aligned.is_busy()
    }

    /// Gives up what is being made, and returns the arrangement of the table that stays.
    pub(crate) fn cancel(&mut self) -> Arrangement {
        self.arranging.rest();
        self.aligned.cancel();
        self.table.arrangement.clone()
    }

    /// Brings the table in line with `arrangement`, and the alignment with the selection.
    pub(crate) fn refresh(&mut self, arrangement: &Arrangement, wake: &Wake) {
        let key = (arrangement.clone(), if arrangement.filter.needs_check() { self.checks } else { 0 });
        let (findings, check, wanted) = (Arc::clone(&self.findings), self.check.clone(), arrangement.clone());
        let arrange = move || Arc::new(Table::new(&findings, check.as_deref(), wanted));
        if self.findings.entries.len() <= QUICK_TABLE
            && self.findings.corpus.len() < 1 << 20
            && arrangement.annotation.len() <= QUICK_TABLE
            && !self.arranging.has(&key)
        {
            self.arranging.set(key, arrange());
        } else {
            self.arranging.want(key, wake, || |_: &_| Ok(arrange()));
        }
        if let Some(table) = self.arranging.value().filter(|table| !Arc::ptr_eq(table, &self.table)) {
            // A new order is read from its top, while a new filter keeps the user's place.
            let order = |table: &Table| (table.arrangement.key, table.arrangement.descending);
            let kept = self.selected().filter(|_| order(table) == order(&self.table));
            self.row = kept.and_then(|entry| table.nearest(&self.findings.entries, entry)).unwrap_or(0);
            self.table = Arc::clone(table);
        }

        let Some(entry) = self.selected() else { return self.aligned.rest() };
        let findings = Arc::clone(&self.findings);
        let quick = (u64::from(entry.length) + 1) * (u64::from(entry.distance) + 1) <= QUICK_ALIGNMENT;
        let arrived = if quick && !self.aligned.has(&entry) {
            Aligned::new(&findings, entry).map(|aligned| self.aligned.set(entry, aligned)).is_some()
        } else {
            self.aligned.want(entry, wake, || move |_: &_| Aligned::new(&findings, entry).ok_or_else(String::new))
        };
        if arrived {
            self.focus = self.aligned.value().map_or(0, Aligned::first_focus);
            self.scrolled = 0;
        }
    }
}

/// Some letters of a record: a hit, and what stands on each side. A part that was cut short shows it with `…`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The letters before the hit.
    pub before: String,
    /// The letters of the hit.
    pub hit: String,
    /// The letters after it.
    pub after: String,
}

impl Excerpt {
    pub(crate) fn new(place: Place, span: Range<usize>) -> Self {
        let spell = |range: Range<usize>| range.map(|offset| place.letter(offset));
        let head =
            |range: Range<usize>| spell(range.clone()).take(EXCERPT).chain((range.len() > EXCERPT).then_some('…'));
        let from = span.start.saturating_sub(EXCERPT);
        Self {
            before: (from > 0).then_some('…').into_iter().chain(spell(from..span.start)).collect(),
            after: head(span.end..place.record.letters().len()).collect(),
            hit: head(span).collect(),
        }
    }

    /// Only the letters in `window`, wherever the hit is.
    pub(crate) fn within(place: Place, span: Range<usize>, window: Range<usize>) -> Self {
        let letters = place.record.letters();
        let part = |from: usize, to: usize| letters.slice(from.max(window.start)..to.min(window.end)).to_string();
        let cut = |is_cut: bool| if is_cut { "…" } else { "" };
        Self {
            before: cut(window.start > 0 && !letters.is_empty()).to_owned() + &part(0, span.start),
            hit: part(span.start, span.end),
            after: part(span.end, letters.len()) + cut(window.end < letters.len()),
        }
    }
}

/// One row of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HitRow {
    /// Where the hit is: 1-based, and with the file if there are several.
    pub location: String,
    /// The pattern's name, if there are several.
    pub pattern: Option<String>,
    /// The strand, where there can be two.
    pub strand: Option<Strand>,
    /// The number of mismatches or edits.
    pub distance: usize,
    /// The number of letters of text.
    pub length: usize,
    /// The genes that the hit is in, or else the nearest. It is empty if the record has no features.
    pub features: String,
    /// Whether the quantum run has ended without this hit.
    pub missed: bool,
    /// The hit's letters and those around them.
    pub text: Excerpt,
    /// Where the hit lies on the track.
    pub span: Range<u64>,
}

/// A column of the table, other than the text. One that is empty in every row is left out.
#[derive(Clone, Copy, Debug)]
pub struct HitColumn {
    /// What a click on its heading sorts by.
    pub key: Option<SortKey>,
    title: &'static str,
    text: fn(&HitRow) -> String,
}

impl HitColumn {
    /// The columns, from left to right.
    pub const ALL: &[Self] = &[
        Self::sorting(SortKey::Location, |row| row.location.clone()),
        Self::sorting(SortKey::Pattern, |row| row.pattern.clone().unwrap_or_default()),
        Self::sorting(SortKey::Strand, |row| row.strand.map(|it| it.to_string()).unwrap_or_default()),
        Self::sorting(SortKey::Distance, |row| grouped(row.distance)),
        Self::sorting(SortKey::Length, |row| grouped(row.length)),
        Self { key: None, title: "feature", text: |row| row.features.clone() },
        Self { key: None, title: Self::MISSED, text: |row| if row.missed { "✗ missed" } else { "" }.to_owned() },
    ];

    const MISSED: &'static str = "quantum";

    const fn sorting(key: SortKey, text: fn(&HitRow) -> String) -> Self {
        Self { key: Some(key), title: key.label(), text }
    }

    /// The heading.
    pub fn title(self) -> &'static str {
        self.title
    }

    /// A row's cell, for a column with room for so many letters. A location loses its front, and keeps its positions.
    pub fn cell(self, row: &HitRow, room: usize) -> String {
        let text = (self.text)(row);
        match text.chars().count().saturating_sub(room) {
            over @ 1.. if self.key == Some(SortKey::Location) => {
                "…".chars().chain(text.chars().skip(over + 1)).collect()
            }
            _ => text,
        }
    }

    /// Whether the cells tell of a fault.
    pub fn is_warning(self) -> bool {
        self.title == Self::MISSED
    }

    /// Whether the cells are numbers.
    pub fn is_number(self) -> bool {
        matches!(self.key, Some(SortKey::Distance | SortKey::Length))
    }
}

/// A hit on the track.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// Its row in the table.
    pub row: usize,
    /// Where it lies.
    pub span: Range<u64>,
    /// Its strand.
    pub strand: Strand,
}

/// The hits as the user has sorted and filtered them. There is at least one.
///
/// The track's axis has all the records end to end, with one spare position after each.
#[derive(Clone, Copy)]
pub struct Hits<'a> {
    pub(crate) results: &'a Results,
    pub(crate) viewport: Viewport,
}

impl<'a> Hits<'a> {
    /// The number of rows.
    pub fn count(&self) -> usize {
        self.results.table.len()
    }

    /// A row, made on demand.
    pub fn row(&self, row: usize) -> Option<HitRow> {
        let Results { findings, table, check, .. } = self.results;
        let index = table.entry(row)?;
        let (entry, patterns) = (findings.entries[index], &findings.searcher.query().patterns);
        let (place, hit) = entry.locate(&findings.corpus)?;
        let stranded = findings.searcher.strands(place.record.kind(), hit.pattern) != [Strand::Forward];
        Some(HitRow {
            location: findings.corpus.prefix(place.file) + &report::location(place.record, hit.start..hit.end),
            pattern: (patterns.len() > 1).then(|| patterns[hit.pattern].name.clone()),
            strand: stranded.then_some(hit.strand),
            distance: hit.distance,
            length: hit.end - hit.start,
            features: table.arrangement.annotation.cell(entry),
            missed: check.as_ref().is_some_and(|check| check.missed[index]),
            text: Excerpt::new(place, hit.start..hit.end),
            span: entry.position..entry.position + u64::from(entry.length),
        })
    }

    /// The selected row.
    pub fn selected(&self) -> usize {
        self.results.row
    }

    /// The selected hit in full, once it is aligned.
    pub fn detail(&self) -> Option<Detail<'a>> {
        let aligned = self.results.aligned.value().filter(|aligned| Some(aligned.entry) == self.results.selected())?;
        Detail::new(&self.results.findings, aligned, self.results.focus, self.results.scrolled)
    }

    /// The key of the order, and whether it descends.
    pub fn sort(&self) -> (SortKey, bool) {
        (self.results.table.arrangement.key, self.results.table.arrangement.descending)
    }

    /// How many hits there are, and what hides the others.
    pub fn title(&self) -> String {
        let all = counted(self.results.findings.entries.len(), "hit", "hits");
        let all = if self.results.findings.summary.complete { all } else { format!("the first {all}") };
        match self.results.table.arrangement.filter.text.as_str() {
            "" => all,
            filter => format!("{} of {all} pass the filter '{filter}'", grouped(self.count())),
        }
    }

    /// Each distance that occurs with its number of hits, whatever the filter.
    pub fn by_distance(&self) -> &'a [(usize, usize)] {
        &self.results.findings.by_distance
    }

    /// Whether the input is lines of text, rather than sequences.
    pub fn is_text(&self) -> bool {
        self.results.findings.corpus.kind() == Kind::Text
    }

    /// The visible part of the track.
    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    /// How many hits start in each of the viewport's [`cells`](Viewport::cells).
    pub fn density(&self, cells: usize) -> Vec<usize> {
        let before = |position| self.results.table.before(&self.results.findings.entries, position);
        self.viewport.cells(cells).map(|cell| before(cell.end) - before(cell.start)).collect()
    }

    /// The hits in the viewport from left to right, unless there are more than `most`.
    pub fn marks(&self, most: usize) -> Option<Vec<Mark>> {
        let (table, entries, visible) = (&self.results.table, &self.results.findings.entries, self.viewport.range());
        let entry = |at| table.by_location(at).map(|index| entries[index]);
        let span = |entry: Entry| entry.position..entry.position + u64::from(entry.length);
        let (first, end) = (table.before(entries, visible.start), table.before(entries, visible.end));
        let earlier = (first.saturating_sub(most + 1)..first).filter_map(entry);
        let found = earlier.filter(|&entry| span(entry).end > visible.start).chain((first..end).filter_map(entry));
        let found: Vec<Entry> = found.take(most + 1).collect();
        let mark = |&it: &Entry| Some(Mark { row: table.nearest(entries, it)?, span: span(it), strand: it.strand });
        (found.len() <= most).then(|| found.iter().filter_map(mark).collect())
    }

    /// The letter at a position of the track, unless that is the one between two records.
    pub fn letter(&self, position: u64) -> Option<char> {
        let place = self.results.findings.corpus.place(position)?;
        (place.offset < place.record.letters().len()).then(|| place.letter(place.offset))
    }

    /// A position of the track, as a label for a ruler.
    pub fn place(&self, position: u64) -> String {
        let corpus = &self.results.findings.corpus;
        let Some(Place { file, record, offset }) = corpus.place(position) else { return String::new() };
        let offset = grouped(record.letters().len().min(offset + 1));
        match (corpus.records_before(corpus.documents.len()), record.kind()) {
            (1, _) => offset,
            (_, Kind::Text) => format!("{}line {}", corpus.prefix(file), grouped(record.index() + 1)),
            _ => format!("{}{}:{offset}", corpus.prefix(file), record.id()),
        }
    }
}
