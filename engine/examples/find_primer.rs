//! Finds a primer on both strands of a sequence file, with up to two edits.
//!
//! `cargo run -p proxima-engine --example find_primer [PRIMER FILE]`

use std::io::Cursor;
use std::ops::ControlFlow;

use proxima_engine::input::{Format, Reader};
use proxima_engine::search::{Found, Job, Progress, Query, Searcher};

const PRIMER: &str = "GTAAAACGACGGCCAGT";
const SAMPLE: &str = "\
>exact
CCCAGTCACGACGTTGTAAAACGACGGCCAGTGAATTCGAGC
>reverse a base is missing
GCTCGAATTCACTGGCCGTGTTTTACAACGTCGTGACTGGG
>none
TCACACAGGAAACAGCTATGACCATGATTACGCCAAGCTTG
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (primer, mut reader) = match arguments.as_slice() {
        [] => (PRIMER, Reader::new("sample", Cursor::new(SAMPLE), Format::Auto)?),
        [primer, file] => (primer.as_str(), Reader::open(file, Format::Auto)?),
        _ => return Err("give a primer and a file, or nothing for the sample".into()),
    };
    let searcher = Searcher::new(Query::new(primer, 2))?;

    let mut print = |found: &Found| {
        let (hit, cigar) = (found.hit, found.alignment().cigar());
        println!("{}\t{}..{}\t{}\t{cigar}", found.record.id(), hit.start, hit.end, hit.strand);
        ControlFlow::Continue(())
    };
    let progress = Progress::default();
    let mut search = searcher.start(Job::Report(&mut print), &progress);
    search.read(&mut reader)?;
    println!("hits: {}", search.finish().hits);
    Ok(())
}
