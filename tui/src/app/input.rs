//! Keys, pastes and the mouse.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proxima_workbench::{Action, Field, TextAction, View};
use ratatui::layout::Position;

use super::canvas::Target;
use super::commands::{Command, Stride};
use super::dialogs::Input;
use super::{App, keys};

impl App {
    pub(super) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Paste(text) => {
                if self.dialog.is_none() {
                    let system = self.bench.view() == View::Equations;
                    self.perform(if system { Command::Edit } else { Command::Ask(Field::Pattern) });
                }
                // Terminals send the line breaks of a paste as carriage returns.
                self.tell_dialog(Input::Paste(text.replace("\r\n", "\n").replace('\r', "\n")));
            }
            Event::Mouse(mouse) => self.mouse(mouse),
            _ => {}
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        if control && key.code == KeyCode::Char('c') {
            self.interrupted = true;
        } else if self.bench.question().is_some() {
            match key.code {
                KeyCode::Char('y' | 'Y') => self.bench.act(Action::Overwrite(true)),
                KeyCode::Char('n' | 'N') | KeyCode::Esc | KeyCode::Enter => self.bench.act(Action::Overwrite(false)),
                _ => {}
            }
        } else if self.dialog.is_some() {
            self.tell_dialog(Input::Key(key));
        } else {
            let code = match key.code {
                KeyCode::Left if !key.modifiers.is_empty() => KeyCode::Char('H'),
                KeyCode::Right if !key.modifiers.is_empty() => KeyCode::Char('L'),
                KeyCode::Char('d' | 'f') if control => KeyCode::PageDown,
                KeyCode::Char('u' | 'b') if control => KeyCode::PageUp,
                KeyCode::Char(_) if control => return,
                code => code,
            };
            self.bench.act(Action::Dismiss);
            if let Some(command) = keys::command(&self.bench, code) {
                self.perform(command);
            }
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let zone = self.zones.iter().rfind(|zone| zone.area.contains(at));
        let position = zone.and_then(|zone| match zone.target {
            Target::Track(viewport, _) => viewport.cells(zone.area.width.into()).nth((at.x - zone.area.x).into()),
            _ => None,
        });
        let target = zone.map(|zone| zone.target.clone());
        let inside = zone.map_or(at, |zone| Position::new(at.x - zone.area.x, at.y - zone.area.y));
        let wheel = if mouse.kind == MouseEventKind::ScrollUp { -1 } else { 1 };
        match (mouse.kind, target, position) {
            (MouseEventKind::Down(MouseButton::Left), Some(Target::Button(command)), _) => {
                self.bench.act(Action::Dismiss);
                self.perform(command);
            }
            (MouseEventKind::Down(MouseButton::Left), Some(Target::Entry(index)), _) => {
                self.tell_dialog(Input::Click(index))
            }
            (MouseEventKind::Down(_) | MouseEventKind::Drag(_), Some(Target::Track(_, side)), Some(cell)) => {
                self.bench.act(match side {
                    Some(side) => Action::Choose(side, cell),
                    None => Action::SelectNear(cell.start.midpoint(cell.end)),
                });
            }
            (
                MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left),
                Some(Target::Text),
                _,
            ) => {
                self.bench.act(Action::Text(TextAction::Select(matches!(mouse.kind, MouseEventKind::Drag(_)))));
                self.bench.act(Action::Text(TextAction::Point { row: inside.y.into(), column: inside.x.into() }));
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, Some(Target::Text), _) => {
                self.bench.act(Action::Text(TextAction::Scroll((3 * wheel).into())));
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, Some(Target::Lines), _) => {
                self.bench.act(Action::ScrollLines(wheel.into()));
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, Some(Target::Track(..)), cell) => {
                self.bench.act(Action::Zoom { factor: 2_f64.powi(-wheel), anchor: cell.map(|cell| cell.start) });
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, ..) if self.dialog.is_some() => {
                self.tell_dialog(Input::Key(if wheel < 0 { KeyCode::Up } else { KeyCode::Down }.into()));
            }
            (MouseEventKind::ScrollUp | MouseEventKind::ScrollDown, ..) => {
                let along = if self.bench.view() == View::Mask { Command::Horizontal } else { Command::Vertical };
                self.perform(along(wheel.into(), Stride::One));
            }
            _ => {}
        }
    }
}
