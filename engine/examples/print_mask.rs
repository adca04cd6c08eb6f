//! Prints P# and T#: all that the quantum engine needs to know of a pattern and a window of text to list their hits.
//!
//! `cargo run -p proxima-engine --example print_mask`

use proxima_engine::equations::Run;
use proxima_engine::input::{Document, Format};
use proxima_engine::pipeline::Masks;
use proxima_engine::search::{Engine, Query, Searcher, Strand};
use proxima_engine::{Metric, Side};

const PATTERN: &str = "the quick brown fox jumps over the lazy dog";
const TEXT: &str = "... and the quack brown fox jumps over the hazy dog again";

/// A masked string, with a dot for each sentinel.
fn spell(masks: &Masks, side: Side) -> String {
    let spell_run = |run| match run {
        Run::Letter(letter) => letter.to_string(),
        Run::Sentinels { length, .. } => "·".repeat(length),
    };
    masks.runs(side, masks.span(side)).map(spell_run).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let searcher = Searcher::new(Query::new(PATTERN, 2).with_metric(Metric::Mismatch).with_engine(Engine::Quantum))?;
    let document = Document::from_bytes("text", TEXT, Format::Raw)?;
    let record = document.record(0).expect("a raw file is one record");

    // The window that answers for the start 0, with the first record and the first pattern.
    let run = searcher.explain(record, 0, 0, Strand::Forward, 0)?;

    println!("P   {PATTERN}");
    println!("P#  {}", spell(run.masks(), Side::Pattern));
    println!("T   {}", record.letters().slice(run.window()));
    println!("T#  {}", spell(run.masks(), Side::Text));
    println!("\nThey are the universal solution of these equations:\n{}", run.equations());
    for hit in run.occurrences() {
        println!("P# occurs in T# at {}..{} with {} mismatches, and so does P in T.", hit.start, hit.end, hit.distance);
    }
    Ok(())
}
