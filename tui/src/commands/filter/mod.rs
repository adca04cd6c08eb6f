//! `proxima filter`: passes on whole records, as they were written, by whether they have a hit or by their closest
//! pattern.

mod compression;
mod interruption;
mod lines;
mod output;
mod selection;
mod split;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{anyhow, ensure};
use proxima_engine::assay::filter::{self, Judged, Question};
use proxima_engine::input::{Format, Reader};
use proxima_engine::search::{Engine, Progress, Searcher, Summary};

use self::compression::Compression;
use self::output::Outputs;
use self::selection::Selection;
use self::split::Split;
use super::inputs::Inputs;
use super::meter::Meter;
use super::search::{Walk, remark_on_cost};
use super::{Status, console};

const EXAMPLES: &str = "\
The exit status is 0 if a record was kept, 1 if none was, and 2 on an error.

Examples:
  proxima filter -n -i -p 'connection refused' -k 2 logs/
  proxima filter -v -p AGATCGGAAGAGCACACGTC -k 2 reads.fq.gz -o clean.fq.gz
  proxima filter -f barcodes.tsv -k 1 --metric mismatch --strand forward --region 1:12 reads.fq.gz --split samples";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("best", |best| best.hide(true)), mut_arg("all", |all| all.hide(true)))]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    options: Options,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
struct Options {
    /// Keep the records that have no hit
    #[arg(short = 'v', long, alias = "invert-match")]
    invert: bool,
    /// Print only the number of records, or pairs, that are kept
    #[arg(short, long)]
    count: bool,
    /// Write the kept records to a file; names in .gz and .zst are compressed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the other records to a file
    #[arg(long, value_name = "FILE")]
    rest: Option<PathBuf>,
    /// Write a file for each pattern into a folder, with the records that are closest to it
    #[arg(long, value_name = "FOLDER")]
    #[arg(conflicts_with_all = ["invert", "count", "output", "rest", "line_number", "context", "mate_out", "mate_rest"])]
    split: Option<PathBuf>,
    /// Compress the files of --split
    #[arg(long, value_enum, value_name = "HOW")]
    compress: Option<Compression>,
    /// Never show a progress bar
    #[arg(long)]
    no_progress: bool,
    /// Start each line with its number
    #[arg(short = 'n', long, help_heading = LINES)]
    line_number: bool,
    /// Print N lines before and after each kept line
    #[arg(short = 'C', long, value_name = "N", help_heading = LINES)]
    context: Option<usize>,
    /// Do not start lines with their file's name when there are several files
    #[arg(long, help_heading = LINES)]
    no_filename: bool,
    /// The second reads of pairs; a pair has a hit if either read has
    #[arg(long, value_name = "FILE", help_heading = PAIRS)]
    mate: Option<PathBuf>,
    /// Write the kept second reads to a file [default: each follows its mate on standard output]
    #[arg(long, value_name = "FILE", requires = "mate", help_heading = PAIRS)]
    mate_out: Option<PathBuf>,
    /// Write the other second reads to a file
    #[arg(long, value_name = "FILE", requires = "mate", requires = "rest", help_heading = PAIRS)]
    mate_rest: Option<PathBuf>,
}

const LINES: &str = "Lines of text";
const PAIRS: &str = "Paired reads";

/// What decides which output each record goes to.
trait Router: Send {
    /// Passes on a batch of records, which are in `format`.
    fn route(&mut self, judged: &Judged, format: Format, outputs: &mut Outputs) -> anyhow::Result<()>;

    /// Puts the files in place and tells the totals, once all the input has been read without a fault.
    fn finish(&mut self, outputs: Outputs) -> anyhow::Result<()>;

    /// Tells what is still worth knowing after a fault in the input.
    fn abandon(&self) -> anyhow::Result<()> {
        Ok(())
    }

    /// Whether the exit status is that of success.
    fn has_found(&self, summary: &Summary) -> bool;
}

pub fn run(Args { mut inputs, options }: Args) -> anyhow::Result<Status> {
    ensure!(
        options.compress.is_none() || options.split.is_some(),
        "--compress is for --split; for -o, end the name in .gz or .zst"
    );
    if let Some(mate) = &options.mate {
        check_pair(&inputs, mate)?;
    }
    let searcher = Searcher::new(inputs.prepare(Engine::Classical)?)?;
    let list = inputs.list(&[]);
    let files = list.paths();
    let progress = Progress::default();
    let meter = Meter::new(&files, &progress, !options.no_progress);

    let read = files.iter().chain(inputs.query.pattern_files()).chain(&options.mate);
    let mut outputs = Outputs::new(read, &meter);
    let (question, mut router): (_, Box<dyn Router>) = match &options.split {
        Some(folder) => {
            let split = Split::new(folder, &searcher.query().patterns, &options, &inputs.files[0], &mut outputs)?;
            (Question::ClosestPattern, Box::new(split))
        }
        None => {
            let has_several = inputs.files.len() > 1 || inputs.files[0].is_dir();
            (Question::AnyHit, Box::new(Selection::new(&options, has_several, &meter, &mut outputs)?))
        }
    };

    let (needs_sources, format) = (options.split.is_some() || !outputs.is_empty(), Mutex::new(Format::Lines));
    let prepare = |reader: &mut Reader| {
        *format.lock().unwrap_or_else(PoisonError::into_inner) = reader.format();
        if let Some(mate) = &options.mate {
            reader.pair_with(Reader::open(mate, inputs.query.input())?)?;
        }
        if needs_sources {
            reader.keep_sources();
        }
        Ok(())
    };
    let mut written = Ok(());
    let sink = |judged: &Judged| {
        let format = *format.lock().unwrap_or_else(PoisonError::into_inner);
        written = router.route(judged, format, &mut outputs).and_then(|()| outputs.flush_streams());
        let is_unwanted = !options.count && outputs.are_closed();
        if written.is_err() || is_unwanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let search = filter::start(&searcher, question, sink, &progress)?;
    let walk = Walk::new(search, &searcher, &meter, inputs.query.input()).preparing(&prepare);
    let (summary, failed) = meter.during(|| walk.through(&list.files));

    written?;
    // A bad file in a folder is no error in itself, but no output file would be whole without it.
    let writes_files = outputs.has_files() || options.split.is_some();
    if failed || (writes_files && !summary.complete) {
        if writes_files {
            console::error(anyhow!("no output file was written, since the input could not all be read"));
        }
        router.abandon()?;
        return Ok(Status::Failed);
    }
    router.finish(outputs)?;
    if summary.complete {
        remark_on_cost(&summary);
    }
    Ok(Status::of_search(router.has_found(&summary), false))
}

/// Fails unless there is one file of first reads, which can be read beside `mate`.
fn check_pair(inputs: &Inputs, mate: &Path) -> anyhow::Result<()> {
    let stdin = Path::new("-");
    let first = inputs.files.first().map_or(stdin, PathBuf::as_path);
    ensure!(
        inputs.files.len() < 2 && !first.is_dir(),
        "--mate goes with one file of first reads, not several or a folder"
    );
    ensure!(
        mate != stdin || (first != stdin && inputs.paths().all(|path| path != stdin)),
        "standard input can be read only once; name a file for --mate"
    );
    let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
    ensure!(
        real(mate).is_none() || real(mate) != real(first),
        "{} is given as both reads of the pairs",
        mate.display()
    );
    Ok(())
}

/// Record `i` as it was written.
fn source<'a>(judged: &Judged<'a>, i: usize) -> &'a [u8] {
    judged.batch.source(i).expect("sources are kept whenever there is an output")
}
