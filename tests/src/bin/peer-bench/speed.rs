//! Proxima against its peers, on one thread.

use anyhow::{Context, Result, ensure};

use crate::inputs::Inputs;
use crate::peers::{self, Peer};
use crate::process::{Runner, Search, is_installed};
use crate::{heading, log, ratio, row, time};

/// The searches of the classical engine, each with its peer and the speed-up that it must reach.
pub fn searches(inputs: &Inputs) -> Result<Vec<(Search, Peer, f64)>> {
    let edits = |size| inputs.cut("edit", 1, size, &inputs.copies);
    let in_log = |pattern: &str, k| inputs.search("edit", &[pattern.as_bytes()], k, &inputs.log);
    // Edlib reads only the first record of a file.
    let mut longest = inputs.cut("edit", 1, (100_000, 100), &inputs.joined)?;
    longest.name += ", one record";
    Ok(vec![
        (edits((20, 2))?, Peer::Sassy, 1.2),
        (edits((23, 4))?, Peer::Sassy, 1.2),
        (edits((100, 20))?, Peer::Sassy, 1.2),
        (edits((1000, 10))?, Peer::Sassy, 2.5),
        (edits((10_000, 100))?, Peer::Sassy, 6.0),
        (inputs.cut("edit", 96, (24, 3), &inputs.copies)?, Peer::SassyMany, 1.2),
        (inputs.cut("mismatch", 1, (23, 4), &inputs.copies)?, Peer::Fuzznuc, 15.0),
        (longest, Peer::Edlib, 8.0),
        (in_log(log::SHORT, 2)?, Peer::SassyAgrep, 2.0),
        (in_log(log::LONG, 6)?, Peer::SassyAgrep, 2.0),
    ])
}

/// The searches of the quantum engine, likewise.
pub fn simulations(inputs: &Inputs) -> Result<[(Search, f64); 2]> {
    let search = |size| inputs.cut("mismatch", 1, size, &inputs.genome);
    Ok([(search((1000, 10))?, 1.0), (search((20, 2))?, 0.05)])
}

/// Our time, and a row for [`COLUMNS`].
pub fn compare(
    runner: &Runner,
    search: &Search,
    options: &str,
    peer: Peer,
    target: Option<f64>,
) -> Result<(f64, Vec<String>)> {
    let (us, them) = (runner.proxima(search, &format!("-j 1 --format tsv {options}")), peer.line(search));
    let (ours, theirs) = if is_installed(&them[0].to_string_lossy()) {
        let [ours, theirs] = runner.race([&us, &them])?;
        (ours, Some(theirs))
    } else {
        let [ours] = runner.race([&us])?;
        (ours, None)
    };
    let hits = peers::ours(&ours.output)?;
    let mut cells = vec![search.name.clone(), hits.len().to_string(), time(ours.seconds), peer.name().into()];
    let Some(theirs) = theirs else {
        cells.extend(["not installed", "", ""].map(String::from));
        return Ok((ours.seconds, cells));
    };
    peer.check(search, &hits, &theirs).with_context(|| format!("{} against {}", search.name, peer.name()))?;
    let speed_up = theirs.seconds / ours.seconds;
    cells.extend([
        time(theirs.seconds),
        ratio(speed_up),
        target.map(|target| verdict(speed_up, target)).unwrap_or_default(),
    ]);
    Ok((ours.seconds, cells))
}

pub fn verdict(speed_up: f64, target: f64) -> String {
    format!("{target}×{}", if speed_up < target { " **missed**" } else { "" })
}

pub const COLUMNS: [&str; 7] = ["Search (m, k)", "Hits", "Proxima", "Peer", "Its time", "Speed-up", "Target"];

pub fn peers(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("The classical engine against its peers", &COLUMNS);
    let searches = searches(inputs)?;
    let targeted = searches.iter().map(|(search, peer, target)| (search, *peer, Some(*target)));
    let in_logs = searches.iter().filter(|(search, ..)| search.text == inputs.log);
    for (search, peer, target) in targeted.chain(in_logs.map(|(search, ..)| (search, Peer::Ugrep, None))) {
        let (_, cells) = compare(runner, search, "", peer, target)?;
        row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
    }
    Ok(())
}

pub fn quantum(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("The quantum simulation, on one genome", &[&COLUMNS[..], &["With edits", "Edits ÷ mismatches"]].concat());
    for (search, target) in simulations(inputs)? {
        let (seconds, mut cells) = compare(runner, &search, "--engine quantum", Peer::Seqkit, Some(target))?;
        let edits = Search { metric: "edit", ..search };
        let line = |engine| runner.proxima(&edits, &format!("-j 1 --format tsv --engine {engine}"));
        let [quantum, classical] = runner.race([&line("quantum"), &line("classical")])?;
        ensure!(quantum.output == classical.output, "the engines disagree on {} with edits", edits.name);
        cells.extend([time(quantum.seconds), ratio(quantum.seconds / seconds)]);
        row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
    }
    Ok(())
}
