//! The Cost view. One page has this search's queries and a small search on the state vector; the other has sweeps.

mod amplitudes;
mod queries;
mod sweep;

use egui::{Panel, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Plot};
use proxima_workbench::Action;

use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets::{self, pane};

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    if desk.bench.shows_sweep() {
        return sweep::show(ui, desk);
    }
    let height = ui.available_height();
    let lower = Panel::bottom("amplitudes").default_size(0.46 * height).size_range(160.0..=(0.7 * height).max(160.0));
    lower.resizable(true).frame(pane(ui)).show(ui, |ui| amplitudes::show(ui, desk));
    super::rest(ui, |ui| match desk.bench.costs() {
        Ok(costs) => queries::show(ui, &costs),
        Err(blank) => super::explain(ui, desk, &blank),
    });
}

/// The choice between the two pages.
pub fn pages(ui: &mut Ui, desk: &mut Desk) {
    let pages = [(false, "This search", "Its queries, by stage"), (true, "Sweep", "The queries as m, k or n grows")];
    // A row of its own keeps the frame from taking the height of the tabs.
    let size = egui::vec2(ui.available_width(), 23.0);
    let chosen = ui.allocate_ui(size, |ui| widgets::segments(ui, &pages, desk.bench.shows_sweep())).inner;
    chosen.into_iter().for_each(|it| desk.act(Action::ShowSweep(it)));
}

/// A chart that fills the rest of `ui` and stays as it is drawn.
fn chart<'a>(ui: &Ui, name: &str, x: AxisHints<'a>, y: AxisHints<'a>) -> Plot<'a> {
    let palette = Palette::of(ui);
    let dress = |hints: AxisHints<'a>| vec![hints.tick_label_font(theme::BODY).tick_label_color(palette.quiet)];
    Plot::new(name)
        .custom_x_axes(dress(x))
        .custom_y_axes(dress(y))
        .grid_color(palette.control)
        .grid_fade(0.0)
        .show_crosshair(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
}

/// Grid lines at just these values, each with a label.
fn marks(values: impl IntoIterator<Item = f64>) -> impl Fn(GridInput) -> Vec<GridMark> {
    let values: Vec<f64> = values.into_iter().collect();
    // egui_plot fades the marks whose step is small on screen, and these have been chosen to fit.
    move |input| values.iter().map(|&value| GridMark { value, step_size: input.bounds.1 - input.bounds.0 }).collect()
}
