//! A checked query, with its patterns prepared.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use super::delivery::{BatchSink, Receiver};
use super::prepared::{self, PreparedPatterns};
use super::view::RecordForm;
use super::{Engine, Error, Hit, Job, Progress, Query, Search, Strand, Strands, classical, quantum};
use crate::alignment::{self, Alignment, Buffers};
use crate::classical::{Needle, RepeatAligner};
use crate::input::{Kind, Record};
use crate::nucleotides;
use crate::pillar::ranges::clip;
use crate::pipeline::Outcome;
use crate::progression::{Occurrence, Series};
use crate::{Letters, Metric};

/// Runs one query any number of times. Patterns are prepared when a kind of record is first met.
pub struct Searcher {
    query: Query,
    sequence: OnceLock<PreparedPatterns>,
    text: OnceLock<PreparedPatterns>,
}

impl Searcher {
    /// Checks the query.
    pub fn new(query: Query) -> Result<Self, Error> {
        if query.patterns.is_empty() {
            return Err(Error::NoPattern);
        }
        for (index, pattern) in query.patterns.iter().enumerate() {
            if pattern.text.is_empty() {
                return Err(Error::EmptyPattern(index + 1));
            }
            if query.strands == Strands::Reverse
                && !nucleotides::is_nucleotide_pattern(&pattern.sequence_text(), query.iupac)
            {
                return Err(Error::NoReverseStrand(pattern.name.clone()));
            }
            if let Some(part) = query.exact
                && let m = pattern.text.nfc().count()
                && !part.fits(m)
            {
                return Err(Error::ExactPartOutside { pattern: pattern.name.clone(), m, part });
            }
        }
        if query.circular && query.region.is_some() {
            return Err(Error::CircularRegion);
        }
        if query.fewest_gaps && query.all {
            return Err(Error::FewestGapsOfAll);
        }
        if query.engine == Engine::Quantum {
            quantum::admit(&query)?;
        }
        if !(query.error > 0.0 && query.error < 1.0) {
            return Err(Error::ErrorBound(query.error));
        }
        Ok(Self { query, sequence: OnceLock::new(), text: OnceLock::new() })
    }

    /// The query.
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// Begins a search, which is then given its files one by one.
    pub fn start<'a>(&'a self, job: Job<'a>, progress: &'a Progress) -> Search<'a> {
        Search::new(self, Receiver::Job(job), progress)
    }

    /// Begins a search whose sink sees every record. The query must not have `best`.
    pub(crate) fn start_on_batches<'a>(&'a self, sink: Box<dyn BatchSink + 'a>, progress: &'a Progress) -> Search<'a> {
        Search::new(self, Receiver::Batches(sink), progress)
    }

    /// The strands on which a pattern is searched for in such records.
    pub fn strands(&self, kind: Kind, pattern: usize) -> &'static [Strand] {
        let Some(pattern) = self.query.patterns.get(pattern) else { return &[] };
        prepared::strands(&self.query, kind, &prepared::text_for(pattern, kind))
    }

    /// A pattern as it is aligned with such records: normalised, and reverse-complemented for the reverse strand.
    /// Empty if that strand is not searched.
    pub fn pattern(&self, kind: Kind, pattern: usize, strand: Strand) -> Letters<'_> {
        let prepared = self.prepared(kind);
        prepared.find(pattern, strand).map_or(Letters::Narrow(&[]), |oriented| prepared.spelling(oriented))
    }

    /// The alignment of a hit of this query in `record`. Ties go to substitutions, and then to gaps furthest left.
    /// With an exact part, as with [`Query::fewest_gaps`], it has the fewest gaps that its two ends allow.
    pub fn alignment(&self, record: Record, hit: Hit) -> Alignment {
        self.align(record, hit, None, &mut Buffers::default())
    }

    /// Every start among `starts` at which a pattern is within distance k, as the classical engine finds them. An
    /// [`Explanation`](crate::pipeline::Explanation) can be checked against these.
    pub fn occurrences(&self, record: Record, pattern: usize, strand: Strand, starts: Range<usize>) -> Vec<Occurrence> {
        let (prepared, letters) = (self.prepared(record.kind()), record.letters());
        let starts = clip(starts, &prepared.form.starts(letters.len()));
        let Some(oriented) = prepared.find(pattern, strand).filter(|_| !starts.is_empty()) else { return Vec::new() };
        Series::expand(&classical::occurrences(prepared, oriented, letters, starts, prepared[oriented].k))
    }

    pub(super) fn prepared(&self, kind: Kind) -> &PreparedPatterns {
        let prepared = match kind {
            Kind::Sequence => &self.sequence,
            Kind::Text => &self.text,
        };
        prepared.get_or_init(|| PreparedPatterns::new(&self.query, kind))
    }

    pub(crate) fn align(
        &self,
        record: Record,
        hit: Hit,
        outcome: Option<&Outcome>,
        buffers: &mut Buffers,
    ) -> Alignment {
        let (prepared, Hit { start, end, distance, .. }) = (self.prepared(record.kind()), hit);
        let Some(oriented) = (distance > 0).then(|| prepared.find(hit.pattern, hit.strand)).flatten() else {
            return Alignment::new(start..end, Vec::new());
        };
        let alignment = outcome.map_or_else(
            || {
                let (needle, text) = (&prepared.needles[oriented], prepared.form.view(record.letters(), start..end));
                let counts_gaps = self.counts_gaps(needle);
                let canonical = || {
                    alignment::canonical(
                        (needle.metric, needle.relation),
                        needle.letters(),
                        text.letters(),
                        distance,
                        buffers,
                    )
                };
                let fewest = counts_gaps.then(|| needle.gap_table(text.letters(), distance.min(needle.len())).align());
                fewest.flatten().unwrap_or_else(canonical).moved_to(start)
            },
            |outcome| outcome.alignment(Occurrence { start, end, distance }),
        );
        self.respell(record, hit, alignment)
    }

    /// The alignment of a long hit among others in a repeat, if that gives a quicker way to it.
    #[inline(never)]
    pub(super) fn align_in_repeat(&self, record: Record, hit: Hit, aligner: &RepeatAligner) -> Option<Alignment> {
        let prepared = self.prepared(record.kind());
        // Folded or unrolled letters are copied for each hit, which takes as long as reading them.
        let oriented = prepared
            .find(hit.pattern, hit.strand)
            .filter(|_| !prepared.form.fold && hit.end <= record.letters().len())?;
        let needle = &prepared.needles[oriented];
        let alignment =
            aligner.align((hit.record, oriented), needle, record.letters(), hit.start..hit.end, hit.distance)?;
        (!self.counts_gaps(needle) || needle.has_fewest_gaps(&alignment)).then_some(alignment)
    }

    fn counts_gaps(&self, needle: &Needle) -> bool {
        needle.metric == Metric::Edit && (self.query.fewest_gaps || !needle.exact.is_empty())
    }

    /// An alignment of folded letters, with its edits showing them as they were written.
    pub(crate) fn respell(&self, record: Record, hit: Hit, alignment: Alignment) -> Alignment {
        let (prepared, Hit { start, end, .. }) = (self.prepared(record.kind()), hit);
        if !prepared.form.fold || prepared.find(hit.pattern, hit.strand).is_none() {
            return alignment;
        }
        let text = RecordForm { fold: false, ..prepared.form }.view(record.letters(), start..end);
        let (pattern, span) = (self.pattern(record.kind(), hit.pattern, hit.strand), alignment.text());
        let mut edits = alignment.into_edits();
        for edit in &mut edits {
            edit.pattern_char = edit.pattern_char.map(|_| pattern.at(edit.pattern_pos));
            edit.text_char = edit.text_char.map(|_| text.letters().at(edit.text_pos - start));
        }
        Alignment::new(span, edits)
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").field("query", &self.query).finish_non_exhaustive()
    }
}
