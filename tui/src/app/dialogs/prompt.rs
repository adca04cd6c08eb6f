//! One line of input. A refused value stays in the line, with the reason beneath it.

use crossterm::event::{KeyCode, KeyModifiers};
use proxima_engine::workbench::{Field, Picker, Workbench};
use ratatui::layout::Rect;

use super::{AfterInput, Input, draw_input, frame, halves, inner_width, type_into};
use crate::app::canvas::{Canvas, Cut, Target, follow, wrap};
use crate::app::theme;

pub(in crate::app) struct Prompt {
    field: Field,
    input: tui_input::Input,
    /// The old value is still selected, so that typing replaces it.
    untouched: bool,
    picker: Option<Picker>,
    /// The picker's first match on screen.
    top: usize,
    error: Option<String>,
}

impl Prompt {
    pub(in crate::app) fn new(field: Field, bench: &Workbench) -> Self {
        let picker = field.is_path().then(|| Picker::new(bench.text(field)));
        Self { field, input: bench.text(field).into(), untouched: true, picker, top: 0, error: None }
    }

    pub(super) fn picks(&self) -> bool {
        self.picker.is_some()
    }

    fn list(&mut self) {
        if let Some(picker) = &mut self.picker {
            picker.update(self.input.value());
        }
    }

    pub(super) fn take(&mut self, input: Input, bench: &mut Workbench) -> AfterInput {
        let untouched = std::mem::take(&mut self.untouched);
        self.error = None;
        match (input, &mut self.picker) {
            (Input::Click(index), Some(picker)) => {
                picker.chosen = Some(index);
                return self.accept(bench);
            }
            (Input::Click(_), None) => {}
            (Input::Paste(text), _) => {
                let (before, after) = if untouched { ("", "") } else { halves(&self.input) };
                let before = format!("{before}{}", text.trim_end_matches('\n'));
                self.input = tui_input::Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
            }
            (Input::Key(key), picker) => match (key.code, picker) {
                (KeyCode::Enter, _) => return self.accept(bench),
                (KeyCode::Up | KeyCode::Down, Some(picker)) => {
                    picker.step(if key.code == KeyCode::Up { -1 } else { 1 });
                    return AfterInput::Stay;
                }
                (KeyCode::Tab, Some(picker)) => self.input = picker.completion().map_or(self.input.clone(), Into::into),
                (code, _) => {
                    let typed = matches!(code, KeyCode::Char(_)) && (key.modifiers - KeyModifiers::SHIFT).is_empty();
                    if untouched && (typed || matches!(code, KeyCode::Backspace | KeyCode::Delete)) {
                        self.input.reset();
                    }
                    type_into(&mut self.input, key);
                }
            },
        }
        self.list();
        AfterInput::Stay
    }

    fn accept(&mut self, bench: &mut Workbench) -> AfterInput {
        if let Some((path, is_folder)) = self.picker.as_ref().and_then(Picker::choice) {
            self.input = path.into();
            self.list();
            if is_folder {
                return AfterInput::Stay;
            }
        }
        match bench.enter(self.field, self.input.value()) {
            Ok(()) => return AfterInput::Close,
            Err(error) => self.error = Some(error.to_string()),
        }
        if let Some(path) = self.picker.as_ref().and_then(|picker| picker.inside(self.input.value())) {
            self.input = path.into();
            self.list();
        }
        AfterInput::Stay
    }

    pub(super) fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = inner_width(area, 72);
        let (note, style) = match &self.error {
            Some(error) => (format!("✗ {error}"), theme::EDIT),
            None => (self.field.hint().to_owned(), theme::QUIET),
        };
        let rows = 1 + wrap(&note, width).len() + if self.picks() { 12 } else { 0 };
        let mut inside = frame(canvas, area, self.field.label(), width, rows);
        let mut line = inside.cut_top(1);
        canvas.put(&mut line, "> ", theme::KEY);
        draw_input(canvas, line, &self.input, if self.untouched { theme::SELECTED } else { theme::PLAIN });
        canvas.paragraph(&mut inside, &note, style);
        let Some(picker) = &self.picker else { return };
        for index in follow(&mut self.top, picker.chosen.unwrap_or(0), picker.matches.len(), inside.height) {
            let (line, name) = (inside.cut_top(1), &picker.matches[index]);
            canvas.text(line, name, if name.ends_with('/') { theme::ACCENT } else { theme::PLAIN });
            canvas.zone(line, Target::Entry(index));
            if picker.chosen == Some(index) {
                canvas.restyle(line, theme::SELECTED);
            }
        }
    }
}
