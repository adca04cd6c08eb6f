//! The selected hit: its alignment, its edits in words, and for a log the lines around it.

use proxima_engine::Side;
use proxima_engine::alignment::Op;
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Detail};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::app::canvas::{Canvas, Cut, Target, fit_end};
use crate::app::commands::Command;
use crate::app::theme;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, detail: &Detail, features: &[String]) {
    let title = detail.title();
    let (location, rest) = title.split_once(" · ").unwrap_or((&title, ""));
    let title = format!("{} · {rest}", fit_end(location, usize::from(area.width) / 3));
    canvas.heading(&mut area, "Alignment", &title);
    // The alignment and a row of edits come first.
    for feature in features.iter().take(usize::from(area.height).saturating_sub(5)) {
        canvas.text(area.cut_top(1), feature, theme::FEATURE);
    }
    alignment(canvas, area.cut_top(4), detail);
    let width = usize::from(area.width).saturating_sub(grouped(detail.line()).len() + 4);
    let lines = detail.lines(usize::from(area.height).saturating_sub(4).clamp(2, 8) / 2, width);
    let context = if lines.is_empty() { 0 } else { lines.len() + 1 };
    let room = usize::from(area.height).saturating_sub(context).max(1);
    edits(canvas, &mut area, detail, room);
    if !lines.is_empty() {
        canvas.heading(&mut area, "Lines", "[ ] and ←→ scroll");
        canvas.zone(area, Target::Lines);
    }
    let digits = lines.last().map_or(0, |(number, _)| grouped(*number).len());
    for (number, excerpt) in lines {
        let mut line = area.cut_top(1);
        let here = number == detail.line();
        let label = format!("{} {:>digits$} ", if here { '>' } else { ' ' }, grouped(number));
        canvas.put(&mut line, &label, if here { theme::KEY } else { theme::QUIET });
        // The start of the line gives way when the hit would not fit.
        let room = usize::from(line.width).saturating_sub(excerpt.hit.width()).max(12);
        let mut before = excerpt.before.as_str();
        if here && before.width() > room {
            canvas.put(&mut line, "…", theme::QUIET);
            let tails = before.char_indices().map(|(at, _)| &before[at..]);
            before = tails.rev().take_while(|tail| tail.width() + 2 < room).last().unwrap_or("");
        }
        let style = if here { theme::PLAIN } else { theme::QUIET };
        canvas.put(&mut line, before, style);
        canvas.put(&mut line, &excerpt.hit, theme::KEY.underlined());
        canvas.text(line, &excerpt.after, style);
    }
}

fn alignment(canvas: &mut Canvas, mut area: Rect, detail: &Detail) {
    let farthest = detail.position(Side::Text, detail.focus()).max(detail.position(Side::Pattern, detail.focus()));
    let mut gutter = area.cut_left(grouped(farthest + usize::from(area.width)).len() + 3);
    let room = usize::from(area.width);
    // Wide letters take more cells, so the stretch shrinks until it fits.
    let mut count = room;
    let columns = loop {
        let columns = detail.columns(count);
        match columns.iter().map(|(_, column)| column.width()).sum::<usize>().checked_sub(room) {
            Some(excess @ 1..) => count = columns.len().saturating_sub(excess.div_ceil(2)),
            _ => break columns,
        }
    };
    let first = |side| columns.first().map(|&(index, _)| grouped(detail.position(side, index) + 1));
    for (name, position) in [("P", first(Side::Pattern)), ("", None), ("T", first(Side::Text))] {
        let mut line = gutter.cut_top(1);
        canvas.put(&mut line, name, theme::STRONG);
        canvas.put_right(&mut line, &(position.unwrap_or_default() + " "), theme::QUIET);
    }
    for (index, column) in columns {
        let mut cell = area.cut_left(column.width());
        canvas.zone(cell, Target::Button(Command::Act(Action::FocusColumn(index))));
        let style = column.op.map_or(theme::QUIET, |op| if op == Op::Match { theme::PLAIN } else { theme::EDIT });
        for symbol in column.symbols().into_iter().enumerate() {
            canvas.letter(cell.cut_top(1), symbol.1, if symbol == (1, '|') { theme::QUIET } else { style });
        }
        if index == detail.focus() && detail.edits().binary_search(&index).is_ok() {
            canvas.letter(cell, '▲', theme::KEY);
        }
    }
}

/// The edits in words, in as many columns as fit, on the page that holds the one in focus.
fn edits(canvas: &mut Canvas, area: &mut Rect, detail: &Detail, most_rows: usize) {
    const WIDTH: usize = 39;
    let columns = detail.edits();
    if columns.is_empty() {
        return canvas.text(area.cut_top(1), "An exact match: no edits.", theme::QUIET);
    }
    let across = (usize::from(area.width) / WIDTH).max(1);
    let rows = most_rows.min(columns.len().div_ceil(across));
    let first =
        columns.partition_point(|&at| at <= detail.focus()).saturating_sub(1) / (rows * across) * (rows * across);
    let mut block = area.cut_top(rows);
    let mut column = Rect::default();
    for (index, &at) in columns.iter().enumerate().skip(first).take(rows * across) {
        if (index - first).is_multiple_of(rows) {
            column = block.cut_left(usize::from(area.width) / across);
        }
        let Some(sentence) = detail.edit(index) else { break };
        let mut line = column.cut_top(1);
        canvas.zone(line, Target::Button(Command::Act(Action::FocusColumn(at))));
        canvas.put(&mut line, if at == detail.focus() { "▲ " } else { "  " }, theme::KEY);
        canvas.text(line, &sentence, theme::PLAIN);
    }
}
