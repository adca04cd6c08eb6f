//! The Cost view's second page: a sweep on log-log axes.

use proxima_engine::report::grouped;
use proxima_engine::sweep::{Line, LogScale, Results};
use proxima_workbench::{SweepChoice, Workbench};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::canvas;
use unicode_width::UnicodeWidthStr;

use crate::app::canvas::{Canvas, Cut, wrap};
use crate::app::commands::Command;
use crate::app::dialogs::MenuKind;
use crate::app::theme;

const CROSSING: char = 'X';
/// About one doubling, so that a single point has an axis too.
const LEAST_SPAN: f64 = 0.3;

fn pen(line: Line) -> (char, Style) {
    match line {
        Line::Queries => ('●', theme::KEY),
        Line::Reading => ('■', theme::EDIT),
        Line::Baseline => ('○', theme::block(2)),
        Line::Sampler => ('◆', theme::block(1)),
        _ => ('+', theme::QUIET),
    }
}

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, bench: &Workbench) {
    let Some(results) = bench.sweep() else {
        area.cut_top(1);
        canvas.paragraph(&mut area, SweepChoice::ABOUT, theme::PLAIN);
        return canvas.button(
            &mut area.cut_top(1),
            "S",
            "choose a sweep",
            theme::PLAIN,
            Command::Menu(MenuKind::Sweep),
        );
    };
    canvas.heading(&mut area, bench.sweep_label(), &results.title());
    let findings = bench.sweep_findings();
    let rows: usize = findings.iter().map(|finding| wrap(finding, area.width).len()).sum();
    let mut chart = area.cut_top(usize::from(area.height).saturating_sub(rows.max(4) + 1).min(34));
    if chart.width >= 140 {
        table(canvas, chart.cut_right(56), bench);
        chart.cut_right(3);
    }
    plot(canvas, chart, results);
    let mut legend = area.cut_top(1);
    for &line in Line::MAIN {
        canvas.put(&mut legend, &pen(line).0.to_string(), pen(line).1);
        canvas.put(&mut legend, &format!(" {}  ", results.label(line)), theme::QUIET);
    }
    for (index, finding) in findings.iter().enumerate() {
        canvas.paragraph(&mut area, finding, if index == 0 { theme::STRONG } else { theme::PLAIN });
    }
}

fn table(canvas: &mut Canvas, mut area: Rect, bench: &Workbench) {
    for (index, (line, is_fewer)) in bench.sweep_table().into_iter().enumerate() {
        let usual = if index == 0 { theme::QUIET } else { theme::PLAIN };
        canvas.text(area.cut_top(1), &line, if is_fewer { theme::KEY } else { usual });
    }
}

fn plot(canvas: &mut Canvas, mut area: Rect, results: &Results) {
    let mut plot = results.plot(Line::MAIN, LogScale::Decimal);
    // The queries come last, to lie on top.
    plot.curves.reverse();
    let Some([xs, ys]) = plot.bounds().map(|bounds| bounds.map(|it| [it.start, it.end.max(it.start + LEAST_SPAN)]))
    else {
        return canvas.text(area, "No size has been measured yet.", theme::QUIET);
    };
    let ticks: Vec<_> = (ys[0].ceil() as u32..=ys[1].floor() as u32).map(|it| (it, grouped(10_u128.pow(it)))).collect();
    let mut ruler = area.cut_bottom(1);
    let gutter = area.cut_left(ticks.last().map_or(0, |(_, label)| label.len()) + 1);
    if area.is_empty() {
        return;
    }
    let along = |value: f64, [low, high]: [f64; 2], cells: u16| {
        (((value - low) / (high - low) * (f64::from(cells) - 0.5)).max(0.0) as u16).min(cells - 1)
    };
    let cell = |[x, y]: [f64; 2]| {
        Rect::new(area.x + along(x, xs, area.width), area.y + along(ys[0] + ys[1] - y, ys, area.height), 1, 1)
    };
    let curves = canvas::Canvas::default().x_bounds(xs).y_bounds(ys).paint(|context| {
        for (line, points) in &plot.curves {
            for [[x1, y1], [x2, y2]] in points.array_windows().copied() {
                context.draw(&canvas::Line { x1, y1, x2, y2, color: pen(*line).1.fg.unwrap_or_default() });
            }
        }
    });
    canvas.widget(area, curves);
    for (line, points) in &plot.curves {
        points.iter().for_each(|&point| canvas.letter(cell(point), pen(*line).0, pen(*line).1));
    }
    if let Some(crossover) = plot.crossover {
        canvas.letter(cell(crossover), CROSSING, theme::STRONG.reversed());
    }
    for (power, label) in ticks {
        let mut line = Rect { y: cell([xs[0], power.into()]).y, height: 1, ..gutter };
        canvas.put_right(&mut line, &format!("{label} "), theme::QUIET);
    }
    let axis = results.plan().axis;
    canvas.put(&mut ruler, &format!("{axis} = "), theme::STRONG);
    for size in results.points().iter().map(|point| point.along(axis)) {
        let (label, x) = (grouped(size), cell([LogScale::Decimal.place(size as f64), ys[0]]).x);
        let from = x.saturating_sub(label.width() as u16 / 2).min(ruler.right().saturating_sub(label.width() as u16));
        if let Some(gap) = from.checked_sub(ruler.x) {
            ruler.cut_left(gap.into());
            canvas.put(&mut ruler, &label, theme::QUIET);
            ruler.cut_left(2);
        }
    }
}
