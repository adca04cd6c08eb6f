//! An iteration costs its budget whatever the inner algorithm took, and overruns lose nothing.

use super::*;
use crate::pillar::Slices;
use crate::quantum::{KnownLetters, Setup, nested_first, simulate};
use crate::{Letters, Side};

const BUDGET: u64 = 10;
const SIZE: usize = 40;

/// A text with a row of letters for each index. The inner algorithm reads a row up to its verdict, `y` or `n`.
struct Rows<'a>(Oracle<'a>);

const WIDTH: usize = 1000;

impl<'a> OracleHolder<'a> for Rows<'a> {
    fn oracle(&mut self) -> &mut Oracle<'a> {
        &mut self.0
    }

    fn fork(&self, branch: Branch) -> Self {
        Self(self.0.fork(branch))
    }
}

fn accepts(rows: &mut Rows<'_>, index: usize) -> bool {
    (index * WIDTH..).map(|at| rows.0.read(Side::Text, at)).find(|&letter| letter != '.') == Some('y')
}

/// For each index, whether the inner algorithm accepts it, and for how many queries.
type Runs = [(bool, u64); SIZE];

/// What a search has found, and its queries.
type Search = fn(&Runs, Setup) -> (Vec<usize>, u64);

fn on_rows(runs: &Runs, setup: Setup, search: impl FnOnce(&mut Rows<'_>) -> Vec<usize>) -> (Vec<usize>, u64) {
    let mut text = vec![b'.'; SIZE * WIDTH];
    for (row, &(accepted, queries)) in text.chunks_mut(WIDTH).zip(runs) {
        row[queries as usize - 1] = if accepted { b'y' } else { b'n' };
    }
    let strings = Slices { pattern: Letters::Narrow(b""), text: Letters::Narrow(&text) };
    let (found, cost) = simulate(strings, setup, |oracle| search(&mut Rows(oracle)));
    assert!(cost.is_modelled());
    (found, cost.total())
}

fn list(runs: &Runs, setup: Setup) -> (Vec<usize>, u64) {
    on_rows(runs, setup, |rows| nested_search(rows, SIZE, BUDGET, accepts))
}

fn first(runs: &Runs, setup: Setup) -> (Vec<usize>, u64) {
    on_rows(runs, setup, |rows| Vec::from_iter(nested_first(rows, SIZE, BUDGET, accepts)))
}

/// It finds index 0 for "yes".
fn decide(runs: &Runs, setup: Setup) -> (Vec<usize>, u64) {
    let mut tally = Tally::default();
    runs.iter().for_each(|&(accepted, queries)| tally += Tally::one(BUDGET, accepted, queries));
    on_rows(runs, setup, |rows| Vec::from_iter(rows.0.amplify(tally).then_some(0)))
}

fn setup(seed: u64, error: f64) -> Setup {
    Setup { stream: [seed, 0, 0, 0], error, known: KnownLetters::default() }
}

#[test]
fn an_iteration_is_charged_its_budget_whatever_the_text() {
    for (search, seed) in
        [list as Search, first, decide].into_iter().flat_map(|search| (0..5).map(move |seed| (search, seed)))
    {
        for accepted in [None, Some(17)] {
            let [quick, slow] = [1, BUDGET].map(|queries| {
                search(&std::array::from_fn(|index| (accepted == Some(index), queries)), setup(seed, 1e-9))
            });
            assert_eq!(quick, slow);
            assert_eq!((quick.0.len(), quick.1 % BUDGET), (usize::from(accepted.is_some()), 0));
        }
    }
}

#[test]
fn an_overrun_counts_as_marked_and_lengthens_no_circuit() {
    let with_overruns =
        |queries: u64| -> Runs { std::array::from_fn(|index| (false, if index % 16 == 7 { queries } else { 1 })) };
    let (barely, far) = (with_overruns(BUDGET + 1), with_overruns(BUDGET + 501));
    for seed in 0..5 {
        let run = |search: Search, runs| search(runs, setup(seed, 1e-9));
        assert_eq!((run(list, &far).0, run(first, &far).0), (vec![7, 23, 39], vec![7]));
        assert_eq!((run(list, &far), run(first, &far)), (run(list, &barely), run(first, &barely)));
        // Deciding runs each of the three in full, once.
        assert_eq!(run(decide, &far), (Vec::new(), run(decide, &barely).1 + 3 * 500));
    }
}

#[test]
fn searches_among_overruns_miss_sometimes_but_within_the_error() {
    let (error, trials) = (0.5, 4000);
    for queries in [1, 2 * BUDGET] {
        // The one index that is accepted comes before three that overrun.
        let mut runs: Runs = std::array::from_fn(|index| (false, if index > 36 { 2 * BUDGET } else { 1 }));
        runs[0] = (true, queries);
        for search in [list as Search, first, decide] {
            let misses = (0..trials).filter(|&seed| !search(&runs, setup(seed, error)).0.contains(&0)).count();
            assert!(misses > 0 && (misses as f64) < trials as f64 * error / 10.0, "{misses}");
        }
    }
}

#[test]
fn tallies_share_the_largest_budget_and_an_empty_one_finds_nothing() {
    let decide = |tally: Tally| Device::new([0; 4], 0.01).metered(|mut device| tally.amplify(&mut device));
    let sum = |budgets: [u64; 2]| {
        let mut tally = Tally::one(budgets[0], false, 5);
        tally += Tally::one(budgets[1], false, 5);
        decide(tally)
    };
    assert_eq!([sum([1, 9]), sum([9, 1])], [sum([9, 9]); 2]);
    let (found, cost) = decide(Tally::default());
    assert_eq!((found, cost.total()), (false, 0));
}
