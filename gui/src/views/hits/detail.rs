//! The selected hit: its alignment, its edits in words, and for a log the lines around it.

use egui::{Align2, Button, Rect, Role, Sense, Ui, UiBuilder, pos2, vec2};
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Detail, Excerpt, View};

use super::alignment;
use crate::clipboard::Clip;
use crate::command::{Command, Desk};
use crate::theme::{self, Palette};
use crate::widgets::{self, List};

const ROW: f32 = 19.0;
const EDIT_WIDTH: f32 = 330.0;
pub const MOST_FEATURES: usize = 30;

pub fn show(ui: &mut Ui, desk: &mut Desk, detail: &Detail, features: &[String]) {
    // A CIGAR can be far longer than any window.
    let caption: String = detail.title().chars().take(300).collect();
    widgets::heading(ui, "Alignment", &caption, |ui| {
        if ui.button("Open its mask").clicked() {
            desk.act(Action::Show(View::Mask));
        }
        if ui.button("Copy").on_hover_text(Clip::Alignment.label()).clicked() {
            desk.send(Command::Copy(Clip::Alignment));
        }
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.add_space(6.0);
        for (symbol, name, forward) in [("▸", "Next edit", true), ("◂", "Previous edit", false)] {
            if ui.add_enabled(!detail.edits().is_empty(), Button::new(symbol)).accessible_name(name).clicked() {
                desk.act(Action::JumpToEdit { forward });
            }
        }
        ui.add_space(6.0);
        ui.weak("Edit");
    });
    alignment::show(ui, desk, detail);
    let area = ui.available_rect_before_wrap();
    let around = (((area.height() / ROW) as usize).max(1) - 1) / 2;
    let width = ((area.width() - EDIT_WIDTH) / 8.0 - 14.0) as usize;
    let edits_area = match detail.lines(around, width) {
        _ if !features.is_empty() => {
            let (left, right) = area.split_left_right_at_x(area.left() + EDIT_WIDTH);
            feature_list(&mut ui.new_child(UiBuilder::new().max_rect(right)), features);
            left
        }
        found if found.is_empty() => area,
        found => {
            let (left, right) = area.split_left_right_at_x(area.left() + EDIT_WIDTH);
            lines(ui, right.with_min_x(right.left() + 10.0), detail.line(), &found);
            if ui.rect_contains_pointer(right) {
                let wheel = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
                let by = widgets::whole_steps(ui, ui.scope_id().with("lines"), f64::from(-wheel / ROW));
                desk.commands.extend((by != 0).then_some(Command::Act(Action::ScrollLines(by))));
            }
            left
        }
    };
    edits(&mut ui.new_child(UiBuilder::new().max_rect(edits_area)), desk, detail);
}

fn feature_list(ui: &mut Ui, features: &[String]) {
    let colour = Palette::of(ui).good;
    List::new("features", features.len(), ROW).plain().show(ui, |ui, row, response| {
        let words = widgets::legible(&features[row]);
        widgets::describe(response, Role::ListItem, || words.clone());
        ui.painter_at(response.rect).text(response.rect.left_center(), Align2::LEFT_CENTER, words, theme::BODY, colour);
    });
}

/// In as many columns as fit.
fn edits(ui: &mut Ui, desk: &mut Desk, detail: &Detail) {
    let (palette, columns) = (Palette::of(ui), detail.edits());
    if columns.is_empty() {
        ui.weak("An exact match: no edits.");
        return;
    }
    let across = ((ui.available_width() / EDIT_WIDTH) as usize).max(1);
    let focus = columns.binary_search(&detail.focus()).ok();
    let list =
        List::new("edits", columns.len().div_ceil(across), ROW).plain().following(focus.map(|index| index / across));
    list.show(ui, |ui, row, response| {
        for index in (row * across..columns.len()).take(across) {
            let corner = response.rect.min + vec2(EDIT_WIDTH * (index % across) as f32, 0.0);
            let rect = Rect::from_min_size(corner, vec2(EDIT_WIDTH - 14.0, ROW));
            let (response, words) =
                (ui.interact(rect, response.id.with(index % across), Sense::CLICK), detail.edit(index));
            let words = widgets::legible(&words.unwrap_or_default());
            widgets::describe(&response, Role::ListItem, || words.clone());
            if focus == Some(index) || response.hovered() {
                ui.painter().rect_filled(
                    rect,
                    3,
                    if focus == Some(index) { palette.tint(palette.edit, 0.12) } else { palette.chrome },
                );
            }
            widgets::cross(ui, rect.left_center() + vec2(11.0, 0.0));
            ui.painter_at(rect).text(
                rect.left_center() + vec2(22.0, 0.0),
                Align2::LEFT_CENTER,
                words,
                theme::BODY,
                palette.ink,
            );
            if response.clicked() {
                desk.act(Action::FocusColumn(columns[index]));
            }
        }
    });
}

fn lines(ui: &Ui, area: Rect, here: usize, lines: &[(usize, Excerpt)]) {
    let palette = Palette::of(ui);
    let numbers = area.left() + 8.0 * lines.last().map_or(0, |(number, _)| grouped(*number).len()) as f32;
    for (row, (number, excerpt)) in lines.iter().enumerate() {
        let rect = Rect::from_min_size(area.min + vec2(0.0, ROW * row as f32), vec2(area.width(), ROW));
        let (label, text) =
            if *number == here { (palette.accent, palette.ink) } else { (palette.quiet, palette.quiet) };
        ui.painter().text(pos2(numbers, rect.center().y), Align2::RIGHT_CENTER, grouped(*number), theme::MONO, label);
        ui.painter().vline(numbers + 7.0, rect.y_range(), palette.rule());
        widgets::excerpt(ui, rect.with_min_x(numbers + 14.0), excerpt, usize::MAX, text);
    }
}
