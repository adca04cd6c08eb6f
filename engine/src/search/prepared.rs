//! The patterns as they are searched for in one kind of record: each pattern once for each of its strands.

use std::borrow::Cow;
use std::ops::Index;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use super::view::{RecordForm, folded};
use super::{Query, Strand, Strands};
use crate::Letters;
use crate::alignment::Relation;
use crate::classical::{Filter, Needle};
use crate::input::{Kind, Pattern};
use crate::letters::LetterBuf;
use crate::nucleotides::{self, is_nucleotide_pattern, sequence_letters};
use crate::pipeline::{Briefing, Settings, Tiling};
use crate::quantum::PatternShape;
use crate::simulation::Simulation;
use crate::sorted::count_below;

/// From this many patterns on, memory is saved at some cost in time.
const CROWD: usize = if cfg!(test) { 8 } else { 4096 };

/// One pattern on one strand. There may be millions.
pub(super) struct OrientedPattern {
    pub pattern: usize,
    pub strand: Strand,
    /// The threshold, at most m. No start is further away than that.
    pub k: usize,
}

/// The quantum engine's analyses of a pattern.
#[derive(Default)]
struct Simulations {
    unread: OnceLock<Box<Simulation>>,
    /// For the windows that run after the scout has read the pattern.
    after_reading: OnceLock<Box<Simulation>>,
}

/// A query's oriented patterns. Throughout the search, `oriented` is an index into these.
pub(super) struct PreparedPatterns {
    /// Sorted by pattern and strand.
    list: Vec<OrientedPattern>,
    /// One for each oriented pattern.
    pub needles: Vec<Needle>,
    /// If case is folded, their letters before that.
    unfolded: Vec<LetterBuf>,
    pub form: RecordForm,
    /// The length of the longest possible hit.
    pub reach: usize,
    /// For the quantum engine. Each oriented pattern has its own k and stream.
    settings: Settings,
    simulations: OnceLock<Vec<Simulations>>,
    filter: OnceLock<Filter>,
    shapes: OnceLock<Vec<PatternShape>>,
}

impl PreparedPatterns {
    pub(super) fn new(query: &Query, kind: Kind) -> Self {
        let fold = query.ignore_case && kind == Kind::Text;
        let form = RecordForm { fold, circular: query.circular, region: query.region };
        let (mut list, mut needles) =
            (Vec::with_capacity(query.patterns.len()), Vec::with_capacity(query.patterns.len()));
        let mut unfolded = Vec::new();
        for (pattern, given) in query.patterns.iter().enumerate() {
            let text = text_for(given, kind);
            let forward = spell(&text, kind, query.iupac);
            let relation = if query.iupac { iupac_relation(&text, &forward, kind) } else { Relation::Equal };
            // White space alone is a pattern in text, and nothing in a sequence.
            for &strand in strands(query, kind, &text).iter().filter(|_| !forward.letters().is_empty()) {
                let spelling = match strand {
                    Strand::Forward => forward.clone(),
                    Strand::Reverse => reverse_complement(forward.letters()),
                };
                let m = spelling.letters().len();
                let letters = match fold {
                    true => folded(unfolded.push_mut(spelling).letters()),
                    false => spelling,
                };
                let exact = query.exact.map_or(0..0, |part| part.within(m));
                let exact = if strand == Strand::Reverse { m - exact.end..m - exact.start } else { exact };
                let needle = Needle::new(letters, query.metric, relation).with_exact_part(exact);
                needles.push(if query.patterns.len() >= CROWD { needle.in_a_crowd() } else { needle });
                list.push(OrientedPattern { pattern, strand, k: query.k_for(m).min(m) });
            }
        }
        // The files of one search can be of both kinds, and each kind analyses the patterns for itself.
        let error = query.error / (2.0 * list.len() as f64);
        let Query { metric, verifier, seed, .. } = *query;
        let settings = Settings { k: 0, metric, verifier, seed, stream: 0, error };
        let reach = list.iter().zip(&needles).map(|(oriented, needle)| needle.reach(oriented.k)).max().unwrap_or(0);
        let (simulations, filter, shapes) = Default::default();
        Self { list, needles, unfolded, form, reach, settings, simulations, filter, shapes }
    }

    /// The number of oriented patterns.
    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn find(&self, pattern: usize, strand: Strand) -> Option<usize> {
        let place = |pattern: usize, strand: Strand| pattern.saturating_mul(2) | strand as usize;
        let key = |oriented: &OrientedPattern| place(oriented.pattern, oriented.strand);
        let index = count_below(&self.list, key(self.list.last()?) + 1, place(pattern, strand), key);
        (key(self.list.get(index)?) == place(pattern, strand)).then_some(index)
    }

    /// An oriented pattern's letters before their case was folded.
    pub(super) fn spelling(&self, oriented: usize) -> Letters<'_> {
        self.unfolded.get(oriented).map_or(self.needles[oriented].letters(), LetterBuf::letters)
    }

    /// The letters of the patterns, each counted once.
    pub(super) fn pattern_letters(&self) -> u64 {
        let is_first = |&oriented: &usize| oriented == 0 || self[oriented - 1].pattern != self[oriented].pattern;
        (0..self.len()).filter(is_first).map(|oriented| self.needles[oriented].len() as u64).sum()
    }

    pub(super) fn filter(&self) -> &Filter {
        self.filter
            .get_or_init(|| Filter::new(&self.needles, &Vec::from_iter(self.list.iter().map(|oriented| oriented.k))))
    }

    /// The windows of an oriented pattern in a record of `n` letters. A circular one is unrolled as far as a hit can
    /// reach.
    pub(super) fn tiling(&self, oriented: usize, n: usize) -> Tiling {
        let (needle, k) = (&self.needles[oriented], self.list[oriented].k);
        let searched = self.form.searched(n);
        let unrolled = if self.form.wraps(n) { n + needle.reach(k) - 1 } else { searched.len() };
        Tiling::new(needle.len(), k, needle.metric, unrolled).moved_to(searched.start)
    }

    /// What the scout is told of the oriented patterns.
    pub(super) fn shapes(&self) -> &[PatternShape] {
        let shape = |(oriented, pattern): (usize, &OrientedPattern)| {
            let mirrors = oriented.checked_sub(1).filter(|&forward| self.list[forward].pattern == pattern.pattern);
            PatternShape { m: self.needles[oriented].len(), k: pattern.k, mirrors }
        };
        self.shapes.get_or_init(|| self.list.iter().enumerate().map(shape).collect())
    }

    /// The analysed pattern that a window with this briefing starts from.
    pub(super) fn simulation(&self, oriented: usize, briefing: &Briefing) -> &Simulation {
        let OrientedPattern { pattern, strand, k } = self.list[oriented];
        let simulations = self.simulations.get_or_init(|| self.list.iter().map(|_| Simulations::default()).collect());
        let Simulations { unread, after_reading } = &simulations[oriented];
        let settings = Settings { k, stream: 2 * pattern as u64 + strand as u64, ..self.settings };
        let letters = self.needles[oriented].letters();
        match briefing.has_pattern() {
            true => after_reading.get_or_init(|| Box::new(Simulation::of_read_pattern(letters, settings))),
            false => unread.get_or_init(|| Box::new(Simulation::new(letters, settings))),
        }
    }
}

impl Index<usize> for PreparedPatterns {
    type Output = OrientedPattern;

    fn index(&self, oriented: usize) -> &OrientedPattern {
        &self.list[oriented]
    }
}

/// A supplier's marks are no part of a pattern in sequences, but in text they are letters like any other.
pub(super) fn text_for(pattern: &Pattern, kind: Kind) -> Cow<'_, str> {
    match kind {
        Kind::Sequence => pattern.sequence_text(),
        Kind::Text => Cow::Borrowed(&pattern.text),
    }
}

fn reverse_complement(letters: Letters) -> LetterBuf {
    match letters {
        Letters::Narrow(letters) => LetterBuf::Narrow(
            letters.iter().rev().map(|&letter| nucleotides::complement(letter.into()) as u8).collect(),
        ),
        _ => letters.iter().rev().map(nucleotides::complement).collect(),
    }
}

fn iupac_relation(pattern: &str, spelling: &LetterBuf, kind: Kind) -> Relation {
    if kind == Kind::Sequence && spelling.letters().iter().all(nucleotides::is_base) {
        // Without an ambiguity code equality is the same relation, and has faster methods.
        Relation::Equal
    } else if is_nucleotide_pattern(pattern, true) {
        Relation::IupacWithInosine
    } else {
        Relation::Iupac
    }
}

/// The pattern, normalised as the reader normalises records of this kind.
fn spell(pattern: &str, kind: Kind, iupac: bool) -> LetterBuf {
    match kind {
        _ if nucleotides::is_plain_dna(pattern) => LetterBuf::Narrow(pattern.into()),
        Kind::Text => pattern.nfc().collect(),
        Kind::Sequence if is_nucleotide_pattern(pattern, iupac) => {
            sequence_letters(pattern).map(nucleotides::as_dna).collect()
        }
        Kind::Sequence => sequence_letters(pattern).collect(),
    }
}

pub(super) fn strands(query: &Query, kind: Kind, pattern: &str) -> &'static [Strand] {
    match (query.strands, kind) {
        (Strands::Reverse, _) => &[Strand::Reverse],
        (Strands::Both, _) | (Strands::Auto, Kind::Sequence) if is_nucleotide_pattern(pattern, query.iupac) => {
            &[Strand::Forward, Strand::Reverse]
        }
        _ => &[Strand::Forward],
    }
}
