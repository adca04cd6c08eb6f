use fearless_simd::Level;
use rand::RngExt;

use super::cohort::Cohort;
use super::sampled::{SampledSeeds, Sampling};
use super::sliced::{self, Probe};
use super::{Candidates, Filter, Needle};
use crate::alignment::Relation;
use crate::letters::LetterBuf;
use crate::progression::{Occurrence, Series};
use crate::testing::{self, Rng};
use crate::{Letters, Metric};

const METRICS: [Metric; 2] = [Metric::Edit, Metric::Mismatch];

fn needle(pattern: &[u8], metric: Metric) -> Needle {
    Needle::new(LetterBuf::Narrow(pattern.to_vec()), metric, Relation::Equal)
}

/// The portable back end first, then every other that this processor has.
pub(super) fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::baseline(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(best.as_sse4_2().map(Level::Sse4_2).into_iter().chain(best.as_avx2().map(Level::Avx2)));
    levels
}

/// Random bases with spoilt copies of the pattern: at both ends, and in between.
pub(super) fn planted(rng: &mut Rng, pattern: &[u8], k: usize, metric: Metric, gap: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for copy in 0..5 {
        let length = if copy == 0 { 0 } else { rng.random_range(0..=gap) };
        text.extend(testing::dna(rng, length));
        let errors = rng.random_range(k.saturating_sub(1)..=k + 1);
        text.extend(testing::mutate(rng, pattern, errors, metric));
    }
    text
}

pub(super) fn assert_covered(candidates: &[Candidates], needle: usize, expected: &[Occurrence]) {
    for Occurrence { start, .. } in expected {
        assert!(candidates.iter().any(|near| near.needle == needle && near.starts.contains(start)), "lost {start}");
    }
}

#[test]
fn all_tiny_strings_get_the_naive_occurrences() {
    let texts = testing::all_strings(b"AC", 7);
    for pattern in testing::all_strings(b"AC", 4).into_iter().skip(1) {
        for metric in METRICS {
            let needle = needle(&pattern, metric);
            for (text, k) in texts.iter().flat_map(|text| (0..=pattern.len()).map(move |k| (text, k))) {
                let found = needle.occurrences(Letters::Narrow(text), text.len() + 1, k);
                assert_eq!(Series::expand(&found), testing::occurrences(metric, &pattern, text, k));
            }
        }
    }
}

#[test]
fn patterns_at_the_edges_of_words_get_the_naive_occurrences() {
    let mut rng = testing::rng(1);
    for m in [31, 32, 33, 63, 64, 65, 127, 128, 129, 192, 193, 300] {
        for (k, metric) in
            [0, 1, 5, 30, 63, 64, 65, m].into_iter().flat_map(|k| METRICS.map(|metric| (k.min(m), metric)))
        {
            let pattern = testing::dna(&mut rng, m);
            let text = planted(&mut rng, &pattern, k.min(m / 2), metric, 100);
            let starts = rng.random_range(1..=text.len() + 1);
            let mut expected = testing::occurrences(metric, &pattern, &text, k);
            expected.retain(|occurrence| occurrence.start < starts);
            let wide: Vec<char> = text.iter().map(|&letter| letter.into()).collect();
            for text in [Letters::Narrow(&text), Letters::Wide(&wide)] {
                assert_eq!(Series::expand(&needle(&pattern, metric).occurrences(text, starts, k)), expected, "{m} {k}");
            }
        }
    }
}

#[test]
fn repeats_get_the_naive_occurrences_whichever_method_finishes() {
    let mut rng = testing::rng(2);
    for (unit, k) in [&b"A"[..], b"AC", b"CCCTAA"].into_iter().flat_map(|unit| [0, 1, 3].map(|k| (unit, k))) {
        for metric in METRICS {
            let pattern = testing::mutate(&mut rng, &testing::repeat(unit, 500), k / 2, metric);
            let text = testing::mutate(&mut rng, &testing::repeat(unit, 1500), 4, metric);
            let expected = testing::occurrences(metric, &pattern, &text, k);
            let (needle, starts) = (needle(&pattern, metric), metric.starts(pattern.len(), text.len(), k));
            for patience in [0, 4, usize::MAX] {
                assert_eq!(Series::expand(&needle.test(Letters::Narrow(&text), starts, k, patience)), expected);
            }
        }
    }
}

#[test]
fn exact_runs_get_the_naive_occurrences_as_progressions() {
    let mut rng = testing::rng(7);
    for (period, m, k) in [(1, 30, 0), (1, 40, 40), (2, 70, 3), (5, 130, 20), (6, 9, 2), (37, 100, 8)].repeat(2) {
        for metric in METRICS {
            let unit = testing::dna(&mut rng, period);
            let pattern = testing::mutate(&mut rng, &testing::repeat(&unit, m), k.min(4) / 2, Metric::Mismatch);
            let flanks = [(); 2].map(|()| rng.random_range(0..3) * 100).map(|length| testing::dna(&mut rng, length));
            let text = flanks.join(&testing::repeat(&unit, 2500)[..]);
            let found = needle(&pattern, metric).occurrences(Letters::Narrow(&text), text.len() + 1, k);
            assert_eq!(Series::expand(&found), testing::occurrences(metric, &pattern, &text, k));
            assert!(found.iter().any(|series| series.starts.count > 50));
        }
    }
}

#[test]
fn a_spoilt_run_of_one_letter_comes_back_as_a_few_progressions() {
    let (pattern, mut text) = (vec![b'A'; 10_000], vec![b'A'; 100_000]);
    text.iter_mut().step_by(6000).for_each(|letter| *letter = b'C');
    for metric in METRICS {
        let found = needle(&pattern, metric).occurrences(Letters::Narrow(&text), 90_001, 2);
        assert_eq!(found.iter().map(|series| series.starts.count).sum::<usize>(), 90_001);
        assert!(found.len() < 9000, "{} series", found.len());
    }
}

#[test]
fn every_back_end_marks_the_naive_ends_and_little_else() {
    let mut rng = testing::rng(3);
    let classes = b"ACGT".map(|base| 1 << (base % 16));
    for (m, k) in [(1, 0), (9, 1), (16, 3), (20, 4), (33, 7), (64, 8), (65, 16), (200, 63), (200, 64)] {
        for (metric, gap) in METRICS.into_iter().flat_map(|metric| [0, 300, 9000].map(|gap| (metric, gap))) {
            let pattern = testing::dna(&mut rng, m);
            let text = planted(&mut rng, &pattern, k, metric, gap);
            let rows: Vec<u8> =
                pattern.iter().map(|letter| b"ACGT".partition_point(|base| base < letter) as u8).collect();
            let reversed = |letters: &[u8]| letters.iter().rev().copied().collect::<Vec<_>>();
            let mut is_end = vec![false; text.len() + 1];
            for occurrence in testing::occurrences(metric, &reversed(&pattern), &reversed(&text), k) {
                is_end[text.len() - occurrence.start] = true;
            }
            // Streams divide the text differently at each width, so the back ends agree up to the rounding of marks.
            for level in levels() {
                let mut marked = vec![false; is_end.len()];
                for ends in sliced::scan(level, metric, &text, &classes, &[Probe { rows: &rows, k, end: m }]).remove(0)
                {
                    marked.iter_mut().take(ends.end).skip(ends.start).for_each(|mark| *mark = true);
                }
                for at in 0..is_end.len() {
                    assert!(marked[at] || !is_end[at], "{level:?} lost {at} of {m} {k} {metric}");
                    let near = is_end.get(at.saturating_sub(16)..at + 16).is_none_or(|ends| ends.contains(&true));
                    assert!(near || !marked[at], "{level:?} made up {at} of {m} {k} {metric}");
                }
            }
        }
    }
}

#[test]
fn seeds_of_every_shape_keep_every_occurrence() {
    let mut rng = testing::rng(4);
    for (gram, stride) in [(1, 1), (4, 1), (7, 3), (8, 8), (9, 2), (16, 1), (16, 40)] {
        for (k, metric) in [0, 1, 4].into_iter().flat_map(|k| METRICS.map(|metric| (k, metric))) {
            let sampling = Sampling { gram, stride };
            let pattern = testing::dna(&mut rng, (k + 1) * sampling.piece() + k / 2);
            let text = planted(&mut rng, &pattern, k, metric, 200);
            let needles = [needle(&pattern, metric)];
            let seeds = SampledSeeds::new(sampling, &needles, &Cohort::all(Level::new(), &needles, &[k]));
            let mut found = Vec::new();
            assert!(seeds.scan(
                &text.to_ascii_lowercase(),
                |_| metric.slack(k),
                text.len() + 1,
                f64::INFINITY,
                &mut found
            ));
            assert_covered(&found, 0, &testing::occurrences(metric, &pattern, &text, k));
        }
    }
}

#[test]
fn seeds_give_up_on_a_repeat() {
    let (pattern, text) = (testing::repeat(b"CCCTAA", 600), testing::repeat(b"CCCTAA", 60_000));
    let needles = [needle(&pattern, Metric::Edit)];
    let cohorts = Cohort::all(Level::new(), &needles, &[2]);
    let seeds =
        SampledSeeds::new(Sampling::offer(&cohorts, 0.1).expect("the pieces are long").design, &needles, &cohorts);
    assert!(!seeds.scan(&text, |_| 2, text.len(), 12_000.0, &mut Vec::new()));
    assert!(seeds.scan(&testing::dna(&mut testing::rng(5), 60_000), |_| 2, 60_000, 12_000.0, &mut Vec::new()));
}

#[test]
fn every_plan_keeps_every_occurrence_and_rules_out_most_starts() {
    let mut rng = testing::rng(6);
    for (lengths, k) in [(&[20, 24][..], 2), (&[100], 20), (&[30, 400], 3), (&[300], 0), (&[18; 40], 1)] {
        for metric in METRICS {
            let patterns: Vec<_> = lengths.iter().map(|&m| testing::dna(&mut rng, m)).collect();
            let gap = 10_000 / patterns.len();
            let text: Vec<_> = patterns.iter().flat_map(|pattern| planted(&mut rng, pattern, k, metric, gap)).collect();
            let needles: Vec<_> = patterns.iter().map(|pattern| needle(pattern, metric)).collect();
            let expected: Vec<_> =
                patterns.iter().map(|pattern| testing::occurrences(metric, pattern, &text, k)).collect();
            for level in levels() {
                let filter = Filter::at_level(level, &needles, &vec![k; needles.len()]);
                // The second call has pieces that the first has adapted.
                for _ in 0..2 {
                    let found = filter
                        .candidates(&needles, &|_| k, Letters::Narrow(&text), text.len() + 1, usize::MAX)
                        .unwrap();
                    expected.iter().enumerate().for_each(|(needle, expected)| assert_covered(&found, needle, expected));
                    assert!(
                        found.iter().map(|near| near.starts.len()).sum::<usize>() < needles.len() * text.len() / 10
                    );
                }
            }
        }
    }
}
