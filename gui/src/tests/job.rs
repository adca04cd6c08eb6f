//! The main job, and the other ways to get a text and a pattern in and the results out.

use egui::{Color32, ColorImage, ViewportCommand, ViewportId};

use super::*;

#[test]
fn open_search_read_the_edits_see_the_mask_and_export() {
    let mut window = Window::new();
    window.open(&window.file("genome.fa", GENOME));
    window.shows("genome.fa is open");
    window.send(Event::Text(PATTERN.to_owned()));
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(window.labels(Role::Row), ["chr:11-24, distance 0"]);
    window.click("mismatches");
    window.enter("k", "1");
    assert_eq!(window.labels(Role::Row), ["chr:11-24, distance 0", "chr:45-58, distance 1"]);
    window.click("edits");
    window.shows("Quantum and classical hits agree");

    window.click("chr:79-91, distance 1");
    assert_eq!(window.labels(Role::ListItem), ["P[8] G is missing from the text"]);
    window.click("chr:45-58, distance 1");
    assert_eq!(window.labels(Role::ListItem), ["P[7] A → T at T[51]"]);
    window.click("Open its mask");
    window.shows("✓ Checked");
    window.shows("P[7] A is kept because it differs");

    window.menu(&["File", "Export", "Hits as BED…"]);
    window.enter("Export to", &window.path("hits.bed"));
    window.shows("Saved 3 hits");
    let saved = std::fs::read_to_string(window.path("hits.bed")).unwrap();
    let spans: Vec<Vec<&str>> = saved.lines().map(|line| line.split('\t').take(3).collect()).collect();
    assert_eq!(spans, [["chr", "10", "24"], ["chr", "44", "58"], ["chr", "78", "91"]]);
}

fn searched() -> Window {
    let mut window = Window::new();
    window.drop_file(&window.file("genome.fa", GENOME));
    window.click("Raise k");
    window.enter("Pattern", PATTERN);
    window
}

#[test]
fn a_pause_in_typing_runs_the_search() {
    let mut window = searched();
    window.write("Pattern", "GATTACTGATTACA");
    window.settle();
    assert_eq!(window.labels(Role::Row)[..2], ["chr:11-24, distance 1", "chr:45-58, distance 0"]);
}

#[test]
fn the_table_sorts_filters_and_follows_the_keys() {
    let mut window = searched();
    window.menu(&["Sort by distance", "Sort by distance"]);
    assert_eq!(window.labels(Role::Row)[2], "chr:11-24, distance 0");
    window.click("d = 1: 2");
    assert_eq!((window.value("Filter").as_str(), window.labels(Role::Row).len()), ("d=1", 2));
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.send(Event::Copy);
    assert_eq!(window.clipboard, "chr:79-91");
    window.enter("Go to", "chr:40");
    window.shows("chr:45-58 · 1 edit");
    window.enter("Filter", "d>5");
    window.shows("The filter 'd>5' hides 3 hits");
    window.enter("Filter", "");
    assert_eq!(window.labels(Role::Row).len(), 3);
}

#[test]
fn keys_for_a_view_do_nothing_while_a_field_has_the_keyboard() {
    let mut window = searched();
    window.press(Modifiers::COMMAND, Key::F);
    window.press(Modifiers::NONE, Key::End);
    assert_eq!(window.bench().hits().unwrap().selected(), 0);
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::NONE, Key::End);
    assert_eq!(window.bench().hits().unwrap().selected(), 2);
}

#[test]
fn pasted_fasta_keeps_its_line_breaks_and_a_long_pattern_stays_out_of_its_field() {
    let mut window = searched();
    window.press(Modifiers::COMMAND, Key::F);
    window.send(Event::Paste(">one\nGATTACT\nGATTACA\n>two\nGATTACAATT\n".to_owned()));
    assert_eq!(Vec::from_iter(window.bench().query().patterns.iter().map(|it| &it.name)), ["one", "two"]);
    window.send(Event::Paste("ACGT".repeat(5_000)));
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!((window.bench().query().patterns[0].text.len(), window.value("Pattern").len()), (20_000, 0));
}

#[test]
fn a_file_is_picked_from_the_listing_and_a_pattern_from_the_text() {
    let mut window = Window::new();
    std::fs::create_dir(window.path("data")).unwrap();
    window.file("data/genome.fa", GENOME);
    window.press(Modifiers::COMMAND, Key::O);
    window.write("Open a file", &window.path("d"));
    window.menu(&["data/", "genome.fa", "Search", "Pattern from the text…"]);
    window.enter("Pattern from the text", "chr:45-58");
    assert_eq!(window.value("Pattern"), "GATTACTGATTACA");
    assert_eq!(window.labels(Role::Row), ["chr:45-58, distance 0"]);
}

#[test]
fn an_export_keeps_its_name_from_folder_to_folder() {
    let mut window = searched();
    std::fs::create_dir(window.path("out")).unwrap();
    window.press(Modifiers::COMMAND, Key::E);
    window.write("Export to", &window.path(""));
    window.menu(&["out/", "Save"]);
    assert_eq!(std::fs::read_to_string(window.path("out/hits.tsv")).unwrap().lines().count(), 4);
}

#[test]
fn the_alignment_and_the_command_line_are_copied() {
    let mut window = searched();
    window.menu(&["chr:45-58, distance 1", "Copy"]);
    assert!(window.clipboard.contains("||||||x|||||||") && window.clipboard.contains("CGATTACTGATTACAC"));
    window.menu(&["File", "Show the command line…", "Copy"]);
    assert!(window.clipboard.starts_with("proxima search") && window.clipboard.contains(PATTERN));
}

#[test]
fn a_picture_of_the_view_alone_is_saved() {
    let mut window = searched();
    window.harness.key_down_modifiers(Modifiers::COMMAND, Key::S);
    window.harness.step();
    let request = (0..4).find_map(|_| {
        let commands = window.harness.output().viewport_output[&ViewportId::ROOT].commands.clone();
        window.harness.step();
        commands.into_iter().find_map(|it| if let ViewportCommand::Screenshot(it) = it { Some(it) } else { None })
    });
    request.unwrap().complete(Arc::new(ColorImage::filled([1280, 720], Color32::from_rgb(1, 2, 3))));
    window.settle();
    window.enter("Save a picture of the view", &window.path("view.png"));
    window.shows("Saved the picture");
    let file = std::io::Cursor::new(std::fs::read(window.path("view.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    assert!(reader.info().width > 1_200 && (500..650).contains(&reader.info().height));
    assert_eq!(reader.next_row().unwrap().unwrap().data()[..3], [1, 2, 3]);
}
