//! Bad input gets a message in place, and loses nothing.

use super::*;

/// The demo's hits, which each mistake must leave as they are.
fn before() -> (Driver, Vec<String>) {
    let driver = Driver::demo(Demo::Primer);
    let rows = driver.labels(Role::Row);
    assert!(rows.len() > 1);
    (driver, rows)
}

#[test]
fn a_path_that_cannot_be_opened_stays_in_its_dialog() {
    let (mut driver, rows) = before();
    driver.open(&driver.path("missing.fa"));
    driver.shows("there is no such file");
    assert_eq!(driver.value("Open a file"), driver.path("missing.fa"));
    driver.press(Modifiers::NONE, Key::Escape);
    assert!(!driver.has("no such file"));
    assert_eq!(driver.labels(Role::Row), rows);
}

#[test]
fn a_binary_file_is_refused_with_a_notice() {
    let (mut driver, rows) = before();
    driver.drop_file(&driver.file("program", [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600]].concat()));
    driver.shows("binary");
    assert_eq!(driver.labels(Role::Row), rows);
    driver.click("Dismiss");
    assert!(!driver.has("binary"));
}

#[test]
fn advice_names_a_menu_that_leads_there() {
    let (mut driver, _) = before();
    driver.drop_file(&driver.file("program", [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600]].concat()));
    driver.shows("`raw` (File → Read again as)");
    driver.menu(&["File", "Read again as", "raw"]);
    assert_eq!(driver.bench().input_label().0, "program");
}

#[test]
fn a_refused_value_stays_in_its_field_until_escape() {
    let (mut driver, rows) = before();
    for (field, text, reason) in [
        ("k", "two", "k must be a whole number"),
        ("Pattern", "", "the pattern is empty"),
        ("Filter", "d<x", "is no bound"),
        ("Go to", "nowhere:5", "no record is named 'nowhere'"),
    ] {
        let old = driver.value(field);
        driver.enter(field, text);
        driver.shows(reason);
        assert_eq!((driver.value(field).as_str(), &driver.labels(Role::Row)), (text, &rows));
        driver.write(field, text);
        driver.press(Modifiers::NONE, Key::Escape);
        assert_eq!((driver.value(field), driver.has(reason)), (old, false));
    }
}

#[test]
fn a_malformed_equation_is_named_by_its_line_and_the_text_is_kept() {
    let mut driver = Driver::demo(Demo::Equations);
    driver.write("Your system", "S 6\nS[0..3) = S[3..9)\nS[0] = Q[0]");
    driver.shows("Line 2: ");
    driver.shows("Line 3: ");
    assert_eq!(driver.bench().system_text(), "S 6\nS[0..3) = S[3..9)\nS[0] = Q[0]");
    driver.write("Your system", "S 6\nS[0..3) = S[3..6)");
    driver.shows("6 positions hold 3 different letters");
    assert!(!driver.has("Line 2: "));
}

#[test]
fn an_export_asks_before_it_replaces_and_needs_a_folder() {
    let (mut driver, _) = before();
    driver.press(Modifiers::COMMAND, Key::E);
    driver.enter("Export to", &driver.path("nowhere/hits.tsv"));
    driver.shows("there is no folder");
    let path = driver.file("hits.tsv", "precious");
    driver.enter("Export to", &path);
    driver.click("Keep it");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    driver.press(Modifiers::COMMAND, Key::E);
    driver.enter("Export to", &path);
    driver.click("Replace it");
    assert!(std::fs::read_to_string(&path).unwrap().contains("distance"));
    assert_eq!(driver.folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn iupac_codes_switch_the_engine_and_the_mask_says_why_it_is_empty() {
    let (mut driver, _) = before();
    driver.menu(&["Options ▾", "IUPAC codes"]);
    driver.shows("Switched to the classical engine");
    driver.menu(&["Dismiss", "Mask"]);
    driver.shows("The quantum engine cannot take IUPAC codes");
}
