//! The options of a query that are either on or off.

use crate::search::Query;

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
}

impl Switch {
    /// Every switch.
    pub const ALL: &[Self] = &[Self::IgnoreCase, Self::Iupac, Self::Circular, Self::EveryStart, Self::Best];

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
        }
    }

    /// Whether a query has it on.
    pub fn is_on(self, query: &Query) -> bool {
        [query.ignore_case, query.iupac, query.circular, query.all, query.best][self as usize]
    }

    /// The query with this switch the other way.
    pub fn flipped(self, query: &Query) -> Query {
        let mut query = query.clone();
        let Query { ignore_case, iupac, circular, all, best, .. } = &mut query;
        *[ignore_case, iupac, circular, all, best][self as usize] ^= true;
        query
    }
}
