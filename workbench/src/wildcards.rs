//! Paths with `*`, `?`, `[…]` or `**`, which no shell has expanded.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

/// A folder, and which of the paths under it are meant. A folder that matches stands for all that is in it.
pub(crate) struct Glob {
    pub folder: PathBuf,
    whole: Pattern,
    /// A pattern for the names at each depth, down to the first `**`.
    levels: Vec<Pattern>,
}

impl Glob {
    /// `None` if the path has no valid wildcards, or if something has this very name.
    pub(crate) fn new(path: &Path) -> Option<Self> {
        let folder = path.ancestors().find(|folder| folder.as_os_str().is_empty() || folder.exists())?;
        let rest = path.strip_prefix(folder).ok()?;
        let whole = wildcards(rest.to_str()?)?;
        let names = rest.iter().filter_map(OsStr::to_str).take_while(|&name| name != "**");
        let levels = names.map(|name| Pattern::new(name).ok()).collect::<Option<_>>()?;
        Some(Self { folder: if folder.as_os_str().is_empty() { ".".into() } else { folder.into() }, whole, levels })
    }

    /// Whether a name at this depth, from 1, can be on the way to a match.
    pub(crate) fn allows(&self, depth: usize, name: &OsStr) -> bool {
        self.levels.get(depth - 1).is_none_or(|level| level.matches(&name.to_string_lossy()))
    }

    pub(crate) fn matches(&self, file: &Path) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let mut paths = file.strip_prefix(&self.folder).into_iter().flat_map(Path::ancestors);
        paths.any(|path| self.whole.matches_with(&path.to_string_lossy(), options))
    }
}

/// The text as a pattern, if it has wildcards.
pub(crate) fn wildcards(text: &str) -> Option<Pattern> {
    text.contains(['*', '?', '[']).then(|| Pattern::new(text).ok())?
}
