//! From the paths that a user names to the files that are searched.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;
use walkdir::{DirEntry, WalkDir};

use crate::wildcards::Glob;

/// A file to search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListedFile {
    /// Its path, or `-` for standard input.
    pub path: PathBuf,
    /// Whether it was found in a folder. If such a file cannot be searched, that is a note and no error.
    pub is_from_folder: bool,
}

/// The files to search, in order.
#[derive(Clone, Debug, Default)]
pub struct FileList {
    /// Each file that was named, and in each folder's place the files under it.
    pub files: Vec<ListedFile>,
    /// A sentence for each thing that was left out, other than hidden files.
    pub notes: Vec<String>,
}

impl FileList {
    /// Lists the files under each folder in order of their names, without the hidden ones. Links are followed, but
    /// never to a folder that has been entered already or that lies above the one named. Other paths stay as they are.
    pub fn new(paths: &[PathBuf]) -> Self {
        let mut list = Self::default();
        paths.iter().for_each(|path| list.add(path, &|| false));
        list
    }

    /// Like [`new`](Self::new), and a glob gives the files that it matches. A cancelled list is incomplete.
    pub(crate) fn expanding(paths: &[PathBuf], is_cancelled: &dyn Fn() -> bool) -> Self {
        let mut list = Self::default();
        for path in paths {
            let Some(glob) = Glob::new(path) else {
                list.add(path, is_cancelled);
                continue;
            };
            if !list.add_folder(&glob.folder, Some(&glob), is_cancelled) {
                list.notes.push(format!("{}: no file matches", path.display()));
            }
        }
        list
    }

    /// Leaves out the file that standard output goes to, which would grow for as long as it is searched.
    pub fn skip_stdout(&mut self) {
        self.skip_output(Handle::stdout());
    }

    /// Leaves out a file that is about to be written, under whatever names it is listed.
    pub fn skip_destination(&mut self, path: &Path) {
        if path.is_file() {
            self.skip_output(Handle::from_path(path));
        }
    }

    /// The path of each file.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| file.path.clone()).collect()
    }

    fn skip_output(&mut self, output: io::Result<Handle>) {
        let is_regular = |handle: &Handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file());
        let Some(output) = output.ok().filter(is_regular) else { return };
        let is_output = |file: &mut ListedFile| match &file.path {
            path if is_stdin(path) => Handle::stdin().is_ok_and(|input| input == output),
            // Opening a named pipe would wait for its writer.
            path => path.is_file() && Handle::from_path(path).is_ok_and(|input| input == output),
        };
        for ListedFile { path, .. } in self.files.extract_if(.., is_output) {
            let name = if is_stdin(&path) { "standard input".into() } else { path.to_string_lossy() };
            self.notes.push(format!("{name}: skipped, because the output goes to this file"));
        }
    }

    fn add(&mut self, path: &Path, is_cancelled: &dyn Fn() -> bool) {
        if is_stdin(path) || !path.is_dir() {
            self.files.push(ListedFile { path: path.to_owned(), is_from_folder: false });
        } else if !self.add_folder(path, None, is_cancelled) {
            self.notes.push(format!("{}: the folder has no files, other than hidden ones", path.display()));
        }
    }

    /// Says whether it found anything.
    fn add_folder(&mut self, folder: &Path, glob: Option<&Glob>, is_cancelled: &dyn Fn() -> bool) -> bool {
        let before = (self.files.len(), self.notes.len());
        let real_folder = folder.canonicalize().unwrap_or_default();
        let mut entered = HashSet::new();
        let mut is_new = |inner: &Path| match inner.canonicalize() {
            Ok(real) => !real_folder.starts_with(&real) && entered.insert(real),
            Err(_) => true,
        };
        let is_wanted = |entry: &DirEntry| {
            entry.depth() == 0
                || (!is_hidden(entry.path())
                    && glob.is_none_or(|glob| glob.allows(entry.depth(), entry.file_name()))
                    && (!entry.file_type().is_dir() || is_new(entry.path())))
        };
        let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_wanted);
        for entry in entries.take_while(|_| !is_cancelled()) {
            let path = entry.as_ref().map_or_else(|error| error.path().unwrap_or(folder), DirEntry::path);
            if glob.is_some_and(|glob| !glob.matches(path)) {
                continue;
            }
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if entry.file_type().is_file() => {
                    self.files.push(ListedFile { path: entry.into_path(), is_from_folder: true });
                }
                Ok(entry) => self.notes.push(format!("{}: skipped, as it is no ordinary file", entry.path().display())),
                Err(error) => self.add_failure(folder, &error),
            }
        }
        before != (self.files.len(), self.notes.len())
    }

    /// What cannot be entered is listed as a file, so that reading it fails as any other unreadable file does.
    fn add_failure(&mut self, folder: &Path, error: &walkdir::Error) {
        let path = error.path().unwrap_or(folder);
        let is_named = error.depth() == 0;
        if error.loop_ancestor().is_none() && (is_named || !is_hidden(path)) {
            self.files.push(ListedFile { path: path.to_owned(), is_from_folder: !is_named });
        }
    }
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
