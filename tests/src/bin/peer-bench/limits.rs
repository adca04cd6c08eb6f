//! Proxima against itself: more threads, more input, and shorter records.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::inputs::Inputs;
use crate::process::{self, Line, Runner, Search};
use crate::{heading, log, ratio, row, speed, time};

const QUANTUM: &str = "--engine quantum";

fn named(search: Search, suffix: &str) -> Search {
    Search { name: format!("{}, {suffix}", search.name), ..search }
}

pub fn threads(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("Threads", &["Search (m, k)", "One thread", "Two threads", "Speed-up", "Two processes"]);
    for (name, command) in [large(runner, inputs)?, printing(runner, inputs)?, small(runner, inputs)?].concat() {
        let line = |threads| [command.clone(), process::line("-j {}", &[&threads])].concat();
        // Two copies of the search at once show what the machine's second core is worth to it, at best.
        let twice = [process::line("sh -c {} sh", &[&r#""$@" & "$@"; wait"#]), line("1")].concat();
        let [one, two, both] = runner.race([&line("1"), &line("2"), &twice])?;
        ensure!(!one.output.is_empty(), "{name} prints nothing");
        ensure!((&one.output, &one.errors) == (&two.output, &two.errors), "threads change the output of {name}");
        let (speed_up, ceiling) = (ratio(one.seconds / two.seconds), ratio(2.0 * one.seconds / both.seconds));
        let time = |seconds: f64| if seconds < 0.01 { format!("{:.1} ms", 1e3 * seconds) } else { time(seconds) };
        row(&[&name, &time(one.seconds), &time(two.seconds), &speed_up, &ceiling]);
    }
    Ok(())
}

/// Searches with few hits in 100 MB, and a simulated one.
fn large(runner: &Runner, inputs: &Inputs) -> Result<Vec<(String, Line)>> {
    let [(simulation, _), _] = speed::simulations(inputs)?;
    let searches = [
        (inputs.cut("edit", 1, (23, 4), &inputs.copies)?, ""),
        (named(inputs.cut("edit", 1, (23, 4), &inputs.joined)?, "one record"), ""),
        (named(inputs.cut("edit", 1, (23, 4), &inputs.reads)?, "short reads"), ""),
        (named(inputs.cut("edit", 1, (100, 20), &inputs.joined)?, "one record"), ""),
        (named(inputs.cut("edit", 96, (24, 3), &inputs.joined)?, "one record"), ""),
        (inputs.search("edit", &[log::SHORT.as_bytes()], 2, &inputs.log)?, ""),
        (named(simulation, "quantum"), QUANTUM),
    ];
    let command = |search: &Search, options| runner.proxima(search, &format!("--format jsonl {options}"));
    Ok(searches.map(|(search, options)| (search.name.clone(), command(&search, options))).into())
}

/// Searches whose time goes to their hits.
fn printing(runner: &Runner, inputs: &Inputs) -> Result<Vec<(String, Line)>> {
    let mismatches = inputs.cut("mismatch", 1, (5, 1), &inputs.copies)?;
    let (edits, word) =
        (inputs.cut("edit", 1, (8, 4), &inputs.genome)?, inputs.search("edit", &[b"er"], 0, &inputs.log)?);
    let mut rows = Vec::new();
    for (search, formats) in [(mismatches, &["tsv", "sam"][..]), (edits, &["bed", "jsonl", "human"]), (word, &["tsv"])]
    {
        let [count] = runner.race([&runner.proxima(&search, "--count")])?;
        let millions = count.output.trim().parse::<f64>()? / 1e6;
        for format in formats {
            let name = format!("{}, {millions:.1} million hits as {format}", search.name);
            rows.push((name, runner.proxima(&search, &format!("--format {format}"))));
        }
    }
    Ok(rows)
}

/// Work that is too little for a second thread to help much, and that it must not slow down.
fn small(runner: &Runner, inputs: &Inputs) -> Result<Vec<(String, Line)>> {
    let search = inputs.cut("edit", 1, (20, 2), &inputs.genome)?;
    let folder = inputs.folder("small", inputs.bases().chunks(1000).take(1000))?;
    let on = |text: &Path, options| runner.proxima(&Search { text: text.into(), ..search.clone() }, options);
    let piped = |text: &Path| {
        let cat = process::line("sh -c {} {}", &[&r#"cat "$0" | "$@""#, &text]);
        [cat, on(Path::new("-"), "--format jsonl")].concat()
    };
    let rows = [
        ("1,000 bases", on(&folder.join("0.fa"), "--format jsonl")),
        ("1,000 files of 1,000 bases", on(&folder, "--format jsonl")),
        ("the genome", on(&inputs.genome, "--format jsonl")),
        ("the genome, `--exists`", on(&inputs.genome, "--exists")),
        ("the genome, `--best`", on(&inputs.genome, "--best")),
        ("the genome, `filter`", runner.command("filter -k 2 -f {} {}", &[&search.pattern_file, &inputs.genome])),
        ("short reads from a pipe", piped(&inputs.reads)),
    ];
    let pcr = runner.command("pcr --format jsonl -p GTGYCAGCMGCCGCGGTAA -p GGACTACNVGGGTWTCTAAT {}", &[&inputs.genome]);
    let rows = rows.into_iter().map(|(name, command)| (format!("{}, {name}", search.name), command));
    Ok(rows.chain([("two 16S primers, the genome, `pcr`".into(), pcr)]).collect())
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
