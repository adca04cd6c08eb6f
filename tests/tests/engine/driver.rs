//! How a search runs: on threads, over several files and live pipes, and when it is stopped or refused.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

use proxima_engine::Metric;
use proxima_engine::input::{Document, Format, Reader};
use proxima_engine::search::{Engine, Error, Found, Job, Progress, Query, Searcher, Strands};

use crate::common::{fasta, hits, query, run, with};
use crate::testing;

#[test]
fn threads_do_not_change_the_quantum_run() {
    let mut rng = testing::rng(4);
    let text = testing::dna(&mut rng, 150_000);
    let query = with!(query(&[&text[70_000..70_600]], 2), engine = Engine::Quantum, metric = Metric::Mismatch);
    let (searcher, document) = (Searcher::new(query).unwrap(), fasta(&[text]));
    let ((alone, first), (together, second)) = (hits(&searcher, &document, 1), hits(&searcher, &document, 3));
    assert_eq!(alone.iter().map(|hit| hit.start).collect::<Vec<_>>(), [70_000]);
    assert_eq!((alone, first.queries), (together, second.queries));
    assert!(first.queries > Some(0));
    assert_eq!(first.letters, 150_600);
}

#[test]
fn a_large_file_gives_the_same_hits_on_any_number_of_threads() {
    let mut rng = testing::rng(7);
    let bytes = testing::random(&mut rng, &[&b"ACGT".repeat(20)[..], b"\n"].concat(), 3_000_000);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &bytes).unwrap();
    let searcher = Searcher::new(query(&["GATTACAGG"], 1)).unwrap();
    let (expected, _) = hits(&searcher, &Document::from_bytes("log", bytes, Format::Lines).unwrap(), 1);

    let (progress, mut found) = (Progress::default(), Vec::new());
    let mut sink = |one: &Found| {
        found.push(one.hit);
        ControlFlow::Continue(())
    };
    rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(|| {
        let mut search = searcher.start(Job::Report(&mut sink), &progress);
        search.read(&mut Reader::open(&file, Format::Lines).unwrap()).unwrap();
    });
    assert!(expected.len() > 100 && found == expected);
}

#[test]
fn best_looks_across_files() {
    let searcher = Searcher::new(with!(query(&["timeout", "disk"], 2), best = true)).unwrap();
    let mut found = Vec::new();
    let mut sink = |hit: &Found| {
        found.push((hit.file, hit.record.id().into_owned(), hit.hit.pattern, hit.hit.distance));
        ControlFlow::Continue(())
    };
    let progress = Progress::default();
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    for text in ["tmout\ndusk\n", "ok\ntimout\ndesk\n"] {
        search.scan(&Document::from_bytes("log", text, Format::Lines).unwrap());
    }
    assert_eq!(search.finish().hits, 3);
    assert_eq!(found, [(0, "2".into(), 1, 1), (1, "2".into(), 0, 1), (1, "3".into(), 1, 1)]);
}

#[test]
fn a_sink_or_a_cancel_ends_the_search() {
    let (searcher, document) = (Searcher::new(query(&["A"], 0)).unwrap(), fasta(&[vec![b'A'; 2_000_000]]));
    let summary = run(&searcher, Job::Report(&mut |_: &Found| ControlFlow::Break(())), &document, 3);
    assert_eq!((summary.hits, summary.complete), (1, false));

    let progress = Progress::default();
    let mut sink = |_: &Found| {
        progress.cancel();
        ControlFlow::Continue(())
    };
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    search.scan(&document);
    let summary = search.finish();
    assert!(!summary.complete && summary.hits < 1_000_000);
}

/// A pipe that gives one line, and ends only when that line's hit has been reported.
struct Pipe(&'static [u8], mpsc::Receiver<()>);

impl Read for Pipe {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.0.read(out)? {
            0 => self.1.recv_timeout(Duration::from_secs(60)).map(|()| 0).map_err(io::Error::other),
            count => Ok(count),
        }
    }
}

#[test]
fn a_hit_on_a_live_pipe_is_reported_before_the_pipe_ends() {
    let (sender, receiver) = mpsc::channel();
    let mut reader = Reader::new("pipe", Pipe(b"the disk is full\n", receiver), Format::Lines).unwrap();
    let mut sink = |_: &Found| {
        sender.send(()).unwrap();
        ControlFlow::Continue(())
    };
    let (searcher, progress) = (Searcher::new(query(&["disk"], 0)).unwrap(), Progress::default());
    let mut search = searcher.start(Job::Report(&mut sink), &progress);
    search.read(&mut reader).unwrap();
    assert_eq!(search.finish().hits, 1);
}

#[test]
fn senseless_queries_are_refused() {
    let refusal = |query| Searcher::new(query).unwrap_err();
    assert_eq!(refusal(Query::default()), Error::NoPattern);
    assert_eq!(refusal(query(&["A", ""], 0)), Error::EmptyPattern(2));
    assert_eq!(refusal(with!(query(&["R"], 0), engine = Engine::Quantum, iupac = true)), Error::QuantumIupac);
    assert_eq!(refusal(with!(query(&["A"], 0), error = 1.0)), Error::ErrorBound(1.0));
    assert_eq!(refusal(with!(query(&["zip"], 0), strands = Strands::Reverse)), Error::NoReverseStrand("p0".into()));
}

#[test]
fn a_search_that_goes_on_past_a_truncated_file_is_not_complete() {
    let (searcher, progress) = (Searcher::new(query(&["GATTACA"], 0)).unwrap(), Progress::default());
    let mut search = searcher.start(Job::Count, &progress);
    let cut = "@a\nGATTACA\n+\nIIIIIII\n@b\nGATTACA\n+\nII";
    search.read(&mut Reader::new("cut.fq", io::Cursor::new(cut), Format::Fastq).unwrap()).unwrap_err();
    search.scan(&fasta(&[b"GATTACA".to_vec()]));
    let summary = search.finish();
    assert_eq!((summary.hits, summary.complete), (2, false));
}
