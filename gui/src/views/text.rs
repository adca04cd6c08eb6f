//! The Text view: a page of the records, on a grid of cells. The workbench scrolls it, in whole rows.

use std::ops::Range;

use egui::{Align2, Button, CursorIcon, Pos2, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2, vec2};
use proxima_workbench::{Action, Blank, Marking, TextAction, TextLetter, TextPage, TextRow, TextSize, View};

use crate::clipboard::Clip;
use crate::command::{Command, Desk};
use crate::theme::{self, Palette};
use crate::widgets::{self, ScrollBar};

const ROW: f32 = 19.0;
/// The height of the line above the text.
const HEADING: f32 = 30.0;

/// Chinese, Japanese, Korean and emoji come after U+2E80, and their glyphs need two cells.
pub fn size(columns: usize, rows: usize) -> TextSize {
    TextSize { columns, rows, cells: |letter| 1 + usize::from(letter >= '\u{2e80}' && letter != '\u{fffd}') }
}

#[derive(Clone, Copy)]
struct Grid {
    area: Rect,
    cell: Vec2,
}

impl Grid {
    fn new(ui: &Ui, area: Rect) -> Self {
        // The advance of a glyph in a row is what counts, with whatever rounding the layout does.
        let sample = ui.painter().layout_no_wrap("m".repeat(200), theme::MONO, Palette::of(ui).ink);
        Self { area, cell: vec2(sample.size().x / 200.0, ROW) }
    }

    fn size(self) -> TextSize {
        let cells = self.area.size() / self.cell;
        size(cells.x as usize, cells.y as usize)
    }

    fn rect(self, row: usize, columns: Range<usize>) -> Rect {
        let corner = self.area.min + self.cell * vec2(columns.start as f32, row as f32);
        Rect::from_min_size(corner, self.cell * vec2(columns.len() as f32, 1.0))
    }

    /// The rectangle of neighbouring letters.
    fn around(self, row: usize, letters: &[TextLetter]) -> Rect {
        self.rect(row, letters[0].column..letters[0].column + letters.iter().map(|it| it.cells).sum::<usize>())
    }

    fn point(self, at: Pos2) -> TextAction {
        let cell = (at - self.area.min) / self.cell;
        TextAction::Point { row: cell.y.floor() as i64, column: cell.x as usize }
    }
}

pub fn show(ui: &mut Ui, desk: &mut Desk) -> Result<(), Blank> {
    let area = ui.available_rect_before_wrap() - theme::MARGIN;
    let area = area.with_min_y(area.top() + HEADING);
    let grid = Grid::new(ui, area.with_max_x(area.right() - ScrollBar::WIDTH));
    let page = desk.bench.text_page(grid.size())?;
    if page.is_resized {
        desk.send(Command::FitText(grid.size().columns, grid.size().rows));
    }
    super::rest(ui, |ui| {
        heading(ui, desk, &page);
        let response = ui.interact(grid.area, ui.scope_id().with("text"), Sense::CLICK | Sense::DRAG);
        widgets::describe(&response, Role::Document, || "The text".to_owned());
        paint(ui, grid, &page);
        if let Some((row, cells)) = page.cursor.clone() {
            ui.painter().rect_stroke(grid.rect(row, cells), 1, (1.5, Palette::of(ui).ink), StrokeKind::Middle);
        }
        let [top, last_top, count] = page.scrolled;
        let bar = ScrollBar { id: response.id, top, last_top, count };
        let dragged_to = bar.show(ui, area.with_min_x(grid.area.right()));
        let actions = pointer(ui, grid, &response.on_hover_cursor(CursorIcon::Text));
        actions.into_iter().chain(dragged_to.map(TextAction::ScrollTo)).for_each(|it| desk.act(Action::Text(it)));
    });
    Ok(())
}

/// A page to look at while there are no hits. A click leads to the Text view.
pub fn glimpse(ui: &mut Ui, desk: &mut Desk) {
    let area = ui.available_rect_before_wrap();
    let grid = Grid::new(ui, area.with_min_y(area.top() + HEADING));
    let Ok(page) = desk.bench.text_page(grid.size()) else { return };
    widgets::heading(ui, "The text", "click to read it, or to take a pattern from it", |_| {});
    paint(ui, grid, &page);
    let response = ui.interact(grid.area, ui.scope_id().with("glimpse"), Sense::CLICK);
    widgets::describe(&response, Role::Link, || "Read the text".to_owned());
    if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
        desk.act(Action::Show(View::Text));
    }
}

fn heading(ui: &mut Ui, desk: &mut Desk, page: &TextPage) {
    let caption: Vec<&str> = [&*page.remark, &*page.name].into_iter().filter(|part| !part.is_empty()).collect();
    widgets::heading(ui, &page.title, &widgets::legible(&caption.join(" · ")), |ui| {
        let (selecting, has_hits) = (desk.bench.is_selecting(), desk.bench.hits().is_ok());
        for (symbol, name, forward) in [("▸", "Next hit", true), ("◂", "Previous hit", false)] {
            if ui.add_enabled(has_hits, Button::new(symbol)).accessible_name(name).on_hover_text(name).clicked() {
                desk.act(Action::JumpToEdit { forward });
            }
        }
        ui.weak("Hit");
        let search = Command::Act(Action::Text(TextAction::SearchSelection));
        for (label, command) in [("Copy", Command::Copy(Clip::Selection)), ("Search for the selection", search)] {
            let button = ui.add_enabled(selecting, Button::new(label));
            if button.on_disabled_hover_text("Drag over the text, or hold Shift and use the arrows").clicked() {
                desk.send(command);
            }
        }
    });
}

/// A press puts the cursor, and a drag or a press with Shift selects.
fn pointer(ui: &Ui, grid: Grid, response: &Response) -> Vec<TextAction> {
    let mut actions = Vec::new();
    if let Some(at) = response.interact_pointer_pos() {
        let (pressed, shift, origin) =
            ui.input(|input| (input.pointer.any_pressed(), input.modifiers.shift, input.pointer.press_origin()));
        if pressed {
            actions.extend([TextAction::Select(shift), grid.point(origin.unwrap_or(at))]);
        } else if response.dragged() && (response.drag_delta() != Vec2::ZERO || !grid.area.contains(at)) {
            actions.extend([TextAction::Select(true), grid.point(at)]);
        }
    }
    if response.contains_pointer() {
        let wheel = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
        let by = widgets::whole_steps(ui, response.id, f64::from(-wheel / ROW));
        actions.extend((by != 0).then_some(TextAction::Scroll(by)));
    }
    actions
}

fn paint(ui: &Ui, grid: Grid, page: &TextPage) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(grid.area));
    let colour = |marking| if marking == Marking::SelectedHit { palette.lit } else { palette.accent };
    for (index, row) in page.rows.iter().enumerate() {
        let margin = grid.rect(index, 0..page.margin - 2);
        let (label, marking, letters) = match row {
            TextRow::Letters { label, marking, letters } => (label, *marking, letters),
            TextRow::Heading(name, size) => {
                let name: String = widgets::legible(name).chars().take(grid.size().columns).collect();
                let name =
                    painter.text(margin.left_center(), Align2::LEFT_CENTER, name, theme::bold(13.0), palette.ink);
                painter.text(
                    name.right_center() + vec2(8.0, 0.0),
                    Align2::LEFT_CENTER,
                    size,
                    theme::BODY,
                    palette.quiet,
                );
                continue;
            }
        };
        painter.text(margin.right_center(), Align2::RIGHT_CENTER, label, theme::MONO, palette.quiet);
        let symbol = grid.rect(index, page.margin - 2..page.margin).center();
        painter.text(symbol, Align2::CENTER_CENTER, marking.symbol(), theme::MONO, colour(marking));
        for run in letters.chunk_by(|a, b| (a.marking, a.is_selected) == (b.marking, b.is_selected)) {
            let (rect, marking) = (grid.around(index, run), run[0].marking);
            if run[0].is_selected {
                painter.rect_filled(rect, 0, palette.tint(palette.accent, 0.4));
            } else if marking != Marking::Plain {
                painter.rect_filled(rect, 0, palette.tint(colour(marking), 0.2));
            }
            if marking != Marking::Plain {
                let thickness = if marking == Marking::SelectedHit { 3.0 } else { 1.0 };
                painter.rect_filled(rect.with_min_y(rect.bottom() - thickness), 0, colour(marking));
            }
        }
        // Other glyphs may come from fonts of other widths, so each is put in its own cells.
        let is_plain = |it: &TextLetter| matches!(it.letter, ' '..='~');
        for run in letters.chunk_by(|a, b| is_plain(a) && is_plain(b)) {
            let text = widgets::legible(&String::from_iter(run.iter().map(|it| it.letter)));
            let anchor = if is_plain(&run[0]) { Align2::LEFT_CENTER } else { Align2::CENTER_CENTER };
            painter.text(anchor.pos_in_rect(&grid.around(index, run)), anchor, text, theme::MONO, palette.ink);
        }
    }
}
