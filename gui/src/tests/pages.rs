//! The pages of the Hits view, and the controls that an assay needs.

use super::*;

const TEMPLATES: &str = ">a\nCCGATTACAGGCCCCCCCCCCCTACTGGTCAACC\n>b\nCCTTGACCAGTAGGGGGGGGGGGGGGGGGGGGGCCTGAAATCCC\n";
const PANEL: &str = ">v4_F\nGATTACAGGC\n>v4_R\nTTGACCAGTA\n>its_F\nATATATCGCG\n>its_R\nCACACAGTGT\n";

fn with_panel() -> Driver {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("genome.fa", TEMPLATES));
    driver.menu(&["Raise k", "File", "Patterns from a file…"]);
    driver.enter("Patterns from a file", &driver.file("panel.fa", PANEL));
    driver
}

#[test]
fn a_list_of_primers_is_checked() {
    let mut driver = with_panel();
    driver.shows("✗ No hit for its_F, its_R");
    driver.menu(&["Patterns", "v4_F; 2; 1; 1; GATTACAGGC", "Show its hits"]);
    assert_eq!(driver.value("Filter"), "pattern=v4_F");
    assert_eq!(driver.labels(Role::Row), ["a:3-12, distance 0", "b:33-42, distance 1"]);
}

#[test]
fn products_are_drawn_limited_and_exported() {
    let mut driver = with_panel();
    driver.click("Products");
    assert_eq!(driver.labels(Role::Row), ["a; 3-32; +; 30; 0; 0; v4", "b; 3-42; -; 40; 1; 0; v4"]);
    driver.shows("No product from its (neither primer binds)");
    driver.click("Track of the products");
    assert_eq!(driver.bench().listing().unwrap().selected(), 1);
    driver.click("Sizes…");
    driver.enter("Product sizes", "9-1");
    driver.shows("the least size is above the greatest");
    driver.enter("Product sizes", "35");
    driver.menu(&["Export ▾", "Products as BED…"]);
    driver.shows("This format counts from 0");
    driver.enter("Export to", &driver.path("out"));
    assert_eq!(std::fs::read_to_string(driver.path("out")).unwrap(), "a\t2\t32\tv4\t0\t+\n");
    driver.menu(&["File", "Show the command line…", "Copy the reopening command"]);
    assert!(driver.clipboard.starts_with("proxima-gui -f "), "{}", driver.clipboard);
}

#[test]
fn misspellings_are_counted_and_chosen_with_the_keys() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("log", "a disk full\nb disc full\nc disc full\n"));
    driver.enter("k", "1");
    driver.enter("Pattern", "disk full");
    driver.press(Modifiers::NONE, Key::V);
    assert_eq!(driver.labels(Role::Row)[0], "2; 66.7%; 1; disc full; 'k'→'c' at 4");
    driver.press(Modifiers::NONE, Key::ArrowDown);
    driver.press(Modifiers::NONE, Key::Enter);
    assert_eq!(driver.labels(Role::Row), ["1:3-11, distance 0"]);
}

#[test]
fn the_options_of_an_assay_are_set_and_refused_in_place() {
    let mut driver = with_panel();
    driver.menu(&["Options ▾", "Exact part…"]);
    driver.enter("Exact part", "8:30");
    driver.shows("does not lie within the 10 letters of pattern 'v4_F'");
    driver.enter("Exact part", "4:6");
    driver.menu(&["Options ▾", "Region…"]);
    driver.enter("Region", "-12:-1");
    driver.menu(&["Options ▾", "Fewest gaps"]);
    driver.shows("region -12:-1, exact 4:6, fewest gaps");
    assert_eq!(driver.labels(Role::Row), ["a:23-32, distance 0"]);
}
