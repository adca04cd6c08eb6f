//! `proxima pcr`: prints what primer pairs would amplify.

use std::io::{self, IsTerminal};

use proxima_engine::assay::pcr::{self, Pcr, Summary};
use proxima_engine::report::{self, ProductFormat, ProductWriter};
use proxima_engine::search::{Engine, Job, Progress};

use super::Status;
use super::console::{self, Colour};
use super::inputs::Inputs;
use super::meter::Meter;
use super::search::{self, Walk};

const EXAMPLES: &str = "\
A pair is two primers in one row of a table; or names that differ only by an ending such as _F and _R, or _LEFT and \
_RIGHT; or the only two patterns given. Primers bind by their letters alone: no melting temperature is computed.

The exit status is 0 if there is a product, 1 if not, and 2 on an error.

Examples:
  proxima pcr -p GTGYCAGCMGCCGCGGTAA -p GGACTACNVGGGTWTCTAAT --format fasta genome.fa.gz
  proxima pcr -f panel.csv -k 2 --exact -3:-1 --max-size 1500 --format tsv genomes/";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("metric", |metric| metric.default_value("mismatch")))]
#[command(mut_arg("strand", |strand| strand.help("Which strands to report products on")))]
#[command(mut_arg("iupac", |iupac| iupac.hide(true)))]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The fewest bases in a product, both primers included
    #[arg(long, value_name = "N", default_value_t = *pcr::USUAL_SIZES.start(), help_heading = "Products")]
    min_size: usize,
    /// The most bases in a product
    #[arg(long, value_name = "N", default_value_t = *pcr::USUAL_SIZES.end(), help_heading = "Products")]
    max_size: usize,
    /// How to print the products
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    format: ProductFormat,
    /// When to colour the alignments
    #[arg(long, alias = "colour", value_enum, value_name = "WHEN", default_value_t, help_heading = "Output")]
    color: Colour,
    /// Never show a progress bar
    #[arg(long, help_heading = "Output")]
    no_progress: bool,
}

pub fn run(mut args: Args) -> anyhow::Result<Status> {
    let query = args.inputs.prepare(Engine::Classical)?;
    let strands = query.strands;
    let searcher = pcr::searcher(query)?;
    let pcr = Pcr::new(&searcher, args.min_size..=args.max_size)?.with_strands(strands);
    let (list, progress) = (args.inputs.list(&[]), Progress::default());
    let meter = Meter::new(&list.paths(), &progress, !args.no_progress);
    let mut writer = ProductWriter::new(meter.stdout(), args.format, &pcr).with_look(args.color.look());
    let mut amplifier = pcr.amplifier(&mut writer);
    let search = searcher.start(Job::Report(&mut amplifier), &progress);
    let walk = Walk::new(search, &searcher, &meter, args.inputs.query.input());
    let (searched, failed) = meter.during(|| walk.through(&list.files));
    let summary = amplifier.finish(searched);
    console::notes(writer.notes());

    match writer.finish(&summary) {
        Err(error) if !error.is_closed_pipe() => return Err(error.into()),
        _ => {}
    }
    if summary.search.complete {
        remark(&pcr, &summary, args.format);
    }
    Ok(Status::of_search(summary.products > 0, failed))
}

fn remark(pcr: &Pcr, summary: &Summary, format: ProductFormat) {
    for (pair, totals) in pcr.pairs().iter().zip(&summary.pairs) {
        if let Some(reason) = totals.failure() {
            console::remark(format!("{} has no product: {reason}", pair.name));
        }
    }
    if format == ProductFormat::Human && io::stdout().is_terminal() {
        console::remark(report::counted(summary.products, "product", "products"));
    }
    if format != ProductFormat::Jsonl {
        search::remark_on_cost(&summary.search);
    }
}
