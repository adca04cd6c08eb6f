//! One line of input. A refused value stays in the line, with the reason beneath it.

use crossterm::event::{KeyCode, KeyModifiers};
use proxima_workbench::{Accepted, Field, Prompt, Workbench};
use ratatui::layout::Rect;

use super::{AfterInput, Input, draw_input, frame, halves, inner_width, type_into};
use crate::app::canvas::{Canvas, Cut, Target, follow, wrap};
use crate::app::theme;

pub(in crate::app) struct PromptDialog {
    field: Field,
    prompt: Prompt,
    /// The prompt's text, with the cursor in it.
    input: tui_input::Input,
    /// The old value is still selected, so that typing replaces it.
    untouched: bool,
    /// The picker's first match on screen.
    top: usize,
    error: Option<String>,
}

impl PromptDialog {
    pub(in crate::app) fn new(field: Field, draft: Option<String>, bench: &Workbench) -> Self {
        let mut prompt = Prompt::for_field(field, bench);
        draft.into_iter().for_each(|text| prompt.set_text(text));
        Self { field, input: prompt.text().into(), prompt, untouched: true, top: 0, error: None }
    }

    /// The pattern that has been typed here, if any.
    pub(super) fn draft(&self) -> Option<String> {
        let text = self.prompt.text();
        (self.field == Field::Pattern && !self.untouched && !text.is_empty()).then(|| text.to_owned())
    }

    pub(super) fn picks(&self) -> bool {
        self.prompt.picker().is_some()
    }

    pub(super) fn take(&mut self, input: Input, bench: &mut Workbench) -> AfterInput {
        let untouched = std::mem::take(&mut self.untouched);
        self.error = None;
        match input {
            Input::Click(index) if self.picks() => {
                self.prompt.choose(index);
                return self.accept(bench);
            }
            Input::Click(_) => {}
            Input::Paste(text) => {
                let (before, after) = if untouched { ("", "") } else { halves(&self.input) };
                let before = format!("{before}{}", text.trim_end_matches('\n'));
                self.input = tui_input::Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
                self.prompt.set_text(self.input.value().to_owned());
            }
            Input::Key(key) => match key.code {
                KeyCode::Enter => return self.accept(bench),
                KeyCode::Up => self.prompt.step(-1),
                KeyCode::Down => self.prompt.step(1),
                KeyCode::Tab => {
                    if self.prompt.complete() {
                        self.input = self.prompt.text().into();
                    }
                }
                code => {
                    let typed = matches!(code, KeyCode::Char(_)) && (key.modifiers - KeyModifiers::SHIFT).is_empty();
                    if untouched && (typed || matches!(code, KeyCode::Backspace | KeyCode::Delete)) {
                        self.input.reset();
                    }
                    type_into(&mut self.input, key);
                    self.prompt.set_text(self.input.value().to_owned());
                }
            },
        }
        AfterInput::Stay
    }

    fn accept(&mut self, bench: &mut Workbench) -> AfterInput {
        match self.prompt.accept(|text| bench.enter(self.field, text)) {
            Accepted::Taken => return AfterInput::Close,
            Accepted::EnteredFolder => {}
            Accepted::Refused(refusal) => self.error = Some(refusal.to_string()),
        }
        if self.prompt.text() != self.input.value() {
            self.input = self.prompt.text().into();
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
        let Some(picker) = self.prompt.picker() else { return };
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
