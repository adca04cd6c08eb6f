//! Searches that people make in the genome of phage lambda, on both engines.

use proxima_engine::input::{Document, Format};
use proxima_engine::search::{Engine, Hit, Query, Searcher, Strand};

use crate::common::{METRICS, hits, lambda, query, with};
use crate::{naive, testing};

fn search(query: &Query) -> Vec<Hit> {
    let genome = Document::from_bytes("lambda.fa", proxima_assets::LAMBDA, Format::Auto).unwrap();
    let on = |engine| hits(&Searcher::new(query.clone().with_engine(engine)).unwrap(), &genome, 2).0;
    let classical = on(Engine::Classical);
    assert_eq!(on(Engine::Quantum), classical);
    classical
}

#[test]
fn restriction_sites_lie_where_the_published_maps_have_them() {
    let maps = [
        ("EcoRI", "GAATTC", [21_226, 26_104, 31_747, 39_168, 44_972]),
        ("BamHI", "GGATCC", [5_505, 22_346, 27_972, 34_499, 41_732]),
    ];
    for (enzyme, site, map) in maps {
        // The maps count from 1, and a site reads the same on both strands.
        let expected = map.into_iter().flat_map(|at| [(at - 1, Strand::Forward), (at - 1, Strand::Reverse)]);
        let found = search(&query(&[site], 0)).into_iter().map(|hit| (hit.start, hit.strand));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{enzyme}");
    }
}

#[test]
fn the_cos_site_is_whole_only_in_the_circle() {
    // The last ten bases, and the twelve of the cohesive end with which the record begins.
    let linear = query(&["ACAGGTTACGGGGCGGCGACCT"], 1);
    assert_eq!(search(&linear), []);
    let found = search(&with!(linear, circular = true));
    assert_eq!(Vec::from_iter(found.iter().map(|hit| (hit.start, hit.end, hit.distance))), [(48_492, 48_514, 0)]);
}

#[test]
fn a_primer_pair_binds_its_sites_and_its_off_targets() {
    let genome = lambda();
    let primers = [genome[7130..7148].to_owned(), naive::reverse_complement(&genome[7612..7630])];
    for metric in METRICS {
        let query = query(&primers, 5).with_metric(metric);
        let found = search(&query);
        assert_eq!(found, naive::hits(&query, &[genome.clone().into_bytes()]));
        let exact = found.iter().filter(|hit| hit.distance == 0).map(|hit| (hit.start, hit.strand));
        assert_eq!(Vec::from_iter(exact), [(7130, Strand::Forward), (7612, Strand::Reverse)]);
        assert!(found.len() > 2, "{metric}");
    }
}

#[test]
fn a_long_read_with_errors_maps_back_to_the_reverse_strand() {
    let piece = naive::reverse_complement(&lambda()[20_000..26_000]);
    for metric in METRICS {
        let read = testing::mutate(&mut testing::rng(0), piece.as_bytes(), 4, metric);
        let found = search(&query(&[read], 4).with_metric(metric));
        let places = Vec::from_iter(found.iter().map(|hit| (hit.start..hit.end, hit.strand, hit.distance)));
        assert_eq!(places, [(20_000..26_000, Strand::Reverse, 4)], "{metric}");
    }
}
