//! The Mask view: the claim, a map of the window, the letters around the cursor, and why the chosen one is as it is.

use proxima_engine::Side;
use proxima_engine::report::grouped;
use proxima_engine::workbench::{Action, Cell, Mask, Paint, Viewport};
use ratatui::layout::Rect;

use super::{Scroll, track};
use crate::app::canvas::{Canvas, Cut, Target, letter_width, wrap};
use crate::app::commands::Command;
use crate::app::theme;

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];
/// The rows of the map and of the letters, with their headings.
const FIXED_ROWS: usize = 5 + 7;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, mask: &Mask, scroll: &mut Scroll) {
    let gap = usize::from(area.height >= 32);
    canvas.paragraph(&mut area, &mask.headline(), theme::STRONG);
    canvas.message(&mut area, &mask.check());
    if let Some(demo) = mask.offer() {
        let label = format!("open the demo \"{}\", where nearly everything is masked", demo.title());
        canvas.button(&mut area.cut_top(1), "Enter", &label, theme::PLAIN, Command::Act(Action::Demo(demo)));
    }
    area.cut_top(gap);
    let (side, column) = mask.cursor();
    let about = mask.about(side, column);
    let needed = FIXED_ROWS + 3 * gap + wrap(&about, area.width).len().max(2) + 2;
    let spare = usize::from(area.height).saturating_sub(needed);
    let members = if spare >= mask.members().len() { mask.members().len() } else { 0 };
    let gutter = 3;
    map(canvas, &mut area, mask, gutter, members);
    legend(canvas, area.cut_top(1), mask);
    area.cut_top(gap);
    letters(canvas, &mut area, mask, &mut scroll.letters);
    area.cut_top(gap);
    canvas.paragraph(&mut area, &about, theme::PLAIN);
    area.cut_top(gap);
    canvas.paragraph(&mut area, &mask.about_members(), theme::QUIET);
}

fn map(canvas: &mut Canvas, area: &mut Rect, mask: &Mask, gutter: usize, members: usize) {
    let (viewport, width) = (mask.viewport(), usize::from(area.width).saturating_sub(gutter));
    canvas.heading(area, "Map", &mask.caption(width));
    let mut widths = Vec::new();
    for side in SIDES {
        let (mut line, mut marks) = (area.cut_top(1), area.cut_top(1));
        canvas.text(line.cut_left(gutter), mask.name(side), theme::STRONG);
        marks.cut_left(gutter);
        let cells = mask.cells(side, viewport, width);
        widths = track::spread(line, cells.len(), 1);
        track::draw(canvas, line, &cells, &widths, false);
        draw_marks(canvas, marks, mask, side, &cells, &widths, false);
        canvas.zone(line.union(marks), Target::Track(viewport, Some(side)));
    }
    for (index, member) in mask.members().iter().enumerate().take(members) {
        let mut line = area.cut_top(1);
        canvas.zone(line, Target::Button(Command::Act(Action::Members(index + 1))));
        let added = index < mask.members_shown();
        let style = if added { theme::ACCENT } else { theme::QUIET };
        canvas.text(line.cut_left(gutter), &format!("S{}", index + 1), style);
        for (cell, &width) in viewport.cells(width).zip(&widths) {
            let spot = line.cut_left(width);
            let edit = member.edits.get(member.edits.partition_point(|edit| edit.1 < cell.start));
            if added && edit.is_some_and(|edit| cell.contains(&edit.1)) {
                canvas.letter(spot, 'x', theme::EDIT);
            } else if cell.start < member.text.end && member.text.start < cell.end {
                canvas.letter(spot, if added { '━' } else { '╌' }, style);
            }
        }
    }
}

fn legend(canvas: &mut Canvas, mut line: Rect, mask: &Mask) {
    line.cut_left(3);
    let mut entry = |symbol: &str, style, meaning| {
        canvas.put(&mut line, symbol, style);
        canvas.put(&mut line, &format!(" {meaning}  "), theme::QUIET);
    };
    for (paint, meaning) in mask.legend() {
        match (track::reason(paint), paint) {
            (Some((symbol, style)), _) => entry(&symbol.to_string(), style.reversed(), meaning),
            (_, Paint::Block(block)) => entry("░", theme::block(block), meaning),
            _ => entry("·", theme::QUIET, meaning),
        }
    }
    entry("^", theme::KEY, "tied to ▲");
}

fn letters(canvas: &mut Canvas, area: &mut Rect, mask: &Mask, first: &mut u64) {
    canvas.heading(area, "Letters", "each string over what is left of it");
    let (whole, cursor) = (mask.viewport(), mask.cursor().1);
    let last = mask.cells(Side::Text, whole.around(whole.total(), 1), 1).first().and_then(|cell| cell.position);
    let digits = grouped(last.unwrap_or(0).max(whole.total()) + 1).len();
    let room = u64::from(area.width).saturating_sub(digits as u64 + 4);
    // Wide letters take more cells, so the stretch shrinks until it fits.
    let mut length = room;
    let (viewport, rows, widths) = loop {
        let inside = (*first + length / 8..*first + length - length / 8).contains(&cursor);
        let viewport = whole.around(if inside { *first + length / 2 } else { cursor }, length);
        let rows = SIDES.map(|side| mask.cells(side, viewport, length as usize));
        let width = |cell: &Cell| cell.letter.map_or(1, letter_width);
        let widths: Vec<usize> = rows[0].iter().zip(&rows[1]).map(|(p, t)| width(p).max(width(t))).collect();
        match (widths.iter().sum::<usize>() as u64).checked_sub(room) {
            Some(excess @ 1..) => length -= excess.div_ceil(4).min(length),
            _ => break (viewport, rows, widths),
        }
    };
    *first = viewport.range().start;
    for (side, cells) in SIDES.into_iter().zip(&rows) {
        let mut block = area.cut_top(3);
        let mut gutter = block.cut_left(digits + 4);
        let position = cells.iter().find_map(|cell| cell.position).map_or(String::new(), |at| grouped(at + 1));
        let mut label = gutter.cut_top(1);
        canvas.text(label.cut_left(3), &mask.name(side)[..1], theme::STRONG);
        canvas.text(label, &format!("{position:>digits$}"), theme::QUIET);
        canvas.text(gutter.cut_top(1), mask.name(side), theme::STRONG);
        originals(canvas, block, side, viewport, cells, &widths);
        block.cut_top(1);
        track::draw(canvas, block.cut_top(1), cells, &widths, true);
        draw_marks(canvas, block, mask, side, cells, &widths, true);
    }
}

/// The letters of P or T themselves. Those that the mask drops are faint.
fn originals(canvas: &mut Canvas, mut block: Rect, side: Side, viewport: Viewport, cells: &[Cell], widths: &[usize]) {
    for (cell, &width) in cells.iter().zip(widths) {
        let mut column = block.cut_left(width);
        canvas.zone(column, Target::Track(viewport.around(cell.columns.start, 1), Some(side)));
        let style = track::reason(cell.paint).map_or(theme::QUIET, |(_, style)| style);
        match cell.letter {
            Some(letter) => canvas.letter(column.cut_top(1), letter, if cell.lit { style.underlined() } else { style }),
            None if cell.paint == Paint::Gap => canvas.letter(column.cut_top(1), '-', theme::EDIT),
            None => {}
        }
    }
}

fn draw_marks(
    canvas: &mut Canvas,
    mut line: Rect,
    mask: &Mask,
    side: Side,
    cells: &[Cell],
    widths: &[usize],
    why: bool,
) {
    let cursor = mask.cursor();
    for (cell, &width) in cells.iter().zip(widths) {
        let mark = if side == cursor.0 && cell.columns.contains(&cursor.1) {
            Some(('▲', theme::KEY))
        } else if cell.lit {
            Some(('^', theme::KEY))
        } else {
            track::reason(cell.paint).filter(|_| why)
        };
        let spot = line.cut_left(width);
        if let Some((symbol, style)) = mark {
            canvas.letter(spot, symbol, style);
        }
    }
}
