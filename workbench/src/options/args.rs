//! The options that describe a query.

use std::ffi::OsString;
use std::path::PathBuf;

use proxima_engine::Metric;
use proxima_engine::input::{self, Format, Pattern, PatternFormat, PatternList};
use proxima_engine::message::Note;
use proxima_engine::pipeline::Verifier;
use proxima_engine::search::{Engine, Interval, Query, Strands};

use super::Threshold;

/// Each thread holds a few batches, so far more threads than any machine has cores would only use up memory.
pub const MAX_THREADS: i64 = 1024;

const QUANTUM: &str = "Quantum engine";

/// The options that every command with a query shares.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Query", about = None, long_about = None)]
pub struct QueryArgs {
    /// A pattern; repeat the option for more
    #[arg(short = 'p', long = "pattern", value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) patterns: Vec<OsString>,
    /// A file of patterns: FASTA, a table, or one a line
    #[arg(short = 'f', long = "pattern-file", value_name = "FILE")]
    pub(crate) pattern_files: Vec<PathBuf>,
    /// How to divide the files of -f into patterns
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    pub(crate) pattern_input: PatternFormat,
    /// The most mismatches or edits that a hit may have; 10% is that share of each pattern's length
    #[arg(short, long = "max-distance", value_name = "N", default_value = "0", allow_negative_numbers = true)]
    pub(crate) k: Threshold,
    /// What counts as a difference
    #[arg(long, value_enum, default_value_t)]
    pub(crate) metric: Metric,
    /// Which engine runs [default: classical for search, quantum for the workbench]
    #[arg(long, value_enum)]
    pub(crate) engine: Option<Engine>,
    /// Which strands to search
    #[arg(long, value_enum, default_value_t)]
    pub(crate) strand: Strands,
    /// Ignore case in text; in sequences it never matters
    #[arg(short, long)]
    pub(crate) ignore_case: bool,
    /// Let ambiguity codes in the pattern, such as R for A or G, match their bases
    #[arg(long)]
    pub(crate) iupac: bool,
    /// Join the end of each record to its start
    #[arg(long)]
    pub(crate) circular: bool,
    /// Search only this part of each record: 1:12 is its first twelve letters, and -30:-1 its last thirty
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) region: Option<Interval>,
    /// The part of each pattern that must match with no error and no gap: -3:-1 is its last three letters
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    pub(crate) exact: Option<Interval>,
    /// Report each site by its alignment with the fewest gaps
    #[arg(long)]
    pub(crate) fewest_gaps: bool,
    /// Take every start within the distance, not one hit for each site
    #[arg(long)]
    pub(crate) all: bool,
    /// Keep only each pattern's closest hits
    #[arg(long)]
    pub(crate) best: bool,
    /// How to divide the files into records
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    pub(crate) input: Format,
    /// The number of threads [default: all cores]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    pub(crate) threads: Option<u16>,
    /// Fixes every measurement, and with them the query counts
    #[arg(long, value_name = "N", default_value_t = Query::default().seed, help_heading = QUANTUM)]
    pub(crate) seed: u64,
    /// A bound on the chance that the whole search is wrong
    #[arg(long, value_name = "CHANCE", default_value_t = Query::default().error, help_heading = QUANTUM)]
    #[arg(value_parser = chance, allow_negative_numbers = true)]
    pub(crate) error: f64,
    /// How candidates are tested
    #[arg(long, value_enum, default_value_t, help_heading = QUANTUM)]
    pub(crate) verifier: Verifier,
    /// Run every window, as the paper does, without first searching for those worth running
    #[arg(long, help_heading = QUANTUM)]
    pub(crate) no_scout: bool,
}

/// Why the options could not be acted on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pattern file could not be read.
    #[error(transparent)]
    Patterns(#[from] input::Error),
    /// The system refused the threads.
    #[error("cannot start the threads: {0}; -j chooses fewer")]
    Threads(String),
}

impl QueryArgs {
    /// The query, with the typed patterns first and then those of the files, and the notes on those files. There may be
    /// no pattern.
    pub fn query(&self, default_engine: Engine) -> Result<(Query, Vec<Note>), Error> {
        let (mut patterns, mut notes) = (self.typed_patterns(), Vec::new());
        for path in &self.pattern_files {
            let list = PatternList::open(path, self.pattern_input)?;
            patterns.extend(list.patterns);
            notes.extend(list.notes);
        }
        let mut query = Query::default();
        query.patterns = patterns;
        self.k.set(&mut query);
        query.metric = self.metric;
        query.engine = self.engine.unwrap_or(default_engine);
        query.strands = self.strand;
        query.ignore_case = self.ignore_case;
        query.iupac = self.iupac;
        query.circular = self.circular;
        query.region = self.region;
        query.exact = self.exact;
        query.fewest_gaps = self.fewest_gaps;
        query.all = self.all;
        query.best = self.best;
        query.seed = self.seed;
        query.error = self.error;
        query.verifier = self.verifier;
        query.scout = !self.no_scout;
        Ok((query, notes))
    }

    /// The patterns given with `-p`.
    pub(crate) fn typed_patterns(&self) -> Vec<Pattern> {
        self.patterns.iter().map(|text| Pattern::decoded(text.as_encoded_bytes())).collect()
    }

    /// The files given with `-f`.
    pub fn pattern_files(&self) -> &[PathBuf] {
        &self.pattern_files
    }

    /// How the files are to be read.
    pub fn input(&self) -> Format {
        self.input
    }

    /// Sizes the process's thread pool as `-j` says. Call it once, before the first search.
    pub fn start_threads(&self) -> Result<(), Error> {
        start_threads(self.threads)
    }
}

/// [`QueryArgs::start_threads`] for a command without a query. `None` is all cores.
pub fn start_threads(threads: Option<u16>) -> Result<(), Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
    pool.build_global().map_err(|error| Error::Threads(error.to_string()))
}

fn chance(text: &str) -> Result<f64, &'static str> {
    let chance = text.trim().parse().ok().filter(|&chance| 0.0 < chance && chance < 1.0);
    chance.ok_or("the bound is above 0 and below 1, such as 0.001 or 1e-9")
}
