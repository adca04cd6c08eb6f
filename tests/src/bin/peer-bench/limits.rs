//! Proxima against itself: more threads, more input, and the worst input.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::inputs::{self, Inputs};
use crate::process::{self, Line, Runner, Search};
use crate::{heading, log, ratio, row, speed, time};

const QUANTUM: &str = "--engine quantum";

fn named(search: Search, suffix: &str) -> Search {
    Search { name: format!("{}, {suffix}", search.name), ..search }
}

pub fn threads(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("Threads", &["Search (m, k)", "One thread", "Two threads", "Speed-up", "Two processes"]);
    let [(simulation, _), _] = speed::simulations(inputs)?;
    for (search, options) in [
        (inputs.cut("edit", 1, (23, 4), &inputs.copies)?, ""),
        (named(inputs.cut("edit", 1, (23, 4), &inputs.joined)?, "one record"), ""),
        (named(inputs.cut("edit", 1, (23, 4), &inputs.reads)?, "short reads"), ""),
        (named(inputs.cut("edit", 1, (100, 20), &inputs.joined)?, "one record"), ""),
        (named(inputs.cut("edit", 96, (24, 3), &inputs.joined)?, "one record"), ""),
        (inputs.search("edit", &[log::SHORT.as_bytes()], 2, &inputs.log)?, ""),
        (named(simulation, "quantum"), QUANTUM),
    ] {
        let line = |threads| runner.proxima(&search, &format!("-j {threads} --format jsonl {options}"));
        // Two copies of the search at once show what the machine's second core is worth to it, at best.
        let twice = [process::line("sh -c {} sh", &[&r#""$@" & "$@"; wait"#]), line(1)].concat();
        let [one, two, both] = runner.race([&line(1), &line(2), &twice])?;
        ensure!(one.output == two.output, "threads change the output of {}", search.name);
        let (speed_up, ceiling) = (ratio(one.seconds / two.seconds), ratio(2.0 * one.seconds / both.seconds));
        row(&[&search.name, &time(one.seconds), &time(two.seconds), &speed_up, &ceiling]);
    }
    Ok(())
}

fn memory(runner: &Runner, line: &Line) -> Result<String> {
    Ok(runner.memory(line)?.map_or("needs GNU time".into(), |megabytes| format!("{megabytes:.0} MB")))
}

pub fn sizes(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading(
        "Ten times the input",
        &["Search (m, k)", "Time", "Memory", "Time, input × 10", "Memory, input × 10", "Growth in time"],
    );
    let mut searches: Vec<_> = speed::searches(inputs)?.into_iter().map(|(search, ..)| (search, "")).collect();
    searches.push((named(inputs.cut("edit", 1, (20, 2), &inputs.reads)?, "short reads"), ""));
    searches.extend(speed::simulations(inputs)?.map(|(search, _)| (named(search, "quantum"), QUANTUM)));
    for group in searches.chunk_by(|(a, _), (b, _)| a.text == b.text) {
        let tenfold = inputs.tenfold(&group[0].0.text)?;
        for (search, options) in group {
            let (small, large) = (search, &Search { text: tenfold.clone(), ..search.clone() });
            let line = |search| runner.proxima(search, &format!("-j 1 --format tsv {options}"));
            let [first, second] = runner.race([&line(small), &line(large)])?;
            let hits = [&first, &second].map(|run| run.output.lines().count().saturating_sub(1));
            ensure!(hits[1] == 10 * hits[0], "ten times the input of {} has {hits:?} hits", search.name);
            // The simulation is too slow to be run once more for its memory.
            let peak = |search| {
                if options.is_empty() {
                    memory(runner, &runner.proxima(search, "--format tsv"))
                } else {
                    Ok(String::new())
                }
            };
            let growth = ratio(second.seconds / first.seconds);
            row(&[&search.name, &time(first.seconds), &peak(small)?, &time(second.seconds), &peak(large)?, &growth]);
        }
        fs::remove_file(tenfold)?;
    }
    Ok(())
}

pub fn reads(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("Short reads", &["Search (m, k)", "One record", "Reads of 50 bases", "Reads ÷ one record"]);
    let [long, short] = [&inputs.joined, &inputs.reads].map(|text| inputs.cut("edit", 1, (20, 2), text));
    let (long, line) = (long?, |search: &Search| runner.proxima(search, "-j 1 --format tsv"));
    let [one, many] = runner.race([&line(&long), &line(&short?)])?;
    row(&[&long.name, &time(one.seconds), &time(many.seconds), &ratio(many.seconds / one.seconds)]);
    Ok(())
}

/// Repeats under `--count`. Time that grew as m·n would grow a hundredfold from one size to the next.
pub fn repeats(runner: &Runner, inputs: &Inputs, satellite: Option<&Path>) -> Result<()> {
    heading("Repeats", &["Text", "Search (m, k)", "Hits", "Time", "Time, m and n × 10", "Growth in time"]);
    let measure =
        |name: &str, text: &[u8], patterns: &dyn Fn(usize) -> Vec<u8>, sizes: &[(&'static str, usize, usize)]| {
            let (small, large) = (inputs.fasta("repeat.fa", text)?, inputs.fasta("repeats.fa", &text.repeat(10))?);
            for &(metric, m, k) in sizes {
                let first = inputs.search(metric, &[&patterns(m)], k, &small)?;
                let second = inputs.search(metric, &[&patterns(10 * m)], k, &large)?;
                let line = |search| runner.proxima(search, "-j 1 --count");
                let [one, ten] = runner.race([&line(&first), &line(&second)])?;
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

/// A place among those of the commonest 32 bases.
fn most_repeated(text: &[u8]) -> usize {
    let mut starts: Vec<_> = (0..text.len().saturating_sub(32)).step_by(7).collect();
    starts.retain(|&start| !text[start..start + 32].contains(&b'N'));
    starts.sort_by_key(|&start| &text[start..start + 32]);
    let groups = starts.chunk_by(|&a, &b| text[a..a + 32] == text[b..b + 32]);
    groups.max_by_key(|group| group.len()).map_or(0, |group| group[group.len() / 2])
}
