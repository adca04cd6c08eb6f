//! The circuit for a short stretch around the selected hit, small enough for an outside simulator.

use std::ops::Range;

use proxima_engine::input::Record;
use proxima_engine::report::{self, counted};
use proxima_engine::search::{self, Hit, Interval, Query, Searcher, Strand};
use proxima_engine::{Letters, Metric};

use crate::Workbench;
use crate::job::Outcome;
use crate::words::differences;

/// With this many starts and letters of the pattern, a circuit for DNA has about 20 qubits.
const STARTS: usize = 16;
const LONGEST_PATTERN: usize = 32;

impl Workbench {
    /// What the circuit is, for the message that follows the export, and its OpenQASM.
    pub(crate) fn circuit(&self) -> Outcome<(String, String)> {
        let results =
            self.results.as_ref().filter(|_| self.searching.is_none()).ok_or("there is no finished search yet")?;
        let selected = results.selected().and_then(|entry| entry.locate(&results.findings.corpus));
        let (place, hit) = selected.ok_or("no hit is selected")?;
        around(&results.findings.searcher, place.record, hit).map_err(|error| self.wording.sentence(&error))
    }
}

fn around(searcher: &Searcher, record: Record<'_>, hit: Hit) -> Result<(String, String), search::Error> {
    let (query, whole) = (searcher.query(), searcher.pattern(record.kind(), hit.pattern, hit.strand));
    let (pattern, mut k) = (whole.slice(0..LONGEST_PATTERN), query.k_for(whole.len()).min(whole.len()));
    let (m, stretch) = (pattern.len(), stretch(query, record, hit.start, pattern.len()));
    let within = |k: usize| {
        let mut small = Query::new(String::from_iter(pattern.iter()), k).with_metric(Metric::Mismatch);
        small.ignore_case = query.ignore_case;
        small.region = Some(Interval::new(stretch.start as i64 + 1, stretch.end.max(stretch.start + 1) as i64)?);
        Searcher::new(small)
    };
    let hits_of = |small: &Searcher| small.occurrences(record, 0, Strand::Forward, stretch.clone());
    if m < whole.len() {
        // The whole pattern's k could let its first letters match everywhere, so they get what the hit needs.
        let own = hits_of(&within(k)?).into_iter().find(|found| found.start == hit.start);
        k = own.map_or(k.min(m), |own| own.distance);
    }
    let small = within(k)?;
    let (hits, circuit) = (hits_of(&small), small.circuit(record)?);
    let iterations = circuit.grover(hits.len().max(1)).best_iterations();
    let circuit = circuit.with_iterations(iterations as u32);

    let marked = match (hits.iter().any(|found| found.start == hit.start), hits.len()) {
        (true, 1) => format!("it marks the hit, as start {}", hit.start - stretch.start),
        (true, all) => format!("it marks {all} starts, the hit as {}", hit.start - stretch.start),
        (false, 0) => "it marks no start, not even the hit's".to_owned(),
        (false, all) => format!("it marks {}, but not the hit's", counted(all, "start", "starts")),
    };
    let what = format!(
        "a circuit of {} qubits for {} ({} with up to {}{}; {marked})",
        circuit.counts().qubits,
        report::location(record, stretch.clone()),
        sought(whole, hit.strand),
        differences(k, Metric::Mismatch),
        left_out(query),
    );
    Ok((what, circuit.qasm()?))
}

/// The letters for [`STARTS`] starts, with `start` as near their middle as the searched part of the record allows.
fn stretch(query: &Query, record: Record<'_>, start: usize, m: usize) -> Range<usize> {
    let (n, length) = (record.letters().len(), STARTS + m - 1);
    let searched = query.region.map_or(0..n, |region| region.within(n));
    let first = start.saturating_sub(STARTS / 2).min(searched.end.saturating_sub(length)).max(searched.start);
    first..searched.end.min(first + length)
}

fn sought(whole: Letters<'_>, strand: Strand) -> String {
    let name = if strand == Strand::Reverse { "the reverse complement" } else { "the pattern" };
    if whole.len() > LONGEST_PATTERN { format!("the first {LONGEST_PATTERN} letters of {name}") } else { name.into() }
}

/// The options of the search that a circuit does not have.
fn left_out(query: &Query) -> String {
    let options = [
        (query.metric != Metric::Mismatch, ", no gaps"),
        (query.iupac, ", no ambiguity codes"),
        (query.exact.is_some(), ", no exact part"),
        (query.circular, ", not circular"),
    ];
    options.into_iter().filter_map(|(is_set, words)| is_set.then_some(words)).collect()
}
