//! One value to type. A refused value stays in its line, with the reason beneath it.
//!
//! A path also has a listing of its folder, since the system's own file dialog may not exist.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError};

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, Button, ColorImage, Frame, Id, Key, Label, Modifiers, RichText, Role, TextEdit, Ui, WidgetInfo, vec2,
};
use proxima_workbench::{Accepted, Action, Field, Prompt, Tone, View, Workbench};

use super::browse::{self, Wanted};
use super::buttons;
use crate::picture;
use crate::theme::{self, Palette};
use crate::widgets::{self, List};

const NOTHING_CHOSEN: &str = "No file was chosen. If no dialog appeared, this system has none: use the line above.";

/// A selection from here on is empty, and puts the cursor after the text.
const AT_END: usize = usize::MAX;

enum Purpose {
    Field(Field),
    Picture(Arc<ColorImage>),
}

pub struct PromptDialog {
    purpose: Purpose,
    prompt: Prompt,
    /// The line is to get the keyboard, with its text selected from this letter on.
    select_from: Option<usize>,
    note: (Tone, String),
    browsing: Option<Receiver<Vec<PathBuf>>>,
    received: Vec<PathBuf>,
}

impl PromptDialog {
    pub fn for_field(field: Field, bench: &Workbench) -> Self {
        Self::new(Purpose::Field(field), Prompt::for_field(field, bench), field.hint())
    }

    pub fn for_picture(picture: ColorImage, view: View) -> Self {
        let hint = format!("A PNG file of {} × {} pixels.", picture.width(), picture.height());
        let prompt = Prompt::for_path(format!("{}.png", view.label().to_lowercase()));
        Self::new(Purpose::Picture(Arc::new(picture)), prompt, &hint)
    }

    fn new(purpose: Purpose, prompt: Prompt, hint: &str) -> Self {
        let note = (Tone::Plain, hint.to_owned());
        Self { purpose, prompt, select_from: Some(0), note, browsing: None, received: Vec::new() }
    }

    pub(super) fn title(&self) -> &'static str {
        match self.purpose {
            Purpose::Field(field) => field.label(),
            Purpose::Picture(_) => "Save a picture of the view",
        }
    }

    fn wanted(&self) -> Wanted {
        match self.purpose {
            Purpose::Field(Field::Open) => Wanted::Files,
            Purpose::Field(Field::Export(_)) | Purpose::Picture(_) => Wanted::PlaceToSave,
            Purpose::Field(_) => Wanted::File,
        }
    }

    fn is_path(&self) -> bool {
        self.prompt.picker().is_some()
    }

    /// While it has, Tab completes the path instead of moving the focus.
    fn has_matches(&self) -> bool {
        self.prompt.picker().is_some_and(|picker| !picker.matches.is_empty())
    }

    pub fn reads_file(&self) -> bool {
        self.is_path() && self.wanted() != Wanted::PlaceToSave
    }

    /// Takes paths from outside, as if they were typed and entered.
    pub fn receive(&mut self, paths: Vec<PathBuf>) {
        self.received = paths;
    }

    /// Says whether the dialog is over.
    pub(super) fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) -> bool {
        self.collect();
        match (std::mem::take(&mut self.received), self.wanted()) {
            (paths, _) if paths.is_empty() => {}
            (paths, Wanted::Files) => {
                bench.act(Action::Open(paths));
                return true;
            }
            (paths, _) => {
                self.prompt.set_text(paths[0].to_string_lossy().into_owned());
                return self.accept(bench);
            }
        }
        let entered = self.line(ui);
        match &self.note {
            (Tone::Plain, hint) => drop(ui.weak(hint)),
            (tone, reason) => widgets::say(ui, *tone, reason),
        }
        let picked = self.listing(ui);
        let verb = match self.wanted() {
            _ if !self.is_path() => "Apply",
            Wanted::PlaceToSave => "Save",
            Wanted::Files | Wanted::File => "Open",
        };
        match buttons(ui, &[verb, "Cancel"]) {
            Some(1) => true,
            clicked if entered || picked || clicked.is_some() => {
                ui.request_repaint();
                self.accept(bench)
            }
            _ => false,
        }
    }

    fn collect(&mut self) {
        match self.browsing.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => return,
            Some(Ok(paths)) if !paths.is_empty() => self.received = paths,
            Some(_) => (self.note, self.select_from) = ((Tone::Plain, NOTHING_CHOSEN.to_owned()), Some(AT_END)),
        }
        self.browsing = None;
    }

    /// Says whether Enter was pressed in it.
    fn line(&mut self, ui: &mut Ui) -> bool {
        let id = Id::unique("prompt");
        let focused = ui.memory(|memory| memory.has_focus(id));
        let pressed = |key| focused && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if self.is_path() {
            for (key, by) in [(Key::ArrowUp, -1), (Key::ArrowDown, 1)] {
                if pressed(key) {
                    self.prompt.step(by);
                }
            }
            if self.has_matches() && pressed(Key::Tab) && self.prompt.complete() {
                self.select_from = Some(AT_END);
            }
        }
        let entered = pressed(Key::Enter);
        if let Some(from) = self.select_from.take_if(|_| !ui.is_sizing_pass()) {
            let end = self.prompt.text().chars().count();
            widgets::focus_text(ui, id, CCursorRange::two(CCursor::new(from.min(end)), CCursor::new(end)));
        }
        ui.horizontal(|ui| {
            let (name, is_path) = (self.title(), self.is_path());
            let width = ui.available_width() - if is_path { 86.0 } else { 0.0 };
            let mut text = self.prompt.text().to_owned();
            let line = TextEdit::singleline(&mut text).id(id).font(theme::MONO).margin(vec2(6.0, 4.0));
            let line = line.lock_focus(self.has_matches());
            if ui.add_sized([width, 23.0], line).accessible_name(name).changed() {
                self.prompt.set_text(text);
            }
            if let Some(picker) = self.prompt.picker()
                && ui.add_enabled(self.browsing.is_none(), Button::new("Browse…")).clicked()
            {
                self.browsing = Some(browse::start(ui, self.wanted(), picker.folder(), picker.name()));
            }
        });
        entered
    }

    /// Says whether an entry was clicked.
    fn listing(&mut self, ui: &mut Ui) -> bool {
        let Some(picker) = self.prompt.picker() else { return false };
        let (palette, mut clicked) = (Palette::of(ui), None);
        let folder = picker.folder().to_string_lossy();
        ui.add(Label::new(RichText::new(format!("In {}", widgets::legible(&folder))).small().weak()).truncate());
        Frame::new().stroke(palette.rule()).corner_radius(4).inner_margin(2).show(ui, |ui| {
            ui.set_height(220.0);
            List::new("folder", picker.matches.len(), 22.0).selected(picker.chosen).show(ui, |ui, index, row| {
                let name = &picker.matches[index];
                let colour = if name.ends_with('/') { palette.accent } else { palette.ink };
                let at = row.rect.left_center() + vec2(6.0, 0.0);
                ui.painter().text(at, Align2::LEFT_CENTER, widgets::legible(name), theme::MONO, colour);
                row.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
                // The second click of a double click would land in the folder that the first has opened.
                clicked = clicked.or((row.clicked() && !row.double_clicked()).then_some(index));
            });
        });
        if let Some(index) = clicked {
            self.prompt.choose(index);
        }
        clicked.is_some()
    }

    /// Says whether the value was taken.
    fn accept(&mut self, bench: &mut Workbench) -> bool {
        let submit = |text: &str| {
            bench.act(Action::Dismiss);
            match &self.purpose {
                Purpose::Field(field) => bench.enter(*field, text),
                Purpose::Picture(picture) => {
                    let picture = Arc::clone(picture);
                    bench.save(text, "the picture", move |out| picture::write_png(&picture, out))
                }
            }
        };
        match self.prompt.accept(submit) {
            Accepted::Taken => return true,
            Accepted::EnteredFolder => {}
            Accepted::Refused(refusal) => self.note = (Tone::Bad, refusal.to_string()),
        }
        self.select_from = Some(AT_END);
        false
    }
}
