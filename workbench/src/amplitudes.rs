//! The Cost view's chart of the quantum search at hand, iteration by iteration.

use proxima_engine::quantum::{GroverSearch, StateVector};
use proxima_engine::report::{counted, grouped};

use crate::Workbench;
use crate::words::differences;

/// A search over at most this many indices runs on the state vector, and each amplitude is drawn.
const MOST_DRAWN: usize = 64;

/// At most this many numbers of iterations can be chosen, after 0.
const MOST_STOPS: u64 = 32;

/// The scout's first search of the files. If it made none, the search for the differences of the selected hit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AmplitudeChart {
    /// What is searched.
    pub caption: String,
    /// The amplitude of each index, between −1 and 1, and whether it is marked. Empty if there are too many to draw.
    pub values: Vec<(f64, bool)>,
    /// Each number of iterations that can be chosen, with the chance of then measuring a marked index.
    pub stops: Vec<(u64, f64)>,
    /// Which of those is chosen.
    pub stop: usize,
    /// What a measurement would give now.
    pub sentence: String,
}

/// A search, with its marked indices if they are few enough to draw.
struct AtHand {
    search: GroverSearch,
    marked: Option<Vec<usize>>,
    caption: String,
}

impl AtHand {
    /// They go on to twice the best number, to show that more iterations undo the work.
    fn stops(&self) -> Vec<(u64, f64)> {
        let most = (2 * self.search.best_iterations()).max(4);
        let stops = (0..=most).step_by(most.div_ceil(MOST_STOPS) as usize);
        stops.map(|iterations| (iterations, self.search.success(iterations))).collect()
    }

    fn amplitudes(&self, iterations: u64) -> Vec<(f64, bool)> {
        let Some(marked) = &self.marked else { return Vec::new() };
        let mut state = StateVector::uniform(self.search.indices);
        (0..iterations).for_each(|_| state.grover(|index| marked.contains(&index)));
        (0..).zip(state.amplitudes()).map(|(index, amplitude)| (amplitude, marked.contains(&index))).collect()
    }
}

impl Workbench {
    /// `None` if there is neither a scout's search nor a hit.
    pub fn amplitudes(&self) -> Option<AmplitudeChart> {
        let at_hand = self.search_at_hand()?;
        let (stops, best) = (at_hand.stops(), at_hand.search.best_iterations());
        let stop = self.iteration.min(stops.len() - 1);
        let (iterations, chance) = stops[stop];
        let remark = match iterations {
            _ if iterations > best => format!("More than {} undo the work.", grouped(best)),
            _ if iterations == best => format!("Reading takes up to {} looks.", grouped(at_hand.search.indices)),
            _ => format!("The chance peaks at {}.", grouped(best)),
        };
        let done = counted(iterations, "iteration", "iterations");
        let sentence = format!("After {done}, measuring finds one {:.1}% of the time. {remark}", 100.0 * chance);
        Some(AmplitudeChart { values: at_hand.amplitudes(iterations), caption: at_hand.caption, stops, stop, sentence })
    }

    pub(crate) fn set_iteration(&mut self, stop: usize) {
        self.iteration = stop.min(self.search_at_hand().map_or(0, |at_hand| at_hand.stops().len() - 1));
    }

    /// Where nothing is marked no iteration changes anything, so the chart supposes that one index is.
    fn search_at_hand(&self) -> Option<AtHand> {
        let results = self.results.as_ref()?;
        if let Some(GroverSearch { indices, marked, .. }) =
            results.check.as_ref().and_then(|it| it.summary.scout_search)
        {
            let places = counted(indices, "place", "places");
            let caption = match marked {
                0 => format!("the scout's search, if one of its {places} were marked"),
                _ => format!("the scout's search for {} among {places}", grouped(marked)),
            };
            return Some(AtHand { search: GroverSearch::new(indices, marked.max(1)), marked: None, caption });
        }
        let (searcher, (place, hit)) = (&results.findings.searcher, results.selected()?.locate(&self.corpus)?);
        let (m, metric) =
            (searcher.pattern(place.record.kind(), hit.pattern, hit.strand).len(), searcher.query().metric);
        let marked = (1..=MOST_DRAWN).contains(&m).then(|| {
            let alignment = searcher.alignment(place.record, hit);
            let mut marked = Vec::from_iter(alignment.edits().iter().map(|edit| edit.pattern_pos.min(m - 1)));
            marked.dedup();
            if marked.is_empty() { vec![m / 2] } else { marked }
        });
        let letters = counted(m, "letter", "letters");
        let caption = match hit.distance {
            0 => format!("a search of this hit's {letters}, if it had {}", differences(1, metric)),
            distance => format!("a search of this hit's {letters} for its {}", differences(distance, metric)),
        };
        let search = GroverSearch::new(m, marked.as_ref().map_or(hit.distance.max(1), Vec::len));
        Some(AtHand { search, marked, caption })
    }
}
