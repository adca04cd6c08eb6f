//! The Cost view: queries by stage beside what they compete with, and the search at hand, iteration by iteration.

use proxima_engine::report::grouped;
use proxima_workbench::{AmplitudeChart, Bar, BarKind, Costs, Workbench};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::app::canvas::{Canvas, Cut, wrap};
use crate::app::theme;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, bench: &Workbench) {
    match bench.costs() {
        Ok(costs) => queries(canvas, &mut area, &costs),
        Err(blank) => canvas.paragraph(&mut area, &blank.text, theme::PLAIN),
    }
    area.cut_top(usize::from(area.height > 9));
    if let Some(chart) = bench.amplitudes() {
        amplitudes(canvas, area, &chart);
    }
}

fn queries(canvas: &mut Canvas, area: &mut Rect, costs: &Costs) {
    canvas.paragraph(area, &costs.headline, theme::STRONG);
    area.cut_top(usize::from(area.height > 24));
    canvas.heading(area, "Queries", &costs.caption);
    let widest = |width: fn(&Bar) -> usize| costs.bars.iter().map(width).max().unwrap_or(0);
    let (labels, digits) = (widest(|bar| bar.label.width()) + 2, widest(|bar| grouped(bar.queries).len()));
    let most = costs.bars.iter().map(|bar| bar.queries).max().unwrap_or(0).max(1);
    for bar in &costs.bars {
        let mut line = area.cut_top(1);
        let (label, style) = if bar.kind == BarKind::Step {
            (format!("  {}", bar.label), theme::PLAIN)
        } else {
            (bar.label.clone(), theme::STRONG)
        };
        canvas.text(line.cut_left(labels), &label, style);
        canvas.put(&mut line, &format!(" {:>digits$} ", grouped(bar.queries)), style);
        canvas.bar(
            line,
            bar.queries as f64 / most as f64,
            if bar.kind == BarKind::Reference { theme::QUIET } else { theme::ACCENT },
        );
    }
    if area.height > 9 {
        canvas.paragraph(area, costs.about, theme::QUIET);
    }
}

fn amplitudes(canvas: &mut Canvas, mut area: Rect, chart: &AmplitudeChart) {
    let chances = (0..).zip(&chart.stops).map(|(stop, &(_, chance))| (chance, stop == chart.stop));
    let (title, columns) = match chart.values.is_empty() {
        true => ("Chance by iteration", Vec::from_iter(chances)),
        false => ("Amplitudes", chart.values.clone()),
    };
    canvas.heading(&mut area, title, &chart.caption);
    let below = wrap(&chart.sentence, area.width).len() + 1;
    let mut plot = area.cut_top(usize::from(area.height).saturating_sub(below).clamp(1, 12));
    let mut marks = area.cut_top(1);
    let mut axis = plot.cut_left(2);
    marks.cut_left(2);
    canvas.text(axis.cut_bottom(1), "0", theme::QUIET);
    canvas.text(axis, "1", theme::QUIET);
    let width = (usize::from(plot.width) / columns.len().max(1)).clamp(1, 4);
    for (value, marked) in columns {
        let (mut column, mark) = (plot.cut_left(width), marks.cut_left(width));
        column.cut_right(usize::from(width > 1));
        let style = if marked { theme::EDIT } else { theme::ACCENT };
        canvas.column(column, value, style);
        // A negative amplitude hangs below the axis.
        canvas.text(
            mark,
            if marked {
                "▲"
            } else if value < 0.0 {
                "▔"
            } else {
                ""
            },
            style,
        );
    }
    canvas.paragraph(&mut area, &chart.sentence, theme::PLAIN);
}
