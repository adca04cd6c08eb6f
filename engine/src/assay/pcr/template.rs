//! The primers' hits in one record, for as long as a product can still use them.
//!
//! Hits arrive in order of start. A `+` hit waits until they have gone further than the longest product, and its
//! partners are then found by binary search. So h hits with p products take O(h(m + log h) + p log p) time, and only
//! the hits and letters within one product's length are held.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};

use rustc_hash::FxHashMap;

use super::{Binding, Pcr, Product};
use crate::Letters;
use crate::input::{Kind, Record};
use crate::letters::LetterBuf;
use crate::search::{Hit, Strand};

/// A record, and the file that it is in.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub file: usize,
    pub file_name: &'a str,
    pub record: Record<'a>,
}

/// The record that hits are arriving in.
pub(super) struct Template<'a> {
    pcr: &'a Pcr<'a>,
    file: usize,
    file_name: String,
    record: usize,
    id: String,
    kind: Kind,
    length: usize,
    /// The most bases in a product.
    max_size: usize,
    /// The `+` hits whose products have not been reported.
    openers: VecDeque<Binding>,
    /// The `-` hits of each pattern.
    closers: FxHashMap<usize, VecDeque<Binding>>,
    /// The most letters in any of those.
    longest_closer: usize,
    /// In a circular record, the `-` hits that a product could reach across the origin, in their positions there.
    past_origin: Vec<Binding>,
    /// The part of the record that `letters` copies. A search lends a record only while it reports a hit.
    held: Range<usize>,
    letters: LetterBuf,
}

impl<'a> Template<'a> {
    pub(super) fn new(pcr: &'a Pcr<'a>, Place { file, file_name, record }: Place<'_>, index: usize) -> Self {
        let length = record.letters().len();
        Self {
            pcr,
            file,
            file_name: file_name.to_owned(),
            record: index,
            id: record.id().into_owned(),
            kind: record.kind(),
            length,
            max_size: length.min(*pcr.sizes.end()),
            openers: VecDeque::new(),
            closers: FxHashMap::default(),
            longest_closer: 0,
            past_origin: Vec::new(),
            held: 0..0,
            letters: LetterBuf::default(),
        }
    }

    pub(super) fn is_of(&self, file: usize, record: usize) -> bool {
        (self.file, self.record) == (file, record)
    }

    /// Takes the next hit, after reporting the products that neither it nor a later one can be part of.
    pub(super) fn add(&mut self, binding: Binding, record: Letters<'_>, report: &mut Report<'_>) -> ControlFlow<()> {
        let hit = binding.hit;
        self.report_before(hit.start.saturating_sub(self.max_size), report)?;
        if hit.strand == Strand::Forward {
            self.openers.push_back(binding);
            self.hold_letters(record, hit.start);
            return ControlFlow::Continue(());
        }
        if self.is_circular() && hit.end < self.max_size {
            self.past_origin.push(one_turn_on(&binding, self.length));
        }
        self.add_closer(binding);
        ControlFlow::Continue(())
    }

    /// Reports the products that are left once the record has no more hits.
    pub(super) fn finish(mut self, report: &mut Report<'_>) -> ControlFlow<()> {
        std::mem::take(&mut self.past_origin).into_iter().for_each(|binding| self.add_closer(binding));
        self.report_before(usize::MAX, report)
    }

    fn is_circular(&self) -> bool {
        self.pcr.searcher.query().circular
    }

    /// Where the earliest product still to come can start, when hits have arrived up to `position`.
    fn earliest_start(&self, position: usize) -> usize {
        self.openers.front().map_or(position, |opener| opener.hit.start)
    }

    fn add_closer(&mut self, binding: Binding) {
        let (hit, earliest) = (binding.hit, self.earliest_start(binding.hit.start));
        self.longest_closer = self.longest_closer.max(hit.end - hit.start);
        let closers = self.closers.entry(hit.pattern).or_default();
        closers.drain(..closers.partition_point(|closer| closer.hit.start < earliest));
        closers.push_back(binding);
    }

    /// Makes sure of the letters of any product from `start`.
    fn hold_letters(&mut self, record: Letters<'_>, start: usize) {
        let limit = if self.is_circular() { usize::MAX } else { self.length };
        if limit.min(start + self.max_size) <= self.held.end {
            return;
        }
        // Twice as far as is needed, so that each letter is copied only a few times.
        self.held = self.earliest_start(start)..limit.min(start + 2 * self.max_size);
        self.letters = match self.held.end <= self.length {
            true => record.slice(self.held.clone()).into(),
            false => self.held.clone().map(|position| record.at(position % self.length)).collect(),
        };
    }

    /// Reports the products that start before `position`.
    fn report_before(&mut self, position: usize, report: &mut Report<'_>) -> ControlFlow<()> {
        while let Some(start) = self.openers.front().map(|opener| opener.hit.start).filter(|&start| start < position) {
            let count = self.openers.iter().take_while(|opener| opener.hit.start == start).count();
            let mut products = Vec::from_iter(self.openers.range(..count).flat_map(|opener| self.products(opener)));
            products.sort_by_key(|product| (product.end(), product.pair, product.strand()));
            products.iter().try_for_each(&mut *report)?;
            self.openers.drain(..count);
        }
        ControlFlow::Continue(())
    }

    /// The products that start with a `+` hit.
    fn products<'t>(&'t self, opener: &'t Binding) -> impl Iterator<Item = Product<'t>> {
        self.pcr.partners[opener.hit.pattern].iter().flat_map(move |partner| {
            self.closing(opener.hit, partner.pattern).map(move |closer| {
                let (forward, reverse) = match partner.strand {
                    Strand::Forward => (opener, closer),
                    Strand::Reverse => (closer, opener),
                };
                let span = opener.hit.start - self.held.start..closer.hit.end - self.held.start;
                Product {
                    file: self.file,
                    file_name: &self.file_name,
                    record_id: &self.id,
                    pair: partner.pair,
                    forward,
                    reverse,
                    kind: self.kind,
                    letters: self.letters.letters().slice(span),
                }
            })
        })
    }

    /// The `-` hits of a pattern that make a product with `opener`.
    fn closing(&self, opener: Hit, pattern: usize) -> impl Iterator<Item = &Binding> {
        let first_end = opener.end.max(opener.start.saturating_add(*self.pcr.sizes.start()));
        let last_end = opener.start + self.max_size;
        let first_start = opener.start.max(first_end.saturating_sub(self.longest_closer));
        let closers = self.closers.get(&pattern).into_iter();
        closers
            .flat_map(move |closers| closers.range(closers.partition_point(|closer| closer.hit.start < first_start)..))
            .take_while(move |closer| closer.hit.start <= last_end)
            .filter(move |closer| (first_end..=last_end).contains(&closer.hit.end))
    }
}

/// Takes a product, and breaks if it wants no more.
pub(super) type Report<'a> = dyn FnMut(&Product<'_>) -> ControlFlow<()> + 'a;

/// The same binding in a circular record of `length` letters, counted after going round once.
fn one_turn_on(Binding { hit, alignment }: &Binding, length: usize) -> Binding {
    let hit = Hit { start: hit.start + length, end: hit.end + length, ..*hit };
    Binding { hit, alignment: alignment.clone().moved_to(hit.start) }
}
