//! The workbench, driven as an app drives it.

mod advice;
mod circuits;
mod demos;
mod features;
mod files;
mod folders;
mod history;
mod lists;
mod masks;
mod memory;
mod pages;
mod searches;
mod text;
mod tracks;

use std::time::Duration;

use proxima_engine::search::Query;

use super::*;

const PATIENCE: Duration = Duration::from_secs(120);

/// A workbench that finishes each action before the next, with a folder of its own.
struct Bench {
    bench: Workbench,
    folder: tempfile::TempDir,
}

impl std::ops::Deref for Bench {
    type Target = Workbench;

    fn deref(&self) -> &Workbench {
        &self.bench
    }
}

impl Bench {
    fn new() -> Self {
        Self { bench: Workbench::new(|| {}), folder: tempfile::tempdir().unwrap() }
    }

    fn demo(demo: Demo) -> Self {
        let mut bench = Self::new();
        bench.act(Action::Demo(demo));
        bench
    }

    fn on(content: &str, pattern: &str, k: usize) -> Self {
        let mut bench = Self::new();
        bench.enter(Field::Open, &bench.file("input", content));
        bench.enter(Field::K, &k.to_string());
        bench.enter(Field::Pattern, pattern);
        bench
    }

    fn path(&self, name: &str) -> String {
        self.folder.path().join(name).to_str().unwrap().to_owned()
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::create_dir_all(self.folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    fn settle(&mut self) {
        assert!(self.bench.wait(PATIENCE), "still running: {:?}", self.status());
    }

    fn act(&mut self, action: Action) {
        self.bench.act(action);
        self.settle();
    }

    fn change(&mut self, change: impl FnOnce(&mut Query)) {
        let mut query = self.query().clone();
        change(&mut query);
        self.act(Action::Search(query));
    }

    fn enter(&mut self, field: Field, text: &str) {
        self.bench.enter(field, text).unwrap();
        self.settle();
    }

    /// The reason given for a bad value, whether at once or later.
    fn refusal(&mut self, field: Field, text: &str) -> String {
        self.act(Action::Dismiss);
        let refusal = self.bench.enter(field, text).err().map(|refusal| refusal.to_string());
        self.settle();
        let notice = self.notice().filter(|notice| notice.tone == Tone::Bad).map(|notice| notice.text.clone());
        refusal.or(notice).unwrap_or_else(|| panic!("{field:?} took {text:?}"))
    }

    /// The notice, or nothing.
    fn said(&self) -> &str {
        self.notice().map_or("", |notice| &notice.text)
    }

    fn rows(&self) -> Vec<HitRow> {
        self.hits().map_or(Vec::new(), |hits| (0..hits.count()).map(|row| hits.row(row).unwrap()).collect())
    }

    fn locations(&self) -> Vec<String> {
        self.rows().into_iter().map(|row| row.location).collect()
    }

    fn selected(&self) -> String {
        self.locations().swap_remove(self.hits().unwrap().selected())
    }
}
