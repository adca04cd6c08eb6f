//! The rule of what a hit is, straight from its statement.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use proxima_engine::search::{Hit, Query, Strand};

use crate::common::with;
use crate::progression::Occurrence;
use crate::testing;

/// The bases that an IUPAC code or inosine stands for.
pub(crate) fn bases(code: char) -> &'static str {
    let table = "A=A C=C G=G T=T R=AG Y=CT S=CG W=AT K=GT M=AC B=CGT D=AGT H=ACT V=ACG N=ACGT I=ACGT";
    &table.split(' ').find(|entry| entry.starts_with(code)).expect("an IUPAC code")[2..]
}

pub(crate) fn reverse_complement(bases: &str) -> String {
    let complement = |base| char::from(b"TGCA"["ACGT".find(base).expect("a base")]);
    bases.chars().rev().map(complement).collect()
}

/// Of the occurrences that share an end, the cheapest, and of those the one that starts furthest left. Ends are
/// compared modulo `turn`.
pub(crate) fn sites(mut all: Vec<Occurrence>, turn: usize) -> Vec<Occurrence> {
    all.sort_by_key(|found| (found.distance, Reverse(found.end - found.start)));
    let mut by_end = BTreeMap::new();
    for found in all {
        by_end.entry(found.end % turn).or_insert(found);
    }
    let mut sites: Vec<_> = by_end.into_values().collect();
    sites.sort_by_key(|site| site.start);
    sites
}

/// The hits of patterns of bases, on both strands.
pub(crate) fn hits(query: &Query, records: &[Vec<u8>]) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (pattern, given) in query.patterns.iter().enumerate() {
        let mut own = Vec::new();
        for (strand, letters) in [(Strand::Forward, &given.text), (Strand::Reverse, &reverse_complement(&given.text))] {
            for (record, text) in records.iter().enumerate() {
                let place = with!(Hit::default(), record = record, pattern = pattern, strand = strand);
                let hit =
                    |Occurrence { start, end, distance }| with!(place, start = start, end = end, distance = distance);
                own.extend(in_record(query, letters.as_bytes(), text).into_iter().map(hit));
            }
        }
        let lowest = own.iter().map(|hit| hit.distance).min();
        hits.extend(own.into_iter().filter(|hit| !query.best || Some(hit.distance) == lowest));
    }
    hits.sort();
    hits
}

fn in_record(query: &Query, pattern: &[u8], record: &[u8]) -> Vec<Occurrence> {
    let (n, wraps) = (record.len(), query.circular && !record.is_empty());
    let (text, turn) =
        if wraps { (testing::repeat(record, n + 2 * pattern.len()), n) } else { (record.to_vec(), n + 1) };
    let mut all = testing::occurrences(query.metric, pattern, &text, query.k);
    all.retain(|found| found.start < turn);
    if query.all { all } else { sites(all, turn) }
}
