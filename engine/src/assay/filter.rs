//! A verdict on every record: whether it has a hit, or which pattern is closest to it.

use std::ops::ControlFlow;

use crate::input::Batch;
use crate::search::{BatchSink, Error, Hit, Progress, Search, Searcher};

/// What a filter asks about each record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Question {
    /// Does it have a hit? The classical engine leaves a record at its first.
    AnyHit,
    /// Which pattern has the hit of the lowest distance?
    ClosestPattern,
}

/// The answer to a [`Question`] for one record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It has no hit.
    NoHit,
    /// It has a hit, which is all that was asked.
    HasHit,
    /// The pattern with this index in the query is closer than every other.
    Closest(usize),
    /// Several patterns are equally close.
    Ambiguous,
}

/// Consecutive records with their verdicts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Judged<'a> {
    /// How many files the search had been given before this one.
    pub file: usize,
    /// The file's name.
    pub file_name: &'a str,
    /// The records.
    pub batch: &'a Batch,
    /// One for each record. The two reads of a [pair](crate::input::Reader::pair_with) share theirs.
    pub verdicts: &'a [Verdict],
}

/// Begins a search that passes every record to `sink`, once and in order, with its verdict. Breaking ends the search.
/// Its summary counts the records, or pairs, that have a hit.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use proxima_engine::assay::filter::{self, Judged, Question, Verdict};
/// use proxima_engine::input::{Format, Reader};
/// use proxima_engine::search::{Progress, Query, Searcher};
///
/// let mut reader = Reader::new("reads", &b">a first\nttGATTAC\nAGG\n>b\nCCCCCCCC\n"[..], Format::Auto)?;
/// reader.keep_sources();
///
/// let mut kept = Vec::new();
/// let sink = |judged: &Judged| {
///     for (i, &verdict) in judged.verdicts.iter().enumerate() {
///         if verdict != Verdict::NoHit {
///             kept.extend_from_slice(judged.batch.source(i).expect("the reader keeps sources"));
///         }
///     }
///     ControlFlow::Continue(())
/// };
/// let (searcher, progress) = (Searcher::new(Query::new("GATTACAGG", 1))?, Progress::default());
/// let mut search = filter::start(&searcher, Question::AnyHit, sink, &progress)?;
/// search.read(&mut reader)?;
/// assert_eq!(search.finish().hits, 1);
/// assert_eq!(kept, b">a first\nttGATTAC\nAGG\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the query has [`best`](crate::search::Query::best), under which no verdict is known before the end of the input.
pub fn start<'a>(
    searcher: &'a Searcher,
    question: Question,
    sink: impl FnMut(&Judged) -> ControlFlow<()> + Send + 'a,
    progress: &'a Progress,
) -> Result<Search<'a>, Error> {
    if searcher.query().best {
        return Err(Error::BestInFilter);
    }
    let judge = Judge { question, sink, leaders: Vec::new(), verdicts: Vec::new() };
    Ok(searcher.start_on_batches(Box::new(judge), progress))
}

/// Gathers the hits of one batch into verdicts.
struct Judge<S> {
    question: Question,
    sink: S,
    /// One for each record or pair that has a hit, in order.
    leaders: Vec<Leader>,
    verdicts: Vec<Verdict>,
}

/// The closest hit so far in a record or pair.
struct Leader {
    /// The index in the batch of the record, or of the pair's first read.
    i: usize,
    pattern: usize,
    distance: usize,
    /// Whether another pattern is as close.
    is_tied: bool,
}

/// How many consecutive records share a verdict.
fn group_size(batch: &Batch) -> usize {
    if batch.is_paired() { 2 } else { 1 }
}

impl<S: FnMut(&Judged) -> ControlFlow<()> + Send> BatchSink for Judge<S> {
    fn needs_every_distance(&self) -> bool {
        self.question == Question::ClosestPattern
    }

    fn hit(&mut self, batch: &Batch, Hit { record, pattern, distance, .. }: Hit) {
        let i = record - batch.first_record();
        let challenger = Leader { i: i - i % group_size(batch), pattern, distance, is_tied: false };
        match self.leaders.last_mut().filter(|leader| leader.i == challenger.i) {
            None => self.leaders.push(challenger),
            Some(leader) if distance < leader.distance => *leader = challenger,
            Some(leader) => leader.is_tied |= distance == leader.distance && pattern != leader.pattern,
        }
    }

    fn count(&self) -> u64 {
        self.leaders.len() as u64
    }

    fn end_of_batch(&mut self, file: usize, file_name: &str, batch: &Batch) -> ControlFlow<()> {
        self.verdicts.clear();
        self.verdicts.resize(batch.len(), Verdict::NoHit);
        for Leader { i, pattern, is_tied, .. } in self.leaders.drain(..) {
            self.verdicts[i..i + group_size(batch)].fill(match self.question {
                Question::AnyHit => Verdict::HasHit,
                Question::ClosestPattern if is_tied => Verdict::Ambiguous,
                Question::ClosestPattern => Verdict::Closest(pattern),
            });
        }
        (self.sink)(&Judged { file, file_name, batch, verdicts: &self.verdicts })
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use rand::RngExt;

    use super::*;
    use crate::input::{Format, Pattern, Reader};
    use crate::search::{Engine, Found, Job, Query};
    use crate::{Metric, testing};

    fn reader(fasta: &[u8]) -> Reader {
        Reader::new("t", Cursor::new(fasta.to_vec()), Format::Fasta).unwrap()
    }

    fn verdicts(query: &Query, question: Question, fasta: &[u8]) -> Vec<Verdict> {
        let (searcher, progress, mut all) = (Searcher::new(query.clone()).unwrap(), Progress::default(), Vec::new());
        let sink = |judged: &Judged| {
            assert_eq!(judged.batch.first_record(), all.len());
            all.extend_from_slice(judged.verdicts);
            ControlFlow::Continue(())
        };
        let mut search = start(&searcher, question, sink, &progress).unwrap();
        search.read(&mut reader(fasta)).unwrap();
        let hits = search.finish().hits;
        assert_eq!(hits, all.iter().filter(|&&verdict| verdict != Verdict::NoHit).count() as u64);
        all
    }

    /// The verdicts that follow from every hit that a search reports.
    fn closest_by_search(query: &Query, fasta: &[u8], records: usize) -> Vec<Verdict> {
        let (searcher, progress) = (Searcher::new(query.clone()).unwrap(), Progress::default());
        let mut hits = vec![Vec::new(); records];
        let mut sink = |found: &Found| {
            hits[found.hit.record].push((found.hit.distance, found.hit.pattern));
            ControlFlow::Continue(())
        };
        let mut search = searcher.start(Job::Report(&mut sink), &progress);
        search.read(&mut reader(fasta)).unwrap();
        search.finish();
        let verdict = |hits: Vec<(usize, usize)>| match hits.iter().min() {
            None => Verdict::NoHit,
            Some(best) if hits.iter().any(|hit| hit.0 == best.0 && hit != best) => Verdict::Ambiguous,
            Some(best) => Verdict::Closest(best.1),
        };
        hits.into_iter().map(verdict).collect()
    }

    #[test]
    fn verdicts_follow_from_the_hits_of_a_search() {
        let mut rng = testing::rng(1);
        for round in 0..24 {
            // Some files have records that span many tasks, and reads that fill several batches.
            let (is_large, engine) = (round < 2, if round % 4 == 3 { Engine::Quantum } else { Engine::Classical });
            let (records, m) = if is_large { (20_000, 12) } else { (40, 7) };
            let mut fasta = Vec::new();
            for i in 0..records {
                let length = if i % 9000 == 100 { 1_200_000 } else { rng.random_range(0..60) };
                fasta.extend([&b">r\n"[..], &testing::random(&mut rng, b"ACGT", length), b"\n"].concat());
            }
            let mut query = Query::default();
            let mut pattern = || String::from_utf8(testing::random(&mut rng, b"ACGT", m)).unwrap();
            query.patterns = Vec::from_iter((0..3).map(|_| Pattern::new("p", pattern())));
            (query.k, query.circular) = (rng.random_range(1..3), rng.random());
            query.metric = if round % 3 == 0 { Metric::Mismatch } else { Metric::Edit };
            let closest = closest_by_search(&query, &fasta, records);
            let any = closest.iter().map(|&it| if it == Verdict::NoHit { it } else { Verdict::HasHit });

            (query.engine, query.error, query.scout) = (engine, 1e-9, round % 8 == 3);
            assert!(verdicts(&query, Question::ClosestPattern, &fasta) == closest, "{query:?}");
            assert!(verdicts(&query, Question::AnyHit, &fasta).into_iter().eq(any), "{query:?}");
        }
    }
}
