//! The first z phrases of an LZ77 parse, in Õ(√(zn)) queries for the n letters that they span.
//!
//! Whatever has been parsed is known, so finding a source for the phrase so far is classical. One LCP against that
//! source extends the phrase, one read gives the letter that ended it, and the search for a better source goes on from
//! there. A source drawn uniformly from those still in the running leaves half of them on average, so a phrase takes
//! O(log n) expected LCP operations. This stands in for the parser of Gibney, Jin, Kociumaka and Thankachan: it has the
//! same query bound, but takes O(zn) classical time where theirs takes Õ(√(zn)).

use std::ops::Range;

use memchr::memmem;
use rand::RngExt;

use crate::Letters;
use crate::letters::LetterBuf;
use crate::pillar::{Fragment, Pillar, Side, Slices};
use crate::quantum::{Coins, SCAN};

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
    let (mut phrases, mut known) = (Vec::new(), LetterBuf::default());
    let mut start = 0;
    while start < fragment.len() && phrases.len() < budget {
        // `known` runs to `end`, the end of the phrase so far, or one letter further.
        let (mut end, mut source) = (start, None);
        while end < fragment.len() {
            if known.letters().len() == end {
                known.push(strings.access(fragment.side, fragment.start + end));
            }
            let Some(better) = earlier_copy(known.letters(), start, coins) else { break };
            let copied = better + end + 1 - start;
            let matched = strings.lcp(fragment.skip(end + 1), fragment.skip(copied));
            (copied..copied + matched).for_each(|at| known.push(known.letters().at(at)));
            (end, source) = (end + 1 + matched, Some(better));
        }
        let (end, source) = match source {
            Some(source) => (end, Source::Copy(fragment.start + source)),
            None => (start + 1, Source::Letter(known.letters().at(start))),
        };
        phrases.push(Phrase { range: fragment.start + start..fragment.start + end, source });
        start = end;
    }
    (phrases, known.letters().slice(0..start).into())
}

/// A position before `start` from which `known` repeats all that it has from `start` on.
fn earlier_copy(known: Letters<'_>, start: usize, coins: &mut Coins) -> Option<usize> {
    let (needle, haystack) = (known.slice(start..known.len()), known.slice(0..known.len() - 1));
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
