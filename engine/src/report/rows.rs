//! An alignment laid out in columns.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::escape_char;
use super::text::printable;
use crate::Letters;
use crate::alignment::{Alignment, Op};

/// One column of an alignment or of the text around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// The pattern's letter, if it has one here.
    pub pattern: Option<char>,
    /// The text's letter, if it has one here.
    pub text: Option<char>,
    /// The operation, or `None` in the text around the hit.
    pub op: Option<Op>,
    /// How many letters of the record come before this column.
    pub position: usize,
}

impl Column {
    /// What the three rows show, escaped for terminals. A gap is `-`; the mark is `|` for a match, `x` for a
    /// substitution, and blank at a gap.
    pub fn symbols(&self) -> [char; 3] {
        let absent = if self.op.is_some() { '-' } else { ' ' };
        let mark = match self.op {
            Some(Op::Match) => '|',
            Some(Op::Substitute) => 'x',
            _ => ' ',
        };
        [self.pattern.map_or(absent, escape_char), mark, self.text.map_or(absent, escape_char)]
    }

    /// The terminal cells that the column needs: two for a wide character, and otherwise one.
    pub fn width(&self) -> usize {
        let [pattern, _, text] = self.symbols();
        pattern.width().max(text.width()).unwrap_or(1).max(1)
    }
}

/// A run of columns with one operation.
#[derive(Clone, Copy, Debug)]
struct Run {
    op: Option<Op>,
    column: usize,
    pattern: usize,
    text: usize,
}

/// A hit and its context in three rows: the pattern, the marks and the text.
///
/// ```text
///      GGCGGCGACCTCGCGGGTTT
///      ||||x|||||||| ||||||
/// ACGTTGGCGACGACCTCG-GGGTTTCCAG
/// ```
///
/// The columns are made on demand, so a long pattern costs only its edits.
#[derive(Clone, Debug)]
pub struct Rows<'a> {
    pattern: Letters<'a>,
    text: Letters<'a>,
    runs: Vec<Run>,
    hit: Range<usize>,
    len: usize,
    clipped: (bool, bool),
}

impl<'a> Rows<'a> {
    /// Lays out an alignment of `pattern` onto the whole record `text`, with up to `context` letters on each side.
    /// An alignment that runs past the end of a circular record goes on at its start.
    pub fn new(pattern: Letters<'a>, text: Letters<'a>, alignment: &Alignment, context: usize) -> Self {
        Self::with_margins(pattern, text, alignment, (context, context))
    }

    pub(super) fn with_margins(
        pattern: Letters<'a>,
        text: Letters<'a>,
        alignment: &Alignment,
        margins: (usize, usize),
    ) -> Self {
        let span = alignment.text();
        let left = (span.start, text.len().saturating_sub(span.end));
        let (before, after) = (margins.0.min(left.0), margins.1.min(left.1));
        let mut next = Run { op: None, column: 0, pattern: 0, text: span.start - before };
        let mut runs = Vec::with_capacity(2 * alignment.cost() + 3);
        let mut add = |op, count| {
            runs.push(Run { op, ..next });
            next.column += count;
            next.pattern += if matches!(op, None | Some(Op::Delete)) { 0 } else { count };
            next.text += if op == Some(Op::Insert) { 0 } else { count };
        };
        add(None, before);
        alignment.for_each_op(|op, count| add(Some(op), count));
        add(None, after);
        let (len, clipped) = (next.column, (before < left.0, after < left.1));
        Self { pattern, text, runs, hit: before..len - after, len, clipped }
    }

    /// The number of columns.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no columns.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The columns that belong to the hit.
    pub fn hit(&self) -> Range<usize> {
        self.hit.clone()
    }

    /// Whether the record goes on before the first column, and after the last.
    pub(super) fn clipped(&self) -> (bool, bool) {
        self.clipped
    }

    /// The runs of columns with one operation, in order. The context has no operation.
    pub(super) fn runs(&self) -> impl Iterator<Item = (Option<Op>, Range<usize>)> + '_ {
        let ends = self.runs.iter().skip(1).map(|run| run.column).chain([self.len]);
        self.runs.iter().zip(ends).map(|(run, end)| (run.op, run.column..end)).filter(|(_, range)| !range.is_empty())
    }

    /// The pattern and the text, if each of their letters in these rows is printable ASCII and so its own symbol.
    pub(super) fn printable(&self) -> Option<(&'a str, &'a str)> {
        let last = self.runs[self.runs.len() - 1];
        let shown = self.runs[0].text..last.text + self.len - last.column;
        let text = printable(self.text.slice(shown.clone())).filter(|text| text.len() == shown.len())?;
        Some((printable(self.pattern)?, text))
    }

    /// The columns in `range`, cut off at the last one.
    pub fn columns(&self, range: Range<usize>) -> impl Iterator<Item = Column> + '_ {
        let mut at = self.runs.partition_point(|run| run.column <= range.start) - 1;
        (range.start..range.end.min(self.len)).map(move |column| {
            while self.runs.get(at + 1).is_some_and(|run| run.column <= column) {
                at += 1;
            }
            let run = self.runs[at];
            let offset = column - run.column;
            let (has_pattern, has_text) = (!matches!(run.op, None | Some(Op::Delete)), run.op != Some(Op::Insert));
            let position = if has_text { run.text + offset } else { run.text };
            Column {
                pattern: has_pattern.then(|| self.pattern.at(run.pattern + offset)),
                text: has_text.then(|| circular(self.text, position)),
                op: run.op,
                position,
            }
        })
    }
}

/// The letter at a position that may lie past the end of a circular record.
#[inline]
pub(super) fn circular(text: Letters<'_>, position: usize) -> char {
    text.at(if position < text.len() { position } else { position % text.len() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alignment::Edit;

    fn drawn(rows: &Rows<'_>) -> [String; 3] {
        [0, 1, 2].map(|row| rows.columns(0..usize::MAX).map(|column| column.symbols()[row]).collect())
    }

    #[test]
    fn every_operation_has_its_column() {
        let edit =
            |pattern_pos, pattern_char, text_pos, text_char| Edit { pattern_pos, pattern_char, text_pos, text_char };
        let edits = vec![edit(1, Some('C'), 4, Some('G')), edit(3, Some('T'), 6, None), edit(5, None, 7, Some('\t'))];
        let (pattern, text) = (Letters::Narrow(b"ACGTAC"), Letters::Narrow(b"tttAGGA\tCg"));
        let rows = Rows::new(pattern, text, &Alignment::new(3..9, edits), 2);
        assert_eq!(drawn(&rows), ["  ACGTA-C ", "  |x| | | ", "ttAGG-A␉Cg"]);
        assert_eq!((rows.hit(), rows.clipped()), (2..9, (true, false)));
        assert_eq!(rows.columns(5..7).map(|column| column.position).collect::<Vec<_>>(), [6, 6]);
    }

    #[test]
    fn a_circular_hit_goes_on_at_the_start() {
        let rows = Rows::new(Letters::Narrow(b"GGAT"), Letters::Narrow(b"ATTTTTGG"), &Alignment::new(6..10, vec![]), 1);
        assert_eq!(drawn(&rows), [" GGAT", " ||||", "TGGAT"]);
    }
}
