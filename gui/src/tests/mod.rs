//! The app, driven through its widgets' labels, with no display.
//!
//! The harness fails on a glyph that no bundled font has, on a control without a name, and on a window that keeps
//! asking to be redrawn.

mod daily;
mod errors;
mod features;
mod job;
mod pages;
mod text;
mod views;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Key, Modifiers, OutputCommand, Pos2, Role, Theme};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use proxima_workbench::{Action, Demo, View, Workbench};

use crate::App;

const PATIENCE: Duration = Duration::from_secs(120);

/// Works the app as a user would, without a display.
struct Driver {
    harness: Harness<'static, App>,
    folder: tempfile::TempDir,
    clipboard: String,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Driver {
    fn sized(size: [f32; 2], theme: Theme) -> Self {
        let builder = Harness::builder().with_size(size).with_theme(theme).with_context_setup(crate::install);
        let app = App::new(Workbench::new(|| {}).with_controls(crate::bars::locate));
        let harness = builder.with_max_steps(12).build_ui_state(|ui, app: &mut App| app.show(ui), app);
        Self { harness, folder: tempfile::tempdir().unwrap(), clipboard: String::new() }
    }

    fn new() -> Self {
        Self::sized([1280.0, 720.0], Theme::Light)
    }

    fn demo(demo: Demo) -> Self {
        let mut driver = Self::new();
        driver.act(Action::Demo(demo));
        driver
    }

    fn bench(&self) -> &Workbench {
        &self.harness.state().bench
    }

    fn act(&mut self, action: Action) {
        self.harness.state_mut().bench.act(action);
        self.settle();
    }

    /// Draws frames until nothing runs and no more are asked for.
    fn settle(&mut self) {
        for _ in 0..3 {
            self.harness.step();
            for command in &self.harness.output().platform_output.commands {
                if let OutputCommand::CopyText(text) = command {
                    self.clipboard.clone_from(text);
                }
            }
            assert!(self.harness.state_mut().bench.wait(PATIENCE));
        }
        self.harness.run();
    }

    fn path(&self, name: &str) -> String {
        self.folder.path().join(name).to_str().unwrap().to_owned()
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// Of several widgets with this label, the one drawn last is on top.
    #[track_caller]
    fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).next_back().unwrap().click();
        self.settle();
    }

    #[track_caller]
    fn menu(&mut self, entries: &[&str]) {
        entries.iter().for_each(|entry| self.click(entry));
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.settle();
    }

    fn point_at(&mut self, at: Pos2) {
        self.send(Event::PointerMoved(at));
    }

    /// Replaces the text of a field, without pressing Enter.
    #[track_caller]
    fn write(&mut self, field: &str, text: &str) {
        let is_text = |node: &Node| matches!(node.accesskit_node().role(), Role::TextInput | Role::MultilineTextInput);
        self.harness.get_all_by_label(field).find(is_text).unwrap().focus();
        self.settle();
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.key_press(Key::Backspace);
        self.send(Event::Text(text.to_owned()));
    }

    #[track_caller]
    fn enter(&mut self, field: &str, text: &str) {
        self.write(field, text);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn open(&mut self, path: &str) {
        self.click("Open…");
        self.enter("Open a file", path);
    }

    fn drop_file(&mut self, path: &str) {
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path.into())));
        self.settle();
    }

    #[track_caller]
    fn value(&self, field: &str) -> String {
        self.harness.get_by_role_and_label(Role::TextInput, field).value().unwrap()
    }

    fn has(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    fn shows(&self, words: &str) {
        assert!(self.has(words), "'{words}' is not in {:#?}", self.labels(Role::Label));
    }

    fn labels(&self, role: Role) -> Vec<String> {
        let label = |node: Node| node.accesskit_node().label().or(node.value());
        self.harness.query_all_by_role(role).filter_map(label).collect()
    }
}

/// Holds GATTACAGATTACA at 11, with a substitution at 45, and with a base missing at 79.
const GENOME: &str = ">chr test\nCCCCCCCCCCGATTACAGATTACACCCCCCCCCCCCCCCCCCCCGATTACTGATTACA\
    CCCCCCCCCCCCCCCCCCCCGATTACAATTACACCCCCCCCCC\n";
const PATTERN: &str = "GATTACAGATTACA";
