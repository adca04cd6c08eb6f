//! The Text view: a page of the records, with the hits underlined.

use proxima_engine::report::escape_char;
use proxima_workbench::{Blank, Marking, TextPage, TextRow, TextSize, Workbench};
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::app::canvas::{Canvas, Cut, Target, fit_end};
use crate::app::theme;

/// Less of a name than this says nothing.
const SHORTEST_NAME: usize = 8;

pub(super) fn size(area: Rect) -> TextSize {
    let cells = |letter| escape_char(letter).width().unwrap_or(1).clamp(1, 2);
    TextSize { columns: area.width.into(), rows: area.height.into(), cells }
}

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, bench: &Workbench) -> Result<(), Blank> {
    let mut top = area.cut_top(1);
    let page = bench.text_page(size(area))?;
    let room = usize::from(top.width).saturating_sub(page.title.width() + page.remark.width() + 6);
    if room >= SHORTEST_NAME && !page.name.is_empty() {
        canvas.put_right(&mut top, &format!(" {}", fit_end(&page.name, room)), theme::QUIET);
    }
    canvas.heading(&mut top, &page.title, &page.remark);
    canvas.zone(area, Target::Text);
    rows(canvas, area, &page);
    if let Some((row, cells)) = page.cursor {
        area.cut_top(row);
        area.cut_left(cells.start);
        canvas.restyle(area.cut_top(1).cut_left(cells.len()), theme::SELECTED);
    }
    Ok(())
}

fn style(marking: Marking) -> Style {
    match marking {
        Marking::Plain => theme::PLAIN,
        Marking::Hit => theme::ACCENT.underlined(),
        Marking::SelectedHit => theme::EDIT.underlined(),
    }
}

pub(super) fn rows(canvas: &mut Canvas, mut area: Rect, page: &TextPage) {
    for row in &page.rows {
        let mut line = area.cut_top(1);
        match row {
            TextRow::Heading(name, size) => {
                let room = usize::from(line.width).saturating_sub(size.width() + 3);
                canvas.put(&mut line, &fit_end(name, room), theme::STRONG);
                canvas.text(line, &format!(" · {size}"), theme::QUIET);
            }
            TextRow::Letters { label, marking, letters } => {
                canvas.put_right(&mut line.cut_left(page.margin - 2), label, theme::QUIET);
                canvas.letter(line.cut_left(2), marking.symbol(), style(*marking).not_underlined());
                for letter in letters {
                    let (cell, style) = (line.cut_left(letter.cells), style(letter.marking));
                    let style = if letter.is_selected { style.patch(theme::SELECTED) } else { style };
                    match letter.letter {
                        // A combining mark is a letter of its own, and needs something to sit on.
                        mark if mark.width() == Some(0) && mark > '\u{ff}' => {
                            canvas.text(cell, &format!("◌{mark}"), style)
                        }
                        letter => canvas.letter(cell, letter, style),
                    }
                }
            }
        }
    }
}
