//! What each view looks like, at any size.

use proxima_workbench::View;
use ratatui::style::Color;

use super::*;

/// Each view on the demo that suits it.
const VIEWS: [(&str, Demo, &str); 10] = [
    ("hits", Demo::Primer, "1"),
    ("hits_in_a_log", Demo::Log, "1"),
    ("mask", Demo::TandemRepeat, "2"),
    ("mask_with_edits", Demo::LongRead, "2"),
    ("steps", Demo::RepetitiveRegions, "3"),
    ("equations", Demo::TandemRepeat, "4"),
    ("cost", Demo::LongRead, "5"),
    ("sweep", Demo::TandemRepeat, "5S3333331"),
    ("text", Demo::Primer, "6nn"),
    ("text_of_a_log", Demo::Log, "6n"),
];

#[test]
fn each_view_at_two_sizes() {
    for (name, demo, keys) in VIEWS {
        let mut app = App::on(demo);
        app.keys(keys);
        for (width, height) in [(80, 24), (160, 48)] {
            insta::assert_snapshot!(format!("{name}_{width}x{height}"), app.screen(width, height));
        }
    }
}

#[test]
fn no_size_is_too_small() {
    let dialogs = ["?", "c", "d", "R", "/", "o", "4i", "4v", "fnothing⏎"].map(|keys| ("", Demo::Log, keys));
    for (_, demo, keys) in VIEWS.into_iter().chain(dialogs) {
        let mut app = App::on(demo);
        app.keys(keys);
        let small = (1..=24).flat_map(|width| (1..=26).map(move |height| (width, height)));
        let thin = (25..=130).flat_map(|width| [(width, width % 7 + 1), (width, width % 41 + 8)]);
        for (width, height) in small.chain(thin).chain([(0, 0), (700, 200)]) {
            app.buffer(width, height);
            let screen = Rect::new(0, 0, width, height);
            assert!(app.zones.iter().all(|zone| zone.area.is_empty() || screen.union(zone.area) == screen));
        }
    }
}

#[test]
fn without_colour_the_symbols_are_the_same() {
    let mut app = App::on(Demo::LongRead);
    let is_plain = |app: &mut App| app.buffer(80, 24).content.iter().all(|cell| cell.fg == Color::Reset);
    let screen = app.screen(80, 24);
    assert!(!is_plain(&mut app));
    app.colour = false;
    assert!(is_plain(&mut app));
    assert_eq!(app.screen(80, 24), screen);
}

#[test]
fn the_help_has_every_key_and_no_key_has_two_meanings() {
    for view in View::ALL {
        let mut app = App::on(Demo::Equations);
        app.bench.act(Action::Show(view));
        app.keys("?");
        let (help, mut seen) = (app.screen(80, 48), Vec::new());
        for binding in crate::app::keys::of_view(view).into_iter().chain(crate::app::keys::everywhere()) {
            assert!(help.contains(binding.help), "{}", binding.help);
            for (key, _) in binding.commands {
                assert!(key == KeyCode::Enter || !seen.contains(&key), "{key:?} in {view:?}");
                seen.push(key);
            }
        }
    }
}
