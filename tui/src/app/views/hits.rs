//! The Hits view: where the hits lie, and the table of them.

use proxima_engine::report::grouped;
use proxima_workbench::{Action, HitColumn, HitRow, Hits, SortKey};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{Scroll, detail, features};
use crate::app::canvas::{Canvas, Cut, Target, follow};
use crate::app::commands::Command;
use crate::app::theme;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, hits: &Hits, scroll: &mut Scroll) {
    density(canvas, &mut area, hits);
    let features = hits.selected_features(if area.height > 28 { 5 } else { 2 });
    let wanted = if hits.is_text() { 11 } else { 8 } + usize::from(hits.has_features());
    let lower = if area.height > 28 { wanted + 6 } else { wanted };
    // A short table leaves its spare rows to the alignment.
    let upper = area.cut_top(usize::from(area.height).saturating_sub(lower).max(4).min(hits.count() + 3));
    table(canvas, upper, hits, scroll);
    if let Some(detail) = hits.detail() {
        detail::draw(canvas, area, &detail, &features);
    }
}

pub(super) fn density(canvas: &mut Canvas, area: &mut Rect, hits: &Hits) {
    let rows = if area.height > 28 { 4 } else { 2 };
    let lanes = if hits.has_features() { rows / 2 } else { 0 };
    let (mut track, lanes, mut marks) = (area.cut_top(rows), area.cut_top(lanes), area.cut_top(1));
    if hits.has_features() {
        features::draw(canvas, lanes, hits);
    }
    let (viewport, width) = (hits.viewport(), usize::from(track.width));
    canvas.zone(track.union(marks), Target::Track(viewport, None));
    let counts = hits.density(width);
    let most = counts.iter().max().map_or(1, |&most| most.max(1));
    for (&count, cell) in counts.iter().zip(viewport.cells(width)) {
        let mut column = track.cut_left(1);
        if let Some(letter) = hits.letter(cell.start).filter(|_| cell.end - cell.start == 1) {
            canvas.letter(column.cut_bottom(1), letter, if count > 0 { theme::KEY } else { theme::QUIET });
        } else if count == 0 {
            canvas.letter(column.cut_bottom(1), '_', theme::QUIET);
        }
        canvas.column(column, count as f64 / most.max(2) as f64, theme::ACCENT);
    }
    marks.width = counts.len() as u16;
    let [from, to] = [viewport.range().start, viewport.range().end.saturating_sub(1)].map(|at| hits.place(at));
    let cell = hits.row(hits.selected()).and_then(|row| viewport.cell_of(row.span.start, width));
    let (mut left, mut right) = (marks, marks);
    if let Some(cell) = cell {
        left = right.cut_left(cell);
        canvas.put(&mut right, "▲", theme::KEY);
    }
    if from.width() < left.width.into() {
        canvas.text(left, &from, theme::QUIET);
    }
    if to.width() < right.width.into() && from.width() + to.width() < counts.len() {
        canvas.put_right(&mut right, &to, theme::QUIET);
    }
}

fn table(canvas: &mut Canvas, mut area: Rect, hits: &Hits, scroll: &mut Scroll) {
    let counts: Vec<String> = hits
        .by_distance()
        .iter()
        .take(40)
        .map(|&(distance, count)| format!("d={distance}: {}", grouped(count)))
        .collect();
    canvas.heading(&mut area, &hits.title(), &counts.join("  "));
    let header = area.cut_top(1);
    scroll.page = area.height.into();
    let visible = follow(&mut scroll.hits, hits.selected(), hits.count(), area.height);
    let rows: Vec<HitRow> = visible.clone().filter_map(|index| hits.row(index)).collect();
    let mut grid = header.union(area);
    grid.cut_left(2);
    // A long id or name gives way to the text.
    let room = usize::from(header.width) / 3;
    for shared @ &HitColumn { key, .. } in HitColumn::ALL {
        let title = if key == Some(SortKey::Distance) { "d" } else { shared.title() };
        let texts: Vec<String> = rows.iter().map(|row| shared.cell(row, room)).collect();
        let Some(widest @ 1..) = texts.iter().map(|text| text.width()).max() else { continue };
        let mut column = grid.cut_left(widest.min(room).max(title.len()) + 2);
        let arrow = if key != Some(hits.sort().0) {
            ""
        } else if hits.sort().1 {
            "↓"
        } else {
            "↑"
        };
        let head = column.cut_top(1);
        canvas.text(head, &format!("{title}{arrow}"), theme::QUIET);
        if let Some(key) = key {
            canvas.zone(head, Target::Button(Command::Act(Action::Sort(key))));
        }
        column.cut_right(1);
        texts.iter().for_each(|text| canvas.text(column.cut_top(1), text, theme::PLAIN));
    }
    canvas.text(grid.cut_top(1), "text", theme::QUIET);
    for (index, row) in visible.zip(&rows) {
        let (line, mut text) = (area.cut_top(1), grid.cut_top(1));
        canvas.put(&mut text, &row.text.hit, theme::ACCENT);
        canvas.text(text, &row.text.after, theme::QUIET);
        canvas.zone(line, Target::Button(Command::Act(Action::SelectHit(index))));
        if index == hits.selected() {
            canvas.text(line, ">", theme::PLAIN);
            canvas.restyle(line, theme::SELECTED.fg(ratatui::style::Color::Reset));
        }
    }
}
