//! What a sketch holds of one window, as bytes and as the masks P# and T#.

use std::collections::BTreeMap;
use std::ops::Range;

use super::bytes::{Decoder, Encoder, Result, require};
use crate::alignment::{Alignment, Edit, Op};
use crate::equations::Xslp;
use crate::pillar::Matcher;
use crate::pipeline::{Evidence, alignment_of};
use crate::progression::{Occurrence, Series};
use crate::subroutines::{Phrase, Source};
use crate::{Metric, Side};

/// The matchers' tables have O(k²) cells, which a few bytes must not be able to ask for without limit.
pub(super) const MAX_DISTANCE: usize = 1 << 10;

/// No record or pattern is longer, and a small multiple of it still fits a word.
pub(super) const MAX_LENGTH: usize = if usize::BITS > 32 { (1_u64 << 32) as usize } else { 1 << 27 };

/// The tags of edits.
const SUBSTITUTION: u8 = 0;
const PATTERN_ONLY: u8 = 1;
const TEXT_ONLY: u8 = 2;

/// The tags of phrases: where one lies, beside the one before it.
const AFTER: u8 = 0;
const BEFORE: u8 = 1;
const ELSEWHERE: u8 = 2;

/// Positions in the text count from the start of the window.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Content {
    /// The largest distance of a hit in the window.
    pub k: usize,
    pub evidence: Evidence,
    /// For each side, the letters that some hit edits and that were written in another case than the evidence has.
    pub spellings: [BTreeMap<usize, char>; 2],
}

impl Content {
    pub(super) fn encode(&self) -> Box<[u8]> {
        let (mut out, Evidence { m, n, selected, cover }) = (Encoder::default(), &self.evidence);
        [*m, *n, self.k].into_iter().for_each(|number| out.number(number));
        out.list(selected, encode_alignment);
        let mut last = 0..0;
        out.list(cover, |out, phrase| encode_phrase(out, phrase, &std::mem::replace(&mut last, phrase.range.clone())));
        for spellings in &self.spellings {
            let mut last = 0;
            out.list(spellings, |out, (&position, &letter)| {
                out.number(position - std::mem::replace(&mut last, position));
                out.letter(letter);
            });
        }
        out.0.into()
    }

    /// Whatever this accepts can be solved and matched: all its positions lie inside the two strings.
    pub(super) fn decode(bytes: &[u8], metric: Metric) -> Result<Self> {
        let mut input = Decoder(bytes);
        let m = input.number(MAX_LENGTH)?;
        require(m > 0, "a pattern is empty")?;
        let (n, k) = (input.number(4 * m)?, input.number(m.min(MAX_DISTANCE))?);
        let selected = input.list(|input| decode_alignment(input, m, n, metric))?;
        let mut last = 0..0;
        let cover = input.list(|input| decode_phrase(input, &last, n).inspect(|phrase| last = phrase.range.clone()))?;
        let mut spellings = |length: usize| -> Result<_> {
            let mut position = 0;
            let spelling = |input: &mut Decoder<'_>| {
                position += input.number(length - position)?;
                Ok((position, input.letter()?))
            };
            Ok(BTreeMap::from_iter(input.list(spelling)?))
        };
        let spellings = [spellings(m)?, spellings(n)?];
        input.end()?;
        Ok(Self { k, evidence: Evidence { m, n, selected, cover }, spellings })
    }

    /// Encodes the window with the paper's cover or with the trimmed one, whichever takes fewer bytes.
    pub(super) fn encode_smallest(mut self, metric: Metric, starts: usize) -> Box<[u8]> {
        let untrimmed = self.encode();
        if self.evidence.cover.is_empty() {
            return untrimmed;
        }
        let (masks, hits) = self.masks_and_hits(metric, starts);
        self.evidence = self.evidence.trimmed(&masks, metric, &hits);
        std::cmp::min_by_key(self.encode(), untrimmed, |bytes| bytes.len())
    }

    /// Rebuilds the masks, and matches them at `starts`, where the window's text begins.
    pub(super) fn solve(self, metric: Metric, starts: &Range<usize>) -> SolvedWindow {
        let metric = if self.k == 0 { Metric::Mismatch } else { metric };
        let (masks, hits) = self.masks_and_hits(metric, starts.len());
        let hits = hits.into_iter().map(|series| series.shifted(starts.start)).collect();
        SolvedWindow { hits, metric, offset: starts.start, masks, spellings: self.spellings }
    }

    /// The hits are those at the window's first `starts` positions.
    fn masks_and_hits(&self, metric: Metric, starts: usize) -> (Xslp, Vec<Series>) {
        let masks = self.evidence.solve().1;
        let hits = Matcher::new(&mut &masks, metric, self.k).find(&mut &masks, 0..starts);
        (masks, hits)
    }
}

fn encode_alignment(out: &mut Encoder, alignment: &Alignment) {
    out.number(alignment.text().start);
    let mut done = 0;
    out.list(alignment.edits(), |out, edit| {
        let tag = match edit.op() {
            Op::Insert => PATTERN_ONLY,
            Op::Delete => TEXT_ONLY,
            Op::Match | Op::Substitute => SUBSTITUTION,
        };
        out.tagged(edit.pattern_pos - std::mem::replace(&mut done, edit.after().0), tag);
        [edit.pattern_char, edit.text_char].into_iter().flatten().for_each(|letter| out.letter(letter));
    });
}

fn decode_alignment(input: &mut Decoder<'_>, m: usize, n: usize, metric: Metric) -> Result<Alignment> {
    const OUTSIDE: &str = "an alignment runs past the end of its window";
    let start = input.number(n)?;
    let (mut row, mut column) = (0, start);
    let edits = input.list(|input| {
        let (matches, tag) = input.tagged(m - row)?;
        require(tag <= if metric == Metric::Edit { TEXT_ONLY } else { SUBSTITUTION }, "an edit is of no known kind")?;
        let pattern_char = (tag != TEXT_ONLY).then(|| input.letter()).transpose()?;
        let text_char = (tag != PATTERN_ONLY).then(|| input.letter()).transpose()?;
        let edit = Edit { pattern_pos: row + matches, pattern_char, text_pos: column + matches, text_char };
        (row, column) = edit.after();
        require(row <= m && column <= n, OUTSIDE).map(|()| edit)
    })?;
    let end = column + m - row;
    require(end <= n, OUTSIDE).map(|()| Alignment::new(start..end, edits))
}

/// A parse runs one way through the text, so most phrases touch the `last` one and need no position.
fn encode_phrase(out: &mut Encoder, Phrase { range, source }: &Phrase, last: &Range<usize>) {
    let copied = if matches!(source, Source::Copy(_)) { range.len() } else { 0 };
    if range.start == last.end {
        out.tagged(copied, AFTER);
    } else if range.end == last.start {
        out.tagged(copied, BEFORE);
    } else {
        out.tagged(copied, ELSEWHERE);
        out.relative(range.start, last.start);
    }
    match *source {
        Source::Letter(letter) => out.letter(letter),
        Source::Copy(from) => out.relative(from, range.start),
    }
}

fn decode_phrase(input: &mut Decoder<'_>, last: &Range<usize>, n: usize) -> Result<Phrase> {
    let (copied, tag) = input.tagged(n)?;
    let length = copied.max(1);
    let start = match tag {
        AFTER => Some(last.end),
        BEFORE => last.start.checked_sub(length),
        ELSEWHERE => Some(input.relative(last.start, n)?),
        _ => None,
    };
    let start = start.filter(|start| start + length <= n);
    let start = start.ok_or(super::Error::Damaged("a phrase lies outside its window"))?;
    let source = match copied {
        0 => Source::Letter(input.letter()?),
        _ => Source::Copy(input.relative(start, n - length)?),
    };
    Ok(Phrase { range: start..start + length, source })
}

/// A window's masks, and the hits that they have.
pub(super) struct SolvedWindow {
    /// In record positions. Series may interleave.
    pub hits: Vec<Series>,
    metric: Metric,
    offset: usize,
    masks: Xslp,
    spellings: [BTreeMap<usize, char>; 2],
}

impl SolvedWindow {
    /// The alignment of one of the hits, with its letters as they were written.
    pub(super) fn alignment(&self, hit: Occurrence) -> Alignment {
        let alignment = alignment_of(&mut &self.masks, self.metric, self.offset, hit);
        let written = |side: Side, position: usize, letter: Option<char>| {
            letter.map(|letter| self.spellings[side as usize].get(&position).copied().unwrap_or(letter))
        };
        let respell = |edit: &Edit| Edit {
            pattern_char: written(Side::Pattern, edit.pattern_pos, edit.pattern_char),
            text_char: written(Side::Text, edit.text_pos - self.offset, edit.text_char),
            ..*edit
        };
        Alignment::new(alignment.text(), alignment.edits().iter().map(respell).collect())
    }
}
