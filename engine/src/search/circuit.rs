//! A query on one record, as a circuit of gates.

use std::fmt;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::view::{RecordForm, RecordView};
use super::{Error, Searcher, Strand, Strands};
use crate::input::{Kind, Record};
use crate::quantum::{GateCounts, GateSearch, GroverSearch, start_values};
use crate::{Metric, nucleotides, words};

/// The largest circuit that is written out, which makes a file of some tens of megabytes.
pub(super) const MOST_LETTERS: usize = 4096;
pub(super) const MOST_QUERIES: u128 = 20_000;

/// Grover's search for a start with at most k mismatches, gate by gate. See [`Searcher::circuit`].
///
/// ```
/// use proxima_engine::Metric;
/// use proxima_engine::input::{Document, Format};
/// use proxima_engine::search::{Query, Searcher};
///
/// let genome = Document::from_bytes("toy.fa", ">toy\nCCGTCCGGCGCCGGTTCCCGCGCCGGCGCG\n", Format::Auto)?;
/// let searcher = Searcher::new(Query::new("GATTAC", 2).with_metric(Metric::Mismatch))?;
/// let circuit = searcher.circuit(genome.record(0).unwrap())?;
/// assert!(circuit.counts().qubits <= 24);
/// assert!(circuit.qasm()?.starts_with("OPENQASM 2.0;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Circuit<'a> {
    record: Record<'a>,
    stretch: Range<usize>,
    text: RecordView<'a>,
    pattern: RecordView<'a>,
    alphabet: Vec<char>,
    k: usize,
    iterations: u32,
}

impl Searcher {
    /// The circuit that searches the forward strand of a record, with the best number of rounds for one hit. If the
    /// query has a region, the circuit counts its starts from the region's first letter.
    ///
    /// The query must have one pattern and count mismatches, without ambiguity codes, an exact part, circular records
    /// or `best`.
    pub fn circuit<'a>(&'a self, record: Record<'a>) -> Result<Circuit<'a>, Error> {
        if let Some(what) = self.beyond_a_circuit(record.kind()) {
            return Err(Error::NotInCircuit { what });
        }
        let (form, spelling) = (self.prepared(record.kind()).form, self.pattern(record.kind(), 0, Strand::Forward));
        let (m, stretch) = (spelling.len(), form.searched(record.letters().len()));
        if m == 0 {
            return Err(Error::EmptyPattern(1));
        } else if m > stretch.len() {
            return Err(Error::NoStart { m, n: stretch.len() });
        }
        let text = form.view(record.letters(), stretch.clone());
        let pattern = RecordForm { region: None, ..form }.view(spelling, 0..m);

        // All DNA gets the same codes, even a short stretch that lacks a base, so that oracles can be exchanged.
        let is_dna = record.kind() == Kind::Sequence
            && nucleotides::is_nucleotide_pattern(&String::from_iter(spelling.iter()), false);
        let bases = if is_dna { "ACGT" } else { "" };
        let alphabet = sorted_set(text.letters().iter().chain(pattern.letters().iter()).chain(bases.chars()));
        let k = self.query().k_for(m).min(m);
        let circuit = Circuit { record, stretch, text, pattern, alphabet, k, iterations: 0 };
        let iterations = circuit.grover(1).best_iterations() as u32;
        Ok(circuit.with_iterations(iterations))
    }

    fn beyond_a_circuit(&self, kind: Kind) -> Option<&'static str> {
        let query = self.query();
        let reverse = query.strands != Strands::Auto && self.strands(kind, 0).contains(&Strand::Reverse);
        let beyond = [
            (query.patterns.len() > 1, "several patterns"),
            (query.metric != Metric::Mismatch, "edits"),
            (reverse, "the reverse strand"),
            (query.iupac, "ambiguity codes"),
            (query.exact.is_some(), "an exact part"),
            (query.circular, "circular records"),
            (query.best, "only the best hits"),
        ];
        beyond.into_iter().find_map(|(is_asked, what)| is_asked.then_some(what))
    }
}

fn sorted_set(letters: impl Iterator<Item = char>) -> Vec<char> {
    let mut seen = FixedBitSet::with_capacity(char::MAX as usize + 1);
    letters.for_each(|letter| seen.insert(letter as usize));
    seen.ones().filter_map(|letter| char::from_u32(letter as u32)).collect()
}

impl Circuit<'_> {
    /// The same circuit with this many rounds.
    #[must_use]
    pub fn with_iterations(self, iterations: u32) -> Self {
        Self { iterations, ..self }
    }

    /// The search as the simulated device sees it if the text has so many hits. That gives its chance of success.
    pub fn grover(&self, hits: usize) -> GroverSearch {
        GroverSearch::new(start_values(self.pattern.letters().len(), self.stretch.len()), hits)
    }

    /// Its qubits, queries and Toffoli gates, for a text of any size.
    pub fn counts(&self) -> GateCounts {
        self.gates().counts()
    }

    /// The circuit in OpenQASM 2.0. It is refused past 4,096 letters of text or 20,000 queries.
    pub fn qasm(&self) -> Result<String, Error> {
        let (letters, queries) = (self.stretch.len(), self.counts().queries);
        if letters > MOST_LETTERS || queries > MOST_QUERIES {
            return Err(Error::CircuitTooLarge { letters, queries });
        }
        Ok(self.gates().qasm(&format!("{}:{}", self.record.id(), words::span(self.stretch.clone()))))
    }

    fn gates(&self) -> GateSearch<'_> {
        let (pattern, text) = (self.pattern.letters(), self.text.letters());
        GateSearch { pattern, text, alphabet: &self.alphabet, k: self.k, iterations: self.iterations }
    }
}

impl fmt::Debug for Circuit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Circuit").field("counts", &self.counts()).finish_non_exhaustive()
    }
}
