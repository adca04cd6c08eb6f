//! Opening files, and the query that goes with their kind of text.

use std::path::PathBuf;
use std::sync::Arc;

use proxima_engine::input::{Format, Kind};
use proxima_engine::message::Cause;
use proxima_engine::search::Query;

use crate::codes::Codes;
use crate::corpus::Corpus;
use crate::job::{Job, Outcome};
use crate::source::{BadFile, Source, check_searchable, first_few};
use crate::state::Origin;
use crate::table::Arrangement;
use crate::text::TextState;
use crate::{View, Viewport, Workbench};

impl Workbench {
    /// Whether the text is a demo's.
    pub fn shows_demo(&self) -> bool {
        self.corpus.built_in.is_some()
    }

    pub(crate) fn open(&mut self, paths: Vec<PathBuf>) -> Outcome<()> {
        self.open_as(paths, self.format)
    }

    pub(crate) fn open_as(&mut self, paths: Vec<PathBuf>, format: Format) -> Outcome<()> {
        paths.iter().try_for_each(|path| check_searchable(path))?;
        if !paths.is_empty() {
            if paths != self.last_opened {
                self.features.next_files = None;
            }
            (self.notice, self.history.returning) = (None, None);
            self.load(Source { paths, format }, BadFile::Refuse);
        }
        Ok(())
    }

    pub(crate) fn load(&mut self, source: Source, bad_file: BadFile) {
        self.last_opened.clone_from(&source.paths);
        let (wording, open) = (self.wording, Arc::clone(&self.corpus));
        self.loading = Some(Job::start(&self.wake, move |watch| {
            let contents = source.read(bad_file, &open, wording, watch)?;
            Ok(Corpus::of_files(source, contents))
        }));
    }

    pub(crate) fn take_corpus(&mut self, corpus: Corpus) -> Outcome<()> {
        if corpus.documents.is_empty() {
            self.add_features(corpus.feature_files);
            return Ok(());
        }
        let is_many = corpus.documents.len() > 1;
        let notes = corpus.documents.iter().flat_map(|document| document.typed_notes());
        // Among others, an empty file is no surprise. And here the features of a GFF3 file are read too.
        let notes = notes.filter(|note| !(is_many && note.cause == Cause::EmptyFile));
        let notes = notes.filter(|note| note.cause != Cause::GffAnnotationSkipped);
        let notes: Vec<_> = notes.map(|note| self.wording.sentence(note)).collect();
        let notes = if is_many && !notes.is_empty() { vec![first_few(notes, " · ")] } else { notes };
        corpus.notes.iter().chain(&notes).for_each(|note| self.say(note));
        let bookmark = self.history.returning.take();
        // Files that are read again keep their query, even if they now count as another kind.
        if bookmark.is_none() && corpus.source.paths != self.corpus.source.paths {
            self.choose_query(corpus.kind());
        }
        self.query_kind = Some(corpus.kind());
        self.set_corpus(Arc::new(corpus));
        if let Some(bookmark) = bookmark {
            return self.search_from(bookmark);
        }
        self.view = View::Hits;
        self.search(self.query.clone())
    }

    pub(crate) fn set_corpus(&mut self, corpus: Arc<Corpus>) {
        self.last_opened.clone_from(&corpus.source.paths);
        self.viewport = Viewport::whole(corpus.len());
        self.corpus = corpus;
        self.text = TextState::default();
        self.arrangement = Arrangement::default();
        (self.history.returning, self.history.sought, self.history.is_behind) = (None, None, true);
        self.pages.close();
        self.systems.show_own(false);
        self.forget_results();
    }

    /// The user's query carries over to text of its own kind. Otherwise the last one for that kind comes back.
    fn choose_query(&mut self, kind: Kind) {
        let is_same_kind = self.query_kind.is_none_or(|present| present == kind);
        if is_same_kind && !self.origin.is_demo {
            return;
        }
        // A pattern that was typed over a demo may have been meant for these files.
        let typed =
            (self.shows_demo() && !self.origin.is_demo).then(|| (self.query.patterns.clone(), self.origin.clone()));
        if !is_same_kind && !self.shows_demo() && !self.query.patterns.is_empty() {
            let other = if kind == Kind::Text { "sequences" } else { "text" };
            self.say(&format!("The query for {other} is set aside until you open such a file again."));
        }
        match self.memory.query_for(kind).cloned() {
            Some(kept) => self.take_query(&kept),
            None => self.start_afresh(is_same_kind),
        }
        if let Some(typed) = typed {
            (self.query.patterns, self.origin) = typed;
        }
    }

    /// Clears the pattern and what was chosen for it. The engine's settings suit any text, and stay.
    fn start_afresh(&mut self, is_same_kind: bool) {
        let (old, mut query) = (&self.query, Query::default());
        query.engine = if let Codes::TurnedOn(engine) = self.codes { engine } else { old.engine };
        (query.seed, query.error, query.verifier) = (old.seed, old.error, old.verifier);
        query.ignore_case = old.ignore_case;
        if is_same_kind {
            (query.iupac, query.circular, query.all, query.best) = (old.iupac, old.circular, old.all, old.best);
            (query.region, query.exact, query.fewest_gaps) = (old.region, old.exact, old.fewest_gaps);
        }
        (self.query, self.origin, self.codes) = (query, Origin::default(), Codes::AsSet);
    }
}
