//! Short ways to make a query and a file, and to run one on the other.

use std::ops::ControlFlow;

use proxima_engine::Metric;
use proxima_engine::input::{Document, Format, Pattern};
use proxima_engine::search::{Found, Hit, Job, Progress, Query, Searcher, Sink, Summary};
use rand::RngExt;

use crate::testing::Rng;

pub(crate) const METRICS: [Metric; 2] = [Metric::Mismatch, Metric::Edit];

/// A value with some of its fields set. Outside the engine, `..base` is not allowed on a `non_exhaustive` struct.
macro_rules! with {
    ($base:expr, $($field:ident = $value:expr),+ $(,)?) => {{
        let mut changed = $base;
        $(changed.$field = $value;)+
        changed
    }};
}
pub(crate) use with;

/// A query whose error bound is so low that the quantum engine is never seen to err.
pub(crate) fn query(patterns: &[impl AsRef<[u8]>], k: usize) -> Query {
    let pattern = |(i, text)| Pattern::new(format!("p{i}"), str::from_utf8(text).unwrap());
    let patterns = patterns.iter().map(AsRef::as_ref).enumerate().map(pattern).collect();
    with!(Query::default(), patterns = patterns, k = k, error = 1e-9)
}

pub(crate) fn with_random_options(rng: &mut Rng, query: Query) -> Query {
    let [all, best, circular] = [0.4, 0.25, 0.3].map(|chance| rng.random_bool(chance));
    with!(query, all = all, best = best, circular = circular, seed = rng.random())
}

pub(crate) fn fasta<R: AsRef<[u8]>>(records: &[R]) -> Document {
    let record = |(i, letters): (usize, &R)| [format!(">r{i}\n").as_bytes(), letters.as_ref(), b"\n"].concat();
    let content: Vec<u8> = records.iter().enumerate().flat_map(record).collect();
    Document::from_bytes("t.fa", content, Format::Fasta).unwrap()
}

/// The bases of phage lambda.
pub(crate) fn lambda() -> String {
    proxima_assets::LAMBDA.lines().skip(1).collect()
}

pub(crate) fn scan(searcher: &Searcher, sink: &mut dyn Sink, documents: &[Document]) -> Summary {
    let progress = Progress::default();
    let mut search = searcher.start(Job::Report(sink), &progress);
    documents.iter().for_each(|document| search.scan(document));
    search.finish()
}

pub(crate) fn run(searcher: &Searcher, job: Job, document: &Document, threads: usize) -> Summary {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let progress = Progress::default();
        // A job is invariant in its lifetime, so it has to be made anew to borrow for as short a time as `progress`.
        let job = match job {
            Job::Report(sink) => Job::Report(sink),
            Job::Count => Job::Count,
            Job::Exists => Job::Exists,
            _ => unimplemented!("no test asks for another job"),
        };
        let mut search = searcher.start(job, &progress);
        search.scan(document);
        search.finish()
    })
}

/// The hits of a search. The alignments of the first few hundred are held to those made from the letters themselves.
pub(crate) fn hits(searcher: &Searcher, document: &Document, threads: usize) -> (Vec<Hit>, Summary) {
    let mut hits = Vec::new();
    let mut sink = |found: &Found| {
        if hits.len() < 300 {
            let alignment = found.alignment();
            assert_eq!((alignment.text(), alignment.cost()), (found.hit.start..found.hit.end, found.hit.distance));
            assert_eq!(alignment, searcher.alignment(found.record, found.hit));
        }
        hits.push(found.hit);
        ControlFlow::Continue(())
    };
    let summary = run(searcher, Job::Report(&mut sink), document, threads);
    (hits, summary)
}
