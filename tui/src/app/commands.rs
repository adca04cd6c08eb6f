//! What a key or a click asks for, and how that becomes an action of the workbench.

use proxima_engine::search::{Engine, Strands};
use proxima_engine::{Metric, Side};
use proxima_workbench::{Action, Blank, Field, Setting, SweepChoice, TextAction, TextStride, View, Viewport};

use super::App;
use super::dialogs::{Dialog, Editor, Menu, MenuKind, Page, PromptDialog};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stride {
    One,
    Page,
    All,
}

/// A number is a direction: 1 or -1.
#[derive(Clone, Debug)]
pub(super) enum Command {
    Act(Action),
    Ask(Field),
    Menu(MenuKind),
    Vertical(i64, Stride),
    Horizontal(i64, Stride),
    NextView(i64),
    NextHit(i64),
    Members(i64),
    Strings(i64),
    /// Begins or drops a selection in the text.
    Select,
    Metric,
    Strands,
    Engine,
    /// Shows the other of the two things that a view can show.
    OtherPage,
    Enter,
    /// Opens the demo that the view offers.
    Demo,
    Edit,
    /// Shows the sweep menu with another choice, and this entry selected.
    Plan(SweepChoice, usize),
    Repeat,
    Help,
}

/// The key, words and command of what an empty view offers. Enter never opens a demo, which replaces the files.
pub(super) fn offer(blank: &Blank) -> Option<(&'static str, String, Command)> {
    let ask = blank.ask.map(|field| ("Enter", field.request().to_owned(), Command::Ask(field)));
    ask.or(blank.offer.map(|demo| ("D", format!("open the demo \"{}\"", demo.title()), Command::Demo)))
}

fn moved(from: usize, by: i64) -> usize {
    from.saturating_add_signed(by as isize)
}

impl App {
    pub(super) fn perform(&mut self, command: Command) {
        self.dialog = None;
        match command {
            Command::Act(action) => self.bench.act(action),
            Command::Ask(field) => {
                let draft = self.draft.take_if(|_| field == Field::Pattern);
                self.dialog = Some(Dialog::Prompt(PromptDialog::new(field, draft, &self.bench)));
            }
            Command::Menu(kind) => self.dialog = Some(Dialog::Menu(Menu::new(kind, &self.bench))),
            Command::Plan(choice, entry) => self.dialog = Some(Dialog::Menu(Menu::sweep(choice, entry))),
            Command::Edit => self.dialog = Some(Dialog::Editor(Editor::new(&self.bench))),
            Command::Repeat => self.dialog = Some(Dialog::Page(Page::command_line(&self.bench))),
            Command::Help => self.dialog = Some(Dialog::Page(Page::help(&self.bench))),
            Command::Vertical(sign, stride) => self.vertical(sign, stride),
            Command::Horizontal(sign, stride) => self.horizontal(sign, stride),
            Command::NextView(sign) => {
                let at = View::ALL.iter().position(|&view| view == self.bench.view()).unwrap_or(0);
                self.bench.act(Action::Show(View::ALL[moved(at + View::ALL.len(), sign) % View::ALL.len()]));
            }
            Command::NextHit(by) => {
                if let Ok(hits) = self.bench.hits() {
                    self.bench.act(Action::SelectHit(moved(hits.selected(), by)));
                }
            }
            Command::Members(by) => {
                if let Ok(mask) = self.bench.mask() {
                    self.bench.act(Action::UseMembers(moved(mask.members_shown(), by)));
                }
            }
            Command::Strings(by) => self.scroll.strings = moved(self.scroll.strings, by),
            Command::Select => self.bench.act(Action::Text(TextAction::Select(!self.bench.is_selecting()))),
            Command::Metric => self.set(Setting::Metric(match self.bench.query().metric {
                Metric::Edit => Metric::Mismatch,
                _ => Metric::Edit,
            })),
            Command::Engine => self.set(Setting::Engine(match self.bench.query().engine {
                Engine::Quantum => Engine::Classical,
                _ => Engine::Quantum,
            })),
            Command::Strands => self.set(Setting::Strands(match self.bench.strands() {
                Strands::Forward => Strands::Reverse,
                Strands::Reverse => Strands::Auto,
                _ => Strands::Forward,
            })),
            Command::OtherPage if self.bench.view() == View::Mask => {
                if let Some(shown) = self.bench.mask().ok().and_then(|mask| mask.kind()) {
                    self.bench.act(Action::ShowMask(shown.next()));
                }
            }
            Command::OtherPage if self.bench.view() == View::Cost => {
                self.bench.act(Action::ShowSweep(!self.bench.shows_sweep()))
            }
            Command::OtherPage => self.bench.act(Action::ShowOwnSystem(!self.bench.shows_own_system())),
            Command::Demo => {
                let in_mask = || self.bench.mask().ok().filter(|_| self.bench.view() == View::Mask)?.offer();
                let demo = self.blank().and_then(|blank| blank.offer).or_else(in_mask);
                self.perform(demo.map_or(Command::Menu(MenuKind::Demos), |demo| Command::Act(Action::Demo(demo))));
            }
            Command::Enter => {
                let offered = self.blank().and_then(|blank| blank.ask).map(Command::Ask);
                let usual = || match self.bench.view() {
                    View::Hits => Some(Command::Act(Action::Show(View::Mask))),
                    View::Equations => Some(Command::Edit),
                    View::Text if self.bench.is_selecting() => {
                        Some(Command::Act(Action::Text(TextAction::SearchSelection)))
                    }
                    View::Text => Some(Command::Act(Action::Show(View::Hits))),
                    View::Mask | View::Steps | View::Cost => None,
                };
                offered.or_else(usual).into_iter().for_each(|command| self.perform(command));
            }
        }
    }

    /// Why the present view is empty, if it is.
    pub(super) fn blank(&self) -> Option<Blank> {
        match self.bench.view() {
            View::Hits => self.bench.hits().err(),
            View::Mask => self.bench.mask().err(),
            View::Steps => self.bench.steps().err(),
            View::Equations => self.bench.equations().err(),
            View::Cost => None,
            View::Text => self.bench.text_page(Default::default()).err(),
        }
    }

    fn set(&mut self, setting: Setting) {
        self.bench.act(Action::Set(setting));
    }

    fn vertical(&mut self, sign: i64, stride: Stride) {
        let by = sign * [1, self.scroll.page.max(1) as i64, i64::MAX][stride as usize];
        let action = match (self.bench.view(), stride) {
            (View::Mask, Stride::One) => Action::ChooseSide(if sign < 0 { Side::Pattern } else { Side::Text }),
            (View::Mask, Stride::Page) => Action::MoveSelection(sign * self.scroll.width as i64),
            (View::Equations, Stride::Page) => return self.scroll.rules = moved(self.scroll.rules, by),
            (View::Text, Stride::Page) => Action::Text(TextAction::Move(TextStride::Page, sign)),
            _ => Action::MoveSelection(by),
        };
        self.bench.act(action);
    }

    fn horizontal(&mut self, sign: i64, stride: Stride) {
        let part = |viewport: Viewport, parts: u64| {
            sign * (viewport.range().end - viewport.range().start).div_ceil(parts) as i64
        };
        let action = match (self.bench.view(), stride) {
            (View::Hits, Stride::One) => {
                let detail = self.bench.hits().ok().and_then(|hits| hits.detail());
                detail.map(|detail| {
                    Action::FocusColumn(moved(detail.focus(), sign * (self.scroll.width as i64 / 4).max(1)))
                })
            }
            (View::Hits, _) => self.bench.hits().ok().map(|hits| Action::Pan(part(hits.viewport(), 4))),
            (View::Mask, Stride::One) | (View::Cost, _) => Some(Action::MoveSelection(sign)),
            (View::Mask, _) => self.bench.mask().ok().map(|mask| Action::MoveSelection(part(mask.viewport(), 16))),
            (View::Equations, _) => self.bench.equations().ok().map(|system| Action::Pan(part(system.viewport(), 4))),
            (View::Text, Stride::One) => Some(Action::Text(TextAction::Move(TextStride::Letter, sign))),
            (View::Text, _) => Some(Action::Text(TextAction::Move(TextStride::Letter, 10 * sign))),
            (View::Steps, _) => None,
        };
        action.into_iter().for_each(|action| self.bench.act(action));
    }
}
