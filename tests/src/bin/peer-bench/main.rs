//! Times `proxima search` against each installed peer, as whole processes, and prints Markdown tables.
//!
//! `cargo run --release -p proxima-tests --bin peer-bench -- GENOME --repeats SATELLITE --logs LOG…`

mod decoding;
mod filter;
mod inputs;
mod limits;
mod lists;
mod log;
mod pcr;
mod peers;
mod process;
mod real_logs;
mod repeats;
mod speed;

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};

use crate::inputs::Inputs;
use crate::process::Runner;

/// Makes its inputs, runs Proxima and each installed peer, checks that the hits agree, and prints the ratios.
#[derive(Parser)]
struct Arguments {
    /// A bacterial genome of at least a million bases, in any format that Proxima reads
    genome: PathBuf,
    /// DNA that is rich in tandem repeats, such as the short arm of a human chromosome
    #[arg(long)]
    repeats: Option<PathBuf>,
    /// The binary to measure [default: build it with cargo]
    #[arg(long)]
    proxima: Option<PathBuf>,
    /// Only these tables
    #[arg(long, value_delimiter = ',')]
    only: Vec<Table>,
    /// Only these rows of the table `filter`
    #[arg(long, value_delimiter = ',')]
    filter_jobs: Vec<filter::Job>,
    /// The number of reads in the table `filter`
    #[arg(long, default_value_t = 1_000_000)]
    filter_reads: usize,
    /// Real logs for the table `logs`, which are joined and repeated to 100 MB
    #[arg(long, num_args = 1.., value_name = "FILE")]
    logs: Vec<PathBuf>,
    /// What to search for in those logs [default: some messages of dpkg and of compilers]
    #[arg(long, num_args = 1.., requires = "logs")]
    phrases: Vec<String>,
    /// Only the rows of the table `decoding` for these programs, such as zstd,bgzip
    #[arg(long, value_delimiter = ',')]
    compressors: Vec<String>,
    /// Make the inputs here and keep them, for profiling
    #[arg(long)]
    keep: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    Peers,
    Lists,
    Logs,
    Decoding,
    Filter,
    Pcr,
    Quantum,
    Threads,
    Sizes,
    Reads,
    Repeats,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let scratch = tempfile::tempdir()?;
    let directory = arguments.keep.unwrap_or_else(|| scratch.path().into());
    fs::create_dir_all(&directory)?;
    let runner = Runner::new(arguments.proxima.map_or_else(build, Ok)?, scratch.path());
    let inputs = Inputs::make(&arguments.genome, directory)?;

    println!("{}", machine());
    for table in
        Table::value_variants().iter().filter(|table| arguments.only.is_empty() || arguments.only.contains(table))
    {
        match table {
            Table::Peers => speed::peers(&runner, &inputs)?,
            Table::Logs => real_logs::table(&runner, &inputs, &arguments.logs, &arguments.phrases)?,
            Table::Decoding => decoding::table(&runner, &inputs, &arguments.compressors)?,
            Table::Lists => lists::table(&runner, &inputs)?,
            Table::Filter => filter::table(&runner, &inputs, &arguments.filter_jobs, arguments.filter_reads)?,
            Table::Pcr => pcr::table(&runner, &inputs)?,
            Table::Quantum => speed::quantum(&runner, &inputs)?,
            Table::Threads => limits::threads(&runner, &inputs)?,
            Table::Sizes => limits::sizes(&runner, &inputs)?,
            Table::Reads => limits::reads(&runner, &inputs)?,
            Table::Repeats => repeats::table(&runner, &inputs, arguments.repeats.as_deref())?,
        }
    }
    Ok(())
}

fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--release", "--package", "proxima-tui"]).current_dir(env!("CARGO_MANIFEST_DIR"));
    ensure!(cargo.status()?.success(), "could not build proxima; name a binary with --proxima");
    let name = format!("../release/proxima{}", env::consts::EXE_SUFFIX);
    Ok(env::current_exe()?.with_file_name(name))
}

fn machine() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| info.lines().find(|line| line.starts_with(name)).and_then(|line| line.split_once(": "));
    let model = field("model name").map_or(env::consts::ARCH, |(_, model)| model);
    let has = |flag| field("flags").is_some_and(|(_, flags)| flags.split(' ').any(|known| known == flag));
    let vectors = [("avx512_vbmi2", "AVX-512"), ("avx2", "AVX2")].into_iter().find(|(flag, _)| has(*flag));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("Machine: {model}, {cores} cores, {}.", vectors.map_or("portable vectors", |(_, name)| name))
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns);
    println!("|{}", "---|".repeat(columns.len()));
}

fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", 1e3 * seconds) } else { format!("{seconds:.2} s") }
}

fn ratio(ratio: f64) -> String {
    format!("{ratio:.*}×", if ratio < 2.0 { 2 } else { usize::from(ratio < 20.0) })
}
