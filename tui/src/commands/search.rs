//! `proxima search`: prints the hits as they are found.

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::Path;

use proxima_engine::input::{self, Kind, Problem, Reader};
use proxima_engine::message::Note;
use proxima_engine::report::{self, Format, Writer};
use proxima_engine::search::{Engine, Job, Progress, Search, Searcher, Summary};
use proxima_workbench::ListedFile;

use super::Status;
use super::console::{self, Colour};
use super::inputs::Inputs;
use super::meter::Meter;

const EXAMPLES: &str = "\
The exit status is 0 if something was found, 1 if not, and 2 on an error.

Examples:
  proxima search -p GATTACAGGCTTAACG -k 2 genome.fa.gz
  proxima search -f primers.fa -k 1 --metric mismatch --format bed genome.fa > sites.bed
  tail -f app.log | proxima search -i -p 'connection refused' -k 2";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
struct Output {
    /// How to print the hits
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print only the number of hits
    #[arg(short, long)]
    count: bool,
    /// Print only whether there is a hit, yes or no
    #[arg(long, conflicts_with = "count")]
    exists: bool,
    /// When to colour the alignments
    #[arg(long, alias = "colour", value_enum, value_name = "WHEN", default_value_t)]
    color: Colour,
    /// Never show a progress bar
    #[arg(long)]
    no_progress: bool,
}

pub fn run(Args { mut inputs, output }: Args) -> anyhow::Result<Status> {
    // The process ends with the search, and freeing a long list of patterns one by one would only delay that.
    let searcher = ManuallyDrop::new(Searcher::new(inputs.prepare(Engine::Classical)?)?);
    let progress = Progress::default();
    let list = inputs.list(&[]);
    let meter = Meter::new(&list.paths(), &progress, !output.no_progress);
    let mut writer = Writer::new(meter.stdout(), output.format, &searcher).with_look(output.color.look());
    let job = match output {
        Output { exists: true, .. } => Job::Exists,
        Output { count: true, .. } => Job::Count,
        _ => Job::Report(&mut writer),
    };
    let search = searcher.start(job, &progress);
    let walk = Walk::new(search, &searcher, &meter, inputs.query.input());
    let (summary, failed) = meter.during(|| walk.through(&list.files));
    console::notes(&writer.typed_notes());

    if output.format == Format::Jsonl || !(output.count || output.exists) {
        match writer.finish(&summary) {
            Err(error) if !error.is_closed_pipe() => return Err(error.into()),
            _ => {}
        }
    } else if output.count {
        console::print(|out| writeln!(out, "{}", summary.hits))?;
    } else {
        console::print(|out| writeln!(out, "{}", if summary.found { "yes" } else { "no" }))?;
    }
    if summary.complete && output.format != Format::Jsonl {
        let is_watched = output.format == Format::Human && io::stdout().is_terminal();
        if is_watched && !(output.count || output.exists) {
            console::remark(report::counted(summary.hits, "hit", "hits"));
        }
        remark_on_cost(&summary);
    }
    Ok(Status::of_search(summary.found, failed))
}

/// Tells of the quantum engine's queries, if it ran.
pub fn remark_on_cost(summary: &Summary) {
    if let Some(cost) = summary.cost {
        let model = if cost.is_modelled() { " (with a nested search, whose cost is modelled)" } else { "" };
        console::remark(report::against_reading(cost.total(), summary.letters) + model);
    }
}

/// What is done to each file's reader before the search reads from it.
type Preparation<'a> = &'a dyn Fn(&mut Reader) -> Result<(), input::Error>;

/// A search on its way through the files.
pub struct Walk<'a> {
    search: Search<'a>,
    searcher: &'a Searcher,
    meter: &'a Meter<'a>,
    format: input::Format,
    prepare: Preparation<'a>,
    /// The kinds of record for which the notes on the query have been given.
    kinds: Vec<Kind>,
}

impl<'a> Walk<'a> {
    pub fn new(search: Search<'a>, searcher: &'a Searcher, meter: &'a Meter<'a>, format: input::Format) -> Self {
        Self { search, searcher, meter, format, prepare: &|_| Ok(()), kinds: Vec::new() }
    }

    pub fn preparing(self, prepare: Preparation<'a>) -> Self {
        Self { prepare, ..self }
    }

    /// Goes on past a bad file. Returns the totals, and whether a file that was named was bad.
    pub fn through(mut self, files: &[ListedFile]) -> (Summary, bool) {
        let (mut failed, mut is_complete) = (false, true);
        for file in files {
            if self.search.is_over() {
                break;
            }
            let Err(error) = self.file(&file.path) else { continue };
            // An index or an archive among a folder's files is no text, so no text is missing without it.
            is_complete &= file.is_from_folder && matches!(error.problem, Problem::Unsupported { .. });
            failed |= !file.is_from_folder;
            self.meter.aside(|| console::bad_file(file, error));
        }
        let mut summary = self.search.finish();
        summary.complete &= is_complete;
        (summary, failed)
    }

    fn file(&mut self, path: &Path) -> Result<(), input::Error> {
        let mut reader = Reader::open(path, self.format)?;
        (self.prepare)(&mut reader)?;
        self.meter.follow(&reader);
        if !self.kinds.contains(&reader.kind()) {
            self.kinds.push(reader.kind());
            self.tell(&self.searcher.typed_notes(reader.kind()));
        }
        // A pipe may never end, so what is known is said before it is searched.
        let told = reader.typed_notes().len();
        self.tell(reader.typed_notes());
        let result = self.search.read(&mut reader);
        self.tell(&reader.typed_notes()[told..]);
        result
    }

    fn tell(&self, notes: &[Note]) {
        if !notes.is_empty() {
            self.meter.aside(|| console::notes(notes));
        }
    }
}
