//! Drawing that clips to its area, and the record of what the mouse can reach.

use proxima_engine::Side;
use proxima_engine::report::escape;
use proxima_workbench::{Message, Viewport};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::commands::Command;
use super::theme;

pub(super) struct Zone {
    pub area: Rect,
    pub target: Target,
}

#[derive(Clone)]
pub(super) enum Target {
    Button(Command),
    /// A click chooses a position, on one string if the track has a side, and the wheel zooms.
    Track(Viewport, Option<Side>),
    /// The page of the Text view: a click puts the cursor, a drag selects, and the wheel scrolls.
    Text,
    /// The lines around a hit, which the wheel scrolls.
    Lines,
    /// An entry of the open dialog's list.
    Entry(usize),
}

pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    zones: &'a mut Vec<Zone>,
}

/// Cutting pieces off an area. A piece is smaller than asked for, or empty, when the area runs out.
pub(super) trait Cut {
    fn cut_top(&mut self, rows: usize) -> Rect;
    fn cut_bottom(&mut self, rows: usize) -> Rect;
    fn cut_left(&mut self, columns: usize) -> Rect;
    fn cut_right(&mut self, columns: usize) -> Rect;
}

fn shrink(size: &mut u16, by: usize) -> u16 {
    let taken = by.min(usize::from(*size)) as u16;
    *size -= taken;
    taken
}

impl Cut for Rect {
    fn cut_top(&mut self, rows: usize) -> Rect {
        let piece = Rect { height: shrink(&mut self.height, rows), ..*self };
        self.y += piece.height;
        piece
    }

    fn cut_bottom(&mut self, rows: usize) -> Rect {
        let height = shrink(&mut self.height, rows);
        Rect { y: self.bottom(), height, ..*self }
    }

    fn cut_left(&mut self, columns: usize) -> Rect {
        let piece = Rect { width: shrink(&mut self.width, columns), ..*self };
        self.x += piece.width;
        piece
    }

    fn cut_right(&mut self, columns: usize) -> Rect {
        let width = shrink(&mut self.width, columns);
        Rect { x: self.right(), width, ..*self }
    }
}

impl<'a> Canvas<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, zones: &'a mut Vec<Zone>) -> Self {
        zones.clear();
        Self { buffer, zones }
    }

    pub(super) fn zone(&mut self, area: Rect, target: Target) {
        self.zones.push(Zone { area, target });
    }

    /// Forgets the zones so far, which a dialog is about to cover.
    pub(super) fn clear_zones(&mut self) {
        self.zones.clear();
    }

    pub(super) fn widget(&mut self, area: Rect, widget: impl Widget) {
        if !area.is_empty() {
            widget.render(area, self.buffer);
        }
    }

    pub(super) fn restyle(&mut self, area: Rect, style: Style) {
        self.buffer.set_style(area, style);
    }

    /// Writes at the left of `line` and cuts off what was used. All text passes here, so none goes unescaped.
    pub(super) fn put(&mut self, line: &mut Rect, text: &str, style: Style) -> Rect {
        let text = fit(&escape(text), line.width.into());
        let used = line.cut_left(text.width());
        if !used.is_empty() {
            self.buffer.set_stringn(used.x, used.y, text, used.width.into(), style);
        }
        used
    }

    pub(super) fn text(&mut self, mut line: Rect, text: &str, style: Style) {
        self.put(&mut line, text, style);
    }

    /// Writes at the right of `line` and cuts off what was used.
    pub(super) fn put_right(&mut self, line: &mut Rect, text: &str, style: Style) {
        self.text(line.cut_right(text.width()), text, style);
    }

    pub(super) fn letter(&mut self, cell: Rect, letter: char, style: Style) {
        self.text(cell, letter.encode_utf8(&mut [0; 4]), style);
    }

    /// A key and what it does, which a click does too.
    pub(super) fn button(&mut self, line: &mut Rect, key: &str, label: &str, style: Style, command: Command) {
        let key = self.put(line, key, theme::KEY);
        line.cut_left(1);
        let label = self.put(line, label, style);
        self.zone(key.union(label), Target::Button(command));
        line.cut_left(2);
    }

    /// A titled rule across the top of `area`, which it cuts off.
    pub(super) fn heading(&mut self, area: &mut Rect, title: &str, remark: &str) {
        let mut line = area.cut_top(1);
        self.put(&mut line, title, theme::STRONG);
        if !remark.is_empty() {
            self.put(&mut line, &format!(" · {remark}"), theme::QUIET);
        }
        line.cut_left(1);
        self.text(line, &"─".repeat(line.width.into()), theme::QUIET);
    }

    /// Wrapped text at the top of `area`, which it cuts off.
    pub(super) fn paragraph(&mut self, area: &mut Rect, text: &str, style: Style) {
        for line in wrap(text, area.width) {
            self.text(area.cut_top(1), &line, style);
        }
    }

    pub(super) fn message(&mut self, area: &mut Rect, message: &Message) {
        let (symbol, style) = theme::tone(message.tone);
        self.paragraph(area, &format!("{symbol}{}", message.text), style);
    }

    /// A bar over `share` of the line, to an eighth of a cell, and never empty unless the share is.
    pub(super) fn bar(&mut self, line: Rect, share: f64, style: Style) {
        let eighths = (share.clamp(0.0, 1.0) * f64::from(line.width) * 8.0).ceil() as usize;
        let tip = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
        self.text(line, &("█".repeat(eighths / 8) + tip), style);
    }

    /// Like [`bar`](Self::bar), upwards.
    pub(super) fn column(&mut self, mut area: Rect, share: f64, style: Style) {
        let mut eighths = (share.clamp(0.0, 1.0) * f64::from(area.height) * 8.0).ceil() as usize;
        while eighths > 0 {
            let part = eighths.min(8);
            let glyph = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"][part - 1];
            self.text(area.cut_bottom(1), &glyph.repeat(area.width.into()), style);
            eighths -= part;
        }
    }
}

/// The cells that a letter takes once it is escaped.
pub(super) fn letter_width(letter: char) -> usize {
    escape(letter.encode_utf8(&mut [0; 4])).width().max(1)
}

/// `text`, ending in an ellipsis if it is wider than `width`.
pub(super) fn fit(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain((width > 0).then_some('…')).collect()
}

/// `text`, starting with an ellipsis if it is wider than `width`. Ids differ at their ends, where positions are too.
pub(super) fn fit_end(text: &str, width: usize) -> String {
    fit(&escape(text).chars().rev().collect::<String>(), width).chars().rev().collect()
}

/// Breaks lines at spaces, and inside a word only when it is wider than a line.
pub(super) fn wrap(text: &str, width: u16) -> Vec<String> {
    let width = usize::from(width).max(2);
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0);
        for word in escape(paragraph).split_inclusive(' ') {
            let length = word.trim_end().width();
            for (index, letter) in word.chars().enumerate() {
                let needed = if index == 0 && length <= width { length } else { letter.width().unwrap_or(0) };
                if used + needed > width && letter != ' ' {
                    lines.push(std::mem::take(&mut line).trim_end().to_owned());
                    used = 0;
                }
                line.push(letter);
                used += letter.width().unwrap_or(0);
            }
        }
        lines.push(line.trim_end().to_owned());
    }
    lines
}

/// Moves `top` as little as it takes to show `selected`, and gives the visible rows of a list of `length`.
pub(super) fn follow(top: &mut usize, selected: usize, length: usize, rows: u16) -> std::ops::Range<usize> {
    let rows = usize::from(rows);
    *top = (*top).min(selected).max((selected + 1).saturating_sub(rows.max(1))).min(length.saturating_sub(rows));
    *top..length.min(*top + rows)
}
