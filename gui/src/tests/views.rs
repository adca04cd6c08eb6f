//! Each view's own controls, and all the views on all the demos.

use egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, pos2, vec2};

use proxima_engine::Side;

use super::*;

fn turn_wheel(driver: &mut Driver, by: f32) {
    let (unit, source, phase) = (MouseWheelUnit::Point, MouseWheelSource::Wheel, TouchPhase::Move);
    driver.send(Event::MouseWheel { unit, delta: vec2(0.0, by), phase, source, modifiers: Modifiers::NONE });
}

#[test]
fn every_view_of_every_demo_draws_and_then_asks_for_no_more_frames() {
    for (size, theme) in [([1280.0, 720.0], Theme::Light), ([860.0, 560.0], Theme::Dark)] {
        let mut driver = Driver::sized(size, theme);
        for &demo in Demo::ALL {
            driver.click("Demos");
            driver.harness.get_all_by_label_contains(demo.title()).next_back().unwrap().click();
            driver.settle();
            for (view, sign) in
                View::ALL.into_iter().zip(["Alignment", "Checked", "Pattern", "Grammar", "advantage", "osition "])
            {
                // Some lines of the log are in Japanese, which needs one of the system's fonts.
                if view == View::Text && driver.bench().input_label().0 == "generated.log" {
                    continue;
                }
                driver.harness.get_by_role_and_label(Role::Tab, view.label()).click();
                driver.settle();
                driver.shows(sign);
                assert_eq!(driver.bench().view(), view);
                assert!(!driver.harness.ctx.has_requested_repaint(), "{:?}", driver.harness.ctx.repaint_causes());
            }
        }
    }
}

#[test]
fn no_window_is_too_small_to_draw() {
    let mut driver = Driver::demo(Demo::LongRead);
    for view in View::ALL {
        driver.act(Action::Show(view));
        for size in [[1.0, 1.0], [40.0, 900.0], [1500.0, 90.0], [300.0, 300.0], [1280.0, 720.0]] {
            driver.harness.set_size(size.into());
            driver.harness.run_steps(2);
        }
        driver.shows("Quantum and classical hits agree");
    }
}

#[test]
fn control_characters_from_a_log_have_glyphs() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("app.log", "\x1b[31merror\x1b[0m\tdisc\tfull\nnaïve\x7f line\n"));
    driver.click("Raise k");
    driver.enter("Pattern", "disc full");
    assert_eq!(driver.labels(Role::ListItem), ["P[5] ' ' → '⇥' at T[20]"]);
    driver.click("Mask");
    driver.shows("'⇥'");
}

#[test]
fn the_track_zooms_to_single_letters_and_a_click_selects() {
    let mut driver = Driver::demo(Demo::Primer);
    let track = driver.harness.get_by_label("Track of the hits").rect();
    let right = pos2(track.right() - 2.0, track.top() + 20.0);
    driver.harness.drag_at(right);
    driver.harness.drop_at(right);
    driver.settle();
    let hits = driver.bench().hits().unwrap();
    assert_eq!(hits.selected(), hits.count() - 1);
    driver.point_at(track.center());
    turn_wheel(&mut driver, 2_000.0);
    let visible = driver.bench().hits().unwrap().viewport().range();
    assert!(visible.end - visible.start < 64 && (22_000..25_000).contains(&visible.start), "{visible:?}");
    driver.click("Show the whole track");
    assert_eq!(driver.bench().hits().unwrap().viewport().range(), 0..48_503);
}

#[test]
fn the_table_scrolls_by_rows_and_reaches_the_last() {
    let mut driver = Driver::new();
    driver.click("classical");
    driver.drop_file(&driver.file("many.log", "needle\n".repeat(5_000)));
    driver.enter("Pattern", "needle");
    driver.point_at(driver.harness.get_by_label("2:1-6, distance 0").rect().center());
    turn_wheel(&mut driver, -215.0);
    assert_eq!(driver.labels(Role::Row)[0], "11:1-6, distance 0");
    driver.press(Modifiers::NONE, Key::End);
    assert!(driver.labels(Role::Row).last().unwrap().replace(',', "").starts_with("5000:1-6"));
}

#[test]
fn pointing_at_an_edit_explains_it() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("short.log", "colour\n"));
    driver.click("Raise k");
    driver.enter("Pattern", "color");
    let letters = driver.harness.get_by_label("Letters of the alignment").rect();
    driver.point_at(letters.left_center() + vec2(44.0 + 4.5 * 13.0, 0.0));
    assert!(driver.labels(Role::Label).contains(&driver.labels(Role::ListItem)[0]));
}

#[test]
fn the_mask_explains_what_is_pointed_at_and_adds_members_one_by_one() {
    let mut driver = Driver::demo(Demo::TandemRepeat);
    let (cursor, members) = driver.bench().mask().map(|mask| (mask.cursor(), mask.members().len())).unwrap();
    driver.shows("is kept");
    let letters = driver.harness.get_by_label("Letters of the masked strings").rect();
    driver.point_at(letters.center_top() + vec2(-100.0, 10.0));
    driver.shows("is masked");
    assert_eq!(driver.bench().mask().unwrap().cursor(), cursor);

    driver.press(Modifiers::NONE, Key::ArrowDown);
    driver.press(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(driver.bench().mask().unwrap().cursor(), (Side::Text, cursor.1 + 1));

    driver.click("Members of S: one fewer");
    driver.shows(&format!("With {} of the {members} alignments", members - 1));
    driver.click("Members of S: one more");
    driver.shows("Checked: P# occurs");
    driver.act(Action::Demo(Demo::LongRead));
    driver.shows("Checked: P' occurs");
    driver.click("S alone");
    driver.shows("With S alone");
    driver.click("Paper's cover");
    driver.shows("Checked: P# occurs");
}

#[test]
fn equations_and_iterations_are_stepped() {
    let mut driver = Driver::demo(Demo::Equations);
    driver.write("Your system", "S 13\nS[0..4) = S[7..11)\nS[4..6) = S[11..13)");
    driver.shows("under 2 equations, 13 positions hold 7 different letters");
    driver.click("Equations: one fewer");
    driver.shows("under 1 equation, 13 positions hold 9 different letters");
    driver.shows("r25 a rule that joins");

    let mut driver = Driver::demo(Demo::TandemRepeat);
    driver.menu(&["Cost", "Iterations: one fewer"]);
    driver.shows("a search of this hit's 1,200 letters");
    assert_eq!(driver.bench().amplitudes().unwrap().stop, 2);
}

#[test]
fn a_sweep_is_run_and_drawn() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("short.fa", format!(">short\n{}\n", "ACGGTCATTGCAAGT".repeat(400))));
    driver.menu(&["Cost", "Sweep", "Texts", "cuts from the open file", "Draw each stage", "Run the sweep"]);
    driver.shows("cuts from");
    driver.shows("no wrong answer");
    assert!(driver.bench().sweep().is_some_and(|results| results.is_complete() && results.points().len() > 1));
}

#[test]
fn the_help_names_the_view_and_the_keys() {
    let mut driver = Driver::demo(Demo::LongRead);
    driver.press(Modifiers::NONE, Key::F1);
    driver.shows(View::Mask.about());
    driver.shows("Save a picture of the view");
}
