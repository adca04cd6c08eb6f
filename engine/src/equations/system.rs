//! Strings of known length, and equations between their substrings.
//!
//! These are the systems on several strings that the paper defines in Section 4.4 (`def:substring_many`).

use std::collections::BTreeMap;
use std::fmt;

use super::batch::{self, Peeler};
use super::{Solution, auto, incremental};
use crate::memory::{Gauge, OutOfMemory};

/// About what a string or an equation takes, in a system that has just grown or in a solver's first copy of it.
const BYTES_AN_ITEM: usize = 64;

/// A string of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// A letter or `_`, then any letters, digits and `_`.
    pub name: String,
    /// How many letters it has; may be 0.
    pub length: u64,
}

/// The claim that two substrings of one length are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    /// The index of a string, and a start in it.
    pub left: (usize, u64),
    /// The same for the other side.
    pub right: (usize, u64),
    /// The length of both sides.
    pub length: u64,
}

/// How to solve a system. Every method finds the same letters; the blocks and rules may differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Batch, unless it proves slow and incremental finishes first.
    #[default]
    Auto,
    /// The paper's SetSubstringsEqual, one equation at a time.
    Incremental,
    /// All equations at once, peeling letters off the right end.
    Batch,
}

/// Why a declaration, an equation or a whole system was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The line is not in the syntax.
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    Syntax {
        /// What may stand here.
        expected: &'static str,
        /// What does, quoted and shortened.
        found: String,
    },
    /// The name could not be read back from a file.
    #[error("{0:?} is not a name: use a letter or _, then letters, digits and _")]
    Name(String),
    /// The name is taken.
    #[error("{0} is already declared")]
    Redeclared(String),
    /// No string has this name.
    #[error("{0} is not declared: put a line such as `{0} 100` before this one")]
    Undeclared(String),
    /// No string has this index.
    #[error("there is no string number {0}")]
    NoSuchString(usize),
    /// A length or a position is past [`System::MAX_LENGTH`].
    #[error("lengths and positions go up to 10^18")]
    TooLong,
    /// The lengths add up to more than [`System::MAX_TOTAL`].
    #[error("the strings' lengths add up to more than 9 × 10^18")]
    TotalTooLong,
    /// There are already [`System::MAX_ITEMS`] strings, or equations.
    #[error("a system holds at most {} strings and as many equations", System::MAX_ITEMS)]
    TooMany,
    /// An interval, given by its start and end, runs backwards.
    #[error("the interval [{0}..{1}) ends before it starts")]
    Backwards(u64, u64),
    /// The lengths of the two sides differ.
    #[error("the left side has length {0} and the right side {1}")]
    Unequal(u64, u64),
    /// An interval leaves its string.
    #[error("an interval ends at {end}, but {name} has length {length}")]
    #[non_exhaustive]
    OutOfRange {
        /// The string.
        name: String,
        /// Its length.
        length: u64,
        /// The end of the interval.
        end: u64,
    },
    /// The system or its solution does not fit in the memory that this process can have.
    #[error("out of memory: the system needs more than this process can have")]
    OutOfMemory,
}

/// Strings and equations, all of them valid. `Display` writes what [`System::parse`] reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct System {
    strings: Vec<Declaration>,
    by_name: BTreeMap<String, usize>,
    total: u64,
    equations: Vec<Equation>,
}

/// An equation on the concatenation of all strings, whose `target` lies to the right of its `source`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairing {
    pub source: u64,
    pub target: u64,
    pub length: u64,
}

impl Pairing {
    /// `None` if the equation says nothing.
    pub(super) fn new(x: u64, y: u64, length: u64) -> Option<Self> {
        (x != y && length > 0).then(|| Self { source: x.min(y), target: x.max(y), length })
    }

    pub(super) fn shift(self) -> u64 {
        self.target - self.source
    }

    pub(super) fn end(self) -> u64 {
        self.target + self.length
    }
}

impl System {
    /// The greatest length of one string.
    pub const MAX_LENGTH: u64 = 1_000_000_000_000_000_000;
    /// The greatest sum of all lengths.
    pub const MAX_TOTAL: u64 = 9 * Self::MAX_LENGTH;
    /// The most strings, and the most equations, in one system.
    pub const MAX_ITEMS: usize = 10_000_000;

    /// A system with no strings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a string and returns its index.
    pub fn declare(&mut self, name: &str, length: u64) -> Result<usize, Error> {
        if name.is_empty() || name_length(name) < name.len() {
            return Err(Error::Name(name.into()));
        } else if self.by_name.contains_key(name) {
            return Err(Error::Redeclared(name.into()));
        } else if length > Self::MAX_LENGTH {
            return Err(Error::TooLong);
        } else if self.total + length > Self::MAX_TOTAL {
            return Err(Error::TotalTooLong);
        } else if self.strings.len() == Self::MAX_ITEMS {
            return Err(Error::TooMany);
        }
        self.total += length;
        self.by_name.insert(name.into(), self.strings.len());
        self.strings.push(Declaration { name: name.into(), length });
        Ok(self.strings.len() - 1)
    }

    /// Adds an equation, if both sides lie inside declared strings.
    pub fn equate(&mut self, equation: Equation) -> Result<(), Error> {
        if self.equations.len() >= Self::MAX_ITEMS { Err(Error::TooMany) } else { self.equate_unlimited(equation) }
    }

    /// For a window's system, which loses hits if it loses an equation.
    pub(crate) fn equate_unlimited(&mut self, equation: Equation) -> Result<(), Error> {
        for (string, start) in [equation.left, equation.right] {
            let Declaration { name, length } = self.strings.get(string).ok_or(Error::NoSuchString(string))?;
            let end = start.checked_add(equation.length).ok_or(Error::TooLong)?;
            if end > *length {
                return Err(Error::OutOfRange { name: name.clone(), length: *length, end });
            }
        }
        self.equations.push(equation);
        Ok(())
    }

    /// The strings, by index.
    pub fn strings(&self) -> &[Declaration] {
        &self.strings
    }

    /// The index of the string with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    /// The equations, in the order given.
    pub fn equations(&self) -> &[Equation] {
        &self.equations
    }

    /// The same strings under the first `count` equations only.
    pub fn prefix(&self, count: usize) -> Self {
        let equations = self.equations[..count.min(self.equations.len())].to_vec();
        Self { strings: self.strings.clone(), by_name: self.by_name.clone(), total: self.total, equations }
    }

    /// One of this system's equations, as a line of a file.
    pub fn display(&self, equation: Equation) -> impl fmt::Display {
        let side = move |(string, start): (usize, u64)| {
            let name = self.strings.get(string).map_or("?", |string| &string.name);
            fmt::from_fn(move |f| match equation.length {
                1 => write!(f, "{name}[{start}]"),
                length => write!(f, "{name}[{start}..{})", start.saturating_add(length)),
            })
        };
        fmt::from_fn(move |f| write!(f, "{} = {}", side(equation.left), side(equation.right)))
    }

    /// A universal solution. The same system and method always give the same rules.
    pub fn solve(&self, method: Method) -> Solution {
        self.solve_under(method, Gauge::OFF).expect("the gauge is off")
    }

    /// As [`solve`](Self::solve), but gives up with [`Error::OutOfMemory`] before it would use up the memory.
    pub fn try_solve(&self, method: Method) -> Result<Solution, Error> {
        self.solve_under(method, Gauge::ON).map_err(|OutOfMemory| Error::OutOfMemory)
    }

    /// About what it takes to copy the system, or to make room for as many items again.
    pub(super) fn bytes(&self) -> usize {
        (self.strings.len() + self.equations.len()) * BYTES_AN_ITEM
    }

    fn solve_under(&self, method: Method, gauge: Gauge) -> Result<Solution, OutOfMemory> {
        let mut copies = gauge;
        copies.require(self.bytes() + self.strings.len() * BYTES_AN_ITEM)?;
        let strings = self.strings.clone();
        let mut bounds = vec![0];
        for string in &self.strings {
            bounds.push(bounds[bounds.len() - 1] + string.length);
        }
        let place = |(string, start): (usize, u64)| bounds[string] + start;
        let pairings = self.equations.iter().filter_map(|e| Pairing::new(place(e.left), place(e.right), e.length));
        let (grammar, roots) = match method {
            Method::Auto => auto::solve(&bounds, pairings, gauge)?,
            Method::Batch => batch::solve(&bounds, Peeler::new(pairings, gauge), gauge)?,
            Method::Incremental => {
                incremental::solve(&bounds, pairings, gauge, |_| Ok(false))?.expect("it is never told to stop")
            }
        };
        Ok(Solution::new(strings, grammar, roots))
    }
}

/// How many bytes at the front of `text` form a name.
pub(super) fn name_length(text: &str) -> usize {
    if text.starts_with(char::is_numeric) {
        return 0;
    }
    text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len())
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.strings.iter().try_for_each(|string| writeln!(f, "{} {}", string.name, string.length))?;
        self.equations.iter().try_for_each(|&equation| writeln!(f, "{}", self.display(equation)))
    }
}
