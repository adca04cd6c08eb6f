//! What opens over a view and takes the keys until it closes.

mod editor;
mod menu;
mod page;
mod prompt;

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::widgets::{Block, BorderType, Clear};
use tui_input::backend::crossterm::EventHandler;

use super::App;
use super::canvas::{Canvas, Cut, letter_width};
use super::commands::Command;
use super::theme;
pub(super) use editor::Editor;
pub(super) use menu::{Menu, MenuKind};
pub(super) use page::Page;
pub(super) use prompt::PromptDialog;

pub(super) enum Dialog {
    Prompt(PromptDialog),
    Menu(Menu),
    Editor(Editor),
    Page(Page),
}

pub(super) enum Input {
    Key(KeyEvent),
    Paste(String),
    Click(usize),
}

enum AfterInput {
    Stay,
    Close,
    Then(Command),
}

impl App {
    pub(super) fn tell_dialog(&mut self, input: Input) {
        let outcome = match (&mut self.dialog, input) {
            (None, _) => AfterInput::Stay,
            (Some(Dialog::Editor(editor)), input) => editor.take(input, &mut self.bench),
            (Some(Dialog::Prompt(prompt)), Input::Key(KeyEvent { code: KeyCode::Esc, .. })) => {
                self.draft = prompt.draft().or(self.draft.take());
                AfterInput::Close
            }
            (_, Input::Key(KeyEvent { code: KeyCode::Esc, .. })) => AfterInput::Close,
            (Some(Dialog::Prompt(prompt)), input) => prompt.take(input, &mut self.bench),
            (Some(Dialog::Menu(menu)), input) => menu.take(input),
            (Some(Dialog::Page(page)), input) => page.take(input),
        };
        match outcome {
            AfterInput::Stay => {}
            AfterInput::Close => self.dialog = None,
            AfterInput::Then(command) => self.perform(command),
        }
    }
}

impl Dialog {
    pub(super) fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        canvas.clear_zones();
        match self {
            Self::Prompt(prompt) => prompt.draw(canvas, area),
            Self::Menu(menu) => menu.draw(canvas, area),
            Self::Editor(editor) => editor.draw(canvas, area),
            Self::Page(page) => page.draw(canvas, area),
        }
    }

    pub(super) fn keys(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Prompt(prompt) if prompt.picks() => {
                &[("Enter", "accept"), ("↑↓", "choose"), ("Tab", "complete"), ("Ctrl-U", "clear"), ("Esc", "cancel")]
            }
            Self::Prompt(_) => &[("Enter", "accept"), ("Ctrl-U", "clear"), ("Esc", "cancel")],
            Self::Menu(_) => &[("↑↓", "choose"), ("Enter", "accept"), ("Esc", "cancel")],
            Self::Editor(_) => &[("Ctrl-S", "solve"), ("Enter", "new line"), ("Esc", "close, keeping the text")],
            Self::Page(_) => &[("↑↓", "scroll"), ("Esc", "close")],
        }
    }
}

/// The width inside a dialog that would like to be `wanted` wide.
fn inner_width(area: Rect, wanted: u16) -> u16 {
    wanted.min(area.width.saturating_sub(4))
}

/// Draws a titled box in the middle of `area` and gives its inside.
fn frame(canvas: &mut Canvas, area: Rect, title: &str, width: u16, rows: usize) -> Rect {
    let height = (rows + 2).min(area.height.into()) as u16;
    let outer = area.centered(Constraint::Length(width + 4), Constraint::Length(height));
    canvas.widget(outer, Clear);
    canvas.widget(outer, Block::bordered().border_type(BorderType::Rounded).border_style(theme::ACCENT));
    canvas.text(outer.inner(Margin::new(1, 0)), &format!(" {title} "), theme::STRONG);
    outer.inner(Margin::new(2, 1))
}

fn type_into(input: &mut tui_input::Input, key: KeyEvent) {
    input.handle_event(&Event::Key(key));
}

/// The text before the cursor and the text from it on.
fn halves(input: &tui_input::Input) -> (&str, &str) {
    let value = input.value();
    value.split_at(value.char_indices().nth(input.cursor()).map_or(value.len(), |(at, _)| at))
}

/// Draws a line being typed, scrolled so that its cursor shows.
fn draw_input(canvas: &mut Canvas, mut line: Rect, input: &tui_input::Input, style: ratatui::style::Style) {
    let (before, after) = halves(input);
    let mut room = usize::from(line.width).saturating_sub(2);
    let fits = |&(_, letter): &(usize, char)| room.checked_sub(letter_width(letter)).map(|left| room = left).is_some();
    let from = before.char_indices().rev().take_while(fits).last().map_or(before.len(), |(at, _)| at);
    canvas.put(&mut line, &before[from..], style);
    let mut after = after.chars();
    let under = after.next().unwrap_or(' ');
    canvas.letter(line.cut_left(letter_width(under)), under, theme::SELECTED);
    canvas.text(line, &after.take(usize::from(line.width) + 1).collect::<String>(), style);
}
