//! Systems of equations as text, and solutions as they are printed.

use proxima_engine::equations::{Equation, Error, Method, System};
use rand::RngExt;

use crate::testing::rng;
use crate::testing::systems::{METHODS, one_string, scattered, shuffled_blocks};

const EXAMPLE: &str = "S 13\nD 2\nS[0..6) = S[7..13)\nS[6] = D[0]\n";

#[test]
fn line_ends_marks_spaces_and_comments_change_nothing() {
    let untidy =
        "\u{feff}# two strings\r\n\r\n\tS\u{a0} 013 \rD 2# more\r\r\n S [ 0 .. 6 )=S[7..13) \nS[6..7) = D[ 0 ]";
    assert_eq!(System::parse(untidy).unwrap().to_string(), EXAMPLE);
}

#[test]
fn every_bad_line_is_reported_with_its_reason() {
    let cases = [
        ("S 4", "S is already declared"),
        ("T", "expected a length or `[`, found the end of the line"),
        ("T -1", "expected a length or `[`, found \"-1\""),
        ("T 1e6", "expected the end of the line, found \"e6\""),
        ("T 1000000000000000001", "lengths and positions go up to 10^18"),
        ("S[99999999999999999999999] = S[0]", "lengths and positions go up to 10^18"),
        ("9 9", "expected a string's name, found \"9 9\""),
        ("\u{1b}[2Jand then a good deal more", "expected a string's name, found \"\\u{1b}[2Jand then a good \"…"),
        ("S[0..2] = S[1..3]", "expected `)` (intervals are half-open), found \"] = S[1..3]\""),
        ("S[0] S[1]", "expected `=`, found \"S[1]\""),
        ("S[0] = U[0]", "U is not declared: put a line such as `U 100` before this one"),
        ("S[3..1) = S[3..1)", "the interval [3..1) ends before it starts"),
        ("S[0..2) = S[5]", "the left side has length 2 and the right side 1"),
        ("S[13] = S[0]", "an interval ends at 14, but S has length 13"),
    ];
    let text = cases.iter().fold("S 13\r\n".to_owned(), |text, (line, _)| text + line + "\r\n");
    let expected: Vec<_> = (2..).zip(cases).map(|(number, (_, reason))| format!("line {number}: {reason}")).collect();
    assert_eq!(System::parse(&text).unwrap_err().to_string(), expected.join("\n"));

    let once = System::parse("S 1e6\nS[0] = S[1]\nS[2] = S[3]").unwrap_err();
    assert_eq!(once.to_string(), "line 1: expected the end of the line, found \"e6\"");

    let many = System::parse(&"?\n".repeat(25)).unwrap_err();
    assert_eq!((many.lines.len(), many.to_string().lines().last()), (25, Some("and 5 more")));
    assert!(System::parse(&"?\n".repeat(5000)).unwrap_err().to_string().ends_with("and at least 980 more"));
}

#[test]
fn a_refused_item_leaves_the_system_as_it_was() {
    let mut system = scattered(&mut rng(0), &[System::MAX_LENGTH; 9], 1);
    let before = system.clone();
    assert_eq!(system.declare("T", 1), Err(Error::TotalTooLong));
    assert_eq!(system.declare("T", u64::MAX), Err(Error::TooLong));
    assert_eq!(system.declare("P#", 0), Err(Error::Name("P#".into())));
    assert_eq!(system.equate(Equation { left: (0, 0), right: (9, 0), length: 0 }), Err(Error::NoSuchString(9)));
    assert_eq!(system.equate(Equation { left: (0, 1), right: (0, 1), length: u64::MAX }), Err(Error::TooLong));
    assert_eq!(system, before);
}

#[test]
fn what_is_written_is_read_back() {
    let mut rng = rng(1);
    for count in 0..100 {
        let system = scattered(&mut rng, &[0, 3, 50, System::MAX_LENGTH], count);
        assert_eq!(System::parse(&system.to_string()).as_ref(), Ok(&system));
    }
}

#[test]
fn damaged_text_is_refused_or_solved() {
    let pieces = "S|D|é|٣|0|7|000000000000000|18446744073709551616|[|]|)|..|=|#| |\n|\r|\0|\u{feff}|\u{2003}|🧬";
    let pieces: Vec<_> = pieces.split('|').collect();
    let (mut rng, mut solved) = (rng(2), 0);
    for _ in 0..20_000 {
        let mut text: Vec<char> = EXAMPLE.chars().collect();
        for _ in 0..rng.random_range(1..5) {
            let at = rng.random_range(0..text.len());
            text.splice(at..at + rng.random_range(0..2), pieces[rng.random_range(0..pieces.len())].chars());
        }
        match System::parse(&String::from_iter(text)) {
            Ok(system) => {
                assert_eq!(System::parse(&system.to_string()).as_ref(), Ok(&system));
                assert_eq!(system.solve(Method::Incremental).letters(), system.solve(Method::Batch).letters());
                solved += 1;
            }
            Err(error) => assert!(error.lines.is_sorted_by(|a, b| a.number < b.number) && !error.lines.is_empty()),
        }
    }
    assert!((500..19_000).contains(&solved), "{solved}");
}

#[test]
fn a_solution_prints_as_json_and_for_people() {
    let solution = System::parse("S 13\nNone 0\nR 60\nS[0..6) = S[7..13)\nR[0..7) = S[0..7)\nR[0..53) = R[7..60)");
    let solution = solution.unwrap().solve(Method::Batch);
    let text = "\
73 positions, 7 distinct letters in 3 blocks

S = b0 b1 b2 b0 b1
None = (empty)
R = (b0 b1 b2)^8 b0

block  letters  copies  first at
b0           4      11  S[0..4)
b1           2      10  S[4..6)
b2           1       9  S[6]
";
    assert_eq!(solution.to_string(), text);

    let solution = System::parse("S 7\nE 0\nS[0..4) = S[2..6)").unwrap().solve(Method::Batch);
    let json = r#"{"letters":3,"strings":{"S":3,"E":null},"rules":[{"block":2},{"block":1},{"power":[0,3]},{"concat":[2,1]}]}"#;
    assert_eq!(serde_json::to_string(&solution).unwrap(), json);
}

/// The blocks of a printed word, such as `(b0 b1^2)^3 b2…b6`.
fn read_word(word: &str) -> Vec<usize> {
    let mut groups = vec![Vec::new()];
    for token in word.replace('(', "( ").replace(')', " )").split_whitespace() {
        let (base, times) = token.split_once('^').unwrap_or((token, "1"));
        let (first, last) = base.split_once('…').unwrap_or((base, base));
        let blocks: Vec<usize> = match base {
            "(" => {
                groups.push(Vec::new());
                continue;
            }
            ")" => groups.pop().unwrap(),
            _ => (first[1..].parse().unwrap()..=last[1..].parse().unwrap()).collect(),
        };
        groups.last_mut().unwrap().extend(blocks.repeat(times.parse().unwrap()));
    }
    groups.concat()
}

#[test]
fn a_printed_word_spells_its_string() {
    let (mut rng, mut spans, mut powers) = (rng(4), 0, 0);
    for round in 0..400 {
        let solution = scattered(&mut rng, &[120], round % 9).solve(METHODS[round % 2]);
        let text = solution.to_string();
        let word = text.split("\n\n").nth(1).unwrap().strip_prefix("S0 =").unwrap();
        assert_eq!(read_word(word), solution.runs(0, 0..120).map(|run| run.block).collect::<Vec<_>>(), "{text}");
        spans += usize::from(word.contains('…'));
        powers += usize::from(word.contains(")^"));
    }
    assert!(spans > 20 && powers > 20, "{spans} {powers}");
}

#[test]
fn a_large_solution_prints_briefly_and_says_so() {
    let n = System::MAX_LENGTH;
    for method in METHODS {
        let solution = one_string(n, &shuffled_blocks(&mut rng(3), n, 40)).solve(method);
        let (text, rules) = (solution.to_string(), solution.rules().len());
        assert!(text.ends_with(&format!("Shortened. The JSON format has all {rules} rules.\n")), "{text}");
        assert!(text.lines().count() < 250 && text.lines().all(|line| line.chars().count() <= 100), "{text}");
    }
}
