//! The Text view, and reading long lines and ids in the Hits view.

use ratatui::style::Modifier;

use super::keys::with_file;
use super::*;

#[test]
fn the_text_is_read_before_a_search_and_keys_make_a_pattern_of_it() {
    let (mut app, _folder) = with_file(&format!(">chr\n{0}GATTACA{0}GATTCCA{0}\n", "C".repeat(2_000)));
    shows(app.keys("6"), &["Position 1 of 6,014", &format!("  1  {}\n", "C".repeat(70))]);
    shows(app.keys(":2001⏎"), &["Position 2,001 of 6,014", "CGATTACAC"]);
    shows(app.keys("vL←←←←"), &["7 letters selected, 2,001-2,007", "Enter search for it"]);
    shows(app.keys("⏎"), &["/ GATTACA (7)", "hit 1 of 1", "1,961> C"]);
    shows(app.keys("+n"), &["Position 4,008 of", "hit 2 of 2, 1 edit"]);
    let underlined = app.buffer(80, 24).content.into_iter().filter(|it| it.modifier.contains(Modifier::UNDERLINED));
    assert_eq!(underlined.map(|cell| cell.symbol().to_owned()).collect::<String>(), "GATTCCA");
    shows(app.keys("G"), &["Position 6,014 of"]);
    shows(app.keys("⏎"), &["[1 Hits]", "> chr:4,008-4,014"]);
}

#[test]
fn the_mouse_selects_among_wide_and_control_letters_and_scrolls() {
    let (mut app, _folder) = with_file(&format!("\u{1b}[31m 東京x都 e\u{20dd}\tend\n{}", "more\n".repeat(99)));
    shows(app.keys("6"), &["␛[31m 東京x都 e◌\u{20dd}␉end"]);
    shows(app.click("京"), &["Line 1 of 100, position 8"]);
    app.mouse_at(MouseEventKind::Drag(MouseButton::Left), 18, 3);
    assert_eq!(app.bench.selected_text().as_deref(), Some("京x都"));
    app.keys("⎋");
    shows(app.mouse_at(MouseEventKind::ScrollDown, 40, 9), &["Line 4 of 100"]);
}

#[test]
fn full_zoom_fills_the_track_with_letters() {
    let screen = App::on(Demo::Primer).keys("zzzzzzzz");
    assert!(screen.lines().any(|line| line.len() == 79 && line[1..].chars().all(|it| "ACGT".contains(it))), "{screen}");
}

#[test]
fn a_long_id_leaves_room_for_the_text() {
    let (mut app, _folder) = with_file(&format!(">{}\nCCGATTACATTTTTTTTTTGGGGG\n>b\nAC\n", "contig".repeat(20)));
    shows(app.keys("⏎GATTACA⏎"), &["GATTACATTTTTTTTTTGGGGG\n", "contig:3-9 · 0 edits"]);
    shows(app.keys("6"), &["contig · 24 letters", "hit 1 of 1"]);
}

#[test]
fn the_lines_around_a_hit_scroll() {
    let mut app = App::on(Demo::Log);
    assert!(!app.screen(80, 24).contains("  25 08:"));
    shows(app.keys("]]]"), &["  25 08:"]);
    shows(app.keys("[[[→→"), &["> 21 …"]);
}

#[test]
fn a_cancelled_sweep_says_so() {
    let mut app = App::on(Demo::TandemRepeat);
    app.keys("5");
    let mut choice = app.bench.sweep_choice();
    choice.doublings = 3;
    app.bench.act(Action::Sweep(choice));
    shows(app.keys("⎋↓"), &["Cancelled sweep", "was cancelled after"]);
}
