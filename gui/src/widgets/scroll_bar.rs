//! A scroll bar over whole numbers, which stay exact however many there are.

use egui::{Id, Rect, Role, Sense, Ui, pos2, vec2};

use super::describe;
use crate::theme::Palette;

pub struct ScrollBar {
    /// Of what is scrolled.
    pub id: Id,
    pub top: u64,
    pub last_top: u64,
    pub count: u64,
}

impl ScrollBar {
    pub const WIDTH: f32 = 12.0;

    /// Gives the new top, if the handle was moved. There is no bar if everything fits.
    pub fn show(self, ui: &Ui, rail: Rect) -> Option<u64> {
        let Self { id, top, last_top, count } = self;
        if last_top == 0 {
            return None;
        }
        let response = ui.interact(rail, id.with("bar"), Sense::CLICK | Sense::DRAG);
        describe(&response, Role::Unknown, || "Scroll bar".to_owned());
        let length = (rail.height() * (count - last_top) as f32 / count as f32).max(24.0).min(rail.height());
        let travel = (rail.height() - length).max(1.0);
        let start = |top: u64| rail.top() + travel * (top as f64 / last_top as f64) as f32;
        let moved = response.interact_pointer_pos().and_then(|pointer| {
            // The handle is held where it was taken, or by its middle after a click beside it.
            let pressed = ui.input(|input| input.pointer.any_pressed());
            let hold = Some(pointer.y - start(top)).filter(|hold| (0.0..=length).contains(hold));
            let hold = ui.data_mut(|data| {
                let held = data.get_temp_mut_or_default::<f32>(response.id);
                *held = if pressed { hold.unwrap_or(length / 2.0) } else { *held };
                *held
            });
            let share = f64::from((pointer.y - hold - rail.top()) / travel).clamp(0.0, 1.0);
            let has_moved = pressed || response.drag_delta().y != 0.0;
            (has_moved && (pointer.y - hold - start(top)).abs() > 0.25)
                .then(|| (share * last_top as f64).round() as u64)
        });
        let palette = Palette::of(ui);
        let colour = if response.hovered() || response.dragged() { palette.quiet } else { palette.line };
        let corner = pos2(rail.left() + 4.0, start(moved.unwrap_or(top)));
        ui.painter().rect_filled(Rect::from_min_size(corner, vec2(7.0, length)), 3, colour);
        moved
    }
}
