//! The Equations view: the solution as blocks, above the equations and the grammar's rules.

use proxima_engine::report::grouped;
use proxima_workbench::{Action, Equations};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{Scroll, track};
use crate::app::canvas::{Canvas, Cut, Target, follow};
use crate::app::commands::Command;
use crate::app::theme;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, system: &Equations, scroll: &mut Scroll) {
    canvas.paragraph(&mut area, &system.headline(), theme::STRONG);
    area.cut_top(usize::from(area.height > 24));
    canvas.heading(&mut area, "Solution", &system.caption());
    let room = system.strings().len().min(usize::from(area.height / 5).max(1));
    scroll.strings = scroll.strings.min(system.strings().len() - room);
    let shown = &system.strings()[scroll.strings..][..room];
    let gutter = shown.iter().map(|string| string.name.width() + 1).max().unwrap_or(0).min(12);
    let mut marked = Vec::new();
    for (index, string) in (scroll.strings..).zip(shown) {
        let mut rows = area.cut_top(2);
        canvas.text(rows.cut_left(gutter), &string.name, theme::STRONG);
        let mut cells = system.cells(index, rows.width.into());
        // There is no room for a hairline, so one known letter marks its whole cell.
        cells.iter_mut().for_each(|cell| cell.mostly = cell.paint);
        marked.extend(cells.iter().filter(|cell| cell.letter.is_none()).map(|cell| cell.paint));
        let widths = track::spread(rows, cells.len(), 4);
        canvas.zone(rows, Target::Track(system.viewport(), None));
        track::draw(canvas, rows.cut_top(1), &cells, &widths, true);
        for (cell, &width) in cells.iter().zip(&widths) {
            canvas.text(rows.cut_left(width), &if cell.lit { "▔" } else { " " }.repeat(width), theme::KEY);
        }
    }
    let legend = system.legend().into_iter().filter(|(paint, _)| marked.contains(paint));
    let known: String =
        legend.filter_map(|(paint, meaning)| Some(format!("  {} {meaning}", track::reason(paint)?.0))).collect();
    let hidden = system.strings().len() - shown.len();
    let more = if hidden > 0 { format!(" [ and ] reach {} more strings.", grouped(hidden)) } else { String::new() };
    canvas.paragraph(
        &mut area,
        &format!("₂░░ is block 2, the same letters wherever it stands. ▔ is the last equation.{more}{known}"),
        theme::QUIET,
    );
    canvas.paragraph(&mut area, system.key(), theme::QUIET);
    area.cut_top(usize::from(area.height > 20));

    let mut list = area.cut_left(usize::from(area.width) / 2);
    area.cut_left(2);
    canvas.heading(
        &mut list,
        "Equations",
        &format!("{} of {} applied", grouped(system.applied()), grouped(system.count())),
    );
    for index in follow(&mut scroll.equations, system.applied().saturating_sub(1), system.count(), list.height) {
        let mut line = list.cut_top(1);
        canvas.zone(line, Target::Button(Command::Act(Action::ApplyEquations(index + 1))));
        let last = index + 1 == system.applied();
        canvas.put(&mut line, if last { "> " } else { "  " }, theme::KEY);
        let style = if last {
            theme::SELECTED
        } else if index < system.applied() {
            theme::PLAIN
        } else {
            theme::QUIET
        };
        canvas.text(line, &system.equation(index).unwrap_or_default(), style);
    }

    let rows = usize::from(area.height).saturating_sub(1);
    (scroll.page, scroll.rules) = (rows, scroll.rules.min(system.rules().saturating_sub(rows)));
    let paging = if system.rules() > rows { ", PgDn for more" } else { "" };
    canvas.heading(&mut area, "Rules", &format!("{}{paging}", grouped(system.rules())));
    for index in (scroll.rules..system.rules()).take(rows) {
        canvas.text(area.cut_top(1), &system.rule(index).unwrap_or_default(), theme::PLAIN);
    }
}
