//! The alignments of S, drawn from the pattern down to the text.

use egui::{Align2, Color32, Mesh, Pos2, Rangef, Rect, Shape, Stroke, Ui, pos2};
use proxima_engine::Side;
use proxima_workbench::{Mask, Member};

use super::Cursor;
use crate::theme::{self, Palette};
use crate::widgets::{self, Axis};

const SLICES: usize = 24;
const MOST_TIES: usize = 160;
/// More edits than this are shown on the tracks alone.
const MOST_THREADS: usize = 200;

/// An S-curve from the top of `height` to its bottom. Its ends may be a million screens away.
fn curve(axis: Axis, height: Rangef, [from, to]: [f64; 2]) -> Vec<Pos2> {
    let near = axis.across.expand(axis.across.span());
    let point = |slice: usize| {
        let down = slice as f64 / SLICES as f64;
        let x = from + (to - from) * down * down * (3.0 - 2.0 * down);
        pos2(near.clamp(x as f32), height.min + height.span() * down as f32)
    };
    (0..=SLICES).map(point).collect()
}

fn band(left: &[Pos2], right: &[Pos2], colour: Color32) -> Mesh {
    let mut mesh = Mesh::default();
    left.iter().zip(right).flat_map(|(&left, &right)| [left, right]).for_each(|at| mesh.colored_vertex(at, colour));
    (2..mesh.vertices.len() as u32).for_each(|last| mesh.add_triangle(last - 2, last - 1, last));
    mesh
}

pub fn paint(ui: &Ui, mask: &Mask, axis: Axis, height: Rangef, lit: Cursor) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(Rect::from_x_y_ranges(axis.across, height)));
    let shown = &mask.members()[..mask.members_shown()];
    for (index, member) in mask.members().iter().enumerate() {
        let edge = |ends: [u64; 2]| curve(axis, height, ends.map(|column| axis.far_x(column)));
        let edges = [edge([member.pattern.start, member.text.start]), edge([member.pattern.end, member.text.end])];
        let colour = palette.series(index);
        if index < shown.len() {
            painter.add(band(&edges[0], &edges[1], colour.gamma_multiply(0.15 / (shown.len() as f32).sqrt())));
            painter.extend(edges.map(|edge| Shape::line(edge, (1.3, colour))));
        } else {
            let stroke = Stroke::new(1.0, colour.gamma_multiply(0.6));
            painter.extend(edges.iter().flat_map(|edge| Shape::dashed_line(edge, stroke, 4.0, 4.0)));
        }
    }
    let ends = |(pattern, text): (u64, u64)| [pattern, text].map(|column| axis.far_x(column) + axis.scale() / 2.0);
    let is_visible = |&[a, b]: &[f64; 2]| a.max(b) >= axis.across.min.into() && a.min(b) <= axis.across.max.into();
    // The thread of a letter without a partner is dashed, and ends between two letters of the other string.
    let thread = |(&edit, gap): (&(u64, u64), &Option<Side>)| {
        let mut ends = ends(edit);
        gap.iter().for_each(|&side| ends[side as usize] -= axis.scale() / 2.0);
        is_visible(&ends).then(|| (curve(axis, height, ends), gap.is_some()))
    };
    let edits = shown.iter().flat_map(|member| member.edits.iter().zip(&member.gaps)).filter_map(thread);
    let edits: Vec<_> = edits.take(MOST_THREADS + 1).collect();
    let mut ties = mask.ties(lit, MOST_TIES);
    if ties.len() == MOST_TIES {
        // Part of a large component would look like a pattern that is not there, so only the letter's own are drawn.
        ties.retain(|&(pattern, text)| [pattern, text][lit.0 as usize] == lit.1);
    }
    // Many threads are drawn faint, or they would hide the ribbons.
    let faint = palette.lit.gamma_multiply((2.5 / (ties.len() as f32).sqrt()).clamp(0.35, 1.0));
    for tie in ties.into_iter().map(ends).filter(is_visible) {
        painter.add(Shape::line(curve(axis, height, tie), (1.2, faint)));
    }
    if edits.len() <= MOST_THREADS {
        for (points, is_gap) in edits {
            match is_gap {
                true => painter.extend(Shape::dashed_line(&points, (1.3, palette.edit), 6.0, 3.0)),
                false => painter.extend([Shape::line(points, (1.3, palette.edit))]),
            }
        }
    }
}

/// The piece of the text that a member covers, with its edits. This tells apart ribbons that mostly overlap.
pub fn lane(ui: &Ui, axis: Axis, rect: Rect, (index, member): (usize, &Member), is_added: bool) {
    let (palette, painter, y) = (Palette::of(ui), ui.painter(), rect.center().y);
    let (colour, across) = (palette.series(index), axis.span(&member.text));
    if rect.height() >= 10.0 {
        painter.text(rect.left_center(), Align2::LEFT_CENTER, format!("S{}", index + 1), theme::SMALL, colour);
    }
    if !is_added {
        let ends = [pos2(across.min, y), pos2(across.max, y)];
        return painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, colour.gamma_multiply(0.6)), 4.0, 4.0));
    }
    painter.hline(across, y, (3.0_f32.min(rect.height() - 1.0), colour));
    let mut crossed = f32::NEG_INFINITY;
    for x in member.edits.iter().map(|edit| axis.centre(edit.1)).filter(|&x| axis.across.contains(x)) {
        if x >= crossed + 8.0 {
            painter.hline(Rangef::point(x).expand(5.0), y, (4.0, palette.paper));
            widgets::cross(ui, pos2(x, y));
            crossed = x;
        }
    }
}
