//! The menu bar.

use egui::{Align, Button, Frame, Label, Layout, Margin, MenuBar, Panel, Response, RichText, ThemePreference, Ui};
use proxima_engine::message::Control;
use proxima_engine::pipeline::Verifier;
use proxima_workbench::{
    Action, Demo, Export, Field, INPUT_FORMATS, PATTERN_FORMATS, READ_AGAIN, READ_PATTERNS_AS, Setting, Switch, View,
};

use crate::clipboard::Clip;
use crate::command::Command::{self, Act, Ask, Set};
use crate::command::Desk;
use crate::dialogs::Page;
use crate::keys;
use crate::picture::Destination;
use crate::theme::Palette;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let frame = Frame::new().fill(Palette::of(ui).chrome).inner_margin(Margin::symmetric(8, 2));
    Panel::top("menu").frame(frame).show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.menu_button("File", |ui| file(ui, desk));
            ui.menu_button("Edit", |ui| edit(ui, desk));
            ui.menu_button("Search", |ui| search(ui, desk));
            ui.menu_button("View", |ui| view(ui, desk));
            ui.menu_button("Demos", |ui| {
                for &demo in Demo::ALL {
                    let button = Button::new(demo.title()).right_text(RichText::new(demo.summary()).weak());
                    choose(ui, desk, button, Act(Action::Demo(demo)));
                }
            });
            ui.menu_button("Help", |ui| item(ui, desk, "This view and the keys", Command::Read(Page::Help)));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(6.0);
                ui.spacing_mut().item_spacing.x = 5.0;
                let (name, size) = desk.bench.input_label();
                if !size.is_empty() {
                    ui.weak(format!("· {size}"));
                }
                ui.add(Label::new(name).truncate());
            });
        });
    });
}

/// Where advice sends the user.
pub fn locate(control: Control) -> Option<String> {
    Some(match control {
        Control::ReadAs(_) => format!("File → {READ_AGAIN}"),
        Control::ReadPatternsAs(_) => format!("File → {READ_PATTERNS_AS}"),
        Control::Iupac => format!("Options → {}", Switch::Iupac.label()),
        Control::ExactPart => format!("Options → {}", Field::ExactPart.label()),
        Control::ClassicalEngine => "“classical” in the query bar".to_owned(),
        Control::MismatchMetric => "“mismatches” in the query bar".to_owned(),
        _ => return None,
    })
}

fn choose(ui: &mut Ui, desk: &mut Desk, button: Button, command: Command) -> Response {
    let response = ui.add(button);
    if response.clicked() {
        desk.send(command);
    }
    response
}

/// An entry with its shortcut.
pub fn item(ui: &mut Ui, desk: &mut Desk, label: &str, command: Command) -> Response {
    let button = Button::new(label).shortcut_text(keys::label(ui, &command));
    choose(ui, desk, button, command).accessible_name(label)
}

fn ask(ui: &mut Ui, desk: &mut Desk, field: Field) {
    item(ui, desk, &format!("{}…", field.label()), Ask(field)).on_hover_text(field.hint());
}

/// An entry that says how its format counts positions.
pub fn export_item(ui: &mut Ui, desk: &mut Desk, export: Export) {
    let (label, command) = (format!("{}…", export.label()), Ask(Field::Export(export)));
    let remark = format!("{}   {}", keys::label(ui, &command), export.remark());
    choose(ui, desk, Button::new(&label).shortcut_text(remark.trim()), command).accessible_name(label);
}

fn file(ui: &mut Ui, desk: &mut Desk) {
    [Field::Open, Field::PatternFile, Field::SystemFile].into_iter().for_each(|field| ask(ui, desk, field));
    item(ui, desk, "Recent files and patterns…", Command::Recent);
    ui.menu_button(READ_AGAIN, |ui| {
        ui.weak(desk.bench.last_opened_label());
        for (format, summary) in INPUT_FORMATS {
            item(ui, desk, format.name(), Act(Action::ReadAs(format))).on_hover_text(summary);
        }
    });
    ui.menu_button(READ_PATTERNS_AS, |ui| {
        ui.weak(desk.bench.last_list_label());
        for (format, summary) in PATTERN_FORMATS {
            item(ui, desk, format.name(), Act(Action::ReadPatternsAs(format))).on_hover_text(summary);
        }
    });
    if !desk.bench.feature_files().is_empty() {
        item(ui, desk, proxima_workbench::CLOSE_FEATURES, Act(Action::OpenFeatures(Vec::new())));
    }
    ui.separator();
    ui.menu_button("Export", |ui| {
        for export in desk.bench.exports() {
            export_item(ui, desk, export);
        }
    });
    item(ui, desk, "Save a picture of the view…", Command::Picture(Destination::File));
    item(ui, desk, "Show the command line…", Command::Read(Page::CommandLine));
    ui.separator();
    item(ui, desk, "Quit", Command::Quit);
}

fn edit(ui: &mut Ui, desk: &mut Desk) {
    ui.add_enabled_ui(desk.bench.can_go_back(), |ui| item(ui, desk, "Back", Act(Action::Back)));
    ui.add_enabled_ui(desk.bench.can_go_forward(), |ui| item(ui, desk, "Forward", Act(Action::Forward)));
    ui.separator();
    for clip in Clip::ALL {
        ui.add_enabled_ui(clip.text(desk.bench).is_some(), |ui| item(ui, desk, clip.label(), Command::Copy(clip)));
    }
    item(ui, desk, "Copy a picture of the view", Command::Picture(Destination::Clipboard));
}

fn search(ui: &mut Ui, desk: &mut Desk) {
    [Field::Pattern, Field::PatternRange, Field::Filter, Field::GoTo].into_iter().for_each(|it| ask(ui, desk, it));
    ui.separator();
    ui.menu_button("Options", |ui| options(ui, desk));
    ui.separator();
    item(ui, desk, "Search again", Set(Setting::Unchanged));
    ui.add_enabled_ui(desk.bench.is_busy(), |ui| item(ui, desk, "Cancel", Act(Action::Cancel)));
}

/// The parts of the query that have no control in its bar.
pub fn options(ui: &mut Ui, desk: &mut Desk) {
    let query = desk.bench.query();
    for &switch in Switch::ALL {
        if ui.checkbox(&mut switch.is_on(query), switch.label()).on_hover_text(switch.summary()).clicked() {
            desk.send(Set(Setting::Flip(switch)));
        }
    }
    ui.separator();
    for field in [Field::Region, Field::ExactPart, Field::Seed, Field::ErrorBound] {
        let label = format!("{}…", field.label());
        let button = Button::new(&label).right_text(RichText::new(desk.bench.text(field)).weak());
        choose(ui, desk, button, Ask(field)).accessible_name(label).on_hover_text(field.hint());
    }
    item(ui, desk, "Reroll the seed", Act(Action::Reroll));
    item(ui, desk, "Find a seed that misses", Act(Action::SeekMiss));
    ui.separator();
    for &verifier in Verifier::ALL {
        if ui.radio(query.verifier == verifier, format!("Verifier: {verifier}")).clicked() {
            desk.send(Set(Setting::Verifier(verifier)));
        }
    }
}

fn view(ui: &mut Ui, desk: &mut Desk) {
    for view in View::ALL {
        item(ui, desk, view.label(), Act(Action::Show(view)));
    }
    ui.separator();
    item(ui, desk, "Next edit", Act(Action::JumpToEdit { forward: true }));
    item(ui, desk, "Previous edit", Act(Action::JumpToEdit { forward: false }));
    item(ui, desk, "Zoom the track in", Act(keys::ZOOM_IN));
    item(ui, desk, "Zoom the track out", Act(keys::ZOOM_OUT));
    item(ui, desk, "Show the whole track", Act(keys::ZOOM_WHOLE));
    ui.separator();
    let present = ui.options(|options| options.theme_preference);
    for (theme, label) in
        [(ThemePreference::Light, "Light"), (ThemePreference::Dark, "Dark"), (ThemePreference::System, "As the system")]
    {
        if ui.radio(present == theme, label).clicked() {
            ui.set_theme(theme);
        }
    }
    ui.menu_button("Size of everything", egui::gui_zoom::zoom_menu_buttons);
}
