//! The pages of the Hits view: the bar that offers them, and the table of patterns, products or variants.

use egui::{Align2, Color32, Label, Panel, Rangef, Rect, RichText, Role, Sense, Ui, pos2, vec2};
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Export, Field, HitsPage, Listing, ProductTrack};

use super::hits::track;
use crate::bars;
use crate::command::{Command, Desk};
use crate::theme::{self, Palette};
use crate::widgets::{self, Axis, List, pane};

const ROW: f32 = 21.0;
/// The letters between two columns.
const GAP: usize = 3;
/// The width of a cell of the products' track.
const CELL: f32 = 3.0;

/// The pages and the patterns without a hit, if either applies.
pub fn bar(ui: &mut Ui, desk: &mut Desk) {
    let pages: Vec<_> = desk.bench.pages().into_iter().map(|page| (page, page.label(), page.summary())).collect();
    if pages.len() == 1 {
        return;
    }
    let frame = pane(ui).inner_margin(egui::Margin { top: 4, bottom: 4, ..theme::MARGIN });
    Panel::top("pages").resizable(false).frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            let chosen = widgets::segments(ui, &pages, desk.bench.page());
            desk.commands.extend(chosen.map(Action::ShowPage).map(Command::Act));
            if let Some(message) = desk.bench.patterns_without_hits((ui.available_width() / 8.0) as usize) {
                let text = RichText::new(format!("✗ {}", widgets::legible(&message.text)));
                ui.add(Label::new(text.color(Palette::of(ui).edit)).truncate());
            }
        });
    });
}

pub fn show(ui: &mut Ui, desk: &mut Desk, listing: &Listing) {
    let bench = desk.bench;
    if let Some(products) = bench.product_track() {
        if let Ok(hits) = bench.hits() {
            let height = 156.0 + track::room_for_features(&hits);
            let panel = Panel::top("primers").exact_size(height).resizable(false).show_separator_line(false);
            panel.frame(pane(ui)).show(ui, |ui| track::show(ui, desk, &hits));
        }
        Panel::top("products").resizable(false).frame(pane(ui)).show(ui, |ui| lane(ui, desk, &products));
    }
    super::rest(ui, |ui| {
        let (title, remark) = listing.heading();
        widgets::heading(ui, &title, &remark, |ui| controls(ui, desk, listing));
        listing.note().into_iter().for_each(|note| widgets::say(ui, note.tone, &widgets::legible(&note.text)));
        if listing.count() > 0 {
            table(ui, desk, listing);
        }
    });
}

/// For a layout that runs from right to left.
fn controls(ui: &mut Ui, desk: &mut Desk, listing: &Listing) {
    if desk.bench.page() == HitsPage::Products {
        ui.menu_button("Export ▾", |ui| {
            let exports = desk.bench.exports().into_iter().filter(|export| matches!(export, Export::Products(_)));
            exports.for_each(|export| bars::export_item(ui, desk, export));
        });
        if ui.button("Sizes…").on_hover_text(Field::Sizes.hint()).clicked() {
            desk.send(Command::Ask(Field::Sizes));
        }
    }
    if listing.request().is_some_and(|request| ui.button(super::capitalised(request)).clicked()) {
        desk.act(Action::OpenRow);
    }
}

/// A bar for each product, and under it the sizes that there is room for.
fn lane(ui: &mut Ui, desk: &mut Desk, products: &ProductTrack) {
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 26.0), Sense::CLICK | Sense::DRAG);
    widgets::describe(&response, Role::Image, || "Track of the products".to_owned());
    let axis = Axis::new(products.viewport, Rangef::new(area.left() + track::GUTTER, area.right()));
    let (palette, painter, height) = (Palette::of(ui), ui.painter(), Rangef::new(area.top(), area.top() + 11.0));
    let name = pos2(axis.across.min - 6.0, height.center());
    painter.text(name, Align2::RIGHT_CENTER, "products", theme::SMALL, palette.quiet);
    painter.hline(axis.across, height.center(), (1.0, palette.chrome));
    let mut labels = Vec::new();
    for cell in products.cells(axis.fitting(CELL)).into_iter().filter(|cell| cell.is_covered) {
        let across = axis.span(&cell.positions);
        let bar = Rect::from_x_y_ranges(across.min.round()..=across.max.round(), height);
        // A product's first cell stands taller, which tells apart those that overlap.
        let bar = if cell.opens || cell.is_selected { bar } else { bar.shrink2(vec2(0.0, 2.0)) };
        painter.rect_filled(bar, 0, if cell.is_selected { palette.lit } else { palette.accent });
        labels.extend(cell.size.map(|size| (cell.is_selected, bar.left(), size)));
    }
    labels.sort_by_key(|&(is_selected, ..)| !is_selected);
    let mut taken: Vec<Rangef> = Vec::new();
    for (is_selected, left, size) in labels {
        let colour = if is_selected { palette.ink } else { palette.quiet };
        let label = painter.layout_no_wrap(grouped(size), theme::SMALL, colour);
        let left = left.min(area.right() - label.size().x);
        let across = Rangef::new(left, left + label.size().x + 6.0);
        if !taken.iter().any(|other| other.intersects(across)) {
            taken.push(across);
            painter.galley(pos2(left, height.max + 2.0), label, colour);
        }
    }
    axis.navigate(ui, &response, desk);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        desk.act(Action::SelectNear(axis.position(pointer.x)));
    }
}

fn table(ui: &mut Ui, desk: &mut Desk, listing: &Listing) {
    let (palette, columns) = (Palette::of(ui), listing.columns());
    let list = List::new(desk.bench.page().label(), listing.count(), ROW).selected(Some(listing.selected()));
    let (_, header) = ui.allocate_space(vec2(ui.available_width(), 18.0));
    let measured = (list.top(ui)..).take((ui.available_height() / ROW) as usize + 1);
    let measured: Vec<_> = measured.chain([0, listing.selected()]).filter_map(|row| listing.row(row)).collect();
    let letter = ui.fonts_mut(|fonts| fonts.glyph_width(&theme::MONO, 'm'));
    let widths = listing.widths(&measured, ((header.width() - 24.0) / letter) as usize, GAP, |it| it.chars().count());
    let write = |ui: &Ui, line: Rect, cells: &[String], colour: Color32| {
        let mut left = line.left() + 10.0;
        for ((text, column), &width) in cells.iter().zip(&columns).zip(&widths) {
            let cell = Rect::from_x_y_ranges(left..=left + letter * width as f32, line.y_range());
            let anchor = if column.is_number { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
            let text = match text.chars().nth(width) {
                Some(_) if !column.is_number => text.chars().take(width.saturating_sub(1)).chain(['…']).collect(),
                _ => text.clone(),
            };
            ui.painter().text(anchor.pos_in_rect(&cell), anchor, widgets::legible(&text), theme::MONO, colour);
            left = cell.right() + letter * GAP as f32;
        }
    };
    write(ui, header, &Vec::from_iter(columns.iter().map(|column| column.title.clone())), palette.quiet);
    ui.painter().hline(header.x_range(), header.bottom() + 3.0, palette.rule());

    list.show(ui, |ui, index, response| {
        let Some(cells) = listing.row(index) else { return };
        write(ui, response.rect, &cells, palette.ink);
        widgets::describe(response, Role::Row, || cells.join("; "));
        if response.clicked() {
            desk.act(Action::SelectRow(index));
        }
        if response.double_clicked() && index == listing.selected() {
            desk.act(Action::OpenRow);
        }
    });
}
