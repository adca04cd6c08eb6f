//! Sentences, headings and letters from files.

use egui::text::LayoutJob;
use egui::{Align2, Color32, Label, Painter, Pos2, Rect, Response, RichText, Role, Stroke, TextFormat, Ui, WidgetInfo};
use proxima_engine::report::escape_char;
use proxima_workbench::{Excerpt, Tone};

use crate::theme::{self, Palette};

/// A message that wraps, with a symbol for its tone.
pub fn say(ui: &mut Ui, tone: Tone, text: &str) {
    let palette = Palette::of(ui);
    let (symbol, colour) = match tone {
        Tone::Plain => ("", palette.ink),
        Tone::Good => ("✓ ", palette.good),
        Tone::Bad => ("✗ ", palette.edit),
    };
    ui.add(Label::new(RichText::new(format!("{symbol}{text}")).color(colour)).wrap());
}

/// The title of a part of a view, and a caption that is cut to the room left by the `controls` at the right.
pub fn heading(ui: &mut Ui, title: &str, caption: &str, controls: impl FnOnce(&mut Ui)) {
    let words = |ui: &mut Ui| {
        ui.add(Label::new(RichText::new(title).font(theme::bold(13.0))).truncate());
        ui.add(Label::new(RichText::new(caption).weak()).truncate());
    };
    egui::Sides::new().shrink_left().show(ui, words, controls);
}

/// Names something that is painted, for screen readers.
pub fn describe(response: &Response, role: Role, name: impl Fn() -> String) {
    response.widget_info(|| WidgetInfo::labeled(role, true, name()));
}

/// The name of a row of a figure, in the margin at its left.
pub fn gutter_label(ui: &Ui, at: Pos2, name: &str) {
    ui.painter().text(at, Align2::LEFT_CENTER, name, theme::bold(13.0), Palette::of(ui).ink);
}

/// The bundled fonts lack the pictures that stand for control characters in a terminal.
fn stand_in(letter: char) -> char {
    match escape_char(letter) {
        '␉' => '⇥',
        '␊' => '↵',
        '␀'..='␡' => char::REPLACEMENT_CHARACTER,
        letter => letter,
    }
}

/// Text from a file, with something visible for each control character.
pub fn legible(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// One letter in the middle of its cell.
pub fn letter(painter: &Painter, cell: Rect, letter: char, colour: Color32) {
    painter.text(cell.center(), Align2::CENTER_CENTER, stand_in(letter), theme::LETTERS, colour);
}

/// A hit, highlighted between at most `before` letters and as many as fit in `area`. Only those are laid out.
pub fn excerpt(ui: &Ui, area: Rect, text: &Excerpt, before: usize, around: Color32) {
    let palette = Palette::of(ui);
    let mut room = (area.width() / ui.fonts_mut(|fonts| fonts.glyph_width(&theme::MONO, 'm'))).max(0.0) as usize;
    let (has, hit) = (text.before.chars().count(), text.hit.chars().count());
    // The start of the line gives way when the hit would not fit.
    let shown = has.min(before).min(room.saturating_sub(hit + 4).max(room / 8));
    let start: String = match has - shown {
        0 => text.before.clone(),
        cut => ['…'].into_iter().chain(text.before.chars().skip(cut + 1)).collect(),
    };
    let plain = TextFormat::simple(theme::MONO, around);
    let (background, underline) = (palette.tint(palette.accent, 0.16), Stroke::new(1.0, palette.accent));
    let marked = TextFormat { background, underline, ..TextFormat::simple(theme::MONO, palette.ink) };
    let mut job = LayoutJob::default();
    for (part, format) in [(&start, plain.clone()), (&text.hit, marked), (&text.after, plain)] {
        let part: String = part.chars().take(room).map(stand_in).collect();
        room -= part.chars().count();
        job.append(&part, 0.0, format);
    }
    let galley = ui.painter().layout_job(job);
    let at = Align2::LEFT_CENTER.anchor_size(area.left_center(), galley.size()).min;
    ui.painter_at(area).galley(at, galley, around);
}
