//! Phrases in real logs, which have CRs, escape codes, other scripts and words that repeat, and in the generated one.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::inputs::Inputs;
use crate::peers::{self, Peer};
use crate::process::{Run, Runner, Search, is_installed, line};
use crate::{heading, log, ratio, row, time};

const SIZE: usize = 100_000_000;

/// Phrases from the logs of a package manager and of a compiler. Those that the logs lack are left out.
const PHRASES: [&str; 5] = [
    "No such file or directory",
    "warning: unused variable",
    "Setting up libssl",
    "Processing triggers for",
    "status half-configured",
];

/// `logs` are joined and repeated to the size of the generated log. `phrases` replace the usual ones.
pub fn table(runner: &Runner, inputs: &Inputs, logs: &[PathBuf], phrases: &[String]) -> Result<()> {
    heading("Logs", &["Log", "Phrase", "k", "Lines", "Proxima", "Peer", "Its time", "Speed-up"]);
    rows(runner, inputs, "generated", &inputs.log, log::SHORT)?;
    if logs.is_empty() {
        return Ok(());
    }
    let mut joined = Vec::new();
    for path in logs {
        joined.extend(fs::read(path).with_context(|| format!("cannot read {}", path.display()))?);
    }
    ensure!(!joined.is_empty(), "the logs are empty");
    let text = inputs.file("real.log", &joined.repeat(SIZE.div_ceil(joined.len())))?;
    let joined = String::from_utf8_lossy(&joined);
    let phrases = match phrases {
        [] => Vec::from_iter(PHRASES.into_iter().filter(|phrase| joined.contains(phrase))),
        given => given.iter().map(String::as_str).collect(),
    };
    ensure!(!phrases.is_empty(), "the logs have none of the usual phrases; name some with --phrases");
    phrases.into_iter().try_for_each(|phrase| rows(runner, inputs, "real", &text, phrase))
}

fn rows(runner: &Runner, inputs: &Inputs, name: &str, text: &Path, phrase: &str) -> Result<()> {
    for (k, peer) in [(2, Peer::SassyAgrep.name()), (0, "rg -n -F")] {
        let search = inputs.search("edit", &[phrase.as_bytes()], k, text)?;
        let us = runner.command(&format!("search -j 1 --format tsv -k {k} -p {{}} {{}}"), &[&phrase, &text]);
        let them = match k {
            0 => line("rg --no-config --text -j 1 -n -F -e {} {}", &[&phrase, &text]),
            _ => Peer::SassyAgrep.line(&search),
        };
        let (ours, cells) = if is_installed(&them[0].to_string_lossy()) {
            let [ours, theirs] = runner.race([&us, &them])?;
            check(&search, &ours, &theirs).with_context(|| format!("{phrase:?} against {peer}"))?;
            let cells = [time(theirs.seconds), ratio(theirs.seconds / ours.seconds)];
            (ours, cells)
        } else {
            let [ours] = runner.race([&us])?;
            (ours, ["not installed".into(), String::new()])
        };
        let count = our_lines(&ours).len().to_string();
        row(&[name, phrase, &k.to_string(), &count, &time(ours.seconds), peer, &cells[0], &cells[1]]);
    }
    Ok(())
}

fn our_lines(run: &Run) -> BTreeSet<&str> {
    run.output.lines().skip(1).filter_map(|row| row.split('\t').nth(1)).collect()
}

fn check(search: &Search, ours: &Run, theirs: &Run) -> Result<()> {
    if search.k > 0 {
        return Peer::SassyAgrep.check(search, &peers::ours(&ours.output)?, theirs);
    }
    let theirs = theirs.output.lines().filter_map(|row| Some(row.split_once(':')?.0)).collect();
    let ours = our_lines(ours);
    ensure!(!ours.is_empty(), "there is no line to compare");
    let difference = ours.symmetric_difference(&theirs).next();
    ensure!(difference.is_none(), "only one tool has line {difference:?}");
    Ok(())
}
