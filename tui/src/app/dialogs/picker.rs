//! The folder listing under a path that is being typed.

use std::path::is_separator;

use proxima_engine::workbench::typed_path;

#[derive(Default)]
pub(super) struct Picker {
    /// The typed text up to its last separator, once it has been listed.
    folder: Option<String>,
    /// Everything in the folder; a folder's name ends in a slash.
    names: Vec<String>,
    pub matches: Vec<String>,
    pub chosen: Option<usize>,
    pub top: usize,
}

impl Picker {
    pub(super) fn update(&mut self, typed: &str) {
        let (folder, stem) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
        if self.folder.as_deref() != Some(folder) {
            let entries =
                typed_path(if folder.is_empty() { "." } else { folder }).read_dir().into_iter().flatten().flatten();
            let name = |entry: std::fs::DirEntry| {
                let folder =
                    entry.file_type().is_ok_and(|kind| kind.is_dir() || kind.is_symlink() && entry.path().is_dir());
                entry.file_name().to_string_lossy().into_owned() + if folder { "/" } else { "" }
            };
            self.names = entries.map(name).chain(["../".to_owned()]).collect();
            self.names.sort_by_cached_key(|name| (!name.ends_with('/'), name.to_lowercase()));
            self.folder = Some(folder.to_owned());
        }
        let hidden = |name: &str| name.starts_with('.') && name != "../" && stem.is_empty();
        self.matches = self.names.iter().filter(|name| name.starts_with(stem) && !hidden(name)).cloned().collect();
        self.chosen = None;
    }

    pub(super) fn step(&mut self, by: isize) {
        let Some(last) = self.matches.len().checked_sub(1) else { return };
        self.chosen = self.chosen.map_or((by > 0).then_some(0), |at| at.checked_add_signed(by).map(|at| at.min(last)));
    }

    /// The path of the chosen entry, or else as much as all the matches share.
    pub(super) fn completion(&self) -> Option<String> {
        let first = self.matches.get(self.chosen.unwrap_or(0))?;
        let shared =
            |&end: &usize| self.chosen.is_some() || self.matches.iter().all(|name| name.starts_with(&first[..end]));
        let end = (0..=first.len()).rev().filter(|&end| first.is_char_boundary(end)).find(shared)?;
        Some(format!("{}{}", self.folder.as_deref()?, &first[..end]))
    }
}
