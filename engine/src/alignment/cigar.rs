//! An alignment as runs of operations together with the paper's edit information.

use std::fmt::Write;
use std::ops::Range;

/// One step of an alignment, named as in SAM with the pattern as the read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `=`: the two letters match.
    Match,
    /// `X`: the two letters differ.
    Substitute,
    /// `I`: a letter that only the pattern has. The paper calls this a deletion.
    Insert,
    /// `D`: a letter that only the text has. The paper calls this an insertion.
    Delete,
}

impl Op {
    /// The operation's letter in a CIGAR.
    pub fn symbol(self) -> char {
        match self {
            Self::Match => '=',
            Self::Substitute => 'X',
            Self::Insert => 'I',
            Self::Delete => 'D',
        }
    }
}

/// One entry of the edit information. `None` is the paper's ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Edit {
    /// How many letters of the pattern come before the edit.
    pub pattern_pos: usize,
    /// The pattern's letter, unless only the text has one here.
    pub pattern_char: Option<char>,
    /// How many letters of the text come before the edit.
    pub text_pos: usize,
    /// The text's letter, unless only the pattern has one here.
    pub text_char: Option<char>,
}

impl Edit {
    /// The operation that makes this edit.
    pub fn op(&self) -> Op {
        match (self.pattern_char, self.text_char) {
            (Some(_), None) => Op::Insert,
            (None, Some(_)) => Op::Delete,
            _ => Op::Substitute,
        }
    }

    /// The pattern and text positions just after the edit.
    pub(crate) fn after(&self) -> (usize, usize) {
        (
            self.pattern_pos + usize::from(self.pattern_char.is_some()),
            self.text_pos + usize::from(self.text_char.is_some()),
        )
    }
}

/// An alignment of the whole pattern onto a piece of text. It takes space for its edits only.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alignment {
    text: Range<usize>,
    edits: Vec<Edit>,
}

/// A maximal run of matches: `length` letters from these two positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MatchRun {
    pub pattern: usize,
    pub text: usize,
    pub length: usize,
}

impl Alignment {
    /// `edits` are in alignment order, and everything between them matches.
    pub(crate) fn new(text: Range<usize>, edits: Vec<Edit>) -> Self {
        Self { text, edits }
    }

    /// The piece of text that the pattern is aligned onto.
    pub fn text(&self) -> Range<usize> {
        self.text.clone()
    }

    /// The edit information, in alignment order.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The number of edits.
    pub fn cost(&self) -> usize {
        self.edits.len()
    }

    /// The operations, each with the number of times it repeats.
    pub fn ops(&self) -> Vec<(Op, usize)> {
        let mut ops = Vec::with_capacity(2 * self.edits.len() + 1);
        self.for_each_op(|op, count| ops.push((op, count)));
        ops
    }

    /// Gives `visit` each of the [`ops`](Self::ops).
    #[inline]
    pub(crate) fn for_each_op(&self, mut visit: impl FnMut(Op, usize)) {
        let mut done = self.text.start;
        for run in self.edits.chunk_by(|a, b| a.op() == b.op() && a.after().1 == b.text_pos) {
            if run[0].text_pos > done {
                visit(Op::Match, run[0].text_pos - done);
            }
            visit(run[0].op(), run.len());
            done = run[run.len() - 1].after().1;
        }
        if self.text.end > done {
            visit(Op::Match, self.text.end - done);
        }
    }

    /// The extended CIGAR, such as `2=1X2=1I2=`.
    pub fn cigar(&self) -> String {
        self.ops().into_iter().fold(String::new(), |mut cigar, (op, count)| {
            let _ = write!(cigar, "{count}{}", op.symbol());
            cigar
        })
    }

    pub(crate) fn match_runs(&self) -> impl Iterator<Item = MatchRun> + '_ {
        let starts = std::iter::once((0, self.text.start)).chain(self.edits.iter().map(Edit::after));
        let ends = self.edits.iter().map(|edit| edit.text_pos).chain([self.text.end]);
        let runs = starts.zip(ends).map(|((pattern, text), end)| MatchRun { pattern, text, length: end - text });
        runs.filter(|run| run.length > 0)
    }

    pub(crate) fn into_edits(self) -> Vec<Edit> {
        self.edits
    }

    /// The same alignment with its piece of text moved to begin at `start`.
    pub(crate) fn moved_to(mut self, start: usize) -> Self {
        for edit in &mut self.edits {
            edit.text_pos = edit.text_pos - self.text.start + start;
        }
        self.text = start..start + self.text.len();
        self
    }
}
