//! What a PCR gives back.

use std::ops::ControlFlow;

use crate::alignment::Alignment;
use crate::input::Kind;
use crate::search::{self, Hit, Strand};
use crate::{Letters, nucleotides};

/// A primer where it binds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// Its hit. If a product reaches it across the origin, the positions go on past the record's length.
    pub hit: Hit,
    /// Its alignment, in the same positions and on the forward strand.
    pub alignment: Alignment,
}

/// A product on its way to a [`ProductSink`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Product<'a> {
    /// How many files the search had been given before this one.
    pub file: usize,
    /// The file's name.
    pub file_name: &'a str,
    /// The record's id. Its index is in either primer's hit.
    pub record_id: &'a str,
    /// An index into [`Pcr::pairs`](super::Pcr::pairs).
    pub pair: usize,
    /// The forward primer. On the reverse strand it lies at the product's end.
    pub forward: &'a Binding,
    /// The reverse primer.
    pub reverse: &'a Binding,
    pub(crate) kind: Kind,
    /// On the forward strand.
    pub(crate) letters: Letters<'a>,
}

impl Product<'_> {
    /// The strand of the forward primer.
    pub fn strand(&self) -> Strand {
        self.forward.hit.strand
    }

    /// The 0-based position of the first base on the forward strand.
    pub fn start(&self) -> usize {
        self.forward.hit.start.min(self.reverse.hit.start)
    }

    /// The position after the last.
    pub fn end(&self) -> usize {
        self.forward.hit.end.max(self.reverse.hit.end)
    }

    /// The number of bases, those under the primers included.
    pub fn size(&self) -> usize {
        self.letters.len()
    }

    /// The record's bases, read from the forward primer.
    pub fn sequence(&self) -> String {
        match self.strand() {
            Strand::Forward => self.letters.iter().collect(),
            Strand::Reverse => self.letters.iter().rev().map(nucleotides::complement).collect(),
        }
    }
}

/// Takes products in order of file, record, start, end and pair. Calls come from any thread, one at a time.
pub trait ProductSink: Send {
    /// Takes one product. Breaking ends the search.
    fn product(&mut self, product: &Product) -> ControlFlow<()>;

    /// Called when the next product may be long in coming. Breaking ends the search.
    fn flush(&mut self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<F: FnMut(&Product) -> ControlFlow<()> + Send> ProductSink for F {
    fn product(&mut self, product: &Product) -> ControlFlow<()> {
        self(product)
    }
}

/// The totals of a PCR.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The number of products.
    pub products: u64,
    /// One for each of [`Pcr::pairs`](super::Pcr::pairs).
    pub pairs: Vec<PairSummary>,
    /// The search for the primers. It is incomplete also if the sink refused a product.
    pub search: search::Summary,
}

/// The totals of one pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairSummary {
    /// The number of its products.
    pub products: u64,
    /// The hits of its forward primer, on either strand.
    pub forward_hits: u64,
    /// Those of its reverse primer.
    pub reverse_hits: u64,
}

impl PairSummary {
    /// Why the pair has no product, as a clause, or `None` if it has one.
    pub fn failure(&self) -> Option<&'static str> {
        (self.products == 0).then_some(match (self.forward_hits, self.reverse_hits) {
            (0, 0) => "neither primer binds",
            (_, 0) => "only the forward primer binds",
            (0, _) => "only the reverse primer binds",
            _ => "both primers bind, but nowhere facing each other within the limits",
        })
    }
}
