//! A report is the same whether its hits are printed one by one, or in passages on any number of threads.

use std::io::{self, Write};
use std::ops::ControlFlow;

use rand::RngExt;

use super::{Format, Look, Writer};
use crate::input::{self, Document, Pattern};
use crate::search::{Engine, Found, Job, Progress, Query, Searcher, Sink, Summary};
use crate::{Metric, testing};

fn search(searcher: &Searcher, files: &[Document], sink: &mut dyn Sink, threads: usize) -> Summary {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let progress = Progress::default();
        let mut search = searcher.start(Job::Report(sink), &progress);
        files.iter().for_each(|file| search.scan(file));
        search.finish()
    })
}

/// The output, the notes and the error. Without `threads`, the writer is given each hit by itself.
fn report(
    searcher: &Searcher,
    files: &[Document],
    format: Format,
    is_rich: bool,
    threads: Option<usize>,
) -> [String; 3] {
    let mut out = Vec::new();
    let mut writer = Writer::new(&mut out, format, searcher).with_look(Look::new(60).with_colour(is_rich));
    #[cfg(feature = "annotation")]
    if is_rich {
        writer = writer.with_features();
    }
    let summary = match threads {
        Some(threads) => search(searcher, files, &mut writer, threads),
        None => {
            let mut sink = |found: &Found| {
                writer.write(found.file_name, found.record, found.hit).unwrap();
                ControlFlow::Continue(())
            };
            search(searcher, files, &mut sink, 1)
        }
    };
    let (notes, result) = (format!("{:?}", writer.typed_notes()), format!("{:?}", writer.finish(&summary)));
    [String::from_utf8(out).unwrap(), notes, result]
}

#[test]
fn any_number_of_threads_prints_the_same_bytes() {
    let mut most = 0;
    for seed in 0..30 {
        let mut rng = testing::rng(seed);
        let is_quantum = seed % 5 == 4;
        let mut dna = |length| String::from_utf8(testing::dna(&mut rng, length)).unwrap();
        let patterns = vec![Pattern::new("=first", dna(8)), Pattern::unnamed(dna(7))];
        // Some ids must be renamed, and the last is taken already.
        let records = [("a", if is_quantum { 3000 } else { 70_000 }), ("track(1)", 300), ("", 40), ("b", 0), ("a", 90)];
        let fasta = String::from_iter(records.map(|(id, length)| format!(">{id}\n{}\n", dna(length))));
        let log = String::from_iter((0..60).map(|_| format!("{}\t\"{} é\n", dna(20).to_lowercase(), dna(50))));
        let files = [("t.fa", fasta, input::Format::Fasta), ("a,log", log, input::Format::Lines)]
            .map(|(name, content, format)| Document::from_bytes(name, content, format).unwrap());

        let [all, best, circular, ignore_case, is_rich] =
            [0.3, 0.3, 0.3, 0.5, 0.5].map(|chance| rng.random_bool(chance));
        let metric = if rng.random() { Metric::Edit } else { Metric::Mismatch };
        let engine = if is_quantum { Engine::Quantum } else { Engine::Classical };
        let query = Query {
            patterns,
            k: if is_quantum { 2 } else { 3 },
            metric,
            engine,
            all,
            best,
            circular,
            ignore_case,
            seed,
            error: 1e-9,
            ..Query::default()
        };
        let (searcher, format) = (Searcher::new(query).unwrap(), Format::ALL[seed as usize % Format::ALL.len()]);
        let expected = report(&searcher, &files, format, is_rich, None);
        most = most.max(expected[0].len());
        for threads in [1, 2, 5] {
            assert!(report(&searcher, &files, format, is_rich, Some(threads)) == expected, "seed {seed} on {threads}");
        }
    }
    assert!(most > 1 << 20, "no report had many passages");
}

#[test]
fn output_far_beyond_the_room_for_it_arrives_in_order() {
    let query = Query { all: true, ..Query::new("AAAA", 1) };
    let letters = [&[b'C'; 100_000][..], &[b'A'; 250_000], &[b'C'; 600_000], &[b'A'; 250_000]].concat();
    let (searcher, files) = (Searcher::new(query).unwrap(), [Document::verbatim(&letters)]);
    let expected = report(&searcher, &files, Format::Jsonl, false, Some(1));
    assert!(expected[0].len() > 50 << 20 && report(&searcher, &files, Format::Jsonl, false, Some(2)) == expected);
}

/// A pipe whose reader leaves after so many bytes.
struct Head(usize);

impl Write for Head {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self.0.checked_sub(bytes.len()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_closed_pipe_stops_every_thread() {
    let (searcher, files) = (Searcher::new(Query::new("A", 0)).unwrap(), [Document::verbatim(&[b'A'; 3_000_000])]);
    let mut writer = Writer::new(Head(1 << 20), Format::Tsv, &searcher);
    let summary = search(&searcher, &files, &mut writer, 4);
    assert!(!summary.complete && summary.hits < 100_000);
    assert!(writer.finish(&summary).unwrap_err().is_closed_pipe());
}
