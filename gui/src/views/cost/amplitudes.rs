//! The quantum search at hand, iteration by iteration.

use egui::{Label, RichText, Stroke, Ui, UiBuilder};
use egui_plot::{AxisHints, Bar, BarChart, Corner, HoverPosition, Legend, Line, Points};
use proxima_workbench::{Action, AmplitudeChart};

use super::{chart, marks};
use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let Some(search) = desk.bench.amplitudes() else { return };
    let title = if search.values.is_empty() { "Chance by iteration" } else { "Amplitudes" };
    ui.horizontal(|ui| {
        ui.label(RichText::new(title).font(theme::bold(13.0)));
        ui.weak(&search.caption);
    });
    ui.horizontal(|ui| {
        let count = widgets::stepper(ui, "Iterations", search.stop, search.stops.len() - 1);
        count.into_iter().for_each(|count| desk.act(Action::ShowIteration(count)));
        ui.add(Label::new(&search.sentence).truncate());
    });
    let (_, area) = ui.allocate_space(ui.available_size().max(egui::Vec2::ZERO));
    if search.values.is_empty() {
        return chances(&mut ui.new_child(UiBuilder::new().max_rect(area)), &search);
    }
    let (left, right) = area.split_left_right_at_fraction(0.64);
    amplitudes(&mut ui.new_child(UiBuilder::new().max_rect(left)), &search);
    chances(&mut ui.new_child(UiBuilder::new().max_rect(right.with_min_x(right.left() + 20.0))), &search);
}

fn amplitudes(ui: &mut Ui, search: &AmplitudeChart) {
    let (palette, count) = (Palette::of(ui), search.values.len());
    let y = AxisHints::new_y().label("amplitude").min_thickness(34.0).formatter(|mark, _| mark.value.to_string());
    let plot =
        chart(ui, "amplitudes", AxisHints::new_x().label("position").formatter(|mark, _| mark.value.to_string()), y)
            .x_grid_spacer(marks((0..count).step_by(8).map(|index| index as f64)))
            .y_grid_spacer(marks([-1.0, 0.0, 1.0]))
            .show_grid([false, true])
            .legend(Legend::default().position(Corner::LeftTop).follow_insertion_order(true));
    plot.show(ui, |plot| {
        plot.set_plot_bounds_x(-1.0..=count as f64);
        plot.set_plot_bounds_y(-1.08..=1.08);
        for (marked, name, colour) in [(true, "marked", palette.edit), (false, "the others", palette.accent)] {
            let own = search.values.iter().enumerate().filter(|(_, (_, is_marked))| marked == *is_marked);
            let bars = own.map(|(index, &(value, _))| Bar::new(index as f64, value).fill(colour).stroke(Stroke::NONE));
            let words = |bar: &Bar, _: &BarChart| format!("position {}: {:.3}", bar.argument, bar.value);
            plot.bar_chart(
                BarChart::new(name, bars.collect()).width(0.7).color(colour).element_formatter(Box::new(words)),
            );
        }
    });
}

fn chances(ui: &mut Ui, search: &AmplitudeChart) {
    let palette = Palette::of(ui);
    let points = Vec::from_iter(search.stops.iter().map(|&(done, chance)| [done as f64, 100.0 * chance]));
    let most = points[points.len() - 1][0];
    let y =
        AxisHints::new_y().label("chance to find one").min_thickness(44.0).formatter(|it, _| format!("{}%", it.value));
    let plot =
        chart(ui, "chances", AxisHints::new_x().label("iterations").formatter(|mark, _| mark.value.to_string()), y)
            .x_grid_spacer(marks(points.iter().step_by(2).map(|point| point[0])))
            .y_grid_spacer(marks([0.0, 50.0, 100.0]))
            .label_formatter(|hover| match hover {
                HoverPosition::NearDataPoint { position, .. } => {
                    Some(format!("{:.1}% after {}", position.y, position.x))
                }
                HoverPosition::Elsewhere { .. } => None,
            });
    plot.show(ui, |plot| {
        plot.set_plot_bounds_x(-0.03 * most..=1.03 * most);
        plot.set_plot_bounds_y(-8.0..=108.0);
        plot.line(Line::new("", points.clone()).color(palette.accent).width(1.5));
        plot.points(Points::new("", points.clone()).color(palette.accent).radius(2.5));
        plot.points(Points::new("", points[search.stop]).color(palette.edit).radius(5.0));
    });
}
