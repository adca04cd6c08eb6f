//! Everything that a user can do without typing a value.

use std::ops::Range;
use std::path::PathBuf;

use proxima_engine::Side;
use proxima_engine::input::{Format, PatternFormat};
use proxima_engine::search::Query;

use crate::{
    Demo, HitsPage, MaskKind, Message, Recent, Setting, SortKey, SweepChoice, TextAction, TextStride, Viewport,
    Workbench,
};

/// The ways to look at a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum View {
    /// Where the pattern occurs.
    #[default]
    Hits,
    /// Which letters decide the hits of one window.
    Mask,
    /// What the quantum algorithm did in that window.
    Steps,
    /// The substring equations and their solution.
    Equations,
    /// The queries, against the cost of reading.
    Cost,
    /// The records themselves, with the hits marked.
    Text,
}

impl View {
    /// Every view, in order.
    pub const ALL: [Self; 6] = [Self::Hits, Self::Mask, Self::Steps, Self::Equations, Self::Cost, Self::Text];

    /// The view's name.
    pub fn label(self) -> &'static str {
        ["Hits", "Mask", "Steps", "Equations", "Cost", "Text"][self as usize]
    }

    /// What the view shows, for someone who has not read the paper.
    pub fn about(self) -> &'static str {
        match self {
            Self::Hits => {
                "A hit is a piece of the text T that differs from the pattern P in at most k letters (mismatches), or \
                 by at most k substitutions, insertions and deletions (edits). The track shows where the hits lie, and \
                 the alignment how the selected one differs. Where they apply, other pages count the hits of each \
                 pattern, pair primers into products, and group the hits by their text."
            }
            Self::Mask => {
                "To find the hits one need not know the letters, only which are equal. The algorithm aligns P with a \
                 few places in a window of the text: the set S. Letters that these alignments tie together form a \
                 component. If one of them is edited, the component is red and its letters are kept. Otherwise it is \
                 black: its letters are all alike, and one sentinel can stand for them. With edits, the run must learn \
                 some more letters before it knows the hits: the cover. That gives the paper's masks, P# and T#. \
                 Trimming then masks all of the cover that no hit needs, giving P' and T'. Both pairs have the same \
                 hits as P and T."
            }
            Self::Steps => {
                "The quantum algorithm cuts the text into windows of about 1.5 pattern lengths. This is its run on the \
                 window of the selected hit. A query is one access to a letter of P or T, possibly to many at once in \
                 superposition. The steps after the equations use no queries: they work on the masked strings."
            }
            Self::Equations => {
                "An equation says that two pieces of strings are equal, letter for letter. The solution has as many \
                 different letters as the equations allow, and is stored as a grammar over blocks of such letters, so \
                 its size depends on the equations and hardly on the lengths. P# and T# are made this way."
            }
            Self::Cost => {
                "The quantum algorithm is judged by its queries: accesses to a letter of P or T. Reading everything \
                 costs one query a letter, and the classical sampler can cost less, so there is an advantage only below \
                 both. Fewer queries is not less time: the simulation is slower than the classical search."
            }
            Self::Text => {
                "The whole text, with the hits of the table underlined. In the margin, • marks a row in which a hit \
                 starts, and > that of the selected hit. Select some letters to search for them."
            }
        }
    }
}

/// A change to the workbench. One that does not apply does nothing, and an index past the end means the last.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// Changes the view.
    Show(View),
    /// Replaces the files and the query with a demo's.
    Demo(Demo),
    /// Loads files, folders or globs. They replace the present ones unless a file that is named cannot be read.
    Open(Vec<PathBuf>),
    /// Takes the features of the text that is loading, or else open, from these files and from its own.
    OpenFeatures(Vec<PathBuf>),
    /// Loads the files that were last asked for again, in this format.
    ReadAs(Format),
    /// Reads the patterns that were last pasted or asked for from files again, in this format.
    ReadPatternsAs(PatternFormat),
    /// Opens recent files, or searches for a recent pattern.
    Recall(Recent),
    /// Returns to the files, query and selection before the last change.
    Back,
    /// Undoes [`Back`](Self::Back).
    Forward,
    /// Clears what is kept for the next run.
    Forget,
    /// Switches on or off that anything is kept for the next run.
    Remember(bool),
    /// Takes the [`split_offer`](Workbench::split_offer).
    SplitPattern,
    /// Runs a query. If it is refused, the notice says why and the old one stays.
    Search(Query),
    /// Changes one thing in the query, likewise.
    Set(Setting),
    /// Runs the quantum engine with the next seed.
    Reroll,
    /// Loosens the error bound, and tries one seed after another until the quantum run misses.
    SeekMiss,
    /// Stops whatever is running.
    Cancel,
    /// Asks to end the app, once an export that is being written is safe. See [`Workbench::is_over`].
    Quit,
    /// Clears the notice.
    Dismiss,
    /// Answers the [`question`](Workbench::question) whether an export may replace a file.
    Overwrite(bool),
    /// Magnifies the present view's track.
    Zoom {
        /// Above 1 to zoom in.
        factor: f64,
        /// The position that stays in place. Without one, the track zooms on the selection.
        anchor: Option<u64>,
    },
    /// Moves the present view's track by this many positions.
    Pan(i64),
    /// Shows these positions on the present view's track.
    ShowRange(Range<u64>),
    /// Moves the present view's selection by this many hits, letters, steps, equations, iterations or rows.
    MoveSelection(i64),
    /// Moves to the next edit of the hit; in the Mask view to the next letter of a red component, and in the Text
    /// view to the next hit.
    JumpToEdit {
        /// False for the previous one.
        forward: bool,
    },
    /// Hits: selects a row.
    SelectHit(usize),
    /// Hits: selects the hit nearest to a position of the track.
    SelectNear(u64),
    /// Hits: sorts by a column, or reverses the order if the table is sorted by it.
    Sort(SortKey),
    /// Hits: looks at a column of the alignment.
    FocusColumn(usize),
    /// Hits: scrolls the lines around the hit by so many.
    ScrollLines(i64),
    /// Shows a page of the Hits view, if it applies.
    ShowPage(HitsPage),
    /// Hits: selects a row of the [`listing`](Workbench::listing).
    SelectRow(usize),
    /// Hits: does what the listing [offers](crate::Listing::request) for its selected row.
    OpenRow,
    /// Mask: chooses a letter in these columns, a kept one if there is any, and lights up its component.
    Choose(Side, Range<u64>),
    /// Mask: chooses the letter of this string that is in the chosen column.
    ChooseSide(Side),
    /// Mask: uses only the first members of S.
    UseMembers(usize),
    /// Mask: shows the masks of S alone, the trimmed ones or the paper's.
    ShowMask(MaskKind),
    /// Steps: selects a step.
    SelectStep(usize),
    /// Equations: applies only the first equations.
    ApplyEquations(usize),
    /// Equations: shows the user's own system, or else the window's.
    ShowOwnSystem(bool),
    /// Equations: replaces the user's own system with this text, which is kept even if it has errors.
    SetSystem(String),
    /// Cost: chooses one of the [`stops`](crate::AmplitudeChart::stops) of the search at hand.
    ShowIteration(usize),
    /// Cost: starts a sweep, in place of the last one.
    Sweep(SweepChoice),
    /// Cost: shows the sweep, or else the search.
    ShowSweep(bool),
    /// Text: moves, scrolls or selects.
    Text(TextAction),
}

impl Workbench {
    /// Carries out an action. It returns at once; what takes long goes on in the background.
    pub fn act(&mut self, action: Action) {
        if let Err(reason) = self.try_act(action) {
            self.notice = Some(Message::bad(reason));
        }
        self.refresh();
    }

    fn try_act(&mut self, action: Action) -> Result<(), String> {
        match action {
            Action::Show(view) => self.view = view,
            Action::Demo(demo) => self.start_demo(demo)?,
            Action::Open(paths) => self.open(paths)?,
            Action::OpenFeatures(paths) => self.open_features(paths)?,
            Action::ReadAs(format) => self.read_again(format)?,
            Action::ReadPatternsAs(format) => self.read_patterns_again(format)?,
            Action::Recall(recent) => self.recall(recent)?,
            Action::Back => self.go_back()?,
            Action::Forward => self.go_forward()?,
            Action::Forget => self.forget(),
            Action::Remember(is_on) => self.remember(is_on)?,
            Action::SplitPattern => self.split_pattern()?,
            Action::Search(query) => self.search(query)?,
            Action::Set(setting) => self.search(setting.applied_to(self.query.clone()))?,
            Action::Quit => self.exports.is_leaving = true,
            Action::Reroll => self.reroll()?,
            Action::SeekMiss => self.seek_miss()?,
            Action::Cancel if self.is_selecting() && !self.is_busy() => self.act_on_text(TextAction::Select(false))?,
            Action::Cancel => self.cancel(),
            Action::Dismiss => self.notice = None,
            Action::Overwrite(allowed) => self.answer(allowed),
            Action::Zoom { factor, anchor } => {
                if let Some((viewport, selection)) = self.track() {
                    viewport.zoom_on(factor, anchor, selection);
                }
            }
            Action::Pan(by) => self.track().into_iter().for_each(|(viewport, _)| viewport.pan(by)),
            Action::ShowRange(range) => self.track().into_iter().for_each(|(viewport, _)| viewport.show(range.clone())),
            Action::MoveSelection(by) => return self.selection_moved(by).map_or(Ok(()), |action| self.try_act(action)),
            Action::JumpToEdit { forward } if self.view == View::Mask => {
                self.mask.iter_mut().for_each(|it| it.jump(forward))
            }
            Action::JumpToEdit { forward } if self.view == View::Text => self.step_to_hit(forward),
            Action::JumpToEdit { forward } => self.results.iter_mut().for_each(|it| it.jump(forward)),
            Action::SelectHit(row) => {
                self.results.iter_mut().for_each(|it| it.select(row));
                self.reveal_selection();
            }
            Action::SelectNear(_) if self.view != View::Hits => {}
            Action::SelectNear(position) if self.is_on(HitsPage::Products) => self.select_product_near(position),
            Action::SelectNear(position) => self.results.iter_mut().for_each(|it| it.select_near(position..=position)),
            Action::Sort(key) => {
                self.arrangement.descending = self.arrangement.key == key && !self.arrangement.descending;
                self.arrangement.key = key;
            }
            Action::FocusColumn(column) => self.results.iter_mut().for_each(|it| it.focus(column)),
            Action::ScrollLines(by) => self.results.iter_mut().for_each(|it| it.scroll_lines(by)),
            Action::ShowPage(page) => self.show_page(page),
            Action::SelectRow(row) => self.select_row(row),
            Action::OpenRow => self.open_row(),
            Action::Choose(side, columns) => self.mask.iter_mut().for_each(|it| it.choose(side, columns.clone())),
            Action::ChooseSide(side) => {
                self.mask.iter_mut().for_each(|it| it.choose(side, it.cursor.1..it.cursor.1 + 1))
            }
            Action::UseMembers(count) => self.mask.iter_mut().for_each(|it| it.show_members(count)),
            Action::ShowMask(kind) => self.mask.iter_mut().for_each(|it| it.show_kind(kind)),
            Action::SelectStep(index) => self.steps.iter_mut().for_each(|it| it.select(index)),
            Action::ApplyEquations(count) => self.systems.shown_mut().into_iter().for_each(|it| it.apply(count)),
            Action::ShowOwnSystem(own) => self.systems.show_own(own),
            Action::SetSystem(text) => self.systems.set_text(text),
            Action::Sweep(choice) => self.start_sweep(choice)?,
            Action::ShowSweep(shown) => self.sweeps.is_shown = shown,
            Action::ShowIteration(count) => self.set_iteration(count),
            Action::Text(action) => self.act_on_text(action)?,
        }
        Ok(())
    }

    fn selection_moved(&self, by: i64) -> Option<Action> {
        let moved = |from: usize| from.saturating_add_signed(by as isize);
        Some(match self.view {
            View::Hits => match self.listing() {
                Some(listing) => Action::SelectRow(moved(listing.selected())),
                None => Action::SelectHit(moved(self.hits().ok()?.selected())),
            },
            View::Mask => {
                let (side, column) = self.mask.as_ref()?.cursor;
                let column = column.saturating_add_signed(by);
                Action::Choose(side, column..column.saturating_add(1))
            }
            View::Steps => Action::SelectStep(moved(self.steps.as_ref()?.selected)),
            View::Equations => Action::ApplyEquations(moved(self.equations().ok()?.applied())),
            View::Cost => Action::ShowIteration(moved(self.iteration)),
            View::Text => Action::Text(TextAction::Move(TextStride::Row, by)),
        })
    }

    /// The present view's track, and the position on it that is selected.
    fn track(&mut self) -> Option<(&mut Viewport, Option<u64>)> {
        match self.view {
            View::Hits => Some((&mut self.viewport, self.results.as_ref()?.selected().map(|entry| entry.position))),
            View::Mask => self.mask.as_mut().map(|mask| (&mut mask.viewport, Some(mask.cursor.1))),
            View::Equations => self.systems.shown_mut().map(|system| system.track()),
            View::Steps | View::Cost | View::Text => None,
        }
    }

    /// Tells how many letters the track of the hits has room for, so that it zooms no closer than that.
    pub fn fit_track(&mut self, letters: usize) {
        self.viewport.fill(letters as u64);
    }

    pub(crate) fn reveal_selection(&mut self) {
        if let Some(entry) = self.results.as_ref().and_then(|results| results.selected()) {
            self.viewport.reveal(entry.position);
        }
    }
}
