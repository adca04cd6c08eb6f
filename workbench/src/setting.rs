//! The changes to a query that take one key or click.

use proxima_engine::Metric;
use proxima_engine::pipeline::Verifier;
use proxima_engine::search::{Engine, Query, Strands};

use crate::options::Threshold;

/// A change to the query as it then is, so that it cannot undo a value that was typed in the same frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Adds to k, or to its percentage.
    RaiseK(i64),
    /// [`Query::metric`].
    Metric(Metric),
    /// [`Query::strands`].
    Strands(Strands),
    /// [`Query::engine`].
    Engine(Engine),
    /// [`Query::verifier`].
    Verifier(Verifier),
    /// Turns an option on or off.
    Flip(Switch),
    /// Runs the search again.
    Unchanged,
}

impl Setting {
    pub(crate) fn applied_to(self, mut query: Query) -> Query {
        match self {
            Self::RaiseK(by) => Threshold::of(&query).raised(by).set(&mut query),
            Self::Metric(metric) => query.metric = metric,
            Self::Strands(strands) => query.strands = strands,
            Self::Engine(engine) => query.engine = engine,
            Self::Verifier(verifier) => query.verifier = verifier,
            Self::Flip(switch) => {
                let Query { ignore_case, iupac, circular, all, best, scout, fewest_gaps, .. } = &mut query;
                *[ignore_case, iupac, circular, all, best, scout, fewest_gaps][switch as usize] ^= true;
            }
            Self::Unchanged => {}
        }
        query
    }
}

/// An option that is on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Switch {
    /// [`Query::ignore_case`].
    IgnoreCase,
    /// [`Query::iupac`].
    Iupac,
    /// [`Query::circular`].
    Circular,
    /// [`Query::all`].
    EveryStart,
    /// [`Query::best`].
    Best,
    /// [`Query::scout`].
    Scout,
    /// [`Query::fewest_gaps`].
    FewestGaps,
}

impl Switch {
    /// Every switch.
    pub const ALL: &[Self] =
        &[Self::IgnoreCase, Self::Iupac, Self::Circular, Self::EveryStart, Self::Best, Self::Scout, Self::FewestGaps];

    /// The switch's name.
    pub fn label(self) -> &'static str {
        self.words().0
    }

    /// What it does, in a few words.
    pub fn summary(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::IgnoreCase => ("Ignore case", "in text; sequences always do"),
            Self::Iupac => ("IUPAC codes", "R matches A or G; classical engine only"),
            Self::Circular => ("Circular", "hits may cross a record's end"),
            Self::EveryStart => ("Every start", "not only the best start of each site"),
            Self::Best => ("Best only", "the hits of the lowest distance"),
            Self::Scout => ("Scout", "off runs every window, as the paper does"),
            Self::FewestGaps => ("Fewest gaps", "prefer substitutions; classical engine only"),
        }
    }

    /// Whether a query has it on.
    pub fn is_on(self, query: &Query) -> bool {
        let Query { ignore_case, iupac, circular, all, best, scout, fewest_gaps, .. } = *query;
        [ignore_case, iupac, circular, all, best, scout, fewest_gaps][self as usize]
    }
}
