//! Key sequences and clicks.

use super::*;

pub(super) fn with_file(content: &str) -> (App, tempfile::TempDir) {
    let (mut app, folder) = (App::on(Demo::Log), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("input.txt"), content).unwrap();
    app.keys("o");
    app.paste(format!("{}/inp", folder.path().display()));
    shows(app.keys("⇥⏎"), &["input.txt is open", "type a pattern"]);
    (app, folder)
}

#[test]
fn the_main_job_from_a_file_to_an_export() {
    let (mut app, folder) = with_file(">chr\nCCGATTACACCCCCGATACACCCCCGATTCCACC\n");
    shows(app.keys("⏎GATTACA⏎"), &["1 hit ", "chr:3-9", "An exact match", "hits agree"]);
    shows(app.keys("+↓"), &["3 hits", "k=1", "P[3] T is missing from the text"]);
    shows(app.keys("mG"), &["2 hits", "mismatch", "P[5] A → C at T[30]"]);
    shows(app.keys("⏎"), &["The hits need 2 of 14 letters", "Checked", "P[5] A is kept because it is edited"]);
    shows(app.keys("→"), &["P[6] C is masked"]);
    shows(app.keys("c"), &["proxima explain -p GATTACA -k 1 --metric mismatch --record chr --start 25"]);

    let path = folder.path().join("out.tsv");
    for (keys, message) in [("⏎", "Saved 2 hits"), ("⏎", "Replace"), ("⏎y", "Saved 2 hits")] {
        app.keys("⎋w3");
        app.paste(path.display().to_string());
        shows(app.keys(keys), &[message]);
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().count(), 3);
    app.keys("q");
    assert!(app.is_done());
}

#[test]
fn a_refused_value_stays_in_its_line_with_the_reason() {
    let mut app = App::on(Demo::Log);
    let before = app.keys("j");
    for (keys, texts) in
        [("Ktwo⏎", ["> two", "whole number"]), ("/⌫⏎", ["Pattern", "empty"]), ("P.⏎", ["> ./", "is a folder"])]
    {
        shows(app.keys(keys), &texts);
        assert_eq!(app.keys("⎋"), before);
    }
}

#[test]
fn a_system_is_typed_mended_and_stepped() {
    let mut app = App::on(Demo::Equations);
    shows(app.keys("↑"), &["2 of 3 applied", "11 different letters"]);
    shows(app.keys("iS[0] = S[18]^s"), &["✗ line 7", "has length 18"]);
    shows(app.keys("⌫⌫7]^s"), &["4 of 4 applied", "6 different letters"]);
}

#[test]
fn every_string_of_a_system_can_be_reached() {
    let mut app = App::on(Demo::Equations);
    app.bench.act(Action::SetSystem((1..=9).map(|i| format!("S{i} 5\n")).collect()));
    assert!(!app.keys("4").contains("\n S9 "));
    shows(app.keys("]]]]]]]]]"), &["\n S9 "]);
}

#[test]
fn a_long_id_gives_way_to_the_position() {
    let (mut app, _folder) = with_file(&format!(">{}\nCCGATTACA\n", "contig".repeat(12)));
    shows(app.keys("⏎GATTACA⏎"), &["> …", "contig:3-9  +"]);
}

#[test]
fn the_mouse_reaches_rows_tabs_settings_and_tracks() {
    let mut app = App::on(Demo::Log);
    app.click("e quantum");
    shows(app.click("2 Mask"), &["[2 Mask]", "e classical"]);
    app.click("d demos");
    shows(app.click("A tandem repeat"), &["generated-tandem.fa"]);
    let total = app.bench.mask().unwrap().viewport().total();
    let row = app.screen(80, 24).lines().position(|line| line.starts_with(" T# ")).unwrap() as u16;
    app.mouse_at(MouseEventKind::Down(MouseButton::Left), 60, row);
    app.mouse_at(MouseEventKind::ScrollUp, 60, row);
    let mask = app.bench.mask().unwrap();
    assert!(mask.cursor().0 == proxima_engine::Side::Text && mask.cursor().1 > total / 2);
    assert!(mask.viewport().range().count() as u64 <= total / 2 && mask.viewport().range().contains(&mask.cursor().1));

    app.keys("1");
    app.click(&app.bench.hits().unwrap().row(2).unwrap().location);
    assert_eq!(app.bench.hits().unwrap().selected(), 2);
}

#[test]
fn wide_letters_line_up_and_control_characters_are_shown() {
    let (mut app, _folder) = with_file("\u{1b}[31m 東京x都 e\u{20dd}\tend\n");
    let screen = app.keys("+⏎東京都都⏎");
    let column = |prefix: &str, letter| {
        screen.lines().find(|line| line.starts_with(prefix)).unwrap().rsplit_once(letter).unwrap().0.width()
    };
    assert_eq!(column(" P ", '都'), column(" T ", '都'));
    for view in ["1", "2", "3", "4", "5", "6"] {
        assert!(!app.keys(view).chars().any(|letter| letter.is_control() && letter != '\n'));
    }
}

#[test]
fn random_keys_and_clicks_break_nothing() {
    let keys: Vec<char> = "123456⇥⏎⎋⎋↑↓←→gGHLnNzZ[]v,.+--msetfO:T/iauUx0".chars().collect();
    let mut state = 7_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let (mut app, folder) = with_file(&format!(">a\n{0}T{0}\n>empty\n>b\nACGAC\n", "ACG".repeat(12)));
    app.keys("⏎ACGACGACGACGTACG⏎");
    for _ in 0..1_500 {
        if below(6) == 0 && app.dialog.is_none() {
            // The first and last rows lead to files.
            let kind = [MouseEventKind::Down(MouseButton::Left), MouseEventKind::ScrollUp, MouseEventKind::ScrollDown];
            app.mouse_at(kind[below(3)], below(80) as u16, 1 + below(22) as u16);
        } else {
            app.keys(&keys[below(keys.len())].to_string());
        }
        let screen = app.screen(80, 24);
        assert!(!screen.contains("internal error") && !screen.contains("went wrong"), "{screen}");
    }
    drop(folder);
}

#[test]
fn advice_names_keys_that_lead_there() {
    let (mut app, folder) = (App::on(Demo::Log), tempfile::tempdir().unwrap());
    let path = folder.path().join("short");
    std::fs::write(&path, "GATTACAGGCTT\nTTGACCAGTAGG\n").unwrap();
    let advice = |app: &App| app.bench.notice().expect("there is advice").text.clone();
    app.keys("o");
    app.paste(path.display().to_string());
    app.keys("⏎");
    assert!(advice(&app).contains("`fasta` (key O, Read again as)"), "{}", advice(&app));
    shows(app.keys("O"), &["Read again as", "short"]);
    app.keys("↑↑⏎2/GCTTTTRA⏎");
    assert!(advice(&app).contains("(key O, IUPAC codes)"), "{}", advice(&app));
    shows(app.screen(80, 24), &["1 hit ", "1:9-16"]);
    shows(app.keys("O2"), &["No exact match"]);
}

#[test]
fn one_key_or_a_click_steps_through_the_masks() {
    let mut app = App::on(Demo::LongRead);
    shows(app.screen(80, 24), &["[Trimmed]", "Checked: P' occurs in T'"]);
    shows(app.keys("v"), &["[Paper's cover]", "Checked: P# occurs in T#"]);
    shows(app.keys("v"), &["[S alone]", "Checked: P§"]);
    shows(app.keys("v"), &["[Trimmed]"]);
    shows(app.click("Paper's cover"), &["[Paper's cover]"]);
}

#[test]
fn pasted_patterns_can_be_read_in_another_format() {
    let mut app = App::on(Demo::Log);
    app.paste("id,GATTACAGG\nid,TTGACCAGTA".to_owned());
    app.keys("⏎");
    assert!(app.bench.notice().unwrap().text.contains("`lines` (key O, Read patterns as)"));
    shows(app.keys("Ok⏎"), &["Read patterns as", "each line as it stands"]);
    app.keys("2");
    assert_eq!(app.bench.query().patterns[0].text, "id,GATTACAGG");
}
