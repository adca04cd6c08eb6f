//! `proxima sketch`: stores the evidence of a search, and recovers the hits from that alone.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use proxima_engine::report::{Format, counted};
use proxima_engine::search::{Engine, Job, Progress};
use proxima_engine::sketch::{Error, Recorder, Sketch};

use super::Status;
use super::console::{self, Colour};
use super::destination::Destination;
use super::inputs::Inputs;
use super::meter::Meter;
use super::search::Walk;

const EXAMPLES: &str = "\
The exit status is 0 if the sketch has hits, 1 if not, and 2 on an error.

Examples:
  proxima sketch write -f gene.fa -k 4 genome.fa -o gene.sketch
  proxima sketch read gene.sketch --format jsonl";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Search, and store the evidence for the hits
    Write(Write),
    /// Print the hits of a sketch, with neither the pattern nor the text
    Read(Read),
}

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
struct Write {
    /// The sketch to write; - is standard output
    #[arg(short, long, value_name = "SKETCH")]
    output: PathBuf,
    /// Never show a progress bar
    #[arg(long)]
    no_progress: bool,
    #[command(flatten)]
    inputs: Inputs,
}

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
struct Read {
    /// The sketch; - is standard input
    #[arg(value_name = "SKETCH")]
    sketch: PathBuf,
    /// How to print the hits
    #[arg(long, default_value = Format::Human.name(), value_parser = formats())]
    format: Format,
    /// Take every start within the distance, even if the sketch was written without --all
    #[arg(long)]
    all: bool,
    /// Keep only each pattern's closest hits, even if the sketch was written without --best
    #[arg(long)]
    best: bool,
    /// Print only the number of hits
    #[arg(short, long, conflicts_with = "format")]
    count: bool,
    /// When to use colour
    #[arg(long, alias = "colour", value_enum, value_name = "WHEN", default_value_t)]
    color: Colour,
}

/// SAM needs the pattern.
fn formats() -> impl TypedValueParser<Value = Format> {
    let formats = Format::ALL.iter().filter(|&&format| format != Format::Sam).map(|format| format.name());
    PossibleValuesParser::new(formats).try_map(|name| Format::from_str(&name, false))
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let found = match args.command {
        Command::Write(args) => write(args)?,
        Command::Read(args) => read(args)?,
    };
    Ok(if found { Status::Success } else { Status::NothingFound })
}

fn write(Write { output, no_progress, mut inputs }: Write) -> anyhow::Result<bool> {
    let destination = if output == Path::new("-") {
        ensure!(!io::stdout().is_terminal(), "a sketch is not text; send it to a file or a pipe");
        None
    } else {
        let destination = Destination::new(&output, inputs.paths())?;
        // `-o genome.fa` is one forgotten word away from a good command.
        let is_other = |file: File| {
            file.metadata().is_ok_and(|file| file.len() > 0) && matches!(Sketch::read(file), Err(Error::NotASketch))
        };
        let name = output.display();
        ensure!(
            !File::open(&output).is_ok_and(is_other),
            "{name} exists and is not a sketch; remove it or choose another name"
        );
        Some(destination)
    };
    let (mut recorder, searcher) = Recorder::new(inputs.prepare(Engine::Classical)?)?;
    let progress = Progress::default();
    let list = inputs.list(destination.as_ref().map(Destination::path).as_slice());
    let meter = Meter::new(&list.paths(), &progress, !no_progress);
    let walk =
        Walk::new(searcher.start(Job::Report(&mut recorder), &progress), &searcher, &meter, inputs.query.input());
    let (summary, _) = meter.during(|| walk.through(&list.files));
    let sketch = recorder.finish(&summary)?;

    let bytes = sketch.to_bytes();
    match destination {
        Some(destination) => destination.save(|out| out.write_all(&bytes))?,
        None => console::print(|out| out.write_all(&bytes))?,
    }
    let (windows, bytes) = (counted(sketch.windows(), "window", "windows"), counted(bytes.len(), "byte", "bytes"));
    console::remark(format_args!("{windows} with hits in {bytes}"));
    Ok(summary.found)
}

fn read(args: Read) -> anyhow::Result<bool> {
    let mut sketch = if args.sketch == Path::new("-") {
        Sketch::read(io::stdin().lock()).context("standard input")?
    } else {
        let file = File::open(&args.sketch).map_err(Error::Input);
        file.and_then(Sketch::read).with_context(|| args.sketch.display().to_string())?
    };
    if args.all {
        sketch.keep_all();
    }
    if args.best {
        sketch.keep_best();
    }
    if args.count {
        let hits = sketch.count();
        console::print(|out| writeln!(out, "{hits}"))?;
        return Ok(hits > 0);
    }
    console::notes(&sketch.typed_notes(args.format));
    match sketch.report(io::stdout().lock(), args.format, args.color.look()) {
        Err(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(sketch.windows() > 0),
        hits => Ok(hits? > 0),
    }
}
