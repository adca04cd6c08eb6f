//! The pattern over the text, letter by letter.

use egui::{Align2, Rangef, Rect, Role, Sense, StrokeKind, Ui, pos2, vec2};
use proxima_engine::Side;
use proxima_engine::alignment::Op;
use proxima_engine::report::{Column, grouped};
use proxima_workbench::{Action, Detail};

use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::views::GUTTER;
use crate::widgets::{self, Axis};

const NUMBERS: f32 = 14.0;
const LETTERS: f32 = 20.0;
const MARKS: f32 = 12.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, detail: &Detail) {
    let size = vec2(ui.available_width(), 2.0 * (NUMBERS + LETTERS) + MARKS);
    let (area, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    widgets::describe(&response, Role::Image, || "Letters of the alignment".to_owned());
    let (palette, painter, left) = (Palette::of(ui), ui.painter(), area.left() + GUTTER);
    let fitting = |width: f32| detail.columns(((area.right() - left) / width) as usize);
    let width = if fitting(13.0).iter().any(|(_, column)| column.width() > 1) { 18.0 } else { 13.0 };
    let columns = fitting(width);
    let rows =
        [area.top() + NUMBERS, area.top() + NUMBERS + LETTERS + MARKS].map(|top| Rangef::new(top, top + LETTERS));
    let cell = |at: usize| {
        let left = left + width * at as f32;
        Rect::from_x_y_ranges(left..=left + width, rows[0].min..=rows[1].max)
    };
    for (name, row) in ["P", "T"].into_iter().zip(rows) {
        widgets::gutter_label(ui, pos2(area.left(), row.center()), name);
    }
    let mut inside = (0..).zip(&columns).filter(|(_, (_, column))| column.op.is_some()).map(|(at, _)| cell(at));
    if let Some(first) = inside.next() {
        painter.rect_filled(first.union(inside.last().unwrap_or(first)), 3, palette.tint(palette.accent, 0.08));
    }
    let mut numbered = [f32::NEG_INFINITY; 2];
    for (at, &(index, column)) in columns.iter().enumerate() {
        let rect = cell(at);
        paint(ui, rect, rows, column, index == detail.focus());
        for (side, letter) in [(Side::Pattern, column.pattern), (Side::Text, column.text)] {
            let (number, taken) = (detail.position(side, index) + 1, &mut numbered[side as usize]);
            if letter.is_some() && (number % 10 == 0 || number == 1) && rect.left() > *taken + 60.0 {
                let (y, anchor) = if side == Side::Pattern {
                    (rect.top(), Align2::CENTER_BOTTOM)
                } else {
                    (rect.bottom() + 1.0, Align2::CENTER_TOP)
                };
                let label = painter.layout_no_wrap(grouped(number), theme::SMALL, palette.quiet);
                let place = anchor.anchor_size(pos2(rect.center().x, y), label.size());
                if place.right() <= area.right() {
                    painter.galley(place.min, label, palette.quiet);
                    *taken = rect.left();
                }
            }
        }
    }

    let wheel = Axis::take_wheel(ui, &response);
    let moved =
        widgets::whole_steps(ui, response.id, f64::from(-(response.drag_delta().x + wheel.x + wheel.y) / width));
    if moved != 0 {
        desk.act(Action::FocusColumn(detail.focus().saturating_add_signed(moved as isize)));
    }
    let pointed = response.hover_pos().filter(|pointer| pointer.x >= left).map(|it| ((it.x - left) / width) as usize);
    let Some((at, &(index, column))) = pointed.and_then(|at| Some((at, columns.get(at)?))) else { return };
    painter.rect_stroke(cell(at), 2, (1.0, palette.quiet), StrokeKind::Inside);
    let edit = detail.edits().binary_search(&index).ok().and_then(|edit| detail.edit(edit));
    if response.clicked() && edit.is_some() {
        desk.act(Action::FocusColumn(index));
    }
    let [p, t] = [Side::Pattern, Side::Text].map(|side| grouped(detail.position(side, index) + 1));
    let words = edit.unwrap_or_else(|| match column.op {
        Some(_) => format!("P[{p}] matches T[{t}]"),
        None => format!("T[{t}] is outside the hit"),
    });
    response.on_hover_text_at_pointer(widgets::legible(&words));
}

fn paint(ui: &Ui, rect: Rect, rows: [Rangef; 2], column: Column, has_focus: bool) {
    let (palette, painter, [pattern, _, text]) = (Palette::of(ui), ui.painter(), column.symbols());
    let colour = match column.op {
        None => palette.quiet,
        Some(Op::Match) => {
            painter.vline(rect.center().x, Rangef::new(rows[0].max + 1.0, rows[1].min - 1.0), (1.0, palette.quiet));
            palette.ink
        }
        Some(op) => {
            painter.rect_filled(rect, 2, palette.tint(palette.edit, 0.16));
            if op == Op::Substitute {
                widgets::cross(ui, rect.center());
            }
            if has_focus {
                painter.rect_stroke(rect, 2, (1.0, palette.edit), StrokeKind::Inside);
            }
            palette.edit
        }
    };
    for (letter, row) in [pattern, text].into_iter().zip(rows) {
        widgets::letter(painter, Rect::from_x_y_ranges(rect.x_range(), row), letter, colour);
    }
}
