//! From the hits of a search to products, record by record.

use std::ops::ControlFlow;

use super::template::{Place, Template};
use super::{Binding, Pair, PairSummary, Pcr, Product, ProductSink, Summary};
use crate::input::Record;
use crate::search::{self, Found, Hit, Sink};

/// The [`Sink`] that joins primers' hits into products, from [`Pcr::amplifier`]. The last products are reported only
/// by [`finish`](Self::finish).
pub struct Amplifier<'a> {
    pcr: &'a Pcr<'a>,
    template: Option<Template<'a>>,
    /// For each pattern.
    hits: Vec<u64>,
    output: Output<'a>,
}

/// Counts the products that a sink is given, until it has had enough.
struct Output<'a> {
    sink: &'a mut dyn ProductSink,
    /// For each pair.
    products: Vec<u64>,
    flow: ControlFlow<()>,
}

impl Output<'_> {
    fn report(&mut self, product: &Product<'_>) -> ControlFlow<()> {
        self.flow?;
        self.products[product.pair] += 1;
        self.flow = self.sink.product(product);
        self.flow
    }
}

impl<'a> Amplifier<'a> {
    pub(super) fn new(pcr: &'a Pcr<'a>, sink: &'a mut dyn ProductSink) -> Self {
        let output = Output { sink, products: vec![0; pcr.pairs.len()], flow: ControlFlow::Continue(()) };
        Self { pcr, template: None, hits: vec![0; pcr.partners.len()], output }
    }

    /// Takes a hit that was found earlier, in a record of the file with this number and name. Breaks if the sink wants
    /// no more.
    ///
    /// # Panics
    ///
    /// It may, unless the hits are those that the PCR's searcher found in these records, in the order that it gave them.
    pub fn add(&mut self, file: usize, file_name: &str, record: Record<'_>, hit: Hit) -> ControlFlow<()> {
        let alignment = self.pcr.searcher.alignment(record, hit);
        self.bind(Place { file, file_name, record }, Binding { hit, alignment })
    }

    fn bind(&mut self, place: Place<'_>, binding: Binding) -> ControlFlow<()> {
        let hit = binding.hit;
        if self.template.as_ref().is_some_and(|template| !template.is_of(place.file, hit.record)) {
            self.finish_record()?;
        }
        self.hits[hit.pattern] += 1;
        let template = self.template.get_or_insert_with(|| Template::new(self.pcr, place, hit.record));
        template.add(binding, place.record.letters(), &mut |product| self.output.report(product))
    }

    /// Reports the last products of the search that has ended with `search`, and sums up.
    pub fn finish(mut self, mut search: search::Summary) -> Summary {
        search.complete &= self.finish_record().is_continue();
        let summarise = |(pair, &products): (&Pair, &u64)| PairSummary {
            products,
            forward_hits: self.hits[pair.forward],
            reverse_hits: self.hits[pair.reverse],
        };
        let pairs = self.pcr.pairs.iter().zip(&self.output.products).map(summarise).collect();
        Summary { products: self.output.products.iter().sum(), pairs, search }
    }

    fn finish_record(&mut self) -> ControlFlow<()> {
        match self.template.take() {
            Some(template) => template.finish(&mut |product| self.output.report(product)),
            None => ControlFlow::Continue(()),
        }
    }
}

impl Sink for Amplifier<'_> {
    fn hit(&mut self, found: &Found<'_>) -> ControlFlow<()> {
        let Found { file, file_name, record, hit, .. } = *found;
        self.bind(Place { file, file_name, record }, Binding { hit, alignment: found.alignment() })
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.output.flow?;
        self.output.flow = self.output.sink.flush();
        self.output.flow
    }
}
