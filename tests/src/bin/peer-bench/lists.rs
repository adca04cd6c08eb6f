//! Long lists of short patterns, and one long noisy read, in one genome and on one thread.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::inputs::Inputs;
use crate::peers::Peer;
use crate::process::{Runner, Search, is_installed, line};
use crate::speed::{COLUMNS, compare, verdict};
use crate::{heading, ratio, row, time};

const SPACER: usize = 20;

/// What must follow a guide's spacer, as `--iupac --exact -3:-1` reads it.
const MOTIF: &[u8] = b"NGG";

/// A pattern's name, whether the strand is forward, where the spacer starts, and the mismatches.
type Site = (String, bool, usize, usize);

pub fn table(runner: &Runner, inputs: &Inputs) -> Result<()> {
    heading("Many patterns, and a noisy read", &[&COLUMNS[..], &["Proxima's memory"]].concat());
    let index = inputs.genome.with_extension("index");
    if is_installed("bowtie") {
        runner.once(&line("bowtie-build -q {} {}", &[&inputs.genome, &index]))?;
    }
    let lists =
        [(10_000, 2, false, 3.0), (10_000, 3, false, 5.0), (100_000, 1, false, 2.0), (1_000_000, 1, false, 2.0)];
    for (count, k, are_guides, target) in lists.into_iter().chain([(10_000, 3, true, 5.0)]) {
        let places =
            Vec::from_iter(inputs.bases().windows(SPACER + 3).filter(|site| !are_guides || site.ends_with(b"GG")));
        let spacers = Vec::from_iter((0..count).map(|i| &places[i * places.len() / count][..SPACER]));
        let theirs = inputs.search("mismatch", &spacers, k, &inputs.genome)?;
        let (mut ours, mut options) = (theirs.clone(), "");
        if are_guides {
            let guides = Vec::from_iter(spacers.iter().map(|spacer| [spacer, MOTIF].concat()));
            ours = inputs.search("mismatch", &Vec::from_iter(guides.iter().map(Vec::as_slice)), k, &inputs.genome)?;
            (ours.name, options) = (ours.name.replace("patterns", "guides with NGG"), "--iupac --exact -3:-1");
        }
        let words = format!("search -j 1 --format tsv --metric mismatch -k {k} {options} -f {{}} {{}}");
        let us = runner.command(&words, &[&ours.pattern_file, &ours.text]);
        let them = line(&format!("bowtie -a -v {k} -f -x {{}} {{}}"), &[&index, &theirs.pattern_file]);
        let (run, peer) = match is_installed("bowtie") {
            true => runner.race([&us, &them]).map(|[run, peer]| (run, Some(peer)))?,
            false => runner.race([&us]).map(|[run]| (run, None))?,
        };

        let sites = our_sites(&run.output).context("cannot read Proxima's hits")?;
        let mut cells = vec![ours.name, sites.len().to_string(), time(run.seconds), "bowtie -a -v".into()];
        if let Some(peer) = peer {
            let mut expected = bowtie_sites(&peer.output).context("cannot read bowtie's hits")?;
            expected.retain(|site| !are_guides || has_motif(inputs.bases(), site));
            let difference = sites.symmetric_difference(&expected).next();
            ensure!(sites.len() >= count && difference.is_none(), "only one tool has the hit {difference:?}");
            let speed_up = peer.seconds / run.seconds;
            cells.extend([time(peer.seconds), ratio(speed_up), verdict(speed_up, target)]);
        } else {
            cells.extend(["not installed", "", ""].map(String::from));
        }
        cells.extend(runner.memory(&us)?.map(|megabytes| format!("{megabytes:.0} MB")));
        row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
    }

    let edits = inputs.cut("edit", 10_000, (SPACER, 2), &inputs.genome)?;
    for (search, peer, target) in [(edits, Peer::SassyMany, 15.0), (noisy_read(inputs)?, Peer::Edlib, 2.0)] {
        let (_, mut cells) = compare(runner, &search, "", peer, Some(target))?;
        cells.extend(runner.memory(&runner.proxima(&search, "-j 1"))?.map(|megabytes| format!("{megabytes:.0} MB")));
        row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
    }
    Ok(())
}

/// 50,000 bases of the genome, in which one base in eight is substituted, lost or followed by another.
fn noisy_read(inputs: &Inputs) -> Result<Search> {
    let (mut rng, mut read) = (ChaCha8Rng::seed_from_u64(2), Vec::new());
    for &base in &inputs.bases()[inputs.bases().len() / 2..][..60_000] {
        let other = b"ACGT"[(b"ACGT".partition_point(|&known| known < base) + rng.random_range(1..4)) % 4];
        match rng.random_range(0..24) {
            0 => read.push(other),
            1 => {}
            2 => read.extend([base, other]),
            _ => read.push(base),
        }
    }
    inputs.search("edit", &[&read[..50_000]], 7500, &inputs.genome)
}

fn our_sites(output: &str) -> Option<BTreeSet<Site>> {
    let site = |row: &str| {
        let [_, _, name, strand, start, end, distance, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        let is_forward = strand == "+";
        let start = if is_forward { start.parse().ok()? } else { end.parse::<usize>().ok()? - SPACER };
        Some((name.into(), is_forward, start, distance.parse().ok()?))
    };
    output.lines().skip(1).map(site).collect()
}

/// The last column lists the mismatches, as in `3:A>C,17:G>T`.
fn bowtie_sites(output: &str) -> Option<BTreeSet<Site>> {
    let site = |row: &str| {
        let [name, strand, _, start, .., mismatches] = row.split('\t').collect::<Vec<_>>()[..] else { return None };
        Some((name.into(), strand == "+", start.parse().ok()?, mismatches.matches('>').count()))
    };
    output.lines().map(site).collect()
}

/// Bowtie knows no ambiguity codes, so it is given the spacers alone, and the motif is checked here.
fn has_motif(bases: &[u8], &(_, is_forward, start, _): &Site) -> bool {
    match is_forward {
        true => bases.get(start + SPACER + 1..).is_some_and(|after| after.starts_with(b"GG")),
        false => bases[..start.saturating_sub(1)].ends_with(b"CC"),
    }
}
