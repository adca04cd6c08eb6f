//! The masked pattern and the masked text as two tracks, with the alignments of S between and beneath them.

use egui::{Align2, Rangef, Rect, Role, Sense, Ui, pos2, vec2};
use proxima_workbench::{Mask, Paint};

use super::{Pointer, SIDES, ribbons};
use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::views::GUTTER;
use crate::widgets::{self, Axis, Facing, Legend, Strip};

/// The room for a ruler and for the crosses between it and its track.
const RULER: f32 = 32.0;
const LEGEND: f32 = 22.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, mask: &Mask, pointer: &mut Pointer) {
    let size = vec2(ui.available_width(), (ui.available_height() - LEGEND).max(150.0));
    let (area, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    widgets::describe(&response, Role::Image, || "The masked strings".to_owned());
    let axis = Axis::new(mask.viewport(), Rangef::new(area.left() + GUTTER, area.right()));
    let thickness = (area.height() / 9.0).clamp(22.0, 44.0).round();
    let lane = (area.height() / 5.0 / mask.members().len().max(1) as f32).min(16.0);
    let lanes = area.bottom() - lane * mask.members().len() as f32;
    let tops = [area.top() + RULER + 4.0, lanes - RULER - thickness].map(f32::round);
    let strips = [(tops[0], Facing::Up), (tops[1], Facing::Down)].map(|(top, facing)| Strip {
        axis,
        height: Rangef::new(top, top + thickness),
        facing,
    });
    let between = Rangef::new(strips[0].height.max + 2.0, strips[1].height.min - 2.0);
    ribbons::paint(ui, mask, axis, between, pointer.letter(mask));
    for (index, member) in mask.members().iter().enumerate() {
        let top = lanes + lane * index as f32;
        let rect = Rect::from_x_y_ranges(area.x_range(), top..=top + lane);
        ribbons::lane(ui, axis, rect, (index, member), index < mask.members_shown());
    }

    let mut has_mixture = false;
    for (side, strip) in SIDES.into_iter().zip(&strips) {
        let cells = pointer.cells(mask, side, axis.viewport, axis.fitting(Strip::CELL));
        has_mixture |= cells.iter().any(|cell| cell.mostly == Paint::Blocks);
        widgets::gutter_label(ui, pos2(area.left(), strip.height.center()), mask.name(side));
        strip.paint(ui, &cells);
        pointer.track(ui, desk, mask, &response, (side, strip, &cells));
        let mut inside = cells.iter().filter(|cell| cell.paint != Paint::Outside).map(|cell| &cell.columns);
        if let Some(first) = inside.next() {
            let along = axis.span(&(first.start..inside.next_back().unwrap_or(first).end));
            let y = if strip.facing == Facing::Up { strip.height.min - 12.0 } else { strip.height.max + 12.0 };
            axis.ruler(ui, along, y, strip.facing, &mask.ruler(side, axis.viewport, axis.most_ticks()));
        }
    }
    axis.locator(ui, area.top(), desk);
    axis.navigate(ui, &response, desk);

    let paints = mask.legend().into_iter().chain(has_mixture.then_some((Paint::Blocks, "many blocks")));
    let others = [(Legend::Ribbon, "alignment in S"), (Legend::Lit, "one component")];
    let row = ui.scope(|ui| Legend::show(ui, paints.map(|(paint, words)| (Legend::Paint(paint), words)).chain(others)));
    let caption = widgets::legible(&mask.caption(usize::MAX));
    let caption = ui.painter().layout_no_wrap(caption, theme::SMALL, Palette::of(ui).quiet);
    let place = Align2::RIGHT_CENTER.anchor_size(pos2(area.right(), row.response.rect.center().y), caption.size());
    if place.left() > row.response.rect.right() {
        ui.painter().galley(place.min, caption, Palette::of(ui).quiet);
    }
}
