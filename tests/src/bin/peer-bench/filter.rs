//! `proxima filter` against its peers, on one thread: reads with an adapter, reads by barcode, and lines of a log.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::inputs::Inputs;
use crate::process::{Line, Run, Runner, is_installed, line};
use crate::{heading, log, ratio, row, time};

/// The start of Illumina's TruSeq adapter.
const ADAPTER: &str = "AGATCGGAAGAGCACACGTC";
const BARCODES: usize = 96;
const BARCODE_LENGTH: usize = 12;
const READ_LENGTH: usize = 150;

/// One row of the table.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Job {
    Adapter,
    Barcodes,
    Log,
}

/// A job as both tools are asked for it.
struct Contest<'a> {
    name: String,
    ours: Line,
    peer: &'static str,
    theirs: Line,
    /// Where each tool writes its files, if it does.
    folders: &'a [&'a Path],
    target: f64,
    /// Fails unless the answers agree, and returns how many records have a hit.
    check: &'a dyn Fn(&Run, &Run) -> Result<usize>,
}

pub fn table(runner: &Runner, inputs: &Inputs, jobs: &[Job], count: usize) -> Result<()> {
    let columns = ["Job", "With a hit", "Proxima", "Its memory", "Peer", "Its time", "Speed-up", "Target"];
    heading("`filter` against its peers", &columns);
    let is_wanted = |job| jobs.is_empty() || jobs.contains(&job);
    if is_wanted(Job::Adapter) || is_wanted(Job::Barcodes) {
        let (reads, barcodes) = make_reads(inputs, count)?;
        if is_wanted(Job::Adapter) {
            adapter(runner, &reads, count)?;
        }
        if is_wanted(Job::Barcodes) {
            split(runner, &reads, &barcodes, count)?;
        }
    }
    if is_wanted(Job::Log) { lines(runner, &inputs.log) } else { Ok(()) }
}

fn adapter(runner: &Runner, reads: &Path, count: usize) -> Result<()> {
    let contest = Contest {
        name: format!("{count} reads, one adapter, 2 mismatches"),
        ours: runner.command("filter -j 1 --metric mismatch -k 2 -p {} {}", &[&ADAPTER, &reads]),
        peer: "seqkit grep -s -m 2",
        theirs: line("seqkit grep -j 1 -s -m 2 -p {} {}", &[&ADAPTER, &reads]),
        folders: &[],
        target: 150.0,
        check: &|ours, theirs| {
            ensure!(ours.output == theirs.output, "the tools print different reads");
            Ok(ours.output.lines().count() / 4)
        },
    };
    contest.run(runner)
}

fn split(runner: &Runner, reads: &Path, barcodes: &Path, count: usize) -> Result<()> {
    let scratch = tempfile::tempdir_in(reads.parent().context("the reads are in no folder")?)?;
    let (ours, theirs) = (scratch.path().join("ours"), scratch.path().join("theirs"));
    [&ours, &theirs].into_iter().try_for_each(fs::create_dir)?;
    let query = format!("--metric mismatch -k 1 --strand forward --region 1:{BARCODE_LENGTH}");
    let (anchored, names) = (format!("^file:{}", barcodes.display()), theirs.join("{name}.fastq"));
    let contest = Contest {
        name: format!("{count} reads split by {BARCODES} barcodes, 1 mismatch"),
        ours: runner.command(&format!("filter -j 1 {query} -f {{}} {{}} --split {{}}"), &[&barcodes, &reads, &ours]),
        peer: "cutadapt",
        theirs: line("cutadapt -j 1 -e 1 --no-indels --action none -g {} -o {} {}", &[&anchored, &names, &reads]),
        folders: &[&ours, &theirs],
        target: 8.0,
        check: &|_, _| {
            let same_reads = |our_name: &str, their_name: &str| {
                let reads = fs::read_to_string(ours.join(our_name).with_extension("fastq"))?;
                let peers = fs::read_to_string(theirs.join(their_name).with_extension("fastq"))?;
                ensure!(reads == peers, "the tools put different reads in {our_name}");
                Ok(reads.lines().count() / 4)
            };
            same_reads("unmatched", "unknown")?;
            (0..BARCODES).map(|i| format!("b{i}")).map(|name| same_reads(&name, &name)).sum()
        },
    };
    contest.run(runner)
}

fn lines(runner: &Runner, log: &Path) -> Result<()> {
    let contest = Contest {
        name: "log, 2 edits".into(),
        ours: runner.command("filter -j 1 -n -k 2 -p {} {}", &[&log::SHORT, &log]),
        peer: "ugrep -Z2",
        theirs: line("ugrep -Z2 -J 1 -n -F {} {}", &[&log::SHORT, &log]),
        folders: &[],
        target: 1.5,
        // A fuzzy match in ugrep must begin with the pattern's first letter, so it finds fewer lines.
        check: &|ours, theirs| {
            let (lines, peers): (HashSet<_>, HashSet<_>) =
                (ours.output.lines().collect(), theirs.output.lines().collect());
            let missing = peers.difference(&lines).next();
            ensure!(!peers.is_empty() && missing.is_none(), "ugrep has no line, or one too many: {missing:?}");
            Ok(lines.len())
        },
    };
    contest.run(runner)
}

impl Contest<'_> {
    fn run(&self, runner: &Runner) -> Result<()> {
        let memory = runner.memory(&self.ours)?.map(|megabytes| format!("{megabytes:.0} MB")).unwrap_or_default();
        if !is_installed(&self.theirs[0].to_string_lossy()) {
            let [ours] = runner.race_into([&self.ours], self.folders)?;
            row(&[&self.name, "", &time(ours.seconds), &memory, self.peer, "not installed", "", ""]);
            return Ok(());
        }
        let [ours, theirs] = runner.race_into([&self.ours, &self.theirs], self.folders)?;
        let hits = (self.check)(&ours, &theirs).with_context(|| format!("{} against {}", self.name, self.peer))?;
        ensure!(hits > 0, "{}: there is no hit to compare", self.name);
        let speed_up = theirs.seconds / ours.seconds;
        let target = format!("{}×{}", self.target, if speed_up < self.target { " **missed**" } else { "" });
        let (ours, theirs) = (time(ours.seconds), time(theirs.seconds));
        row(&[&self.name, &hits.to_string(), &ours, &memory, self.peer, &theirs, &ratio(speed_up), &target]);
        Ok(())
    }
}

/// A FASTQ file and its barcodes. A read is a barcode and then a piece of the genome, with the adapter in one of
/// twenty. One base in a hundred is drawn anew.
fn make_reads(inputs: &Inputs, count: usize) -> Result<(PathBuf, PathBuf)> {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let base = |rng: &mut ChaCha8Rng| b"ACGT"[rng.random_range(0..4)];
    let mut barcodes = Vec::<[u8; BARCODE_LENGTH]>::new();
    while barcodes.len() < BARCODES {
        let new = std::array::from_fn(|_| base(&mut rng));
        // No read is then within one mismatch of two, which the tools would settle by different rules.
        if barcodes.iter().all(|old| old.iter().zip(&new).filter(|(old, new)| old != new).count() >= 3) {
            barcodes.push(new);
        }
    }
    let (genome, mut fastq) = (inputs.bases(), Vec::new());
    for index in 0..count {
        let mut read = genome[rng.random_range(0..genome.len() - READ_LENGTH)..][..READ_LENGTH].to_vec();
        read[..BARCODE_LENGTH].copy_from_slice(&barcodes[rng.random_range(0..BARCODES)]);
        if rng.random_ratio(1, 20) {
            let at = rng.random_range(BARCODE_LENGTH..READ_LENGTH - ADAPTER.len());
            read[at..at + ADAPTER.len()].copy_from_slice(ADAPTER.as_bytes());
        }
        for letter in &mut read {
            if rng.random_ratio(1, 100) {
                *letter = base(&mut rng);
            }
        }
        let header = format!("@run7:1:{index} 1:N:0\n");
        fastq.extend([header.as_bytes(), &read, b"\n+\n", &[b'F'; READ_LENGTH], b"\n"].concat());
    }
    let entry = |(i, barcode): (usize, &[u8; BARCODE_LENGTH])| format!(">b{i}\n{}\n", barcode.escape_ascii());
    let list = String::from_iter(barcodes.iter().enumerate().map(entry));
    Ok((inputs.file("barcoded.fq", &fastq)?, inputs.file("barcodes.fa", list.as_bytes())?))
}
