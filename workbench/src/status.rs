//! What the workbench says about itself: the labels of the query, the status line, and why a view is empty.

use proxima_engine::report::{self, counted, grouped};
use proxima_engine::search::{Engine, Query, Strand, Strands};

use crate::findings::{Check, MOST_HITS};
use crate::job::Job;
use crate::words::{differences, duration};
use crate::{Demo, Field, Hits, Workbench};

/// How a message should look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// Information.
    Plain,
    /// A check has passed, or something was saved.
    Good,
    /// An error, or a check that has failed.
    Bad,
}

/// A sentence or two for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The words.
    pub text: String,
    /// Their tone.
    pub tone: Tone,
}

impl Message {
    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), tone: Tone::Plain }
    }

    pub(crate) fn good(text: impl Into<String>) -> Self {
        Self { text: text.into(), tone: Tone::Good }
    }

    pub(crate) fn bad(text: impl Into<String>) -> Self {
        Self { text: text.into(), tone: Tone::Bad }
    }
}

/// Why a view has nothing to show, and what would give it something.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blank {
    /// The reason.
    pub text: String,
    /// A field to fill in.
    pub ask: Option<Field>,
    /// A demo in which the view has much to show.
    pub offer: Option<Demo>,
}

impl Blank {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ask: None, offer: None }
    }

    pub(crate) fn asking(self, field: Field) -> Self {
        Self { ask: Some(field), ..self }
    }

    pub(crate) fn offering(self, demo: Demo) -> Self {
        Self { offer: Some(demo), ..self }
    }
}

fn report<T>(what: String, job: &Job<T>) -> (String, f64) {
    let left = job.time_left().map(|left| format!(", about {} left", duration(left))).unwrap_or_default();
    (format!("{what}: {:.0}%{left}", (100.0 * job.share()).floor()), job.share())
}

impl Workbench {
    /// The name of the loaded files, and their size.
    pub fn input_label(&self) -> (String, String) {
        self.corpus.label()
    }

    /// The start of the pattern, and its length in brackets.
    pub fn pattern_label(&self) -> (String, String) {
        match &self.query.patterns[..] {
            [] => ("no pattern".to_owned(), String::new()),
            [only] => (only.text.chars().take(200).collect(), format!("({})", grouped(only.text.chars().count()))),
            many => (counted(many.len(), "pattern", "patterns"), String::new()),
        }
    }

    /// The strands that are in fact searched: never [`Strands::Auto`].
    pub fn strands(&self) -> Strands {
        let results =
            self.results.as_ref().filter(|results| results.findings.searcher.query().strands == self.query.strands);
        match (results.map(|results| results.findings.searcher.strands(self.corpus.kind(), 0)), self.query.strands) {
            (Some([Strand::Forward]), _) => Strands::Forward,
            (None, Strands::Auto) if self.corpus.kind() == proxima_engine::input::Kind::Text => Strands::Forward,
            (_, Strands::Auto) => Strands::Both,
            (_, strands) => strands,
        }
    }

    /// The rarer options that are not at their defaults; often empty.
    pub fn options_label(&self) -> String {
        let (query, usual) = (&self.query, Query::default());
        let flag = |on: bool, name: &str| on.then(|| name.to_owned());
        let labels = [
            flag(query.ignore_case, "any case"),
            flag(query.iupac, "IUPAC"),
            flag(query.circular, "circular"),
            query.region.map(|region| format!("region {region}")),
            query.exact.map(|part| format!("exact {part}")),
            flag(query.fewest_gaps, "fewest gaps"),
            flag(query.all, "all starts"),
            flag(query.best, "best"),
            flag(!query.scout, "no scout"),
            (query.error != usual.error).then(|| format!("δ={}", query.error)),
            (query.verifier != usual.verifier).then(|| query.verifier.to_string()),
        ];
        labels.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// The outcome of the last action, if it had one to tell. It stays until [`Dismiss`](crate::Action::Dismiss).
    pub fn notice(&self) -> Option<&Message> {
        self.notice.as_ref()
    }

    /// What is running, with the share of it that is done; or else how the search went.
    pub fn status(&self) -> (Message, Option<f64>) {
        match self.activity() {
            Some((text, share)) => (Message::plain(text), Some(share)),
            None => (self.outcome(), None),
        }
    }

    pub(crate) fn activity(&self) -> Option<(String, f64)> {
        let brief = |running: bool, what: &str| running.then(|| (what.to_owned(), 0.0));
        (self.loading.as_ref().map(|job| report(format!("Loading {}", self.last_opened_label()), job)))
            .or_else(|| brief(self.reading_patterns.is_some(), "Reading the patterns"))
            .or_else(|| self.features.job.as_ref().map(|job| report("Reading the features".to_owned(), job)))
            .or_else(|| self.exports.job.as_ref().map(|job| report("Exporting".to_owned(), job)))
            .or_else(|| self.searching.as_ref().map(|job| report("Searching".to_owned(), job)))
            .or_else(|| brief(self.results.as_ref().is_some_and(|results| results.is_busy()), "Arranging the hits"))
            .or_else(|| brief(true, self.pages.activity()?))
            .or_else(|| self.checking.as_ref().map(|job| report("Quantum run".to_owned(), job)))
            .or_else(|| {
                self.seeking.as_ref().map(|job| ("Trying seeds until the quantum run misses".to_owned(), job.share()))
            })
            .or_else(|| brief(self.tracing.is_busy(), "Replaying the window"))
            .or_else(|| brief(self.mask.as_ref().is_some_and(|mask| mask.is_busy()), "Masking"))
            .or_else(|| brief(self.systems.is_busy(), "Solving"))
            .or_else(|| self.sweeps.running.as_ref()?.job.as_ref().map(|job| report("Sweep".to_owned(), job)))
    }

    fn outcome(&self) -> Message {
        let Some(results) = &self.results else { return Message::plain("") };
        let findings = &results.findings;
        let hits = counted(findings.entries.len(), "hit", "hits");
        match &results.check {
            _ if findings.entries.len() == MOST_HITS && !findings.summary.complete => {
                Message::bad(format!("Stopped at {hits}, the most that the table holds; `proxima search` has no limit"))
            }
            _ if !findings.summary.complete => Message::plain(format!("Cancelled after {hits}; there may be more")),
            Some(check) => self.verdict(check),
            None if self.query.engine == Engine::Quantum => {
                Message::plain(format!("{hits} from the classical search; the quantum run was cancelled"))
            }
            None => Message::plain(format!("{hits} from the classical search, in {}", duration(findings.time))),
        }
    }

    fn verdict(&self, check: &Check) -> Message {
        let queries = counted(check.summary.queries.unwrap_or(0), "query", "queries");
        let cost = format!("{queries} (reading: {})", grouped(check.summary.letters));
        if check.agrees() {
            return Message::good(format!("Quantum and classical hits agree · {cost}"));
        }
        let first = check.first_extra.and_then(|entry| entry.locate(&self.corpus));
        let extra = first.map(|(place, hit)| {
            let location = report::location(place.record, hit.start..hit.end);
            format!("reported {} that the classical search did not, first {location}", grouped(check.extras))
        });
        let missed = (check.misses > 0)
            .then(|| format!("missed {} of {}", grouped(check.misses), counted(check.missed.len(), "hit", "hits")));
        let faults = missed.into_iter().chain(extra).collect::<Vec<_>>().join(" and ");
        Message::bad(format!(
            "The quantum run {faults} (seed {}, error bound {}) · {cost}",
            self.query.seed, self.query.error
        ))
    }

    /// Why there are no results yet.
    pub(crate) fn unready(&self) -> Blank {
        if self.loading.is_some() {
            Blank::new(format!("Loading {}…", self.last_opened_label()))
        } else if self.corpus.documents.is_empty() {
            Blank::new("No file is open.").asking(Field::Open).offering(Demo::Primer)
        } else if self.query.patterns.is_empty() {
            let (name, size) = self.corpus.label();
            Blank::new(format!("{name} is open, with {size}. What should be found in it?")).asking(Field::Pattern)
        } else if self.searching.is_some() {
            Blank::new("Searching…")
        } else {
            Blank::new("The search did not finish.")
        }
    }

    /// The Hits view.
    pub fn hits(&self) -> Result<Hits<'_>, Blank> {
        let results = self.results.as_ref().ok_or_else(|| self.unready())?;
        let (findings, filter) = (&results.findings, &results.table.arrangement.filter.text);
        let query = findings.searcher.query();
        match (results.table.len(), findings.entries.len()) {
            (1.., _) => Ok(Hits { results, viewport: self.viewport }),
            (_, 0) if !findings.summary.complete => Err(Blank::new("The search was cancelled before it found a hit.")),
            (_, 0) if self.largest_k() == 0 => {
                Err(Blank::new("No exact match. A larger k allows for differences.").asking(Field::K))
            }
            (_, 0) => {
                let within = query.rate.map_or_else(|| differences(query.k, query.metric), |rate| rate.to_string());
                Err(Blank::new(format!("No hit within {within}. A larger k allows for more.")).asking(Field::K))
            }
            (_, all) => Err(Blank::new(format!("The filter '{filter}' hides {}.", counted(all, "hit", "hits")))
                .asking(Field::Filter)),
        }
    }
}
