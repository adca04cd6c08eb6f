//! Why patterns cannot be run as primer pairs.

use crate::message::{Control, Message, neutral};
use crate::search::{self, NOT_TRANSITIVE};
use crate::words::grouped;

/// A message names no more primers than this.
const MOST_NAMES: usize = 5;

/// Why a [`Pcr`](super::Pcr) cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", neutral(self))]
#[non_exhaustive]
pub enum Error {
    /// The query cannot be run at all.
    #[error(transparent)]
    Query(#[from] search::Error),
    /// The pattern with this name is not nucleotides.
    NotAPrimer(String),
    /// The primers with these names have no partner.
    Unpaired(Vec<String>),
    /// The quantum engine was given a primer with an ambiguity code.
    #[non_exhaustive]
    QuantumCode {
        /// The primer's name.
        primer: String,
        /// Its first code.
        code: char,
    },
    /// The least size of a product is above the greatest.
    #[non_exhaustive]
    NoSizes {
        /// The least size.
        least: usize,
        /// The greatest.
        most: usize,
    },
}

impl Message for Error {
    fn worded(&self, name: &dyn Fn(Control) -> String) -> String {
        match self {
            Self::Query(error) => error.worded(name),
            Self::NotAPrimer(pattern) => format!("pattern '{pattern}' is not nucleotides, so it cannot be a primer"),
            Self::Unpaired(primers) => format!(
                "{} no partner; a pair is a row of a table with just two primers, or two names that differ only by an \
                 ending such as _F and _R, or the only two patterns given",
                subject(primers)
            ),
            Self::QuantumCode { primer, code } => format!(
                "the quantum engine cannot match the code {code} of primer '{primer}': {NOT_TRANSITIVE}; use {}",
                name(Control::ClassicalEngine)
            ),
            Self::NoSizes { least, most } => {
                format!("no product can have at least {} bases and at most {}", grouped(least), grouped(most))
            }
        }
    }
}

fn subject(primers: &[String]) -> String {
    let names = Vec::from_iter(primers.iter().take(MOST_NAMES).map(|name| format!("'{name}'"))).join(", ");
    match primers.len() {
        1 => format!("primer {names} has"),
        count if count <= MOST_NAMES => format!("primers {names} have"),
        count => format!("primers {names} and {} more have", grouped(count - MOST_NAMES)),
    }
}
