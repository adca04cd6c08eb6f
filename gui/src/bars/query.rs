//! The query bar, and under it the tabs of the views.

use egui::containers::menu::MenuButton;
use egui::{Align, Align2, Button, Frame, Layout, Margin, Panel, Role, Sense, Stroke, Ui, WidgetInfo, vec2};
use proxima_engine::Metric;
use proxima_engine::report::grouped;
use proxima_engine::search::{Engine, Strands};
use proxima_workbench::{Action, Field, Setting, Tone, View};

use super::menu;
use crate::command::{Command, Desk};
use crate::theme::{self, Palette};
use crate::widgets::{self, field, segments};

/// In a narrower window the settings go under the pattern.
const ONE_ROW: f32 = 1_120.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let margin = Margin { top: 8, bottom: 0, ..theme::MARGIN };
    Panel::top("query").frame(Frame::new().fill(Palette::of(ui).chrome).inner_margin(margin)).show(ui, |ui| {
        if ui.available_width() >= ONE_ROW {
            // The settings keep their width from frame to frame, and the pattern has the rest.
            let id = ui.scope_id().with("settings");
            let taken = ui.data(|data| data.get_temp(id)).unwrap_or(640.0);
            ui.horizontal(|ui| {
                pattern(ui, desk, taken);
                let width = ui.scope(|ui| settings(ui, desk)).response.rect.width() + ui.spacing().item_spacing.x;
                if (width - taken).abs() > 0.5 {
                    ui.data_mut(|data| data.insert_temp(id, width));
                    ui.request_discard("the query bar has changed its width");
                }
            });
        } else {
            ui.horizontal(|ui| pattern(ui, desk, 0.0));
            ui.horizontal(|ui| settings(ui, desk));
        }
        for (field, reason) in desk.drafts.refusals() {
            widgets::say(ui, Tone::Bad, &format!("{}: {reason}", field.label()));
        }
        if let Some((reason, offer)) = desk.bench.split_offer() {
            ui.horizontal(|ui| {
                ui.label(reason);
                if ui.button(offer).clicked() {
                    desk.act(Action::SplitPattern);
                }
            });
        }
        ui.horizontal(|ui| tabs(ui, desk));
    });
}

fn pattern(ui: &mut Ui, desk: &mut Desk, spared: f32) {
    let steps = [
        ("←", "Back a step", desk.bench.can_go_back(), Action::Back),
        ("→", "Forward a step", desk.bench.can_go_forward(), Action::Forward),
    ];
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (symbol, name, applies, action) in steps {
            if ui.add_enabled(applies, Button::new(symbol)).accessible_name(name).on_hover_text(name).clicked() {
                desk.act(action);
            }
        }
    });
    if ui.button("Open…").on_hover_text(Field::Open.hint()).clicked() {
        desk.send(Command::Ask(Field::Open));
    }
    ui.add_space(4.0);
    ui.weak(Field::Pattern.label());
    field(ui, desk, Field::Pattern, (ui.available_width() - spared).max(80.0));
}

fn settings(ui: &mut Ui, desk: &mut Desk) {
    let query = desk.bench.query();
    ui.add_space(4.0);
    ui.weak(Field::K.label());
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        if ui.add_enabled(query.k_for(usize::MAX) > 0, Button::new("−")).accessible_name("Lower k").clicked() {
            desk.send(Command::Set(Setting::RaiseK(-1)));
        }
        field(ui, desk, Field::K, 44.0);
        if ui.button("+").accessible_name("Raise k").clicked() {
            desk.send(Command::Set(Setting::RaiseK(1)));
        }
    });
    let metrics = [
        (Metric::Edit, "edits", "Substitutions, insertions and deletions"),
        (Metric::Mismatch, "mismatches", "Substitutions only"),
    ];
    let strands = [
        (Strands::Both, "both", "Both strands: the pattern and its reverse complement, if it is nucleotides"),
        (Strands::Forward, "forward", "The forward strand: the pattern as given"),
        (Strands::Reverse, "reverse", "The reverse strand: the pattern's reverse complement"),
    ];
    let engines = [
        (Engine::Quantum, "quantum", "Also simulate the quantum algorithm, count its queries and compare the hits"),
        (Engine::Classical, "classical", "Only the classical search"),
    ];
    // Left to itself, the engine searches both strands wherever there are two.
    let strands_wanted = |strands| if strands == Strands::Both { Strands::Auto } else { strands };
    let chosen = [
        segments(ui, &metrics, query.metric).map(Setting::Metric),
        segments(ui, &strands, desk.bench.strands()).map(strands_wanted).map(Setting::Strands),
        segments(ui, &engines, query.engine).map(Setting::Engine),
    ];
    desk.commands.extend(chosen.into_iter().flatten().map(Command::Set));
    let button = Button::new("Options ▾").selected(!desk.bench.options_label().is_empty());
    MenuButton::from_button(button).ui(ui, |ui| menu::options(ui, desk));
}

fn tabs(ui: &mut Ui, desk: &mut Desk) {
    let palette = Palette::of(ui);
    for view in View::ALL {
        let here = view == desk.bench.view();
        let width = ui.painter().layout_no_wrap(view.label().into(), theme::bold(13.0), palette.ink).size().x;
        let (rect, response) = ui.allocate_exact_size(vec2(width + 20.0, 31.0), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::Tab, true, here, view.label()));
        let pointed = response.hovered() || response.has_focus();
        let (font, colour) = if here { (theme::bold(13.0), palette.accent) } else { (theme::BODY, palette.ink) };
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, view.label(), font, colour);
        if here || pointed {
            let stroke = Stroke::new(3.0, if here { palette.accent } else { palette.line });
            ui.painter().hline(rect.x_range(), rect.bottom() - 1.5, stroke);
        }
        if response.clicked() {
            desk.act(Action::Show(view));
        }
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        match desk.bench.view() {
            View::Hits => {
                for (name, width) in [(Field::GoTo, 150.0), (Field::Filter, 150.0)] {
                    field(ui, desk, name, width);
                    ui.weak(name.label());
                }
            }
            View::Text => {
                field(ui, desk, Field::GoTo, 220.0);
                ui.weak(Field::GoTo.label());
            }
            View::Mask | View::Steps | View::Equations => hit_stepper(ui, desk),
            View::Cost => crate::views::cost::pages(ui, desk),
        }
        ui.add_space(8.0);
        ui.add(egui::Label::new(egui::RichText::new(desk.bench.options_label()).color(palette.accent)).truncate());
    });
}

/// These views are about the selected hit's window, so another hit can be chosen without leaving them.
fn hit_stepper(ui: &mut Ui, desk: &mut Desk) {
    let Ok(hits) = desk.bench.hits() else { return };
    let (row, count) = (hits.selected(), hits.count());
    if desk.bench.view() == View::Equations && desk.bench.shows_own_system() {
        return;
    }
    for (symbol, name, to) in [("▸", "Next hit", Some(row + 1)), ("◂", "Previous hit", row.checked_sub(1))] {
        let to = to.filter(|&to| to < count);
        if ui.add_enabled(to.is_some(), Button::new(symbol)).accessible_name(name).on_hover_text(name).clicked() {
            desk.commands.extend(to.map(Action::SelectHit).map(Command::Act));
        }
    }
    ui.weak(format!("hit {} of {}", grouped(row + 1), grouped(count)));
}
