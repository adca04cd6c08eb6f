use std::collections::BTreeSet;

use rand::RngExt;

use crate::equations::{Equation, Run, Symbol, System, Xslp};
use crate::pillar::{Fragment, Pillar};
use crate::testing::systems::{METHODS, expand, scattered, shuffled_blocks};
use crate::testing::{Rng, rng};
use crate::{Progression, Side};

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];
const LETTERS: [char; 3] = ['A', 'é', 'G'];

/// Random xSLPs, each with its pattern and text written out.
fn examples(rng: &mut Rng, count: usize) -> Vec<(Xslp, [Vec<Symbol>; 2])> {
    let example = |round: usize| {
        let (m, equations) = (rng.random_range(0..[8, 60, 400][round % 3]), rng.random_range(0..12));
        let n = m + m / 2;
        let mut system = scattered(rng, &[m, n], equations);
        if round.is_multiple_of(5) {
            for (x, y, length) in shuffled_blocks(rng, n + 1, 4).into_iter().filter(|&(x, y, l)| x.max(y) + l <= n) {
                system.equate(Equation { left: (1, x), right: (1, y), length }).unwrap();
            }
        }
        let alphabet = system.declare("D", 3).unwrap();
        for _ in 0..rng.random_range(0..4).min(n) {
            let length = rng.random_range(1..=n.min(2));
            let (left, right) = ((1, rng.random_range(0..=n - length)), (alphabet, rng.random_range(0..2)));
            system.equate(Equation { left, right, length }).unwrap();
        }
        let solution = system.solve(METHODS[round % 2]);
        let known: Vec<_> = expand(&solution, alphabet).collect();
        let symbol = |(block, offset)| match known.iter().position(|&letter| letter == (block, offset)) {
            Some(index) => Symbol::Letter(LETTERS[index]),
            None => Symbol::Sentinel { block, offset: offset as usize },
        };
        let strings = [0, 1].map(|string| expand(&solution, string).map(symbol).collect());
        (Xslp::new(solution, 0, 1, alphabet, &LETTERS), strings)
    };
    (0..count).map(example).collect()
}

fn fragment<'a>(rng: &mut Rng, strings: &'a [Vec<Symbol>; 2]) -> (Fragment, &'a [Symbol]) {
    let side = rng.random_range(0..2);
    let length = rng.random_range(0..=strings[side].len());
    let start = rng.random_range(0..=strings[side].len() - length);
    (Fragment::new(SIDES[side], start..start + length), &strings[side][start..start + length])
}

#[test]
fn access_rank_select_and_runs_match_the_expanded_strings() {
    let mut rng = rng(1);
    for (xslp, strings) in examples(&mut rng, 300) {
        let is_sentinel = |symbol: &&Symbol| matches!(symbol, Symbol::Sentinel { .. });
        assert_eq!(xslp.sentinels(), strings.iter().flatten().filter(is_sentinel).collect::<BTreeSet<_>>().len());
        for (side, string) in SIDES.into_iter().zip(&strings) {
            assert_eq!((&xslp).whole(side).len(), string.len());
            let mut rank = 0;
            for (position, symbol) in string.iter().enumerate() {
                assert_eq!(((&xslp).access(side, position), xslp.rank(side, position)), (*symbol, rank));
                if is_sentinel(&symbol) {
                    assert_eq!(xslp.select(side, rank), Some(position));
                    rank += 1;
                }
            }
            assert_eq!((xslp.rank(side, string.len()), xslp.select(side, rank)), (rank, None));
        }
        let (part, symbols) = fragment(&mut rng, &strings);
        let runs = xslp.runs(part.side, part.range()).flat_map(|run| match run {
            Run::Letter(letter) => vec![Symbol::Letter(letter)],
            Run::Sentinels { block, offset, length } => {
                (offset..offset + length).map(|offset| Symbol::Sentinel { block, offset }).collect()
            }
        });
        assert_eq!(runs.collect::<Vec<_>>(), symbols);
    }
}

#[test]
fn common_prefixes_and_suffixes_match_the_expanded_strings() {
    let mut rng = rng(2);
    let mut long = 0;
    for (xslp, strings) in examples(&mut rng, 300) {
        for _ in 0..200 {
            let ((a, x), (b, y)) = (fragment(&mut rng, &strings), fragment(&mut rng, &strings));
            let prefix = x.iter().zip(y).take_while(|(x, y)| x == y).count();
            let suffix = x.iter().rev().zip(y.iter().rev()).take_while(|(x, y)| x == y).count();
            assert_eq!(((&xslp).lcp(a, b), (&xslp).lcs(a, b)), (prefix, suffix));
            long += usize::from(prefix > 10 && a.start != b.start);
        }
    }
    assert!(long > 300, "only {long} long prefixes were tried");
}

#[test]
fn internal_pattern_matching_matches_the_expanded_strings() {
    let mut rng = rng(3);
    let mut periodic = 0;
    for (xslp, strings) in examples(&mut rng, 1500) {
        for _ in 0..100 {
            let ((needle, x), (haystack, y)) = (fragment(&mut rng, &strings), fragment(&mut rng, &strings));
            let needle = needle.take(needle.len().div_ceil(rng.random_range(1..8)));
            if needle.is_empty() {
                continue;
            }
            let x = &x[..needle.len()];
            let expected: Vec<_> = (0..y.len()).filter(|&start| y[start..].starts_with(x)).collect();
            let found = (&xslp).ipm(needle, haystack);
            assert_eq!(found.iter().flat_map(|starts| starts.iter()).collect::<Vec<_>>(), expected);
            assert!(found.len() <= 2 * y.len() / x.len(), "{found:?}");
            periodic += usize::from(x.len() > 10 && found.iter().any(|starts| starts.count > 2 && starts.step > 1));
        }
    }
    assert!(periodic > 300, "only {periodic} periodic needles were tried");
}

#[test]
fn nothing_expands_a_huge_string() {
    // Period 7 but for one letter of the text, and a pattern that is the text's start.
    let (n, odd, m) = (10usize.pow(18), 7 * 10usize.pow(16), 10usize.pow(15));
    let (next, last) = (odd + 1, n - 7);
    let text = format!(
        "P {m}\nT {n}\nD 1\nP[0..{m}) = T[0..{m})\nT[0..{}) = T[7..{odd})\nT[{next}..{last}) = T[{}..{n})
         T[{next}..{}) = T[1..8)\nT[{odd}] = D[0]",
        odd - 7,
        next + 7,
        next + 7
    );
    for method in METHODS {
        let xslp = Xslp::new(System::parse(&text).unwrap().solve(method), 0, 1, 2, &['A']);
        let mut pillar = &xslp;
        let [p, t] = SIDES.map(|side| pillar.whole(side));
        assert_eq!((xslp.sentinels(), pillar.access(Side::Text, odd)), (7, Symbol::Letter('A')));
        assert_eq!((pillar.lcp(t, t.skip(7)), pillar.lcs(t, t.skip_last(7))), (odd - 7, n - next - 7));
        assert_eq!((xslp.rank(Side::Text, n), xslp.select(Side::Text, odd)), (n - 1, Some(next)));
        let starts = [0..odd - m + 1, next..n - m + 1].map(|range| Progression::within(range, 0, 7).unwrap());
        assert_eq!(pillar.ipm(p, t), starts);
        assert_eq!(pillar.ipm(t.slice(odd - m..odd + m), t), [Progression::single(odd - m)]);
    }
}
