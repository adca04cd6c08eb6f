//! Text to read: the help, and the command line that repeats a view.

use egui::{Grid, RichText, ScrollArea, TextEdit, Ui};
use proxima_workbench::{Term, Workbench};

use super::buttons;
use crate::keys;
use crate::theme::{self, Palette};
use crate::widgets;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Help,
    CommandLine,
}

const MOUSE: &str = "On a track the wheel zooms, dragging pans and a click selects. Drag the lines between panels to \
    resize them, and drop files on the window to open them. Keys without Ctrl work while no field has the keyboard.";

impl Page {
    pub(super) fn title(self, bench: &Workbench) -> String {
        match self {
            Self::Help => format!("Help: {}", bench.view().label()),
            Self::CommandLine => "The command that repeats this view".to_owned(),
        }
    }

    /// Says whether the page is closed.
    pub(super) fn show(self, ui: &mut Ui, bench: &Workbench) -> bool {
        let scroll = ScrollArea::vertical().max_height(ui.content_rect().height() - 180.0);
        let scroll = scroll.min_scrolled_height(ui.content_rect().height() - 180.0);
        if self == Self::Help {
            scroll.show(ui, |ui| help(ui, bench));
            return buttons(ui, &["Close"]).is_some();
        }
        let copied = scroll.show(ui, |ui| {
            command(ui, "To print it", "Command line", bench.command_line())
                | command(ui, "To reopen the workbench", "Reopening command", bench.reopening_line("proxima-gui"))
        });
        buttons(ui, &["Close"]).is_some() || copied.inner
    }
}

/// Says whether the command was copied.
fn command(ui: &mut Ui, title: &str, name: &str, (command, remark): (String, String)) -> bool {
    let mut copied = false;
    widgets::heading(ui, title, "", |ui| copied = ui.button(format!("Copy the {}", name.to_lowercase())).clicked());
    if !remark.is_empty() {
        ui.label(remark);
    }
    let mut text = command.as_str();
    let text = TextEdit::multiline(&mut text).font(theme::MONO).desired_rows(2).desired_width(f32::INFINITY);
    ui.add(text).accessible_name(name);
    ui.add_space(8.0);
    if copied {
        ui.copy_text(command);
    }
    copied
}

fn help(ui: &mut Ui, bench: &Workbench) {
    ui.label(bench.view().about());
    ui.add_space(4.0);
    ui.weak(MOUSE);
    ui.separator();
    let table = keys::table();
    Grid::new("keys").min_row_height(15.0).spacing([14.0, 5.0]).show(ui, |ui| {
        let (left, right) = table.split_at(table.len().div_ceil(2));
        for row in 0..left.len() {
            for binding in [left.get(row), right.get(row)].into_iter().flatten() {
                let keys: Vec<String> = binding.keys.iter().map(|(key, _)| ui.format_shortcut(key)).collect();
                let keys = match &keys[..] {
                    [first, _, .., last] => format!("{first} … {last}"),
                    keys => keys.join(", "),
                };
                ui.label(RichText::new(keys).color(Palette::of(ui).accent));
                ui.label(binding.help);
            }
            ui.end_row();
        }
    });
    for term in Term::of_view(bench.view()) {
        ui.separator();
        ui.label(RichText::new(term.name).font(theme::bold(13.0)));
        ui.label(term.meaning);
    }
}
