//! Drawing a frame: the bars around the edge, and one of the views between them.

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
mod text;
mod track;

use proxima_workbench::{Action, Blank, HitsPage, View, Workbench};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Color;

use super::canvas::{Canvas, Cut, Target};
use super::commands::Command;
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
        let mut body = screen.inner(Margin::new(1, 0));
        self.bench.fit_track(body.width.into());
        let (bench, scroll) = (&self.bench, &mut self.scroll);
        let canvas = &mut Canvas::new(buffer, &mut self.zones);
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
            View::Text => text::draw(canvas, body, bench).err(),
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
        // In every view, since keys for the text may arrive before it is next drawn. Its heading takes a row.
        body.cut_top(1);
        self.bench.fit_text(text::size(body));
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
    let mut heading = area.cut_top(1);
    if let (View::Hits, Ok(page)) = (bench.view(), bench.text_page(text::size(area))) {
        canvas.heading(&mut heading, "The text", "key 6 to read it, or to take a pattern from it");
        canvas.zone(area, Target::Button(Command::Act(Action::Show(View::Text))));
        text::rows(canvas, area, &page);
    }
}
