//! The Products page: the search's hits, joined by the engine's [`Pcr`] as `proxima pcr` joins them.

use std::ops::{ControlFlow, Range, RangeInclusive};
use std::sync::Arc;

use proxima_engine::assay::pcr::{self, Pair, Pcr, Product, ProductSink, Summary};
use proxima_engine::report::{self, ProductFormat, ProductWriter, counted, grouped};
use proxima_engine::search::{Engine, Strand, Strands};

use super::HitsPage;
use super::listing::{List, ListColumn, Target};
use crate::export::Content;
use crate::findings::Findings;
use crate::job::{Derived, Outcome, Watch};
use crate::words::number;
use crate::{Message, Viewport, Workbench};

/// The table holds no more. Short primers can have far more products than hits.
const MOST_PRODUCTS: usize = 5_000_000;
/// The note names no more pairs.
const MOST_FAILURES: usize = 3;
/// A cell of the track in which more products start shows no size.
const MOST_COMPARED: usize = 16;

/// A product as the table needs it.
#[derive(Clone, Copy)]
struct Amplicon {
    /// On the corpus's axis.
    position: u64,
    size: u32,
    pair: u32,
    /// Those of the forward and the reverse primer.
    distances: [u32; 2],
    strand: Strand,
}

impl Amplicon {
    /// Its positions up to the end of its record, and those past the origin of a circular one.
    fn pieces(self, findings: &Findings) -> [Range<u64>; 2] {
        let (start, end) = (self.position, self.position + u64::from(self.size));
        let place = findings.searcher.query().circular.then(|| findings.corpus.place(start)).flatten();
        let Some(place) = place else { return [start..end, 0..0] };
        let origin = start - place.offset as u64;
        let last = end.min(origin + place.record.letters().len() as u64);
        [start..last, origin..origin + (end - last)]
    }
}

/// Pairs the primers, unless their hits lack some that `proxima pcr` would use.
fn paired(findings: &Findings, sizes: RangeInclusive<usize>) -> Outcome<Pcr<'_>> {
    let query = findings.searcher.query();
    let proper = pcr::searcher(query.clone().with_engine(Engine::Classical)).map_err(|error| error.to_string())?;
    if matches!(query.strands, Strands::Forward | Strands::Reverse) {
        Err("A product has a primer on each strand. Search both strands to see the products.".to_owned())
    } else if proper.query().iupac && !query.iupac {
        Err("A primer has ambiguity codes. Turn IUPAC codes on to see the products.".to_owned())
    } else {
        Pcr::new(&findings.searcher, sizes).map_err(|error| error.to_string())
    }
}

fn amplify(findings: &Findings, pcr: &Pcr, sink: &mut dyn ProductSink, watch: &Watch) -> Summary {
    let mut amplifier = pcr.amplifier(sink);
    let entries = findings.entries.iter().take_while(|_| !watch.progress.is_cancelled());
    let _ = entries.filter_map(|entry| entry.locate(&findings.corpus)).try_for_each(|(place, hit)| {
        amplifier.add(place.file, findings.corpus.documents[place.file].name(), place.record, hit)
    });
    amplifier.finish(findings.summary.clone())
}

pub(super) struct Products {
    /// In order of position.
    rows: Vec<Amplicon>,
    /// Where their pieces start and end, each in order, so that two binary searches tell whether any covers a cell.
    starts: Vec<u64>,
    ends: Vec<u64>,
    pairs: Vec<Pair>,
    sizes: RangeInclusive<usize>,
    note: Option<Message>,
}

impl Products {
    pub(super) fn new(findings: &Findings, sizes: RangeInclusive<usize>, watch: &Watch) -> Outcome<Self> {
        let (pcr, corpus) = (paired(findings, sizes.clone())?, &findings.corpus);
        let (mut rows, mut is_cut) = (Vec::new(), false);
        let mut keep = |product: &Product| {
            is_cut = rows.len() == MOST_PRODUCTS;
            if is_cut || watch.progress.is_cancelled() {
                return ControlFlow::Break(());
            }
            rows.push(Amplicon {
                position: corpus.origin(product.file, product.forward.hit.record) + product.start() as u64,
                size: u32::try_from(product.size()).unwrap_or(u32::MAX),
                pair: product.pair as u32,
                distances: [product.forward, product.reverse].map(|primer| primer.hit.distance as u32),
                strand: product.strand(),
            });
            ControlFlow::Continue(())
        };
        let summary = amplify(findings, &pcr, &mut keep, watch);
        let pieces = rows.iter().flat_map(|row| row.pieces(findings)).filter(|piece| !piece.is_empty());
        let (mut starts, mut ends): (Vec<_>, Vec<_>) = pieces.map(|piece| (piece.start, piece.end)).unzip();
        starts.sort_unstable();
        ends.sort_unstable();
        let note = match is_cut {
            true => Some(format!("The table stops at {} products; an export has all.", grouped(MOST_PRODUCTS))),
            false => failures(pcr.pairs(), &summary).filter(|_| summary.search.complete),
        };
        Ok(Self { rows, starts, ends, pairs: pcr.pairs().to_vec(), sizes, note: note.map(Message::bad) })
    }

    /// How many products start before `position`.
    fn before(&self, position: u64) -> usize {
        self.rows.partition_point(|row| row.position < position)
    }
}

/// The pairs that have no product, and why.
fn failures(pairs: &[Pair], summary: &Summary) -> Option<String> {
    let mut failed = pairs.iter().zip(&summary.pairs).filter_map(|(pair, totals)| Some((pair, totals.failure()?)));
    let named = failed.by_ref().take(MOST_FAILURES).map(|(pair, reason)| format!("{} ({reason})", pair.name));
    let named = Some(Vec::from_iter(named).join(", ")).filter(|named| !named.is_empty())?;
    Some(match failed.count() {
        0 => format!("No product from {named}"),
        more => format!("No product from {named} and {}", counted(more, "more pair", "more pairs")),
    })
}

pub(super) struct ProductList<'a> {
    pub findings: &'a Findings,
    pub products: &'a Products,
}

impl List for ProductList<'_> {
    fn heading(&self) -> (String, String) {
        let (least, most) = (grouped(*self.products.sizes.start()), grouped(*self.products.sizes.end()));
        let remark = format!("sizes {least} to {most}, judged by letters alone");
        (counted(self.count(), "product", "products"), remark)
    }

    fn note(&self) -> Option<Message> {
        self.products.note.clone()
    }

    fn count(&self) -> usize {
        self.products.rows.len()
    }

    fn columns(&self) -> Vec<ListColumn> {
        let (text, number) = (ListColumn::text, ListColumn::number);
        vec![
            text("record"),
            number("positions"),
            text("±"),
            number("size"),
            number("d fwd"),
            number("d rev"),
            text("pair"),
        ]
    }

    fn row(&self, row: usize) -> Option<Vec<String>> {
        let (product, corpus) = (self.products.rows[row], &self.findings.corpus);
        let place = corpus.place(product.position)?;
        let location = report::location(place.record, place.offset..place.offset + product.size as usize);
        let (record, positions) = location.rsplit_once(':')?;
        Some(vec![
            corpus.prefix(place.file) + record,
            positions.to_owned(),
            product.strand.to_string(),
            grouped(product.size),
            grouped(product.distances[0]),
            grouped(product.distances[1]),
            self.products.pairs[product.pair as usize].name.clone(),
        ])
    }

    fn target(&self, row: usize) -> Option<Target> {
        let [span, _] = self.products.rows[row].pieces(self.findings);
        Some(Target::Span(span))
    }
}

/// What the products have in one cell of the track.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProductCell {
    /// The positions that the cell stands for.
    pub positions: Range<u64>,
    /// Whether a product covers any of them.
    pub is_covered: bool,
    /// Whether one starts here.
    pub opens: bool,
    /// Whether the selected product covers any.
    pub is_selected: bool,
    /// The size of the selected product in its first cell, or else of those that start here if they all have one size.
    pub size: Option<usize>,
}

/// The products, on the axis of the hits' track. There is at least one.
pub struct ProductTrack<'a> {
    list: ProductList<'a>,
    selected: usize,
    /// The visible part.
    pub viewport: Viewport,
}

impl ProductTrack<'_> {
    /// One for each of the viewport's [`cells`](Viewport::cells).
    pub fn cells(&self, count: usize) -> Vec<ProductCell> {
        let products = self.list.products;
        let selected = products.rows[self.selected];
        let pieces = selected.pieces(self.list.findings);
        let first_seen = selected.position.max(self.viewport.range().start);
        let cell = |positions: Range<u64>| {
            let begun = products.starts.partition_point(|&start| start < positions.end);
            let is_covered = begun > products.ends.partition_point(|&end| end <= positions.start);
            let is_selected = pieces.iter().any(|it| it.start.max(positions.start) < it.end.min(positions.end));
            let here = &products.rows[products.before(positions.start)..products.before(positions.end)];
            let is_common = |size: &u32| here.len() <= MOST_COMPARED && here.iter().all(|other| other.size == *size);
            let size = match is_selected && positions.contains(&first_seen) {
                true => Some(selected.size),
                false => here.first().map(|first| first.size).filter(is_common),
            };
            ProductCell {
                positions,
                is_covered,
                opens: !here.is_empty(),
                is_selected,
                size: size.map(|it| it as usize),
            }
        };
        self.viewport.cells(count).map(cell).collect()
    }
}

impl Workbench {
    fn shown_products(&self) -> Option<&Products> {
        self.pages.products.value().filter(|products| self.is_on(HitsPage::Products) && !products.rows.is_empty())
    }

    /// The products to draw under the track, if their page is on show.
    pub fn product_track(&self) -> Option<ProductTrack<'_>> {
        let list = ProductList { findings: self.findings()?, products: self.shown_products()? };
        Some(ProductTrack { list, selected: self.listing()?.selected(), viewport: self.viewport })
    }

    /// Selects the product that lies nearest to a position of the track, of the two that start on each side of it.
    pub(crate) fn select_product_near(&mut self, position: u64) {
        let Some(products) = self.shown_products() else { return };
        let next = products.before(position.saturating_add(1));
        let gap = |&row: &usize| {
            let Amplicon { position: start, size, .. } = products.rows[row];
            position.abs_diff(position.clamp(start, start + u64::from(size)))
        };
        let nearest = (next.saturating_sub(1)..products.rows.len().min(next + 1)).min_by_key(gap);
        self.select_row(nearest.unwrap_or(0));
    }

    /// Takes `LEAST-MOST`, or the most alone. Nothing at all stands for the usual limits.
    pub(crate) fn enter_sizes(&mut self, text: &str) -> Outcome<()> {
        let text = text.trim();
        let size = |size: &str| {
            let size = number(size).map(|size| usize::try_from(size).unwrap_or(usize::MAX));
            size.ok_or_else(|| format!("sizes are two whole numbers, as in 100-1500, not '{text}'"))
        };
        let sizes = match text.split_once(['-', '–', ':']) {
            Some((least, most)) => size(least)?..=size(most)?,
            None if text.is_empty() => pcr::USUAL_SIZES,
            None => 0..=size(text)?,
        };
        if sizes.is_empty() {
            return Err("the least size is above the greatest".to_owned());
        }
        (self.pages.sizes, self.pages.products) = (sizes, Derived::default());
        Ok(())
    }

    pub(crate) fn products_content(&self, format: ProductFormat) -> Outcome<Content> {
        let findings = self.findings().filter(|_| self.searching.is_none()).ok_or("there is no finished search yet")?;
        let (findings, sizes) = (Arc::clone(findings), self.pages.sizes.clone());
        Ok(Box::new(move |out, watch| {
            let pcr = paired(&findings, sizes)?;
            let mut writer = ProductWriter::new(out, format, &pcr);
            let summary = amplify(&findings, &pcr, &mut writer, watch);
            let notes: String = writer.notes().iter().map(|note| format!(" ({note})")).collect();
            writer.finish(&summary).map_err(|error| error.to_string())?;
            let part = if findings.summary.complete { "" } else { " of an unfinished search" };
            Ok(format!("{}{part}{notes}", counted(summary.products, "product", "products")))
        }))
    }
}
