//! What primer pairs would amplify, judged by letters alone: no melting temperature is computed.
//!
//! A product is a `+` hit of one primer of a pair with a `-` hit of the other that starts and ends no earlier. It
//! includes both primers. The hits are those of an ordinary [`search`](crate::search), which an [`Amplifier`] joins.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use proxima_engine::Metric;
//! use proxima_engine::assay::pcr::{self, Pcr, Product};
//! use proxima_engine::input::{Document, Format, Pattern};
//! use proxima_engine::search::{Job, Progress, Query};
//!
//! let mut query = Query::default().with_metric(Metric::Mismatch);
//! query.patterns = vec![Pattern::new("toy_F", "GATTACA"), Pattern::new("toy_R", "CCGRTT")];
//! let searcher = pcr::searcher(query)?;
//! let pcr = Pcr::new(&searcher, pcr::USUAL_SIZES)?;
//! let genome = Document::from_bytes("toy.fa", ">chr1\nTTGATTACAGGGAACCGGTT\n", Format::Auto)?;
//!
//! let mut products = Vec::new();
//! let mut sink = |product: &Product| {
//!     products.push((product.start(), product.sequence()));
//!     ControlFlow::Continue(())
//! };
//! let (mut amplifier, progress) = (pcr.amplifier(&mut sink), Progress::default());
//! let mut search = searcher.start(Job::Report(&mut amplifier), &progress);
//! search.scan(&genome);
//! let searched = search.finish();
//! assert_eq!(amplifier.finish(searched).products, 1);
//! assert_eq!(products, [(2, "GATTACAGGGAACCGG".to_owned())]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod amplifier;
mod error;
mod pairs;
mod product;
mod template;

use std::ops::RangeInclusive;

pub use amplifier::Amplifier;
pub use error::Error;
pub use pairs::Pair;
pub use product::{Binding, PairSummary, Product, ProductSink, Summary};

use crate::input::Pattern;
use crate::nucleotides;
use crate::search::{Engine, Query, Searcher, Strand, Strands};

/// The sizes of product that an ordinary polymerase makes.
pub const USUAL_SIZES: RangeInclusive<usize> = 0..=4000;

/// The search for a query's patterns as primers: on both strands, and with ambiguity codes matching their bases. The
/// query's other options hold as they are.
pub fn searcher(mut query: Query) -> Result<Searcher, Error> {
    let degenerate = query.patterns.iter().filter(|it| is_primer(it)).find_map(|it| Some((it, first_code(it)?)));
    if let (Some((primer, code)), Engine::Quantum) = (degenerate, query.engine) {
        return Err(Error::QuantumCode { primer: primer.name.clone(), code });
    }
    query.iupac = degenerate.is_some();
    Ok(Searcher::new(query.with_strands(Strands::Both))?)
}

/// A search whose patterns have been paired as primers.
#[derive(Debug)]
pub struct Pcr<'a> {
    searcher: &'a Searcher,
    pairs: Vec<Pair>,
    sizes: RangeInclusive<usize>,
    /// For each pattern, the products that its `+` hits can begin.
    partners: Vec<Vec<Partner>>,
}

/// The primer whose `-` hits end a pair's products on one strand.
#[derive(Clone, Copy, Debug)]
struct Partner {
    pattern: usize,
    pair: usize,
    strand: Strand,
}

impl<'a> Pcr<'a> {
    /// Pairs the patterns of a search, which is usually made by [`searcher`]. Only products of these `sizes` are
    /// reported.
    ///
    /// A pair is two primers in one row of a table; or names that differ only by an ending such as `_F` and `_R`; or
    /// the only two patterns. An alternative primer, such as `7_LEFT_alt1`, pairs with each primer of the other side.
    /// Every pattern must be in a pair.
    pub fn new(searcher: &'a Searcher, sizes: RangeInclusive<usize>) -> Result<Self, Error> {
        let patterns = &searcher.query().patterns;
        if sizes.is_empty() {
            return Err(Error::NoSizes { least: *sizes.start(), most: *sizes.end() });
        }
        if let Some(stray) = patterns.iter().find(|pattern| !is_primer(pattern)) {
            return Err(Error::NotAPrimer(stray.name.clone()));
        }
        let pairs = Pair::all(patterns)?;
        let mut partners = vec![Vec::new(); patterns.len()];
        for (pair, &Pair { forward, reverse, .. }) in pairs.iter().enumerate() {
            partners[forward].push(Partner { pattern: reverse, pair, strand: Strand::Forward });
            partners[reverse].push(Partner { pattern: forward, pair, strand: Strand::Reverse });
        }
        Ok(Self { searcher, pairs, sizes, partners })
    }

    /// Keeps only the products on these strands.
    #[must_use]
    pub fn with_strands(mut self, strands: Strands) -> Self {
        let unwanted = match strands {
            Strands::Forward => Strand::Reverse,
            Strands::Reverse => Strand::Forward,
            Strands::Auto | Strands::Both => return self,
        };
        self.partners.iter_mut().for_each(|partners| partners.retain(|partner| partner.strand != unwanted));
        self
    }

    /// The pairs, in the order of their first primers.
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// Takes the search's hits, as they are found or afterwards, and hands their products on to `sink`.
    pub fn amplifier<'s>(&'s self, sink: &'s mut dyn ProductSink) -> Amplifier<'s> {
        Amplifier::new(self, sink)
    }

    pub(crate) fn searcher(&self) -> &'a Searcher {
        self.searcher
    }
}

fn is_primer(pattern: &Pattern) -> bool {
    nucleotides::is_nucleotide_pattern(&pattern.sequence_text(), true)
}

/// A letter that stands for several bases.
fn first_code(primer: &Pattern) -> Option<char> {
    let is_code = |&letter: &char| nucleotides::is_ambiguous(nucleotides::as_code(letter));
    nucleotides::sequence_letters(&primer.sequence_text()).find(is_code)
}
