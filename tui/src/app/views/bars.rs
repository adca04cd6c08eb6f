//! The lines above and below every view.

use proxima_engine::search::Strands;
use proxima_workbench::{Action, Field, Message, Tone, View, Workbench};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::app::canvas::{Canvas, Cut, Target, fit, wrap};
use crate::app::commands::Command;
use crate::app::dialogs::{Dialog, MenuKind};
use crate::app::{keys, theme};

pub(super) fn tabs(canvas: &mut Canvas, mut line: Rect, bench: &Workbench) {
    for (number, view) in (1..).zip(View::ALL) {
        let here = view == bench.view();
        let (open, close) = if here { ('[', ']') } else { (' ', ' ') };
        let style = if here { theme::KEY.reversed() } else { theme::PLAIN };
        let tab = canvas.put(&mut line, &format!("{open}{number} {}{close}", view.label()), style);
        canvas.zone(tab, Target::Button(Command::Act(Action::Show(view))));
    }
    line.cut_left(1);
    canvas.zone(line, Target::Button(Command::Ask(Field::Open)));
    let (name, size) = bench.input_label();
    if name.width() + size.width() + 3 <= line.width.into() && !size.is_empty() {
        canvas.put_right(&mut line, &format!(" · {size}"), theme::QUIET);
    }
    canvas.put_right(&mut line, &name, theme::STRONG);
}

pub(super) fn query(canvas: &mut Canvas, mut line: Rect, bench: &Workbench) {
    let query = bench.query();
    let options = bench.options_label();
    let strands = match bench.strands() {
        Strands::Forward => "forward",
        Strands::Reverse => "reverse",
        _ => "both strands",
    };
    let settings = [
        ("+-", format!("k={}", bench.text(Field::K)), Command::Ask(Field::K)),
        ("m", query.metric.to_string(), Command::Metric),
        ("s", strands.to_owned(), Command::Strands),
        ("e", query.engine.to_string(), Command::Engine),
        ("O", if options.is_empty() { "more".to_owned() } else { options }, Command::Menu(MenuKind::Options)),
    ];
    let taken: usize = settings.iter().map(|(key, label, _)| key.len() + label.width() + 3).sum();
    let (pattern, size) = bench.pattern_label();
    let room = usize::from(line.width).saturating_sub(taken + size.width() + 3).clamp(6, 60);
    let label = format!("{} {size}", fit(&pattern, room));
    canvas.button(&mut line, "/", label.trim_end(), theme::PLAIN, Command::Ask(Field::Pattern));
    for (key, label, command) in settings {
        canvas.button(&mut line, key, &label, theme::PLAIN, command);
    }
}

/// Cuts a line from the top of `body` if the pattern may be several primers.
pub(super) fn split_offer(canvas: &mut Canvas, body: &mut Rect, bench: &Workbench) {
    let Some((reason, offer)) = bench.split_offer() else { return };
    let mut line = body.cut_top(1);
    canvas.put(&mut line, &format!("{reason}  "), theme::STRONG);
    canvas.button(&mut line, "x", &offer.to_lowercase(), theme::PLAIN, Command::Act(Action::SplitPattern));
}

/// Cuts from the bottom of `body` as many lines as there is to say.
pub(super) fn status(canvas: &mut Canvas, body: &mut Rect, bench: &Workbench) {
    if let Some(question) = bench.question() {
        let text = format!("? {question}");
        return canvas.paragraph(&mut body.cut_bottom(wrap(&text, body.width).len()), &text, theme::EDIT);
    }
    let (status, progress) = bench.status();
    let mut say = |body: &mut Rect, message: &Message| {
        let rows = wrap(&format!("{}{}", theme::tone(message.tone).0, message.text), body.width).len();
        canvas.message(&mut body.cut_bottom(rows.clamp(1, 4)), message);
    };
    match (bench.notice(), progress) {
        (Some(notice), None) => {
            // On a small screen the other views need the row, but a failed cross-check is never hidden.
            if !status.text.is_empty() && (status.tone == Tone::Bad || bench.view() == View::Hits || body.height > 24) {
                say(body, &status);
            }
            say(body, notice);
        }
        (None, None) => say(body, &status),
        (notice, Some(share)) => {
            let mut line = body.cut_bottom(1);
            if let Some(notice) = notice {
                say(body, notice);
            }
            canvas.put_right(&mut line, " Esc cancels", theme::QUIET);
            let bar = line.cut_left(10);
            canvas.text(bar, &"░".repeat(bar.width.into()), theme::QUIET);
            canvas.bar(bar, share, theme::ACCENT);
            line.cut_left(1);
            canvas.text(line, &status.text, theme::PLAIN);
        }
    }
}

pub(super) fn footer(canvas: &mut Canvas, mut line: Rect, bench: &Workbench, dialog: Option<&Dialog>, is_blank: bool) {
    if bench.question().is_some() {
        canvas.clear_zones();
        canvas.button(&mut line, "y", "replace it", theme::QUIET, Command::Act(Action::Overwrite(true)));
        return canvas.button(&mut line, "n", "keep it", theme::QUIET, Command::Act(Action::Overwrite(false)));
    }
    if let Some(dialog) = dialog {
        for (key, label) in dialog.keys() {
            canvas.put(&mut line, key, theme::KEY);
            canvas.put(&mut line, &format!(" {label}  "), theme::QUIET);
        }
        return;
    }
    let (is_wide, is_demo) = (line.width >= 120, bench.shows_demo());
    let general = [
        ("u", "back", bench.can_go_back() && (is_wide || is_demo || is_blank)),
        ("o", "open", true),
        ("R", "recent", !is_demo),
        ("d", "demos", is_wide || is_demo),
        ("w", "export", is_wide),
        ("c", "command", is_wide),
        ("q", "quit", is_wide),
        ("?", "help", true),
    ];
    let general: Vec<_> =
        general.into_iter().filter_map(|(key, label, applies)| applies.then_some((key, label))).collect();
    let mut right = line.cut_right(general.iter().map(|(_, label)| label.len() + 4).sum::<usize>() - 2);
    for (key, label) in general {
        if let Some(command) = key.chars().find_map(|key| keys::command(bench, crossterm::event::KeyCode::Char(key))) {
            canvas.button(&mut right, key, label, theme::QUIET, command);
        }
    }
    let has_window = matches!(bench.view(), View::Mask | View::Steps);
    for mut binding in keys::of_screen(bench).into_iter().chain(keys::everywhere().into_iter().filter(|_| has_window)) {
        let fits = binding.keys.width() + binding.short.width() + 3 <= line.width.into();
        let idle = match binding.short {
            "cover" => !bench.mask().is_ok_and(|mask| mask.kind().is_some()),
            "search for it" => !bench.is_selecting(),
            "next hit" => bench.hits().is_err(),
            "iteration" => bench.shows_sweep(),
            "edit" | "load" | "switch" => false,
            _ => is_blank,
        };
        if fits && !idle && !binding.short.is_empty() {
            canvas.button(&mut line, binding.keys, binding.short, theme::QUIET, binding.commands.swap_remove(0).1);
        }
    }
}
