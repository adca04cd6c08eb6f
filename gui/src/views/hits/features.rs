//! The features under the track, in a row for each strand: each of them when they are few, and else what they cover.

use std::ops::Range;

use egui::{Align2, Color32, Pos2, Rangef, Rect, Shape, Ui, pos2};
use proxima_engine::input::features::Direction;
use proxima_workbench::{FeatureMark, FeatureTrack, Hits};

use crate::theme::{self, Palette};
use crate::widgets::{self, Axis};

const ROW: f32 = 16.0;
/// The room that both rows take.
pub const HEIGHT: f32 = 2.0 * ROW + 4.0;
const BIN: f32 = 3.0;
const MOST_PARTS: usize = 600;
/// About the width of a letter of a name.
const LETTER: f32 = 6.0;

/// Paints the rows from `top` down, and returns what there is to say about the feature at `pointer`.
pub fn show(ui: &Ui, hits: &Hits, axis: Axis, top: f32, pointer: Option<Pos2>) -> Option<String> {
    let (palette, painter) = (Palette::of(ui), ui.painter());
    let row = |lane: usize| Rangef::point(top + 2.0 + ROW * (lane as f32 + 0.5)).expand(ROW / 2.0 - 1.0);
    for (lane, name) in ["+ features", "− features"].into_iter().enumerate() {
        painter.text(
            pos2(axis.across.min - 6.0, row(lane).center()),
            Align2::RIGHT_CENTER,
            name,
            theme::SMALL,
            palette.quiet,
        );
    }
    let marks = match hits.feature_track(MOST_PARTS, axis.fitting(BIN)) {
        FeatureTrack::Few(marks) => marks,
        FeatureTrack::Many(covers) => {
            for (cover, bin) in covers.iter().zip(axis.viewport.cells(covers.len())) {
                for (lane, share) in cover.iter().enumerate().filter(|(_, share)| **share > 0.0) {
                    let rect = Rect::from_x_y_ranges(axis.span(&bin), row(lane).shrink(2.0));
                    painter.rect_filled(rect, 0, palette.tint(palette.good, 0.12 + 0.5 * share));
                }
            }
            return None;
        }
    };
    let visible = axis.viewport.range();
    let is_visible = |span: &Range<u64>| span.start < visible.end && visible.start < span.end;
    let rects = |mark: &FeatureMark| -> Vec<Rect> {
        let across = mark.parts.iter().filter(|part| is_visible(part)).map(|part| axis.span(part));
        across.map(|it| Rect::from_x_y_ranges(it.min..=it.max.max(it.min + 1.5), row(mark.lane))).collect()
    };
    let mut pointed = None;
    for mark in &marks {
        for intron in mark.introns().filter(is_visible) {
            painter.hline(axis.span(&intron), row(mark.lane).center(), (1.0, palette.good));
        }
        for rect in rects(mark) {
            arrow(ui, rect, mark.direction, palette.tint(palette.good, if mark.is_outline { 0.14 } else { 0.4 }));
            if pointer.is_some_and(|pointer| rect.expand(1.0).contains(pointer)) {
                pointed = Some(mark);
            }
        }
    }
    // A name stands once, in the middle of a part that has room for it.
    let mut named: Vec<(&str, Rect)> = Vec::new();
    for mark in FeatureMark::to_label(marks.iter()) {
        let room = rects(mark).into_iter().max_by(|a, b| a.width().total_cmp(&b.width()));
        let Some(room) = room.filter(|room| room.width() > LETTER * mark.label.chars().count() as f32) else {
            continue;
        };
        let label = painter.layout_no_wrap(widgets::legible(&mark.label), theme::SMALL, palette.ink);
        let place = Rect::from_center_size(room.center(), label.size());
        let is_in_the_way = |(name, taken): &(&str, Rect)| {
            taken.intersects(if *name == mark.label { room } else { place.expand2([3.0, 0.0].into()) })
        };
        if place.width() + 4.0 < room.width() && !named.iter().any(is_in_the_way) {
            painter.galley(place.min, label, palette.ink);
            named.push((&mark.label, place));
        }
    }
    pointed.map(|mark| widgets::legible(&mark.about))
}

fn arrow(ui: &Ui, rect: Rect, direction: Direction, fill: Color32) {
    let head = |wanted| if direction == wanted { (rect.width() / 2.0).min(6.0) } else { 0.0 };
    let (left, right) = (rect.left() + head(Direction::Reverse), rect.right() - head(Direction::Forward));
    let corners = [
        Some(pos2(left, rect.top())),
        Some(pos2(right, rect.top())),
        (direction == Direction::Forward).then(|| rect.right_center()),
        Some(pos2(right, rect.bottom())),
        Some(pos2(left, rect.bottom())),
        (direction == Direction::Reverse).then(|| rect.left_center()),
    ];
    let edge = (0.6, Palette::of(ui).good);
    ui.painter().add(Shape::convex_polygon(corners.into_iter().flatten().collect(), fill, edge));
}
