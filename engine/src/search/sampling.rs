//! Running the classical sampler over files, to count its queries.

use std::ops::Range;

use super::quantum::admit;
use super::section::{SectionLetters, sections_of};
use super::tasks::SharedBatch;
use super::{Progress, Searcher};
use crate::input::{Document, Kind};
use crate::pipeline::{self, Sampled};
use crate::quantum::{self, KnownPatterns};

impl Searcher {
    /// The queries with which the *sampler* finds the hits in these files. It is a classical search through the quantum
    /// engine's counted oracle, which reads the patterns, samples of the text, and the text around those samples that
    /// lie in a piece of a pattern. The quantum engine has an advantage only if it makes fewer.
    ///
    /// `None` if the quantum engine would refuse the query, or if `progress` cancels the count.
    pub fn sampler_queries<'a>(
        &self,
        files: impl IntoIterator<Item = &'a Document>,
        progress: &Progress,
    ) -> Option<u64> {
        self.sample(files, &|_| progress.is_cancelled()).filter(|_| !progress.is_cancelled())
    }

    /// The same until `is_enough`, which is told whether there is a hit yet.
    pub(crate) fn sample<'a>(
        &self,
        files: impl IntoIterator<Item = &'a Document>,
        is_enough: &dyn Fn(bool) -> bool,
    ) -> Option<u64> {
        admit(self.query()).ok()?;
        let (mut queries, mut known) = (0, <[KnownPatterns; 2]>::default());
        for file in files {
            let known = &mut known[usize::from(file.kind() == Kind::Text)];
            for records in sections_of(file) {
                let (sampled, spent) = self.sample_section(file, records, known, is_enough);
                queries += spent;
                if is_enough(matches!(sampled, Sampled::Occurrences(found) if !found.is_empty())) {
                    return Some(queries);
                }
            }
        }
        Some(queries)
    }

    fn sample_section(
        &self,
        file: &Document,
        records: Range<usize>,
        known: &mut KnownPatterns,
        is_enough: &dyn Fn(bool) -> bool,
    ) -> (Sampled, u64) {
        let batches = Vec::from_iter(file.batches().iter().map(SharedBatch::Borrowed));
        let prepared = self.prepared(file.kind());
        let section = SectionLetters { prepared, batches: &batches, records, is_over: &|| is_enough(false) };
        let layout = section.layout(self.query().metric);
        // It draws no random number and cannot err.
        let (sampled, cost, _) = quantum::simulate_section(&section, &layout, known, ([0; 4], 0.0), |oracle| {
            pipeline::sample(oracle, is_enough)
        });
        (sampled, cost.total())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::progression::Series;
    use crate::search::{Query, Strands};
    use crate::{Metric, testing};

    fn searcher(pattern: &[u8], k: usize, metric: Metric) -> Searcher {
        let query = Query::new(str::from_utf8(pattern).unwrap(), k);
        Searcher::new(query.with_metric(metric).with_strands(Strands::Forward)).unwrap()
    }

    #[test]
    fn the_sampler_finds_every_occurrence_once() {
        let mut with_hits = 0;
        for seed in 0..testing::rounds(150) {
            let mut rng = testing::rng(seed);
            let (metric, k) = ([Metric::Mismatch, Metric::Edit][seed as usize % 2], rng.random_range(0..4));
            let (m, unit) = (rng.random_range(60..120), [1, 3, 17, 200][rng.random_range(0..4)]);
            let unit = testing::dna(&mut rng, unit);
            let pattern = testing::mutate(&mut rng, &testing::repeat(&unit, m), k / 2, metric);
            let mut text = Vec::new();
            for _ in 0..4 {
                let [gap, length, errors] = [0..50, m - 3..m + 30, 0..k + 2].map(|range| rng.random_range(range));
                text.extend(testing::dna(&mut rng, gap));
                text.extend(testing::mutate(&mut rng, &testing::repeat(&unit, length), errors, metric));
            }
            let (searcher, file) = (searcher(&pattern, k, metric), Document::verbatim(&text));
            let (sampled, queries) = searcher.sample_section(&file, 0..1, &mut KnownPatterns::default(), &|_| false);
            let Sampled::Occurrences(found) = sampled else { panic!("seed {seed} read everything") };
            let found = Series::expand(&Vec::from_iter(found.into_iter().map(|(_, _, series)| series)));
            assert_eq!(found, testing::occurrences(metric, &pattern, &text, k), "seed {seed}");
            assert!(queries <= (pattern.len() + text.len()) as u64);
            with_hits += u64::from(!found.is_empty());
        }
        assert!(2 * with_hits > testing::rounds(150));
    }

    #[test]
    fn it_reads_a_long_pattern_twice_and_all_the_text_for_a_short_one() {
        let text = testing::dna(&mut testing::rng(0), 200_000);
        let queries = |m: usize| {
            let searcher = searcher(&text[100_000..][..m], 2, Metric::Edit);
            searcher.sampler_queries([&Document::verbatim(&text)], &Progress::default()).unwrap()
        };
        assert_eq!(queries(12), 200_012);
        let first = searcher(&text[..12], 2, Metric::Edit).sample([&Document::verbatim(&text)], &|has_hit| has_hit);
        assert!(first < Some(300), "{first:?}");
        assert!((20_000..21_000).contains(&queries(10_000)), "{}", queries(10_000));
    }
}
