//! The operators A_k against a state vector, gate by gate, and the search's answers and growth.

use super::*;
use crate::testing;

#[derive(Clone, Debug)]
enum Gate {
    /// Exchanges |0⟩ and the uniform superposition in the index register.
    Spread,
    /// U_f onto a qubit, or its inverse, wherever the `control` qubits are all 1.
    Test { qubit: u32, control: usize, inverse: bool },
    /// Flips a qubit if most of the `votes` qubits are 1.
    Majority { qubit: u32, votes: usize },
    /// Negates the amplitudes in which a qubit is 1.
    NegateFlagged { qubit: u32 },
    /// Negates the amplitude of the state in which every register is 0.
    NegateZero,
}

/// The gates of A_k, for the votes of E_1 to E_(k−1), and its flag, which is its last qubit.
fn circuit(votes: &[u32]) -> (Vec<Gate>, u32) {
    let Some((&count, earlier)) = votes.split_last() else {
        return (vec![Gate::Spread, Gate::Test { qubit: 0, control: 0, inverse: false }], 0);
    };
    let (a, flag) = circuit(earlier);
    let undo = a.iter().rev().cloned().map(|gate| match gate {
        Gate::Test { qubit, control, inverse } => Gate::Test { qubit, control, inverse: !inverse },
        own_inverse => own_inverse,
    });
    let amplify = [vec![Gate::NegateFlagged { qubit: flag }], undo.collect(), vec![Gate::NegateZero], a.clone()];
    let ballots = (1..=count).map(|vote| Gate::Test { qubit: flag + vote, control: 1 << flag, inverse: false });
    let tally = Gate::Majority { qubit: flag + count + 1, votes: ((1 << count) - 1) << (flag + 1) };
    ([a, amplify.concat(), ballots.collect(), vec![tally]].concat(), flag + count + 1)
}

/// One row of amplitudes an index, and one column for each setting of the qubits.
fn apply(gate: &Gate, chances: &[f64], state: &mut [Vec<f64>]) {
    let columns = state[0].len();
    let pairs =
        |qubit: u32| (0..columns).filter(move |low| low >> qubit & 1 == 0).map(move |low| (low, low | 1 << qubit));
    match *gate {
        Gate::Spread => {
            let uniform = (chances.len() as f64).sqrt().recip();
            let normal = |index: usize| f64::from(index == 0) - uniform;
            for column in 0..columns {
                let along: f64 = state.iter().enumerate().map(|(index, row)| normal(index) * row[column]).sum();
                let rows = state.iter_mut().enumerate();
                rows.for_each(|(index, row)| row[column] -= along * normal(index) / (1.0 - uniform));
            }
        }
        Gate::Test { qubit, control, inverse } => {
            for (row, chance) in state.iter_mut().zip(chances) {
                let (cos, sin) = ((1.0 - chance).sqrt(), if inverse { -chance.sqrt() } else { chance.sqrt() });
                for (low, high) in pairs(qubit).filter(|(low, _)| low & control == control) {
                    (row[low], row[high]) = (cos * row[low] - sin * row[high], sin * row[low] + cos * row[high]);
                }
            }
        }
        Gate::Majority { qubit, votes } => {
            for (low, high) in pairs(qubit).filter(|(low, _)| 2 * (low & votes).count_ones() >= votes.count_ones()) {
                state.iter_mut().for_each(|row| row.swap(low, high));
            }
        }
        Gate::NegateFlagged { qubit } => {
            pairs(qubit).for_each(|(_, high)| state.iter_mut().for_each(|row| row[high] = -row[high]));
        }
        Gate::NegateZero => state[0][0] = -state[0][0],
    }
}

#[test]
fn the_operators_follow_a_state_vector() {
    let inputs: [&[(f64, usize)]; 4] = [
        &[(0.0, 2), (0.05, 3), (0.5, 2), (0.9, 1), (1.0, 1)],
        &[(0.0, 11), (0.95, 1)],
        &[(0.5, 3)],
        &[(0.19, 1), (0.99, 4)],
    ];
    // The true number of votes fits a state vector for A_2 only.
    for votes in [&[][..], &VOTES[..1], &[3, 5], &[3, 1, 3]] {
        let (gates, flag) = circuit(votes);
        for counts in inputs {
            let chances: Vec<f64> = counts.iter().flat_map(|&(chance, count)| vec![chance; count]).collect();
            let mut state = vec![vec![0.0; 2 << flag]; chances.len()];
            state[0][0] = 1.0;
            gates.iter().for_each(|gate| apply(gate, &chances, &mut state));
            assert!((state.iter().flatten().map(|&amplitude| square(amplitude)).sum::<f64>() - 1.0).abs() < 1e-9);

            let mut followed = Amplified::new(counts.to_vec(), chances.len());
            votes.iter().for_each(|&votes| followed.advance(votes));
            let classes = followed.classes.iter().zip(counts);
            let expected = classes.flat_map(|(&(_, weight), &(_, count))| vec![weight / count as f64; count]);
            for (row, expected) in state.iter().zip(expected) {
                let flagged: f64 = row[1 << flag..].iter().map(|&amplitude| square(amplitude)).sum();
                assert!((flagged - expected).abs() < 1e-9, "{counts:?} under {votes:?}: {flagged} is not {expected}");
            }
            assert_eq!(gates.iter().filter(|gate| matches!(gate, Gate::Test { .. })).count() as u64, followed.runs);
        }
    }
}

#[test]
fn measurements_follow_the_amplitudes() {
    let mut state = Amplified::new(vec![(0.3, 10), (0.5, 4), (1.0, 1)], 400);
    state.advance(VOTES[0]);
    let (mut rng, mut counts, trials) = (testing::rng(0), [0.0; 3], 200_000);
    let mut left = trials;
    while left > 0 {
        let (measured, class) = state.measure_until_flagged(&mut rng, left.min(20));
        left -= measured;
        class.into_iter().for_each(|class| counts[class] += 1.0);
    }
    for (count, (_, weight)) in counts.into_iter().zip(state.classes) {
        let mean = weight * trials as f64;
        assert!((count - mean).abs() < 5.0 * mean.sqrt(), "{count} for a mean of {mean}");
    }
}

#[test]
fn the_constants_are_those_that_the_proof_needs() {
    let entropy = |p: f64| PASS * (PASS / p).ln() + (1.0 - PASS) * ((1.0 - PASS) / (1.0 - p)).ln();
    assert!(ENTROPY <= entropy(0.1).min(entropy(0.2)));
    // The paper's claim, for one barely good index among indices of any one other kind.
    for size in [1, 2, 9, 10, 81, 82, 6561, 1 << 20, 1 << 30] {
        for other in [0.0, 0.099, 0.199, 0.2, 0.35, 0.5, 0.89] {
            let (mut state, mut passing) = (Amplified::new(vec![(0.9, 1), (other, size - 1)], size), 0.0);
            for &votes in &VOTES[..Plan::new(size, 0.1).levels] {
                passing += state.classes.iter().filter(|class| class.0 >= 0.2).map(|class| class.1).sum::<f64>();
                state.advance(votes);
            }
            assert!(passing > 1.0 / 40.0, "{passing} among {size} at {other}");
        }
    }
}

fn noisy(chances: Vec<f64>, budget: u64) -> NoisyTest {
    NoisyTest { chances, budget, ..NoisyTest::default() }
}

fn device(seed: u64) -> Device {
    Device::new([seed, 0, 0, 0], 0.0)
}

#[test]
fn neutral_indices_never_hide_a_good_one_and_bad_ones_are_never_reported() {
    let mut neutral_reports = 0;
    for seed in 0..testing::rounds(90) {
        let mut rng = testing::rng(seed);
        let size = rng.random_range(1..[4, 40, 900][seed as usize % 3]);
        let mut chances: Vec<f64> = (0..size).map(|_| [0.0, 0.001, 0.02, 0.099][rng.random_range(0..4)]).collect();
        for (chance, most) in [(0.5, [1, 3, size][rng.random_range(0..3)]), (0.9, 2), (1.0, 2)] {
            (0..rng.random_range(0..most)).for_each(|_| chances[rng.random_range(0..size)] = chance);
        }
        let good = Vec::from_iter((0..size).filter(|&index| chances[index] >= 0.9));
        let (test, device) = (noisy(chances, 1), &mut device(seed));
        let any = test.find(device, 1e-5);
        let [first, last] = [Direction::Forward, Direction::Backward].map(|way| test.find_nearest(device, way, 1e-5));
        for found in [any, first, last] {
            assert!(found.map_or(good.is_empty(), |index| test.chances[index] >= 0.5), "seed {seed}");
            neutral_reports += usize::from(found.is_some_and(|index| test.chances[index] == 0.5));
        }
        assert!(good.iter().all(|&index| first <= Some(index) && Some(index) <= last), "seed {seed}");
    }
    assert!(neutral_reports > 20, "{neutral_reports}");
}

#[test]
fn a_search_takes_the_root_of_the_size() {
    let runs = |size: usize, planted: Option<f64>, direction: Option<Direction>| {
        let mut test = noisy(vec![0.0; size], 1);
        test.chances[size / 3..size / 3 + 3].fill(planted.unwrap_or(0.05));
        let run = |seed| {
            let device = &mut device(seed);
            let found = match direction {
                None => test.find(device, 1e-3),
                Some(direction) => test.find_nearest(device, direction, 1e-3),
            };
            assert_eq!(found.is_some(), planted.is_some());
            device.cost().total() as f64
        };
        (0..8).map(run).sum::<f64>() / 8.0
    };
    for (planted, direction) in
        [(None, None), (Some(0.5), Some(Direction::Forward)), (Some(0.9), Some(Direction::Backward))]
    {
        let growth = (runs(531_441, planted, direction) / runs(6561, planted, direction)).log(81.0);
        println!("{planted:?}, {direction:?}: N^{growth:.2}");
        assert!((0.4..0.62).contains(&growth), "{planted:?}, {direction:?}: {growth}");
    }
}

#[test]
fn ruling_out_charges_every_measurement_of_every_operator() {
    let (test, device) = (noisy(vec![0.0; 82], 7), &mut device(0));
    assert_eq!(test.find(device, 0.01), None);
    let second = 3 + u64::from(VOTES[0]);
    let runs = 424 * (1 + second + 3 * second + u64::from(VOTES[1]));
    assert_eq!(device.cost().total(), 7 * runs);
    assert_eq!(NoisyTest::runs_to_rule_out(82, 0.01), runs as f64);
    assert_eq!(NoisyTest::default().find_nearest(device, Direction::Forward, 0.01), None);
}

/// The paper's gap tester draws its block "inside the oracle calls". Every index then has one small chance.
#[test]
fn a_sample_drawn_afresh_in_every_run_finds_nothing() {
    let (blocks, rejected, samples) = (1000, 20, 500);
    let afresh = noisy(vec![f64::from(rejected) / f64::from(blocks); samples], 1);
    for seed in 0..10 {
        let mut rng = testing::rng(seed);
        let chances = (0..samples).map(|_| f64::from(rng.random_range(0..blocks) < rejected)).collect();
        assert!(noisy(chances, 1).find(&mut device(seed), 0.01).is_some());
        assert_eq!(afresh.find(&mut device(seed), 0.01), None);
    }
}

#[test]
fn a_rehearsal_is_modelled_and_charges_only_through_a_search() {
    let (mut device, mut run) = (Device::new([0; 4], 0.1), 0);
    let rehearsal = Rehearsal::new(&mut device, 4, 0.1, |branch| {
        run += 1;
        branch.charge(10 * (run % 3));
        run % 2 == 0
    });
    // The runs took 10, 20, 0 and 10 queries, and the second and fourth accepted.
    for (budget, chance, overruns) in [(20, 0.5, 0), (10, 0.5, 1), (9, 0.75, 1)] {
        let test = NoisyTest::new(budget, [rehearsal.clone()]);
        assert_eq!((test.chances[0], test.overruns.len()), (chance, overruns));
    }
    assert_eq!((device.cost().total(), device.cost().is_modelled()), (0, true));
}

fn rehearsed(budget: u64, runs: impl Iterator<Item = (bool, u64)>) -> NoisyTest {
    NoisyTest::new(budget, runs.map(|(accepted, queries)| Rehearsal(Rc::new([InnerRun { accepted, queries }]))))
}

#[test]
fn a_run_is_charged_its_budget_whatever_it_took() {
    for queries in [0, 3, 100] {
        let device = &mut device(0);
        assert_eq!(rehearsed(100, (0..50).map(|_| (false, queries))).find(device, 0.01), None);
        assert_eq!(device.cost().total() as f64, 100.0 * NoisyTest::runs_to_rule_out(50, 0.01));
    }
}

#[test]
fn overruns_are_run_in_full_and_neither_hide_a_good_index_nor_pass_for_one() {
    const DEAR: u64 = 1 << 40;
    for seed in 0..testing::rounds(20) {
        // Index 30 overruns too, and index 31 does not.
        for good in [None, Some(30), Some(31)] {
            let test = rehearsed(1, (0..60).map(|index| (good == Some(index), if index % 2 == 0 { DEAR } else { 1 })));
            let device = &mut device(seed);
            assert_eq!(test.find(device, 1e-5), good);
            assert!(good.is_some() || device.cost().total() > 30 * DEAR);
            assert_eq!(test.find_nearest(device, Direction::Backward, 1e-5), good);
        }
    }
}
