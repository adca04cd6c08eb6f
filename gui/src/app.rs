//! One frame: take in the news, draw the panels, carry out what they ask for.

use std::path::PathBuf;
use std::time::Duration;

use egui::{Align2, CentralPanel, Frame, Id, LayerId, Order, Ui, ViewportCommand};
use proxima_workbench::{Action, Field, View, Workbench};

use crate::command::{Command, Desk};
use crate::dialogs::{self, Dialog, PromptDialog, RecentDialog};
use crate::picture::{Camera, Destination};
use crate::theme::{self, Palette};
use crate::widgets::Drafts;
use crate::{bars, keys, views};

/// How often a progress bar moves. An idle app draws nothing until there is input.
const TICK: Duration = Duration::from_millis(100);

/// What the desktop adds to the shared state.
pub struct App {
    /// The shared state.
    pub bench: Workbench,
    drafts: Drafts,
    dialog: Option<Dialog>,
    camera: Camera,
    lacked_pattern: bool,
}

impl App {
    /// An app for a context that [`install`](crate::install) has prepared.
    pub fn new(bench: Workbench) -> Self {
        Self { bench, drafts: Drafts::default(), dialog: None, camera: Camera::default(), lacked_pattern: false }
    }

    /// Draws the whole window.
    pub fn show(&mut self, ui: &mut Ui) {
        self.bench.poll();
        // Once a file is open, the pattern can be typed without a click.
        let lacks_pattern = self.bench.hits().is_err_and(|blank| blank.ask == Some(Field::Pattern));
        // A dialog holds the keyboard for one frame after it has closed.
        if self.dialog.is_none() && ui.memory(|memory| memory.top_modal_layer().is_none()) {
            if lacks_pattern && !self.lacked_pattern {
                self.drafts.focus(Field::Pattern);
            }
            self.lacked_pattern = lacks_pattern;
        }
        let mut desk = Desk { bench: &self.bench, drafts: &mut self.drafts, commands: Vec::new() };
        if self.dialog.is_none() && desk.bench.question().is_none() {
            keys::read(ui, &mut desk);
        }
        bars::menu(ui, &mut desk);
        bars::query(ui, &mut desk);
        bars::status(ui, &mut desk);
        let view = CentralPanel::default().frame(Frame::new().fill(Palette::of(ui).paper));
        let view = view.show(ui, |ui| views::show(ui, &mut desk)).response.rect;
        let commands = desk.commands;

        dialogs::show(ui, &mut self.dialog, &mut self.bench);
        self.take_dropped_files(ui);
        for command in commands {
            self.perform(ui, command);
            ui.request_repaint();
        }
        match self.camera.advance(ui, view) {
            Some((Destination::Clipboard, picture)) => ui.copy_image(picture),
            Some((Destination::File, picture)) => {
                self.dialog = Some(Dialog::Prompt(PromptDialog::for_picture(picture, self.bench.view()).into()));
            }
            None => {}
        }
        if ui.input(|input| input.viewport().close_requested()) {
            self.perform(ui, Command::Quit);
            if !self.bench.is_over() {
                ui.send_viewport_cmd(ViewportCommand::CancelClose);
            }
        } else if self.bench.is_over() {
            ui.send_viewport_cmd(ViewportCommand::Close);
        }
        if self.bench.is_busy() {
            ui.request_repaint_after(TICK);
        }
    }

    fn perform(&mut self, ui: &Ui, command: Command) {
        let starts_work = matches!(command, Command::Act(Action::Reroll | Action::SeekMiss | Action::Sweep(_)));
        if starts_work || matches!(command, Command::Set(_) | Command::Enter(..)) {
            self.bench.act(Action::Dismiss);
        }
        let leaves_work = matches!(
            command,
            Command::Act(Action::Demo(_) | Action::Open(_) | Action::Recall(_) | Action::Back | Action::Forward)
        );
        if leaves_work || command == Command::Quit {
            self.drafts.enter_waiting(&mut self.bench);
        }
        if leaves_work || matches!(command, Command::Act(Action::Show(_))) {
            self.drafts.drop_refused();
        }
        match command {
            Command::Act(action) => self.bench.act(action),
            Command::Set(setting) => self.bench.act(Action::Set(setting)),
            Command::Ask(field @ (Field::Pattern | Field::K)) => self.drafts.focus(field),
            Command::Ask(Field::GoTo) if self.bench.view() == View::Text => self.drafts.focus(Field::GoTo),
            Command::Ask(field @ (Field::Filter | Field::GoTo)) => {
                self.bench.act(Action::Show(View::Hits));
                self.drafts.focus(field);
            }
            Command::Ask(field) => {
                self.dialog = Some(Dialog::Prompt(PromptDialog::for_field(field, &self.bench).into()))
            }
            Command::Enter(field, text) => self.drafts.enter(&mut self.bench, field, &text),
            Command::FitText(columns, rows) => self.bench.fit_text(views::text::size(columns, rows)),
            Command::Read(page) => self.dialog = Some(Dialog::Page(page)),
            Command::Recent => self.dialog = Some(Dialog::Recent(RecentDialog::default())),
            Command::Copy(clip) => clip.text(&self.bench).into_iter().for_each(|text| ui.copy_text(text)),
            Command::Picture(destination) => self.camera.aim(destination),
            Command::Quit => self.bench.act(Action::Quit),
        }
    }

    /// Files that are dropped on a dialog which wants one go to that dialog. Any others are opened.
    fn take_dropped_files(&mut self, ui: &Ui) {
        let paths: Vec<PathBuf> = ui.input(|input| input.raw.dropped_files.iter().map(|it| it.path().into()).collect());
        match &mut self.dialog {
            _ if paths.is_empty() => {}
            Some(Dialog::Prompt(prompt)) if prompt.reads_file() => prompt.receive(paths),
            _ => self.perform(ui, Command::Act(Action::Open(paths))),
        }
        if ui.input(|input| !input.raw.dropped_files.is_empty()) {
            ui.request_repaint();
        } else if self.dialog.is_none() && ui.input(|input| !input.raw.hovered_files.is_empty()) {
            let (palette, window) = (Palette::of(ui), ui.content_rect());
            let painter = ui.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop")));
            painter.rect_filled(window, 0, palette.selection.gamma_multiply(0.9));
            painter.text(window.center(), Align2::CENTER_CENTER, "Drop to open", theme::bold(24.0), palette.ink);
        }
    }
}
