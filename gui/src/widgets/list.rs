//! A list of any length. Its place is a row number: egui's own scrolling is in `f32`, and jitters past two million rows.

use egui::{Id, Rect, Response, Sense, Ui, UiBuilder, vec2};

use super::{ScrollBar, whole_steps};
use crate::theme::Palette;

#[derive(Clone, Copy, Default)]
struct ScrollState {
    top: usize,
    /// The row that was last brought into view.
    followed: Option<usize>,
}

pub struct List {
    id: Id,
    count: usize,
    row_height: f32,
    followed: Option<usize>,
    selected: Option<usize>,
    is_plain: bool,
}

impl List {
    pub fn new(name: &str, count: usize, row_height: f32) -> Self {
        Self { id: Id::unique(("list", name)), count, row_height, followed: None, selected: None, is_plain: false }
    }

    /// For rows that cannot be clicked as a whole, and so do not light up under the pointer.
    pub fn plain(self) -> Self {
        Self { is_plain: true, ..self }
    }

    /// Scrolls to a row whenever it is another than before.
    pub fn following(self, followed: Option<usize>) -> Self {
        Self { followed, ..self }
    }

    /// Follows a row and highlights it.
    pub fn selected(self, selected: Option<usize>) -> Self {
        Self { selected, ..self.following(selected) }
    }

    /// The first row, as last drawn.
    pub fn top(&self, ui: &Ui) -> usize {
        ui.data(|data| data.get_temp::<ScrollState>(self.id)).map_or(0, |place| place.top)
    }

    /// Fills the rest of `ui`, and has `row` draw each visible row in the rectangle of its response.
    pub fn show(self, ui: &mut Ui, mut row: impl FnMut(&mut Ui, usize, &Response)) {
        let (palette, (_, area)) = (Palette::of(ui), ui.allocate_space(ui.available_size().max(egui::Vec2::ZERO)));
        let whole_rows = ((area.height() / self.row_height) as usize).max(1);
        let last_top = self.count.saturating_sub(whole_rows);
        let mut place: ScrollState = ui.data(|data| data.get_temp(self.id)).unwrap_or_default();
        if let Some(row) = self.followed.filter(|_| place.followed != self.followed) {
            place.top = place.top.clamp((row + 1).saturating_sub(whole_rows), row);
        }
        (place.top, place.followed) = (place.top.min(last_top), self.followed);
        let mut rows = area;
        if last_top > 0 {
            rows.max.x -= ScrollBar::WIDTH;
            let [top, last_top, count] = [place.top, last_top, self.count].map(|rows| rows as u64);
            let bar = ScrollBar { id: self.id, top, last_top, count };
            place.top = bar.show(ui, area.with_min_x(rows.max.x)).unwrap_or(top) as usize;
        }

        let mut inside = ui.new_child(UiBuilder::new().max_rect(rows));
        inside.shrink_clip_rect(rows);
        for (slot, index) in (place.top..self.count).take(whole_rows + 1).enumerate() {
            let corner = rows.min + vec2(0.0, slot as f32 * self.row_height);
            let rect = Rect::from_min_size(corner, vec2(rows.width(), self.row_height));
            let response = inside.interact(rect, self.id.with(slot), Sense::CLICK);
            if Some(index) == self.selected {
                inside.painter().rect_filled(rect, 3, palette.tint(palette.selection, 0.75));
                inside.painter().rect_filled(rect.with_max_x(rect.left() + 3.0), 0, palette.accent);
            } else if response.hovered() && !self.is_plain {
                inside.painter().rect_filled(rect, 3, palette.chrome);
            }
            row(&mut inside, index, &response);
        }

        // The wheel is read last, since a track in a row may have taken it.
        let is_scrolled = last_top > 0 && ui.rect_contains_pointer(area);
        let wheel = if is_scrolled { ui.input_mut(|it| std::mem::take(&mut it.smooth_scroll_delta.y)) } else { 0.0 };
        if wheel != 0.0 {
            let by = whole_steps(ui, self.id, f64::from(-wheel / self.row_height));
            place.top = place.top.saturating_add_signed(by as isize).min(last_top);
            ui.request_repaint();
        }
        ui.data_mut(|data| data.insert_temp(self.id, place));
    }
}
