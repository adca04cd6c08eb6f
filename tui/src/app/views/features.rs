//! The features under the track: `>>>` and `<<<` by strand, `===` without one, and a line for genes and introns.

use std::ops::Range;

use proxima_engine::input::features::Direction;
use proxima_workbench::{FeatureCover, FeatureMark, FeatureTrack, Hits, Viewport};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::app::canvas::{Canvas, Cut};
use crate::app::theme;

/// With two rows, the reverse strand has the lower one.
pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, hits: &Hits) {
    let (width, rows) = (usize::from(area.width), area.height);
    let track = hits.feature_track(2 * width, width);
    for lane in 0..usize::from(rows) {
        let (line, is_here) = (area.cut_top(1), |other: usize| rows == 1 || other == lane);
        match &track {
            FeatureTrack::Few(marks) => {
                let marks: Vec<_> = marks.iter().filter(|mark| is_here(mark.lane)).collect();
                each(canvas, line, hits.viewport(), &marks);
            }
            FeatureTrack::Many(cells) => {
                let shade = |cover: &FeatureCover| {
                    let share: f32 = (0..2).filter(|&lane| is_here(lane)).map(|lane| cover[lane]).sum();
                    [' ', '░', '▒', '▓'][((3.0 * share).ceil() as usize).min(3)]
                };
                canvas.text(line, &cells.iter().map(shade).collect::<String>(), theme::FEATURE);
            }
        }
    }
}

fn each(canvas: &mut Canvas, line: Rect, viewport: Viewport, marks: &[&FeatureMark]) {
    let (width, visible) = (usize::from(line.width), viewport.range());
    let cells = |span: &Range<u64>| {
        let (start, end) = (span.start.max(visible.start), span.end.min(visible.end));
        let ends = viewport.cell_of(start, width).zip(viewport.cell_of(end.saturating_sub(1), width));
        ends.filter(|_| start < end).map_or(0..0, |(first, last)| first..last + 1)
    };
    let mut symbols = vec![' '; width];
    marks.iter().flat_map(|mark| mark.introns()).for_each(|intron| symbols[cells(&intron)].fill('─'));
    for mark in marks {
        let arrow = ['>', '<', '='][mark.direction as usize];
        for part in &mark.parts {
            let symbols = &mut symbols[cells(part)];
            symbols.fill(if mark.is_outline { '─' } else { arrow });
            match (mark.direction, symbols) {
                (Direction::Forward, [.., tip]) | (Direction::Reverse, [tip, ..]) => *tip = arrow,
                _ => {}
            }
        }
    }
    canvas.text(line, &String::from_iter(symbols), theme::FEATURE);
    // A name stands once, in the middle of a part that has room for it and its arrows.
    let mut named: Vec<(&str, Range<usize>)> = Vec::new();
    for mark in FeatureMark::to_label(marks.iter().copied()) {
        let (room, length) =
            (mark.parts.iter().map(cells).max_by_key(Range::len).unwrap_or_default(), mark.label.width());
        let start = room.start + room.len().saturating_sub(length) / 2;
        let is_in_the_way = |(label, taken): &(&str, Range<usize>)| {
            let reach = if *label == mark.label { room.clone() } else { start..start + length };
            taken.start <= reach.end && reach.start <= taken.end
        };
        if length + 2 <= room.len() && !named.iter().any(is_in_the_way) {
            let mut place = line;
            place.cut_left(start);
            canvas.text(place, &mark.label, theme::FEATURE.bold());
            named.push((&mark.label, start..start + length));
        }
    }
}
