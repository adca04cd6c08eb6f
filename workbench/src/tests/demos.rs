//! Each demo shows what it says.

use proxima_engine::pipeline::Case;
use proxima_engine::search::Strand;

use super::*;
use crate::{MaskKind, Setting, Switch};

fn case(bench: &Bench) -> Case {
    bench.trace().unwrap().run.case()
}

#[test]
fn every_demo_has_agreeing_engines_and_something_in_every_view() {
    for &demo in Demo::ALL.iter().filter(|&&demo| demo != Demo::Equations) {
        let mut bench = Bench::demo(demo);
        assert_eq!(bench.status().0.tone, Tone::Good, "{demo:?}");
        assert!(bench.hits().is_ok() && bench.costs().is_ok());
        bench.act(Action::Show(View::Equations));
        assert!(bench.equations().unwrap().count() > 0 && bench.steps().unwrap().rows.len() > 3);
        assert_eq!(bench.mask().unwrap().check().tone, Tone::Good, "{demo:?}");
    }
}

#[test]
fn the_primer_nearly_matches_on_both_strands_and_most_of_its_first_hit_is_masked() {
    let mut bench = Bench::demo(Demo::Primer);
    for strand in [Strand::Forward, Strand::Reverse] {
        assert!(bench.rows().iter().any(|row| row.strand == Some(strand) && row.distance > 0));
    }
    bench.act(Action::Show(View::Mask));
    let (kept, all) = bench.mask().unwrap().kept();
    assert!(kept > 0 && 2 * kept < all, "{kept} of {all}");
}

#[test]
fn the_long_read_has_each_kind_of_edit_and_is_nearly_all_masked() {
    let mut bench = Bench::demo(Demo::LongRead);
    let title = bench.hits().unwrap().detail().unwrap().title();
    assert!(["1X", "1I", "1D"].iter().all(|op| title.contains(op)), "{title}");
    let mask = bench.mask().unwrap();
    let (kept, all) = mask.kept();
    assert!(10 * kept < all, "{kept} of {all}");
    assert_eq!((case(&bench), mask.kind(), mask.offer()), (Case::Breaks, Some(MaskKind::Trimmed), None));
    bench.act(Action::ShowMask(MaskKind::SAlone));
    assert_eq!((bench.mask().unwrap().kept().0, bench.mask().unwrap().name(proxima_engine::Side::Text)), (4, "T§"));
}

#[test]
fn in_the_tandem_repeat_each_member_shrinks_the_gcd_and_all_are_needed() {
    let mut bench = Bench::demo(Demo::TandemRepeat);
    let (members, (kept, all)) = (bench.mask().unwrap().members().len(), bench.mask().unwrap().kept());
    assert!(members >= 3 && 10 * kept < all);
    let mut gcds = Vec::new();
    for count in 2..=members {
        bench.act(Action::UseMembers(count));
        let mask = bench.mask().unwrap();
        assert_eq!(mask.check().tone, if count == members { Tone::Good } else { Tone::Bad });
        assert!(mask.about_members().contains(&format!("into {0} components (gcd {0})", mask.gcd().unwrap())));
        gcds.push(mask.gcd().unwrap());
    }
    assert!(gcds.is_sorted_by(|a, b| a >= &(2 * b)) && gcds.ends_with(&[60]), "{gcds:?}");
}

#[test]
fn the_telomere_has_a_period_with_one_flaw() {
    let bench = Bench::demo(Demo::ApproximatePeriod);
    assert_eq!((case(&bench), &bench.steps().unwrap().flaws[..]), (Case::Periodic, &[700][..]));
}

#[test]
fn the_microsatellites_have_regions() {
    let bench = Bench::demo(Demo::RepetitiveRegions);
    assert_eq!(case(&bench), Case::Regions);
    assert!(bench.steps().unwrap().pieces.len() >= 2);
}

#[test]
fn the_log_has_misspellings_at_each_distance() {
    let bench = Bench::demo(Demo::Log);
    assert_eq!(bench.hits().unwrap().by_distance().iter().map(|count| count.0).collect::<Vec<_>>(), [0, 1, 2]);
    assert!(bench.rows().iter().any(|row| row.text.hit == "conection timed out"));
}

#[test]
fn each_equation_of_the_system_makes_more_letters_equal() {
    let mut bench = Bench::demo(Demo::Equations);
    for (applied, letters) in [18, 13, 11, 7].into_iter().enumerate() {
        bench.act(Action::ApplyEquations(applied));
        assert!(bench.equations().unwrap().headline().ends_with(&format!(" {letters} different letters.")));
    }
    let cells = bench.equations().unwrap().cells(0, 18);
    let blocks: Vec<_> = cells.iter().filter(|cell| cell.opens).map(|cell| cell.paint).collect();
    assert_eq!(blocks, [0, 1, 1, 2, 2, 2, 0, 1].map(Paint::Block));
    assert!(cells.iter().all(|cell| cell.lit == (7..13).contains(&cell.columns.start)));
}

#[test]
fn a_loose_bound_and_the_right_seed_make_the_quantum_run_miss() {
    let mut bench = Bench::demo(Demo::TandemRepeat);
    bench.act(Action::SeekMiss);
    assert_eq!(bench.status().0.tone, Tone::Bad, "{:?}", bench.notice());
    let missed = bench.rows().iter().filter(|row| row.missed).count();
    bench.enter(Field::Filter, "missed");
    assert!(missed > 0 && bench.rows().len() == missed);

    bench.act(Action::Demo(Demo::Log));
    bench.enter(Field::Pattern, "ab");
    for _with_and_without_the_scout in 0..2 {
        bench.act(Action::SeekMiss);
        assert!(bench.notice().unwrap().text.contains("cannot miss"));
        bench.act(Action::Set(Setting::Flip(Switch::Scout)));
    }
}
