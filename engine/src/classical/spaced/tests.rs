use fearless_simd::Level;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::packed::{MARGIN, PackedText, Segment, Window};
use super::{Layout, SpacedSeeds};
use crate::alignment::Relation;
use crate::classical::cohort::Cohort;
use crate::classical::tests::{assert_covered, levels, planted};
use crate::classical::{Candidates, Filter, Needle};
use crate::letters::LetterBuf;
use crate::{Letters, Metric, testing};

const METRICS: [Metric; 2] = [Metric::Edit, Metric::Mismatch];

fn needle(pattern: &[u8], metric: Metric, relation: Relation) -> Needle {
    Needle::new(LetterBuf::Narrow(pattern.to_vec()), metric, relation)
}

fn seeds(level: Level, layout: Layout, needles: &[Needle], k: usize) -> (SpacedSeeds, Vec<Cohort>) {
    let (mut cohorts, mut refused) = (Cohort::all(level, needles, &vec![k; needles.len()]), Vec::new());
    (SpacedSeeds::new(level, layout, needles, &mut cohorts, &mut refused).unwrap(), refused)
}

fn candidates(seeds: &SpacedSeeds, text: &[u8]) -> Vec<Candidates> {
    let mut found = Vec::new();
    assert_eq!(seeds.scan(text, text.len() + 1, f64::INFINITY, usize::MAX, &mut found), Some(true));
    found
}

#[test]
fn a_segment_fits_exactly_where_the_naive_search_finds_it() {
    let mut rng = testing::rng(1);
    for m in (6..=32).cycle().take(200) {
        let pattern = testing::dna(&mut rng, m);
        let segment = Segment::new(Relation::Equal, Letters::Narrow(&pattern));
        for metric in METRICS {
            let text =
                [testing::dna(&mut rng, 8), planted(&mut rng, &pattern, 2, metric, 20), testing::dna(&mut rng, 48)]
                    .concat();
            let mut window = Window::new();
            PackedText::new(&text).show(0, &mut window);
            let starts =
                Vec::from_iter(testing::occurrences(metric, &pattern, &text, 2).into_iter().map(|found| found.start));
            for at in 4..text.len() - 40 {
                match metric {
                    Metric::Mismatch => assert_eq!(segment.fits(&window, MARGIN + at, 2), starts.contains(&at)),
                    Metric::Edit if segment.aligns::<5>(&window, MARGIN + at) => {
                        assert!(starts.iter().any(|start| start.abs_diff(at) <= 2))
                    }
                    Metric::Edit => assert!(!starts.contains(&at)),
                }
            }
        }
    }
}

#[test]
fn every_layout_keeps_every_occurrence() {
    let (mut rng, levels) = (testing::rng(2), levels());
    for layout in METRICS.into_iter().flat_map(Layout::all) {
        // One segment, or enough to need several votes. The needle has little room to spare.
        let spoilt = [0, 0, 1, 8][rng.random_range(0..4)];
        let k = spoilt * (layout.errors + 1) + layout.errors;
        let m = layout.length * (spoilt + 1 + spoilt / 8) + rng.random_range(0..3);
        let pattern = testing::dna(&mut rng, m);
        let gap = if spoilt == 0 && rng.random_ratio(1, 8) { 2000 } else { 20 };
        let text = planted(&mut rng, &pattern, k, layout.metric, gap);
        let (seeds, _) =
            seeds(*levels.choose(&mut rng).unwrap(), layout, &[needle(&pattern, layout.metric, Relation::Equal)], k);
        let expected = testing::occurrences(layout.metric, &pattern, &text, k);
        assert_covered(&candidates(&seeds, &text.to_ascii_lowercase()), 0, &expected);
    }
}

#[test]
fn any_placing_of_the_errors_leaves_a_key_intact() {
    let pattern = b"GATTCAGCTAAC";
    for metric in METRICS {
        let edited = |text: &Vec<u8>| {
            let gaps = if metric == Metric::Edit { &[(1, 1), (0, 1), (1, 0)][..] } else { &[(1, 1)] };
            let edits = (0..text.len()).flat_map(|at| gaps.iter().map(move |&(out, put)| (at, out, put)));
            // The letter that is put in has another code than the one that it displaces.
            Vec::from_iter(
                edits.map(|(at, out, put)| [&text[..at], &[text[at] ^ 2][..put], &text[at + out..]].concat()),
            )
        };
        let mut texts = vec![pattern.to_vec()];
        for errors in 1..=2 {
            texts = texts.iter().flat_map(edited).collect();
            for layout in Layout::all(metric).filter(|layout| (layout.length, layout.errors) == (12, errors)) {
                let (seeds, _) = seeds(Level::new(), layout, &[needle(pattern, metric, Relation::Equal)], errors);
                for text in &texts {
                    assert!(candidates(&seeds, text).iter().any(|near| near.starts.contains(&0)), "{layout:?}");
                }
            }
        }
    }
}

#[test]
fn ambiguity_codes_keep_every_occurrence_or_leave_the_needle_to_the_kernels() {
    let mut rng = testing::rng(3);
    let (mut entered, mut left) = (0, 0);
    for layout in METRICS.into_iter().flat_map(Layout::all).filter(|layout| layout.length == 16 && layout.errors < 3) {
        let (metric, k) = (layout.metric, layout.errors);
        let (mut needles, mut text) = (Vec::new(), Vec::new());
        for codes in [1, 3, 30] {
            let mut pattern = testing::dna(&mut rng, 19);
            (0..codes).for_each(|_| pattern[rng.random_range(0..19)] = *b"NNIRYSWKMBDHV".choose(&mut rng).unwrap());
            let relation = Relation::IupacWithInosine;
            let pick = |&code: &u8| *Vec::from_iter(relation.matching(code.into())).choose(&mut rng).unwrap() as u8;
            let instance = Vec::from_iter(pattern.iter().map(pick));
            text.extend(planted(&mut rng, &instance, k, metric, 30));
            needles.push(needle(&pattern, metric, relation));
        }
        let (seeds, refused) = seeds(Level::new(), layout, &needles, k);
        let found = candidates(&seeds, &text);
        for (index, needle) in needles.iter().enumerate() {
            if refused.iter().any(|cohort| cohort.members.contains(&index)) {
                left += 1;
                continue;
            }
            let expected = needle.occurrences(Letters::Narrow(&text), text.len() + 1, k);
            assert_covered(&found, index, &crate::progression::Series::expand(&expected));
            entered += usize::from(!expected.is_empty());
        }
    }
    assert!(entered > 20 && left > 5, "{entered} {left}");
}

#[test]
fn the_planner_gives_spaced_seeds_to_guides_and_to_a_noisy_read_but_not_to_a_primer() {
    let mut rng = testing::rng(4);
    let mut offer = |count: usize, m, tail: &[u8], k, metric| {
        let relation = if tail.is_empty() { Relation::Equal } else { Relation::Iupac };
        let needles =
            Vec::from_iter((0..count).map(|_| needle(&[&testing::dna(&mut rng, m), tail].concat(), metric, relation)));
        Layout::offer(metric, &Cohort::all(Level::new(), &needles, &vec![k; count])).map(|offer| offer.design)
    };
    assert!(offer(5000, 20, b"NGG", 3, Metric::Mismatch).is_some_and(|layout| layout.intact > 1));
    assert!(offer(5000, 20, b"", 2, Metric::Edit).is_some_and(|layout| layout.intact > 1));
    assert!(offer(1, 50_000, b"", 7500, Metric::Edit).is_some());
    assert!(offer(2, 20, b"", 2, Metric::Edit).is_none());
}

#[test]
fn a_crowd_of_mixed_lengths_keeps_every_occurrence_and_few_other_starts() {
    let mut rng = testing::rng(5);
    for metric in METRICS {
        let patterns =
            Vec::from_iter([12, 19, 20, 20, 23, 40, 150].repeat(200).into_iter().map(|m| testing::dna(&mut rng, m)));
        let needles = Vec::from_iter(patterns.iter().map(|pattern| needle(pattern, metric, Relation::Equal)));
        let ks = Vec::from_iter(patterns.iter().map(|pattern| pattern.len() / 10));
        let present = || (0..patterns.len()).step_by(50);
        let text =
            Vec::from_iter(present().flat_map(|index| planted(&mut rng, &patterns[index], ks[index], metric, 40)));
        let filter = Filter::new(&needles, &ks);
        let found = filter
            .candidates(&needles, &|index| ks[index], Letters::Narrow(&text), text.len() + 1, usize::MAX)
            .unwrap();
        for index in present() {
            assert_covered(&found, index, &testing::occurrences(metric, &patterns[index], &text, ks[index]));
        }
        assert!(found.iter().map(|near| near.starts.len()).sum::<usize>() < needles.len() * text.len() / 200);
    }
}

#[test]
fn spaced_seeds_give_up_on_a_repeat() {
    let layout = Layout { metric: Metric::Mismatch, length: 20, errors: 2, intact: 2, keyed: 20 };
    let (seeds, _) = seeds(Level::new(), layout, &[needle(&[b'C'; 2000], layout.metric, Relation::Equal)], 200);
    let scan = |text: &[u8], budget, most| seeds.scan(text, text.len(), budget, most, &mut Vec::new());
    assert_eq!(scan(&[b'C'; 5000], 5e4, usize::MAX), Some(false));
    assert_eq!(scan(&[b'C'; 5000], f64::INFINITY, 10_000), None);
    assert_eq!(scan(&testing::dna(&mut testing::rng(6), 5000), 5e4, 10_000), Some(true));
}
