//! Times the two solvers of substring equations against each other, against size, and against union-find.
//!
//! `cargo run --release -p proxima-tests --bin solver-bench`

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use proxima_engine::equations::{Equation, Method, System};
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// The string equals a permutation of its own blocks, which makes for the largest grammars.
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

/// A chain of copies, and as many short equations on its last link: the batch method's quadratic case.
fn chain(links: u64) -> Result<System> {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let mut system = System::new();
    let link = 1 << 30;
    let string = system.declare("S", (links + 1) * link)?;
    for at in 0..links {
        system.equate(Equation { left: (string, at * link), right: (string, (at + 1) * link), length: link - 1 })?;
    }
    for _ in 0..links {
        let [left, right] = [(); 2].map(|()| (string, links * link + rng.random_range(0..link - 10)));
        system.equate(Equation { left, right, length: 9 })?;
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

/// This thread's processor time where the system reports it, so that other programs disturb the figures less.
fn clock() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    let stat = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    let nanoseconds = stat.split(' ').next().and_then(|field| field.parse().ok());
    nanoseconds.map_or_else(|| START.elapsed(), Duration::from_nanos)
}

/// The result, and the seconds of a run in the fastest of five rounds. Neighbours that share the cache slow some.
fn timed<T>(run: impl Fn() -> T) -> (T, f64) {
    let best = (1..5).map(|_| round(&run).1).fold(f64::INFINITY, f64::min);
    let (result, seconds) = round(&run);
    (result, seconds.min(best))
}

/// The result, and the mean seconds of as many runs as last half a second.
fn round<T>(run: impl Fn() -> T) -> (T, f64) {
    let mut runs = 1;
    loop {
        let started = clock();
        (1..runs).for_each(|_| drop(black_box(run())));
        let result = run();
        let seconds = (clock() - started).as_secs_f64();
        if seconds >= 0.5 {
            return (result, seconds / f64::from(runs));
        }
        runs *= if seconds < 0.06 { 10 } else { (0.6 / seconds).ceil() as u32 };
    }
}

/// Prints a row for each method, checks that they find equally many letters, and returns their seconds.
fn measure<const N: usize>(name: &str, system: &System, methods: [Method; N]) -> Result<[f64; N]> {
    let results = methods.map(|method| {
        let (solution, seconds) = timed(|| system.solve(method));
        let (equations, rules, method) = (system.equations().len(), solution.rules().len(), format!("{method:?}"));
        println!("{name:<32} {method:<12} {equations:>9} {rules:>9} {:>11.3}", 1e3 * seconds);
        (solution.letters(), seconds)
    });
    ensure!(results.iter().all(|result| result.0 == results[0].0), "the methods disagree on {name}");
    Ok(results.map(|(_, seconds)| seconds))
}

fn main() -> Result<()> {
    use Method::{Auto, Batch, Incremental};

    println!("{:<32} {:<12} {:>9} {:>9} {:>11}", "system", "method", "equations", "rules", "ms");
    measure("window, m = 100, k = 2", &window(100, 2, 0)?, [Incremental, Auto])?;
    measure("window, m = 2^24, k = 100", &window(1 << 24, 100, 0)?, [Incremental, Auto])?;
    let [small] = measure("window, m = 2^24, k = 7,000", &window(1 << 24, 7_000, 0)?, [Auto])?;
    let [large] = measure("window, m = 2^24, k = 70,000", &window(1 << 24, 70_000, 0)?, [Auto])?;
    let mut ratios = vec![("window, k = 70,000 / k = 7,000", large / small)];
    measure("window, k = 100, with phrases", &window(1 << 24, 100, 100_000)?, [Auto])?;

    let (name, n) = ("shuffled blocks, n = 10^18", System::MAX_LENGTH);
    measure(name, &shuffled_blocks(n, 100)?, [Incremental, Batch])?;
    let [small] = measure(name, &shuffled_blocks(n, 1_000)?, [Batch])?;
    let [large] = measure(name, &shuffled_blocks(n, 10_000)?, [Batch])?;
    ratios.push(("shuffled blocks, 10,000 / 1,000 equations", large / small));

    let system = shuffled_blocks(10_000_000, 1_000)?;
    let [batch] = measure("shuffled blocks, n = 10^7", &system, [Batch])?;
    let (expected, expanded) = timed(|| union_find(&system));
    ensure!(system.solve(Batch).letters() == expected, "the batch method and union-find disagree");
    ratios.push(("shuffled blocks, n = 10^7, union-find / batch", expanded / batch));

    let [incremental, _, auto] = measure("chain", &chain(10_000)?, [Incremental, Batch, Auto])?;
    ratios.push(("chain, auto / incremental", auto / incremental));

    println!();
    ratios.iter().for_each(|(name, ratio)| println!("{name:<48} {ratio:>7.1}×"));
    Ok(())
}
