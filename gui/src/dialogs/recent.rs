//! The recent files and patterns, and the controls of what is remembered.

use egui::{Button, Key, Modifiers, RichText, TextWrapMode, Ui, vec2};
use proxima_workbench::{Action, FORGET, REMEMBER, Workbench};

use super::buttons;

pub(super) const TITLE: &str = "Recent files and patterns";

#[derive(Default)]
pub struct RecentDialog {
    chosen: usize,
}

impl RecentDialog {
    /// Says whether the dialog is over.
    pub(super) fn show(&mut self, ui: &mut Ui, bench: &mut Workbench) -> bool {
        let recent = bench.recent();
        let is_free = ui.memory(|memory| memory.focused().is_none());
        let pressed = |key| is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        self.chosen = self.chosen.saturating_add_signed(step).min(recent.len().saturating_sub(1));
        let mut taken = recent.get(self.chosen).filter(|_| pressed(Key::Enter));
        if recent.is_empty() {
            ui.weak("Nothing is recent yet.");
        }
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, entry) in recent.iter().enumerate() {
                if index > 0 && recent[index - 1].is_text() != entry.is_text() {
                    ui.separator();
                }
                let row = Button::selectable(index == self.chosen, entry.label())
                    .right_text(RichText::new(entry.remark()).weak())
                    .wrap_mode(TextWrapMode::Truncate)
                    .min_size(vec2(ui.available_width(), 22.0));
                if ui.add(row).accessible_name(entry.label()).clicked() {
                    taken = Some(entry);
                }
            }
        });
        ui.separator();
        let mut remembers = bench.remembers();
        if ui.checkbox(&mut remembers, REMEMBER).on_hover_text("Off also erases what is stored").clicked() {
            bench.act(Action::Remember(remembers));
        }
        let clicked = buttons(ui, &["Close", FORGET]);
        let action = if clicked == Some(1) { Some(Action::Forget) } else { taken.cloned().map(Action::Recall) };
        let is_over = action.is_some() || clicked.is_some();
        action.into_iter().for_each(|action| bench.act(action));
        is_over
    }
}
