//! Bad input gets a message in place, and loses nothing.

use super::*;

/// The demo's hits, which each mistake must leave as they are.
fn before() -> (Window, Vec<String>) {
    let window = Window::demo(Demo::Primer);
    let rows = window.labels(Role::Row);
    assert!(rows.len() > 1);
    (window, rows)
}

#[test]
fn a_path_that_cannot_be_opened_stays_in_its_dialog() {
    let (mut window, rows) = before();
    window.open(&window.path("missing.fa"));
    window.shows("there is no such file");
    assert_eq!(window.value("Open a file"), window.path("missing.fa"));
    window.enter("Open a file", &window.path(""));
    window.shows("is a folder, not a file");
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.has("is a folder"));
    assert_eq!(window.labels(Role::Row), rows);
}

#[test]
fn a_binary_file_is_refused_with_a_notice() {
    let (mut window, rows) = before();
    window.drop_file(&window.file("program", [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600]].concat()));
    window.shows("binary");
    assert_eq!(window.labels(Role::Row), rows);
    window.click("Dismiss");
    assert!(!window.has("binary"));
}

#[test]
fn a_refused_value_stays_in_its_field_until_escape() {
    let (mut window, rows) = before();
    for (field, text, reason) in [
        ("k", "two", "k must be a whole number"),
        ("Pattern", "", "the pattern is empty"),
        ("Filter", "d<x", "is no bound"),
        ("Go to", "nowhere:5", "no record is named 'nowhere'"),
    ] {
        let old = window.value(field);
        window.enter(field, text);
        window.shows(reason);
        assert_eq!((window.value(field).as_str(), &window.labels(Role::Row)), (text, &rows));
        window.write(field, text);
        window.press(Modifiers::NONE, Key::Escape);
        assert_eq!((window.value(field), window.has(reason)), (old, false));
    }
}

#[test]
fn a_malformed_equation_is_named_by_its_line_and_the_text_is_kept() {
    let mut window = Window::demo(Demo::Equations);
    window.write("Your system", "S 6\nS[0..3) = S[3..9)\nS[0] = Q[0]");
    window.shows("Line 2: ");
    window.shows("Line 3: ");
    assert_eq!(window.bench().system_text(), "S 6\nS[0..3) = S[3..9)\nS[0] = Q[0]");
    window.write("Your system", "S 6\nS[0..3) = S[3..6)");
    window.shows("6 positions hold 3 different letters");
    assert!(!window.has("Line 2: "));
}

#[test]
fn an_export_asks_before_it_replaces_and_needs_a_folder() {
    let (mut window, _) = before();
    window.press(Modifiers::COMMAND, Key::E);
    window.enter("Export to", &window.path("nowhere/hits.tsv"));
    window.shows("there is no folder");
    let path = window.file("hits.tsv", "precious");
    window.enter("Export to", &path);
    window.click("Keep it");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    window.press(Modifiers::COMMAND, Key::E);
    window.enter("Export to", &path);
    window.click("Replace it");
    assert!(std::fs::read_to_string(&path).unwrap().contains("distance"));
    assert_eq!(window.folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn iupac_codes_switch_the_engine_and_the_mask_says_why_it_is_empty() {
    let (mut window, _) = before();
    window.menu(&["Options ▾", "IUPAC codes"]);
    window.shows("Switched to the classical engine");
    window.menu(&["Dismiss", "Mask"]);
    window.shows("The quantum engine cannot take IUPAC codes");
}
