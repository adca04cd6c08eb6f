//! The folder listing under a path that is being typed.

use std::path::{Path, PathBuf, is_separator};

use crate::typed_path;
use crate::wildcards::wildcards;

/// The entries of a folder that continue a typed path.
#[derive(Debug, Default)]
pub struct Picker {
    /// The name offered for a file to save. It is carried along from folder to folder.
    name: String,
    /// The typed text up to its last separator, once it has been listed.
    folder: Option<String>,
    path: PathBuf,
    /// Everything in the folder; a folder's name ends in a slash.
    names: Vec<String>,
    /// Whether what follows the last separator is a glob, which is not completed.
    is_glob: bool,
    /// The names that begin with that text, or else match it as a glob.
    pub matches: Vec<String>,
    /// One of the matches.
    pub chosen: Option<usize>,
}

impl Picker {
    /// A picker for a line that starts out as `name`.
    pub(crate) fn new(name: String) -> Self {
        let mut picker = Self { name, ..Self::default() };
        picker.update("");
        picker
    }

    /// The name that is carried along.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Follows the typed text. The folder is read only when it changes.
    pub(crate) fn update(&mut self, typed: &str) {
        let typed = typed.strip_suffix(&self.name).unwrap_or(typed);
        let (folder, stem) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
        if self.folder.as_deref() != Some(folder) {
            let path = typed_path(if folder.is_empty() { "." } else { folder });
            self.path = path.canonicalize().unwrap_or(path);
            let entries = self.path.read_dir().into_iter().flatten().flatten();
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
        let glob = wildcards(stem).filter(|_| self.matches.is_empty());
        if let Some(glob) = &glob {
            let fits = |name: &&String| !name.starts_with('.') && glob.matches(name.trim_end_matches('/'));
            self.matches = self.names.iter().filter(fits).cloned().collect();
        }
        (self.is_glob, self.chosen) = (glob.is_some(), None);
    }

    /// The folder that is listed, in full if it exists.
    pub fn folder(&self) -> &Path {
        &self.path
    }

    /// Chooses a later or an earlier match. Before the first, none is chosen.
    pub(crate) fn step(&mut self, by: isize) {
        let Some(last) = self.matches.len().checked_sub(1) else { return };
        self.chosen = self.chosen.map_or((by > 0).then_some(0), |at| at.checked_add_signed(by).map(|at| at.min(last)));
    }

    /// The path of the chosen entry, or else as much as all the matches share.
    pub(crate) fn completion(&self) -> Option<String> {
        let first = self.matches.get(self.chosen.or((!self.is_glob).then_some(0))?)?;
        let shared =
            |&end: &usize| self.chosen.is_some() || self.matches.iter().all(|name| name.starts_with(&first[..end]));
        let end = (0..=first.len()).rev().filter(|&end| first.is_char_boundary(end)).find(shared)?;
        let path = format!("{}{}", self.folder.as_deref()?, &first[..end]);
        Some(if path.is_empty() || path.ends_with('/') { path + &self.name } else { path })
    }

    /// The line that the chosen entry gives, and whether that entry is a folder to go into.
    pub(crate) fn choice(&self) -> Option<(String, bool)> {
        Some((self.completion()?, self.matches.get(self.chosen?)?.ends_with('/')))
    }

    /// The line to go on with, if `typed` names a folder but lacks its slash.
    pub(crate) fn inside(&self, typed: &str) -> Option<String> {
        (!typed.ends_with('/') && typed_path(typed).is_dir()).then(|| format!("{typed}/{}", self.name))
    }
}
