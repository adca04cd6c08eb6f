//! The Steps view: what the analysis found in the pattern, and the tree of one window's run.

use egui::{Align2, Panel, Rangef, Rect, Role, ScrollArea, Sense, Ui, pos2, vec2};
use proxima_engine::report::grouped;
use proxima_workbench::{Action, Steps, Term};

use super::GUTTER;
use crate::command::Desk;
use crate::theme::{self, Palette};
use crate::widgets::{self, Axis, Facing, Legend, pane};

const INDENT: f32 = 20.0;
/// The widths of the columns right of the bars.
const COUNT: f32 = 96.0;
const FIDELITY: f32 = 86.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, steps: &Steps) {
    Panel::top("structure").frame(pane(ui)).show(ui, |ui| structure(ui, steps));
    super::rest(ui, |ui| {
        widgets::heading(ui, "Steps", &steps.caption, |ui| {
            ui.add_space(FIDELITY + 12.0);
            ui.weak("queries");
        });
        let id = ui.scope_id().with("followed");
        let has_moved =
            ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), steps.selected)) != steps.selected;
        let bars = egui::scroll_area::ScrollBarVisibility::AlwaysVisible;
        ScrollArea::vertical().auto_shrink(false).scroll_bar_visibility(bars).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for index in 0..steps.rows.len() {
                let response = row(ui, steps, index);
                if has_moved && index == steps.selected {
                    response.scroll_to_me(None);
                }
                if response.clicked() {
                    desk.act(Action::SelectStep(index));
                }
            }
        });
    });
}

fn structure(ui: &mut Ui, steps: &Steps) {
    widgets::heading(ui, "Pattern", &widgets::legible(&steps.structure), |_| {});
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 58.0), Sense::hover());
    let (palette, painter) = (Palette::of(ui), ui.painter());
    let axis = Axis::new(steps.pattern, Rangef::new(area.left() + GUTTER, area.right()));
    let height = Rangef::new(area.top() + 12.0, area.top() + 34.0);
    widgets::gutter_label(ui, pos2(area.left(), height.center()), "P");
    painter.hline(axis.across, height.center(), (4.0, palette.line));
    axis.ruler(ui, axis.across, height.max + 5.0, Facing::Down, &steps.pattern.ticks(1, axis.most_ticks()));
    for (index, piece) in steps.pieces.iter().enumerate() {
        let across = axis.span(piece);
        let rect = Rect::from_x_y_ranges(across.min..=(across.max - 1.0).max(across.min + 1.0), height);
        painter.rect_filled(rect, 2, palette.tint(palette.series(index), 0.45));
        if steps.pieces.len() > 1 && rect.width() > 8.0 * (index + 1).ilog10() as f32 + 12.0 {
            painter.text(rect.center(), Align2::CENTER_CENTER, index + 1, theme::SMALL, palette.ink);
        }
    }
    let mut crossed = f32::NEG_INFINITY;
    for x in steps.flaws.iter().map(|&flaw| axis.centre(flaw)) {
        painter.vline(x, height, (2.0, palette.edit));
        if x >= crossed + 8.0 {
            widgets::cross(ui, pos2(x, height.min - 6.0));
            crossed = x;
        }
    }
    let pointed = response.hover_pos().filter(|it| axis.across.contains(it.x)).map(|it| axis.position(it.x));
    if let Some(piece) = pointed.and_then(|at| steps.pieces.iter().find(|piece| piece.contains(&at))) {
        response.on_hover_text_at_pointer(format!("P[{}-{}]", grouped(piece.start + 1), grouped(piece.end)));
    }
    ui.horizontal(|ui| {
        if !steps.flaws.is_empty() {
            ui.scope(|ui| Legend::show(ui, [(Legend::Cross, "flaw")]));
        }
        ui.add(egui::Label::new(egui::RichText::new(&steps.about_structure).weak()).wrap());
    });
}

fn row(ui: &mut Ui, steps: &Steps, index: usize) -> egui::Response {
    let (palette, step, width) = (Palette::of(ui), &steps.rows[index], ui.available_width());
    let (indent, bars) = (12.0 + INDENT * step.depth as f32, width * 0.2);
    let room = (width - indent - bars - COUNT - FIDELITY - 16.0).max(60.0);
    let sentence = ui.painter().layout(widgets::legible(&step.sentence), theme::BODY, palette.quiet, room);
    let (rect, response) = ui.allocate_exact_size(vec2(width, 27.0 + sentence.size().y), Sense::CLICK);
    widgets::describe(&response, Role::TreeItem, || format!("{}: {} queries", step.title, grouped(step.queries)));
    let (painter, line) = (ui.painter(), rect.top() + 13.0);
    if index == steps.selected || response.hovered() {
        let fill = if index == steps.selected { palette.tint(palette.selection, 0.5) } else { palette.chrome };
        painter.rect_filled(rect, 3, fill);
    }
    for level in 1..=step.depth {
        let x = rect.left() + INDENT * level as f32 - 3.0;
        let goes_on = steps.goes_on(index, level);
        if goes_on || level == step.depth {
            painter.vline(x, rect.top()..=if goes_on { rect.bottom() } else { line }, palette.rule());
        }
        if level == step.depth {
            painter.hline(x..=x + 10.0, line, palette.rule());
        }
    }
    let font = if step.depth == 0 { theme::bold(13.0) } else { theme::BODY };
    painter.text(pos2(rect.left() + indent, line), Align2::LEFT_CENTER, step.title, font, palette.ink);
    painter.galley(pos2(rect.left() + indent, line + 9.0), sentence, palette.quiet);

    let (right, most) = (rect.right() - FIDELITY, steps.rows.iter().map(|row| row.queries).max().unwrap_or(0));
    let rail = Rect::from_x_y_ranges(right - COUNT - bars..=right - COUNT, Rangef::point(line).expand(5.0));
    painter.vline(rail.left(), rect.y_range(), palette.rule());
    if step.queries > 0 {
        let length = (bars * step.queries as f32 / most as f32).max(2.0);
        let fill = palette.tint(palette.accent, if step.depth == 0 { 0.9 } else { 0.45 });
        painter.rect_filled(rail.with_max_x(rail.left() + length), 1, fill);
    }
    let colour = if step.queries > 0 { palette.ink } else { palette.quiet };
    painter.text(pos2(right, line), Align2::RIGHT_CENTER, grouped(step.queries), theme::MONO, colour);
    let (word, meaning) = step.fidelity();
    let tag = Rect::from_x_y_ranges(right + 14.0..=rect.right() - 6.0, Rangef::point(line).expand(9.0));
    let colour = if step.modelled { palette.series(2) } else { palette.quiet };
    painter.rect_filled(tag, 9, palette.tint(colour, 0.14));
    painter.text(tag.center(), Align2::CENTER_CENTER, word, theme::SMALL, colour);
    ui.interact(tag, response.id.with("fidelity"), Sense::hover()).on_hover_text(meaning);
    let terms = Vec::from_iter(step.terms().into_iter().map(Term::line));
    if terms.is_empty() { response } else { response.on_hover_text_at_pointer(terms.join("\n\n")) }
}
