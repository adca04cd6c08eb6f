//! A string of kept letters and blocks of sentinels, at any zoom.

use proxima_workbench::{Cell, Paint};
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::app::canvas::{Canvas, Cut};
use crate::app::theme;

const SMALL: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// The symbol that says why a letter is kept, for those who cannot go by its colour.
pub(super) fn reason(paint: Paint) -> Option<(char, Style)> {
    match paint {
        Paint::Red => Some(('x', theme::EDIT)),
        Paint::Cover => Some(('+', theme::COVER)),
        Paint::Known => Some(('■', theme::QUIET)),
        _ => None,
    }
}

/// Draws each cell `widths` wide. With `letters` a kept cell shows its letter, and otherwise why it is kept.
pub(super) fn draw(canvas: &mut Canvas, mut line: Rect, cells: &[Cell], widths: &[usize], letters: bool) {
    let mut label = Vec::new();
    for (index, (cell, &width)) in cells.iter().zip(widths).enumerate() {
        let spot = line.cut_left(width);
        match (cell.mostly, reason(cell.mostly)) {
            (_, Some((symbol, style))) => {
                canvas.letter(spot, cell.letter.filter(|_| letters).unwrap_or(symbol), style.reversed());
            }
            (Paint::Block(block), _) => {
                if cell.opens || index == 0 {
                    let rest = cells[index + 1..].iter().take_while(|next| next.mostly == cell.mostly && !next.opens);
                    // Small digits, so that none is taken for a letter of the text.
                    label = block.to_string().bytes().rev().map(|digit| SMALL[usize::from(digit - b'0')]).collect();
                    // Zoomed out, only a block with room to show beside its number gets one.
                    let needed = label.len() + if cell.columns.end - cell.columns.start > 1 { 2 } else { 0 };
                    if needed > 1 + rest.take(needed).count() {
                        label = Vec::from_iter(letters.then_some('▒'));
                    }
                }
                let style = theme::block(block);
                canvas.text(spot, &"░".repeat(width), style);
                if let Some(digit) = label.pop() {
                    canvas.letter(spot, digit, style.bold());
                }
            }
            (Paint::Blocks, _) => canvas.text(spot, &if letters { "▒" } else { "░" }.repeat(width), theme::ACCENT),
            (Paint::Unused, _) => canvas.text(spot, &"·".repeat(width), theme::QUIET),
            (Paint::Gap, _) => canvas.letter(spot, '-', theme::EDIT),
            _ => {}
        }
    }
}

/// Widths that spread `count` cells over a line, all alike.
pub(super) fn spread(line: Rect, count: usize, widest: usize) -> Vec<usize> {
    vec![(usize::from(line.width) / count.max(1)).clamp(1, widest); count]
}
