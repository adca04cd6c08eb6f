//! Rates, regions, exact parts and the fewest gaps, among all the other options, against a naive search.

use std::ops::ControlFlow;

use proxima_engine::Metric;
use proxima_engine::alignment::Op;
use proxima_engine::input::{Document, Format};
use proxima_engine::search::{Engine, Error, Found, Interval, Progress, Query, Rate, Searcher, Strand, Strands};
use rand::RngExt;

use crate::common::{METRICS, fasta, hits, query, scan, with, with_random_options};
use crate::hits::assert_follows_the_rule;
use crate::naive;
use crate::testing::{self, Family, Rng};

/// An interval within a string of `length` letters, with each end counted from either side.
pub(crate) fn interval(rng: &mut Rng, length: usize) -> Interval {
    let length = length as i64;
    let first = if rng.random_ratio(1, 4) { 1 } else { rng.random_range(1..=length) };
    let last = if rng.random_ratio(1, 4) { length } else { rng.random_range(first..=length) };
    match rng.random_range(0..3) {
        0 => Interval::new(first, last),
        1 => Interval::new(first, last - length - 1),
        _ => Interval::new(first - length - 1, last - length - 1),
    }
    .unwrap()
}

/// Any options that the engine takes together, for records of about `n` letters.
fn with_random_parts(rng: &mut Rng, query: Query, n: usize) -> Query {
    let mut query = with_random_options(rng, query);
    let shortest = query.patterns.iter().map(|pattern| pattern.text.len()).min().unwrap();
    let is_classical = query.engine == Engine::Classical;
    query.rate = rng.random_bool(0.3).then(|| Rate::percent((100 * query.k / shortest) as u32 + 1));
    query.region = (!query.circular && rng.random_bool(0.6)).then(|| interval(rng, n));
    let takes_exact = is_classical || query.metric == Metric::Mismatch;
    query.exact = (takes_exact && rng.random_bool(0.5)).then(|| interval(rng, shortest));
    query.fewest_gaps = is_classical && !query.all && rng.random_bool(0.6);
    query.scout = rng.random_bool(0.7);
    query
}

/// Each alignment turns the pattern into the hit's letters, spares the exact part, and has no more gaps than it needs.
fn assert_aligns(query: Query, records: &[Vec<u8>]) {
    let (searcher, mut left) = (Searcher::new(query.clone()).unwrap(), 100);
    let mut sink = |found: &Found| {
        let (hit, pattern) = (found.hit, found.pattern().to_string().into_bytes());
        let text: Vec<u8> =
            records[hit.record].iter().copied().cycle().skip(hit.start).take(hit.end - hit.start).collect();
        let exact = naive::exact_part(&query, pattern.len(), hit.strand);
        let (mut i, mut j, mut gaps) = (0, 0, 0);
        for op in found.alignment().ops().into_iter().flat_map(|(op, count)| [op].repeat(count)) {
            match op {
                Op::Match => assert_eq!(pattern[i], text[j]),
                Op::Substitute | Op::Insert => assert!(!exact.contains(&i), "{query:?}"),
                Op::Delete => {
                    assert!(!exact.contains(&i.saturating_sub(1)) || !exact.contains(&i.min(pattern.len() - 1)))
                }
            }
            (i, j) = (i + usize::from(op != Op::Delete), j + usize::from(op != Op::Insert));
            gaps += usize::from(matches!(op, Op::Insert | Op::Delete));
        }
        assert_eq!((i, j), (pattern.len(), text.len()));
        if query.fewest_gaps || query.exact.is_some() {
            let least = naive::costs(query.metric, &pattern, &exact, &text)[text.len()];
            assert_eq!(Some((hit.distance, gaps)), least, "{query:?}");
        }
        left -= 1;
        if left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    scan(&searcher, &mut sink, &[fasta(records)]);
}

fn assert_right(query: Query, records: &[Vec<u8>], threads: usize) {
    assert_follows_the_rule(query.clone(), records, threads);
    assert_aligns(query, records);
}

#[test]
fn short_records_follow_the_rule_on_both_engines() {
    let mut rng = testing::rng(1);
    for round in 0..testing::rounds(1500) {
        let alphabet = [&b"AT"[..], b"AAAAC", b"ACGT"][rng.random_range(0..3)];
        let mut strings = |count, shortest, longest| -> Vec<_> {
            let lengths = Vec::from_iter((0..rng.random_range(1..=count)).map(|_| rng.random_range(shortest..longest)));
            lengths.into_iter().map(|length| testing::random(&mut rng, alphabet, length)).collect()
        };
        let (patterns, records) = (strings(3, 1, 12), strings(5, 0, 30));
        let engine = if round % 3 == 0 { Engine::Quantum } else { Engine::Classical };
        let metric = METRICS[usize::from(rng.random_ratio(2, 3))];
        let query = query(&patterns, rng.random_range(0..5)).with_engine(engine).with_metric(metric);
        assert_right(with_random_parts(&mut rng, query, 25), &records, 1);
    }
}

#[test]
fn dense_hits_follow_the_rule_across_slices() {
    let mut rng = testing::rng(2);
    let patterns: Vec<_> = (0..32).map(|i| testing::random(&mut rng, b"AT", 7 + i / 8)).collect();
    for _ in 0..8 {
        let records = [1100, 0, 40].map(|n| testing::random(&mut rng, b"AT", n));
        assert_right(with_random_parts(&mut rng, query(&patterns, 2), 1100), &records, 3);
    }
}

#[test]
fn long_patterns_and_repeats_follow_the_rule() {
    let mut rng = testing::rng(3);
    for (unit, m) in [(&b"A"[..], 20), (b"AT", 24), (b"ACGGTCATTGCAGCTAGGATC", 70), (b"AAC", 140)].repeat(4) {
        let pattern = testing::mutate(&mut rng, &testing::repeat(unit, m), 1, Metric::Edit);
        let records = [testing::mutate(&mut rng, &testing::repeat(unit, 20_000 / m), 4, Metric::Edit)];
        assert_right(with_random_parts(&mut rng, query(&[&pattern], 3), records[0].len()), &records, 1);
    }
}

#[test]
fn regions_of_many_reads_and_of_a_record_of_several_tasks_pass_the_filter() {
    let mut rng = testing::rng(4);
    let patterns = [9, 10, 20, 44].map(|m| testing::dna(&mut rng, m));
    let read = |rng: &mut Rng, i: usize| {
        let ends = [0, 1].map(|end| testing::mutate(rng, &patterns[(i + end) % 4], i % 3, Metric::Edit));
        [&ends[0][..], &testing::dna(rng, i % 7), &ends[1]].concat()
    };
    let reads = Vec::from_iter((0..1500).map(|i| read(&mut rng, i)));
    for (region, metric) in ["1:12", "-45:-1", "2:-2"].into_iter().flat_map(|region| METRICS.map(|it| (region, it))) {
        let query = with!(query(&patterns, 0), rate = Some(Rate::percent(10)), region = region.parse().ok());
        assert_follows_the_rule(query.with_metric(metric), &reads, 2);
    }
    let query = with!(query(&["GATTAC"], 1), region = "100001:-3".parse().ok());
    assert_follows_the_rule(query, &[testing::dna(&mut rng, 900_000)], 3);
}

#[test]
fn the_masks_of_a_scouted_region_give_the_classical_hits_and_can_be_replayed() {
    let (mut explained, mut scouted) = (0, 0);
    for seed in 0..testing::rounds(60) {
        let rng = &mut testing::rng(seed);
        let (family, metric) = (Family::ALL[seed as usize % 5], METRICS[usize::from(seed % 3 == 0)]);
        let instance = family.instance(rng, metric);
        let records = [testing::dna(rng, 50), [testing::dna(rng, 60_000), instance.text].concat()];
        let (document, m) = (fasta(&records), instance.pattern.len());
        let mut query = with!(query(&[&instance.pattern], instance.k), metric = metric, all = true, seed = seed);
        query.region = Interval::new(rng.random_range(2..5000), -rng.random_range(1..9_i64)).ok();
        let part = rng.random_range(1..=m - m / 8) as i64;
        query.exact = Interval::new(part, part + m as i64 / 8).ok().filter(|_| metric == Metric::Mismatch);
        let expected = hits(&Searcher::new(query.clone()).unwrap(), &document, 1).0;

        let searched: usize = records.iter().map(|record| query.region.unwrap().within(record.len()).len()).sum();
        let quantum = Searcher::new(query.with_engine(Engine::Quantum)).unwrap();
        let (found, summary) = hits(&quantum, &document, 2);
        assert_eq!((&found, summary.letters), (&expected, (searched + m) as u64), "{seed}");
        scouted += usize::from(summary.queries < Some(summary.letters));

        let Some(&hit) = found.last() else { continue };
        let replay = quantum.replay(&document, 0, hit.record, &Progress::default()).unwrap();
        let record = document.record(hit.record).unwrap();
        let run = replay.explain(&quantum, record, 0, hit.strand, hit.start).unwrap();
        let own = quantum.occurrences(record, 0, hit.strand, run.starts());
        assert!(!run.was_skipped() && run.occurrences() == own && run.occurrences_in(run.masks()) == own, "{seed}");
        assert_eq!(run.occurrences_in(run.trimmed().masks()), own, "{seed}");
        assert!(matches!(replay.explain(&quantum, record, 0, hit.strand, 0), Err(Error::OutsideRegion { .. })));
        explained += 1;
    }
    assert!(explained > 20 && scouted > 5, "{explained} {scouted}");
}

fn cigars(query: Query, document: &Document) -> Vec<(usize, Strand, String)> {
    let mut cigars = Vec::new();
    let mut sink = |found: &Found| {
        cigars.push((found.hit.start, found.hit.strand, found.alignment().cigar()));
        ControlFlow::Continue(())
    };
    scan(&Searcher::new(query).unwrap(), &mut sink, std::slice::from_ref(document));
    cigars
}

#[test]
fn a_guide_keeps_its_pam_on_either_strand() {
    let sites = ["GATTACAGCTTGG", "GATTACAGCTTGA", "GATTCAGCTAGG", &naive::reverse_complement("GACTACAGCTCGG")];
    let guide = with!(query(&["GATTACAGCTNGG"], 1), iupac = true, exact = "-3:-1".parse().ok());
    let expected = [(0, Strand::Forward, "13="), (34, Strand::Forward, "4=1I8="), (50, Strand::Reverse, "10=1X2=")];
    assert_eq!(cigars(guide, &fasta(&[sites.join("TTTT")])), expected.map(|(at, strand, it)| (at, strand, it.into())));
}

#[test]
fn parts_of_text_count_letters_in_any_script_and_case() {
    let log = Document::from_bytes("log", "жж ОШИБКА ошибка\nжж ошибкi\nжж Ашибка\n", Format::Lines).unwrap();
    for engine in [Engine::Classical, Engine::Quantum] {
        let query = with!(query(&["Ошибка"], 1), ignore_case = true, strands = Strands::Forward, engine = engine);
        let query = with!(query, metric = Metric::Mismatch, region = "4:9".parse().ok(), exact = "1:2".parse().ok());
        assert_eq!(cigars(query, &log), ["6=", "5=1X"].map(|cigar| (3, Strand::Forward, cigar.into())));
    }
}
