//! Each view's own controls, and all the views on all the demos.

use egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, pos2, vec2};

use proxima_engine::Side;

use super::*;

fn turn_wheel(window: &mut Window, by: f32) {
    let (unit, source, phase) = (MouseWheelUnit::Point, MouseWheelSource::Wheel, TouchPhase::Move);
    window.send(Event::MouseWheel { unit, delta: vec2(0.0, by), phase, source, modifiers: Modifiers::NONE });
}

#[test]
fn every_view_of_every_demo_draws_and_then_asks_for_no_more_frames() {
    for (size, theme) in [([1280.0, 720.0], Theme::Light), ([860.0, 560.0], Theme::Dark)] {
        let mut window = Window::sized(size, theme);
        for &demo in Demo::ALL {
            window.click("Demos");
            window.harness.get_all_by_label_contains(demo.title()).next_back().unwrap().click();
            window.settle();
            for (view, sign) in View::ALL.into_iter().zip(["Alignment", "Checked", "Pattern", "Grammar", "advantage"]) {
                window.harness.get_by_role_and_label(Role::Tab, view.label()).click();
                window.settle();
                window.shows(sign);
                assert_eq!(window.bench().view(), view);
                assert!(!window.harness.ctx.has_requested_repaint(), "{:?}", window.harness.ctx.repaint_causes());
            }
        }
    }
}

#[test]
fn no_window_is_too_small_to_draw() {
    let mut window = Window::demo(Demo::LongRead);
    for view in View::ALL {
        window.act(Action::Show(view));
        for size in [[1.0, 1.0], [40.0, 900.0], [1500.0, 90.0], [300.0, 300.0], [1280.0, 720.0]] {
            window.harness.set_size(size.into());
            window.harness.run_steps(2);
        }
        window.shows("Quantum and classical hits agree");
    }
}

#[test]
fn control_characters_from_a_log_have_glyphs() {
    let mut window = Window::new();
    window.drop_file(&window.file("app.log", "\x1b[31merror\x1b[0m\tdisc\tfull\nnaïve\x7f line\n"));
    window.click("Raise k");
    window.enter("Pattern", "disc full");
    assert_eq!(window.labels(Role::ListItem), ["P[5] ' ' → '⇥' at T[20]"]);
    window.click("Mask");
    window.shows("'⇥'");
}

#[test]
fn the_track_zooms_to_single_letters_and_a_click_selects() {
    let mut window = Window::demo(Demo::Primer);
    let track = window.harness.get_by_label("Track of the hits").rect();
    let right = pos2(track.right() - 2.0, track.top() + 20.0);
    window.harness.drag_at(right);
    window.harness.drop_at(right);
    window.settle();
    let hits = window.bench().hits().unwrap();
    assert_eq!(hits.selected(), hits.count() - 1);
    window.point_at(track.center());
    turn_wheel(&mut window, 2_000.0);
    let visible = window.bench().hits().unwrap().viewport().range();
    assert!(visible.end - visible.start < 64 && (22_000..25_000).contains(&visible.start), "{visible:?}");
    window.click("Show the whole track");
    assert_eq!(window.bench().hits().unwrap().viewport().range(), 0..48_503);
}

#[test]
fn the_table_scrolls_by_rows_and_reaches_the_last() {
    let mut window = Window::new();
    window.click("classical");
    window.drop_file(&window.file("many.log", "needle\n".repeat(5_000)));
    window.enter("Pattern", "needle");
    window.point_at(window.harness.get_by_label("2:1-6, distance 0").rect().center());
    turn_wheel(&mut window, -215.0);
    assert_eq!(window.labels(Role::Row)[0], "11:1-6, distance 0");
    window.press(Modifiers::NONE, Key::End);
    assert!(window.labels(Role::Row).last().unwrap().replace(',', "").starts_with("5000:1-6"));
}

#[test]
fn pointing_at_an_edit_explains_it() {
    let mut window = Window::new();
    window.drop_file(&window.file("short.log", "colour\n"));
    window.click("Raise k");
    window.enter("Pattern", "color");
    let letters = window.harness.get_by_label("Letters of the alignment").rect();
    window.point_at(letters.left_center() + vec2(44.0 + 4.5 * 13.0, 0.0));
    assert!(window.labels(Role::Label).contains(&window.labels(Role::ListItem)[0]));
}

#[test]
fn the_mask_explains_what_is_pointed_at_and_adds_members_one_by_one() {
    let mut window = Window::demo(Demo::TandemRepeat);
    let (cursor, members) = window.bench().mask().map(|mask| (mask.cursor(), mask.members().len())).unwrap();
    window.shows("is kept");
    let letters = window.harness.get_by_label("Letters of the masked strings").rect();
    window.point_at(letters.center_top() + vec2(-100.0, 10.0));
    window.shows("is masked");
    assert_eq!(window.bench().mask().unwrap().cursor(), cursor);

    window.press(Modifiers::NONE, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(window.bench().mask().unwrap().cursor(), (Side::Text, cursor.1 + 1));

    window.click("Members of S: one fewer");
    window.shows(&format!("With {} of the {members} alignments", members - 1));
    window.click("Members of S: one more");
    window.shows("Checked");
    window.act(Action::Demo(Demo::LongRead));
    window.click("P§, T§");
    window.shows("Without the cover");
}

#[test]
fn equations_and_iterations_are_stepped() {
    let mut window = Window::demo(Demo::Equations);
    window.write("Your system", "S 13\nS[0..4) = S[7..11)\nS[4..6) = S[11..13)");
    window.shows("under 2 equations, 13 positions hold 7 different letters");
    window.click("Equations: one fewer");
    window.shows("under 1 equation, 13 positions hold 9 different letters");
    window.menu(&["Cost", "Iterations: one more"]);
    window.shows("After 4 iterations");
}

#[test]
fn a_sweep_is_run_and_drawn() {
    let mut window = Window::new();
    window.drop_file(&window.file("short.fa", format!(">short\n{}\n", "ACGGTCATTGCAAGT".repeat(400))));
    window.menu(&["Cost", "Sweep", "Texts", "cuts from the open file", "Draw each stage", "Run the sweep"]);
    window.shows("cuts from");
    window.shows("no wrong answer");
    assert!(window.bench().sweep().is_some_and(|results| results.is_complete() && results.points().len() > 1));
}

#[test]
fn the_help_names_the_view_and_the_keys() {
    let mut window = Window::demo(Demo::LongRead);
    window.press(Modifiers::NONE, Key::F1);
    window.shows(View::Mask.about());
    window.shows("Save a picture of the view");
}
