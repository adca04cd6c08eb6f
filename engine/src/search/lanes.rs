//! The patterns as they are searched for in one kind of record: one lane for each pattern and strand.

use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use super::view::Lens;
use super::{Query, Strand, Strands};
use crate::alignment::{Relation, bases, complement};
use crate::classical::{Filter, Needle};
use crate::input::{Kind, are_nucleotides};
use crate::letters::LetterBuf;
use crate::pipeline::{Pipeline, Settings};

pub(super) struct Lane {
    pub pattern: usize,
    pub strand: Strand,
    /// The threshold, at most m. No start is further away than that.
    pub k: usize,
    /// The letters before their case was folded.
    pub spelling: LetterBuf,
    settings: Settings,
    pipeline: OnceLock<Box<Pipeline>>,
}

/// Sorted by pattern and strand.
pub(super) struct Lanes {
    pub lanes: Vec<Lane>,
    /// One for each lane.
    pub needles: Vec<Needle>,
    pub lens: Lens,
    /// The length of the longest possible hit.
    pub reach: usize,
    k: usize,
    filter: OnceLock<Filter>,
}

impl Lanes {
    pub(super) fn new(query: &Query, kind: Kind) -> Self {
        let lens = Lens { fold: query.ignore_case && kind == Kind::Text, circular: query.circular };
        let (mut lanes, mut needles) = (Vec::new(), Vec::new());
        for (pattern, given) in query.patterns.iter().enumerate() {
            let forward = spell(&given.text, kind, query.iupac);
            // Without an ambiguity code equality is the same relation, and has faster methods.
            let is_plain =
                kind == Kind::Sequence && forward.letters().iter().all(|letter| bases(letter).count_ones() == 1);
            let relation = if query.iupac && !is_plain { Relation::Iupac } else { Relation::Equal };
            // White space alone is a pattern in text, and nothing in a sequence.
            for &strand in strands(query, kind, &given.text).iter().filter(|_| !forward.letters().is_empty()) {
                let spelling: LetterBuf = match strand {
                    Strand::Forward => forward.clone(),
                    Strand::Reverse => forward.letters().iter().rev().map(complement).collect(),
                };
                let m = spelling.letters().len();
                let settings = Settings {
                    k: query.k.min(m),
                    metric: query.metric,
                    verifier: query.verifier,
                    seed: query.seed,
                    stream: 2 * pattern as u64 + strand as u64,
                    error: query.error,
                };
                needles.push(Needle::new(lens.view(spelling.letters(), 0..m).letters().into(), query.metric, relation));
                lanes.push(Lane { pattern, strand, k: settings.k, spelling, settings, pipeline: OnceLock::new() });
            }
        }
        // The files of one search can be of both kinds, and each kind analyses the patterns for itself.
        let shares = 2.0 * lanes.len() as f64;
        lanes.iter_mut().for_each(|lane| lane.settings.error /= shares);
        let reach = lanes.iter().zip(&needles).map(|(lane, needle)| needle.reach(lane.k)).max().unwrap_or(0);
        Self { lanes, needles, lens, reach, k: query.k, filter: OnceLock::new() }
    }

    pub(super) fn find(&self, pattern: usize, strand: Strand) -> Option<usize> {
        self.lanes.binary_search_by_key(&(pattern, strand), |lane| (lane.pattern, lane.strand)).ok()
    }

    /// The letters of the patterns, each counted once.
    pub(super) fn pattern_letters(&self) -> u64 {
        self.lanes.chunk_by(|a, b| a.pattern == b.pattern).map(|lanes| lanes[0].spelling.letters().len() as u64).sum()
    }

    pub(super) fn filter(&self) -> &Filter {
        self.filter.get_or_init(|| Filter::new(&self.needles, self.k))
    }

    pub(super) fn pipeline(&self, lane: usize) -> &Pipeline {
        let Lane { settings, pipeline, .. } = &self.lanes[lane];
        pipeline.get_or_init(|| Box::new(Pipeline::new(self.needles[lane].letters(), *settings)))
    }
}

/// The pattern, normalised as the reader normalises records of this kind.
fn spell(pattern: &str, kind: Kind, iupac: bool) -> LetterBuf {
    match kind {
        Kind::Text => pattern.nfc().collect(),
        Kind::Sequence if is_nucleotides(pattern, iupac) => {
            residues(pattern).map(|letter| if letter == 'U' { 'T' } else { letter }).collect()
        }
        Kind::Sequence => residues(pattern).collect(),
    }
}

fn residues(pattern: &str) -> impl Iterator<Item = char> {
    pattern.chars().filter(|letter| !letter.is_whitespace()).map(|letter| letter.to_ascii_uppercase())
}

/// As for a record: all IUPAC codes or gaps, or nine in ten plain bases. But most letters of a short peptide are codes
/// too, so unless codes were asked for, half must be plain bases.
pub(super) fn is_nucleotides(pattern: &str, iupac: bool) -> bool {
    let letters: Vec<u8> = residues(pattern).map(|letter| u8::try_from(letter).unwrap_or(0)).collect();
    let plain = letters.iter().filter(|letter| b"ACGTUN".contains(letter)).count();
    !letters.is_empty() && are_nucleotides(&letters) && (iupac || 2 * plain >= letters.len())
}

pub(super) fn strands(query: &Query, kind: Kind, pattern: &str) -> &'static [Strand] {
    match (query.strands, kind) {
        (Strands::Reverse, _) => &[Strand::Reverse],
        (Strands::Both, _) | (Strands::Auto, Kind::Sequence) if is_nucleotides(pattern, query.iupac) => {
            &[Strand::Forward, Strand::Reverse]
        }
        _ => &[Strand::Forward],
    }
}
