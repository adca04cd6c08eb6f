//! Counts the quantum engine's queries for ever longer patterns, beside the cost of reading every letter.
//!
//! `cargo run -p proxima-engine --example count_queries`

use proxima_engine::search::{Engine, Error};
use proxima_engine::{Finder, Metric};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

fn main() -> Result<(), Error> {
    const N: usize = 2_000_000;
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    println!("{:>8} {:>5} {:>8} {:>8}  dearest stage", "m", "hits", "reading", "queries");
    for m in [20, 1_000, 100_000, 1_000_000] {
        // Random bases, and a piece of them in which one letter is changed.
        let text: Vec<u8> = (0..N).map(|_| b"ACGT"[rng.random_range(0..4)]).collect();
        let mut pattern = text[N / 4..][..m].to_vec();
        pattern[m / 2] = b'N';

        let finder = Finder::builder(pattern, 2).metric(Metric::Mismatch).engine(Engine::Quantum).build()?;
        let (hits, summary) = finder.find_with_summary(&text);

        let cost = summary.cost.expect("the quantum engine keeps a ledger");
        let (stage, _) = cost.iter().max_by_key(|&(_, queries)| queries).expect("a ledger has stages");
        println!("{m:>8} {:>5} {:>8} {:>8}  {stage}", hits.len(), summary.letters, cost.total());
    }
    Ok(())
}
