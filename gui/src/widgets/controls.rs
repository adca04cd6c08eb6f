//! Small groups of buttons.

use egui::{Button, Frame, Slider, Ui, vec2};

use crate::command::Desk;
use crate::keys;
use crate::theme::{self, Palette};

/// The frame of a panel inside a view.
pub fn pane(ui: &Ui) -> Frame {
    Frame::new().fill(Palette::of(ui).paper).inner_margin(theme::MARGIN)
}

/// One of a few values, each with a label and a tooltip. Gives the one that is newly chosen.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, choices: &[(T, &str, &str)], present: T) -> Option<T> {
    let (palette, mut chosen) = (Palette::of(ui), None);
    let mut choices = choices.to_vec();
    if ui.layout().prefer_right_to_left() {
        choices.reverse();
    }
    Frame::new().fill(palette.paper).stroke(palette.rule()).corner_radius(3).show(ui, |ui| {
        ui.set_height(21.0);
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().interact_size.y = 21.0;
        for (value, label, about) in choices {
            let button = Button::selectable(value == present, label).stroke(egui::Stroke::NONE).corner_radius(2);
            if ui.add(button.min_size(vec2(26.0, 21.0))).on_hover_text(about).clicked() && value != present {
                chosen = Some(value);
            }
        }
    });
    chosen
}

/// A slider from 0 to `most` between buttons for one step. Gives the new value.
pub fn stepper(ui: &mut Ui, name: &str, present: usize, most: usize) -> Option<usize> {
    let mut value = present;
    ui.label(name);
    if ui.add_enabled(present > 0, Button::new("◂")).accessible_name(format!("{name}: one fewer")).clicked() {
        value -= 1;
    }
    ui.scope(|ui| {
        ui.spacing_mut().slider_width = (40.0 * most as f32).clamp(80.0, 180.0);
        ui.visuals_mut().selection.bg_fill = Palette::of(ui).accent;
        ui.add(Slider::new(&mut value, 0..=most).show_value(false).trailing_fill(true)).accessible_name(name);
    });
    if ui.add_enabled(present < most, Button::new("▸")).accessible_name(format!("{name}: one more")).clicked() {
        value += 1;
    }
    (value != present).then_some(value)
}

/// For a layout that runs from right to left.
pub fn zoom_buttons(ui: &mut Ui, desk: &mut Desk) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (label, name, action) in [
            ("Whole", "Show the whole track", keys::ZOOM_WHOLE),
            ("+", "Zoom in", keys::ZOOM_IN),
            ("−", "Zoom out", keys::ZOOM_OUT),
        ] {
            if ui.button(label).accessible_name(name).on_hover_text(name).clicked() {
                desk.act(action);
            }
        }
    });
    ui.weak("Zoom");
}
