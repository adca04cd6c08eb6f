//! The pages of the Hits view: the bar that offers them, and the table of patterns, products or variants.

use proxima_engine::report::{escape, grouped};
use proxima_workbench::{Action, HitsPage, Listing, ProductTrack, View, Workbench};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use super::{Scroll, hits};
use crate::app::canvas::{Canvas, Cut, Target, follow};
use crate::app::commands::Command;
use crate::app::theme;

const GAP: usize = 2;

/// Cuts from the top of `area` a row for the pages, and one for the patterns without a hit, if either applies.
pub(super) fn bar(canvas: &mut Canvas, area: &mut Rect, bench: &Workbench) {
    let (pages, shown) = (bench.pages(), bench.page());
    // On a small screen the hits need the row, and the footer is enough to offer the variants.
    let is_spared = area.height <= 22 && shown == HitsPage::Hits && !pages.contains(&HitsPage::Patterns);
    if bench.view() != View::Hits || pages.len() == 1 || is_spared {
        return;
    }
    let mut line = area.cut_top(1);
    canvas.put(&mut line, "v ", theme::KEY);
    for page in pages {
        let (open, close, style) = if page == shown { ('[', ']', theme::KEY) } else { (' ', ' ', theme::PLAIN) };
        let tab = canvas.put(&mut line, &format!("{open}{}{close}", page.label()), style);
        canvas.zone(tab, Target::Button(Command::Act(Action::ShowPage(page))));
    }
    let room = usize::from(area.width).saturating_sub(2);
    if let Some(message) = bench.patterns_without_hits(room).filter(|_| shown == HitsPage::Hits) {
        let (symbol, style) = theme::tone(message.tone);
        let text = format!("{symbol}{}", message.text);
        line.cut_left(GAP);
        let place = if text.width() <= line.width.into() { line } else { area.cut_top(1) };
        canvas.text(place, &text, style);
        canvas.zone(place, Target::Button(Command::Act(Action::ShowPage(HitsPage::Patterns))));
    }
}

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, bench: &Workbench, scroll: &mut Scroll) {
    let Some(listing) = bench.listing() else { return };
    if let Some(track) = bench.product_track() {
        bench.hits().iter().for_each(|hits| hits::density(canvas, &mut area, hits));
        products(canvas, area.cut_top(2), &track);
    }
    let (title, remark) = listing.heading();
    canvas.heading(&mut area, &title, &remark);
    listing.note().iter().for_each(|note| canvas.message(&mut area, note));
    if listing.count() > 0 {
        table(canvas, area, &listing, scroll);
    }
}

/// A row of bars, and under it the sizes that there is room for.
fn products(canvas: &mut Canvas, mut area: Rect, track: &ProductTrack) {
    canvas.zone(area, Target::Track(track.viewport, None));
    let (mut bars, cells) = (area.cut_top(1), track.cells(area.width.into()));
    let (width, mut labels) = (usize::from(area.width), Vec::new());
    for (index, cell) in cells.iter().enumerate() {
        let (symbol, style) = match (cell.is_selected, cell.opens, cell.is_covered) {
            (true, ..) => ('█', theme::KEY),
            (_, true, _) => ('┣', theme::ACCENT),
            (.., true) => ('━', theme::ACCENT),
            _ => (' ', theme::PLAIN),
        };
        canvas.letter(bars.cut_left(1), symbol, style);
        labels.extend(cell.size.map(|size| (!cell.is_selected, index, grouped(size))));
    }
    labels.sort();
    let mut taken = vec![false; width];
    for (is_other, index, label) in labels.into_iter().filter(|(.., label)| label.len() <= width) {
        let start = index.min(width - label.len());
        if !taken[start.saturating_sub(1)..width.min(start + label.len() + 1)].contains(&true) {
            taken[start..start + label.len()].fill(true);
            let mut line = area;
            line.cut_left(start);
            canvas.text(line, &label, if is_other { theme::QUIET } else { theme::KEY });
        }
    }
}

fn table(canvas: &mut Canvas, mut area: Rect, listing: &Listing, scroll: &mut Scroll) {
    let (header, columns) = (area.cut_top(1), listing.columns());
    scroll.page = area.height.into();
    let visible = follow(&mut scroll.listing, listing.selected(), listing.count(), area.height);
    let rows: Vec<Vec<String>> = visible.clone().filter_map(|index| listing.row(index)).collect();
    let widths = listing.widths(&rows, usize::from(area.width).saturating_sub(2), GAP, |text| escape(text).width());
    let write = |canvas: &mut Canvas, mut line: Rect, cells: &[String], style: Style| {
        line.cut_left(2);
        for ((text, column), &width) in cells.iter().zip(&columns).zip(&widths) {
            let mut cell = line.cut_left(width);
            if column.is_number {
                canvas.put_right(&mut cell, text, style)
            } else {
                canvas.text(cell, text, style)
            }
            line.cut_left(GAP);
        }
    };
    write(canvas, header, &Vec::from_iter(columns.iter().map(|column| column.title.clone())), theme::QUIET);
    for (index, row) in visible.zip(&rows) {
        let (line, is_selected) = (area.cut_top(1), index == listing.selected());
        write(canvas, line, row, theme::PLAIN);
        let action = if is_selected { Action::OpenRow } else { Action::SelectRow(index) };
        canvas.zone(line, Target::Button(Command::Act(action)));
        if is_selected {
            canvas.text(line, ">", theme::PLAIN);
            canvas.restyle(line, theme::SELECTED.fg(Color::Reset));
        }
    }
}
