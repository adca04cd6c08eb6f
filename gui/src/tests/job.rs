//! The main job, and the other ways to get a text and a pattern in and the results out.

use egui::{Color32, ColorImage, ViewportCommand, ViewportId};

use super::*;

#[test]
fn open_search_read_the_edits_see_the_mask_and_export() {
    let mut driver = Driver::new();
    driver.open(&driver.file("genome.fa", GENOME));
    driver.shows("genome.fa is open");
    driver.send(Event::Text(PATTERN.to_owned()));
    driver.press(Modifiers::NONE, Key::Enter);
    assert_eq!(driver.labels(Role::Row), ["chr:11-24, distance 0"]);
    driver.click("mismatches");
    driver.enter("k", "1");
    assert_eq!(driver.labels(Role::Row), ["chr:11-24, distance 0", "chr:45-58, distance 1"]);
    driver.click("edits");
    driver.shows("Quantum and classical hits agree");

    driver.click("chr:79-91, distance 1");
    assert_eq!(driver.labels(Role::ListItem), ["P[8] G is missing from the text"]);
    driver.click("chr:45-58, distance 1");
    assert_eq!(driver.labels(Role::ListItem), ["P[7] A → T at T[51]"]);
    driver.click("Open its mask");
    driver.shows("✓ Checked");
    driver.shows("P[7] A is kept because it is edited");

    driver.menu(&["File", "Export", "Hits as BED…"]);
    driver.enter("Export to", &driver.path("hits.bed"));
    driver.shows("Saved 3 hits");
    let saved = std::fs::read_to_string(driver.path("hits.bed")).unwrap();
    let spans: Vec<Vec<&str>> = saved.lines().map(|line| line.split('\t').take(3).collect()).collect();
    assert_eq!(spans, [["chr", "10", "24"], ["chr", "44", "58"], ["chr", "78", "91"]]);
}

fn searched() -> Driver {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("genome.fa", GENOME));
    driver.click("Raise k");
    driver.enter("Pattern", PATTERN);
    driver
}

#[test]
fn a_pause_in_typing_runs_the_search() {
    let mut driver = searched();
    driver.write("Pattern", "GATTACTGATTACA");
    driver.settle();
    assert_eq!(driver.labels(Role::Row)[..2], ["chr:11-24, distance 1", "chr:45-58, distance 0"]);
}

#[test]
fn the_table_sorts_filters_and_follows_the_keys() {
    let mut driver = searched();
    driver.menu(&["Sort by distance", "Sort by distance"]);
    assert_eq!(driver.labels(Role::Row)[2], "chr:11-24, distance 0");
    driver.click("d = 1: 2");
    assert_eq!((driver.value("Filter").as_str(), driver.labels(Role::Row).len()), ("d=1", 2));
    driver.press(Modifiers::NONE, Key::ArrowDown);
    driver.send(Event::Copy);
    assert_eq!(driver.clipboard, "chr:79-91");
    driver.enter("Go to", "chr:40");
    driver.shows("Position 40 of 101");
    driver.click("Hits");
    driver.shows("chr:45-58 · 1 edit");
    driver.enter("Filter", "d>5");
    driver.shows("The filter 'd>5' hides 3 hits");
    driver.enter("Filter", "");
    assert_eq!(driver.labels(Role::Row).len(), 3);
}

#[test]
fn keys_for_a_view_do_nothing_while_a_field_has_the_keyboard() {
    let mut driver = searched();
    driver.press(Modifiers::COMMAND, Key::F);
    driver.press(Modifiers::NONE, Key::End);
    assert_eq!(driver.bench().hits().unwrap().selected(), 0);
    driver.press(Modifiers::NONE, Key::Escape);
    driver.press(Modifiers::NONE, Key::End);
    assert_eq!(driver.bench().hits().unwrap().selected(), 2);
}

#[test]
fn pasted_fasta_keeps_its_line_breaks_and_a_long_pattern_stays_out_of_its_field() {
    let mut driver = searched();
    driver.press(Modifiers::COMMAND, Key::F);
    driver.send(Event::Paste(">one\nGATTACT\nGATTACA\n>two\nGATTACAATT\n".to_owned()));
    assert_eq!(Vec::from_iter(driver.bench().query().patterns.iter().map(|it| &it.name)), ["one", "two"]);
    driver.send(Event::Paste("ACGT".repeat(5_000)));
    driver.press(Modifiers::NONE, Key::Enter);
    assert_eq!((driver.bench().query().patterns[0].text.len(), driver.value("Pattern").len()), (20_000, 0));
}

#[test]
fn a_file_is_picked_from_the_listing_and_a_pattern_from_the_text() {
    let mut driver = Driver::new();
    std::fs::create_dir(driver.path("data")).unwrap();
    driver.file("data/genome.fa", GENOME);
    driver.press(Modifiers::COMMAND, Key::O);
    driver.write("Open a file", &driver.path("d"));
    driver.menu(&["data/", "genome.fa", "Search", "Pattern from the text…"]);
    driver.enter("Pattern from the text", "chr:45-58");
    assert_eq!(driver.value("Pattern"), "GATTACTGATTACA");
    assert_eq!(driver.labels(Role::Row), ["chr:45-58, distance 0"]);
}

#[test]
fn an_export_keeps_its_name_from_folder_to_folder() {
    let mut driver = searched();
    std::fs::create_dir(driver.path("out")).unwrap();
    driver.press(Modifiers::COMMAND, Key::E);
    driver.write("Export to", &driver.path(""));
    driver.menu(&["out/", "Save"]);
    assert_eq!(std::fs::read_to_string(driver.path("out/hits.tsv")).unwrap().lines().count(), 4);
}

#[test]
fn the_alignment_and_the_command_line_are_copied() {
    let mut driver = searched();
    driver.menu(&["chr:45-58, distance 1", "Copy"]);
    assert!(driver.clipboard.contains("||||||x|||||||") && driver.clipboard.contains("CGATTACTGATTACAC"));
    driver.menu(&["File", "Show the command line…", "Copy the command line"]);
    assert!(driver.clipboard.starts_with("proxima search") && driver.clipboard.contains(PATTERN));
}

#[test]
fn a_picture_of_the_view_alone_is_saved() {
    let mut driver = searched();
    driver.harness.key_down_modifiers(Modifiers::COMMAND, Key::S);
    driver.harness.step();
    let request = (0..4).find_map(|_| {
        let commands = driver.harness.output().viewport_output[&ViewportId::ROOT].commands.clone();
        driver.harness.step();
        commands.into_iter().find_map(|it| if let ViewportCommand::Screenshot(it) = it { Some(it) } else { None })
    });
    request.unwrap().complete(Arc::new(ColorImage::filled([1280, 720], Color32::from_rgb(1, 2, 3))));
    driver.settle();
    driver.enter("Save a picture of the view", &driver.path("view.png"));
    driver.shows("Saved the picture");
    let file = std::io::Cursor::new(std::fs::read(driver.path("view.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    assert!(reader.info().width > 1_200 && (500..650).contains(&reader.info().height));
    assert_eq!(reader.next_row().unwrap().unwrap().data()[..3], [1, 2, 3]);
}

#[test]
fn pasted_patterns_can_be_read_in_another_format() {
    let mut driver = searched();
    driver.press(Modifiers::COMMAND, Key::F);
    driver.send(Event::Paste("a,GATTACAGG\nb,TTGACCAGTA\n".to_owned()));
    driver.shows("`lines` (File → Read patterns as)");
    driver.menu(&["File", "Read patterns as", "lines"]);
    assert_eq!(driver.bench().query().patterns[0].text, "a,GATTACAGG");
}
