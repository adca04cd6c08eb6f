//! Rulers, the hits on a track, and what a pointer finds in a mask.

use std::collections::BTreeSet;

use proxima_engine::Side;

use super::*;

fn ruler(bench: &Bench, most: usize) -> (Vec<(u64, String)>, String) {
    let (ticks, unit) = bench.hits().unwrap().ruler(most);
    (ticks.into_iter().map(|tick| (tick.at, tick.label)).collect(), unit)
}

#[test]
fn the_ruler_counts_lines_from_afar_and_letters_from_near() {
    let mut bench = Bench::on(&format!("{}needle\n", " ".repeat(93)).repeat(40), "needle", 0);
    assert_eq!(ruler(&bench, 2).0, [(1_900, "line 20".to_owned()), (3_900, "line 40".to_owned())]);
    bench.act(Action::ShowRange(210..250));
    assert_eq!(ruler(&bench, 2), (vec![(219, "20".into()), (239, "40".into())], "position in line 3".into()));
    bench.act(Action::ShowRange(260..340));
    assert_eq!(ruler(&bench, 4).0, [(279, "80".to_owned()), (319, "20".to_owned()), (339, "40".to_owned())]);
}

#[test]
fn marks_include_a_hit_that_reaches_in_and_name_its_row() {
    let mut bench = Bench::on(&format!("{}needle\n", " ".repeat(93)).repeat(4), "needle", 0);
    bench.act(Action::Sort(SortKey::Location));
    bench.act(Action::ShowRange(95..200));
    let marks = bench.hits().unwrap().marks(2).unwrap();
    assert_eq!(Vec::from_iter(marks.into_iter().map(|mark| (mark.row, mark.span))), [(3, 93..99), (2, 193..199)]);
    assert_eq!(bench.hits().unwrap().marks(1), None);
}

#[test]
fn the_ties_of_a_letter_span_just_the_component_that_is_lit() {
    for demo in [Demo::TandemRepeat, Demo::LongRead] {
        let bench = Bench::demo(demo);
        let mask = bench.mask().unwrap();
        let at = (Side::Pattern, mask.members()[0].pattern.end - 100);
        let ties = mask.ties(at, usize::MAX);
        assert!(!ties.is_empty() && mask.ties(at, 1).len() == 1);
        for side in [Side::Pattern, Side::Text] {
            let mut cells = mask.cells(side, mask.viewport(), usize::MAX);
            mask.light(side, &mut cells, at);
            let lit: BTreeSet<u64> = cells.iter().filter(|cell| cell.lit).map(|cell| cell.columns.start).collect();
            assert_eq!(lit, ties.iter().map(|&(p, t)| [p, t][side as usize]).collect());
        }
    }
}

#[test]
fn each_switch_flips_only_itself() {
    for &switch in Switch::ALL {
        let query = Setting::Flip(switch).applied_to(Query::default());
        let changed = Switch::ALL.iter().filter(|other| other.is_on(&query) != other.is_on(&Query::default()));
        assert_eq!(Vec::from_iter(changed), [&switch]);
    }
}

#[test]
fn a_few_known_letters_do_not_fill_a_cell_of_the_solution() {
    let mut bench = Bench::demo(Demo::ApproximatePeriod);
    bench.act(Action::Show(View::Equations));
    let cells = bench.equations().unwrap().cells(0, 100);
    let inside: Vec<_> = cells.iter().filter(|cell| cell.paint == Paint::Red).collect();
    assert!(inside.len() > 50 && inside.iter().all(|cell| matches!(cell.mostly, Paint::Block(_))));
}
