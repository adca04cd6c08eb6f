//! A string of kept letters and blocks of sentinels, at any zoom, and the legend that goes with it.

use egui::{Color32, Rangef, Rect, RichText, Sense, Shape, Stroke, StrokeKind, Ui, pos2, vec2};
use proxima_workbench::{Cell, Paint};

use super::{Axis, Facing, letter};
use crate::theme::{self, Palette};

/// The narrowest cell that can hold a letter.
const LEGIBLE: f32 = 9.0;

pub struct Strip {
    pub axis: Axis,
    pub height: Rangef,
    /// Where the crosses of red letters stand. The marks of lit cells stand opposite.
    pub facing: Facing,
}

/// The fill of a paint, and the colour of what is written on it.
fn colours(palette: &Palette, paint: Paint) -> (Color32, Color32) {
    match paint {
        Paint::Red => (palette.edit, palette.paper),
        Paint::Cover => (palette.cover, palette.paper),
        Paint::Known => (palette.quiet, palette.paper),
        Paint::Block(block) => (palette.tint(palette.series(block), 0.38), palette.ink),
        Paint::Blocks => (palette.tint(palette.quiet, 0.38), palette.ink),
        _ => (palette.line, palette.quiet),
    }
}

/// Kept letters stand taller than sentinels, and unused text is a thin line.
fn swatch(ui: &Ui, rect: Rect, paint: Paint) {
    let (palette, painter) = (Palette::of(ui), ui.painter());
    let fill = colours(palette, paint).0;
    match paint {
        Paint::Red | Paint::Cover | Paint::Known => painter.rect_filled(rect, 0, fill),
        Paint::Block(_) | Paint::Blocks => painter.rect_filled(rect.shrink2(vec2(0.0, rect.height() / 9.0)), 0, fill),
        Paint::Unused => painter.hline(rect.x_range(), rect.center().y, (4.0, fill)),
        Paint::Gap => painter.hline(rect.x_range().shrink(rect.width() / 5.0), rect.center().y, (2.0, palette.edit)),
        _ => return,
    };
}

/// The mark of an edit.
pub fn cross(ui: &Ui, at: egui::Pos2) {
    for slope in [3.0, -3.0] {
        ui.painter().line_segment([at - vec2(3.0, slope), at + vec2(3.0, slope)], (1.6, Palette::of(ui).edit));
    }
}

impl Strip {
    /// The width of a cell from afar.
    pub const CELL: f32 = 3.0;

    /// The colour of a paint.
    pub fn fill(palette: &Palette, paint: Paint) -> Color32 {
        colours(palette, paint).0
    }

    fn rect(&self, first: &Cell, last: &Cell) -> Rect {
        let across = self.axis.span(&(first.columns.start..last.columns.end));
        Rect::from_x_y_ranges(across.min.round()..=across.max.round(), self.height)
    }

    /// The height of the marks outside the strip, and of those opposite.
    fn margins(&self) -> (f32, f32) {
        let (above, below) = (self.height.min - 6.0, self.height.max + 6.0);
        if self.facing == Facing::Up { (above, below) } else { (below, above) }
    }

    pub fn paint(&self, ui: &Ui, cells: &[Cell]) {
        let (palette, painter) = (Palette::of(ui), ui.painter());
        for run in cells.chunk_by(|left, right| left.mostly == right.mostly && !right.opens) {
            let (mut rect, paint) = (self.rect(&run[0], &run[run.len() - 1]), run[0].mostly);
            // A gap shows where a copy of a block begins, unless the copies are so short that gaps would be noise.
            rect.min.x += if run[0].opens && rect.width() > 4.0 * Self::CELL { 1.0 } else { 0.0 };
            swatch(ui, rect, paint);
            // From afar, a hairline may stand in a block's first and last cells.
            let spare = if run[0].columns.end - run[0].columns.start > 1 { 14.0 } else { 4.0 };
            if let (Paint::Block(block), 18.0..) = (paint, rect.width()) {
                let label = painter.layout_no_wrap(format!("b{block}"), theme::SMALL, palette.ink);
                if label.size().x + spare <= rect.width() {
                    painter.galley(rect.center() - label.size() / 2.0, label, palette.ink);
                }
            }
        }
        // A few kept letters among many others are a hairline, and where hairlines would fill the strip, a stub.
        // The mask then looks no fuller than it is.
        let is_crowded = 6 * cells.iter().filter(|cell| cell.paint != cell.mostly).count() > cells.len();
        let hairline = match (is_crowded, self.facing) {
            (false, _) => self.height,
            (true, Facing::Up) => Rangef::new(self.height.min, self.height.min + self.height.span() / 4.0),
            (true, Facing::Down) => Rangef::new(self.height.max - self.height.span() / 4.0, self.height.max),
        };
        let mut crossed = f32::NEG_INFINITY;
        for cell in cells.iter().filter(|cell| matches!(cell.paint, Paint::Red | Paint::Cover | Paint::Known)) {
            let rect = self.rect(cell, cell);
            if cell.paint != cell.mostly {
                let width = if cell.paint == Paint::Red { 2.0 } else { 1.0 };
                painter.vline(rect.center().x, hairline, (width, Self::fill(palette, cell.paint)));
            }
            if let Some(symbol) = cell.letter.filter(|_| rect.width() >= LEGIBLE) {
                letter(painter, rect, if symbol == ' ' { '␣' } else { symbol }, colours(palette, cell.paint).1);
            }
            if cell.paint == Paint::Red && rect.center().x >= crossed + 8.0 {
                crossed = rect.center().x;
                cross(ui, pos2(crossed, self.margins().0));
            }
        }
        for run in cells.chunk_by(|left, right| left.lit == right.lit).filter(|run| run[0].lit) {
            let across = self.rect(&run[0], &run[run.len() - 1]).x_range();
            let across = Rangef::point(across.center()).expand(across.span().max(6.0) / 2.0);
            let mark = Rect::from_x_y_ranges(across, Rangef::point(self.margins().1).expand(3.0));
            painter.rect_filled(mark, 3, palette.lit);
        }
    }

    /// A frame around one column.
    pub fn outline(&self, ui: &Ui, column: u64, colour: Color32) {
        if self.axis.viewport.range().contains(&column) {
            let across = Rangef::point(self.axis.centre(column)).expand((self.axis.scale() as f32).max(5.0) / 2.0);
            let rect = Rect::from_x_y_ranges(across, self.height);
            ui.painter().rect_stroke(rect, 1, Stroke::new(2.0, colour), StrokeKind::Outside);
        }
    }

    /// The cell under `x`.
    pub fn cell_at<'a>(&self, cells: &'a [Cell], x: f32) -> Option<&'a Cell> {
        cells.get(self.axis.viewport.cell_of(self.axis.position(x), cells.len())?)
    }
}

/// An entry of a legend.
#[derive(Clone, Copy)]
pub enum Legend {
    Paint(Paint),
    Lit,
    Ribbon,
    Cross,
}

impl Legend {
    pub fn show<'a>(ui: &mut Ui, entries: impl IntoIterator<Item = (Self, &'a str)>) {
        let palette = Palette::of(ui);
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(5.0, 2.0);
            for (entry, meaning) in entries {
                let width = if matches!(entry, Self::Paint(Paint::Red)) { 18.0 } else { 22.0 };
                let (rect, _) = ui.allocate_exact_size(vec2(width, 14.0), Sense::hover());
                match entry {
                    Self::Paint(Paint::Red) => {
                        cross(ui, rect.left_center() + vec2(3.0, 0.0));
                        swatch(ui, rect.with_min_x(rect.right() - 8.0), Paint::Red);
                    }
                    Self::Paint(paint) => swatch(ui, rect, paint),
                    Self::Lit => {
                        ui.painter().circle_filled(rect.right_center() - vec2(5.0, 0.0), 3.5, palette.lit);
                    }
                    Self::Cross => cross(ui, rect.right_center() - vec2(5.0, 0.0)),
                    Self::Ribbon => {
                        let (slant, colour) = (vec2(6.0, 0.0), palette.series(0));
                        let corners = vec![
                            rect.left_top(),
                            rect.right_top() - slant,
                            rect.right_bottom(),
                            rect.left_bottom() + slant,
                        ];
                        ui.painter().add(Shape::convex_polygon(corners, palette.tint(colour, 0.14), (1.0, colour)));
                    }
                }
                ui.add(egui::Label::new(RichText::new(meaning).size(12.0).weak()).extend());
                ui.add_space(12.0);
            }
        });
    }
}
