//! What the tests from outside cannot reach: only here are a task's limit on candidates and a section's size so low.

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

#[test]
fn a_file_of_several_sections_is_scouted_and_replayed_section_by_section() {
    let mut rng = testing::rng(3);
    let records = Vec::from_iter((0..9).map(|_| String::from_utf8(testing::dna(&mut rng, 100_000)).unwrap()));
    let patterns = [&records[0][..24], &records[4][500..1500], &records[8][99_970..]].map(Pattern::unnamed).to_vec();
    let content = String::from_iter(records.iter().map(|letters| format!(">r\n{letters}\n")));
    let document = Document::from_bytes("t", content, Format::Fasta).unwrap();

    let classical = Query { patterns, k: 2, error: 1e-9, ..Query::default() };
    let quantum = classical.clone().with_engine(Engine::Quantum);
    let found = hits(quantum.clone(), &document);
    assert_eq!(found, hits(classical, &document));
    assert_eq!(Vec::from_iter(found.iter().map(|hit| hit.record)), [0, 4, 8]);

    let searcher = Searcher::new(quantum).unwrap();
    let replay = searcher.replay(&document, 0, 4, &Progress::default()).unwrap();
    assert_eq!(Vec::from_iter((0..9).filter(|&record| replay.covers(record))), [3, 4, 5]);
    let explain =
        |record, start| replay.explain(&searcher, document.record(record).unwrap(), 1, Strand::Forward, start);
    assert!(!explain(4, 500).unwrap().was_skipped());
    assert_eq!(explain(0, 0).unwrap_err(), Error::NotReplayed);
}
