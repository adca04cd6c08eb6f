//! The files and patterns that were used last.

use std::path::{self, Path, PathBuf};

use proxima_engine::input::{Format, Pattern, PatternFormat};
use proxima_engine::report::escape;

use crate::Workbench;
use crate::corpus::{check_readable, files_label};
use crate::job::Outcome;
use crate::reread::check_rereadable;
use crate::work::{Text, Work};

/// Of files, and of patterns.
const MOST_EACH: usize = 7;
/// More typed patterns than these are a list, which would push out all the others.
const MOST_AT_ONCE: usize = 3;
const LONGEST_PATTERN: usize = 2_000;
const LONGEST_LABEL: usize = 36;

/// Something to use again, with [`Action::Recall`](crate::Action::Recall).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recent {
    /// Files, folders or globs to search.
    Files(Vec<PathBuf>, Format),
    /// A pattern.
    Pattern(String),
    /// Files of patterns.
    PatternFiles(Vec<PathBuf>, PatternFormat),
}

impl Recent {
    /// Whether it is searched, and not searched for.
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Files(..))
    }

    /// A short name, without control characters.
    pub fn label(&self) -> String {
        let name = match self {
            Self::Files(paths, _) | Self::PatternFiles(paths, _) => files_label(paths),
            Self::Pattern(text) => text.clone(),
        };
        match name.char_indices().nth(LONGEST_LABEL) {
            Some((end, _)) => format!("{}…", escape(&name[..end])),
            None => escape(&name).into_owned(),
        }
    }

    /// What it is, or where.
    pub fn remark(&self) -> String {
        let folder = |paths: &[PathBuf]| {
            let folder = paths.first().and_then(|path| path.parent()).unwrap_or(Path::new(""));
            let in_home =
                std::env::home_dir().and_then(|home| Some(Path::new("~").join(folder.strip_prefix(home).ok()?)));
            escape(&in_home.as_deref().unwrap_or(folder).to_string_lossy()).into_owned()
        };
        match self {
            Self::Files(paths, _) => format!("in {}", folder(paths)),
            Self::Pattern(_) => "pattern".to_owned(),
            Self::PatternFiles(paths, _) => format!("patterns in {}", folder(paths)),
        }
    }
}

/// Puts the work's files and patterns first.
pub(super) fn add(recent: &mut Vec<Recent>, work: &Work, is_new: bool) {
    let absolute =
        |paths: &[PathBuf]| paths.iter().map(|it| path::absolute(it).unwrap_or_else(|_| it.clone())).collect();
    let origin = &work.query.origin;
    if let Text::Files(source) = &work.text {
        put_first(recent, Recent::Files(absolute(&source.paths), source.format));
    }
    if !origin.files.is_empty() && check_rereadable(&origin.files).is_ok() {
        put_first(recent, Recent::PatternFiles(absolute(&origin.files), origin.format));
    }
    let typed = work.query.patterns.get(..origin.typed).filter(|typed| typed.len() <= MOST_AT_ONCE).unwrap_or(&[]);
    for Pattern { text, .. } in typed.iter().rev().filter(|pattern| pattern.text.len() <= LONGEST_PATTERN) {
        // On the desktop each pause in typing is a search, so a pattern replaces its own beginning.
        if let Some(newest) = recent.iter().position(|it| !it.is_text()).filter(|_| is_new && typed.len() == 1)
            && matches!(&recent[newest], Recent::Pattern(start) if text.starts_with(start))
        {
            recent.remove(newest);
        }
        put_first(recent, Recent::Pattern(text.clone()));
    }
}

fn put_first(recent: &mut Vec<Recent>, new: Recent) {
    let mut alike = 1;
    recent.retain(|old| {
        let competes = *old != new && old.is_text() == new.is_text();
        alike += usize::from(competes);
        *old != new && (!competes || alike <= MOST_EACH)
    });
    recent.insert(0, new);
}

impl Workbench {
    /// The recent files and then the recent patterns, the newest of each first.
    pub fn recent(&self) -> Vec<Recent> {
        let mut recent = self.memory.remembered.recent.clone();
        recent.sort_by_key(|it| !it.is_text());
        recent
    }

    pub(crate) fn recall(&mut self, recent: Recent) -> Outcome<()> {
        self.notice = None;
        match recent {
            Recent::Files(paths, format) => check_rereadable(&paths).and_then(|()| self.open_as(paths, format)),
            Recent::Pattern(text) => self.search_for(vec![Pattern::unnamed(text)]),
            Recent::PatternFiles(paths, format) => {
                paths.iter().try_for_each(|path| check_readable(path))?;
                check_rereadable(&paths).map(|()| self.read_patterns(Vec::new(), paths, format))
            }
        }
    }
}
