//! The app on a buffer: keys in, text out.

mod daily;
mod features;
mod keys;
mod pages;
mod screens;
mod text;

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proxima_workbench::{Action, Demo, Workbench};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::App;

impl App {
    fn on(demo: Demo) -> Self {
        let mut app = Self::new(Workbench::new(|| {}).with_controls(super::keys::locate), true);
        app.bench.act(Action::Demo(demo));
        app.send(Event::FocusGained);
        app
    }

    /// Handles an event, lets the work that it starts end, and draws, as the real loop would.
    fn send(&mut self, event: Event) {
        self.handle(event);
        assert!(self.bench.wait(Duration::from_secs(120)));
        self.buffer(80, 24);
    }

    /// Types characters. `⏎`, `⎋`, `⇥`, `⌫` and the arrows are those keys, and `^` holds Control for the next.
    fn keys(&mut self, keys: &str) -> String {
        let mut modifiers = KeyModifiers::NONE;
        for key in keys.chars() {
            let code = match key {
                '^' => {
                    modifiers = KeyModifiers::CONTROL;
                    continue;
                }
                '⏎' => KeyCode::Enter,
                '⎋' => KeyCode::Esc,
                '⇥' => KeyCode::Tab,
                '⌫' => KeyCode::Backspace,
                '↑' => KeyCode::Up,
                '↓' => KeyCode::Down,
                '←' => KeyCode::Left,
                '→' => KeyCode::Right,
                key => KeyCode::Char(key),
            };
            self.send(Event::Key(KeyEvent::new(code, std::mem::replace(&mut modifiers, KeyModifiers::NONE))));
        }
        self.screen(80, 24)
    }

    fn paste(&mut self, text: impl Into<String>) {
        self.send(Event::Paste(text.into()));
    }

    fn mouse_at(&mut self, kind: MouseEventKind, column: u16, row: u16) -> String {
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self.screen(80, 24)
    }

    /// Clicks on the first place where the screen shows `text`.
    fn click(&mut self, text: &str) -> String {
        let screen = self.screen(80, 24);
        let found = screen.lines().enumerate().find_map(|(row, line)| Some((line.split_once(text)?.0.width(), row)));
        let (column, row) = found.unwrap_or_else(|| panic!("no {text:?} in\n{screen}"));
        self.mouse_at(MouseEventKind::Down(MouseButton::Left), column as u16, row as u16)
    }

    fn buffer(&mut self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.draw(&mut buffer);
        buffer
    }

    fn screen(&mut self, width: u16, height: u16) -> String {
        let buffer = self.buffer(width, height);
        let line = |cells: &[ratatui::buffer::Cell]| {
            let mut line = String::new();
            // The cell after a wide character is covered by it.
            while let Some(cell) = cells.get(line.width()) {
                line += if cell.symbol().width() == 0 { "?" } else { cell.symbol() };
            }
            line.trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(width.into()).map(line).collect()
    }
}

#[track_caller]
fn shows(screen: String, texts: &[&str]) {
    for text in texts {
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
    }
}
