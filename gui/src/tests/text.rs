//! The Text view.

use egui::{PointerButton, vec2};

use super::*;

impl Driver {
    fn button(&mut self, pos: Pos2, pressed: bool) {
        self.point_at(pos);
        self.send(Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE });
    }
}

#[test]
fn the_text_is_read_before_a_search_and_keys_make_a_pattern_of_it() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("chr.fa", GENOME));
    driver.click("Read the text");
    driver.shows("Position 1 of 101");
    driver.enter("Go to", "11");
    driver.shows("Position 11 of 101");
    (1..PATTERN.len()).for_each(|_| driver.press(Modifiers::SHIFT, Key::ArrowRight));
    driver.shows("14 letters selected, 11-24");
    driver.send(Event::Copy);
    assert_eq!(driver.clipboard, PATTERN);
    driver.press(Modifiers::NONE, Key::Enter);
    assert_eq!(driver.value("Pattern"), PATTERN);
    driver.menu(&["Raise k", "Next hit"]);
    driver.shows("Position 45 of 101");
    driver.shows("hit 2 of 3, 1 edit");
}

#[test]
fn the_mouse_selects_and_scrolls() {
    let mut driver = Driver::demo(Demo::Primer);
    driver.press(Modifiers::COMMAND, Key::Num6);
    driver.press(Modifiers::NONE, Key::Home);
    let from = driver.harness.get_by_label("The text").rect().min + vec2(200.0, 28.0);
    driver.button(from, true);
    driver.point_at(from + vec2(80.0, 0.0));
    driver.button(from + vec2(160.0, 0.0), false);
    let selection = driver.bench().selected_text().unwrap();
    assert!((20..=22).contains(&selection.len()), "{selection}");
    driver.click("Search for the selection");
    assert_eq!(driver.value("Pattern"), selection);

    let bottom = driver.harness.get_by_label("Scroll bar").rect().center_bottom() - vec2(0.0, 2.0);
    driver.button(bottom, true);
    driver.button(bottom, false);
    driver.press(Modifiers::NONE, Key::PageDown);
    driver.shows("Position 48,");
}
