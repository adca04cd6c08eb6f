//! `proxima circuit`: a small search as OpenQASM, or its gate counts.

use anyhow::{Context, bail};
use proxima_engine::input::{Document, Record};
use proxima_engine::report::grouped;
use proxima_engine::search::{Engine, Searcher};

use super::console;
use super::inputs::Inputs;

const EXAMPLES: &str = "\
The circuit is Grover's search for a start with at most k mismatches, on the forward strand of one record. It is \
written for up to 4,096 letters and 20,000 queries, and counted for any size.

Examples:
  proxima circuit -p GATTAC -k 2 --region 101:130 genome.fa > search.qasm
  proxima circuit -p GATTACAGGCTTAACG -k 2 --record chr2 --format json genome.fa";

/// The options of a query that a circuit refuses, or that make no difference to it.
const HIDDEN: [&str; 14] = [
    "metric",
    "engine",
    "strand",
    "iupac",
    "circular",
    "exact",
    "fewest_gaps",
    "all",
    "best",
    "threads",
    "seed",
    "error",
    "verifier",
    "no_scout",
];

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_args(|arg| if HIDDEN.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }))]
#[command(mut_arg("files", |files| files.help("One file; - or no file is standard input")))]
#[command(mut_arg("patterns", |pattern| pattern.help("The pattern")))]
#[command(mut_arg("k", |k| k.help("The most mismatches that a hit may have; 10% is that share of the pattern")))]
#[command(mut_arg("metric", |metric| metric.default_value("mismatch")))]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// A sequence's id, or a line's number [default: the first record]
    #[arg(long, value_name = "ID", allow_hyphen_values = true, help_heading = "Circuit")]
    record: Option<String>,
    /// The rounds of Grover's iteration [default: the best for one hit]
    #[arg(long, value_name = "J", allow_negative_numbers = true, help_heading = "Circuit")]
    iterations: Option<u32>,
    /// What to print
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    format: Format,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// The gates, in OpenQASM 2.0
    #[default]
    Qasm,
    /// The numbers of qubits, queries and Toffoli gates
    Json,
}

pub fn run(mut args: Args) -> anyhow::Result<()> {
    let query = args.inputs.prepare(Engine::Classical)?;
    let searcher = Searcher::new(query.with_engine(Engine::Classical))?;
    let [file] = &args.inputs.list(&[]).files[..] else { bail!("a circuit searches one record, so give one file") };
    let document = Document::open(&file.path, args.inputs.query.input())?;
    console::notes(document.typed_notes());
    let record = choose(&document, args.record.as_deref())?;

    let mut circuit = searcher.circuit(record)?;
    if let Some(iterations) = args.iterations {
        circuit = circuit.with_iterations(iterations);
    }
    console::notes(&searcher.typed_notes(record.kind()));
    let text = match args.format {
        Format::Qasm => circuit.qasm()?,
        Format::Json => serde_json::to_string(&circuit.counts())? + "\n",
    };
    console::print(|out| out.write_all(text.as_bytes()))
}

fn choose<'a>(document: &'a Document, id: Option<&str>) -> anyhow::Result<Record<'a>> {
    if let Some(id) = id {
        let missing = || format!("no record is named {id}; give an id up to its first space, or a line's number");
        return document.find(id).with_context(missing);
    }
    let record =
        document.records().find(|record| !record.letters().is_empty()).context("there is no text to search")?;
    if document.len() > 1 {
        let (id, records) = (record.id(), grouped(document.len()));
        console::note(format!("of the {records} records, the circuit searches only {id}; --record chooses another"));
    }
    Ok(record)
}
