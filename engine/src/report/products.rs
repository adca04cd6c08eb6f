//! The products of a PCR, in each of their formats.

use std::fmt::Write as _;
use std::io::Write;
use std::ops::ControlFlow;

use super::human::{self, BOLD, FILE};
use super::output::Output;
use super::table::{Table, push_cigar};
use super::text::push_number;
use super::writer::Label;
use super::{Error, Look, Rows, counted, escape, json};
use crate::assay::pcr::{Binding, Pcr, Product, ProductSink, Summary};
use crate::message::Note;
use crate::nucleotides;
use crate::search::Hit;

const COLUMNS: [&str; 15] = [
    "file",
    "record",
    "pair",
    "strand",
    "start",
    "end",
    "size",
    "forward_start",
    "forward_end",
    "forward_distance",
    "forward_cigar",
    "reverse_start",
    "reverse_end",
    "reverse_distance",
    "reverse_cigar",
];

/// The bases in a line of FASTA.
const FASTA_WIDTH: usize = 70;

/// How products are written. Positions are 0-based and half-open, except for people and in FASTA.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ProductFormat {
    /// The location and both primers' alignments, for people.
    #[default]
    Human,
    /// One JSON object a product, then a summary.
    Jsonl,
    /// A table with a header, separated by tabs.
    Tsv,
    /// The same table, for spreadsheets.
    Csv,
    /// BED6, with the sum of the primers' distances as the score.
    Bed,
    /// The bases, read from the forward primer.
    Fasta,
}

impl ProductFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Human, Self::Jsonl, Self::Tsv, Self::Csv, Self::Bed, Self::Fasta];

    /// The format's name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Human => "human",
            Self::Jsonl => "jsonl",
            Self::Tsv => "tsv",
            Self::Csv => "csv",
            Self::Bed => "bed",
            Self::Fasta => "fasta",
        }
    }

    /// The usual ending of a file name, without the dot.
    pub fn extension(self) -> &'static str {
        if self == Self::Human { "txt" } else { self.name() }
    }
}

/// Writes products in a [`ProductFormat`]. It buffers, and the report is whole only after [`finish`](Self::finish).
pub struct ProductWriter<'a, W> {
    output: Output<W>,
    pcr: &'a Pcr<'a>,
    format: ProductFormat,
    look: Look,
}

impl<'a, W: Write> ProductWriter<'a, W> {
    /// A report of `pcr`'s products, without colour.
    pub fn new(out: W, format: ProductFormat, pcr: &'a Pcr<'a>) -> Self {
        let mut output = Output::new(out);
        match format {
            ProductFormat::Tsv => Table::Tsv.heading_row(&mut output.pending, &COLUMNS),
            ProductFormat::Csv => Table::Csv.heading_row(&mut output.pending, &COLUMNS),
            _ => {}
        }
        Self { output, pcr, format, look: Look::default() }
    }

    /// Sets the colour and width of the human format.
    pub fn with_look(mut self, look: Look) -> Self {
        self.look = look;
        self
    }

    /// What the user should know about the products written so far: the names that the format made it change.
    pub fn notes(&self) -> &[Note] {
        self.output.bed_note.as_slice()
    }

    /// Ends the report. Also returns the error, if any, with which this writer stopped a search.
    pub fn finish(mut self, summary: &Summary) -> Result<(), Error> {
        self.output.take_failure()?;
        if self.format == ProductFormat::Jsonl {
            let (out, products) = (&mut self.output.pending, summary.products);
            let _ = write!(out, r#"{{"type":"summary","found":{},"products":{products},"#, products > 0);
            json::end_summary(out, &summary.search, self.pcr.searcher().query());
        }
        self.output.send()
    }
}

impl<W: Write + Send> ProductSink for ProductWriter<'_, W> {
    fn product(&mut self, product: &Product<'_>) -> ControlFlow<()> {
        let (out, label) = (&mut self.output.pending, label(self.pcr, product));
        match self.format {
            ProductFormat::Human => for_people(out, self.pcr, &label, product, self.look),
            ProductFormat::Jsonl => object(out, &label, product),
            ProductFormat::Tsv => row(out, Table::Tsv, &label, product),
            ProductFormat::Csv => row(out, Table::Csv, &label, product),
            ProductFormat::Bed => self.output.bed(&label),
            ProductFormat::Fasta => fasta(out, &label, product),
        }
        let result = self.output.send_if_full();
        self.output.carry_on(result)
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.output.flush()
    }
}

/// The product as one hit of its pair.
fn label<'a>(pcr: &'a Pcr, product: &Product<'a>) -> Label<'a> {
    let distance = product.forward.hit.distance + product.reverse.hit.distance;
    Label {
        file: product.file_name,
        kind: product.kind,
        record: product.record_id.into(),
        name: &pcr.pairs()[product.pair].name,
        hit: Hit { start: product.start(), end: product.end(), distance, ..product.forward.hit },
    }
}

fn primers<'a>(product: &Product<'a>) -> [(&'static str, &'a Binding); 2] {
    [("forward", product.forward), ("reverse", product.reverse)]
}

fn for_people(out: &mut String, pcr: &Pcr, label: &Label<'_>, product: &Product<'_>, look: Look) {
    let place = |hit: &Hit| human::place(&label.record, hit.start..hit.end);
    look.paint(out, FILE, &escape(label.file));
    out.push_str("  ");
    look.paint(out, BOLD, &place(&label.hit));
    let size = counted(product.size(), "base", "bases");
    let _ = writeln!(out, "  {}  {size}  {}", label.hit.strand, escape(label.name));
    for (role, Binding { hit, alignment }) in primers(product) {
        let _ = writeln!(out, "  {role}  {}  {}  distance {}", place(hit), hit.strand, hit.distance);
        let pattern = pcr.searcher().pattern(product.kind, hit.pattern, hit.strand);
        let text = product.letters.slice(hit.start - product.start()..hit.end - product.start());
        human::draw(out, &Rows::new(pattern, text, &alignment.clone().moved_to(0), 0), hit.strand, look);
    }
    out.push('\n');
}

fn object(out: &mut String, label: &Label<'_>, product: &Product<'_>) {
    json::open(out, "product", "pair", label);
    json::number(out, r#","size":"#, product.size());
    for (role, Binding { hit, alignment }) in primers(product) {
        out.extend([",\"", role, "\":"]);
        json::number(out, r#"{"start":"#, hit.start);
        json::number(out, r#","end":"#, hit.end);
        json::score(out, hit.distance, alignment);
        out.push('}');
    }
    out.push_str("}\n");
}

fn row(out: &mut String, table: Table, label: &Label<'_>, product: &Product<'_>) {
    table.place_cells(out, label);
    out.push(table.separator());
    push_number(out, product.size());
    for (_, Binding { hit, alignment }) in primers(product) {
        for number in [hit.start, hit.end, hit.distance] {
            out.push(table.separator());
            push_number(out, number);
        }
        out.push(table.separator());
        push_cigar(out, alignment);
    }
    out.push('\n');
}

fn fasta(out: &mut String, label: &Label<'_>, product: &Product<'_>) {
    let Hit { start, end, strand, .. } = label.hit;
    let _ = write!(out, ">{}:{}-{end}({strand}) {}", escape(&label.record), start + 1, escape(label.name));
    for (index, base) in product.sequence().chars().enumerate() {
        if index % FASTA_WIDTH == 0 {
            out.push('\n');
        }
        // Between the primers, a line of text can have anything, even a `>`.
        out.push(if nucleotides::is_sequence_letter(base) { base } else { 'N' });
    }
    out.push('\n');
}
