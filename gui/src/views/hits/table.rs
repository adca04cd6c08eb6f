//! The table of hits. Only the rows on screen exist.

use egui::{Align2, Rangef, Rect, Role, Sense, Ui, pos2, vec2};
use proxima_workbench::{Action, HitColumn, HitRow, Hits, View};

use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets::{self, List};

const ROW: f32 = 21.0;
/// The letters shown before a hit in a sequence. A line of text is shown from its start.
const FLANK: usize = 13;

pub fn show(ui: &mut Ui, desk: &mut Desk, hits: &Hits) {
    let palette = Palette::of(ui);
    let list = List::new("hits", hits.count(), ROW).selected(Some(hits.selected()));
    let (_, header) = ui.allocate_space(vec2(ui.available_width(), 18.0));
    // The last row is measured too, since it has the longest location and keeps the columns still while scrolling.
    let measured = (list.top(ui)..).take((ui.available_height() / ROW) as usize + 1);
    let measured: Vec<HitRow> =
        measured.chain([hits.selected(), hits.count() - 1]).filter_map(|row| hits.row(row)).collect();
    let (letter, mut left) = (ui.fonts_mut(|fonts| fonts.glyph_width(&theme::MONO, 'm')), header.left() + 10.0);
    let mut placed = Vec::new();
    for &column in HitColumn::ALL {
        let Some(widest @ 1..) = measured.iter().map(|row| column.cell(row, usize::MAX).chars().count()).max() else {
            continue;
        };
        let width = (letter * widest as f32).min(header.width() / 3.0).max(7.0 * column.title().len() as f32 + 14.0);
        let across = Rangef::new(left, left + width + 1.0);
        title(ui, desk, hits, column, Rect::from_x_y_ranges(across, header.y_range()));
        placed.push((column, across));
        left += width + 24.0;
    }
    ui.painter().text(pos2(left, header.center().y), Align2::LEFT_CENTER, "text", theme::BODY, palette.quiet);
    ui.painter().hline(header.x_range(), header.bottom() + 3.0, palette.rule());

    list.show(ui, |ui, index, response| {
        let (Some(row), rect) = (hits.row(index), response.rect) else { return };
        for &(column, across) in &placed {
            let (cell, anchor) = (Rect::from_x_y_ranges(across, rect.y_range()), anchor(column));
            let colour = if column.is_warning() { palette.edit } else { palette.ink };
            let text = widgets::legible(&column.cell(&row, (across.span() / letter) as usize));
            ui.painter_at(cell).text(anchor.pos_in_rect(&cell), anchor, text, theme::MONO, colour);
        }
        let before = if hits.is_text() { usize::MAX } else { FLANK };
        widgets::excerpt(ui, rect.with_min_x(left), &row.text, before, palette.quiet);
        widgets::describe(response, Role::Row, || {
            let comma = if row.features.is_empty() { "" } else { ", " };
            format!("{}, distance {}{comma}{}", row.location, row.distance, row.features)
        });
        if response.clicked() {
            desk.act(Action::SelectHit(index));
        }
        if response.double_clicked() && index == hits.selected() {
            desk.act(Action::Show(View::Mask));
        }
    });
}

fn anchor(column: HitColumn) -> Align2 {
    if column.is_number() { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER }
}

fn title(ui: &Ui, desk: &mut Desk, hits: &Hits, column: HitColumn, rect: Rect) {
    let (palette, (key, descending)) = (Palette::of(ui), hits.sort());
    let mut colour = palette.quiet;
    if let Some(own) = column.key {
        let response = ui.interact(rect, ui.scope_id().with(column.title()), Sense::click());
        let about = format!("Sort by {}", column.title());
        widgets::describe(&response, Role::ColumnHeader, || about.clone());
        colour = if own == key || response.hovered() || response.has_focus() { palette.accent } else { colour };
        if response.on_hover_text(about).clicked() {
            desk.act(Action::Sort(own));
        }
    }
    let arrow = if column.key == Some(key) { [" ▴", " ▾"][usize::from(descending)] } else { "" };
    let anchor = anchor(column);
    ui.painter().text(anchor.pos_in_rect(&rect), anchor, format!("{}{arrow}", column.title()), theme::BODY, colour);
}
