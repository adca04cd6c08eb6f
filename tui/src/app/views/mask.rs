//! The Mask view: the claim, a map of the window, the letters around the cursor, and why the chosen one is as it is.

use proxima_engine::Side;
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Cell, Mask, MaskKind, Paint, View, Viewport};
use ratatui::layout::Rect;

use super::{Scroll, track};
use crate::app::canvas::{Canvas, Cut, Target, letter_width, wrap};
use crate::app::commands::Command;
use crate::app::theme;

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];
/// The rows of the map, and of the letters with the legend, headings included.
const MAP_ROWS: usize = 5;
const LETTER_ROWS: usize = 8;
const GUTTER: usize = 3;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, mask: &Mask, scroll: &mut Scroll) {
    let gap = usize::from(area.height >= 32);
    canvas.paragraph(&mut area, &mask.headline(), theme::STRONG);
    canvas.message(&mut area, &mask.check());
    if mask.offer().is_some() {
        let mut line = area.cut_top(1);
        canvas.put(&mut line, "More is masked: ", theme::PLAIN);
        canvas.button(&mut line, "D", "in a demo", theme::PLAIN, Command::Demo);
        if mask.kind().is_some() {
            canvas.button(&mut line, "m", "with mismatches", theme::PLAIN, Command::Metric);
        }
    }
    let (side, column) = mask.cursor();
    let (about, about_members) = (mask.about(side, column), mask.about_members());
    let letters = CloseUp::new(mask, area.width, &mut scroll.letters);
    // A window that fits on the screen letter by letter needs no map.
    let has_map = letters.viewport.range() != (0..mask.viewport().total());
    let gap = if has_map { gap } else { 1 };
    let words = wrap(&about, area.width).len().max(2) + wrap(&about_members, area.width).len();
    let spare =
        usize::from(area.height).saturating_sub(usize::from(has_map) * MAP_ROWS + LETTER_ROWS + 3 * gap + words);
    let members = if spare >= mask.members().len() { mask.members().len() } else { spare.min(1) };
    area.cut_top(gap);
    if has_map {
        map(canvas, &mut area, mask, members);
        area.cut_top(gap);
    }
    letters_heading(canvas, area.cut_top(1), mask, has_map);
    letters.draw(canvas, &mut area, mask);
    if !has_map {
        alignments(canvas, area.cut_top(members), mask, letters.gutter, &letters.rows[0], &letters.widths);
    }
    legend(canvas, area.cut_top(1), mask);
    area.cut_top(gap);
    canvas.paragraph(&mut area, &about, theme::PLAIN);
    canvas.paragraph(&mut area, &about_members, theme::QUIET);
    area.width = area.width.min(100);
    if usize::from(area.height) >= wrap(View::Mask.about(), area.width).len() + 2 {
        area.cut_top(1);
        canvas.heading(&mut area, "Why this works", "");
        canvas.paragraph(&mut area, View::Mask.about(), theme::QUIET);
    }
}

/// The choice of mask stands at its right, if there is one.
fn letters_heading(canvas: &mut Canvas, mut line: Rect, mask: &Mask, has_map: bool) {
    let mut remarks = Vec::new();
    match mask.kind() {
        Some(shown) => kinds(canvas, &mut line, shown),
        None => remarks.push("P# and T# are what is left of P and T".to_owned()),
    }
    remarks.extend((!has_map).then(|| mask.caption(usize::MAX)));
    canvas.heading(&mut line, "Letters", &remarks.join(" · "));
}

/// A button for each kind of mask, cut from the right of `line`.
fn kinds(canvas: &mut Canvas, line: &mut Rect, shown: MaskKind) {
    const KEY: &str = " v ";
    let mut buttons =
        line.cut_right(KEY.len() + MaskKind::ALL.map(|kind| kind.label().len() + 2).iter().sum::<usize>());
    canvas.put(&mut buttons, KEY, theme::KEY);
    for kind in MaskKind::ALL {
        let button = if kind == shown {
            canvas.put(&mut buttons, &format!("[{}]", kind.label()), theme::KEY)
        } else {
            canvas.put(&mut buttons, &format!(" {} ", kind.label()), theme::PLAIN)
        };
        canvas.zone(button, Target::Button(Command::Act(Action::ShowMask(kind))));
    }
}

fn map(canvas: &mut Canvas, area: &mut Rect, mask: &Mask, members: usize) {
    let (viewport, width) = (mask.viewport(), usize::from(area.width).saturating_sub(GUTTER));
    canvas.heading(area, "Map", &mask.caption(width));
    let rows = SIDES.map(|side| mask.cells(side, viewport, width));
    let widths = vec![1; rows[0].len()];
    for (side, cells) in SIDES.into_iter().zip(&rows) {
        let mut block = area.cut_top(2);
        canvas.text(block.cut_left(GUTTER), mask.name(side), theme::STRONG);
        canvas.zone(block, Target::Track(viewport, Some(side)));
        track::draw(canvas, block.cut_top(1), cells, &widths, false);
        draw_marks(canvas, block, mask, side, cells, &widths);
    }
    alignments(canvas, area.cut_top(members), mask, GUTTER, &rows[0], &widths);
}

/// A row for each member of S, under the text that it covers; or, short of room, one row of their starts.
fn alignments(canvas: &mut Canvas, mut area: Rect, mask: &Mask, gutter: usize, cells: &[Cell], widths: &[usize]) {
    if usize::from(area.height) < mask.members().len() {
        canvas.text(area.cut_left(gutter), "S", theme::ACCENT);
        for (Cell { columns, .. }, &width) in cells.iter().zip(widths) {
            let (spot, mut members) = (area.cut_left(width), mask.members()[..mask.members_shown()].iter());
            if let Some(index) = members.clone().position(|member| columns.contains(&member.text.start)) {
                canvas.text(spot, &(index + 1).to_string(), theme::KEY);
            } else if members.any(|member| member.text.contains(&columns.start)) {
                canvas.text(spot, &"━".repeat(width), theme::ACCENT);
            }
        }
        return;
    }
    for (index, member) in mask.members().iter().enumerate() {
        let mut line = area.cut_top(1);
        canvas.zone(line, Target::Button(Command::Act(Action::UseMembers(index + 1))));
        let added = index < mask.members_shown();
        let style = if added { theme::ACCENT } else { theme::QUIET };
        canvas.text(line.cut_left(gutter), &format!("S{}", index + 1), style);
        for (Cell { columns, .. }, &width) in cells.iter().zip(widths) {
            let spot = line.cut_left(width);
            let edit = member.edits.get(member.edits.partition_point(|edit| edit.1 < columns.start));
            if added && edit.is_some_and(|edit| columns.contains(&edit.1)) {
                canvas.letter(spot, 'x', theme::EDIT);
            } else if columns.start < member.text.end && member.text.start < columns.end {
                canvas.text(spot, &if added { "━" } else { "╌" }.repeat(width), style);
            }
        }
    }
}

fn legend(canvas: &mut Canvas, mut line: Rect, mask: &Mask) {
    line.cut_left(GUTTER);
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

/// The stretch around the cursor, letter by letter.
struct CloseUp {
    viewport: Viewport,
    rows: [Vec<Cell>; 2],
    widths: Vec<usize>,
    gutter: usize,
}

impl CloseUp {
    /// `first` is the first column shown, which moves only when the cursor nears an edge.
    fn new(mask: &Mask, width: u16, first: &mut u64) -> Self {
        let (whole, cursor) = (mask.viewport(), mask.cursor().1);
        let last = mask.cells(Side::Text, whole.around(whole.total(), 1), 1).first().and_then(|cell| cell.position);
        let gutter = grouped(last.unwrap_or(0).max(whole.total()) + 1).len() + 4;
        let room = u64::from(width).saturating_sub(gutter as u64);
        // Wide letters take more cells, so the stretch shrinks until it fits.
        let mut length = room;
        loop {
            let inside = (*first + length / 8..*first + length - length / 8).contains(&cursor);
            let viewport = whole.around(if inside { *first + length / 2 } else { cursor }, length);
            let rows = SIDES.map(|side| mask.cells(side, viewport, length as usize));
            let width = |cell: &Cell| cell.letter.map_or(1, letter_width);
            let widths: Vec<usize> = rows[0].iter().zip(&rows[1]).map(|(p, t)| width(p).max(width(t))).collect();
            if let Some(excess @ 1..) = (widths.iter().sum::<usize>() as u64).checked_sub(room) {
                length -= excess.div_ceil(4).min(length);
            } else {
                *first = viewport.range().start;
                return Self { viewport, rows, widths, gutter };
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas, area: &mut Rect, mask: &Mask) {
        for (side, cells) in SIDES.into_iter().zip(&self.rows) {
            let mut block = area.cut_top(3);
            let mut gutter = block.cut_left(self.gutter);
            let position = cells.iter().find_map(|cell| cell.position).map_or(String::new(), |at| grouped(at + 1));
            let mut label = gutter.cut_top(1);
            canvas.put(&mut label, &mask.name(side)[..1], theme::STRONG);
            canvas.put_right(&mut label, &format!("{position} "), theme::QUIET);
            canvas.text(gutter.cut_top(1), mask.name(side), theme::STRONG);
            originals(canvas, block, side, self.viewport, cells, &self.widths);
            block.cut_top(1);
            track::draw(canvas, block.cut_top(1), cells, &self.widths, true);
            draw_marks(canvas, block, mask, side, cells, &self.widths);
        }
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

fn draw_marks(canvas: &mut Canvas, mut line: Rect, mask: &Mask, side: Side, cells: &[Cell], widths: &[usize]) {
    let cursor = mask.cursor();
    for (cell, &width) in cells.iter().zip(widths) {
        let mark = if side == cursor.0 && cell.columns.contains(&cursor.1) {
            Some(('▲', theme::KEY))
        } else if cell.lit {
            Some(('^', theme::KEY))
        } else {
            track::reason(cell.paint)
        };
        let spot = line.cut_left(width);
        if let Some((symbol, style)) = mark {
            canvas.letter(spot, symbol, style);
        }
    }
}
