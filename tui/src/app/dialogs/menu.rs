//! Lists to choose from.

use crossterm::event::KeyCode;
use proxima_engine::pipeline::Verifier;
use proxima_engine::sweep::{Axis, Family};
use proxima_workbench::{
    Action, CLOSE_FEATURES, Demo, FORGET, Field, INPUT_FORMATS, PATTERN_FORMATS, READ_AGAIN, READ_PATTERNS_AS,
    REMEMBER, Recent, Setting, SortKey, SweepChoice, Switch, Workbench,
};
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{AfterInput, Input, frame, inner_width};
use crate::app::canvas::{Canvas, Cut, Target, follow};
use crate::app::commands::Command;
use crate::app::theme;

#[derive(Clone, Copy, Debug)]
pub(in crate::app) enum MenuKind {
    Demos,
    Recent,
    Memory,
    Options,
    ReadAs,
    ReadPatternsAs,
    Sort,
    Export,
    Sweep,
}

struct MenuItem {
    label: String,
    remark: String,
    command: Command,
}

fn entry(label: impl Into<String>, remark: impl Into<String>, command: Command) -> MenuItem {
    MenuItem { label: label.into(), remark: remark.into(), command }
}

fn options(bench: &Workbench) -> Vec<MenuItem> {
    let query = bench.query();
    let flag = |&switch: &Switch| {
        let label = format!("[{}] {}", if switch.is_on(query) { 'x' } else { ' ' }, switch.label());
        entry(label, switch.summary(), Command::Act(Action::Set(Setting::Flip(switch))))
    };
    let value = |field: Field, remark| {
        let text = Some(bench.text(field)).filter(|text| !text.is_empty());
        entry(format!("{}: {}", field.label(), text.as_deref().unwrap_or("not set")), remark, Command::Ask(field))
    };
    let verifier = Setting::Verifier(after(Verifier::ALL, query.verifier).unwrap_or_default());
    let values = [
        value(Field::Region, "search only this part of each record"),
        value(Field::ExactPart, "this part of a pattern has no error"),
        value(Field::Seed, "one seed gives one quantum run"),
        value(Field::ErrorBound, "loosen it, and the quantum run may miss"),
        entry(
            format!("Verifier: {}", query.verifier),
            "how candidates are tested",
            Command::Act(Action::Set(verifier)),
        ),
        entry(format!("{READ_AGAIN}…"), bench.last_opened_label(), Command::Menu(MenuKind::ReadAs)),
        entry(format!("{READ_PATTERNS_AS}…"), bench.last_list_label(), Command::Menu(MenuKind::ReadPatternsAs)),
    ];
    let close = || entry(CLOSE_FEATURES, "", Command::Act(Action::OpenFeatures(Vec::new())));
    Switch::ALL.iter().map(flag).chain(values).chain((!bench.feature_files().is_empty()).then(close)).collect()
}

fn recent(bench: &Workbench) -> Vec<MenuItem> {
    let recall = |recent: Recent| entry(recent.label(), recent.remark(), Command::Act(Action::Recall(recent)));
    let mut entries: Vec<_> = bench.recent().into_iter().map(recall).collect();
    if entries.is_empty() {
        entries.push(entry("Open a file…", "nothing is recent yet", Command::Ask(Field::Open)));
    }
    entries.push(entry("Memory…", "clear it, or switch it off", Command::Menu(MenuKind::Memory)));
    entries
}

fn memory(bench: &Workbench) -> Vec<MenuItem> {
    let is_on = bench.remembers();
    let switch = format!("[{}] {REMEMBER}", if is_on { 'x' } else { ' ' });
    vec![
        entry(FORGET, "the last work and the recent list", Command::Act(Action::Forget)),
        entry(switch, "off also erases what is stored", Command::Act(Action::Remember(!is_on))),
    ]
}

fn after<T: Copy + PartialEq>(all: &[T], value: T) -> Option<T> {
    all.iter().copied().skip_while(|&other| other != value).nth(1)
}

pub(in crate::app) struct Menu {
    title: &'static str,
    entries: Vec<MenuItem>,
    chosen: usize,
    top: usize,
}

impl Menu {
    pub(in crate::app) fn new(kind: MenuKind, bench: &Workbench) -> Self {
        let (title, entries) = match kind {
            MenuKind::Sweep => return Self::sweep(bench.sweep_choice(), 0),
            MenuKind::Options => ("Options", options(bench)),
            MenuKind::Recent => ("Recent files and patterns", recent(bench)),
            MenuKind::Memory => ("Memory", memory(bench)),
            MenuKind::ReadAs => {
                let entries = INPUT_FORMATS
                    .map(|(format, remark)| entry(format.name(), remark, Command::Act(Action::ReadAs(format))));
                (READ_AGAIN, entries.into())
            }
            MenuKind::ReadPatternsAs => {
                let entries = PATTERN_FORMATS
                    .map(|(format, remark)| entry(format.name(), remark, Command::Act(Action::ReadPatternsAs(format))));
                (READ_PATTERNS_AS, entries.into())
            }
            MenuKind::Demos => {
                let demo = |&demo: &Demo| entry(demo.title(), demo.summary(), Command::Act(Action::Demo(demo)));
                ("Demos", Demo::ALL.iter().map(demo).collect())
            }
            MenuKind::Sort => {
                let remark =
                    |key| if bench.hits().is_ok_and(|hits| hits.sort().0 == key) { "again to reverse" } else { "" };
                let key = |&key: &SortKey| entry(key.label(), remark(key), Command::Act(Action::Sort(key)));
                ("Sort by", SortKey::ALL.iter().map(key).collect())
            }
            MenuKind::Export => {
                let exports = bench.exports().into_iter();
                (
                    "Export",
                    exports
                        .map(|export| entry(export.label(), export.remark(), Command::Ask(Field::Export(export))))
                        .collect(),
                )
            }
        };
        Self { title, entries, chosen: 0, top: 0 }
    }

    /// Each entry but the first steps through the values of one setting.
    pub(in crate::app) fn sweep(choice: SweepChoice, chosen: usize) -> Self {
        let mut next = [choice; 4];
        next[0].axis = after(Axis::ALL, choice.axis).unwrap_or_default();
        next[1].family = choice.family.map_or(Some(Family::default()), |family| after(Family::ALL, family));
        next[2].exists ^= true;
        next[3].doublings = (choice.doublings + 2) % (SweepChoice::MOST_DOUBLINGS + 2);
        let settings = [
            (format!("Vary: {}", choice.axis.label()), "m, k or n"),
            (format!("Text: {}", choice.source_label()), "four families, or your file"),
            (format!("Find: {}", if choice.exists { "whether there is a hit" } else { "every hit" }), ""),
            (format!("Reach: {}× the quick sweep", 1 << choice.doublings), "further takes longer"),
        ];
        let run =
            entry(format!("{:<30}", "Run"), "with the search's metric and k", Command::Act(Action::Sweep(choice)));
        let settings = (1..)
            .zip(settings)
            .zip(next)
            .map(|((at, (label, remark)), next)| entry(label, remark, Command::Plan(next, at)));
        Self { title: "Sweep", entries: [run].into_iter().chain(settings).collect(), chosen, top: 0 }
    }

    pub(super) fn take(&mut self, input: Input) -> AfterInput {
        let count = self.entries.len().max(1);
        let index = match input {
            Input::Click(index) => index,
            Input::Paste(_) => return AfterInput::Stay,
            Input::Key(key) => match key.code {
                KeyCode::Enter | KeyCode::Char(' ') => self.chosen,
                KeyCode::Char(digit @ '1'..='9') => digit as usize - '1' as usize,
                KeyCode::Char('q') => return AfterInput::Close,
                code => {
                    match code {
                        KeyCode::Down | KeyCode::Char('j') => self.chosen = (self.chosen + 1) % count,
                        KeyCode::Up | KeyCode::Char('k') => self.chosen = (self.chosen + count - 1) % count,
                        _ => {}
                    }
                    return AfterInput::Stay;
                }
            },
        };
        self.entries.get(index).map_or(AfterInput::Stay, |entry| AfterInput::Then(entry.command.clone()))
    }

    pub(super) fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let labels = self.entries.iter().map(|entry| entry.label.width() + 2).max().unwrap_or(0);
        let remarks = self.entries.iter().map(|entry| entry.remark.width()).max().unwrap_or(0);
        let width = inner_width(area, (2 + labels + remarks).clamp(24, 120) as u16);
        let mut inside = frame(canvas, area, self.title, width, self.entries.len());
        for index in follow(&mut self.top, self.chosen, self.entries.len(), inside.height) {
            let (row, entry) = (inside.cut_top(1), &self.entries[index]);
            let mut line = row;
            canvas.text(line.cut_left(2), &if index < 9 { (index + 1).to_string() } else { String::new() }, theme::KEY);
            let label = line.cut_left(labels);
            canvas.text(label, &entry.label, theme::PLAIN);
            canvas.text(line, &entry.remark, theme::QUIET);
            canvas.zone(row, Target::Entry(index));
            if index == self.chosen {
                canvas.restyle(Rect { width: label.width.saturating_sub(1), ..label }, theme::SELECTED);
            }
        }
    }
}
