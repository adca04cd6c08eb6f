//! The pages of the Hits view that sum the hits up: by pattern, as products of primer pairs, and by their text.
//!
//! Each is a [`Listing`], so an app draws all three with one table. They count every hit, whatever the filter.

mod choice;
mod listing;
mod panel;
mod products;
mod spelling;
mod variants;

use std::ops::RangeInclusive;
use std::sync::{Arc, Weak};

use proxima_engine::assay::pcr;

pub(crate) use choice::Choice;
pub use listing::{ListColumn, Listing};
pub(crate) use panel::Panel;
pub use products::{ProductCell, ProductTrack};

use crate::findings::Findings;
use crate::job::{Derived, Watch};
use crate::table::Filter;
use crate::{Message, View, Workbench};
use listing::{List, Pending, Target};
use panel::PatternList;
use products::{ProductList, Products};
use variants::{VariantList, Variants};

/// A page of the Hits view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum HitsPage {
    /// The hits one by one.
    #[default]
    Hits,
    /// Each pattern with its hits by distance.
    Patterns,
    /// What the patterns would amplify as primer pairs.
    Products,
    /// The hits grouped by the text that matched.
    Variants,
}

impl HitsPage {
    const ALL: [Self; 4] = [Self::Hits, Self::Patterns, Self::Products, Self::Variants];

    /// The page's name.
    pub fn label(self) -> &'static str {
        ["Each hit", "Patterns", "Products", "Variants"][self as usize]
    }

    /// What it shows, in a few words.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Hits => "The hits one by one, with their alignments",
            Self::Patterns => "Each pattern with its hits by distance",
            Self::Products => "What the primer pairs would amplify",
            Self::Variants => "The hits grouped by the text that matched",
        }
    }

    fn applies_to(self, findings: &Findings) -> bool {
        match self {
            Self::Hits => true,
            Self::Patterns => findings.searcher.query().patterns.len() > 1,
            Self::Products => findings.panel.is_paired(),
            Self::Variants => variants::may_differ(findings),
        }
    }
}

/// Which page is shown, and what has been worked out for the pages of one search.
pub(crate) struct Pages {
    shown: HitsPage,
    /// The least and the most bases in a product.
    pub sizes: RangeInclusive<usize>,
    /// The search that the rest belongs to.
    findings: Weak<Findings>,
    /// The selected row of each page.
    rows: [usize; HitsPage::ALL.len()],
    products: Derived<(), Products>,
    variants: Derived<(), Variants>,
}

impl Default for Pages {
    fn default() -> Self {
        Self::new(HitsPage::Hits, pcr::USUAL_SIZES, Weak::new())
    }
}

impl Pages {
    fn new(shown: HitsPage, sizes: RangeInclusive<usize>, findings: Weak<Findings>) -> Self {
        let (rows, products, variants) = Default::default();
        Self { shown, sizes, findings, rows, products, variants }
    }

    /// Returns to the hits themselves.
    pub(crate) fn close(&mut self) {
        self.shown = HitsPage::Hits;
    }

    /// What is running, if anything is.
    pub(crate) fn activity(&self) -> Option<&'static str> {
        let pairing = self.products.is_busy().then_some("Pairing the primers' hits");
        pairing.or(self.variants.is_busy().then_some("Grouping the hits"))
    }

    /// Leaves a page that is not ready, which stops its work.
    pub(crate) fn cancel(&mut self) {
        if self.activity().is_some() {
            self.close();
        }
    }
}

impl Workbench {
    fn findings(&self) -> Option<&Arc<Findings>> {
        self.results.as_ref().map(|results| &results.findings)
    }

    /// The pages that apply to the present hits. If there is only one, no choice should be offered.
    pub fn pages(&self) -> Vec<HitsPage> {
        let applies = |page: &HitsPage| self.findings().map_or(*page == HitsPage::Hits, |it| page.applies_to(it));
        HitsPage::ALL.into_iter().filter(applies).collect()
    }

    /// The page that the Hits view is on.
    pub fn page(&self) -> HitsPage {
        Some(self.pages.shown).filter(|page| self.findings().is_some_and(|it| page.applies_to(it))).unwrap_or_default()
    }

    pub(crate) fn show_page(&mut self, page: HitsPage) {
        if self.pages().contains(&page) {
            (self.view, self.pages.shown) = (View::Hits, page);
        }
    }

    /// The page after the present one, and after the last the first.
    pub fn next_page(&self) -> HitsPage {
        self.pages().into_iter().skip_while(|&page| page != self.page()).nth(1).unwrap_or_default()
    }

    pub(crate) fn is_on(&self, page: HitsPage) -> bool {
        self.view == View::Hits && self.page() == page
    }

    /// Of several patterns, those without a hit, named as far as `room` letters allow.
    pub fn patterns_without_hits(&self, room: usize) -> Option<Message> {
        panel::without_hits(self.findings()?, room)
    }

    /// The table on show, if that is one of the pages that sum the hits up.
    pub fn listing(&self) -> Option<Listing<'_>> {
        let (findings, page) = (self.findings().filter(|_| self.view == View::Hits)?, self.page());
        let list: Box<dyn List> = match page {
            HitsPage::Hits => return None,
            HitsPage::Patterns => Box::new(PatternList(findings)),
            HitsPage::Products => match self.pages.products.latest() {
                Some(Ok(products)) => Box::new(ProductList { findings, products }),
                other => Box::new(Pending::new(page, other)),
            },
            HitsPage::Variants => match self.pages.variants.latest() {
                Some(Ok(variants)) => Box::new(VariantList { findings, variants }),
                other => Box::new(Pending::new(page, other)),
            },
        };
        let selected = self.pages.rows[page as usize].min(list.count().saturating_sub(1));
        Some(Listing { list, selected, choice: &self.arrangement.filter.choice, is_whole: findings.summary.complete })
    }

    /// Starts what the page on show lacks, and stops what no page on show needs.
    pub(crate) fn refresh_pages(&mut self) {
        let findings = self.findings().cloned();
        let search = findings.as_ref().map_or_else(Weak::new, Arc::downgrade);
        if !self.pages.findings.ptr_eq(&search) {
            self.pages = Pages::new(self.pages.shown, self.pages.sizes.clone(), search);
        }
        let Some(findings) = findings else { return };
        if self.is_on(HitsPage::Products) {
            let (findings, sizes) = (Arc::clone(&findings), self.pages.sizes.clone());
            self.pages.products.want((), &self.wake, || move |watch: &Watch| Products::new(&findings, sizes, watch));
        } else {
            self.pages.products.rest();
        }
        if self.is_on(HitsPage::Variants) {
            self.pages.variants.want((), &self.wake, || move |watch: &Watch| Ok(Variants::new(&findings, watch)));
        } else {
            self.pages.variants.rest();
        }
    }

    pub(crate) fn select_row(&mut self, row: usize) {
        let Some(count) = self.listing().map(|listing| listing.count()) else { return };
        self.pages.rows[self.page() as usize] = row.min(count.saturating_sub(1));
        // The other views, and zooming, go by the selected hit.
        if let (Some(Target::Span(span)), Some(results)) =
            (self.listing().and_then(|it| it.target()), &mut self.results)
        {
            results.select_near(span.start..=span.start);
            self.viewport.reveal(span.start);
        }
    }

    /// Filters the table by the selected row, or takes that filter off again. A product is shown on the track instead.
    pub(crate) fn open_row(&mut self) {
        match self.listing().and_then(|listing| listing.target()) {
            Some(Target::Span(span)) => {
                let margin = (span.end - span.start) / 4;
                self.select_row(self.pages.rows[self.page() as usize]);
                self.viewport.show(span.start.saturating_sub(margin)..span.end + margin);
            }
            Some(Target::Hits(choice)) => {
                self.filter_by(if choice == self.arrangement.filter.choice { Choice::default() } else { choice });
                self.pages.close();
            }
            None => {}
        }
    }

    /// Replaces the filter's choice of pattern and text, and keeps its other terms.
    pub(crate) fn filter_by(&mut self, choice: Choice) {
        let filter = &mut self.arrangement.filter;
        if let Ok(changed) = choice.put_in(&filter.text).and_then(|text| Filter::parse(&text)) {
            *filter = changed;
        }
    }
}
