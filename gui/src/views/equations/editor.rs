//! An editor for a system of equations, which is solved as it is typed. Each error is shown at its line.

use egui::text::LayoutJob;
use egui::{Align2, Frame, Margin, Rangef, Rect, ScrollArea, Shape, TextBuffer, TextEdit, TextFormat, Ui, pos2, vec2};
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Tone};

use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets;

/// A longer text would take more than a frame to parse and lay out after each key.
const LONGEST_EDITED: usize = 40_000;
const GUTTER: i8 = 38;
const MOST_ERRORS: usize = 4;
const SYNTAX: &str = "S 13 declares a string. S[0..4) = S[7..11) and S[6] = S[0] equate pieces, counted from 0.";

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    let (bench, palette) = (desk.bench, Palette::of(ui));
    let (text, errors) = (bench.system_text(), bench.system_errors());
    if text.len() > LONGEST_EDITED {
        ui.weak("This system is too long to edit here.");
        if ui.button("Start an empty one").clicked() {
            desk.act(Action::SetSystem(String::new()));
        }
        return bench.equations().iter().for_each(|system| super::equations(ui, desk, system));
    }
    egui::Panel::bottom("errors").frame(Frame::new()).show_separator_line(false).show(ui, |ui| {
        ui.add_space(6.0);
        for (line, reason) in errors.iter().take(MOST_ERRORS) {
            widgets::say(ui, Tone::Bad, &format!("Line {}: {reason}", grouped(*line)));
        }
        ui.weak(SYNTAX);
    });
    let margin = Margin { left: GUTTER, ..Margin::same(2) };
    Frame::new().stroke(palette.rule()).corner_radius(4).inner_margin(margin).show(ui, |ui| {
        // The numbers are painted outside the scrolled text, so they stay when it moves sideways.
        let (area, behind) = (ui.available_rect_before_wrap(), ui.painter().add(Shape::Noop));
        let area = area.with_min_x(area.left() - f32::from(GUTTER - 2));
        let (painter, mut bands) = (ui.painter_at(area), Vec::new());
        for (line, height) in (1..).zip(lines(ui, desk)).filter(|(_, height)| height.intersects(area.y_range())) {
            let (mut label, mut colour) = (line.to_string(), palette.quiet);
            if errors.iter().any(|error| error.0 == line) {
                let band = Rect::from_x_y_ranges(area.x_range(), height);
                bands.push(Shape::rect_filled(band, 0, palette.tint(palette.edit, 0.16)));
                (label, colour) = (format!("✗{line}"), palette.edit);
            }
            let at = pos2(area.left() + f32::from(GUTTER - 6), height.center());
            painter.text(at, Align2::RIGHT_CENTER, label, theme::SMALL, colour);
        }
        painter.set(behind, bands);
    });
}

/// Draws the text, and gives the height of each of its lines on screen.
fn lines(ui: &mut Ui, desk: &mut Desk) -> Vec<Rangef> {
    let (palette, size) = (Palette::of(ui), ui.available_size() - vec2(0.0, 16.0));
    let mut text = desk.bench.system_text().to_owned();
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _| ui.painter().layout_job(highlighted(palette, text.as_str()));
    let editor = TextEdit::multiline(&mut text).font(theme::MONO).frame(Frame::new().inner_margin(4));
    let editor = editor.layouter(&mut layouter).desired_width(f32::INFINITY).min_size(size);
    let output = ScrollArea::both().auto_shrink(false).show(ui, |ui| editor.show(ui)).inner;
    if output.response.response.accessible_name("Your system").changed() {
        desk.act(Action::SetSystem(text));
    }
    output.galley.rows.iter().map(|row| row.rect().translate(output.galley_pos.to_vec2()).y_range()).collect()
}

/// Comments are faint, and lines never wrap, so that a row on screen is a line of the text.
fn highlighted(palette: &Palette, text: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    for line in text.split_inclusive('\n').chain(text.is_empty().then_some("")) {
        let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
        for (part, colour) in [(code, palette.ink), (comment, palette.quiet)] {
            job.append(part, 0.0, TextFormat { line_height: Some(19.0), ..TextFormat::simple(theme::MONO, colour) });
        }
    }
    job
}
