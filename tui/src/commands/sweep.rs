//! `proxima sweep`: measures queries as one size grows.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use proxima_engine::Metric;
use proxima_engine::input::{self, Document};
use proxima_engine::pipeline::Verifier;
use proxima_engine::report::grouped;
use proxima_engine::sweep::{Axis, Family, Format, Plan, Progress, Results, Source, Sweep};
use proxima_workbench::options;

use super::destination::Destination;
use super::meter::{DELAY, TICK};
use super::{Status, console};

const EXAMPLES: &str = "\
A size can be written as 1048576, 1,048,576, 2^20 or 1e6. Ctrl-C writes the sizes that are finished.

Examples:
  proxima sweep --metric mismatch -k 4 --to 2^22 -o sweep.svg -o sweep.json
  proxima sweep --vary k -m 2^20 --family tandem
  proxima sweep --vary n --exists --format csv
  proxima sweep genome.fa.gz";

const SIZES: &str = "Sizes";
const INPUT: &str = "Input";
const QUANTUM: &str = "Quantum engine";
const OUTPUT: &str = "Output";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// Cut the patterns and texts from this file, rather than generate them
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,

    /// The size that varies
    #[arg(long, value_enum, value_name = "SIZE", default_value_t, help_heading = SIZES)]
    vary: Axis,
    /// Its first value [default: 2^10 for m, 1 for k, 1.5·m for n]
    #[arg(long, value_name = "N", value_parser = size, help_heading = SIZES)]
    from: Option<usize>,
    /// Its last value [default: 2^20 for m, 64 for k, 96·m for n]
    #[arg(long, value_name = "N", value_parser = size, help_heading = SIZES)]
    to: Option<usize>,
    /// How many sizes to measure in each doubling
    #[arg(long, value_name = "N", default_value_t = Plan::default().steps, help_heading = SIZES)]
    steps: usize,
    /// The length of the pattern [default: 2^18 as k varies, 2^16 as n does]
    #[arg(short, value_name = "N", value_parser = size, help_heading = SIZES)]
    m: Option<usize>,
    /// The threshold [default: 4]
    #[arg(short, value_name = "N", value_parser = size, help_heading = SIZES)]
    k: Option<usize>,
    /// The length of the text [default: 1.5·m]
    #[arg(short, value_name = "N", value_parser = size, help_heading = SIZES)]
    n: Option<usize>,

    /// The kind of DNA to generate
    #[arg(long, value_enum, default_value_t, conflicts_with = "file", help_heading = INPUT)]
    family: Family,
    /// How many stretches of 1.5·m letters have occurrences [default: all, or 1 with --exists]
    #[arg(long, value_name = "N", conflicts_with = "file", help_heading = INPUT)]
    sites: Option<usize>,
    /// How to divide the file into records
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t, requires = "file", help_heading = INPUT)]
    input: input::Format,

    /// What counts as a difference
    #[arg(long, value_enum, default_value_t, help_heading = QUANTUM)]
    metric: Metric,
    /// Decide only whether there is a hit
    #[arg(long, help_heading = QUANTUM)]
    exists: bool,
    /// How many runs to make at each size
    #[arg(long, value_name = "N", default_value_t = Plan::default().seeds, help_heading = QUANTUM)]
    seeds: usize,
    /// The seed of the first run
    #[arg(long, value_name = "N", default_value_t = Plan::default().seed, help_heading = QUANTUM)]
    seed: u64,
    /// A bound on the chance that one run is wrong
    #[arg(long, value_name = "CHANCE", default_value_t = Plan::default().error, help_heading = QUANTUM)]
    error: f64,
    /// How candidates are tested
    #[arg(long, value_enum, default_value_t, help_heading = QUANTUM)]
    verifier: Verifier,
    /// Let the scout list the windows, as a search does, rather than run them all, as the paper does
    #[arg(long, help_heading = QUANTUM)]
    scout: bool,
    /// Leave out the PILLAR baseline, which is slow to simulate on repeats
    #[arg(long, help_heading = QUANTUM)]
    no_baseline: bool,
    /// The number of threads [default: all cores]
    #[arg(short = 'j', long, value_name = "N", help_heading = QUANTUM)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=options::MAX_THREADS))]
    threads: Option<u16>,

    /// What to print
    #[arg(long, value_enum, default_value_t, help_heading = OUTPUT)]
    format: Format,
    /// Also save the results, in the format of the name's ending: .txt, .csv, .json or .svg; repeat it for more
    #[arg(short, long, value_name = "FILE", help_heading = OUTPUT)]
    output: Vec<PathBuf>,
    /// Never show a progress bar
    #[arg(long, help_heading = OUTPUT)]
    no_progress: bool,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let destination = |path: &PathBuf| anyhow::Ok((format_of(path)?, Destination::new(path, &args.file)?));
    let destinations = args.output.iter().map(destination).collect::<Result<Vec<_>, _>>()?;
    options::start_threads(args.threads)?;
    let results = measure(Sweep::new(args.plan()?)?, !args.no_progress)?;

    let printed = console::print(|out| results.write(out, args.format));
    if args.format != Format::Table {
        results.faults().into_iter().for_each(console::note);
    }
    if !results.is_complete() {
        console::note("the sweep was interrupted, so its larger sizes are missing");
        ensure!(!results.points().is_empty(), "no size was finished");
    }
    // One failure must not cost the other copies of a long measurement.
    let saved = destinations.iter().map(|(format, file)| file.save(|out| results.write(out, *format)));
    let failures = saved.chain([printed]).filter_map(Result::err).map(console::error);
    Ok(if failures.count() == 0 && results.is_complete() { Status::Success } else { Status::Failed })
}

impl Args {
    fn plan(&self) -> anyhow::Result<Plan> {
        let mut plan = Plan::default();
        plan.source = match &self.file {
            Some(path) => {
                let document = Document::open(path, self.input)?;
                console::notes(document.typed_notes());
                Source::Cuts(Arc::new(document))
            }
            None => Source::Family(self.family),
        };
        (plan.axis, plan.from, plan.to, plan.steps) = (self.vary, self.from, self.to, self.steps);
        (plan.m, plan.k, plan.n, plan.sites) = (self.m, self.k, self.n, self.sites);
        (plan.metric, plan.exists, plan.verifier, plan.scout) = (self.metric, self.exists, self.verifier, self.scout);
        (plan.seeds, plan.seed, plan.error, plan.baseline) = (self.seeds, self.seed, self.error, !self.no_baseline);
        Ok(plan)
    }
}

/// Runs the sweep on a thread of its own, so that Ctrl-C need not wait for a large window to end.
fn measure(sweep: Sweep, wants_bar: bool) -> anyhow::Result<Results> {
    let interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))?;
    let (values, mut results, progress) = (sweep.values(), sweep.empty_results(), Arc::new(Progress::default()));
    let ((sender, receiver), shared) = (mpsc::channel(), Arc::clone(&progress));
    let work = move || sweep.run(&shared, |so_far| drop(sender.send(so_far.clone())));
    thread::Builder::new().spawn(work).context("cannot start a thread")?;

    let style = ProgressStyle::with_template("[{bar:20}] {percent:>3}%  {eta} left  {wide_msg}")?.progress_chars("=> ");
    let bar = ProgressBar::with_draw_target(Some(1000), ProgressDrawTarget::hidden()).with_style(style);
    let (began, is_watched) = (Instant::now(), wants_bar && io::stderr().is_terminal());
    let mut failed = false;
    while !(results.is_complete() || failed || interrupted.load(Relaxed)) {
        let done = results.points().len();
        bar.set_position((progress.fraction() * 1000.0) as u64);
        bar.set_message(format!(
            "{} = {}, size {} of {}",
            results.plan().axis,
            grouped(values[done]),
            done + 1,
            values.len()
        ));
        if is_watched && bar.is_hidden() && began.elapsed() > DELAY {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        match receiver.recv_timeout(TICK) {
            Ok(so_far) => results = so_far,
            Err(error) => failed = error == RecvTimeoutError::Disconnected,
        }
    }
    progress.cancel();
    bar.finish_and_clear();
    Ok(results)
}

fn format_of(path: &Path) -> anyhow::Result<Format> {
    let ending = path.extension().unwrap_or_default();
    let format = Format::ALL.iter().copied().find(|format| ending.eq_ignore_ascii_case(format.extension()));
    format.with_context(|| format!("{}: the name must end in .txt, .csv, .json or .svg", path.display()))
}

fn size(text: &str) -> Result<usize, &'static str> {
    let digits = text.trim().replace([',', '_'], "");
    let whole = |part: &str| part.parse::<usize>().ok();
    let power = |base: usize, exponent: &str| base.checked_pow(exponent.parse().ok()?);
    let size = match (digits.split_once('^'), digits.split_once(['e', 'E'])) {
        (Some((base, exponent)), _) => whole(base).and_then(|base| power(base, exponent)),
        (_, Some(_)) => digits
            .parse()
            .ok()
            .filter(|size: &f64| size.fract() == 0.0 && (0.0..1e18).contains(size))
            .map(|size| size as usize),
        (None, None) => whole(&digits),
    };
    size.ok_or("a size is a whole number that memory could hold, such as 1048576, 2^20 or 1e6")
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_are_read_in_every_spelling() {
        let sizes = ["0", "1,024", "1_024", "2^10", "1.5e3", " 1E3 "].map(|text| super::size(text).unwrap());
        assert_eq!(sizes, [0, 1024, 1024, 1024, 1500, 1000]);
        for text in ["", "-1", "1.5", "2^-1", "2^64", "1e400", "1e-1", "-1e3", "many", "2^"] {
            assert!(super::size(text).is_err(), "{text}");
        }
    }
}
