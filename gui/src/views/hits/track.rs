//! Where the hits lie: their density, each of them when they are few, the letters from near, and a ruler.

use std::ops::Range;

use egui::{Align2, Button, Color32, Rangef, Rect, Response, RichText, Role, Sense, Shape, Ui, pos2};
use proxima_engine::report::{counted, grouped};
use proxima_engine::search::Strand;
use proxima_workbench::{Action, Field, Hits, Mark};

use super::features;
use crate::command::{Command, Desk};
use crate::theme::{self, Palette};
use crate::widgets::{self, Axis, Facing};

pub const GUTTER: f32 = 62.0;
const BIN: f32 = 5.0;
const ROW_HEIGHT: f32 = 15.0;
const MOST_MARKS: usize = 300;
const MOST_DISTANCES: usize = 8;

/// The height that the track needs beyond its usual one.
pub fn room_for_features(hits: &Hits) -> f32 {
    if hits.has_features() { features::HEIGHT } else { 0.0 }
}

pub fn show(ui: &mut Ui, desk: &mut Desk, hits: &Hits) {
    heading(ui, desk, hits);
    let (mut area, response) =
        ui.allocate_exact_size(ui.available_size().max(egui::Vec2::ZERO), Sense::CLICK | Sense::DRAG);
    widgets::describe(&response, Role::Image, || "Track of the hits".to_owned());
    let (palette, axis) =
        (Palette::of(ui), Axis::new(hits.viewport(), Rangef::new(area.left() + GUTTER, area.right())));
    let selected = hits.row(hits.selected());

    let mut feature = None;
    if hits.has_features() {
        area.max.y -= features::HEIGHT;
        feature = features::show(ui, hits, axis, area.bottom() + 4.0, response.hover_pos());
    }
    let ruler = area.bottom() - 29.0;
    let (ticks, unit) = hits.ruler(axis.most_ticks());
    axis.ruler(ui, axis.across, ruler, Facing::Down, &ticks);
    let middle = pos2(axis.across.center(), area.bottom() + 5.0);
    ui.painter().text(middle, Align2::CENTER_BOTTOM, widgets::legible(&unit), theme::SMALL, palette.quiet);
    let key = pos2(area.right(), middle.y);
    let key = ui.painter().text(key, Align2::RIGHT_BOTTOM, "selected hit", theme::SMALL, palette.quiet);
    let key = Rect::from_center_size(key.left_center() - egui::vec2(9.0, 0.0), egui::Vec2::splat(9.0));
    arrow(ui, key, Strand::Forward, palette.lit);
    axis.locator(ui, area.top() - 2.0, desk);

    let mut floor = ruler - 3.0;
    if axis.scale() >= 9.0 {
        floor -= 20.0;
        letters(ui, hits, axis, Rangef::new(floor, floor + 20.0), selected.as_ref().map(|row| &row.span));
    }
    let strands = match selected.as_ref().and_then(|row| row.strand) {
        Some(_) => &[Strand::Forward, Strand::Reverse][..],
        None => &[Strand::Forward],
    };
    let rows = StrandRows { axis, top: floor - ROW_HEIGHT * strands.len() as f32, strands };
    let mut marks = hits.marks(MOST_MARKS).unwrap_or_default();
    marks.retain(|mark| mark.row != hits.selected());
    let density = hits.density(axis.fitting(BIN));
    let is_crowded = marks.is_empty() && density.iter().sum::<usize>() > 1;
    rows.paint(ui, &marks, is_crowded);
    let visible = axis.viewport.range();
    let own = selected.filter(|row| row.span.start < visible.end && row.span.end >= visible.start);
    let own = own.map(|row| (row.span, row.strand.unwrap_or(Strand::Forward)));
    own.iter().for_each(|(span, strand)| arrow(ui, rows.rect(span, *strand), *strand, palette.lit));
    histogram(ui, axis, Rangef::new(area.top() + 8.0, rows.top - 4.0), &density);

    axis.navigate(ui, &response, desk);
    let places = marks.iter().map(|mark| (mark.row, rows.rect(&mark.span, mark.strand)));
    let places = places.chain(own.map(|(span, strand)| (hits.selected(), rows.rect(&span, strand))));
    let pointer = response.hover_pos().filter(|pointer| axis.across.contains(pointer.x));
    let nearest = places.filter_map(|(row, rect)| Some((row, rect.distance_to_pos(pointer?))));
    let row = nearest.filter(|near| near.1 < 4.0).min_by(|a, b| a.1.total_cmp(&b.1)).map(|near| near.0);
    if let Some(pointer) = pointer {
        point(desk, hits, response, (axis.position(pointer.x), row), &density, feature);
    }
}

fn heading(ui: &mut Ui, desk: &mut Desk, hits: &Hits) {
    let filter = desk.bench.text(Field::Filter);
    let title = |ui: &mut Ui| {
        ui.label(RichText::new(hits.title()).font(theme::bold(13.0)));
        ui.add_space(6.0);
        let (counts, mut chosen) = (hits.by_distance(), None);
        for (index, &(distance, count)) in counts.iter().enumerate() {
            if index == MOST_DISTANCES || ui.available_width() < 150.0 {
                ui.weak(format!("up to d = {}", grouped(counts[counts.len() - 1].0)));
                break;
            }
            let only = format!("d={distance}");
            let chip = Button::new(RichText::new(format!("d = {distance}: {}", grouped(count))).size(12.0)).small();
            let about = format!("{} at distance {distance}. Click to show only these.", counted(count, "hit", "hits"));
            if ui.add(chip.selected(filter == only).corner_radius(8)).on_hover_text(about).clicked() {
                chosen = Some(if filter == only { String::new() } else { only });
            }
        }
        chosen
    };
    let (chosen, ()) = egui::Sides::new().shrink_left().show(ui, title, |ui| widgets::zoom_buttons(ui, desk));
    desk.commands.extend(chosen.map(|text| Command::Enter(Field::Filter, text)));
}

/// `row` is the hit under the pointer, if there is one, and likewise `feature`.
fn point(
    desk: &mut Desk,
    hits: &Hits,
    response: Response,
    (position, row): (u64, Option<usize>),
    density: &[usize],
    feature: Option<String>,
) {
    if response.double_clicked()
        && let Some(Range { start, end }) = hits.row(hits.selected()).map(|row| row.span)
    {
        let margin = ((end - start) / 4).max(20);
        desk.act(Action::ShowRange(start.saturating_sub(margin)..end + margin));
    } else if response.clicked() {
        desk.act(row.map_or(Action::SelectNear(position), Action::SelectHit));
    }
    response.on_hover_ui_at_pointer(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        if let Some(feature) = feature {
            ui.strong(feature);
        }
        let count = hits.viewport().cell_of(position, density.len()).map_or(0, |cell| density[cell]);
        ui.label(match row.and_then(|row| hits.row(row)) {
            Some(hit) => format!("{} · distance {}", hit.location, hit.distance),
            None => format!("{} · {} here", hits.place(position), counted(count, "hit starts", "hits start")),
        });
        ui.weak("Click to select, double-click to see the letters");
    });
}

fn histogram(ui: &Ui, axis: Axis, height: Rangef, density: &[usize]) {
    let (palette, painter) = (Palette::of(ui), ui.painter());
    let most = density.iter().max().map_or(1, |&most| most.max(1));
    for (value, y) in [(0, height.max), (most, height.min)] {
        painter.hline(axis.across, y, (1.0, if value == 0 { palette.line } else { palette.chrome }));
        if value > 0 || height.span() > 40.0 {
            painter.text(
                pos2(axis.across.min - 6.0, y - 1.0),
                Align2::RIGHT_CENTER,
                grouped(value),
                theme::SMALL,
                palette.quiet,
            );
        }
    }
    if height.span() > 24.0 {
        let at = pos2(axis.across.min - 6.0, height.center().max(height.min + 13.0));
        painter.text(at, Align2::RIGHT_CENTER, "hits", theme::SMALL, palette.quiet);
    }
    for (&count, bin) in density.iter().zip(axis.viewport.cells(density.len())).filter(|(count, _)| **count > 0) {
        let (across, rise) = (axis.span(&bin), (height.span() * count as f32 / most as f32).max(2.0));
        let bar = Rect::from_x_y_ranges(across.min.round()..=across.max.round() - 1.0, height.max - rise..=height.max);
        painter.rect_filled(bar, 0, palette.tint(palette.accent, 0.7));
    }
}

fn letters(ui: &Ui, hits: &Hits, axis: Axis, height: Rangef, selected: Option<&Range<u64>>) {
    let palette = Palette::of(ui);
    if let Some(span) = selected {
        ui.painter().rect_filled(Rect::from_x_y_ranges(axis.span(span), height), 2, palette.tint(palette.lit, 0.2));
    }
    for position in axis.viewport.range() {
        let cell = Rect::from_x_y_ranges(axis.span(&(position..position + 1)), height);
        let colour = if selected.is_some_and(|span| span.contains(&position)) { palette.ink } else { palette.quiet };
        match hits.letter(position) {
            Some(letter) => widgets::letter(ui.painter(), cell, letter, colour),
            None => drop(ui.painter().vline(cell.center().x, height, (1.0, palette.accent))),
        }
    }
}

fn arrow(ui: &Ui, rect: Rect, strand: Strand, colour: Color32) {
    let (tail, tip) = if strand == Strand::Forward { (rect.left(), rect.right()) } else { (rect.right(), rect.left()) };
    let neck = tip + 6.0_f32.copysign(tail - tip);
    let mut corners =
        [(tail, rect.top()), (neck, rect.top()), (tip, rect.center().y), (neck, rect.bottom()), (tail, rect.bottom())];
    if strand == Strand::Reverse {
        corners.reverse();
    }
    ui.painter().add(Shape::convex_polygon(corners.map(Into::into).into(), colour, (0.5, Palette::of(ui).paper)));
}

/// One row of arrows for each strand.
struct StrandRows<'a> {
    axis: Axis,
    top: f32,
    strands: &'a [Strand],
}

impl StrandRows<'_> {
    fn rect(&self, span: &Range<u64>, strand: Strand) -> Rect {
        let (across, row) = (self.axis.span(span), self.strands.iter().position(|&it| it == strand).unwrap_or(0));
        let middle = self.top + ROW_HEIGHT * (row as f32 + 0.5);
        Rect::from_center_size(pos2(across.center(), middle), egui::vec2(across.span().max(9.0), ROW_HEIGHT - 4.0))
    }

    fn paint(&self, ui: &Ui, marks: &[Mark], is_crowded: bool) {
        let palette = Palette::of(ui);
        for &strand in self.strands {
            let y = self.rect(&(0..0), strand).center().y;
            let name = if self.strands.len() == 1 { "each hit" } else { ["+ strand", "− strand"][strand as usize] };
            ui.painter().text(
                pos2(self.axis.across.min - 6.0, y),
                Align2::RIGHT_CENTER,
                name,
                theme::SMALL,
                palette.quiet,
            );
            if !is_crowded {
                ui.painter().hline(self.axis.across, y, (1.0, palette.chrome));
            }
        }
        if is_crowded {
            let at = pos2(self.axis.across.center(), self.top + ROW_HEIGHT * self.strands.len() as f32 / 2.0);
            ui.painter().text(at, Align2::CENTER_CENTER, "zoom in to see each hit", theme::SMALL, palette.quiet);
        }
        marks.iter().for_each(|mark| arrow(ui, self.rect(&mark.span, mark.strand), mark.strand, palette.accent));
    }
}
