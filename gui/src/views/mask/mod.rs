//! The Mask view: the claim, the whole window with the ribbons of S, and the letters around the chosen one.

mod letters;
mod overview;
mod ribbons;

use egui::{Button, Label, Panel, Response, RichText, Ui};
use proxima_engine::Side;
use proxima_workbench::{Action, Cell, Mask, MaskKind, Viewport};

use crate::command::Desk;
use crate::theme::Palette;
use crate::widgets::{self, Strip, pane};

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];

/// A string and a column.
type Cursor = (Side, u64);

/// The letter under the pointer. Both figures light its component, so each learns of it a frame after the other.
#[derive(Clone, Copy, Default, PartialEq)]
struct Pointer {
    shown: Option<Cursor>,
    found: Option<Cursor>,
}

impl Pointer {
    /// The letter whose component is lit.
    fn letter(self, mask: &Mask) -> Cursor {
        self.shown.unwrap_or(mask.cursor())
    }

    fn cells(self, mask: &Mask, side: Side, viewport: Viewport, count: usize) -> Vec<Cell> {
        let mut cells = mask.cells(side, viewport, count);
        self.shown.into_iter().for_each(|letter| mask.light(side, &mut cells, letter));
        cells
    }

    /// Looks for the pointer on a string, chooses on a click, and frames the letters that are chosen or pointed at.
    fn track(&mut self, ui: &Ui, desk: &mut Desk, mask: &Mask, response: &Response, on: (Side, &Strip, &[Cell])) {
        let (side, strip, cells) = on;
        let over = response.hover_pos().filter(|it| strip.height.expand(9.0).contains(it.y) && !response.dragged());
        if let Some(cell) = over.filter(|it| strip.axis.across.contains(it.x)).and_then(|it| strip.cell_at(cells, it.x))
        {
            self.found = Some((side, mask.notable(side, cell.columns.clone())));
            if response.clicked() {
                desk.act(Action::Choose(side, cell.columns.clone()));
            }
        }
        if let (true, (_, column)) = (self.letter(mask).0 == side, self.letter(mask)) {
            strip.outline(ui, column, Palette::of(ui).lit);
        }
    }
}

pub fn show(ui: &mut Ui, desk: &mut Desk, mask: &Mask) {
    let id = ui.scope_id().with("pointer");
    let mut pointer = Pointer { shown: ui.data(|data| data.get_temp(id)).flatten(), found: None };
    let most = (ui.available_height() - 320.0).max(180.0);
    let lower =
        Panel::bottom("letters").default_size(202.0_f32.max(0.3 * ui.available_height())).size_range(180.0..=most);
    lower.resizable(true).frame(pane(ui)).show(ui, |ui| {
        ui.take_available_space();
        letters::show(ui, desk, mask, &mut pointer);
    });
    super::rest(ui, |ui| {
        claim(ui, desk, mask);
        controls(ui, desk, mask);
        overview::show(ui, desk, mask, &mut pointer);
    });
    if pointer.found != pointer.shown {
        ui.data_mut(|data| data.insert_temp(id, pointer.found));
        ui.request_repaint();
    }
}

fn claim(ui: &mut Ui, desk: &mut Desk, mask: &Mask) {
    let headline = |ui: &mut Ui| drop(ui.add(Label::new(RichText::new(mask.headline()).heading()).wrap()));
    let offer = |ui: &mut Ui| mask.offer().into_iter().for_each(|demo| super::offer(ui, desk, demo));
    egui::Sides::new().shrink_left().height(20.0).show(ui, headline, offer);
    ui.add_space(-3.0);
    let check = mask.check();
    widgets::say(ui, check.tone, &check.text);
}

fn controls(ui: &mut Ui, desk: &mut Desk, mask: &Mask) {
    let members = |ui: &mut Ui| {
        let count = widgets::stepper(ui, "Members of S", mask.members_shown(), mask.members().len());
        ui.add(Label::new(RichText::new(mask.about_members()).weak()).truncate());
        count
    };
    let (count, ()) = egui::Sides::new().shrink_left().show(ui, members, |ui| {
        widgets::zoom_buttons(ui, desk);
        let kinds = MaskKind::ALL.map(|kind| (kind, kind.label(), kind.about()));
        if let Some(kind) = mask.kind().and_then(|shown| widgets::segments(ui, &kinds, shown)) {
            desk.act(Action::ShowMask(kind));
        }
    });
    count.into_iter().for_each(|count| desk.act(Action::UseMembers(count)));
}

/// For a layout that runs from right to left.
fn jump_buttons(ui: &mut Ui, desk: &mut Desk, mask: &Mask) {
    ui.spacing_mut().item_spacing.x = 2.0;
    for (symbol, name, forward) in [("▸", "Next needed letter", true), ("◂", "Previous needed letter", false)] {
        if ui.add_enabled(mask.kept().0 > 0, Button::new(symbol)).accessible_name(name).clicked() {
            desk.act(Action::JumpToEdit { forward });
        }
    }
    ui.add_space(6.0);
    ui.weak("Needed letter");
}
