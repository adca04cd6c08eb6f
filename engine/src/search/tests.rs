//! What the tests from outside cannot reach: only here is a task's limit on candidates low enough to be met.

use std::ops::ControlFlow;

use super::*;
use crate::input::{Document, Format, Pattern};
use crate::{Metric, testing};

fn hits(query: Query, document: &Document) -> Vec<Hit> {
    let (searcher, progress, mut hits) = (Searcher::new(query).unwrap(), Progress::default(), Vec::new());
    let mut sink = |found: &Found| {
        hits.push(found.hit);
        ControlFlow::Continue(())
    };
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    search.scan(document);
    search.finish();
    hits
}

#[test]
fn a_task_with_too_many_candidates_finds_what_each_pattern_finds_alone() {
    let mut rng = testing::rng(2);
    let mut letters = |length| String::from_utf8(testing::random(&mut rng, b"AT", length)).unwrap();
    let patterns: Vec<_> = (0..40).map(|i| Pattern::unnamed(letters(8 + i / 4))).collect();
    let records = [1500, 0, 40, 900].map(|length| format!(">r\n{}\n", letters(length)));
    let document = Document::from_bytes("t", records.concat(), Format::Fasta).unwrap();

    let sites = Query { k: 2, strands: Strands::Forward, ..Query::default() };
    for options in [
        Query { all: true, ..sites.clone() },
        Query { best: true, ..sites.clone() },
        Query { circular: true, ..sites.clone() },
        Query { metric: Metric::Mismatch, ..sites.clone() },
        sites,
    ] {
        let mut expected = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let alone = hits(Query { patterns: vec![pattern.clone()], ..options.clone() }, &document);
            expected.extend(alone.into_iter().map(|hit| Hit { pattern: index, ..hit }));
        }
        expected.sort();
        let together = hits(Query { patterns: patterns.clone(), ..options.clone() }, &document);
        assert!(together.len() >= patterns.len() && together == expected, "{options:?}");
    }
}
