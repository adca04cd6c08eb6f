//! `proxima explain`: one window's quantum run, step by step.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, bail};
use proxima_engine::input::{Document, Reader, Record};
use proxima_engine::report::Explained;
use proxima_engine::search::{Engine, Found, Job, Progress, Searcher, Strand};

use super::console::{self, Colour};
use super::inputs::Inputs;

const EXAMPLES: &str = "\
The run is the one that `search --engine quantum` makes for this window with the same options and files.

Examples:
  proxima explain -f gene.fa -k 3 genome.fa
  proxima explain -f gene.fa -k 3 --record chr2 --start 1500000 --format json genome.fa";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("files", |files| files.help("The text; - or no file is standard input")))]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    choice: Choice,
    /// How to print the run
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    format: Format,
    /// When to use colour
    #[arg(long, alias = "colour", value_enum, value_name = "WHEN", default_value_t, help_heading = "Output")]
    color: Colour,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Window (what is left open is taken from the first hit that fits)")]
struct Choice {
    /// A sequence's id, or a line's number
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    record: Option<String>,
    /// A 0-based start that the window answers for
    #[arg(long, value_name = "N")]
    start: Option<usize>,
    /// Which of several files
    #[arg(long, value_name = "FILE")]
    hit_file: Option<PathBuf>,
    /// Which of several patterns, by name or by number from 1
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    hit_pattern: Option<String>,
    /// Which strand: + or -
    #[arg(long, value_name = "SIGN", value_parser = strand)]
    hit_strand: Option<Strand>,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// Each step in words, with its queries
    #[default]
    Human,
    /// The masks, the set S, the hits and the whole trace
    Json,
}

fn strand(sign: &str) -> Result<Strand, &'static str> {
    match sign {
        "+" => Ok(Strand::Forward),
        "-" => Ok(Strand::Reverse),
        _ => Err("the strand is + or -"),
    }
}

/// A start, with everything else that picks out one window.
#[derive(Clone, Copy)]
struct Place<'a> {
    file: usize,
    record: Record<'a>,
    pattern: usize,
    strand: Strand,
    start: usize,
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let mut query = args.inputs.prepare(Engine::Quantum)?;
    query.engine = Engine::Quantum;
    let searcher = Searcher::new(query)?;
    let (mut files, mut documents, mut is_pipe) = (Vec::new(), Vec::new(), Vec::new());
    for file in args.inputs.list(&[]).files {
        let loaded = Reader::open(&file.path, args.inputs.query.input()).and_then(|reader| {
            reader.work_ahead();
            Ok((reader.progress().total().is_none(), Document::load(reader, |_| ControlFlow::Continue(()))?))
        });
        match loaded {
            Ok((is_live, document)) => {
                files.push(file.path);
                documents.push(document);
                is_pipe.push(is_live);
            }
            Err(error) if file.is_from_folder => console::bad_file(&file, error),
            Err(error) => return Err(error.into()),
        }
    }
    documents.iter().map(Document::typed_notes).for_each(console::notes);

    let Place { file, record, pattern, strand, start } = args.choice.place(&searcher, &files, &documents)?;
    console::notes(&searcher.typed_notes(record.kind()));
    let earlier = documents[..file].iter().map(Document::len).sum();
    let explanation = if is_pipe[file] {
        searcher.explain(record, earlier + record.index(), pattern, strand, start)?
    } else {
        let replay = searcher.replay(&documents[file], earlier, record.index(), &Progress::default())?;
        replay.explain(&searcher, record, pattern, strand, start)?
    };
    let explained = Explained::new(&searcher, documents[file].name(), record, pattern, strand, &explanation);
    console::print(|out| match args.format {
        Format::Human => explained.write_human(out, args.color.look()),
        Format::Json => explained.write_json(out),
    })
}

impl Choice {
    fn place<'a>(
        &self,
        searcher: &Searcher,
        files: &[PathBuf],
        documents: &'a [Document],
    ) -> anyhow::Result<Place<'a>> {
        let pattern = self.pattern(searcher)?;
        let mut allowed: Vec<_> = (0..files.len()).collect();
        if let Some(name) = &self.hit_file {
            allowed.retain(|&file| files[file] == *name);
            anyhow::ensure!(!allowed.is_empty(), "{} is not among the files", name.display());
        }
        let first_record = |&file: &usize| match &self.record {
            Some(id) => Some((file, documents[file].find(id)?)),
            None => Some((file, documents[file].records().find(|record| !record.letters().is_empty())?)),
        };
        let Some((file, record)) = allowed.iter().find_map(first_record) else {
            match &self.record {
                Some(id) => bail!("no record is named {id}; give an id up to its first space, or a line's number"),
                None => bail!("there is no text to explain"),
            }
        };

        // The classical engine only points at a window. What is shown of it comes from the quantum run.
        let mut query = searcher.query().clone();
        query.engine = Engine::Classical;
        (query.all, query.best) = (query.all || self.start.is_some(), query.best && self.start.is_none());
        let classical = Searcher::new(query)?;
        let mut first = None;
        let mut sink = |found: &Found| {
            let (file, hit) = (allowed[found.file], found.hit);
            let fits = self.record.as_ref().is_none_or(|id| found.record.id() == *id)
                && self.start.is_none_or(|start| hit.start == start)
                && pattern.is_none_or(|pattern| hit.pattern == pattern)
                && self.hit_strand.is_none_or(|strand| hit.strand == strand);
            first = documents[file].record(hit.record).filter(|_| fits).map(|record| Place {
                file,
                record,
                pattern: hit.pattern,
                strand: hit.strand,
                start: hit.start,
            });
            if fits { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let strands = searcher.strands(record.kind(), pattern.unwrap_or(0));
        let is_settled = self.record.is_some()
            && self.start.is_some()
            && (pattern.is_some() || searcher.query().patterns.len() == 1)
            && (self.hit_strand.is_some() || strands.len() == 1);
        if !is_settled {
            let progress = Progress::default();
            let mut search = classical.start(Job::Report(&mut sink), &progress);
            allowed.iter().for_each(|&file| search.scan(&documents[file]));
            search.finish();
        }
        Ok(first.unwrap_or_else(|| {
            if self.start.is_none() {
                console::note("there is no hit, so this is the first window; --record and --start choose another");
            }
            let strand = self.hit_strand.unwrap_or(strands[0]);
            let origin = searcher.query().region.map_or(0, |region| region.within(record.letters().len()).start);
            Place { file, record, pattern: pattern.unwrap_or(0), strand, start: self.start.unwrap_or(origin) }
        }))
    }

    fn pattern(&self, searcher: &Searcher) -> anyhow::Result<Option<usize>> {
        let (Some(name), patterns) = (&self.hit_pattern, &searcher.query().patterns) else { return Ok(None) };
        let by_number = name.parse().ok().filter(|number| (1..=patterns.len()).contains(number));
        let index = by_number.map(|number| number - 1).or(patterns.iter().position(|pattern| pattern.name == *name));
        index.map(Some).with_context(|| format!("no pattern has the name or number {name}"))
    }
}
