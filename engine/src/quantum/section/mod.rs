//! The oracle for many records and many patterns at once, which the scout and the sampler search.
//!
//! The paper has one pattern and one text. Here O_T takes a record as well as a position, and O_P a pattern. The
//! lengths of both are given, as an index would give them. A reverse complement is read through its pattern's O_P.

mod grams;
mod listing;

use std::cell::OnceCell;
use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use fixedbitset::FixedBitSet;
pub(crate) use grams::{Anchor, Grams};
pub(crate) use listing::{Grid, OverBudget};

use super::{Cost, Device, GroverSearch, Stage};
use crate::progression::Series;
use crate::{Letters, Metric};

/// A predicate on a record, a position in it and some letters there.
pub(crate) type SampleTest<'a> = dyn Fn((usize, usize), &[char]) -> bool + Sync + 'a;

/// The letters of some consecutive records and of the patterns, as the engines compare them. Only the device calls it.
pub(crate) trait Section {
    fn pattern(&self, pattern: usize) -> Letters<'_>;

    /// Replaces `letters` by those of a record in `range`, which goes round a circular record.
    fn text(&self, record: usize, range: Range<usize>, letters: &mut Vec<char>);

    /// Whether `holds` for each index of a grid, given its record and position and the `q` letters there.
    fn test_samples(&self, grid: &Grid, q: usize, holds: &SampleTest<'_>) -> Vec<bool>;

    /// Gives `visit` every occurrence, as a pattern, a record and a series, until it breaks.
    fn occurrences(&self, visit: &mut dyn FnMut(usize, usize, Series) -> ControlFlow<()>);

    /// The occurrences at some starts of one record, each with its pattern.
    fn occurrences_at(&self, record: usize, starts: Range<usize>) -> Vec<(usize, Series)>;
}

/// What is known of one pattern on one strand without a query.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PatternShape {
    pub m: usize,
    /// At most m.
    pub k: usize,
    /// The earlier pattern of which this is the reverse complement, if there is one.
    pub mirrors: Option<usize>,
}

impl PatternShape {
    /// The longest that k + 1 disjoint pieces of the pattern can be.
    pub(crate) fn longest_piece(self) -> usize {
        self.m / (self.k + 1)
    }
}

/// What is known of a section without a query.
#[derive(Debug)]
pub(crate) struct Layout<'a> {
    pub patterns: &'a [PatternShape],
    pub metric: Metric,
    pub circular: bool,
    /// How many letters come before each record, and then the number of all.
    offsets: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(
        patterns: &'a [PatternShape],
        metric: Metric,
        circular: bool,
        lengths: impl Iterator<Item = usize>,
    ) -> Self {
        let mut offsets = vec![0];
        lengths.for_each(|length| offsets.push(offsets[offsets.len() - 1] + length));
        Self { patterns, metric, circular, offsets }
    }

    pub(crate) fn records(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The letters of all the records.
    pub(crate) fn letters(&self) -> usize {
        self.offsets[self.records()]
    }

    pub(crate) fn length(&self, record: usize) -> usize {
        self.offsets[record + 1] - self.offsets[record]
    }

    /// How far an occurrence can move a letter of the pattern.
    pub(crate) fn slack(&self, pattern: usize) -> usize {
        self.metric.slack(self.patterns[pattern].k)
    }

    /// The length of the longest occurrence.
    pub(crate) fn reach(&self, pattern: usize) -> usize {
        self.patterns[pattern].m + self.slack(pattern)
    }

    /// The number of positions of a record at which a pattern could start.
    pub(crate) fn starts(&self, pattern: usize, record: usize) -> usize {
        let (PatternShape { m, k, .. }, n) = (self.patterns[pattern], self.length(record));
        if self.circular && n > 0 { n } else { self.metric.starts(m, n, k) }
    }

    /// The length of a record, unrolled as far as an occurrence of `reach` letters can go if it is circular.
    pub(crate) fn unrolled(&self, record: usize, reach: usize) -> usize {
        let n = self.length(record);
        if self.circular && n > 0 { n + reach - 1 } else { n }
    }
}

/// The letters of the patterns that earlier sections have paid for.
#[derive(Debug, Default)]
pub(crate) struct KnownPatterns(Vec<FixedBitSet>);

/// Runs `algorithm` on an oracle for a section, and gives its result with its queries, and the size of its first
/// search. That is for showing afterwards: the algorithm never learns how many indices are marked.
///
/// `stream` names the random stream, and the chance that any search misses is at most `error`.
pub(crate) fn simulate_section<'a, R>(
    section: &'a dyn Section,
    layout: &'a Layout<'a>,
    known_patterns: &'a mut KnownPatterns,
    (stream, error): ([u64; 4], f64),
    algorithm: impl FnOnce(SectionOracle<'a>) -> R,
) -> (R, Cost, Option<GroverSearch>) {
    known_patterns.0.resize(layout.patterns.len(), FixedBitSet::new());
    let known_text = FixedBitSet::with_capacity(layout.letters());
    let mut device = Device::new(stream, error).for_few_searches();
    device.enter(Stage::Scout);
    let first = Rc::new(OnceCell::new());
    let (result, cost) = device.metered(|device| {
        let first_search = Rc::clone(&first);
        algorithm(SectionOracle {
            device,
            section,
            layout,
            known_patterns,
            known_text,
            pattern_queries: 0,
            first_search,
        })
    });
    (result, cost, first.get().copied())
}

/// Records and patterns that can be read and searched, for queries.
pub(crate) struct SectionOracle<'a> {
    device: Device,
    section: &'a dyn Section,
    layout: &'a Layout<'a>,
    known_patterns: &'a mut KnownPatterns,
    known_text: FixedBitSet,
    pattern_queries: u64,
    first_search: Rc<OnceCell<GroverSearch>>,
}

impl<'a> SectionOracle<'a> {
    pub(crate) fn layout(&self) -> &'a Layout<'a> {
        self.layout
    }

    /// The uses of O_T so far. Unlike those of O_P, they do not depend on the sections before.
    pub(crate) fn text_queries(&self) -> u64 {
        self.device.cost().total() - self.pattern_queries
    }

    /// Some letters of a pattern, for one query each unless they have been read before, on either strand.
    pub(crate) fn read_pattern(&mut self, pattern: usize, range: Range<usize>) -> Letters<'a> {
        let PatternShape { m, mirrors, .. } = self.layout.patterns[pattern];
        let (known, positions) = match mirrors {
            Some(forward) => (&mut self.known_patterns.0[forward], m - range.end..m - range.start),
            None => (&mut self.known_patterns.0[pattern], range.clone()),
        };
        known.grow(m);
        let queries = learn(known, positions);
        self.pattern_queries += queries;
        self.device.charge(queries);
        self.section.pattern(pattern).slice(range)
    }

    /// Whether every letter of a pattern has been paid for.
    pub(crate) fn has_read_pattern(&self, pattern: usize) -> bool {
        let PatternShape { m, mirrors, .. } = self.layout.patterns[pattern];
        self.known_patterns.0[mirrors.unwrap_or(pattern)].count_ones(..) == m
    }

    /// The places in pieces that have the q letters at a position of a record. Those are read no further than the first
    /// that fits no piece.
    pub(crate) fn read_sample(&mut self, grams: &Grams, record: usize, position: usize) -> Vec<Anchor> {
        let mut gram = Vec::with_capacity(grams.q());
        self.section.text(record, position..position + grams.q(), &mut gram);
        self.pay_for_text(record, position..position + grams.q().min(grams.fitting(&gram) + 1));
        grams.anchors(&gram).collect()
    }

    /// How many of `letters` a record has from `position` on. It is read no further than the first difference.
    pub(crate) fn read_agreeing(&mut self, record: usize, position: usize, letters: Letters<'_>) -> usize {
        const CHUNK: usize = 64;
        let mut text = Vec::new();
        for offset in (0..letters.len()).step_by(CHUNK) {
            let (from, expected) = (position + offset, letters.slice(offset..offset + CHUNK));
            self.section.text(record, from..from + expected.len(), &mut text);
            let same = text.iter().zip(expected.iter()).take_while(|&(&ours, theirs)| ours == theirs).count();
            self.pay_for_text(record, from..from + expected.len().min(same + 1));
            if same < expected.len() {
                return offset + same;
            }
        }
        letters.len()
    }

    /// Reads `patterns` and all the text that they could cover from `starts`, and works out their occurrences there.
    pub(crate) fn read_occurrences(
        &mut self,
        patterns: &PatternSet,
        record: usize,
        starts: Range<usize>,
    ) -> Vec<(usize, Series)> {
        self.read_patterns(patterns.iter());
        self.pay_for_text(record, starts.start..starts.end - 1 + patterns.reach);
        let mut found = self.section.occurrences_at(record, starts);
        found.retain(|&(pattern, _)| patterns.contains(pattern));
        found
    }

    /// Pays for every letter of the records and the patterns that has not been read yet.
    pub(crate) fn read_everything(&mut self) {
        self.read_patterns(0..self.layout.patterns.len());
        self.device.charge(learn(&mut self.known_text, 0..self.layout.letters()));
    }

    fn read_patterns(&mut self, patterns: impl Iterator<Item = usize>) {
        for pattern in patterns {
            self.read_pattern(pattern, 0..self.layout.patterns[pattern].m);
        }
    }

    /// `range` is cut off at the end of a linear record, and goes round a circular one.
    fn pay_for_text(&mut self, record: usize, range: Range<usize>) {
        let (offset, n) = (self.layout.offsets[record], self.layout.length(record));
        let (start, end) = match self.layout.circular && n > 0 {
            true => (range.start % n, range.start % n + range.len().min(n)),
            false => (range.start.min(n), range.end.min(n)),
        };
        let up_to_the_end = learn(&mut self.known_text, offset + start..offset + end.min(n));
        let past_the_origin = learn(&mut self.known_text, offset..offset + end.saturating_sub(n));
        self.device.charge(up_to_the_end + past_the_origin);
    }
}

/// Marks positions as known, and returns how many were not.
fn learn(known: &mut FixedBitSet, positions: Range<usize>) -> u64 {
    let new = positions.len() - known.count_ones(positions.clone());
    known.insert_range(positions);
    new as u64
}

/// Some of the patterns, which share a search.
#[derive(Debug)]
pub(crate) struct PatternSet {
    /// In increasing order.
    members: Vec<usize>,
    /// The length of the longest occurrence of any.
    reach: usize,
    /// The member that can start at the most positions.
    shortest: Option<usize>,
}

impl PatternSet {
    pub(crate) fn new(layout: &Layout<'_>, members: Vec<usize>) -> Self {
        let reach = members.iter().map(|&pattern| layout.reach(pattern)).max().unwrap_or(0);
        let shortest =
            members.iter().copied().min_by_key(|&pattern| layout.patterns[pattern].m - layout.slack(pattern));
        Self { members, reach, shortest }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + use<'_> {
        self.members.iter().copied()
    }

    /// The number of positions of a record at which some member could start.
    pub(crate) fn starts(&self, layout: &Layout<'_>, record: usize) -> usize {
        self.shortest.map_or(0, |pattern| layout.starts(pattern, record))
    }

    fn contains(&self, pattern: usize) -> bool {
        self.members.binary_search(&pattern).is_ok()
    }
}
