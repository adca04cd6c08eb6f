//! The worst input: long patterns in long repeats.

use std::path::Path;

use anyhow::{Result, ensure};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::inputs::{self, Inputs};
use crate::process::Runner;
use crate::{heading, ratio, row, time};

pub fn table(runner: &Runner, inputs: &Inputs, satellite: Option<&Path>) -> Result<()> {
    heading("Repeats", &["Text", "Search (m, k)", "Hits", "Time", "Time, m and n × 10", "Growth in time"]);
    fixed_texts(runner, inputs, satellite)?;
    growth_in_size(runner, inputs)?;
    growth_in_k(runner, inputs)
}

/// Searches under `--count`. Time that grew as m·n would grow a hundredfold from one size to the next.
fn fixed_texts(runner: &Runner, inputs: &Inputs, satellite: Option<&Path>) -> Result<()> {
    let measure =
        |name: &str, text: &[u8], patterns: &dyn Fn(usize) -> Vec<u8>, sizes: &[(&'static str, usize, usize)]| {
            let (small, large) = (inputs.fasta("repeat.fa", text)?, inputs.fasta("repeats.fa", &text.repeat(10))?);
            for &(metric, m, k) in sizes {
                let first = inputs.search(metric, &[&patterns(m)], k, &small)?;
                let second = inputs.search(metric, &[&patterns(10 * m)], k, &large)?;
                let line = |search| runner.proxima(search, "-j 1 --count");
                let [one, ten] = runner.race([&line(&first), &line(&second)])?;
                for (search, size) in [(&first, 1), (&second, 10)] {
                    if search.pattern.bytes().all(|letter| letter == b'A') {
                        let starts =
                            runner.once(&runner.proxima(search, "--all --count"))?.output.trim().parse::<usize>()?;
                        let expected = starts_of_a_run(&text.repeat(size), size * m, k, metric == "edit");
                        ensure!(starts == expected, "{} has {starts} starts, and should have {expected}", search.name);
                    }
                }
                row(&[
                    name,
                    &first.name,
                    one.output.trim(),
                    &time(one.seconds),
                    &time(ten.seconds),
                    &ratio(ten.seconds / one.seconds),
                ]);
            }
            anyhow::Ok(())
        };
    let (mut run, sizes) = (vec![b'A'; 10_000_000], [("edit", 100_000, 10), ("mismatch", 100_000, 10)]);
    measure("A^m in A^n, n = 10^7", &run, &|m| vec![b'A'; m], &[&[("edit", 100_000, 0)], &sizes[..]].concat())?;
    run.iter_mut().step_by(300_007).for_each(|letter| *letter = b'C');
    measure("the same with a C every 300,007", &run, &|m| vec![b'A'; m], &sizes)?;

    let Some(satellite) = satellite else { return Ok(()) };
    let text = inputs::bases(satellite)?;
    let sizes = [("edit", 180, 2), ("edit", 1800, 2), ("edit", 1800, 100), ("mismatch", 1800, 100)];
    measure("telomere repeat in satellite DNA", &text, &|m| b"CCCTAA".repeat(m / 6), &sizes)?;
    let sizes = [("edit", 32, 3), ("edit", 1000, 10), ("edit", 10_000, 100), ("mismatch", 1000, 10)];
    let start = most_repeated(&text);
    measure("its most repeated part", &text, &|m| text.iter().copied().cycle().skip(start).take(m).collect(), &sizes)
}

/// The starts within distance k of A^m. The distance is the number of A's that the next m letters lack.
fn starts_of_a_run(text: &[u8], m: usize, k: usize, gaps: bool) -> usize {
    let is_a = |at: usize| usize::from(text.get(at) == Some(&b'A'));
    let mut present: usize = (0..m).map(is_a).sum();
    let is_near = |&start: &usize| {
        let distance = m - present;
        present = present + is_a(start + m) - is_a(start);
        distance <= k
    };
    (0..=if gaps { text.len() } else { text.len() - m }).filter(is_near).count()
}

/// A place among those of the commonest 32 bases.
fn most_repeated(text: &[u8]) -> usize {
    let mut starts: Vec<_> = (0..text.len().saturating_sub(32)).step_by(7).collect();
    starts.retain(|&start| !text[start..start + 32].contains(&b'N'));
    starts.sort_by_key(|&start| &text[start..start + 32]);
    let groups = starts.chunk_by(|&a, &b| text[a..a + 32] == text[b..b + 32]);
    groups.max_by_key(|group| group.len()).map_or(0, |group| group[group.len() / 2])
}

/// The letters that a pattern has for the bases of a repeat.
#[derive(Clone, Copy)]
enum Spelling {
    Plain,
    /// With k/4 errors.
    Flawed,
    FiveNs,
    /// R and Y.
    Classes,
    /// Each base at random as itself, or as one of three codes that allow it.
    Mixed,
}

/// Searches in a repeat that has k/2 errors in every m letters, on average.
#[derive(Clone, Copy)]
struct Family {
    name: &'static str,
    period: usize,
    spelling: Spelling,
    metric: &'static str,
    options: &'static str,
}

impl Family {
    fn strings(self, m: usize, n: usize, k: usize) -> (Vec<u8>, Vec<u8>) {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let unit = match self.period {
            1 => b"A".to_vec(),
            2 => b"AC".to_vec(),
            6 => b"CCCTAA".to_vec(),
            period => (0..period).map(|_| b"ACGT"[rng.random_range(0..4)]).collect(),
        };
        let repeat = |length| Vec::from_iter(unit.iter().copied().cycle().take(length));
        let code =
            |base: u8, which: usize| CODES.iter().find(|codes| codes[0] == base).map_or(base, |codes| codes[which]);
        let mut pattern = repeat(m);
        match self.spelling {
            Spelling::Plain => {}
            Spelling::Flawed => pattern = self.spoil(rng, &pattern, k / 4),
            Spelling::FiveNs => (0..5).for_each(|_| pattern[rng.random_range(0..m)] = b'N'),
            Spelling::Classes => pattern.iter_mut().for_each(|base| *base = code(*base, 1)),
            Spelling::Mixed => pattern.iter_mut().for_each(|base| *base = code(*base, rng.random_range(0..4))),
        }
        pattern.resize(m, unit[0]);
        (pattern, self.spoil(rng, &repeat(n), n * k / (2 * m)))
    }

    fn spoil(self, rng: &mut ChaCha8Rng, letters: &[u8], errors: usize) -> Vec<u8> {
        let mut places: Vec<_> = (0..errors).map(|_| rng.random_range(0..letters.len())).collect();
        places.sort_unstable();
        places.dedup();
        let (mut spoilt, mut done) = (Vec::new(), 0);
        for at in places {
            let other = b"ACGT".iter().filter(|&&base| base != letters[at]).nth(rng.random_range(0..3));
            let (puts, takes) =
                [(1, 1), (1, 0), (0, 1)][rng.random_range(0..if self.metric == "edit" { 3 } else { 1 })];
            spoilt.extend(letters[done..at].iter().chain(other.into_iter().take(puts)));
            done = at + takes;
        }
        [&spoilt, &letters[done..]].concat()
    }

    /// The number of hits, and the time.
    fn run(
        self,
        runner: &Runner,
        inputs: &Inputs,
        (m, n, k): (usize, usize, usize),
        options: &str,
    ) -> Result<(usize, f64)> {
        let (pattern, text) = self.strings(m, n, k);
        let search = inputs.search(self.metric, &[&pattern], k, &inputs.fasta("repeat.fa", &text)?)?;
        let [run] = runner.race([&runner.proxima(&search, &format!("-j 1 --iupac {options}"))])?;
        let hits = if options.contains("--count") {
            run.output.trim().parse()?
        } else {
            run.output.matches(r#""type":"hit""#).count()
        };
        Ok((hits, run.seconds))
    }

    /// Holds the count of all starts to the textbook table's, at a size that is small but still takes the same path.
    fn check(self, runner: &Runner, inputs: &Inputs, (m, n, k): (usize, usize, usize)) -> Result<()> {
        let exact = self.options.contains("--exact");
        let options = format!("--all {}", if exact { self.options } else { "--count" });
        let ((pattern, text), (hits, _)) = (self.strings(m, n, k), self.run(runner, inputs, (m, n, k), &options)?);
        let expected = naive_count(&pattern, &text, k, self.metric == "edit", if exact { 3 } else { 0 });
        ensure!(
            hits == expected && hits > 0,
            "{} has {hits} starts at ({m}, {k}), and should have {expected}",
            self.name
        );
        Ok(())
    }

    fn search(self, m: usize, k: &str) -> String {
        let options = if self.options == "--count" { String::new() } else { format!(", `{}`", self.options) };
        format!("{} ({m}, {k}){options}", if self.metric == "edit" { "edits" } else { "mismatches" })
    }
}

/// Each base, and three codes that allow it.
const CODES: [&[u8; 4]; 4] = [b"ARWN", b"CYSN", b"GRSN", b"TYWN"];

/// The starts within distance k, if the last `exact` letters of the pattern take no edit.
fn naive_count(pattern: &[u8], text: &[u8], k: usize, gaps: bool, exact: usize) -> usize {
    let (mut costs, never) = (vec![0; text.len() + 1], k + 1);
    for (done, letter) in pattern.iter().rev().enumerate() {
        let mut mismatch = [if done < exact { never } else { 1 }; 256];
        CODES.iter().filter(|codes| codes.contains(letter)).for_each(|codes| mismatch[usize::from(codes[0])] = 0);
        let gap = |is_allowed: bool| if gaps && is_allowed { 1 } else { never };
        let (down, across) = (gap(done >= exact), gap(done + 1 >= exact));
        let mut diagonal = costs[text.len()];
        costs[text.len()] += down;
        for (at, &base) in text.iter().enumerate().rev() {
            let cost = (diagonal + mismatch[usize::from(base)]).min(costs[at] + down).min(costs[at + 1] + across);
            diagonal = std::mem::replace(&mut costs[at], cost);
        }
    }
    costs.into_iter().filter(|&cost| cost <= k).count()
}

fn family(name: &'static str, period: usize, spelling: Spelling) -> Family {
    Family { name, period, spelling, metric: "edit", options: "--count" }
}

/// Ambiguity codes, an exact part and printing, in repeats with errors.
fn growth_in_size(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading(
        "Codes in repeats",
        &["Pattern and text", "Search (m, k)", "Hits", "Time", "Time, m and n × 10", "Growth in time"],
    );
    let few = family("five Ns, period 6", 6, Spelling::FiveNs);
    let classes = family("(RY)^m, period 2", 2, Spelling::Classes);
    let mixed = family("A, R, W and N at random, period 1", 1, Spelling::Mixed);
    let long = family("codes at random, period 171", 171, Spelling::Mixed);
    let mismatches = |family| Family { metric: "mismatch", ..family };
    for family in [
        few,
        mismatches(few),
        classes,
        mismatches(classes),
        mixed,
        mismatches(mixed),
        long,
        mismatches(long),
        Family { options: "--count --exact -3:-1", ..few },
        Family { options: "--format jsonl", ..few },
    ] {
        family.check(runner, inputs, (6000, 30_000, 10))?;
        let [one, ten] =
            [1, 10].map(|size| family.run(runner, inputs, (size * 20_000, size * 200_000, 10), family.options));
        let ((hits, one), (_, ten)) = (one?, ten?);
        row(&[family.name, &family.search(20_000, "10"), &hits.to_string(), &time(one), &time(ten), &ratio(ten / one)]);
    }
    Ok(())
}

/// The text's errors grow with k, so that most starts in phase stay hits.
fn growth_in_k(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading(
        "Growth in k",
        &["Pattern and text", "Search (m, k)", "k = 10", "k = 40", "k = 160", "k = 320", "Exponent, 40 to 320"],
    );
    for family in [
        family("A^m, period 1", 1, Spelling::Plain),
        family("plain, period 6", 6, Spelling::Plain),
        family("k/4 errors, period 6", 6, Spelling::Flawed),
    ] {
        family.check(runner, inputs, (8000, 24_000, 40))?;
        let times = [10, 40, 160, 320].map(|k| Ok(family.run(runner, inputs, (100_000, 1_000_000, k), "--count")?.1));
        let times = times.into_iter().collect::<Result<Vec<_>>>()?;
        let mut cells = vec![family.name.into(), family.search(100_000, "k")];
        cells.extend(times.iter().copied().map(time).chain([format!("{:.1}", (times[3] / times[1]).log(8.0))]));
        row(&Vec::from_iter(cells.iter().map(String::as_str)));
    }
    Ok(())
}
