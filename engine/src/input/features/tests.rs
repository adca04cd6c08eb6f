use std::io::{Cursor, Write};
use std::ops::Range;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::input::Format;

fn try_read(content: impl Into<Vec<u8>>) -> Result<FeatureFile, Error> {
    FeatureFile::read(Reader::new("file", Cursor::new(content.into()), Format::Lines)?, || false)
}

/// Each feature as `record title strand parts`, and then each fault.
fn listed(content: impl Into<Vec<u8>>) -> Vec<String> {
    let file = try_read(content).unwrap();
    let features = file.records.iter().flat_map(|record| {
        let line = |it: &Arc<Feature>| format!("{} {} {} {:?}", record.id, it.title(), it.direction.symbol(), it.parts);
        record.features.iter().map(line)
    });
    features.chain(file.faults.iter().map(|(line, fault)| format!("line {line}: {fault}"))).collect()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn genbank(table: &str) -> String {
    format!(
        "LOCUS       pX  100 bp  DNA  circular\nVERSION     X1.2\nFEATURES   Location/Qualifiers\n{table}ORIGIN\n//\n"
    )
}

#[test]
fn every_format_counts_in_its_own_way_and_gives_the_same_letters() {
    let files = [
        genbank("     gene            complement(11..20)\n                     /gene=\"a\"\n"),
        "##gff-version 3\nX1.2\t.\tgene\t11\t20\t.\t-\t.\tID=g;Name=a\n##FASTA\n>X1.2\nACGT\n".to_owned(),
        "#!build 1\nX1.2\t.\tgene\t11\t20\t.\t-\t.\tgene_id \"g=1\"; gene_name \"a\";\n".to_owned(),
        "track name=x\nX1.2\t10\t20\ta gene\t0\t-\n".to_owned(),
    ];
    for text in files {
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let ends = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
        for content in [text.trim_end().into(), gzip(&text), utf16].into_iter().chain(ends) {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, &content).unwrap();
            assert_eq!(is_feature_table(&file), !text.starts_with("LOCUS"), "{text}");
            assert_eq!(listed(content), ["X1.2 a gene - [10..20]"], "{text}");
        }
    }
}

#[test]
fn genbank_locations() {
    let deep = format!("{}1{}", "complement(".repeat(50_000), ")".repeat(50_000));
    let bad = "line 4: its location cannot be read";
    let cases = [
        ("join(<1..10,\n                     21..>30)", "X1.2 CDS + [0..10, 20..30]"),
        ("complement(join(1..10,21..30))", "X1.2 CDS - [0..10, 20..30]"),
        ("join(complement(21..30),complement(1..10))", "X1.2 CDS - [0..10, 20..30]"),
        ("join(1..10,complement(21..30))", "X1.2 CDS . [0..10, 20..30]"),
        ("join(91..100,1..5)", "X1.2 CDS + [90..100, 0..5]"),
        ("91..5", "X1.2 CDS + [90..105]"),
        ("order(7,9..9)", "X1.2 CDS + [6..7, 8..9]"),
        ("7^8", "X1.2 CDS + [6..8]"),
        ("join(Y2.1:1..50,3..4,X1.2:8..9)", "X1.2 CDS + [2..4, 7..9]"),
        ("Y2.1:1..50", "line 4: it lies wholly in another entry"),
        ("12..x", bad),
        ("12..", bad),
        ("0..4", bad),
        ("join(1..4", bad),
        ("-9223372036854775808", bad),
        (&deep, bad),
    ];
    for (location, expected) in cases {
        let mut found = listed(genbank(&format!("     CDS             {location}\n     exon            1..2\n")));
        assert_eq!(found.extract_if(.., |line| line.contains("exon")).count(), 1, "the next feature is kept");
        assert_eq!(found, [expected]);
    }
}

#[test]
fn a_qualifier_goes_on_over_lines_that_look_like_qualifiers() {
    let indent = " ".repeat(21);
    let table =
        format!("     CDS   1..9\n{indent}/product=\"a \"\"b\"\"\n{indent}/gene=c\"\n{indent}/locus_tag=\"t1\"\n");
    let file = try_read(format!("GBBCT1.SEQ  Genetic Sequence Data Bank\n\n{}", genbank(&table))).unwrap();
    let (record, feature) = (&file.records[0], &file.records[0].features[0]);
    assert_eq!((&*feature.name, &*feature.product), ("t1", "a \"b\" /gene=c"));
    assert_eq!((record.locus.as_deref(), record.is_circular, file.unread), (Some("pX"), true, 0));
}

#[test]
fn gff_joins_parts_and_names_them_after_their_gene() {
    let gff = "c%201|.|CDS|31|40|.|+|0|ID=c;Parent=m;Name=NP_1\nc%201|.|CDS|11|20|.|+|0|ID=c;Parent=m\n\
        c%201|.|mRNA|1|50|.|+|.|ID=m;Parent=g\nc%201|.|gene|1|50|.|+|.|ID=g;Name=a%3Bb\n\
        d|.|exon|1|2|.|?|.|ID=x;Parent=x\nd|.|gap|3|4|.|.|.\nd|.|gene|0|4|.|+|.|.\nd|.|gene|5|4|.|+|.|.\nd gene\n";
    let expected = [
        "c 1 a;b CDS + [10..20, 30..40]",
        "c 1 a;b mRNA + [0..50]",
        "c 1 a;b gene + [0..50]",
        "d x exon . [0..2]",
        "d gap . [2..4]",
        "line 7: its start and end are not numbers from 1 up",
        "line 8: it ends before it starts",
        "line 9: it does not have nine cells with tabs between them",
    ];
    assert_eq!(listed(gff.replace('|', "\t")), expected);
    let exon = |place, id| format!("c\t.\texon\t{place}\t.\t-\t.\tgene_id \"g\"; transcript_id \"{id}\";\n");
    let gtf = [exon("31\t40", 1), exon("11\t20", 1), exon("11\t25", 2)].concat();
    assert_eq!(listed(gtf), ["c g exon - [10..20, 30..40]", "c g exon - [10..25]"]);
}

#[test]
fn bed_has_blocks_and_may_have_cells_of_its_own() {
    let bed = "chrom|start|end\nc|10|40|a|0|+|10|40|0|2|5,10,|0,20,\nc|0|5|peak|0|.|1.5|2|3|4\nc 7 9\nc|3|3\nc|9|8\n";
    let expected = [
        "c a + [10..15, 30..40]",
        "c peak . [0..5]",
        "c feature . [7..9]",
        "c feature . [2..4]",
        "line 1: it is no feature",
        "line 6: it ends before it starts",
    ];
    assert_eq!(listed(bed.replace('|', "\t")), expected);
}

#[test]
fn other_files_and_truncated_ones_are_refused() {
    assert_eq!(try_read(">chr\nACGT\n").unwrap_err().to_string(), "file: it is not GenBank, GFF3, GTF or BED");
    let whole = gzip(&"c\t1\t2\n".repeat(1000));
    assert!(matches!(try_read(&whole[..whole.len() / 2]).unwrap_err().problem, Problem::Truncated(_)));
}

fn feature(kind: &str, direction: Direction, parts: &[(usize, usize)]) -> Arc<Feature> {
    let parts = parts.iter().map(|&(start, end)| start..end).collect();
    Arc::new(Feature { kind: kind.into(), direction, parts, ..Feature::default() })
}

#[test]
fn a_stretch_is_described_from_the_feature_s_side() {
    let features = vec![
        feature("source", Direction::Forward, &[(0, 100)]),
        feature("gene", Direction::Reverse, &[(10, 20)]),
        feature("CDS", Direction::Reverse, &[(10, 20)]),
        feature("mRNA", Direction::Forward, &[(50, 60), (70, 80)]),
        feature("site", Direction::Unstranded, &[(200, 210)]),
    ];
    let index = FeatureIndex::new(features, 100, false);
    let said = |span| index.near(span, 9).iter().map(Nearby::to_string).collect::<Vec<_>>();
    assert_eq!(said(19..25), ["in CDS (-) 11-20", "in gene (-) 11-20"]);
    assert_eq!(said(20..25)[0], "1 upstream of CDS (-) 11-20");
    assert_eq!(said(0..5)[0], "6 downstream of CDS (-) 11-20");
    assert_eq!(said(60..70), ["between the parts of mRNA (+) 51-80 (2 parts)"]);
    assert_eq!(index.overhanging(), 1);
}

#[test]
fn the_index_agrees_with_comparing_every_pair_of_letters() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..3000 {
        let (n, is_circular) = (rng.random_range(1..120_usize), rng.random_bool(0.5));
        let (count, longest) = (rng.random_range(0..25), rng.random_range(1..=n));
        let stretch = |rng: &mut ChaCha8Rng, longest: usize| {
            let start = rng.random_range(0..n);
            let end = start + rng.random_range(1..=longest);
            start..if is_circular { end } else { end.min(n) }
        };
        let mut features = Vec::new();
        for _ in 0..count {
            let parts = (0..rng.random_range(1..3)).map(|_| stretch(&mut rng, longest)).collect();
            features.push(Arc::new(Feature { parts, ..Feature::default() }));
        }
        let span: Range<usize> = stretch(&mut rng, n.min(6));
        let apart = |a: usize, b: usize| match (a % n).abs_diff(b % n) {
            gap if is_circular => gap.min(n - gap),
            gap => gap,
        };
        let distance = |feature: &Arc<Feature>| {
            let letters = feature.parts.iter().cloned().flatten();
            letters.flat_map(|a| span.clone().map(move |b| apart(a, b))).min().unwrap()
        };
        let least = features.iter().map(distance).min();
        let expected: Vec<_> = features.iter().map(distance).enumerate().filter(|it| Some(it.1) == least).collect();
        let index = FeatureIndex::new(features, n, is_circular);
        let found: Vec<_> = index.near(span.clone(), usize::MAX).iter().map(|it| (it.index, it.distance)).collect();
        assert_eq!(found, expected, "{span:?} in {index:?}");
    }
}
