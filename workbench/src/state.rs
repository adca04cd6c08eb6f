//! The workbench itself: what it holds, and how results from other threads enter it.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use proxima_engine::input::{Format, Kind, PatternFormat};
use proxima_engine::message::{self, Note};
use proxima_engine::search::{self, Engine, Query, Searcher};

use crate::advice::{Locate, Wording};
use crate::codes::Codes;
use crate::corpus::Corpus;
use crate::export::Exports;
use crate::features::Features;
use crate::findings::{Check, Entry, Findings, follow_search};
use crate::history::History;
use crate::hits::Results;
use crate::job::{Derived, Job, Wake};
use crate::mask::MaskState;
use crate::memory::Memory;
use crate::pages::{Choice, Pages};
use crate::patterns::{ListSource, LoadedPatterns};
use crate::replay::Traced;
use crate::sweeps::Sweeps;
use crate::systems::Systems;
use crate::table::{Arrangement, Table};
use crate::text::TextState;
use crate::{Message, Steps, View, Viewport};

/// Where the patterns came from, which the command line needs to know.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// How many were typed. They come before those from files.
    pub typed: usize,
    pub files: Vec<PathBuf>,
    /// How the files were read.
    pub format: PatternFormat,
    /// A demo's pattern and settings are not carried over to the user's own files.
    pub is_demo: bool,
}

/// Files, a query, its results, and where the user is in them.
pub struct Workbench {
    pub(crate) wake: Wake,
    pub(crate) wording: Wording,
    pub(crate) view: View,
    pub(crate) notice: Option<Message>,

    pub(crate) corpus: Arc<Corpus>,
    /// The format in which files are opened.
    pub(crate) format: Format,
    pub(crate) loading: Option<Job<Corpus>>,
    /// The files that were last asked for, whether they are loading, loaded or refused.
    pub(crate) last_opened: Vec<PathBuf>,
    pub(crate) features: Features,
    pub(crate) query: Query,
    pub(crate) origin: Origin,
    pub(crate) codes: Codes,
    /// The kind of text that the query was made for, once there has been one.
    pub(crate) query_kind: Option<Kind>,
    pub(crate) history: History,
    pub(crate) memory: Memory,
    /// The format in which files of patterns are opened.
    pub(crate) pattern_format: PatternFormat,
    pub(crate) last_list: Option<ListSource>,
    pub(crate) reading_patterns: Option<Job<LoadedPatterns>>,

    pub(crate) searching: Option<Job<(Findings, Table)>>,
    pub(crate) results: Option<Results>,
    pub(crate) arrangement: Arrangement,
    pub(crate) pages: Pages,
    pub(crate) viewport: Viewport,
    /// The query with the quantum engine. It also replays windows, so the pattern is analysed once.
    pub(crate) quantum: Option<Arc<Searcher>>,
    pub(crate) checking: Option<Job<Check>>,
    /// Gives a query on which the quantum run is wrong, and the number of seeds tried.
    pub(crate) seeking: Option<Job<(Query, u64)>>,

    /// Counts the quantum searchers, so that a trace is never taken for another query's.
    pub(crate) generation: u64,
    pub(crate) tracing: Derived<(u64, Option<Entry>), Traced>,
    pub(crate) mask: Option<MaskState>,
    pub(crate) steps: Option<Steps>,
    pub(crate) systems: Systems,
    pub(crate) iteration: usize,
    pub(crate) text: TextState,
    pub(crate) sweeps: Sweeps,
    pub(crate) exports: Exports,
}

impl Workbench {
    /// A workbench with no file and no pattern. Other threads call `wake` when [`poll`](Self::poll) has news.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            wake: Arc::new(wake),
            wording: Wording(|_| None),
            view: View::default(),
            notice: None,
            corpus: Arc::default(),
            format: Format::Auto,
            loading: None,
            last_opened: Vec::new(),
            features: Features::default(),
            query: Query::default().with_engine(Engine::Quantum),
            origin: Origin::default(),
            codes: Codes::default(),
            query_kind: None,
            history: History::default(),
            memory: Memory::default(),
            pattern_format: PatternFormat::Auto,
            last_list: None,
            reading_patterns: None,
            searching: None,
            results: None,
            arrangement: Arrangement::default(),
            pages: Pages::default(),
            viewport: Viewport::default(),
            quantum: None,
            checking: None,
            seeking: None,
            generation: 0,
            tracing: Derived::default(),
            mask: None,
            steps: None,
            systems: Systems::default(),
            iteration: 3,
            text: TextState::default(),
            sweeps: Sweeps::default(),
            exports: Exports::default(),
        }
    }

    /// Has advice say where the app's controls are.
    pub fn with_controls(mut self, locate: Locate) -> Self {
        self.wording = Wording(locate);
        self
    }

    /// The present view.
    pub fn view(&self) -> View {
        self.view
    }

    /// The query. To change it, pass a changed copy in [`Action::Search`](crate::Action::Search).
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// k, or under a rate that of the longest pattern.
    pub(crate) fn largest_k(&self) -> usize {
        let longest = self.query.patterns.iter().map(|pattern| pattern.text.chars().count()).max();
        self.query.k_for(longest.unwrap_or(0))
    }

    /// Takes in what the background jobs have finished. Call it before each frame.
    pub fn poll(&mut self) {
        if let Err(reason) = self.collect() {
            self.notice = Some(Message::bad(reason));
            // Other jobs may have ended too, and their calls to `wake` are spent.
            return self.poll();
        }
        self.refresh();
    }

    /// Whether anything runs in the background. While it does, an app should draw a few frames a second.
    pub fn is_busy(&self) -> bool {
        self.activity().is_some()
    }

    /// Polls until nothing runs, but no longer than `patience`, and says whether that point was reached.
    pub fn wait(&mut self, patience: Duration) -> bool {
        let started = Instant::now();
        loop {
            self.poll();
            if !self.is_busy() || started.elapsed() >= patience {
                return !self.is_busy();
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    fn collect(&mut self) -> Result<(), String> {
        if let Some(corpus) = Job::collect(&mut self.loading).transpose()? {
            self.take_corpus(corpus)?;
        }
        if let Some(loaded) = Job::collect(&mut self.reading_patterns).transpose()? {
            self.take_patterns(loaded)?;
        }
        if let Some(outcome) = Job::collect(&mut self.searching) {
            let near = self.results.take().and_then(|results| results.selected());
            let near = self.history.sought.take().and_then(|spot| spot.entry(&self.corpus)).or(near);
            let (findings, table) = outcome?;
            self.add_notes(&findings.notes);
            self.results = Some(Results::new(Arc::new(findings), Arc::new(table), near));
            self.start_check();
        }
        if let (Some(check), Some(results)) = (Job::collect(&mut self.checking).transpose()?, &mut self.results) {
            results.set_check(Some(check));
        }
        self.collect_miss()?;
        self.sweeps.collect()?;
        self.systems.collect()?;
        self.notice = self.exports.collect()?.or(self.notice.take());
        Ok(())
    }

    pub(crate) fn add_note(&mut self, note: &dyn message::Message) {
        self.say(&self.wording.sentence(note));
    }

    pub(crate) fn say(&mut self, note: &str) {
        self.add_to_notice(Message::plain(note));
    }

    pub(crate) fn add_notes(&mut self, notes: &[Note]) {
        notes.iter().for_each(|note| self.add_note(note));
    }

    /// Starts whatever the present view still lacks.
    pub(crate) fn refresh(&mut self) {
        self.refresh_features();
        if let Some(results) = &mut self.results {
            results.refresh(&self.arrangement, &self.wake);
        }
        self.refresh_pages();
        self.refresh_text();
        self.refresh_trace();
        if let Some(mask) = &mut self.mask {
            mask.refresh(&self.wake);
        }
        self.systems.refresh(self.view == View::Equations, &self.wake);
        self.record();
    }

    pub(crate) fn forget_results(&mut self) {
        (self.searching, self.checking, self.results, self.quantum) = (None, None, None, None);
        self.tracing = Derived::default();
        self.show_trace(None);
    }

    /// Changes nothing if the query is refused.
    pub(crate) fn search(&mut self, mut query: Query) -> Result<(), String> {
        let (codes, note) = self.fit_codes(&mut query);
        let obstacle = why_not_quantum(&query);
        if let Some(reason) =
            obstacle.filter(|_| query.engine == Engine::Quantum && why_not_quantum(&self.query).is_some())
        {
            return Err(reason.to_owned());
        }
        let classical = classical_part(&query);
        let engine = if obstacle.is_some() { Engine::Classical } else { Engine::Quantum };
        let quantum = match Searcher::new(query.clone().with_engine(engine)) {
            Ok(searcher) => obstacle.is_none().then(|| Arc::new(searcher)),
            Err(search::Error::NoPattern) => None,
            Err(error) => return Err(self.wording.sentence(&error)),
        };
        if let Some(reason) = obstacle.filter(|_| query.engine == Engine::Quantum) {
            query.engine = Engine::Classical;
            self.notice = Some(Message::plain(format!("Switched to the classical engine. {reason}")));
        }
        if query.patterns != self.query.patterns {
            self.origin = Origin { typed: query.patterns.len(), ..Origin::default() };
            self.reading_patterns = None;
            self.filter_by(Choice::default());
        }
        note.iter().for_each(|note| self.add_note(note));
        (self.query, self.codes, self.seeking, self.history.is_behind) = (query, codes, None, true);
        if classical.patterns.is_empty() || self.corpus.documents.is_empty() {
            self.forget_results();
            return Ok(());
        }
        (self.quantum, self.checking, self.searching) = (quantum, None, None);
        self.generation += 1;
        self.tracing.rest();
        self.results.iter_mut().for_each(|results| results.set_check(None));
        let findings = self.results.as_ref().map(|results| &results.findings);
        if findings.is_some_and(|findings| findings.summary.complete && *findings.searcher.query() == classical) {
            self.start_check();
            return Ok(());
        }
        let (corpus, arrangement) = (Arc::clone(&self.corpus), self.arrangement.clone());
        self.searching = Some(Job::start(&self.wake, move |watch| {
            follow_search(watch, &corpus);
            let findings = Findings::new(corpus, Searcher::new(classical).map_err(|error| error.to_string())?, watch);
            let table = Table::new(&findings, None, arrangement);
            Ok((findings, table))
        }));
        Ok(())
    }

    fn start_check(&mut self) {
        if let (Engine::Quantum, Some(quantum), Some(results)) =
            (self.query.engine, self.quantum.clone(), &self.results)
            && results.findings.summary.complete
        {
            let findings = Arc::clone(&results.findings);
            self.checking = Some(Job::start(&self.wake, move |watch| {
                follow_search(watch, &findings.corpus);
                let check = Check::new(&findings, &quantum, watch);
                let files = findings.corpus.documents.iter().map(Arc::as_ref);
                Ok(Check { sampler: quantum.sampler_queries(files, &watch.progress), ..check })
            }));
        }
    }

    pub(crate) fn reroll(&mut self) -> Result<(), String> {
        let mut query = self.query.clone().with_engine(Engine::Quantum);
        query.seed = query.seed.wrapping_add(1);
        self.search(query)
    }

    /// Says whether any file was being read.
    pub(crate) fn cancel_reading(&mut self) -> bool {
        let was_reading = self.loading.take().is_some() | self.reading_patterns.take().is_some();
        if was_reading {
            self.last_opened.clone_from(&self.corpus.source.paths);
            let is_awaited = self.history.returning.is_some();
            self.notice =
                Some(Message::plain(if is_awaited { "Cancelled." } else { "Cancelled. Nothing has changed." }));
        }
        was_reading
    }

    pub(crate) fn cancel(&mut self) {
        if self.exports.cancel() || self.cancel_reading() {
            return;
        }
        if self.features.cancel() {
            self.notice = Some(Message::plain("Cancelled. The features were not read."));
        }
        // The search hands in the hits that it has.
        self.searching.iter().for_each(Job::stop);
        (self.checking, self.seeking) = (None, None);
        self.cancel_sweep();
        if let Some(results) = self.results.as_mut().filter(|results| results.is_busy()) {
            self.arrangement = results.cancel();
        }
        self.pages.cancel();
        self.cancel_replay();
        self.mask.iter_mut().for_each(MaskState::cancel);
        self.systems.cancel();
    }
}

/// The query without the settings of the quantum engine, so that changing those does not repeat the classical search.
fn classical_part(query: &Query) -> Query {
    let (mut classical, usual) = (query.clone().with_engine(Engine::Classical), Query::default());
    classical.seed = usual.seed;
    classical.error = usual.error;
    classical.verifier = usual.verifier;
    classical.scout = usual.scout;
    classical
}

/// Why only the classical engine can run a query, if that is so.
pub(crate) fn why_not_quantum(query: &Query) -> Option<&'static str> {
    Some(match query.quantum_refusal()? {
        search::Error::QuantumIupac => {
            "The quantum engine cannot take IUPAC codes: R matches A and G, which differ, and its equations need \
             letters that match one letter to match each other."
        }
        search::Error::QuantumFewestGaps => {
            "The quantum engine cannot choose the fewest gaps: it takes one alignment for each start from its masks, \
             and does not compare those that tie."
        }
        search::Error::QuantumExactEdits => {
            "The quantum engine takes an exact part with mismatches only: with edits, its masks keep each start's \
             cheapest alignments, and the one that spares the part may be dearer."
        }
        search::Error::QuantumEdits => "The quantum engine cannot take so many edits: its tables would be too large.",
        _ => "The quantum engine cannot take this query.",
    })
}

impl fmt::Debug for Workbench {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workbench").field("view", &self.view).field("files", &self.corpus.paths).finish_non_exhaustive()
    }
}
