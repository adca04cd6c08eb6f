//! A close-up around the chosen letter: each string beside what is left of it, and why that letter is as it is.

use egui::{Align2, Rangef, Rect, Role, Sense, Ui, pos2, vec2};
use proxima_engine::report::grouped;
use proxima_workbench::{Cell, Mask, Paint, Viewport};

use super::{Cursor, Pointer, SIDES};
use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets::{self, Axis, Facing, Strip};

const COLUMN: f32 = 13.0;

/// The room for the marks on each side of a masked string.
const MARKS: f32 = 11.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, mask: &Mask, pointer: &mut Pointer) {
    let caption = "each string over what is left of it; point at a letter to see its component";
    widgets::heading(ui, "Letters", caption, |ui| super::jump_buttons(ui, desk, mask));
    // Two lines are spared for the sentence.
    let row = ((ui.available_height() - 68.0) / 4.0).clamp(19.0, 30.0).floor();
    let block = 2.0 * row + MARKS + row / 5.0;
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 2.0 * block), Sense::CLICK | Sense::DRAG);
    widgets::describe(&response, Role::Image, || "Letters of the masked strings".to_owned());
    let (palette, left) = (Palette::of(ui), area.left() + 96.0);
    let wheel = Axis::take_wheel(ui, &response);
    let panned =
        widgets::whole_steps(ui, response.id, f64::from(-(response.drag_delta().x + wheel.x + wheel.y) / COLUMN));
    let viewport = follow(ui, mask, ((area.right() - left) / COLUMN) as u64, panned);
    let count = viewport.range().count();
    let axis = Axis::new(viewport, Rangef::new(left, left + COLUMN * count as f32));
    for side in SIDES {
        let top = area.top() + block * side as usize as f32;
        let cells = pointer.cells(mask, side, viewport, count);
        let own = Rangef::new(top, top + row);
        let masked = Strip { axis, height: Rangef::new(own.max + 2.0, own.max + 2.0 + row), facing: Facing::Down };
        widgets::gutter_label(ui, pos2(area.left(), own.center()), &mask.name(side)[..1]);
        widgets::gutter_label(ui, pos2(area.left(), masked.height.center()), mask.name(side));
        if let Some(first) = cells.iter().find_map(|cell| cell.position) {
            let at = pos2(left - 8.0, own.center());
            ui.painter().text(at, Align2::RIGHT_CENTER, grouped(first + 1), theme::SMALL, palette.quiet);
        }
        originals(ui, axis, own, &cells);
        // The letters above carry the light.
        masked.paint(ui, &Vec::from_iter(cells.iter().cloned().map(unlit)));
        let both = Strip { height: Rangef::new(own.min, masked.height.max), ..masked };
        pointer.track(ui, desk, mask, &response, (side, &both, &cells));
    }

    let (side, column) = pointer.letter(mask);
    ui.add_space(-4.0);
    // A sentence that is too long for the panel is cut off rather than let the panel grow under the pointer.
    let mut rest = ui.new_child(egui::UiBuilder::new().max_rect(ui.available_rect_before_wrap()));
    rest.label(widgets::legible(&mask.about(side, column)));
}

fn unlit(mut cell: Cell) -> Cell {
    cell.lit = false;
    cell
}

/// The chosen letter when the close-up last moved, and its middle column.
type Centring = (Cursor, u64);

/// The close-up stays where it is until it is panned, or a letter outside it is chosen.
fn follow(ui: &Ui, mask: &Mask, length: u64, panned: i64) -> Viewport {
    let (whole, cursor) = (mask.viewport(), mask.cursor());
    let id = ui.scope_id().with((whole.total(), mask.members().first().map(|member| member.start)));
    let stays = |&(chosen, middle): &Centring| chosen == cursor || middle.abs_diff(cursor.1) + 2 < length / 2;
    let middle = ui.data(|data| data.get_temp(id)).filter(stays).map_or(cursor.1, |place| place.1);
    let viewport = whole.around(middle.saturating_add_signed(panned), length);
    ui.data_mut(|data| data.insert_temp::<Centring>(id, (cursor, viewport.range().start + length / 2)));
    viewport
}

/// The letters of P or T themselves. Those that the mask drops are faint.
fn originals(ui: &Ui, axis: Axis, height: Rangef, cells: &[Cell]) {
    let palette = Palette::of(ui);
    for cell in cells {
        let rect = Rect::from_x_y_ranges(axis.span(&cell.columns), height);
        if cell.lit {
            ui.painter().rect_filled(rect, 2, palette.tint(palette.lit, 0.35));
        }
        let colour = match cell.paint {
            Paint::Red | Paint::Gap => palette.edit,
            Paint::Cover => palette.cover,
            _ if cell.lit => palette.ink,
            _ => palette.tint(palette.quiet, 0.8),
        };
        if let Some(letter) = cell.letter.or((cell.paint == Paint::Gap).then_some('-')) {
            widgets::letter(ui.painter(), rect, letter, colour);
        }
    }
}
