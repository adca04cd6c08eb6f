//! The SVG chart: the totals beside the stages, on log-log axes with the crossover marked.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::results::rough;
use super::{Axis, Crossover, Line, LogScale, Results};
use crate::words::grouped;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

const SIZE: (u32, u32) = (1200, 590);
const HEADING: u32 = 56;
const LEGEND: u32 = 70;
const FINDING: u32 = 22;
const FONT: &str = "sans-serif";

const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const GREY: RGBColor = RGBColor(0x88, 0x88, 0x88);
const GRID: RGBColor = RGBColor(0xe6, 0xe6, 0xe6);
/// The colours of Okabe and Ito, which colour-blind eyes tell apart.
const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const VERMILION: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const GREEN: RGBColor = RGBColor(0x00, 0x9e, 0x73);
const STAGES: [RGBColor; 8] = [
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    GREEN,
    RGBColor(0xcc, 0x79, 0xa7),
    VERMILION,
    GREY,
    BLUE,
    INK,
];

pub(super) fn draw(results: &Results) -> Drawn<String> {
    let (mut svg, findings) = (String::new(), results.findings());
    let height = SIZE.1 + FINDING * (findings.len() as u32 + 1);
    {
        let page = SVGBackend::with_string(&mut svg, (SIZE.0, height)).into_drawing_area();
        page.fill(&WHITE)?;
        page.draw_text(&results.title(), &(FONT, 23).into_font().color(&INK), (24, 20))?;
        for (row, sentence) in (0..).zip(&findings) {
            page.draw_text(sentence, &(FONT, 17).into_font().color(&INK), (24, (SIZE.1 + 8 + FINDING * row) as i32))?;
        }
        let (totals, stages) = page.margin(HEADING, height - SIZE.1, 12, 12).split_horizontally(SIZE.0 / 2 - 12);
        panel(&totals, results, "Against the rivals", Line::MAIN)?;
        let lines: Vec<Line> = results.busy_stages().into_iter().map(Line::Stage).chain([Line::Reading]).collect();
        panel(&stages, results, "By stage", &lines)?;
        page.present()?;
    }
    Ok(svg)
}

fn panel(area: &Area<'_>, results: &Results, caption: &str, lines: &[Line]) -> Drawn<()> {
    let axis = results.plan.axis;
    let plot = results.plot(lines, LogScale::Binary);
    // The axis has room for the sizes that are not finished yet.
    let across = extent(results.sizes.iter().map(|size| LogScale::Binary.place(size.along(axis) as f64)));
    let heights = plot.bounds().into_iter().flat_map(|[_, upwards]| [upwards.start, upwards.end]);
    let upwards = extent(heights.chain(plot.spreads.iter().map(|[_, most]| most[1])));
    let size_label = |&x: &f64| match axis {
        Axis::K => grouped(1_u64 << x.round() as u32),
        _ => LogScale::Binary.label(x.round() as u32),
    };
    let ticks = |range: &Range<f64>| (range.end - range.start) as usize + 1;
    let (above, below) = area.split_vertically(SIZE.1 - HEADING - LEGEND);
    let mut chart = ChartBuilder::on(&above)
        .caption(caption, (FONT, 19).into_font().color(&INK))
        .margin_right(24)
        .x_label_area_size(48)
        .y_label_area_size(60)
        .build_cartesian_2d(across.clone(), upwards.clone())?;
    chart
        .configure_mesh()
        .x_desc(axis.label())
        .y_desc("queries")
        .x_labels(ticks(&across).min(13))
        .y_labels(ticks(&upwards))
        .x_label_formatter(&size_label)
        .y_label_formatter(&|&y| LogScale::Decimal.label(y.round() as u32))
        .max_light_lines(0)
        .bold_line_style(GRID)
        .axis_style(GREY)
        .label_style((FONT, 17).into_font().color(&INK))
        .draw()?;

    for (line, points) in &plot.curves {
        let points: Vec<(f64, f64)> = points.iter().map(|&point| point.into()).collect();
        let (colour, dashes) = pen(*line);
        if *line == Line::Queries {
            let lower = plot.spreads.iter().map(|&[fewest, _]| <(f64, f64)>::from(fewest));
            let upper = plot.spreads.iter().rev().map(|&[_, most]| most.into());
            chart.draw_series([Polygon::new(lower.chain(upper).collect::<Vec<_>>(), colour.mix(0.2))])?;
        }
        if dashes.is_none() || points.len() == 1 {
            chart.draw_series(points.iter().map(|&point| Circle::new(point, 3, colour.filled())))?;
        }
        match dashes {
            None => chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?,
            Some((dash, gap)) => chart.draw_series(DashedLineSeries::new(points, dash, gap, colour.stroke_width(2)))?,
        };
    }

    if let Some(Crossover::Between { estimate, .. }) = results.crossover()
        && let Some([x, y]) = plot.crossover
        && lines.contains(&Line::Queries)
    {
        chart.draw_series(DashedLineSeries::new([(x, upwards.start), (x, y)], 3, 3, INK.into()))?;
        chart.draw_series([Circle::new((x, y), 7, INK.stroke_width(2))])?;
        let (side, offset) = if x > across.start.midpoint(across.end) { (HPos::Right, -6) } else { (HPos::Left, 6) };
        let style = (FONT, 17).into_font().color(&INK).pos(Pos::new(side, VPos::Bottom));
        let label = Text::new(format!("crossover, {axis} ≈ {}", rough(estimate)), (offset, -6), style);
        chart.draw_series([EmptyElement::at((x, upwards.start)) + label])?;
    }
    legend(&below, results, lines)
}

/// A line's colour. What is computed and not measured also has the lengths of its dashes and gaps.
fn pen(line: Line) -> (RGBColor, Option<(u32, u32)>) {
    match line {
        Line::Queries => (BLUE, None),
        Line::Baseline => (VERMILION, None),
        Line::Sampler => (GREEN, None),
        Line::Reading => (INK, Some((8, 5))),
        Line::Bound => (GREY, Some((2, 4))),
        Line::Stage(stage) => (STAGES[stage as usize % STAGES.len()], None),
    }
}

/// It lies under the chart, since a line can pass through any corner.
fn legend(area: &Area<'_>, results: &Results, lines: &[Line]) -> Drawn<()> {
    let style = (FONT, 16).into_font().color(&INK).pos(Pos::new(HPos::Left, VPos::Center));
    for (index, &line) in (0..).zip(lines.iter().filter(|&&line| !results.series(line).is_empty())) {
        let (x, y) = (60 + 165 * (index % 3), 16 + 20 * (index / 3));
        let (colour, dashes) = pen(line);
        let (dash, gap) = dashes.unwrap_or((22, 1));
        area.draw(&DashedPathElement::new([(x, y), (x + 22, y)], dash, gap, colour.stroke_width(2)))?;
        area.draw_text(&results.label(line), &style, (x + 28, y))?;
    }
    Ok(())
}

/// The least range between whole numbers that holds `values` and is not empty.
fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) =
        values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    low.floor()..high.ceil().max(low.floor() + 1.0)
}
