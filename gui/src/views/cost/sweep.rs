//! A sweep on log-log axes, drawn while it is measured, and what to sweep next.

use egui::{Align, Align2, Color32, ComboBox, Grid, Layout, Panel, RichText, ScrollArea, Ui};
use egui_plot::{AxisHints, Corner, HoverPosition, Legend, LineStyle, MarkerShape, PlotPoint, PlotUi, Points, Text};
use proxima_engine::report::grouped;
use proxima_engine::sweep::{Axis, Family, Line, LogScale, Plot, Results};
use proxima_workbench::{Action, SweepChoice, Workbench};

use super::{chart, marks};
use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets::{self, pane};

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let id = ui.scope_id().with("choice");
    let (mut choice, mut by_stage) = ui.data(|data| data.get_temp(id)).unwrap_or((desk.bench.sweep_choice(), false));
    let side = Panel::left("sweep").default_size(440.0).size_range(340.0..=(0.5 * ui.available_width()).max(340.0));
    side.resizable(true).frame(pane(ui)).show(ui, |ui| {
        form(ui, &mut choice);
        ui.horizontal(|ui| {
            if ui.button("Run the sweep").on_hover_text(SweepChoice::ABOUT).clicked() {
                desk.act(Action::Sweep(choice));
            }
            ui.checkbox(&mut by_stage, "Draw each stage");
        });
        ui.separator();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| table(ui, desk.bench));
    });
    ui.data_mut(|data| data.insert_temp(id, (choice, by_stage)));
    crate::views::rest(ui, |ui| {
        let Some(results) = desk.bench.sweep() else {
            ui.add_space(36.0);
            ui.vertical_centered(|ui| {
                ui.set_max_width(520.0);
                ui.label(RichText::new(SweepChoice::ABOUT).size(15.0));
            });
            return;
        };
        ui.label(RichText::new(format!("{}: {}", desk.bench.sweep_label(), results.title())).heading());
        Panel::bottom("findings").frame(egui::Frame::new()).show_separator_line(false).show(ui, |ui| {
            ui.add_space(6.0);
            ui.spacing_mut().item_spacing.y = 3.0;
            for (index, finding) in desk.bench.sweep_findings().into_iter().enumerate() {
                ui.label(if index == 0 { RichText::new(finding) } else { RichText::new(finding).weak() });
            }
        });
        curves(ui, results, by_stage);
    });
}

fn form(ui: &mut Ui, choice: &mut SweepChoice) {
    Grid::new("form").spacing([12.0, 7.0]).show(ui, |ui| {
        ui.weak("Vary");
        let names: Vec<String> = Axis::ALL.iter().map(Axis::to_string).collect();
        let axes: Vec<_> = Axis::ALL.iter().zip(&names).map(|(&axis, name)| (axis, &**name, axis.label())).collect();
        choice.axis = ui.horizontal(|ui| widgets::segments(ui, &axes, choice.axis)).inner.unwrap_or(choice.axis);
        ui.end_row();

        ui.weak("Texts");
        let texts =
            ComboBox::from_id_salt("texts").width(220.0).selected_text(choice.source_label()).show_ui(ui, |ui| {
                for family in Family::ALL.iter().copied().map(Some).chain([None]) {
                    let mut other = *choice;
                    other.family = family;
                    ui.selectable_value(choice, other, other.source_label());
                }
            });
        texts.response.accessible_name("Texts");
        ui.end_row();

        ui.weak("Task");
        let tasks = [(false, "report the hits", "Find them all"), (true, "decide", "Only say whether there is a hit")];
        choice.exists = ui.horizontal(|ui| widgets::segments(ui, &tasks, choice.exists)).inner.unwrap_or(choice.exists);
        ui.end_row();

        ui.weak("Sizes");
        let label = |doublings: u8| {
            if doublings == 0 { "quick".to_owned() } else { format!("up to {} times larger", 1 << doublings) }
        };
        let sizes =
            ComboBox::from_id_salt("sizes").width(220.0).selected_text(label(choice.doublings)).show_ui(ui, |ui| {
                for doublings in 0..=SweepChoice::MOST_DOUBLINGS {
                    ui.selectable_value(&mut choice.doublings, doublings, label(doublings));
                }
            });
        sizes.response.accessible_name("Sizes");
        ui.end_row();
    });
    ui.add_space(4.0);
}

fn table(ui: &mut Ui, bench: &Workbench) {
    let palette = Palette::of(ui);
    ui.with_layout(Layout::top_down(Align::Min), |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        for (index, (line, is_fewer)) in bench.sweep_table().into_iter().enumerate() {
            let usual = if index == 0 { palette.quiet } else { palette.ink };
            let line = RichText::new(line).font(egui::FontId::monospace(12.0));
            ui.label(line.color(if is_fewer { palette.accent } else { usual }));
        }
    });
}

fn curves(ui: &mut Ui, results: &Results, by_stage: bool) {
    let (palette, axis) = (Palette::of(ui), results.plan().axis);
    let mut stages: Vec<Line> = Vec::new();
    for &(stage, _) in results.points().iter().filter(|_| by_stage).flat_map(|point| &point.stages) {
        stages.extend((!stages.contains(&Line::Stage(stage))).then_some(Line::Stage(stage)));
    }
    let plot = results.plot(&[Line::MAIN, &stages].concat(), LogScale::Decimal);
    let Some([across, upwards]) = plot.bounds() else {
        ui.weak("No size has been measured yet.");
        return;
    };
    let (xs, ys) = (across.start - 0.12..=across.end + 0.12, upwards.start - 0.5..=upwards.end + 0.5);
    let size = |logarithm: f64| match 10_f64.powf(logarithm).round() as u64 {
        size if size >= 1_024 && size.is_power_of_two() => LogScale::Binary.label(size.ilog2()),
        size => grouped(size),
    };
    let x = AxisHints::new_x().label(axis.label()).formatter(move |mark, _| size(mark.value));
    let y = AxisHints::new_y()
        .label("queries")
        .min_thickness(36.0)
        .formatter(|mark, _| LogScale::Decimal.label(mark.value as u32));
    let chart = chart(ui, "sweep", x, y)
        .x_grid_spacer(marks(plot.spreads.iter().map(|[fewest, _]| fewest[0])))
        .y_grid_spacer(marks((ys.start().ceil() as u32..=*ys.end() as u32).map(f64::from)))
        .legend(Legend::default().position(Corner::LeftTop).follow_insertion_order(true))
        .label_formatter(move |hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                let [size, queries] = [position.x, position.y].map(|it| grouped(10_f64.powf(it).round()));
                Some(format!("{plot_name}\n{queries} at {axis} = {size}"))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    chart.show(ui, |canvas| {
        canvas.set_plot_bounds_x(xs);
        canvas.set_plot_bounds_y(ys);
        for (index, (line, points)) in plot.curves.iter().enumerate().filter(|(_, (_, points))| !points.is_empty()) {
            let (colour, width, style, shape) = pen(palette, *line, index);
            let name = results.label(*line);
            canvas.line(egui_plot::Line::new(&name, points.clone()).color(colour).width(width).style(style));
            if let Some(shape) = shape {
                canvas.points(Points::new(name, points.clone()).color(colour).shape(shape).radius(width + 2.0));
            }
        }
        annotate(canvas, palette, &plot, &results.label(Line::Queries));
    });
}

fn pen(palette: &Palette, line: Line, index: usize) -> (Color32, f32, LineStyle, Option<MarkerShape>) {
    const STEP_SHAPES: [MarkerShape; 4] = [MarkerShape::Cross, MarkerShape::Up, MarkerShape::Plus, MarkerShape::Down];
    match line {
        Line::Queries => (palette.accent, 2.2, LineStyle::Solid, Some(MarkerShape::Circle)),
        Line::Reading => (palette.edit, 1.8, LineStyle::Solid, None),
        Line::Baseline => (palette.series(2), 1.4, LineStyle::Solid, Some(MarkerShape::Diamond)),
        Line::Sampler => (palette.series(1), 1.8, LineStyle::Solid, Some(MarkerShape::Square)),
        Line::Bound => (palette.quiet, 1.4, LineStyle::dashed_loose(), None),
        _ => (palette.series(index), 1.0, LineStyle::dotted_dense(), Some(STEP_SHAPES[index % STEP_SHAPES.len()])),
    }
}

/// The spread over the seeds, and the crossover.
fn annotate(canvas: &mut PlotUi, palette: &Palette, plot: &Plot, queries_name: &str) {
    for spread in &plot.spreads {
        let whisker = egui_plot::Line::new(queries_name, spread.to_vec());
        canvas.line(whisker.color(palette.accent).width(1.2).allow_hover(false));
    }
    if let Some([x, y]) = plot.crossover {
        canvas.points(Points::new("", [x, y]).color(palette.ink).filled(false).radius(8.0).allow_hover(false));
        let label = RichText::new("crossover").font(theme::bold(12.0)).color(palette.ink);
        canvas.text(Text::new("", PlotPoint::new(x, y - 0.14), label).anchor(Align2::CENTER_TOP));
    }
}
