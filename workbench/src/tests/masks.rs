//! The Mask view against an inference graph that is built letter by letter.

use proxima_engine::alignment::{Alignment, Op};
use proxima_engine::{Metric, Side};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::MaskKind;

const SIDES: [Side; 2] = [Side::Pattern, Side::Text];

fn dna(rng: &mut ChaCha8Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| b"ACGT"[rng.random_range(0..4_usize)]).collect()
}

/// `unit` over and over, with one difference of the metric.
fn flawed_repeat(rng: &mut ChaCha8Rng, unit: &[u8], length: usize, metric: Metric) -> Vec<u8> {
    let mut letters: Vec<u8> = unit.iter().copied().cycle().take(length).collect();
    let at = rng.random_range(0..length);
    let others: Vec<u8> = b"ACGT".iter().copied().filter(|&base| base != letters[at]).collect();
    let other = others[rng.random_range(0..others.len())];
    match if metric == Metric::Edit { rng.random_range(0..3) } else { 0 } {
        0 => letters[at] = other,
        1 => letters.insert(at, other),
        _ => drop(letters.remove(at)),
    }
    letters
}

/// For each letter of P and then of T, its component and whether that is red.
fn components(m: usize, n: usize, members: &[Alignment]) -> Vec<(usize, bool)> {
    let (mut label, mut edited): (Vec<usize>, Vec<usize>) = ((0..m + n).collect(), Vec::new());
    for member in members {
        let (mut p, mut t) = (0, m + member.text().start);
        for op in member.ops().into_iter().flat_map(|(op, count)| std::iter::repeat_n(op, count)) {
            if matches!(op, Op::Match | Op::Substitute) {
                let (old, new) = (label[t], label[p]);
                label.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
            }
            edited.extend((op != Op::Match).then_some(if op == Op::Delete { t } else { p }));
            (p, t) = (p + usize::from(op != Op::Delete), t + usize::from(op != Op::Insert));
        }
    }
    label.iter().map(|&own| (own, edited.iter().any(|&at| label[at] == own))).collect()
}

fn check(mask: Mask, pattern: &[u8], text: &[u8], members: &[Alignment]) {
    let (graph, whole) = (components(pattern.len(), text.len(), members), mask.viewport());
    let node = |side, cell: &Cell| Some(graph[cell.position? as usize + pattern.len() * (side as usize)]);
    let letters = SIDES.map(|side| mask.cells(side, whole, usize::MAX));
    let (side, column) = mask.cursor();
    let chosen = node(side, &letters[side as usize][column as usize]);
    for side in SIDES {
        let letters = &letters[side as usize];
        for cell in letters {
            let Some((component, is_red)) = node(side, cell) else { continue };
            assert_eq!(cell.letter, Some(char::from([pattern, text][side as usize][cell.position.unwrap() as usize])));
            assert_eq!(cell.paint == Paint::Red, is_red);
            if cell.paint != Paint::Unused {
                assert_eq!(cell.lit, chosen.is_some_and(|chosen| chosen.0 == component));
            }
            assert!(!mask.about(side, cell.columns.start).contains(": ."));
        }
        for cell in mask.cells(side, whole, 9) {
            let inside = &letters[cell.columns.start as usize..cell.columns.end as usize];
            assert_eq!(cell.paint == Paint::Red, inside.iter().any(|letter| letter.paint == Paint::Red));
            assert_eq!(cell.lit, inside.iter().any(|letter| letter.lit));
        }
    }
    let kept = letters.iter().flatten().filter(|cell| matches!(cell.paint, Paint::Red | Paint::Cover)).count();
    assert_eq!(mask.kept().0, kept);
}

#[test]
fn paints_and_components_match_the_graph_for_every_part_of_s() {
    let mut most_members = 0;
    for seed in 0..24 {
        let (rng, metric) = (&mut ChaCha8Rng::seed_from_u64(seed), [Metric::Mismatch, Metric::Edit][seed as usize % 2]);
        let (m, period) = (rng.random_range(12..160), rng.random_range(2..24));
        let unit = dna(rng, period);
        let pattern = flawed_repeat(rng, &unit, m, metric);
        let text = [dna(rng, 7), flawed_repeat(rng, &unit, m + 40, metric), dna(rng, 7)].concat();
        let spell = |letters: &[u8]| String::from_utf8(letters.to_vec()).unwrap();
        let mut bench = Bench::on(&spell(&text), &spell(&pattern), 2);
        bench.change(|query| query.metric = metric);
        bench.act(Action::SelectHit(seed as usize % 3));
        bench.act(Action::Show(View::Mask));
        let members = bench.trace().unwrap().members.clone();
        most_members = most_members.max(members.len());
        assert_eq!(bench.mask().unwrap().check().tone, Tone::Good, "seed {seed}");
        for kind in [MaskKind::SAlone, MaskKind::Paper, MaskKind::Trimmed] {
            bench.act(Action::ShowMask(kind));
            check(bench.mask().unwrap(), &pattern, &text, &members);
        }
        for count in (0..=members.len()).rev() {
            let column = rng.random_range(0..bench.mask().unwrap().viewport().total());
            bench.act(Action::UseMembers(count));
            bench.act(Action::Choose(SIDES[count % 2], column..column + 1));
            check(bench.mask().unwrap(), &pattern, &text, &members[..count]);
        }
    }
    assert!(most_members >= 3);
}

/// The Mask view of a primer whose copy has T for its tenth letter, G. With k = 3 the window is read whole.
fn primer_mask(k: usize) -> Bench {
    let mut bench = Bench::on(">t\nTTGCATCAGTCTTACGGATCCATT\n", "GCATCAGTCGTACGGATCCA", k);
    bench.act(Action::Show(View::Mask));
    bench
}

#[test]
fn each_kind_of_mask_has_its_own_share_and_check_under_the_same_two_counts() {
    let mut bench = primer_mask(2);
    let counts = "The hits need 5 of 41 letters; the run had to learn all 41.";
    for (kind, name, shown) in [
        (MaskKind::Trimmed, "P'", "Trimmed, 87.8% are masked."),
        (MaskKind::Paper, "P#", "The paper's cover masks nothing."),
        (MaskKind::SAlone, "P§", "With S alone, 87.8% are masked."),
    ] {
        let mask = bench.mask().unwrap();
        assert_eq!((mask.kind(), mask.headline()), (Some(kind), format!("{counts} {shown}")));
        let check = mask.check().text;
        assert!(check.starts_with(&format!("Checked: {name} ")) && check.contains("the 3 starts"), "{check}");
        assert!(check.ends_with("Starts that share an end count as one hit."), "{check}");
        bench.act(Action::ShowMask(kind.next()));
    }
    let direct = primer_mask(3);
    assert_eq!(
        (direct.mask().unwrap().kind(), direct.mask().unwrap().check().tone),
        (Some(MaskKind::Trimmed), Tone::Good)
    );
    assert!(direct.mask().unwrap().headline().contains("the run had to read them all"));
}

#[test]
fn a_kept_letter_names_the_hit_and_the_edit_that_need_it() {
    let mut bench = primer_mask(2);
    let about = |bench: &Bench, column| bench.mask().unwrap().about(Side::Pattern, column);
    assert!(about(&bench, 11).ends_with("this hit pairs P[10] G with T[12] T."), "{}", about(&bench, 11));
    let first = "this hit when started at T[4] (S2) finds no partner for P[1] G.";
    assert!(about(&bench, 2).ends_with(first), "{}", about(&bench, 2));
    assert!(about(&bench, 6).contains("is masked"));
    bench.act(Action::ShowMask(MaskKind::Paper));
    assert!(about(&bench, 6).contains("trimming masks it"));
}

#[test]
fn a_letter_that_s_leaves_black_names_the_hit_that_needs_it() {
    // Hits that start out of phase edit letters that the few members of S do not.
    let mut bench = Bench::on(&format!(">t\n{}\n", "CAG".repeat(400)), &"CAG".repeat(200), 1);
    bench.act(Action::Show(View::Mask));
    let mask = bench.mask().unwrap();
    let cells = mask.cells(Side::Pattern, mask.viewport(), usize::MAX);
    let needed = cells.iter().filter(|cell| cell.paint == Paint::Cover);
    let sentences = Vec::from_iter(needed.map(|cell| mask.about(Side::Pattern, cell.columns.start)));
    assert!(!sentences.is_empty() && mask.legend().contains(&(Paint::Cover, "kept: a hit needs it")));
    for sentence in sentences {
        assert!(sentence.contains("a hit needs its component: ") && sentence.contains(" at T["), "{sentence}");
    }
}

#[test]
fn the_equations_view_paints_known_letters_as_the_mask_view_does() {
    let mut bench = primer_mask(2);
    bench.act(Action::ShowMask(MaskKind::Paper));
    let paints = |cells: Vec<Cell>| Vec::from_iter(cells.iter().filter(|it| it.letter.is_some()).map(|it| it.paint));
    let mask = bench.mask().unwrap();
    let in_mask = paints(mask.cells(Side::Pattern, mask.viewport(), usize::MAX));
    assert!(in_mask.contains(&Paint::Red) && in_mask.contains(&Paint::Cover));
    bench.act(Action::Show(View::Equations));
    assert_eq!(paints(bench.equations().unwrap().cells(0, usize::MAX)), in_mask);
}

#[test]
fn jumping_visits_every_edit_in_turn_both_ways() {
    let mut bench = Bench::demo(Demo::LongRead);
    bench.act(Action::Choose(Side::Text, 0..1));
    bench.act(Action::JumpToEdit { forward: true });
    let mut visit = |forward| {
        bench.act(Action::JumpToEdit { forward });
        let mask = bench.mask().unwrap();
        assert!(mask.about(mask.cursor().0, mask.cursor().1).contains("is kept because it is edited"));
        mask.cursor().1
    };
    let [second, third, first] = [true; 3].map(&mut visit);
    assert!(first < second && second < third);
    assert_eq!([false; 3].map(visit), [third, second, first]);
}

#[test]
fn odd_searches_have_a_mask_or_a_reason() {
    let cases =
        [("a cat\n", "cat", 3), ("\nx\n", "ab", 9), ("GRÖSSE 東京\n", "grösse 東", 1), (">c\nATTTTTGG\n", "GGAT", 0)];
    for (text, pattern, k) in cases {
        let mut bench = Bench::on(text, pattern, k);
        bench.change(|query| (query.ignore_case, query.circular) = (true, text.starts_with('>')));
        assert!(!bench.rows().is_empty(), "{pattern}");
        for (row, view) in (0..bench.rows().len()).flat_map(|row| View::ALL.map(|view| (row, view))) {
            bench.act(Action::SelectHit(row));
            bench.act(Action::Show(view));
            if view == View::Mask {
                let mask = bench.mask().unwrap();
                assert_eq!(mask.check().tone, Tone::Good, "{pattern}, hit {row}");
                assert!(SIDES.iter().all(|&side| !mask.cells(side, mask.viewport(), 80).is_empty()));
            }
            assert_ne!(bench.notice().map(|notice| notice.tone), Some(Tone::Bad));
        }
    }
}
