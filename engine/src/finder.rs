//! Searching a slice of bytes: a [`Searcher`] with one pattern, over one record of text.

use std::ops::ControlFlow;

use crate::Metric;
use crate::alignment::Alignment;
use crate::input::Document;
use crate::search::{Engine, Error, Found, Job, Progress, Query, Searcher, Strands, Summary};

/// The places where `pattern` occurs in `text` with at most `k` edits: one alignment for each site, from left to right.
///
/// ```
/// let hits = proxima_engine::find("timeout", "read timout, then a timeout", 1);
///
/// assert_eq!(hits.len(), 2);
/// assert_eq!((hits[0].text(), hits[0].cost(), hits[0].cigar()), (5..11, 1, "3=1I3=".to_owned()));
/// assert_eq!((hits[1].text(), hits[1].cost()), (20..27, 0));
/// ```
///
/// An occurrence can usually begin a letter earlier or later for one more edit. Of the occurrences that end at the
/// same place only the cheapest is returned: [`search`](crate::search) has the whole rule.
///
/// - Each byte is a letter, and matches only itself. Case counts, a newline is a letter like any other, and there is
///   no reverse strand. In an [`Edit`](crate::alignment::Edit), the byte `b` appears as `char::from(b)`.
/// - Positions count bytes, so in UTF-8 a hit may begin or end inside a character. A [`Searcher`] counts characters.
/// - An empty pattern has no hits.
/// - If `k` is at least the pattern's length, the pattern is near enough to anything, so there are hits all along the
///   text. Even an empty text has one.
///
/// To search many texts for one pattern, or to choose the metric or the engine, use a [`Finder`].
pub fn find(pattern: impl AsRef<[u8]>, text: impl AsRef<[u8]>, k: usize) -> Vec<Alignment> {
    // With the default options, only an empty pattern is refused.
    Finder::new(pattern, k).map(|finder| finder.find(text)).unwrap_or_default()
}

/// One pattern, prepared once, to be found in any number of slices. It compares bytes as [`find`] does.
///
/// ```
/// use proxima_engine::{Finder, Metric};
///
/// let finder = Finder::builder("GATTACA", 1).metric(Metric::Mismatch).build()?;
/// assert_eq!(finder.find("CCGATCACACC")[0].cigar(), "3=1X3=");
/// assert!(finder.find("CCGATACACC").is_empty());
/// # Ok::<(), proxima_engine::search::Error>(())
/// ```
///
/// Threads can share a finder. Each call works on a copy of its text, and a long text is searched on as many threads as
/// the current rayon pool has.
#[derive(Debug)]
pub struct Finder {
    searcher: Searcher,
}

impl Finder {
    /// A finder for at most `k` edits, on the classical engine. An empty pattern is refused.
    pub fn new(pattern: impl AsRef<[u8]>, k: usize) -> Result<Self, Error> {
        Self::builder(pattern, k).build()
    }

    /// Begins a finder whose options are then chosen one by one.
    pub fn builder(pattern: impl AsRef<[u8]>, k: usize) -> FinderBuilder {
        // Each byte becomes the character with its number. Normalisation changes no string of those.
        let letters: String = pattern.as_ref().iter().copied().map(char::from).collect();
        FinderBuilder { query: Query::new(letters, k).with_strands(Strands::Forward) }
    }

    /// One alignment for each site in `text`, from left to right.
    pub fn find(&self, text: impl AsRef<[u8]>) -> Vec<Alignment> {
        self.find_with_summary(text).0
    }

    /// The same as [`find`](Self::find), with the totals of the search. Those of the quantum engine have its queries.
    pub fn find_with_summary(&self, text: impl AsRef<[u8]>) -> (Vec<Alignment>, Summary) {
        self.search(&Document::verbatim(text.as_ref()))
    }

    fn search(&self, document: &Document) -> (Vec<Alignment>, Summary) {
        let (mut alignments, progress) = (Vec::new(), Progress::default());
        let mut sink = |found: &Found| {
            alignments.push(found.alignment());
            ControlFlow::Continue(())
        };
        let mut search = self.searcher.start(Job::Report(&mut sink), &progress);
        search.scan(document);
        let summary = search.finish();
        (alignments, summary)
    }
}

/// The options of a [`Finder`], from [`Finder::builder`]. Their defaults are those of a [`Query`].
#[derive(Clone, Debug)]
#[must_use]
pub struct FinderBuilder {
    query: Query,
}

impl FinderBuilder {
    /// How distance is measured.
    pub fn metric(mut self, metric: Metric) -> Self {
        self.query.metric = metric;
        self
    }

    /// Which engine runs.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.query.engine = engine;
        self
    }

    /// Whether the quantum engine [scouts](Query::scout) the text first.
    pub fn scout(mut self, scout: bool) -> Self {
        self.query.scout = scout;
        self
    }

    /// Fixes every measurement of the quantum engine.
    pub fn seed(mut self, seed: u64) -> Self {
        self.query.seed = seed;
        self
    }

    /// A bound on the chance that the quantum engine is wrong about one text.
    pub fn error(mut self, error: f64) -> Self {
        self.query.error = error;
        self
    }

    /// The finder, unless [`Searcher::new`] would refuse the pattern or the options.
    pub fn build(self) -> Result<Finder, Error> {
        Searcher::new(self.query).map(|searcher| Finder { searcher })
    }
}
