//! The PILLAR algorithms on slices, against their definitions.

use rand::RngExt;

use super::*;
use crate::progression::Series;
use crate::testing::{self, Family, Instance};
use crate::{Letters, Metric};

const METRICS: [Metric; 2] = [Metric::Mismatch, Metric::Edit];

fn slices<'a>(pattern: &'a [u8], text: &'a [u8]) -> Slices<'a> {
    Slices { pattern: Letters::Narrow(pattern), text: Letters::Narrow(text) }
}

fn check(metric: Metric, pattern: &[u8], text: &[u8], k: usize) -> (Matcher, Vec<Series>) {
    let mut strings = slices(pattern, text);
    let matcher = Matcher::new(&mut strings, metric, k);
    let found = matcher.find(&mut strings, 0..usize::MAX);
    let (shown, expected) = (String::from_utf8_lossy, testing::occurrences(metric, pattern, text, k));
    assert_eq!(Series::expand(&found), expected, "{metric}, k = {k}: {} in {}", shown(pattern), shown(text));
    (matcher, found)
}

#[test]
fn ipm_finds_every_occurrence_in_narrow_wide_and_mirrored_strings() {
    let strings = testing::all_strings(b"ab", 7);
    for (needle, text) in strings[1..31].iter().flat_map(|needle| strings.iter().map(move |text| (needle, text))) {
        let expected: Vec<usize> = (0..text.len()).filter(|&at| text[at..].starts_with(needle)).collect();
        fn all(strings: &mut impl Pillar) -> Vec<usize> {
            let found = strings.ipm(strings.whole(Side::Pattern), strings.whole(Side::Text));
            found.into_iter().flat_map(Progression::iter).collect()
        }
        assert_eq!(all(&mut slices(needle, text)), expected);

        let widen = |bytes: &[u8]| bytes.iter().map(|&byte| if byte == b'a' { '語' } else { '𐊞' }).collect::<Vec<_>>();
        let (pattern, wide) = (widen(needle), widen(text));
        assert_eq!(all(&mut Slices { pattern: Letters::Wide(&pattern), text: Letters::Wide(&wide) }), expected);

        let reverse = |bytes: &[u8]| bytes.iter().rev().copied().collect::<Vec<_>>();
        assert_eq!(all(&mut Mirror(&mut slices(&reverse(needle), &reverse(text)))), expected);
    }
}

#[test]
fn matchers_agree_with_the_definition_on_all_tiny_strings() {
    let strings = testing::all_strings(b"ab", 6);
    for metric in METRICS {
        for pattern in &strings[1..31] {
            for text in &strings {
                (0..=pattern.len() + 1).for_each(|k| drop(check(metric, pattern, text, k)));
            }
        }
    }
}

#[test]
fn matchers_agree_with_the_definition_in_every_case_of_the_analysis() {
    for metric in METRICS {
        let mut cases_with_hits = [0; 3];
        for (family, seed) in Family::ALL.into_iter().flat_map(|f| (0..testing::rounds(25)).map(move |seed| (f, seed)))
        {
            let Instance { pattern, text, k } = family.instance(&mut testing::rng(seed), metric);
            let (matcher, found) = check(metric, &pattern, &text, k);
            let case = match matcher.structure() {
                Some(Structure::Breaks(_)) => 0,
                Some(Structure::Regions(_)) => 1,
                Some(Structure::Periodic(_)) => 2,
                None => continue,
            };
            cases_with_hits[case] += usize::from(!found.is_empty());
        }
        assert!(cases_with_hits.iter().all(|&count| count >= 6), "{metric}: {cases_with_hits:?}");
    }
}

#[test]
fn a_periodic_answer_stays_a_few_progressions() {
    let (pattern, text) = (testing::repeat(b"GATTACA", 70_000), testing::repeat(b"GATTACA", 105_000));
    for (metric, hits) in [(Metric::Mismatch, 5001), (Metric::Edit, 5 * 5001 - 2)] {
        let mut strings = slices(&pattern, &text);
        let found = Matcher::new(&mut strings, metric, 2).find(&mut strings, 0..usize::MAX);
        assert_eq!(found.iter().map(|series| series.starts.count).sum::<usize>(), hits);
        assert!(found.len() < 100, "{} series", found.len());
    }
}

/// The least distance from `letters` to a piece of `unit` repeated.
fn distance_to_period(metric: Metric, letters: &[u8], unit: &[u8]) -> usize {
    let repeated = testing::repeat(unit, letters.len() + unit.len() + 64);
    testing::occurrences(metric, letters, &repeated, 64).iter().map(|found| found.distance).min().unwrap()
}

#[test]
fn the_analysis_keeps_its_promises() {
    for (metric, seed) in METRICS.into_iter().flat_map(|m| (0..testing::rounds(60)).map(move |seed| (m, seed))) {
        let mut rng = testing::rng(seed);
        let Instance { mut pattern, k, .. } = Family::ALL[seed as usize % 5].instance(&mut rng, metric);
        if rng.random_bool(0.3) {
            let head = rng.random_range(0..pattern.len() / 6 + 1);
            pattern.splice(..head, testing::dna(&mut rng, head));
        }
        let (m, k) = (pattern.len(), k.max(1));
        let check_period = |period: &PeriodAlignment| {
            assert!(period.unit.len() * 128 * k <= m);
            let distance = distance_to_period(metric, &pattern[period.fragment.range()], &pattern[period.unit.range()]);
            assert_eq!(period.cost(), distance, "{metric}, seed {seed}");
        };
        match analyze(&mut slices(&pattern, b""), metric, k) {
            None => assert!(m < 8 * k),
            Some(Structure::Breaks(breaks)) => {
                assert_eq!(breaks.len(), 2 * k);
                assert!(breaks.windows(2).all(|pair| pair[0].end <= pair[1].start));
                for piece in breaks.iter().map(|piece| &pattern[piece.range()]) {
                    assert_eq!(piece.len(), m / 8 / k);
                    assert!((1..=m / 128 / k).all(|shift| !piece.starts_with(&piece[shift..])));
                }
            }
            Some(Structure::Regions(regions)) => {
                assert!(8 * regions.iter().map(|region| region.fragment.len()).sum::<usize>() >= 3 * m);
                for region in &regions {
                    check_period(region);
                    assert_eq!(region.cost(), (8 * k * region.fragment.len()).div_ceil(m));
                }
            }
            Some(Structure::Periodic(period)) => {
                check_period(&period);
                assert!(period.fragment.len() == m && period.cost() < 8 * k);
            }
        }
    }
}
