//! The text form of a system: one declaration or equation a line, with `#` starting a comment.

use std::fmt;

use rustc_hash::FxHashSet;

use super::system::name_length;
use super::{Equation, Error, System};
use crate::memory::Gauge;

/// A text with this many is no system at all, and listing the rest could take more memory than there is.
const MAX_BAD_LINES: usize = 1000;

/// A line that was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {number}: {reason}")]
#[non_exhaustive]
pub struct BadLine {
    /// Counted from 1.
    pub number: usize,
    /// What is wrong with it.
    pub reason: Error,
}

/// The bad lines of a text, up to a thousand. `Display` lists the first few.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ParseError {
    /// In order, and never empty.
    pub lines: Vec<BadLine>,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 20;
        let mut lines: Vec<_> = self.lines.iter().take(SHOWN).map(BadLine::to_string).collect();
        if self.lines.len() > SHOWN {
            let least = if self.lines.len() == MAX_BAD_LINES { "at least " } else { "" };
            lines.push(format!("and {least}{} more", self.lines.len() - SHOWN));
        }
        f.write_str(&lines.join("\n"))
    }
}

impl System {
    /// Reads declarations such as `S 13` and equations such as `S[0..6) = S[7..13)` or `S[6] = D[0]`.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let (mut system, mut gauge) = (Self::new(), Gauge::ON);
        let mut bad = Vec::new();
        // Names whose declaration was refused. That is reported once, not at each equation that uses them.
        let mut refused = FxHashSet::default();
        // A lone carriage return ends a line too, and joined files have byte-order marks in the middle.
        let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
        for (index, line) in lines.enumerate() {
            if bad.len() == MAX_BAD_LINES {
                break;
            } else if gauge.require(system.bytes()).is_err() {
                bad.push(BadLine { number: index + 1, reason: Error::OutOfMemory });
                break;
            }
            let code = line.split_once('#').map_or(line, |(code, _)| code).trim_start_matches('\u{feff}').trim();
            if code.is_empty() {
                continue;
            }
            match Line(code).add_to(&mut system) {
                Ok(()) => {}
                Err(Error::Undeclared(name)) if refused.contains(name.as_str()) => {}
                Err(reason) => {
                    refused.extend((!code.contains('[')).then(|| &code[..name_length(code)]));
                    bad.push(BadLine { number: index + 1, reason });
                }
            }
        }
        if bad.is_empty() { Ok(system) } else { Err(ParseError { lines: bad }) }
    }
}

/// What is left of a line. It never starts with a space.
struct Line<'a>(&'a str);

impl<'a> Line<'a> {
    fn add_to(mut self, system: &mut System) -> Result<(), Error> {
        let name = self.name()?;
        if !self.0.starts_with('[') {
            let length = self.number("a length or `[`")?;
            self.end()?;
            return system.declare(name, length).map(drop);
        }
        let (left, length) = self.interval()?;
        self.expect("=", "`=`")?;
        let other = self.name()?;
        let (right, other_length) = self.interval()?;
        self.end()?;
        let find = |name: &str| system.find(name).ok_or_else(|| Error::Undeclared(name.into()));
        let equation = Equation { left: (find(name)?, left), right: (find(other)?, right), length };
        if length != other_length {
            return Err(Error::Unequal(length, other_length));
        }
        system.equate(equation)
    }

    /// The start and length of `[x..y)` or `[x]`.
    fn interval(&mut self) -> Result<(u64, u64), Error> {
        self.expect("[", "`[`")?;
        let start = self.number("a position")?;
        if self.0.starts_with(']') {
            self.take(1);
            return Ok((start, 1));
        }
        self.expect("..", "`..` or `]`")?;
        let end = self.number("a position")?;
        self.expect(")", "`)` (intervals are half-open)")?;
        Ok((start, end.checked_sub(start).ok_or(Error::Backwards(start, end))?))
    }

    fn name(&mut self) -> Result<&'a str, Error> {
        match name_length(self.0) {
            0 => Err(self.unexpected("a string's name")),
            length => Ok(self.take(length)),
        }
    }

    fn number(&mut self, expected: &'static str) -> Result<u64, Error> {
        match self.0.bytes().take_while(u8::is_ascii_digit).count() {
            0 => Err(self.unexpected(expected)),
            digits => self.take(digits).parse().ok().filter(|&n| n <= System::MAX_LENGTH).ok_or(Error::TooLong),
        }
    }

    fn expect(&mut self, token: &str, expected: &'static str) -> Result<(), Error> {
        if !self.0.starts_with(token) {
            return Err(self.unexpected(expected));
        }
        self.take(token.len());
        Ok(())
    }

    fn end(&self) -> Result<(), Error> {
        if self.0.is_empty() { Ok(()) } else { Err(self.unexpected(END)) }
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (token, rest) = self.0.split_at(bytes);
        self.0 = rest.trim_start();
        token
    }

    fn unexpected(&self, expected: &'static str) -> Error {
        let found = match self.0.char_indices().nth(20) {
            _ if self.0.is_empty() => END.into(),
            Some((cut, _)) => format!("{:?}…", &self.0[..cut]),
            None => format!("{:?}", self.0),
        };
        Error::Syntax { expected, found }
    }
}

const END: &str = "the end of the line";
