//! Back and forward through files, demos and queries.
//!
//! No action records itself. After each one the workbench looks whether its text or its query has changed.

use std::sync::Arc;

use crate::Workbench;
use crate::job::Outcome;
use crate::work::{Bookmark, Spot, Work};

const MOST_STEPS: usize = 200;

#[derive(Default)]
pub(crate) struct History {
    steps: Vec<Work>,
    /// The present step.
    at: usize,
    /// Whether a search has been asked for since the present step was recorded.
    pub is_behind: bool,
    /// Where to go once the present step's files have been read again.
    pub returning: Option<Bookmark>,
    /// The hit to select once its search has run.
    pub sought: Option<Spot>,
}

impl History {
    /// A new step drops none of those that were taken back: they move to before the one that it starts from.
    fn push(&mut self, work: Work) {
        if let Some(from_present) = self.steps.get_mut(self.at..).filter(|steps| !steps.is_empty()) {
            from_present.rotate_left(1);
        }
        self.steps.push(work);
        if self.steps.len() > MOST_STEPS {
            // A held key must not push out a file or a pattern.
            let minor = self.steps.windows(2).position(|pair| differ_in_settings_only(&pair[0], &pair[1]));
            self.steps.remove(minor.unwrap_or(0));
        }
        self.at = self.steps.len() - 1;
    }

    /// Puts work from an earlier run before all the steps.
    pub(crate) fn begin_with(&mut self, work: Work) {
        self.at += usize::from(!self.steps.is_empty());
        self.steps.insert(0, work);
    }
}

fn differ_in_settings_only(one: &Work, other: &Work) -> bool {
    one.text == other.text && Arc::ptr_eq(&one.query.patterns, &other.query.patterns)
}

impl Workbench {
    /// Whether [`Action::Back`](crate::Action::Back) has somewhere to go.
    pub fn can_go_back(&self) -> bool {
        self.step_before().is_some()
    }

    /// Whether [`Action::Forward`](crate::Action::Forward) has somewhere to go.
    pub fn can_go_forward(&self) -> bool {
        self.history.at + 1 < self.history.steps.len()
    }

    /// A bench without a text is no step, and comes after the last one.
    fn step_before(&self) -> Option<usize> {
        let has_text = self.corpus.can_be_read_again || !self.corpus.documents.is_empty();
        let end = if has_text { self.history.at } else { self.history.steps.len() };
        end.checked_sub(1)
    }

    pub(crate) fn go_back(&mut self) -> Outcome<()> {
        let is_opening = self.loading.is_some() && !self.corpus.documents.is_empty();
        if is_opening || self.reading_patterns.is_some() {
            self.cancel_reading();
            return Ok(());
        }
        self.go_to_step(self.step_before(), "There is no earlier step.")
    }

    pub(crate) fn go_forward(&mut self) -> Outcome<()> {
        self.go_to_step(self.can_go_forward().then_some(self.history.at + 1), "There is no later step.")
    }

    fn go_to_step(&mut self, index: Option<usize>, otherwise: &str) -> Outcome<()> {
        self.notice = None;
        let Some(index) = index else {
            self.say(otherwise);
            return Ok(());
        };
        self.return_to(index)
    }

    pub(crate) fn return_to(&mut self, index: usize) -> Outcome<()> {
        let step = self.history.steps[index].clone();
        let outcome = self.take_up(&step);
        // Files of patterns may have been read only now.
        self.history.steps[index] = self.work(Some(&step)).unwrap_or(step);
        (self.history.at, self.history.is_behind) = (index, true);
        outcome
    }

    /// Brings the history and the memory up to date.
    pub(crate) fn record(&mut self) {
        let present = self.history.steps.get(self.history.at);
        if self.history.is_behind
            && let Some(work) = self.work(present)
        {
            let is_new = present.is_none_or(|present| {
                !differ_in_settings_only(present, &work) || present.query.settings != work.query.settings
            });
            self.memory.keep(&work, is_new);
            if is_new { self.history.push(work) } else { self.history.steps[self.history.at] = work }
        } else if !self.corpus.documents.is_empty() {
            let bookmark = self.bookmark();
            self.memory.follow(&bookmark);
            if let Some(present) = self.history.steps.get_mut(self.history.at) {
                present.bookmark = bookmark;
            }
        }
        self.history.is_behind = false;
        self.memory.keep_system(self.systems.text());
        if let Err(reason) = self.memory.save(&self.wake) {
            self.say(&reason);
        }
    }
}
