//! The Equations view: a system, its solution as blocks, and the grammar that stores it.

mod editor;

use egui::{Align2, Label, Panel, Rangef, Rect, RichText, Role, Sense, Ui, UiBuilder, pos2, vec2};
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Equations, Field, Paint};

use crate::command::{Command, Desk};
use crate::theme::{self, Palette};
use crate::widgets::{self, Axis, Facing, Legend, List, Strip, pane};

const ROW: f32 = 20.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let (bench, size) = (desk.bench, ui.available_size());
    let system = bench.equations();
    let side =
        Panel::left("system").default_size(0.33 * size.x.min(1_400.0)).size_range(300.0..=(0.5 * size.x).max(300.0));
    side.resizable(true).frame(pane(ui)).show(ui, |ui| {
        ui.take_available_space();
        source(ui, desk);
        match &system {
            _ if bench.shows_own_system() => editor::show(ui, desk),
            Ok(system) => equations(ui, desk, system),
            Err(_) => {}
        }
    });
    let system = match system {
        Ok(system) => system,
        Err(blank) => return super::rest(ui, |ui| super::explain(ui, desk, &blank)),
    };
    let lower = Panel::bottom("grammar").default_size(0.4 * size.y).size_range(90.0..=(0.6 * size.y).max(90.0));
    lower.resizable(true).frame(pane(ui)).show(ui, |ui| grammar(ui, &system));
    super::rest(ui, |ui| solution(ui, desk, &system));
}

fn source(ui: &mut Ui, desk: &mut Desk) {
    let sources = [
        (false, "This window's", "The equations that the quantum run wrote for the selected hit's window"),
        (true, "Your own", "A system to type or load"),
    ];
    ui.horizontal(|ui| {
        if let Some(own) = widgets::segments(ui, &sources, desk.bench.shows_own_system()) {
            desk.act(Action::ShowOwnSystem(own));
        }
        if ui.button("Load…").on_hover_text(Field::SystemFile.hint()).clicked() {
            desk.send(Command::Ask(Field::SystemFile));
        }
    });
    ui.add_space(2.0);
}

fn equations(ui: &mut Ui, desk: &mut Desk, system: &Equations) {
    let (palette, digits) = (Palette::of(ui), grouped(system.count()).len());
    List::new("equations", system.count(), ROW).selected(system.applied().checked_sub(1)).show(ui, |ui, index, row| {
        let (text, at) = (system.equation(index).unwrap_or_default(), row.rect.left_center() + vec2(8.0, 0.0));
        let number = format!("{:>digits$}  ", grouped(index + 1));
        let at = ui.painter().text(at, Align2::LEFT_CENTER, number, theme::MONO, palette.quiet).right_center();
        let colour = if index < system.applied() { palette.ink } else { palette.tint(palette.quiet, 0.7) };
        ui.painter().text(at, Align2::LEFT_CENTER, &text, theme::MONO, colour);
        widgets::describe(row, Role::ListItem, || text.clone());
        if row.clicked() {
            desk.act(Action::ApplyEquations(index + 1));
        }
    });
}

fn solution(ui: &mut Ui, desk: &mut Desk, system: &Equations) {
    ui.label(RichText::new(system.headline()).heading());
    let stepper = |ui: &mut Ui| {
        let count = widgets::stepper(ui, "Equations", system.applied(), system.count());
        ui.weak(format!("{} of {}", grouped(system.applied()), grouped(system.count())));
        let last = system.applied().checked_sub(1).and_then(|last| system.equation(last));
        ui.add(Label::new(RichText::new(last.unwrap_or_default()).monospace()).truncate());
        count
    };
    let (count, ()) = egui::Sides::new().shrink_left().show(ui, stepper, |ui| widgets::zoom_buttons(ui, desk));
    count.into_iter().for_each(|count| desk.act(Action::ApplyEquations(count)));

    let (strings, area) = (system.strings(), ui.available_rect_before_wrap());
    let names = strings.iter().map(|string| string.name.chars().count()).max().unwrap_or(0).min(14);
    let across = Rangef::new(area.left() + (10.0 * names as f32 + 14.0).max(30.0), area.right() - 14.0);
    let (axis, room) = (Axis::new(system.viewport(), across), area.height() - 62.0);
    let row_height = (room / strings.len().max(1) as f32).clamp(44.0, 68.0).floor();
    let rows = (row_height * strings.len() as f32).min(room.max(row_height));
    let rows = Rect::from_min_size(area.min + vec2(0.0, 28.0), vec2(area.width(), rows + 0.5));
    axis.ruler(ui, across, rows.top() - 2.0, Facing::Up, &axis.viewport.ticks(0, axis.most_ticks()));
    axis.locator(ui, area.top() + 1.0, desk);
    ui.scope_builder(UiBuilder::new().max_rect(rows), |ui| {
        List::new("strings", strings.len(), row_height).plain().show(ui, |ui, index, row| {
            let strip = Strip {
                axis,
                height: Rangef::new(row.rect.top() + 11.0, row.rect.bottom() - 10.0),
                facing: Facing::Up,
            };
            let cells = system.cells(index, axis.fitting(Strip::CELL));
            let name: String = strings[index].name.chars().take(names).collect();
            widgets::gutter_label(ui, pos2(area.left(), strip.height.center()), &name);
            strip.paint(ui, &cells);
            let track = Rect::from_x_y_ranges(across, row.rect.y_range());
            let response = ui.interact(track, row.id.with("track"), Sense::CLICK | Sense::DRAG);
            axis.navigate(ui, &response, desk);
            if let Some(cell) = response.hover_pos().and_then(|pointer| strip.cell_at(&cells, pointer.x)) {
                let what = match cell.paint {
                    Paint::Block(block) => format!("is in block b{block}"),
                    Paint::Blocks => "is among several short blocks".to_owned(),
                    Paint::Red => "is at a letter of a red component".to_owned(),
                    Paint::Cover => "is at a letter of the cover".to_owned(),
                    Paint::Known => "is at a letter that the run has learned".to_owned(),
                    _ => return,
                };
                response.on_hover_text_at_pointer(format!("{name}[{}] {what}", grouped(cell.columns.start)));
            }
        });
    });
    let blocks =
        [(Legend::Paint(Paint::Block(0)), "equal blocks are equal letters"), (Legend::Lit, "the last equation")];
    let letters = system.legend().into_iter().map(|(paint, meaning)| (Legend::Paint(paint), meaning));
    Legend::show(ui, blocks.into_iter().chain(letters));
}

/// In as many columns as fit.
fn grammar(ui: &mut Ui, system: &Equations) {
    const WIDTH: f32 = 290.0;
    widgets::heading(ui, "Grammar", &system.caption(), |_| {});
    ui.weak(system.key());
    let (palette, rows) = (Palette::of(ui), ((ui.available_height() / ROW) as usize).max(1));
    let across = ((ui.available_width() / WIDTH) as usize).max(1);
    let rows = rows.min(system.rules()).max(system.rules().div_ceil(across));
    let width = if rows >= system.rules() { ui.available_width() } else { WIDTH };
    List::new("rules", rows, ROW).plain().show(ui, |ui, row, response| {
        for (column, index) in (row..system.rules()).step_by(rows).enumerate() {
            let corner = response.rect.min + vec2(WIDTH * column as f32, 0.0);
            let (rect, rule) = (Rect::from_min_size(corner, vec2(width - 10.0, ROW)), system.rule(index));
            let rule: String = rule.unwrap_or_default().chars().take(200).collect();
            if let Some(paint) = system.rule_paint(index) {
                let chip = Rect::from_center_size(rect.left_center() + vec2(6.0, 0.0), vec2(12.0, 12.0));
                ui.painter().rect_filled(chip, 2, Strip::fill(palette, paint));
            }
            let (at, text) = (rect.left_center() + vec2(20.0, 0.0), widgets::legible(&rule));
            ui.painter_at(rect).text(at, Align2::LEFT_CENTER, text, theme::MONO, palette.ink);
        }
    });
}
