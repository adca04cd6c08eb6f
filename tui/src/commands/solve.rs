//! `proxima solve`: prints a universal solution of a system of substring equations.

use std::path::PathBuf;

use anyhow::{anyhow, bail};
use proxima_engine::equations::{Method, System};
use proxima_engine::input;

use super::{Status, console};

const SYNTAX: &str = "\
A file declares strings by name and length, then equates their parts:

  S 13                  # lengths go up to 10^18
  D 2
  S[0..6) = S[7..13)    # intervals count from 0 and leave out their end
  S[6] = D[0]

In the solution two letters are equal only where the equations force it.";

#[derive(Debug, clap::Args)]
#[command(after_help = SYNTAX)]
pub struct Args {
    /// The system; - is standard input
    file: PathBuf,
    /// How to solve it; every method finds the same letters
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// How to print the solution
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// Each string as a word over blocks of distinct letters, shortened if long
    #[default]
    Human,
    /// Every rule of the grammar
    Json,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let name = if args.file.as_os_str() == "-" { "standard input".into() } else { args.file.to_string_lossy() };
    let system = match System::parse(&input::read_text(&args.file)?) {
        Ok(system) => system,
        Err(error) if error.lines.len() == 1 => bail!("{name}: {error}"),
        Err(error) => {
            console::error(anyhow!("{name} has bad lines:"));
            error.to_string().lines().for_each(console::remark);
            return Ok(Status::Failed);
        }
    };
    let solution = system.try_solve(args.method).map_err(|error| anyhow!("{name}: {error}"))?;
    console::print(|out| match args.format {
        Format::Human => write!(out, "{solution}"),
        Format::Json => {
            serde_json::to_writer(&mut *out, &solution)?;
            writeln!(out)
        }
    })?;
    Ok(Status::Success)
}
