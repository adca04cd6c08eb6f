//! What must hold of a quantum search for one pattern, and of each window in which it has a hit.

use std::collections::HashMap;
use std::ops::ControlFlow;

use proxima_engine::Side;
use proxima_engine::equations::Run;
use proxima_engine::input::Document;
use proxima_engine::pipeline::{Explanation, Masks};
use proxima_engine::search::{Engine, Found, Hit, Query, Searcher, Strand, Strands};

use crate::common::{self, fasta, scan, with};
use crate::progression::Occurrence;
use crate::testing;

/// A query for the paper's own route. A scout would read texts this short, and leave the windows nothing to find out.
pub(crate) fn query(patterns: &[impl AsRef<[u8]>], k: usize) -> Query {
    with!(common::query(patterns, k), scout = false)
}

/// A searcher for every start on the forward strand.
fn searcher(query: Query, engine: Engine) -> Searcher {
    Searcher::new(with!(query, engine = engine, all = true, strands = Strands::Forward)).unwrap()
}

/// The occurrences. Some of their alignments are held to those made from the letters themselves.
fn occurrences(searcher: &Searcher, document: &Document) -> Vec<Occurrence> {
    let mut occurrences = Vec::new();
    let mut sink = |found: &Found| {
        if occurrences.len() < 20 || occurrences.len() % 20 == 0 {
            assert_eq!(found.alignment(), searcher.alignment(found.record, found.hit), "{searcher:?}");
        }
        let Hit { start, end, distance, .. } = found.hit;
        occurrences.push(Occurrence { start, end, distance });
        ControlFlow::Continue(())
    };
    scan(searcher, &mut sink, std::slice::from_ref(document));
    occurrences
}

/// The answer for strings too long for the naive search, from the engine that other tests hold to it.
pub(crate) fn classical_occurrences(query: Query, text: &[u8]) -> Vec<Occurrence> {
    occurrences(&searcher(query, Engine::Classical), &fasta(&[text]))
}

/// Checks the hits, their alignments and their windows, and returns the explanations of those windows.
pub(crate) fn check(query: Query, text: &[u8], expected: &[Occurrence]) -> Vec<Explanation> {
    let (searcher, document) = (searcher(query, Engine::Quantum), fasta(&[text]));
    let context = format!("{searcher:?} in {}", String::from_utf8_lossy(text));
    assert_eq!(occurrences(&searcher, &document), expected, "{context}");

    let record = document.record(0).unwrap();
    let pattern = searcher.query().patterns[0].text.as_bytes();
    let (mut explanations, mut rest) = (Vec::new(), expected);
    while let Some(first) = rest.first() {
        let explanation = searcher.explain(record, 0, 0, Strand::Forward, first.start).unwrap();
        assert!(explanation.starts().contains(&first.start), "{context}");
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|hit| hit.start < explanation.starts().end));

        assert_eq!(plain(explanation.occurrences()), own, "{context}");
        assert_eq!(occurrences_in_masks(&explanation), own, "{context}");
        assert!(masks_are_faithful(explanation.masks(), pattern, text), "{context}");
        assert!(explanation.selected().len() <= 3 + pattern.len().ilog2() as usize, "{context}");
        let main_steps = explanation.steps().iter().filter(|step| step.depth == 0);
        assert_eq!(main_steps.map(|step| step.queries).sum::<u64>(), explanation.cost().total(), "{context}");
        explanations.push(explanation);
    }
    explanations
}

pub(crate) fn check_naively(query: Query, text: &[u8]) -> Vec<Explanation> {
    let expected = testing::occurrences(query.metric, query.patterns[0].text.as_bytes(), text, query.k);
    check(query, text, &expected)
}

fn plain(found: Vec<proxima_engine::Occurrence>) -> Vec<Occurrence> {
    found.into_iter().map(|found| Occurrence { start: found.start, end: found.end, distance: found.distance }).collect()
}

/// A letter of P# or T#.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Letter(char),
    /// Its block and offset.
    Sentinel(usize, usize),
}

pub(crate) fn symbols(masks: &Masks, side: Side) -> Vec<Symbol> {
    let expand = |run| match run {
        Run::Letter(letter) => vec![Symbol::Letter(letter)],
        Run::Sentinels { block, offset, length } => {
            (offset..offset + length).map(|offset| Symbol::Sentinel(block, offset)).collect()
        }
    };
    masks.runs(side, masks.span(side)).flat_map(expand).collect()
}

/// The occurrences of P# in T#: by the naive search if they are short, and otherwise by the engine's matcher.
fn occurrences_in_masks(explanation: &Explanation) -> Vec<Occurrence> {
    let (masks, origin) = (explanation.masks(), explanation.window().start);
    if masks.span(Side::Pattern).len() > 1000 {
        return plain(explanation.occurrences_in(masks));
    }
    let (pattern, text) = (symbols(masks, Side::Pattern), symbols(masks, Side::Text));
    let found = testing::occurrences(explanation.metric(), &pattern, &text, explanation.k()).into_iter();
    let in_record = found.map(|found| Occurrence { start: origin + found.start, end: origin + found.end, ..found });
    in_record.filter(|found| explanation.starts().contains(&found.start)).collect()
}

/// Whether each kept letter is the real one, and each sentinel always stands for the same letter.
fn masks_are_faithful(masks: &Masks, pattern: &[u8], text: &[u8]) -> bool {
    let masked = [symbols(masks, Side::Pattern), symbols(masks, Side::Text)].concat();
    let real = [pattern, &text[masks.span(Side::Text)]].concat();
    let mut meanings = HashMap::new();
    let stands_for = |(&symbol, &letter): (&Symbol, &u8)| match symbol {
        Symbol::Letter(kept) => kept == char::from(letter),
        Symbol::Sentinel(..) => *meanings.entry(symbol).or_insert(letter) == letter,
    };
    masked.len() == real.len() && masked.iter().zip(&real).all(stands_for)
}
