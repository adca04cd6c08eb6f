//! The queries of the whole search, by stage, beside what they compete with.

use egui::{Align2, RichText, Stroke, Ui};
use egui_plot::{AxisHints, Bar, BarChart, Corner, Legend, LineStyle, PlotPoint, Text, VLine};
use proxima_engine::report::grouped;
use proxima_workbench::{BarKind, Costs, round_numbers};

use crate::theme::{self, Palette};

pub fn show(ui: &mut Ui, costs: &Costs) {
    let (palette, bars) = (Palette::of(ui), &costs.bars);
    ui.label(RichText::new(&costs.headline).heading());
    ui.weak(costs.about);
    let most = bars.iter().map(|bar| bar.queries).max().unwrap_or(0).max(1) as f64 * 1.25;
    let x = AxisHints::new_x().label(format!("queries of {}", costs.caption)).formatter(|mark, _| grouped(mark.value));
    let name = |row: f64| bars.get(-row as usize).map(|bar| bar.label.clone()).unwrap_or_default();
    let y = AxisHints::new_y().min_thickness(140.0).formatter(move |mark, _| name(mark.value));
    let ticks = round_numbers(0..most as u64 + 1, (ui.available_width() / 130.0) as usize);
    // The legend goes beside the shorter end: the total is the first bar, and reading nearly the last.
    let reading = bars.iter().find(|bar| bar.kind == BarKind::Reference);
    let is_below = bars.first().zip(reading).is_none_or(|(total, reading)| total.queries > reading.queries);
    let corner = if is_below { Corner::RightBottom } else { Corner::RightTop };
    let mut kinds = [
        (BarKind::Total, "measured: in all", palette.accent),
        (BarKind::Step, "measured: one stage", palette.tint(palette.accent, 0.45)),
        (BarKind::Reference, "to compare with", palette.tint(palette.quiet, 0.55)),
    ];
    if is_below {
        // A legend at the bottom is filled upwards.
        kinds.reverse();
    }
    let plot = super::chart(ui, "queries", x, y)
        .x_grid_spacer(super::marks(ticks.map(|tick| tick as f64)))
        .y_grid_spacer(super::marks((0..bars.len()).map(|row| -(row as f64))))
        .show_grid([true, false])
        .show_x(false)
        .show_y(false)
        .legend(Legend::default().position(corner).follow_insertion_order(true));
    plot.show(ui, |plot| {
        plot.set_plot_bounds_x(0.0..=most);
        plot.set_plot_bounds_y(0.4 - bars.len() as f64..=0.6);
        for (kind, name, colour) in kinds {
            let own = (0..).zip(bars).filter(|(_, bar)| bar.kind == kind);
            let own =
                own.map(|(row, bar)| Bar::new(f64::from(-row), bar.queries as f64).fill(colour).stroke(Stroke::NONE));
            plot.bar_chart(BarChart::new(name, own.collect()).horizontal().width(0.7).color(colour).allow_hover(false));
        }
        if let Some(reading) = reading {
            plot.vline(VLine::new("", reading.queries as f64).color(palette.quiet).style(LineStyle::dashed_dense()));
        }
        for (row, bar) in (0..).zip(bars) {
            let at = PlotPoint::new(bar.queries as f64 + most / 250.0, -row);
            let count = RichText::new(grouped(bar.queries)).font(theme::BODY).color(palette.ink);
            plot.text(Text::new("", at, count.background_color(palette.paper)).anchor(Align2::LEFT_CENTER));
        }
    });
}
