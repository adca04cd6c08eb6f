//! The classical search, whose hits the table holds, and the quantum run that is checked against them.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use proxima_engine::message::Note;
use proxima_engine::search::{self, Found, Hit, Searcher, Strand, Summary};

use crate::corpus::{Corpus, Place};
use crate::job::Watch;
use crate::pages::Panel;

/// The table holds no more, which keeps a search that matches everywhere within about a gigabyte.
pub(crate) const MOST_HITS: usize = 30_000_000;

/// A hit in 24 bytes. Entries compare in the order in which a search reports them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    /// On the corpus's axis.
    pub position: u64,
    pub pattern: u32,
    pub strand: Strand,
    pub length: u32,
    pub distance: u32,
}

impl Entry {
    pub(crate) fn locate(self, corpus: &Corpus) -> Option<(Place<'_>, Hit)> {
        let place = corpus.place(self.position)?;
        let mut hit = Hit::default();
        hit.record = place.record.index();
        hit.start = place.offset;
        hit.pattern = self.pattern as usize;
        hit.strand = self.strand;
        hit.end = place.offset + self.length as usize;
        hit.distance = self.distance as usize;
        Some((place, hit))
    }
}

/// Makes a job's share that of the corpus which its search has passed.
pub(crate) fn follow_search(watch: &Watch, corpus: &Corpus) {
    let letters = corpus.letters() as f64;
    watch.measure(move |progress| progress.letters() as f64 / letters);
}

fn search(
    corpus: &Corpus,
    searcher: &Searcher,
    watch: &Watch,
    mut take: impl FnMut(Entry) -> ControlFlow<()> + Send,
) -> (Summary, Duration) {
    let started = Instant::now();
    let mut last = None;
    let mut sink = |&Found { file, hit, .. }: &Found| {
        let known = last.filter(|&(record, _)| record == (file, hit.record));
        let (_, origin) = *last.insert(known.unwrap_or_else(|| ((file, hit.record), corpus.origin(file, hit.record))));
        let narrow = |number: usize| u32::try_from(number).unwrap_or(u32::MAX);
        take(Entry {
            position: origin + hit.start as u64,
            pattern: narrow(hit.pattern),
            strand: hit.strand,
            length: narrow(hit.end - hit.start),
            distance: narrow(hit.distance),
        })
    };
    let mut search = searcher.start(search::Job::Report(&mut sink), &watch.progress);
    corpus.documents.iter().for_each(|document| search.scan(document));
    (search.finish(), started.elapsed())
}

/// The result of one classical search.
pub(crate) struct Findings {
    pub corpus: Arc<Corpus>,
    pub searcher: Searcher,
    pub entries: Vec<Entry>,
    /// Each distance that occurs, with its number of hits.
    pub by_distance: Vec<(usize, usize)>,
    pub panel: Panel,
    /// The letters of the longest hit.
    pub longest: u64,
    pub notes: Vec<Note>,
    pub summary: Summary,
    pub time: Duration,
}

impl Findings {
    pub(crate) fn new(corpus: Arc<Corpus>, searcher: Searcher, watch: &Watch) -> Self {
        let (mut entries, mut counts) = (Vec::new(), BTreeMap::new());
        let (summary, time) = search(&corpus, &searcher, watch, |entry| {
            if entries.len() == MOST_HITS {
                return ControlFlow::Break(());
            }
            entries.push(entry);
            *counts.entry(entry.distance as usize).or_default() += 1;
            ControlFlow::Continue(())
        });
        entries.shrink_to_fit();
        let notes = searcher.typed_notes(corpus.kind());
        let longest = entries.iter().map(|entry| entry.length.into()).max().unwrap_or(0);
        let by_distance = Vec::from_iter(counts);
        let panel = Panel::new(&searcher, corpus.kind(), &entries, &by_distance);
        Self { corpus, searcher, entries, by_distance, panel, longest, notes, summary, time }
    }
}

/// How the hits of a quantum run compare with the classical ones.
pub(crate) struct Check {
    /// For each classical hit, whether the quantum run lacks it.
    pub missed: Vec<bool>,
    pub misses: usize,
    /// The quantum hits that the classical search does not have: their number and the first.
    pub extras: usize,
    pub first_extra: Option<Entry>,
    pub summary: Summary,
    /// The queries of the classical sampler, if it has run.
    pub sampler: Option<u64>,
}

impl Check {
    /// Both searches report in one order, so they are merged as the quantum hits arrive and none of those is kept.
    pub(crate) fn new(findings: &Findings, quantum: &Searcher, watch: &Watch) -> Self {
        let entries = &findings.entries;
        let (mut missed, mut next, mut extras, mut first_extra) = (vec![true; entries.len()], 0, 0, None);
        let (summary, _) = search(&findings.corpus, quantum, watch, |entry| {
            next += entries[next..].iter().take_while(|&&classical| classical < entry).count();
            if entries.get(next) == Some(&entry) {
                missed[next] = false;
                next += 1;
            } else {
                extras += 1;
                first_extra.get_or_insert(entry);
            }
            ControlFlow::Continue(())
        });
        let misses = missed.iter().filter(|&&missed| missed).count();
        Self { missed, misses, extras, first_extra, summary, sampler: None }
    }

    pub(crate) fn agrees(&self) -> bool {
        self.misses + self.extras == 0
    }
}
