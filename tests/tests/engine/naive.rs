//! The rule of what a hit is, straight from its statement.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use proxima_engine::Metric;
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
                own.extend(in_region(query, letters.as_bytes(), strand, text).into_iter().map(hit));
            }
        }
        let lowest = own.iter().map(|hit| hit.distance).min();
        hits.extend(own.into_iter().filter(|hit| !query.best || Some(hit.distance) == lowest));
    }
    hits.sort();
    hits
}

fn in_region(query: &Query, pattern: &[u8], strand: Strand, record: &[u8]) -> Vec<Occurrence> {
    let region = query.region.map_or(0..record.len(), |region| region.within(record.len()));
    let found = in_record(query, pattern, &exact_part(query, pattern.len(), strand), &record[region.clone()]);
    let moved =
        |found: Occurrence| Occurrence { start: region.start + found.start, end: region.start + found.end, ..found };
    found.into_iter().map(moved).collect()
}

fn in_record(query: &Query, pattern: &[u8], exact: &Range<usize>, record: &[u8]) -> Vec<Occurrence> {
    let (m, n, wraps) = (pattern.len(), record.len(), query.circular && !record.is_empty());
    let (text, turn) = if wraps { (testing::repeat(record, n + 2 * m), n) } else { (record.to_vec(), n + 1) };
    let k = query.k_for(m).min(m);
    // The alignments from a start, each as its edits, its gaps and its end.
    let from = |start: usize| {
        let costs = costs(query.metric, pattern, exact, &text[start..text.len().min(start + m + k)]);
        (start..).zip(costs).filter_map(|(end, cost)| cost.map(|(edits, gaps)| (edits, gaps, Reverse(end))))
    };
    let closest = |start| {
        let (distance, Reverse(end)) = from(start).map(|(edits, _, end)| (edits, end)).min()?;
        (distance <= k).then_some(Occurrence { start, end, distance })
    };
    let mut all = match exact.is_empty() {
        true => testing::occurrences(query.metric, pattern, &text, k),
        false => (0..turn).filter_map(closest).collect(),
    };
    all.retain(|found| found.start < turn);
    let with_fewest_gaps = |site: Occurrence| {
        let tied = all.iter().filter(|found| (found.end % turn, found.distance) == (site.end % turn, site.distance));
        let ways = tied.flat_map(|&Occurrence { start, end: shared, .. }| {
            from(start).map(move |(edits, gaps, end)| (edits, gaps, Reverse(shared - start), start, end))
        });
        let (distance, _, _, start, Reverse(end)) = ways.min().expect("a site has an alignment");
        Occurrence { start, end, distance }
    };
    match (query.all, query.fewest_gaps) {
        (true, _) => all,
        (false, false) => sites(all, turn),
        (false, true) => sites(all.clone(), turn).into_iter().map(with_fewest_gaps).collect(),
    }
}

/// Where the exact part lies in a pattern of `m` letters as it is aligned on a strand.
pub(crate) fn exact_part(query: &Query, m: usize, strand: Strand) -> Range<usize> {
    let part = query.exact.map_or(0..0, |part| part.within(m));
    if strand == Strand::Reverse { m - part.end..m - part.start } else { part }
}

/// For each prefix of `text`, the least edits and then gaps of an alignment that spares the exact part, if there is one.
pub(crate) fn costs(metric: Metric, pattern: &[u8], exact: &Range<usize>, text: &[u8]) -> Vec<Option<(usize, usize)>> {
    if exact.is_empty() {
        return free_costs(metric, pattern, text);
    }
    let mut least = vec![None; text.len() + 1];
    for (place, left) in free_costs(metric, &pattern[..exact.start], text).into_iter().enumerate() {
        let Some(left) = left.filter(|_| text[place..].starts_with(&pattern[exact.clone()])) else { continue };
        let after = place + exact.len();
        for (least, right) in least[after..].iter_mut().zip(free_costs(metric, &pattern[exact.end..], &text[after..])) {
            *least = right.map(|right| (left.0 + right.0, left.1 + right.1)).into_iter().chain(*least).min();
        }
    }
    least
}

/// The same with no exact part. An empty pattern takes no letters.
fn free_costs(metric: Metric, pattern: &[u8], text: &[u8]) -> Vec<Option<(usize, usize)>> {
    if metric == Metric::Mismatch || pattern.is_empty() {
        let mismatches = pattern.iter().zip(text).filter(|(p, t)| p != t).count();
        return (0..=text.len()).map(|length| (length == pattern.len()).then_some((mismatches, 0))).collect();
    }
    let mut row = Vec::from_iter((0..=text.len()).map(|j| (j, j)));
    for (i, letter) in pattern.iter().enumerate() {
        let above = std::mem::replace(&mut row, vec![(i + 1, i + 1)]);
        for (j, other) in text.iter().enumerate() {
            let gap = above[j + 1].min(row[j]);
            row.push((above[j].0 + usize::from(letter != other), above[j].1).min((gap.0 + 1, gap.1 + 1)));
        }
    }
    row.into_iter().map(Some).collect()
}
