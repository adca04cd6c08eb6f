//! Times the two solvers of substring equations against each other, against size, and against union-find.
//!
//! `cargo run --release -p proxima-tests --bin solver-bench`

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use proxima_engine::equations::{Equation, Method, System};
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// The string equals a permutation of its own blocks, which is the slowest known kind of system.
fn shuffled_blocks(n: u64, count: usize) -> Result<System> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut system = System::new();
    let string = system.declare("S", n)?;
    let mut cuts: Vec<u64> = (1..count).map(|_| rng.random_range(1..n)).chain([0, n]).collect();
    cuts.sort_unstable();
    let mut blocks: Vec<_> = cuts.windows(2).collect();
    blocks.shuffle(&mut rng);
    let mut placed = 0;
    for block in blocks {
        let length = block[1] - block[0];
        system.equate(Equation { left: (string, block[0]), right: (string, placed), length })?;
        placed += length;
    }
    Ok(system)
}

/// Like a window over a repeat of period 7: three overlapping occurrences of P in T, which disagree with it where
/// either has one of its `k` errors, and `phrases` short copies within T.
fn window(m: u64, k: usize, phrases: u64) -> Result<System> {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut system = System::new();
    let (p, t, d) = (system.declare("P", m)?, system.declare("T", m + m / 2)?, system.declare("D", 4)?);
    let errors = [m, m + m / 2].map(|length| (0..k).map(|_| rng.random_range(0..length)).collect::<Vec<_>>());
    for start in [0, 7, m / 14 * 7] {
        let in_text = errors[1].iter().filter_map(|at| at.checked_sub(start).filter(|&at| at < m));
        let mut mismatches: Vec<u64> = errors[0].iter().copied().chain(in_text).chain([m]).collect();
        mismatches.sort_unstable();
        mismatches.dedup();
        let mut from = 0;
        for at in mismatches {
            system.equate(Equation { left: (p, from), right: (t, start + from), length: at - from })?;
            for (side, place) in [(p, at), (t, start + at)].into_iter().enumerate().filter(|_| at < m) {
                let base = if errors[side].contains(&place.1) { 3 } else { place.1 % 7 % 3 };
                system.equate(Equation { left: place, right: (d, base), length: 1 })?;
            }
            from = at + 1;
        }
    }
    for phrase in 1..=phrases {
        let (target, length) = (phrase * (m / phrases), rng.random_range(1..16));
        system.equate(Equation {
            left: (t, rng.random_range(0..target / 7) * 7 + target % 7),
            right: (t, target),
            length,
        })?;
    }
    Ok(system)
}

/// The number of distinct letters of a system on one string, from a union for each pair of positions.
fn union_find(system: &System) -> u64 {
    let mut letters = system.strings()[0].length;
    let mut parent: Vec<u32> = (0..letters as u32).collect();
    for equation in system.equations() {
        for offset in 0..equation.length {
            let [a, b] = [equation.left.1, equation.right.1].map(|start| {
                let mut at = (start + offset) as usize;
                while parent[at] as usize != at {
                    parent[at] = parent[parent[at] as usize];
                    at = parent[at] as usize;
                }
                at
            });
            parent[a.max(b)] = a.min(b) as u32;
            letters -= u64::from(a != b);
        }
    }
    letters
}

/// The result and the least time of three runs, in seconds.
fn fastest<T>(run: impl Fn() -> T) -> (T, f64) {
    let mut least = Duration::MAX;
    let mut timed = || {
        let started = Instant::now();
        let result = run();
        least = least.min(started.elapsed());
        result
    };
    timed();
    timed();
    (timed(), least.as_secs_f64())
}

/// Prints a row, and returns the number of letters and the seconds.
fn measure(name: &str, system: &System, method: Method) -> (u64, f64) {
    let (solution, seconds) = fastest(|| system.solve(method));
    let (equations, rules, method) = (system.equations().len(), solution.rules().len(), format!("{method:?}"));
    println!("{name:<32} {method:<12} {equations:>9} {rules:>9} {:>11.3}", 1e3 * seconds);
    (solution.letters(), seconds)
}

fn main() -> Result<()> {
    let n = System::MAX_LENGTH;
    let huge = "shuffled blocks, n = 10^18";
    println!("{:<32} {:<12} {:>9} {:>9} {:>11}", "system", "method", "equations", "rules", "ms");
    let mut ratios = Vec::new();
    for (name, system) in [
        ("window, m = 100, k = 2", window(100, 2, 0)?),
        ("window, m = 2^24, k = 50", window(1 << 24, 50, 0)?),
        (huge, shuffled_blocks(n, 100)?),
    ] {
        let [incremental, batch] = [Method::Incremental, Method::Batch].map(|method| measure(name, &system, method));
        ensure!(incremental.0 == batch.0, "the methods disagree on {name}");
        ratios.push((format!("incremental / batch, {name}"), incremental.1 / batch.1));
    }
    let (_, small) = measure(huge, &shuffled_blocks(n, 1_000)?, Method::Batch);
    let (_, large) = measure(huge, &shuffled_blocks(n, 10_000)?, Method::Batch);
    ratios.push(("10,000 / 1,000 equations, n = 10^18".into(), large / small));

    let phrases = "window, m = 2^24, with phrases";
    let (_, small) = measure(phrases, &window(1 << 24, 50, 5_000)?, Method::Batch);
    let (_, large) = measure(phrases, &window(1 << 24, 50, 50_000)?, Method::Batch);
    ratios.push(("50,000 / 5,000 phrases".into(), large / small));

    let system = shuffled_blocks(10_000_000, 1_000)?;
    let (letters, batch) = measure("shuffled blocks, n = 10^7", &system, Method::Batch);
    let (expected, expanded) = fastest(|| union_find(&system));
    ensure!(letters == expected, "the batch method found {letters} letters and union-find {expected}");
    ratios.push(("union-find / batch, n = 10^7".into(), expanded / batch));

    println!();
    ratios.iter().for_each(|(name, ratio)| println!("{name:<56} {ratio:>7.1}×"));
    Ok(())
}
