//! A piece of work as a value: the text, the query and the user's place. The history and the memory hold these.

use std::path::PathBuf;
use std::sync::Arc;

use proxima_engine::input::{Kind, Pattern, PatternList};
use proxima_engine::search::{Query, Strand};

use crate::codes::Codes;
use crate::corpus::Corpus;
use crate::features::Annotation;
use crate::findings::Entry;
use crate::job::Outcome;
use crate::patterns::ListSource;
use crate::reread::check_rereadable;
use crate::source::{BadFile, Source};
use crate::state::Origin;
use crate::table::Arrangement;
use crate::{View, Workbench};

#[derive(Clone)]
pub(crate) struct Work {
    pub text: Text,
    pub query: KeptQuery,
    pub bookmark: Bookmark,
}

#[derive(Clone)]
pub(crate) enum Text {
    /// These are read again, so that only the present files take memory.
    Files(Source),
    /// A demo, or what came through a pipe.
    Held(Arc<Corpus>),
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Files(one), Self::Files(other)) => one == other,
            (Self::Held(one), Self::Held(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

/// A query with all that the workbench knows about it.
#[derive(Clone, Debug)]
pub(crate) struct KeptQuery {
    /// Shared by the queries that differ only in their settings.
    pub patterns: Arc<[Pattern]>,
    /// Has no patterns.
    pub settings: Query,
    pub origin: Origin,
    /// Whether the patterns of the origin's files are still to be read.
    pub has_unread_files: bool,
    pub codes: Codes,
    pub kind: Option<Kind>,
}

/// Where the user is in a search.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bookmark {
    pub view: View,
    pub arrangement: Arrangement,
    pub hit: Option<Spot>,
    pub features: Vec<PathBuf>,
}

/// Where a hit starts, in terms that outlast the growth of its files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Spot {
    file: usize,
    record: usize,
    start: usize,
    pattern: u32,
    reverse: bool,
}

impl Spot {
    pub(crate) fn of(entry: Entry, corpus: &Corpus) -> Option<Self> {
        let place = corpus.place(entry.position)?;
        let (pattern, reverse) = (entry.pattern, entry.strand == Strand::Reverse);
        Some(Self { file: place.file, record: place.record.index(), start: place.offset, pattern, reverse })
    }

    /// A hit to look near, unless the record is gone.
    pub(crate) fn entry(self, corpus: &Corpus) -> Option<Entry> {
        let letters = corpus.documents.get(self.file)?.record(self.record)?.letters().len();
        let position = corpus.origin(self.file, self.record) + self.start.min(letters) as u64;
        let strand = if self.reverse { Strand::Reverse } else { Strand::Forward };
        Some(Entry { position, pattern: self.pattern, strand, length: 0, distance: 0 })
    }
}

impl Workbench {
    /// The present work, if there is a text. It shares the patterns of `earlier` if they are the same.
    pub(crate) fn work(&self, earlier: Option<&Work>) -> Option<Work> {
        let text = match &self.corpus {
            corpus if corpus.can_be_read_again => Text::Files(corpus.source.clone()),
            corpus if corpus.documents.is_empty() => return None,
            corpus => Text::Held(Arc::clone(corpus)),
        };
        let mut settings = self.query.clone();
        let patterns = std::mem::take(&mut settings.patterns);
        let shared = earlier.map(|work| &work.query.patterns).filter(|shared| shared[..] == patterns[..]);
        let query = KeptQuery {
            patterns: shared.map_or_else(|| patterns.into(), Arc::clone),
            settings,
            origin: self.origin.clone(),
            has_unread_files: false,
            codes: self.codes,
            kind: self.query_kind,
        };
        Some(Work { text, query, bookmark: self.bookmark() })
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        self.history.returning.clone().unwrap_or_else(|| Bookmark {
            view: self.view,
            arrangement: Arrangement { annotation: Annotation::default(), ..self.arrangement.clone() },
            hit: self.history.sought.or_else(|| Spot::of(self.results.as_ref()?.selected()?, &self.corpus)),
            features: self.feature_files().to_vec(),
        })
    }

    /// Puts earlier work on the bench. Its query stays even if its files turn out to be gone.
    pub(crate) fn take_up(&mut self, work: &Work) -> Outcome<()> {
        (self.loading, self.reading_patterns, self.seeking, self.features.next_files) = (None, None, None, None);
        self.take_query(&work.query);
        let is_loaded = |source: &Source| *source == self.corpus.source && !self.corpus.documents.is_empty();
        let corpus = match &work.text {
            Text::Held(corpus) => Arc::clone(corpus),
            Text::Files(source) if is_loaded(source) => Arc::clone(&self.corpus),
            Text::Files(source) => {
                self.set_corpus(Arc::new(Corpus::awaiting(source.clone())));
                (self.view, self.history.returning) = (View::Hits, Some(work.bookmark.clone()));
                return check_rereadable(&source.paths).map(|()| self.load(source.clone(), BadFile::Skip));
            }
        };
        let mut bookmark = work.bookmark.clone();
        // Features belong to the text, and stay while only the query changes.
        if Arc::ptr_eq(&corpus, &self.corpus) {
            bookmark.features = self.feature_files().to_vec();
        }
        self.set_corpus(corpus);
        self.search_from(bookmark)
    }

    /// Runs the query, and returns to the bookmark.
    pub(crate) fn search_from(&mut self, bookmark: Bookmark) -> Outcome<()> {
        (self.view, self.arrangement, self.history.sought) = (bookmark.view, bookmark.arrangement, bookmark.hit);
        self.text.is_returning = self.history.sought.is_some();
        if bookmark.features != self.feature_files() || !self.features.are_for(&self.corpus) {
            let (found, gone): (Vec<_>, Vec<_>) = bookmark.features.into_iter().partition(|path| path.is_file());
            gone.iter().for_each(|path| self.say(&format!("The features in {} cannot be read again.", path.display())));
            self.open_features([found, self.corpus.feature_files.clone()].concat())?;
        }
        self.refresh_features();
        self.search(self.query.clone())
    }

    /// Sets the query without running it.
    pub(crate) fn take_query(&mut self, kept: &KeptQuery) {
        (self.query, self.origin) = (kept.settings.clone(), kept.origin.clone());
        (self.query.patterns, self.codes, self.query_kind) = (kept.patterns.to_vec(), kept.codes, kept.kind);
        if kept.has_unread_files {
            self.origin.files.clear();
            kept.origin.files.iter().for_each(|path| self.add_patterns_of(path));
        }
        if !self.origin.files.is_empty() {
            self.last_list = Some(ListSource::Files(self.origin.files.clone()));
        }
    }

    fn add_patterns_of(&mut self, path: &PathBuf) {
        let read = || PatternList::open(path, self.origin.format).map_err(|error| self.wording.sentence(&error));
        match check_rereadable(std::slice::from_ref(path)).and_then(|()| read()) {
            Ok(list) => {
                self.query.patterns.extend(list.patterns);
                self.origin.files.push(path.clone());
                self.add_notes(&list.notes);
            }
            Err(reason) => self.say(&format!("The patterns could not be read again: {reason}")),
        }
    }
}
