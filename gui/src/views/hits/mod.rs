//! The Hits view: the track, the table, and the selected hit in full.

mod alignment;
mod detail;
mod table;
pub(super) mod track;

use egui::{Panel, Ui};
use proxima_workbench::Hits;

use crate::command::Desk;
use crate::widgets::pane;

pub fn show(ui: &mut Ui, desk: &mut Desk, hits: &Hits) {
    let height = ui.available_height();
    let track =
        Panel::top("track").default_size((0.25 * height).max(156.0)).size_range(130.0..=(0.4 * height).max(130.0));
    track.resizable(true).frame(pane(ui)).show(ui, |ui| track::show(ui, desk, hits));
    let detail = Panel::bottom("detail")
        .default_size(110.0 + 0.16 * height)
        .size_range(140.0..=(ui.available_height() - 100.0).max(140.0));
    detail.resizable(true).frame(pane(ui)).show(ui, |ui| {
        ui.take_available_space();
        hits.detail().into_iter().for_each(|detail| detail::show(ui, desk, &detail));
    });
    super::rest(ui, |ui| table::show(ui, desk, hits));
}
