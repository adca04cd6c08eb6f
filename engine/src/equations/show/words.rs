//! Rules spelled as words over the blocks, such as `(b0 b1)^8 b2…b9`, with names for the long parts that repeat.

use std::collections::BTreeSet;
use std::fmt;

use super::MORE;
use crate::equations::grammar::Id;
use crate::equations::{Rule, Solution};

/// The most labels in one word. If every string fits, no rule needs a name.
const WORD: u64 = 120;
/// A rule that is used twice is still written in place if it has no more labels than this.
const IN_PLACE: u64 = 8;
/// This many consecutive blocks are written by their ends.
const SPAN: Id = 5;
const COLUMNS: usize = 80;

#[derive(Clone, PartialEq)]
enum Base {
    /// The blocks from the first to the last.
    Span(Id, Id),
    Text(String),
}

/// A base and an exponent.
type Term = (Base, u64);

pub(super) struct Words<'a> {
    solution: &'a Solution,
    spans: Vec<Option<(Id, Id)>>,
    /// Whether each rule appears by its label, rather than in place.
    named: Vec<bool>,
    /// The rules that have appeared by label and are not yet written out.
    pub pending: BTreeSet<Id>,
    /// How many more labels the current word may have.
    room: u64,
    pub cut_short: bool,
}

impl<'a> Words<'a> {
    pub(super) fn new(solution: &'a Solution) -> Self {
        let rules = solution.rules();
        let mut uses = vec![0u8; rules.len()];
        let mut count = |id: Id| uses[id as usize] = uses[id as usize].saturating_add(1);
        for &rule in rules {
            match rule {
                Rule::Block(_) => {}
                Rule::Concat(left, right) => [left, right].into_iter().for_each(&mut count),
                Rule::Power(unit, _) => count(unit),
            }
        }
        solution.roots.iter().flatten().copied().for_each(count);
        let mut spans = spans(rules);
        spans
            .iter_mut()
            .for_each(|span| *span = span.filter(|&(first, last)| first == last || last - first + 1 >= SPAN));
        // The labels that each rule has in place, if shared rules with more than `most` get names.
        let sizes = |most: u64| {
            let mut sizes: Vec<u64> = Vec::with_capacity(rules.len());
            for (&rule, span) in rules.iter().zip(&spans) {
                let size = |id: Id| Some(sizes[id as usize]).filter(|&size| size <= most || uses[id as usize] == 1);
                sizes.push(match rule {
                    Rule::Concat(left, right) if span.is_none() => size(left).unwrap_or(1) + size(right).unwrap_or(1),
                    Rule::Power(unit, _) => size(unit).unwrap_or(1),
                    _ => 1,
                });
            }
            sizes
        };
        let flat = sizes(u64::MAX).into_iter().all(|size| size <= WORD);
        let named = sizes(IN_PLACE).into_iter().zip(&uses).map(|(size, &uses)| !flat && uses > 1 && size > IN_PLACE);
        Self { solution, spans, named: named.collect(), pending: BTreeSet::new(), room: 0, cut_short: false }
    }

    /// Writes `name = …`, broken into lines.
    pub(super) fn define(&mut self, f: &mut fmt::Formatter<'_>, name: &str, id: Id) -> fmt::Result {
        let mut terms = Vec::new();
        self.room = WORD;
        self.spell(id, &mut terms);
        write!(f, "{name} =")?;
        let mut column = name.chars().count() + 2;
        let indent = column.min(COLUMNS / 4);
        for term in join(&terms).split(' ') {
            let width = 1 + term.chars().count();
            if column + width > COLUMNS {
                write!(f, "\n{:indent$}", "")?;
                column = indent;
            }
            write!(f, " {term}")?;
            column += width;
        }
        writeln!(f)
    }

    fn spell(&mut self, id: Id, terms: &mut Vec<Term>) {
        if let Some((first, last)) = self.spans[id as usize] {
            self.room -= 1;
            return append(terms, Base::Span(first, last), 1);
        }
        match self.solution.grammar.rule(id) {
            Rule::Block(_) => unreachable!("a block is a span"),
            Rule::Concat(left, right) => [left, right].into_iter().for_each(|child| self.mention(child, terms)),
            Rule::Power(unit, times) => {
                let mut inner = Vec::new();
                self.mention(unit, &mut inner);
                match &inner[..] {
                    [(base, exponent)] => append(terms, base.clone(), exponent * times),
                    _ => append(terms, Base::Text(format!("({})", join(&inner))), times),
                }
            }
        }
    }

    fn mention(&mut self, id: Id, terms: &mut Vec<Term>) {
        if self.room == 0 {
            self.cut_short = true;
            let more = (Base::Text(MORE.into()), 1);
            terms.pop_if(|last| *last == more);
            terms.push(more);
        } else if self.named[id as usize] {
            self.pending.insert(id);
            self.room -= 1;
            append(terms, Base::Text(self.solution.label(id as usize)), 1);
        } else {
            self.spell(id, terms);
        }
    }
}

fn append(terms: &mut Vec<Term>, base: Base, times: u64) {
    match terms.last_mut() {
        Some(last) if last.0 == base => last.1 += times,
        _ => terms.push((base, times)),
    }
}

fn join(terms: &[Term]) -> String {
    let adjacent = |a: &Term, b: &Term| matches!((a, b), ((Base::Span(_, x), 1), (Base::Span(y, _), 1)) if x + 1 == *y);
    let span = |first: Id, last: Id| match last - first + 1 {
        SPAN.. => format!("b{first}…b{last}"),
        _ => (first..=last).map(|block| format!("b{block}")).collect::<Vec<_>>().join(" "),
    };
    let written = terms.chunk_by(adjacent).map(|chunk| match (&chunk[0], &chunk[chunk.len() - 1]) {
        ((Base::Span(first, _), 1), (Base::Span(_, last), _)) => span(*first, *last),
        ((Base::Span(first, last), times), _) if first == last => format!("b{first}^{times}"),
        ((Base::Span(first, last), times), _) => format!("({})^{times}", span(*first, *last)),
        ((Base::Text(text), 1), _) => text.clone(),
        ((Base::Text(text), times), _) => format!("{text}^{times}"),
    });
    written.collect::<Vec<_>>().join(" ")
}

/// For each rule that is a run of consecutive blocks, the first and the last.
fn spans(rules: &[Rule]) -> Vec<Option<(Id, Id)>> {
    let mut spans: Vec<Option<(Id, Id)>> = Vec::with_capacity(rules.len());
    for (id, &rule) in (0..).zip(rules) {
        spans.push(match rule {
            Rule::Block(_) => Some((id, id)),
            Rule::Concat(left, right) => match (spans[left as usize], spans[right as usize]) {
                (Some(left), Some(right)) if left.1 + 1 == right.0 => Some((left.0, right.1)),
                _ => None,
            },
            Rule::Power(..) => None,
        });
    }
    spans
}
