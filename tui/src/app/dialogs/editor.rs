//! A small editor for a system of equations, with each error beside its line.

use crossterm::event::{KeyCode, KeyModifiers};
use proxima_workbench::{Action, Workbench};
use ratatui::layout::Rect;

use super::{AfterInput, Input, draw_input, frame, halves, inner_width, type_into};
use crate::app::canvas::{Canvas, Cut, Target, follow, wrap};
use crate::app::theme;

pub(in crate::app) struct Editor {
    lines: Vec<tui_input::Input>,
    at: usize,
    top: usize,
    /// Line numbers from 1, and reasons.
    errors: Vec<(usize, String)>,
}

impl Editor {
    pub(in crate::app) fn new(bench: &Workbench) -> Self {
        let lines: Vec<tui_input::Input> = bench.system_text().split('\n').map(Into::into).collect();
        let errors = bench.system_errors().to_vec();
        let at = errors.first().map_or(lines.len(), |error| error.0).clamp(1, lines.len()) - 1;
        Self { lines, at, top: 0, errors }
    }

    fn insert(&mut self, text: &str) {
        let (before, after) = halves(&self.lines[self.at]);
        let (head, after) = (format!("{before}{text}"), after.to_owned());
        let mut lines: Vec<tui_input::Input> = head.split('\n').map(Into::into).collect();
        let (first, added) = (self.at, lines.len() - 1);
        lines[added] =
            tui_input::Input::new(format!("{}{after}", lines[added].value())).with_cursor(lines[added].cursor());
        self.lines.splice(first..=first, lines);
        self.at += added;
        self.errors.retain(|error| error.0 <= first);
    }

    /// Joins the line at the cursor to the one above.
    fn join(&mut self) {
        let lower = self.lines.remove(self.at);
        self.at -= 1;
        let upper = self.lines[self.at].value();
        self.lines[self.at] =
            tui_input::Input::new(format!("{upper}{}", lower.value())).with_cursor(upper.chars().count());
        self.errors.retain(|error| error.0 <= self.at);
    }

    fn submit(&self, bench: &mut Workbench) {
        let lines: Vec<&str> = self.lines.iter().map(tui_input::Input::value).collect();
        bench.act(Action::SetSystem(lines.join("\n")));
    }

    pub(super) fn take(&mut self, input: Input, bench: &mut Workbench) -> AfterInput {
        let last = self.lines.len() - 1;
        match input {
            Input::Paste(text) => self.insert(&text),
            Input::Click(index) => self.at = index.min(last),
            Input::Key(key) => match key.code {
                KeyCode::Esc => {
                    self.submit(bench);
                    return AfterInput::Close;
                }
                KeyCode::Char('s') if key.modifiers.contains(KeyModifiers::CONTROL) => {
                    self.submit(bench);
                    if bench.system_errors().is_empty() {
                        return AfterInput::Close;
                    }
                    *self = Self::new(bench);
                }
                KeyCode::Enter => self.insert("\n"),
                KeyCode::Up => self.at = self.at.saturating_sub(1),
                KeyCode::Down => self.at = last.min(self.at + 1),
                KeyCode::Backspace if self.at > 0 && self.lines[self.at].cursor() == 0 => self.join(),
                KeyCode::Delete if self.at < last && halves(&self.lines[self.at]).1.is_empty() => {
                    self.at += 1;
                    self.join();
                }
                _ => type_into(&mut self.lines[self.at], key),
            },
        }
        AfterInput::Stay
    }

    pub(super) fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = inner_width(area, 72);
        let error_at = |index: usize| self.errors.iter().find(|error| error.0 == index + 1);
        let (note, style) = match error_at(self.at).or(self.errors.first()) {
            Some((line, reason)) => (format!("✗ line {line}: {reason}"), theme::EDIT),
            None => (
                "`S 13` declares a string. `S[0..4) = S[7..11)` and `S[6] = S[0]` equate pieces, from 0.".to_owned(),
                theme::QUIET,
            ),
        };
        let mut inside = frame(canvas, area, "Your system of equations", width, 18);
        canvas.paragraph(&mut inside.cut_bottom(wrap(&note, width).len()), &note, style);
        for index in follow(&mut self.top, self.at, self.lines.len(), inside.height) {
            let mut line = inside.cut_top(1);
            canvas.zone(line, Target::Entry(index));
            canvas.put(&mut line, &format!("{:>3}", index + 1), theme::QUIET);
            canvas.put(&mut line, if error_at(index).is_some() { "✗ " } else { "  " }, theme::EDIT);
            if index == self.at {
                draw_input(canvas, line, &self.lines[index], theme::PLAIN);
            } else {
                canvas.text(line, self.lines[index].value(), theme::PLAIN);
            }
        }
    }
}
