//! Any text as a system of equations: it is written back as it was read, and each method solves it.

#![no_main]

use proxima_engine::equations::{Equation, Method, Solution, System};

/// Larger systems are only parsed, since solving them would slow the fuzzer down.
const MOST_EQUATIONS: usize = 12;
const MOST_POSITIONS: u64 = 2000;

/// The block that holds a letter, and the letter's offset in it.
fn letter(solution: &Solution, (string, start): (usize, u64), offset: u64) -> (usize, u64) {
    let run = solution.runs(string, start + offset..start + offset + 1).next().unwrap();
    (run.block, run.offset)
}

/// The number of distinct letters, by joining the positions one by one. `None` if they are too many.
fn naive_letters(system: &System) -> Option<u64> {
    let before = |string: usize| system.strings()[..string].iter().map(|string| string.length).sum::<u64>();
    let positions = Some(before(system.strings().len())).filter(|&total| total <= MOST_POSITIONS)?;
    let mut parents: Vec<u64> = (0..positions).collect();
    for &Equation { left, right, length } in system.equations() {
        for offset in 0..length {
            let [left, right] = [left, right].map(|(string, start)| {
                let mut position = before(string) + start + offset;
                while parents[position as usize] != position {
                    position = parents[position as usize];
                }
                position
            });
            parents[left.max(right) as usize] = left.min(right);
        }
    }
    Some((0..).zip(parents).filter(|(position, parent)| position == parent).count() as u64)
}

fn check(system: &System) {
    assert_eq!(System::parse(&system.to_string()).as_ref(), Ok(system));
    if system.equations().len() > MOST_EQUATIONS {
        return;
    }
    let solutions = [Method::Batch, Method::Incremental].map(|method| system.solve(method));
    let letters = naive_letters(system).unwrap_or(solutions[0].letters());
    for solution in &solutions {
        assert_eq!(solution.letters(), letters, "{solution}");
        for &Equation { left, right, length } in system.equations().iter().filter(|equation| equation.length > 0) {
            for offset in [0, length / 2, length - 1] {
                assert_eq!(letter(solution, left, offset), letter(solution, right, offset));
            }
        }
        assert!(solution.to_string().ends_with('\n'));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    match System::parse(&text) {
        Ok(system) => check(&system),
        Err(error) => {
            let lines = 1..=text.split(['\n', '\r']).count();
            assert!(!error.lines.is_empty() && error.lines.iter().all(|line| lines.contains(&line.number)), "{error}");
        }
    }
});
