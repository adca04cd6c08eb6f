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
use proxima_engine::workbench::{Action, Field, Picker, Tone, View, Workbench};

use super::browse::{self, Wanted};
use super::buttons;
use crate::picture;
use crate::theme::{self, Palette};
use crate::widgets::{self, List};

const NOTHING_CHOSEN: &str = "No file was chosen. If no dialog appeared, this system has none: use the line above.";

enum Purpose {
    Field(Field),
    Picture(Arc<ColorImage>),
}

pub struct Prompt {
    purpose: Purpose,
    text: String,
    /// The line is to get the keyboard, with its text selected from this letter on.
    select_from: Option<usize>,
    note: (Tone, String),
    picker: Option<Picker>,
    browsing: Option<Receiver<Vec<PathBuf>>>,
    received: Vec<PathBuf>,
}

impl Prompt {
    pub fn for_field(field: Field, bench: &Workbench) -> Self {
        Self::new(Purpose::Field(field), bench.text(field), field.hint(), field.is_path())
    }

    pub fn for_picture(picture: ColorImage, view: View) -> Self {
        let hint = format!("A PNG file of {} × {} pixels.", picture.width(), picture.height());
        Self::new(Purpose::Picture(Arc::new(picture)), format!("{}.png", view.label().to_lowercase()), &hint, true)
    }

    fn new(purpose: Purpose, text: String, hint: &str, is_path: bool) -> Self {
        let (picker, note) = (is_path.then(|| Picker::new(text.clone())), (Tone::Plain, hint.to_owned()));
        Self { purpose, text, select_from: Some(0), note, picker, browsing: None, received: Vec::new() }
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

    pub fn reads_file(&self) -> bool {
        self.picker.is_some() && self.wanted() != Wanted::PlaceToSave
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
                self.set_text(paths[0].to_string_lossy().into_owned());
                return self.submit(bench);
            }
        }
        let entered = self.line(ui);
        match &self.note {
            (Tone::Plain, hint) => drop(ui.weak(hint)),
            (tone, reason) => widgets::say(ui, *tone, reason),
        }
        let picked = self.listing(ui);
        let verb = match self.wanted() {
            _ if self.picker.is_none() => "Apply",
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
            Some(_) => (self.note, self.select_from) = ((Tone::Plain, NOTHING_CHOSEN.to_owned()), Some(usize::MAX)),
        }
        self.browsing = None;
    }

    fn set_text(&mut self, text: String) {
        (self.text, self.select_from) = (text, Some(usize::MAX));
        self.list();
    }

    fn list(&mut self) {
        self.picker.iter_mut().for_each(|picker| picker.update(&self.text));
    }

    /// Says whether Enter was pressed in it.
    fn line(&mut self, ui: &mut Ui) -> bool {
        let id = Id::unique("prompt");
        let focused = ui.memory(|memory| memory.has_focus(id));
        let pressed = |key| focused && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if let Some(picker) = &mut self.picker {
            [(Key::ArrowUp, -1), (Key::ArrowDown, 1)]
                .iter()
                .filter(|it| pressed(it.0))
                .for_each(|it| picker.step(it.1));
            if let Some(text) = picker.completion().filter(|_| pressed(Key::Tab)) {
                self.set_text(text);
            }
        }
        let entered = pressed(Key::Enter);
        if let Some(from) = self.select_from.take_if(|_| !ui.is_sizing_pass()) {
            let end = self.text.chars().count();
            widgets::focus_text(ui, id, CCursorRange::two(CCursor::new(from.min(end)), CCursor::new(end)));
        }
        ui.horizontal(|ui| {
            let (name, is_path) = (self.title(), self.picker.is_some());
            let width = ui.available_width() - if is_path { 86.0 } else { 0.0 };
            let line = TextEdit::singleline(&mut self.text).id(id).font(theme::MONO).margin(vec2(6.0, 4.0));
            let line = line.lock_focus(self.picker.as_ref().is_some_and(|picker| !picker.matches.is_empty()));
            if ui.add_sized([width, 23.0], line).accessible_name(name).changed() {
                self.list();
            }
            if let Some(picker) = &self.picker
                && ui.add_enabled(self.browsing.is_none(), Button::new("Browse…")).clicked()
            {
                self.browsing = Some(browse::start(ui, self.wanted(), picker.folder(), picker.name()));
            }
        });
        entered
    }

    /// Says whether an entry was clicked.
    fn listing(&mut self, ui: &mut Ui) -> bool {
        let Some(picker) = &mut self.picker else { return false };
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
        picker.chosen = clicked.or(picker.chosen);
        clicked.is_some()
    }

    /// Goes into a folder, or else submits the value.
    fn accept(&mut self, bench: &mut Workbench) -> bool {
        let Some((path, is_folder)) = self.picker.as_ref().and_then(Picker::choice) else { return self.submit(bench) };
        self.set_text(path);
        !is_folder && self.submit(bench)
    }

    fn submit(&mut self, bench: &mut Workbench) -> bool {
        bench.act(Action::Dismiss);
        let outcome = match &self.purpose {
            Purpose::Field(field) => bench.enter(*field, &self.text),
            Purpose::Picture(picture) => {
                let picture = Arc::clone(picture);
                bench.save(&self.text, "the picture", move |out| picture::write_png(&picture, out))
            }
        };
        let Err(refusal) = outcome else { return true };
        self.note = (Tone::Bad, refusal.to_string());
        if let Some(path) = self.picker.as_ref().and_then(|picker| picker.inside(&self.text)) {
            self.set_text(path);
        }
        self.select_from = Some(usize::MAX);
        false
    }
}
