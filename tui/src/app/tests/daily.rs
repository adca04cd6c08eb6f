//! Folders, steps back, recent things, and the offers for a pattern.

use super::*;

const GENOME: &str = ">t\nCCGATTACAGGCCTTGACCAGTACC\n";

fn in_folder() -> (App, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("logs")).unwrap();
    for (name, content) in [("t.fa", GENOME), ("logs/a.log", "disk full\n"), ("logs/b.log", "a disc full\n")] {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    (start(&folder), folder)
}

fn start(folder: &tempfile::TempDir) -> App {
    let mut app = App::new(App::on(Demo::Log).bench.with_memory(folder.path().join(".state"), true), true);
    app.send(Event::FocusGained);
    app
}

fn open(app: &mut App, folder: &tempfile::TempDir, name: &str, keys: &str) -> String {
    app.keys("o");
    app.paste(folder.path().join(name).display().to_string());
    app.keys(keys)
}

#[test]
fn a_folder_is_picked_and_is_there_the_next_day() {
    let (mut app, folder) = in_folder();
    shows(open(&mut app, &folder, "lo", "↓⏎⏎"), &["logs · 2 files"]);
    shows(app.keys("⏎disk⏎+↓"), &["a.log:1", "> b.log:1", "R recent"]);
    open(&mut app, &folder, "t.fa", "⏎⏎GATTACAGG⏎");
    shows(app.keys("R"), &["1 t.fa", "2 logs", "3 GATTACAGG", "4 disk"]);
    shows(app.keys("2↓"), &["k=1", "> b.log:1"]);
    drop(app);

    let mut app = start(&folder);
    shows(app.screen(80, 24), &["k=1", "> b.log:1"]);
    shows(app.keys("R↑⏎"), &["Clear what is remembered", "[x] Remember between runs"]);
    shows(app.keys("1R"), &["nothing is recent yet"]);
    shows(app.keys("↑⏎2"), &["nothing is remembered after this run"]);
    drop(app);
    assert!(start(&folder).bench.shows_demo());
}

#[test]
fn enter_never_opens_a_demo_and_one_key_leads_back_from_one() {
    let (mut app, folder) = in_folder();
    open(&mut app, &folder, "t.fa", "⏎⏎GATTACAGG⏎+++++g");
    let mask = app.keys("⏎⏎⏎");
    shows(mask.clone(), &["t.fa", "[2 Mask]", "D in a demo"]);
    shows(app.keys("D"), &["lambda.fa", "u back"]);
    assert_eq!(app.keys("u"), mask);
    shows(app.keys("U"), &["lambda.fa"]);
}

#[test]
fn a_pattern_outlasts_esc_is_split_and_has_its_codes_matched() {
    let (mut app, folder) = in_folder();
    open(&mut app, &folder, "t.fa", "⏎/GATTRCAGG TTGACCAGTA⎋");
    shows(app.keys("/⏎"), &["x take them as 2 patterns", "R is an ambiguity code", "(key O, IUPAC codes)"]);
    shows(app.keys("x"), &["2 patterns", "t:3-11", "t:14-23", "e classical"]);
    shows(app.keys("O2"), &["1 hit", "e quantum"]);
}
