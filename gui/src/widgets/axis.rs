//! A viewport laid along the screen: positions as pixels, the ruler, and zooming and panning with the mouse.

use std::ops::Range;

use egui::{Align2, CursorIcon, Id, Rangef, Rect, Response, Sense, Stroke, Ui, Vec2, pos2};
use proxima_workbench::{Action, Tick, Viewport};

use crate::command::Desk;
use crate::theme::{self, Palette};

/// The side of a line on which its marks stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Facing {
    Up,
    Down,
}

/// The whole part of a widget's movement. The rest is kept for the next frame, so that slow movements add up.
pub fn whole_steps(ui: &Ui, id: Id, movement: f64) -> i64 {
    ui.data_mut(|data| {
        let rest = data.get_temp_mut_or_default::<f64>(id);
        let moved = *rest + movement;
        *rest = moved.fract();
        moved as i64
    })
}

#[derive(Clone, Copy)]
pub struct Axis {
    pub viewport: Viewport,
    pub across: Rangef,
}

impl Axis {
    pub fn new(viewport: Viewport, across: Rangef) -> Self {
        Self { viewport, across: Rangef::new(across.min, across.max.max(across.min + 1.0)) }
    }

    fn length(self) -> u64 {
        (self.viewport.range().end - self.viewport.range().start).max(1)
    }

    /// The width of one position.
    pub fn scale(self) -> f64 {
        f64::from(self.across.span()) / self.length() as f64
    }

    /// The left edge of a position, however far off the screen. The subtraction is exact even at 10^18.
    pub fn far_x(self, position: u64) -> f64 {
        let offset = i128::from(position) - i128::from(self.viewport.range().start);
        f64::from(self.across.min) + offset as f64 * self.scale()
    }

    /// The visible part of some positions.
    pub fn span(self, positions: &Range<u64>) -> Rangef {
        let x = |position| self.across.clamp(self.far_x(position) as f32);
        Rangef::new(x(positions.start), x(positions.end))
    }

    /// The middle of a position.
    pub fn centre(self, position: u64) -> f32 {
        (self.far_x(position) + self.scale() / 2.0) as f32
    }

    /// The position at `x`, or the nearest that is visible.
    pub fn position(self, x: f32) -> u64 {
        let offset = (f64::from(x - self.across.min) / self.scale()) as u64;
        self.viewport.range().start + offset.min(self.length() - 1)
    }

    /// How many cells of this width fit.
    pub fn fitting(self, width: f32) -> usize {
        ((self.across.span() / width) as usize).max(1)
    }

    /// How many ticks leave room for their labels.
    pub fn most_ticks(self) -> usize {
        self.fitting(70.0_f32.max(10.0 * (self.viewport.range().end as f32).log10() + 30.0))
    }

    pub fn ruler(self, ui: &Ui, along: Rangef, y: f32, facing: Facing, ticks: &[Tick]) {
        let (painter, colour) = (ui.painter(), Palette::of(ui).quiet);
        let (reach, anchor) =
            if facing == Facing::Up { (-4.0, Align2::CENTER_BOTTOM) } else { (4.0, Align2::CENTER_TOP) };
        let stroke = Stroke::new(1.0, colour);
        painter.hline(along, y, stroke);
        let mut taken = f32::NEG_INFINITY;
        for tick in ticks {
            let x = self.centre(tick.at);
            painter.vline(x, Rangef::new(y, y + reach).as_positive(), stroke);
            let label = painter.layout_no_wrap(super::legible(&tick.label), theme::SMALL, colour);
            let rect = anchor.anchor_size(pos2(x, y + 1.4 * reach), label.size());
            if rect.left() > taken + 8.0
                && rect.left() >= self.across.min - 12.0
                && rect.right() <= self.across.max + 12.0
            {
                taken = rect.right();
                painter.galley(rect.min, label, colour);
            }
        }
    }

    /// The wheel's turn over a widget, which nothing else will then scroll by.
    pub fn take_wheel(ui: &Ui, response: &Response) -> Vec2 {
        if response.hovered() {
            ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta))
        } else {
            Vec2::ZERO
        }
    }

    /// The wheel and a pinch zoom on the pointer, and dragging pans.
    pub fn navigate(self, ui: &Ui, response: &Response, desk: &mut Desk) {
        let wheel = Self::take_wheel(ui, response);
        if let Some(pointer) = response.hover_pos() {
            let factor = f64::from(ui.input(|input| input.zoom_delta()) * (wheel.y / 130.0).exp());
            if factor != 1.0 {
                desk.act(Action::Zoom { factor, anchor: Some(self.position(pointer.x)) });
            }
        }
        if response.dragged() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        }
        match whole_steps(ui, response.id, -f64::from(response.drag_delta().x + wheel.x) / self.scale()) {
            0 => {}
            by => desk.act(Action::Pan(by)),
        }
    }

    /// A thin bar that shows which part of the whole is visible, unless all is, and moves it.
    pub fn locator(self, ui: &Ui, y: f32, desk: &mut Desk) {
        if self.length() >= self.viewport.total() {
            return;
        }
        let (palette, whole) = (Palette::of(ui), Self { viewport: self.viewport.around(0, u64::MAX), ..self });
        let rail = Rect::from_x_y_ranges(self.across, Rangef::point(y).expand(2.0));
        let part = whole.span(&self.viewport.range());
        let part = Rangef::point(part.center()).expand(part.span().max(8.0) / 2.0);
        ui.painter().rect_filled(rail, 2, palette.control);
        ui.painter().rect_filled(Rect::from_x_y_ranges(part, rail.y_range()), 2, palette.accent);
        let response = ui.interact(rail.expand(3.0), ui.scope_id().with("locator"), Sense::CLICK | Sense::DRAG);
        if let Some(pointer) = response.on_hover_text("The visible part of the whole track").interact_pointer_pos() {
            let wanted = self.viewport.around(whole.position(pointer.x), self.length());
            if wanted != self.viewport {
                desk.act(Action::ShowRange(wanted.range()));
            }
        }
    }
}
