//! The pages of the Hits view, and the controls that an assay needs.

use super::*;

const GENOME: &str = ">a\nCCGATTACAGGCCCCCCCCCCCTACTGGTCAACC\n>b\nCCTTGACCAGTAGGGGGGGGGGGGGGGGGGGGGCCTGAAATCCC\n";
const PANEL: &str = ">v4_F\nGATTACAGGC\n>v4_R\nTTGACCAGTA\n>its_F\nATATATCGCG\n>its_R\nCACACAGTGT\n";

fn with_panel() -> (App, tempfile::TempDir) {
    let (mut app, folder) = (App::on(Demo::Log), tempfile::tempdir().unwrap());
    for (key, name, content) in [("o", "genome.fa", GENOME), ("P", "panel.fa", PANEL)] {
        std::fs::write(folder.path().join(name), content).unwrap();
        app.keys(key);
        app.paste(folder.path().join(name).display().to_string());
        app.keys("⏎");
    }
    app.keys("K1⏎");
    (app, folder)
}

#[test]
fn a_list_of_primers_is_checked() {
    let (mut app, _folder) = with_panel();
    shows(app.screen(80, 24), &["[Each hit] Patterns  Products  Variants", "✗ No hit for its_F, its_R"]);
    shows(app.keys("v"), &["4 patterns · 2 without a hit", "> its_F    ✗ none"]);
    shows(app.keys("↓↓⏎"), &["2 of 4 hits pass the filter 'pattern=v4_F'"]);
    shows(app.click("No hit for"), &["> v4_F", "Enter show all hits"]);
    shows(app.click("> v4_F"), &["[Each hit]", " 4 hits · "]);
}

#[test]
fn products_are_drawn_limited_and_exported() {
    let (mut app, folder) = with_panel();
    shows(app.keys("vv"), &["2 products", "███", "┣━━", "No product from its (neither primer binds)"]);
    shows(app.click("━━━"), &["> b "]);
    shows(app.keys("S9-1⏎"), &["✗ the least size is above the greatest"]);
    shows(app.keys("^u35⏎"), &["1 product · sizes 0 to 35"]);
    shows(app.keys("c"), &["proxima pcr -f ", "To reopen the workbench:", "\nproxima -f "]);
    shows(app.keys("⎋w"), &["Products as BED", "counts from 0", "counts from 1, as on screen"]);
    shows(app.keys("5"), &["products.bed", "This format counts from 0"]);
    app.paste(folder.path().join("out").display().to_string());
    shows(app.keys("⏎"), &["Saved 1 product"]);
    assert_eq!(std::fs::read_to_string(folder.path().join("out")).unwrap(), "a\t2\t32\tv4\t0\t+\n");
}

#[test]
fn misspellings_are_counted_and_chosen() {
    let mut app = App::on(Demo::Log);
    shows(app.screen(80, 24), &["v variants"]);
    let screen = app.keys("v");
    insta::assert_snapshot!("variants_80x24", screen);
    app.click("conection timed out");
    shows(app.keys("⏎"), &["pass the filter 'text=\"conection timed out\"'"]);
}

#[test]
fn the_options_of_an_assay_are_set_and_refused_in_place() {
    let (mut app, _folder) = with_panel();
    app.keys("O");
    app.click("Region: not set");
    shows(app.keys("0:12⏎"), &["> 0:12", "✗ there is no position 0"]);
    shows(app.keys("^u-12:-1⏎"), &["region -12:-1", "2 hits"]);
    app.keys("O");
    app.click("Exact part");
    shows(app.keys("4:6⏎"), &["1 hit "]);
    app.keys("O");
    app.click("Fewest gaps");
    assert!(app.bench.query().fewest_gaps);
}

#[test]
fn each_page_fits_any_size_and_gives_no_key_two_meanings() {
    let (mut app, _folder) = with_panel();
    for _ in app.bench.pages() {
        app.keys("v");
        for (width, height) in (0..=90).flat_map(|width| [0, 3, 5, 8, 11, 24].map(|height| (width, height))) {
            app.buffer(width, height);
            let screen = Rect::new(0, 0, width, height);
            assert!(app.zones.iter().all(|zone| zone.area.is_empty() || screen.union(zone.area) == screen));
        }
        let bindings = crate::app::keys::of_screen(&app.bench).into_iter().chain(crate::app::keys::everywhere());
        let mut seen = Vec::new();
        for (key, _) in bindings.flat_map(|binding| binding.commands) {
            assert!(key == KeyCode::Enter || !seen.contains(&key), "{key:?}");
            seen.push(key);
        }
    }
}
