//! The first z phrases of an LZ77 parse, in Õ(√(zn)) queries for the n letters that they span.
//!
//! Whatever has been parsed is known, so finding a source for the phrase so far is classical. One LCP against that
//! source extends the phrase, one read gives the letter that ended it, and the search for a better source goes on from
//! there. A source drawn uniformly from those still in the running leaves half of them on average, so a phrase takes
//! O(log n) expected LCP operations. This stands in for the parser of Gibney, Jin, Kociumaka and Thankachan: it has the
//! same query bound, but takes O(zn) classical time where theirs takes Õ(√(zn)).
//!
//! The paper defines the parse in Section 3.1, but does not describe a parser. Two results that it cites need one: edit
//! distance with its edits (Section 3.2, `prp:quantumed_w_info`), and the compressed black cover (Section 6.2.4,
//! `prp:quantum_blackcover`).

mod grams;

use std::ops::Range;

use memchr::memmem;
use rand::RngExt;

use self::grams::Grams;
use crate::Letters;
use crate::letters::LetterBuf;
use crate::pillar::{Fragment, Pillar, Side, Slices};
use crate::quantum::{Coins, SCAN};

/// This many letters at the start of a parse are quicker to scan than to index.
const UNINDEXED: usize = 1024;

/// A piece of a string, and what it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Phrase {
    pub range: Range<usize>,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// A single letter.
    Letter(char),
    /// A copy of the same string from this position, which may overlap the phrase.
    Copy(usize),
}

/// At most `budget` phrases from the start of `fragment`, in the positions of its string, and the letters they spell.
pub(crate) fn lz77<S: Pillar<Letter = char>>(
    strings: &mut S,
    coins: &mut Coins,
    fragment: Fragment,
    budget: usize,
) -> (Vec<Phrase>, LetterBuf) {
    let (mut parser, mut phrases) = (Parser::new(fragment.take(0), LetterBuf::default(), fragment), Vec::new());
    while !parser.is_done() && phrases.len() < budget {
        let start = parser.parsed;
        let source = match parser.advance(strings, coins) {
            Some(source) => Source::Copy(fragment.start + source),
            None => Source::Letter(parser.known.letters().at(start)),
        };
        phrases.push(Phrase { range: fragment.start + start..fragment.start + parser.parsed, source });
    }
    (phrases, parser.letters())
}

/// The letters of `fragment`, if at most `budget` phrases spell it when they may also copy from a known `dictionary`.
pub(super) fn spell<S: Pillar<Letter = char>>(
    strings: &mut S,
    coins: &mut Coins,
    (dictionary, letters): (Fragment, &LetterBuf),
    fragment: Fragment,
    budget: usize,
) -> Option<LetterBuf> {
    let mut parser = Parser::new(dictionary, letters.clone(), fragment);
    for _ in 0..budget {
        if parser.is_done() {
            break;
        }
        parser.advance(strings, coins);
    }
    parser.is_done().then(|| parser.letters())
}

/// A greedy parse of the dictionary followed by the fragment, begun after the dictionary. Offsets count through both.
struct Parser {
    dictionary: Fragment,
    fragment: Fragment,
    /// The letters up to `parsed`, or one further.
    known: LetterBuf,
    parsed: usize,
    /// The offsets from [`Self::unindexed`] on that are among the last [`SCAN`] of their phrase. A string of up to that
    /// many letters cannot have its first occurrence at any other, for that would lie inside a copy.
    grams: Grams,
}

impl Parser {
    fn new(dictionary: Fragment, known: LetterBuf, fragment: Fragment) -> Self {
        Self { dictionary, fragment, known, parsed: dictionary.len(), grams: Grams::default() }
    }

    fn unindexed(&self) -> usize {
        self.dictionary.len().max(UNINDEXED)
    }

    /// The rest of the dictionary or of the fragment, whichever holds `offset`.
    fn rest(&self, offset: usize) -> Fragment {
        offset.checked_sub(self.dictionary.len()).map_or(self.dictionary.skip(offset), |at| self.fragment.skip(at))
    }

    fn is_done(&self) -> bool {
        self.rest(self.parsed).is_empty()
    }

    /// What has been parsed of the fragment.
    fn letters(&self) -> LetterBuf {
        self.known.letters().slice(self.dictionary.len()..self.parsed).into()
    }

    /// Parses one more phrase. Returns the offset that it copies, or `None` for a new letter.
    fn advance(&mut self, strings: &mut impl Pillar<Letter = char>, coins: &mut Coins) -> Option<usize> {
        let (start, mut end, mut source) = (self.parsed, self.parsed, None);
        while let Some(rest) = Some(self.rest(end)).filter(|rest| !rest.is_empty()) {
            if self.known.letters().len() == end {
                self.known.push(strings.access(rest.side, rest.start));
            }
            let Some(better) = self.earlier_copy(coins) else { break };
            let copied = better + end + 1 - start;
            let matched = strings.lcp(rest.skip(1), self.rest(copied));
            (copied..copied + matched).for_each(|at| self.known.push(self.known.letters().at(at)));
            (end, source) = (end + 1 + matched, Some(better));
        }
        self.parsed = end.max(start + 1);
        let first = self.parsed.saturating_sub(SCAN).max(start).max(self.unindexed());
        self.grams.add(self.known.letters(), first..self.parsed);
        source
    }

    /// An offset before `parsed` from which the known letters repeat all that they have from `parsed` on.
    fn earlier_copy(&self, coins: &mut Coins) -> Option<usize> {
        let known = self.known.letters();
        let (needle, haystack) = (known.slice(self.parsed..known.len()), known.slice(0..known.len() - 1));
        if needle.len() > SCAN {
            return occurrence(needle, haystack, coins);
        }
        let scanned = haystack.slice(0..self.unindexed() + needle.len() - 1);
        self.grams.find(known, needle).or_else(|| occurrence(needle, scanned, coins))
    }
}

/// A uniformly random occurrence of `needle`.
fn occurrence(needle: Letters<'_>, haystack: Letters<'_>, coins: &mut Coins) -> Option<usize> {
    // A short phrase is read letter by letter whatever its source, so any will do.
    if let (Letters::Narrow(needle), Letters::Narrow(haystack)) = (needle, haystack)
        && needle.len() <= SCAN
    {
        return memmem::find(haystack, needle);
    }
    let mut slices = Slices { pattern: needle, text: haystack };
    let copies = slices.ipm(slices.whole(Side::Pattern), slices.whole(Side::Text));
    let count = Some(copies.iter().map(|copies| copies.count).sum::<usize>()).filter(|&count| count > 0)?;
    let mut rank = coins.random_range(0..count);
    copies.into_iter().find_map(|copies| {
        let found = (rank < copies.count).then(|| copies.first + rank * copies.step);
        rank = rank.saturating_sub(copies.count);
        found
    })
}
