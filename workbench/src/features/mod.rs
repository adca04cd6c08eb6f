//! Which gene a hit is in: the features of the open genome, and the files that they come from.

mod annotation;
mod filter;
mod sources;
mod view;

use std::path::PathBuf;
use std::sync::{Arc, Weak};

pub(crate) use annotation::Annotation;
pub(crate) use filter::FeatureWords;
pub(crate) use sources::set_apart;
pub use view::{FeatureCover, FeatureMark, FeatureTrack};

use crate::corpus::{Corpus, check_readable};
use crate::job::{Job, Outcome};
use crate::{Action, Message, Tone, Workbench};
use sources::{Loaded, Source};

/// What the apps call [`Action::OpenFeatures`](crate::Action::OpenFeatures) with no files.
pub const CLOSE_FEATURES: &str = "Close the files of features";

#[derive(Default)]
pub(crate) struct Features {
    /// The text that the rest is about, and its files.
    corpus: Weak<Corpus>,
    text_files: Vec<PathBuf>,
    /// The files of features that are open or being read.
    files: Vec<PathBuf>,
    /// Those for a text that is still loading.
    pub next_files: Option<Vec<PathBuf>>,
    /// The files that have been read. They are kept, since a pipe cannot be read again.
    sources: Vec<Arc<Source>>,
    annotation: Annotation,
    pub job: Option<Job<Loaded>>,
}

impl Features {
    /// Gives up the reading, and says whether there was any.
    pub(crate) fn cancel(&mut self) -> bool {
        self.list_sources();
        self.job.take().is_some()
    }

    pub(crate) fn are_for(&self, corpus: &Arc<Corpus>) -> bool {
        self.corpus.as_ptr() == Arc::as_ptr(corpus)
    }

    fn list_sources(&mut self) {
        self.files = self.sources.iter().filter(|it| it.document.is_none()).map(|it| it.path.clone()).collect();
    }
}

impl Workbench {
    /// The files of features that are open beside the text, or are being read.
    pub fn feature_files(&self) -> &[PathBuf] {
        &self.features.files
    }

    /// Whether the text has any features, from its own files or from others.
    pub fn has_features(&self) -> bool {
        !self.features.annotation.is_empty()
    }

    /// Takes the files of features that the app's command line names, if it names any.
    pub fn start_with_features(&mut self, files: Vec<PathBuf>) {
        if !files.is_empty() {
            self.act(Action::OpenFeatures(files));
        }
    }

    pub(crate) fn open_features(&mut self, files: Vec<PathBuf>) -> Outcome<()> {
        if self.loading.is_some() {
            self.features.next_files = Some(files);
            return Ok(());
        }
        files.iter().try_for_each(|path| check_readable(path))?;
        self.follow_corpus();
        if files != self.features.files {
            self.read_features(files);
        }
        Ok(())
    }

    /// Adds files to those that are open. One that is open already is read again.
    pub(crate) fn add_features(&mut self, files: Vec<PathBuf>) {
        self.features.sources.retain(|source| !files.contains(&source.path));
        let before = self.features.next_files.take().unwrap_or_else(|| self.features.files.clone());
        self.read_features([before, files].concat());
    }

    fn read_features(&mut self, mut files: Vec<PathBuf>) {
        let mut seen = std::collections::HashSet::new();
        files.retain(|path| seen.insert(path.clone()));
        self.features.files.clone_from(&files);
        let (corpus, known) = (Arc::clone(&self.corpus), self.features.sources.clone());
        self.features.job = Some(Job::start(&self.wake, move |watch| Ok(Loaded::new(&corpus, files, &known, watch))));
    }

    /// Another text starts without the files of the last one, unless it is the same text read again.
    fn follow_corpus(&mut self) {
        if self.features.are_for(&self.corpus) {
            return;
        }
        let (corpus, text_files) = (Arc::downgrade(&self.corpus), self.corpus.paths.clone());
        let mut old = std::mem::replace(&mut self.features, Features { corpus, text_files, ..Features::default() });
        if old.text_files.is_empty() || old.text_files != self.corpus.paths {
            old.files.clear();
        }
        let files = [old.next_files.unwrap_or(old.files), self.corpus.feature_files.clone()].concat();
        let is_kept = |source: &Arc<Source>| !source.path.is_file() && files.contains(&source.path);
        self.features.sources = old.sources.into_iter().filter(is_kept).collect();
        if !files.is_empty() || self.corpus.documents.iter().any(|document| sources::has_own(document)) {
            self.read_features(files);
        }
    }

    pub(crate) fn refresh_features(&mut self) {
        self.follow_corpus();
        match Job::collect(&mut self.features.job) {
            Some(Ok(Loaded { sources, annotation, report })) => {
                (self.features.sources, self.features.annotation) = (sources, annotation);
                self.features.list_sources();
                report.into_iter().for_each(|message| self.add_to_notice(message));
            }
            Some(Err(reason)) => {
                self.features.list_sources();
                self.add_to_notice(Message::bad(reason));
            }
            None => {}
        }
        self.arrangement.annotation = self.features.annotation.clone();
    }

    /// Joins a message to the notice, which is bad if either is.
    pub(crate) fn add_to_notice(&mut self, message: Message) {
        match &mut self.notice {
            Some(notice) if notice.text.contains(&message.text) => {}
            Some(notice) => {
                notice.text = format!("{} · {}", notice.text, message.text);
                notice.tone = if message.tone == Tone::Bad { Tone::Bad } else { notice.tone };
            }
            None => self.notice = Some(message),
        }
    }
}
