//! Text to read: the help, and the command line that repeats a view.

use crossterm::event::KeyCode;
use proxima_workbench::{Term, Workbench};
use ratatui::layout::{Margin, Rect};
use ratatui::widgets::Clear;

use super::{AfterInput, Input};
use crate::app::canvas::{Canvas, Cut, wrap};
use crate::app::keys::{self, Binding};
use crate::app::theme;

pub(in crate::app) struct Page {
    title: String,
    text: String,
    /// Commands, each under its caption. They are broken at the screen's edge only, with no frame, so that they can be
    /// selected and copied.
    verbatim: Vec<(String, Vec<char>)>,
    keys: Vec<Binding>,
    /// They follow the keys.
    terms: Vec<Term>,
    top: usize,
}

const KEY_COLUMN: usize = 39;

impl Page {
    pub(in crate::app) fn help(bench: &Workbench) -> Self {
        let view = bench.view();
        let keys = keys::of_screen(bench).into_iter().chain(keys::everywhere()).collect();
        Self {
            title: format!("Help: {}", view.label()),
            text: view.about().to_owned(),
            verbatim: Vec::new(),
            keys,
            terms: Term::of_view(view),
            top: 0,
        }
    }

    pub(in crate::app) fn command_line(bench: &Workbench) -> Self {
        let commands =
            [("To print it:", bench.command_line()), ("To reopen the workbench:", bench.reopening_line("proxima"))];
        let verbatim =
            commands.map(|(caption, (command, remark))| (format!("{caption} {remark}"), command.chars().collect()));
        let text = "Most terminals select text while Shift is held.".to_owned();
        let title = "The command that repeats this view".to_owned();
        Self { title, text, verbatim: verbatim.into(), keys: Vec::new(), terms: Vec::new(), top: 0 }
    }

    pub(super) fn take(&mut self, input: Input) -> AfterInput {
        let Input::Key(key) = input else { return AfterInput::Stay };
        self.top = self.top.saturating_add_signed(match key.code {
            KeyCode::Down | KeyCode::Char('j') => 1,
            KeyCode::Up | KeyCode::Char('k') => -1,
            KeyCode::PageDown => 16,
            KeyCode::PageUp => -16,
            _ => return AfterInput::Close,
        });
        AfterInput::Stay
    }

    pub(super) fn draw(&mut self, canvas: &mut Canvas, mut area: Rect) {
        canvas.widget(area, Clear);
        if self.verbatim.is_empty() {
            area = area.inner(Margin::new(1, 0));
        }
        let width = usize::from(area.width).max(1);
        let mut lines = wrap(&self.text, area.width.min(100));
        lines.push(String::new());
        for (caption, command) in &self.verbatim {
            lines.extend(wrap(caption, area.width));
            lines.extend(command.chunks(width).map(String::from_iter).chain([String::new()]));
        }
        let key_rows = self.keys.len().div_ceil((width / KEY_COLUMN).clamp(1, 3));
        let entries = self
            .terms
            .iter()
            .flat_map(|term| [String::new()].into_iter().chain(wrap(&term.line(), area.width.min(100))));
        let glossary = Vec::from_iter(entries);
        let rows = lines.len() + key_rows + glossary.len();
        let hidden = (rows + 1).saturating_sub(area.height.into());
        self.top = self.top.min(hidden);
        canvas.heading(&mut area, &self.title, if self.top < hidden { "↓ for more" } else { "" });
        for row in (self.top..rows).take(area.height.into()) {
            let mut line = area.cut_top(1);
            if let Some(text) = lines.get(row).or_else(|| glossary.get(row.checked_sub(lines.len() + key_rows)?)) {
                canvas.text(line, text, theme::PLAIN);
                continue;
            }
            for binding in self.keys.iter().skip(row - lines.len()).step_by(key_rows) {
                let mut cell = line.cut_left(KEY_COLUMN.max(width / 3));
                canvas.text(cell.cut_left(8), binding.keys, theme::KEY);
                canvas.text(cell, binding.help, theme::PLAIN);
            }
        }
    }
}
