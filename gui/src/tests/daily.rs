//! Folders, steps back, recent things, and the offers for a pattern.

use super::*;

impl Driver {
    /// Ends this run, and starts another on the test's own state file.
    fn restart(&mut self) {
        let fresh = || Workbench::new(|| {}).with_controls(crate::bars::locate);
        *self.harness.state_mut() = App::new(fresh());
        *self.harness.state_mut() = App::new(fresh().with_memory(self.path(".state").into(), true));
        self.settle();
    }

    /// Types a pattern, and presses a key before the pause that would start its search.
    fn type_and_press(&mut self, pattern: &str, modifiers: Modifiers, key: Key) {
        self.press(Modifiers::COMMAND, Key::F);
        self.harness.event(Event::Text(pattern.to_owned()));
        self.harness.step();
        assert_ne!(self.bench().text(proxima_workbench::Field::Pattern), pattern);
        self.harness.event(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });
        self.settle();
    }
}

#[test]
fn a_dropped_folder_is_there_the_next_day_until_it_is_forgotten() {
    let mut driver = Driver::new();
    driver.restart();
    driver.file("a.fa", GENOME);
    driver.file("b.fa", GENOME);
    driver.file("program", [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 600]].concat());
    driver.drop_file(&driver.path(""));
    driver.shows("Skipped 1 of 3 files: program (binary data)");
    driver.enter("Pattern", PATTERN);
    driver.click("b.fa:chr:11-24, distance 0");
    driver.restart();
    assert_eq!((driver.value("Pattern").as_str(), driver.bench().hits().unwrap().selected()), (PATTERN, 1));

    driver.open(&driver.path("a.*"));
    driver.enter("Pattern", "CTGATT");
    driver.press(Modifiers::COMMAND, Key::P);
    driver.click(PATTERN);
    assert_eq!(driver.labels(Role::Row), ["chr:11-24, distance 0"]);
    driver.press(Modifiers::COMMAND, Key::P);
    driver.press(Modifiers::NONE, Key::ArrowDown);
    driver.press(Modifiers::NONE, Key::Enter);
    assert_eq!(driver.labels(Role::Row).len(), 2);

    driver.menu(&["File", "Recent files and patterns…", "Clear what is remembered"]);
    driver.restart();
    driver.shows("No file is open");
    driver.menu(&["File", "Recent files and patterns…", "Remember between runs"]);
    assert!(!driver.bench().remembers());
}

#[test]
fn back_and_forward_pass_through_a_demo() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("genome.fa", GENOME));
    driver.enter("Pattern", PATTERN);
    driver.act(Action::Demo(Demo::Primer));
    driver.click("Back a step");
    assert_eq!(driver.labels(Role::Row), ["chr:11-24, distance 0"]);
    driver.click("Forward a step");
    assert!(driver.bench().shows_demo());
}

#[test]
fn no_key_loses_what_has_just_been_typed() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("genome.fa", GENOME));
    driver.type_and_press(PATTERN, Modifiers::NONE, Key::Escape);
    assert_eq!(driver.labels(Role::Row), ["chr:11-24, distance 0"]);

    let (modifiers, key) = if cfg!(target_os = "macos") {
        (Modifiers::COMMAND, Key::OpenBracket)
    } else {
        (Modifiers::ALT, Key::ArrowLeft)
    };
    driver.type_and_press("CTGATT", modifiers, key);
    assert_eq!(driver.value("Pattern"), PATTERN);
    driver.click("Forward a step");
    assert_eq!(driver.value("Pattern"), "CTGATT");
}

#[test]
fn two_primers_are_split_and_their_codes_matched() {
    let mut driver = Driver::new();
    driver.drop_file(&driver.file("genome.fa", GENOME));
    driver.enter("Pattern", "GATTACWGATTACA GATTACAATTACA");
    driver.shows("W is an ambiguity code, so IUPAC matching (Options → IUPAC codes) is now on");
    driver.click("Take them as 2 patterns");
    assert_eq!(driver.bench().hits().unwrap().count(), 3);
    driver.menu(&["Options ▾", "IUPAC codes"]);
    assert_eq!(driver.bench().hits().unwrap().count(), 1);
}
