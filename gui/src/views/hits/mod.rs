//! The Hits view: the track, the table, and the selected hit in full.

mod alignment;
mod detail;
mod features;
mod table;
pub(super) mod track;

use egui::{Panel, Ui};
use proxima_workbench::Hits;

use crate::command::Desk;
use crate::widgets::pane;

pub fn show(ui: &mut Ui, desk: &mut Desk, hits: &Hits) {
    let height = ui.available_height();
    // With features the track is another panel, so that it opens with room for them.
    let (id, more) =
        (if hits.has_features() { "track with features" } else { "track" }, track::room_for_features(hits));
    let track = Panel::top(id).default_size((0.25 * height).max(156.0) + more);
    let track = track.size_range(130.0 + more..=(0.4 * height).max(130.0) + more);
    track.resizable(true).frame(pane(ui)).show(ui, |ui| track::show(ui, desk, hits));
    let detail = Panel::bottom("detail")
        .default_size(110.0 + 0.16 * height)
        .size_range(140.0..=(ui.available_height() - 100.0).max(140.0));
    detail.resizable(true).frame(pane(ui)).show(ui, |ui| {
        ui.take_available_space();
        hits.detail()
            .into_iter()
            .for_each(|detail| detail::show(ui, desk, &detail, &hits.selected_features(detail::MOST_FEATURES)));
    });
    super::rest(ui, |ui| table::show(ui, desk, hits));
}
