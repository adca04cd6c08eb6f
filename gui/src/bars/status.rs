//! The status bar: what is running or how the search went, and above it the last notice.

use egui::{Align, Button, Frame, Layout, Margin, Panel, ProgressBar, Ui};
use proxima_workbench::{Action, Tone};

use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets::say;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let (bench, palette) = (desk.bench, Palette::of(ui));
    let frame = |fill| Frame::new().fill(fill).inner_margin(Margin { top: 1, bottom: 2, ..theme::MARGIN });
    let (status, progress) = bench.status();
    Panel::bottom("status").frame(frame(palette.chrome)).show(ui, |ui| {
        let button = |ui: &mut Ui| {
            let Some(share) = progress else { return };
            if ui.add(Button::new("Cancel").small()).clicked() {
                desk.act(Action::Cancel);
            }
            ui.add(ProgressBar::new(share as f32).desired_width(180.0).desired_height(8.0).fill(palette.accent));
        };
        line(ui, status.tone, &status.text, button);
    });
    let Some(notice) = bench.notice() else { return };
    let fill = palette.tint(if notice.tone == Tone::Bad { palette.edit } else { palette.accent }, 0.1);
    Panel::bottom("notice").frame(frame(fill)).show(ui, |ui| {
        line(ui, notice.tone, &notice.text, |ui| {
            if ui.add(Button::new("×").frame_when_inactive(false)).accessible_name("Dismiss").clicked() {
                desk.act(Action::Dismiss);
            }
        });
    });
}

/// A message that wraps, with controls at its right.
fn line(ui: &mut Ui, tone: Tone, text: &str, controls: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            controls(ui);
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.add_space(4.0);
                say(ui, tone, text);
                ui.add_space(4.0);
            });
        });
    });
}
