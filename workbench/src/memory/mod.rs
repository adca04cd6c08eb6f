//! What is kept for the next run: the last work, a query for each kind of text, and the recent files and patterns.
//!
//! A workbench touches no file until it is given one, so only the two programs reach the user's own.

mod file;
mod format;
mod recent;

use std::path::PathBuf;
use std::time::Duration;

use proxima_engine::input::Kind;

pub use recent::Recent;

use crate::history::History;
use crate::job::{Job, Outcome, Wake};
use crate::work::{Bookmark, KeptQuery, Text, Work};
use crate::{Message, Workbench, samples};
use file::{Found, StateFile};

/// What the apps call [`Action::Forget`](crate::Action::Forget).
pub const FORGET: &str = "Clear what is remembered";
/// What the apps call [`Action::Remember`](crate::Action::Remember).
pub const REMEMBER: &str = "Remember between runs";

/// How long quitting waits for a save that has begun.
const PATIENCE: Duration = Duration::from_secs(5);

/// All that the file holds.
#[derive(Clone, Default)]
struct Remembered {
    is_off: bool,
    /// The last work on files that can be read again.
    last: Option<Work>,
    /// At most one for each kind.
    queries: Vec<KeptQuery>,
    /// The newest first.
    recent: Vec<Recent>,
    /// The user's own system of equations.
    system: String,
}

#[derive(Default)]
pub(crate) struct Memory {
    remembered: Remembered,
    /// Whether the last work is the one on the bench.
    is_following: bool,
    /// The system on the bench, so that one which was forgotten is not taken for new.
    seen_system: String,
    file: Option<StateFile>,
    unsaved: Unsaved,
    saving: Option<Job<()>>,
    has_failed: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Unsaved {
    #[default]
    Nothing,
    /// A change that comes with every key, and so waits for the next save or the end.
    Place,
    Work,
    /// Only this may overwrite a file that says to remember nothing.
    Switch,
}

impl Memory {
    pub(crate) fn query_for(&self, kind: Kind) -> Option<&KeptQuery> {
        self.remembered.queries.iter().find(|query| query.kind == Some(kind))
    }

    /// Takes note of the work on the bench, which `is_new` unless it was returned to or run again.
    pub(crate) fn keep(&mut self, work: &Work, is_new: bool) {
        let (remembered, query) = (&mut self.remembered, &work.query);
        self.is_following = matches!(work.text, Text::Files(_));
        if query.origin.is_demo {
            return;
        }
        recent::add(&mut remembered.recent, work, is_new);
        let is_own = !matches!(&work.text, Text::Held(corpus) if corpus.built_in.is_some());
        if is_own && !query.patterns.is_empty() {
            remembered.queries.retain(|other| other.kind != query.kind);
            remembered.queries.push(query.clone());
        }
        if self.is_following {
            remembered.last = Some(work.clone());
        }
        self.mark(Unsaved::Work);
    }

    pub(crate) fn follow(&mut self, bookmark: &Bookmark) {
        if let Some(Work { bookmark: kept, .. }) = self.remembered.last.as_mut().filter(|_| self.is_following)
            && (kept.hit != bookmark.hit || kept.features != bookmark.features)
        {
            let change = if kept.features == bookmark.features { Unsaved::Place } else { Unsaved::Work };
            kept.clone_from(bookmark);
            self.mark(change);
        }
    }

    pub(crate) fn keep_system(&mut self, text: &str) {
        let text = if text == samples::SYSTEM || text.len() > format::MOST_TEXT { "" } else { text };
        if text != self.seen_system {
            (self.seen_system, self.remembered.system) = (text.to_owned(), text.to_owned());
            self.mark(Unsaved::Place);
        }
    }

    fn mark(&mut self, change: Unsaved) {
        if !self.remembered.is_off {
            self.unsaved = self.unsaved.max(change);
        }
    }

    /// Starts a save if one is due. Only the first that fails is reported.
    pub(crate) fn save(&mut self, wake: &Wake) -> Outcome<()> {
        let failure = Job::collect(&mut self.saving).and_then(Result::err);
        if self.saving.is_none()
            && self.unsaved > Unsaved::Place
            && let Some(file) = self.file.clone()
        {
            let (remembered, is_switched) = (self.remembered.clone(), self.unsaved == Unsaved::Switch);
            self.saving = Some(Job::start(wake, move |_| file.replace(&remembered, is_switched)));
            self.unsaved = Unsaved::Nothing;
        }
        failure.filter(|_| !std::mem::replace(&mut self.has_failed, true)).map_or(Ok(()), Err)
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        self.saving.take().into_iter().for_each(|job| job.stop_and_wait(PATIENCE));
        if let Some(file) = self.file.as_ref().filter(|_| self.unsaved > Unsaved::Nothing) {
            // There is no screen left to report on.
            let _ = file.replace(&self.remembered, self.unsaved == Unsaved::Switch);
        }
    }
}

impl Workbench {
    /// Remembers in the user's state folder, and takes up the last work if the program has no arguments.
    pub fn with_users_memory(self) -> Self {
        match file::usual_path() {
            Some(path) => self.with_memory(path, std::env::args_os().len() == 1),
            None => self,
        }
    }

    /// Remembers in this file. The last work replaces the present one if it `resumes`, or else is a step back.
    pub fn with_memory(mut self, path: PathBuf, resumes: bool) -> Self {
        let file = StateFile(path);
        let (remembered, name) = (&mut self.memory.remembered, file.0.display());
        match file.read() {
            Found::Nothing => {}
            Found::State(state) => *remembered = *state,
            Found::Damaged(reason) => {
                self.say(&format!("The remembered state in {name} was damaged ({reason}), and starts afresh."));
                self.memory.mark(Unsaved::Work);
            }
            Found::Foreign(reason) => {
                self.say(&format!("{name} {reason}. It is left as it is, and this run is not remembered."));
                return self;
            }
        }
        self.memory.file = Some(file);
        if !self.memory.remembered.system.is_empty() {
            self.systems.set_text(self.memory.remembered.system.clone());
            self.systems.show_own(false);
        }
        if let Some(last) = self.memory.remembered.last.clone() {
            if resumes {
                (self.history, self.notice) = (History::default(), None);
            }
            self.history.begin_with(last);
            if resumes && let Err(reason) = self.return_to(0) {
                self.notice = Some(Message::bad(reason));
            }
        }
        self.refresh();
        self
    }

    /// Whether the work is kept for the next run.
    pub fn remembers(&self) -> bool {
        self.memory.file.is_some() && !self.memory.remembered.is_off
    }

    pub(crate) fn remember(&mut self, is_on: bool) -> Outcome<()> {
        self.memory.file.as_ref().ok_or("this run has no state file that it may write")?;
        self.memory.remembered.is_off = !is_on;
        (self.memory.unsaved, self.memory.has_failed) = (Unsaved::Switch, false);
        self.notice = Some(Message::plain(match is_on {
            true => "Your files and patterns are remembered for the next run.",
            false => "What was stored is erased, and nothing is remembered after this run.",
        }));
        Ok(())
    }

    pub(crate) fn forget(&mut self) {
        let memory = &mut self.memory;
        memory.remembered = Remembered { is_off: memory.remembered.is_off, ..Remembered::default() };
        memory.has_failed = false;
        memory.mark(Unsaved::Work);
        self.notice = Some(Message::plain(match memory.file {
            Some(_) => "The last work and the recent files and patterns are forgotten.",
            None => "This run's recent files and patterns are forgotten. It may not change the state file.",
        }));
    }
}
