//! Each test reads the written OpenQASM, as an outside simulator would, and runs it on the state vector.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;
use rand::RngExt;

use crate::input::{Document, Format};
use crate::quantum::{GroverSearch, StateVector};
use crate::search::{Circuit, Query, Searcher};
use crate::{Metric, testing};

/// A gate's name and its qubits, the target last.
type Operation<'a> = (&'a str, Vec<usize>);

#[derive(Default)]
struct Program<'a> {
    /// The qubits' names. Those of `start` come first.
    qubits: Vec<String>,
    /// Its qubits are indices of its arguments.
    oracle: Vec<Operation<'a>>,
    main: Vec<Operation<'a>>,
}

fn parse(qasm: &str) -> Program<'_> {
    let body = qasm.strip_prefix("OPENQASM 2.0;\ninclude \"qelib1.inc\";\n").unwrap();
    let body = body.strip_suffix("measure start -> result;\n").unwrap();
    let (mut program, mut arguments) = (Program::default(), Vec::new());
    for line in body.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")) {
        let words = Vec::from_iter(line.split([' ', ',', ';']).filter(|word| !word.is_empty()));
        match words[..] {
            ["gate", "text_oracle", ref names @ .., "{"] => arguments.extend(names.iter().map(|name| name.to_string())),
            ["}"] => arguments.clear(),
            ["creg", _] => {}
            ["qreg", register] => {
                let (name, size) = register.trim_end_matches(']').split_once('[').unwrap();
                program.qubits.extend((0..size.parse().unwrap()).map(|bit: usize| format!("{name}[{bit}]")));
            }
            _ => {
                let (names, list) = match arguments.is_empty() {
                    true => (&program.qubits, &mut program.main),
                    false => (&arguments, &mut program.oracle),
                };
                let index = |word: &&str| names.iter().position(|name| name == word).unwrap();
                let qubits = Vec::from_iter(words[1..].iter().map(index));
                assert!((1..qubits.len()).all(|at| !qubits[..at].contains(&qubits[at])), "{line}");
                list.push((words[0], qubits));
            }
        }
    }
    program
}

impl<'a> Program<'a> {
    fn expanded(&self) -> Vec<Operation<'a>> {
        let expand = |(name, qubits): &Operation<'a>| {
            let bound = |(name, formal): &Operation<'a>| (*name, formal.iter().map(|&at| qubits[at]).collect());
            if *name == "text_oracle" { self.oracle.iter().map(bound).collect() } else { vec![(*name, qubits.clone())] }
        };
        self.main.iter().flat_map(expand).collect()
    }

    /// Gates other than H only permute the basis states, so a run of them is applied at once.
    fn run(&self) -> StateVector {
        let mut state = StateVector(vec![Complex64::ZERO; 1 << self.qubits.len()]);
        state.0[0] = Complex64::ONE;
        for run in self.expanded().chunk_by(|a, b| a.0 != "h" && b.0 != "h") {
            let before = Vec::from_iter(state.0.iter().copied().enumerate().filter(|(_, it)| *it != Complex64::ZERO));
            before.iter().for_each(|&(index, _)| state.0[index] = Complex64::ZERO);
            for (index, amplitude) in before {
                if let [("h", qubits)] = run {
                    let (bit, half) = (1 << qubits[0], amplitude * FRAC_1_SQRT_2);
                    state.0[index & !bit] += half;
                    state.0[index | bit] += if index & bit == 0 { half } else { -half };
                } else {
                    state.0[run.iter().fold(index, flipped)] = amplitude;
                }
            }
        }
        state
    }
}

fn flipped(index: usize, (name, qubits): &Operation) -> usize {
    let (target, controls) = qubits.split_last().unwrap();
    assert_eq!(*name, ["x", "cx", "ccx"][controls.len()]);
    index ^ (usize::from(controls.iter().all(|control| index >> control & 1 == 1)) << target)
}

fn with_circuit<T>(pattern: &str, file: &str, k: usize, format: Format, look: impl FnOnce(Circuit) -> T) -> T {
    let searcher = Searcher::new(Query::new(pattern, k).with_metric(Metric::Mismatch)).unwrap();
    let document = Document::from_bytes("t", file, format).unwrap();
    look(searcher.circuit(document.record(0).unwrap()).unwrap())
}

/// Each start must be as likely as the device says. Those chances add up to 1, so every other qubit is at zero.
#[track_caller]
fn assert_searches(qasm: &str, pattern: &str, text: &str, k: usize, iterations: u32) {
    let (program, letters) = (parse(qasm), |text: &str| Vec::from_iter(text.chars()));
    let hits = testing::occurrences(Metric::Mismatch, &letters(pattern), &letters(text), k);
    let values = 1 << program.qubits.iter().take_while(|name| name.starts_with("start[")).count();
    let (state, success) = (program.run(), GroverSearch::new(values, hits.len()).success(iterations.into()));
    for start in 0..values {
        let expected = match hits.iter().any(|hit| hit.start == start) {
            true => success / hits.len() as f64,
            false => (1.0 - success) / (values - hits.len()) as f64,
        };
        let chance = state.0[start].norm_sqr();
        assert!((chance - expected).abs() < 1e-9, "{pattern} in {text}, k = {k}: {start} has {chance}, not {expected}");
    }
    assert!(state.success(|index| index >= values) < 1e-18);
}

fn assert_right(pattern: &str, text: &str, k: usize, iterations: u32) {
    with_circuit(pattern, text, k, Format::Raw, |circuit| {
        let circuit = circuit.with_iterations(iterations);
        assert_searches(&circuit.qasm().unwrap(), pattern, text, k, iterations);
    });
}

fn random(rng: &mut testing::Rng, alphabet: &[u8], length: usize) -> String {
    String::from_utf8(testing::random(rng, alphabet, length)).unwrap()
}

#[test]
fn the_gates_follow_the_closed_form() {
    let mut rng = testing::rng(1);
    for _ in 0..150 {
        let (alphabet, n) = (&b"abcde"[..rng.random_range(1..=5)], rng.random_range(1..=34));
        let m = rng.random_range(1..=n.min(9));
        let (pattern, text) = (random(&mut rng, alphabet, m), random(&mut rng, alphabet, n));
        assert_right(&pattern, &text, rng.random_range(0..=m + 1), rng.random_range(0..=4));
    }
}

#[test]
fn every_tiny_search_is_right() {
    let strings = testing::all_strings(b"ab", 4);
    let strings = Vec::from_iter(strings.iter().filter(|it| !it.is_empty()).map(|it| str::from_utf8(it).unwrap()));
    for text in &strings {
        for pattern in strings.iter().filter(|pattern| pattern.len() <= text.len()) {
            (0..=pattern.len()).for_each(|k| assert_right(pattern, text, k, 1));
        }
    }
}

#[test]
fn thirty_bases_fit_a_small_simulator_and_the_usual_rounds_find_one_hit() {
    let text = "CCGTCCGGCGCCGGTTCCCGCGCCGGCGCG";
    with_circuit("GATTAC", &format!(">t\n{text}"), 2, Format::Auto, |circuit| {
        let (qasm, counts) = (circuit.qasm().unwrap(), circuit.counts());
        assert!(counts.qubits <= 24);
        assert_searches(&qasm, "GATTAC", text, 2, counts.iterations);
        assert!(parse(&qasm).run().success(|index| index == text.find("GGTTCC").unwrap()) > 0.99);
    });
}

#[test]
fn the_counts_are_those_of_the_written_circuit() {
    let mut rng = testing::rng(2);
    for n in (1..=70).chain([255, 256, 257, 1000]) {
        let m = rng.random_range(1..=n.min(12));
        let (pattern, text) = (random(&mut rng, b"abcdef", m), random(&mut rng, b"abc", n));
        with_circuit(&pattern, &text, rng.random_range(0..=m), Format::Raw, |circuit| {
            let circuit = circuit.with_iterations(n as u32 % 4);
            let (qasm, counts) = (circuit.qasm().unwrap(), circuit.counts());
            let program = parse(&qasm);
            let count = |list: &[Operation], name| list.iter().filter(|gate| gate.0 == name).count() as u128;
            assert_eq!(counts.qubits, program.qubits.len());
            assert_eq!(counts.queries, count(&program.main, "text_oracle"));
            assert_eq!(counts.queries, 4 * m as u128 * u128::from(counts.iterations));
            assert_eq!(counts.toffoli_per_query, count(&program.oracle, "ccx"));
            assert_eq!(counts.toffoli_outside_oracle, count(&program.main, "ccx"));
            assert_eq!(counts.toffoli_inside_oracle + counts.toffoli_outside_oracle, count(&program.expanded(), "ccx"));
        });
    }
}

#[test]
fn another_texts_oracle_makes_it_search_that_text() {
    let mut rng = testing::rng(3);
    let qasm = |text: &str| {
        let file = format!(">{text}\n{text}");
        with_circuit("GAA", &file, 1, Format::Auto, |circuit| circuit.with_iterations(1).qasm().unwrap())
    };
    let oracle = |qasm: &str| qasm[qasm.find("gate text_oracle").unwrap()..qasm.find('}').unwrap()].to_owned();
    for n in 3..30 {
        // DNA has the same codes even where a base is missing.
        let (first, other) = (qasm(&random(&mut rng, b"AG", n)), random(&mut rng, b"ACGT", n));
        let swapped = first.replace(&oracle(&first), &oracle(&qasm(&other)));
        assert_eq!(swapped, qasm(&other));
        assert_searches(&swapped, "GAA", &other, 1, 1);
    }
}

#[test]
fn any_letters_are_searched_and_stay_inside_their_comments() {
    let (pattern, text) = ("é\n};\u{2028}", "жé\n};\u{2028}é\r}\"");
    assert_right(pattern, text, 1, 2);
    let named = with_circuit("A", ">};é\x1b\nAC", 0, Format::Fasta, |circuit| circuit.qasm().unwrap());
    for qasm in [named, with_circuit(pattern, text, 1, Format::Raw, |circuit| circuit.qasm().unwrap())] {
        assert!(qasm.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')));
        assert!(qasm.lines().all(|line| !line.contains("//") || !line.contains([';', '{', '}'])));
    }
}
