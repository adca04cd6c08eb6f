//! Strings too long to write out, whose solutions are checked on the grammar.

use rand::RngExt;

use crate::Side;
use crate::equations::{System, Xslp};
use crate::pillar::{Fragment, Pillar};
use crate::testing::rng;
use crate::testing::systems::{METHODS, TWO_PERIODS, assert_well_formed, one_string, scattered, shuffled_blocks};

/// A solution that satisfies every equation is universal if no solution has more letters.
fn assert_methods_agree(mut system: System) -> u64 {
    let alphabet = system.declare("D", 0).unwrap();
    let [incremental, batch] = METHODS.map(|method| {
        let solution = system.solve(method);
        assert_well_formed(&solution);
        assert!(solution.rules().len() <= (system.equations().len() + 1) * 62 * 62);
        let xslp = Xslp::new(solution, 0, alphabet - 1, alphabet, &[]);
        for equation in system.equations() {
            let [a, b] = [equation.left, equation.right].map(|(string, start)| {
                Fragment::new([Side::Pattern, Side::Text][string], start as usize..(start + equation.length) as usize)
            });
            assert_eq!((&xslp).lcp(a, b), a.len(), "{method:?} on\n{system}");
        }
        xslp.solution().letters()
    });
    assert_eq!(incremental, batch, "{system}");
    batch
}

#[test]
fn the_methods_agree_on_huge_strings() {
    let mut rng = rng(3);
    for round in 0..24 {
        let (n, count) = ([1 << 20, System::MAX_LENGTH][round % 2], rng.random_range(2..12));
        assert_methods_agree(scattered(&mut rng, &[n, n / 3][..=round / 2 % 2], count));
        assert_methods_agree(one_string(n, &shuffled_blocks(&mut rng, n, count)));
    }
}

#[test]
fn two_periods_obey_fine_and_wilf() {
    let [p, q] = TWO_PERIODS;
    for (n, letters) in [(p + q - 2, 2), (p + q - 1, 1)] {
        assert_eq!(assert_methods_agree(one_string(n, &[(0, p, n - p), (0, q, n - q)])), letters);
    }
}

#[test]
fn a_prefix_has_the_first_equations() {
    for count in [0, 5, 9] {
        let system = scattered(&mut rng(1), &[3, 50], count);
        assert_eq!(system.prefix(5).equations(), &system.equations()[..count.min(5)]);
    }
}
