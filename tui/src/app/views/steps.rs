//! The Steps view: the pattern's structure, the tree of one window's run, and the selected step in words.

use proxima_engine::report::grouped;
use proxima_workbench::{Action, Steps, Term};
use ratatui::layout::Rect;

use super::Scroll;
use crate::app::canvas::{Canvas, Cut, Target, follow, wrap};
use crate::app::commands::Command;
use crate::app::theme;

pub(super) fn draw(canvas: &mut Canvas, mut area: Rect, steps: &Steps, scroll: &mut Scroll) {
    structure(canvas, &mut area, steps);
    area.cut_top(usize::from(area.height > 24));
    canvas.heading(&mut area, "Steps", &steps.caption);
    let Some(selected) = steps.rows.get(steps.selected) else { return };
    let terms = Vec::from_iter(selected.terms().into_iter().map(Term::line));
    let about = format!("{}\n{}\n{}", selected.sentence, selected.fidelity().1, terms.first().map_or("", |line| line));
    let inline = area.width >= 120 && usize::from(area.height) >= 2 * steps.rows.len() + 3;
    let below = if inline { 2 } else { wrap(&about, area.width).len().max(6) + 1 };
    let per_step = if inline { 2 } else { 1 };
    let mut tree = area.cut_top(usize::from(area.height).saturating_sub(below).clamp(1, steps.rows.len() * per_step));
    scroll.page = tree.height.into();
    let most = steps.rows.iter().map(|row| row.queries).max().unwrap_or(0);
    for index in follow(&mut scroll.steps, steps.selected, steps.rows.len(), tree.height / per_step as u16) {
        let (row, step) = (tree.cut_top(1), &steps.rows[index]);
        canvas.zone(row, Target::Button(Command::Act(Action::SelectStep(index))));
        let mut line = row;
        canvas.put(&mut line, if index == steps.selected { "> " } else { "  " }, theme::KEY);
        let branch = branch(steps, index);
        canvas.put(&mut line, &branch, theme::QUIET);
        canvas.text(line.cut_right(8), step.fidelity().0, if step.modelled { theme::EDIT } else { theme::QUIET });
        line.cut_right(1);
        canvas.bar(line.cut_right(usize::from(row.width) / 6), step.queries as f64 / most.max(1) as f64, theme::ACCENT);
        canvas.put_right(&mut line, &format!(" {} ", grouped(step.queries)), theme::PLAIN);
        let style = if step.depth == 0 { theme::STRONG } else { theme::PLAIN };
        canvas.text(line, step.title, if index == steps.selected { style.reversed() } else { style });
        if inline {
            let mut line = tree.cut_top(1);
            line.cut_left(2);
            canvas.put(&mut line, &branch.replace("├", "│").replace("└", " "), theme::QUIET);
            canvas.text(line, &step.sentence, theme::QUIET);
        }
    }
    canvas.heading(&mut area, selected.title, "");
    canvas.paragraph(&mut area, &selected.sentence, theme::PLAIN);
    canvas.paragraph(&mut area, selected.fidelity().1, theme::QUIET);
    // The help has those for which there is no room.
    for line in terms {
        if wrap(&line, area.width).len() <= area.height.into() {
            canvas.paragraph(&mut area, &line, theme::QUIET);
        }
    }
}

/// The lines of the tree to the left of a row.
fn branch(steps: &Steps, index: usize) -> String {
    let depth = steps.rows[index].depth;
    let piece = |level| match (level == depth, steps.goes_on(index, level)) {
        (true, true) => "├ ",
        (true, false) => "└ ",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    (1..=depth).map(piece).collect()
}

fn structure(canvas: &mut Canvas, area: &mut Rect, steps: &Steps) {
    canvas.heading(area, "Pattern", &steps.structure);
    let mut line = area.cut_top(1);
    canvas.put(&mut line, "P ", theme::STRONG);
    let mut last = None;
    for cell in steps.pattern.cells(line.width.into()) {
        let next = steps.pieces.partition_point(|piece| piece.end <= cell.start);
        let piece = steps.pieces.get(next).filter(|piece| piece.start < cell.end).map(|_| next);
        let flaw =
            steps.flaws.get(steps.flaws.partition_point(|&at| at < cell.start)).is_some_and(|at| cell.contains(at));
        let (symbol, style) = match piece {
            _ if flaw => ('x', theme::EDIT),
            Some(index) if piece != last => ('┣', theme::block(index)),
            Some(index) => ('━', theme::block(index)),
            None => ('·', theme::QUIET),
        };
        canvas.letter(line.cut_left(1), symbol, style);
        last = piece;
    }
    canvas.paragraph(area, &steps.about_structure, theme::QUIET);
}
