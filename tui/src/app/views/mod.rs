//! Drawing a frame: the bars around the edge, and one of the five views between them.

mod bars;
mod cost;
mod detail;
mod equations;
mod features;
mod hits;
mod mask;
mod pages;
mod steps;
mod sweep;
mod track;

use proxima_workbench::{Blank, HitsPage, View, Workbench};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Color;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Cut};
use super::{App, commands, theme};

/// Where each list was scrolled to, and the sizes that the paging keys go by.
#[derive(Default)]
pub(super) struct Scroll {
    hits: usize,
    listing: usize,
    steps: usize,
    equations: usize,
    pub strings: usize,
    pub rules: usize,
    /// The first column of the Mask view's letters.
    letters: u64,
    pub page: usize,
    pub width: usize,
}

impl App {
    pub(super) fn draw(&mut self, buffer: &mut Buffer) {
        let screen = buffer.area;
        let (bench, scroll) = (&self.bench, &mut self.scroll);
        let canvas = &mut Canvas::new(buffer, &mut self.zones);
        let mut body = screen.inner(Margin::new(1, 0));
        bars::tabs(canvas, body.cut_top(1), bench);
        bars::query(canvas, body.cut_top(1), bench);
        bars::split_offer(canvas, &mut body, bench);
        let footer = body.cut_bottom(1);
        bars::status(canvas, &mut body, bench);
        let covered = Rect { x: screen.x, width: screen.width, ..body };
        body.cut_top(usize::from(body.height > 22));
        scroll.width = body.width.into();
        pages::bar(canvas, &mut body, bench);
        let blank = match bench.view() {
            View::Hits if bench.page() != HitsPage::Hits => {
                pages::draw(canvas, body, bench, scroll);
                None
            }
            View::Hits => bench.hits().map(|hits| hits::draw(canvas, body, &hits, scroll)).err(),
            View::Mask => bench.mask().map(|mask| mask::draw(canvas, body, &mask, scroll)).err(),
            View::Steps => bench.steps().map(|steps| steps::draw(canvas, body, steps, scroll)).err(),
            View::Equations => bench.equations().map(|system| equations::draw(canvas, body, &system, scroll)).err(),
            View::Cost if bench.shows_sweep() => {
                sweep::draw(canvas, body, bench);
                None
            }
            View::Cost => {
                cost::draw(canvas, body, bench);
                None
            }
        };
        if let Some(blank) = &blank {
            explain_blank(canvas, body, blank, bench);
        }
        if let Some(dialog) = &mut self.dialog {
            dialog.draw(canvas, covered);
        }
        bars::footer(canvas, footer, bench, self.dialog.as_ref(), blank.is_some());
        if !self.colour {
            buffer.content.iter_mut().for_each(|cell| (cell.fg, cell.bg) = (Color::Reset, Color::Reset));
        }
    }
}

fn explain_blank(canvas: &mut Canvas, mut area: Rect, blank: &Blank, bench: &Workbench) {
    area.cut_top(1);
    canvas.paragraph(&mut area, &blank.text, theme::PLAIN);
    if let Some((key, label, command)) = commands::offer(blank) {
        canvas.button(&mut area.cut_top(1), key, &label, theme::PLAIN, command);
    }
    area.cut_top(1);
    let records = bench.preview(usize::from(area.height).saturating_sub(1));
    if bench.view() == View::Hits && !records.is_empty() {
        canvas.heading(&mut area, "The text begins", "");
        let ids = records.iter().map(|(id, _)| id.width()).max().unwrap_or(0).min(30);
        for (id, letters) in records {
            let mut line = area.cut_top(1);
            canvas.text(line.cut_left(ids), &id, theme::ACCENT);
            line.cut_left(2);
            canvas.text(line, &letters, theme::QUIET);
        }
    }
}
