//! The views, and what stands in for one that has nothing to show.

pub mod cost;
mod equations;
mod hits;
mod mask;
mod pages;
mod steps;
pub mod text;

use egui::{CentralPanel, RichText, ScrollArea, Ui, vec2};
use proxima_workbench::{Action, Blank, Demo, View};

use crate::command::{Command, Desk};
use crate::theme;
use crate::widgets::pane;

/// The room for the names of a figure's rows.
const GUTTER: f32 = 44.0;

/// In less room than this a view scrolls, rather than squeeze its figures flat.
const LEAST_HEIGHT: f32 = 520.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    if ui.available_height() >= LEAST_HEIGHT || desk.bench.view() == View::Text {
        return present(ui, desk);
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.allocate_ui(vec2(ui.available_width(), LEAST_HEIGHT), |ui| present(ui, desk));
    });
}

fn present(ui: &mut Ui, desk: &mut Desk) {
    let bench = desk.bench;
    // Panels remember their sizes under this id, and a maximised window wants other sizes than a small one.
    let is_tall = ui.content_rect().height() > 880.0;
    let shown = ui.push_id((bench.view(), is_tall), |ui| match bench.view() {
        View::Hits => {
            pages::bar(ui, desk);
            match bench.listing() {
                Some(listing) => {
                    pages::show(ui, desk, &listing);
                    Ok(())
                }
                None => bench.hits().map(|hits| hits::show(ui, desk, &hits)),
            }
        }
        View::Mask => bench.mask().map(|mask| mask::show(ui, desk, &mask)),
        View::Steps => bench.steps().map(|steps| steps::show(ui, desk, steps)),
        View::Text => text::show(ui, desk),
        View::Equations => {
            equations::show(ui, desk);
            Ok(())
        }
        View::Cost => {
            cost::show(ui, desk);
            Ok(())
        }
    });
    if let Err(blank) = shown.inner {
        rest(ui, |ui| {
            explain(ui, desk, &blank);
            if bench.view() == View::Hits {
                text::glimpse(ui, desk);
            }
        });
    }
}

/// Fills what the panels of a view have left.
fn rest(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    CentralPanel::default().frame(pane(ui)).show(ui, |ui| {
        ui.shrink_clip_rect(ui.max_rect() + theme::MARGIN);
        content(ui);
    });
}

fn explain(ui: &mut Ui, desk: &mut Desk, blank: &Blank) {
    ui.add_space(36.0);
    ui.vertical_centered(|ui| {
        ui.label(RichText::new(&blank.text).size(15.0));
        ui.add_space(6.0);
        if let Some(field) = blank.ask
            && ui.button(capitalised(field.request())).clicked()
        {
            desk.send(Command::Ask(field));
        }
        blank.offer.into_iter().for_each(|demo| offer(ui, desk, demo));
    });
    ui.add_space(28.0);
}

/// One of the workbench's requests, as the label of a button.
fn capitalised(request: &str) -> String {
    request[..1].to_ascii_uppercase() + &request[1..]
}

fn offer(ui: &mut Ui, desk: &mut Desk, demo: Demo) {
    if ui.button(format!("Open the demo “{}”", demo.title())).on_hover_text(demo.summary()).clicked() {
        desk.act(Action::Demo(demo));
    }
}
