//! The products of primer pairs.

use std::ops::{ControlFlow, RangeInclusive};

use proxima_engine::Metric;
use proxima_engine::assay::pcr::{self, Amplifier, Pcr, Product, ProductSink, Summary};
use proxima_engine::input::Document;
use proxima_engine::report::{ProductFormat, ProductWriter};
use proxima_engine::search::{self, Engine, Hit, Query, Searcher, Strand, Strands};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::common::{self, METRICS, with};
use crate::{naive, testing};

/// A product's record, start, end, pair and strand, its primers' hits, and its bases.
type Brief = (usize, usize, usize, usize, Strand, [Hit; 2], String);

fn brief(product: &Product) -> Brief {
    for binding in [product.forward, product.reverse] {
        let (hit, alignment) = (binding.hit, &binding.alignment);
        assert_eq!((alignment.text(), alignment.cost()), (hit.start..hit.end, hit.distance));
    }
    assert_eq!(product.size(), product.end() - product.start());
    let hits = [product.forward.hit, product.reverse.hit];
    (hits[0].record, product.start(), product.end(), product.pair, product.strand(), hits, product.sequence())
}

/// A query in which patterns 2i and 2i + 1 are a pair.
fn panel(primers: &[impl AsRef<[u8]>], k: usize) -> Query {
    let mut query = common::query(primers, k).with_metric(Metric::Mismatch);
    for (index, primer) in query.patterns.iter_mut().enumerate() {
        primer.name = format!("p{}_{}", index / 2, ["F", "R"][index % 2]);
    }
    query
}

fn amplify(pcr: &Pcr, searcher: &Searcher, sink: &mut dyn ProductSink, document: &Document) -> Summary {
    let mut amplifier = pcr.amplifier(sink);
    let searched = common::scan(searcher, &mut amplifier, std::slice::from_ref(document));
    amplifier.finish(searched)
}

fn collect(pcr: &Pcr, feed: impl FnOnce(&mut Amplifier) -> search::Summary) -> (Vec<Brief>, Summary) {
    let mut products = Vec::new();
    let mut sink = |product: &Product| {
        products.push(brief(product));
        ControlFlow::Continue(())
    };
    let mut amplifier = pcr.amplifier(&mut sink);
    let searched = feed(&mut amplifier);
    let summary = amplifier.finish(searched);
    (products, summary)
}

fn products(query: Query, sizes: RangeInclusive<usize>, document: &Document) -> (Vec<Brief>, Summary) {
    let searcher = pcr::searcher(query).unwrap();
    let pcr = Pcr::new(&searcher, sizes).unwrap();
    collect(&pcr, |amplifier| common::scan(&searcher, amplifier, std::slice::from_ref(document)))
}

/// Tries every two hits, the second also after one turn of a circular record.
fn naive_products(query: &Query, sizes: &RangeInclusive<usize>, records: &[Vec<u8>]) -> Vec<Brief> {
    let (hits, mut products) = (naive::hits(query, records), Vec::new());
    for left in hits.iter().filter(|hit| hit.strand == Strand::Forward) {
        let record = &records[left.record];
        let is_partner =
            |hit: &&Hit| (hit.record, hit.pattern, hit.strand) == (left.record, left.pattern ^ 1, Strand::Reverse);
        for (right, turns) in hits.iter().filter(is_partner).flat_map(|hit| [(hit, 0), (hit, 1)]) {
            let right =
                with!(*right, start = right.start + turns * record.len(), end = right.end + turns * record.len());
            let span = left.start..right.end;
            let faces = right.start >= left.start && right.end >= left.end && (turns == 0 || query.circular);
            if faces && sizes.contains(&span.len()) && span.len() <= record.len() {
                let bases: String = span.clone().map(|at| char::from(record[at % record.len()])).collect();
                let (strand, hits, bases) = match left.pattern % 2 {
                    0 => (Strand::Forward, [*left, right], bases),
                    _ => (Strand::Reverse, [right, *left], naive::reverse_complement(&bases)),
                };
                products.push((left.record, span.start, span.end, left.pattern / 2, strand, hits, bases));
            }
        }
    }
    products.sort();
    products
}

#[test]
fn products_are_those_of_every_two_hits() {
    let (mut rng, mut total) = (testing::rng(1), 0);
    for round in 0..testing::rounds(400) {
        let alphabet = *[&b"ACGT"[..], b"AT"].choose(&mut rng).unwrap();
        let mut random = |lengths: RangeInclusive<usize>| {
            let length = rng.random_range(lengths);
            testing::random(&mut rng, alphabet, length)
        };
        let (primers, records) = ([(); 4].map(|()| random(3..=7)), [(); 3].map(|()| random(1..=120)));
        let (k, metric) = (rng.random_range(0..=1), *METRICS.choose(&mut rng).unwrap());
        let engine = if round % 8 == 0 { Engine::Quantum } else { Engine::Classical };
        let query = common::with_random_options(&mut rng, panel(&primers, k).with_metric(metric).with_engine(engine));
        let least = *[0, 0, 6, 25].choose(&mut rng).unwrap();
        let sizes = least..=*[least, least + 9, least + 40, usize::MAX].choose(&mut rng).unwrap();

        let (expected, document) = (naive_products(&query, &sizes, &records), common::fasta(&records));
        let (mut found, summary) = products(query.clone(), sizes.clone(), &document);
        assert!(found.is_sorted_by_key(|it| (it.0, it.1, it.2, it.3)), "round {round}");
        found.sort();
        assert!(found == expected, "round {round}");
        assert_eq!(summary.products, found.len() as u64);
        total += found.len();
    }
    assert!(total > 10_000, "{total}");
}

#[test]
fn hits_that_are_held_give_the_same_products() {
    let document = common::fasta(&[common::lambda(), common::lambda()]);
    let query = with!(panel(&["CGACAGGTT", "TCGCCGCCC"], 1), circular = true);
    let (expected, _) = products(query.clone(), pcr::USUAL_SIZES, &document);
    assert!(expected.iter().any(|product| product.2 > common::lambda().len()));

    let searcher = Searcher::new(query).unwrap();
    let (hits, searched) = common::hits(&searcher, &document, 2);
    let records = Vec::from_iter(document.records());
    for (strands, unwanted) in [(Strands::Forward, Strand::Reverse), (Strands::Reverse, Strand::Forward)] {
        let pcr = Pcr::new(&searcher, pcr::USUAL_SIZES).unwrap().with_strands(strands);
        let (held, _) = collect(&pcr, |amplifier| {
            assert!(hits.iter().all(|&hit| amplifier.add(0, "t.fa", records[hit.record], hit).is_continue()));
            searched.clone()
        });
        assert_eq!(held, Vec::from_iter(expected.iter().filter(|it| it.4 != unwanted).cloned()));
    }
}

#[test]
fn a_forward_site_before_two_reverse_sites_gives_two_products() {
    let document = common::fasta(&["CCGATTACAGGCCGCATGGCAACCGCATGGCAACC"]);
    for engine in [Engine::Classical, Engine::Quantum] {
        let query = panel(&["GATTACAGG", "TTGCCATGC"], 0).with_engine(engine);
        let (found, _) = products(query, pcr::USUAL_SIZES, &document);
        assert_eq!(Vec::from_iter(found.iter().map(|product| (product.1, product.2))), [(2, 22), (2, 33)]);
    }
}

/// Trying every two of these hits would take 10¹¹ steps.
#[test]
fn primers_that_bind_everywhere_cost_only_their_products() {
    let (n, primers) = (300_000, ["AAAA", "GGGG"]);
    let facing = common::fasta(&["A".repeat(n) + &"C".repeat(n)]);
    let (found, summary) = products(panel(&primers, 0), 0..=10, &facing);
    assert_eq!((found.len(), summary.pairs[0].forward_hits), (1 + 2 + 3, n as u64 - 3));
    assert_eq!(products(panel(&primers, 0), 2 * n - 1..=usize::MAX, &facing).0.len(), 2 + 1);

    let back_to_back = common::fasta(&["C".repeat(n) + &"A".repeat(n)]);
    let (_, summary) = products(panel(&primers, 0), 0..=usize::MAX, &back_to_back);
    assert!(summary.pairs[0].failure().unwrap().starts_with("both primers bind"));
}

#[test]
fn a_sink_that_has_had_enough_gets_no_more() {
    let document = common::fasta(&["AAAAAAAACCCCCCCC", "AAAACCCC"]);
    let searcher = pcr::searcher(panel(&["AAAA", "GGGG"], 0)).unwrap();
    let pcr = Pcr::new(&searcher, pcr::USUAL_SIZES).unwrap();
    let summary = amplify(&pcr, &searcher, &mut |_: &Product| ControlFlow::Break(()), &document);
    assert_eq!((summary.products, summary.search.complete), (1, false));
}

#[test]
fn each_format_writes_a_product() {
    let document = common::fasta(&["CCTTGCCATGCAACCTGAAATCGG"]);
    let searcher = pcr::searcher(panel(&["GATTACAGG", "TTGYCATGC"], 1)).unwrap();
    let pcr = Pcr::new(&searcher, pcr::USUAL_SIZES).unwrap();
    let table = "file,record,pair,strand,start,end,size,forward_start,forward_end,forward_distance,forward_cigar,\
        reverse_start,reverse_end,reverse_distance,reverse_cigar\nt.fa,r0,p0,-,2,22,20,13,22,1,4=1X4=,2,11,0,9=\n";
    let human = "t.fa  r0:3-22  -  20 bases  p0
  forward  r0:14-22  -  distance 1
  revcomp  CCTGTAATC
           ||||x||||
  text     CCTGAAATC
  reverse  r0:3-11  +  distance 0
  pattern  TTGYCATGC
           |||||||||
  text     TTGCCATGC\n\n";
    let jsonl = concat!(
        r#"{"type":"product","file":"t.fa","record":"r0","pair":"p0","strand":"-","start":2,"end":22,"size":20,"#,
        r#""forward":{"start":13,"end":22,"distance":1,"cigar":"4=1X4="},"#,
        r#""reverse":{"start":2,"end":11,"distance":0,"cigar":"9="}}"#,
        "\n",
        r#"{"type":"summary","found":true,"products":1,"hits":2,"engine":"classical","letters":42,"queries":null,"#,
    );
    let tsv = table.replace(',', "\t");
    let expected = [human, jsonl, &tsv, table, "r0\t2\t22\tp0\t1\t-\n", ">r0:3-22(-) p0\nGATTTCAGGTTGCATGGCAA\n"];
    for (&format, expected) in ProductFormat::ALL.iter().zip(expected) {
        let mut out = Vec::new();
        let mut writer = ProductWriter::new(&mut out, format, &pcr);
        let summary = amplify(&pcr, &searcher, &mut writer, &document);
        writer.finish(&summary).unwrap();
        let mut written = String::from_utf8(out).unwrap();
        if format == ProductFormat::Jsonl {
            assert!(written.ends_with("\"complete\":true}\n"));
            written.truncate(expected.len());
        }
        assert_eq!(written, expected);
    }
}
