//! The Cost view: the search's queries beside what they compete with.

use proxima_engine::quantum::Stage;
use proxima_engine::report::counted;
use proxima_engine::search::Engine;

use crate::state::why_not_quantum;
use crate::{Blank, Workbench};

/// What a bar measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BarKind {
    /// All the queries of the run.
    Total,
    /// Those of one step.
    Step,
    /// A figure to compare with, which is not the run's.
    Reference,
}

/// A number of queries.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bar {
    /// Whose they are.
    pub label: String,
    /// How many.
    pub queries: u64,
    /// How to draw them.
    pub kind: BarKind,
}

/// The queries of the whole quantum run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Costs {
    /// How the run compares with the cheaper of its rivals.
    pub headline: String,
    /// What was measured.
    pub caption: String,
    /// The total, the steps that made queries, and the references.
    pub bars: Vec<Bar>,
    /// How to read the references.
    pub about: &'static str,
}

impl Workbench {
    /// The queries of the search, once the quantum run has ended.
    pub fn costs(&self) -> Result<Costs, Blank> {
        let results = self.results.as_ref().ok_or_else(|| self.unready())?;
        let check = results.check.as_ref().ok_or_else(|| {
            Blank::new(why_not_quantum(&self.query).unwrap_or(match self.query.engine {
                Engine::Classical => "Only the quantum engine counts queries, and the classical one is chosen.",
                _ if self.checking.is_some() || self.searching.is_some() => "The quantum run is counting its queries…",
                _ => "The quantum run did not finish.",
            }))
        })?;
        let (cost, reading) = (check.summary.cost.unwrap_or_default(), check.summary.letters);
        let bar = |label: &str, queries, kind| Bar { label: label.to_owned(), queries, kind };
        let mut bars = vec![bar("quantum run", cost.total(), BarKind::Total)];
        let name = |stage: Stage| if stage == Stage::Reading { "windows read".to_owned() } else { stage.to_string() };
        let mut steps = Vec::from_iter(cost.iter().filter(|&(_, queries)| queries > 0));
        // The scout is the last in the ledger, and the first to run.
        steps.sort_by_key(|&(stage, _)| stage != Stage::Scout);
        bars.extend(steps.into_iter().map(|(stage, queries)| bar(&name(stage), queries, BarKind::Step)));
        bars.push(bar("reading it once", reading, BarKind::Reference));
        bars.extend(check.sampler.map(|queries| bar("classical sampler", queries, BarKind::Reference)));
        bars.push(bar("√(km)·n/m", self.bound(&results.findings.searcher), BarKind::Reference));

        Ok(Costs {
            headline: headline(cost.total(), reading, check.sampler),
            caption: format!("the whole search, seed {}, error bound {}", self.query.seed, self.query.error),
            bars,
            about: match (self.query.scout, cost.of(Stage::Reading)) {
                (true, _) => {
                    "The scout is one quantum search for the windows worth running. The sampler is a classical search \
                     that reads P and samples of T. √(km)·n/m is the paper's bound for running every window."
                }
                (false, 0) => {
                    "The sampler is a classical search that reads P and samples of T. √(km)·n/m is the paper's bound \
                     without its constants and logarithms, which make the rivals cheaper unless P is very long."
                }
                _ => {
                    "With k this large for the pattern, the paper reads the whole text, once for each pattern and strand."
                }
            },
        })
    }

    /// √(km)·n/m, summed over the patterns and strands.
    fn bound(&self, searcher: &proxima_engine::search::Searcher) -> u64 {
        let records = self.corpus.documents.iter().flat_map(|document| document.records());
        let n = match searcher.query().region {
            None => self.corpus.letters() as f64,
            Some(region) => records.map(|record| region.within(record.letters().len()).len()).sum::<usize>() as f64,
        };
        let kind = self.corpus.kind();
        let lanes = (0..searcher.query().patterns.len())
            .flat_map(|pattern| searcher.strands(kind, pattern).iter().map(move |&strand| (pattern, strand)));
        let lengths = lanes.map(|(pattern, strand)| searcher.pattern(kind, pattern, strand).len()).filter(|&m| m > 0);
        lengths.map(|m| (searcher.query().k_for(m).clamp(1, m) as f64 / m as f64).sqrt() * n).sum::<f64>().round()
            as u64
    }
}

/// An advantage means fewer queries than the cheaper of reading and the sampler.
fn headline(queries: u64, reading: u64, sampler: Option<u64>) -> String {
    if queries == 0 {
        return "The run made no query: no record is long enough to hold the pattern.".to_owned();
    }
    let (rival, name) = match sampler {
        Some(sampler) if sampler < reading => (sampler, "the classical sampler"),
        _ => (reading, "reading everything"),
    };
    let (ratio, queries) = (queries as f64 / rival.max(1) as f64, counted(queries, "query", "queries"));
    match ratio {
        ..0.95 => format!("An advantage: {queries}, {:.0}% of the cost of {name}.", (100.0 * ratio).ceil()),
        ..1.05 => format!("No real advantage: {queries}, about what {name} costs."),
        _ => format!("No advantage here: {queries}, {ratio:.1} times the cost of {name}."),
    }
}
