//! The command line: the workbench by default, and a file for each subcommand.

mod circuit;
pub mod console;
mod destination;
mod explain;
mod filter;
mod flags;
mod inputs;
mod manual;
mod meter;
mod pcr;
mod search;
mod sketch;
mod solve;
mod sweep;

use std::path::PathBuf;

use proxima_workbench::options::QueryArgs;

const EXAMPLES: &str = "\
Examples:
  proxima                                         open the workbench on the last work, or a demo
  proxima genome.fa.gz -p GATTACAGGCTTAACG -k 2   browse a primer's hits
  proxima search -p 'disk full' -k 1 app.log      print the lines that nearly say so";

/// Approximate string search in genomes and logs, with a classical engine and a simulated quantum one
#[derive(Debug, clap::Parser)]
#[command(name = "proxima", version, args_conflicts_with_subcommands = true, max_term_width = 120)]
#[command(after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Files or folders to open in the workbench; with no arguments it opens the last work, or a demo
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Genes and other features to show with the hits, from GFF3, GTF, BED or GenBank; repeat it for more files
    #[arg(long, value_name = "FILE")]
    features: Vec<PathBuf>,
    #[command(flatten)]
    query: QueryArgs,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Print the hits of patterns in files
    Search(search::Args),
    /// Print the records or lines that have a hit, or sort them into files by pattern
    Filter(filter::Args),
    /// Print what primer pairs would amplify
    Pcr(pcr::Args),
    /// Follow the quantum algorithm through one window of the text
    Explain(explain::Args),
    /// Solve a system of substring equations
    Solve(solve::Args),
    /// Measure the quantum algorithm's queries as m, k or n grows
    Sweep(sweep::Args),
    /// Store a search's evidence, or recover the hits from that alone
    Sketch(sketch::Args),
    /// Print a small search as a quantum circuit in OpenQASM, or count the gates of a large one
    Circuit(circuit::Args),
    /// Print a script that completes this command in a shell
    Completions(manual::Completions),
    /// Print the manual page, or write one for each command
    Man(manual::Man),
}

/// How the process ends, numbered as grep does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    NothingFound = 1,
    Failed = 2,
}

impl Status {
    /// A bad file outweighs what was found in the others.
    fn of_search(found: bool, failed: bool) -> Self {
        match found {
            _ if failed => Self::Failed,
            true => Self::Success,
            false => Self::NothingFound,
        }
    }
}

impl Cli {
    pub fn run(self) -> anyhow::Result<Status> {
        match self.command {
            None => {
                self.query.start_threads()?;
                crate::app::run(self.files, self.features, self.query)?;
            }
            Some(Command::Search(args)) => return search::run(args),
            Some(Command::Filter(args)) => return filter::run(args),
            Some(Command::Pcr(args)) => return pcr::run(args),
            Some(Command::Explain(args)) => explain::run(args)?,
            Some(Command::Solve(args)) => return solve::run(args),
            Some(Command::Sweep(args)) => return sweep::run(args),
            Some(Command::Sketch(args)) => return sketch::run(args),
            Some(Command::Circuit(args)) => circuit::run(args)?,
            Some(Command::Completions(args)) => manual::completions(args)?,
            Some(Command::Man(args)) => manual::man(args)?,
        }
        Ok(Status::Success)
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_argument_definitions_are_consistent() {
        super::Cli::command().debug_assert();
    }
}
